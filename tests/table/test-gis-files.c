#include "checks.h"
#include "io/table/rows.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal_utils.h>
#include <glib/gstdio.h>
#include <sys/stat.h>

#define FEATURE(properties, geometry)                                                              \
  "{\"type\":\"Feature\",\"properties\":{" properties "},\"geometry\":" geometry "}"
#define POINT "{\"type\":\"Point\",\"coordinates\":[20.5,44.5]}"

/* The columns disagree with the geometry on purpose. */
static const char towns[] =
    "{\"type\":\"FeatureCollection\",\"name\":\"towns\",\"features\":[" FEATURE(
        "\"name\":\"Čačak\",\"lat\":43.89,\"lon\":20.35,\"population\":100",
        POINT) "," FEATURE("\"name\":\"Niš\",\"lat\":43.32,\"lon\":21.9,\"population\":50",
                           "{\"type\":\"Point\",\"coordinates\":[21.9,43.32]}") "]}";

/* Writes the towns in another format, as ogr2ogr would. */
static char *convert(const char *name, const char *arguments) {
  g_autofree char *source = test_write_file("source.geojson", towns);
  char *path = test_scratch_path(name);
  g_auto(GStrv) words = g_strsplit(arguments, " ", -1);
  GDALVectorTranslateOptions *options = GDALVectorTranslateOptionsNew(words, NULL);
  GDALDatasetH input = GDALOpenEx(source, GDAL_OF_VECTOR, NULL, NULL, NULL);
  GDALDatasetH output = GDALVectorTranslate(path, NULL, 1, &input, options, NULL);
  g_assert_nonnull(output);
  GDALClose(output);
  GDALClose(input);
  GDALVectorTranslateOptionsFree(options);
  return path;
}

static void test_formats(void) {
  static const struct {
    const char *name, *arguments;
    EchPoint first;
  } cases[] = {
      {"a.xlsx", "-f XLSX", {20.35, 43.89}},
      {"a.ods", "-f ODS", {20.35, 43.89}},
      {"a.geojson", "-f GeoJSON -t_srs EPSG:3857", {20.5, 44.5}},
      {"a.kml", "-f KML -dsco NameField=name", {20.5, 44.5}},
      {"a.gpx", "-f GPX -dsco GPX_USE_EXTENSIONS=YES", {20.5, 44.5}},
      {"a.shp", "-t_srs EPSG:32634 -lco ENCODING=CP1250", {20.5, 44.5}},
      {"b.shp.zip", "-lco ENCODING=UTF-8", {20.5, 44.5}},
      {"a.gpkg", "-f GPKG -t_srs EPSG:3035", {20.5, 44.5}},
      {"a.fgb", "-f FlatGeobuf -t_srs EPSG:3035 -lco SPATIAL_INDEX=NO", {20.5, 44.5}},
      {"a.geojsonl", "-f GeoJSONSeq", {20.5, 44.5}},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].name);
    g_autofree char *path = convert(cases[i].name, cases[i].arguments);
    g_autoptr(EchImport) import = read_path(path, NULL);
    assert_totals(import, 2, 150);
    assert_at(import, 0, cases[i].first.x, cases[i].first.y);
    g_assert_cmpstr(get_place(import, 0)->name, ==, "Čačak");
  }
}

static void test_old_workbook(void) {
  g_autofree char *path = test_source_path("table/towns.xls");
  g_autoptr(EchImport) import = read_path(path, NULL);
  assert_totals(import, 2, 150);
  assert_at(import, 0, 20.35, 43.89);
  g_assert_cmpstr(get_place(import, 0)->name, ==, "Čačak");
  assert_skipped_lines(import, "1 6");
}

static void test_sheets(void) {
  g_free(convert("book.xlsx", "-f XLSX -nln Cover -select name"));
  g_free(convert("book.xlsx", "-update -nln Towns"));
  g_autofree char *path = convert("book.xlsx", "-update -nln Few -limit 1");
  g_autoptr(EchImport) best = read_path(path, NULL);
  g_assert_cmpuint(ech_import_get_sheet(best), ==, 1);
  g_assert_true(has_note(best, "Other sheets"));
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  ech_import_options_set_sheet(options, "3");
  g_autoptr(EchImport) third = read_path(path, options);
  assert_totals(third, 1, 100);
  ech_import_options_set_sheet(options, "Cities");
  assert_path_refused(path, options, "*no sheet “Cities”*");
}

