/* The right readings are those that ../shared/real-files/README.md gives. */
#include "checks.h"

typedef struct {
  const char *file;
  EchTableKind kind;
  guint count;
  double weight;  /* 0 for one each */
  EchPoint first; /* 0, 0 when not stated */
  const char *crs;
} RealFile;

#define VALENCIA "es-valencia-hospitals/hospitales.csv"
#define PROJECTED "ar-buenos-aires/hospitales_wkt_projected.csv"

static const RealFile files[] = {
    {"es-municipios/MUNICIPIOS_cp1252.csv", ECH_TABLE_DEMAND, 8131, 47450795},
    {"de-gemeinden/AuszugGV3QAktuell.xlsx", ECH_TABLE_DEMAND, 11002, 83166711, {9.43751, 54.78252}},
    {"mx-aguascalientes/conjunto_de_datos_iter_01CSV20.csv",
     ECH_TABLE_DEMAND,
     2022,
     1425607,
     {-102.296047, 21.879823}},
    {VALENCIA, ECH_TABLE_SITES, 62, 0, {-0.364448, 39.478055}},
    {PROJECTED, ECH_TABLE_SITES, 36, .crs = "EPSG:9498"},
    {"ar-buenos-aires/hospitales_lonlat.csv", ECH_TABLE_SITES, 35},
    {"ar-buenos-aires/bomberos.csv", ECH_TABLE_SITES, 21},
    {"ca-calgary-xlsx/EMS_Stations.xlsx", ECH_TABLE_SITES, 28},
    {"ca-calgary-xlsx/Fire_Stations_wcoordinates.xlsx", ECH_TABLE_SITES, 42},
    {"allagash-shp/demand_polygon.shp", ECH_TABLE_DEMAND, 212, 1029655},
    {"spopt-sf/SF_demand_205_centroid_uniform_weight.csv", ECH_TABLE_DEMAND, 205, 955113},
    {"spopt-sf/SF_store_site_16_longlat.csv", ECH_TABLE_SITES, 16},
    {"york/york_crime.csv", ECH_TABLE_DEMAND, 1814},
    {"york/buildings.csv", ECH_TABLE_SITES, 2944},
};

static char *find_file(const char *file) {
  g_autofree char *relative = g_build_filename("real-files", file, NULL);
  return test_shared_path(relative);
}

static void test_file(gconstpointer data) {
  const RealFile *file = data;
  g_autofree char *path = find_file(file->file);
  if (!path)
    return;
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_UNKNOWN, NULL, file->crs);
  g_autoptr(EchImport) import = read_path(path, options);
  g_assert_cmpint(ech_import_get_kind(import), ==, file->kind);
  g_assert_cmpint(ech_places_get_space(ech_import_get_places(import)), ==, ECH_SPACE_GLOBE);
  assert_totals(import, file->count, file->weight ? file->weight : file->count);
  if (file->first.y != 0)
    assert_at(import, 0, file->first.x, file->first.y);
  g_assert_false(has_note(import, "swapped"));
}

static void test_spanish_letters(void) {
  g_autofree char *path = find_file(files[0].file);
  if (!path)
    return;
  g_autoptr(EchImport) import = read_path(path, NULL);
  g_assert_cmpstr(get_place(import, 0)->name, ==, "Alegría-Dulantzi");
  g_assert_cmpstr(get_place(import, 0)->id, ==, "01001000000");
  g_assert_true(has_note(import, "POBLACION_CAPITAL"));
}

static void test_valencia_levels(void) {
  g_autofree char *path = find_file(VALENCIA);
  if (!path)
    return;
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_SITES, NULL, "25830");
  g_assert_true(
      ech_import_options_parse_values(options, "Hospital=2:existing,Centro de Salud=1", NULL));
  g_autoptr(EchImport) import = read_path(path, options);
  g_assert_cmpstr(ech_import_get_headers(import)[ech_import_get_column(import, ECH_FIELD_X)], ==,
                  "X");
  assert_at(import, 0, -0.364448, 39.478055);
  guint counts[3] = {0};
  for (guint i = 0; i < 62; i++)
    counts[get_place(import, i)->level]++;
  g_assert_true(counts[2] == 14 && counts[1] == 31 && counts[0] == 17);
}

static void test_unstated_projection(void) {
  g_autofree char *path = find_file(PROJECTED);
  if (!path)
    return;
  assert_path_refused(path, NULL, "*does not state its projection*");
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_SITES, NULL, "EPSG:9498");
  g_autoptr(EchImport) import = read_path(path, options);
  guint index = 0;
  while (index < 35 && !strstr(get_place(import, index)->name, "Elizalde"))
    index++;
  assert_at(import, index, -58.377556, -34.628852);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autofree char *name = g_strconcat("/real-files/", files[i].file, NULL);
    g_test_add_data_func(name, &files[i], test_file);
  }
  g_test_add_func("/real-files/spanish-letters", test_spanish_letters);
  g_test_add_func("/real-files/valencia-levels", test_valencia_levels);
  g_test_add_func("/real-files/unstated-projection", test_unstated_projection);
  return g_test_run();
}
