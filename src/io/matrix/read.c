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
  return entries;
}

void ech_matrix_entries_free(MatrixEntries *entries) {
  for (int end = 0; end < 2; end++) {
    g_hash_table_unref(entries->key_indices[end]);
    g_ptr_array_unref(entries->keys[end]);
  }
  g_array_unref(entries->entries);
  g_free(entries);
}

guint32 ech_matrix_entries_add_key(MatrixEntries *entries, MatrixField end, const char *text) {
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
} Reading;

static gboolean means_out_of_reach(const char *text) {
  static const char *const words[] = {"inf", "+inf", "infinity", "∞", "nan", "unreachable"};
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    if (g_ascii_strcasecmp(text, words[i]) == 0)
      return TRUE;
  return ech_is_missing_value(text);
}

static gboolean add_entry(Reading *reading, const EchRow *row, int column, guint32 from, guint32 to,
                          GError **error) {
  const char *text = ech_row_get(row, column), *header = reading->layout->headers[column];
  MatrixEntry entry = {{from, to}};
  if (!ech_parse_number(text, reading->layout->decimal_mark, &entry.cost))
    return means_out_of_reach(text) ||
           ech_rows_fail(reading->rows, row->line, header, error, _("“%s” is not a number."), text);
  if (entry.cost < 0)
    return ech_rows_fail(reading->rows, row->line, header, error,
                         _("The cost %s is negative. Leave it empty if there is no route."), text);
  g_array_append_val(reading->entries->entries, entry);
  return TRUE;
}

static gboolean read_long_row(Reading *reading, const EchRow *row, GError **error) {
  const int *columns = reading->layout->columns;
  const char *cost = ech_row_get(row, columns[MATRIX_COST]);
  /* Units, a repeated header and footnotes have no figure and name no place. */
  if (!strpbrk(cost, "0123456789") &&
      !ech_matrix_directory_knows(reading->directory, ech_row_get(row, columns[MATRIX_FROM])))
    return TRUE;
  guint32 ends[2];
  for (MatrixField end = MATRIX_FROM; end <= MATRIX_TO; end++)
    ends[end] = ech_matrix_entries_add_key(reading->entries, end, ech_row_get(row, columns[end]));
  return add_entry(reading, row, columns[MATRIX_COST], ends[0], ends[1], error);
}

static gboolean read_wide_row(Reading *reading, const EchRow *row, GError **error) {
  guint32 from = ech_matrix_entries_add_key(
      reading->entries, MATRIX_FROM, ech_row_get(row, reading->layout->columns[MATRIX_FROM]));
  for (guint column = 0; column < MIN(row->n_cells, reading->width); column++)
    if (reading->targets[column] >= 0 &&
        !add_entry(reading, row, column, from, reading->targets[column], error))
      return FALSE;
  return TRUE;
}

static int *find_wide_targets(const Reading *reading) {
  int *targets = g_new(int, reading->width);
  for (int column = 0; column < (int)reading->width; column++) {
    const char *header = reading->layout->headers[column];
    targets[column] = -1;
    if (!*header || column == reading->layout->columns[MATRIX_FROM])
      continue;
    guint32 key = ech_matrix_entries_add_key(reading->entries, MATRIX_TO, header);
    if (ech_matrix_directory_knows(reading->directory, header))
      targets[column] = key;
  }
  return targets;
}

/* A figure beyond the header means that cells have slipped, as after an unquoted decimal comma. */
static gboolean check_width(const Reading *reading, const EchRow *row, guint n_headed,
                            GError **error) {
  if (n_headed == 0 || !g_ascii_isdigit(*ech_row_get(row, (int)n_headed)) ||
      ech_rows_get_delimiter(reading->rows) != ',')
    return TRUE;
  return ech_rows_fail(reading->rows, row->line, NULL, error,
                       _("The row has %u cells, but the table has %u columns."), row->n_cells,
                       n_headed);
}

