#include "sheet-checks.h"

#include <string.h>

#define NUMBER(reference, value) "<c r='" reference "'><v>" value "</v></c>"
#define STYLED(style, value) "<c s='" style "'><v>" value "</v></c>"
#define ODS_ROW(cells) "<table:table-row>" cells "</table:table-row>"
#define ODS_TEXT(text) "<table:table-cell><text:p>" text "</text:p></table:table-cell>"
#define ODS_NUMBER(value, shown)                                                                   \
  "<table:table-cell office:value-type='float' office:value='" value "'><text:p>" shown            \
  "</text:p></table:table-cell>"

static char *find_fixture(const char *name) {
  g_autofree char *relative = g_strconcat("formats/", name, NULL);
  return test_source_path(relative);
}

/* Gnumeric saved one workbook in each format. D2, H2 and H3 are formulas. */
static void test_every_format_reads_alike(void) {
  static const char *const names[] = {"cells.xlsx", "cells.ods", "cells-97.xls", "cells-95.xls"};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_test_message("%s", names[i]);
    g_autofree char *path = find_fixture(names[i]);
    g_autoptr(EchRows) rows = open_path(path);
    g_assert_cmpstr(ech_rows_get_sheets(rows)[1], ==, "Towns");
    g_assert_true(ech_rows_is_sheet_hidden(rows, 0));
    g_assert_false(ech_rows_is_sheet_hidden(rows, 1));
    assert_rows(rows, "1:id|name|share|people|opened|starts|open|note\n"
                      "2:01001|Niš|#1.234|#100|2020-02-29|08:30:00|1|Niš!\n"
                      "3:#20002|Bor|#-0.25|#50|||0|#DIV/0!");
    g_assert_true(has_rows_note(rows, "1 row is hidden"));
    ech_rows_select_sheet(rows, 0);
    assert_rows(rows, "1:name|lat|lon\n2:X|#1.5|#2.5");
    g_assert_false(has_rows_note(rows, "hidden"));
  }
}

static void test_xls_string_over_several_records(void) {
  g_autofree char *path = find_fixture("cells-97.xls");
  g_autoptr(EchRows) rows = open_path(path);
  ech_rows_select_sheet(rows, 2);
  g_autofree char *letters = g_strnfill(4200, 'a');
  g_autofree char *expected = g_strconcat("1:", letters, "Ж|𠀀", NULL);
  assert_rows(rows, expected);
}

static void test_cut_files(void) {
  static const char *const names[] = {"cells.xlsx", "cells.ods", "cells-97.xls"};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *path = find_fixture(names[i]);
    g_autoptr(GBytes) bytes = read_bytes(path);
    assert_bytes_fail(g_bytes_new_from_bytes(bytes, 0, g_bytes_get_size(bytes) / 2), "*cut short*");
  }
}

static void test_xlsx_far_cells(void) {
  assert_reads_as(
      XLSX_FILES("<row r='1'>" NUMBER(
          "A1", "1") "<c r='XFD1' s='1'/></row>"
                     "<row r='2'>" NUMBER("A2", "2")
                         NUMBER("XFD2", "3") "</row>"
                                             "<row r='900000'>" NUMBER("B900000", "4") "</row>"),
      "1:#1|\n2:#2|<16382>|#3\n900000:|#4");
  assert_text_fails(XLSX_FILES("<row r='7'>" NUMBER("XFE7", "1") "</row>"),
                    "file, line 7: *limit of 16384 columns*");
}

static void test_xlsx_numbers(void) {
  assert_reads_as(XLSX_FILES("<row>" STYLED("0", "45.100000000000001") STYLED("0", "1.5E-5") STYLED(
                      "0", "12.0") STYLED("0", "12345678901234567890") STYLED("9", "1E3") "</row>"),
                  "1:#45.1|#0.000015|#12|#12345678901234567890|#1000");
}

