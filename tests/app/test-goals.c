/* "What are you planning?", the goals and the limits, in the whole window. */
#include "app/harness.h"
#include "app/map-support.h"

#include "app/files/opening.h"
#include "app/map/drag.h"
#include "app/map/map-view.h"
#include "edit/edits.h"
#include "model/data-notes.h"
#include "model/goals.h"
#include "model/limits.h"
#include "model/rules.h"

#include <math.h>

static const EchProblem *shown(Desk *desk) { return ech_session_get_problem(desk->session); }

static double rule(Desk *desk, EchRuleId id, guint level) {
  return ech_problem_get_rule(shown(desk), id, level);
}

static void set_rule(Desk *desk, EchRuleId id, guint level, double value) {
  g_autoptr(EchProblem) problem = ech_problem_copy(shown(desk));
  ech_problem_set_rule(problem, id, level, value);
  ech_session_commit_problem(desk->session, problem, "Set");
}

static void mark(Desk *desk, guint site, EchSiteStatus status) {
  g_autoptr(EchProblem) problem = ech_problem_copy(shown(desk));
  ech_edit_set_status(problem, &site, 1, status);
  ech_session_commit_problem(desk->session, problem, "Mark");
}

static void enter(Desk *desk, const char *name, const char *text) {
  WAIT_UNTIL(harness_find_named(desk->window, name));
  GtkWidget *field = harness_find_type(harness_find_named(desk->window, name), GTK_TYPE_TEXT);
  gtk_widget_grab_focus(field);
  gtk_editable_set_text(GTK_EDITABLE(field), text);
  g_signal_emit_by_name(field, "activate");
}

static void await_text(Desk *desk, const char *text) {
  g_test_message("Waiting for: %s", text);
  WAIT_UNTIL(harness_find_text(desk->window, text));
}

static void choose_goal(Desk *desk, EchGoalId goal) {
  GtkWidget *field =
      harness_find_type(harness_find_named(desk->window, "goal"), GTK_TYPE_DROP_DOWN);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(field), goal);
  harness_settle();
}

static void add_limit(Desk *desk, const char *description) {
  harness_click(harness_find_named(desk->window, "add_limit"));
  await_text(desk, description);
  harness_assert_accessible(desk->window);
  harness_screenshot("limits-menu");
  guint64 revision = ech_session_get_revision(desk->session);
  harness_click_text(description);
  WAIT_UNTIL(ech_session_get_revision(desk->session) != revision);
  harness_settle();
}

