/* Joins, study areas and zones, from the command line. */
#include "support/command.h"
#include "support/support.h"

#include <string.h>

/* Squares side by side, each with its properties as JSON. */
static void write_squares(const char *name, const char *const *properties) {
  g_autoptr(GString) text = g_string_new("{\"type\":\"FeatureCollection\",\"features\":[");
  for (guint i = 0; properties[i]; i++)
    g_string_append_printf(text,
                           "%s{\"type\":\"Feature\",\"properties\":{%s},\"geometry\":{\"type\":"
                           "\"Polygon\",\"coordinates\":[[[20.%u,44],[20.%u,44],[20.%u,44.1],"
                           "[20.%u,44.1],[20.%u,44]]]}}",
                           i ? "," : "", properties[i], i, i + 1, i + 1, i, i);
  g_string_append(text, "]}");
  g_free(test_write_file(name, g_strdelimit(text->str, "'", '"')));
}

static void write_districts(void) {
  write_squares(
      "districts.geojson",
      (const char *const[]){"'code':'01001','name':'São João'", "'code':'01003','name':'Čačak'",
                            "'code':'02001','name':'Newton'", "'code':'02005','name':'Newton'",
                            "'code':'02007','name':'Lake Side'", NULL});
}

typedef struct {
  const char *name, *table, *flags;
  double placed, weight, unmatched_rows, unmatched_shapes;
  const char *says;
} Case;

static const Case cases[] = {
    {"lost-zeros", "fips,population\n1001,10\n1003,20\n2001,40\n2005,80\n", "", 4, 150, 0, 1,
     "Lake Side"},
    {"prefix", "GEO_ID,population\n05US01001,10\n05US01003,20\n05US02007,40\n", "", 3, 70, 0, 2,
     "GEO_ID"},
    {"split", "state,county,population\n1,1,10\n1,3,20\n2,1,40\n2,5,80\n2,7,160\n", "", 5, 310, 0,
     0, "state+county"},
    {"names", "district,population\nSAO JOAO,10\ncacak,20\nLake-side,40\nNewton,80\n", "", 3, 70, 1,
     2, "weight 80: Several shapes have this name"},
    {"totals-by-code",
     "code,population\n0,310\n1000,30\n02,280\n1001,10\n1003,20\n2001,40\n2005,80\n2007,160\n", "",
     5, 310, 0, 0, "not counted again: 3"},
    {"totals-by-order",
     "code,name,population\n1001,a,10\n1003,b,20\nN,North,30\n2001,c,40\n2005,d,80\nS,South,120\n",
     "", 4, 150, 0, 1, "not counted again: 2"},
    {"lost-row", "code,name,population\n1001,a,10\n1003,b,20\n2001,c,40\n2009,New Town,85\n", "", 3,
     70, 1, 2, "1, with a weight of 85 (“New Town”)"},
    {"years",
     "code,year,population\n1001,2010,1\n1003,2010,2\n2001,2010,4\n1001,2020,10\n1003,2020,20\n"
     "2001,2020,40\n",
     "", 3, 70, 0, 2, "2020"},
    {"given-keys", "old,new,population\n1001,1003,10\n1003,2001,20\n2001,1001,40\n",
     "--keys new=code", 3, 70, 0, 2, "“new” was matched"},
};

static void test_case(gconstpointer data) {
  const Case *expected = data;
  write_districts();
  g_free(test_write_file("table.csv", expected->table));
  g_autoptr(Ran) ran = test_run_ok(
      "echelon-cli inspect table.csv --join districts.geojson --json %s", expected->flags);
  g_assert_cmpfloat(ran_number(ran, "placed"), ==, expected->placed);
  g_assert_cmpfloat(ran_number(ran, "weight"), ==, expected->weight);
  g_assert_cmpfloat(ran_number(ran, "unmatched_rows"), ==, expected->unmatched_rows);
  g_assert_cmpfloat(ran_number(ran, "unmatched_shapes"), ==, expected->unmatched_shapes);
  assert_contains(ran->out, expected->says);
}

static void test_refusals(void) {
  static const struct {
    const char *table, *flags, *says;
  } refusals[] = {
      {"code,population\n1001,10\n1003,20\n", "", "needs a file of boundaries"},
      {"GEO_ID,B01003_001E\nUS1001,10\nUS1003,20\n", "", "needs a file of boundaries"},
      {"code,population\n77,10\n78,20\n", "--join districts.geojson", "No codes or names"},
      {"old,new,population\n1001,1003,10\n1003,2001,20\n2001,1001,40\n", "--join districts.geojson",
       "both fit"},
      {"code,population\n1001,10\n", "--join districts.geojson --keys code=id", "no column “id”"},
      {"code,population\n1001,10\n", "--join districts.geojson --keys code", "does not give keys"},
      {"code,population\n1001,10\n", "--join table.csv", "holds no shapes"},
      {"code,population\n1001,10\n", "--keys code=code", "--join"},
      {"lat,lon,population\n10,10,10\n", "--area districts.geojson", "No place lies inside"},
      {"lat,lon,population\n10,10,10\n", "--zones table.csv", "holds no polygons"},
      {"lat,lon,population\n10,10,10\n", "--area broken.csv", "empty or broken: 1"},
  };
  write_districts();
  g_free(test_write_file("broken.csv", "name,wkt\na,\"POLYGON ((9 9, 11 9, 11 11, 9 9))\"\n"
                                       "b,\"POLYGON ((9 9, 11 9, 11 11, 9 9))\"\n"
                                       "c,\"POLYGON ((9 9, 11\"\n"));
  for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++) {
    g_free(test_write_file("table.csv", refusals[i].table));
    g_autoptr(Ran) ran = test_run("echelon-cli inspect table.csv %s", refusals[i].flags);
    g_assert_cmpint(ran->status, >, 0);
    assert_contains(ran->err, refusals[i].says);
  }
}

