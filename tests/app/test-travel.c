#include "app/harness.h"
#include "app/roads/cost-updater.h"
#include "app/roads/place-sources.h"
#include "app/roads/travel.h"
#include "edit/cost-notes.h"
#include "model/space/distances.h"

#include <echelon/roads.h>
#include <echelon/rules.h>
#include <glib/gstdio.h>
#include <math.h>

#define STEP_KM 1.111951

/* A road along the equator, with a slow stretch back from the east. */
static char *write_roads(void) {
  return test_write_file(
      "valley & hill.osm",
      "<osm version='0.6'><node id='1' lon='0' lat='0'/><node id='2' lon='0.1' lat='0'/>"
      "<way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='secondary'/>"
      "<tag k='maxspeed:backward' v='30'/></way></osm>");
}

static void open_valley(Desk *desk) {
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(demand, &(EchPlace){"a", .at = {0.05, 0}, .weight = 10});
  ech_places_append(demand, &(EchPlace){"b", .at = {0.1, 0}, .weight = 20});
  ech_places_append(demand, &(EchPlace){"farm", .at = {0.05, 0.04}, .weight = 1});
  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(sites, &(EchPlace){"west", .at = {0, 0}});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 6, 6, 6, 1});
  harness_open_problem(desk, problem);
}

static void open_valley_by_road(Desk *desk) {
  open_valley(desk);
  g_autofree char *path = write_roads();
  ech_travel_open_roads(desk->session, path);
  harness_wait_for_work(desk);
  g_assert_cmpstr(desk->notices->str, ==, "");
  g_assert_nonnull(ech_problem_get_costs(ech_session_get_problem(desk->session)));
}

static double first_cost(Desk *desk) {
  g_autoptr(EchDistances) distances = ech_distances_new(ech_session_get_problem(desk->session));
  return ech_distances_get(distances, 0, ECH_ROLE_DEMAND, 0);
}

static double radius(Desk *desk) {
  return ech_problem_get_coverage(ech_session_get_problem(desk->session))->r1;
}

static gpointer find(const char *name) {
  WAIT_UNTIL(harness_find_named(NULL, name));
  return harness_find_named(NULL, name);
}

static void choose(Desk *desk, const char *row, guint choice) {
  adw_combo_row_set_selected(find(row), choice);
  harness_settle();
  harness_wait_for_work(desk);
}

static void move_site(Desk *desk, double longitude) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  ech_places_set(sites, 0, &(EchPlace){"west", .at = {longitude, 0}});
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_session_commit_problem(desk->session, problem, "Move");
}

static void test_settings(Desk *desk) {
  open_valley(desk);
  g_autofree char *path = write_roads();
  harness_answer_chooser(path);
  choose(desk, "measure_row", 1);
  WAIT_UNTIL(ech_problem_get_unit(ech_session_get_problem(desk->session)) == ECH_UNIT_MINUTES);
  g_assert_cmpfloat(radius(desk), ==, 9);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 5 * STEP_KM, 1e-3);
  WAIT_UNTIL(harness_find_text(NULL, "valley & hill.osm"));

  harness_click_text("Select These Places");
  WAIT_UNTIL(gtk_bitset_contains(ech_session_get_selection(desk->session, ECH_ROLE_DEMAND), 2));
  harness_screenshot("travel-roads");

  adw_expander_row_set_expanded(find("speeds_row"), TRUE);
  gtk_spin_button_set_value(find("secondary"), 120);
  harness_wait_for_work(desk);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 2.5 * STEP_KM, 1e-3);
  harness_assert_accessible(desk->part);
  choose(desk, "direction_row", ECH_TRAVEL_TO_SITE);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 10 * STEP_KM, 1e-3);
  choose(desk, "unit_row", 1);
  g_assert_cmpfloat(radius(desk), ==, 6);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 5 * STEP_KM, 1e-3);

  choose(desk, "measure_row", 0);
  g_assert_null(ech_problem_get_costs(ech_session_get_problem(desk->session)));
  ech_session_undo(desk->session);
  g_assert_cmpuint(adw_combo_row_get_selected(find("measure_row")), ==, 1);
}

