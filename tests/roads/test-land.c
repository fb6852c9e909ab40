/* Travel over rasters: made-up grids with known answers, and the shared cases. */
#include "io/roads/isochrones.h"
#include "io/roads/overland.h"
#include "io/terrain/speeds.h"

#include "support/command.h"
#include "support/support.h"

#include <math.h>

/* Rows of seven cells of 0.01 degrees, about the equator. */
#define CELL_KM 1.111951
#define HEADER "ncols 7\nnrows 3\nxllcorner 0\nyllcorner -0.015\ncellsize 0.01\nNODATA_value -9\n"
#define DEGREES                                                                                    \
  "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137,298.257223563]],"    \
  "PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.0174532925199433]]"
#define THRICE(row) row "\n" row "\n" row "\n"
#define SPEEDS "class,label,speed,mode\n1,Bush,6,WALKING\n2,Road,60,MOTORIZED\n"
#define COVER "--land-cover cover.asc --land-speeds speeds.csv"

static char *write_grid(const char *stem, const char *cells) {
  g_autofree char *name = g_strconcat(stem, ".asc", NULL), *prj = g_strconcat(stem, ".prj", NULL);
  g_autofree char *text = g_strconcat(HEADER, cells, NULL);
  g_free(test_write_file(prj, DEGREES));
  return test_write_file(name, text);
}

/* A river of class 3 cuts off the last column. The land rises 100 m a cell eastwards. */
static void write_valley(void) {
  g_free(write_grid("cover", THRICE("1 1 2 2 1 3 1")));
  g_free(write_grid("heights", THRICE("0 100 200 300 400 500 600")));
  g_free(test_write_file("speeds.csv", "Dry season\n\n" SPEEDS));
  g_free(test_write_file("s.csv", "id,lat,lon\nwest,0,0.005\n"));
  g_free(test_write_file("d.csv", "id,lat,lon,population\nnear,0,0.015,1\nroad,0,0.035,10\n"
                                  "river,0,0.055,100\nbeyond,0,0.065,1000\n"));
}

static double find_minutes(const char *flags, const char *to) {
  g_autoptr(Ran) ran = test_run_ok("echelon-cli matrix --sites s.csv --demand d.csv %s -o m.csv && "
                                   "awk -F, '$2 == \"%s\" { print $3 }' m.csv",
                                   flags, to);
  return *ran->out ? g_ascii_strtod(ran->out, NULL) : INFINITY;
}

static void test_steps_and_slopes(void) {
  write_valley();
  g_assert_cmpfloat_with_epsilon(find_minutes(COVER, "road"), CELL_KM * (10 + 5.5 + 1), 1e-3);
  g_assert_true(isinf(find_minutes(COVER, "beyond")));
  double slope = 0.1 / CELL_KM, up = exp(3.5 * slope), down = exp(3.5 * (slope - 0.05) - 0.175);
  g_assert_cmpfloat_with_epsilon(find_minutes(COVER " --elevation heights.asc", "road"),
                                 CELL_KM * (15 * up + 1.5), 1e-3);
  g_assert_cmpfloat_with_epsilon(
      find_minutes(COVER " --elevation heights.asc --direction to-site", "near"),
      CELL_KM * 10 * down, 1e-3);
}

static void test_elevation_in_another_projection(void) {
  write_valley();
  /* The same slope, in Mercator's cells of 500 m. */
  g_autoptr(GString) grid =
      g_string_new("ncols 40\nnrows 40\nxllcorner -5000\nyllcorner -10000\ncellsize 500\n");
  for (int cell = 0; cell < 40 * 40; cell++)
    g_string_append_printf(grid, "%d\n", 45 * (cell % 40));
  g_free(test_write_file("other.asc", grid->str));
  g_free(test_write_file(
      "other.prj",
      "PROJCS[\"Mercator\"," DEGREES
      ",PROJECTION[\"Mercator\"],PARAMETER[\"False_Easting\",0],PARAMETER[\"False_Northing\",0],"
      "PARAMETER[\"Central_Meridian\",0],PARAMETER[\"Standard_Parallel_1\",0],UNIT[\"Meter\",1]]"));
  g_assert_cmpfloat_with_epsilon(find_minutes(COVER " --elevation other.asc", "near"),
                                 CELL_KM * 10 * exp(3.5 * 0.09), 0.1);
}

