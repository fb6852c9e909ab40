/* The hybrid's parts one at a time, as a good search would hide a faulty bound. */
#include "solver/supply/algorithms.h"
#include "solver/supply/bound/kernels.h"
#include "solver/supply/bound/relaxation.h"
#include "solver/supply/network/sort.h"
#include "solver/supply/search/tables.h"
#include "supply/cases.h"

#include <echelon/score.h>
#include <math.h>

typedef struct {
  EchProblem *problem;
  EchRun *run;
  EchNetwork *network; /* NULL when a client is out of reach */
  guint8 *open;        /* a random plan that keeps the counts */
  double *detours;
  EchRandom random;
} Bench;

/* Takes the problem. */
static Bench bench_new(EchProblem *problem, guint32 seed) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.threads = 1;
  Bench bench = {problem, ech_run_new(problem, &options, NULL), .random = {seed}};
  if (ech_problem_check(problem, NULL))
    bench.network = ech_network_new(problem);
  if (bench.network && !ech_network_list(bench.network, TRUE, NULL, NULL))
    g_clear_pointer(&bench.network, ech_network_free);
  if (!bench.network)
    return bench;
  bench.open = g_new(guint8, bench.network->n_sites);
  bench.detours = g_new(double, bench.network->n_sites);
  for (guint site = 0; site < bench.network->n_sites; site++)
    bench.open[site] = bench.network->sites[site].kept || ech_random_below(&bench.random, 2);
  ech_network_fit_counts(bench.network, &bench.random, bench.open);
  return bench;
}

static void bench_clear(Bench *bench) {
  g_clear_pointer(&bench->network, ech_network_free);
  ech_run_free(bench->run);
  ech_problem_unref(bench->problem);
  g_free(bench->open);
  g_free(bench->detours);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, bench_clear)

static double bench_cost(Bench *bench) {
  return ech_network_cost(bench->network, bench->open, bench->detours);
}

static double find_optimum(const EchProblem *problem) {
  g_autoptr(EchPlan) best = solve_by(problem, ECH_ALGORITHM_ENUMERATE, NULL);
  return best ? ech_plan_get_outcome(best)->objective : INFINITY;
}

static void test_sort_and_select(void) {
  EchRandom random = {1};
  for (guint count = 1; count < 30000; count += 7 + count / 8) {
    g_autofree EchCost *sorted = g_new(EchCost, 2 * count);
    for (guint i = 0; i < count; i++)
      sorted[i] =
          (EchCost){i, ech_random_below(&random, 50) + ech_random_below(&random, 3) * 1e-12};
    g_autofree EchCost *selected = g_memdup2(sorted, count * sizeof *sorted);
    ech_sort_costs(sorted, count, sorted + count);
    for (guint i = 1; i < count; i++)
      g_assert_true(sorted[i - 1].cost < sorted[i].cost ||
                    (sorted[i - 1].cost == sorted[i].cost && sorted[i - 1].to < sorted[i].to));
    guint n_least = ech_random_below(&random, count);
    ech_select_costs(selected, count, n_least);
    g_assert_cmpfloat(selected[n_least].cost, ==, sorted[n_least].cost);
    for (guint i = 0; i < n_least; i++)
      g_assert_cmpfloat(selected[i].cost, <=, sorted[n_least].cost);
  }
}

static void test_kernels_give_the_same_bits(void) {
  const EchSupplyKernels *fast = ech_supply_kernels(), *portable = ech_supply_portable_kernels();
  EchRandom random = {2};
  double prices[100], costs[100];
  for (guint count = 0; count <= G_N_ELEMENTS(prices); count++) {
    double fast_counts[100] = {0}, portable_counts[100] = {0}, sum = 0;
    for (guint i = 0; i < count; i++) {
      prices[i] = ech_random_unit(&random);
      costs[i] = i % 9 ? ech_random_unit(&random) : INFINITY;
      sum += fmax(prices[i] - costs[i], 0);
    }
    assert_same_cost(portable->sum_excess(prices, costs, count), sum);
    g_assert_cmpfloat(fast->sum_excess(prices, costs, count), ==,
                      portable->sum_excess(prices, costs, count));
    fast->count_down(prices, costs, count, fast_counts);
    portable->count_down(prices, costs, count, portable_counts);
    g_assert_cmpmem(fast_counts, sizeof fast_counts, portable_counts, sizeof portable_counts);
  }
}

