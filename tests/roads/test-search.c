/* The searches against a plain all-pairs method, on small random networks. */
#include "io/roads/building/builder.h"
#include "io/roads/shortest-paths.h"
#include "model/space/distances.h"
#include "support/support.h"

#include <math.h>

#define SIDE 6
#define N_JUNCTIONS (SIDE * SIDE)
#define STEP 0.01

typedef struct {
  EchRoads *roads;
  EchCostOrigin origin;
  double best[N_JUNCTIONS][N_JUNCTIONS];
} Town;

static EchPoint junction(int index) {
  int row = index / SIDE;
  return (EchPoint){STEP * (1 + index % SIDE), STEP * (1 + row)};
}

/* Points on one spot are one node. */
static void add_road(RoadBuilder *builder, const RoadTraits *traits, const EchPoint *points,
                     guint count) {
  g_autofree RoadPoint *at = g_new(RoadPoint, count);
  g_autofree gint64 *ids = g_new(gint64, count);
  for (guint i = 0; i < count; i++) {
    at[i] =
        (RoadPoint){lround(points[i].x * COORDINATE_SCALE), lround(points[i].y * COORDINATE_SCALE)};
    ids[i] = (gint64)at[i].x << 32 | at[i].y;
  }
  ech_road_builder_add_way(builder, &(RoadWay){.traits = *traits}, ids, count);
  for (guint i = 0; i < count; i++)
    ech_road_builder_place_node(builder, ids[i], at[i], FALSE);
}

static void add_street(Town *town, RoadBuilder *builder, GRand *random, int from, int to) {
  EchPoint a = junction(from), b = junction(to);
  EchPoint points[] = {a, {(a.x + b.x) / 2 + 0.001, (a.y + b.y) / 2 + 0.001}, b};
  RoadTraits traits = {g_rand_int_range(random, 0, ECH_ROAD_ACCESS), {TRUE, TRUE}};
  traits.limit[ALONG] = 25 * g_rand_int_range(random, 0, 3);
  /* The rows and the first column are two-way, which keeps the town in one piece. */
  if (to - from == SIDE && from % SIDE != 0)
    traits.open[g_rand_boolean(random)] = FALSE;
  add_road(builder, &traits, points, 3);

  double km =
      ech_distance(ECH_SPACE_GLOBE, a, points[1]) + ech_distance(ECH_SPACE_GLOBE, points[1], b);
  for (int heading = ALONG; heading <= AGAINST; heading++) {
    double speed = town->origin.speeds[traits.road_class];
    speed = traits.limit[heading] ? MIN(speed, traits.limit[heading]) : speed;
    if (traits.open[heading])
      town->best[heading ? to : from][heading ? from : to] =
          town->origin.unit == ECH_UNIT_KM ? km : 60 * km / speed;
  }
}

static void town_init(Town *town, GRand *random, guint variety) {
  ech_road_origin_init(&town->origin, variety & 1 ? ECH_UNIT_KM : ECH_UNIT_MINUTES,
                       variety >> 1 & 1);
  for (int i = 0; i < N_JUNCTIONS; i++)
    for (int j = 0; j < N_JUNCTIONS; j++)
      town->best[i][j] = i == j ? 0 : INFINITY;
  g_autoptr(RoadBuilder) builder = ech_road_builder_new();
  for (int i = 0; i < N_JUNCTIONS; i++) {
    if (i % SIDE + 1 < SIDE)
      add_street(town, builder, random, i, i + 1);
    if (i + SIDE < N_JUNCTIONS)
      add_street(town, builder, random, i, i + SIDE);
  }
  town->roads = ech_road_builder_finish(builder, "town", &ECH_USUAL_TRAVELLER);
  for (int k = 0; k < N_JUNCTIONS; k++)
    for (int i = 0; i < N_JUNCTIONS; i++)
      for (int j = 0; j < N_JUNCTIONS; j++)
        town->best[i][j] = MIN(town->best[i][j], town->best[i][k] + town->best[k][j]);
}

static void town_clear(Town *town) { ech_roads_unref(town->roads); }
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Town, town_clear)

static EchProblem *problem_on_junctions(double radius) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  for (int i = 0; i < N_JUNCTIONS; i++) {
    g_autofree char *id = g_strdup_printf("%d", i);
    ech_places_append(places, &(EchPlace){id, .at = junction(i), .weight = 1});
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, radius, radius, radius, 1});
  return problem;
}

static void count_step(double fraction, gpointer count) { ++*(guint *)count; }