static void test_barriers_are_noted(void) {
  write_valley();
  g_free(test_write_file("s.csv", "id,lat,lon\nafloat,0,0.058\nabroad,1,1\n"));
  g_autoptr(Ran) ran = test_run_ok("echelon-cli solve coverage --sites s.csv --demand d.csv " COVER
                                   " --radius 5min -p 1 --json");
  g_assert_cmpfloat(ran_number(ran, "objective"), ==, 1000);
  assert_contains(ran->err, "nearest cell in use (1): “afloat”");
  assert_contains(ran->err, "close to them (1): “abroad”");
  assert_contains(ran->err, "with a demand of 100): “river”");
  assert_contains(ran->err, "barriers: “3”");
}

static void test_refusals(void) {
  static const char *const cases[][2] = {
      {"--friction cover.asc", "no friction surface"},
      {"--friction d.csv", "d.csv: "},
      {"--land-cover paces.asc --land-speeds speeds.csv", "no land cover"},
      {"--land-cover cover.asc", "--land-speeds"},
      {"--land-cover cover.asc --land-speeds d.csv", "needs the columns"},
      {"--land-cover cover.asc --land-speeds twice.csv", "line 4"},
      {"--land-cover cover.asc --land-speeds flying.csv", "none of WALKING"},
      {"--friction paces.asc --elevation heights.asc", "only with --land-cover"},
      {"--friction paces.asc --mode walk", "only with --roads"},
      {"--friction paces.asc --unit km", "in minutes"},
      {"--friction paces.asc " COVER, "cannot go with --friction"},
  };
  write_valley();
  g_free(write_grid("paces", THRICE(".01 .01 .01 .01 .01 .01 .01")));
  g_free(test_write_file("twice.csv", SPEEDS "1,Again,5,WALKING\n"));
  g_free(test_write_file("flying.csv", SPEEDS "3,Air,5,FLYING\n"));
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran =
        test_run("echelon-cli matrix --sites s.csv --demand d.csv %s -o m.csv", cases[i][0]);
    g_assert_cmpint(ran->status, ==, 2);
    assert_contains(ran->err, cases[i][1]);
  }
}

static void test_saved_project(void) {
  write_valley();
  g_autoptr(Ran) moved =
      test_run_ok("mkdir a && mv *.asc *.prj a && cd a && echelon-cli solve coverage --sites "
                  "../s.csv --demand ../d.csv "
                  "--land-cover cover.asc --land-speeds ../speeds.csv --elevation heights.asc "
                  "--radius 20min -p 1 --save p.echelon "
                  ">/dev/null && cd .. && mv a b && echelon-cli solve b/p.echelon --radius 30min "
                  "--json -o plan.pdf -o minutes.tif -o plan.geojson");
  g_assert_cmpfloat(ran_number(moved, "objective"), ==, 11);
  g_autoptr(Ran) texts = test_run_ok("pdftotext plan.pdf - && cat plan.geojson");
  assert_contains(texts->out, "cover.asc, heights.asc");
  assert_contains(texts->out, "Bush, 6 km/h on foot");
  assert_contains(texts->out, "\"minutes\": 30");
  g_autoptr(Ran) over = test_run("cp minutes.tif b/heights.tif && echelon-cli solve b/p.echelon "
                                 "--elevation b/heights.tif --save q.echelon && "
                                 "echelon-cli report q.echelon -o b/heights.tif");
  assert_contains(over->err, "would be overwritten");

  g_autoptr(Ran) alone =
      test_run_ok("rm b/*.asc && echelon-cli solve b/p.echelon --json -o plan.gpkg");
  g_assert_cmpfloat(ran_number(alone, "objective"), ==, 1);
  g_autoptr(Ran) wider = test_run("echelon-cli solve b/p.echelon --radius 30min");
  assert_contains(wider->err, "name it with --land-cover");
}

static EchPlaces *scatter(GRand *random, guint count) {
  EchPlaces *places = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < count; i++) {
    g_autofree char *id = g_strdup_printf("%u", i);
    ech_places_append(places, &(EchPlace){id, .weight = 1,
                                          .at = {g_rand_double_range(random, 0, 0.07),
                                                 g_rand_double_range(random, -0.015, 0.015)}});
  }
  return places;
}

