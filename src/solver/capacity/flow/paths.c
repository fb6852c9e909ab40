/* Settles a transport by successive shortest paths. The source gives and takes any amount. */
#include "solver/capacity/flow/transport.h"

#define SOURCE 0
#define PATHS_BETWEEN_CHECKS 256

/* By what sending along it does. */
typedef enum { NO_ARC, PASS, PASS_LESS, TAKE_OVER, SHIP, SHIP_LESS } ArcKind;

typedef struct {
  ArcKind kind;
  guint tail, head; /* slots */
  guint point;      /* that is taken over */
} Arc;

typedef struct {
  EchLiveTransport *transport;
  guint n_nodes;
  gboolean pulling; /* from a node that lacks goods, against the arcs */
  double *keys;     /* the price, signed by the direction; INFINITY for a node that is done with */
  double *tentative, *distances;
  guint *parents, *reached, n_reached;
  Arc *path;
} Search;

static inline guint slot_of(const EchLiveTransport *self, guint node) {
  return node >> (self->nodes_per_slot - 1);
}

static double get_surplus(const EchLiveTransport *self, guint node) {
  const EchTransportSlot *slot = &self->slots[slot_of(self, node)];
  if (node == ech_outlet(self, slot_of(self, node)))
    return slot->passed - slot->sent;
  return slot->tier > 1 ? slot->received - slot->passed : 0;
}

static inline gsize edge_of(const EchLiveTransport *self, const Arc *arc) {
  return (gsize)arc->head * self->room + arc->tail;
}

/* Between a node that has been reached and another, in the direction of the goods. */
static inline Arc find_arc(const Search *search, guint reached, guint other) {
  const EchLiveTransport *self = search->transport;
  guint from = search->pulling ? other : reached, to = search->pulling ? reached : other;
  Arc arc = {NO_ARC, slot_of(self, from), slot_of(self, to)};
  gboolean from_outlet = from == ech_outlet(self, arc.tail);
  gboolean to_outlet = to == ech_outlet(self, arc.head);
  if (to_outlet && from == ech_inlet(self, arc.head))
    arc.kind = PASS;
  else if (from_outlet && to == ech_inlet(self, arc.tail))
    arc.kind = PASS_LESS;
  else if (from_outlet && !to_outlet && ech_slot_feeds(self, arc.tail, arc.head))
    arc.kind = SHIP;
  else if (!from_outlet && to_outlet && ech_slot_feeds(self, arc.head, arc.tail))
    arc.kind = SHIP_LESS;
  else if (from_outlet && to_outlet && self->slots[arc.tail].is_depot &&
           self->slots[arc.head].is_depot)
    arc = (Arc){TAKE_OVER, arc.tail, arc.head, self->edge_points[edge_of(self, &arc)]};
  return arc;
}

static double get_residual(const EchLiveTransport *self, const Arc *arc) {
  switch (arc->kind) {
  case PASS:
    return self->slots[arc->head].capacity - self->slots[arc->head].passed;
  case PASS_LESS:
    return self->slots[arc->tail].passed;
  case TAKE_OVER:
    return ech_live_transport_get_shipped(self, arc->head, arc->point);
  case SHIP_LESS:
    return ech_live_transport_get_shipped(self, arc->head, arc->tail);
  default:
    return arc->kind == SHIP ? INFINITY : 0;
  }
}

/* INFINITY where nothing can go. */
static inline double get_cost(const EchLiveTransport *self, const Arc *arc) {
  if (arc->kind == TAKE_OVER)
    return self->edge_costs[edge_of(self, arc)];
  if (get_residual(self, arc) <= self->tiny / 100)
    return INFINITY;
  guint tail = self->slots[arc->tail].candidate, head = self->slots[arc->head].candidate;
  if (arc->kind == SHIP)
    return ech_capacity_link_cost(self->model, tail, head);
  return arc->kind == SHIP_LESS ? -ech_capacity_link_cost(self->model, head, tail) : 0;
}