static void test_towns(void) {
  g_free(test_write_file("table.csv",
                         "town,population\nKragujevac,1\nKRALJEVO,2\nCacak,4\n"
                         "Novi Sad,8\nValjevo,16\nWellington,32\nNowhere at all,64\n"));
  g_autoptr(Ran) ran = test_run_ok("echelon-cli inspect table.csv --join towns --json");
  g_assert_cmpfloat(ran_number(ran, "weight"), ==, 31);
  g_assert_cmpfloat(ran_number(ran, "unmatched_rows"), ==, 2);
}

static void test_area_and_zones(void) {
  write_districts();
  g_free(test_write_file("points.csv", "name,lat,lon,population\na,44.05,20.05,1\nb,44.05,20.15,2\n"
                                       "c,44.06,20.16,4\nd,44.2,20.05,8\n"));
  g_autoptr(Ran) inside =
      test_run_ok("echelon-cli inspect points.csv --area districts.geojson --json");
  g_assert_cmpfloat(ran_number(inside, "weight"), ==, 7);
  assert_contains(inside->out, "left out: 1, with a weight of 8");
  g_autoptr(Ran) zones = test_run_ok(
      "echelon-cli solve coverage --demand points.csv --zones districts.geojson --radius 3km -p 1 "
      "--shade zone -o zones.svg --area districts.geojson -o plan.gpkg >&2 && ogr2ogr -f CSV "
      "/vsistdout/ plan.gpkg zones");
  g_assert_cmpstr(zones->out, ==, "zone,weight,served\nSão João,1,0\nČačak,6,6\n");
}

static void test_exports(void) {
  write_districts();
  g_free(test_write_file("table.csv", "code,population\n1001,10\n1003,20\n2001,40\n2005,80\n"
                                      "2007,160\n2009,5\n"));
  g_autoptr(Ran) solved = test_run_ok(
      "echelon-cli solve coverage --demand table.csv --demand-join districts.geojson --r1 9km --t1 "
      "9km --r2 40km -p 1 -q 1 -o plan.gpkg -o plan.geojson -o plan.csv >&2 && cat "
      "plan*notes*.csv");
  assert_contains(solved->out, "No shape matches");
  g_autoptr(Ran) ran = test_run_ok(
      "ogr2ogr -f CSV /vsistdout/ plan.gpkg -sql 'select (select count(*) from areas) as areas, "
      "(select count(*) from referral_lines) as lines, count(*) as sites, sum(weight) as people, "
      "round(100 * sum(ST_Area(geom)), 6) as squares, sum(ST_NumGeometries(geom)) as parts from "
      "catchments' | tail -1 | tr -d '\"'; grep -c '\"areas\"' plan.geojson");
  g_assert_cmpstr(ran->out, ==, "5,1,2,310,5,2\n5\n");
}

/* Each row has arguments, and figures such as "placed=328; weight=1321635". */
static void test_real_files(void) {
  g_autofree char *path = test_shared_path("geography/cases.tsv"), *text = NULL;
  if (!path)
    return;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_autofree char *folder = g_path_get_dirname(path), *quoted = g_shell_quote(folder);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  guint count = 0;
  for (GStrv line = lines; *line; line++) {
    if (!strstr(*line, "--join"))
      continue;
    g_auto(GStrv) cells = g_strsplit(*line, "\t", -1), figures = g_strsplit(cells[1], "; ", -1);
    g_autoptr(Ran) ran = test_run_ok("cd %s && echelon-cli %s --json", quoted, cells[0]);
    for (GStrv figure = figures; *figure; figure++) {
      g_auto(GStrv) sides = g_strsplit(*figure, "=", 2);
      g_assert_cmpfloat(ran_number(ran, sides[0]), ==, g_ascii_strtod(sides[1], NULL));
    }
    if (strstr(cells[0], "uk-lsoa"))
      assert_contains(ran->out, "16, with a weight of 25,876");
    count++;
  }
  g_assert_cmpuint(count, >, 0);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *name = g_strconcat("/join/", cases[i].name, NULL);
    g_test_add_data_func(name, &cases[i], test_case);
  }
  g_test_add_func("/join/refusals", test_refusals);
  g_test_add_func("/join/towns", test_towns);
  g_test_add_func("/join/area-and-zones", test_area_and_zones);
  g_test_add_func("/join/exports", test_exports);
  g_test_add_func("/join/real-files", test_real_files);
  return g_test_run();
}
