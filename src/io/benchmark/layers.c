#include "io/benchmark/layers.h"

#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "model/space/distances.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

double ech_layers_count_costs(const EchBenchmarkLayers *layers) {
  double count = 0;
  for (guint level = 0; level < layers->n_levels; level++)
    count += (double)layers->sizes[level] * layers->sizes[level + 1];
  return count;
}

gboolean ech_layers_allocate(EchBenchmarkLayers *layers, GError **error) {
  if (ech_layers_count_costs(layers) > ECH_BENCHMARK_MAX_COSTS) {
    g_autofree char *limit = ech_format_number(ECH_BENCHMARK_MAX_COSTS, 0);
    g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE, _("A benchmark may hold at most %s costs."),
                limit);
    return FALSE;
  }
  for (guint level = 0; level < layers->n_levels; level++) {
    layers->fixed[level] = g_new(double, layers->sizes[level]);
    layers->costs[level] = g_new(double, (gsize)layers->sizes[level] * layers->sizes[level + 1]);
  }
  return TRUE;
}

void ech_layers_clear(EchBenchmarkLayers *layers) {
  for (guint level = 0; level < ECH_MAX_LEVELS; level++) {
    g_free(layers->fixed[level]);
    g_free(layers->costs[level]);
  }
  g_free(layers->demands);
  g_free(layers->capacities);
}

static void append_numbered(EchPlaces *places, double fixed_cost, guint level) {
  char id[16];
  g_snprintf(id, sizeof id, "%u", ech_places_get_count(places) + 1);
  ech_places_append(places,
                    &(EchPlace){.id = id, .weight = 1, .fixed_cost = fixed_cost, .level = level});
}

static void fill_table(EchCostTable *table, const EchBenchmarkLayers *layers) {
  guint first = 0;
  for (guint level = 0; level < layers->n_levels; level++) {
    guint n_sites = layers->sizes[level], n_targets = layers->sizes[level + 1];
    gboolean last = level + 1 == layers->n_levels;
    guint first_target = last ? 0 : first + n_sites;
    g_autofree EchCost *row = g_new(EchCost, n_targets);
    for (guint site = 0; site < n_sites; site++) {
      for (guint to = 0; to < n_targets; to++)
        row[to] = (EchCost){first_target + to, layers->costs[level][(gsize)to * n_sites + site]};
      ech_cost_table_set_row(table, first + site, last ? ECH_ROLE_DEMAND : ECH_ROLE_SITES, row,
                             n_targets);
    }
    first += n_sites;
  }
}

EchProblem *ech_layers_to_problem(const EchBenchmarkLayers *layers, const char *path) {
  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_NONE);
  for (guint level = 0; level < layers->n_levels; level++)
    for (guint site = 0; site < layers->sizes[level]; site++)
      append_numbered(sites, layers->fixed[level][site], level + 1);
  g_autoptr(EchPlaces) clients = ech_places_new(ECH_SPACE_NONE);
  for (guint client = 0; client < layers->sizes[layers->n_levels]; client++)
    append_numbered(clients, 0, 0);
  for (guint site = 0; layers->capacities && site < layers->sizes[0]; site++)
    ech_places_set_number(sites, site, ECH_FIELD_CAPACITY, layers->capacities[site]);
  for (guint client = 0; layers->demands && client < layers->sizes[1]; client++)
    ech_places_set_number(clients, client, ECH_FIELD_WEIGHT, layers->demands[client]);

  g_autoptr(EchCostTable) table = ech_cost_table_new(
      &(EchCostOrigin){.source = ECH_COSTS_BENCHMARK, .path = path, .limit = INFINITY});
  ech_cost_table_set_places(table, ECH_ROLE_SITES, sites);
  ech_cost_table_set_places(table, ECH_ROLE_DEMAND, clients);
  fill_table(table, layers);

  EchSupplyRules rules = {.n_levels = layers->n_levels};
  for (guint level = 0; level < ECH_MAX_LEVELS; level++) {
    rules.rates[level] = 1;
    rules.open[level] = ECH_ANY_COUNT;
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, clients);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_costs(problem, table);
  ech_problem_set_supply(problem, &rules);
  return problem;
}

/* Why the files cannot hold the problem, or NULL. */
static const char *find_obstacle(const EchProblem *problem) {
  if (!ech_problem_has_chains(problem))
    return _("Only a supply problem can be a benchmark.");
  if (ech_problem_has_capacities(problem))
    return _("A multi-level benchmark has no capacities.");
  const EchSupplyRules *rules = ech_problem_get_supply(problem);
  for (guint level = 0; level < rules->n_levels; level++)
    if (rules->open[level] != ECH_ANY_COUNT ||
        ech_problem_count_slots(problem, level + 1, ECH_SLOT_EXISTING) > 0)
      return _("A benchmark has no existing sites and no set number of sites to open.");
  const EchPlaces *clients = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  for (guint client = 0; rules->n_levels > 1 && client < ech_places_get_count(clients); client++)
    if (ech_places_get(clients, client)->weight != 1)
      return _("In a benchmark with several levels, every client has a weight of 1.");
  return NULL;
}

static guint *list_sites(const EchProblem *problem, guint level) {
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  guint *sites = g_new(guint, n_sites);
  for (guint site = 0, count = 0; site < n_sites; site++)
    if (ech_problem_get_slot(problem, site, level + 1) == ECH_SLOT_FREE)
      sites[count++] = site;
  return sites;
}

/* FALSE when a pair is out of reach. */
static gboolean copy_level(EchBenchmarkLayers *layers, const EchProblem *problem, guint level) {
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  const EchPlaces *places = ech_problem_get_places(problem, ECH_ROLE_SITES);
  const EchPlaces *clients = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double rate = ech_problem_get_supply(problem)->rates[level];
  g_autofree guint *sites = list_sites(problem, level);
  g_autofree guint *below = level + 1 < layers->n_levels ? list_sites(problem, level + 1) : NULL;
  guint n_sites = layers->sizes[level];

  for (guint site = 0; site < n_sites; site++) {
    layers->fixed[level][site] = ech_places_get(places, sites[site])->fixed_cost;
    for (guint to = 0; to < layers->sizes[level + 1]; to++) {
      double distance = below ? ech_distances_get(distances, sites[site], ECH_ROLE_SITES, below[to])
                              : ech_distances_get(distances, sites[site], ECH_ROLE_DEMAND, to);
      if (!isfinite(distance))
        return FALSE;
      double weight = below ? 1 : ech_places_get(clients, to)->weight;
      layers->costs[level][(gsize)to * n_sites + site] = weight * rate * distance;
    }
  }
  return TRUE;
}

gboolean ech_layers_from_problem(EchBenchmarkLayers *layers, const EchProblem *problem,
                                 GError **error) {
  const char *obstacle = find_obstacle(problem);
  if (obstacle) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT, obstacle);
    return FALSE;
  }
  if (!ech_problem_check(problem, error))
    return FALSE;
  layers->n_levels = ech_problem_get_n_levels(problem);
  for (guint level = 0; level < layers->n_levels; level++)
    layers->sizes[level] = ech_problem_count_slots(problem, level + 1, ECH_SLOT_FREE);
  layers->sizes[layers->n_levels] =
      ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  if (!ech_layers_allocate(layers, error))
    return FALSE;
  for (guint level = 0; level < layers->n_levels; level++)
    if (!copy_level(layers, problem, level)) {
      g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                          _("A benchmark needs a cost for every pair, but some are out of reach."));
      return FALSE;
    }
  return TRUE;
}