/* Ash and Čedar lie in the west, and are the two largest. */
static void open_zoned_towns(Desk *desk) {
  towns_open(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(shown(desk));
  for (guint i = 0; i < N_TOWNS; i++)
    ech_edit_set_field(problem, DEMAND, i, ECH_FIELD_ZONE, i == ASH || i == CEDAR ? "West" : "East",
                       NULL);
  ech_problem_set_rule(problem, ECH_RULE_P, 0, 2);
  harness_open_problem(desk, problem);
  harness_solve(desk);
}

static void drop_towns(Desk *desk) {
  g_autofree char *path = test_source_path("../docs/examples/towns.csv");
  ech_open_path(ECH_WINDOW(desk->window), path);
  WAIT_UNTIL(harness_find_named(NULL, "import_button") &&
             gtk_widget_is_sensitive(harness_find_named(NULL, "import_button")));
  g_signal_emit_by_name(harness_find_named(NULL, "import_button"), "clicked");
  WAIT_UNTIL(!harness_find_named(NULL, "import_button") &&
             gtk_window_is_active(GTK_WINDOW(desk->window)));
}

static void test_spreadsheet_asks_first(Desk *desk) {
  g_settings_reset(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT);
  drop_towns(desk);
  await_text(desk, "First say what you are planning.");
  harness_assert_accessible(desk->window);
  harness_screenshot("purpose");
  harness_click_text("Hospitals and clinics");
  WAIT_UNTIL(ech_session_get_plan(desk->session));
  ech_session_stop(desk->session);
  await_text(desk, "Mean trip");
  g_assert_null(harness_find_text(desk->window, "What are you planning?"));
  g_assert_nonnull(harness_find_text(desk->window, "Least town size"));
  guint belgrade = 0;
  g_assert_cmpint(ech_plan_find(ech_session_get_plan(desk->session), belgrade, 2), >=, 0);

  harness_click_text("Suggest rules for what you are planning");
  harness_click_text("The best promise");
  await_text(desk, "90\u00a0% within");
  g_assert_cmpstr(ech_problem_get_level_name(shown(desk), 1), ==, "Fire stations");
  g_assert_false(ech_problem_has_limits(shown(desk)));
}

static void test_empty_map_asks_once(Desk *desk) {
  ech_open_empty_map(ECH_WINDOW(desk->window));
  harness_click_text("Cover even when");
  await_text(desk, "Time that a unit is busy");
  drop_towns(desk);
  g_assert_false(ech_session_asks_purpose(desk->session));
  g_assert_cmpint(ech_problem_get_goal(shown(desk)), ==, ECH_GOAL_BACKUP);
  g_assert_cmpfloat(rule(desk, ECH_RULE_P, 0), >, 10);
}

static void test_question_can_be_passed(Desk *desk) {
  drop_towns(desk);
  guint64 revision = ech_session_get_revision(desk->session);
  harness_click_text("Keep the Present Rules");
  await_text(desk, "Who can be reached?");
  g_assert_cmpuint(ech_session_get_revision(desk->session), ==, revision);
}

static void test_each_goal(Desk *desk) {
  static const struct {
    const char *setting, *headline;
  } goals[ECH_N_GOALS] = {
      [ECH_GOAL_COVER] = {NULL, "70.0\u00a0% covered"},
      [ECH_GOAL_TRAVEL] = {NULL, "Mean trip"},
      [ECH_GOAL_WORST] = {"share", "100\u00a0% within"},
      [ECH_GOAL_BACKUP] = {"busy", "49.0\u00a0% find a unit free"},
  };
  open_zoned_towns(desk);
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++) {
    choose_goal(desk, goal);
    harness_solve(desk);
    await_text(desk, goals[goal].headline);
    await_text(desk, "Nine in ten within");
    await_text(desk, "Worst zone");
    for (EchGoalId other = ECH_GOAL_WORST; other < ECH_N_GOALS; other++)
      g_assert_cmpint(harness_find_named(desk->window, goals[other].setting) != NULL, ==,
                      other == goal);
    g_assert_cmpint(harness_find_named(desk->window, "R1") == NULL, ==, goal == ECH_GOAL_WORST);
    harness_assert_accessible(desk->window);
    harness_screenshot(ech_coverage_goals[goal].id);
  }
  enter(desk, "busy", "100");
  g_assert_nonnull(strstr(desk->notices->str, "from 0 to 99.99"));
  enter(desk, "busy", "90");
  enter(desk, "per-site", "2");
  harness_solve(desk);
  await_text(desk, "2 units");
}

static void test_map_under_each_goal(Desk *desk) {
  static const char *const hints[ECH_N_GOALS] = {
      "People covered: ", "Mean trip: ", "Promised reach: ", "People who find a unit free: "};
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++) {
    towns_open(desk);
    choose_goal(desk, goal);
    map_await_picture(desk);
    gtk_widget_grab_focus(harness_find_type(desk->window, ECH_TYPE_MAP_VIEW));
    harness_keys("f");
    await_text(desk, "Ash Road\nOpened: Facilities\nPeople served: ");
    harness_keys("ctrl+Right");
    await_text(desk, hints[goal]);
  }
}

static void test_slider_changes_the_goal(Desk *desk) {
  open_zoned_towns(desk);
  gtk_widget_grab_focus(harness_find_named(desk->window, "trade_off"));
  harness_keys("End");
  await_text(desk, "Make the mean trip shortest.");
  g_assert_cmpint(ech_problem_get_goal(shown(desk)), ==, ECH_GOAL_TRAVEL);
}

