#include "solver/capacity/model/lookups.h"

#include <stdatomic.h>

#define N_NEIGHBOURS 16
#define MOST_KEPT_POINTS 60000000

typedef _Atomic(EchIndexList *) Entry;

struct EchLookups {
  gsize n_reaches, n_neighbours;
  Entry *reaches, *neighbours;
  atomic_uint *anchors; /* one more than the point; 0 until known */
  atomic_size_t n_kept_points;
};

EchLookups *ech_lookups_new(const EchCapacityModel *model) {
  EchLookups *self = g_new0(EchLookups, 1);
  self->n_reaches = (gsize)model->n_reaches * model->candidates->count;
  self->n_neighbours = (gsize)ECH_N_GROUPS * model->points->count;
  self->reaches = g_new0(Entry, self->n_reaches + 1);
  self->neighbours = g_new0(Entry, self->n_neighbours + 1);
  self->anchors = g_new0(atomic_uint, model->candidates->count + 1);
  return self;
}

static void free_entries(Entry *entries, gsize count) {
  for (gsize i = 0; i < count; i++)
    g_free(entries[i]);
  g_free(entries);
}

void ech_lookups_free(EchLookups *lookups) {
  free_entries(lookups->reaches, lookups->n_reaches);
  free_entries(lookups->neighbours, lookups->n_neighbours);
  g_free(lookups->anchors);
  g_free(lookups);
}

static EchIndexList *new_list(guint room) {
  EchIndexList *list = g_malloc(sizeof *list + room * sizeof *list->at);
  list->count = 0;
  return list;
}

/* Another thread may have made the same list meanwhile. */
static const EchIndexList *keep(Entry *entry, EchIndexList *list) {
  EchIndexList *earlier = NULL;
  if (atomic_compare_exchange_strong(entry, &earlier, list))
    return list;
  g_free(list);
  return earlier;
}

static EchIndexList *list_reach(const EchCapacityModel *model, guint service, guint candidate) {

  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(EchCost));
  ech_distances_within(model->points->distances, ech_capacity_site(model, candidate),
                       ech_capacity_radius(model, service, model->candidates->at[candidate].level),
                       found);
  EchIndexList *list = new_list(found->len);
  for (guint i = 0; i < found->len; i++) {
    guint point = model->points->of_place[g_array_index(found, EchCost, i).to];
    if (point != ECH_NO_POINT)
      list->at[list->count++] = point;
  }
  return list;
}

const EchIndexList *ech_look_up_reach(const EchCapacityModel *model, guint service, guint candidate,
                                      EchIndexList **spare) {
  Entry *entry = &model->lookups->reaches[(gsize)candidate * model->n_reaches + service];
  EchIndexList *list = *entry;
  if (list)
    return list;
  list = list_reach(model, service, candidate);
  if (model->lookups->n_kept_points < MOST_KEPT_POINTS) {
    model->lookups->n_kept_points += list->count;
    return keep(entry, list);
  }
  g_free(*spare);
  return *spare = list;
}

/* It orders pairs as their distances do, and is quicker. */
static inline double get_remoteness(const EchWeightedPoints *points, guint site, guint point) {
  return points->vectors ? ech_chord_squared(&points->site_vectors[site], &points->vectors[point])
                         : ech_point_distance(points, site, point);
}

static EchIndexList *list_neighbours(const EchCapacityModel *model, EchGroup group, guint point) {
  const EchCandidates *candidates = model->candidates;
  EchIndexList *list = new_list(N_NEIGHBOURS + 1);
  double distances[N_NEIGHBOURS + 1], farthest = INFINITY;
  for (guint i = candidates->first[group]; i < candidates->first[group + 1]; i++) {
    double distance = get_remoteness(model->points, candidates->at[i].site, point);
    if (distance >= farthest)
      continue;
    guint rank = list->count;
    for (; rank > 0 && distances[rank - 1] > distance; rank--) {
      distances[rank] = distances[rank - 1];
      list->at[rank] = list->at[rank - 1];
    }
    distances[rank] = distance;
    list->at[rank] = i;
    list->count = MIN(list->count + 1, N_NEIGHBOURS);
    farthest = list->count == N_NEIGHBOURS ? distances[N_NEIGHBOURS - 1] : INFINITY;
  }
  return list;
}

const EchIndexList *ech_look_up_neighbours(const EchCapacityModel *model, EchGroup group,
                                           guint point) {
  Entry *entry = &model->lookups->neighbours[(gsize)group * model->points->count + point];
  const EchIndexList *list = *entry;
  return list ? list : keep(entry, list_neighbours(model, group, point));
}

static guint find_anchor(const EchCapacityModel *model, guint site) {
  const EchWeightedPoints *points = model->points;
  guint anchor = 0;
  double nearest = INFINITY;
  for (guint ball = 0; ball < points->n_balls; ball++) {
    if (points->balls &&
        sqrt(ech_chord_squared(&points->site_vectors[site], &points->balls[ball].centre)) >
            sqrt(nearest) + points->balls[ball].radius)
      continue;
    guint end = MIN((ball + 1) * ECH_POINTS_IN_BALL, points->count);
    for (guint point = ball * ECH_POINTS_IN_BALL; point < end; point++) {
      double remoteness = get_remoteness(points, site, point);
      anchor = remoteness < nearest ? point : anchor;
      nearest = MIN(nearest, remoteness);
    }
  }
  return anchor;
}

guint ech_look_up_anchor(const EchCapacityModel *model, guint candidate) {
  guint known = model->lookups->anchors[candidate];
  if (known == 0)
    model->lookups->anchors[candidate] = known =
        find_anchor(model, ech_capacity_site(model, candidate)) + 1;
  return known - 1;
}
