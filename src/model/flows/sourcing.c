/* Rounds the split flow, then moves and swaps clients under a fine for overloads that rises until
 * there are none, and then for as long as that saves anything. */
#include "model/flows/sourcing.h"

#include "model/capacity.h"
#include "model/flows/transport.h"
#include "model/plan-private.h"

#define CHOICES 8
/* Where depots have more clients than this, moving small ones does what a swap would. */
#define MAX_PARTNERS 48
#define MAX_REPAIRS 200
#define MAX_PASSES 10
/* As a share of the mean cost of a unit. */
#define FIRST_FINE 0.05
#define FINE_GROWTH 1.5
#define LEAST_SAVING 1e-12
#define NONE G_MAXUINT

typedef struct {
  double load, capacity;
  double upstream; /* the price of a unit on arrival; INFINITY if none can come */
  double fine;     /* for each unit too many */
  GArray *clients;
} Depot;

typedef struct {
  const EchTerms *terms;
  const GArray *customers;
  const EchTripOffer *offers;
  Depot *depots;
  guint n_depots;
  guint *sources; /* by point */
  double least_saving;
  gboolean allows_overloads;
} Sourcing;

/* A client goes to another depot, and a partner may come back from there. */
typedef struct {
  guint client, depot, partner;
  double change;
} Move;

static const EchCustomer *client_at(const Sourcing *sourcing, guint client) {
  return &g_array_index(sourcing->customers, EchCustomer, client);
}

static guint source_of(const Sourcing *sourcing, guint client) {
  return sourcing->sources[client_at(sourcing, client)->point];
}

static double find_cost(const Sourcing *sourcing, guint client, guint depot) {
  const EchTier *tier = ech_terms_get_last_tier(sourcing->terms);
  const EchCustomer *customer = client_at(sourcing, client);
  double distance = ech_distances_get(sourcing->terms->distances, ech_tier_get(tier, depot)->site,
                                      ECH_ROLE_DEMAND, customer->point);
  return isinf(distance)
             ? INFINITY
             : customer->weight * (sourcing->depots[depot].upstream + tier->rate * distance);
}

/* Half the tolerance leaves room for sums in another order. */
static double find_overload(const Depot *depot, double more) {
  double overload = depot->load + more - depot->capacity;
  return overload > depot->capacity * ECH_CAPACITY_TOLERANCE / 2 ? overload : 0;
}

static double find_fines(const Sourcing *sourcing, guint from, guint to, double weight) {
  const Depot *giver = &sourcing->depots[from], *taker = &sourcing->depots[to];
  double given = find_overload(giver, -weight) - find_overload(giver, 0);
  double taken = find_overload(taker, weight) - find_overload(taker, 0);
  if (!sourcing->allows_overloads)
    return given > 0 || taken > 0 ? INFINITY : 0;
  return giver->fine * given + taker->fine * taken;
}

static void consider(Move move, Move *best) {
  if (move.change < best->change)
    *best = move;
}

static void try_swaps(const Sourcing *sourcing, Move move, Move *best) {
  const GArray *partners = sourcing->depots[move.depot].clients;
  guint home = source_of(sourcing, move.client);
  for (guint i = 0; i < MIN(partners->len, MAX_PARTNERS); i++) {
    guint partner = g_array_index(partners, guint, i);
    double fines =
        find_fines(sourcing, home, move.depot,
                   client_at(sourcing, move.client)->weight - client_at(sourcing, partner)->weight);
    if (isfinite(fines))
      consider((Move){move.client, move.depot, partner,
                      move.change + fines + find_cost(sourcing, partner, home) -
                          find_cost(sourcing, partner, move.depot)},
               best);
  }
}

/* Of two who gain by a swap, one gains alone; so without fines the other need not look. */
static void try_client(const Sourcing *sourcing, guint client, gboolean swaps, Move *best) {
  guint home = source_of(sourcing, client);
  double cost = find_cost(sourcing, client, home), weight = client_at(sourcing, client)->weight;
  const EchTripOffer *offers = sourcing->offers + (gsize)client * CHOICES;
  for (guint i = 0; i < CHOICES && offers[i].provider != ECH_NO_PROVIDER; i++) {
    guint depot = offers[i].provider;
    double change = find_cost(sourcing, client, depot) - cost;
    if (depot == home || isinf(change) || (!sourcing->allows_overloads && change >= 0))
      continue;
    consider((Move){client, depot, NONE, change + find_fines(sourcing, home, depot, weight)}, best);
    if (swaps)
      try_swaps(sourcing, (Move){client, depot, NONE, change}, best);
  }
}

static void join(Sourcing *sourcing, guint client, guint depot) {
  sourcing->sources[client_at(sourcing, client)->point] = depot;
  sourcing->depots[depot].load += client_at(sourcing, client)->weight;
  g_array_append_val(sourcing->depots[depot].clients, client);
}

static void transfer(Sourcing *sourcing, guint client, guint depot) {
  Depot *home = &sourcing->depots[source_of(sourcing, client)];
  guint place = 0;
  while (g_array_index(home->clients, guint, place) != client)
    place++;
  g_array_remove_index_fast(home->clients, place);
  home->load = home->clients->len > 0 ? home->load - client_at(sourcing, client)->weight : 0;
  join(sourcing, client, depot);
}

