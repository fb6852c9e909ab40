#include "solver/siting/bound/trip-lists.h"

#include "base/numbers.h"

#include <stdlib.h>

#define MAX_SHEETS 32
/* Fewer points than in so many clusters are not worth a task. */
#define LEAST_CLUSTERS 2

typedef struct {
  guint point, member;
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

void ech_trip_lists_init(EchTripLists *lists, const EchBlocks *blocks) {
  guint n_sheets = CLAMP(blocks->n_clusters / LEAST_CLUSTERS, 1, MAX_SHEETS);
  *lists = (EchTripLists){.of_point = g_new0(EchDestination *, blocks->n_points + 1),
                          n_sheets,
                          g_new(EchTripSheet, n_sheets)};
  ech_ranges_init(&lists->caps, blocks, 0);
  for (guint i = 0, first = 0; i < n_sheets; i++) {
    guint end = (i + 1) * blocks->n_clusters / n_sheets * ECH_CLUSTER * ECH_BLOCK;
    lists->sheets[i] =
        (EchTripSheet){first, MIN(end, blocks->n_points), g_array_new(FALSE, FALSE, sizeof(guint))};
    first = end;
  }
}

void ech_trip_lists_clear(EchTripLists *lists) {
  ech_ranges_clear(&lists->caps);
  for (guint i = 0; i < lists->n_sheets; i++) {
    g_array_unref(lists->sheets[i].members);
    g_free(lists->sheets[i].destinations);
  }
  g_free(lists->sheets);
  g_free(lists->of_point);
}

typedef struct {
  EchTripLists *lists;
  const EchSitingModel *model;
  const GArray *listed;
  guint64 work[MAX_SHEETS];
} Filling;

static guint find_pairs(const Filling *self, const EchTripSheet *sheet, guint site, guint *near,
                        GArray *pairs) {
  const EchBlocks *blocks = self->model->blocks;
  const EchRanges *caps = &self->lists->caps;
  const guint cluster = ECH_CLUSTER * ECH_BLOCK;
  guint count = ech_blocks_find_near_among(blocks, sheet->first / cluster,
                                           (sheet->end + cluster - 1) / cluster, site, caps, near);
  for (guint i = 0; i < count; i++) {
    double scratch[ECH_BLOCK];
    const double *distances = ech_blocks_measure(blocks, site, near[i], scratch);
    Pair found[ECH_BLOCK];
    guint n_found = 0, first = near[i] * ECH_BLOCK;
    for (guint point = first; point < MIN(first + ECH_BLOCK, sheet->end); point++) {
      found[n_found] = (Pair){point, sheet->members->len, distances[point - first]};
      n_found += distances[point - first] < caps->of_point[point];
    }
    g_array_append_vals(pairs, found, n_found);
  }
  return count;
}

static void sort_pairs(EchTripSheet *sheet, const GArray *pairs, EchDestination **of_point) {
  g_autofree guint *lengths = g_new0(guint, sheet->end - sheet->first + 1);
  for (guint i = 0; i < pairs->len; i++)
    lengths[g_array_index(pairs, Pair, i).point - sheet->first]++;
  g_free(sheet->destinations);
  EchDestination *next = sheet->destinations =
      g_new(EchDestination, pairs->len + sheet->end - sheet->first);
  /* Each list is filled from its end. */
  for (guint point = sheet->first; point < sheet->end; point++) {
    of_point[point] = next += lengths[point - sheet->first];
    *next++ = (EchDestination){.distance = INFINITY};
  }
  for (guint i = pairs->len; i-- > 0;) {
    const Pair *pair = &g_array_index(pairs, Pair, i);
    *--of_point[pair->point] = (EchDestination){g_array_index(sheet->members, guint, pair->member),
                                                pair->member, pair->distance};
  }
  for (guint point = sheet->first; point < sheet->end; point++)
    sort_list(of_point[point], lengths[point - sheet->first]);
}

static void fill_sheet(guint task, guint thread, gpointer data) {
  Filling *self = data;
  EchTripSheet *sheet = &self->lists->sheets[task];
  g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  g_autofree guint *near = g_new(guint, self->model->blocks->n_blocks + 1);
  guint64 work = 0;
  g_array_set_size(sheet->members, 0);
  for (guint i = 0; i < self->listed->len; i++) {
    guint candidate = g_array_index(self->listed, guint, i), before = pairs->len;
    work +=
        15 + 90 * find_pairs(self, sheet, self->model->candidates->at[candidate].site, near, pairs);
    if (pairs->len > before)
      g_array_append_val(sheet->members, candidate);
  }
  sort_pairs(sheet, pairs, self->lists->of_point);
  self->work[task] = work + 30 * (guint64)pairs->len;
}

guint64 ech_trip_lists_fill(EchTripLists *lists, const EchSitingModel *model, guint kind,
                            const guint8 *listed, EchPool *pool) {
  g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < model->candidates->count; i++)
    if (listed[i] && ech_siting_takes_trips(model, i, kind))
      g_array_append_val(members, i);
  ech_ranges_update_all(&lists->caps, model->blocks);
  Filling filling = {lists, model, members};
  ech_pool_run(pool, lists->n_sheets, fill_sheet, &filling);
  guint64 work = 0;
  for (guint i = 0; i < lists->n_sheets; i++)
    work += filling.work[i];
  return work;
}

typedef struct {
  const EchTripLists *lists;
  EchSheetFunc func;
  gpointer data;
  double *sums[MAX_SHEETS];
  guint64 work[MAX_SHEETS];
} Summing;

static void sum_sheet(guint task, guint thread, gpointer data) {
  Summing *self = data;
  const EchTripSheet *sheet = &self->lists->sheets[task];
  memset(self->sums[task], 0, sheet->members->len * sizeof(double));
  self->work[task] = self->func(sheet, self->sums[task], self->data);
}

guint64 ech_trip_lists_sum(const EchTripLists *lists, EchSheetFunc func, gpointer data,
                           double *by_candidate, EchPool *pool) {
  Summing summing = {lists, func, data};
  guint64 work = 0;
  gsize n_sums = 0;
  for (guint i = 0; i < lists->n_sheets; i++)
    n_sums += lists->sheets[i].members->len;
  g_autofree double *sums = g_new(double, n_sums + 1);
  for (guint i = 0; i < lists->n_sheets; i++)
    summing.sums[i] = i == 0 ? sums : summing.sums[i - 1] + lists->sheets[i - 1].members->len;
  ech_pool_run(pool, lists->n_sheets, sum_sheet, &summing);
  for (guint i = 0; i < lists->n_sheets; i++) {
    const GArray *members = lists->sheets[i].members;
    for (guint member = 0; member < members->len; member++)
      by_candidate[g_array_index(members, guint, member)] += summing.sums[i][member];
    work += summing.work[i];
  }
  return work + n_sums;
}
