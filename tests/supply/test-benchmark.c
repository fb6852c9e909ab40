#include "model/space/distances.h"
#include "support/support.h"

#include <echelon/benchmark.h>

/* One problem of two sites and three clients, in each format. */
static const char *const formats[] = {
    " 2 3\n capacity 10.\n 5000 20.5\n 7\n 1. 4\n 7\n 2 5e0\n 7\n 3 6.25\n",
    "FILE: a name.txt\n2 3 0\n1 10 1 2 3\n2 20.5 4 5 6.25\n",
    "MLUFLP 1 3\n2\n10 20.5\n1 4\n2 5\n3 6.25\n",
    "\xef\xbb\xbfMLUFLP\t1 3\r\n2\r\n10 20.5\r\n1 4\r\n2 5\r\n3 6.25\r\n\x1a",
};

static const char two_levels[] = "MLUFLP 2 2\n1 2\n5\n6 7\n1\n2\n10 20\n30 40\n";

/* The copy has no NUL after it, so a sanitizer sees any read past the end. */
static EchProblem *parse_part(const char *text, gsize length, GError **error) {
  g_autoptr(GBytes) bytes = g_bytes_new(text, length);
  return ech_benchmark_parse("case.txt", bytes, error);
}

static EchProblem *parse(const char *text) {
  g_autoptr(GError) error = NULL;
  EchProblem *problem = parse_part(text, strlen(text), &error);
  g_assert_no_error(error);
  return problem;
}

static void assert_written_as(const EchProblem *problem, const char *expected) {
  g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
  g_assert_true(ech_benchmark_write(problem, stream, NULL));
  g_assert_true(g_output_stream_write_all(stream, "", 1, NULL, NULL, NULL));
  g_assert_cmpstr(g_memory_output_stream_get_data(G_MEMORY_OUTPUT_STREAM(stream)), ==, expected);
}

static void test_formats(void) {
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_autofree char *name = g_strdup_printf("%u.txt", i);
    g_autofree char *path = test_write_file(name, formats[i]);
    g_assert_true(ech_benchmark_sniff(path));
    g_autoptr(GError) error = NULL;
    g_autoptr(EchProblem) problem = ech_benchmark_read(path, &error);
    g_assert_no_error(error);
    g_assert_cmpint(ech_problem_get_space(problem), ==, ECH_SPACE_NONE);
    assert_written_as(problem, formats[2]);
  }
}

static void test_levels(void) {
  g_autoptr(EchProblem) problem = parse(two_levels);
  const EchPlace *last = ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), 2);
  g_assert_cmpstr(last->id, ==, "3");
  g_assert_cmpuint(last->level, ==, 2);
  g_assert_cmpfloat(last->fixed_cost, ==, 7);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_assert_cmpfloat(ech_distances_get(distances, 0, ECH_ROLE_SITES, 2), ==, 2);
  g_assert_cmpfloat(ech_distances_get(distances, 1, ECH_ROLE_DEMAND, 1), ==, 30);
  assert_written_as(problem, two_levels);
}

static void test_utf16(void) {
  gsize size;
  g_autofree char *wide = g_convert(two_levels, -1, "UTF-16", "UTF-8", NULL, &size, NULL);
  g_autoptr(EchProblem) problem = parse_part(wide, size, NULL);
  assert_written_as(problem, two_levels);
}

static void test_numbers_round_correctly(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint i = 0; i < 2000; i++) {
    g_autofree char *number = g_strdup_printf("%u.%0*u", g_rand_int(random) >> i % 32, i % 20,
                                              g_rand_int(random) >> i % 31);
    g_autofree char *text = g_strdup_printf("MLUFLP 1 1 1 %s 0", number);
    g_autoptr(EchProblem) problem = parse(text);
    g_assert_cmpfloat(
        ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), 0)->fixed_cost, ==,
        g_ascii_strtod(number, NULL));
  }
}

static void test_cut_files(void) {
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    gsize last_number = g_strrstr(formats[i], "6.25") - formats[i];
    for (gsize length = 0; length <= last_number; length++) {
      g_autoptr(GError) error = NULL;
      g_assert_null(parse_part(formats[i], length, &error));
      g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
      g_assert_true(g_str_has_prefix(error->message, "case.txt, line "));
    }
  }
}

