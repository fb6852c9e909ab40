/* Costing a set of open sites, and turning it into a plan. */
#include "solver/supply/network.h"

#include "model/space/geometry.h"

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

/* A plan's paths. The open depots are listed only where the clients' lists may lack them. */
typedef struct {
  const EchNetwork *network;
  const guint8 *open;
  const double *detours;
  GArray *open_depots;
} Routes;

static Routes find_routes(const EchNetwork *network, const guint8 *open, double *detours) {
  ech_network_find_detours(network, open, detours);
  Routes routes = {network, open, detours};
  if (network->shortened) {
    routes.open_depots = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint site = network->last->first; site < network->n_sites; site++)
      if (open[site])
        g_array_append_val(routes.open_depots, site);
  }
  return routes;
}

static void routes_clear(Routes *routes) { g_clear_pointer(&routes->open_depots, g_array_unref); }

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Routes, routes_clear)

static EchCost look_past_list(const Routes *routes, const EchSupplyClient *client, EchCost best) {
  const EchNetwork *network = routes->network;
  const EchPlaces *sites = ech_problem_get_places(network->problem, ECH_ROLE_SITES);
  const EchPlaces *demand = ech_problem_get_places(network->problem, ECH_ROLE_DEMAND);
  const EchVector *at = ech_places_get_vector(demand, client->place);
  double rate = ech_problem_get_supply(network->problem)->rates[network->n_levels - 1];
  for (guint i = 0; i < routes->open_depots->len; i++) {
    guint site = g_array_index(routes->open_depots, guint, i);
    double distance = ech_distance_of_chord(
        ech_places_get_space(sites),
        ech_chord_squared(ech_places_get_vector(sites, network->sites[site].place), at));
    double cost =
        client->weight * (network->sites[site].feed + routes->detours[site] + rate * distance);
    if (cost < best.cost)
      best = (EchCost){site, cost};
  }
  return best;
}

/* The open depot that serves a client best below a limit, and what the client pays. */
static inline EchCost find_depot(const Routes *routes, const EchSupplyClient *client,
                                 double limit) {
  EchCost best = {ECH_NO_SITE, limit};
  guint first = routes->network->last->first;
  for (guint i = 0; (i = ech_client_next_open(client, routes->open + first, i)) < client->length;
       i++) {
    guint site = first + client->depots[i];
    double cost = client->costs[i] + client->weight * routes->detours[site];
    if (cost < best.cost)
      best = (EchCost){site, cost};
    if (client->costs[i] >= best.cost)
      break;
  }
  return routes->open_depots && best.cost > client->horizon ? look_past_list(routes, client, best)
                                                            : best;
}

double ech_network_cost(const EchNetwork *network, const guint8 *open, double *detours) {
  g_auto(Routes) routes = find_routes(network, open, detours);
  double cost = 0;
  for (guint site = 0; site < network->n_sites; site++)
    cost += open[site] * network->sites[site].fixed;
  for (guint j = 0; j < network->n_clients; j++)
    cost += find_depot(&routes, &network->clients[j], network->clients[j].cap).cost;
  return cost < sqrt(ECH_TINY_WEIGHT) ? 0 : cost;
}

/* Marks the sites on the clients' paths, and returns a client that has none, or -1. */
static int trace_paths(const EchNetwork *network, const guint8 *open, guint8 *used) {
  g_autofree double *detours = g_new(double, network->n_sites);
  g_auto(Routes) routes = find_routes(network, open, detours);
  for (guint j = 0; j < network->n_clients; j++) {
    guint site = find_depot(&routes, &network->clients[j], INFINITY).to;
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

EchPlan *ech_network_to_plan(const EchNetwork *network, const guint8 *open) {
  g_autofree guint8 *used = g_new0(guint8, network->n_sites);
  gboolean traced = trace_paths(network, open, used) < 0;
  EchPlan *plan = ech_plan_new();
  for (guint index = 0; index < network->n_sites; index++) {
    const EchSupplySite *site = &network->sites[index];
    gboolean idle = traced && !used[index] && site->kept && !site->existing;
    if (open[index] && !idle)
      ech_plan_open(plan, site->place, site->level + 1);
  }
  return plan;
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
