/* A program written against the released headers. It must build and print "3000 3". */
#include <echelon/analysis.h>
#include <echelon/import.h>
#include <echelon/project.h>
#include <echelon/report.h>
#include <echelon/score.h>
#include <string.h>

int main(void) {
  static const char text[] = "id,x,y,population\na,0,0,1000\nb,3,0,2000\nc,50,0,500\n";
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, sizeof text - 1);
  EchImportOptions *reading = ech_import_options_new(ECH_TABLE_DEMAND);
  EchImport *import = ech_import_read_bytes(bytes, "towns.csv", reading, NULL, &error);
  g_assert_no_error(error);

  /* Callers own these structs, and need not zero them before they set every field. */
  EchPlace site;
  memset(&site, 0xff, sizeof site);
  site.id = "s", site.name = site.zone = NULL, site.at = (EchPoint){1, 0};
  site.weight = site.fixed_cost = 0, site.level = 0, site.status = ECH_SITE_CANDIDATE;
  EchCoverageRules rules;
  memset(&rules, 0xff, sizeof rules);
  rules.n_levels = 1, rules.r1 = rules.t1 = rules.r2 = 5, rules.p = 1, rules.q = 0;

  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_PLANE);
  ech_places_append(sites, &site);
  ech_places_append(sites, &(EchPlace){"t", "", "", {49, 0}, 0, 0, 0, ECH_SITE_CANDIDATE});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, ech_import_get_places(import));
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &rules);

  EchSolveOptions options;
  ech_solve_options_init(&options);
  g_autoptr(EchPlan) plan = ech_solve(problem, &options, &(EchSolveContext){0}, &error);
  g_assert_no_error(error);
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
  g_assert_cmpfloat(score->services[1].basic_distance, ==, 2);

  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_solved_plan(project, plan);
  g_assert_true(ech_report_write(project, "plan.csv", NULL, &error));
  g_assert_true(ech_project_write(project, "plan.echelon", &error));
  g_autoptr(EchProject) again = ech_project_read("plan.echelon", &error);
  g_assert_true(ech_project_equal(project, again));
  g_print("%g %u\n", score->covered, ech_places_get_count(ech_import_get_places(import)));
  ech_import_free(import);
  ech_import_options_free(reading);
  return 0;
}
