#include "solver/siting/model/measure.h"

#include "base/errors.h"

#include <glib/gi18n-lib.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Straight lines are kept while they stay near the processor's cache. */
#define MAX_KEPT_LINES 1000000
/* 1.6 GB */
#define MAX_KEPT_COSTS 200000000
/* Up to this square of the half angle's sine, 1,800 km, the series below is good to 1e-15. */
#define SERIES_LIMIT 0.02

/* The compiler will not do this by itself, as sqrt() may set errno. */
static void take_roots(const double *restrict squares, double *restrict roots) {
#ifdef __SSE2__
  for (guint i = 0; i < ECH_BLOCK; i += 2)
    _mm_storeu_pd(roots + i, _mm_sqrt_pd(_mm_loadu_pd(squares + i)));
#else
  for (guint i = 0; i < ECH_BLOCK; i++)
    roots[i] = sqrt(squares[i]);
#endif
}

static void measure_lines(const EchBlocks *self, guint site, guint block,
                          double *restrict distances) {
  const double to_sine = 1 / (4 * ECH_EARTH_RADIUS_KM * ECH_EARTH_RADIUS_KM);
  gsize first = (gsize)block * ECH_BLOCK;
  const double *x = self->axes[0] + first, *y = self->axes[1] + first, *z = self->axes[2] + first;
  EchVector from = self->sites[site];
  double squares[ECH_BLOCK];
  for (guint i = 0; i < ECH_BLOCK; i++) {
    double east = x[i] - from.axis[0], north = y[i] - from.axis[1], up = z[i] - from.axis[2];
    squares[i] = east * east + north * north + up * up;
  }
  take_roots(squares, distances);
  if (self->space != ECH_SPACE_GLOBE)
    return;
  double farthest = distances[0] + 2 * self->balls[block].radius,
         sine = farthest * farthest * to_sine;
  if (sine < 1e-3) {
    for (guint i = 0; i < ECH_BLOCK; i++) {
      double s = squares[i] * to_sine;
      distances[i] *= 1 + s * (1. / 6 + s * (3. / 40 + s * (15. / 336 + s * (105. / 3456))));
    }
  } else if (sine < SERIES_LIMIT) {
    for (guint i = 0; i < ECH_BLOCK; i++) {
      double s = squares[i] * to_sine;
      double tail = 35. / 1152 + s * (63. / 2816 + s * (231. / 13312 + s * (143. / 10240)));
      distances[i] *= 1 + s * (1. / 6 + s * (3. / 40 + s * (15. / 336 + s * tail)));
    }
  } else {
    for (guint i = 0; i < ECH_BLOCK; i++)
      distances[i] = ech_distance_of_chord(ECH_SPACE_GLOBE, squares[i]);
  }
}

const double *ech_blocks_measure(const EchBlocks *blocks, guint site, guint block,
                                 double scratch[ECH_BLOCK]) {
  if (ech_blocks_has_tiles(blocks))
    return blocks->tiles.distances + (gsize)ech_blocks_find_tile(blocks, site, block) * ECH_BLOCK;
  measure_lines(blocks, site, block, scratch);
  return scratch;
}

/* Tiles */

typedef struct {
  GArray *blocks, *minima, *distances;
} TileList;

static void add_tile(TileList *list, guint block, const double distances[ECH_BLOCK]) {
  double least = INFINITY;
  for (guint i = 0; i < ECH_BLOCK; i++)
    least = MIN(least, distances[i]);
  g_array_append_val(list->blocks, block);
  g_array_append_val(list->minima, least);
  g_array_append_vals(list->distances, distances, ECH_BLOCK);
}

static void forget_routes(double distances[ECH_BLOCK]) {
  for (guint i = 0; i < ECH_BLOCK; i++)
    distances[i] = INFINITY;
}

static void list_lines(const EchBlocks *self, TileList *list, guint *starts) {
  for (guint site = 0; site < self->n_sites; site++) {
    for (guint block = 0; block < self->n_blocks; block++) {
      double distances[ECH_BLOCK];
      measure_lines(self, site, block, distances);
      add_tile(list, block, distances);
    }
    starts[site + 1] = list->blocks->len;
  }
}

static gboolean list_costs(EchBlocks *self, TileList *list, guint *starts) {
  g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree double *by_point = g_new(double, (gsize)self->n_blocks *ECH_BLOCK);
  g_autofree guint8 *has_route = g_new0(guint8, self->n_blocks);
  self->longest = 0;
  for (guint site = 0; site < self->n_sites; site++) {
    ech_distances_within(self->table, site, G_MAXFLOAT, row);
    for (guint i = 0; i < row->len; i++) {
      EchCost cost = g_array_index(row, EchCost, i);
      guint point = self->points[cost.to];
      if (point == ECH_NO_POINT)
        continue;
      if (!has_route[point / ECH_BLOCK])
        forget_routes(by_point + point - point % ECH_BLOCK);
      has_route[point / ECH_BLOCK] = TRUE;
      by_point[point] = cost.cost;
      self->longest = MAX(self->longest, cost.cost);
    }
    for (guint block = 0; block < self->n_blocks; block++)
      if (has_route[block]) {
        add_tile(list, block, by_point + (gsize)block * ECH_BLOCK);
        has_route[block] = FALSE;
      }
    starts[site + 1] = list->blocks->len;
    if (list->distances->len > MAX_KEPT_COSTS)
      return FALSE;
  }
  return TRUE;
}