/* The most that any add, drop or swap saves, by costing each afresh. */
static double try_every_move(Bench *bench, guint n_open) {
  const EchSupplyLevel *last = bench->network->last;
  guint8 *depots = bench->open + last->first;
  double before = bench_cost(bench), best = -INFINITY;
  for (guint add = 0; add <= last->size; add++)
    for (guint drop = 0; drop <= last->size; drop++) {
      gboolean adds = add < last->size, drops = drop < last->size;
      guint count = n_open + adds - drops;
      if ((adds && depots[add]) || (drops && !depots[drop]) || (!adds && !drops) ||
          count < last->min_open || count > last->max_open)
        continue;
      for (guint turn = 0; turn < 2; turn++) {
        if (adds)
          depots[add] ^= 1;
        if (drops)
          depots[drop] ^= 1;
        if (turn == 0)
          best = fmax(best, before - bench_cost(bench));
      }
    }
  return best;
}

static void check_walk(Bench *bench) {
  const EchNetwork *network = bench->network;
  EchTables tables;
  ech_tables_init(&tables, network);
  memcpy(tables.open, bench->open, network->n_sites);
  ech_tables_load(&tables);
  g_autofree guint *none_locked = g_new0(guint, network->last->size);
  g_autofree guint *locked = g_new(guint, network->last->size);
  double noise = 1e-11 * network->penalty;
  for (guint step = 0; step < 8; step++) {
    double expected = try_every_move(bench, tables.n_open);
    double saving = ech_tables_find_move(&tables, none_locked, 0).saving;
    g_assert_true(saving == expected || fabs(saving - expected) < noise);

    for (guint depot = 0; depot < network->last->size; depot++)
      locked[depot] = ech_random_below(&bench->random, 2);
    EchMove move = ech_tables_find_move(&tables, locked, 0);
    if (isinf(move.saving))
      continue;
    double before = tables.cost;
    ech_tables_apply(&tables, move);
    memcpy(bench->open, tables.open, network->n_sites);
    g_assert_cmpfloat_with_epsilon(tables.cost, bench_cost(bench), noise);
    g_assert_cmpfloat_with_epsilon(before - tables.cost, move.saving, noise);
  }
  ech_tables_clear(&tables);
}

static void test_tables_match_fresh_costs(void) {
  for (guint32 seed = 0; seed < 300; seed++) {
    g_auto(Bench) bench =
        bench_new(seed < 3 ? random_planar_case(seed, (guint[]){3, 50, 0}, 40, 9000)
                           : random_small_case(seed),
                  seed);
    if (bench.network)
      check_walk(&bench);
  }
}

/* Feeds the proof only its own plans, starting from a random one, and checks it at every turn.
 * Returns the most lanes that worked at once. */
static guint check_proof(Bench *bench, double optimum) {
  g_autoptr(EchSupplyProof) proof = ech_supply_proof_new(bench->network, bench->run);
  double best = bench_cost(bench), limit = MIN(optimum, bench->network->penalty);
  guint n_lanes, most_lanes = 0;
  for (guint turn = 0; (n_lanes = ech_supply_proof_share_out(proof)) > 0; turn++) {
    g_assert_cmpuint(turn, <, 100000);
    most_lanes = MAX(most_lanes, n_lanes);
    double known = best;
    for (guint lane = 0; lane < n_lanes; lane++) {
      ech_supply_proof_advance(proof, lane, &bench->random, bench->open, known, 3000);
      ech_network_fit_counts(bench->network, &bench->random, bench->open);
      best = MIN(best, bench_cost(bench));
      g_assert_cmpfloat(ech_supply_proof_get_bound(proof), <=, limit * (1 + 1e-9));
    }
  }
  g_assert_cmpint(ech_supply_proof_get_stage(proof), ==, ECH_PROOF_ENDED);

  assert_same_cost(ech_supply_proof_get_bound(proof), limit);
  return most_lanes;
}

