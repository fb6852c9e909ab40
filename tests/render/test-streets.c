/* The map under road costs, on a stand-in network of one bent road from Alder to Birch. */
#include "fixtures.h"
#include "model/bands.h"
#include "model/kinds/kinds.h"

#include <string.h>

static const EchPoint road[] = {{10, 60}, {10.45, 60.4}, {10.9, 60}};
static const EchPoint straight_between = {10.45, 60};

typedef struct {
  int references;
  guint n_searches;
} Network;

static gpointer ref_network(gpointer network) {
  ((Network *)network)->references++;
  return network;
}

static void unref_network(gpointer network) { ((Network *)network)->references--; }

static void trace_all(gpointer network, EchLineFunc func, gpointer data) {
  func(road, G_N_ELEMENTS(road), ECH_ROAD_PRIMARY, data);
}

static void trace_reach(gpointer network, const EchCostOrigin *origin, EchPoint site, double limit,
                        EchLineFunc func, gpointer data) {
  ((Network *)network)->n_searches++;
  trace_all(network, func, data);
}

static void trace_routes(gpointer network, const EchCostOrigin *origin, EchPoint site,
                         const EchPoint *targets, guint n_targets, EchLineFunc func,
                         gpointer data) {
  for (guint i = 0; i < n_targets; i++)
    trace_reach(network, origin, site, 0, func, data);
}

static EchProblem *make_problem(EchProblemKind kind) {
  EchProblem *problem = fixture_towns();
  const EchPlaces *places = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchCostTable) costs = ech_cost_table_new(
      &(EchCostOrigin){ECH_COSTS_ROADS, .unit = ECH_UNIT_MINUTES, .limit = INFINITY});
  ech_cost_table_set_places(costs, ECH_ROLE_DEMAND, places);
  ech_cost_table_set_places(costs, ECH_ROLE_SITES, places);
  ech_cost_table_set_row(costs, ALDER, ECH_ROLE_DEMAND, &(EchCost){BIRCH, 9}, 1);
  ech_problem_set_costs(problem, costs);
  ech_problem_set_kind(problem, kind);
  ech_problem_set_supply(problem, &(EchSupplyRules){1, {1}, {ECH_ANY_COUNT}});
  return problem;
}

static gboolean has_ink(EchScene *scene, EchLayers layer, EchPoint at) {
  EchView view = {ech_mercator(at), 8, 16, 16};
  g_autoptr(cairo_surface_t) image = fixture_draw(scene, &view, layer);
  return fixture_count_ink(image, (EchPoint){8, 8}, 3) > 0;
}

static void test_follows_roads(gconstpointer kind) {
  Network network = {0};
  g_autoptr(EchProblem) problem = make_problem(*(const EchProblemKind *)kind);
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, ALDER, 1);
  EchScene *scene = ech_scene_new();
  ech_scene_update(scene, problem, plan);

  /* With the costs but not the roads there are no rings, only lines to those served. */
  g_assert_false(has_ink(scene, ECH_LAYER_REACH, ech_travel(ECH_SPACE_GLOBE, road[0], G_PI, 15)));
  g_assert_true(has_ink(scene, ECH_LAYER_REACH, straight_between));
  g_autofree char *credits = ech_scene_dup_credits(scene);
  g_assert_nonnull(strstr(credits, "OpenStreetMap"));

  ech_scene_set_streets(scene, &(EchStreets){&network, ref_network, unref_network, trace_all,
                                             trace_reach, trace_routes});
  g_assert_true(has_ink(scene, ECH_LAYER_ROADS, road[1]));
  g_assert_true(has_ink(scene, ECH_LAYER_REACH, road[1]));
  g_assert_false(has_ink(scene, ECH_LAYER_REACH, straight_between));
  /* One for the route, or one for each band of minutes, however often they are drawn. */
  g_assert_cmpuint(
      network.n_searches, ==,
      ech_problem_has_reach(problem) ? ech_count_bands(ech_problem_get_coverage(problem)->r1) : 1);
  ech_scene_free(scene);
  g_assert_cmpint(network.references, ==, 0);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  static const EchProblemKind coverage = ECH_PROBLEM_COVERAGE, supply = ECH_PROBLEM_SUPPLY;
  g_test_add_data_func("/streets/reach", &coverage, test_follows_roads);
  g_test_add_data_func("/streets/routes", &supply, test_follows_roads);
  return g_test_run();
}