static gboolean make_move(Sourcing *sourcing, Move move) {
  if (move.client == NONE)
    return FALSE;
  if (move.partner != NONE)
    transfer(sourcing, move.partner, source_of(sourcing, move.client));
  transfer(sourcing, move.client, move.depot);
  return TRUE;
}

static gboolean relieve(Sourcing *sourcing, const Depot *depot) {
  Move best = {NONE, .change = -sourcing->least_saving};
  for (guint i = 0; i < depot->clients->len; i++)
    try_client(sourcing, g_array_index(depot->clients, guint, i),
               depot->clients->len <= MAX_PARTNERS, &best);
  return make_move(sourcing, best);
}

static gboolean repair(Sourcing *sourcing) {
  gboolean was_whole = TRUE;
  for (Depot *depot = sourcing->depots; depot < sourcing->depots + sourcing->n_depots; depot++) {
    if (find_overload(depot, 0) == 0)
      continue;
    was_whole = FALSE;
    depot->fine *= FINE_GROWTH;
    for (guint left = depot->clients->len;
         left > 0 && find_overload(depot, 0) > 0 && relieve(sourcing, depot);)
      left--;
  }
  return !was_whole;
}

static gboolean improve(Sourcing *sourcing) {
  gboolean improved = FALSE;
  for (guint client = 0; client < sourcing->customers->len; client++) {
    Move best = {NONE, .change = -sourcing->least_saving};
    if (source_of(sourcing, client) != ECH_NO_PROVIDER)
      try_client(sourcing, client, TRUE, &best);
    improved |= make_move(sourcing, best);
  }
  return improved;
}

/* Each client goes to the depot that gives it most. Returns whether all were served. */
static gboolean round_off(Sourcing *sourcing, const EchTransport *split) {
  const EchTier *tier = ech_terms_get_last_tier(sourcing->terms);
  guint n_points = sourcing->terms->n_points;
  g_autoptr(GArray) legs = g_array_new(FALSE, FALSE, sizeof(EchLeg));
  g_autofree double *unserved = g_new0(double, n_points), *largest = g_new0(double, n_points);
  ech_transport_list_legs(split, legs, unserved);
  for (guint i = 0; i < legs->len; i++) {
    const EchFlow *flow = &g_array_index(legs, EchLeg, i).flow;
    if (flow->role == ECH_ROLE_DEMAND && flow->amount > largest[flow->to]) {
      largest[flow->to] = flow->amount;
      sourcing->sources[flow->to] = ech_tier_find(tier, flow->from);
    }
  }
  for (guint client = 0; client < sourcing->customers->len; client++)
    if (source_of(sourcing, client) != ECH_NO_PROVIDER)
      join(sourcing, client, source_of(sourcing, client));
  EchTransportTotals totals = ech_transport_get_totals(split);
  return totals.unserved <= ECH_CAPACITY_TOLERANCE * totals.served;
}

guint *ech_choose_sources(const EchTerms *terms) {
  const EchTier *tier = ech_terms_get_last_tier(terms);
  g_autoptr(EchTransport) split = ech_transport_new(terms);
  g_autoptr(GArray) customers = ech_customers_new(terms->problem, terms->weights);
  g_autoptr(EchOffers) search = ech_offers_new(terms->problem, terms->distances, tier, customers);
  g_autofree EchToll *prices = ech_transport_dup_prices(split, TRUE);
  g_autofree EchToll *upstream = ech_transport_dup_prices(split, FALSE);
  g_autofree EchTripOffer *offers = ech_offers_find(search, prices, CHOICES);
  g_autofree Depot *depots = g_new(Depot, tier->providers->len + 1);
  EchTransportTotals totals = ech_transport_get_totals(split);
  double unit = totals.cost > 0 ? totals.cost / totals.served : 1;
  for (guint i = 0; i < tier->providers->len; i++)
    depots[i] = (Depot){0, ech_tier_get(tier, i)->capacity,
                        upstream[i].penalty < ECH_FORBIDDEN / 2 ? upstream[i].cost : INFINITY,
                        FIRST_FINE * unit, g_array_new(FALSE, FALSE, sizeof(guint))};
  Sourcing sourcing = {terms,
                       customers,
                       offers,
                       depots,
                       tier->providers->len,
                       g_new(guint, terms->n_points + 1),
                       LEAST_SAVING * unit * totals.served};
  for (guint point = 0; point < terms->n_points; point++)
    sourcing.sources[point] = ECH_NO_PROVIDER;
  sourcing.allows_overloads = round_off(&sourcing, split);
  for (guint i = 0; sourcing.allows_overloads && i < MAX_REPAIRS && repair(&sourcing);)
    i++;
  sourcing.allows_overloads = FALSE;
  for (guint i = 0; i < MAX_PASSES && improve(&sourcing);)
    i++;
  for (guint i = 0; i < sourcing.n_depots; i++)
    g_array_unref(depots[i].clients);
  return sourcing.sources;
}
