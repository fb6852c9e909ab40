#include "solver/supply/regions/loads.h"

#include "solver/supply/regions/heap.h"

/* Puts a zero before each bit. */
static guint64 spread_bits(double offset, double side) {
  guint64 bits = (guint64)(CLAMP(offset / side, 0, 1) * ECH_CURVE_STEPS);
  bits = (bits | bits << 16) & 0x0000ffff0000ffff;
  bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
  bits = (bits | bits << 2) & 0x3333333333333333;
  return (bits | bits << 1) & 0x5555555555555555;
}

guint64 ech_curve_key(EchPoint at, const EchBox *box) {
  double side = MAX(box->east - box->west, box->north - box->south);
  if (!(side > 0 && side < G_MAXDOUBLE))
    return 0;
  return spread_bits(at.x - box->west, side) << 1 | spread_bits(at.y - box->south, side);
}

/* The highest bit in which the keys differ, or -1. */
static int find_top_bit(const EchLoad *loads, guint count) {
  guint64 difference = loads[0].key ^ loads[count - 1].key;
  return difference ? 63 - __builtin_clzll(difference) : -1;
}

guint ech_loads_halve(const EchLoad *loads, guint count) {
  int bit = find_top_bit(loads, count);
  if (bit < 0)
    return count / 2;
  guint low = 0, high = count - 1;
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    *(loads[middle].key >> bit & 1 ? &high : &low) = middle;
  }
  return high;
}

static EchGroup pool(const EchLoad *loads, guint count) {
  EchGroup group = {loads[0]};
  if (count == 1)
    return group;
  EchVector shift = {{0}};
  double weight = 0, farthest = 0;
  for (const EchLoad *load = loads; load < loads + count; load++) {
    weight += load->weight;
    for (guint axis = 0; axis < 3; axis++)
      shift.axis[axis] += load->weight * (load->at.axis[axis] - loads[0].at.axis[axis]);
  }
  group.load.weight = weight;
  for (guint axis = 0; axis < 3; axis++)
    group.load.at.axis[axis] += shift.axis[axis] / weight;
  for (const EchLoad *load = loads; load < loads + count; load++) {
    double chord = ech_chord_squared(&load->at, &group.load.at);
    group.variance += load->weight * chord;
    farthest = MAX(farthest, chord);
  }
  group.variance /= weight;
  group.radius = sqrt(farthest);
  return group;
}

typedef struct {
  const EchLoad *loads;
  double *weight_before; /* by load */
  guint *ends;           /* by a cell's first load */
  GArray *heap;          /* the cells that can be halved */
} Cells;

static void add_cell(Cells *cells, guint first, guint end) {
  cells->ends[first] = end;
  int bit = find_top_bit(cells->loads + first, end - first);
  if (bit < 0)
    return;
  double width = ldexp(bit % 2 ? 2 : G_SQRT2, bit / 2);
  ech_heap_push(cells->heap, (EchCost){first, width * (cells->weight_before[end] -
                                                       cells->weight_before[first])});
}

void ech_loads_merge(const EchLoad *loads, guint count, guint max_groups, double least_moment,
                     GArray *groups) {
  if (count == 0)
    return;
  g_autofree double *weight_before = g_new(double, count + 1);
  g_autofree guint *ends = g_new(guint, count);
  g_autoptr(GArray) heap = g_array_new(FALSE, FALSE, sizeof(EchCost));
  weight_before[0] = 0;
  for (guint i = 0; i < count; i++)
    weight_before[i + 1] = weight_before[i] + loads[i].weight;
  Cells cells = {loads, weight_before, ends, heap};
  add_cell(&cells, 0, count);
  for (guint n_cells = 1; n_cells < max_groups && ech_heap_peek(heap) > least_moment; n_cells++) {
    guint first = ech_heap_pop(heap).to, end = ends[first];
    guint middle = first + ech_loads_halve(loads + first, end - first);
    add_cell(&cells, first, middle);
    add_cell(&cells, middle, end);
  }
  for (guint first = 0; first < count; first = ends[first]) {
    EchGroup group = pool(loads + first, ends[first] - first);
    g_array_append_val(groups, group);
  }
}

EchLoad *ech_groups_to_loads(const GArray *groups) {
  EchLoad *loads = g_new(EchLoad, groups->len);
  for (guint j = 0; j < groups->len; j++)
    loads[j] = g_array_index(groups, EchGroup, j).load;
  return loads;
}
