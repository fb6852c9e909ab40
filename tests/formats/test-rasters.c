#include "io/table/geodata.h"
#include "model/cells.h"
#include "sheet-checks.h"

#include <echelon/import.h>
#include <float.h>
#include <gdal.h>
#include <math.h>
#include <ogr_srs_api.h>

#define GRID "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 1\nNODATA_value 99\n"

/* In tiles of 16 cells a side, with 100 m to a cell in UTM zone 34. */
static GDALDatasetH create(const char *path, int width, int height, GDALDataType type) {
  const char *const options[] = {"TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "SPARSE_OK=YES",
                                 NULL};
  GDALDatasetH dataset = GDALCreate(GDALGetDriverByName("GTiff"), path, width, height, 1, type,
                                    width < 100 ? (char **)options : NULL);
  GDALSetGeoTransform(dataset, (double[]){499950, 100, 0, 50, 0, -100});
  OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
  OSRImportFromEPSG(crs, 32634);
  GDALSetSpatialRef(dataset, crs);
  OSRRelease(crs);
  return dataset;
}

static void set_cell(GDALRasterBandH band, int column, int row, double value) {
  g_assert_cmpint(GDALRasterIO(band, GF_Write, column, row, 1, 1, &value, 1, 1, GDT_Float64, 0, 0),
                  ==, CE_None);
}

static void test_projected_tiles(void) {
  g_autofree char *path = test_scratch_path("people.tif");
  GDALDatasetH dataset = create(path, 20, 40, GDT_Float32);
  GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
  GDALSetRasterNoDataValue(band, FLT_MAX);
  set_cell(band, 0, 0, 1.125);
  set_cell(band, 1, 0, NAN);
  set_cell(band, 2, 0, -5);
  set_cell(band, 3, 0, 0);
  set_cell(band, 19, 39, 7);
  GDALClose(dataset);
  g_autoptr(EchRows) rows = open_path(path);
  assert_rows(rows, "0:population|geometry\n1:#1.125|POINT (500000 0)\n2:#7|POINT (501900 -3900)");
  g_assert_true(has_rows_note(rows, "that many people"));

  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, NULL);
  const EchPlace *first = ech_places_get(ech_import_get_places(import), 0);
  g_assert_cmpfloat(first->weight, ==, 1.125);
  g_assert_cmpfloat_with_epsilon(first->at.x, 21, 1e-9);
  g_assert_cmpfloat_with_epsilon(first->at.y, 0, 1e-9);
}

static void test_scale_and_mask(void) {
  g_autofree char *path = test_scratch_path("people_pd_2020.tif");
  GDALDatasetH dataset = create(path, 2, 1, GDT_UInt16);
  GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
  GDALSetRasterScale(band, 0.5);
  GDALFillRaster(band, 5, 0);
  GDALCreateDatasetMaskBand(dataset, GMF_PER_DATASET);
  set_cell(GDALGetMaskBand(band), 1, 0, 255);
  GDALClose(dataset);
  g_autoptr(EchRows) rows = open_path(path);
  assert_rows(rows, "0:population|geometry\n1:#2.5|POINT (500100 0)");
  g_assert_true(has_rows_note(rows, "suggests a density"));
}

static void test_ascii_grid(void) {
  g_autofree char *path = test_write_file("grid.asc", "\xef\xbb\xbf" GRID "99 1.5 0\n2 99 0\n");
  g_autoptr(EchRows) bare = open_path(path);
  assert_rows(bare, "0:population|geometry\n1:#1.5|POINT (11.5 21.5)\n2:#2|POINT (10.5 20.5)");
  g_assert_true(has_rows_note(bare, "does not state its coordinate system"));
  g_free(test_write_file("grid.prj", SRS_WKT_WGS84_LAT_LONG));
  g_autoptr(EchRows) stated = open_path(path);
  g_assert_nonnull(ech_rows_get_crs(stated));
}

static void test_refusals(void) {
  assert_text_fails(GRID "99 0 0\n0 -1 0\n", "*no people*");
  assert_text_fails(GRID "1 2 3\n", "file: *");
  g_autofree char *path = test_scratch_path("a.tif");
  GDALClose(GDALCreate(GDALGetDriverByName("GTiff"), path, 2, 2, 3, GDT_Byte, NULL));
  assert_bytes_fail(read_bytes(path), "*a picture*");
  GDALClose(GDALCreate(GDALGetDriverByName("GTiff"), path, 2, 2, 1, GDT_Byte, NULL));
  assert_bytes_fail(read_bytes(path), "*where on the map*");
}