static EchRoads *read_valley(void) {
  write_valley();
  g_autofree char *cover = test_scratch_path("cover.asc"),
                  *speeds = test_scratch_path("speeds.csv"),
                  *heights = test_scratch_path("heights.asc");
  g_autoptr(EchLand) land = ech_land_new(TRUE);
  g_assert_true(ech_land_read_speeds(land, speeds, NULL));
  ech_land_set_elevation(land, heights);
  EchRoads *roads = ech_roads_read_land(cover, land, NULL, NULL);
  g_assert_nonnull(roads);
  return roads;
}

/* A moved place is searched backwards, which must give what the sites' own searches do. */
static void test_edits_match_a_fresh_search(void) {
  g_autoptr(EchRoads) roads = read_valley();
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 20; round++) {
    EchCostOrigin origin = {.unit = ECH_UNIT_MINUTES, .direction = round % 2, .limit = 25};
    g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
    g_autoptr(EchPlaces) demand = scatter(random, 70), sites = scatter(random, 8),
                         one = scatter(random, 1);
    ech_problem_set_coverage(problem, &(EchCoverageRules){1, 25, 25, 25, 1});
    ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
    ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
    g_autoptr(EchCostTable) before =
        ech_roads_compute_costs(roads, problem, &origin, 2, NULL, NULL);
    g_autoptr(EchPlaces) edited = ech_places_copy(demand);
    ech_places_set(edited, 0, ech_places_get(one, 0));
    ech_problem_set_places(problem, ECH_ROLE_DEMAND, edited);
    g_autoptr(EchCostTable) fresh = ech_roads_compute_costs(roads, problem, &origin, 1, NULL, NULL);
    ech_problem_set_costs(problem, before);
    g_assert_false(ech_road_costs_are_current(problem, NULL));
    g_autoptr(EchCostTable) updated =
        ech_roads_compute_costs(roads, problem, &origin, 2, NULL, NULL);
    g_assert_true(ech_cost_table_equal(fresh, updated));

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    g_assert_null(
        ech_roads_compute_costs(roads, problem, &origin, 2, &(EchMonitor){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  }
}

static void test_outline_holds_the_cells_in_reach(void) {
  g_autofree char *path = write_grid("paces", ".001 .001 .001 .02 .001 -9 .001\n.001 -9 .001 .02 "
                                              "-9 .001 -9\n.001 .001 .001 .02 .001 -9 .05\n");
  g_autoptr(EchLand) land = ech_land_new(FALSE);
  g_autoptr(EchRoads) roads = ech_roads_read_land(path, land, NULL, NULL);
  g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_array_append_vals(sites, &(EchPoint){0.005, 0}, 1);
  EchCostOrigin origin = {ECH_COSTS_LAND, .unit = ECH_UNIT_MINUTES};
  g_auto(EchGrid) minutes = ech_roads_map_minutes(roads, &origin, sites, NULL);
  g_assert_cmpfloat_with_epsilon(minutes.values[1], G_SQRT2 * CELL_KM, 1e-3);
  for (int limit = 1; limit < 100; limit += 4) {
    g_autoptr(EchOutline) outline = ech_roads_outline_reach(roads, &origin, sites, limit, NULL);
    for (int row = 0; row < 3; row++)
      for (int column = 0; column < 7; column++)
        g_assert_cmpint(ech_outline_contains(outline, ECH_SPACE_GLOBE,
                                             (EchPoint){0.005 + 0.01 * column, 0.01 - 0.01 * row}),
                        ==, minutes.values[7 * row + column] <= limit);
  }
}

static void test_outline_follows_a_road(void) {
  g_autofree char *path = test_write_file(
      "road.osm",
      "<osm version='0.6'><node id='1' lon='0' lat='0'/><node id='2' lon='0.1' lat='0'/>"
      "<way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='secondary'/></way></osm>");
  g_autoptr(EchRoads) roads = ech_roads_read(path, NULL, NULL);
  g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_array_append_vals(sites, &(EchPoint){0, 0}, 1);
  EchCostOrigin origin;
  ech_road_origin_init(&origin, ECH_UNIT_MINUTES, ECH_TRAVEL_FROM_SITE);
  g_autoptr(EchOutline) outline = ech_roads_outline_reach(roads, &origin, sites, 5 * CELL_KM, NULL);
  g_assert_true(ech_outline_contains(outline, ECH_SPACE_GLOBE, (EchPoint){0.049, 0.001}));
  g_assert_false(ech_outline_contains(outline, ECH_SPACE_GLOBE, (EchPoint){0.054, 0}));
  g_assert_false(ech_outline_contains(outline, ECH_SPACE_GLOBE, (EchPoint){0.02, 0.004}));
}

static GStrv read_lines(const char *path) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return g_strsplit(g_strchomp(text), "\n", -1);
}

static void test_accessmod_referrals(void) {
  g_autofree char *folder = test_shared_path("geography/accessmod-malawi");
  if (!folder)
    return;
  g_autofree char *quoted = g_shell_quote(folder);
  g_autoptr(Ran) ran =
      test_run_ok("cd %s && echelon-cli matrix --sites facilities.gpkg --sites-columns id=cat "
                  "--demand facilities.gpkg --demand-columns id=cat "
                  "--land-cover landcover_merged.tif --land-speeds scenario.csv --elevation "
                  "dem.tif -o \"$OLDPWD/m.csv\" && cat \"$OLDPWD/m.csv\"",
                  quoted);
  g_autofree char *path = g_build_filename(folder, "referral-minutes.csv", NULL);
  g_auto(GStrv) lines = read_lines(path);
  g_assert_cmpuint(g_strv_length(lines), ==, 1 + 90);
  for (guint i = 1; lines[i]; i++) {
    const char *minutes = strrchr(lines[i], ',') + 1;
    g_autofree char *pair = g_strdup_printf("\n%.*s", (int)(minutes - lines[i]), lines[i]);
    assert_contains(ran->out, pair);
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(strstr(ran->out, pair) + strlen(pair), NULL),
                                   g_ascii_strtod(minutes, NULL), 1);
  }
}

