#include "solver/siting/model/blocks.h"

#include "base/errors.h"
#include "model/goals.h"
#include "model/limits.h"
#include "model/rules.h"
#include "solver/choice/candidates.h"

#include <glib/gi18n-lib.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Straight lines are kept in a matrix while it stays near the processor's cache. */
#define MAX_KEPT_LINES 1000000
/* 1.6 GB */
#define MAX_KEPT_COSTS 200000000
/* Up to this square of the half angle's sine, 1,800 km, the series below is good to 1e-15. */
#define SERIES_LIMIT 0.02

EchBall ech_ball_around(const EchVector *vectors, guint count) {
  EchBall ball = {0};
  for (guint axis = 0; axis < 3; axis++) {
    double low = INFINITY, high = -INFINITY;
    for (guint i = 0; i < count; i++) {
      low = MIN(low, vectors[i].axis[axis]);
      high = MAX(high, vectors[i].axis[axis]);
    }
    ball.centre.axis[axis] = (low + high) / 2;
  }
  for (guint i = 0; i < count; i++)
    ball.radius = MAX(ball.radius, ech_chord_squared(&ball.centre, &vectors[i]));
  /* The slack outweighs any rounding in a test against the ball. */
  ball.radius = sqrt(ball.radius) * (1 + 1e-9) +
                1e-12 * sqrt(ech_chord_squared(&ball.centre, &(EchVector){{0}}));
  return ball;
}

/* Zones take their turn as the curve first meets them. */
static void sort_by_zone(EchBlocks *self, const EchPlaces *demand) {
  g_autoptr(EchZones) zones = ech_zones_new(demand);
  g_autofree guint *turns = g_new0(guint, zones->count + 1);
  g_autofree guint *order = g_memdup2(self->places, self->n_points * sizeof *order);
  self->zone_starts = g_new0(guint, zones->count + 2);
  self->zone_names = g_new(const char *, zones->count + 1);
  for (guint i = 0; i < self->n_points; i++) {
    int zone = zones->of_point[order[i]];
    if (zone >= 0 && turns[zone] == 0) {
      self->zone_names[self->n_zones] = zones->names[zone];
      turns[zone] = ++self->n_zones;
    }
    if (zone >= 0)
      self->zone_starts[turns[zone]]++;
  }
  for (guint zone = 0; zone < self->n_zones; zone++)
    self->zone_starts[zone + 1] += self->zone_starts[zone];
  g_autofree guint *next = g_memdup2(self->zone_starts, (self->n_zones + 1) * sizeof *next);
  for (guint i = 0; i < self->n_points; i++) {
    int zone = zones->of_point[order[i]];
    self->places[next[zone < 0 ? self->n_zones : turns[zone] - 1]++] = order[i];
  }
}

static EchBall *draw_balls(const EchVector *vectors, guint n_vectors, guint size) {
  EchBall *balls = g_new(EchBall, n_vectors / size + 1);
  for (guint first = 0; first < n_vectors; first += size)
    balls[first / size] = ech_ball_around(vectors + first, MIN(size, n_vectors - first));
  return balls;
}

static void take_positions(EchBlocks *self, const EchPlaces *demand, const EchPlaces *sites) {
  guint size = self->n_blocks * ECH_BLOCK;
  g_autofree EchVector *vectors = g_new(EchVector, size);
  for (guint point = 0; point < size; point++)
    vectors[point] = *ech_places_get_vector(demand, self->places[point]);
  for (guint axis = 0; axis < 3; axis++) {
    self->axes[axis] = g_new(double, size);
    for (guint point = 0; point < size; point++)
      self->axes[axis][point] = vectors[point].axis[axis];
  }
  self->balls = draw_balls(vectors, size, ECH_BLOCK);
  self->cluster_balls = draw_balls(vectors, size, ECH_BLOCK * ECH_CLUSTER);
  self->sites = g_new(EchVector, self->n_sites);
  for (guint site = 0; site < self->n_sites; site++)
    self->sites[site] = *ech_places_get_vector(sites, site);
  double points_radius = ech_ball_around(vectors, size).radius;
  double sites_radius = ech_ball_around(self->sites, self->n_sites).radius;
  double between = sqrt(ech_chord_squared(vectors, self->sites));
  self->longest =
      ech_distance_of_chord(self->space, pow(between + 2 * (points_radius + sites_radius), 2));
}

