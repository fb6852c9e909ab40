/* The supply algorithms through ech_solve(). */
#include "supply/cases.h"

#include <echelon/benchmark.h>
#include <echelon/score.h>
#include <echelon/solve.h>
#include <math.h>

static double cost_of(const EchPlan *plan) { return ech_plan_get_outcome(plan)->objective; }

static EchPlan *solve_to_proof(const EchProblem *problem, EchAlgorithm algorithm) {
  g_autoptr(GError) error = NULL;
  EchPlan *plan = solve_by(problem, algorithm, &error);
  g_assert_no_error(error);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
  return plan;
}

static void test_evaluator_tries_every_path(void) {
  guint n_fed = 0;
  for (guint32 seed = 0; seed < 600; seed++) {
    g_autoptr(EchProblem) problem = random_small_case(seed);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchPlan) plan = ech_plan_new();
    const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
    for (guint site = 0; site < ech_places_get_count(sites); site++)
      if (g_rand_double(random) < 0.7)
        ech_plan_open(plan, site, ech_places_get(sites, site)->level);
    double expected = cost_by_every_path(problem, plan);
    assert_same_cost(ech_evaluate(problem, plan), expected);
    n_fed += isfinite(expected);
  }
  g_assert_cmpuint(n_fed, >, 200);
  g_assert_cmpuint(n_fed, <, 600);
}

static void test_algorithms_agree(void) {
  guint n_solved = 0, n_cases = g_test_thorough() ? 50000 : 800;
  for (guint32 seed = 0; seed < n_cases; seed++) {
    g_autoptr(EchProblem) problem = random_small_case(seed);
    g_autoptr(GError) expected = NULL;
    g_autoptr(EchPlan) best = solve_by(problem, ECH_ALGORITHM_ENUMERATE, &expected);
    if (best)
      assert_same_cost(cost_by_every_path(problem, best), cost_of(best));
    else
      g_assert_error(expected, ECH_ERROR, ECH_ERROR_INFEASIBLE);
    n_solved += best != NULL;

    static const EchAlgorithm algorithms[] = {ECH_ALGORITHM_HYBRID, ECH_ALGORITHM_EXACT};
    for (guint i = 0; i < G_N_ELEMENTS(algorithms); i++) {
      if (best) {
        g_autoptr(EchPlan) plan = solve_to_proof(problem, algorithms[i]);
        assert_same_cost(cost_of(plan), cost_of(best));
      } else {
        g_autoptr(GError) error = NULL;
        g_assert_null(solve_by(problem, algorithms[i], &error));
        g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
      }
    }
  }
  g_assert_cmpuint(n_solved, >, n_cases / 2);
  g_assert_cmpuint(n_solved, <, n_cases);
}

static void test_classic_finds_small_optima(void) {
  for (guint32 seed = 0; seed < 40; seed++) {
    g_autoptr(EchProblem) problem = random_small_case(seed);
    g_autoptr(EchPlan) best = solve_by(problem, ECH_ALGORITHM_ENUMERATE, NULL);
    g_autoptr(EchPlan) plan = solve_by(problem, ECH_ALGORITHM_CLASSIC, NULL);
    g_assert_cmpint(plan != NULL, ==, best != NULL);
    if (best) {
      assert_same_cost(cost_of(plan), cost_of(best));
      g_assert_false(ech_plan_get_outcome(plan)->optimal);
    }
  }
}

static void test_eight_levels(void) {
  g_autoptr(EchProblem) problem =
      random_planar_case(1, (guint[]){2, 2, 2, 2, 2, 2, 2, 3, 0}, 20, 20000);
  g_autoptr(EchPlan) best = solve_to_proof(problem, ECH_ALGORITHM_ENUMERATE);
  g_autoptr(EchPlan) plan = solve_to_proof(problem, ECH_ALGORITHM_HYBRID);
  assert_same_cost(cost_of(plan), cost_of(best));
}

/* Two depots, each of which reaches only the clients in its row. */
static EchProblem *new_split_case(const EchCost *first_row, const EchCost *second_row) {
  EchProblem *problem = random_planar_case(1, (guint[]){2, 0}, 2, 10);
  g_autoptr(EchPlaces) clients = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  ech_places_set(clients, 0, &(EchPlace){.id = "Ayr", .weight = 1});
  ech_places_set(clients, 1, &(EchPlace){.id = "Aylesbury", .weight = 0});
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, clients);
  g_autoptr(EchCostTable) table = ech_cost_table_new(&(EchCostOrigin){.limit = INFINITY});
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(problem, role));
  ech_cost_table_set_row(table, 0, ECH_ROLE_DEMAND, first_row, 1);
  ech_cost_table_set_row(table, 1, ECH_ROLE_DEMAND, second_row, 1);
  ech_problem_set_costs(problem, table);
  return problem;
}

static void test_names_client_out_of_reach(void) {
  g_autoptr(EchProblem) problem = new_split_case(&(EchCost){0, 1}, &(EchCost){0, 2});
  for (EchAlgorithm algorithm = 0; algorithm < ECH_N_ALGORITHMS; algorithm++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(solve_by(problem, algorithm, &error));
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
    g_assert_nonnull(strstr(error->message, "Aylesbury"));
  }
}

static void test_names_client_that_counts_leave_out(void) {
  g_autoptr(EchProblem) problem = new_split_case(&(EchCost){0, 1}, &(EchCost){1, 2});
  set_open_count(problem, 1, 1);
  for (EchAlgorithm algorithm = 0; algorithm < ECH_N_ALGORITHMS; algorithm++) {
    if (algorithm == ECH_ALGORITHM_CLASSIC) /* it proves nothing */
      continue;
    g_autoptr(GError) error = NULL;
    g_assert_null(solve_by(problem, algorithm, &error));
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
    g_assert_nonnull(strstr(error->message, "“Ay"));
  }
}

