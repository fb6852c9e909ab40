/* The four algorithms, end to end. */
#include "coverage/cases.h"
#include "solver/coverage/algorithms.h"
#include "support/support.h"

#include <echelon/score.h>

static void assert_proved(const EchProblem *problem, EchAlgorithm algorithm, double optimum) {
  g_autoptr(EchPlan) plan = test_solve(problem, algorithm);
  test_assert_same(ech_plan_get_outcome(plan)->objective, optimum);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
}

static double find_optimum(const EchProblem *problem, EchAlgorithm algorithm) {
  g_autoptr(EchPlan) plan = test_solve(problem, algorithm);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
  return ech_plan_get_outcome(plan)->objective;
}

static void test_enumeration_is_right(void) {
  for (guint seed = 0; seed < 210; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 6, 5);
    assert_proved(problem, ECH_ALGORITHM_ENUMERATE, test_brute_force(problem));
  }
}

static void test_algorithms_agree(void) {
  for (guint seed = 0; seed < 420; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 14, 4);
    double optimum = find_optimum(problem, ECH_ALGORITHM_ENUMERATE);
    assert_proved(problem, ECH_ALGORITHM_HYBRID, optimum);
    assert_proved(problem, ECH_ALGORITHM_EXACT, optimum);
  }
}

static gboolean skip_without_cbc(void) {
  g_autofree char *cbc = g_find_program_in_path("cbc");
  if (!cbc)
    g_test_skip("Cbc is not installed");
  return !cbc;
}

/* One generation leaves the proof to Cbc, on a model that the hybrid has begun to reduce. */
static void test_cbc_agrees_with_the_tree(void) {
  if (skip_without_cbc())
    return;
  guint n_unproved = 0;
  for (guint seed = 0; seed < 6; seed++) {
    g_autoptr(EchProblem) problem = test_even_coverage(seed, 100, 24, 6, seed % 2 ? 2 : 0);
    g_autoptr(EchPlan) start = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 1, 1, NULL);
    n_unproved += !ech_plan_get_outcome(start)->optimal;
    g_autoptr(EchPlan) plan = test_solve_for(problem, ECH_ALGORITHM_EXACT, 1, 1, NULL);
    g_assert_true(ech_plan_get_outcome(plan)->optimal);
    assert_proved(problem, ECH_ALGORITHM_HYBRID, ech_plan_get_outcome(plan)->objective);
  }
  g_assert_cmpuint(n_unproved, >, 0);
}

static void test_textbook_model(void) {
  if (skip_without_cbc())
    return;
  EchSolveOptions options;
  ech_solve_options_init(&options);
  for (guint seed = 0; seed < 15; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 14, 4);
    g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
    g_autoptr(EchMip) mip = ech_cover_textbook_model(problem, NULL);
    EchMipResult result;
    g_assert_true(ech_mip_solve(mip, NULL, run, &result, NULL));
    g_assert_cmpfloat_with_epsilon(result.objective, find_optimum(problem, ECH_ALGORITHM_HYBRID),
                                   1e-4);
    g_free(result.values);
  }
}

static void test_classic_finds_small_optima(void) {
  for (guint seed = 0; seed < 30; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 6, 3);
    g_autoptr(EchPlan) plan = test_solve_for(problem, ECH_ALGORITHM_CLASSIC, 30, 1, NULL);
    test_assert_same(ech_plan_get_outcome(plan)->objective, test_brute_force(problem));
  }
}

static void test_threads_change_nothing(void) {
  /* One level, a map that is searched by districts, and one whose root is shared among threads. */
  static const guint sizes[][4] = {
      {1200, 600, 60, 0}, {1200, 600, 200, 50}, {40000, 5000, 250, 60}};
  for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
    g_autoptr(EchProblem) problem =
        test_even_coverage(i, sizes[i][0], sizes[i][1], sizes[i][2], sizes[i][3]);
    guint generations = sizes[i][0] > 10000 ? 3 : 12;
    g_autoptr(EchPlan) one = test_solve_for(problem, ECH_ALGORITHM_HYBRID, generations, 1, NULL);
    g_autoptr(EchPlan) three = test_solve_for(problem, ECH_ALGORITHM_HYBRID, generations, 3, NULL);
    guint count, other_count;
    const EchFacility *facilities = ech_plan_get_facilities(one, &count);
    const EchFacility *others = ech_plan_get_facilities(three, &other_count);
    g_assert_cmpmem(facilities, count * sizeof *facilities, others, other_count * sizeof *others);
    g_assert_cmpfloat(ech_plan_get_outcome(one)->bound, ==, ech_plan_get_outcome(three)->bound);
    g_assert_cmpuint(ech_plan_get_outcome(one)->generations, ==, generations);
  }
}

static void test_warm_start(void) {
  g_autoptr(EchProblem) problem = test_even_coverage(5, 600, 300, 30, 10);
  g_autoptr(EchPlan) last = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 15, 1, NULL);
  EchSolveContext context = {.warm_start = last};
  g_autoptr(EchPlan) again = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 1, 1, &context);
  g_assert_cmpfloat(ech_plan_get_outcome(again)->objective, >=,
                    ech_plan_get_outcome(last)->objective);

  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  rules.p -= 7;
  rules.q += 2;
  g_autoptr(EchProblem) edited = ech_problem_copy(problem);
  ech_problem_set_coverage(edited, &rules);
  context.quick = TRUE;
  g_autoptr(EchPlan) plan = test_solve_for(edited, ECH_ALGORITHM_HYBRID, 0, 1, &context);
  g_assert_true(ech_plan_check(plan, edited, NULL));
}

static void assert_too_large(const EchProblem *problem, EchAlgorithm algorithm) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_solve(problem, &options, NULL, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
}

static void test_too_large(void) {
  g_autoptr(EchProblem) many_plans = test_even_coverage(1, 100, 100, 10, 5);
  assert_too_large(many_plans, ECH_ALGORITHM_ENUMERATE);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/coverage/solve/enumeration-is-right", test_enumeration_is_right);
  g_test_add_func("/coverage/solve/algorithms-agree", test_algorithms_agree);
  g_test_add_func("/coverage/solve/cbc-agrees-with-the-tree", test_cbc_agrees_with_the_tree);
  g_test_add_func("/coverage/solve/textbook-model", test_textbook_model);
  g_test_add_func("/coverage/solve/classic-finds-small-optima", test_classic_finds_small_optima);
  g_test_add_func("/coverage/solve/threads-change-nothing", test_threads_change_nothing);
  g_test_add_func("/coverage/solve/warm-start", test_warm_start);

  g_test_add_func("/coverage/solve/too-large", test_too_large);
  return g_test_run();
}