static EchImport *read_cells(const char *path, EchRasterValues values, double km, GError **error) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  ech_import_options_set_raster(options, values);
  ech_import_options_set_cell(options, km);
  return ech_import_read(path, options, NULL, error);
}

static void test_merging(void) {
  g_autofree char *path = test_scratch_path("people.tif");
  GDALDatasetH dataset = create(path, 25, 25, GDT_Float32);
  GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
  /* The first two share a square, and lie in different tiles. */
  set_cell(band, 10, 10, 1);
  set_cell(band, 18, 18, 3);
  set_cell(band, 24, 24, 0.5);
  GDALClose(dataset);
  g_autoptr(EchImport) import = read_cells(path, ECH_RASTER_COUNT, 1, NULL);
  const EchPlaces *places = ech_import_get_places(import);
  g_assert_cmpuint(ech_places_get_count(places), ==, 2);
  g_assert_cmpfloat(ech_places_total_weight(places), ==, 4.5);
  g_assert_cmpfloat_with_epsilon(ech_places_get_cell_km(places), 1, 0.001);
  g_assert_cmpfloat_with_epsilon(ech_places_get(places, 0)->at.x, 21 + 1.6 / 111.275, 1e-5);
  g_assert_cmpfloat_with_epsilon(ech_places_get(places, 0)->at.y, -1.6 / 110.53, 1e-5);
}

static void test_density(void) {
  g_autofree char *world = test_write_file(
      "north.asc", "ncols 1\nnrows 2\nxllcorner 10\nyllcorner 59.99\ncellsize 0.01\n100\n100\n");
  g_autoptr(EchImport) import = read_cells(world, ECH_RASTER_DENSITY, 0, NULL);
  /* A degree at 60 north is 55.800 km by 111.412 km. */
  g_assert_cmpfloat_with_epsilon(ech_places_total_weight(ech_import_get_places(import)),
                                 200 * 0.558 * 1.11412, 0.01);
  g_autofree char *bare = test_write_file(
      "bare.asc", "ncols 1\nnrows 1\nxllcorner 500000\nyllcorner 0\ncellsize 100\n100\n");
  g_autoptr(GError) error = NULL;
  g_assert_null(read_cells(bare, ECH_RASTER_DENSITY, 0, &error));
  g_assert_nonnull(strstr(error->message, "coordinate system"));
}

/* The file is also large enough to be left on the disk. */
static void test_crowded(void) {
  g_autofree char *path = test_scratch_path("crowded.tif");
  GDALDatasetH dataset = create(path, 2500, 2001, GDT_Float32);
  GDALFillRaster(GDALGetRasterBand(dataset, 1), 1, 0);
  GDALClose(dataset);
  g_autoptr(EchRows) rows = open_path(path);
  g_assert_true(has_rows_note(rows, "Over a million cells"));
  g_assert_cmpuint(ech_rows_estimate_count(rows), ==, 313125);

  g_autoptr(EchImport) coarse = read_cells(path, ECH_RASTER_COUNT, 10, NULL);
  g_assert_cmpfloat(ech_places_total_weight(ech_import_get_places(coarse)), ==, 2500 * 2001);
  g_autoptr(GError) error = NULL;
  g_assert_null(read_cells(path, ECH_RASTER_COUNT, 0.1, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_setenv("GDAL_TIFF_INTERNAL_MASK", "YES", TRUE);
  GDALAllRegister();
  g_test_add_func("/rasters/projected-tiles", test_projected_tiles);
  g_test_add_func("/rasters/scale-and-mask", test_scale_and_mask);
  g_test_add_func("/rasters/ascii-grid", test_ascii_grid);
  g_test_add_func("/rasters/merging", test_merging);
  g_test_add_func("/rasters/density", test_density);
  g_test_add_func("/rasters/crowded", test_crowded);
  g_test_add_func("/rasters/refusals", test_refusals);
  return g_test_run();
}
