#include "support/command.h"
#include "support/support.h"

#include <echelon/project.h>

#define SOLVE_TOWNS "echelon-cli solve coverage --demand towns.csv "

static void write_inputs(void) {
  static const char *const files[][2] = {
      {"towns.csv", "id,lat,lon,population\n001,44.80,20.46,1000\n002,44.84,20.41,200\n"
                    "003,45.25,19.84,300\n004,43.32,21.90,250\n"},
      {"sites.csv", "id,lat,lon,level,fixed_cost,status\nP,44.8,20.5,1,10,existing\n"
                    "A,44.8,20.4,2,20,candidate\nB,43.3,21.9,2,20,candidate\n"},
      {"matrix.csv", "from,to,cost\nA,001,4\nA,002,9\nB,004,5\nB,003,5\n"},
      {"jobs.csv", "grade,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n1,1,1,1,1,1,1,1\n2,1,1,1,0,0,0,0\n"},
      {"staff.csv", "grade,pattern,days,hours,cost\n1,5x8,5,8,10\n2,5x8,5,8,6\n"},
      {"rates.csv", "grade,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n1,12.5,1.125,0,0,0,0,0\n"},
      {"juniors.csv", "grade,pattern,days,hours,cost\n2,5x8,5,8,6\n"},
      {"north.csv", "id,lat,lon,population\n1,44,20,5\n2,95,20,5\n3,45,20,5\n"},
      {"empty.csv", ""},
      {"one-level.txt", "3 2\n9 5.\n9 6.\n9 7.\n1 1 4 9\n1 8 2 3\n"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(files); i++)
    g_free(test_write_file(files[i][0], files[i][1]));
}

static void test_coverage_json(void) {
  write_inputs();
  g_autoptr(Ran) ran = test_run_ok(SOLVE_TOWNS "--r1 800m --t1 10km --r2 60mi -p 1 -q 1 --json");
  g_assert_true(g_str_has_prefix(
      ran->out,
      "{\"problem\":\"coverage\",\"objective\":1500,\"bound\":1500,\"status\":\"optimal\","));
  assert_contains(ran->out, "\"open\":[{\"id\":\"001\",\"level\":2},{\"id\":\"003\",\"level\":1}]");
  g_assert_cmpfloat(ran_number(ran, "seconds_to_best"), <=, ran_number(ran, "seconds"));
  g_assert_cmpstr(ran->err, ==, "");
}

static void test_json_keeps_any_text(void) {
  g_free(test_write_file("odd.csv", "id,x,y,population\n\"a\\\"\"{\n\x1fЖ[\",0,0,0.1\n"));
  g_autoptr(Ran) ran =
      test_run_ok("echelon-cli solve coverage --demand odd.csv --radius 1 -p 1 --json");
  JsonArray *open = json_object_get_array_member(ran_json(ran), "open");
  const char *id = json_object_get_string_member(json_array_get_object_element(open, 0), "id");
  g_assert_true(g_str_has_prefix(id, "a\\\"{") && g_str_has_suffix(id, "Ж["));
  g_assert_null(strchr(ran->out, 0x1f));
  assert_contains(ran->out, "\"objective\":0.1,");
}

static void test_every_algorithm_agrees(gconstpointer problem) {
  static const char *const algorithms[] = {"hybrid", "classic --generations 60", "exact"};
  write_inputs();
  g_autoptr(Ran) best =
      test_run_ok("echelon-cli solve %s --algorithm enumerate --json", (const char *)problem);
  for (guint i = 0; i < G_N_ELEMENTS(algorithms); i++) {
    g_autoptr(Ran) ran = test_run_ok("echelon-cli solve %s --algorithm %s --json",
                                     (const char *)problem, algorithms[i]);
    g_assert_cmpfloat_with_epsilon(ran_number(ran, "objective"), ran_number(best, "objective"),
                                   1e-6);
  }
  g_autoptr(Ran) table =
      test_run_ok("echelon-cli solve %s --runs 3 -o model.lp -o plan.png", (const char *)problem);
  assert_contains(table->out, "Cache hits");
  g_autoptr(Ran) peer = test_run_ok("cbc model.lp solve | sed -n 's/^Objective value: *-*//p'");
  g_assert_cmpfloat_with_epsilon(g_ascii_strtod(peer->out, NULL), ran_number(best, "objective"),
                                 1e-3);
}

static void test_refusals(void) {
  static const struct {
    const char *command;
    int status;
    const char *message;
  } cases[] = {
      {"echelon-cli", 2, "name a command"},
      {"echelon-cli solve nothing", 2, "coverage, supply"},
      {SOLVE_TOWNS "--radius 5km", 2, "-p: this option is needed"},
      {SOLVE_TOWNS "--radius 5 -p 1", 2, "such as 15km"},
      {SOLVE_TOWNS "--radius 8min -p 1", 2, "need --roads"},
      {SOLVE_TOWNS "--radius 5km -p 5", 2, "only 4 sites"},
      {SOLVE_TOWNS "--radius 5km -p one", 2, "not a whole number"},
      {SOLVE_TOWNS "--radius 5km -p 1 -q 1", 2, "-q: this option does not apply"},
      {SOLVE_TOWNS "--r1 9km --t1 5km --r2 20km -p 1 -q 1", 2, "out of order"},
      {SOLVE_TOWNS "--radius 5km -p 1 -o plan.doc", 2, "must end in"},
      {SOLVE_TOWNS "--radius 5km -p 1 -o towns.csv", 2, "would be overwritten"},
      {"cp towns.csv a.demand.csv; echelon-cli solve coverage --demand a.demand.csv --radius 5km "
       "-p 1 -o a.csv",
       2, "a.demand.csv would be overwritten"},
      {"echelon-cli matrix --demand towns.csv --roads a.osm --unit km -o towns.csv", 2,
       "would be overwritten"},
      {SOLVE_TOWNS "--radius 5km -p 1 -o missing/plan.csv", 1, "Cannot write"},
      {"echelon-cli solve coverage --demand north.csv --radius 5km -p 1", 2, "line 3"},
      {"echelon-cli solve coverage --demand empty.csv --radius 5km -p 1", 2, "empty.csv"},
      {"echelon-cli solve supply --demand towns.csv --sites sites.csv --rates 1", 2,
       "one value a level"},
      {"echelon-cli solve supply --demand towns.csv --sites sites.csv --open 0,0", 3,
       "none can open"},
      {"echelon-cli solve workforce --jobs rates.csv --staff staff.csv", 2, "not a whole number"},
      {"echelon-cli solve supply --demand towns.csv --rates 1e308", 2, "is not a number from"},
      {"echelon-cli solve workforce --jobs jobs.csv --staff juniors.csv", 3, "Grade 1, Monday"},
  };
  write_inputs();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run("%s", cases[i].command);
    assert_contains(ran->err, cases[i].message);
    g_assert_cmpint(ran->status, ==, cases[i].status);
    g_assert_cmpstr(ran->out, ==, "");
    g_assert_cmpstr(strchr(ran->err, '\n'), ==, "\n");
  }
}

