/* Reads the entries of a long or wide cost table. */
#include "io/matrix/matrix.h"
#include "io/table/cells/numbers.h"

#include <glib/gi18n-lib.h>
#include <string.h>

MatrixEntries *ech_matrix_entries_new(void) {
  MatrixEntries *entries = g_new0(MatrixEntries, 1);
  for (int end = 0; end < 2; end++) {
    entries->keys[end] = g_ptr_array_new_with_free_func(g_free);
    entries->key_indices[end] = g_hash_table_new(g_str_hash, g_str_equal);
  }
  entries->entries = g_array_new(FALSE, FALSE, sizeof(MatrixEntry));
  entries->other_labels = g_ptr_array_new_with_free_func(g_free);
  entries->notes = g_ptr_array_new_with_free_func(g_free);
  return entries;
}

void ech_matrix_entries_free(MatrixEntries *entries) {
  for (int end = 0; end < 2; end++) {
    g_hash_table_unref(entries->key_indices[end]);
    g_ptr_array_unref(entries->keys[end]);
  }
  g_array_unref(entries->entries);
  g_ptr_array_unref(entries->other_labels);
  g_ptr_array_unref(entries->notes);
  g_free(entries);
}

static guint32 add_key(MatrixEntries *entries, MatrixField end, const char *text) {
  gpointer index;
  if (g_hash_table_lookup_extended(entries->key_indices[end], text, NULL, &index))
    return GPOINTER_TO_UINT(index);
  char *key = g_strdup(text);
  g_hash_table_insert(entries->key_indices[end], key, GUINT_TO_POINTER(entries->keys[end]->len));
  g_ptr_array_add(entries->keys[end], key);
  return entries->keys[end]->len - 1;
}

typedef struct {
  EchRows *rows;
  const MatrixLayout *layout;
  const MatrixDirectory *directory;
  MatrixEntries *entries;
  int *targets; /* in a wide table, by column: its key, or -1 if it is no place's */
  guint width;
  gboolean skips_bad_cells;
  guint n_clocks;
} Pass;

static gboolean add_entry(Pass *pass, const EchRow *row, int column, guint32 from, guint32 to,
                          GError **error) {
  const char *text = ech_row_get(row, column), *header = pass->layout->headers[column];
  MatrixEntry entry = {{from, to}};
  char mark = ech_row_is_stored_number(row, column) ? '.' : pass->layout->decimal_mark;
  gboolean is_number = ech_parse_number(text, mark, &entry.cost);
  if (!is_number && ech_matrix_parse_clock(text, &entry.cost)) {
    pass->n_clocks++;
  } else if (!is_number) {
    if (ech_matrix_means_no_route(text))
      return TRUE;
    pass->entries->n_bad_cells++;
    return pass->skips_bad_cells ||
           ech_rows_fail(pass->rows, row->line, header, error, _("“%s” is not a number."), text);
  }
  ech_matrix_entries_add(pass->entries, entry, row->line);
  return TRUE;
}

static gboolean read_long_row(Pass *pass, const EchRow *row, GError **error) {
  const int *columns = pass->layout->columns;
  const char *cost = ech_row_get(row, columns[MATRIX_COST]);
  /* Units, a repeated header and footnotes have no figure and name no place. */
  if (!strpbrk(cost, "0123456789") &&
      !ech_matrix_directory_knows(pass->directory, ech_row_get(row, columns[MATRIX_FROM])))
    return TRUE;
  guint32 ends[2];
  for (MatrixField end = MATRIX_FROM; end <= MATRIX_TO; end++)
    ends[end] = add_key(pass->entries, end, ech_row_get(row, columns[end]));
  return add_entry(pass, row, columns[MATRIX_COST], ends[0], ends[1], error);
}

static gboolean read_wide_row(Pass *pass, const EchRow *row, GError **error) {
  int from_column = pass->layout->columns[MATRIX_FROM];
  guint32 from = add_key(pass->entries, MATRIX_FROM, ech_row_get(row, from_column));
  for (int column = 0; column < (int)MIN(row->n_cells, pass->width); column++) {
    if (pass->layout->holds_text[column] && column != from_column && *row->cells[column])
      g_ptr_array_add(pass->entries->other_labels, g_strdup(row->cells[column]));
    if (pass->targets[column] >= 0 &&
        !add_entry(pass, row, column, from, pass->targets[column], error))
      return FALSE;
  }
  return TRUE;
}

