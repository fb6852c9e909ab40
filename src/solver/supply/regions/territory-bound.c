/* By straight line, no path is shorter than the direct one. So a client pays at least the first
 * level's rate from its plant, plus what each later rate adds, from its site on that level. That
 * leaves one independent stage for each level.
 *
 * A table need not keep the triangle inequality. There the depots are fed as if every site above
 * were open, and those sites count only with their least fixed costs. */
#include "solver/supply/regions/territory-bound.h"

#include "solver/supply/regions/stage-bound.h"

/* For the rounding in the sums, relatively. */
#define TOLERANCE 5e-10

struct EchTerritoryBound {
  const EchTerritory *territory;
  EchStageBound *stages[ECH_MAX_LEVELS];
  double *least_feeds;
};

static void split_by_rates(EchTerritoryBound *bound, double pairs_a_site) {
  const EchTerritory *territory = bound->territory;
  const EchNetwork *network = territory->network;
  const double *rates = ech_problem_get_supply(network->problem)->rates;
  double extent = ech_territory_measure_extent(territory), counted = 0;
  for (guint level = 0; level < network->n_levels; level++) {
    double least_onward = rates[level];
    for (guint below = level + 1; below < network->n_levels; below++)
      least_onward = MIN(least_onward, rates[below]);
    EchStage stage = ech_territory_get_stage(territory, level);
    stage.feeds = territory->no_feeds;
    stage.rate = least_onward - counted;
    counted = least_onward;
    bound->stages[level] = ech_stage_bound_new(&stage, territory->open, stage.rate > 0 ? extent : 0,
                                               pairs_a_site * network->n_sites);
  }
}

static void open_all_above(EchTerritoryBound *bound) {
  const EchNetwork *network = bound->territory->network;
  g_autofree guint8 *all = g_new(guint8, network->n_sites);
  g_autofree guint *suppliers = g_new(guint, network->n_sites);
  memset(all, TRUE, network->n_sites);
  EchTerritory relaxed = *bound->territory;
  relaxed.open = all;
  relaxed.suppliers = suppliers;
  relaxed.feeds = bound->least_feeds = g_new0(double, network->n_sites);
  for (guint level = 0; level < network->n_levels; level++) {
    ech_territory_feed(&relaxed, level);
    EchStage stage = ech_territory_get_stage(&relaxed, level);
    bound->stages[level] = ech_stage_bound_new(&stage, bound->territory->open,
                                               stage.level == network->last ? INFINITY : 0, 0);
  }
}

EchTerritoryBound *ech_territory_bound_new(const EchTerritory *territory, double pairs_a_site) {
  EchTerritoryBound *bound = g_new0(EchTerritoryBound, 1);
  bound->territory = territory;
  if (territory->by_line)
    split_by_rates(bound, pairs_a_site);
  else
    open_all_above(bound);
  return bound;
}

void ech_territory_bound_free(EchTerritoryBound *bound) {
  for (guint level = 0; level < bound->territory->network->n_levels; level++)
    ech_stage_bound_free(bound->stages[level]);
  g_free(bound->least_feeds);
  g_free(bound);
}

static double sum_stages(const EchTerritoryBound *bound) {
  double total = 0;
  for (guint level = 0; level < bound->territory->network->n_levels; level++)
    total += ech_stage_bound_get(bound->stages[level]);
  return total;
}

void ech_territory_bound_step(EchTerritoryBound *bound) {
  for (guint level = 0; level < bound->territory->network->n_levels; level++) {
    double others = sum_stages(bound) - ech_stage_bound_get(bound->stages[level]);
    ech_stage_bound_step(bound->stages[level], bound->territory->cost - others);
  }
}

double ech_territory_bound_get(const EchTerritoryBound *bound) {
  return ech_supply_drop_tiny(sum_stages(bound) * (1 - TOLERANCE));
}

const float *ech_territory_bound_get_shares(const EchTerritoryBound *bound, guint level) {
  return ech_stage_bound_get_shares(bound->stages[level]);
}

EchNetwork *ech_territory_bound_find_core(const EchTerritoryBound *bound) {
  const EchTerritory *territory = bound->territory;
  const EchNetwork *network = territory->network;
  double gap = territory->cost - ech_territory_bound_get(bound);
  g_autofree guint8 *stays = g_new(guint8, network->n_sites);
  for (guint site = 0; site < network->n_sites; site++) {
    guint level = network->sites[site].level;
    stays[site] =
        territory->open[site] ||
        ech_stage_bound_get_rise(bound->stages[level], site - network->levels[level].first) <= gap;
  }
  return ech_network_new_part(network, stays);
}
