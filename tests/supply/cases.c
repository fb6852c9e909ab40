#include "supply/cases.h"

#include "model/space/distances.h"

#include <echelon/benchmark.h>
#include <echelon/solve.h>
#include <math.h>

static gboolean one_in(GRand *random, int n) { return g_rand_int_range(random, 0, n) == 0; }

static EchProblem *assemble(const EchPlaces *clients, const EchPlaces *sites, guint n_levels) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, clients);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  EchSupplyRules rules = {.n_levels = n_levels};
  for (guint level = 0; level < ECH_MAX_LEVELS; level++) {
    rules.rates[level] = level + 1 < n_levels ? 0.25 : 1;
    rules.open[level] = ECH_ANY_COUNT;
  }
  ech_problem_set_supply(problem, &rules);
  return problem;
}

void set_open_count(EchProblem *problem, guint level, int count) {
  EchSupplyRules rules = *ech_problem_get_supply(problem);
  rules.open[level - 1] = count;
  ech_problem_set_supply(problem, &rules);
}

static void add_random_table(EchProblem *problem, GRand *random) {
  g_autoptr(EchCostTable) table = ech_cost_table_new(&(EchCostOrigin){.limit = INFINITY});
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(problem, role));
  double missing = one_in(random, 3) ? 0 : g_rand_double_range(random, 0, 0.6);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < n_sites; site++)
    for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++) {
      guint n_targets = ech_places_get_count(ech_problem_get_places(problem, role)), count = 0;
      g_autofree EchCost *row = g_new(EchCost, n_targets);
      for (guint to = 0; to < n_targets; to++)
        if (g_rand_double(random) >= missing)
          row[count++] = (EchCost){to, g_rand_int_range(random, 0, 20)};
      ech_cost_table_set_row(table, site, role, row, count);
    }
  ech_problem_set_costs(problem, table);
}

static EchPlaces *random_small_sites(GRand *random, EchSpace space, guint n_levels) {
  guint count = g_rand_int_range(random, (int)n_levels, 13);
  EchPlaces *sites = test_random_places(random, space, count, 12);
  int dearest = 1 << g_rand_int_range(random, 0, 13);
  for (guint i = 0; i < count; i++) {
    EchPlace site = *ech_places_get(sites, i);
    site.level = i % n_levels + 1;
    site.fixed_cost = one_in(random, 10) ? 0 : g_rand_int_range(random, dearest / 2, dearest);
    site.status = one_in(random, 10)                   ? ECH_SITE_EXISTING
                  : i >= n_levels && one_in(random, 8) ? ECH_SITE_EXCLUDED
                                                       : ECH_SITE_CANDIDATE;
    ech_places_set(sites, i, &site);
  }
  return sites;
}

EchProblem *random_small_case(guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  guint n_levels = one_in(random, 3) ? 1 : g_rand_int_range(random, 1, 5);
  EchSpace space = one_in(random, 4) ? ECH_SPACE_GLOBE : ECH_SPACE_PLANE;
  g_autoptr(EchPlaces) sites = random_small_sites(random, space, n_levels);
  g_autoptr(EchPlaces) clients =
      test_random_places(random, space, g_rand_int_range(random, 1, 16), 12);
  for (guint i = 0; i < ech_places_get_count(clients); i++) {
    EchPlace client = *ech_places_get(clients, i);
    client.weight = i > 0 && one_in(random, 6) ? 0 : client.weight + 1;
    ech_places_set(clients, i, &client);
  }
  EchProblem *problem = assemble(clients, sites, n_levels);
  if (one_in(random, 2))
    add_random_table(problem, random);
  EchSupplyRules rules = *ech_problem_get_supply(problem);
  for (guint level = 0; level < n_levels; level++) {
    rules.rates[level] = g_rand_int_range(random, 0, 7) / (seed % 2 ? 1.0 : 3.0);
    int n_free = (int)ech_problem_count_slots(problem, level + 1, ECH_SLOT_FREE);
    int least = ech_problem_count_slots(problem, level + 1, ECH_SLOT_EXISTING) == 0;
    if (one_in(random, 3))
      rules.open[level] = g_rand_int_range(random, least, MIN(n_free, 4) + 1);
  }
  ech_problem_set_supply(problem, &rules);
  return problem;
}

EchProblem *random_planar_case(guint32 seed, const guint *sizes, guint n_clients,
                               double fixed_cost) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  guint n_levels = 0, n_sites = 0;
  for (; sizes[n_levels] > 0; n_levels++)
    n_sites += sizes[n_levels];
  g_autoptr(EchPlaces) sites = test_random_places(random, ECH_SPACE_PLANE, n_sites, 1000);
  for (guint level = 0, i = 0; level < n_levels; level++)
    for (guint end = i + sizes[level]; i < end; i++) {
      EchPlace site = *ech_places_get(sites, i);
      site.level = level + 1;
      site.fixed_cost = fixed_cost * g_rand_double_range(random, 0.5, 1);
      ech_places_set(sites, i, &site);
    }
  g_autoptr(EchPlaces) clients = test_random_places(random, ECH_SPACE_PLANE, n_clients, 1000);
  return assemble(clients, sites, n_levels);
}

EchProblem *random_matrix_case(guint32 seed, guint n_sites, guint n_clients) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  GString *text = g_string_new(NULL);
  g_string_printf(text, "MLUFLP 1 %u %u", n_clients, n_sites);
  for (guint i = 0; i < n_sites * (n_clients + 1); i++)
    g_string_append_printf(text, " %d", g_rand_int_range(random, 100, 200));
  g_autoptr(GBytes) bytes = g_string_free_to_bytes(text);
  return ech_benchmark_parse("random", bytes, NULL);
}

/* The cheapest way to bring a unit to a target from the open sites of a level. */
static double cheapest_path(const EchProblem *problem, const EchDistances *distances,
                            const EchPlan *plan, guint level, EchRole role, guint target) {
  if (level == 0)
    return 0;
  guint count;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  double best = INFINITY, rate = ech_problem_get_supply(problem)->rates[level - 1];
  for (guint i = 0; i < count; i++) {
    double leg = ech_distances_get(distances, open[i].site, role, target);
    if (open[i].level == level && isfinite(leg))
      best = fmin(best, rate * leg + cheapest_path(problem, distances, plan, level - 1,
                                                   ECH_ROLE_SITES, open[i].site));
  }
  return best;
}

double cost_by_every_path(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  const EchPlaces *clients = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double cost = 0;
  for (guint j = 0; j < ech_places_get_count(clients); j++) {
    double path = cheapest_path(problem, distances, plan, ech_problem_get_n_levels(problem),
                                ECH_ROLE_DEMAND, j);
    if (!isfinite(path))
      return INFINITY;
    cost += ech_places_get(clients, j)->weight * path;
  }
  guint count;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    cost +=
        ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), open[i].site)->fixed_cost;
  return cost;
}

EchPlan *solve_by(const EchProblem *problem, EchAlgorithm algorithm, GError **error) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.threads = 1;
  options.ga.stall_generations = 60;
  return ech_solve(problem, &options, NULL, error);
}

void assert_same_cost(double cost, double expected) {
  if (isinf(expected))
    g_assert_cmpfloat(cost, ==, expected);
  else
    g_assert_cmpfloat_with_epsilon(cost, expected, 1e-9 * (1 + expected));
}
