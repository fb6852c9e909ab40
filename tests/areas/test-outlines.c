/* Outlines: their geometry, and how places, projects and pictures keep them. */
#include "model/space/locate.h"
#include "model/space/outline.h"
#include "render/scene.h"
#include "support/support.h"

#include <echelon/project.h>
#include <math.h>

#define BORDER_CORNERS 200

static EchOutline *new_square(double west, double south, double side) {
  EchPoint corners[] = {
      {west, south}, {west + side, south}, {west + side, south + side}, {west, south + side}};
  return ech_outline_new(corners, (guint[]){4}, 1);
}

/* Takes the outline. */
static void add_area(EchPlaces *places, EchPoint at, EchOutline *outline) {
  g_autofree char *id = ech_places_dup_free_id(places, "a");
  ech_places_append(places, &(EchPlace){id, .at = at, .weight = 1});
  ech_places_set_outline(places, ech_places_get_count(places) - 1, ECH_OUTLINE_OWN, outline);
  ech_outline_unref(outline);
}

static void test_rings(void) {
  g_assert_null(ech_outline_new((EchPoint[]){{0, 0}, {1, 1}, {2, 2}, {0, 0}}, (guint[]){4}, 1));
  g_autoptr(EchOutline) outer = new_square(178, 0, 4), hole = new_square(179, 1, 2);
  g_autoptr(EchOutline) frame = ech_outline_new_sum(outer, hole);
  g_assert_true(ech_outline_contains(frame, ECH_SPACE_GLOBE, (EchPoint){-178.5, 2}));
  g_assert_false(ech_outline_contains(frame, ECH_SPACE_GLOBE, (EchPoint){-179.5, 2}));
  g_assert_false(ech_outline_contains(frame, ECH_SPACE_PLANE, (EchPoint){-178.5, 2}));
  EchPoint points[] = {{1, 1}, {0, 0}, {2, 0}, {1, 0}, {2, 2}, {0, 2}};
  g_autoptr(EchOutline) hull = ech_outline_new_hull(ECH_SPACE_PLANE, points, G_N_ELEMENTS(points));
  g_autoptr(EchOutline) square = new_square(0, 0, 2);
  g_assert_true(ech_outline_equal(hull, square));
}

/* Two areas that meet along a rough border, and pass along it in opposite directions. */
static EchPlaces *new_neighbours(GRand *random) {
  EchPoint west[BORDER_CORNERS + 2] = {{-1, 1}, {-1, 0}},
                                 east[BORDER_CORNERS + 2] = {{1, 0}, {1, 1}};
  for (guint i = 0; i < BORDER_CORNERS; i++) {
    double y = i / (BORDER_CORNERS - 1.0);
    west[2 + i] = east[BORDER_CORNERS + 1 - i] =
        (EchPoint){0.2 * sin(9 * y) + g_rand_double_range(random, 0, 0.003), y};
  }
  EchPlaces *places = ech_places_new(ECH_SPACE_PLANE);
  add_area(places, (EchPoint){-0.5, 0.5}, ech_outline_new(west, (guint[]){BORDER_CORNERS + 2}, 1));
  add_area(places, (EchPoint){0.5, 0.5}, ech_outline_new(east, (guint[]){BORDER_CORNERS + 2}, 1));
  return places;
}

static void test_simplifying_opens_no_gap(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchPlaces) full = new_neighbours(random);
  g_autoptr(EchPlaces) areas = ech_places_copy(full);
  ech_places_simplify_outlines(areas, ECH_OUTLINE_OWN);
  const EchOutline *west = ech_places_get_outline(areas, 0, ECH_OUTLINE_OWN);
  const EchOutline *east = ech_places_get_outline(areas, 1, ECH_OUTLINE_OWN);
  g_assert_cmpuint(west->n_points, <, BORDER_CORNERS / 4);
  g_assert_cmpuint(ech_places_get_outline(full, 0, ECH_OUTLINE_OWN)->n_points, >, BORDER_CORNERS);
  g_autoptr(EchPlaces) points = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < 5000; i++)
    ech_places_append(
        points, &(EchPlace){.at = {g_rand_double_range(random, -0.3, 0.3), g_rand_double(random)}});
  g_autofree int *found = ech_places_locate(points, areas);
  for (guint i = 0; i < ech_places_get_count(points); i++) {
    EchPoint at = ech_places_get(points, i)->at;
    g_assert_cmpint(ech_outline_contains(west, ECH_SPACE_PLANE, at), ==, found[i] == 0);
    g_assert_cmpint(ech_outline_contains(east, ECH_SPACE_PLANE, at), ==, found[i] == 1);
    g_assert_cmpint(found[i], >=, 0);
  }
}