/* A row has the arguments, then "cost=" or "objective=" with a figure and its tolerance. */
static void test_shared_cases(void) {
  g_autofree char *folder = test_shared_path("travel");
  if (!folder)
    return;
  g_autofree char *quoted = g_shell_quote(folder),
                  *path = g_build_filename(folder, "cases.tsv", NULL);
  g_auto(GStrv) lines = read_lines(path);
  g_assert_cmpuint(g_strv_length(lines), >, 1);
  for (guint i = 1; lines[i]; i++) {
    g_auto(GStrv) cells = g_strsplit(lines[i], "\t", 3);
    gboolean is_cost = g_str_has_prefix(cells[1], "cost=");
    g_autoptr(Ran) ran = test_run_ok(
        "cd %s && echelon-cli %s %s", quoted, cells[0],
        is_cost ? "-o \"$OLDPWD/m.csv\" && tail -n 1 \"$OLDPWD/m.csv\" | cut -d, -f3" : "--json");
    char *rest = NULL;
    double wanted = g_ascii_strtod(strchr(cells[1], '=') + 1, &rest);
    double percent = g_ascii_strtod(rest + strlen("±"), NULL);
    double found = is_cost ? g_ascii_strtod(ran->out, NULL) : ran_number(ran, "objective");
    g_test_message("%s: %f", cells[1], found);
    g_assert_cmpfloat_with_epsilon(found, wanted, wanted * percent / 100);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/land/steps-and-slopes", test_steps_and_slopes);
  g_test_add_func("/land/elevation-in-another-projection", test_elevation_in_another_projection);
  g_test_add_func("/land/barriers-are-noted", test_barriers_are_noted);
  g_test_add_func("/land/refusals", test_refusals);
  g_test_add_func("/land/saved-project", test_saved_project);
  g_test_add_func("/land/edits-match-a-fresh-search", test_edits_match_a_fresh_search);
  g_test_add_func("/land/outline-holds-the-cells-in-reach", test_outline_holds_the_cells_in_reach);
  g_test_add_func("/land/outline-follows-a-road", test_outline_follows_a_road);
  g_test_add_func("/land/accessmod-referrals", test_accessmod_referrals);
  g_test_add_func("/land/shared-cases", test_shared_cases);
  return g_test_run();
}
