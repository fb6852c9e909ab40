#include "model/space/spatial-index.h"

#include "model/space/distances.h"
#include "model/space/geometry.h"

#define LEAF_SIZE 32

typedef struct {
  EchVector at;
  guint place;
} Entry;

typedef struct {
  EchVector low, high;
} Bounds;

/* The tree is implicit: a node halves its range between the nodes 2n + 1 and 2n + 2. */
typedef struct {
  guint node, first, end;
} Branch;

struct EchSpatialIndex {
  EchSpace space;
  guint count;
  Entry *entries;
  Bounds *bounds;
};

static gboolean is_leaf(Branch branch) { return branch.end - branch.first <= LEAF_SIZE; }

static Branch half_of(Branch branch, gboolean upper) {
  guint middle = branch.first + (branch.end - branch.first) / 2;
  return upper ? (Branch){2 * branch.node + 2, middle, branch.end}
               : (Branch){2 * branch.node + 1, branch.first, middle};
}

/* Hoare's selection: afterwards nothing before `rank` is larger, and nothing after it smaller. */
static void select_rank(Entry *entries, gssize low, gssize high, gssize rank, int axis) {
  while (low < high) {
    double pivot = entries[rank].at.axis[axis];
    gssize left = low, right = high;
    while (left <= right) {
      while (entries[left].at.axis[axis] < pivot)
        left++;
      while (entries[right].at.axis[axis] > pivot)
        right--;
      if (left <= right) {
        Entry held = entries[left];
        entries[left++] = entries[right];
        entries[right--] = held;
      }
    }
    if (right < rank)
      low = left;
    if (rank < left)
      high = right;
  }
}

static void build(EchSpatialIndex *index, Branch branch) {
  Bounds bounds = {{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}};
  for (guint i = branch.first; i < branch.end; i++)
    for (int axis = 0; axis < 3; axis++) {
      bounds.low.axis[axis] = MIN(bounds.low.axis[axis], index->entries[i].at.axis[axis]);
      bounds.high.axis[axis] = MAX(bounds.high.axis[axis], index->entries[i].at.axis[axis]);
    }
  index->bounds[branch.node] = bounds;
  if (is_leaf(branch))
    return;
  int widest = 0;
  for (int axis = 1; axis < 3; axis++)
    if (bounds.high.axis[axis] - bounds.low.axis[axis] >
        bounds.high.axis[widest] - bounds.low.axis[widest])
      widest = axis;
  select_rank(index->entries, branch.first, branch.end - 1, half_of(branch, TRUE).first, widest);
  build(index, half_of(branch, FALSE));
  build(index, half_of(branch, TRUE));
}

EchSpatialIndex *ech_spatial_index_new(const EchPlaces *places) {
  EchSpatialIndex *index = g_new(EchSpatialIndex, 1);
  index->space = ech_places_get_space(places);
  index->count = ech_places_get_count(places);
  index->entries = g_new(Entry, index->count);
  index->bounds = g_new(Bounds, 4 * (index->count / LEAF_SIZE + 1));
  for (guint i = 0; i < index->count; i++)
    index->entries[i] = (Entry){*ech_places_get_vector(places, i), i};
  build(index, (Branch){0, 0, index->count});
  return index;
}

void ech_spatial_index_free(EchSpatialIndex *index) {
  g_free(index->entries);
  g_free(index->bounds);
  g_free(index);
}

static double gap_squared(const EchSpatialIndex *index, Branch branch, const EchVector *point) {
  const Bounds *bounds = &index->bounds[branch.node];
  EchVector nearest;
  for (int axis = 0; axis < 3; axis++)
    nearest.axis[axis] = CLAMP(point->axis[axis], bounds->low.axis[axis], bounds->high.axis[axis]);
  return ech_chord_squared(&nearest, point);
}

typedef struct {
  const EchSpatialIndex *index;
  EchVector centre;
  double radius;
  double limit; /* no squared chord above this can be within the radius */
  GArray *found;
} RangeQuery;

static void gather(const RangeQuery *query, Branch branch) {
  if (gap_squared(query->index, branch, &query->centre) > query->limit)
    return;
  if (!is_leaf(branch)) {
    gather(query, half_of(branch, FALSE));
    gather(query, half_of(branch, TRUE));
    return;
  }
  EchCost hits[LEAF_SIZE];
  guint n_hits = 0;
  for (guint i = branch.first; i < branch.end; i++) {
    const Entry *entry = &query->index->entries[i];
    double chord = ech_chord_squared(&entry->at, &query->centre);
    if (chord > query->limit)
      continue;
    hits[n_hits] = (EchCost){entry->place, ech_distance_of_chord(query->index->space, chord)};
    n_hits += ech_is_within(hits[n_hits].cost, query->radius);
  }
  g_array_append_vals(query->found, hits, n_hits);
}

