#include "sheet-checks.h"

#include <string.h>

#define TOWNS "lat,lon\n1,2\n"
#define TOWN_ROWS "1:lat|lon\n2:1|2"

static void test_zipped_text(void) {
  g_autoptr(EchRows) rows = open_text(ZIP_FILE("README.txt", "\"Hello") ZIP_FILE(
      "__MACOSX/data/._towns.csv", "x") ZIP_FILE("data/towns.csv", TOWNS));
  assert_sheets(rows, "");
  assert_rows(rows, TOWN_ROWS);
  assert_reads_as(ZIP_FILE("logo.png", "x") ZIP_FILE("towns.txt", TOWNS), TOWN_ROWS);
}

/* From "zip -fz", which states sizes in Zip64 fields however small they are. */
static void test_zip64(void) {
  g_autofree char *path = test_source_path("formats/zip64.zip");
  g_autoptr(EchRows) rows = open_path(path);
  assert_rows(rows, TOWN_ROWS);
}

static void test_several_tables(void) {
  g_autoptr(EchRows) rows = open_text(ZIP_FILE("a.csv", TOWNS) ZIP_FILE(
      "b.csv", "x;y\n\"3;4\n") ZIP_FILE("c.json", "{\"a\"") ZIP_FILE("d.fods", FLAT_ODS("")));
  assert_sheets(rows, "a.csv|b.csv|d.fods: S");

  g_assert_true(has_rows_note(rows, "c.json: The JSON is cut short"));

  assert_rows(rows, TOWN_ROWS);
  ech_rows_select_sheet(rows, 1);
  g_autoptr(GError) error = NULL;
  while (ech_rows_next(rows, &error))
    continue;
  g_assert_true(g_pattern_match_simple("file, line 2*“b.csv”*quotation*", error->message));
}

static void test_kml_files_make_one_layer(void) {
  g_autoptr(EchRows) rows = open_text(
      ZIP_FILE("doc.kml", "<kml><NetworkLink><Link><href>a.kml</href></Link></NetworkLink></kml>")
          ZIP_FILE("a.kml", "<kml><Placemark><name>A</name></Placemark></kml>")
              ZIP_FILE("b.kml", "<kml><Placemark><name>B</name></Placemark></kml>")
                  ZIP_FILE("towns.csv", TOWNS));
  assert_rows(rows, "0:Name|description|geometry\n1:A||\n2:B||");
  g_assert_false(has_rows_note(rows, "links"));
  g_assert_true(has_rows_note(rows, "also holds towns.csv"));
}

static GBytes *join(GBytes *first, GBytes *second) {
  GByteArray *joined = g_bytes_unref_to_array(first);
  g_byte_array_append(joined, g_bytes_get_data(second, NULL), g_bytes_get_size(second));
  g_bytes_unref(second);
  return g_byte_array_free_to_bytes(joined);
}

static void test_gzip(void) {
  g_autoptr(EchRows) rows = open_bytes(join(pack_gzip(TOWNS, strlen(TOWNS)), pack_gzip("3,4", 3)));
  assert_rows(rows, TOWN_ROWS "\n3:3|4");
  g_autoptr(GBytes) whole = pack_gzip(TOWNS, strlen(TOWNS));
  assert_bytes_fail(g_bytes_new_from_bytes(whole, 0, g_bytes_get_size(whole) - 4), "*cut short*");
}

/* A zip of the towns with one byte changed, counted from a mark in it. */
static GBytes *change_zip(const char *mark, int offset, guint8 value) {
  static const char files[] = ZIP_FILE("towns.csv", TOWNS);
  GByteArray *zip = g_bytes_unref_to_array(pack_zip(files, strlen(files)));
  ((guint8 *)memmem(zip->data, zip->len, mark, strlen(mark)))[offset] = value;
  return g_byte_array_free_to_bytes(zip);
}

static void test_faults_are_named(void) {
  assert_bytes_fail(change_zip("1,2", 0, '9'), "*towns.csv*damaged*");
  assert_bytes_fail(change_zip("PK\1\2", 8, 1), "*password*");
  assert_bytes_fail(change_zip("PK\1\2", 10, 9), "*compressed in a way*");
  assert_bytes_fail(change_zip("PK\1\2", 27, 0x41), "*unpacks to more than*");
  assert_text_fails(ZIP_FILE("logo.png", "x"), "*no table or map file*");
}

static void test_other_formats_are_named(void) {
  assert_text_fails("7z\xbc\xaf'", "*cannot unpack*");
  assert_text_fails("BZh91AY&SY", "*cannot unpack*");
  assert_text_fails("%PDF-1.4", "*PDF*");
  assert_text_fails("<?xml version='1.0'?>\n<osm version='0.6'/>", "*OpenStreetMap*");
  assert_bytes_fail(g_bytes_new_static("SQLite format 3\0", 16), "*not a GeoPackage*");
  static const char pbf[] = "\0\0\0\x0d\n\tOSMHeader";
  assert_bytes_fail(g_bytes_new_static(pbf, sizeof pbf), "*OpenStreetMap*");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/archives/zipped-text", test_zipped_text);
  g_test_add_func("/archives/several-tables", test_several_tables);
  g_test_add_func("/archives/kml-files-make-one-layer", test_kml_files_make_one_layer);
  g_test_add_func("/archives/zip64", test_zip64);
  g_test_add_func("/archives/gzip", test_gzip);
  g_test_add_func("/archives/faults-are-named", test_faults_are_named);
  g_test_add_func("/archives/other-formats-are-named", test_other_formats_are_named);
  return g_test_run();
}
