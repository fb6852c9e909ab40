/* Joins a table to 85,000 generated polygons, about the tracts of the United States, and pans over
 * them. It prints processor time, and fails past its budgets. */
#include "model/space/outline.h"
#include "render/scene.h"

#include <echelon/import.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <time.h>

#define COLUMNS 340
#define ROWS 250
#define SIDE_CORNERS 8
#define CELL_DEGREES 0.05
#define FRAMES 20
#define JOIN_BUDGET_SECONDS 5
#define FRAME_BUDGET_MS 33

static double get_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

/* Each corner is moved by its own amount, so that neighbours share a rough border. */
static void append_corner(GString *text, int x, int y) {
  double roughness = 0.3 * sin(x * 12.9898 + y * 78.233);
  g_string_append_printf(text, "[%.6f,%.6f]", -100 + (x + roughness) * CELL_DEGREES / SIDE_CORNERS,
                         32 + (y - roughness) * CELL_DEGREES / SIDE_CORNERS);
}

static void append_feature(GString *text, int index) {
  static const int steps[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  int x = index % COLUMNS * SIDE_CORNERS, y = index / COLUMNS * SIDE_CORNERS;
  g_string_append_printf(text,
                         "%s{\"type\":\"Feature\",\"properties\":{\"GEOID\":\"%011d\",\"NAME\":"
                         "\"Tract %d\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[",
                         index ? ",\n" : "", 1000000 + 7 * index, index % 977);
  for (int i = 0; i < 4 * SIDE_CORNERS; i++) {
    append_corner(text, x, y);
    g_string_append_c(text, ',');
    x += steps[i / SIDE_CORNERS][0];
    y += steps[i / SIDE_CORNERS][1];
  }
  append_corner(text, x, y);
  g_string_append(text, "]]}}");
}

static void write_files(const char *table_path, const char *shapes_path) {
  g_autoptr(GString) table = g_string_new("GEO_ID,NAME,population\n");
  g_autoptr(GString) shapes = g_string_new("{\"type\":\"FeatureCollection\",\"features\":[");
  for (int i = 0; i < COLUMNS * ROWS; i++) {
    g_string_append_printf(table, "1400000US%011d,Census Tract %d,%d\n", 1000000 + 7 * i, i,
                           1000 + i * 37 % 5000);
    append_feature(shapes, i);
  }
  g_string_append(shapes, "]}");
  if (!g_file_set_contents(table_path, table->str, -1, NULL) ||
      !g_file_set_contents(shapes_path, shapes->str, -1, NULL))
    g_error("The files could not be written");
}

/* Returns the milliseconds of a frame in the slowest view. */
static double pan(const EchPlaces *places) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_update(scene, problem, NULL);
  g_autoptr(cairo_surface_t) surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1280, 720);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  EchView view = ech_scene_fit(scene, 1280, 720);
  ech_scene_draw(scene, cr, &view, ECH_LAYER_DEMAND);
  double slowest = 0;
  for (int closer = 0; closer <= 6; closer++, view.zoom++) {
    double start = get_seconds();
    for (int frame = 0; frame < FRAMES; frame++) {
      view.centre.x += 1 / ech_view_get_scale(&view);
      ech_scene_draw(scene, cr, &view, ECH_LAYER_DEMAND);
    }
    double milliseconds = 1000 * (get_seconds() - start) / FRAMES;
    printf("pan, %d levels closer: %.1f ms a frame\n", closer, milliseconds);
    slowest = fmax(slowest, milliseconds);
  }
  return slowest;
}

int main(void) {
  g_autofree char *folder = g_dir_make_tmp("echelon-areas-XXXXXX", NULL);
  g_autofree char *table = g_build_filename(folder, "table.csv", NULL);
  g_autofree char *shapes = g_build_filename(folder, "shapes.geojson", NULL);
  write_files(table, shapes);
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  ech_import_options_set_join(options, shapes);
  g_autoptr(GError) error = NULL;
  double start = get_seconds();
  g_autoptr(EchImport) import = ech_import_read(table, options, NULL, &error);
  double seconds = get_seconds() - start;
  g_unlink(table);
  g_unlink(shapes);
  g_rmdir(folder);
  g_assert_no_error(error);
  const EchPlaces *places = ech_import_get_places(import);
  g_assert_cmpuint(ech_places_get_count(places), ==, (guint64)COLUMNS * ROWS);
  printf("join, %d polygons of %d corners: %.2f s\n", COLUMNS * ROWS, 4 * SIDE_CORNERS, seconds);
  return pan(places) > FRAME_BUDGET_MS || seconds > JOIN_BUDGET_SECONDS;
}
