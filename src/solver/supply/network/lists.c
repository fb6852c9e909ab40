/* Each client's list of depots, cheapest first. */
#include "model/space/distances.h"
#include "model/space/geometry.h"

#include "solver/supply/network/network.h"
#include "solver/supply/network/sort.h"

#include <math.h>

#define CLIENTS_PER_TASK 64

typedef struct {
  EchNetwork *network;
  gboolean reduce;
  EchRun *run; /* may be NULL */
  const EchSupplySite *depots;
  double rate;
  EchVector *vectors; /* the depots' positions, for straight lines */
  gint has_fractions; /* atomic */
} Lister;

static gboolean is_interrupted(const Lister *lister) {
  return lister->run && ech_run_is_interrupted(lister->run);
}

/* Turns each client's length into room for a list that long. */
static void allocate_lists(EchNetwork *network, gsize n_pairs) {
  network->pair_depots = g_new(guint16, n_pairs + 1);
  network->pair_costs = g_new(double, n_pairs + 1);
  gsize start = 0;
  for (guint j = 0; j < network->n_clients; j++) {
    EchSupplyClient *client = &network->clients[j];
    client->depots = network->pair_depots + start;
    client->costs = network->pair_costs + start;
    start += client->length;
    client->length = 0;
  }
}

/* With a table no client is dropped, so clients and demand points have the same numbers. */
static gboolean copy_from_table(Lister *lister) {
  EchNetwork *network = lister->network;
  g_autoptr(EchDistances) distances = ech_distances_new(network->problem);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(EchCost));
  gsize n_pairs = 0;
  for (guint depot = 0; depot < network->last->size; depot++) {
    ech_distances_within(distances, lister->depots[depot].place, INFINITY, found);
    for (guint i = 0; i < found->len; i++)
      network->clients[g_array_index(found, EchCost, i).to].length++;
    n_pairs += found->len;
  }
  allocate_lists(network, n_pairs);
  for (guint depot = 0; depot < network->last->size; depot++) {
    if (is_interrupted(lister))
      return FALSE;
    ech_distances_within(distances, lister->depots[depot].place, INFINITY, found);
    for (guint i = 0; i < found->len; i++) {
      EchCost pair = g_array_index(found, EchCost, i);
      EchSupplyClient *client = &network->clients[pair.to];
      client->depots[client->length] = (guint16)depot;
      client->costs[client->length++] = pair.cost;
    }
  }
  return TRUE;
}

static void prepare_lines(Lister *lister) {
  EchNetwork *network = lister->network;
  const EchPlaces *sites = ech_problem_get_places(network->problem, ECH_ROLE_SITES);
  guint n_depots = network->last->size;
  lister->vectors = g_new(EchVector, n_depots);
  for (guint depot = 0; depot < n_depots; depot++)
    lister->vectors[depot] = *ech_places_get_vector(sites, lister->depots[depot].place);
  for (guint j = 0; j < network->n_clients; j++)
    network->clients[j].length = n_depots;
  allocate_lists(network, (gsize)n_depots * network->n_clients);
}

/* Fills `found` with the client's depots and their distances, and returns their number. */
static guint gather(const Lister *lister, const EchSupplyClient *client, EchCost *found) {
  if (!lister->vectors) {
    for (guint i = 0; i < client->length; i++)
      found[i] = (EchCost){client->depots[i], client->costs[i]};
    return client->length;
  }
  const EchPlaces *demand = ech_problem_get_places(lister->network->problem, ECH_ROLE_DEMAND);
  EchSpace space = ech_places_get_space(demand);
  const EchVector *at = ech_places_get_vector(demand, client->place);
  guint n_depots = lister->network->last->size;
  for (guint depot = 0; depot < n_depots; depot++)
    found[depot] = (EchCost){
        depot, ech_distance_of_chord(space, ech_chord_squared(&lister->vectors[depot], at))};
  return n_depots;
}

/* On one level, no client of an optimal plan pays more than a depot of its own would cost. */
static double find_cap(const Lister *lister, double weight, const EchCost *pairs, guint count) {
  double cap = INFINITY;
  if (!lister->reduce || lister->network->n_levels > 1)
    return cap;
  for (guint i = 0; i < count; i++) {
    const EchSupplySite *depot = &lister->depots[pairs[i].to];
    if (depot->existing || !lister->network->last->counted)
      cap = MIN(cap, weight * pairs[i].cost + (depot->existing ? 0 : depot->fixed));
  }
  return cap;
}

static void store_list(Lister *lister, EchSupplyClient *client, EchCost *pairs, guint count,
                       EchCost *scratch) {
  gboolean whole = TRUE;
  for (guint i = 0; i < count; i++) {
    double cost = lister->depots[pairs[i].to].feed + lister->rate * pairs[i].cost;
    pairs[i].cost = cost;
    whole = whole && cost == floor(cost);
  }
  if (!whole)
    g_atomic_int_set(&lister->has_fractions, TRUE);
  client->cap = find_cap(lister, client->weight, pairs, count);
  guint length = 0;
  for (guint i = 0; i < count; i++) {
    pairs[length] = pairs[i];
    length += isfinite(pairs[i].cost) && client->weight * pairs[i].cost <= client->cap;
  }
  ech_sort_costs(pairs, length, scratch);
  client->length = length;
  for (guint i = 0; i < length; i++) {
    client->depots[i] = (guint16)pairs[i].to;
    client->costs[i] = client->weight * pairs[i].cost;
  }
}

static void list_some(guint task, guint thread, gpointer data) {
  Lister *lister = data;
  EchNetwork *network = lister->network;
  if (is_interrupted(lister))
    return;
  g_autofree EchCost *found = g_new(EchCost, 2 * (gsize)network->last->size);
  guint end = MIN((task + 1) * CLIENTS_PER_TASK, network->n_clients);
  for (guint j = task * CLIENTS_PER_TASK; j < end; j++) {
    guint count = gather(lister, &network->clients[j], found);
    store_list(lister, &network->clients[j], found, count, found + count);
  }
}

gboolean ech_network_list_depots(EchNetwork *network, gboolean reduce, EchRun *run,
                                 GError **error) {
  Lister lister = {network, reduce, run, network->sites + network->last->first,
                   ech_problem_get_supply(network->problem)->rates[network->n_levels - 1]};
  if (!ech_problem_get_costs(network->problem))
    prepare_lines(&lister);
  else if (!copy_from_table(&lister))
    return FALSE;

  ech_pool_run(run ? ech_run_get_pool(run) : NULL,
               (network->n_clients + CLIENTS_PER_TASK - 1) / CLIENTS_PER_TASK, list_some, &lister);
  g_free(lister.vectors);
  if (is_interrupted(&lister))
    return FALSE;

  network->whole &= !lister.has_fractions;
  for (guint j = 0; j < network->n_clients; j++) {
    if (network->clients[j].length == 0)
      return ech_network_fail_unfed(network, network->clients[j].place, FALSE, error);
    network->n_pairs += network->clients[j].length;
  }
  return TRUE;
}
