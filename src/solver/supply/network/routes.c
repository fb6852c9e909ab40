/* Costing a set of open sites, and turning it into a plan. */
#include "solver/supply/network/network.h"

#include <echelon/score.h>
#include <math.h>

void ech_network_unpack(const EchNetwork *network, const guint64 *genome, guint8 *open) {
  for (guint site = 0; site < network->n_sites; site++)
    open[site] = ech_genome_get(genome, site) || network->sites[site].existing;
}

void ech_network_pack(const EchNetwork *network, const guint8 *open, guint64 *genome) {
  for (guint site = 0; site < network->n_sites; site++)
    if (ech_genome_get(genome, site) != open[site])
      ech_genome_flip(genome, site);
}

/* The open site one level up that feeds this one best, and the detour through it. */
static EchCost find_supplier(const EchNetwork *network, guint site, const guint8 *open,
                             const double *detours) {
  const EchSupplyLevel *level = &network->levels[network->sites[site].level], *above = level - 1;
  gsize row = (gsize)(site - level->first) * above->size;
  EchCost best = {ECH_NO_SITE, INFINITY};
  for (guint i = 0; i < above->size; i++) {
    guint supplier = above->first + level->suppliers[row + i];
    double arc = level->arcs[row + level->suppliers[row + i]];
    if (arc >= best.cost)
      break;
    if (open[supplier] && arc + detours[supplier] < best.cost)
      best = (EchCost){supplier, arc + detours[supplier]};
  }
  return best;
}

void ech_network_find_detours(const EchNetwork *network, const guint8 *open, double *detours) {
  memset(detours, 0, network->levels[0].size * sizeof *detours);
  for (guint site = network->levels[0].size; site < network->n_sites; site++)
    detours[site] = find_supplier(network, site, open, detours).cost;
}

/* The open depot that serves a client best below a limit, and what the client pays. */
static inline EchCost find_depot(const EchNetwork *network, const guint8 *open,
                                 const double *detours, const EchSupplyClient *client,
                                 double limit) {
  EchCost best = {ECH_NO_SITE, limit};
  guint first = network->last->first;
  for (guint i = 0; (i = ech_client_next_open(client, open + first, i)) < client->length; i++) {
    guint site = first + client->depots[i];
    double cost = client->costs[i] + client->weight * detours[site];
    if (cost < best.cost)
      best = (EchCost){site, cost};
    if (client->costs[i] >= best.cost)
      break;
  }
  return best;
}

double ech_network_cost(const EchNetwork *network, const guint8 *open, double *detours) {
  if (!network->clients) {
    g_autoptr(EchPlan) plan = ech_network_to_plan_using(network, open, NULL);
    return ech_evaluate(network->problem, plan);
  }
  ech_network_find_detours(network, open, detours);
  double cost = 0;
  for (guint site = 0; site < network->n_sites; site++)
    cost += open[site] * network->sites[site].fixed;
  for (const EchSupplyClient *client = network->clients;
       client < network->clients + network->n_clients; client++)
    cost += find_depot(network, open, detours, client, client->cap).cost;
  return ech_supply_drop_tiny(cost);
}

static int trace_without_lists(const EchNetwork *network, const guint8 *open, guint8 *used) {
  g_autoptr(EchPlan) plan = ech_network_to_plan_using(network, open, NULL);
  g_autoptr(EchSupplyScore) score = ech_supply_score_new(network->problem, plan);
  g_autofree guint8 *on_path = g_new0(guint8, network->n_sites); /* by facility */
  guint n_points = ech_places_get_count(ech_problem_get_places(network->problem, ECH_ROLE_DEMAND));
  for (guint place = 0; place < n_points; place++) {
    if (score->clients[place].supplier < 0)
      return (int)place;
    for (int i = score->clients[place].supplier; i >= 0; i = score->facilities[i].supplier)
      on_path[i] = TRUE;
  }
  for (guint index = 0; index < network->n_sites; index++) {
    const EchSupplySite *site = &network->sites[index];
    used[index] = open[index] && on_path[ech_plan_find(plan, site->place, site->level + 1)];
  }
  return -1;
}

/* Marks the sites on the clients' paths, and returns a client that has none, or -1. */
static int trace_paths(const EchNetwork *network, const guint8 *open, guint8 *used) {
  if (!network->clients)
    return trace_without_lists(network, open, used);
  g_autofree double *detours = g_new(double, network->n_sites);
  ech_network_find_detours(network, open, detours);
  for (guint j = 0; j < network->n_clients; j++) {
    guint site = find_depot(network, open, detours, &network->clients[j], INFINITY).to;
    if (site == ECH_NO_SITE)
      return (int)network->clients[j].place;
    while (!used[site]) {
      used[site] = TRUE;
      if (network->sites[site].level > 0)
        site = find_supplier(network, site, open, detours).to;
    }
  }
  return -1;
}

int ech_network_find_unfed(const EchNetwork *network, const guint8 *open) {
  g_autofree guint8 *used = g_new0(guint8, network->n_sites);
  return trace_paths(network, open, used);
}

/* A plan grows fastest in the problem's order. */
EchPlan *ech_network_to_plan_using(const EchNetwork *network, const guint8 *open,
                                   const guint8 *used) {
  guint n_places = ech_places_get_count(ech_problem_get_places(network->problem, ECH_ROLE_SITES));
  g_autofree guint8 *levels = g_new0(guint8, n_places);
  for (guint index = 0; index < network->n_sites; index++) {
    const EchSupplySite *site = &network->sites[index];
    gboolean idle = used && !used[index] && site->kept && !site->existing;
    if (open[index] && !idle)
      levels[site->place] = (guint8)(site->level + 1);
  }
  EchPlan *plan = ech_plan_new();
  for (guint place = 0; place < n_places; place++)
    if (levels[place] > 0)
      ech_plan_open(plan, place, levels[place]);
  return plan;
}

EchPlan *ech_network_to_plan(const EchNetwork *network, const guint8 *open) {
  g_autofree guint8 *used = g_new0(guint8, network->n_sites);
  return ech_network_to_plan_using(network, open,
                                   trace_paths(network, open, used) < 0 ? used : NULL);
}

EchPlan *ech_network_decode(const EchNetwork *network, const guint64 *genome) {
  g_autofree guint8 *open = g_new(guint8, network->n_sites);
  ech_network_unpack(network, genome, open);
  return ech_network_to_plan(network, open);
}

void ech_network_from_plan(const EchNetwork *network, const EchPlan *plan, guint8 *open) {
  for (guint index = 0; index < network->n_sites; index++) {
    const EchSupplySite *site = &network->sites[index];
    open[index] = site->existing || ech_plan_find(plan, site->place, site->level + 1) >= 0;
  }
}

void ech_network_fit_counts(const EchNetwork *network, EchRandom *random, guint8 *open) {
  for (const EchSupplyLevel *level = network->levels; level <= network->last; level++) {
    guint n_open = 0;
    for (guint site = level->first; site < level->first + level->size; site++)
      n_open += open[site];
    while (n_open < level->min_open || n_open > level->max_open) {
      guint site = level->first + ech_random_below(random, level->size);
      gboolean wanted = n_open < level->min_open;
      if (open[site] != wanted && !network->sites[site].existing) {
        open[site] = (guint8)wanted;
        n_open += wanted ? 1 : -1;
      }
    }
  }
}
