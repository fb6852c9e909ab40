/* The cheapest flow of one kind of trip, kept up to date in place as candidates open and close.
 *
 * The points are no nodes of its graph. An edge leads from one depot to another, and costs the
 * least that handing one of the first's points to the second would add. Every node has a price,
 * and the flow is always the cheapest for what each node sends and receives. A change leaves some
 * nodes out of balance, and shortest paths mend that while the bound on the cost only rises. */
#pragma once

#include "solver/capacity/model/market.h"
#include "solver/engine/run.h"

/* A slot holds an open candidate. The first two stand for the source, and for going unserved. */
enum { ECH_SLOT_OF_SOURCE, ECH_SLOT_OF_SHORTAGE, ECH_FIRST_SLOT };

typedef struct {
  guint candidate, site;
  guint tier; /* 0 while the slot is empty */
  gboolean is_depot;
  double capacity, received, passed, sent;
} EchTransportSlot;

/* A depot's goes to a point, and any other's to a slot. */
typedef struct {
  guint to;
  double amount, unit_cost;
} EchShipment;

typedef struct {
  const EchCapacityModel *model;
  guint trip;
  EchMarket *market;
  double tiny; /* an amount that is rounding */

  guint n_slots, room;
  guint nodes_per_slot; /* its outlet, and with several tiers its inlet */
  EchTransportSlot *slots;
  double *prices;     /* by node */
  GArray **shipments; /* by slot */
  double *edge_costs; /* a row for each slot that gives a point up */
  guint *edge_points; /* ECH_NO_POINT where the cost is only a lower bound */
  double cost;

  struct {
    guint n_slots;
    EchTransportSlot *slots;
    double *prices, cost;
    GArray *journal;
  } kept; /* for undoing */
  GArray *scratch;
} EchLiveTransport;

/* Each point starts at its nearest depot, so it has yet to settle. */
EchLiveTransport *ech_live_transport_new(EchMarket *market, guint trip, const EchUnits *units);
void ech_live_transport_free(EchLiveTransport *transport);

gboolean ech_live_transport_involves(const EchLiveTransport *transport, guint candidate);
void ech_live_transport_open(EchLiveTransport *transport, guint candidate);
void ech_live_transport_close(EchLiveTransport *transport, guint candidate);
/* Gives up, with FALSE, once the cost is sure to exceed the limit or the run is interrupted. */
gboolean ech_live_transport_settle(EchLiveTransport *transport, double limit, const EchRun *run);
/* Undoing returns to the last keeping. */
void ech_live_transport_keep(EchLiveTransport *transport);
void ech_live_transport_undo(EchLiveTransport *transport);
/* Until the next keeping, so that slots can be used again at once. */
void ech_live_transport_forgo_undoing(EchLiveTransport *transport);

/* No more than the settled cost, that of any shortage included. */
double ech_live_transport_get_bound(const EchLiveTransport *transport);
double ech_live_transport_get_shortage(const EchLiveTransport *transport);
/* What each point pays, its depot's price included. */
void ech_live_transport_get_values(const EchLiveTransport *transport, EchValues *values);
/* What a unit would cost on reaching a candidate. */
double ech_live_transport_quote(const EchLiveTransport *transport, guint candidate);
guint ech_live_transport_find(const EchLiveTransport *transport, guint candidate);
/* The depot that serves a point at the least cost and price. Depots may be left out by slot. */
guint ech_live_transport_find_cheapest(const EchLiveTransport *transport, guint point,
                                       const GArray *left_out, double *value);

/* Adds to a shipment, or takes from it. */
void ech_live_transport_ship(EchLiveTransport *transport, guint slot, guint to, double change);
double ech_live_transport_get_shipped(const EchLiveTransport *transport, guint slot, guint to);

static inline guint ech_outlet(const EchLiveTransport *transport, guint slot) {
  return slot * transport->nodes_per_slot;
}

static inline guint ech_inlet(const EchLiveTransport *transport, guint slot) {
  return transport->slots[slot].tier > 1 ? ech_outlet(transport, slot) + 1 : 0;
}

/* What one more unit of a slot's capacity would save. */
static inline double ech_live_transport_get_rent(const EchLiveTransport *transport, guint slot) {
  return transport->prices[ech_outlet(transport, slot)] -
         transport->prices[ech_inlet(transport, slot)];
}

static inline double ech_delivery_cost(const EchLiveTransport *transport, guint slot, guint point) {
  const EchTripKind *kind = &transport->model->trips[transport->trip];
  return slot == ECH_SLOT_OF_SHORTAGE
             ? kind->shortage_cost
             : kind->rate *
                   ech_point_distance(transport->model->points, transport->slots[slot].site, point);
}

/* Whether one slot is of the tier above another. */
static inline gboolean ech_slot_feeds(const EchLiveTransport *transport, guint from, guint to) {
  const EchTransportSlot *sender = &transport->slots[from];
  return sender->tier > 0 && !sender->is_depot && sender->tier + 1 == transport->slots[to].tier;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchLiveTransport, ech_live_transport_free)