static void test_project_keeps_matrix_and_scenarios(void) {
  write_inputs();
  g_autoptr(Ran) first =
      test_run_ok(SOLVE_TOWNS "--sites sites.csv --matrix matrix.csv --radius 5 -p 1 --unit min "
                              "--save p.echelon --scenario One --json && rm *.csv");
  g_assert_cmpfloat(ran_number(first, "objective"), ==, 1000);
  g_autoptr(Ran) second = test_run_ok(
      "echelon-cli solve p.echelon --radius 5 -p 2 --save p.echelon --scenario Two --json");
  g_assert_cmpfloat(ran_number(second, "objective"), ==, 1550);
  g_autoptr(Ran) compared = test_run_ok("echelon-cli answer compare p.echelon --json");
  assert_contains(compared->out,
                  "\"Two\",\"objective\":1550,\"opened\":1,\"closed\":0,\"gained\":550,");
}

static void test_sites_without_positions(void) {
  write_inputs();
  g_free(test_write_file("ids.csv", "id,fixed_cost\nA,1\nB,1\n"));
  g_autoptr(Ran) ran = test_run_ok(
      SOLVE_TOWNS
      "--sites ids.csv --matrix matrix.csv --radius 5 -p 1 -o p.csv >&2 && head -1 p.csv");
  assert_contains(ran->out, "id,name,zone,level,");
}

