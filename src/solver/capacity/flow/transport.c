/* The slots and their shipments. paths.c settles them. */
#include "solver/capacity/flow/transport.h"

#include <string.h>

#define SPARE_SLOTS 8

typedef struct {
  guint slot;
  EchShipment before;
} Change;

static const EchShipment *shipments_of(const EchLiveTransport *self, guint slot) {
  return (const EchShipment *)self->shipments[slot]->data;
}

static guint find_shipment(const EchLiveTransport *self, guint slot, guint to) {
  const EchShipment *shipments = shipments_of(self, slot);
  guint index = 0, count = self->shipments[slot]->len;
  while (index < count && shipments[index].to != to)
    index++;
  self->market->work += index / 2;
  return index;
}

static inline void offer_edge(EchLiveTransport *self, gsize edge, guint point, double cost) {
  if (cost <= self->edge_costs[edge]) {
    self->edge_costs[edge] = cost;
    self->edge_points[edge] = point;
  }
}

static void add_edges(EchLiveTransport *self, guint slot, const EchShipment *shipment) {
  for (guint other = ECH_SLOT_OF_SHORTAGE; other < self->n_slots; other++)
    if (self->slots[other].is_depot)
      offer_edge(self, (gsize)slot * self->room + other, shipment->to,
                 ech_delivery_cost(self, other, shipment->to) - shipment->unit_cost);
  self->market->work += (guint64)self->n_slots * ech_point_distance_work(self->model->points);
}

static void doubt_edges(EchLiveTransport *self, guint slot, guint point) {
  guint *points = self->edge_points + (gsize)slot * self->room, n_slots = self->n_slots;
  for (guint other = 0; other < n_slots; other++)
    points[other] = points[other] == point ? ECH_NO_POINT : points[other];
}

/* At an index past the last, it is a new one. */
static void store_shipment(EchLiveTransport *self, guint slot, guint index, EchShipment shipment) {
  GArray *shipments = self->shipments[slot];
  if (index == shipments->len) {
    if (shipment.amount > 0)
      g_array_append_val(shipments, shipment);
    if (shipment.amount > 0 && self->slots[slot].is_depot)
      add_edges(self, slot, &shipment);
  } else if (shipment.amount > 0) {
    g_array_index(shipments, EchShipment, index) = shipment;
  } else {
    g_array_remove_index_fast(shipments, index);
    doubt_edges(self, slot, shipment.to);
  }
  self->market->work += 30;
}

static double find_unit_cost(const EchLiveTransport *self, guint slot, guint to) {
  return self->slots[slot].is_depot
             ? ech_delivery_cost(self, slot, to)
             : ech_capacity_link_cost(self->model, self->slots[slot].candidate,
                                      self->slots[to].candidate);
}

static void change_shipment(EchLiveTransport *self, guint slot, guint index, guint to,
                            double change) {
  EchShipment before = index < self->shipments[slot]->len
                           ? shipments_of(self, slot)[index]
                           : (EchShipment){to, 0, find_unit_cost(self, slot, to)};
  EchShipment after = before;
  after.amount =
      change < 0 && before.amount + change < self->tiny / 100 ? 0 : before.amount + change;
  change = after.amount - before.amount;
  g_array_append_vals(self->kept.journal, &(Change){slot, before}, 1);
  store_shipment(self, slot, index, after);
  self->slots[slot].sent += change;
  if (!self->slots[slot].is_depot)
    self->slots[to].received += change;
  if (slot != ECH_SLOT_OF_SHORTAGE)
    self->cost += change * before.unit_cost;
}

void ech_live_transport_ship(EchLiveTransport *transport, guint slot, guint to, double change) {
  if (change != 0)
    change_shipment(transport, slot, find_shipment(transport, slot, to), to, change);
}

double ech_live_transport_get_shipped(const EchLiveTransport *transport, guint slot, guint to) {
  guint index = find_shipment(transport, slot, to);
  return index < transport->shipments[slot]->len ? shipments_of(transport, slot)[index].amount : 0;
}

static gpointer widen_matrix(gpointer matrix, gsize cell, guint from, guint to) {
  char *wider = g_malloc0(cell * to * to);
  for (guint row = 0; row < from; row++)
    memcpy(wider + cell * row * to, (char *)matrix + cell * row * from, cell * from);
  g_free(matrix);
  return wider;
}