static void test_rules_from_the_command_line(Desk *desk) {
  towns_open(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(shown(desk));
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  ech_edit_set_radius(problem, 0, INFINITY);
  ech_problem_set_rule(problem, ECH_RULE_P, 0, NAN);
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 25);
  ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 10);
  harness_open_problem(desk, problem);
  for (const char *const *name = (const char *const[]){"R1", "p", NULL}; *name; name++) {
    GtkWidget *field = harness_find_type(harness_find_named(desk->window, *name), GTK_TYPE_TEXT);
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(field)), ==, "Any");
  }
  g_assert_false(ech_session_is_modified(desk->session));
  harness_solve(desk);
  await_text(desk, "20 of 25");

  harness_click_text("Remove “Budget”");
  WAIT_UNTIL(rule(desk, ECH_RULE_P, 0) == 2);
  enter(desk, "R1", "30");
  enter(desk, "R1", "any");
  g_assert_true(isinf(rule(desk, ECH_RULE_R1, 0)));
  choose_goal(desk, ECH_GOAL_COVER);
  g_assert_true(ech_problem_check(shown(desk), NULL));
}

static void test_zone_floor_has_a_price(Desk *desk) {
  open_zoned_towns(desk);
  add_limit(desk, "Cover a share of every zone");
  harness_solve(desk);
  await_text(desk, "The zone floor costs 1,000 people");
  harness_screenshot("limit-price");

  enter(desk, "zone-floor", "90");
  ech_session_solve(desk->session);
  await_text(desk, "The limits ask too much");
  await_text(desk, "the plan for the earlier rules");
  harness_screenshot("limit-clash");
  GtkLabel *message = GTK_LABEL(harness_find_named(desk->window, "warning"));
  g_assert_nonnull(strstr(gtk_label_get_text(message), "zone floor"));
  g_assert_null(strstr(gtk_label_get_text(message), "zone-floor"));

  harness_click_text("Remove “Zone floor”");
  WAIT_UNTIL(!harness_find_text(desk->window, "The limits ask too much"));
  g_assert_false(ech_problem_has_limits(shown(desk)));
}

static void test_budget(Desk *desk) {
  open_zoned_towns(desk);
  add_limit(desk, "Spend no more than");
  await_text(desk, "New facilities, at most");
  enter(desk, "budget", "3,500,000");
  harness_solve(desk);
  await_text(desk, "3,000,000 of 3,500,000");
  await_text(desk, "Facilities to build");
  harness_screenshot("limit-budget");
  g_assert_cmpstr(desk->notices->str, ==, "");
}

static void test_limits_say_what_they_need(Desk *desk) {
  towns_open(desk);
  harness_click(harness_find_named(desk->window, "add_limit"));
  await_text(desk, "Needs a zone");
  g_assert_false(
      gtk_widget_is_sensitive(harness_find_text(desk->window, "Needs sites marked as existing")));
  g_assert_null(harness_find_text(desk->window, "Least cover"));
  harness_keys("Escape");
  WAIT_UNTIL(!harness_find_text(desk->window, "Needs a zone"));
}

static void test_closures(Desk *desk) {
  towns_open(desk);
  mark(desk, BIRCH, ECH_SITE_KEPT);
  mark(desk, ELM, ECH_SITE_EXISTING);
  add_limit(desk, "Close or move");
  harness_solve(desk);
  await_text(desk, "from Elm Road to");
  await_text(desk, "Longer trips for 5,000 people; cover is lost for 2,000");
  await_text(desk, "Existing, kept open");
  harness_screenshot("limit-closures");
}

static void drag_site(Desk *desk, guint from, guint to) {
  map_await_picture(desk);
  EchPoint start = map_locate(desk, SITES, from), end = map_locate(desk, SITES, to);
  harness_drag(map_get_canvas(desk), start.x, start.y, map_get_canvas(desk), end.x, end.y);
  WAIT_UNTIL(!ech_drag_is_active(ECH_DRAG(harness_find_type(desk->window, ECH_TYPE_DRAG))));
}

