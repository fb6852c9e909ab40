/* Each data format is read back by GDAL's tools, and must add up to the plan. */
#include "support/command.h"
#include "support/support.h"

#include <echelon/report.h>
#include <echelon/samples.h>
#include <echelon/score.h>
#include <math.h>

static EchProject *solved(EchProject *project) {
  EchSolveOptions options = *ech_project_get_options(project);
  options.generations = 1;
  g_autoptr(EchPlan) plan = ech_solve(ech_project_get_problem(project), &options, NULL, NULL);
  ech_project_set_solved_plan(project, plan);
  return project;
}

static EchProject *solved_sample(const char *id) {
  return solved(ech_sample_new_project(ech_sample_find(id)));
}

static double objective_of(const EchProject *project) {
  return ech_plan_get_outcome(ech_project_get_plan(project))->objective;
}

static void write_report(const EchProject *project, const char *name, gboolean semicolons) {
  g_autofree char *path = test_scratch_path(name);
  g_autoptr(GError) error = NULL;
  ech_report_write(project, path, &(EchReportOptions){.semicolons = semicolons}, &error);
  g_assert_no_error(error);
}

static double query(const char *file, const char *sql) {
  g_autoptr(Ran) ran = test_run_ok(
      "OGR_XLSX_HEADERS=FORCE ogrinfo -q -ro -dialect sqlite -sql \"%s\" %s", sql, file);
  assert_contains(ran->out, ") = ");
  return g_ascii_strtod(strstr(ran->out, ") = ") + 4, NULL);
}

static void test_coverage_totals(void) {
  g_autoptr(EchProject) project = solved_sample("milan");
  static const char *const checks[][3] = {
      {"plan.csv", "plan.csv", "select sum(covered) from plan"},
      {NULL, "plan.demand.csv", "select sum(weight) from 'plan.demand' where status = 'served'"},
      {"plan.xlsx", "plan.xlsx", "select sum(covered) from sites"},
      {NULL, "plan.xlsx", "select sum(weight) from demand where status = 'served'"},
      {"plan.gpkg", "plan.gpkg", "select sum(weight) from demand where status = 'served'"},
      {NULL, "plan.gpkg", "select objective from summary"},
      {"plan.geojson", "plan.geojson", "select sum(covered) from plan where layer = 'sites'"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(checks); i++) {
    if (checks[i][0])
      write_report(project, checks[i][0], FALSE);
    g_assert_cmpfloat(query(checks[i][1], checks[i][2]), ==, objective_of(project));
  }
  g_assert_cmpfloat(
      query("plan.gpkg",
            "select max(abs(ST_MinX(geom) - lon) + abs(ST_MinY(geom) - lat)) from demand"),
      <, 1e-9);
  g_assert_cmpfloat(query("plan.geojson",
                          "select max(abs(ST_X(geometry) - lon) + abs(ST_Y(geometry) - lat)) "
                          "from plan where layer = 'sites'"),
                    <, 1e-8);
  double ring_km = query("plan.gpkg", "select max(ST_MaxY(geom) - ST_MinY(geom)) from rings") *
                   G_PI / 360 * ECH_EARTH_RADIUS_KM;
  g_assert_cmpfloat_with_epsilon(
      ring_km, ech_problem_get_coverage(ech_project_get_problem(project))->r2, 0.01);
}

static void test_supply_totals(void) {
  g_autoptr(EchProject) project = solved_sample("poland");
  write_report(project, "plan.gpkg", FALSE);
  double cost = query(
      "plan.gpkg",
      "select (select sum(cost) from supply_lines) + (select sum(fixed_cost) from sites) as total");
  g_assert_cmpfloat_with_epsilon(cost, objective_of(project), 1e-9 * cost);
}

static void test_roster_totals(void) {
  g_autoptr(EchProject) project = solved_sample("ward");
  const EchWorkforce *workforce = ech_problem_get_workforce(ech_project_get_problem(project));
  double mondays = 0;
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++)
    mondays += ech_workforce_get_grade(workforce, grade)->jobs[0];
  write_report(project, "week.csv", FALSE);
  write_report(project, "week.xlsx", FALSE);
  g_assert_cmpfloat(query("week.csv", "select sum(cost) from week"), ==, objective_of(project));
  g_assert_cmpfloat(
      query("week.shifts.csv", "select count(*) from 'week.shifts' where day = 'Mon'"), ==,
      mondays);
  g_assert_cmpfloat(query("week.xlsx", "select count(*) from roster where Mon > 0"), ==, mondays);
  g_assert_false(ech_report_check(ech_project_get_problem(project), "week.gpkg", NULL));
}