static void test_plane_is_not_degrees(void) {
  g_free(test_write_file("plane.csv", "x,y\n0,0\n300,400\n"));
  g_autoptr(Ran) ran = test_run_ok("echelon-cli solve coverage --demand plane.csv --radius 5 -p 1 "
                                   "-o p.gpkg && ogrinfo -so p.gpkg demand");
  assert_contains(ran->out, "Cartesian");
}

static void test_plan_that_breaks_rules(void) {
  write_inputs();
  ran_free(test_run_ok(SOLVE_TOWNS "--radius 10km -p 1 --save p.echelon"));
  g_autoptr(Ran) kept = test_run_ok("echelon-cli report p.echelon --radius 11km --json");
  assert_contains(kept->out, "\"bound\":null,\"status\":\"feasible\"");
  g_autoptr(Ran) broken = test_run_ok("echelon-cli report p.echelon -p 2 --json");
  assert_contains(broken->out, "\"status\":\"breaks_rules\"");
  g_autoptr(Ran) text = test_run_ok("echelon-cli report p.echelon -p 2");
  assert_contains(text->out, "the plan opens 1 in place of 2");
}

static void test_scenario_without_plan(void) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autofree char *path = test_scratch_path("p.echelon");
  ech_project_set_scenario(project, 0, &(EchScenario){"Draft", problem, NULL});
  g_assert_true(ech_project_write(project, path, NULL));
  g_autoptr(Ran) ran = test_run_ok("echelon-cli answer compare p.echelon --json");
  assert_contains(ran->out, "\"Draft\",\"objective\":null,\"opened\":null");
}

static void test_answers(void) {
  static const char *const answers[][2] = {
      {"curve --range 3:3", "\"count\":3,\"problem\":\"coverage\",\"objective\":1750"},
      {"fewest --share 80", "\"count\":2,\"proved_fewest\":true"},
      {"sites", "\"id\":\"001\",\"level\":1,\"served\":1200"},
      {"left-out", "\"unserved\":550"},
      {"staff --jobs jobs.csv --staff staff.csv", "\"workers\":2,\"cost\":20"},
      {"staff --jobs rates.csv --staff staff.csv", "\"workers\":2,\"cost\":20"},
      {"staff --site 001", "\"problem\":\"workforce\""},
  };
  write_inputs();
  ran_free(test_run_ok(SOLVE_TOWNS "--radius 10km -p 1 --save p.echelon"));
  for (guint i = 0; i < G_N_ELEMENTS(answers); i++) {
    g_autoptr(Ran) json = test_run_ok("echelon-cli answer %s p.echelon --json", answers[i][0]);
    g_assert_nonnull(ran_json(json));
    assert_contains(json->out, answers[i][1]);
    g_autoptr(Ran) text = test_run_ok("echelon-cli answer %s p.echelon", answers[i][0]);
    g_assert_nonnull(strchr(text->out, '\n'));
  }
}

static void test_inspect(void) {
  write_inputs();
  g_autoptr(Ran) ran = test_run_ok("echelon-cli inspect north.csv --skip-bad-rows --json");
  assert_contains(ran->out, "\"placed\":2,\"weight\":10,\"bbox\":[20,44,20,45]");
  assert_contains(ran->out, "\"skipped\":[{\"line\":3,\"reason\":");
  assert_contains(ran->out, "\"weight\":\"population\"");
}

