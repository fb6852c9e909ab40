/* Figures many orders of magnitude apart must give neither a false proof nor a fault. */
#include "solver/engine/mip.h"
#include "support/command.h"
#include "support/support.h"

#include <math.h>

enum { N_ITEMS = 10 };

static EchMipResult solve(const EchMip *mip) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
  EchMipResult result;
  g_assert_true(ech_mip_solve(mip, NULL, run, &result, NULL));
  g_clear_pointer(&result.values, g_free);
  return result;
}

/* Items whose sizes must reach `need` at the least cost, or stay within it at the most value. */
typedef struct {
  gboolean maximise;
  double costs[N_ITEMS], sizes[N_ITEMS], need;
} Knapsack;

static double enumerate(const Knapsack *sack) {
  double best = NAN;
  for (guint set = 0; set < 1U << N_ITEMS; set++) {
    double cost = 0, size = 0;
    for (guint i = 0; i < N_ITEMS; i++) {
      cost += set >> i & 1 ? sack->costs[i] : 0;
      size += set >> i & 1 ? sack->sizes[i] : 0;
    }
    if (sack->maximise ? size <= sack->need : size >= sack->need)
      best = (sack->maximise ? fmax : fmin)(best, cost);
  }
  return best;
}

static EchMipResult solve_knapsack(const Knapsack *sack) {
  g_autoptr(EchMip) mip = ech_mip_new(sack->maximise);
  for (guint i = 0; i < N_ITEMS; i++)
    ech_mip_add_term(mip, ech_mip_add_column(mip, sack->costs[i], 0, 1, TRUE, "x"), sack->sizes[i]);
  ech_mip_end_row(mip, sack->maximise ? ECH_AT_MOST : ECH_AT_LEAST, sack->need);
  return solve(mip);
}

static Knapsack random_knapsack(GRand *random, gboolean maximise, double unit) {
  Knapsack sack = {maximise, .need = 60};
  for (guint i = 0; i < N_ITEMS; i++) {
    sack.costs[i] = unit * g_rand_double_range(random, 1, 9);
    sack.sizes[i] = g_rand_int_range(random, 10, 30);
  }
  return sack;
}

static void test_huge_costs_keep_the_proof(void) {
  static const double huge[][2] = {{1e9, 1}, {1e12, 1}, {1e16, 1}, {1e16, 1e30}, {1e300, 1e150}};
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint i = 0; i < 2 * G_N_ELEMENTS(huge); i++) {
    Knapsack sack = random_knapsack(random, FALSE, i % 2 ? 1e-6 : 1);
    sack.costs[0] = huge[i / 2][0];
    sack.costs[1] = huge[i / 2][1];
    double best = enumerate(&sack);
    EchMipResult result = solve_knapsack(&sack);
    g_assert_cmpfloat_with_epsilon(result.objective, best, 1e-9 * best);
    g_assert_cmpfloat(result.bound, ==, result.objective);
  }
}

/* A prize that cannot be won cannot be capped either. */
static void test_huge_prize_gives_no_false_bound(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int power = 6; power <= 20; power += 2) {
    Knapsack sack = random_knapsack(random, TRUE, 1);
    sack.costs[0] = pow(10, power);
    sack.sizes[0] = sack.need + 1;
    g_assert_false(solve_knapsack(&sack).bound < enumerate(&sack) * (1 - 1e-9));
  }
}

static void test_lopsided_row_proves_nothing(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  Knapsack sack = random_knapsack(random, TRUE, 1);
  sack.sizes[0] = 1e16;
  EchMipResult result = solve_knapsack(&sack);
  g_assert_true(isnan(result.bound));
  g_assert_false(result.infeasible);
}

static void test_contract_that_is_never_worth_it(void) {
  g_free(test_write_file("jobs.csv", "grade,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n1,3,10,2,5,2,8,8\n"
                                     "2,8,11,7,4,2,8,1\n3,7,7,10,1,12,8,5\n4,12,4,10,2,6,1,1\n"
                                     "5,1,11,9,1,7,11,4\n6,7,12,1,9,4,8,8\n"));
  g_free(test_write_file("staff.csv", "grade,pattern,days,hours,cost\n1,never,6,8,1e16\n"
                                      "1,p3,3,8,576.03\n1,p4,4,8,736.55\n1,p5,5,8,983.6\n"
                                      "2,p3,3,8,568.18\n2,p4,4,8,785.12\n2,p5,5,8,976.77\n"
                                      "3,p3,3,8,501.45\n3,p4,4,8,736.61\n3,p5,5,8,921.77\n"
                                      "4,p3,3,8,441.6\n4,p4,4,8,656.56\n4,p5,5,8,835.78\n"
                                      "5,p3,3,8,431.68\n5,p4,4,8,629.18\n5,p5,5,8,809.34\n"
                                      "6,p3,3,8,459.75\n6,p4,4,8,560.09\n6,p5,5,8,765.41\n"));
  g_autoptr(Ran) ran = test_run_ok("echelon-cli solve workforce --jobs jobs.csv --staff staff.csv "
                                   "--algorithm exact --generations 1 --json");
  g_assert_cmpfloat_with_epsilon(ran_number(ran, "objective"), 41481.12, 1e-6);
  assert_contains(ran->out, "\"status\":\"optimal\"");
}

static void test_light_weights_beside_heavy(void) {
  static const char *const algorithms[] = {"hybrid", "classic", "exact", "enumerate"};
  static const struct {
    const char *rules;
    double covered;
  } cases[] = {{"--sites one.csv --radius 5 -p 0", 0.1},
               {"--sites two.csv --r1 5 --t1 5 --r2 60 -p 1 -q 1", 0.4}};
  g_free(test_write_file("towns.csv", "id,x,y,population\na,0,0,0.1\nb,100,0,1e15\nc,20,0,0.3\n"));
  g_free(test_write_file("one.csv", "id,x,y,status\ns,0,0,existing\nt,100,0,candidate\n"));
  g_free(test_write_file("two.csv", "id,x,y,level\ns,0,0,2\nt,100,0,1\nu,20,0,1\n"));
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    for (guint j = 0; j < G_N_ELEMENTS(algorithms); j++) {
      g_autoptr(Ran) ran = test_run_ok("echelon-cli solve coverage --demand towns.csv %s "
                                       "--algorithm %s --generations 20 --json",
                                       cases[i].rules, algorithms[j]);
      g_assert_cmpfloat_with_epsilon(ran_number(ran, "objective"), cases[i].covered, 1e-12);
    }
}

/* The hybrid would search drafts of it, but the exact algorithm needs the whole model. */
static void test_limit_on_runs_is_named(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, 10000, 1000);
  g_autoptr(EchPlaces) sites = test_random_places(random, ECH_SPACE_PLANE, 300000, 1000);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 240, 250, 260, 1, 1});
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = ECH_ALGORITHM_EXACT;
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_solve(problem, &options, NULL, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
  assert_contains(error->message, "30 million separate runs");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/extremes/huge-costs-keep-the-proof", test_huge_costs_keep_the_proof);
  g_test_add_func("/extremes/huge-prize-gives-no-false-bound",
                  test_huge_prize_gives_no_false_bound);
  g_test_add_func("/extremes/lopsided-row-proves-nothing", test_lopsided_row_proves_nothing);
  g_test_add_func("/extremes/contract-that-is-never-worth-it",
                  test_contract_that_is_never_worth_it);
  g_test_add_func("/extremes/light-weights-beside-heavy", test_light_weights_beside_heavy);
  g_test_add_func("/extremes/limit-on-runs-is-named", test_limit_on_runs_is_named);
  return g_test_run();
}
