/* The week grid and the tables of jobs and contracts, under real pointer and key events. */
#include "app/week/roster-view.h"
#include "app/week/week-view.h"
#include "app/week/workforce-editor.h"
#include "harness.h"

static EchWorkforce *ward(double scale) {
  static const EchGrade grades[] = {
      {"Doctor", {3, 2, 3, 2, 3, 1, 1}},
      {"Nurse <RN>", {2, 4, 2, 4, 2, 3, 2}},
      {"Aide", {2, 2, 2, 1, 1, 1, 2}},
  };
  static const EchContract contracts[] = {{1, "5x8", 5, 8, 1200},
                                          {2, "5x8", 5, 8, 800},
                                          {2, "3x12", 3, 12, 540},
                                          {3, "5x8", 5, 8, 600}};
  EchWorkforce *workforce = ech_workforce_new();
  for (guint i = 0; i < G_N_ELEMENTS(grades); i++) {
    EchGrade grade = grades[i];
    for (guint day = 0; day < ECH_DAYS; day++)
      grade.jobs[day] *= scale;
    ech_workforce_set_grade(workforce, i + 1, &grade);
  }
  for (guint i = 0; i < G_N_ELEMENTS(contracts); i++)
    ech_workforce_set_contract(workforce, i, &contracts[i]);
  return workforce;
}

static EchRosterView *open_workforce(Desk *desk, const EchWorkforce *workforce) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  harness_open_problem(desk, problem);
  harness_click_text("Make a Roster");
  WAIT_UNTIL(ech_session_get_plan(desk->session) != NULL);
  harness_wait_for_work(desk);
  WAIT_UNTIL(harness_find_type(desk->part, ECH_TYPE_ROSTER_VIEW) != NULL);
  harness_settle();
  return ECH_ROSTER_VIEW(harness_find_type(desk->part, ECH_TYPE_ROSTER_VIEW));
}

static EchRosterView *open_ward(Desk *desk, double scale) {
  g_autoptr(EchWorkforce) workforce = ward(scale);
  return open_workforce(desk, workforce);
}

static guint job_at(Desk *desk, EchShiftSlot slot) {
  guint count;
  return ech_plan_get_workers(ech_session_get_plan(desk->session), &count)[slot.worker]
      .week[slot.day];
}

static EchShiftSlot find_slot(Desk *desk, int worker, gboolean on_duty) {
  EchShiftSlot slot = {worker, 0};
  while (slot.day < ECH_DAYS && (job_at(desk, slot) != 0) != on_duty)
    slot.day++;
  g_assert_cmpint(slot.day, <, ECH_DAYS);
  return slot;
}

static void begin_drag(EchRosterView *roster, EchShiftSlot from, EchShiftSlot to) {
  cairo_rectangle_t a = ech_roster_view_locate(roster, from),
                    b = ech_roster_view_locate(roster, to);
  harness_begin_drag(roster, a.x + 20, a.y + 12, roster, b.x + 20, b.y + 12);
}

static gboolean reports_day(Desk *desk, int day, const char *grade) {
  g_autofree char *words = g_strdup_printf("%s, %s:", ech_day_name(day), grade);
  return harness_find_text(desk->part, words) != NULL;
}

static void test_drag_shift(Desk *desk) {
  EchRosterView *roster = open_ward(desk, 1);
  harness_screenshot("week");
  harness_assert_accessible(desk->part);
  g_autoptr(EchPlan) solved = ech_plan_ref(ech_session_get_plan(desk->session));
  EchShiftSlot from = find_slot(desk, 0, TRUE), to = find_slot(desk, 0, FALSE);
  guint job = job_at(desk, from);
  const char *grade = ech_workforce_get_grade(
                          ech_problem_get_workforce(ech_session_get_problem(desk->session)), job)
                          ->name;

  begin_drag(roster, from, to);
  WAIT_UNTIL(job_at(desk, to) == job && reports_day(desk, from.day, grade));
  g_assert_true(reports_day(desk, to.day, grade));
  g_assert_true(ech_session_is_previewing(desk->session));
  harness_screenshot("week-drag");
  harness_release(1);
  WAIT_UNTIL(!ech_session_is_previewing(desk->session));
  g_assert_cmpuint(job_at(desk, from), ==, 0);
  g_assert_cmpuint(job_at(desk, to), ==, job);

  ech_session_undo(desk->session);
  g_assert_true(ech_plan_equal(ech_session_get_plan(desk->session), solved));
  g_assert_nonnull(harness_find_text(desk->part, "Every job is staffed"));
}