static void test_malformed_files(void) {
  static const char *const cases[][2] = {
      {"", "empty"},
      {"id,lat,lon\n", "not a benchmark"},
      {"1 1\n0 5\n1\n  2,5\n", "line 4, column 3: “2,5” is not a number"},
      {"1 1\r0 5\r1 nan\r", "line 3, column 3: “nan” is not a number"},
      {"1 1\n0 5\n1 0x10\n", "is not a number"},
      {"1 1\n0 5\n1 \xff\n", "“?” is not a number"},
      {"1 1\n0 -5\n1 2\n", "line 2, column 3: -5 is negative"},
      {"1 1\n0 5\n1 1e999\n", "too large"},
      {"1 1\n0 5\n1 2\n3\n", "line 4, column 1: The file holds more"},
      {"0 1\n", "from 1 to"},
      {"1.5 1\n", "whole number"},
      {"1000000 1000000\n1 1\n", "too short"},
      {"MLUFLP 9 1\n", "from 1 to 8"},
      {"FILE: x\n1 1 7\n1 1 1\n", "The number 0"},
      {"FILE: x\n2 1 0\n1 1\n2 1 9 9\n", "line 4, column 3: The number 2"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(parse_part(cases[i][0], strlen(cases[i][0]), &error));
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
    if (!strstr(error->message, cases[i][1]))
      g_assert_cmpstr(error->message, ==, cases[i][1]);
  }
}

static void test_sniff(void) {
  static const char *const tables[] = {"", "id,x,y\n1,2,3\n", "3 4\n5 6\n7 8\n9 1\n2 3\n4 5\n6 7\n",
                                       "1 2 3\n4 5 6\n7 8 9\n", "2 1\n5 6\n7 8\n"};
  for (guint i = 0; i < G_N_ELEMENTS(tables); i++) {
    g_autofree char *name = g_strdup_printf("%u.txt", i);
    g_autofree char *path = test_write_file(name, tables[i]);
    g_assert_false(ech_benchmark_sniff(path));
  }
  g_autofree char *path = test_write_file("case.txt", "2 1\n0 5\n0 6\n1\n7 8\n");
  g_assert_true(ech_benchmark_sniff(path));
  g_assert_false(ech_benchmark_sniff(g_get_tmp_dir()));
}

static void test_derive(void) {
  g_autoptr(EchProblem) flat = parse(formats[2]);
  g_autoptr(EchProblem) derived = ech_benchmark_derive(flat, (guint[]){1, 1}, 2, NULL);
  /* The least sum is 1 + 4, and the greatest difference 6.25 - 3. */
  assert_written_as(derived, "MLUFLP 2 3\n1 1\n10\n20.5\n4.125\n4\n5\n6.25\n");

  g_autoptr(GError) error = NULL;
  g_assert_null(ech_benchmark_derive(flat, (guint[]){1, 2}, 2, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
  g_assert_null(ech_benchmark_derive(flat, (guint[]){2, 0}, 2, NULL));
  g_assert_null(ech_benchmark_derive(derived, (guint[]){1, 1}, 2, NULL));
}

static void test_derive_matches_published(void) {
  g_autofree char *folder = test_shared_path("benchmarks");
  if (!folder)
    return;
  g_autofree char *flat_path = g_build_filename(folder, "orlib/cap71.txt", NULL);
  g_autofree char *deep_path = g_build_filename(folder, "multilevel/cap71_3L_2_5_9.50.txt", NULL);
  g_autoptr(EchProblem) flat = ech_benchmark_read(flat_path, NULL);
  g_autoptr(EchProblem) deep = ech_benchmark_read(deep_path, NULL);
  g_autoptr(EchProblem) derived = ech_benchmark_derive(flat, (guint[]){2, 5, 9}, 3, NULL);
  g_autoptr(EchDistances) ours = ech_distances_new(derived);
  g_autoptr(EchDistances) theirs = ech_distances_new(deep);
  for (guint from = 2; from < 7; from++)
    for (guint to = 7; to < 16; to++)
      g_assert_cmpfloat_with_epsilon(ech_distances_get(ours, from, ECH_ROLE_SITES, to),
                                     ech_distances_get(theirs, from, ECH_ROLE_SITES, to), 1e-4);
}

static void test_write_refuses_counts(void) {
  g_autoptr(EchProblem) problem = parse(two_levels);
  EchSupplyRules rules = *ech_problem_get_supply(problem);
  rules.open[1] = 1;
  ech_problem_set_supply(problem, &rules);
  g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
  g_autoptr(GError) error = NULL;
  g_assert_false(ech_benchmark_write(problem, stream, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/benchmark/formats", test_formats);
  g_test_add_func("/benchmark/levels", test_levels);
  g_test_add_func("/benchmark/utf16", test_utf16);
  g_test_add_func("/benchmark/numbers-round-correctly", test_numbers_round_correctly);
  g_test_add_func("/benchmark/cut-files", test_cut_files);
  g_test_add_func("/benchmark/malformed-files", test_malformed_files);
  g_test_add_func("/benchmark/sniff", test_sniff);
  g_test_add_func("/benchmark/derive", test_derive);
  g_test_add_func("/benchmark/derive-matches-published", test_derive_matches_published);
  g_test_add_func("/benchmark/write-refuses-counts", test_write_refuses_counts);
  return g_test_run();
}
