/* The whole window, from an empty start to an exported plan. */
#include "app/harness.h"
#include "app/random-edits.h"

#include "wording/describe.h"

#include <echelon/samples.h>
#include <echelon/score.h>

static void open_small(Desk *desk, EchProblemKind kind) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchProblem) problem = test_small_problem(random, kind, 40);
  harness_open_problem(desk, problem);
}

static void limit_solving(Desk *desk) {
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  EchSolveOptions options = *ech_project_get_options(project);
  options.generations = 1;
  ech_project_set_options(project, &options);
  ech_session_amend(desk->session, project);
}

static gboolean opens_file(GtkWidget *widget, gconstpointer path) {
  GtkActionable *button = GTK_IS_BUTTON(widget) ? GTK_ACTIONABLE(widget) : NULL;
  return button && g_strcmp0(gtk_actionable_get_action_name(button), "win.show-file") == 0 &&
         gtk_widget_is_sensitive(widget) &&
         g_str_equal(g_variant_get_bytestring(gtk_actionable_get_action_target_value(button)),
                     path);
}

static char *export_by_menu(Desk *desk, const char *name, const char *menu_text) {
  g_autofree char *path = test_scratch_path(name);
  harness_answer_chooser(path);
  harness_click(harness_find_named(desk->window, "export"));
  harness_click_text(menu_text);
  WAIT_UNTIL(harness_find(desk->window, opens_file, path));
  char *contents = NULL;
  g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
  return contents;
}

static void test_sample_solve_export(Desk *desk) {
  guint count = 0;
  const EchSample *sample = ech_samples_get(&count);
  harness_screenshot("welcome");
  harness_assert_accessible(desk->window);
  harness_click_text(sample->title);
  WAIT_UNTIL(!ech_session_is_blank(desk->session));
  limit_solving(desk);
  harness_click(harness_find_named(desk->window, "solve"));
  WAIT_UNTIL(ech_session_get_plan(desk->session));
  harness_wait_for_work(desk);
  const EchPlan *plan = ech_session_get_plan(desk->session);
  g_autofree char *objective =
      ech_format_objective(ech_session_get_problem(desk->session),
                           ech_evaluate(ech_session_get_problem(desk->session), plan), FALSE);
  g_autofree char *proof = ech_describe_proof(plan);
  g_assert_nonnull(harness_find_text(desk->window, objective));
  g_assert_nonnull(harness_find_text(desk->window, proof));

  g_settings_set_int(ech_settings(), ECH_SETTING_PICTURE_WIDTH, 640);
  g_settings_set_int(ech_settings(), ECH_SETTING_PICTURE_HEIGHT, 480);
  g_autofree char *picture = export_by_menu(desk, "plan.png", "PNG");
  g_assert_cmpmem(picture + 12, 12, "IHDR\0\0\x02\x80\0\0\x01\xe0", 12);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_DECIMAL_COMMAS, TRUE);
  g_autofree char *table = export_by_menu(desk, "plan.csv", "(CSV)");
  g_assert_nonnull(strchr(table, ';'));
}

static void start_endless_solve(Desk *desk) {
  open_small(desk, ECH_PROBLEM_COVERAGE);
  test_make_solving_endless(desk->session);
  harness_keys("F5");
  WAIT_UNTIL(ech_session_get_plan(desk->session));
  g_assert_true(ech_session_is_solving(desk->session));
}

static void test_stop(Desk *desk) {
  start_endless_solve(desk);
  double live = ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective;
  harness_click(harness_find_named(desk->window, "stop"));
  harness_wait_for_work(desk);
  const EchPlan *plan = ech_session_get_plan(desk->session);
  g_assert_cmpfloat(ech_plan_get_outcome(plan)->objective, >=, live);
  g_assert_true(ech_plan_check(plan, ech_session_get_problem(desk->session), NULL));
  g_assert_cmpstr(ech_session_get_undo_label(desk->session), ==, "Solve");
}

static void test_close_during_solve(Desk *desk) {
  start_endless_solve(desk);
  ech_session_mark_saved(desk->session, NULL, 0);
  GtkWidget *window = desk->window;
  g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
  harness_keys("ctrl+w");
  harness_click_text("Discard");
  WAIT_UNTIL(window == NULL);
  harness_wait_for_work(desk);
}

