#include "solver/supply/network.h"

#include "model/space/distances.h"
#include "solver/hilbert.h"
#include "solver/supply/sort.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

gboolean ech_supply_check_size(double count, double limit, const char *format, GError **error) {
  if (count <= limit)
    return TRUE;
  g_autofree char *count_text = ech_format_number(count, 0);
  g_autofree char *limit_text = ech_format_number(limit, 0);
  g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE, format, count_text, limit_text);
  return FALSE;
}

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
static void add_clients(EchNetwork *network) {
  const EchPlaces *demand = ech_problem_get_places(network->problem, ECH_ROLE_DEMAND);
  gboolean may_be_unfed = ech_problem_get_costs(network->problem) != NULL;
  network->clients = g_new(EchSupplyClient, ech_places_get_count(demand));
  for (guint place = 0; place < ech_places_get_count(demand); place++) {
    double weight = ech_places_get(demand, place)->weight;
    if (weight == 0 && place > 0 && !may_be_unfed)
      continue;
    network->clients[network->n_clients++] =
        (EchSupplyClient){.place = place, .weight = MAX(weight, ECH_TINY_WEIGHT)};
    network->whole &= weight == floor(weight);
  }
}

static gboolean check_sizes(const EchNetwork *network, GError **error) {
  double n_arcs = 0;
  for (guint level = 1; level < network->n_levels; level++)
    n_arcs += (double)network->levels[level - 1].size * network->levels[level].size;
  return ech_supply_check_size(network->n_sites, ECH_SUPPLY_MAX_SITES,
                               _("There are %s sites, and a supply network may have at most %s. "
                                 "Give a shorter table of candidate sites."),
                               error) &&
         ech_supply_check_size(network->n_clients, ECH_SUPPLY_MAX_CLIENTS,
                               _("There are %s clients, and a supply network may have at most %s."),
                               error) &&
         ech_supply_check_size(n_arcs, ECH_SUPPLY_MAX_ARCS,
                               _("There are %s links between sites, and a supply network may have "
                                 "at most %s."),
                               error);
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
  for (guint j = 0; j < network->n_clients; j++) {
    EchSupplyClient *client = &network->clients[j];
    client->cap = MIN(client->cap, network->penalty);
    client->horizon = MIN(client->horizon, client->cap);
  }
}

static void index_by_depot(EchNetwork *network) {
  guint n_depots = network->last->size;
  gsize *starts = network->reach_starts = g_new0(gsize, n_depots + 2);
  for (guint j = 0; j < network->n_clients; j++)
    for (guint i = 0; i < network->clients[j].length; i++)
      starts[network->clients[j].depots[i] + 2]++;
  for (guint depot = 0; depot < n_depots; depot++)
    starts[depot + 2] += starts[depot + 1];
  network->reach = g_new(EchSupplyReach, network->n_pairs);
  for (guint j = 0; j < network->n_clients; j++) {
    const EchSupplyClient *client = &network->clients[j];
    for (guint i = 0; i < client->length; i++) {
      double below = client->costs[i] * (1 - FLT_EPSILON);
      network->reach[starts[client->depots[i] + 1]++] =
          (EchSupplyReach){j, below < FLT_MIN ? 0 : (float)MIN(below, FLT_MAX)};
    }
  }
}

EchNetwork *ech_network_new(const EchProblem *problem, const EchNetworkOptions *options,
                            GError **error) {
  g_autoptr(EchNetwork) network = g_new0(EchNetwork, 1);
  network->problem = problem;
  network->whole = TRUE;
  network->n_levels = ech_problem_get_supply(problem)->n_levels;
  network->last = &network->levels[network->n_levels - 1];
  GArray *sites = g_array_new(FALSE, FALSE, sizeof(EchSupplySite));
  for (guint level = 0; level < network->n_levels; level++)
    add_level(network, level, sites);
  network->n_sites = sites->len;
  network->sites = (EchSupplySite *)(gpointer)g_array_free(sites, FALSE);
  add_clients(network);

  if (!check_sizes(network, error) || !link_levels(network, options->run) ||
      !ech_network_list_depots(network, options, error))
    return NULL;
  set_penalty(network);
  if (options->reduce)
    index_by_depot(network);
  return g_steal_pointer(&network);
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