static EchProject *awkward_names(guint n_facilities) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(places, &(EchPlace){"007", "=1+1", "<b>;\"Ниш\"", {21.9, 43.25}, 2.5});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 5, .p = n_facilities});
  return solved(ech_project_new(problem));
}

static void test_text_stays_text(void) {
  g_autoptr(EchProject) project = awkward_names(1);
  write_report(project, "plan.csv", TRUE);
  write_report(project, "plan.xlsx", FALSE);
  g_autoptr(Ran) text = test_run_ok("cat plan.csv");
  g_assert_true(g_str_has_prefix(text->out, "\xef\xbb\xbfid;name;zone;lat;lon;"));
  assert_contains(text->out, "\r\n007;'=1+1;\"<b>;\"\"Ниш\"\"\";43,25;21,9;1;new;2,5;");
  g_assert_cmpfloat(
      query("plan.xlsx", "select count(*) from sites where id = '007' and name = '=1+1'"), ==, 1);
}

static void test_empty_plan_keeps_header(void) {
  g_autoptr(EchProject) project = awkward_names(0);
  write_report(project, "plan.csv", FALSE);
  write_report(project, "plan.gpkg", FALSE);
  g_autoptr(Ran) text = test_run_ok("cat plan.csv");
  g_assert_true(g_str_has_suffix(text->out, ",build_order,gain,parent_name\r\n"));
  g_assert_cmpfloat(query("plan.gpkg", "select count(*) from sites"), ==, 0);
}

static void test_full_disk_spoils_nothing(void) {
  g_autoptr(Ran) saved =
      test_run_ok("echelon-cli solve sample:serbia --generations 1 --save p.echelon");
  const EchReportFormat *format;
  for (guint i = 0; (format = ech_report_format_get(i)); i++) {
    if (g_str_equal(format->extension, ".tif"))
      continue; /* the sample is not over land */
    g_autoptr(Ran) ran = test_run("mkdir %u; cd %u; echo old > plan%s; ulimit -f 8; echelon-cli "
                                  "report ../p.echelon -o plan%s",
                                  i, i, format->extension, format->extension);
    g_assert_cmpint(ran->status, ==, 1);
    assert_contains(ran->err, "Cannot write plan");
    g_autoptr(Ran) left = test_run_ok("cd %u; ls -A | wc -l; cat plan%s", i, format->extension);
    g_assert_cmpstr(left->out, ==, "1\nold\n");
  }
}

static void test_rings_round_poles(void) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(places, &(EchPlace){"north", .at = {40, 88}, .weight = 1});
  ech_places_append(places, &(EchPlace){"south", .at = {-170, -87}, .weight = 1});
  ech_places_append(places, &(EchPlace){"fiji", .at = {179, -17}, .weight = 1});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 500, .p = 3});
  g_autoptr(EchProject) project = solved(ech_project_new(problem));
  write_report(project, "plan.gpkg", FALSE);
  write_report(project, "plan.geojson", FALSE);
  g_assert_cmpfloat(query("plan.gpkg", "select count(*) from rings r join sites s on r.site = s.id "
                                       "where ST_IsValid(r.geom) and ST_Contains(r.geom, s.geom)"),
                    ==, 3);
  g_assert_cmpfloat(
      query("plan.geojson",
            "select count(*) from plan r join plan s on r.site = s.id where r.layer = 'rings' and "
            "s.layer = 'sites' and ST_IsValid(r.geometry) and ST_Contains(r.geometry, s.geometry)"),
      ==, 3);
}

static void test_old_road_costs_are_refused(void) {
  g_autoptr(EchProject) project = awkward_names(1);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  g_autoptr(EchCostTable) costs =
      ech_cost_table_new(&(EchCostOrigin){ECH_COSTS_ROADS, .limit = 10});
  ech_problem_set_costs(problem, costs);
  ech_project_set_problem(project, problem);
  g_autofree char *path = test_scratch_path("plan.csv");
  g_autoptr(GError) error = NULL;
  g_assert_false(ech_report_write(project, path, NULL, &error));
  assert_contains(error->message, "road costs");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/data-files/coverage-totals", test_coverage_totals);
  g_test_add_func("/data-files/supply-totals", test_supply_totals);
  g_test_add_func("/data-files/roster-totals", test_roster_totals);
  g_test_add_func("/data-files/text-stays-text", test_text_stays_text);
  g_test_add_func("/data-files/empty-plan-keeps-header", test_empty_plan_keeps_header);
  g_test_add_func("/data-files/full-disk-spoils-nothing", test_full_disk_spoils_nothing);
  g_test_add_func("/data-files/rings-round-poles", test_rings_round_poles);
  g_test_add_func("/data-files/old-road-costs-are-refused", test_old_road_costs_are_refused);
  return g_test_run();
}
