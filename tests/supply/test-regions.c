/* The search by regions, on networks small enough to know the answer, and on large ones. */
#include "model/space/distances.h"

#include "solver/supply/regions/first-plan.h"
#include "solver/supply/regions/market.h"
#include "solver/supply/regions/regions.h"
#include "solver/supply/regions/territory-bound.h"
#include "supply/cases.h"

#include <echelon/score.h>

static double cost_of(const EchPlan *plan) { return ech_plan_get_outcome(plan)->objective; }
static double bound_of(const EchPlan *plan) { return ech_plan_get_outcome(plan)->bound; }

/* Whatever the network's size. The plan is checked by the plain evaluator. */
static EchPlan *search_regions(const EchProblem *problem, guint generations, guint threads,
                               GError **error) {
  EchSolveOptions options = {
      .generations = generations, .threads = threads, .seed = 1, .target = NAN};
  g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
  g_autoptr(EchNetwork) network = ech_network_new(problem);
  if (!ech_supply_search_regions(run, network, NULL, error))
    return NULL;
  EchPlan *plan = ech_run_ref_best(run);
  g_assert_true(ech_plan_check(plan, problem, NULL));
  assert_same_cost(cost_of(plan), ech_evaluate(problem, plan));
  return plan;
}

/* The same straight lines as a table, with only the legs to clients that are within the limit. */
static void tabulate(EchProblem *problem, double limit) {
  g_autoptr(EchCostTable) table = ech_cost_table_new(&(EchCostOrigin){.limit = INFINITY});
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(problem, role));
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    gboolean is_depot = ech_places_get(sites, site)->level == ech_problem_get_n_levels(problem);
    g_array_set_size(row, 0);
    if (is_depot)
      ech_distances_within(distances, site, limit, row);
    for (guint to = 0; !is_depot && to < ech_places_get_count(sites); to++)
      g_array_append_vals(
          row, &(EchCost){to, ech_distances_get(distances, site, ECH_ROLE_SITES, to)}, 1);
    if (row->len > 0)
      ech_cost_table_set_row(table, site, is_depot ? ECH_ROLE_DEMAND : ECH_ROLE_SITES,
                             &g_array_index(row, EchCost, 0), row->len);
  }
  ech_problem_set_costs(problem, table);
}

static void test_suppliers_match_a_scan(void) {
  for (guint32 seed = 0; seed < 24; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    EchSpace space = seed % 2 ? ECH_SPACE_GLOBE : ECH_SPACE_PLANE;
    g_autoptr(EchPlaces) places = test_random_places(random, space, 300, seed % 3 ? 3000 : 4);
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(EchSupplier));
    for (guint i = 0; i < 8 * seed; i++)
      g_array_append_vals(entries,
                          &(EchSupplier){*ech_places_get_vector(places, i),
                                         100 * g_rand_int_range(random, 0, 4), i},
                          1);
    g_autoptr(EchSuppliers) suppliers = ech_suppliers_new(space, entries);
    for (guint point = 0; point < 300; point++) {
      const EchVector *at = ech_places_get_vector(places, point);
      double rate = point % 3 / 2.0;
      EchCost best = {ECH_NO_SUPPLIER, INFINITY};
      for (guint i = 0; i < entries->len; i++) {
        EchSupplier entry = g_array_index(entries, EchSupplier, i);
        EchCost offer = {entry.id,
                         entry.price +
                             rate * ech_distance_of_chord(space, ech_chord_squared(&entry.at, at))};
        if (entry.id != point &&
            (offer.cost < best.cost || (offer.cost == best.cost && offer.to < best.to)))
          best = offer;
      }
      EchCost found = ech_suppliers_find(suppliers, at, rate, point);
      g_assert_cmpuint(found.to, ==, best.to);
      g_assert_cmpfloat(found.cost, ==, best.cost);
    }
  }
}