static void test_no_bound_cuts_off_the_optimum(void) {
  guint n_shared = 0;
  for (guint32 seed = 0; seed < (g_test_thorough() ? 50000 : 800); seed++) {
    EchProblem *problem = seed % 40 ? random_small_case(seed) : random_matrix_case(seed, 13, 40);
    if (seed % 80 == 0)
      set_open_count(problem, 1, 4);
    g_auto(Bench) bench = bench_new(problem, seed);
    if (bench.network)
      n_shared += check_proof(&bench, find_optimum(problem)) > 1;
  }
  g_assert_cmpuint(n_shared, >=, 10);
}

/* Enough clients for the relaxation to be cut into blocks, by lists or matrix and by paths. */
static void test_blocks_of_clients(void) {
  for (guint32 seed = 0; seed < 4; seed++) {
    EchProblem *problem = random_planar_case(seed, seed % 2 ? (guint[]){9, 0} : (guint[]){3, 6, 0},
                                             1700, 2e6 * (seed + 1));
    g_auto(Bench) bench = bench_new(problem, seed);
    EchSupplyRelaxation relaxation;
    ech_supply_relaxation_init(&relaxation, bench.network);
    g_assert_cmpuint(relaxation.n_blocks, >, 1);
    ech_supply_relaxation_clear(&relaxation);
    check_proof(&bench, find_optimum(problem));
  }
}

/* Odd seeds reduce the model by a short ascent against a poor plan; even ones leave it whole. */
static void test_cbc_finds_the_optimum(void) {
  g_autofree char *cbc = g_find_program_in_path("cbc");
  if (!cbc) {
    g_test_skip("Cbc is not installed");
    return;
  }
  for (guint32 seed = 0; seed < 40; seed++) {
    EchProblem *problem = seed % 5 ? random_small_case(seed) : random_matrix_case(seed, 12, 30);
    g_auto(Bench) bench = bench_new(problem, seed);
    if (!bench.network)
      continue;
    g_autoptr(EchSupplyProof) proof = ech_supply_proof_new(bench.network, bench.run);
    for (guint turn = 0; turn < seed % 2 * 4; turn++) {
      EchPlan *plan = ech_network_to_plan(bench.network, bench.open);
      ech_run_offer(bench.run, plan, ech_evaluate(problem, plan));
      g_autoptr(EchPlan) best = ech_run_ref_best(bench.run);
      if (!best || turn == 3)
        break;
      ech_supply_proof_advance(proof, 0, &bench.random, bench.open,
                               ech_plan_get_outcome(best)->objective, 5000);
      ech_network_fit_counts(bench.network, &bench.random, bench.open);
    }
    double optimum = find_optimum(problem);
    g_assert_cmpint(ech_supply_finish_with_cbc(bench.run, bench.network, proof, NULL), ==,
                    isfinite(optimum) != 0);
    g_autoptr(EchPlan) plan = ech_run_ref_best(bench.run);
    if (plan) {
      assert_same_cost(ech_plan_get_outcome(plan)->objective, optimum);
      g_assert_true(ech_plan_get_outcome(plan)->optimal);
    }
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/supply/sort-and-select", test_sort_and_select);
  g_test_add_func("/supply/kernels-give-the-same-bits", test_kernels_give_the_same_bits);
  g_test_add_func("/supply/tables-match-fresh-costs", test_tables_match_fresh_costs);
  g_test_add_func("/supply/no-bound-cuts-off-the-optimum", test_no_bound_cuts_off_the_optimum);
  g_test_add_func("/supply/blocks-of-clients", test_blocks_of_clients);
  g_test_add_func("/supply/cbc-finds-the-optimum", test_cbc_finds_the_optimum);
  return g_test_run();
}