/* Returns the number of searches. */
static guint update(const Town *town, EchProblem *problem, guint n_threads) {
  guint n_searches = 0;
  g_autoptr(GError) error = NULL;
  g_autoptr(EchCostTable) table =
      ech_roads_compute_costs(town->roads, problem, &town->origin, n_threads,
                              &(EchMonitor){NULL, count_step, &n_searches}, &error);
  g_assert_no_error(error);
  ech_problem_set_costs(problem, table);
  g_assert_true(ech_road_costs_are_current(problem, NULL));
  return n_searches;
}

static void test_against_all_pairs(void) {
  for (guint seed = 0; seed < 16; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_auto(Town) town;
    town_init(&town, random, seed);
    double radius = seed & 4 ? 1000 : 4.1;
    g_autoptr(EchProblem) problem = problem_on_junctions(radius);
    update(&town, problem, 2);
    g_autoptr(EchDistances) distances = ech_distances_new(problem);
    for (int site = 0; site < N_JUNCTIONS; site++)
      for (int point = 0; point < N_JUNCTIONS; point++) {
        double expected = town.origin.direction == ECH_TRAVEL_FROM_SITE ? town.best[site][point]
                                                                        : town.best[point][site];
        double cost = ech_distances_get(distances, site, ECH_ROLE_DEMAND, point);
        if (expected > radius)
          g_assert_true(isinf(cost));
        else
          g_assert_cmpfloat_with_epsilon(cost, expected, 1e-3);
      }
  }
}

static EchPoint random_point(GRand *random) {
  double x = g_rand_double_range(random, 0, STEP * (SIDE + 1));
  return (EchPoint){x, g_rand_double_range(random, 0, STEP * (SIDE + 1))};
}

static void edit_at_random(EchProblem *problem, EchRole role, GRand *random) {
  g_autoptr(EchPlaces) places = ech_places_copy(ech_problem_get_places(problem, role));
  guint index = g_rand_int_range(random, 0, ech_places_get_count(places));
  g_autofree char *id = ech_places_dup_free_id(places, "new");
  EchPlace place = *ech_places_get(places, index);
  int action = g_rand_int_range(random, 0, 4);
  if (action == 0)
    place.level = g_rand_int_range(random, 0, 3);
  else
    place.at = random_point(random);
  place.id = action == 1 ? id : place.id;
  if (action == 1)
    ech_places_append(places, &place);
  else if (action == 2)
    ech_places_remove(places, &index, 1);
  else
    ech_places_set(places, index, &place);
  ech_problem_set_places(problem, role, places);
}

static void test_updates_equal_fresh_tables(void) {
  for (guint seed = 0; seed < 16; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_auto(Town) town;
    town_init(&town, random, seed);
    g_autoptr(EchProblem) problem = problem_on_junctions(5);
    ech_problem_set_kind(problem, seed & 4 ? ECH_PROBLEM_SUPPLY : ECH_PROBLEM_COVERAGE);
    ech_problem_set_supply(problem, &(EchSupplyRules){2, {1, 1}});
    update(&town, problem, 1);
    for (int step = 0; step < 25; step++) {
      edit_at_random(problem, seed & 8 ? g_rand_boolean(random) : ECH_ROLE_DEMAND, random);
      g_assert_cmpuint(update(&town, problem, 1), <=, 3);
      g_autoptr(EchProblem) fresh = ech_problem_copy(problem);
      ech_problem_set_costs(fresh, NULL);
      update(&town, fresh, 2);
      g_assert_true(ech_problem_equal(problem, fresh));
    }
  }
}

static void test_one_site_one_search(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_auto(Town) town;
  town_init(&town, random, 0);
  g_autoptr(EchProblem) problem = problem_on_junctions(5);
  g_assert_cmpuint(update(&town, problem, 1), ==, N_JUNCTIONS);
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  ech_places_set(sites, 3, &(EchPlace){"3", .at = random_point(random)});
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  g_assert_false(ech_road_costs_are_current(problem, NULL));
  g_assert_cmpuint(update(&town, problem, 1), ==, 1);

  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 6, 6, 6, 1});
  g_assert_false(ech_road_costs_are_current(problem, NULL));
  g_assert_cmpuint(update(&town, problem, 1), ==, N_JUNCTIONS);
  town.origin.speeds[ECH_ROAD_TRUNK] = 33;
  g_assert_cmpuint(update(&town, problem, 1), ==, N_JUNCTIONS);
}

static void cancel(double fraction, gpointer cancellable) { g_cancellable_cancel(cancellable); }

