/* Only nodes with children store a price; a leaf's is read from its parent. So a pivot costs as
 * much as the hubs that it moves, however many leaves hang from them.
 *
 * The tree stays strongly feasible: the root can always send more to any node along it. */
#include "model/flows/simplex.h"

#include <float.h>
#include <math.h>

#define NONE G_MAXUINT
#define ROUNDING (8 * DBL_EPSILON)
#define LEAST_BLOCK 32

/* The sign of the change that an arc's flow can make. */
enum { FULL = -1, IN_TREE = 0, EMPTY = 1 };

/* What the search for an entering arc reads is kept apart from the rest. */
typedef struct {
  guint from, to;
  double cost;
  int penalty, state;
} Arc;

typedef struct {
  gint64 flow, capacity;
} Load;

/* A node's parent, and how far its price is above the parent's. */
typedef struct {
  guint parent;
  int penalty;
  double cost;
} Step;

typedef struct {
  guint depth;
  int penalty;
  double cost;
  double bulk; /* the sum of the costs above it, which bounds the rounding in this one */
} Label;

typedef struct {
  guint arc; /* to the parent */
  gboolean points_up;
  guint n_children;
  guint first_hub, next_hub, previous_hub; /* the children that have children */
} Node;

struct EchSimplex {
  guint n_nodes;
  Step *steps;
  Label *labels;
  Node *nodes;
  gint64 *demands; /* NULL once the tree is whole */
  GArray *arcs, *loads;
  guint next_arc;
  gboolean ignores_costs;
};

static Arc *arc_at(const EchSimplex *network, guint arc) {
  return &g_array_index(network->arcs, Arc, arc);
}

static Load *load_at(const EchSimplex *network, guint arc) {
  return &g_array_index(network->loads, Load, arc);
}

EchSimplex *ech_simplex_new(guint n_nodes) {
  EchSimplex *network = g_new(EchSimplex, 1);
  *network = (EchSimplex){n_nodes,
                          g_new0(Step, n_nodes),
                          g_new0(Label, n_nodes),
                          g_new(Node, n_nodes),
                          g_new0(gint64, n_nodes),
                          g_array_sized_new(FALSE, FALSE, sizeof(Arc), 2 * n_nodes),
                          g_array_sized_new(FALSE, FALSE, sizeof(Load), 2 * n_nodes)};
  for (guint node = 0; node < n_nodes; node++)
    network->nodes[node] = (Node){NONE, .first_hub = NONE};
  return network;
}

EchSimplex *ech_simplex_copy(const EchSimplex *network) {
  EchSimplex *copy = g_memdup2(network, sizeof *network);
  copy->steps = g_memdup2(network->steps, network->n_nodes * sizeof(Step));
  copy->labels = g_memdup2(network->labels, network->n_nodes * sizeof(Label));
  copy->nodes = g_memdup2(network->nodes, network->n_nodes * sizeof(Node));
  copy->demands = g_memdup2(network->demands, network->n_nodes * sizeof(gint64));
  copy->arcs = g_array_copy(network->arcs);
  copy->loads = g_array_copy(network->loads);
  return copy;
}

void ech_simplex_free(EchSimplex *network) {
  g_free(network->steps);
  g_free(network->labels);
  g_free(network->nodes);
  g_free(network->demands);
  g_array_unref(network->arcs);
  g_array_unref(network->loads);
  g_free(network);
}

guint ech_simplex_add_arc(EchSimplex *network, guint from, guint to, EchToll price,
                          gint64 capacity) {
  g_array_append_vals(network->arcs, &(Arc){from, to, price.cost, price.penalty, EMPTY}, 1);
  g_array_append_vals(network->loads, &(Load){0, capacity}, 1);
  return network->arcs->len - 1;
}

guint ech_simplex_count_arcs(const EchSimplex *network) { return network->arcs->len; }

EchArc ech_simplex_get_arc(const EchSimplex *network, guint arc) {
  const Arc *ends = arc_at(network, arc);
  const Load *load = load_at(network, arc);
  return (EchArc){ends->from, ends->to, {ends->penalty, ends->cost}, load->capacity, load->flow};
}

/* The tree */

static inline Label read_label(const EchSimplex *network, guint node) {
  const Step *step = &network->steps[node];
  const Label *above = &network->labels[step->parent];
  return (Label){above->depth + (node != ECH_ROOT), above->penalty + step->penalty,
                 above->cost + step->cost, above->bulk + fabs(above->cost + step->cost)};
}