static EchPlaces *new_row_of_squares(guint count) {
  EchPlaces *places = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < count; i++)
    add_area(places, (EchPoint){i + 0.5, 0.5}, new_square(i, 0, 1));
  return places;
}

static void test_edits_and_saving(void) {
  g_autoptr(EchPlaces) before = new_row_of_squares(600);
  g_autoptr(EchPlaces) places = ech_places_copy(before);
  g_autoptr(EchOutline) zone = new_square(0, 0, 9);
  ech_places_remove(places, (guint[]){3}, 1);
  for (guint i = 0; i < 3; i++)
    ech_places_set_outline(places, i, ECH_OUTLINE_ZONE, zone);
  ech_places_set(places, 2, &(EchPlace){"moved", .zone = "Another"});
  g_assert_null(ech_places_get_outline(places, 2, ECH_OUTLINE_ZONE));
  g_assert_cmpfloat(ech_places_get_outline(places, 500, ECH_OUTLINE_OWN)->box.west, ==, 501);
  g_assert_false(ech_places_have_outlines(before, ECH_OUTLINE_ZONE));

  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_shading(project, ECH_SHADE_TRIP);
  g_autofree char *path = test_scratch_path("areas.echelon");
  g_assert_true(ech_project_write(project, path, NULL));
  g_autoptr(EchProject) opened = ech_project_read(path, NULL);
  g_assert_true(ech_project_equal(project, opened));
  const EchPlaces *read = ech_problem_get_places(ech_project_get_problem(opened), ECH_ROLE_DEMAND);
  g_assert_true(ech_outline_equal(ech_places_get_outline(read, 0, ECH_OUTLINE_ZONE), zone));
  g_assert_true(ech_places_get_outline(read, 0, ECH_OUTLINE_ZONE) ==
                ech_places_get_outline(read, 1, ECH_OUTLINE_ZONE));
}

static guint32 get_pixel(EchScene *scene, EchPoint at) {
  g_autoptr(cairo_surface_t) surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 600, 200);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  EchView view = ech_scene_fit(scene, 600, 200);
  ech_scene_draw(scene, cr, &view, ECH_LAYER_DEMAND);
  cairo_surface_flush(surface);
  EchPoint pixel =
      ech_view_to_pixel(&view, ech_projection_to_world(ech_scene_get_projection(scene), at));
  g_assert_true(ech_rect_contains((EchRect){0, 0, 599, 199}, pixel));
  return (
      (const guint32 *)cairo_image_surface_get_data(surface))[600 * (int)pixel.y + (int)pixel.x];
}

static void test_shading(void) {
  g_autoptr(EchPlaces) places = new_row_of_squares(7);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){.n_levels = 1, .p = 2, .r1 = 1});
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, 1, 1);
  ech_plan_open(plan, 4, 1);
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_update(scene, problem, plan);
  /* For each square, a letter for its colour. */
  static const char *const patterns[] = {
      [ECH_SHADE_COVER] = "aaaaaab", [ECH_SHADE_TRIP] = "abaabac", [ECH_SHADE_SITE] = "aaabbbc"};
  for (EchShading shading = 0; shading < G_N_ELEMENTS(patterns); shading++) {
    ech_scene_set_shading(scene, shading);
    guint32 colours[7];
    for (guint i = 0; i < G_N_ELEMENTS(colours); i++) {
      colours[i] = get_pixel(scene, (EchPoint){i + 0.2, 0.2});
      g_assert_cmphex(colours[i], !=, 0);
      for (guint other = 0; other < i; other++)
        g_assert_cmpint(colours[i] == colours[other], ==,
                        patterns[shading][i] == patterns[shading][other]);
    }
    g_assert_cmphex(get_pixel(scene, (EchPoint){3, -0.2}), ==, 0);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/outlines/rings", test_rings);
  g_test_add_func("/outlines/simplifying-opens-no-gap", test_simplifying_opens_no_gap);
  g_test_add_func("/outlines/edits-and-saving", test_edits_and_saving);
  g_test_add_func("/outlines/shading", test_shading);
  return g_test_run();
}
