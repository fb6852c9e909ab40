/* Every goal, with random limits, against all plans under the plain evaluator. */
#include "goals/cases.h"
#include "model/goals.h"
#include "solver/siting/algorithms.h"
#include "support/command.h"
#include "support/support.h"

#include <math.h>

static guint32 count_seeds(guint32 quick) { return g_test_thorough() ? 40 * quick : quick; }

static void assert_close(double found, double wanted) {
  g_assert_cmpfloat_with_epsilon(found, wanted, 1e-8 * fabs(wanted) + 1e-12);
}

static void check_algorithm(const EchProblem *problem, EchAlgorithm algorithm, double optimum) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.threads = 1;
  g_autoptr(GError) error = NULL;
  g_autoptr(EchPlan) plan = ech_solve(problem, &options, NULL, &error);
  if (isnan(optimum)) {
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
    assert_contains(error->message, "No plan exists");
    return;
  }
  g_assert_no_error(error);
  assert_close(ech_plan_get_outcome(plan)->objective, optimum);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
}

static void test_optimum(gconstpointer goal) {
  guint n_feasible = 0, n_seeds = count_seeds(80);
  for (guint32 seed = 0; seed < n_seeds; seed++) {
    g_autoptr(EchProblem) problem = goals_random_problem(seed, GPOINTER_TO_UINT(goal));
    double optimum = goals_brute_force(problem);
    g_test_message("seed %u", seed);
    n_feasible += !isnan(optimum);
    check_algorithm(problem, ECH_ALGORITHM_HYBRID, optimum);
    if (!isnan(optimum) || seed % 8 == 0)
      check_algorithm(problem, ECH_ALGORITHM_ENUMERATE, optimum);
  }
  g_assert_cmpuint(n_feasible, >, n_seeds / 3);
}

/* The tree alone, with no plan to go by: no bound on the way may pass the optimum, which it must
 * then find. */
static void test_bounds(gconstpointer goal) {
  for (guint32 seed = 0; seed < count_seeds(80); seed++) {
    g_autoptr(EchProblem) problem = goals_random_problem(seed + 100000, GPOINTER_TO_UINT(goal));
    g_autoptr(EchSitingInstance) instance = ech_siting_instance_new(problem, NULL);
    double optimum = goals_brute_force(problem) * (ech_problem_maximises(problem) ? -1 : 1),
           found = NAN;
    if (instance->blocks->n_points == 0)
      continue;
    g_test_message("seed %u", seed);
    g_autofree EchUnits *start = ech_candidates_new_units(instance->candidates);
    g_autoptr(EchSitingTree) tree = ech_siting_tree_new(instance->model, start, NULL);
    while (isfinite(ech_siting_tree_get_bound(tree))) {
      if (!isnan(optimum) && isnan(found))
        g_assert_cmpfloat(ech_siting_tree_get_bound(tree), <=, optimum + 1e-9 * fabs(optimum));
      gboolean beats_cutoff;
      g_autofree EchUnits *units =
          ech_siting_tree_grow(tree, instance->model->greatest_cost + 1, 1, &beats_cutoff);
      if (!beats_cutoff)
        continue;
      g_autoptr(EchSitingState) state = ech_siting_state_new(instance->model, units);
      if (ech_siting_cost(state) <= optimum + 1e-9 * fabs(optimum))
        found = ech_siting_cost(state);
    }
    g_assert_true(isnan(found) == isnan(optimum));
  }
}

/* Cbc, on the whole model that the .lp file holds. */
static void test_textbook_model(gconstpointer goal) {
  if (!ech_mip_can_solve()) {
    g_test_skip("cbc is not installed");
    return;
  }
  for (guint32 seed = 0; seed < count_seeds(10); seed++) {
    g_autoptr(EchProblem) problem = goals_random_problem(seed + 200000, GPOINTER_TO_UINT(goal));
    g_autoptr(EchSitingInstance) instance = ech_siting_instance_new(problem, NULL);
    g_autoptr(EchMip) mip = ech_siting_make_mip(instance, NULL, NULL);
    EchSolveOptions options;
    ech_solve_options_init(&options);
    g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
    EchMipResult result = {0};
    g_test_message("seed %u", seed);
    g_assert_true(ech_mip_solve(mip, NULL, run, &result, NULL));
    g_free(result.values);
    double optimum = goals_brute_force(problem);
    g_assert_true(result.infeasible == isnan(optimum));
    if (!result.infeasible)
      g_assert_cmpfloat_with_epsilon(result.objective, optimum, 1e-6 * (1 + optimum));
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++) {
    g_autofree char *optimum = g_strdup_printf("/goals/%s/optimum", ech_coverage_goals[goal].id);
    g_autofree char *bounds = g_strdup_printf("/goals/%s/bounds", ech_coverage_goals[goal].id);
    g_autofree char *model =
        g_strdup_printf("/goals/%s/textbook-model", ech_coverage_goals[goal].id);
    g_test_add_data_func(optimum, GUINT_TO_POINTER(goal), test_optimum);
    if (goal != ECH_GOAL_WORST)
      g_test_add_data_func(bounds, GUINT_TO_POINTER(goal), test_bounds);
    g_test_add_data_func(model, GUINT_TO_POINTER(goal), test_textbook_model);
  }
  return g_test_run();
}
