#include "harness.h"

#include "app/answers/figure-table.h"
#include "app/answers/page.h"
#include "app/answers/trade-off-slider.h"
#include "app/map/commands.h"
#include "app/random-edits.h"
#include "app/window/window.h"
#include "model/capacity.h"
#include "model/goals.h"

#include <echelon/samples.h>
#include <echelon/score.h>
#include <math.h>

static void show_page(Desk *desk, const EchProblem *problem, const char *tab) {
  harness_open_problem(desk, problem);
  harness_solve(desk);
  /* Straight to the page, or the first would start on its curve. */
  GtkWidget *views = harness_find_type(desk->window, ADW_TYPE_VIEW_STACK);
  GtkWidget *answers = adw_view_stack_get_child_by_name(ADW_VIEW_STACK(views), "answers");
  gtk_stack_set_visible_child_name(GTK_STACK(gtk_widget_get_last_child(answers)), tab);
  harness_click_text("Answers");
  WAIT_UNTIL(gtk_widget_get_mapped(answers));
  harness_settle();
  harness_wait_for_work(desk);
  harness_settle();
  harness_assert_accessible(desk->window);
  harness_screenshot(tab);
}

static void open_page(Desk *desk, const char *sample, const char *tab) {
  g_autoptr(EchProblem) problem = ech_sample_find(sample)->build();
  show_page(desk, problem, tab);
}

/* Every point of a curve is a solve, so a sample would take too long. */
static void open_small_page(Desk *desk, const char *tab) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchProblem) problem = test_small_problem(random, ECH_PROBLEM_COVERAGE, 24);
  ech_problem_set_places(problem, ECH_ROLE_SITES, NULL);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 5, 8, 100, 3, 2});
  show_page(desk, problem, tab);
}

static guint clinics(Desk *desk) {
  return ech_problem_get_coverage(ech_session_get_problem(desk->session))->p;
}

static void test_curve_adopts_a_plan(Desk *desk) {
  open_small_page(desk, "How Many");
  guint before = clinics(desk);
  gtk_widget_grab_focus(harness_find_named(desk->window, "curve"));
  harness_keys("Right Right Return");
  WAIT_UNTIL(clinics(desk) < before);
  g_assert_true(ech_plan_check(ech_session_get_plan(desk->session),
                               ech_session_get_problem(desk->session), NULL));
  g_assert_false(ech_project_is_stale(ech_session_get_project(desk->session)));
  ech_session_undo(desk->session);
  g_assert_cmpuint(clinics(desk), ==, before);
}

static void test_fewest(Desk *desk) {
  open_small_page(desk, "How Many");
  harness_click_text("Find the Fewest");
  WAIT_UNTIL(harness_find_text(desk->window, "will do"));
  double total = ech_places_total_weight(
      ech_problem_get_places(ech_session_get_problem(desk->session), ECH_ROLE_DEMAND));
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, >=,
                    0.9 * total);
}

/* One facility: at the town the trips are shortest, and towards the villages it covers more. */
static EchProblem *town_and_villages(void) {
  static const EchPlace places[] = {{"1", "Town", .at = {0, 0}, .weight = 1000},
                                    {"2", "Near", .at = {5, 0}, .weight = 10},
                                    {"3", "Middle", .at = {10, 0}, .weight = 10},
                                    {"4", "Far", .at = {15, 0}, .weight = 200},
                                    {"5", "Farthest", .at = {20, 0}, .weight = 200}};
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < G_N_ELEMENTS(places); i++)
    ech_places_append(demand, &places[i]);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 10, 10, 10, 1});
  return problem;
}

static double rule_of(Desk *desk, EchRuleId rule) {
  return ech_problem_get_rule(ech_session_get_problem(desk->session), rule, 0);
}

static gboolean opens(Desk *desk, guint site) {
  return ech_plan_find(ech_session_get_plan(desk->session), site, 1) >= 0;
}

static void test_trade_off_adopts_a_plan(Desk *desk) {
  g_autoptr(EchProblem) problem = town_and_villages();
  show_page(desk, problem, "Trade-Off");
  g_assert_true(opens(desk, 2));
  g_assert_nonnull(harness_find_text(desk->window, "gains 400 people"));
  gtk_widget_grab_focus(harness_find_named(desk->window, "trade-off-chart"));
  harness_keys("Right Right Return");
  WAIT_UNTIL(opens(desk, 1));
  g_assert_cmpfloat(rule_of(desk, ECH_RULE_GOAL), ==, ECH_GOAL_TRAVEL);
  g_assert_false(ech_project_is_stale(ech_session_get_project(desk->session)));
  harness_keys("Left Return");
  WAIT_UNTIL(opens(desk, 0));
  g_assert_true(isnan(rule_of(desk, ECH_RULE_MIN_COVER)));
}

