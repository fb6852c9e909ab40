#include "fixtures.h"

#define WIDTH 640
#define HEIGHT 480

typedef struct {
  EchProblem *problem;
  EchPlan *plan;
  EchScene *scene;
  EchView view;
} Towns;

static void set_up(Towns *towns, gconstpointer data) {
  *towns = (Towns){fixture_towns(), fixture_town_plan(), ech_scene_new()};
  ech_scene_update(towns->scene, towns->problem, towns->plan);
  towns->view = (EchView){ech_mercator((EchPoint){11.2, 60}), 7, WIDTH, HEIGHT};
}

static void tear_down(Towns *towns, gconstpointer data) {
  ech_scene_free(towns->scene);
  ech_plan_unref(towns->plan);
  ech_problem_unref(towns->problem);
}

static EchPoint locate(EchScene *scene, const EchView *view, EchRole role, guint index) {
  return ech_view_to_pixel(view, ech_scene_locate(scene, role, index));
}

/* Compares hues, whatever the pixel's opacity. */
static void assert_colour(cairo_surface_t *image, EchPoint at, EchColour colour) {
  guint32 pixel = fixture_pixel(image, at);
  double alpha = pixel >> 24;
  g_assert_cmpfloat(alpha, >, 0);
  g_assert_cmpfloat_with_epsilon((pixel >> 16 & 255) / alpha, colour.red, 0.04);
  g_assert_cmpfloat_with_epsilon((pixel >> 8 & 255) / alpha, colour.green, 0.04);
  g_assert_cmpfloat_with_epsilon((pixel & 255) / alpha, colour.blue, 0.04);
}

static void test_view_matches_tiles(void) {
  /* At zoom 1 the world is four tiles, and Mercator puts 66.51326° north halfway up the top two. */
  EchView view = {{0.5, 0.5}, 1, 512, 512};
  EchPoint pixel = ech_view_to_pixel(&view, ech_mercator((EchPoint){90, 66.51326}));
  g_assert_cmpfloat_with_epsilon(pixel.x, 384, 1e-3);
  g_assert_cmpfloat_with_epsilon(pixel.y, 128, 1e-3);
  EchPoint back = ech_mercator_inverse(ech_view_from_pixel(&view, pixel));
  g_assert_cmpfloat_with_epsilon(back.x, 90, 1e-9);
  g_assert_cmpfloat_with_epsilon(back.y, 66.51326, 1e-9);
}

static void test_base_map(void) {
  g_autoptr(EchScene) scene = ech_scene_new();
  const EchPalette *palette = ech_palette_get(FALSE);
  const struct {
    EchPoint at;
    gboolean is_land;
  } spots[] = {{{10, 23}, TRUE},   {{-30, 30}, FALSE},  {{-179, 67.6}, TRUE},
               {{179, 67}, TRUE},  {{50.5, 42}, FALSE}, {{-87.2, 47.8}, FALSE},
               {{100, -78}, TRUE}, {{180, 40}, FALSE}};
  for (guint i = 0; i < G_N_ELEMENTS(spots); i++) {
    for (int zoom = 4; zoom <= 8; zoom += 4) {
      EchView view = {ech_mercator(spots[i].at), zoom, 64, 64};
      g_autoptr(cairo_surface_t) image = fixture_draw(scene, &view, ECH_LAYER_BASE);
      assert_colour(image, (EchPoint){32, 32}, spots[i].is_land ? palette->land : palette->water);
    }
  }
}

static void test_demand_shows_what_it_lacks(Towns *towns, gconstpointer data) {
  towns->view.zoom = 7.4;
  for (int dark = 0; dark < 2; dark++) {
    const EchPalette *palette = ech_palette_get(dark);
    ech_scene_set_style(towns->scene, &(EchSceneStyle){dark});
    g_autoptr(cairo_surface_t) image = fixture_draw(towns->scene, &towns->view, ECH_LAYER_DEMAND);
    const EchColour colours[] = {palette->covered, palette->lacks_basic, palette->lacks_advanced,
                                 palette->lacks_both};
    for (guint town = ALDER; town <= DOGWOOD; town++) {
      EchPoint at = locate(towns->scene, &towns->view, ECH_ROLE_DEMAND, town);
      at.y += town == BIRCH ? -2 : town == CEDAR ? 2 : 0;
      assert_colour(image, at, colours[town]);
    }
  }
}

