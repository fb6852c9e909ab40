#include "solver/supply/network/network.h"

#include "model/space/distances.h"
#include "solver/hilbert.h"
#include "solver/supply/network/sort.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* What is listed at most. A table is in memory already, so it may have more pairs. */
#define MAX_SITES 30000
#define MAX_CLIENTS 500000
#define MAX_ARCS 2e7
#define MAX_PAIRS_BY_LINE 2.4e7
#define MAX_PAIRS_BY_TABLE 4.8e7
#define FEW_LINKS 1.5e6
#define FEW_SITES 3000
#define CLIENTS_BETWEEN_POLLS 64

gboolean ech_network_fail_unfed(const EchNetwork *network, guint place, gboolean by_counts,
                                GError **error) {
  const EchPlaces *demand = ech_problem_get_places(network->problem, ECH_ROLE_DEMAND);
  const char *label = ech_place_get_label(ech_places_get(demand, place));
  g_set_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE,
              by_counts ? _("No plan with these numbers of sites reaches every client: “%s”, for "
                            "one, is left out. Open more sites.")
                        : _("No chain of sites reaches the client “%s”."),
              label);
  return FALSE;
}

/* Neighbours get near numbers, so a run of sites is a region and the swap tables stay sparse. */
static void order_by_position(const EchPlaces *places, EchSupplySite *sites, guint count) {
  EchBox box;
  if (!ech_places_bounds(places, &box))
    return;
  g_autofree EchSupplySite *before = g_memdup2(sites, count * sizeof *sites);
  g_autofree EchCost *order = g_new(EchCost, 2 * (gsize)count);
  for (guint i = 0; i < count; i++)
    order[i] = (EchCost){
        i, (double)ech_hilbert_position(ech_places_get(places, sites[i].place)->at, &box)};
  ech_sort_costs(order, count, order + count);
  for (guint i = 0; i < count; i++)
    sites[i] = before[order[i].to];
}

static void add_level(EchNetwork *network, guint index, GArray *sites) {
  const EchPlaces *places = ech_problem_get_places(network->problem, ECH_ROLE_SITES);
  const EchCostTable *table = ech_problem_get_costs(network->problem);
  EchSupplyLevel *level = &network->levels[index];
  level->first = sites->len;
  int n_new = ech_problem_get_supply(network->problem)->open[index];
  level->counted = n_new != ECH_ANY_COUNT;
  guint n_existing = 0;
  for (guint place = 0; place < ech_places_get_count(places); place++) {
    EchSlot slot = ech_problem_get_slot(network->problem, place, index + 1);
    if (slot == ECH_SLOT_BARRED)
      continue;
    EchSupplySite site = {place, index, .existing = slot == ECH_SLOT_EXISTING,
                          .fixed = ech_places_get(places, place)->fixed_cost};
    site.table_row =
        table ? ech_places_match(places, place, ech_cost_table_get_places(table, ECH_ROLE_SITES))
              : -1;
    site.kept = site.existing || (site.fixed == 0 && !level->counted);
    g_array_append_val(sites, site);
    n_existing += site.existing;
    network->whole &= site.fixed == floor(site.fixed);
  }
  level->size = sites->len - level->first;
  level->min_open = level->counted ? n_existing + n_new : MAX(n_existing, 1);
  level->max_open = level->counted ? level->min_open : level->size;
  order_by_position(places, &g_array_index(sites, EchSupplySite, level->first), level->size);
}

/* Without a table every plan feeds everyone, so one client of no weight stands for them all. */
double ech_supply_weigh_client(const EchProblem *problem, guint place) {
  double weight = ech_places_get(ech_problem_get_places(problem, ECH_ROLE_DEMAND), place)->weight;
  if (weight == 0 && place > 0 && !ech_problem_get_costs(problem))
    return 0;
  return MAX(weight, ECH_TINY_WEIGHT);
}

static void add_clients(EchNetwork *network) {
  network->clients = g_new(EchSupplyClient, network->n_clients);
  for (guint place = 0, j = 0; j < network->n_clients; place++) {
    double weight = ech_supply_weigh_client(network->problem, place);
    if (weight > 0)
      network->clients[j++] = (EchSupplyClient){.place = place, .weight = weight};
    network->whole &= weight == ECH_TINY_WEIGHT || weight == floor(weight);
  }
}