static void test_slider_sets_the_rules(Desk *desk) {
  g_autoptr(EchProblem) problem = town_and_villages();
  harness_open_problem(desk, problem);
  harness_settle();
  GtkRange *scale = GTK_RANGE(harness_find_type(desk->part, GTK_TYPE_SCALE));
  harness_assert_accessible(desk->window);
  gtk_widget_grab_focus(GTK_WIDGET(scale));
  harness_keys("End");
  WAIT_UNTIL(rule_of(desk, ECH_RULE_GOAL) == ECH_GOAL_TRAVEL);
  g_assert_true(isnan(rule_of(desk, ECH_RULE_MIN_COVER)));
  gtk_range_set_value(scale, 4);
  WAIT_UNTIL(rule_of(desk, ECH_RULE_MIN_COVER) > 0);
  /* Halfway from 1,020 to all 1,420 people. */
  g_assert_cmpfloat(rule_of(desk, ECH_RULE_MIN_COVER), ==, 85.91);
  harness_keys("Home");
  WAIT_UNTIL(rule_of(desk, ECH_RULE_GOAL) == ECH_GOAL_COVER);
  ech_session_undo(desk->session);
  g_assert_cmpfloat(gtk_range_get_value(scale), ==, 4);

  g_autoptr(EchProblem) promise = town_and_villages();
  ech_problem_set_rule(promise, ECH_RULE_GOAL, 0, ECH_GOAL_WORST);
  ech_session_commit_problem(desk->session, promise, "Goal");
  g_assert_false(gtk_widget_get_visible(desk->part));
}

static void test_curve_runs_over_the_budget(Desk *desk) {
  g_autoptr(EchProblem) problem = town_and_villages();
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  ech_problem_set_rule(problem, ECH_RULE_P, 0, NAN);
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 50);
  ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 20);
  show_page(desk, problem, "How Many");
  gtk_widget_grab_focus(harness_find_named(desk->window, "curve"));
  harness_keys("Right Return");
  WAIT_UNTIL(rule_of(desk, ECH_RULE_BUDGET) == 20);
  g_assert_true(opens(desk, 0));
  g_assert_nonnull(harness_find_text(desk->window, "Budget: 20"));
}

static void test_fewest_keeps_a_promise(Desk *desk) {
  g_autoptr(EchProblem) problem = town_and_villages();
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_WORST);
  show_page(desk, problem, "How Many");
  GtkWidget *row =
      gtk_widget_get_parent(harness_find_text(desk->window, "Promised reach, at most"));
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(harness_find_type(row, GTK_TYPE_SPIN_BUTTON)), 6);
  harness_click_text("Find the Fewest");
  WAIT_UNTIL(harness_find_text(desk->window, "2 will do"));
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, ==, 5);
}

static void click_first_row(Desk *desk) {
  harness_click_at(harness_find_type(desk->window, ECH_TYPE_FIGURE_TABLE), 100, 42, 1);
  WAIT_UNTIL(!gtk_bitset_is_empty(ech_session_get_selection(desk->session, ECH_ROLE_SITES)));
}

static void test_site_row_selects_its_site(Desk *desk) {
  open_page(desk, "poland", "Each Site");
  click_first_row(desk);
  guint site = gtk_bitset_get_minimum(ech_session_get_selection(desk->session, ECH_ROLE_SITES));
  g_assert_cmpint(ech_plan_find(ech_session_get_plan(desk->session), site, 1), >=, 0);
}