static void test_modes(Desk *desk) {
  open_valley_by_road(desk);
  choose(desk, "mode_row", ECH_MODE_EMERGENCY);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 5 * STEP_KM * 60 / 70, 1e-3);
  g_assert_cmpfloat(radius(desk), ==, 9);
  gtk_spin_button_set_value(find("turn_out"), 1.5);
  harness_wait_for_work(desk);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 5 * STEP_KM * 60 / 70 + 1.5, 1e-3);
  adw_expander_row_set_expanded(find("speeds_row"), TRUE);
  harness_assert_accessible(desk->part);
  harness_screenshot("travel-emergency");

  choose(desk, "mode_row", ECH_MODE_WALK);
  move_site(desk, 0.045);
  harness_wait_for_work(desk);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 6 * STEP_KM, 1e-3);

  /* The roads on the map go back with the costs. */
  ech_session_undo(desk->session);
  ech_session_undo(desk->session);
  harness_wait_for_work(desk);
  g_assert_true(ech_traveller_equal(ech_roads_get_traveller(ech_session_get_roads(desk->session)),
                                    &(EchTraveller){ECH_MODE_EMERGENCY, 15, 1.5}));
  g_assert_cmpuint(adw_combo_row_get_selected(find("mode_row")), ==, ECH_MODE_EMERGENCY);
}

static void test_costs_follow_edits(Desk *desk) {
  open_valley_by_road(desk);
  harness_solve(desk);
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, ==, 10);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, TRUE);
  move_site(desk, 0.01);
  move_site(desk, 0.04);
  harness_wait_for_work(desk);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), STEP_KM, 1e-3);
  g_assert_false(ech_project_is_stale(ech_session_get_project(desk->session)));
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, ==, 30);

  ech_session_undo(desk->session);
  harness_wait_for_work(desk);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 4 * STEP_KM, 1e-3);
  ech_session_undo(desk->session);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 5 * STEP_KM, 1e-3);
}

static void test_cancel_and_retry(Desk *desk) {
  open_valley_by_road(desk);
  move_site(desk, 0.04);
  ech_cost_updater_cancel(ech_cost_updater_get(desk->session));
  harness_wait_for_work(desk);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 5 * STEP_KM, 1e-3);
  g_assert_nonnull(strstr(desk->notices->str, "out of date"));
  harness_click_text("Try Again");
  WAIT_UNTIL(fabs(first_cost(desk) - STEP_KM) < 1e-3);
}

static void test_reopening(Desk *desk) {
  open_valley_by_road(desk);
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  ech_session_replace(desk->session, project, NULL);
  harness_wait_for_work(desk);
  g_assert_nonnull(ech_session_get_roads(desk->session));

  g_unlink(ech_roads_get_path(ech_session_get_roads(desk->session)));
  ech_session_replace(desk->session, project, NULL);
  harness_solve(desk);
  g_assert_null(ech_session_get_roads(desk->session));
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, ==, 10);
  g_assert_cmpstr(desk->notices->str, ==, "");

  move_site(desk, 0.04);
  g_assert_nonnull(strstr(desk->notices->str, "without the road file, valley & hill.osm"));
  harness_screenshot("travel-missing");
  g_autofree char *path = write_roads();
  harness_answer_chooser(path);
  harness_click_text("Find the Road File…");
  WAIT_UNTIL(fabs(first_cost(desk) - STEP_KM) < 1e-3);
}

static void test_outdated_costs_give_no_plan(Desk *desk) {
  open_valley_by_road(desk);
  harness_solve(desk);
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  g_unlink(ech_roads_get_path(ech_session_get_roads(desk->session)));
  ech_session_replace(desk->session, project, NULL);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, TRUE);
  move_site(desk, 0.04);
  g_assert_false(ech_session_is_solving(desk->session));
  g_string_truncate(desk->notices, 0);
  ech_session_solve(desk->session);
  g_assert_false(ech_session_is_solving(desk->session));
  g_assert_nonnull(strstr(desk->notices->str, "without the road file"));
  g_assert_true(ech_project_is_stale(ech_session_get_project(desk->session)));
  WAIT_UNTIL(harness_find_text(desk->window, "Do not rely on these figures"));
  /* A toast may lie over the switcher. */
  adw_view_stack_set_visible_child_name(
      ADW_VIEW_STACK(harness_find_type(desk->window, ADW_TYPE_VIEW_STACK)), "answers");
  WAIT_UNTIL(harness_find_text(desk->window, "must be brought up to date"));
  harness_screenshot("travel-outdated");

  g_autofree char *path = write_roads();
  ech_travel_open_roads(desk->session, path);
  WAIT_UNTIL(!ech_project_is_stale(ech_session_get_project(desk->session)));
  harness_wait_for_work(desk);
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, ==, 30);
}