static void test_small_cases(void) {
  guint n_feasible = 0, n_found = 0, n_cases = g_test_thorough() ? 20000 : 400;
  for (guint32 seed = 0; seed < n_cases; seed++) {
    g_autoptr(EchProblem) problem = random_small_case(seed);
    if (!ech_problem_check(problem, NULL))
      continue;
    g_autoptr(EchPlan) best = solve_by(problem, ECH_ALGORITHM_ENUMERATE, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(EchPlan) plan = search_regions(problem, 1, 1, &error);
    n_feasible += best != NULL;
    if (!plan) {
      /* Only counts on a table can hide a plan, and that is then not called infeasible. */
      g_assert_nonnull(ech_problem_get_costs(problem));
      g_assert_true(!best || error->code == ECH_ERROR_FAILED);
      continue;
    }
    g_assert_cmpfloat(bound_of(plan), <=, cost_of(best) * (1 + 1e-9));
    n_found += cost_of(plan) <= cost_of(best) * (1 + 1e-9);
  }
  g_assert_cmpuint(n_found, >, n_feasible * 8 / 10);
}

/* Even from a first plan and a bound that has hardly begun. */
static void test_core_keeps_the_optimum(void) {
  g_autoptr(EchPool) pool = ech_pool_new(1);
  guint n_shrunk = 0;
  for (guint32 seed = 0; seed < (g_test_thorough() ? 20000 : 600); seed++) {
    g_autoptr(EchProblem) problem = random_small_case(seed);
    g_autoptr(EchPlan) best = solve_by(problem, ECH_ALGORITHM_ENUMERATE, NULL);
    if (!best)
      continue;
    g_autoptr(EchNetwork) network = ech_network_new(problem);
    g_autoptr(EchTerritory) territory = ech_territory_new(network, pool);
    ech_territory_sketch(territory);
    if (isinf(territory->cost))
      continue;
    g_autoptr(EchTerritoryBound) bound = ech_territory_bound_new(territory, seed % 2 ? 1000 : 3);
    for (guint step = 0; step < seed % 50; step++)
      ech_territory_bound_step(bound);
    g_assert_cmpfloat(ech_territory_bound_get(bound), <=, cost_of(best) * (1 + 1e-9));
    g_autoptr(EchNetwork) core = ech_territory_bound_find_core(bound);
    g_autofree guint8 *open = g_new(guint8, core->n_sites);
    ech_network_from_plan(core, best, open);
    assert_same_cost(ech_network_cost(core, open, NULL), cost_of(best));
    n_shrunk += core->n_sites < network->n_sites;
  }
  g_assert_cmpuint(n_shrunk, >, 100);
}

static void test_proves_a_large_network(void) {
  g_autoptr(EchProblem) problem = random_planar_case(7, (guint[]){31000, 0}, 150, 20000);
  g_autoptr(EchPlan) plan = solve_by(problem, ECH_ALGORITHM_HYBRID, NULL);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
}

/* What the members of merged groups would leave a site, each at its group's price. */
static void check_earnings(const EchTerritory *territory, guint max_groups, double price) {
  EchStage stage = ech_territory_get_stage(territory, 0);
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(EchGroup));
  ech_loads_merge(stage.loads, stage.n_loads, max_groups, 0, groups);
  g_autofree EchLoad *loads = ech_groups_to_loads(groups);
  stage.loads = loads;
  stage.n_loads = groups->len;
  g_autofree double *prices = g_new(double, groups->len);
  for (guint j = 0; j < groups->len; j++)
    prices[j] = price;
  g_autofree double *earnings = g_new(double, stage.level->size);
  EchMarket *market = ech_line_market_new(&stage, &g_array_index(groups, EchGroup, 0),
                                          ech_territory_measure_extent(territory));
  market->earn(market, prices, earnings);
  market->free(market);
  for (guint site = 0; site < stage.level->size; site++) {
    double exact = 0;
    for (guint j = 0; j < territory->network->n_clients; j++) {
      double chord = ech_chord_squared(&territory->clients[j].at, &territory->posts[site].at);
      exact +=
          territory->clients[j].weight *
          fmax(price - ech_distance_of_chord(ech_problem_get_space(stage.network->problem), chord),
               0);
    }
    g_assert_cmpfloat(earnings[site], >=, exact);
    if (max_groups >= 100)
      g_assert_cmpfloat(earnings[site], <, 1.1 * exact);
  }
}

static void test_earnings_are_never_too_low(void) {
  g_autoptr(EchPool) pool = ech_pool_new(2);
  for (EchSpace space = ECH_SPACE_GLOBE, turn = 0; turn < 2; turn++, space = ECH_SPACE_PLANE) {
    g_autoptr(GRand) random = g_rand_new_with_seed(turn);
    g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
    for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++) {
      g_autoptr(EchPlaces) places =
          test_random_places(random, space, role == ECH_ROLE_DEMAND ? 2000 : 50, 2000);
      ech_problem_set_places(problem, role, places);
    }
    g_autoptr(EchNetwork) network = ech_network_new(problem);
    g_autoptr(EchTerritory) territory = ech_territory_new(network, pool);
    for (guint max_groups = 1; max_groups <= 10000; max_groups *= 10)
      check_earnings(territory, max_groups, ech_territory_measure_extent(territory) / 3);
  }
}

