/* The guide's jobs of ambulances and of a hospital's staff, on made-up data. */
#include "harness.h"
#include "printing.h"

#include "app/files/opening.h"
#include "app/roads/travel.h"

#include <echelon/roads.h>
#include <echelon/rules.h>

static void wait_for_text(const char *text) { WAIT_UNTIL(harness_find_text(NULL, text)); }

static GtkWidget *find(const char *name) {
  WAIT_UNTIL(harness_find_named(NULL, name));
  return harness_find_named(NULL, name);
}

static void open_text(Desk *desk, const char *name, const char *text) {
  g_autofree char *path = test_write_file(name, text);
  ech_open_path(ECH_WINDOW(desk->window), path);
  harness_wait_for_work(desk);
}

static void import(Desk *desk) {
  harness_wait_for_work(desk);
  harness_click(find("import_button"));
  WAIT_UNTIL(!harness_find_named(NULL, "import_button"));
}

static void show_answer(Desk *desk, const char *tab) {
  harness_click_text("Answers");
  harness_click_text(tab);
  harness_settle();
  harness_wait_for_work(desk);
}

/* Shares of the people on a national grid, bases with positions alone, and a table with no unit. */
static void test_ambulances(Desk *desk) {
  open_text(desk, "districts.csv",
            "id,x,y,population\na,136000,456000,0.75\nb,156000,463000,0.25\n");
  gtk_widget_grab_focus(find("crs_entry"));
  harness_type("Utrecht");
  harness_keys("Return");
  wait_for_text("Converted from Amersfoort");
  import(desk);
  open_text(desk, "more.csv", "id,x,y\nwest,135000,455000\neast,155000,462000\n");
  wait_for_text("2 sites");
  import(desk);
  open_text(desk, "minutes.csv", "from,to,cost\nwest,a,3\nwest,b,20\neast,a,20\neast,b,3\n");
  WAIT_UNTIL(ech_problem_get_costs(ech_session_get_problem(desk->session)));
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  g_assert_cmpint(ech_problem_get_space(problem), ==, ECH_SPACE_GLOBE);
  g_assert_cmpint(ech_problem_get_unit(problem), ==, ECH_UNIT_MINUTES);

  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 12, 12, 12, 2});
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_BACKUP);
  ech_problem_set_rule(problem, ECH_RULE_PER_SITE, 0, 3);
  ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, 1, "Ambulances");
  harness_open_problem(desk, problem);
  harness_solve(desk);
  show_answer(desk, "How Many");
  /* A second unit in the west is free when the first is not: 0.75 × 0.3 × 0.7. */
  wait_for_text("One more, for 3 ambulances in all, would gain 15.75");
}

/* The road costs stop short of the far town, and only its whole trip gives the mean. */
static void test_long_trips_by_road(Desk *desk) {
  g_autoptr(EchPlaces) towns = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(towns, &(EchPlace){"near", .at = {0, 0}, .weight = 30});
  ech_places_append(towns, &(EchPlace){"far", .at = {0.9, 0}, .weight = 10});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 2, 2, 2, 1});
  harness_open_problem(desk, problem);
  g_autofree char *path = test_write_file(
      "road.osm",
      "<osm version='0.6'><node id='1' lon='0' lat='0'/><node id='2' lon='0.9' lat='0'/>"
      "<way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='secondary'/></way></osm>");
  ech_travel_open_roads(desk->session, path);
  harness_wait_for_work(desk);
  harness_solve(desk);
  const EchCostTable *costs = ech_problem_get_costs(ech_session_get_problem(desk->session));
  guint n_reached;
  ech_cost_table_get_row(costs, 0, ECH_ROLE_DEMAND, &n_reached);
  g_assert_cmpuint(n_reached, ==, 1);
  harness_wait_for_work(desk);
  WAIT_UNTIL(harness_find_text(NULL, "Nine in ten") && !harness_find_text(NULL, "over "));
}

static void test_hospital(Desk *desk) {
  g_autoptr(EchPlaces) towns = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(towns, &(EchPlace){"a", "Alder", .at = {10, 60}, .weight = 20000});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 15, 20, 60, 0, 1});
  harness_open_problem(desk, problem);
  harness_solve(desk);
  show_answer(desk, "Staffing");
  g_signal_emit_by_name(find("split"), "clicked");
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(find("allowance")), 20);
  wait_for_text("With the absence allowance");
  g_assert_false(ech_project_is_stale(ech_session_get_project(desk->session)));

  harness_click_text("Open Roster: Alder");
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(desk->window));
  WAIT_UNTIL(gtk_application_get_active_window(application) != GTK_WINDOW(desk->window));
  GtkWindow *roster = gtk_application_get_active_window(application);
  EchSession *session = ech_window_get_session(ECH_WINDOW(roster));
  WAIT_UNTIL(ech_session_get_plan(session) && !ech_session_is_solving(session) &&
             gtk_window_is_active(roster));
  g_assert_cmpuint(
      ech_workforce_get_n_shifts(ech_problem_get_workforce(ech_session_get_problem(session))), ==,
      3);
  g_autofree char *path = g_build_filename(g_get_home_dir(), "Staff for Alder.pdf", NULL);
  harness_keys("ctrl+p");
  g_autofree char *text = print_to_file(path);
  g_assert_nonnull(strstr(text, "Whom to hire"));
  g_assert_nonnull(strstr(text, "with the allowance"));
  g_assert_nonnull(strstr(text, "Page 2"));
  gtk_window_destroy(roster);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/jobs/ambulances", test_ambulances);
  harness_add("/jobs/long-trips-by-road", test_long_trips_by_road);
  harness_add("/jobs/hospital", test_hospital);
  return harness_run();
}
