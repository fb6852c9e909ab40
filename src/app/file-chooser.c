#include "app/file-chooser.h"

#include <glib/gi18n-lib.h>

#define CHOOSER_KEY "ech-file-chooser"

typedef struct {
  GtkWidget *widget;
  GtkFileChooserNative *chooser;
  EchFileChosen chosen;
  GStrv extensions;
} Question;

static char *last_chosen;

static void free_question(gpointer data) {
  g_autofree Question *question = data;
  g_signal_handlers_disconnect_by_data(question->chooser, question);
  gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(question->chooser));
  g_object_unref(question->chooser);
  g_strfreev(question->extensions);
}

static gboolean lacks_extension(const char *path, GStrv extensions) {
  const char *dot = strrchr(path, '.');
  for (guint i = 0; dot && extensions[i]; i++)
    if (g_ascii_strcasecmp(dot + 1, extensions[i]) == 0)
      return FALSE;
  return TRUE;
}

/* The chooser has asked about replacing only the name as typed, so a longer one must be free. */
static char *complete_name(const char *path, GStrv extensions) {
  char *name = g_strdup_printf("%s.%s", path, extensions[0]);
  for (guint copy = 2; g_file_test(name, G_FILE_TEST_EXISTS); copy++) {
    g_free(name);
    name = g_strdup_printf("%s (%u).%s", path, copy, extensions[0]);
  }
  return name;
}

static char *dup_chosen_path(const Question *question) {
  GtkFileChooser *chooser = GTK_FILE_CHOOSER(question->chooser);
  g_autoptr(GFile) file = gtk_file_chooser_get_file(chooser);
  g_autofree char *path = file ? g_file_get_path(file) : NULL;
  if (path && gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE &&
      question->extensions && lacks_extension(path, question->extensions))
    return complete_name(path, question->extensions);
  return g_steal_pointer(&path);
}

static void on_response(Question *question, int response) {
  g_autofree char *path = response == GTK_RESPONSE_ACCEPT ? dup_chosen_path(question) : NULL;
  g_autoptr(GtkWidget) widget = g_object_ref(question->widget);
  EchFileChosen chosen = question->chosen;
  g_object_set_data(G_OBJECT(widget), CHOOSER_KEY, NULL);
  if (path) {
    g_free(last_chosen);
    last_chosen = g_strdup(path);
  }
  chosen(widget, path);
}

static void add_filters(GtkFileChooser *chooser, const char *name, GStrv extensions) {
  g_autoptr(GtkFileFilter) known = gtk_file_filter_new();
  gtk_file_filter_set_name(known, name);
  for (guint i = 0; extensions[i]; i++)
    gtk_file_filter_add_suffix(known, extensions[i]);
  gtk_file_chooser_add_filter(chooser, known);
  g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
  gtk_file_filter_set_name(all, _("All files"));
  gtk_file_filter_add_pattern(all, "*");
  gtk_file_chooser_add_filter(chooser, all);
}

static void start_beside(GtkFileChooser *chooser, const char *path) {
  g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
  g_autoptr(GFile) folder = file ? g_file_get_parent(file) : NULL;
  if (folder && g_file_query_exists(folder, NULL))
    gtk_file_chooser_set_current_folder(chooser, folder, NULL);
}

void ech_choose_file(gpointer widget, const EchFileRequest *request, EchFileChosen chosen) {
  Question *question = g_new0(Question, 1);
  question->widget = widget;
  question->chosen = chosen;
  question->chooser = gtk_file_chooser_native_new(
      request->title, GTK_WINDOW(gtk_widget_get_root(widget)),
      request->save_as ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER(question->chooser);
  if (request->filter_name) {
    question->extensions = g_strsplit(request->extensions, " ", -1);
    add_filters(chooser, request->filter_name, question->extensions);
  }
  start_beside(chooser, request->beside ? request->beside : last_chosen);
  if (request->save_as)
    gtk_file_chooser_set_current_name(chooser, request->save_as);
  g_signal_connect_swapped(chooser, "response", G_CALLBACK(on_response), question);
  g_object_set_data_full(widget, CHOOSER_KEY, question, free_question);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