EchBlocks *ech_blocks_new(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  EchBlocks *self = g_new0(EchBlocks, 1);
  self->problem = problem;
  self->n_sites = ech_places_get_count(sites);
  self->space = ech_problem_get_space(problem);
  self->table = ech_problem_get_costs(problem) ? ech_distances_new(problem) : NULL;
  g_autofree guint *order = ech_order_along_curve(demand);
  self->places = g_new0(guint, ech_places_get_count(demand) + ECH_BLOCK);
  for (guint i = 0; i < ech_places_get_count(demand); i++)
    if (ech_places_get(demand, order[i])->weight > 0)
      self->places[self->n_points++] = order[i];
  if (ech_rule_is_in_force(problem, ECH_RULE_ZONE_FLOOR))
    sort_by_zone(self, demand);

  self->n_blocks = MAX((self->n_points + ECH_BLOCK - 1) / ECH_BLOCK, 1);
  self->n_clusters = (self->n_blocks + ECH_CLUSTER - 1) / ECH_CLUSTER;
  self->weights = g_new0(double, (gsize)self->n_blocks *ECH_BLOCK);
  for (guint point = 0; point < self->n_points; point++)
    self->total += self->weights[point] = ech_places_get(demand, self->places[point])->weight;
  for (guint point = MAX(self->n_points, 1); point < self->n_blocks * ECH_BLOCK; point++)
    self->places[point] = self->places[point - 1];
  if (self->space != ECH_SPACE_NONE)
    take_positions(self, demand, sites);
  return self;
}

void ech_blocks_free(EchBlocks *blocks) {
  gpointer arrays[] = {blocks->places,        blocks->weights, blocks->zone_starts,
                       blocks->zone_names,    blocks->axes[0], blocks->axes[1],
                       blocks->axes[2],       blocks->sites,   blocks->balls,
                       blocks->cluster_balls, blocks->matrix,  blocks->block_minima};
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_free(arrays[i]);
  g_clear_pointer(&blocks->table, ech_distances_free);
  g_free(blocks);
}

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
  if (blocks->matrix)
    return blocks->matrix + ((gsize)site * blocks->n_blocks + block) * ECH_BLOCK;
  measure_lines(blocks, site, block, scratch);
  return scratch;
}

gboolean ech_blocks_leaves_out(const EchBlocks *blocks, guint place) {
  return blocks->table && ech_problem_get_goal(blocks->problem) == ECH_GOAL_TRAVEL &&
         ech_distances_is_stranded(blocks->table, place);
}

static void copy_costs(EchBlocks *self, double *matrix) {
  guint n_places = ech_places_get_count(ech_problem_get_places(self->problem, ECH_ROLE_DEMAND));
  gsize width = (gsize)self->n_blocks * ECH_BLOCK;
  g_autofree double *by_place = g_new(double, n_places);
  g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree double *without_route = g_new(double, n_places);
  for (guint place = 0; place < n_places; place++) {
    without_route[place] = ech_blocks_leaves_out(self, place) ? 0 : INFINITY;
    self->has_free_trips |= without_route[place] == 0;
  }

  self->longest = 0;
  for (guint site = 0; site < self->n_sites; site++) {
    memcpy(by_place, without_route, n_places * sizeof *by_place);

    ech_distances_within(self->table, site, G_MAXFLOAT, row);
    for (guint i = 0; i < row->len; i++) {
      EchCost cost = g_array_index(row, EchCost, i);
      by_place[cost.to] = cost.cost;
      self->longest = MAX(self->longest, cost.cost);
    }
    for (gsize point = 0; point < width; point++)
      matrix[site * width + point] = by_place[self->places[point]];
  }
}

