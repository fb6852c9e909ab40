/* Rasters, OpenStreetMap extracts, the built-in countries and generated candidates. */
#include "edit/candidates.h"
#include "edit/merge.h"
#include "io/table/geodata.h"
#include "model/cells.h"
#include "model/data-notes.h"
#include "render/scene.h"
#include "support/command.h"
#include "support/support.h"
#include "wording/countries.h"

#include <echelon/project.h>
#include <math.h>
#include <string.h>

#define TAG(key, value) "<tag k='" key "' v='" value "'/>"
#define NODE(id, lon, lat, tags) "<node id='" #id "' lon='" #lon "' lat='" #lat "'>" tags "</node>"
#define WAY(id, a, b, tags) "<way id='" #id "'><nd ref='" #a "'/><nd ref='" #b "'/>" tags "</way>"
#define PLACE(kind, name, people) TAG("place", kind) TAG("name", name) TAG("population", people)
#define AMENITY(kind, name) TAG("amenity", kind) TAG("name", name)

static char *write_extract(void) {
  static const char *const elements[] = {
      NODE(1, 20, 45, PLACE("town", "Ada", "12,000")),
      NODE(2, 20.1, 45, PLACE("village", "Bor", "about a few")),
      NODE(3, 20.05, 45, PLACE("country", "All", "900000")),
      NODE(4, 20.2, 45, PLACE("village", "Cer", "")),
      NODE(5, 20.001, 45.001, AMENITY("hospital", "General")),
      NODE(6, 20.0012, 45.001, AMENITY("clinic", "Next door")),
      NODE(7, 20.3, 45, AMENITY("fire_station", "East")),
      NODE(8, 20.4, 45, AMENITY("hospital", "Old") TAG("disused", "yes")),
      NODE(10, 20, 45, ""),
      NODE(11, 20.004, 45.004, ""),
      NODE(12, 20.2, 45.01, ""),
      NODE(13, 20.202, 45.012, ""),
      WAY(20, 10, 11, TAG("amenity", "hospital")),
      WAY(21, 12, 13, ""),
      WAY(22, 12, 13, PLACE("village", "Cer", "500 (2011)")),
      WAY(23, 10, 11, TAG("building", "house")),
      WAY(24, 12, 13, TAG("building", "apartments") TAG("building:levels", "3")),
      WAY(25, 13, 12, TAG("building", "yes") TAG("shop", "bakery")),
      "<relation id='30'><member type='way' ref='21' role='outer'/>" AMENITY(
          "hospital", "Campus") "</relation>",
      NULL};
  g_autofree char *body = g_strjoinv("\n", (char **)elements);
  g_autofree char *text = g_strconcat("<osm version='0.6'>", body, "</osm>", NULL);
  return test_write_file("region.osm", text);
}

static EchImport *read_as(const char *path, EchTableKind kind, const char *values, double total) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(kind);
  g_autoptr(GError) error = NULL;
  g_assert_true(!values || ech_import_options_parse_values(options, values, NULL));
  ech_import_options_set_total(options, total);
  EchImport *import = ech_import_read(path, options, NULL, &error);
  g_assert_no_error(error);
  return import;
}

static const EchPlace *find(const EchImport *import, const char *id) {
  const EchPlaces *places = ech_import_get_places(import);
  g_assert_cmpint(ech_places_find(places, id), >=, 0);
  return ech_places_get(places, ech_places_find(places, id));
}

static void test_settlements(void) {
  g_autofree char *path = write_extract();
  g_autoptr(EchImport) import = read_as(path, ECH_TABLE_UNKNOWN, NULL, 0);
  g_assert_cmpfloat(ech_places_total_weight(ech_import_get_places(import)), ==, 12500);
  g_assert_cmpfloat(find(import, "n4")->weight, ==, 500);
  guint count = 0;
  const EchSkippedRow *skipped = ech_import_get_skipped(import, &count);
  g_assert_cmpuint(count, ==, 1);
  assert_contains(skipped->reason, "Bor");
}

static void test_homes(void) {
  g_autofree char *path = write_extract();
  g_autoptr(EchImport) import = read_as(path, ECH_TABLE_DEMAND, NULL, 100);
  const EchPlaces *places = ech_import_get_places(import);
  g_assert_cmpuint(ech_places_get_count(places), ==, 2);
  g_assert_cmpfloat(ech_places_get(places, 0)->weight, ==, 25);
  g_assert_cmpfloat(ech_places_get(places, 1)->weight, ==, 75);
}