static void test_escape_ends_drag(Desk *desk) {
  EchRosterView *roster = open_ward(desk, 1);
  g_autoptr(EchPlan) solved = ech_plan_ref(ech_session_get_plan(desk->session));
  guint n_workers;
  ech_plan_get_workers(solved, &n_workers);
  begin_drag(roster, find_slot(desk, 0, TRUE), find_slot(desk, (int)n_workers - 1, FALSE));
  WAIT_UNTIL(harness_find_text(desk->part, "is not qualified") != NULL);
  harness_keys("Escape");
  WAIT_UNTIL(!ech_session_is_previewing(desk->session));
  harness_release(1);
  harness_settle();
  g_assert_true(ech_plan_equal(ech_session_get_plan(desk->session), solved));
}

static void walk(int days) {
  for (int i = 0; i < ABS(days); i++)
    harness_keys(days < 0 ? "Left" : "Right");
}

static void test_keyboard_in_long_roster(Desk *desk) {
  EchRosterView *roster = open_ward(desk, 1200);
  guint n_workers;
  ech_plan_get_workers(ech_session_get_plan(desk->session), &n_workers);
  g_assert_cmpuint(n_workers, >, 10000);
  int last = (int)n_workers - 1;
  EchShiftSlot from = find_slot(desk, last, TRUE), to = find_slot(desk, last, FALSE);

  gtk_widget_grab_focus(GTK_WIDGET(roster));
  harness_keys("End");
  WAIT_UNTIL(ech_roster_view_locate(roster, from).y < gtk_widget_get_height(GTK_WIDGET(roster)));
  walk(from.day);
  harness_keys("space");
  walk(to.day - from.day);
  WAIT_UNTIL(job_at(desk, to) != 0);
  harness_keys("Return");
  WAIT_UNTIL(!ech_session_is_previewing(desk->session));
  g_assert_cmpuint(job_at(desk, from), ==, 0);
  g_assert_cmpuint(ech_roster_view_get_score(roster)->n_breaches, ==, 2);
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
  harness_screenshot("week-long");
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_DEFAULT);
}

static void type_into(Desk *desk, const char *table, int column, int row, const char *text,
                      const char *key) {
  WAIT_UNTIL(harness_find_named(desk->part, table) != NULL);
  GtkGrid *grid = GTK_GRID(harness_find_named(desk->part, table));
  gtk_widget_grab_focus(gtk_grid_get_child_at(grid, column, row));
  harness_type(text);
  harness_keys(key);
}

static const EchWorkforce *workforce_of(Desk *desk) {
  return ech_problem_get_workforce(ech_session_get_problem(desk->session));
}

static void test_edit_tables(Desk *desk) {
  open_ward(desk, 1);
  harness_click_text("Jobs and Contracts");
  type_into(desk, "jobs.grid", 2, 1, "2.5", "Return");
  WAIT_UNTIL(harness_find_text(desk->part, "Jobs must be a whole number") != NULL);
  harness_screenshot("week-editor");
  harness_assert_accessible(desk->part);
  g_assert_cmpfloat(ech_workforce_get_grade(workforce_of(desk), 1)->jobs[1], ==, 2);

  type_into(desk, "jobs.grid", 1, 1, "9", "Tab");
  WAIT_UNTIL(ech_workforce_get_grade(workforce_of(desk), 1)->jobs[0] == 9);
  g_assert_true(ech_project_is_stale(ech_session_get_project(desk->session)));
  type_into(desk, "contracts.grid", 1, 3, "5x8", "Return");
  WAIT_UNTIL(harness_find_text(desk->part, "already has a pattern") != NULL);
  type_into(desk, "contracts.grid", 4, 2, "812.5", "Return");
  WAIT_UNTIL(ech_workforce_get_contract(workforce_of(desk), 1)->cost == 812.5);

  harness_click_text("Remove Aide");
  WAIT_UNTIL(ech_workforce_get_n_grades(workforce_of(desk)) == 2);
  harness_click_text("Add Contract");
  WAIT_UNTIL(ech_workforce_get_n_contracts(workforce_of(desk)) == 4);
  g_assert_cmpstr(ech_workforce_get_contract(workforce_of(desk), 3)->pattern, ==, "4x10");

  for (guint i = 0; i < 4; i++)
    ech_session_undo(desk->session);
  g_autoptr(EchWorkforce) original = ward(1);
  g_assert_true(ech_workforce_equal(workforce_of(desk), original));
}