static void test_kml_folders(void) {
  g_autofree char *path = test_write_file(
      "map.kml",
      "<kml xmlns='http://www.opengis.net/kml/2.2'><Document>"
      "<Folder><name>North</name><Placemark><name>A</name><ExtendedData><Data name='population'>"
      "<value>7</value></Data></ExtendedData><Point><coordinates>20,45</coordinates></Point>"
      "</Placemark></Folder><Folder><name>South</name><Placemark><name>B</name><Polygon>"
      "<outerBoundaryIs><LinearRing><coordinates>20,42 22,42 22,44 20,44 20,42</coordinates>"
      "</LinearRing></outerBoundaryIs></Polygon></Placemark><Placemark><name>C</name></Placemark>"
      "</Folder></Document></kml>");
  g_autoptr(EchImport) import = read_path(path, NULL);
  assert_totals(import, 2, 7);
  assert_at(import, 1, 21, 43);
  g_assert_true(has_note(import, "polygon"));
  assert_skipped_lines(import, "3");
}

static void remove_file(const char *name) {
  g_autofree char *path = test_scratch_path(name);
  g_assert_cmpint(g_remove(path), ==, 0);
}

static void test_projections(void) {
  g_autofree char *path = convert("a.shp", "-t_srs EPSG:32634 -select name -lco ENCODING=CP1250");
  remove_file("a.prj");
  remove_file("a.cpg");
  assert_path_refused(path, NULL, "*does not state its projection*");
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, "32634");
  g_autoptr(EchImport) import = read_path(path, options);
  assert_at(import, 0, 20.5, 44.5);
  g_assert_true(g_str_has_suffix(get_place(import, 1)->name, "š"));

  g_autoptr(EchImport) stated = read_text("geom\tname\nSRID=32634;POINT (500000 0.01)\tA\n", NULL);
  assert_at(stated, 0, 21, 0);
  ech_import_options_set_crs(options, "EPSG:27700");
  g_autoptr(EchImport) far = read_text("x,y\n460000,4927000\n", options);
  g_assert_true(has_note(far, "outside the region"));
  ech_import_options_set_crs(options, "EPSG:32636");
  g_autoptr(EchImport) malawi = read_text("x,y\n714000,-1746000\n", options);
  g_assert_false(has_note(malawi, "outside the region"));
  ech_import_options_set_crs(options, "EPSG:1");
  assert_refused("x,y\n1,2\n", options, "*not a known coordinate system*");

  g_auto(GStrv) found = ech_import_find_crs("buenos aires", (EchPoint){26549, 69922}, NULL);
  g_assert_true(g_strv_contains((const char *const *)found, "EPSG:9498 POSGAR 2007 / CABA 2019"));
}

static void test_shapefile_companions(void) {
  g_autofree char *path = convert("a.shp", "-lco ENCODING=UTF-8");
  remove_file("a.shx");
  g_autoptr(EchImport) without_index = read_path(path, NULL);
  assert_totals(without_index, 2, 150);
  g_autofree char *attributes = test_scratch_path("a.dbf");
  g_autoptr(EchImport) by_attributes = read_path(attributes, NULL);
  assert_at(by_attributes, 0, 20.5, 44.5);
  remove_file("a.dbf");
  g_autoptr(EchRows) rows = ech_rows_open(path, NULL, NULL, NULL);
  g_assert_true(g_str_has_prefix(*ech_rows_get_notes(rows), "a.dbf is missing"));
}

static void test_shapefile_code_pages(void) {
  g_autofree char *path = convert("a.shp", "-lco ENCODING=CP1250");
  g_free(test_write_file("a.cpg", "1252"));
  g_autoptr(EchImport) as_stated = read_path(path, NULL);
  g_assert_cmpstr(get_place(as_stated, 0)->name, ==, "Èaèak");
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  ech_import_options_set_encoding(options, "windows-1250");
  g_autoptr(EchImport) as_given = read_path(path, options);
  g_assert_cmpstr(get_place(as_given, 0)->name, ==, "Čačak");
  ech_import_options_set_encoding(options, "runes");
  assert_path_refused(path, options, "*not a known text encoding*");
}

