#include "solver/siting/model/blocks.h"

#include "model/goals.h"
#include "model/limits.h"
#include "model/rules.h"
#include "solver/hilbert.h"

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

static void take_sites(EchBlocks *self, const EchVector *points, guint n_points) {
  const EchPlaces *sites = ech_problem_get_places(self->problem, ECH_ROLE_SITES);
  self->sites = g_new(EchVector, self->n_sites);
  for (guint site = 0; site < self->n_sites; site++)
    self->sites[site] = *ech_places_get_vector(sites, site);
  double points_radius = ech_ball_around(points, n_points).radius;
  double sites_radius = ech_ball_around(self->sites, self->n_sites).radius;
  double between = sqrt(ech_chord_squared(points, self->sites));
  self->longest =
      ech_distance_of_chord(self->space, pow(between + 2 * (points_radius + sites_radius), 2));
}

static void take_positions(EchBlocks *self, const EchPlaces *demand) {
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
  if (!self->whole)
    take_sites(self, vectors, size);
}

static void match_table(EchBlocks *self, const EchPlaces *demand) {
  gboolean is_travel = ech_problem_get_goal(self->problem) == ECH_GOAL_TRAVEL;
  self->points = g_new(guint, ech_places_get_count(demand));
  self->has_no_trip = g_new(guint8, self->n_points);
  for (guint place = 0; place < ech_places_get_count(demand); place++)
    self->points[place] = ECH_NO_POINT;
  for (guint point = 0; point < self->n_points; point++) {
    self->points[self->places[point]] = point;
    self->has_no_trip[point] =
        is_travel && ech_distances_is_stranded(self->table, self->places[point]);
  }
}

/* Once the points have their places and weights, both with room for a block more. */
static EchBlocks *lay_out(EchBlocks *self) {
  const EchPlaces *demand = ech_problem_get_places(self->problem, ECH_ROLE_DEMAND);
  self->n_blocks = MAX((self->n_points + ECH_BLOCK - 1) / ECH_BLOCK, 1);
  self->n_clusters = (self->n_blocks + ECH_CLUSTER - 1) / ECH_CLUSTER;
  for (guint point = 0; point < self->n_points; point++)
    self->total += self->weights[point];
  for (guint point = MAX(self->n_points, 1); point < self->n_blocks * ECH_BLOCK; point++)
    self->places[point] = self->places[point - 1];
  if (self->space != ECH_SPACE_NONE)
    take_positions(self, demand);
  if (self->table)
    match_table(self, demand);
  return self;
}

EchBlocks *ech_blocks_new(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint n_places = ech_places_get_count(demand);
  EchBlocks *self = g_new(EchBlocks, 1);
  *self = (EchBlocks){
      problem,
      .n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES)),
      .places = g_new0(guint, n_places + ECH_BLOCK),
      .weights = g_new0(double, n_places + ECH_BLOCK),
      .space = ech_problem_get_space(problem),
      .table = ech_problem_get_costs(problem) ? ech_distances_new(problem) : NULL,
  };
  g_autofree guint *order = ech_sort_along_curve(demand, NULL);
  for (guint i = 0; i < n_places; i++)
    if (ech_places_get(demand, order[i])->weight > 0)
      self->places[self->n_points++] = order[i];
  if (ech_rule_is_in_force(problem, ECH_RULE_ZONE_FLOOR))
    sort_by_zone(self, demand);
  for (guint point = 0; point < self->n_points; point++)
    self->weights[point] = ech_places_get(demand, self->places[point])->weight;
  return lay_out(self);
}

EchBlocks *ech_blocks_new_part(const EchBlocks *whole, const EchCost *points, guint count) {
  EchBlocks *self = g_new(EchBlocks, 1);
  *self = (EchBlocks){
      whole->problem,
      whole,
      .n_points = count,
      .n_sites = whole->n_sites,
      .places = g_new0(guint, count + ECH_BLOCK),
      .weights = g_new0(double, count + ECH_BLOCK),
      .space = whole->space,
      .sites = whole->sites,
      .table = whole->table,
      .longest = whole->longest,
  };
  for (guint point = 0; point < count; point++) {
    self->places[point] = whole->places[points[point].to];
    self->weights[point] = points[point].cost;
  }
  return lay_out(self);
}

void ech_blocks_free(EchBlocks *blocks) {
  const EchTiles *tiles = &blocks->tiles;
  gpointer arrays[] = {blocks->places,     blocks->weights,     blocks->zone_starts,
                       blocks->zone_names, blocks->axes[0],     blocks->axes[1],
                       blocks->axes[2],    blocks->balls,       blocks->cluster_balls,
                       blocks->points,     blocks->has_no_trip, tiles->starts,
                       tiles->blocks,      tiles->minima,       tiles->distances};
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_free(arrays[i]);
  if (!blocks->whole) {
    g_free(blocks->sites);
    g_clear_pointer(&blocks->table, ech_distances_free);
  }
  g_free(blocks);
}