const EchCost *ech_network_get_row(const EchNetwork *network, guint site, EchRole role,
                                   guint *count) {
  int row = network->sites[site].table_row;
  *count = 0;
  return row < 0
             ? NULL
             : ech_cost_table_get_row(ech_problem_get_costs(network->problem), row, role, count);
}

static double count_arcs(const EchNetwork *network) {
  double n_arcs = 0;
  for (guint level = 1; level < network->n_levels; level++)
    n_arcs += (double)network->levels[level - 1].size * network->levels[level].size;
  return n_arcs;
}

static double count_pairs(const EchNetwork *network) {
  if (!ech_problem_get_costs(network->problem))
    return (double)network->n_clients * network->last->size;
  double n_pairs = 0;
  for (guint site = network->last->first, count; site < network->n_sites; site++) {
    ech_network_get_row(network, site, ECH_ROLE_DEMAND, &count);
    n_pairs += count;
  }
  return n_pairs;
}

double ech_network_count_links(const EchNetwork *network) {
  return count_pairs(network) + count_arcs(network);
}

gboolean ech_network_can_list(const EchNetwork *network) {
  double max_pairs =
      ech_problem_get_costs(network->problem) ? MAX_PAIRS_BY_TABLE : MAX_PAIRS_BY_LINE;
  return network->n_sites <= MAX_SITES && network->n_clients <= MAX_CLIENTS &&
         count_arcs(network) <= MAX_ARCS && count_pairs(network) <= max_pairs;
}

gboolean ech_network_is_small(const EchNetwork *network) {
  return network->n_sites <= FEW_SITES && ech_network_count_links(network) <= FEW_LINKS &&
         ech_network_can_list(network);
}

static void link_site(EchNetwork *network, const EchDistances *distances, guint index,
                      EchCost *scratch) {
  EchSupplySite *site = &network->sites[index];
  const EchSupplyLevel *level = &network->levels[site->level], *above = level - 1;
  double rate = ech_problem_get_supply(network->problem)->rates[site->level - 1];
  for (guint i = 0; i < above->size; i++) {
    const EchSupplySite *supplier = &network->sites[above->first + i];
    double distance = ech_distances_get(distances, supplier->place, ECH_ROLE_SITES, site->place);
    double cost = isfinite(distance) ? supplier->feed + rate * distance : INFINITY;
    scratch[i] = (EchCost){i, cost};
    network->whole &= cost == floor(cost);
  }
  ech_sort_costs(scratch, above->size, scratch + above->size);
  site->feed = scratch[0].cost;
  gsize row = (gsize)(index - level->first) * above->size;
  for (guint i = 0; i < above->size; i++) {
    level->suppliers[row + i] = (guint16)scratch[i].to;
    level->arcs[row + scratch[i].to] =
        isfinite(site->feed) ? scratch[i].cost - site->feed : INFINITY;
  }
}

static gboolean link_levels(EchNetwork *network, const EchRun *run) {
  g_autoptr(EchDistances) distances = ech_distances_new(network->problem);
  g_autofree EchCost *scratch = g_new(EchCost, 2 * (gsize)network->n_sites);
  for (guint index = 1; index < network->n_levels; index++) {
    EchSupplyLevel *level = &network->levels[index];
    level->arcs = g_new(double, (gsize)level->size *level[-1].size);
    level->suppliers = g_new(guint16, (gsize)level->size * level[-1].size);
    for (guint site = level->first; site < level->first + level->size; site++) {
      if (run && ech_run_is_interrupted(run))
        return FALSE;
      link_site(network, distances, site, scratch);
    }
  }
  return TRUE;
}

static double longest_detour(const EchNetwork *network) {
  double total = 0;
  for (guint index = 1; index < network->n_levels; index++) {
    const EchSupplyLevel *level = &network->levels[index];
    double longest = 0;
    for (gsize arc = 0; arc < (gsize)level->size * level[-1].size; arc++)
      if (isfinite(level->arcs[arc]))
        longest = MAX(longest, level->arcs[arc]);
    total += longest;
  }
  return total;
}

