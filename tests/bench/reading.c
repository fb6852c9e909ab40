/* Reads CSV tables of growing length, to show that the time for a row stays level. */
#include <echelon/import.h>
#include <stdio.h>
#include <time.h>

static GBytes *make_table(guint n_rows, gboolean european) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  GString *text = g_string_new("id,name,lat,lon,population\n");
  for (guint i = 0; i < n_rows; i++)
    g_string_append_printf(text, "%08u,Town %u,%.6f,%.6f,%d\n", i, i,
                           g_rand_double_range(random, 42, 52), g_rand_double_range(random, 5, 25),
                           g_rand_int_range(random, 0, 9000));
  if (european)
    g_strdelimit(g_strdelimit(text->str, ",", ';'), ".", ',');
  return g_string_free_to_bytes(text);
}

static double measure(guint n_rows, gboolean european) {
  g_autoptr(GBytes) bytes = make_table(n_rows, european);
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  clock_t start = clock();
  g_autoptr(EchImport) import = ech_import_read_bytes(bytes, "table", options, NULL, NULL);
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  g_assert_cmpuint(ech_places_get_count(ech_import_get_places(import)), ==, n_rows);
  return seconds;
}

int main(void) {
  static const guint lengths[] = {100000, 1000000, 2000000};
  printf("%-8s %9s %8s %s\n", "decimals", "rows", "CPU s", "time a row, against the first");
  for (int european = 0; european < 2; european++) {
    double first = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++) {
      double seconds = measure(lengths[i], european);
      first = i == 0 ? seconds / lengths[i] : first;
      printf("%-8s %9u %8.3f %.2f\n", european ? "comma" : "point", lengths[i], seconds,
             seconds / lengths[i] / first);
    }
  }
  return 0;
}
