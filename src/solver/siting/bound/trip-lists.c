#include "solver/siting/bound/trip-lists.h"

#include "base/numbers.h"

#include <stdlib.h>

typedef struct {
  guint point, candidate;
  double distance;
} Pair;

static int compare_destinations(const void *a, const void *b) {
  const EchDestination *left = a, *right = b;
  int order = ech_compare_numbers(left->distance, right->distance);
  return order ? order : (int)left->candidate - (int)right->candidate;
}

/* Most lists are short, and then this beats qsort(). */
static void sort_list(EchDestination *list, gsize count) {
  static const gsize gaps[] = {57, 23, 10, 4, 1};
  if (count > 400) {
    qsort(list, count, sizeof *list, compare_destinations);
    return;
  }
  for (gsize pass = 0; pass < G_N_ELEMENTS(gaps); pass++)
    for (gsize gap = gaps[pass], i = gap; i < count; i++) {
      EchDestination moving = list[i];
      gsize at = i;
      for (; at >= gap && list[at - gap].distance > moving.distance; at -= gap)
        list[at] = list[at - gap];
      list[at] = moving;
    }
}

static guint find_pairs(const EchBlocks *blocks, const EchRanges *caps, guint site, guint candidate,
                        guint *near, GArray *pairs) {
  guint count = ech_blocks_find_near(blocks, site, caps, near);
  for (guint i = 0; i < count; i++) {
    double scratch[ECH_BLOCK];
    const double *distances = ech_blocks_measure(blocks, site, near[i], scratch);
    Pair found[ECH_BLOCK];
    guint n_found = 0, first = near[i] * ECH_BLOCK;
    for (guint point = first; point < MIN(first + ECH_BLOCK, blocks->n_points); point++) {
      found[n_found] = (Pair){point, candidate, distances[point - first]};
      n_found += distances[point - first] < caps->of_point[point];
    }
    g_array_append_vals(pairs, found, n_found);
  }
  return count;
}

guint64 ech_trip_lists_fill(EchTripLists *lists, const EchSitingModel *model, guint kind,
                            const guint8 *listed) {
  const EchBlocks *blocks = model->blocks;
  g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  g_autofree guint *near = g_new(guint, blocks->n_blocks + 1);
  guint64 work = 0;
  for (guint block = 0; block < blocks->n_blocks; block++)
    ech_ranges_update(&lists->caps, blocks, block);
  for (guint i = 0; i < model->candidates->count; i++)
    if (listed[i] && ech_siting_takes_trips(model, i, kind))
      work += 100 +
              90 * find_pairs(blocks, &lists->caps, model->candidates->at[i].site, i, near, pairs);

  g_free(lists->starts);
  gsize *starts = lists->starts = g_new0(gsize, blocks->n_points + 2);
  for (guint i = 0; i < pairs->len; i++)
    starts[g_array_index(pairs, Pair, i).point + 2]++;
  for (guint point = 0; point < blocks->n_points; point++)
    starts[point + 2] += starts[point + 1] + 1;
  lists->destinations =
      g_renew(EchDestination, lists->destinations, pairs->len + blocks->n_points + 1);
  for (guint i = 0; i < pairs->len; i++) {
    const Pair *pair = &g_array_index(pairs, Pair, i);
    lists->destinations[starts[pair->point + 1]++] =
        (EchDestination){pair->candidate, pair->distance};
  }
  for (guint point = 0; point < blocks->n_points; point++) {
    sort_list(lists->destinations + starts[point], starts[point + 1] - starts[point]);
    lists->destinations[starts[point + 1]++] = (EchDestination){0, INFINITY};
  }
  return work + 50 * (guint64)pairs->len;
}

void ech_trip_lists_clear(EchTripLists *lists) {
  ech_ranges_clear(&lists->caps);
  g_free(lists->starts);
  g_free(lists->destinations);
}