static void test_primary_key(void) {
  g_autofree char *path = convert("a.gpkg", "-f GPKG -lco FID=population");
  g_autoptr(EchRows) rows = ech_rows_open(path, NULL, NULL, NULL);
  int key = ech_rows_get_key_column(rows);
  g_assert_cmpstr(ech_row_get(ech_rows_next(rows, NULL), key), ==, "population");
  g_assert_cmpstr(ech_row_get(ech_rows_next(rows, NULL), key), ==, "50");
}

static void test_damaged(void) {
  static const char *const cases[][2] = {{"a.xlsx", "-f XLSX"},
                                         {"a.shp", "-nln a"},
                                         {"a.gpkg", "-f GPKG"},
                                         {"a.geojson", "-f GeoJSON"},
                                         {"a.kml", "-f KML"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = convert(cases[i][0], cases[i][1]);
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpint(truncate(path, i == 1 ? status.st_size - 10 : status.st_size / 2), ==, 0);
    assert_path_refused(path, NULL, "*/a.*");
  }
}

/* Each file points at a port of this test's own, or at a table with the weight 777. */
static void test_confinement(void) {
  g_autoptr(GSocket) server = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
  g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);
  g_assert_true(g_socket_bind(server, any_port, FALSE, NULL) && g_socket_listen(server, NULL));
  g_autoptr(GSocketAddress) bound = g_socket_get_local_address(server, NULL);
  g_autofree char *url =
      g_strdup_printf("http://127.0.0.1:%u/a.geojson",
                      g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
  g_autofree char *other = test_write_file("other.geojson", FEATURE("\"population\":777", POINT));
  static const char *const cases[][2] = {
      {"a.geojson", "{\"type\":\"FeatureCollection\",\"crs\":{\"type\":\"link\",\"properties\":{"
                    "\"href\":\"@\"}},\"features\":[" FEATURE("", POINT) "]}"},
      {"a.geojson", "{\"type\":\"FeatureCollection\",\"crs\":{\"type\":\"name\",\"properties\":{"
                    "\"name\":\"@\"}},\"features\":[" FEATURE("", POINT) "]}"},
      {"a.kml", "<kml><Document><NetworkLink><Link><href>@</href></Link></NetworkLink><Placemark>"
                "<styleUrl>@#a</styleUrl></Placemark></Document></kml>"},
      {"a.shp", "<OGRVRTDataSource><OGRVRTLayer name='other'><SrcDataSource>@</SrcDataSource>"
                "</OGRVRTLayer></OGRVRTDataSource>"},
      {"a.geojson", "@"},
  };
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  for (gsize i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) text = g_string_new(cases[i / 2][1]);
    g_string_replace(text, "@", i % 2 ? url : other, 0);
    g_autofree char *path = test_write_file(cases[i / 2][0], text->str);
    g_autoptr(EchImport) import = ech_import_read(path, options, NULL, NULL);
    g_assert_true(!import || ech_places_total_weight(ech_import_get_places(import)) == 1);
  }
  g_autofree char *virtual = g_strconcat("/vsicurl/", url, NULL);
  assert_path_refused(virtual, NULL, "/vsicurl/*");
  assert_path_refused(url, NULL, "http:*");
  ech_import_options_set_crs(options, url);
  assert_refused("x,y\n1,2\n", options, "*not a known coordinate system*");
  g_assert_cmpint(g_socket_condition_check(server, G_IO_IN), ==, 0);
}

static void test_crs_that_names_a_file(void) {
  static const char *const keys[] = {"crs", "CRS", "\\u0063rs"};
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    g_autofree char *text = g_strdup_printf(
        "{\"type\":\"FeatureCollection\",\"%s\" : {\"type\":\"name\",\"properties\":{\"name\":"
        "\"+init=./other:a\"}},\"features\":[" FEATURE("", POINT) "]}",
        keys[i]);
    g_autofree char *path = test_write_file("a.geojson", text);
    assert_path_refused(path, NULL, "*outside the file*");
  }
  g_autofree char *property = test_write_file("b.geojson", FEATURE("\"crs\": \"a/b\"", POINT));
  g_autoptr(EchImport) import = read_path(property, NULL);
  assert_totals(import, 1, 1);

