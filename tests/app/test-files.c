/* Opening, saving, and never losing work. */
#include "app/harness.h"
#include "app/random-edits.h"

#include "app/files/autosave-slot.h"
#include "app/files/opening.h"
#include "app/map/map-canvas.h"
#include "app/recent.h"

static char *write_project(const char *name) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchProblem) problem = test_small_problem(random, ECH_PROBLEM_COVERAGE, 20);
  g_autoptr(EchProject) project = ech_project_new(problem);
  char *path = test_scratch_path(name);
  g_assert_true(ech_project_write(project, path, NULL));
  return path;
}

static void open_path(Desk *desk, const char *path) {
  ech_open_path(ECH_WINDOW(desk->window), path);
  harness_wait_for_work(desk);
}

static void retitle(Desk *desk, const char *title) {
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  ech_project_set_title(project, title);
  ech_session_commit(desk->session, project, "Rename");
}

static char *open_and_edit(Desk *desk) {
  char *path = write_project("R&D <draft>.echelon");
  open_path(desk, path);
  g_assert_cmpstr(ech_session_get_path(desk->session), ==, path);
  retitle(desk, "Edited <b>");
  return path;
}

static void assert_title_on_disk(const char *path, const char *title) {
  g_autoptr(EchProject) project = ech_project_read(path, NULL);
  g_assert_nonnull(project);
  g_assert_cmpstr(ech_project_get_title(project), ==, title);
}

static void answer(const char *button) {
  WAIT_UNTIL(harness_find_type(NULL, ADW_TYPE_MESSAGE_DIALOG));
  GtkWidget *dialog = harness_find_type(NULL, ADW_TYPE_MESSAGE_DIALOG);
  g_object_add_weak_pointer(G_OBJECT(dialog), (gpointer *)&dialog);
  harness_click(harness_find_text(dialog, button));
  WAIT_UNTIL(!dialog || !gtk_widget_get_mapped(dialog));
  g_clear_weak_pointer(&dialog);
}

static void test_save(Desk *desk) {
  g_autofree char *path = open_and_edit(desk);
  WAIT_UNTIL(harness_find_type(desk->window, ECH_TYPE_MAP_CANVAS));
  harness_settle();
  /* Through the map: one that nobody has moved fits itself again whenever its size changes. */
  ech_map_canvas_pan(ECH_MAP_CANVAS(harness_find_type(desk->window, ECH_TYPE_MAP_CANVAS)), 30, 20);
  harness_keys("ctrl+s");
  WAIT_UNTIL(!ech_session_is_modified(desk->session));
  g_autoptr(EchProject) saved = ech_project_read(path, NULL);
  g_autoptr(EchProject) open = ech_session_edit(desk->session);
  g_assert_true(ech_project_get_view(saved)->is_set);
  g_assert_true(ech_project_equal(saved, open));

  g_autofree char *copy = test_scratch_path("copy.echelon");
  harness_answer_chooser(copy);
  harness_keys("ctrl+shift+s");
  WAIT_UNTIL(g_strcmp0(ech_session_get_path(desk->session), copy) == 0);
  g_auto(GStrv) recent = ech_recent_dup_paths();
  g_assert_cmpstrv(recent, ((const char *[]){copy, path, NULL}));

  gtk_window_close(GTK_WINDOW(desk->window));
  harness_open_window(desk);
  harness_click_text("R&D <draft>");
  WAIT_UNTIL(g_strcmp0(ech_session_get_path(desk->session), path) == 0);
}

static void test_asks_before_closing(Desk *desk) {
  g_autofree char *path = open_and_edit(desk);
  gtk_window_close(GTK_WINDOW(desk->window));
  answer("Cancel");
  g_assert_nonnull(desk->window);
  assert_title_on_disk(path, "");
  gtk_window_close(GTK_WINDOW(desk->window));
  answer("Save");
  WAIT_UNTIL(desk->window == NULL);
  assert_title_on_disk(path, "Edited <b>");
}

static void test_failed_save_keeps_the_window(Desk *desk) {
  g_free(open_and_edit(desk));
  g_autofree char *nowhere = test_scratch_path("no such folder/plan.echelon");
  ech_session_mark_saved(desk->session, NULL, 0);
  harness_answer_chooser(nowhere);
  gtk_window_close(GTK_WINDOW(desk->window));
  answer("Save");
  WAIT_UNTIL(harness_find_text(NULL, "Was Not Saved"));
  g_assert_nonnull(desk->window);
  g_assert_true(ech_session_is_modified(desk->session));
}

