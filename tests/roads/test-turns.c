/* Random turn restrictions, against a search that remembers the last junctions of every route. */
#include "io/roads/building/builder.h"
#include "model/space/distances.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

#define SIDE 4
#define N_JUNCTIONS (SIDE * SIDE)
#define N_RULES 24
#define LONGEST_RULE 5
/* A junction, or the middle of the street that runs east or north from it. */
#define N_SPOTS (3 * N_JUNCTIONS)

typedef struct {
  int junctions[LONGEST_RULE], count;
  gboolean is_only;
} Rule;

typedef struct {
  EchPoint at[N_JUNCTIONS];
  Rule rules[N_RULES];
  double best[N_SPOTS]; /* from the search in hand */
} Town;

/* -1 beyond the edge of the town. */
static int neighbour(int junction, int side) {
  int x = junction % SIDE + (side == 0) - (side == 2),
      y = junction / SIDE + (side == 1) - (side == 3);
  return x >= 0 && x < SIDE && y >= 0 && y < SIDE ? y * SIDE + x : -1;
}

static int street_between(int a, int b) {
  return (abs(a - b) == 1 ? 1 : 2) * N_JUNCTIONS + MIN(a, b);
}

static double length(const Town *town, int a, int b) {
  return ech_distance(ECH_SPACE_GLOBE, town->at[a], town->at[b]);
}

/* A walk that never crosses itself, or one that turns straight back. */
static Rule random_rule(GRand *random) {
  Rule rule = {{g_rand_int_range(random, 0, N_JUNCTIONS)}, 1, g_rand_int_range(random, 0, 4) == 0};
  int wanted = g_rand_int_range(random, 3, LONGEST_RULE + 1);
  for (int tries = 0; rule.count < 3 || (rule.count < wanted && tries < 20); tries++) {
    int next = neighbour(rule.junctions[rule.count - 1], g_rand_int_range(random, 0, 4));
    gboolean fits = next >= 0;
    for (int i = 0; wanted > 3 && i < rule.count; i++)
      fits &= rule.junctions[i] != next;
    if (fits)
      rule.junctions[rule.count++] = next;
  }
  return rule;
}

static EchRoads *make_town(Town *town, GRand *random) {
  g_autoptr(RoadBuilder) builder = ech_road_builder_new();
  for (int junction = 0; junction < N_JUNCTIONS; junction++)
    for (int side = 0; side < 2; side++) {
      int next = neighbour(junction, side);
      if (next >= 0)
        ech_road_builder_add_way(
            builder, &(RoadWay){street_between(junction, next), .traits = {0, {TRUE, TRUE}}},
            (gint64[]){junction, next}, 2);
    }
  for (int junction = 0; junction < N_JUNCTIONS; junction++) {
    RoadPoint at = {junction % SIDE * 100000, junction / SIDE * 100000};
    at.x += g_rand_int_range(random, 0, 30000);
    at.y += g_rand_int_range(random, 0, 30000);
    town->at[junction] = ech_road_point(at);
    ech_road_builder_place_node(builder, junction, at, FALSE);
  }
  for (Rule *rule = town->rules; rule < town->rules + N_RULES; rule++) {
    *rule = random_rule(random);
    const int *run = rule->junctions;
    RoadRestriction restriction = {street_between(run[0], run[1]),
                                   street_between(run[rule->count - 2], run[rule->count - 1]),
                                   {run[1]},
                                   .is_only = rule->is_only};
    for (int i = 1; i + 2 < rule->count; i++)
      restriction.via[restriction.n_via++] = street_between(run[i], run[i + 1]);
    ech_road_builder_add_restriction(builder, &restriction);
  }
  return ech_road_builder_finish(builder, "town", &ECH_USUAL_TRAVELLER);
}

/* A history has a junction, from 1, in each byte; the lowest is the latest. */
static gboolean is_allowed(const Town *town, guint32 history, int next) {
  for (const Rule *rule = town->rules; rule < town->rules + N_RULES; rule++) {
    guint32 start = rule->junctions[0] + 1;
    for (int count = 2; count < rule->count; count++) {
      start = start << 8 | (rule->junctions[count - 1] + 1);
      if ((history & G_MAXUINT32 >> (32 - 8 * count)) != start)
        continue;
      gboolean follows = next == rule->junctions[count];
      if (rule->is_only ? !follows : follows && count + 1 == rule->count)
        return FALSE;
    }
  }
  return TRUE;
}

typedef struct {
  guint32 history;
  double km;
} Label;