static void send(EchLiveTransport *self, const Arc *arc, double amount) {
  if (arc->kind == PASS) {
    self->slots[arc->head].passed += amount;
  } else if (arc->kind == PASS_LESS) {
    self->slots[arc->tail].passed -= amount;
  } else if (arc->kind == SHIP) {
    ech_live_transport_ship(self, arc->tail, arc->head, amount);
  } else if (arc->kind == SHIP_LESS) {
    ech_live_transport_ship(self, arc->head, arc->tail, -amount);
  } else {
    ech_live_transport_ship(self, arc->head, arc->point, -amount);
    ech_live_transport_ship(self, arc->tail, arc->point, amount);
  }
}

static double get_base(const Search *search, guint node) {
  double price = search->transport->prices[node];
  return search->distances[node] + (search->pulling ? -price : price);
}

static inline void relax(Search *search, guint reached, guint other) {
  Arc arc = find_arc(search, reached, other);
  if (arc.kind == NO_ARC || isinf(search->keys[other]))
    return;
  double distance =
      get_base(search, reached) + get_cost(search->transport, &arc) + search->keys[other];
  if (distance < search->tentative[other]) {
    search->tentative[other] = distance;
    search->parents[other] = reached;
  }
}

/* Returns the nearest node that is not yet reached. */
static guint scan(Search *search, guint node) {
  const EchLiveTransport *self = search->transport;
  guint nearest = SOURCE, n_nodes = search->n_nodes, *parents = search->parents;
  double *tentative = search->tentative;
  relax(search, node, SOURCE);
  if (self->nodes_per_slot > 1) {
    for (guint other = 1; other < n_nodes; other++) {
      relax(search, node, other);
      nearest = tentative[other] < tentative[nearest] ? other : nearest;
    }
    self->market->work += 5 * (guint64)n_nodes;
    return nearest;
  }
  /* With one tier, every other arc is an edge between depots. */
  const double *edges = self->edge_costs + (search->pulling ? (gsize)node * self->room : node);
  const double *keys = search->keys;
  gsize stride = search->pulling ? 1 : self->room;
  double base = get_base(search, node), least = tentative[SOURCE];
  for (guint other = 1; other < n_nodes; other++) {
    double distance = base + edges[other * stride] + keys[other];
    parents[other] = distance < tentative[other] ? node : parents[other];
    tentative[other] = distance = MIN(distance, tentative[other]);
    nearest = distance < least ? other : nearest;
    least = MIN(least, distance);
  }
  self->market->work += 20 + n_nodes;
  return nearest;
}

static void renew_edge(EchLiveTransport *self, const Arc *arc) {
  const GArray *shipments = self->shipments[arc->head];
  double least = INFINITY;
  guint point = 0;
  for (guint i = 0; i < shipments->len; i++) {
    const EchShipment *shipment = &g_array_index(shipments, EchShipment, i);
    double cost = ech_delivery_cost(self, arc->tail, shipment->to) - shipment->unit_cost;
    point = cost < least ? shipment->to : point;
    least = MIN(least, cost);
  }
  self->edge_costs[edge_of(self, arc)] = least;
  self->edge_points[edge_of(self, arc)] = point;
  self->market->work += (guint64)shipments->len * ech_point_distance_work(self->model->points);
}

/* An edge whose point has left is worked out again only when a path is about to take it. */
static guint confirm(Search *search, guint nearest) {
  while (isfinite(search->tentative[nearest])) {
    Arc arc = find_arc(search, search->parents[nearest], nearest);
    if (arc.kind != TAKE_OVER || arc.point != ECH_NO_POINT)
      break;
    renew_edge(search->transport, &arc);
    search->tentative[nearest] = INFINITY;
    for (guint i = 0; i < search->n_reached; i++)
      relax(search, search->reached[i], nearest);
    double least = INFINITY;
    for (guint node = 0; node < search->n_nodes; node++) {
      nearest = search->tentative[node] < least ? node : nearest;
      least = MIN(least, search->tentative[node]);
    }
    search->transport->market->work += search->n_nodes + 5 * search->n_reached;
  }
  return nearest;
}