static void test_move_and_close_by_hand(Desk *desk) {
  towns_open(desk);
  mark(desk, ELM, ECH_SITE_EXISTING);
  harness_solve(desk);
  g_settings_reset(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT);
  g_autoptr(EchProblem) before = ech_problem_ref(shown(desk));
  drag_site(desk, ELM, BIRCH);
  await_text(desk, "from Elm Road to");
  harness_wait_for_work(desk);
  g_assert_true(towns_is_open(desk, BIRCH) && !towns_is_open(desk, ELM));
  g_assert_cmpfloat(rule(desk, ECH_RULE_CLOSE, 1), ==, 1);
  g_assert_true(ech_plan_check(ech_session_get_plan(desk->session), shown(desk), NULL));
  drag_site(desk, BIRCH, ELM);
  WAIT_UNTIL(ech_problem_equal(shown(desk), before));

  map_click(desk, map_locate(desk, SITES, ELM), 3);
  harness_click_text("Close Here");
  await_text(desk, "Lose their cover");
  g_assert_false(towns_is_open(desk, ELM));
  ech_session_undo(desk->session);
  g_assert_true(ech_problem_equal(shown(desk), before));
}

static void test_units_by_hand(Desk *desk) {
  towns_open(desk);
  set_rule(desk, ECH_RULE_GOAL, 0, ECH_GOAL_BACKUP);
  set_rule(desk, ECH_RULE_PER_SITE, 0, 2);
  map_await_picture(desk);
  map_click(desk, map_locate(desk, SITES, ASH), 3);
  harness_click_text("Add a Unit Here");
  await_text(desk, "2 units");
  map_click(desk, map_locate(desk, SITES, ASH), 3);
  await_text(desk, "Take a Unit Away");
  g_assert_null(harness_find_text(desk->window, "Add a Unit Here"));
  harness_click_text("Take a Unit Away");
  WAIT_UNTIL(!harness_find_text(desk->window, "2 units"));
}

static void test_skipped_rows_show(Desk *desk) {
  towns_open(desk);
  g_autoptr(EchDataNotes) notes = ech_data_notes_new();
  ech_data_notes_add(notes, &(EchDataNote){ECH_ABOUT_DEMAND, ECH_NOTE_SKIPPED, "towns.csv", 7,
                                           "Fir <i>", 5300, "no position"});
  g_autoptr(EchProblem) problem = ech_problem_copy(shown(desk));
  ech_problem_set_notes(problem, notes);
  ech_problem_set_rule(problem, ECH_RULE_P, 0, N_TOWNS);
  harness_open_problem(desk, problem);
  harness_solve(desk);
  await_text(desk, "100\u00a0% covered");
  await_text(desk, "(“Fir <i>”). That is 5,300 people");
  harness_screenshot("skipped-rows");
  harness_click_text("Show All");
  WAIT_UNTIL(harness_find_type(NULL, GTK_TYPE_TEXT_VIEW));
  g_autofree char *text = NULL;
  g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(harness_find_type(NULL, GTK_TYPE_TEXT_VIEW))),
               "text", &text, NULL);
  g_assert_nonnull(strstr(text, "towns.csv, line 7"));
}

static void test_nobody_covered(Desk *desk) {
  towns_open(desk);
  enter(desk, "R1", "1");
  harness_solve(desk);
  await_text(desk, "the nearest site is 11");
}

static gboolean is_cell_that_reads(GtkWidget *widget, gconstpointer text) {
  return GTK_IS_INSCRIPTION(widget) &&
         g_strcmp0(gtk_inscription_get_text(GTK_INSCRIPTION(widget)), text) == 0;
}

