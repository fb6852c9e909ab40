/* Another project's program, built against the installed headers and library. */
#include <echelon/samples.h>
#include <echelon/score.h>

int main(void) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchProject) project = ech_sample_new_project(ech_sample_find("serbia"));
  const EchProblem *problem = ech_project_get_problem(project);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.generations = 1;
  g_autoptr(EchPlan) plan = ech_solve(problem, &options, NULL, &error);
  g_assert_no_error(error);
  g_assert_cmpfloat(ech_evaluate(problem, plan), >, 0);
  return 0;
}
