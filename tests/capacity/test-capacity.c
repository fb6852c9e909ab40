/* Every algorithm under capacities, against all plans under the plain evaluator. */
#include "capacity/cases.h"
#include "model/capacity.h"
#include "model/rules.h"
#include "solver/capacity/algorithms.h"
#include "solver/capacity/bound/tree.h"
#include "solver/capacity/solver.h"
#include "support/command.h"
#include "support/support.h"

#include <math.h>

static guint32 count_seeds(guint32 quick) { return g_test_thorough() ? 40 * quick : quick; }

static EchProblem *make_small(guint32 seed, CapacityKind kind) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_test_message("seed %u", seed);
  return kind == KIND_SINGLE
             ? capacity_random_problem(random, kind, 5, 5)
             : capacity_random_problem(random, kind, 14, kind == KIND_SPLIT ? 8 : 10);
}

static void assert_close(double found, double wanted) {
  g_assert_cmpfloat_with_epsilon(found, wanted, 1e-8 * fabs(wanted) + 1e-12);
}

static EchPlan *solve(const EchProblem *problem, EchAlgorithm algorithm, GError **error) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.threads = 1;
  return ech_solve(problem, &options, NULL, error);
}

static void check_algorithm(const EchProblem *problem, EchAlgorithm algorithm, double optimum) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchPlan) plan = solve(problem, algorithm, &error);
  if (isnan(optimum)) {
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
    assert_contains(error->message, "No plan exists");
    return;
  }
  g_assert_no_error(error);
  assert_close(ech_plan_get_outcome(plan)->objective, optimum);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
}

static void test_optimum(gconstpointer kind) {
  guint n_feasible = 0, n_seeds = count_seeds(30);
  for (guint32 seed = 0; seed < n_seeds; seed++) {
    g_autoptr(EchProblem) problem = make_small(seed, GPOINTER_TO_UINT(kind));
    double optimum = capacity_brute_force(problem);
    n_feasible += !isnan(optimum);
    check_algorithm(problem, ECH_ALGORITHM_HYBRID, optimum);
    check_algorithm(problem, ECH_ALGORITHM_ENUMERATE, optimum);
  }
  g_assert_cmpuint(n_feasible, >, n_seeds / 3);
}

static double enumerate(const EchProblem *problem) {
  g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_ENUMERATE, NULL);
  return plan ? ech_plan_get_outcome(plan)->objective : NAN;
}

/* The tree alone, with no plan to go by: no bound on the way may pass the optimum, which it must
 * then find. */
static void test_bounds(gconstpointer kind) {
  for (guint32 seed = 0; seed < count_seeds(30); seed++) {
    g_autoptr(GRand) drawing = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem =
        capacity_random_problem(drawing, GPOINTER_TO_UINT(kind), 12, 12);
    g_test_message("seed %u", seed);
    EchSolveOptions options;
    ech_solve_options_init(&options);
    options.threads = 1;
    g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
    double optimum = ech_run_signed(run, enumerate(problem));
    g_autoptr(EchCapacityModel) model = ech_capacity_model_new(problem, NULL);
    g_autoptr(EchCapacityTree) tree = ech_capacity_tree_new(model, NULL);
    g_autofree EchUnits *guide = ech_candidates_new_least(model->candidates);
    EchJudge judge = {run, model, INFINITY};
    EchRandom random = {seed};
    for (guint n_lanes; (n_lanes = ech_capacity_tree_deal(tree, judge.best, 2)) > 0;) {
      double bound = fmin(ech_capacity_tree_get_bound(tree), judge.best);
      g_assert_false(bound > optimum + 1e-9 * fabs(optimum) + 1e-12);
      for (guint lane = 0; lane < n_lanes; lane++)
        g_free(ech_capacity_tree_grow(tree, lane, guide, &judge, &random, 1));
    }
    g_assert_true(!isinf(judge.best) == !isnan(optimum));
    if (!isnan(optimum))
      assert_close(judge.best, optimum);
  }
}

/* Cbc, on the whole model that the .lp file holds, and then as the exact algorithm uses it. */
static void test_textbook_model(gconstpointer kind) {
  if (!ech_mip_can_solve()) {
    g_test_skip("cbc is not installed");
    return;
  }
  for (guint32 seed = 0; seed < count_seeds(8); seed++) {
    g_autoptr(EchProblem) problem = make_small(seed + 200000, GPOINTER_TO_UINT(kind));
    g_autoptr(EchCapacityModel) model = ech_capacity_model_new(problem, NULL);
    EchSolveOptions options;
    ech_solve_options_init(&options);
    g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
    g_autofree EchUnits *room = g_new(EchUnits, model->candidates->count + 1);
    for (guint i = 0; i < model->candidates->count; i++)
      room[i] = 1;
    g_assert_true(ech_capacity_finish_with_cbc(run, model, room, NULL));
    g_autoptr(EchPlan) plan = ech_run_ref_best(run);
    double optimum = enumerate(problem);
    g_assert_true((plan == NULL) == (isnan(optimum) != 0));
    g_assert_true(plan ? ech_plan_get_outcome(plan)->optimal : ech_run_has_no_plan(run));
    if (plan)
      g_assert_cmpfloat_with_epsilon(ech_plan_get_outcome(plan)->objective, optimum,
                                     1e-6 * (1e-3 + optimum));
  }
}

/* The capacity solver itself is asked, as ech_solve() would leave such a problem to the others. */
static void test_ample_capacities(gconstpointer kind) {
  for (guint32 seed = 0; seed < count_seeds(10); seed++) {
    g_autoptr(EchProblem) problem = make_small(seed + 300000, GPOINTER_TO_UINT(kind));
    g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
    double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
    for (guint site = 0; site < ech_places_get_count(sites); site++)
      ech_places_set_number(sites, site, ECH_FIELD_CAPACITY, total);
    ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
    EchRuleId rule = ech_problem_get_capacity_rule(problem);
    ech_problem_set_rule(problem, rule, 1, total);
    g_assert_false(ech_problem_needs_capacity_solver(problem));

    EchSolveOptions options;
    ech_solve_options_init(&options);
    g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
    ech_capacity_solver()->algorithms[ECH_ALGORITHM_HYBRID](run, NULL);
    g_autoptr(EchPlan) plan = ech_run_ref_best(run);
    g_autoptr(EchProblem) free = ech_problem_copy(problem);
    ech_problem_reset_rule(free, rule);
    g_assert_false(ech_problem_has_capacities(free));
    double optimum = enumerate(free);
    g_assert_true((plan == NULL) == (isnan(optimum) != 0));
    if (plan)
      assert_close(ech_plan_get_outcome(plan)->objective, optimum);
  }
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    GTestDataFunc func;
  } tests[] = {{"optimum", test_optimum},
               {"bounds", test_bounds},
               {"textbook-model", test_textbook_model},
               {"ample", test_ample_capacities}};
  test_init(&argc, &argv);
  for (CapacityKind kind = 0; kind < N_KINDS; kind++)
    for (guint i = 0; i < G_N_ELEMENTS(tests); i++) {
      g_autofree char *path =
          g_strdup_printf("/capacity/%s/%s", capacity_kind_names[kind], tests[i].name);
      g_test_add_data_func(path, GUINT_TO_POINTER(kind), tests[i].func);
    }
  return g_test_run();
}
