/* Scores drags of a saved project's plan under capacities: bench-flows PROJECT [DRAGS [answers]].
 * A project that has none gets the same for every site of a level, with a tenth to spare. */
#include "analysis/overview.h"
#include "base/numbers.h"
#include "model/capacity.h"
#include "model/space/distances.h"

#include <echelon/analysis.h>
#include <echelon/project.h>
#include <stdlib.h>
#include <time.h>

#define SPARE 1.1

static double seconds_since(clock_t start) { return (double)(clock() - start) / CLOCKS_PER_SEC; }

static void give_capacities(EchProblem *problem, const EchPlan *plan) {
  guint count;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    guint n_giving = 0;
    for (guint i = 0; i < count; i++)
      n_giving += open[i].level == level || (level == 1 && ech_problem_has_reach(problem));
    ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), level,
                         ceil(SPARE * total / n_giving));
  }
}

static double time_drag(const EchProblem *problem, const EchPlan *plan, GRand *random) {
  guint count, n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  EchFacility held = open[g_rand_int_range(random, 0, (int)count)];
  g_autoptr(EchPlan) moved = ech_plan_copy(plan);
  ech_plan_close(moved, held.site, held.level);
  ech_plan_open(moved, g_rand_int_range(random, 0, (int)n_sites), held.level);
  clock_t start = clock();
  ech_evaluate(problem, moved);
  g_autoptr(EchResult) result = ech_result_find(problem, moved);
  g_autoptr(EchOverview) overview = ech_overview_new(problem, moved);
  return seconds_since(start);
}

static int compare_times(const void *a, const void *b) {
  return ech_compare_numbers(*(const double *)a, *(const double *)b);
}

int main(int argc, char **argv) {
  g_autoptr(EchProject) project = argc > 1 ? ech_project_read(argv[1], NULL) : NULL;
  const EchPlan *plan = project ? ech_project_get_plan(project) : NULL;
  guint n_drags = argc > 2 ? (guint)g_ascii_strtoull(argv[2], NULL, 10) : 20;
  if (!plan || n_drags == 0) {
    g_printerr("Name a solved project.\n");
    return 1;
  }
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  if (!ech_problem_has_capacities(problem))
    give_capacities(problem, plan);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autofree double *times = g_new(double, n_drags);
  for (guint i = 0; i < n_drags; i++)
    times[i] = time_drag(problem, plan, random);
  qsort(times, n_drags, sizeof *times, compare_times);
  g_print("objective %.12g; a drag takes %.3f s of processor time, at most %.3f s\n",
          ech_evaluate(problem, plan), times[n_drags / 2], times[n_drags - 1]);
  if (argc > 3) {
    clock_t start = clock();
    g_free(ech_contributions_compute(problem, plan));
    g_print("what each site earns takes %.2f s\n", seconds_since(start));
  }
  return 0;
}