static void test_facilities(void) {
  g_autofree char *path = write_extract();
  g_autoptr(EchImport) health = read_as(path, ECH_TABLE_SITES, NULL, 0);
  g_assert_cmpuint(ech_places_get_count(ech_import_get_places(health)), ==, 3);
  g_assert_cmpstr(find(health, "w20")->name, ==, "General");
  g_assert_cmpuint(find(health, "w20")->level, ==, 2);
  g_assert_cmpuint(find(health, "n6")->level, ==, 1);
  g_assert_cmpint(find(health, "r30")->status, ==, ECH_SITE_EXISTING);
  g_assert_cmpfloat_with_epsilon(find(health, "r30")->at.x, 20.201, 1e-9);

  g_autoptr(EchImport) fire = read_as(path, ECH_TABLE_SITES, "fire_station=1:kept", 0);
  g_assert_cmpuint(ech_places_get_count(ech_import_get_places(fire)), ==, 1);
  g_assert_cmpint(find(fire, "n7")->status, ==, ECH_SITE_KEPT);
}

static void test_refusals(void) {
  g_free(test_write_file("bare.osm", "<osm version='0.6'>" NODE(1, 20, 45, "") "</osm>"));
  static const char *const cases[][2] = {
      {"bare.osm", "states its population"},
      {"bare.osm --total 10", "no homes"},
      {"bare.osm --as sites", "no hospital or clinic"},
      {"bare.osm --cell 5min", "such as 500m"},
      {"country:United", "two-letter code"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run("echelon-cli inspect %s", cases[i][0]);
    g_assert_cmpint(ran->status, ==, 2);
    assert_contains(ran->err, cases[i][1]);
  }
}

static void test_countries(void) {
  g_autoptr(EchImport) kenya = read_as("country:kenya", ECH_TABLE_UNKNOWN, NULL, 0);
  g_assert_cmpstr(find(kenya, "KE1")->name, ==, "Nairobi");
  g_assert_cmpfloat_with_epsilon(find(kenya, "KE1")->at.y, -1.283, 0.001);
  assert_contains(ech_import_get_notes(kenya)[0], "miss about 87");
  g_autoptr(EchImport) kosovo = read_as("country:XK", ECH_TABLE_DEMAND, NULL, 0);
  assert_contains(ech_import_get_notes(kosovo)[0], "not known");
  g_autoptr(EchImport) britain = read_as("country:United King", ECH_TABLE_DEMAND, NULL, 0);
  assert_contains(ech_import_get_notes(britain)[0], "miss about 11");
}

/* 80 cells of 100 m to a side; one holds far more people than the rest. */
static EchProblem *new_cells(void) {
  g_autoptr(EchPlaces) cells = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_set_cell_km(cells, 0.1);
  for (int row = 0; row < 80; row++)
    for (int column = 0; column < 80; column++) {
      g_autofree char *id = g_strdup_printf("%d-%d", column, row);
      ech_places_append(cells, &(EchPlace){id, .at = {20 + column * 0.0009, row * 0.0009},
                                           .weight = row == 41 && column == 7 ? 50 : 1});
    }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, cells);
  return problem;
}

static void test_thinning(void) {
  g_autoptr(EchProblem) problem = new_cells();
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  ech_add_demand_candidates(problem, FALSE, remarks);
  g_assert_false(ech_problem_has_own_sites(problem));
  ech_offer_demand_as_sites(problem, remarks);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_assert_cmpuint(ech_places_get_count(sites), <=, 2000);
  g_assert_cmpuint(ech_places_get_count(sites), >, 1500);
  g_assert_cmpint(ech_places_find(sites, "7-41"), >=, 0);
  assert_contains((char *)remarks->pdata[0], "thinned");
}

static void test_thinning_is_kept(void) {
  g_autofree char *path =
      test_write_file("export.csv", "name,amenity,lon,lat,status\nA,pharmacy,20,0,existing\n");
  g_autoptr(EchImport) import = read_as(path, ECH_TABLE_SITES, NULL, 0);
  g_autoptr(EchProblem) problem = new_cells();
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(EchProblem) merged =
      ech_import_merge(import, ech_import_get_places(import), problem, FALSE, FALSE, remarks);
  guint count = 0;
  const EchDataNote *notes = ech_data_notes_get(ech_problem_get_notes(merged), &count);
  g_assert_cmpuint(count, >, 0);
  assert_contains(notes[count - 1].text, "thinned");
}

static void test_amenities_are_sites(void) {
  g_autofree char *path = test_write_file("export.csv", "name,amenity,lon,lat\nA,pharmacy,20,45\n");
  g_autoptr(EchImport) import = read_as(path, ECH_TABLE_UNKNOWN, NULL, 0);
  g_assert_cmpint(ech_import_get_kind(import), ==, ECH_TABLE_SITES);
}