#define GRID_WKT "GEOGCS[\"a\",DATUM[\"b\",EXTENSION[\"PROJ4_GRIDS\",\"./other\"]]]"
  g_autofree char *shapefile = convert("a.shp", "-nln a");
  g_free(test_write_file("a.prj", GRID_WKT));
  assert_path_refused(shapefile, NULL, "*outside the file*");
  g_autofree char *package = convert("a.gpkg", "-f GPKG");
  GDALDatasetH dataset = GDALOpenEx(package, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
  GDALDatasetExecuteSQL(dataset, "UPDATE gpkg_spatial_ref_sys SET definition = '" GRID_WKT "'",
                        NULL, NULL);
  GDALClose(dataset);
  assert_path_refused(package, NULL, "*outside the file*");
}

static void test_encodings(void) {
  static const char kml[] =
      "<?xml version='1.0' "
      "encoding='@'?><kml><Document><Placemark><name>Čačak</name><Point><coordinates>20,45</"
      "coordinates></Point></Placemark></Document></kml>";
  static const char *const encodings[] = {"UTF-16", "windows-1250"};
  for (gsize i = 0; i < 2 * G_N_ELEMENTS(encodings); i++) {
    g_autoptr(GString) text = g_string_new(i % 2 ? kml : towns);
    g_string_replace(text, "@", encodings[i / 2], 0);
    gsize length = 0;
    g_autofree char *data =
        g_convert(text->str, -1, encodings[i / 2], "UTF-8", NULL, &length, NULL);
    g_autofree char *path = test_scratch_path("map");
    g_assert_true(g_file_set_contents(path, data, (gssize)length, NULL));
    g_autoptr(EchImport) import = read_path(path, NULL);
    g_assert_cmpstr(get_place(import, 0)->name, ==, "Čačak");
  }
}

