#include "checks.h"
#include "io/table/rows.h"

#include <string.h>
#include <unistd.h>

static void test_clean(void) {
  g_autoptr(EchImport) import = read_text(
      "id,name,lat,lon,population,zone\n007,Niš,43.32,21.9,183164,South\n8,,44.8,20.46,0.5,\n",
      NULL);
  assert_totals(import, 2, 183164.5);
  assert_at(import, 0, 21.9, 43.32);
  g_assert_cmpstr(get_place(import, 0)->id, ==, "007");
  g_assert_cmpstr(get_place(import, 0)->zone, ==, "South");
  g_assert_null(ech_import_get_notes(import)[0]);
  assert_skipped_lines(import, "");
}

static void test_encodings(void) {
  static const char *const cases[][2] = {
      {"UTF-16", "Čačak"},
      {"UTF-16BE", "Чачак"},
      {"UTF-32", "Łódź"},
      {"WINDOWS-1252", "Alegría, Añana, Cádiz"},
      {"WINDOWS-1252", "Münster"},
      {"WINDOWS-1250", "Čačak, Niš, Ćuprija, Đakovo"},
      {"WINDOWS-1250", "Łódź, Świdnica"},
      {"ISO-8859-2", "Plzeň, Třebíč, Šumperk, Žatec"},
      {"WINDOWS-1251", "Београд, Нови Сад, Ћуприја"},
      {"KOI8-R", "Москва, Новгород, Казань"},
      {"IBM866", "Москва, Новгород, Казань"},
      {"WINDOWS-1253", "Αθήνα, Θεσσαλονίκη, Πάτρα"},
      {"WINDOWS-1254", "Eskişehir, Muğla, Aydın"},
      {"IBM850", "Köln, Düsseldorf, Gießen"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf("name;lat;lon\r\n%s;44.5;20.5\r\n", cases[i][1]);
    gsize length = 0;
    g_autofree char *data = g_convert(text, -1, cases[i][0], "UTF-8", NULL, &length, NULL);
    g_autoptr(EchImport) import = read_data(data, length, NULL);
    g_assert_cmpstr(get_place(import, 0)->name, ==, cases[i][1]);
    g_assert_true(has_note(import, "not UTF-8") != g_str_has_prefix(cases[i][0], "UTF"));
  }
  g_autoptr(EchImport) stray = read_data("\xef\xbb\xbfname,lat,lon\nNi\xff,44,20", 25, NULL);
  g_assert_true(has_note(stray, "were replaced"));
}

static void test_delimiters_and_line_ends(void) {
  static const char *const delimiters[] = {",", ";", "\t", "|", ":",  " ",
                                           "~", "§", "^",  "/", "  ", ", "};
  static const char *const ends[] = {"\n", "\r\n", "\r"};
  for (gsize i = 0; i < G_N_ELEMENTS(delimiters) * G_N_ELEMENTS(ends); i++) {
    g_autoptr(GString) text =
        g_string_new("name@lat@lon@pop$\"a @ \"\"b\"\"$c\"@44.5@20.5@10$$d@45@-21@5$e@@@");
    g_string_replace(text, "@", delimiters[i / 3], 0);
    g_string_replace(text, "$", ends[i % 3], 0);
    g_autoptr(EchImport) import = read_text(text->str, NULL);
    assert_totals(import, 2, 15);
    g_assert_true(g_str_has_suffix(get_place(import, 0)->name, " \"b\"\nc"));
    assert_skipped_lines(import, "6");
  }
  g_autoptr(EchImport) stated = read_text("sep=;\nid;lat;lon\n=\"007\";44,5;20,5\n", NULL);
  g_assert_cmpstr(get_place(stated, 0)->id, ==, "007");
  g_autoptr(EchImport) headless = read_text("Niš;43,321;21,896;100\nBor;44,075;22,096;50\n", NULL);
  assert_totals(headless, 2, 150);
  assert_at(headless, 1, 22.096, 44.075);
}

static void test_decimal_marks(void) {
  static const struct {
    const char *text;
    double weight;
    gboolean noted;
  } cases[] = {
      {"lat;lon;weight\n44,5;20,5;1.234\n", 1234, TRUE},
      {"lat,lon,weight\n44.5,20.5,1.234\n", 1.234, TRUE},
      {"lat,lon,weight\n44.5,20.5,\"1,234\"\n", 1234, TRUE},
      {"lat,lon,population\n44.5,20.5,1.234\n44.6,20.6,950\n", 2184, TRUE},
      {"lat,lon,weight\n44.5,20.5,1.234\n44.6,20.6,1.000.000\n", 1001234, FALSE},
      {"lat,lon,population\n44.5,20.5,1.234\n44.6,20.6,2.5\n", 3.734, FALSE},
      {"lat\tlon\tweight\n44,512\t20,512\t1 234,5\n", 1234.5, FALSE},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(EchImport) import = read_text(cases[i].text, NULL);
    g_assert_cmpfloat_with_epsilon(ech_places_total_weight(ech_import_get_places(import)),
                                   cases[i].weight, 1e-9);
    g_assert_cmpint(has_note(import, "234 was read"), ==, cases[i].noted);
  }
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  ech_import_options_set_decimal_mark(options, ',');
  g_autoptr(EchImport) told = read_text(cases[1].text, options);
  assert_totals(told, 1, 1234);
}

static void test_late_evidence(void) {
  g_autoptr(GString) text = g_string_new("code,lat,lon,weight\n");
  for (int i = 0; i < 1000; i++)
    g_string_append_printf(text, "c%d,44.5,20.5,1.000\n", i);
  g_string_append(text, "c0,44.5,20.5,1.000.000\n");
  g_autoptr(EchImport) import = read_text(text->str, NULL);
  assert_totals(import, 1001, 2e6);
  g_assert_cmpstr(get_place(import, 1000)->id, ==, "1001");
  g_assert_true(has_note(import, "repeats its values"));
}

static void test_office_layout(void) {
  g_autoptr(EchImport) import = read_text("Table 3. Population by settlement, 2022;;;;\n"
                                          ";;;;\n"
                                          "Settlement;Population;;Position;\n"
                                          ";women;total;latitude;longitude\n"
                                          "North;;;;\n"
                                          "Ada;4;10;45,80;20,13\n"
                                          "Bač;..;20;45,39;19,24\n"
                                          "Subtotal;4;30;45,5;19,5\n"
                                          "Settlement;Population;;Position;\n"
                                          "Bor;1;*;44,07;22,10\n"
                                          "Lost;1;5;0;0\n"
                                          "Total;5;35;;\n"
                                          "1) Estimates; see the method; page 4\n"
                                          "Source: the census;;;;\n",
                                          NULL);
  assert_totals(import, 3, 30);
  assert_at(import, 2, 22.1, 44.07);
  assert_skipped_lines(import, "1 5 8 9 11 12 13 14");
  g_assert_true(has_note(import, "Lines 3 to 4"));
  g_assert_true(has_note(import, "counts as 0 (line 10)"));

  g_autoptr(EchImport) cut = read_text(
      "lat,lon,population\n44.5,20.5,1\nFigures are provisional, rounded\nTotal,,1\n", NULL);
  assert_skipped_lines(cut, "3 4");
  g_autoptr(EchImport) titled =
      read_text("Towns, by latitude, population\nid,lat,lon\na,44,20\n", NULL);
  assert_skipped_lines(titled, "1");
  g_autoptr(EchImport) summed =
      read_text("id,lat,lon\n-,deg,deg\na,44.5,20.5\nb,46.5,21.5\nTotal,91.0,42.0\n", NULL);
  assert_skipped_lines(summed, "5");
}

static void test_bad_input(void) {
  static const char *const cases[][2] = {
      {"b,44.5,20.5,many", "table.csv, line 3, column “population”: “many” is not a number."},
      {"b,north,20.5,1", "*line 3, column “lat”: “north” is not a number."},
      {"b,north,east,1", "*line 3, column “lat”*"},
      {"b,nan,20.5,1", "*line 3, column “lat”*"},
      {"b,95,20.5,1", "*line 3, column “lat”: The latitude 95 is not between*"},
      {"b,44,200,1", "*line 3, column “lon”: The longitude 200*"},
      {"b,44.5,20.5,-4", "*line 3, column “population”: -4 is negative."},
      {"b,44.5,20.5,1e300", "*line 3*too large."},
      {"a,44.5,20.5,1", "*line 3, column “id”: The id “a” is repeated from line 2."},
      {"b,44,5,20,5,1", "*line 3: The row has 6 cells*"},
      {"\"b,44.5,20.5,1\n\"c\",1,2,3", "*line 3*never closed."},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat("id,lat,lon,population\na,44,20,1\n", cases[i][0], NULL);
    assert_refused(text, NULL, cases[i][1]);
  }
  assert_refused("", NULL, "table.csv: The file is empty.");
  assert_refused(" \n,,\n", NULL, "table.csv: The file is empty.");
  assert_refused("id,lat,lon\n", NULL, "*empty below its header.");
  assert_refused("id,lat,lon,population\na,,,1\n", NULL,
                 "*No row could be used. Line 2: No position");
  assert_refused("id,lat,population\na,44.5,1\n", NULL,
                 "*line 1: The longitude column (lon) is missing.");
  assert_refused("id,lat,lon\na,95,20\n", NULL, "*line 2, column “lat”*");
  assert_refused("id,lat,lon\na,abc,def\nb,44.5,20.5\n", NULL, "*line 2, column “lat”*");

  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  ech_import_options_set_skip_bad_rows(options, TRUE);
  g_autoptr(EchImport) import = read_text("id,lat,lon\na,44,20\nb,95,20\na,45,21\n", options);
  assert_skipped_lines(import, "3 4");
}

static void assert_too_large(const char *path) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_import_read(path, options, NULL, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
}

static void assert_run_too_large(const char *start, char repeated, gsize count) {
  g_autofree char *run = g_strnfill(count, repeated);
  g_autofree char *text = g_strconcat(start, run, NULL);
  g_autofree char *path = test_write_file("large.csv", text);
  assert_too_large(path);
}

static void test_limits(void) {
  assert_run_too_large("lat,lon\n1,2", ',', ECH_MAX_COLUMNS);
  assert_run_too_large("lat,lon,name\n1,2,", 'a', ECH_MAX_CELL_BYTES + 1);
  assert_run_too_large("lat,lon\n1,2", '\n', 5000010);
  g_autofree char *path = test_write_file("sparse.csv", "lat,lon\n");
  g_assert_cmpint(truncate(path, ECH_MAX_TABLE_BYTES + 1), ==, 0);
  assert_too_large(path);
}

static void cancel_midway(double fraction, gpointer cancellable) {
  if (fraction > 0.5)
    g_cancellable_cancel(cancellable);
}

static void test_cancel(void) {
  g_autoptr(GString) text = g_string_new("lat,lon\n");
  for (int i = 0; i < 10000; i++)
    g_string_append(text, "44.5,20.5\n");
  g_autofree char *path = test_write_file("long.csv", text->str);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  g_autoptr(GError) error = NULL;
  EchMonitor monitor = {cancellable, cancel_midway, cancellable};
  g_assert_null(ech_import_read(path, options, &monitor, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* Last, after every kind of text has been read. */
static void test_no_gdal(void) {
  g_autoptr(EchImport) import =
      read_text("wkt\n\"POLYGON ((20 44,22 44,22 46,20 46,20 44))\"\n", NULL);
  assert_at(import, 0, 21, 45);
  g_autofree char *maps = NULL;
  g_assert_true(g_file_get_contents("/proc/self/maps", &maps, NULL, NULL));
  g_assert_null(strstr(maps, "libgdal"));
}

static void test_documents_are_named(void) {
  assert_refused("<html><table><tr><td>lat</td><td>lon</td></tr></table>", NULL, "*web page*");
  assert_refused("<?xml version='1.0'?><Workbook/>", NULL, "*or XML*");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/text/clean", test_clean);
  g_test_add_func("/text/encodings", test_encodings);
  g_test_add_func("/text/delimiters-and-line-ends", test_delimiters_and_line_ends);
  g_test_add_func("/text/decimal-marks", test_decimal_marks);
  g_test_add_func("/text/late-evidence", test_late_evidence);
  g_test_add_func("/text/office-layout", test_office_layout);
  g_test_add_func("/text/bad-input", test_bad_input);
  g_test_add_func("/text/limits", test_limits);
  g_test_add_func("/text/cancel", test_cancel);
  g_test_add_func("/text/no-gdal", test_no_gdal);
  g_test_add_func("/text/documents-are-named", test_documents_are_named);
  return g_test_run();
}