gboolean ech_blocks_prepare_trips(EchBlocks *blocks, GError **error) {
  if (ech_blocks_has_tiles(blocks) ||
      (!blocks->table && (double)blocks->n_sites * blocks->n_blocks * ECH_BLOCK > MAX_KEPT_LINES))
    return TRUE;
  g_autoptr(GArray) of_tile = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) minima = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GArray) distances = g_array_new(FALSE, FALSE, sizeof(double));
  g_autofree guint *starts = g_new(guint, blocks->n_sites + 1);
  TileList list = {of_tile, minima, distances};
  double no_routes[ECH_BLOCK];
  forget_routes(no_routes);
  add_tile(&list, 0, no_routes);
  starts[0] = 1;
  if (!blocks->table)
    list_lines(blocks, &list, starts);
  else if (!list_costs(blocks, &list, starts))
    return ech_fail(error, ECH_ERROR_TOO_LARGE,
                    _("This goal keeps the cost of every route, and there are more than %d "
                      "million. Use fewer candidate sites."),
                    MAX_KEPT_COSTS / 1000000);
  blocks->tiles = (EchTiles){g_steal_pointer(&starts), g_array_steal(of_tile, NULL),
                             g_array_steal(minima, NULL), g_array_steal(distances, NULL)};
  return TRUE;
}

/* Ranges */

void ech_ranges_init(EchRanges *ranges, const EchBlocks *blocks, double distance) {
  gsize n_points = (gsize)blocks->n_blocks * ECH_BLOCK,
        count = n_points + blocks->n_blocks + blocks->n_clusters;
  double *all = g_new(double, count);
  for (gsize i = 0; i < count; i++)
    all[i] = i < n_points && ech_blocks_leaves_out(blocks, i) ? 0 : distance;
  *ranges = (EchRanges){all, all + n_points, all + n_points + blocks->n_blocks};
}

void ech_ranges_clear(EchRanges *ranges) { g_clear_pointer(&ranges->of_point, g_free); }

static double find_greatest(const double *values, guint count) {
  double greatest = 0;
  for (guint i = 0; i < count; i++)
    greatest = MAX(greatest, values[i]);
  return greatest;
}

static void update_block(EchRanges *ranges, guint block) {
  ranges->of_block[block] = find_greatest(ranges->of_point + (gsize)block * ECH_BLOCK, ECH_BLOCK);
}

static void update_cluster(EchRanges *ranges, const EchBlocks *blocks, guint cluster) {
  guint first = cluster * ECH_CLUSTER;
  ranges->of_cluster[cluster] =
      find_greatest(ranges->of_block + first, MIN(ECH_CLUSTER, blocks->n_blocks - first));
}

void ech_ranges_update(EchRanges *ranges, const EchBlocks *blocks, guint block) {
  update_block(ranges, block);
  if (!ech_blocks_has_tiles(blocks))
    update_cluster(ranges, blocks, block / ECH_CLUSTER);
}

void ech_ranges_update_all(EchRanges *ranges, const EchBlocks *blocks) {
  for (guint block = 0; block < blocks->n_blocks; block++)
    update_block(ranges, block);
  for (guint cluster = 0; cluster < blocks->n_clusters; cluster++)
    update_cluster(ranges, blocks, cluster);
}

/* A chord is never longer than its arc. */
static inline gboolean may_reach(const EchVector *site, const EchBall *ball, double range) {
  return ech_chord_squared(site, &ball->centre) <= (range + ball->radius) * (range + ball->radius);
}

guint ech_blocks_find_near_among(const EchBlocks *blocks, guint first, guint end, guint site,
                                 const EchRanges *ranges, guint *found) {
  guint count = 0;
  if (ech_blocks_has_tiles(blocks)) {
    guint last = ech_blocks_seek_tile(blocks, site, MIN(end * ECH_CLUSTER, blocks->n_blocks));
    for (guint tile = ech_blocks_seek_tile(blocks, site, first * ECH_CLUSTER); tile < last;
         tile++) {
      guint block = found[count] = blocks->tiles.blocks[tile];
      count += blocks->tiles.minima[tile] <= ranges->of_block[block];
    }
    return count;
  }
  const EchVector *from = &blocks->sites[site];
  for (guint cluster = first; cluster < end; cluster++) {
    if (!may_reach(from, &blocks->cluster_balls[cluster], ranges->of_cluster[cluster]))
      continue;
    guint last = MIN((cluster + 1) * ECH_CLUSTER, blocks->n_blocks);
    for (guint block = cluster * ECH_CLUSTER; block < last; block++) {
      found[count] = block;
      count += may_reach(from, &blocks->balls[block], ranges->of_block[block]);
    }
  }
  return count;
}

guint ech_blocks_find_near(const EchBlocks *blocks, guint site, const EchRanges *ranges,
                           guint *found) {
  return ech_blocks_find_near_among(blocks, 0, blocks->n_clusters, site, ranges, found);
}
