/* What the map shows of goals and limits. */
#include "fixtures.h"

#include <echelon/rules.h>

#define SIDE 600

typedef struct {
  EchProblem *problem;
  EchPlan *plan;
  EchScene *scene;
  EchView view;
} Map;

/* One level, with a facility at Alder. */
static void set_up(Map *map, gconstpointer data) {
  *map = (Map){fixture_towns(),
               ech_plan_new(),
               ech_scene_new(),
               {ech_mercator((EchPoint){11.2, 60}), 7, SIDE, SIDE}};
  ech_problem_set_rule(map->problem, ECH_RULE_COVERAGE_LEVELS, 0, 1);
  ech_plan_open(map->plan, ALDER, 1);
}

static void tear_down(Map *map, gconstpointer data) {
  ech_scene_free(map->scene);
  ech_plan_unref(map->plan);
  ech_problem_unref(map->problem);
}

static cairo_surface_t *draw(Map *map, EchLayers layers) {
  g_autoptr(EchProblem) problem = ech_problem_copy(map->problem);
  g_autoptr(EchPlan) plan = ech_plan_copy(map->plan);
  ech_scene_update(map->scene, problem, plan);
  return fixture_draw(map->scene, &map->view, layers);
}

static EchPoint place_of(const Map *map, guint town) {
  return ech_places_get(ech_problem_get_places(map->problem, ECH_ROLE_DEMAND), town)->at;
}

static EchPoint to_pixel(const Map *map, EchPoint at) {
  return ech_view_to_pixel(&map->view, ech_mercator(at));
}

static guint count_ink(Map *map, EchLayers layers, EchPoint at, int reach) {
  g_autoptr(cairo_surface_t) image = draw(map, layers);
  return fixture_count_ink(image, to_pixel(map, at), reach);
}

static EchPoint between(const Map *map, guint one, guint other) {
  EchPoint from = ech_mercator(place_of(map, one)), to = ech_mercator(place_of(map, other));
  return ech_mercator_inverse((EchPoint){(from.x + to.x) / 2, (from.y + to.y) / 2});
}

static void test_rings_at_the_promise(Map *map, gconstpointer data) {
  ech_problem_set_rule(map->problem, ECH_RULE_GOAL, 0, ECH_GOAL_WORST);
  ech_problem_set_rule(map->problem, ECH_RULE_SHARE, 0, 80);
  double promise = ech_distance(ECH_SPACE_GLOBE, place_of(map, ALDER), place_of(map, BIRCH));
  EchPoint rim = ech_travel(ECH_SPACE_GLOBE, place_of(map, ALDER), 0, promise);
  EchPoint outside = ech_travel(ECH_SPACE_GLOBE, place_of(map, ALDER), 0, promise + 4);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_REACH, rim, 1), >, 0);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_REACH, outside, 1), ==, 0);
  g_assert_cmpint(ech_scene_hit(map->scene, &map->view, to_pixel(map, rim), ECH_HIT_RING).kind, ==,
                  ECH_HIT_NOTHING);
}

static void test_catchments_without_radii(Map *map, gconstpointer data) {
  ech_problem_set_rule(map->problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_REACH, between(map, ALDER, DOGWOOD), 1), ==, 0);
  ech_problem_set_coverage(map->problem, &(EchCoverageRules){1, INFINITY, INFINITY, INFINITY, 1});
  g_assert_cmpuint(count_ink(map, ECH_LAYER_REACH, between(map, ALDER, DOGWOOD), 1), >, 0);
}

static void test_move_and_its_losers(Map *map, gconstpointer data) {
  g_autoptr(EchPlaces) sites =
      ech_places_copy(ech_problem_get_places(map->problem, ECH_ROLE_DEMAND));
  guint plain_dot = count_ink(map, ECH_LAYER_DEMAND, place_of(map, CEDAR), 12);
  guint plain_key = count_ink(map, ECH_LAYER_LEGEND, place_of(map, BIRCH), SIDE);
  EchPlace cedar = *ech_places_get(sites, CEDAR);
  cedar.status = ECH_SITE_EXISTING;
  ech_places_set(sites, CEDAR, &cedar);
  ech_problem_set_places(map->problem, ECH_ROLE_SITES, sites);
  ech_problem_set_rule(map->problem, ECH_RULE_CLOSE, 1, 1);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_SITES, place_of(map, CEDAR), 2), ==, 25);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_SITES, between(map, CEDAR, ALDER), 4), >, 0);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_DEMAND, place_of(map, CEDAR), 12), >, plain_dot);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_LEGEND, place_of(map, BIRCH), SIDE), >, plain_key);
}

static void test_units_are_counted(Map *map, gconstpointer data) {
  guint one = count_ink(map, ECH_LAYER_SITES, place_of(map, ALDER), 20);
  ech_plan_set_units(map->plan, ALDER, 1, 2);
  g_assert_cmpuint(count_ink(map, ECH_LAYER_SITES, place_of(map, ALDER), 20), >, one);
  g_autoptr(cairo_surface_t) two = draw(map, ECH_LAYER_SITES);
  ech_plan_set_units(map->plan, ALDER, 1, 3);
  g_autoptr(cairo_surface_t) three = draw(map, ECH_LAYER_SITES);
  g_assert_false(fixture_images_equal(two, three));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add("/goal-maps/rings-at-the-promise", Map, NULL, set_up, test_rings_at_the_promise,
             tear_down);
  g_test_add("/goal-maps/catchments-without-radii", Map, NULL, set_up,
             test_catchments_without_radii, tear_down);
  g_test_add("/goal-maps/move-and-its-losers", Map, NULL, set_up, test_move_and_its_losers,
             tear_down);
  g_test_add("/goal-maps/units-are-counted", Map, NULL, set_up, test_units_are_counted, tear_down);
  return g_test_run();
}
