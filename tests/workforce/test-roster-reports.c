/* Shifts, names, premiums and posts in a roster's data files. */
#include "support/support.h"

#include <echelon/project.h>
#include <echelon/report.h>
#include <echelon/rules.h>
#include <echelon/solve.h>

static char *read_beside(const char *path, const char *name) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *other = g_build_filename(folder, name, NULL);
  char *text = NULL;
  g_assert_true(g_file_get_contents(other, &text, NULL, NULL));
  return text;
}

static void test_csv(void) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_shift(workforce, 0, "Day", FALSE);
  ech_workforce_set_shift(workforce, 1, "Night", TRUE);
  ech_workforce_set_grade(workforce, 1, &(EchGrade){"Nurse"});
  ech_workforce_set_contract(workforce, 0, &(EchContract){1, "5x8", 5, 8, 1000});
  ech_workforce_set_jobs(workforce, 1, 0, 0, 1);
  ech_workforce_set_jobs(workforce, 1, 1, 1, 1);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  ech_problem_set_rule(problem, ECH_RULE_NIGHT_PREMIUM, 0, 50);
  ech_problem_set_rule(problem, ECH_RULE_ALLOWANCE, 0, 25);
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autoptr(EchPlan) plan = ech_solve(problem, ech_project_get_options(project), NULL, NULL);
  ech_plan_set_worker_name(plan, 0, "Ana");
  ech_project_set_solved_plan(project, plan);

  g_autofree char *path = test_write_file("week.csv", "");
  g_assert_true(ech_report_write(project, path, NULL, NULL));
  g_autofree char *roster = read_beside(path, "week.csv");
  g_assert_nonnull(strstr(roster, "cost,premiums,posts,cost_of_posts,Mon_shift,Tue_shift,"));
  g_assert_nonnull(strstr(roster, "1,Ana,1,5x8,Nurse,1000,100,1.25,1375,Day,Night,,,,,,1,1,0,"));
  g_autofree char *shifts = read_beside(path, "week.shifts.csv");
  g_assert_nonnull(strstr(shifts, "1,Ana,1,5x8,Tue,Night,1,8,100"));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/roster-reports/csv", test_csv);
  return g_test_run();
}