static void make_room(EchLiveTransport *self, guint room) {
  self->edge_costs = widen_matrix(self->edge_costs, sizeof(double), self->room, room);
  self->edge_points = widen_matrix(self->edge_points, sizeof(guint), self->room, room);
  self->slots = g_renew(EchTransportSlot, self->slots, room);
  self->kept.slots = g_renew(EchTransportSlot, self->kept.slots, room);
  self->prices = g_renew(double, self->prices, (gsize)room * self->nodes_per_slot);
  self->kept.prices = g_renew(double, self->kept.prices, (gsize)room * self->nodes_per_slot);
  self->shipments = g_renew(GArray *, self->shipments, room);
  for (; self->room < room; self->room++)
    self->shipments[self->room] = g_array_new(FALSE, FALSE, sizeof(EchShipment));
}

/* One that has closed since the last keeping may yet be needed by an undoing. */
static guint take_slot(EchLiveTransport *self, EchTransportSlot contents) {
  guint slot = MIN(ECH_FIRST_SLOT, self->n_slots);
  while (slot < self->n_slots && (self->slots[slot].tier > 0 ||
                                  (slot < self->kept.n_slots && self->kept.slots[slot].tier > 0)))
    slot++;
  if (slot == self->room)
    make_room(self, self->room + self->room / 4 + SPARE_SLOTS);
  self->n_slots = MAX(self->n_slots, slot + 1);
  self->slots[slot] = contents;
  for (guint node = 0; node < self->nodes_per_slot; node++)
    self->prices[ech_outlet(self, slot) + node] = 0;
  for (guint other = 0; other < self->n_slots; other++)
    self->edge_costs[(gsize)slot * self->room + other] =
        self->edge_costs[(gsize)other * self->room + slot] = INFINITY;
  return slot;
}

double ech_live_transport_quote(const EchLiveTransport *transport, guint candidate) {
  guint tier = ech_capacity_tier(transport->model, candidate);
  if (tier == 1)
    return 0;
  double least = 2 * transport->model->trips[transport->trip].shortage_cost;
  for (guint slot = ECH_FIRST_SLOT; slot < transport->n_slots; slot++)
    if (transport->slots[slot].tier == tier - 1)
      least = fmin(least, transport->prices[ech_outlet(transport, slot)] +
                              ech_capacity_link_cost(transport->model,
                                                     transport->slots[slot].candidate, candidate));
  return least;
}

static guint seat(EchLiveTransport *self, guint candidate) {
  const EchCapacityModel *model = self->model;
  guint tier = ech_capacity_tier(model, candidate);
  guint stage = model->n_tiers > 1 ? tier - 1 : model->trips[self->trip].stage;
  guint slot = take_slot(self, (EchTransportSlot){candidate, ech_capacity_site(model, candidate),
                                                  tier, tier == model->n_tiers,
                                                  model->capacities[stage][candidate]});
  self->prices[ech_outlet(self, slot)] = self->prices[ech_inlet(self, slot)] =
      ech_live_transport_quote(self, candidate);
  return slot;
}

gboolean ech_live_transport_involves(const EchLiveTransport *transport, guint candidate) {
  return transport->model->n_tiers > 1 ||
         ech_capacity_serves_trip(transport->model, transport->trip, candidate);
}

guint ech_live_transport_find_cheapest(const EchLiveTransport *transport, guint point,
                                       const GArray *left_out, double *value) {
  guint cheapest = ECH_SLOT_OF_SHORTAGE;
  double least = INFINITY;
  for (guint slot = ECH_SLOT_OF_SHORTAGE; slot < transport->n_slots; slot++) {
    if (!transport->slots[slot].is_depot)
      continue;
    double cost =
        ech_delivery_cost(transport, slot, point) + transport->prices[ech_outlet(transport, slot)];
    gboolean is_better = cost < least;
    for (guint i = 0; is_better && left_out && i < left_out->len; i++)
      is_better = g_array_index(left_out, guint, i) != slot;
    if (is_better) {
      least = cost;
      cheapest = slot;
    }
  }
  transport->market->work +=
      (guint64)transport->n_slots * ech_point_distance_work(transport->model->points);
  *value = least;
  return cheapest;
}