/* On a line. Each group has one place, and a weight that no sum of the others gives. */
static EchProblem *one_of_each_group(void) {
  static const EchPlace places[] = {{"covered", .at = {0, 0}, .weight = 1600},
                                    {"no basic", .at = {8, 0}, .weight = 800},
                                    {"no advanced", .at = {30, 0}, .weight = 400},
                                    {"neither", .at = {60, 0}, .weight = 200},
                                    {"beyond reach", .at = {200, 0}, .weight = 100}};
  static const EchPlace sites[] = {
      {"hospital", .at = {0, 0}, .level = 2, .status = ECH_SITE_EXISTING},
      {"clinic", .at = {30, 0}, .level = 1, .status = ECH_SITE_EXISTING},
      {"a", .at = {8, 0}},
      {"b", .at = {35, 0}},
      {"c", .at = {60, 0}}};
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++) {
    g_autoptr(EchPlaces) table = ech_places_new(ECH_SPACE_PLANE);
    for (guint i = 0; i < G_N_ELEMENTS(places); i++)
      ech_places_append(table, role == ECH_ROLE_DEMAND ? &places[i] : &sites[i]);
    ech_problem_set_places(problem, role, table);
  }
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 2, 3, 10, 0, 0});
  return problem;
}

static void assert_group_shows(Desk *desk, const char *text, guint first, guint count) {
  GtkWidget *page = harness_find_type(desk->window, ECH_TYPE_PAGE);
  WAIT_UNTIL(harness_find_text(page, text));
  harness_settle();
  harness_click(
      harness_find_text(gtk_widget_get_parent(harness_find_text(page, text)), "Show on Map"));
  WAIT_UNTIL(!gtk_widget_get_mapped(page));
  g_autoptr(GtkBitset) expected = gtk_bitset_new_range(first, count);
  g_assert_true(
      gtk_bitset_equals(ech_session_get_selection(desk->session, ECH_ROLE_DEMAND), expected));
  harness_click_text("Answers");
  WAIT_UNTIL(gtk_widget_get_mapped(page));
}

static void test_left_out_shows_on_map(Desk *desk) {
  g_autoptr(EchProblem) problem = one_of_each_group();
  show_page(desk, problem, "Left Out");
  assert_group_shows(desk, "1,600 (", 0, 1);
  assert_group_shows(desk, "800 (", 1, 1);
  assert_group_shows(desk, "400 (", 2, 1);
  assert_group_shows(desk, "300 (", 3, 2);
  assert_group_shows(desk, "100 (", 4, 1);

  /* The hospital now reaches the second place too, but is filled by the first. */
  g_autoptr(EchProblem) full = ech_problem_copy(problem);
  ech_problem_set_coverage(full, &(EchCoverageRules){2, 2, 9, 10, 0, 0});
  for (guint level = 1; level <= 2; level++)
    ech_problem_set_rule(full, ech_problem_get_capacity_rule(full), level, 1600);
  ech_session_commit_problem(desk->session, full, "Capacities");
  WAIT_UNTIL(harness_find_text(harness_find_type(desk->window, ECH_TYPE_PAGE), "turned away"));
  assert_group_shows(desk, "turned away", 1, 1);
  assert_group_shows(desk, "1,600 (", 0, 1);
  assert_group_shows(desk, "300 (", 3, 2);
}

static void test_scenario_is_kept_and_restored(Desk *desk) {
  open_small_page(desk, "Scenarios");
  guint before = clinics(desk);
  harness_click_text("Keep as a Scenario");
  WAIT_UNTIL(ech_project_get_n_scenarios(ech_session_get_project(desk->session)) == 1);
  g_autoptr(EchProblem) larger = ech_problem_copy(ech_session_get_problem(desk->session));
  EchCoverageRules rules = *ech_problem_get_coverage(larger);
  rules.q += 2;
  ech_problem_set_coverage(larger, &rules);
  ech_session_commit_problem(desk->session, larger, "More");
  harness_solve(desk);
  harness_wait_for_work(desk);
  harness_settle();
  g_assert_nonnull(harness_find_text(desk->window, "Opens: "));
  g_assert_null(harness_find_text(desk->window, "Opens: 0"));
  harness_screenshot("comparison");
  harness_click_text("Restore");
  WAIT_UNTIL(ech_problem_get_coverage(ech_session_get_problem(desk->session))->q == rules.q - 2);
  g_assert_cmpuint(clinics(desk), ==, before);
}