static void link_hub(EchSimplex *network, guint hub) {
  Node *parent = &network->nodes[network->steps[hub].parent];
  network->nodes[hub].next_hub = parent->first_hub;
  network->nodes[hub].previous_hub = NONE;
  if (parent->first_hub != NONE)
    network->nodes[parent->first_hub].previous_hub = hub;
  parent->first_hub = hub;
}

static void unlink_hub(EchSimplex *network, guint hub) {
  const Node *node = &network->nodes[hub];
  if (node->previous_hub == NONE)
    network->nodes[network->steps[hub].parent].first_hub = node->next_hub;
  else
    network->nodes[node->previous_hub].next_hub = node->next_hub;
  if (node->next_hub != NONE)
    network->nodes[node->next_hub].previous_hub = node->previous_hub;
}

static void set_step(EchSimplex *network, guint node, guint arc) {
  const Arc *ends = arc_at(network, arc);
  gboolean up = ends->from == node;
  network->nodes[node].arc = arc;
  network->nodes[node].points_up = up;
  network->steps[node] = up ? (Step){ends->to, -ends->penalty, -ends->cost}
                            : (Step){ends->from, ends->penalty, ends->cost};
}

static void detach(EchSimplex *network, guint node) {
  guint parent = network->steps[node].parent;
  if (network->nodes[node].n_children > 0)
    unlink_hub(network, node);
  if (--network->nodes[parent].n_children == 0 && parent != ECH_ROOT)
    unlink_hub(network, parent);
}

static void attach(EchSimplex *network, guint node, guint arc) {
  set_step(network, node, arc);
  guint parent = network->steps[node].parent;
  if (network->nodes[parent].n_children++ == 0 && parent != ECH_ROOT) {
    link_hub(network, parent);
    network->labels[parent] = read_label(network, parent);
  }
  if (network->nodes[node].n_children > 0)
    link_hub(network, node);
}

/* Each label is worked out from its parent's, so errors do not add up over the pivots. */
static void relabel(EchSimplex *network, guint top) {
  for (guint node = top;;) {
    network->labels[node] = read_label(network, node);
    if (network->nodes[node].first_hub != NONE) {
      node = network->nodes[node].first_hub;
      continue;
    }
    while (node != top && network->nodes[node].next_hub == NONE)
      node = network->steps[node].parent;
    if (node == top)
      return;
    node = network->nodes[node].next_hub;
  }
}

/* The first tree */

void ech_simplex_set_demand(EchSimplex *network, guint node, gint64 demand) {
  network->demands[node] = demand;
}

void ech_simplex_hang(EchSimplex *network, guint node, guint arc) {
  Arc *ends = arc_at(network, arc);
  Load *load = load_at(network, arc);
  gboolean up = ends->from == node;
  gint64 wanted = up ? -network->demands[node] : network->demands[node];
  if (wanted < 0 || (up && wanted == 0))
    return;
  load->flow = MIN(wanted, load->capacity);
  network->demands[ends->from] += load->flow;
  network->demands[ends->to] -= load->flow;
  ends->state = wanted < load->capacity ? IN_TREE : FULL;
  if (ends->state == IN_TREE)
    set_step(network, node, arc);
}

static void complete_tree(EchSimplex *network) {
  for (guint node = 1; node < network->n_nodes; node++) {
    if (network->nodes[node].arc == NONE) {
      gboolean up = network->demands[node] < 0;
      ech_simplex_hang(network, node,
                       ech_simplex_add_arc(network, up ? node : ECH_ROOT, up ? ECH_ROOT : node,
                                           (EchToll){ECH_FORBIDDEN}, ECH_UNLIMITED));
    }
    network->nodes[network->steps[node].parent].n_children++;
  }
  for (guint node = 1; node < network->n_nodes; node++)
    if (network->nodes[node].n_children > 0)
      link_hub(network, node);
  relabel(network, ECH_ROOT);
  g_clear_pointer(&network->demands, g_free);
}

/* Pivots */

/* What one unit on the arc adds to the whole; zero where that is lost in rounding. */
static inline EchToll find_change(const EchSimplex *network, const Arc *arc) {
  Label from = read_label(network, arc->from), to = read_label(network, arc->to);
  double cost = from.cost + arc->cost - to.cost;
  gboolean counts = !network->ignores_costs && fabs(cost) > ROUNDING * (from.bulk + to.bulk);
  return (EchToll){arc->state * (from.penalty + arc->penalty - to.penalty),
                   counts ? arc->state * cost : 0};
}