static void test_rings_are_true(Towns *towns, gconstpointer data) {
  const struct { double radius, zoom; } cases[] = {{25, 9}, {1500, 3}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(EchProblem) problem = ech_problem_copy(towns->problem);
    ech_problem_set_coverage(problem, &(EchCoverageRules){2, 0.01, cases[i].radius, 19000, 1, 1});
    ech_scene_update(towns->scene, problem, towns->plan);
    EchView view = {ech_mercator((EchPoint){10, 60}), cases[i].zoom, WIDTH, HEIGHT};
    g_autoptr(cairo_surface_t) image = fixture_draw(towns->scene, &view, ECH_LAYER_REACH);
    for (guint turn = 0; turn < 16; turn++) {
      EchPoint rim =
          ech_travel(ECH_SPACE_GLOBE, (EchPoint){10, 60}, turn * G_PI / 8, cases[i].radius);
      EchPoint pixel = ech_view_to_pixel(&view, ech_mercator(rim));
      /* Stronger than the tint inside. */
      g_assert_cmpuint(fixture_pixel(image, pixel) >> 24, >, 30);
      EchHit hit = ech_scene_hit(towns->scene, &view, pixel, ECH_HIT_RING);
      g_assert_true(hit.kind == ECH_HIT_RING && hit.ring == ECH_RING_T1 && hit.index == ALDER);
    }
  }
}

static void test_hits(Towns *towns, gconstpointer data) {
  EchScene *scene = towns->scene;
  const EchView *view = &towns->view;
  EchPoint alder = locate(scene, view, ECH_ROLE_SITES, ALDER);
  EchPoint birch = locate(scene, view, ECH_ROLE_DEMAND, BIRCH);
  EchHit hit = ech_scene_hit(scene, view, alder, ECH_HIT_ANY);
  g_assert_true(hit.kind == ECH_HIT_FACILITY && hit.index == ALDER && hit.level == 2);
  hit = ech_scene_hit(scene, view, (EchPoint){birch.x + 3, birch.y}, ECH_HIT_ANY);
  g_assert_true(hit.kind == ECH_HIT_DEMAND && hit.index == BIRCH);
  hit = ech_scene_hit(scene, view, birch, ECH_HIT_SITE);
  g_assert_true(hit.kind == ECH_HIT_SITE && hit.index == BIRCH);
  g_assert_cmpint(ech_scene_hit(scene, view, (EchPoint){5, 5}, ECH_HIT_ANY).kind, ==, 0);
  g_autoptr(GArray) inside =
      ech_scene_find_inside(scene, view, ECH_ROLE_DEMAND, (EchRect){birch.x - 9, 0, 20, HEIGHT});
  g_assert_cmpuint(inside->len, ==, 1);
  g_assert_cmpuint(g_array_index(inside, guint, 0), ==, BIRCH);
}

static void test_update_equals_fresh(Towns *towns, gconstpointer data) {
  cairo_surface_destroy(fixture_draw(towns->scene, &towns->view, ECH_LAYER_ALL));
  guint64 base = ech_scene_get_revision(towns->scene, ECH_LAYER_BASE);
  guint64 demand = ech_scene_get_revision(towns->scene, ECH_LAYER_DEMAND);
  g_autoptr(EchPlaces) places =
      ech_places_copy(ech_problem_get_places(towns->problem, ECH_ROLE_DEMAND));
  ech_places_set(places, BIRCH, &(EchPlace){"b", "Birch", "", {10.2, 60.1}, 90000});
  g_autoptr(EchProblem) edited = ech_problem_copy(towns->problem);
  ech_problem_set_places(edited, ECH_ROLE_DEMAND, places);
  ech_scene_update(towns->scene, edited, towns->plan);
  g_assert_cmpuint(ech_scene_get_revision(towns->scene, ECH_LAYER_BASE), ==, base);
  g_assert_cmpuint(ech_scene_get_revision(towns->scene, ECH_LAYER_DEMAND), >, demand);
  g_assert_cmpfloat(ech_scene_get_result(towns->scene)->by_status[ECH_SERVED], ==, 95000);

  g_autoptr(EchScene) fresh = ech_scene_new();
  ech_scene_update(fresh, edited, towns->plan);
  g_autoptr(cairo_surface_t) kept = fixture_draw(towns->scene, &towns->view, ECH_LAYER_ALL);
  g_autoptr(cairo_surface_t) made = fixture_draw(fresh, &towns->view, ECH_LAYER_ALL);
  g_assert_true(fixture_images_equal(kept, made));
}