static void set_penalty(EchNetwork *network) {
  double detour = longest_detour(network), dearest = 0;
  for (guint site = 0; site < network->n_sites; site++)
    dearest += network->sites[site].fixed;
  for (guint j = 0; j < network->n_clients; j++) {
    const EchSupplyClient *client = &network->clients[j];
    dearest += client->costs[client->length - 1] + client->weight * detour;
  }
  network->penalty = ceil(2 * dearest) + 1;
  for (guint j = 0; j < network->n_clients; j++)
    network->clients[j].cap = MIN(network->clients[j].cap, network->penalty);
}

gboolean ech_network_index_by_depot(EchNetwork *network, const EchRun *run) {
  guint n_depots = network->last->size;
  gsize *starts = network->reach_starts = g_new0(gsize, n_depots + 2);
  for (guint j = 0; j < network->n_clients; j++)
    for (guint i = 0; i < network->clients[j].length; i++)
      starts[network->clients[j].depots[i] + 2]++;
  for (guint depot = 0; depot < n_depots; depot++)
    starts[depot + 2] += starts[depot + 1];
  network->reach = g_new(EchSupplyReach, network->n_pairs);
  for (guint j = 0; j < network->n_clients; j++) {
    if (run && j % CLIENTS_BETWEEN_POLLS == 0 && ech_run_is_interrupted(run))
      return FALSE;
    const EchSupplyClient *client = &network->clients[j];
    for (guint i = 0; i < client->length; i++) {
      double below = client->costs[i] * (1 - FLT_EPSILON);
      network->reach[starts[client->depots[i] + 1]++] =
          (EchSupplyReach){j, below < FLT_MIN ? 0 : (float)MIN(below, FLT_MAX)};
    }
  }
  return TRUE;
}

gboolean ech_network_list(EchNetwork *network, gboolean reduce, EchRun *run, GError **error) {
  add_clients(network);
  if (!link_levels(network, run) || !ech_network_list_depots(network, reduce, run, error))
    return FALSE;
  set_penalty(network);
  return !reduce || ech_network_index_by_depot(network, run);
}

static guint count_clients(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint count = 0;
  for (guint place = 0; place < ech_places_get_count(demand); place++)
    count += ech_supply_weigh_client(problem, place) > 0;
  return count;
}

EchNetwork *ech_network_new(const EchProblem *problem) {
  EchNetwork *network = g_new(EchNetwork, 1);
  *network =
      (EchNetwork){problem, ech_problem_get_supply(problem)->n_levels,
                   .n_clients = count_clients(problem), .penalty = G_MAXDOUBLE, .whole = TRUE};
  network->last = &network->levels[network->n_levels - 1];
  GArray *sites = g_array_new(FALSE, FALSE, sizeof(EchSupplySite));
  for (guint level = 0; level < network->n_levels; level++)
    add_level(network, level, sites);
  network->n_sites = sites->len;
  network->sites = (EchSupplySite *)(gpointer)g_array_free(sites, FALSE);
  return network;
}

EchNetwork *ech_network_new_part(const EchNetwork *whole, const guint8 *stays) {
  EchNetwork *part = g_new(EchNetwork, 1);
  *part = (EchNetwork){whole->problem,
                       whole->n_levels,
                       .n_clients = whole->n_clients,
                       .last = &part->levels[whole->n_levels - 1],
                       .sites = g_new(EchSupplySite, whole->n_sites),
                       .penalty = G_MAXDOUBLE,
                       .whole = whole->whole};
  for (guint index = 0; index < whole->n_levels; index++) {
    const EchSupplyLevel *level = &whole->levels[index];
    guint first = part->n_sites;
    for (guint site = level->first; site < level->first + level->size; site++)
      if (stays[site])
        part->sites[part->n_sites++] = whole->sites[site];
    guint size = part->n_sites - first;
    part->levels[index] =
        (EchSupplyLevel){first, size, level->min_open, MIN(level->max_open, size), level->counted};
  }
  return part;
}

void ech_network_free(EchNetwork *network) {
  for (guint level = 0; level < network->n_levels; level++) {
    g_free(network->levels[level].arcs);
    g_free(network->levels[level].suppliers);
  }
  g_free(network->sites);
  g_free(network->clients);
  g_free(network->pair_depots);
  g_free(network->pair_costs);
  g_free(network->reach_starts);
  g_free(network->reach);
  g_free(network);
}
