/* Flow leaves the root through each tier's capacities and ends at the customers. What a customer
 * goes without comes over a penalised arc: from the root, from its zone, or with two services from
 * its twin, whose flow otherwise returns to the root through the providers of the second.
 *
 * The network starts with a few arcs for each customer, chosen by the answer to a coarser problem,
 * and gains others for as long as its own prices call for them. */
#include "model/flows/transport.h"

#include "model/plan-private.h"

#define FIRST_OFFERS 2
#define LATER_OFFERS 2
#define MERGED_RUN 4
/* A problem with fewer customers for each provider starts without a coarser one. */
#define LEAST_CROWD 2
/* The whole demand is about 2 to this power in the network's units. */
#define UNIT_BITS 60
/* A flow below these shares, both of the whole and of its customer, is an error of rounding. */
#define DUST_OF_WHOLE 1e-12
#define DUST_OF_CUSTOMER 1e-6

#define SECOND ECH_MAX_LEVELS
#define N_TIERS (ECH_MAX_LEVELS + 1)
#define FREE ((EchToll){0})
#define UNSERVED ((EchToll){1})

/* One service, as the customers meet it. */
typedef struct {
  guint tier;
  EchOffers *offers;
  guint first_customer; /* node */
} Side;

/* What copies share. Nodes and arcs are numbered in runs, of which this has the starts. */
typedef struct {
  const EchTerms *terms;
  GArray *customers;
  int exponent;
  double total;
  const EchTier *tiers[N_TIERS]; /* NULL where there is none */
  guint inlets[N_TIERS], outlets[N_TIERS], gates[N_TIERS];
  guint first_zone, n_nodes;
  Side sides[2];
  guint n_sides;
} Layout;

struct EchTransport {
  Layout *layout;
  EchSimplex *network;
};

static guint count_providers(const Layout *layout, guint tier) {
  return layout->tiers[tier] ? layout->tiers[tier]->providers->len : 0;
}

static const EchCustomer *get_customer(const Layout *layout, guint index) {
  return &g_array_index(layout->customers, EchCustomer, index);
}

static gint64 to_units(const Layout *layout, double amount) {
  return amount > 2 * layout->total ? ECH_UNLIMITED : llround(ldexp(amount, layout->exponent));
}

static gint64 get_demand(const Layout *layout, guint customer) {
  return MAX(to_units(layout, get_customer(layout, customer)->weight), 1);
}

static double from_units(const Layout *layout, gint64 units) {
  return ldexp((double)units, -layout->exponent);
}

static Layout *lay_out(const EchTerms *terms, GArray *customers) {
  Layout *layout = g_atomic_rc_box_new0(Layout);
  layout->terms = terms;
  layout->customers = customers;
  for (guint i = 0; i < customers->len; i++)
    layout->total += get_customer(layout, i)->weight;
  frexp(layout->total, &layout->exponent);
  layout->exponent = UNIT_BITS - layout->exponent;
  for (guint tier = 0; tier < terms->n_tiers; tier++)
    layout->tiers[tier] = &terms->tiers[tier];
  layout->sides[layout->n_sides++].tier = terms->n_tiers - 1;
  if (terms->second.providers) {
    layout->tiers[SECOND] = &terms->second;
    layout->sides[layout->n_sides++].tier = SECOND;
  }
  layout->n_nodes = 1;
  for (guint tier = 0; tier < N_TIERS; tier++) {
    layout->inlets[tier] = layout->n_nodes;
    layout->n_nodes += tier > 0 && tier != SECOND ? count_providers(layout, tier) : 0;
    layout->outlets[tier] = layout->n_nodes;
    layout->n_nodes += count_providers(layout, tier);
  }
  layout->first_zone = layout->n_nodes;
  layout->n_nodes += terms->zones ? terms->zones->count : 0;
  for (Side *side = layout->sides; side < layout->sides + layout->n_sides; side++) {
    side->first_customer = layout->n_nodes;
    layout->n_nodes += customers->len;
    if (!terms->sources)
      side->offers =
          ech_offers_new(terms->problem, terms->distances, layout->tiers[side->tier], customers);
  }
  return layout;
}

static void clear_layout(gpointer data) {
  Layout *layout = data;
  for (guint i = 0; i < layout->n_sides; i++)
    g_clear_pointer(&layout->sides[i].offers, ech_offers_free);
  g_array_unref(layout->customers);
}

EchTransport *ech_transport_copy(const EchTransport *transport) {
  EchTransport *copy = g_new(EchTransport, 1);
  *copy = (EchTransport){g_atomic_rc_box_acquire(transport->layout),
                         ech_simplex_copy(transport->network)};
  return copy;
}

