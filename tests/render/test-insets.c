/* Whole maps with far islands, and pictures of a part of the map. */
#include "fixtures.h"
#include "render/insets/insets.h"
#include "render/picture-view.h"
#include "wording/countries.h"

typedef struct {
  const char *code;
  guint n_insets;
} Case;

static EchPlaces *list_towns(const char *code) {
  guint count;
  const EchCountry *country = ech_countries_get_all(&count);
  while (!g_str_equal(country->code, code))
    country++;
  g_autoptr(GArray) towns = ech_country_list_towns(country);
  EchPlaces *places = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < towns->len; i++) {
    const EchCountryTown *town = &g_array_index(towns, EchCountryTown, i);
    g_autofree char *id = g_strdup_printf("%u", i);
    ech_places_append(places, &(EchPlace){id, .at = town->at, .weight = town->people});
  }
  return places;
}

static gboolean shows(const EchView *view, EchPoint world) {
  return ech_rect_contains((EchRect){0, 0, view->width, view->height},
                           ech_view_to_pixel(view, world));
}

static gboolean is_in_sight(const EchMapLayout *layout, EchPoint world) {
  gboolean in_main = shows(&layout->view, world), in_inset = FALSE;
  for (guint i = 0; i < layout->n_insets; i++) {
    in_main &= !ech_rect_contains(layout->frames[i], ech_view_to_pixel(&layout->view, world));
    in_inset |= shows(&layout->inset_views[i], world);
  }
  return in_main || in_inset;
}

static void check_layout(const EchPlaces *places, guint n_insets) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_update(scene, problem, NULL);
  static const EchPoint sizes[] = {{1200, 800}, {730, 760}};
  for (const EchPoint *size = sizes; size < sizes + G_N_ELEMENTS(sizes); size++) {
    EchMapLayout layout = ech_map_layout_fit(scene, size->x, size->y);
    g_assert_cmpuint(layout.n_insets, ==, n_insets);
    double gain = layout.view.zoom - ech_scene_fit(scene, size->x, size->y).zoom;
    g_assert_true(n_insets > 0 ? gain > 0.25 : gain == 0);
    for (guint i = 0; i < ech_places_get_count(places); i++)
      g_assert_true(is_in_sight(&layout, ech_scene_locate(scene, ECH_ROLE_DEMAND, i)));
  }
}

static void test_country(gconstpointer data) {
  const Case *country = data;
  g_autoptr(EchPlaces) towns = list_towns(country->code);
  check_layout(towns, country->n_insets);
}

/* Spain, moved so that the date line runs through its mainland, and then through its islands. */
static void test_date_line(void) {
  static const double shifts[] = {184, 196};
  for (guint shift = 0; shift < G_N_ELEMENTS(shifts); shift++) {
    g_autoptr(EchPlaces) towns = list_towns("ES");
    for (guint i = 0; i < ech_places_get_count(towns); i++) {
      EchPlace town = *ech_places_get(towns, i);
      town.at.x = remainder(town.at.x + shifts[shift], 360);
      ech_places_set(towns, i, &town);
    }
    check_layout(towns, 1);
  }
}

/* A new facility's symbol is in the middle only when the view is centred on it. */
static void test_picture_of_view(void) {
  g_autoptr(EchProblem) problem = fixture_towns();
  g_autoptr(EchPlan) plan = fixture_town_plan();
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_hand_plan(project, plan);
  ech_project_set_view(project, &(EchSavedView){TRUE, {13, 60.5}, 11});
  g_autofree char *path = test_scratch_path("view.png");
  g_assert_true(ech_picture_write_view(project, path, &(EchPictureOptions){1200}, 600, 400, NULL));
  g_autoptr(cairo_surface_t) image = cairo_image_surface_create_from_png(path);
  int header = cairo_image_surface_get_height(image) - 800;
  g_assert_cmpint(header, >, 0);
  g_assert_cmpint(header, <, 100);
  guint32 middle = fixture_pixel(image, (EchPoint){600, header + 400});
  g_assert_cmpfloat_with_epsilon((middle >> 16 & 0xff) / 255.0,
                                 ech_palette_series(ech_palette_get(FALSE), 0).red, 0.02);
}

int main(int argc, char **argv) {
  static const Case cases[] = {{"ES", 1}, {"US", 2}, {"PT", 2}, {"RS"}, {"MT"}, {"ID"}, {"CA"}};
  test_init(&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/insets/", cases[i].code, NULL);
    g_test_add_data_func(path, &cases[i], test_country);
  }
  g_test_add_func("/insets/date-line", test_date_line);
  g_test_add_func("/insets/picture-of-view", test_picture_of_view);
  return g_test_run();
}