static void test_bad_roads_change_nothing(Desk *desk) {
  open_valley(desk);
  g_autofree char *path = test_write_file("cut.osm.pbf", "nothing");
  ech_travel_open_roads(desk->session, path);
  harness_wait_for_work(desk);
  g_assert_nonnull(strstr(desk->notices->str, "not OpenStreetMap"));
  g_assert_cmpuint(adw_combo_row_get_selected(find("measure_row")), ==, 0);
  g_assert_cmpfloat(radius(desk), ==, 6);
}

static void test_matrix_columns(Desk *desk) {
  open_valley(desk);
  g_autofree char *path = test_write_file(
      "costs.csv", "from,to,time,metres\nwest,a,7,5600\nwest,b,14,11000\nwest,lost,1,1\n");
  ech_travel_open_matrix(GTK_WINDOW(desk->window), desk->session, path);
  WAIT_UNTIL(harness_find_text(NULL, "Use Table"));
  harness_screenshot("travel-columns");
  GtkWidget *cost_row =
      gtk_widget_get_ancestor(harness_find_text(NULL, "time"), ADW_TYPE_COMBO_ROW);
  adw_combo_row_set_selected(ADW_COMBO_ROW(cost_row), 3);
  harness_click_text("Use Table");
  WAIT_UNTIL(first_cost(desk) == 5.6);
  g_assert_cmpfloat(radius(desk), ==, 6);
  WAIT_UNTIL(harness_find_text(desk->part, "matches no place: “lost”"));
  harness_screenshot("travel-matrix");
  move_site(desk, 0.04);
  WAIT_UNTIL(harness_find_text(desk->part, "1 place has changed"));
}

static void test_matrix_unit(Desk *desk) {
  open_valley(desk);
  g_autofree char *path = test_write_file("costs.csv", ",a,b,farm\nwest,420,840,900\n");
  ech_travel_open_matrix(GTK_WINDOW(desk->window), desk->session, path);
  WAIT_UNTIL(first_cost(desk) == 420);
  harness_click_text("Choose the Columns and Unit");
  adw_combo_row_set_selected(find("cost_unit_row"), 1);
  harness_screenshot("travel-unit");
  harness_click_text("Use Table");
  WAIT_UNTIL(first_cost(desk) == 7);
  g_assert_cmpint(ech_problem_get_unit(ech_session_get_problem(desk->session)), ==,
                  ECH_UNIT_MINUTES);
}

static void test_matrix_chooses_ids(Desk *desk) {
  g_autofree char *path = test_write_file("homes.csv", "id,name,lat,lon,population,sector\n"
                                                       "a,Ash,0,0.05,10,LN1\nb,Elm,0,0.1,20,LN2\n");
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, NULL);
  open_valley(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, ech_import_get_places(import));
  ech_session_commit_problem(desk->session, problem, "Import");
  ech_place_sources_remember(desk->session, path, options, import);

  g_autofree char *costs =
      test_write_file("costs.csv", "from,to,seconds\nwest,LN2,600\nwest,LN1,90\n");
  ech_travel_open_matrix(GTK_WINDOW(desk->window), desk->session, costs);
  WAIT_UNTIL(first_cost(desk) == 1.5);
  const EchProblem *joined = ech_session_get_problem(desk->session);
  g_assert_cmpint(ech_places_find(ech_problem_get_places(joined, ECH_ROLE_DEMAND), "LN2"), ==, 1);
  g_autofree char *notes = ech_problem_dup_cost_notes(joined);
  g_assert_nonnull(strstr(notes, "read as seconds"));
  ech_session_undo(desk->session);
  g_assert_true(ech_problem_equal(ech_session_get_problem(desk->session), problem));
}

static void test_goal_without_radius(Desk *desk) {
  open_valley_by_road(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  ech_problem_set_rule(problem, ECH_RULE_R1, 0, INFINITY);
  ech_session_commit_problem(desk->session, problem, "Goal");
  harness_wait_for_work(desk);
  g_autoptr(EchDistances) distances = ech_distances_new(ech_session_get_problem(desk->session));
  g_assert_cmpfloat_with_epsilon(ech_distances_get(distances, 0, ECH_ROLE_DEMAND, 2), 21 * STEP_KM,
                                 1e-2);
  choose(desk, "unit_row", 1);
  g_assert_cmpfloat_with_epsilon(first_cost(desk), 5 * STEP_KM, 1e-3);
  g_assert_true(isinf(radius(desk)));
  g_assert_cmpstr(desk->notices->str, ==, "");
}

static void note_other_table(GtkWindow *window, EchSession *session, const char *const *paths) {
  ech_session_notify(session, "other");
}

static void test_dropped_tables(Desk *desk) {
  static const char *const files[][2] = {
      {"sites.csv", "id,name,lat,lon,fixed_cost\nwest,west,0,0,7\n"},
      {"times.csv", "from,to,minutes\nwest,a,7\nwest,b,9\nwest,farm,20\n"},
      {"wide.csv", ",a,b,farm\nwest,8,9,20\n"},
  };
  open_valley(desk);
  const double costs[] = {first_cost(desk), 7, 8};
  for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autofree char *path = test_write_file(files[i][0], files[i][1]);
    ech_travel_open_tables(GTK_WINDOW(desk->window), desk->session,
                           (const char *const[]){path, NULL}, note_other_table);
    harness_wait_for_work(desk);
    g_assert_cmpfloat(first_cost(desk), ==, costs[i]);
  }
  g_assert_cmpstr(desk->notices->str, ==, "other\n");
}

