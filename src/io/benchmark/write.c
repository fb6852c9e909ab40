#include "io/benchmark/layers.h"

#include "base/files.h"

static void append_line(GString *text, const double *values, guint count) {
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  for (guint i = 0; i < count; i++) {
    g_string_append(text, ech_number_to_text(values[i], buffer));
    g_string_append_c(text, i + 1 < count ? ' ' : '\n');
  }
}

gboolean ech_benchmark_write(const EchProblem *problem, GOutputStream *stream, GError **error) {
  g_auto(EchBenchmarkLayers) layers = {0};
  if (!ech_layers_from_problem(&layers, problem, error))
    return FALSE;
  guint n_levels = layers.n_levels;
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "MLUFLP %u %u\n", n_levels, layers.sizes[n_levels]);
  for (guint level = 0; level < n_levels; level++)
    g_string_append_printf(text, "%u%c", layers.sizes[level], level + 1 < n_levels ? ' ' : '\n');
  for (guint level = 0; level < n_levels; level++)
    append_line(text, layers.fixed[level], layers.sizes[level]);
  for (guint level = 0; level < n_levels; level++)
    for (gsize to = 0; to < layers.sizes[level + 1]; to++) {
      append_line(text, layers.costs[level] + to * layers.sizes[level], layers.sizes[level]);
      if (!g_output_stream_write_all(stream, text->str, text->len, NULL, NULL, error))
        return FALSE;
      g_string_truncate(text, 0);
    }
  return TRUE;
}