gboolean ech_blocks_prepare_trips(EchBlocks *blocks, GError **error) {
  gsize n_rows = (gsize)blocks->n_sites * blocks->n_blocks;
  if (blocks->matrix || (!blocks->table && n_rows * ECH_BLOCK > MAX_KEPT_LINES))
    return TRUE;
  if (n_rows * ECH_BLOCK > MAX_KEPT_COSTS)
    return ech_fail(error, ECH_ERROR_TOO_LARGE,
                    _("This goal needs the cost from every site to every point, and there are more "
                      "than %d million. Use fewer candidate sites."),
                    MAX_KEPT_COSTS / 1000000);
  double *matrix = g_new(double, n_rows *ECH_BLOCK);
  if (blocks->table)
    copy_costs(blocks, matrix);
  blocks->block_minima = g_new(double, n_rows);
  for (gsize row = 0; row < n_rows; row++) {
    double *distances = matrix + row * ECH_BLOCK, least = INFINITY;
    if (!blocks->table)
      measure_lines(blocks, row / blocks->n_blocks, row % blocks->n_blocks, distances);
    for (guint i = 0; i < ECH_BLOCK; i++)
      least = MIN(least, distances[i]);
    blocks->block_minima[row] = least;
  }
  blocks->matrix = matrix;
  return TRUE;
}

void ech_ranges_init(EchRanges *ranges, const EchBlocks *blocks, double distance) {
  gsize n_points = (gsize)blocks->n_blocks * ECH_BLOCK,
        count = n_points + blocks->n_blocks + blocks->n_clusters;
  double *all = g_new(double, count);
  for (gsize i = 0; i < count; i++)
    all[i] = distance;
  *ranges = (EchRanges){all, all + n_points, all + n_points + blocks->n_blocks};
}

void ech_ranges_clear(EchRanges *ranges) { g_clear_pointer(&ranges->of_point, g_free); }

static double find_greatest(const double *values, guint count) {
  double greatest = 0;
  for (guint i = 0; i < count; i++)
    greatest = MAX(greatest, values[i]);
  return greatest;
}

void ech_ranges_update(EchRanges *ranges, const EchBlocks *blocks, guint block) {
  ranges->of_block[block] = find_greatest(ranges->of_point + (gsize)block * ECH_BLOCK, ECH_BLOCK);
  guint first = block - block % ECH_CLUSTER;
  if (!blocks->matrix)
    ranges->of_cluster[block / ECH_CLUSTER] =
        find_greatest(ranges->of_block + first, MIN(ECH_CLUSTER, blocks->n_blocks - first));
}

/* A chord is never longer than its arc. */
static inline gboolean may_reach(const EchVector *site, const EchBall *ball, double range) {
  return ech_chord_squared(site, &ball->centre) <= (range + ball->radius) * (range + ball->radius);
}

guint ech_blocks_find_near(const EchBlocks *blocks, guint site, const EchRanges *ranges,
                           guint *found) {
  guint count = 0;
  if (blocks->matrix) {
    const double *minima = blocks->block_minima + (gsize)site * blocks->n_blocks;
    for (guint block = 0; block < blocks->n_blocks; block++) {
      found[count] = block;
      count += minima[block] <= ranges->of_block[block];
    }
    return count;
  }
  const EchVector *from = &blocks->sites[site];
  for (guint cluster = 0; cluster < blocks->n_clusters; cluster++) {
    if (!may_reach(from, &blocks->cluster_balls[cluster], ranges->of_cluster[cluster]))
      continue;
    guint end = MIN((cluster + 1) * ECH_CLUSTER, blocks->n_blocks);
    for (guint block = cluster * ECH_CLUSTER; block < end; block++) {
      found[count] = block;
      count += may_reach(from, &blocks->balls[block], ranges->of_block[block]);
    }
  }
  return count;
}
