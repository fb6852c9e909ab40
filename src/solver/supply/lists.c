/* Each client's list of depots, cheapest first. */
#include "model/space/distances.h"
#include "model/space/geometry.h"
#include "model/space/spatial-index.h"
#include "solver/supply/network.h"
#include "solver/supply/sort.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define CLIENTS_PER_TASK 64
/* A table is in memory already, so its lists may be longer than straight lines' are. */
#define TABLE_ALLOWANCE 2

typedef struct {
  EchNetwork *network;
  const EchNetworkOptions *options;
  const EchSupplySite *depots;
  double rate;
  EchSpace space;
  EchPlaces *places;  /* the depots, for straight lines */
  EchVector *vectors; /* their positions */
  guint n_near;       /* in a shortened list: the nearest depots, which come with the hubs */
  guint n_hubs, *hubs;
  double least_feed;  /* among the depots */
  gint has_fractions; /* atomic */
} Lister;

static gboolean is_interrupted(const Lister *lister) {
  return lister->options->run && ech_run_is_interrupted(lister->options->run);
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
static gboolean copy_from_table(Lister *lister, GError **error) {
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
  if (!ech_supply_check_size(n_pairs, (double)lister->options->max_pairs * TABLE_ALLOWANCE,
                             _("The travel costs join %s pairs of a site and a client, and a "
                               "supply network may have at most %s."),
                             error))
    return FALSE;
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

/* One depot of each run: an existing one where there is any, as that is open in every plan. */
static void choose_hubs(Lister *lister) {
  gsize n_depots = lister->network->last->size;
  lister->hubs = g_new(guint, lister->n_hubs);
  for (guint run = 0; run < lister->n_hubs; run++) {
    guint start = run * n_depots / lister->n_hubs, end = (run + 1) * n_depots / lister->n_hubs;
    lister->hubs[run] = start;
    for (guint depot = start; depot < end; depot++)
      if (lister->depots[depot].existing)
        lister->hubs[run] = depot;
  }
}

/* A shortened list has the nearest depots, which serve when many are open, and an even sample of
 * hubs that all lists share, from which a plan with few depots can be made. */
static void prepare_lines(Lister *lister) {
  EchNetwork *network = lister->network;
  const EchPlaces *sites = ech_problem_get_places(network->problem, ECH_ROLE_SITES);
  guint n_depots = network->last->size;
  lister->space = ech_places_get_space(sites);
  lister->places = ech_places_new(lister->space);
  lister->vectors = g_new(EchVector, n_depots);
  lister->least_feed = INFINITY;
  for (guint depot = 0; depot < n_depots; depot++) {
    ech_places_append(lister->places, ech_places_get(sites, lister->depots[depot].place));
    lister->vectors[depot] = *ech_places_get_vector(lister->places, depot);
    lister->least_feed = MIN(lister->least_feed, lister->depots[depot].feed);
  }
  guint length = MIN(n_depots, MAX(lister->options->max_pairs / network->n_clients, 4));
  network->shortened = length < n_depots;
  lister->n_hubs = network->shortened ? length / 4 : 0;
  lister->n_near = length - lister->n_hubs;
  choose_hubs(lister);
  for (guint j = 0; j < network->n_clients; j++)
    network->clients[j].length = length;
  allocate_lists(network, (gsize)length * network->n_clients);
}

static EchCost measure_line(const Lister *lister, const EchVector *from, guint depot) {
  double chord = ech_chord_squared(&lister->vectors[depot], from);
  return (EchCost){depot, ech_distance_of_chord(lister->space, chord)};
}

/* Returns a distance that no depot left out is nearer than. `radius` carries a guess. */
static double gather_near(const Lister *lister, EchPoint at, double *radius, GArray *found) {
  const EchSpatialIndex *index = ech_places_get_index(lister->places);
  for (; found->len <= lister->n_near; *radius = MAX(*radius * 1.5, 1e-6)) {
    g_array_set_size(found, 0);
    ech_spatial_index_within(index, at, *radius, found);
  }
  ech_select_costs((EchCost *)(gpointer)found->data, found->len, lister->n_near);
  double rim = g_array_index(found, EchCost, lister->n_near).cost;
  *radius = rim * 1.2;
  g_array_set_size(found, lister->n_near);

  g_autofree guint8 *listed = g_new0(guint8, lister->network->last->size);
  for (guint i = 0; i < found->len; i++)
    listed[g_array_index(found, EchCost, i).to] = TRUE;
  EchVector from = ech_vector_of(lister->space, at);
  for (guint i = 0; i < lister->n_hubs; i++) {
    EchCost pair = measure_line(lister, &from, lister->hubs[i]);
    if (!listed[pair.to])
      g_array_append_val(found, pair);
  }
  return rim;
}

/* Fills `found` with the client's depots and their distances. */
static void gather(const Lister *lister, EchSupplyClient *client, double *radius, GArray *found) {
  const EchNetwork *network = lister->network;
  client->horizon = INFINITY;
  g_array_set_size(found, client->length);
  for (guint i = 0; i < client->length; i++)
    g_array_index(found, EchCost, i) = (EchCost){client->depots[i], client->costs[i]};
  if (!lister->places)
    return;
  const EchPlaces *demand = ech_problem_get_places(network->problem, ECH_ROLE_DEMAND);
  EchPoint at = ech_places_get(demand, client->place)->at;
  if (network->shortened) {
    double rim = gather_near(lister, at, radius, found);
    client->horizon = client->weight * (lister->least_feed + lister->rate * rim);
    return;
  }
  EchVector from = ech_vector_of(lister->space, at);
  g_array_set_size(found, network->last->size);
  for (guint depot = 0; depot < network->last->size; depot++)
    g_array_index(found, EchCost, depot) = measure_line(lister, &from, depot);
}

/* On one level, no client of an optimal plan pays more than a depot of its own would cost. */
static double find_cap(const Lister *lister, double weight, const EchCost *pairs, guint count) {
  double cap = INFINITY;
  if (!lister->options->reduce || lister->network->n_levels > 1)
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
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree EchCost *scratch = g_new(EchCost, network->last->size);
  double radius = 0;
  guint end = MIN((task + 1) * CLIENTS_PER_TASK, network->n_clients);
  for (guint j = task * CLIENTS_PER_TASK; j < end; j++) {
    gather(lister, &network->clients[j], &radius, found);
    store_list(lister, &network->clients[j], (EchCost *)(gpointer)found->data, found->len, scratch);
  }
}

gboolean ech_network_list_depots(EchNetwork *network, const EchNetworkOptions *options,
                                 GError **error) {
  Lister lister = {network, options, network->sites + network->last->first,
                   ech_problem_get_supply(network->problem)->rates[network->n_levels - 1]};
  if (!ech_problem_get_costs(network->problem))
    prepare_lines(&lister);
  else if (!copy_from_table(&lister, error))
    return FALSE;

  g_autoptr(EchPool) own_pool = options->run ? NULL : ech_pool_new(1);
  ech_pool_run(own_pool ? own_pool : ech_run_get_pool(options->run),
               (network->n_clients + CLIENTS_PER_TASK - 1) / CLIENTS_PER_TASK, list_some, &lister);
  g_clear_pointer(&lister.places, ech_places_unref);
  g_free(lister.vectors);
  g_free(lister.hubs);
  if (is_interrupted(&lister))
    return FALSE;

  network->whole &= !lister.has_fractions && !network->shortened;
  for (guint j = 0; j < network->n_clients; j++) {
    if (network->clients[j].length == 0)
      return ech_network_fail_unfed(network, network->clients[j].place, FALSE, error);
    network->n_pairs += network->clients[j].length;
  }
  return TRUE;
}