static void test_comparison(Towns *towns, gconstpointer data) {
  const EchPalette *palette = ech_palette_get(FALSE);
  g_autoptr(EchPlan) moved = ech_plan_new();
  ech_plan_open(moved, DOGWOOD, 2);
  ech_scene_update(towns->scene, towns->problem, moved);
  ech_scene_compare_with(towns->scene, towns->problem, towns->plan);
  EchPoint alder = locate(towns->scene, &towns->view, ECH_ROLE_DEMAND, ALDER);
  EchPoint dogwood = locate(towns->scene, &towns->view, ECH_ROLE_DEMAND, DOGWOOD);
  g_autoptr(cairo_surface_t) demand = fixture_draw(towns->scene, &towns->view, ECH_LAYER_DEMAND);
  assert_colour(demand, dogwood, palette->good);
  assert_colour(demand, (EchPoint){alder.x, alder.y + 3}, palette->bad);
  g_autoptr(cairo_surface_t) sites = fixture_draw(towns->scene, &towns->view, ECH_LAYER_SITES);
  g_assert_cmpuint(fixture_count_ink(sites, alder, 2), >, 0);
}

static void test_fit_across_antimeridian(void) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(places, &(EchPlace){"suva", .at = {178.4, -18.1}, 1});
  ech_places_append(places, &(EchPlace){"apia", .at = {-171.8, -13.8}, 1});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_update(scene, problem, NULL);
  EchView view = ech_scene_fit(scene, WIDTH, HEIGHT);
  EchPoint suva = locate(scene, &view, ECH_ROLE_DEMAND, 0);
  EchPoint apia = locate(scene, &view, ECH_ROLE_DEMAND, 1);
  g_assert_true(suva.x > 0 && apia.x > suva.x + WIDTH / 2.0 && apia.x < WIDTH);
}

/* Every space and size fits and draws, and a selection that is out of date does no harm. */
static void test_any_data_fits(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_select(scene, ECH_ROLE_DEMAND, (guint[]){0, 150}, 2);
  const guint counts[] = {200, 1, 0, 7};
  for (guint i = 0; i < 3 * G_N_ELEMENTS(counts); i++) {
    guint count = counts[i % G_N_ELEMENTS(counts)];
    g_autoptr(EchPlaces) places = test_random_places(random, i / G_N_ELEMENTS(counts), count, 20);
    g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
    ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
    ech_scene_update(scene, problem, NULL);
    EchView view = ech_scene_fit(scene, WIDTH, HEIGHT);
    g_autoptr(GArray) inside =
        ech_scene_find_inside(scene, &view, ECH_ROLE_DEMAND, (EchRect){0, 0, WIDTH, HEIGHT});
    g_assert_cmpuint(inside->len, ==, count);
    cairo_surface_destroy(fixture_draw(scene, &view, ECH_LAYER_ALL));
    view.zoom = ECH_MAX_ZOOM;
    cairo_surface_destroy(fixture_draw(scene, &view, ECH_LAYER_ALL));
  }
}

static void test_selection_lights_chain(void) {
  g_autoptr(EchProject) project = fixture_sample("poland");
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_update(scene, ech_project_get_problem(project), ech_project_get_plan(project));
  EchView view = ech_scene_fit(scene, WIDTH, HEIGHT);
  guint client = 6, count, n_legs = 0;
  ech_scene_select(scene, ECH_ROLE_DEMAND, &client, 1);
  g_autoptr(cairo_surface_t) image = fixture_draw(scene, &view, ECH_LAYER_SELECTION);
  const EchSupplyScore *score = ech_scene_get_result(scene)->costs;
  const EchFacility *facilities = ech_plan_get_facilities(ech_project_get_plan(project), &count);
  EchPoint to = locate(scene, &view, ECH_ROLE_DEMAND, client);
  for (int f = score->clients[client].supplier; f >= 0; f = score->facilities[f].supplier) {
    EchPoint from = locate(scene, &view, ECH_ROLE_SITES, facilities[f].site);
    EchPoint middle = {(from.x + to.x) / 2, (from.y + to.y) / 2};
    g_assert_cmpuint(fixture_count_ink(image, middle, 1), >, 0);
    to = from;
    n_legs++;
  }
  g_assert_cmpuint(n_legs, ==, 3);
  g_assert_cmpuint(fixture_count_ink(image, (EchPoint){0, 0}, WIDTH), <, 5000);
}