void ech_transport_free(EchTransport *transport) {
  g_atomic_rc_box_release_full(transport->layout, clear_layout);
  ech_simplex_free(transport->network);
  g_free(transport);
}

/* Arcs */

typedef struct {
  guint from, to;
  EchToll price;
} Link;

static guint add_link(EchTransport *transport, Link link) {
  return ech_simplex_add_arc(transport->network, link.from, link.to, link.price, ECH_UNLIMITED);
}

static guint add_gate(EchTransport *transport, guint tier, guint provider, double capacity) {
  const Layout *layout = transport->layout;
  guint outlet = layout->outlets[tier] + provider;
  guint inlet = tier > 0 ? layout->inlets[tier] + provider : ECH_ROOT;
  return ech_simplex_add_arc(transport->network, tier == SECOND ? outlet : inlet,
                             tier == SECOND ? ECH_ROOT : outlet, FREE, to_units(layout, capacity));
}

static Link link_offer(const Layout *layout, const Side *side, guint customer, EchTripOffer offer) {
  guint provider = layout->outlets[side->tier] + offer.provider;
  EchToll price = {0, layout->tiers[side->tier]->rate * offer.distance};
  return side->tier == SECOND ? (Link){side->first_customer + customer, provider, price}
                              : (Link){provider, side->first_customer + customer, price};
}

static Link link_unserved(const Layout *layout, guint customer) {
  const EchZones *zones = layout->terms->zones;
  int zone = zones ? zones->of_point[get_customer(layout, customer)->point] : -1;
  guint from = zone >= 0 ? layout->first_zone + (guint)zone : ECH_ROOT;
  return (Link){layout->n_sides == 2 ? layout->sides[1].first_customer + customer : from,
                layout->sides[0].first_customer + customer, UNSERVED};
}

static EchToll *read_prices(const EchTransport *transport, guint tier, guint first_node) {
  guint count = count_providers(transport->layout, tier);
  EchToll *prices = g_new(EchToll, count + 1);
  for (guint i = 0; i < count; i++) {
    EchToll price = ech_simplex_get_price(transport->network, first_node + i);
    prices[i] = tier == SECOND ? (EchToll){-price.penalty, -price.cost} : price;
  }
  return prices;
}

static EchTripOffer *find_offers(const Layout *layout, const Side *side, const EchToll *prices,
                                 guint depth) {
  const EchTerms *terms = layout->terms;
  if (!terms->sources)
    return ech_offers_find(side->offers, prices, depth);
  EchTripOffer *offers = g_new(EchTripOffer, (gsize)layout->customers->len * depth + 1);
  for (guint i = 0; i < layout->customers->len; i++) {
    guint point = get_customer(layout, i)->point, source = terms->sources[point];
    for (guint rank = 0; rank < depth; rank++)
      offers[(gsize)i * depth + rank] = (EchTripOffer){ECH_NO_PROVIDER, INFINITY};
    if (source == ECH_NO_PROVIDER)
      continue;
    double distance =
        ech_distances_get(terms->distances, ech_tier_get(layout->tiers[side->tier], source)->site,
                          ECH_ROLE_DEMAND, point);
    if (isfinite(distance))
      offers[(gsize)i * depth] = (EchTripOffer){source, distance};
  }
  return offers;
}

static gboolean add_if_wanted(EchTransport *transport, Link link) {
  gboolean wanted = ech_simplex_wants_arc(transport->network, link.from, link.to, link.price);
  if (wanted)
    add_link(transport, link);
  return wanted;
}

static gboolean add_wanted_arcs(EchTransport *transport) {
  const Layout *layout = transport->layout;
  gboolean added = FALSE;
  for (const Side *side = layout->sides; side < layout->sides + layout->n_sides; side++) {
    g_autofree EchToll *prices = read_prices(transport, side->tier, layout->outlets[side->tier]);
    g_autofree EchTripOffer *offers = find_offers(layout, side, prices, LATER_OFFERS);
    for (gsize i = 0; i < (gsize)layout->customers->len * LATER_OFFERS; i++)
      if (offers[i].provider != ECH_NO_PROVIDER)
        added |= add_if_wanted(transport, link_offer(layout, side, i / LATER_OFFERS, offers[i]));
  }
  for (guint customer = 0; customer < layout->customers->len; customer++)
    added |= add_if_wanted(transport, link_unserved(layout, customer));
  return added;
}

static void solve(EchTransport *transport) {
  do
    ech_simplex_solve(transport->network, transport->layout->terms->ignores_costs);
  while (add_wanted_arcs(transport));
}

/* The first flow */

