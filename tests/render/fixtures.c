#include "fixtures.h"

#include <echelon/samples.h>
#include <string.h>

EchProblem *fixture_towns(void) {
  static const EchPlace towns[] = {
      {"a", "Alder", "West", {10, 60}, 5000},
      {"b", "Birch", "West", {10.9, 60}, 3000},
      {"c", "Cedar", "East", {13, 60.5}, 1200},
      {"d", "Dogwood", "East", {13, 59.3}, 800},
  };
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < G_N_ELEMENTS(towns); i++)
    ech_places_append(places, &towns[i]);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 15, 25, 70, 1, 1});
  return problem;
}

EchPlan *fixture_town_plan(void) {
  EchPlan *plan = ech_plan_new();
  ech_plan_open(plan, ALDER, 2);
  ech_plan_open(plan, CEDAR, 1);
  return plan;
}

EchProject *fixture_sample(const char *id) {
  EchProject *project = ech_sample_new_project(ech_sample_find(id));
  const EchProblem *problem = ech_project_get_problem(project);
  if (ech_problem_get_kind(problem) == ECH_PROBLEM_WORKFORCE) {
    g_autoptr(EchPlan) roster = ech_solve(problem, ech_project_get_options(project), NULL, NULL);
    ech_project_set_solved_plan(project, roster);
    return project;
  }
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open_existing(plan, problem);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    for (guint site = level; site < n_sites; site += n_sites / 12)
      if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_FREE)
        ech_plan_open(plan, site, level);
  ech_project_set_hand_plan(project, plan);
  return project;
}

cairo_surface_t *fixture_draw(EchScene *scene, const EchView *view, EchLayers layers) {
  cairo_surface_t *image =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)view->width, (int)view->height);
  g_autoptr(cairo_t) cr = cairo_create(image);
  ech_scene_draw(scene, cr, view, layers);
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_surface_flush(image);
  return image;
}

guint32 fixture_pixel(cairo_surface_t *image, EchPoint at) {
  int width = cairo_image_surface_get_width(image);
  if (at.x < 0 || at.y < 0 || at.x >= width || at.y >= cairo_image_surface_get_height(image))
    return 0;
  return ((const guint32 *)cairo_image_surface_get_data(image))[(int)at.y * width + (int)at.x];
}

guint fixture_count_ink(cairo_surface_t *image, EchPoint at, int reach) {
  guint count = 0;
  for (int y = -reach; y <= reach; y++)
    for (int x = -reach; x <= reach; x++)
      count += fixture_pixel(image, (EchPoint){at.x + x, at.y + y}) != 0;
  return count;
}

gboolean fixture_images_equal(cairo_surface_t *a, cairo_surface_t *b) {
  return memcmp(cairo_image_surface_get_data(a), cairo_image_surface_get_data(b),
                (gsize)cairo_image_surface_get_stride(a) * cairo_image_surface_get_height(a)) == 0;
}
