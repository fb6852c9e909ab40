/* Cooper's alternation: every depot moves to the best site for those whom it serves. */
#include "solver/capacity/search/search.h"

typedef struct {
  EchCapacityState *state;
  EchUnits *units;
  double money;
} Centring;

/* What a candidate would cost in an open one's place; INFINITY without the room. */
static double weigh_stand_in(const Centring *self, guint open, guint candidate) {
  const EchCapacityModel *model = self->state->model;
  guint site = ech_capacity_site(model, candidate);
  double cost = model->fixed_costs[candidate];
  for (guint trip = 0; trip < model->n_trips; trip++) {
    if (!ech_capacity_serves_trip(model, trip, open))
      continue;
    const EchLiveTransport *transport = self->state->transports[trip];
    guint slot = ech_live_transport_find(transport, open);
    const GArray *shipments = transport->shipments[slot];
    double load = transport->slots[slot].sent, trips = 0;
    if (load > model->capacities[model->trips[trip].stage][candidate] + transport->tiny)
      return INFINITY;
    for (guint i = 0; i < shipments->len; i++) {
      const EchShipment *shipment = &g_array_index(shipments, EchShipment, i);
      trips += shipment->amount * ech_point_distance(model->points, site, shipment->to);
    }
    cost += model->trips[trip].rate * trips + load * ech_live_transport_quote(transport, candidate);
    self->state->market.work += slot + shipments->len * ech_point_distance_work(model->points);
  }
  return cost;
}

/* Walks downhill from neighbour to neighbour. */
static guint find_centre(const Centring *self, guint open) {
  const EchCapacityModel *model = self->state->model;
  const EchCandidate *at = model->candidates->at;
  double least = weigh_stand_in(self, open, open) * (1 - 1e-9);
  guint best = open;
  for (guint centre = ECH_NO_CANDIDATE; centre != best;) {
    centre = best;
    const EchIndexList *near =
        ech_look_up_neighbours(model, at[open].group, ech_look_up_anchor(model, centre));
    for (guint i = 0; i < near->count; i++) {
      guint candidate = near->at[i];
      if (self->units[candidate] || at[candidate].price - at[open].price > self->money)
        continue;
      double cost = weigh_stand_in(self, open, candidate);
      best = cost < least ? candidate : best;
      least = MIN(least, cost);
    }
  }
  return best;
}

EchUnits *ech_capacity_centre(EchCapacityState *state) {
  const EchCapacityModel *model = state->model;
  const EchCandidate *at = model->candidates->at;
  g_autofree EchUnits *units =
      g_memdup2(state->units, (model->candidates->count + 1) * sizeof *units);
  Centring self = {state, units, model->candidates->budget - state->tally.spent};
  gboolean has_moved = FALSE;
  for (guint i = 0; i < state->open->len && model->n_trips > 0; i++) {
    guint from = g_array_index(state->open, guint, i);
    guint to = ech_capacity_tier(model, from) == model->n_tiers ? find_centre(&self, from) : from;
    units[from] = 0;
    units[to] = 1;
    self.money -= at[to].price - at[from].price;
    has_moved |= to != from;
  }
  return has_moved ? g_steal_pointer(&units) : NULL;
}
