/* The walk's moves that export and print. */
#include "app/printing.h"
#include "app/random-edits.h"
#include "app/walk.h"

#include "app/files/saving.h"

#include <echelon/report.h>
#include <glib/gstdio.h>

/* An edit overtakes the work that has just begun. */
static void finish_work(Walk *walk) {
  if (walk_pick(walk, 2))
    test_random_edit(walk->random, walk->desk->session);
  harness_wait_for_work(walk->desk);
  walk_answer_dialogs("close");
}

static void export_as(Walk *walk, const char *extension) {
  g_autofree char *name = g_strconcat("export", extension, NULL);
  g_autofree char *path = test_scratch_path(name);
  harness_answer_chooser(path);
  g_action_group_activate_action(G_ACTION_GROUP(walk->desk->window), "export",
                                 g_variant_new_string(extension));
  harness_answer_chooser(NULL);
  finish_work(walk);
}

static void export_any(Walk *walk) {
  guint n_formats = 0;
  while (ech_report_format_get(n_formats))
    n_formats++;
  export_as(walk, ech_report_format_get(walk_pick(walk, n_formats))->extension);
}

static void export_picture(Walk *walk) {
  if (walk_pick(walk, 2))
    g_action_group_activate_action(G_ACTION_GROUP(walk->desk->window), ECH_SETTING_PICTURE_OF_VIEW,
                                   NULL);
  export_as(walk, walk_pick(walk, 2) ? ".png" : ".svg");
}

static GtkWidget *find_print_dialog(void) {
  GType type = g_type_from_name("GtkPrintUnixDialog");
  return type ? harness_find_type(NULL, type) : NULL;
}

static char *dup_proposed_path(Desk *desk) {
  const char *project = ech_session_get_path(desk->session);
  g_autofree char *folder = project ? g_path_get_dirname(project) : g_strdup(g_get_home_dir());
  g_autofree char *name = ech_dup_suggested_name(ECH_WINDOW(desk->window), "pdf");
  return g_build_filename(folder, name, NULL);
}

static void print(Walk *walk) {
  gboolean cancels = walk_pick(walk, 3);
  g_action_group_activate_action(G_ACTION_GROUP(walk->desk->window), "print", NULL);
  finish_work(walk);
  GtkWidget *dialog = find_print_dialog();
  if (!dialog)
    return;
  walk->n_print_dialogs++;
  if (cancels) {
    gtk_dialog_response(GTK_DIALOG(dialog), GTK_RESPONSE_CANCEL);
  } else {
    g_autofree char *path = dup_proposed_path(walk->desk);
    g_free(print_to_file(path));
    g_assert_no_errno(g_remove(path));
  }
  WAIT_UNTIL(!find_print_dialog());
}

const Move walk_output_moves[] = {
    {"export", export_any, 2},
    {"export a picture", export_picture, 2},
    {"print", print, 2},
    {NULL},
};