static void test_grid(void) {
  g_free(test_write_file("towns.csv", "name,lon,lat,population\nA,20,45,10\nB,20.05,45,10\n"));
  g_autoptr(Ran) bare =
      test_run_ok("echelon-cli solve coverage --demand towns.csv --radius 3km -p 1 --json");
  g_assert_cmpfloat(ran_number(bare, "objective"), ==, 10);
  g_autoptr(Ran) grid = test_run_ok("echelon-cli solve coverage --demand towns.csv --radius 3km -p "
                                    "1 --candidates grid:1km --json");
  g_assert_cmpfloat(ran_number(grid, "objective"), ==, 20);
}

static void test_saved_cells(void) {
  g_autoptr(EchProblem) problem = new_cells();
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autofree char *path = test_scratch_path("cells.echelon");
  g_assert_true(ech_project_write(project, path, NULL));
  g_autoptr(EchProject) read = ech_project_read(path, NULL);
  const EchPlaces *demand = ech_problem_get_places(ech_project_get_problem(read), ECH_ROLE_DEMAND);
  g_assert_cmpfloat(ech_places_get_cell_km(demand), ==, 0.1);
}

/* Dots would leave gaps between them. */
static void test_surface(void) {
  g_autoptr(EchProblem) problem = new_cells();
  EchScene *scene = ech_scene_new();
  ech_scene_update(scene, problem, NULL);
  EchView view = {ech_mercator((EchPoint){20.03, 0.03}), 15, 200, 200};
  g_autoptr(cairo_surface_t) image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 200, 200);
  g_autoptr(cairo_t) cr = cairo_create(image);
  ech_scene_draw(scene, cr, &view, ECH_LAYER_DEMAND);
  ech_scene_free(scene);
  cairo_surface_flush(image);
  const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
  for (int i = 0; i < 200 * 200; i++)
    g_assert_cmpuint(pixels[i] >> 24, >, 0);
}

typedef struct {
  const char *file, *flags;
  double placed, weight, error; /* no count is checked for 0 */
  const char *note;
} RealCase;

static void test_real_file(gconstpointer data) {
  const RealCase *real = data;
  g_autofree char *relative = g_build_filename("geography", real->file, NULL);
  g_autofree char *path = test_shared_path(relative);
  if (!path)
    return;
  g_autofree char *quoted = g_shell_quote(path);
  g_autoptr(Ran) ran = test_run_ok("echelon-cli inspect %s %s --json", quoted, real->flags);
  if (real->placed > 0)
    g_assert_cmpfloat(ran_number(ran, "placed"), ==, real->placed);
  g_assert_cmpfloat_with_epsilon(ran_number(ran, "weight"), real->weight, real->error);
  assert_contains(ran->out, real->note);
}

int main(int argc, char **argv) {
  static const RealCase real_cases[] = {
      {"comoros/com_ppp_2020_UNadj.tif", "", 203208, 869595.028, 0.01, "that many people"},
      {"comoros/com_ppp_2020_UNadj.tif", "--cell 1km", 0, 869595.028, 0.01, "merged"},
      {"rasters/ghs_pop_belgium.tif", "", 56016, 20602095.72, 0.1, "that many people"},
      {"rasters/gpw_v411_2020_count_2020.tif", "", 934, 145602.965, 0.01, "that many people"},
      {"rasters/rwa_pd_2020_1km.tif", "--raster density", 0, 13514679, 100, "as a density"},
      {"rasters/rwa_pd_2020_1km.tif", "", 0, 15819909, 1, "suggests a density"},
      {"osm/malta-latest.osm.pbf", "--as demand", 64, 422429, 0.01, "OpenStreetMap"},
  };
  test_init(&argc, &argv);
  g_test_add_func("/geodata/settlements", test_settlements);
  g_test_add_func("/geodata/homes", test_homes);
  g_test_add_func("/geodata/facilities", test_facilities);
  g_test_add_func("/geodata/refusals", test_refusals);
  g_test_add_func("/geodata/countries", test_countries);
  g_test_add_func("/geodata/thinning", test_thinning);
  g_test_add_func("/geodata/thinning-is-kept", test_thinning_is_kept);
  g_test_add_func("/geodata/amenities-are-sites", test_amenities_are_sites);
  g_test_add_func("/geodata/grid", test_grid);
  g_test_add_func("/geodata/saved-cells", test_saved_cells);
  g_test_add_func("/geodata/surface", test_surface);
  for (gsize i = 0; i < G_N_ELEMENTS(real_cases); i++) {
    g_autofree char *name = g_strdup_printf("/geodata/real/%zu", i + 1);
    g_test_add_data_func(name, &real_cases[i], test_real_file);
  }
  return g_test_run();
}