static void test_edit_shifts(Desk *desk) {
  open_ward(desk, 1);
  harness_click_text("Jobs and Contracts");
  type_into(desk, "contracts.grid", 6, 1, "7", "Return");
  WAIT_UNTIL(ech_workforce_get_available(workforce_of(desk), 0) == 7);
  g_signal_emit_by_name(harness_find_named(desk->part, "add_shift"), "clicked");
  WAIT_UNTIL(ech_workforce_get_n_shifts(workforce_of(desk)) == 2);
  g_assert_true(ech_workforce_is_night(workforce_of(desk), 1));
  type_into(desk, "jobs.grid", 2, 4, "3", "Return");
  WAIT_UNTIL(ech_workforce_get_jobs(workforce_of(desk), 2, 1, 1) == 3);
  g_assert_cmpfloat(ech_workforce_get_jobs(workforce_of(desk), 2, 0, 1), ==, 4);
  type_into(desk, "contracts.grid", 5, 3, "Dusk", "Return");
  WAIT_UNTIL(harness_find_text(desk->part, "There is no shift “Dusk”") != NULL);
  type_into(desk, "contracts.grid", 5, 2, "nights", "Return");
  WAIT_UNTIL(ech_workforce_get_contract_shifts(workforce_of(desk), 1) == 2);
  harness_assert_accessible(desk->part);
  ech_session_undo(desk->session);
  ech_session_undo(desk->session);
  ech_session_undo(desk->session);
  g_assert_cmpuint(ech_workforce_get_n_shifts(workforce_of(desk)), ==, 0);
}

/* The first worker has Monday night and Wednesday's day shift. */
static EchRosterView *open_nights(Desk *desk) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_shift(workforce, 0, "Day", FALSE);
  ech_workforce_set_shift(workforce, 1, "Night", TRUE);
  ech_workforce_set_contract(workforce, 0, &(EchContract){1, "5x8", 5, 8, 1000});
  ech_workforce_set_jobs(workforce, 1, 1, 0, 1);
  ech_workforce_set_jobs(workforce, 1, 0, 2, 1);
  return open_workforce(desk, workforce);
}

static void test_broken_rest(Desk *desk) {
  EchRosterView *roster = open_nights(desk);
  begin_drag(roster, (EchShiftSlot){0, 0}, (EchShiftSlot){0, 1});
  WAIT_UNTIL(harness_find_text(desk->part, "too little rest: “Night” on Tuesday") != NULL);
  g_assert_true(ech_session_is_previewing(desk->session));
  harness_release(1);
  WAIT_UNTIL(!ech_session_is_previewing(desk->session));
  g_assert_cmpuint(ech_plan_get_shift(ech_session_get_plan(desk->session), 0, 1), ==, 1);
}

static void test_name_worker(Desk *desk) {
  gtk_widget_grab_focus(GTK_WIDGET(open_nights(desk)));
  harness_keys("F2");
  WAIT_UNTIL(harness_find_type(desk->part, GTK_TYPE_POPOVER) != NULL);
  harness_settle();
  harness_type("Ana B");
  harness_keys("Return");
  WAIT_UNTIL(
      g_str_equal(ech_plan_get_worker_name(ech_session_get_plan(desk->session), 0), "Ana B"));
  g_assert_true(ech_plan_get_outcome(ech_session_get_plan(desk->session))->optimal);
  ech_session_undo(desk->session);
  g_assert_cmpstr(ech_plan_get_worker_name(ech_session_get_plan(desk->session), 0), ==, "");
}

static GtkWidget *rates_editor_new(EchSession *session) {
  return ech_workforce_editor_new(ECH_JOBS_RATES);
}

static void test_rates(Desk *desk) {
  EchWorkforceEditor *editor = ECH_WORKFORCE_EDITOR(desk->part);
  harness_click_text("Add Grade");
  type_into(desk, "jobs.grid", 7, 1, "0.25", "Return");
  WAIT_UNTIL(ech_workforce_get_grade(ech_workforce_editor_get_workforce(editor), 1)->jobs[6] ==
             0.25);
  g_assert_cmpuint(ech_workforce_get_n_contracts(ech_workforce_editor_get_workforce(editor)), ==,
                   1);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/week/drag-shift", ech_week_view_new, test_drag_shift);
  harness_add_part("/week/escape-ends-drag", ech_week_view_new, test_escape_ends_drag);
  harness_add_part("/week/keyboard-in-long-roster", ech_week_view_new,
                   test_keyboard_in_long_roster);
  harness_add_part("/week/edit-tables", ech_week_view_new, test_edit_tables);
  harness_add_part("/week/edit-shifts", ech_week_view_new, test_edit_shifts);
  harness_add_part("/week/broken-rest", ech_week_view_new, test_broken_rest);
  harness_add_part("/week/name-worker", ech_week_view_new, test_name_worker);
  harness_add_part("/week/rates", rates_editor_new, test_rates);
  return harness_run();
}
