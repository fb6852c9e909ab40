#include "sheet-checks.h"

static void assert_encoded_reads_as(const char *text, const char *encoding, const char *expected) {
  gsize length = 0;
  char *data = g_convert(text, -1, encoding, "UTF-8", NULL, &length, NULL);
  g_assert_nonnull(data);
  g_autoptr(EchRows) rows = open_bytes(g_bytes_new_take(data, length));
  assert_rows(rows, expected);
}

static void test_delimiters_outside_ascii(void) {
  static const char *const delimiters[] = {"¬", "¦", "§", "·", "þ", "Ç"};
  static const char *const encodings[] = {"UTF-8", "WINDOWS-1252"};
  for (gsize i = 0; i < 2 * G_N_ELEMENTS(delimiters); i++) {
    g_autoptr(GString) text =
        g_string_new("Name|Town|Latitude|Longitude\r\nA, East|Köln|50.9412|6.9612\r\n"
                     "B|Ashby|52.7461|-1.4732\r\n");
    g_string_replace(text, "|", delimiters[i / 2], 0);
    assert_encoded_reads_as(text->str, encodings[i % 2],
                            "1:Name|Town|Latitude|Longitude\n2:A, East|Köln|50.9412|6.9612\n"
                            "3:B|Ashby|52.7461|-1.4732");
  }
}

static void test_degree_signs_do_not_delimit(void) {
  assert_encoded_reads_as("name;lat °;lon °\nKöln;50°56';6°57'\nBonn;50°44';7°06'\n",
                          "WINDOWS-1252",
                          "1:name|lat °|lon °\n2:Köln|50°56'|6°57'\n3:Bonn|50°44'|7°06'");
}

static void test_commas_in_cells_of_several_lines(void) {
  assert_reads_as(
      "a;b\nS1;\"Mill Rd\nAsh, WA\n(47.3, -122.2)\"\nS2;\"Hill Av\nElm, WA\n(47.2, -122.1)\"\n",
      "1:a|b\n2:S1|Mill Rd\nAsh, WA\n(47.3, -122.2)\n5:S2|Hill Av\nElm, WA\n(47.2, -122.1)");
}

static void test_asian_code_pages(void) {
  static const char *const cases[][2] = {
      {"GB18030", "名称|纬度|经度"},      {"BIG5", "名稱|緯度|經度"},
      {"CP932", "名称|緯度|経度"},        {"CP949", "이름|위도|경도"},
      {"WINDOWS-874", "ชื่อ|ละติจูด|ลองจิจูด"}, {"WINDOWS-1256", "الاسم|خط العرض|خط الطول"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdelimit(g_strconcat(cases[i][1], "\nA|1.5|2.5\n", NULL), "|", ',');
    g_autofree char *expected = g_strconcat("1:", cases[i][1], "\n2:A|1.5|2.5", NULL);
    assert_encoded_reads_as(text, cases[i][0], expected);
  }
}

static void test_few_asian_names(void) {
  assert_encoded_reads_as("name,x\n서울 강남구,1\n", "CP949", "1:name|x\n2:서울 강남구|1");
  assert_encoded_reads_as("name,x\n北京市朝阳区,1\n", "GB18030", "1:name|x\n2:北京市朝阳区|1");
}

static void test_too_many_columns(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < 2 * 20000; i++)
    g_string_append_printf(text, "%u%c", i, (i + 1) % 20000 ? ',' : '\n');
  assert_text_fails(text->str, "file, line 1: *limit of 16384 columns*");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/legacy-text/delimiters-outside-ascii", test_delimiters_outside_ascii);
  g_test_add_func("/legacy-text/degree-signs-do-not-delimit", test_degree_signs_do_not_delimit);
  g_test_add_func("/legacy-text/asian-code-pages", test_asian_code_pages);
  g_test_add_func("/legacy-text/few-asian-names", test_few_asian_names);
  g_test_add_func("/legacy-text/commas-in-cells-of-several-lines",
                  test_commas_in_cells_of_several_lines);
  g_test_add_func("/legacy-text/too-many-columns", test_too_many_columns);
  return g_test_run();
}