static void test_site_gets_a_roster(Desk *desk) {
  open_page(desk, "milan", "Staffing");
  g_assert_nonnull(harness_find_text(desk->window, "Workers in all"));
  guint count;
  guint site = ech_plan_get_facilities(ech_session_get_plan(desk->session), &count)[1].site;
  const char *name =
      ech_places_get(ech_problem_get_places(ech_session_get_problem(desk->session), ECH_ROLE_SITES),
                     site)
          ->name;
  g_autofree char *offer = g_strdup_printf("Open Roster: %s", name);
  g_assert_nonnull(harness_find_text(desk->window, "Open Roster: "));
  ech_select_place(desk->session, ECH_ROLE_SITES, site);
  /* The choice outlasts new rates. */
  harness_click_text("Accept");
  WAIT_UNTIL(ech_project_get_staffing(ech_session_get_project(desk->session)));
  harness_wait_for_work(desk);
  harness_click_text(offer);
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(desk->window));
  WAIT_UNTIL(g_list_length(gtk_application_get_windows(application)) == 2);
  GList *windows = gtk_application_get_windows(application);
  EchWindow *roster = windows->data == desk->window ? windows->next->data : windows->data;
  EchSession *session = ech_window_get_session(roster);
  WAIT_UNTIL(ech_session_get_plan(session) && !ech_session_is_solving(session));
  guint n_workers;
  ech_plan_get_workers(ech_session_get_plan(session), &n_workers);
  g_assert_cmpuint(n_workers, >, 0);
  g_assert_true(g_str_has_suffix(ech_project_get_title(ech_session_get_project(session)), name));
  harness_settle();
  gtk_window_destroy(GTK_WINDOW(roster));
}

static void test_interrupted_answer_is_asked_again(Desk *desk) {
  open_small_page(desk, "Staffing");
  GtkWidget *page = harness_find_type(desk->window, ECH_TYPE_PAGE);
  GtkWidget *answers = gtk_widget_get_parent(page);
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  g_autoptr(EchWorkforce) rates = ech_staffing_new_example_rates();
  ech_project_set_staffing(project, rates);
  ech_session_commit(desk->session, project, "Rates");
  gtk_widget_hide(answers);
  ech_session_undo(desk->session);
  gtk_widget_show(answers);
  WAIT_UNTIL(harness_find_text(desk->window, "The rates below are made up"));
}

static void test_rosters_are_compared(Desk *desk) {
  open_page(desk, "ward", "Scenarios");
  g_assert_null(harness_find_text(desk->window, "How Many"));
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  g_autoptr(EchPlan) solved = ech_plan_ref(ech_project_get_plan(project));
  ech_project_set_hand_plan(project, solved);
  ech_project_set_scenario(project, 0,
                           &(EchScenario){"Scenario 2", ech_project_get_problem(project),
                                          ech_project_get_plan(project)});
  ech_project_set_solved_plan(project, solved);
  ech_session_commit(desk->session, project, "Keep");
  harness_click_text("Restore");
  WAIT_UNTIL(!ech_project_get_solved_plan(ech_session_get_project(desk->session)));
  g_assert_true(ech_plan_get_outcome(ech_session_get_plan(desk->session))->by_hand);
  harness_wait_for_work(desk);

  harness_click_text("Keep as a Scenario");
  WAIT_UNTIL(ech_project_get_n_scenarios(ech_session_get_project(desk->session)) == 2);
  g_assert_cmpstr(ech_project_get_scenario(ech_session_get_project(desk->session), 1)->name, ==,
                  "Scenario 3");
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/answers/curve-adopts-a-plan", test_curve_adopts_a_plan);
  harness_add("/answers/fewest", test_fewest);
  harness_add("/answers/trade-off-adopts-a-plan", test_trade_off_adopts_a_plan);
  harness_add_part("/answers/slider-sets-the-rules", ech_trade_off_slider_new,
                   test_slider_sets_the_rules);
  harness_add("/answers/curve-runs-over-the-budget", test_curve_runs_over_the_budget);
  harness_add("/answers/fewest-keeps-a-promise", test_fewest_keeps_a_promise);
  harness_add("/answers/site-row-selects-its-site", test_site_row_selects_its_site);
  harness_add("/answers/left-out-shows-on-map", test_left_out_shows_on_map);
  harness_add("/answers/scenario-is-kept-and-restored", test_scenario_is_kept_and_restored);
  harness_add("/answers/site-gets-a-roster", test_site_gets_a_roster);
  harness_add("/answers/interrupted-answer-is-asked-again", test_interrupted_answer_is_asked_again);
  harness_add("/answers/rosters-are-compared", test_rosters_are_compared);
  return harness_run();
}