EchLiveTransport *ech_live_transport_new(EchMarket *market, guint trip, const EchUnits *units) {
  const EchCapacityModel *model = market->model;
  const EchWeightedPoints *points = model->points;
  EchLiveTransport *self = g_new(EchLiveTransport, 1);
  *self = (EchLiveTransport){model,
                             trip,
                             market,
                             ECH_AMOUNT_TOLERANCE * points->total,
                             .nodes_per_slot = model->n_tiers > 1 ? 2 : 1,
                             .kept.journal = g_array_new(FALSE, FALSE, sizeof(Change)),
                             .scratch = g_array_new(FALSE, FALSE, sizeof(double))};
  take_slot(self, (EchTransportSlot){ECH_NO_CANDIDATE});
  take_slot(self, (EchTransportSlot){ECH_NO_CANDIDATE, 0, 1, TRUE, 2 * points->total});
  for (guint tier = 1; tier <= model->n_tiers; tier++)
    for (guint i = 0; i < model->candidates->count; i++)
      if (units[i] && ech_capacity_tier(model, i) == tier && ech_live_transport_involves(self, i))
        seat(self, i);
  for (guint point = 0; point < points->count; point++) {
    double value;
    guint slot = ech_live_transport_find_cheapest(self, point, NULL, &value);
    change_shipment(self, slot, self->shipments[slot]->len, point, points->demands[point]);
  }
  ech_live_transport_keep(self);
  return self;
}

void ech_live_transport_free(EchLiveTransport *transport) {
  for (guint slot = 0; slot < transport->room; slot++)
    g_array_unref(transport->shipments[slot]);
  g_free(transport->shipments);
  g_free(transport->slots);
  g_free(transport->prices);
  g_free(transport->edge_costs);
  g_free(transport->edge_points);
  g_free(transport->kept.slots);
  g_free(transport->kept.prices);
  g_array_unref(transport->kept.journal);
  g_array_unref(transport->scratch);
  g_free(transport);
}

/* A new depot takes over those who gain most from it, at the price that keeps the rest away.
 * Returns that price. */
static double attract(EchLiveTransport *self, guint depot) {
  g_autoptr(GArray) buyers = g_array_new(FALSE, FALSE, sizeof(EchItem));
  g_autoptr(GArray) origins = g_array_new(FALSE, FALSE, sizeof(Change));
  for (guint slot = ECH_SLOT_OF_SHORTAGE; slot < self->n_slots; slot++) {
    const EchShipment *shipments = shipments_of(self, slot);
    guint count = self->slots[slot].is_depot ? self->shipments[slot]->len : 0;
    double saved = self->prices[ech_outlet(self, slot)] - self->prices[ech_inlet(self, depot)];
    for (guint i = 0; i < count; i++) {
      double added = ech_delivery_cost(self, depot, shipments[i].to) - shipments[i].unit_cost;
      offer_edge(self, (gsize)slot * self->room + depot, shipments[i].to, added);
      if (added < saved) {
        g_array_append_vals(buyers, &(EchItem){saved - added, shipments[i].amount, origins->len},
                            1);
        g_array_append_vals(origins, &(Change){slot, shipments[i]}, 1);
      }
    }
  }
  self->market->work += 200 + 20 * buyers->len +
                        self->model->points->count * ech_point_distance_work(self->model->points);
  EchFilling filling =
      ech_fill_with_parts((EchItem *)buyers->data, buyers->len, self->slots[depot].capacity);
  for (guint i = 0; i < filling.count; i++) {
    const EchItem *buyer = &g_array_index(buyers, EchItem, i);
    const Change *origin = &g_array_index(origins, Change, buyer->index);
    ech_live_transport_ship(self, origin->slot, origin->before.to, -buyer->amount);
    ech_live_transport_ship(self, depot, origin->before.to, buyer->amount);
  }
  return filling.price;
}

/* The price at which no slot of the next tier would gain from a new supplier. */
static double find_deterrent(const EchLiveTransport *self, guint supplier) {
  double price = 0;
  for (guint slot = ECH_FIRST_SLOT; slot < self->n_slots; slot++)
    if (ech_slot_feeds(self, supplier, slot))
      price =
          fmax(price, self->prices[ech_inlet(self, slot)] - find_unit_cost(self, supplier, slot) -
                          self->prices[ech_inlet(self, supplier)]);
  return price;
}

void ech_live_transport_open(EchLiveTransport *transport, guint candidate) {
  guint slot = seat(transport, candidate);
  EchTransportSlot *opened = &transport->slots[slot];
  double price = opened->is_depot ? attract(transport, slot) : find_deterrent(transport, slot);
  transport->prices[ech_outlet(transport, slot)] += price;
  /* Only what is full may charge. */
  opened->passed = price > 0 ? opened->capacity : MIN(opened->sent, opened->capacity);
}