static void test_derive(void) {
  write_inputs();
  g_autoptr(Ran) ran = test_run_ok("echelon-cli derive one-level.txt --levels 1,2 -o two.txt && "
                                   "echelon-cli solve supply --benchmark two.txt --json");
  g_assert_cmpfloat(ran_number(ran, "objective"), ==, 5 + 6 + 2 * 5.5 + 4 + 2);
}

/* A terminal makes the program show its progress, which tells that it has a plan. */
static void test_interrupt_prints_best_plan(void) {
  g_free(test_write_file("start", "echo $$ > pid; exec echelon-cli solve sample:poland --algorithm "
                                  "classic --time-limit 100 --json > plan.json"));
  g_autoptr(Ran) ran =
      test_run_ok("touch screen; script -qefc 'exec bash start' /dev/null > screen & "
                  "until grep -q proof screen; do sleep 0.05; done; kill -INT $(cat pid); wait $!; "
                  "cat plan.json");
  g_assert_cmpfloat(ran_number(ran, "objective"), >, 0);
  g_assert_cmpfloat(ran_number(ran, "seconds"), <, 100);
}

#define SERBIAN "LOCPATH=$PWD/locales LC_ALL=sr_RS.UTF-8 "

static void test_locale_changes_no_file(void) {
  static const char *const runs[] = {"mkdir plain; cd plain; ",
                                     "mkdir serbian; export " SERBIAN "; cd serbian; "};
  write_inputs();
  ran_free(test_run_ok("mkdir locales; localedef -i sr_RS -f UTF-8 locales/sr_RS.UTF-8"));
  for (guint i = 0; i < G_N_ELEMENTS(runs); i++) {
    ran_free(test_run_ok(
        "%s echelon-cli solve supply --demand ../towns.csv --sites ../sites.csv --rates 0.5,1.25 "
        "--json --save ../p%u.echelon "
        "-o p.csv -o p.geojson -o p.lp -o ../p.xlsx | sed 's/\"seconds.*\"open/\"open/' > p.json; "
        "ogr2ogr -f CSV -sql 'select * from demand' from-xlsx.csv ../p.xlsx",
        runs[i], i));
  }
  ran_free(test_run_ok("diff -r plain serbian >&2"));
  g_autoptr(Ran) shown =
      test_run_ok(SERBIAN "echelon-cli solve coverage --demand towns.csv --radius 10.5km -p 1");
  assert_contains(shown->out, "68,6 %");
  assert_contains(shown->out, "Оптимал");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/cli/coverage-json", test_coverage_json);
  g_test_add_data_func("/cli/algorithms/coverage", "coverage --demand towns.csv --radius 9km -p 2",
                       test_every_algorithm_agrees);
  g_test_add_data_func("/cli/algorithms/supply",
                       "supply --demand towns.csv --sites sites.csv --rates 0.5,1",
                       test_every_algorithm_agrees);
  g_test_add_data_func("/cli/algorithms/workforce", "workforce --jobs jobs.csv --staff staff.csv",
                       test_every_algorithm_agrees);
  g_test_add_func("/cli/json-keeps-any-text", test_json_keeps_any_text);
  g_test_add_func("/cli/refusals", test_refusals);
  g_test_add_func("/cli/project-keeps-matrix-and-scenarios",
                  test_project_keeps_matrix_and_scenarios);
  g_test_add_func("/cli/plan-that-breaks-rules", test_plan_that_breaks_rules);
  g_test_add_func("/cli/scenario-without-plan", test_scenario_without_plan);
  g_test_add_func("/cli/sites-without-positions", test_sites_without_positions);
  g_test_add_func("/cli/plane-is-not-degrees", test_plane_is_not_degrees);
  g_test_add_func("/cli/answers", test_answers);
  g_test_add_func("/cli/inspect", test_inspect);
  g_test_add_func("/cli/derive", test_derive);
  g_test_add_func("/cli/interrupt-prints-best-plan", test_interrupt_prints_best_plan);
  g_test_add_func("/cli/locale-changes-no-file", test_locale_changes_no_file);
  return g_test_run();
}