static void test_xlsx_formats(void) {
  static const char *const cases[][3] = {
      {"00000\\-0000", "10011234", "01001-1234"},
      {"[&lt;=99999]00000;00000\\-0000", "501", "00501"},
      {"000", "12345", "#12345"},
      {"000", "1.5", "#1.5"},
      {"0 &quot;days&quot;", "3", "#3"},
      {"[Red]#,##0.00_);(0)", "1234.567", "#1234.567"},
      {"0%", "0.25", "#0.25"},
      {"General", "7", "#7"},
      {"[h]:mm", "1.5", "36:00:00"},
      {"[$-409]d\\-mmm\\-yy", "59", "1900-02-28"},
      {"yyyy-mm-dd hh:mm", "43890.75", "2020-02-29 18:00:00"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf(
        XLSX_FILES("<row>" STYLED("1", "%s") "</row>")
            ZIP_FILE("xl/styles.xml",
                     "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='%s'/>"
                     "</numFmts><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
                     "<xf numFmtId='164'/></cellXfs></styleSheet>"),
        cases[i][1], cases[i][0]);
    g_autofree char *expected = g_strconcat("1:", cases[i][2], NULL);
    assert_reads_as(text, expected);
  }
}

static void test_xlsx_text(void) {
  assert_reads_as(
      XLSX_FILES("<x:row><x:c t='s'><x:v>1</x:v></x:c><x:c t='s'><x:v>0</x:v></x:c>"
                 "<x:c t='inlineStr'><x:is><x:t>1.234</x:t></x:is></x:c></x:row>")
          ZIP_FILE("XL/SharedStrings.xml",
                   "<sst><si><t>a_x000D_\nb_x005F_x000D__xD840__xDC00_</t></si>"
                   "<si> <r><t> 東京</t></r> <r><t> 都</t></r><rPh><t>トウ</t></rPh></si></sst>"),
      "1:東京 都|a\nb_x000D_𠀀|1.234");
  assert_text_fails(XLSX_FILES("<row><c t='s'><v>0</v></c></row>"), "*damaged*");
}

static void test_formulas_without_results(void) {
  g_autoptr(EchRows) rows = open_text(XLSX_FILES(
      "<row>" NUMBER("A1", "1") "<c><f>A1</f><v/></c><c t='str'><f>B1</f><v/></c></row>"));
  assert_rows(rows, "1:#1");
  g_assert_true(has_rows_note(rows, "1 formula has no stored result"));
}

static void test_other_workbooks_are_named(void) {
  assert_text_fails(ZIP_FILE("[Content_Types].xml", "<Types/>")
                        ZIP_FILE("_rels/.rels",
                                 "<Relationships>" XLSX_LINK(
                                     "a", "officeDocument", "/xl/workbook.bin") "</Relationships>"),
                    "*XLSB*");
  assert_text_fails(ZIP_FILE("content.xml", "x")
                        ZIP_FILE("META-INF/manifest.xml", "<manifest:encryption-data/>"),
                    "*password*");
}

static void test_ods_repeats(void) {
  assert_reads_as(
      FLAT_ODS("<table:table-row table:number-rows-repeated='2'><table:covered-table-cell/>"
               "<table:table-cell table:number-columns-repeated='2'><text:p>a</text:p>"
               "</table:table-cell><table:table-cell table:number-columns-repeated='20000'/>"
               "</table:table-row><table:table-row table:number-rows-repeated='500000'>"
               "<table:table-cell/></table:table-row>" ODS_ROW(ODS_TEXT("b"))),
      "1:|a|a\n2:|a|a\n500003:b||");
  assert_text_fails(FLAT_ODS("<table:table-row table:number-rows-repeated='2000000000'>" ODS_TEXT(
                        "a") "</table:table-row>"),
                    "*repeats a value*");
}

static void test_ods_cells(void) {
  assert_reads_as(
      FLAT_ODS(ODS_ROW(ODS_TEXT("a<text:s text:c='2'/><text:span>b</text:span> <text:span>c"
                                "</text:span><text:tab/>d</text:p> <text:p>e")
                           ODS_NUMBER("1234.5", "1.235") ODS_NUMBER("501", "00501")
                               ODS_NUMBER("0.4", "00") ODS_NUMBER("1.234", "1,234"))),
      "1:a  b c\td\ne|#1234.5|00501|#0.4|#1.234");
}

/* More than GDAL would load. */
static void test_large_ods(void) {
  g_autoptr(GString) cells = g_string_new(NULL);
  for (guint i = 0; i < 600000; i++)
    g_string_append(cells, i % 10 ? "<table-cell><p>1</p></table-cell>"
                                  : "</table-row><table-row><table-cell><p>1</p></table-cell>");
  g_autofree char *text = g_strdup_printf(FLAT_ODS("<table-row>%s</table-row>"), cells->str);
  g_autoptr(EchRows) rows = open_text(text);
  g_assert_cmpuint(ech_rows_estimate_count(rows), ==, 60000);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/workbooks/every-format-reads-alike", test_every_format_reads_alike);
  g_test_add_func("/workbooks/xls-string-over-several-records",
                  test_xls_string_over_several_records);
  g_test_add_func("/workbooks/cut-files", test_cut_files);
  g_test_add_func("/workbooks/xlsx-far-cells", test_xlsx_far_cells);
  g_test_add_func("/workbooks/xlsx-numbers", test_xlsx_numbers);
  g_test_add_func("/workbooks/xlsx-formats", test_xlsx_formats);
  g_test_add_func("/workbooks/xlsx-text", test_xlsx_text);
  g_test_add_func("/workbooks/formulas-without-results", test_formulas_without_results);
  g_test_add_func("/workbooks/other-workbooks-are-named", test_other_workbooks_are_named);
  g_test_add_func("/workbooks/ods-repeats", test_ods_repeats);
  g_test_add_func("/workbooks/ods-cells", test_ods_cells);
  g_test_add_func("/workbooks/large-ods", test_large_ods);
  return g_test_run();
}