static gboolean read_rows(Reading *reading, GError **error) {
  const MatrixLayout *layout = reading->layout;
  g_autofree int *targets = layout->wide ? find_wide_targets(reading) : NULL;
  reading->targets = targets;
  GError *failure = NULL;
  const EchRow *row;
  guint n_headed = 0;
  for (guint seen = 0; (row = ech_rows_next(reading->rows, &failure)); seen++) {
    if (seen + 1 == layout->n_before && layout->n_named > 0)
      n_headed = MAX(layout->n_named, row->n_cells);
    if (seen >= layout->n_before &&
        (!check_width(reading, row, n_headed, error) ||
         !(layout->wide ? read_wide_row : read_long_row)(reading, row, error)))
      return FALSE;
  }
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}

static gboolean read_table(MatrixEntries *entries, const char *path,
                           const MatrixDirectory *directory, char *const *wanted, GPtrArray *notes,
                           const EchMonitor *monitor, GError **error) {
  g_autoptr(EchRows) rows = ech_matrix_open(path, directory, monitor, error);
  g_autoptr(MatrixLayout) layout =
      rows ? ech_matrix_layout_detect(rows, directory, wanted, error) : NULL;
  if (!layout)
    return FALSE;
  if (!ech_matrix_layout_is_complete(layout))
    return ech_rows_fail(rows, 0, NULL, error,
                         _("No columns were found for from, to and cost. Check that the table uses "
                           "the ids or names of the sites and the demand, or choose its columns."));
  if (layout->in_doubt)
    g_ptr_array_add(notes, g_strdup_printf(_("Several columns could be the cost; “%s” was used."),
                                           layout->headers[layout->columns[MATRIX_COST]]));
  if (layout->commas_in_doubt)
    g_ptr_array_add(notes,
                    g_strdup(layout->decimal_mark == ','
                                 ? _("Commas in the costs were read as decimal marks.")
                                 : _("Commas in the costs were read as marking thousands.")));
  entries->unit = ech_matrix_layout_get_unit(layout);
  entries->by_index = ech_matrix_layout_counts_from_zero(layout);
  Reading reading = {rows, layout, directory, entries, .width = g_strv_length(layout->headers)};
  return read_rows(&reading, error);
}

/* Points `wanted` into the parts. */
static gboolean parse_columns(char **parts, char **wanted, GError **error) {
  static const char *const prefixes[MATRIX_N_FIELDS] = {"from=", "to=", "cost="};
  for (; *parts; parts++) {
    MatrixField field = 0;
    while (field < MATRIX_N_FIELDS && !g_str_has_prefix(g_strstrip(*parts), prefixes[field]))
      field++;
    if (field == MATRIX_N_FIELDS) {
      g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                  _("“%s” does not choose a column. Write from=…,to=…,cost=…"), *parts);
      return FALSE;
    }
    char *value = *parts + strlen(prefixes[field]);
    wanted[field] = *value ? value : NULL;
  }
  return TRUE;
}

EchCostTable *ech_matrix_read(const char *path, const EchProblem *problem, const char *columns,
                              GPtrArray *notes, const EchMonitor *monitor, GError **error) {
  g_autoptr(GPtrArray) unwanted_notes = g_ptr_array_new_with_free_func(g_free);
  notes = notes ? notes : unwanted_notes;
  g_auto(GStrv) parts = g_strsplit(columns ? columns : "", ",", -1);
  char *wanted[MATRIX_N_FIELDS] = {NULL};
  if (!parse_columns(parts, wanted, error))
    return NULL;

  g_autoptr(MatrixDirectory) directory = ech_matrix_directory_new(problem);
  g_autoptr(MatrixEntries) entries = ech_matrix_entries_new();
  gboolean done = ech_matrix_is_json(path)
                      ? ech_matrix_read_json(entries, path, wanted[MATRIX_COST], notes, error)
                      : read_table(entries, path, directory, wanted, notes, monitor, error);
  return done ? ech_matrix_assemble(entries, path, problem, directory, notes, error) : NULL;
}

MatrixLayout *ech_matrix_profile(const char *path, const EchProblem *problem, GError **error) {
  g_autoptr(MatrixDirectory) directory = ech_matrix_directory_new(problem);
  g_autoptr(EchRows) rows = ech_matrix_open(path, directory, NULL, error);
  if (!rows)
    return NULL;
  return ech_matrix_layout_detect(rows, directory, (char *[MATRIX_N_FIELDS]){NULL}, error);
}
