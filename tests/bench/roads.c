/* 5,000 sites at 15 minutes on a grid of a million junctions, 100 m apart: every tenth street is a
 * secondary road, every fiftieth a primary road, and a fifth of the rest are one-way. With
 * --turn-bans, one junction in twenty has a restriction. With --tenfold, the grid has ten million
 * junctions, and the targets do not apply. */
#include "io/roads/building/builder.h"

#include <sys/resource.h>

#define USUAL_SIDE 1000
#define TENFOLD_SIDE 3162
#define SPACING (0.1 / 111.195)
#define N_SITES 5000
#define N_POINTS 20000
#define JUNCTIONS_TO_A_BAN 20
#define MINUTES 15
#define SECONDS_ALLOWED 20
#define MEGABYTES_ALLOWED 1000

static guint side = USUAL_SIDE;

/* Each block is a way of its own, as mappers split them at restricted junctions. */
static gint64 way_id(guint x, guint y, gboolean runs_east) {
  return 2 * (y * side + x) + runs_east;
}

static EchRoads *make_roads(GRand *random, gboolean has_bans) {
  g_autoptr(RoadBuilder) builder = ech_road_builder_new();
  for (guint street = 0; street < 2 * side; street++) {
    guint line = street / 2, runs_east = street % 2;
    RoadWay way = {.traits = {ECH_ROAD_RESIDENTIAL, {TRUE, TRUE}}};
    if (line % 10 == 0)
      way.traits.road_class = line % 50 == 0 ? ECH_ROAD_PRIMARY : ECH_ROAD_SECONDARY;
    else if (g_rand_int_range(random, 0, 5) == 0)
      way.traits.open[line % 2] = FALSE;
    for (guint i = 0; i + 1 < side; i++) {
      guint x = runs_east ? i : line, y = runs_east ? line : i;
      gint64 first = y * side + x;
      way.id = way_id(x, y, runs_east);
      ech_road_builder_add_way(builder, &way, (gint64[]){first, first + (runs_east ? 1 : side)}, 2);
    }
  }
  for (guint i = 0; has_bans && i < side * side / JUNCTIONS_TO_A_BAN; i++) {
    guint x = g_rand_int_range(random, 1, side - 1), y = g_rand_int_range(random, 1, side - 1);
    ech_road_builder_add_restriction(builder, &(RoadRestriction){way_id(x - 1, y, TRUE),
                                                                 way_id(x, y, FALSE),
                                                                 {y * side + x},
                                                                 .is_only = i % 4 == 0});
  }
  for (guint y = 0; y < side; y++)
    for (guint x = 0; x < side; x++)
      ech_road_builder_place_node(
          builder, y * side + x,
          (RoadPoint){x * SPACING * COORDINATE_SCALE, y * SPACING * COORDINATE_SCALE}, FALSE);
  return ech_road_builder_finish(builder, "generated", &ECH_USUAL_TRAVELLER);
}

static void scatter(EchProblem *problem, EchRole role, guint count, GRand *random) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < count; i++) {
    g_autofree char *id = g_strdup_printf("%u", i);
    EchPlace place = {id, .weight = 1};
    place.at.x = g_rand_double(random) * side * SPACING;
    place.at.y = g_rand_double(random) * side * SPACING;
    ech_places_append(places, &place);
  }
  ech_problem_set_places(problem, role, places);
}

static gsize update_costs(const EchRoads *roads, EchProblem *problem) {
  EchCostOrigin origin;
  ech_road_origin_init(&origin, ECH_UNIT_MINUTES, ECH_TRAVEL_FROM_SITE);
  g_autoptr(EchCostTable) table = ech_roads_compute_costs(roads, problem, &origin, 0, NULL, NULL);
  ech_problem_set_costs(problem, table);
  gsize total = 0;
  for (guint site = 0, count; site < N_SITES; site++) {
    ech_cost_table_get_row(table, site, ECH_ROLE_DEMAND, &count);
    total += count;
  }
  return total;
}

static void move_a_site(EchProblem *problem) {
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  EchPlace site = *ech_places_get(sites, 0);
  site.at = (EchPoint){side * SPACING / 2, side * SPACING / 2};
  ech_places_set(sites, 0, &site);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
}

static struct rusage report(const char *step, GTimer *timer) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  g_print("%-16s %6.2f s  %6.2f s of processor time  %4ld MB at most\n", step,
          g_timer_elapsed(timer, NULL), usage.ru_utime.tv_sec + usage.ru_utime.tv_usec / 1e6,
          usage.ru_maxrss / 1024);
  return usage;
}

int main(int argc, char **argv) {
  gboolean is_tenfold = g_strv_contains((const char *const *)argv, "--tenfold");
  side = is_tenfold ? TENFOLD_SIDE : USUAL_SIDE;
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(GTimer) timer = g_timer_new();
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  scatter(problem, ECH_ROLE_DEMAND, N_POINTS, random);
  scatter(problem, ECH_ROLE_SITES, N_SITES, random);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, MINUTES, MINUTES, MINUTES, 1});
  g_autoptr(EchRoads) roads =
      make_roads(random, g_strv_contains((const char *const *)argv, "--turn-bans"));
  report("network built", timer);
  gsize n_costs = update_costs(roads, problem);
  gboolean met = report("sites searched", timer).ru_maxrss / 1024 < MEGABYTES_ALLOWED &&
                 g_timer_elapsed(timer, NULL) < SECONDS_ALLOWED;
  move_a_site(problem);
  update_costs(roads, problem);
  report("one site moved", timer);
  g_print("%u nodes, %" G_GSIZE_FORMAT " costs: target %s\n", roads->n_nodes, n_costs,
          is_tenfold ? "none"
          : met      ? "met"
                     : "missed");
  return !met && !is_tenfold;
}