static void assert_shows_cost(Desk *desk) {
  g_autofree char *cost = ech_format_amount(
      ech_evaluate(ech_session_get_problem(desk->session), ech_session_get_plan(desk->session)));
  GtkWidget *headline = harness_find_named(desk->window, "headline");
  g_assert_cmpstr(gtk_label_get_text(GTK_LABEL(headline)), ==, cost);
}

static void test_each_kind(Desk *desk) {
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SHOW_TABLES, TRUE);
  static const char *const list_units[] = {"People served", "Throughput", "Head count"};
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++) {
    open_small(desk, kind);
    harness_solve(desk);
    g_assert_nonnull(harness_find_text(desk->window, list_units[kind]));
    if (kind != ECH_PROBLEM_COVERAGE)
      assert_shows_cost(desk);
    harness_assert_accessible(desk->window);
    int width = 0, height = 0;
    gtk_widget_measure(desk->window, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
    gtk_widget_measure(desk->window, GTK_ORIENTATION_VERTICAL, -1, &height, NULL, NULL, NULL);
    g_assert_cmpint(width, <=, 1280);
    g_assert_cmpint(height, <=, 680);
  }
}

static void test_dialogs(Desk *desk) {
  static const struct {
    const char *action, *text;
  } dialogs[] = {
      {"win.preferences", "Distances"},
      {"win.shortcuts", "Stop and keep the best plan"},
      {"win.about", "Credits"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(dialogs); i++) {
    gtk_widget_activate_action(desk->window, dialogs[i].action, NULL);
    WAIT_UNTIL(harness_find_text(NULL, dialogs[i].text));
    GtkRoot *dialog = gtk_widget_get_root(harness_find_text(NULL, dialogs[i].text));
    WAIT_UNTIL(gtk_window_is_active(GTK_WINDOW(dialog)));
    harness_screenshot(dialogs[i].action);
    if (ADW_IS_PREFERENCES_WINDOW(dialog))
      harness_assert_accessible(harness_find_type(dialog, ADW_TYPE_PREFERENCES_PAGE));
    harness_keys("Escape");
    WAIT_UNTIL(!harness_find_text(NULL, dialogs[i].text));
  }
}

static void test_remembers_its_state(Desk *desk) {
  open_small(desk, ECH_PROBLEM_COVERAGE);
  harness_keys("F9");
  WAIT_UNTIL(!harness_find_named(desk->window, "kind"));
  gtk_window_set_default_size(GTK_WINDOW(desk->window), 1100, 650);
  WAIT_UNTIL(gtk_widget_get_allocated_width(desk->window) <= 1100);
  gtk_window_close(GTK_WINDOW(desk->window));
  g_assert_null(desk->window);

  harness_open_window(desk);
  open_small(desk, ECH_PROBLEM_COVERAGE);
  g_assert_cmpint(gtk_widget_get_allocated_width(desk->window), <=, 1100);
  g_assert_null(harness_find_named(desk->window, "kind"));
}

static void test_closing_frees_all(Desk *desk) {
  harness_xdotool("mousemove 0 0");
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SHOW_TABLES, TRUE);
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++) {
    open_small(desk, kind);
    harness_solve(desk);
  }
  harness_watch_widgets(desk->window, "");
  harness_watch(desk->session);
  gtk_window_destroy(GTK_WINDOW(desk->window));
  harness_open_window(desk);
  harness_await_watched();
}

static void test_closing_leaves_no_handler(Desk *desk) {
  GtkWidget *scrolled = harness_find_type(desk->window, GTK_TYPE_SCROLLED_WINDOW);
  g_assert_nonnull(scrolled);
  gtk_window_destroy(GTK_WINDOW(desk->window));
  g_assert_cmpuint(g_signal_handler_find(gtk_settings_get_default(), G_SIGNAL_MATCH_DATA, 0, 0,
                                         NULL, NULL, scrolled),
                   ==, 0);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/window/sample-solve-export", test_sample_solve_export);
  harness_add("/window/stop", test_stop);
  harness_add("/window/close-during-solve", test_close_during_solve);
  harness_add("/window/each-kind", test_each_kind);
  harness_add("/window/dialogs", test_dialogs);
  harness_add("/window/remembers-its-state", test_remembers_its_state);
  harness_add("/window/closing-frees-all", test_closing_frees_all);
  harness_add("/window/closing-leaves-no-handler", test_closing_leaves_no_handler);
  return harness_run();
}