static int *find_wide_targets(const Pass *pass) {
  int *targets = g_new(int, pass->width);
  for (int column = 0; column < (int)pass->width; column++) {
    const char *header = pass->layout->headers[column];
    targets[column] = -1;
    if (!pass->layout->holds_costs[column] || column == pass->layout->columns[MATRIX_FROM])
      continue;
    guint32 key = add_key(pass->entries, MATRIX_TO, header);
    if (ech_matrix_directory_knows(pass->directory, header) || g_ascii_isdigit(*header))
      targets[column] = key;
  }
  return targets;
}

/* A figure beyond the header means that cells have slipped, as after an unquoted decimal comma. */
static gboolean check_width(const Pass *pass, const EchRow *row, guint n_headed, GError **error) {
  if (n_headed == 0 || !g_ascii_isdigit(*ech_row_get(row, (int)n_headed)) ||
      ech_rows_get_delimiter(pass->rows) != ',')
    return TRUE;
  return ech_rows_fail(pass->rows, row->line, NULL, error,
                       _("The row has %u cells, but the table has %u columns."), row->n_cells,
                       n_headed);
}

static gboolean read_rows(Pass *pass, GError **error) {
  const MatrixLayout *layout = pass->layout;
  g_autofree int *targets = layout->wide ? find_wide_targets(pass) : NULL;
  pass->targets = targets;
  GError *failure = NULL;
  const EchRow *row;
  guint n_headed = 0;
  for (guint seen = 0; (row = ech_rows_next(pass->rows, &failure)); seen++) {
    if (seen + 1 == layout->n_before && layout->n_named > 0)
      n_headed = MAX(layout->n_named, row->n_cells);
    if (seen >= layout->n_before &&
        (!check_width(pass, row, n_headed, error) ||
         !(layout->wide ? read_wide_row : read_long_row)(pass, row, error)))
      return FALSE;
  }
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}

static void note_layout(const MatrixLayout *layout, GPtrArray *notes) {
  if (layout->in_doubt || layout->is_median)
    g_ptr_array_add(notes,
                    g_strdup_printf(layout->in_doubt
                                        ? _("Several columns could be the cost; “%s” was used.")
                                        : _("The median, “%s”, was used as the cost."),
                                    layout->headers[layout->columns[MATRIX_COST]]));
  if (layout->commas_in_doubt)
    g_ptr_array_add(notes,
                    g_strdup(layout->decimal_mark == ','
                                 ? _("Commas in the costs were read as decimal marks.")
                                 : _("Commas in the costs were read as marking thousands.")));
}

gboolean ech_matrix_read_table(MatrixReading *reading, const MatrixJob *job, GError **error) {
  g_autoptr(EchRows) rows = ech_matrix_open(job->path, reading->directory, job->monitor, error);
  EchUnit unit = job->unit ? job->unit->unit : job->request->unit;
  g_autoptr(MatrixLayout) layout =
      rows ? ech_matrix_layout_detect(rows, reading->directory, job->wanted, unit, error) : NULL;
  if (!layout)
    return FALSE;
  if (!ech_matrix_layout_is_complete(layout))
    return ech_rows_fail(rows, 0, NULL, error,
                         _("No columns were found for from, to and cost. Check that the table uses "
                           "the ids or names of the sites and the demand, or choose its columns."));
  MatrixEntries *entries = reading->entries;
  Pass pass = {rows,
               layout,
               reading->directory,
               entries,
               .width = g_strv_length(layout->headers),
               .skips_bad_cells = job->request->skips_bad_cells};
  if (!read_rows(&pass, error))
    return FALSE;
  note_layout(layout, entries->notes);
  entries->unit = pass.n_clocks > 0 ? ech_matrix_find_unit("min") : layout->unit;
  entries->measure = layout->measure;
  entries->by_index = ech_matrix_layout_counts_from_zero(layout);
  return TRUE;
}