static void test_limits(void) {
  g_autofree char *name = g_strnfill((16 << 20) + 1, 'a');
  g_autofree char *path = convert("a.gpkg", "-f GPKG");
  GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
  OGRLayerH layer = GDALDatasetGetLayer(dataset, 0);
  OGRFeatureH feature = OGR_L_GetFeature(layer, 2);
  OGR_F_SetFieldString(feature, 0, name);
  g_assert_cmpint(OGR_L_SetFeature(layer, feature), ==, OGRERR_NONE);
  OGR_F_Destroy(feature);
  GDALClose(dataset);
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_import_read(path, options, NULL, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
}

static void count_report(double fraction, gpointer count) { (*(guint *)count)++; }

static void test_cancelled_workbook_is_not_loaded(void) {
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_cancellable_cancel(cancellable);
  static const char *const cases[][2] = {{"a.xlsx", "-f XLSX"}, {"a.ods", "-f ODS"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = convert(cases[i][0], cases[i][1]);
    g_autoptr(GError) error = NULL;
    guint n_reports = 0;
    g_assert_null(ech_import_read(path, options,
                                  &(EchMonitor){cancellable, count_report, &n_reports}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    /* Progress is reported from the first row, which was never reached. */
    g_assert_cmpuint(n_reports, ==, 0);
    g_autoptr(EchImport) again = read_path(path, NULL);
    assert_totals(again, 2, 150);
  }
}

/* Copies a workbook, with one piece of its XML replaced. */
static char *edit_workbook(const char *path, const char *name, const char *old, const char *new) {
  char *copy = test_scratch_path(name);
  g_autofree char *root = g_strconcat("/vsizip/", path, NULL);
  char **entries = VSIReadDirRecursive(root);
  for (char **entry = entries; *entry; entry++) {
    g_autofree char *from = g_strjoin("/", root, *entry, NULL);
    g_autofree char *to = g_strconcat("/vsizip/", copy, "/", *entry, NULL);
    GByte *contents = NULL;
    if (g_str_has_suffix(*entry, "/") || !VSIIngestFile(NULL, from, &contents, NULL, -1))
      continue;
    g_autoptr(GString) text = g_string_new((char *)contents);
    g_string_replace(text, old, new, 0);
    VSILFILE *file = VSIFOpenL(to, "wb");
    VSIFWriteL(text->str, 1, text->len, file);
    VSIFCloseL(file);
    VSIFree(contents);
  }
  CSLDestroy(entries);
  return copy;
}

static void test_half_read_workbook(void) {
  g_autofree char *xlsx = convert("a.xlsx", "-f XLSX");
  g_autofree char *ods = convert("a.ods", "-f ODS");
  g_autofree char *bad_xlsx = edit_workbook(xlsx, "b.xlsx", "43.32", "<");
  g_autofree char *bad_ods = edit_workbook(ods, "b.ods", "43.32", "<");
  assert_path_refused(bad_xlsx, NULL, "*b.xlsx: *not be read to its end*");
  assert_path_refused(bad_ods, NULL, "*b.ods: *not be read to its end*");
  g_autofree char *stray =
      edit_workbook(xlsx, "c.xlsx", "</sheetData>", "<row r=\"900000\"/></sheetData>");
  g_autoptr(EchImport) import = read_path(stray, NULL);
  assert_totals(import, 2, 150);
}

static void test_comments_are_no_text(void) {
  g_autofree char *plain = convert("a.ods", "-f ODS");
  g_autofree char *path =
      edit_workbook(plain, "b.ods", "<text:p>",
                    "<office:annotation><text:p>Check</text:p></office:annotation><text:p>");
  g_autoptr(EchImport) import = read_path(path, NULL);
  assert_totals(import, 2, 150);
  g_assert_cmpstr(get_place(import, 0)->name, ==, "Čačak");
}

static void test_pivot_sheet_loses(void) {
  g_autofree char *source =
      test_write_file("pivot.geojson", FEATURE("\"T1Y\":1,\"T2X\":2,\"Total\":3", "null"));
  g_autofree char *path = convert("book.xlsx", "-f XLSX -select name,lat,lon");
  GDALDatasetH pivot = GDALOpenEx(source, GDAL_OF_VECTOR, NULL, NULL, NULL);
  GDALDatasetH book = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
  g_assert_nonnull(GDALDatasetCopyLayer(book, GDALDatasetGetLayer(pivot, 0), "Pivot", NULL));
  GDALClose(book);
  GDALClose(pivot);
  g_autoptr(EchImport) import = read_path(path, NULL);
  g_assert_cmpuint(g_strv_length((char **)ech_import_get_sheets(import)), ==, 2);
  assert_totals(import, 2, 2);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  /* A request that slipped through must fail the test, not hang it. */
  g_setenv("GDAL_HTTP_TIMEOUT", "2", TRUE);
  GDALAllRegister();
  g_test_add_func("/gis/formats", test_formats);
  g_test_add_func("/gis/old-workbook", test_old_workbook);
  g_test_add_func("/gis/sheets", test_sheets);
  g_test_add_func("/gis/kml-folders", test_kml_folders);
  g_test_add_func("/gis/projections", test_projections);
  g_test_add_func("/gis/shapefile-companions", test_shapefile_companions);
  g_test_add_func("/gis/shapefile-code-pages", test_shapefile_code_pages);
  g_test_add_func("/gis/primary-key", test_primary_key);
  g_test_add_func("/gis/damaged", test_damaged);
  g_test_add_func("/gis/confinement", test_confinement);
  g_test_add_func("/gis/crs-that-names-a-file", test_crs_that_names_a_file);
  g_test_add_func("/gis/encodings", test_encodings);
  g_test_add_func("/gis/limits", test_limits);
  g_test_add_func("/gis/cancelled-workbook-is-not-loaded", test_cancelled_workbook_is_not_loaded);
  g_test_add_func("/gis/half-read-workbook", test_half_read_workbook);
  g_test_add_func("/gis/comments-are-no-text", test_comments_are_no_text);
  g_test_add_func("/gis/pivot-sheet-loses", test_pivot_sheet_loses);
  return g_test_run();
}