guint ech_live_transport_find(const EchLiveTransport *transport, guint candidate) {
  guint slot = ECH_FIRST_SLOT;
  while (transport->slots[slot].candidate != candidate)
    slot++;
  return slot;
}

void ech_live_transport_close(EchLiveTransport *transport, guint candidate) {
  guint slot = ech_live_transport_find(transport, candidate);
  gboolean is_depot = transport->slots[slot].is_depot;
  for (guint supplier = ECH_FIRST_SLOT; supplier < transport->n_slots; supplier++)
    if (ech_slot_feeds(transport, supplier, slot))
      ech_live_transport_ship(transport, supplier, slot,
                              -ech_live_transport_get_shipped(transport, supplier, slot));
  transport->prices[ech_outlet(transport, slot)] = INFINITY;
  for (guint i = transport->shipments[slot]->len; i-- > 0;) {
    EchShipment shipment = shipments_of(transport, slot)[i];
    double value;
    change_shipment(transport, slot, i, shipment.to, -shipment.amount);
    if (is_depot)
      ech_live_transport_ship(
          transport, ech_live_transport_find_cheapest(transport, shipment.to, NULL, &value),
          shipment.to, shipment.amount);
  }
  transport->prices[ech_outlet(transport, slot)] = 0;
  transport->slots[slot] = (EchTransportSlot){ECH_NO_CANDIDATE};
}

void ech_live_transport_keep(EchLiveTransport *transport) {
  /* Summed afresh, so that it never drifts. */
  transport->cost = 0;
  for (guint slot = ECH_FIRST_SLOT; slot < transport->n_slots; slot++) {
    const EchShipment *shipments = shipments_of(transport, slot);
    for (guint i = 0; i < transport->shipments[slot]->len; i++)
      transport->cost += shipments[i].amount * shipments[i].unit_cost;
  }
  transport->market->work += transport->model->points->count;
  transport->kept.cost = transport->cost;
  transport->kept.n_slots = transport->n_slots;
  memcpy(transport->kept.slots, transport->slots, transport->n_slots * sizeof *transport->slots);
  memcpy(transport->kept.prices, transport->prices,
         ech_outlet(transport, transport->n_slots) * sizeof *transport->prices);
  g_array_set_size(transport->kept.journal, 0);
}

void ech_live_transport_undo(EchLiveTransport *transport) {
  GArray *journal = transport->kept.journal;
  transport->cost = transport->kept.cost;
  for (guint slot = transport->kept.n_slots; slot < transport->n_slots; slot++)
    transport->slots[slot] = (EchTransportSlot){ECH_NO_CANDIDATE};
  transport->n_slots = transport->kept.n_slots;
  memcpy(transport->slots, transport->kept.slots, transport->n_slots * sizeof *transport->slots);
  memcpy(transport->prices, transport->kept.prices,
         ech_outlet(transport, transport->n_slots) * sizeof *transport->prices);
  for (guint i = journal->len; i-- > 0;) {
    const Change *change = &g_array_index(journal, Change, i);
    store_shipment(transport, change->slot,
                   find_shipment(transport, change->slot, change->before.to), change->before);
  }
  g_array_set_size(journal, 0);
}

void ech_live_transport_forgo_undoing(EchLiveTransport *transport) { transport->kept.n_slots = 0; }

double ech_live_transport_get_shortage(const EchLiveTransport *transport) {
  double shortage = transport->slots[ECH_SLOT_OF_SHORTAGE].sent;
  return shortage > transport->tiny ? shortage : 0;
}

void ech_live_transport_get_values(const EchLiveTransport *transport, EchValues *values) {
  for (guint slot = ECH_SLOT_OF_SHORTAGE; slot < transport->n_slots; slot++) {
    const EchShipment *shipments = shipments_of(transport, slot);
    for (guint i = 0; transport->slots[slot].is_depot && i < transport->shipments[slot]->len; i++)
      values->of_point[shipments[i].to] =
          shipments[i].unit_cost + transport->prices[ech_outlet(transport, slot)];
  }
  ech_values_sum_up(values, transport->model->points);
  transport->market->work += 3 * (guint64)transport->model->points->count;
}