/* Along the equator, with bush in the west and a river under "b". */
static char *write_land(const char *stem) {
  g_autofree char *name = g_strconcat(stem, ".asc", NULL), *prj = g_strconcat(stem, ".prj", NULL);
  g_free(test_write_file(
      prj, "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137,298."
           "257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.0174532925199433]]"));
  return test_write_file(name, "ncols 11\nnrows 1\nxllcorner -0.005\nyllcorner -0.005\ncellsize "
                               "0.01\n1 1 1 1 1 1 1 1 1 1 2\n");
}

static void drop(Desk *desk, const char *path) {
  ech_travel_open_tables(GTK_WINDOW(desk->window), desk->session, (const char *const[]){path, NULL},
                         note_other_table);
  harness_wait_for_work(desk);
}

static void test_land(Desk *desk) {
  open_valley(desk);
  g_autofree char *cover = write_land("unnamed"), *people = write_land("population");
  g_autofree char *speeds =
      test_write_file("speeds.csv", "class,label,speed,mode\n1,Bush & <scrub>,6,WALKING\n");
  drop(desk, cover);
  WAIT_UNTIL(harness_find_text(NULL, "What Does This Raster Hold?"));
  harness_settle();
  harness_screenshot("travel-raster");
  harness_click_text("Land Cover");
  WAIT_UNTIL(ech_problem_get_unit(ech_session_get_problem(desk->session)) == ECH_UNIT_MINUTES);
  drop(desk, speeds);
  adw_expander_row_set_expanded(find("land_speeds_row"), TRUE);
  gtk_spin_button_set_value(find("land_speed"), 60);
  WAIT_UNTIL(fabs(first_cost(desk) - 5 * STEP_KM) < 1e-3);
  WAIT_UNTIL(harness_find_text(NULL, "On a barrier or off the raster: 2"));
  harness_assert_accessible(desk->part);
  harness_screenshot("travel-land");
  move_site(desk, 0.04);
  WAIT_UNTIL(fabs(first_cost(desk) - STEP_KM) < 1e-3);

  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  ech_session_replace(desk->session, project, NULL);
  harness_wait_for_work(desk);
  g_assert_nonnull(ech_session_get_roads(desk->session));
  drop(desk, people);
  g_assert_cmpstr(desk->notices->str, ==, "other\n");
  choose(desk, "measure_row", 0);
  g_assert_null(ech_session_get_roads(desk->session));
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/travel/settings", ech_travel_group_new, test_settings);
  harness_add_part("/travel/modes", ech_travel_group_new, test_modes);
  harness_add_part("/travel/costs-follow-edits", ech_travel_group_new, test_costs_follow_edits);
  harness_add_part("/travel/cancel-and-retry", ech_travel_group_new, test_cancel_and_retry);
  harness_add_part("/travel/reopening", ech_travel_group_new, test_reopening);
  harness_add("/travel/outdated-costs-give-no-plan", test_outdated_costs_give_no_plan);
  harness_add_part("/travel/bad-roads", ech_travel_group_new, test_bad_roads_change_nothing);
  harness_add_part("/travel/matrix-columns", ech_travel_group_new, test_matrix_columns);
  harness_add_part("/travel/matrix-unit", ech_travel_group_new, test_matrix_unit);
  harness_add_part("/travel/matrix-chooses-ids", ech_travel_group_new, test_matrix_chooses_ids);
  harness_add_part("/travel/goal-without-radius", ech_travel_group_new, test_goal_without_radius);
  harness_add_part("/travel/dropped-tables", ech_travel_group_new, test_dropped_tables);
  harness_add_part("/travel/land", ech_travel_group_new, test_land);
  return harness_run();
}