static void test_nameless_sites(Desk *desk) {
  g_autoptr(EchPlaces) tracts = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(tracts, &(EchPlace){"9053", .at = {-119.77, 36.75}, .weight = 4000});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, DEMAND, tracts);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 5, 5, 5, 1});
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SHOW_TABLES, TRUE);
  harness_open_problem(desk, problem);
  harness_solve(desk);
  WAIT_UNTIL(harness_find_text(harness_find_named(desk->window, "results"), "near Fresno"));
  WAIT_UNTIL(harness_find(desk->window, is_cell_that_reads, "near Fresno"));
}

static void test_close_one_and_move_one(Desk *desk) {
  towns_open(desk);
  mark(desk, BIRCH, ECH_SITE_EXISTING);
  mark(desk, ELM, ECH_SITE_EXISTING);
  set_rule(desk, ECH_RULE_P, 0, 2);
  add_limit(desk, "Close or move");
  enter(desk, "close-1", "1");
  g_assert_cmpfloat(rule(desk, ECH_RULE_CLOSE, 1), ==, 2);
  g_assert_cmpfloat(rule(desk, ECH_RULE_P, 0), ==, 1);
  enter(desk, "move-1", "0");
  g_assert_cmpfloat(rule(desk, ECH_RULE_CLOSE, 1), ==, 1);
  g_assert_cmpfloat(rule(desk, ECH_RULE_P, 0), ==, 0);
  harness_solve(desk);
  await_text(desk, "Closes: Birch");
}

static void test_bare_zone_offers_a_floor(Desk *desk) {
  open_zoned_towns(desk);
  choose_goal(desk, ECH_GOAL_WORST);
  enter(desk, "share", "70");
  harness_solve(desk);
  await_text(desk, "Nobody in East is covered.");
  harness_click_text("Add a Zone Floor");
  WAIT_UNTIL(rule(desk, ECH_RULE_ZONE_FLOOR, 0) > 0);
  g_assert_cmpint(ech_problem_get_goal(shown(desk)), ==, ECH_GOAL_COVER);
  harness_solve(desk);
  g_assert_true(towns_is_open(desk, ELM));
  WAIT_UNTIL(!harness_find_text(desk->window, "Add a Zone Floor"));
}

static void test_town_size_has_its_mark(Desk *desk) {
  towns_open(desk);
  set_rule(desk, ECH_RULE_MIN_PEOPLE, 1, 5000);
  GtkWidget *field = harness_find_named(desk->window, "min-people-1");
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(field)), ==, "5,000");
  enter(desk, "min-people-1", "2,000");
  g_assert_cmpfloat(rule(desk, ECH_RULE_MIN_PEOPLE, 1), ==, 2000);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/goals/spreadsheet-asks-first", test_spreadsheet_asks_first);
  harness_add("/goals/empty-map-asks-once", test_empty_map_asks_once);
  harness_add("/goals/question-can-be-passed", test_question_can_be_passed);
  harness_add("/goals/each-goal", test_each_goal);
  harness_add("/goals/map-under-each-goal", test_map_under_each_goal);
  harness_add("/goals/slider-changes-the-goal", test_slider_changes_the_goal);
  harness_add("/goals/rules-from-the-command-line", test_rules_from_the_command_line);
  harness_add("/goals/zone-floor-has-a-price", test_zone_floor_has_a_price);
  harness_add("/goals/budget", test_budget);
  harness_add("/goals/limits-say-what-they-need", test_limits_say_what_they_need);
  harness_add("/goals/closures", test_closures);
  harness_add("/goals/move-and-close-by-hand", test_move_and_close_by_hand);
  harness_add("/goals/units-by-hand", test_units_by_hand);
  harness_add("/goals/skipped-rows-show", test_skipped_rows_show);
  harness_add("/goals/nobody-covered", test_nobody_covered);
  harness_add("/goals/nameless-sites", test_nameless_sites);
  harness_add("/goals/close-one-and-move-one", test_close_one_and_move_one);
  harness_add("/goals/bare-zone-offers-a-floor", test_bare_zone_offers_a_floor);
  harness_add("/goals/town-size-has-its-mark", test_town_size_has_its_mark);
  return harness_run();
}