/* By tier and provider. */
typedef struct {
  EchToll *of[N_TIERS];
} Guess;

static void clear_guess(Guess *guess) {
  for (guint tier = 0; tier < N_TIERS; tier++)
    g_free(guess->of[tier]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Guess, clear_guess)

/* A provider that served nobody has a price that says nothing. */
static Guess guess_from(const EchTransport *coarse, const Layout *layout) {
  Guess guess = {0};
  for (guint tier = 0; tier < N_TIERS; tier++) {
    guint count = count_providers(layout, tier);
    guess.of[tier] = coarse ? read_prices(coarse, tier, coarse->layout->outlets[tier])
                            : g_new0(EchToll, count + 1);
    for (guint i = 0; i < count; i++)
      if (ech_toll_is_less(guess.of[tier][i], FREE))
        guess.of[tier][i] = FREE;
  }
  return guess;
}

/* Adds the first arcs of a customer on one side, and returns the best with its whole price. */
static guint add_first_offers(EchTransport *transport, const Side *side, guint customer,
                              const EchTripOffer *offers, const Guess *guess, EchToll *price) {
  guint best = ech_simplex_count_arcs(transport->network);
  if (offers->provider == ECH_NO_PROVIDER) {
    *price = (EchToll){ECH_FORBIDDEN};
    return G_MAXUINT;
  }
  for (guint i = 0; i < FIRST_OFFERS && offers[i].provider != ECH_NO_PROVIDER; i++)
    add_link(transport, link_offer(transport->layout, side, customer, offers[i]));
  *price = ech_toll_add(guess->of[side->tier][offers->provider],
                        link_offer(transport->layout, side, customer, *offers).price);
  return best;
}

static void start_customer(EchTransport *transport, guint customer, EchTripOffer *const *offers,
                           const Guess *guess) {
  const Layout *layout = transport->layout;
  guint arcs[2], nodes[2];
  EchToll whole = FREE;
  for (guint i = 0; i < layout->n_sides; i++) {
    EchToll price;
    nodes[i] = layout->sides[i].first_customer + customer;
    arcs[i] = add_first_offers(transport, &layout->sides[i], customer,
                               offers[i] + (gsize)customer * FIRST_OFFERS, guess, &price);
    whole = ech_toll_add(whole, price);
    gint64 demand = get_demand(layout, customer);
    ech_simplex_set_demand(transport->network, nodes[i], i == 0 ? demand : -demand);
  }
  if (whole.penalty > 0) {
    guint unserved = add_link(transport, link_unserved(layout, customer));
    if (ech_toll_is_less(UNSERVED, whole))
      arcs[layout->n_sides - 1] = unserved;
  }
  for (guint i = layout->n_sides; i-- > 0;)
    if (arcs[i] != G_MAXUINT)
      ech_simplex_hang(transport->network, nodes[i], arcs[i]);
}

static gboolean is_among(const EchTripOffer *offers, guint provider) {
  for (guint i = 0; i < FIRST_OFFERS; i++)
    if (offers[i].provider == provider)
      return TRUE;
  return FALSE;
}

/* Each customer may use what served its run, so that the first arcs can carry everybody. */
static void inherit_arcs(EchTransport *transport, const EchTransport *coarse, guint index,
                         const EchTripOffer *offers) {
  const Layout *layout = transport->layout;
  const Side *side = &layout->sides[index];
  for (guint i = 0; i < ech_simplex_count_arcs(coarse->network); i++) {
    EchArc arc = ech_simplex_get_arc(coarse->network, i);
    guint run = (index == 0 ? arc.to : arc.from) - coarse->layout->sides[index].first_customer;
    if (arc.flow == 0 || arc.price.penalty > 0 || run >= coarse->layout->customers->len)
      continue;
    EchTripOffer offer = {(index == 0 ? arc.from : arc.to) - layout->outlets[side->tier]};
    const EchProvider *provider = ech_tier_get(layout->tiers[side->tier], offer.provider);
    for (guint customer = run * MERGED_RUN;
         customer < MIN((run + 1) * MERGED_RUN, layout->customers->len); customer++) {
      if (is_among(offers + (gsize)customer * FIRST_OFFERS, offer.provider))
        continue;
      offer.distance = ech_distances_get(layout->terms->distances, provider->site, ECH_ROLE_DEMAND,
                                         get_customer(layout, customer)->point);
      if (isfinite(offer.distance) && ech_is_within(offer.distance, provider->radius))
        add_link(transport, link_offer(layout, side, customer, offer));
    }
  }
}

static void start_customers(EchTransport *transport, const EchTransport *coarse,
                            const Guess *guess) {
  const Layout *layout = transport->layout;
  EchTripOffer *offers[2] = {NULL};
  for (guint i = 0; i < layout->n_sides; i++)
    offers[i] =
        find_offers(layout, &layout->sides[i], guess->of[layout->sides[i].tier], FIRST_OFFERS);
  for (guint customer = 0; customer < layout->customers->len; customer++)
    start_customer(transport, customer, offers, guess);
  for (guint i = 0; coarse && i < layout->n_sides; i++)
    inherit_arcs(transport, coarse, i, offers[i]);
  g_free(offers[0]);
  g_free(offers[1]);
}

static void start_supplies(EchTransport *transport, guint tier, guint provider,
                           const Guess *guess) {
  const Layout *layout = transport->layout;
  const EchTier *above = layout->tiers[tier - 1];
  guint inlet = layout->inlets[tier] + provider, best = G_MAXUINT;
  EchToll least = {G_MAXINT};
  for (guint i = 0; i < above->providers->len; i++) {
    double distance =
        ech_distances_get(layout->terms->distances, ech_tier_get(above, i)->site, ECH_ROLE_SITES,
                          ech_tier_get(layout->tiers[tier], provider)->site);
    if (isinf(distance))
      continue;
    Link link = {layout->outlets[tier - 1] + i, inlet, {0, above->rate * distance}};
    guint arc = add_link(transport, link);
    EchToll price = ech_toll_add(guess->of[tier - 1][i], link.price);
    if (ech_toll_is_less(price, least)) {
      least = price;
      best = arc;
    }
  }
  if (best != G_MAXUINT)
    ech_simplex_hang(transport->network, inlet, best);
}

static void start_providers(EchTransport *transport, const Guess *guess) {
  Layout *layout = transport->layout;
  for (guint tier = N_TIERS; tier-- > 0;) {
    layout->gates[tier] = ech_simplex_count_arcs(transport->network);
    for (guint i = 0; i < count_providers(layout, tier); i++)
      ech_simplex_hang(
          transport->network, layout->outlets[tier] + i,
          add_gate(transport, tier, i, ech_tier_get(layout->tiers[tier], i)->capacity));
    for (guint i = 0; tier > 0 && tier != SECOND && i < count_providers(layout, tier); i++)
      start_supplies(transport, tier, i, guess);
  }
}

/* To leave out more than a zone can spare costs twice. */
static void start_zones(EchTransport *transport) {
  const Layout *layout = transport->layout;
  for (guint zone = 0; layout->terms->zones && zone < layout->terms->zones->count; zone++) {
    guint node = layout->first_zone + zone;
    ech_simplex_hang(transport->network, node,
                     ech_simplex_add_arc(transport->network, ECH_ROOT, node, FREE,
                                         to_units(layout, fmax(layout->terms->spare[zone], 0))));
    add_link(transport, (Link){ECH_ROOT, node, UNSERVED});
  }
}

/* Takes the customers. */
static EchTransport *solve_for(const EchTerms *terms, GArray *customers) {
  guint n_providers = ech_terms_get_last_tier(terms)->providers->len;
  gboolean is_crowded = !terms->sources && customers->len > LEAST_CROWD * (n_providers + 1);
  g_autoptr(EchTransport) coarse =
      is_crowded ? solve_for(terms, ech_customers_merge(customers, MERGED_RUN)) : NULL;
  EchTransport *transport = g_new(EchTransport, 1);
  transport->layout = lay_out(terms, customers);
  transport->network = ech_simplex_new(transport->layout->n_nodes);
  g_auto(Guess) guess = guess_from(coarse, transport->layout);
  start_customers(transport, coarse, &guess);
  start_providers(transport, &guess);
  start_zones(transport);
  solve(transport);
  return transport;
}

EchTransport *ech_transport_new(const EchTerms *terms) {
  return solve_for(terms, ech_customers_new(terms->problem, terms->weights));
}

/* Changes */

static guint find_provider(const Layout *layout, guint tier, guint facility) {
  return layout->tiers[tier] ? ech_tier_find(layout->tiers[tier], facility) : ECH_NO_PROVIDER;
}

void ech_transport_close(EchTransport *transport, guint facility) {
  gboolean changed = FALSE;
  for (guint tier = 0; tier < N_TIERS; tier++) {
    guint provider = find_provider(transport->layout, tier, facility);
    if (provider != ECH_NO_PROVIDER)
      ech_simplex_forbid(transport->network, transport->layout->gates[tier] + provider);
    changed |= provider != ECH_NO_PROVIDER;
  }
  if (changed)
    solve(transport);
}

void ech_transport_widen(EchTransport *transport, guint facility, double share) {
  gboolean changed = FALSE;
  for (guint tier = 0; tier < N_TIERS; tier++) {
    guint provider = find_provider(transport->layout, tier, facility);
    if (provider == ECH_NO_PROVIDER)
      continue;
    double capacity = ech_tier_get(transport->layout->tiers[tier], provider)->capacity;
    EchArc gate = ech_simplex_get_arc(transport->network,
                                      add_gate(transport, tier, provider, share * capacity));
    changed |= ech_simplex_wants_arc(transport->network, gate.from, gate.to, FREE);
  }
  if (changed)
    solve(transport);
}

/* Reading the flow */

EchTransportTotals ech_transport_get_totals(const EchTransport *transport) {
  const Layout *layout = transport->layout;
  gint64 served = 0, unserved = 0;
  double cost = 0;
  for (guint i = 0; i < ech_simplex_count_arcs(transport->network); i++) {
    EchArc arc = ech_simplex_get_arc(transport->network, i);
    cost += (double)arc.flow * arc.price.cost;
    if (arc.to >= layout->sides[0].first_customer)
      *(arc.price.penalty > 0 ? &unserved : &served) += arc.flow;
  }
  return (EchTransportTotals){from_units(layout, served), from_units(layout, unserved),
                              ldexp(cost, -layout->exponent)};
}

static const EchProvider *get_provider_at(const Layout *layout, guint node) {
  guint tier = 0;
  while (node >= layout->outlets[tier] + count_providers(layout, tier))
    tier++;
  guint first = node >= layout->outlets[tier] ? layout->outlets[tier] : layout->inlets[tier];
  return ech_tier_get(layout->tiers[tier], node - first);
}

static double measure_part(const Layout *layout, guint customer, gint64 units) {
  double weight = get_customer(layout, customer)->weight;
  double dust = MIN(DUST_OF_WHOLE * layout->total, DUST_OF_CUSTOMER * weight);
  if (from_units(layout, get_demand(layout, customer) - units) <= dust)
    return weight;
  return from_units(layout, units) > dust ? from_units(layout, units) : 0;
}

static void add_leg(const Layout *layout, const EchProvider *from, EchFlow flow, guint place,
                    GArray *legs) {
  flow.from = from->facility;
  if (flow.amount > 0)
    g_array_append_vals(
        legs,
        &(EchLeg){flow, ech_distances_get(layout->terms->distances, from->site, flow.role, place)},
        1);
}

static void list_supply(const Layout *layout, EchArc arc, GArray *legs) {
  if (arc.from == ECH_ROOT || arc.to == ECH_ROOT)
    return;
  const EchProvider *from = get_provider_at(layout, arc.from),
                    *to = get_provider_at(layout, arc.to);
  if (from != to)
    add_leg(layout, from,
            (EchFlow){0, ECH_ROLE_SITES, to->facility, FALSE, from_units(layout, arc.flow)},
            to->site, legs);
}

void ech_transport_list_legs(const EchTransport *transport, GArray *legs, double *unserved) {
  const Layout *layout = transport->layout;
  guint first = layout->sides[0].first_customer, count = layout->customers->len;
  g_autofree gint64 *lacking = g_new0(gint64, count);
  for (guint i = 0; i < ech_simplex_count_arcs(transport->network); i++) {
    EchArc arc = ech_simplex_get_arc(transport->network, i);
    if (arc.flow == 0)
      continue;
    if (arc.to < first && arc.from < first) {
      list_supply(layout, arc, legs);
      continue;
    }
    gboolean is_second = arc.to < first;
    guint customer = is_second ? arc.from - first - count : arc.to - first;
    guint point = get_customer(layout, customer)->point;
    if (arc.price.penalty > 0)
      lacking[customer] += arc.flow;
    else
      add_leg(layout, get_provider_at(layout, is_second ? arc.to : arc.from),
              (EchFlow){0, ECH_ROLE_DEMAND, point, is_second || layout->terms->is_advanced,
                        measure_part(layout, customer, arc.flow)},
              point, legs);
  }
  for (guint i = 0; i < count; i++)
    unserved[get_customer(layout, i)->point] = lacking[i] ? measure_part(layout, i, lacking[i]) : 0;
}

EchToll *ech_transport_dup_prices(const EchTransport *transport, gboolean with_own_room) {
  const Layout *layout = transport->layout;
  guint tier = layout->sides[0].tier;
  if (!with_own_room && tier == 0)
    return g_new0(EchToll, count_providers(layout, tier) + 1);
  return read_prices(transport, tier, (with_own_room ? layout->outlets : layout->inlets)[tier]);
}