static void test_idle_free_sites_stay_closed(void) {
  g_autoptr(EchProblem) problem = random_planar_case(2, (guint[]){30, 0}, 4, 0);
  g_autoptr(EchPlan) plan = solve_to_proof(problem, ECH_ALGORITHM_HYBRID);
  guint count;
  ech_plan_get_facilities(plan, &count);
  g_assert_cmpuint(count, <=, 4);
}

static void test_threads_do_not_change_the_plan(void) {
  g_autoptr(EchProblem) flat = random_matrix_case(3, 120, 120);
  g_autoptr(EchProblem) deep = random_planar_case(3, (guint[]){6, 20, 80, 0}, 200, 80000);
  const EchProblem *problems[] = {flat, deep};
  for (guint i = 0; i < G_N_ELEMENTS(problems); i++) {
    g_autoptr(EchPlan) alone = test_solve_for(problems[i], ECH_ALGORITHM_HYBRID, 8, 1, NULL);
    g_autoptr(EchPlan) shared = test_solve_for(problems[i], ECH_ALGORITHM_HYBRID, 8, 3, NULL);
    guint n_alone, n_shared;
    const EchFacility *open_alone = ech_plan_get_facilities(alone, &n_alone);
    const EchFacility *open_shared = ech_plan_get_facilities(shared, &n_shared);
    g_assert_cmpmem(open_alone, n_alone * sizeof *open_alone, open_shared,
                    n_shared * sizeof *open_shared);
    g_assert_cmpfloat(ech_plan_get_outcome(alone)->bound, ==, ech_plan_get_outcome(shared)->bound);
  }
}

static void test_warm_start(void) {
  g_autoptr(EchProblem) problem = random_matrix_case(4, 150, 150);
  g_autoptr(EchPlan) good = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 20, 1, NULL);
  g_autoptr(EchPlan) cold = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 1, 1, NULL);
  g_autoptr(EchPlan) warm =
      test_solve_for(problem, ECH_ALGORITHM_HYBRID, 1, 1, &(EchSolveContext){.warm_start = good});
  g_assert_cmpfloat(cost_of(cold), >, cost_of(good));
  g_assert_cmpfloat(cost_of(warm), <=, cost_of(good));

  set_open_count(problem, 1, 3);
  g_autoptr(EchPlan) fewer = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 0, 1,
                                            &(EchSolveContext){.warm_start = good, .quick = TRUE});
  guint count;
  ech_plan_get_facilities(fewer, &count);
  g_assert_cmpuint(count, ==, 3);
}

static void test_refuses_large_cases(void) {
  g_autoptr(EchProblem) many_plans = random_matrix_case(5, 60, 10);
  g_autoptr(GError) error = NULL;
  g_assert_null(solve_by(many_plans, ECH_ALGORITHM_ENUMERATE, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
  g_clear_error(&error);

  g_autoptr(EchProblem) many_links = random_planar_case(5, (guint[]){5000, 5000, 0}, 2, 1);
  g_assert_null(solve_by(many_links, ECH_ALGORITHM_EXACT, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
  g_clear_error(&error);

  g_autoptr(EchProblem) many_terms = random_planar_case(5, (guint[]){200, 200, 0}, 1000, 1);
  g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
  g_assert_false(ech_write_lp(many_terms, stream, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
}

static void test_published_optima(void) {
  static const struct {
    const char *file;
    double optimum;
  } cases[] = {
      {"benchmarks/orlib/cap131.txt", 793439.562},
      {"benchmarks/orlib/capa.txt", 17156454.478},
      {"benchmarks/mstar/MO1.txt", 1305.95141},
      {"benchmarks/kochetov/1011EuclS.txt", 95868},
      {"benchmarks/multilevel/example_2L_2_4.5.txt", 329},
      {"benchmarks/multilevel/cap131_4L_3_7_15_25.50.txt", 3952976.8},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = test_shared_path(cases[i].file);
    if (!path)
      return;
    g_autoptr(EchProblem) problem = ech_benchmark_read(path, NULL);
    g_autoptr(EchPlan) plan = solve_to_proof(problem, ECH_ALGORITHM_HYBRID);
    g_assert_cmpfloat_with_epsilon(cost_of(plan), cases[i].optimum, 1e-3);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/supply/evaluator-tries-every-path", test_evaluator_tries_every_path);
  g_test_add_func("/supply/algorithms-agree", test_algorithms_agree);
  g_test_add_func("/supply/classic-finds-small-optima", test_classic_finds_small_optima);
  g_test_add_func("/supply/eight-levels", test_eight_levels);
  g_test_add_func("/supply/names-client-out-of-reach", test_names_client_out_of_reach);
  g_test_add_func("/supply/names-client-that-counts-leave-out",
                  test_names_client_that_counts_leave_out);
  g_test_add_func("/supply/idle-free-sites-stay-closed", test_idle_free_sites_stay_closed);
  g_test_add_func("/supply/threads-do-not-change-the-plan", test_threads_do_not_change_the_plan);
  g_test_add_func("/supply/warm-start", test_warm_start);
  g_test_add_func("/supply/refuses-large-cases", test_refuses_large_cases);
  g_test_add_func("/supply/published-optima", test_published_optima);
  return g_test_run();
}