static void test_near_the_proved_optimum(void) {
  for (guint32 seed = 0; seed < 6; seed++) {
    gboolean deep = seed % 3 == 2;
    g_autoptr(EchProblem) problem =
        random_planar_case(seed, deep ? (guint[]){5, 200, 0} : (guint[]){300, 0}, 500, 20000);
    if (seed % 3 == 1)
      set_open_count(problem, 1, 70);
    if (seed >= 3)
      tabulate(problem, 200);
    g_autoptr(EchPlan) best = solve_by(problem, ECH_ALGORITHM_HYBRID, NULL);
    g_assert_true(ech_plan_get_outcome(best)->optimal);
    g_autoptr(EchPlan) plan = search_regions(problem, 3, 1, NULL);
    g_assert_cmpfloat(cost_of(plan), <, 1.002 * cost_of(best));
    g_assert_cmpfloat(bound_of(plan), <=, cost_of(best));
    g_assert_cmpfloat(bound_of(plan), >, (deep ? 0.85 : 0.995) * cost_of(best));

    g_autoptr(EchPlan) shared = search_regions(problem, 3, 5, NULL);
    g_assert_cmpfloat(cost_of(shared), ==, cost_of(plan));
    g_assert_cmpfloat(bound_of(shared), ==, bound_of(plan));
  }
}

static void test_many_sites(void) {
  for (guint turn = 0; turn < 3; turn++) {
    g_autoptr(EchProblem) problem = random_planar_case(
        turn, turn == 1 ? (guint[]){1000, 66000, 0} : (guint[]){67000, 0}, 600, 8000);
    if (turn == 2)
      tabulate(problem, 30);
    g_autoptr(EchPlan) plan = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 1, 2, NULL);
    g_assert_cmpfloat(cost_of(plan), <, (turn == 1 ? 1.5 : 1.2) * bound_of(plan));
  }
}

/* The time has run out before the solve begins. */
static void test_first_plan_is_sensible(void) {
  for (guint turn = 0; turn < 4; turn++) {
    g_autoptr(EchProblem) problem =
        random_planar_case(turn, (guint[]){turn < 2 ? 200 : 4000, 0}, 1000, 40000);
    if (turn % 2)
      set_open_count(problem, 1, 30);
    EchSolveOptions options;
    ech_solve_options_init(&options);
    options.time_limit = 1e-6;
    g_autoptr(EchPlan) first = ech_solve(problem, &options, NULL, NULL);
    g_autoptr(EchPlan) later = search_regions(problem, 1, 2, NULL);
    g_assert_cmpfloat(cost_of(first), <, (turn < 2 ? 1.03 : 1.2) * cost_of(later));
  }
}

static void test_warm_start(void) {
  g_autoptr(EchProblem) problem = random_planar_case(5, (guint[]){3100, 0}, 1500, 20000);
  g_autoptr(EchPlan) good = search_regions(problem, 3, 2, NULL);
  g_autoptr(EchPlan) cold =
      test_solve_for(problem, ECH_ALGORITHM_HYBRID, 0, 2, &(EchSolveContext){.quick = TRUE});
  EchSolveContext context = {.warm_start = good, .quick = TRUE};
  g_autoptr(EchPlan) warm = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 0, 2, &context);
  g_assert_cmpfloat(cost_of(cold), >, cost_of(good));
  g_assert_cmpfloat(cost_of(warm), <=, cost_of(good) * (1 + 1e-12));

  set_open_count(problem, 1, 3);
  g_autoptr(EchPlan) fewer = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 0, 2, &context);
  g_assert_cmpuint(ech_plan_count_new(fewer, problem, 1), ==, 3);
}

static void test_enumerates_without_lists(void) {
  g_autoptr(EchProblem) problem = random_planar_case(6, (guint[]){30001, 0}, 5, 1000);
  set_open_count(problem, 1, 1);
  g_autoptr(EchPlan) best = solve_by(problem, ECH_ALGORITHM_ENUMERATE, NULL);
  g_autoptr(EchPlan) plan = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 1, 2, NULL);
  assert_same_cost(cost_of(plan), cost_of(best));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/supply/regions/suppliers-match-a-scan", test_suppliers_match_a_scan);
  g_test_add_func("/supply/regions/small-cases", test_small_cases);
  g_test_add_func("/supply/regions/earnings-are-never-too-low", test_earnings_are_never_too_low);
  g_test_add_func("/supply/regions/near-the-proved-optimum", test_near_the_proved_optimum);
  g_test_add_func("/supply/regions/core-keeps-the-optimum", test_core_keeps_the_optimum);
  g_test_add_func("/supply/regions/proves-a-large-network", test_proves_a_large_network);
  g_test_add_func("/supply/regions/many-sites", test_many_sites);
  g_test_add_func("/supply/regions/first-plan-is-sensible", test_first_plan_is_sensible);
  g_test_add_func("/supply/regions/warm-start", test_warm_start);
  g_test_add_func("/supply/regions/enumerates-without-lists", test_enumerates_without_lists);
  return g_test_run();
}
