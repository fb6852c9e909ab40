#include "model/space/suppliers.h"

#define LEAF_SIZE 8

/* The children of node n are 2n + 1 and 2n + 2. */
typedef struct {
  EchVector low, high;
  double least_price;
  guint least_id, first, end;
  guint axis;
  double cut; /* on that axis, the first child lies below and the second above */
} Node;

struct EchSuppliers {
  EchSpace space;
  GArray *array;
  EchSupplier *entries;
  Node *nodes;
};

static gboolean is_leaf(const Node *node) { return node->end - node->first <= LEAF_SIZE; }

/* Hoare's selection of the middle entry. */
static void halve(EchSupplier *entries, int count, guint axis) {
  for (int middle = count / 2, low = 0, high = count - 1; low < high;) {
    double pivot = entries[middle].at.axis[axis];
    int left = low, right = high;
    while (left <= right) {
      if (entries[left].at.axis[axis] < pivot) {
        left++;
      } else if (entries[right].at.axis[axis] > pivot) {
        right--;
      } else {
        EchSupplier held = entries[left];
        entries[left++] = entries[right];
        entries[right--] = held;
      }
    }
    low = right < middle ? left : low;
    high = middle < left ? right : high;
  }
}

static void build(EchSuppliers *suppliers, guint index, guint first, guint end) {
  EchSupplier *entries = suppliers->entries;
  Node node = {entries[first].at, entries[first].at, INFINITY, ECH_NO_SUPPLIER, first, end};
  for (const EchSupplier *entry = entries + first; entry < entries + end; entry++) {
    node.least_price = MIN(node.least_price, entry->price);
    node.least_id = MIN(node.least_id, entry->id);
    for (guint axis = 0; axis < 3; axis++) {
      node.low.axis[axis] = MIN(node.low.axis[axis], entry->at.axis[axis]);
      node.high.axis[axis] = MAX(node.high.axis[axis], entry->at.axis[axis]);
    }
  }
  if (!is_leaf(&node)) {
    for (guint axis = 1; axis < 3; axis++)
      if (node.high.axis[axis] - node.low.axis[axis] >
          node.high.axis[node.axis] - node.low.axis[node.axis])
        node.axis = axis;
    guint middle = first + (end - first) / 2;
    halve(entries + first, (int)(end - first), node.axis);
    node.cut = entries[middle].at.axis[node.axis];
    build(suppliers, 2 * index + 1, first, middle);
    build(suppliers, 2 * index + 2, middle, end);
  }
  suppliers->nodes[index] = node;
}

EchSuppliers *ech_suppliers_new(EchSpace space, GArray *entries) {
  EchSuppliers *suppliers = g_new(EchSuppliers, 1);
  *suppliers = (EchSuppliers){space, entries, (EchSupplier *)(gpointer)entries->data,
                              g_new(Node, 4 * (entries->len / LEAF_SIZE + 1))};
  if (entries->len > 0)
    build(suppliers, 0, 0, entries->len);
  return suppliers;
}

void ech_suppliers_free(EchSuppliers *suppliers) {
  g_array_unref(suppliers->array);
  g_free(suppliers->nodes);
  g_free(suppliers);
}

static inline double gap_squared(const Node *node, const EchVector *at) {
  EchVector nearest;
  for (guint axis = 0; axis < 3; axis++) {
    double above_low = MAX(at->axis[axis], node->low.axis[axis]);
    nearest.axis[axis] = MIN(above_low, node->high.axis[axis]);
  }
  return ech_chord_squared(&nearest, at);
}

typedef struct {
  const EchSuppliers *suppliers;
  EchVector at;
  double rate;
  guint except;
  EchCost best;
} Query;

static inline gboolean beats(EchCost offer, EchCost best) {
  return offer.cost < best.cost || (offer.cost == best.cost && offer.to < best.to);
}

static inline void scan_leaf(Query *query, const Node *leaf) {
  const EchSupplier *entries = query->suppliers->entries;
  EchCost best = query->best;
  for (const EchSupplier *entry = entries + leaf->first; entry < entries + leaf->end; entry++) {
    double chord = ech_chord_squared(&entry->at, &query->at);
    double distance = ech_distance_of_chord(query->suppliers->space, chord);
    EchCost offer = {entry->id, entry->price + query->rate * distance};
    if (beats(offer, best) && entry->id != query->except)
      best = offer;
  }
  query->best = best;
}

/* A chord is never longer than its arc, and the cut is the quicker test. */
static inline gboolean may_hold_better(const Query *query, const Node *node, double past_cut) {
  if (node->least_price + query->rate * past_cut > query->best.cost)
    return FALSE;
  double gap = ech_distance_of_chord(query->suppliers->space, gap_squared(node, &query->at));
  return beats((EchCost){node->least_id, node->least_price + query->rate * gap}, query->best);
}

static void search(Query *query) {
  const Node *nodes = query->suppliers->nodes;
  EchCost passed[32]; /* the far children on the way down, and how far each lies past its cut */
  guint index = 0, n_passed = 0;
  for (;;) {
    while (!is_leaf(&nodes[index])) {
      double offset = query->at.axis[nodes[index].axis] - nodes[index].cut;
      guint above = offset > 0;
      passed[n_passed++] = (EchCost){2 * index + 2 - above, fabs(offset)};
      index = 2 * index + 1 + above;
    }
    scan_leaf(query, &nodes[index]);
    do {
      if (n_passed == 0)
        return;
      index = passed[--n_passed].to;
    } while (!may_hold_better(query, &nodes[index], passed[n_passed].cost));
  }
}

EchCost ech_suppliers_find(const EchSuppliers *suppliers, const EchVector *at, double rate,
                           guint except) {
  Query query = {suppliers, *at, rate, except, {ECH_NO_SUPPLIER, INFINITY}};
  if (suppliers->array->len > 0)
    search(&query);
  return isfinite(query.best.cost) ? query.best : (EchCost){ECH_NO_SUPPLIER, INFINITY};
}

static void gather(const EchSuppliers *suppliers, guint index, const EchVector *at, double limit,
                   GArray *found) {
  const Node *node = &suppliers->nodes[index];
  if (gap_squared(node, at) > limit)
    return;
  if (!is_leaf(node)) {
    gather(suppliers, 2 * index + 1, at, limit, found);
    gather(suppliers, 2 * index + 2, at, limit, found);
    return;
  }
  guint ids[LEAF_SIZE], count = 0;
  for (guint i = node->first; i < node->end; i++) {
    ids[count] = suppliers->entries[i].id;
    count += ech_chord_squared(&suppliers->entries[i].at, at) <= limit;
  }
  g_array_append_vals(found, ids, count);
}

void ech_suppliers_within(const EchSuppliers *suppliers, const EchVector *at, double radius,
                          GArray *found) {
  if (suppliers->array->len > 0)
    gather(suppliers, 0, at, radius * radius, found);
}
