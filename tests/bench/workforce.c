/* How often the workforce hybrid proves its plan by its own bound, on generated cases. */
#include "workforce/cases.h"

#include <echelon/solve.h>
#include <math.h>
#include <time.h>

#define CASES 20
#define GENERATIONS 150

static void measure(guint n_grades, int most_jobs) {
  guint n_proved = 0;
  double generations = 0, worst_gap = 0;
  clock_t began = clock();
  for (guint seed = 0; seed < CASES; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem = test_usual_workforce(random, n_grades, most_jobs);
    EchSolveOptions options;
    ech_solve_options_init(&options);
    options.generations = GENERATIONS;
    options.threads = 1;
    g_autoptr(GError) error = NULL;
    g_autoptr(EchPlan) plan = ech_solve(problem, &options, NULL, &error);
    g_assert_no_error(error);
    n_proved += ech_plan_get_outcome(plan)->optimal;
    generations += (double)ech_plan_get_outcome(plan)->generations / CASES;
    worst_gap = fmax(worst_gap, ech_plan_gap(plan));
  }
  g_print("%6u %10d %4u/%d %12.1f %12.5f %12.3f\n", n_grades, most_jobs, n_proved, CASES,
          generations, 100 * worst_gap, (double)(clock() - began) / CLOCKS_PER_SEC / CASES);
}

int main(void) {
  g_print("grades  most jobs  proved  generations  worst gap %%  CPU seconds\n");
  for (guint n_grades = 5; n_grades <= 20; n_grades *= 2) {
    measure(n_grades, 10);
    measure(n_grades, 1000);
  }
  return 0;
}