static void test_bad_files_change_nothing(Desk *desk) {
  static const char *const files[][2] = {
      {"empty.echelon", ""},
      {"text.echelon", "<b>not a project"},
      {"cut.txt", "2 2\n10 5.\n10 7.\n1 3 4\n1 5"},
  };
  g_autofree char *path = open_and_edit(desk);
  guint64 revision = ech_session_get_revision(desk->session);
  for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autofree char *bad = test_write_file(files[i][0], files[i][1]);
    open_path(desk, bad);
    WAIT_UNTIL(harness_find_text(NULL, files[i][0]));
    answer("Close");
    g_assert_cmpuint(ech_session_get_revision(desk->session), ==, revision);
    g_assert_cmpstr(ech_session_get_path(desk->session), ==, path);
  }
}

static void drop(Desk *desk, const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_auto(GValue) files = G_VALUE_INIT;
  g_value_init(&files, GDK_TYPE_FILE_LIST);
  g_value_take_boxed(&files, gdk_file_list_new_from_array(&file, 1));
  g_autoptr(GListModel) controllers =
      gtk_widget_observe_controllers(harness_find_named(desk->window, "screens"));
  g_autoptr(GObject) target = g_list_model_get_item(controllers, 0);
  gboolean accepted = FALSE;
  g_signal_emit_by_name(target, "drop", &files, 0.0, 0.0, &accepted);
  g_assert_true(accepted);
}

static void test_drop_benchmark(Desk *desk) {
  g_free(open_and_edit(desk));
  g_autofree char *path = test_write_file("two.txt", "2 2\n10 5.\n10 7.\n4 3 4\n2 5 1\n");
  drop(desk, path);
  answer("Discard");
  WAIT_UNTIL(ech_session_get_path(desk->session) == NULL);
  harness_solve(desk);
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, ==, 12);
  const EchProblem *problem = ech_session_get_problem(desk->session);
  g_assert_cmpfloat(ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND)), ==,
                    6);
  WAIT_UNTIL(harness_find_text(desk->window, "is not in use"));
}

static void test_paste(Desk *desk) {
  gdk_clipboard_set_text(gtk_widget_get_clipboard(desk->window),
                         "name\tlat\tlon\tpopulation\nNiš\t43.3\t21.9\t183000\n");
  harness_keys("ctrl+v");
  WAIT_UNTIL(!gtk_window_is_active(GTK_WINDOW(desk->window)));
  WAIT_UNTIL(harness_find_text(NULL, "population"));
}

static gboolean has_autosave(void) {
  g_autofree char *root = g_build_filename(g_get_user_state_dir(), "echelon", "recovery", NULL);
  g_autoptr(GDir) slots = g_dir_open(root, 0, NULL);
  return slots && g_dir_read_name(slots);
}

static void test_autosave_belongs_to_its_window(Desk *desk) {
  g_free(open_and_edit(desk));
  WAIT_UNTIL(has_autosave());
  harness_wait_for_work(desk);
  g_assert_null(ech_autosave_slot_claim());
  ech_session_undo(desk->session);
  WAIT_UNTIL(!has_autosave());
}

static void test_recovery_can_wait(Desk *desk) {
  EchAutosaveSlot *slot = ech_autosave_slot_new();
  g_assert_true(
      ech_autosave_slot_write(slot, ech_session_get_project(desk->session), "Lost", NULL, NULL));
  ech_autosave_slot_unref(slot);
  ech_window_offer_recovery(ECH_WINDOW(desk->window));
  answer("Later");
  g_assert_true(has_autosave());
  ech_window_offer_recovery(ECH_WINDOW(desk->window));
  answer("Discard");
  WAIT_UNTIL(!has_autosave());
  g_assert_true(ech_session_is_blank(desk->session));
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/files/save", test_save);
  harness_add("/files/asks-before-closing", test_asks_before_closing);
  harness_add("/files/failed-save-keeps-the-window", test_failed_save_keeps_the_window);
  harness_add("/files/bad-files-change-nothing", test_bad_files_change_nothing);
  harness_add("/files/drop-benchmark", test_drop_benchmark);
  harness_add("/files/paste", test_paste);
  harness_add("/files/autosave-belongs-to-its-window", test_autosave_belongs_to_its_window);
  harness_add("/files/recovery-can-wait", test_recovery_can_wait);
  return harness_run();
}
