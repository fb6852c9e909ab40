#include "base/files.h"
#include "io/report/csv.h"
#include "model/space/distances.h"

#include <echelon/roads.h>
#include <math.h>

static int compare_targets(gconstpointer a, gconstpointer b) {
  guint first = ((const EchCost *)a)->to, second = ((const EchCost *)b)->to;
  return (first > second) - (first < second);
}

static void append_row(GString *text, const EchPlace *from, const EchPlace *to, double cost) {
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  ech_csv_append_text(text, from->id);
  g_string_append_c(text, ',');
  ech_csv_append_text(text, to->id);
  g_string_append_c(text, ',');
  g_string_append(text, ech_number_to_text(cost, number));
  g_string_append_c(text, '\n');
}

static gboolean write_rows(GOutputStream *stream, gpointer problem, GError **error) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autoptr(GArray) costs = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autoptr(GString) text = g_string_new("from,to,cost\n");
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    if (!g_output_stream_write_all(stream, text->str, text->len, NULL, NULL, error))
      return FALSE;
    g_string_truncate(text, 0);
    ech_distances_within(distances, site, INFINITY, costs);
    g_array_sort(costs, compare_targets);
    for (guint i = 0; i < costs->len; i++) {
      const EchCost *cost = &g_array_index(costs, EchCost, i);
      append_row(text, ech_places_get(sites, site), ech_places_get(demand, cost->to), cost->cost);
    }
  }
  return g_output_stream_write_all(stream, text->str, text->len, NULL, NULL, error);
}

gboolean ech_matrix_write(const EchProblem *problem, const char *path, GError **error) {
  return ech_replace_file_from_stream(path, write_rows, (gpointer)problem, error);
}