void ech_spatial_index_within(const EchSpatialIndex *index, EchPoint centre, double radius,
                              GArray *found) {
  /* A chord is never longer than its arc. */
  RangeQuery query = {index, ech_vector_of(index->space, centre), radius,
                      radius * radius * (1 + 1e-6), found};
  gather(&query, (Branch){0, 0, index->count});
}

static void approach(const EchSpatialIndex *index, Branch branch, const EchVector *point,
                     EchCost *best) {
  if (is_leaf(branch)) {
    for (guint i = branch.first; i < branch.end; i++) {
      double chord = ech_chord_squared(&index->entries[i].at, point);
      if (chord < best->cost)
        *best = (EchCost){index->entries[i].place, chord};
    }
    return;
  }
  double gaps[] = {gap_squared(index, half_of(branch, FALSE), point),
                   gap_squared(index, half_of(branch, TRUE), point)};
  gboolean nearer = gaps[1] < gaps[0];
  if (gaps[nearer] < best->cost)
    approach(index, half_of(branch, nearer), point, best);
  if (gaps[!nearer] < best->cost)
    approach(index, half_of(branch, !nearer), point, best);
}

EchCost ech_spatial_index_nearest(const EchSpatialIndex *index, EchPoint point) {
  EchVector vector = ech_vector_of(index->space, point);
  EchCost best = {0, INFINITY};
  approach(index, (Branch){0, 0, index->count}, &vector, &best);
  if (isfinite(best.cost))
    best.cost = ech_distance_of_chord(index->space, best.cost);
  return best;
}

static double farthest_squared(const EchSpatialIndex *index, Branch branch,
                               const EchVector *point) {
  const Bounds *bounds = &index->bounds[branch.node];
  EchVector corner;
  for (int axis = 0; axis < 3; axis++) {
    double low = bounds->low.axis[axis], high = bounds->high.axis[axis];
    corner.axis[axis] = point->axis[axis] - low > high - point->axis[axis] ? low : high;
  }
  return ech_chord_squared(&corner, point);
}

typedef struct {
  const EchSpatialIndex *index;
  double radius, limit;
  GArray *centres; /* of Entry: a stack, with those that may serve each branch on the way down */
  EchCost *nearest;
} Assignment;

static void assign_leaf(const Assignment *self, Branch leaf, const Entry *centres, guint count) {
  for (const Entry *entry = self->index->entries + leaf.first;
       entry < self->index->entries + leaf.end; entry++) {
    EchCost best = {0, INFINITY};
    for (guint i = 0; i < count; i++) {
      double chord = ech_chord_squared(&entry->at, &centres[i].at);
      if (chord < best.cost)
        best = (EchCost){centres[i].place, chord};
    }
    if (isinf(best.cost))
      continue;
    best.cost = ech_distance_of_chord(self->index->space, best.cost);
    if (ech_is_within(best.cost, self->radius))
      self->nearest[entry->place] = best;
  }
}

/* A centre is dropped once another is nearer to the whole branch than it is to any part. */
static void assign(const Assignment *self, Branch branch, guint first) {
  guint end = self->centres->len, top = end;
  Entry *centres = (Entry *)g_array_set_size(self->centres, 2 * end - first)->data;
  double limit = self->limit;
  for (guint i = first; i < end; i++)
    limit = MIN(limit, farthest_squared(self->index, branch, &centres[i].at));
  for (guint i = first; i < end; i++)
    if (gap_squared(self->index, branch, &centres[i].at) <= limit)
      centres[top++] = centres[i];
  g_array_set_size(self->centres, top);
  if (top > end && (is_leaf(branch) || top == end + 1)) {
    assign_leaf(self, branch, centres + end, top - end);
  } else if (top > end) {
    assign(self, half_of(branch, FALSE), end);
    assign(self, half_of(branch, TRUE), end);
  }
  g_array_set_size(self->centres, end);
}

void ech_spatial_index_assign(const EchSpatialIndex *index, const EchPlaces *sites,
                              const guint *centres, guint count, double radius, EchCost *nearest) {
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Entry));
  for (guint i = 0; i < count; i++)
    g_array_append_vals(stack, &(Entry){*ech_places_get_vector(sites, centres[i]), i}, 1);
  if (count > 0 && index->count > 0)
    assign(&(Assignment){index, radius, radius * radius * (1 + 1e-6), stack, nearest},
           (Branch){0, 0, index->count}, 0);
}