/* Dijkstra's method, up to the first node that can make up for the root. Returns it, or the root
 * if there is none. */
static guint find_path(Search *search, guint root) {
  const EchLiveTransport *self = search->transport;
  double sign = search->pulling ? 1 : -1;
  for (guint node = 0; node < search->n_nodes; node++) {
    search->keys[node] =
        self->slots[slot_of(self, node)].tier ? sign * self->prices[node] : INFINITY;
    search->tentative[node] = INFINITY;
  }
  search->keys[SOURCE] = search->tentative[root] = 0;
  search->n_reached = 0;
  for (guint node = root; isfinite(search->tentative[node]);
       node = confirm(search, scan(search, node))) {
    search->distances[node] = search->tentative[node];
    search->tentative[node] = search->keys[node] = INFINITY;
    search->reached[search->n_reached++] = node;
    if (node == SOURCE || sign * get_surplus(self, node) > self->tiny / 100)
      return node;
  }
  return root;
}

static gboolean balance(Search *search, guint root) {
  EchLiveTransport *self = search->transport;
  search->pulling = get_surplus(self, root) < 0;
  guint end = find_path(search, root), length = 0;
  if (end == root)
    return FALSE;
  for (guint i = 0; i < search->n_reached; i++) {
    double rise = search->distances[end] - search->distances[search->reached[i]];
    self->prices[search->reached[i]] += search->pulling ? rise : -rise;
  }
  double amount =
      fmin(fabs(get_surplus(self, root)), end == SOURCE ? INFINITY : fabs(get_surplus(self, end)));
  for (guint node = end; node != root; node = search->parents[node], length++) {
    search->path[length] = find_arc(search, search->parents[node], node);
    amount = fmin(amount, get_residual(self, &search->path[length]));
  }
  for (guint i = 0; i < length; i++)
    send(self, &search->path[i], amount);
  self->market->work += 50 + 3 * search->n_nodes;
  return TRUE;
}

/* `root` becomes the node that lacks most, else the one with most to spare, else the source. */
static double survey(const EchLiveTransport *self, guint *root) {
  double bound = self->cost + ech_live_transport_get_shortage(self) *
                                  self->model->trips[self->trip].shortage_cost;
  double least = -self->tiny / 10, most = self->tiny / 10;
  guint poorest = SOURCE, richest = SOURCE;
  for (guint node = self->nodes_per_slot; node < ech_outlet(self, self->n_slots); node++) {
    double surplus = get_surplus(self, node);
    bound -= self->prices[node] * surplus;
    poorest = surplus < least ? node : poorest;
    richest = surplus > most ? node : richest;
    least = MIN(least, surplus);
    most = MAX(most, surplus);
  }
  *root = poorest != SOURCE ? poorest : richest;
  return bound;
}

double ech_live_transport_get_bound(const EchLiveTransport *transport) {
  guint root;
  return survey(transport, &root);
}

gboolean ech_live_transport_settle(EchLiveTransport *transport, double limit, const EchRun *run) {
  gsize n_nodes = ech_outlet(transport, transport->n_slots);
  /* One block holds three arrays of doubles, two of nodes, and the path. */
  double *block = &g_array_index(g_array_set_size(transport->scratch, 6 * n_nodes), double, 0);
  G_STATIC_ASSERT(2 * sizeof(guint) + sizeof(Arc) <= 3 * sizeof(double));
  guint *nodes = (guint *)(block + 3 * n_nodes);
  Search search = {transport,
                   n_nodes,
                   .keys = block,
                   .tentative = block + n_nodes,
                   .distances = block + 2 * n_nodes,
                   .parents = nodes,
                   .reached = nodes + n_nodes,
                   .path = (Arc *)(nodes + 2 * n_nodes)};
  for (guint n_paths = 1, root; survey(transport, &root) <= limit; n_paths++) {
    if (root == SOURCE)
      return TRUE;
    if (!balance(&search, root) ||
        (n_paths % PATHS_BETWEEN_CHECKS == 0 && run && ech_run_is_interrupted(run)))
      break;
  }
  return FALSE;
}