static void test_cancel(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_auto(Town) town;
  town_init(&town, random, 0);
  g_autoptr(EchProblem) problem = problem_on_junctions(5);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_roads_compute_costs(town.roads, problem, &town.origin, 2,
                                        &(EchMonitor){cancellable, cancel, cancellable}, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

typedef struct {
  double km;
  EchPoint first, last;
} Ink;

static void measure_line(const EchPoint *points, guint count, EchRoadClass road_class,
                         gpointer data) {
  Ink *ink = data;
  g_assert_cmpuint(count, >=, 2);
  for (guint i = 1; i < count; i++)
    ink->km += ech_distance(ECH_SPACE_GLOBE, points[i - 1], points[i]);
  ink->first = points[0];
  ink->last = points[count - 1];
}

static void test_routes_are_as_long_as_their_costs(void) {
  for (guint seed = 0; seed < 4; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_auto(Town) town;
    town_init(&town, random, 1 | seed << 1);
    g_autoptr(EchProblem) problem = problem_on_junctions(1000);
    for (int i = 0; i < 40; i++)
      edit_at_random(problem, ECH_ROLE_DEMAND, random);
    update(&town, problem, 1);
    g_autoptr(EchDistances) distances = ech_distances_new(problem);
    const EchPlaces *places = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
    EchStreets streets = ech_roads_as_streets(town.roads);
    for (guint site = 0; site < ech_places_get_count(places); site++)
      for (guint point = 0; point < ech_places_get_count(places); point++) {
        EchPoint from = ech_places_get(places, site)->at, to = ech_places_get(places, point)->at;
        Ink ink = {0};
        streets.trace_routes(streets.network, &town.origin, from, &to, 1, measure_line, &ink);
        g_assert_true(ech_same_point(ink.first, from) && ech_same_point(ink.last, to));
        g_assert_cmpfloat_with_epsilon(
            ink.km, ech_distances_get(distances, site, ECH_ROLE_DEMAND, point), 3e-3);
      }
  }
}

static void test_reach(void) {
  g_autoptr(RoadBuilder) builder = ech_road_builder_new();
  add_road(builder, &(RoadTraits){ECH_ROAD_PRIMARY, {TRUE, TRUE}},
           (EchPoint[]){{0, 0}, {0.05, 0}, {0.1, 0}}, 3);
  add_road(builder, &(RoadTraits){ECH_ROAD_PRIMARY, {TRUE, FALSE}},
           (EchPoint[]){{0.05, 0}, {0.05, 0.1}}, 2);
  g_autoptr(EchRoads) roads = ech_road_builder_finish(builder, "fork", &ECH_USUAL_TRAVELLER);
  EchStreets streets = ech_roads_as_streets(roads);
  Ink all = {0};
  streets.trace_all(roads, measure_line, &all);
  g_assert_cmpfloat_with_epsilon(all.km, 22.239, 1e-3);
  /* 2 km each way along the road, and up the one-way street only for those who leave. */
  for (EchDirection direction = 0; direction < 2; direction++) {
    EchCostOrigin origin;
    ech_road_origin_init(&origin, ECH_UNIT_KM, direction);
    Ink ink = {0};
    streets.trace_reach(roads, &origin, (EchPoint){0.04, 0}, 2, measure_line, &ink);
    g_assert_cmpfloat_with_epsilon(ink.km, direction == ECH_TRAVEL_FROM_SITE ? 4.888 : 4, 1e-3);
  }
}

static void test_snaps_to_the_nearest_road(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_auto(Town) town;
  town_init(&town, random, 0);
  for (int trial = 0; trial < 100; trial++) {
    EchPoint point = random_point(random);
    double nearest = INFINITY;
    for (guint i = 0; i < town.roads->n_ways * 2; i++) {
      const RoadPoint *ends = &town.roads->points[town.roads->ways[i / 2].first + i % 2];
      EchPoint a = ech_road_point(ends[0]), b = ech_road_point(ends[1]);
      for (int step = 0; step <= 50; step++) {
        EchPoint on = {a.x + (b.x - a.x) * step / 50, a.y + (b.y - a.y) * step / 50};
        nearest = fmin(nearest, ech_distance(ECH_SPACE_GLOBE, point, on));
      }
    }
    g_assert_cmpfloat_with_epsilon(ech_roads_snap(town.roads, point).away_km, nearest, 0.008);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/roads/against-all-pairs", test_against_all_pairs);
  g_test_add_func("/roads/updates-equal-fresh-tables", test_updates_equal_fresh_tables);
  g_test_add_func("/roads/one-site-one-search", test_one_site_one_search);
  g_test_add_func("/roads/cancel", test_cancel);
  g_test_add_func("/roads/routes", test_routes_are_as_long_as_their_costs);
  g_test_add_func("/roads/reach", test_reach);
  g_test_add_func("/roads/snap", test_snaps_to_the_nearest_road);
  return g_test_run();
}