/* The best of the first block of arcs that holds a good one; NONE when the flow is the best. */
static guint choose_entering(EchSimplex *network) {
  guint count = network->arcs->len, block = MAX((guint)sqrt(count) / 2, LEAST_BLOCK), best = NONE;
  EchToll least = {0};
  for (guint seen = 0; seen < count && best == NONE;) {
    guint start = network->next_arc, end = MIN(start + block, count);
    for (guint arc = start; arc < end; arc++) {
      if (arc_at(network, arc)->state == IN_TREE)
        continue;
      EchToll change = find_change(network, arc_at(network, arc));
      if (ech_toll_is_less(change, least)) {
        least = change;
        best = arc;
      }
    }
    seen += end - start;
    network->next_arc = end < count ? end : 0;
  }
  return best;
}

static guint find_apex(const EchSimplex *network, guint a, guint b) {
  guint depth_a = read_label(network, a).depth, depth_b = read_label(network, b).depth;
  for (; depth_a > depth_b; depth_a--)
    a = network->steps[a].parent;
  for (; depth_b > depth_a; depth_b--)
    b = network->steps[b].parent;
  while (a != b) {
    a = network->steps[a].parent;
    b = network->steps[b].parent;
  }
  return a;
}

static gint64 find_room(const EchSimplex *network, guint node, gboolean upwards) {
  const Load *load = load_at(network, network->nodes[node].arc);
  return network->nodes[node].points_up == upwards ? load->capacity - load->flow : load->flow;
}

static void send_up(EchSimplex *network, guint node, guint apex, gint64 amount) {
  for (; node != apex; node = network->steps[node].parent)
    load_at(network, network->nodes[node].arc)->flow +=
        network->nodes[node].points_up ? amount : -amount;
}

/* Turns the path from `node` up to `cut` over, and hangs it from `arc`. */
static void rehang(EchSimplex *network, guint node, guint cut, guint arc) {
  for (guint at = node, last = NONE; last != cut;) {
    guint parent = network->steps[at].parent, old_arc = network->nodes[at].arc;
    detach(network, at);
    attach(network, at, arc);
    last = at;
    at = parent;
    arc = old_arc;
  }
  relabel(network, node);
}

/* Flow goes down from the apex to `tail`, over the arc, and up from `head`. The first arc on that
 * way that blocks it leaves the tree. */
static void pivot(EchSimplex *network, guint entering) {
  Arc *arc = arc_at(network, entering);
  guint tail = arc->state == EMPTY ? arc->from : arc->to;
  guint head = arc->state == EMPTY ? arc->to : arc->from;
  guint apex = find_apex(network, tail, head), cut = NONE, loose = NONE;
  gint64 amount = load_at(network, entering)->capacity;
  for (guint node = tail; node != apex; node = network->steps[node].parent)
    if (find_room(network, node, FALSE) <= amount) {
      amount = find_room(network, node, FALSE);
      cut = node;
      loose = tail;
    }
  for (guint node = head; node != apex; node = network->steps[node].parent)
    if (find_room(network, node, TRUE) < amount) {
      amount = find_room(network, node, TRUE);
      cut = node;
      loose = head;
    }
  if (amount > 0) {
    load_at(network, entering)->flow += arc->state * amount;
    send_up(network, tail, apex, -amount);
    send_up(network, head, apex, amount);
  }
  if (cut == NONE) {
    arc->state = -arc->state;
    return;
  }
  guint leaving = network->nodes[cut].arc;
  arc_at(network, leaving)->state = load_at(network, leaving)->flow == 0 ? EMPTY : FULL;
  arc->state = IN_TREE;
  rehang(network, loose, cut, entering);
}

void ech_simplex_solve(EchSimplex *network, gboolean ignores_costs) {
  network->ignores_costs = ignores_costs;
  if (network->demands)
    complete_tree(network);
  for (guint arc; (arc = choose_entering(network)) != NONE;)
    pivot(network, arc);
}

EchToll ech_simplex_get_price(const EchSimplex *network, guint node) {
  Label label = read_label(network, node);
  return (EchToll){label.penalty, network->ignores_costs ? 0 : label.cost};
}

gboolean ech_simplex_wants_arc(const EchSimplex *network, guint from, guint to, EchToll price) {
  return ech_toll_is_less(find_change(network, &(Arc){from, to, price.cost, price.penalty, EMPTY}),
                          (EchToll){0});
}

void ech_simplex_forbid(EchSimplex *network, guint arc) {
  Arc *ends = arc_at(network, arc);
  ends->penalty = ECH_FORBIDDEN;
  if (ends->state != IN_TREE)
    return;
  guint node = network->nodes[ends->to].arc == arc ? ends->to : ends->from;
  set_step(network, node, arc);
  relabel(network, node);
}
