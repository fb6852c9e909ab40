#include "app/files/saving.h"

#include "app/background.h"
#include "app/file-chooser.h"
#include "app/recent.h"

#include <glib/gi18n-lib.h>

#define SEQUEL_KEY "ech-sequel"

/* What waits for the changes to be saved. A window has one at most. */
typedef struct {
  EchNextStep next;
  gpointer data;
  GDestroyNotify release;
} Sequel;

typedef struct {
  EchProject *project;
  char *path;
  guint64 revision;
  guint opening; /* which of the session's projects this is */
} Save;

static void free_sequel(gpointer data) {
  g_autofree Sequel *sequel = data;
  if (sequel->release)
    sequel->release(sequel->data);
}

static void drop_sequel(EchWindow *window) {
  g_object_set_data(G_OBJECT(window), SEQUEL_KEY, NULL);
}

static void run_sequel(EchWindow *window) {
  Sequel *sequel = g_object_steal_data(G_OBJECT(window), SEQUEL_KEY);
  if (!sequel)
    return;
  sequel->next(window, sequel->data);
  free_sequel(sequel);
}

static void write_project(gpointer data, GError **error) {
  Save *save = data;
  ech_project_write(save->project, save->path, error);
}

static void free_save(gpointer data) {
  g_autofree Save *save = data;
  ech_project_unref(save->project);
  g_free(save->path);
}

static void ask_about_changes(EchWindow *window);

static void on_written(gpointer window, gpointer data, const GError *error) {
  Save *save = data;
  EchSession *session = ech_window_get_session(window);
  ech_window_end_work(window);
  if (error) {
    drop_sequel(window);
    ech_window_show_error(window, _("The Project Was Not Saved"), error->message);
    return;
  }
  ech_recent_add(save->path);
  if (save->opening != ech_session_count_openings(session))
    return;
  ech_session_mark_saved(session, save->path, save->revision);
  if (save->revision == ech_session_get_revision(session))
    run_sequel(window);
  else if (g_object_get_data(window, SEQUEL_KEY))
    ask_about_changes(window);
}

static void save_to(gpointer window, const char *path) {
  static const EchBackgroundWork work = {write_project, on_written, free_save, .takes_turns = TRUE};
  if (!path) {
    drop_sequel(window);
    return;
  }
  EchSession *session = ech_window_get_session(window);
  Save *save = g_new(Save, 1);
  *save = (Save){ech_session_edit(session), g_strdup(path), ech_session_get_revision(session),
                 ech_session_count_openings(session)};
  ech_window_begin_work(window);
  ech_background_run(&work, window, NULL, save);
}

char *ech_dup_suggested_name(EchWindow *window, const char *extension) {
  const char *path = ech_session_get_path(ech_window_get_session(window));
  g_autofree char *name = path ? ech_dup_file_title(path) : ech_window_dup_project_name(window);
  return g_strdup_printf("%s.%s", g_strdelimit(name, "/\n", '-'), extension);
}

void ech_save_as(EchWindow *window) {
  g_autofree char *name = ech_dup_suggested_name(window, "echelon");
  EchFileRequest request = {_("Save the Project"), name, _("Echelon projects"), "echelon",
                            ech_session_get_path(ech_window_get_session(window))};
  ech_choose_file(window, &request, save_to);
}

void ech_save(EchWindow *window) {
  const char *path = ech_session_get_path(ech_window_get_session(window));
  if (path)
    save_to(window, path);
  else
    ech_save_as(window);
}

static void on_answer(EchWindow *window, const char *response, GtkWindow *dialog) {
  /* The answer may close the window, and GTK's dialog would go on pointing at it. */
  gtk_window_set_transient_for(dialog, NULL);
  if (g_str_equal(response, "save"))
    ech_save(window);
  else if (g_str_equal(response, "discard"))
    run_sequel(window);
  else
    drop_sequel(window);
}

static void ask_about_changes(EchWindow *window) {
  g_autofree char *name = ech_window_dup_project_name(window);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(window), _("Save Changes?"), NULL));
  adw_message_dialog_format_body(dialog, _("“%s” has changes that are not saved."), name);
  adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "discard", _("_Discard"), "save",
                                   _("_Save"), NULL);
  adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "save");
  ech_follow(dialog, "response", on_answer, window);
  gtk_window_present(GTK_WINDOW(dialog));
}

void ech_after_saving_changes(EchWindow *window, EchNextStep next, gpointer data,
                              GDestroyNotify release) {
  gboolean already_asked = g_object_get_data(G_OBJECT(window), SEQUEL_KEY) != NULL;
  Sequel *sequel = g_new(Sequel, 1);
  *sequel = (Sequel){next, data, release};
  g_object_set_data_full(G_OBJECT(window), SEQUEL_KEY, sequel, free_sequel);
  if (already_asked)
    return;
  if (ech_session_is_modified(ech_window_get_session(window)))
    ask_about_changes(window);
  else
    run_sequel(window);
}