static void test_names_avoid_covers(void) {
  g_autoptr(EchProject) project = fixture_sample("serbia");
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_update(scene, ech_project_get_problem(project), ech_project_get_plan(project));
  EchView view = ech_scene_fit(scene, 600, 600);
  const EchPoint middle = {300, 250};
  g_autoptr(cairo_surface_t) before = fixture_draw(scene, &view, ECH_LAYER_NAMES);
  g_assert_cmpuint(fixture_count_ink(before, middle, 100), >, 0);

  const EchRect cover = {130, 80, 240, 240};
  guint64 revision = ech_scene_get_revision(scene, ECH_LAYER_NAMES);
  ech_scene_set_frame(scene, 50, &cover, 1);
  g_assert_cmpuint(ech_scene_get_revision(scene, ECH_LAYER_NAMES), >, revision);
  g_autoptr(cairo_surface_t) after = fixture_draw(scene, &view, ECH_LAYER_NAMES);
  g_assert_cmpuint(fixture_count_ink(after, middle, 100), ==, 0);

  revision = ech_scene_get_revision(scene, ECH_LAYER_NAMES);
  ech_scene_set_frame(scene, 50, &cover, 1);
  g_assert_cmpuint(ech_scene_get_revision(scene, ECH_LAYER_NAMES), ==, revision);
}

/* A row of twelve rings, each through the centres of its neighbours. */
static void test_many_rings_merge(void) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_PLANE);
  g_autoptr(EchPlan) plan = ech_plan_new();
  for (guint i = 0; i < 12; i++) {
    ech_places_append(places,
                      &(EchPlace){(char[]){(char)('a' + i), 0}, .at = {10 * i, 0}, .weight = 1});
    ech_plan_open(plan, i, 1);
  }
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 10, 10, 10, 12});
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_update(scene, problem, plan);
  EchView view = ech_scene_fit(scene, WIDTH, HEIGHT);
  g_autoptr(cairo_surface_t) image = fixture_draw(scene, &view, ECH_LAYER_REACH);
  const EchPoint outer = {50, 10}, inner = {58, 6};
  for (const EchPoint *const *rim = (const EchPoint *const[]){&outer, &inner, NULL}; *rim; rim++) {
    EchPoint pixel =
        ech_view_to_pixel(&view, ech_projection_to_world(ech_scene_get_projection(scene), **rim));
    g_assert_cmpint(fixture_pixel(image, pixel) >> 24 > 30, ==, *rim == &outer);
    g_assert_cmpint(ech_scene_hit(scene, &view, pixel, ECH_HIT_RING).kind == ECH_HIT_RING, ==,
                    *rim == &outer);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/scene/view-matches-tiles", test_view_matches_tiles);
  g_test_add_func("/scene/base-map", test_base_map);
  g_test_add("/scene/demand", Towns, NULL, set_up, test_demand_shows_what_it_lacks, tear_down);
  g_test_add("/scene/rings-are-true", Towns, NULL, set_up, test_rings_are_true, tear_down);
  g_test_add("/scene/hits", Towns, NULL, set_up, test_hits, tear_down);
  g_test_add("/scene/update-equals-fresh", Towns, NULL, set_up, test_update_equals_fresh,
             tear_down);
  g_test_add("/scene/comparison", Towns, NULL, set_up, test_comparison, tear_down);
  g_test_add_func("/scene/fit-across-antimeridian", test_fit_across_antimeridian);
  g_test_add_func("/scene/any-data-fits", test_any_data_fits);
  g_test_add_func("/scene/selection-lights-chain", test_selection_lights_chain);
  g_test_add_func("/scene/names-avoid-covers", test_names_avoid_covers);
  g_test_add_func("/scene/many-rings-merge", test_many_rings_merge);
  return g_test_run();
}