static void search(Town *town, GArray *queue) {
  g_autoptr(GHashTable) best_by_history = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < queue->len; i++) {
    Label label = g_array_index(queue, Label, i);
    gpointer key = GUINT_TO_POINTER(label.history);
    guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(best_by_history, key));
    if (earlier > 0 && g_array_index(queue, Label, earlier - 1).km <= label.km)
      continue;
    g_hash_table_insert(best_by_history, key, GUINT_TO_POINTER(i + 1));
    int here = (int)(label.history & 0xff) - 1;
    town->best[here] = MIN(town->best[here], label.km);
    for (int side = 0; side < 4; side++) {
      int next = neighbour(here, side);
      if (next < 0 || !is_allowed(town, label.history, next))
        continue;
      double km = length(town, here, next), *middle = &town->best[street_between(here, next)];
      *middle = MIN(*middle, label.km + km / 2);
      g_array_append_vals(queue, &(Label){label.history << 8 | (next + 1), label.km + km}, 1);
    }
  }
}

/* The junction at a spot's other end: the same one for a junction, and -1 if there is no street. */
static int far_end(int spot) {
  return spot < N_JUNCTIONS ? spot : neighbour(spot % N_JUNCTIONS, spot / N_JUNCTIONS - 1);
}

static void search_from(Town *town, int spot) {
  for (int i = 0; i < N_SPOTS; i++)
    town->best[i] = i == spot ? 0 : INFINITY;
  int ends[] = {spot % N_JUNCTIONS, far_end(spot)};
  g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(Label));
  for (int i = 0; i < 2; i++) {
    guint32 history = (ends[0] == ends[1] ? 0 : (ends[!i] + 1) << 8) | (ends[i] + 1);
    g_array_append_vals(queue, &(Label){history, length(town, ends[0], ends[1]) / 2}, 1);
  }
  search(town, queue);
}

static void measure_line(const EchPoint *points, guint count, EchRoadClass road_class,
                         gpointer km) {
  *(double *)km = count > 0 ? 0 : INFINITY;
  for (guint i = 1; i < count; i++)
    *(double *)km += ech_distance(ECH_SPACE_GLOBE, points[i - 1], points[i]);
}

static void assert_same_length(double found, double expected) {
  if (found != expected)
    g_assert_cmpfloat_with_epsilon(found, expected, 2e-3);
}

static void test_against_histories(void) {
  guint n_detours = 0;
  for (guint seed = 0; seed < 24; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Town town;
    g_autoptr(EchRoads) roads = make_town(&town, random);
    g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
    int spots[N_SPOTS], n_spots = 0;
    for (int spot = 0; spot < N_SPOTS; spot++) {
      if (far_end(spot) < 0)
        continue;
      g_autofree char *id = g_strdup_printf("%d", spot);
      EchPoint a = town.at[spot % N_JUNCTIONS], b = town.at[far_end(spot)];
      ech_places_append(places, &(EchPlace){id, .at = {(a.x + b.x) / 2, (a.y + b.y) / 2}});
      spots[n_spots++] = spot;
    }
    g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
    ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
    EchCostOrigin origin;
    ech_road_origin_init(&origin, ECH_UNIT_KM, seed % 2);
    g_autoptr(EchCostTable) table = ech_roads_compute_costs(roads, problem, &origin, 1, NULL, NULL);
    ech_problem_set_costs(problem, table);
    g_autoptr(EchDistances) distances = ech_distances_new(problem);
    EchStreets streets = ech_roads_as_streets(roads);

    for (int from = 0; from < n_spots; from++) {
      search_from(&town, spots[from]);
      for (int to = 0; to < n_spots; to++) {
        guint site = origin.direction == ECH_TRAVEL_FROM_SITE ? from : to, point = from + to - site;
        double expected = town.best[spots[to]], drawn = 0;
        assert_same_length(ech_distances_get(distances, site, ECH_ROLE_DEMAND, point), expected);
        streets.trace_routes(roads, &origin, ech_places_get(places, site)->at,
                             &ech_places_get(places, point)->at, 1, measure_line, &drawn);
        assert_same_length(drawn, expected);
        n_detours += expected > 2 * ech_distance(ECH_SPACE_GLOBE, ech_places_get(places, site)->at,
                                                 ech_places_get(places, point)->at);
      }
    }
  }
  g_assert_cmpuint(n_detours, >, 500);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/turns/against-histories", test_against_histories);
  return g_test_run();
}
