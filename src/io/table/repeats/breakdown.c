#include "io/table/repeats/breakdown.h"

#include <math.h>

#define MAX_SAMPLED_VALUES 130

const guint8 *ech_breakdown_get_terms(const EchBreakdown *breakdown, guint column) {
  return breakdown->reading->profile->columns[column].matches.of;
}

gboolean ech_breakdown_is_named_dimension(const EchBreakdown *breakdown, guint column) {
  const EchColumnStats *stats = &breakdown->reading->profile->columns[column];
  const guint8 *terms = stats->matches.of;
  gboolean is_amount = ech_column_is_numeric(stats) &&
                       (terms[ECH_TERM_PEOPLE] || terms[ECH_TERM_WEIGHT] || terms[ECH_TERM_RATIO]);
  return !is_amount && (terms[ECH_TERM_PERIOD] || terms[ECH_TERM_GROUP] ||
                        (stats->years > 0 && stats->years == stats->numbers));
}

gboolean ech_breakdown_has_named_dimension(const EchBreakdown *breakdown, EchTerm term) {
  for (guint i = 0; i < breakdown->reading->profile->n_columns; i++)
    if (ech_breakdown_get_terms(breakdown, i)[term] &&
        ech_breakdown_is_named_dimension(breakdown, i) &&
        !ech_reading_is_taken(breakdown->reading, i))
      return TRUE;
  return FALSE;
}

gboolean ech_breakdown_could_be_dimension(const EchBreakdown *breakdown, guint column) {
  const EchProfile *profile = breakdown->reading->profile;
  const EchColumnStats *stats = &profile->columns[column];
  return !ech_reading_is_taken(breakdown->reading, column) &&
         (int)column != breakdown->selection->key_columns[0] && stats->filled &&
         (ech_breakdown_is_named_dimension(breakdown, column) ||
          (!ech_column_is_numeric(stats) &&
           ech_profile_count_values(profile, column) <= MAX_SAMPLED_VALUES));
}

static void list_dimensions(EchBreakdown *breakdown) {
  const EchProfile *profile = breakdown->reading->profile;
  for (int named = 1; named >= 0; named--) {
    for (guint i = 0; i < profile->n_columns && breakdown->n_dimensions < ECH_MAX_DIMENSIONS; i++) {
      if (ech_breakdown_is_named_dimension(breakdown, i) != named ||
          !ech_breakdown_could_be_dimension(breakdown, i))
        continue;
      breakdown->dimensions[breakdown->n_dimensions++] = (EchDimension){
          i, g_hash_table_new(g_str_hash, g_str_equal), g_ptr_array_new_with_free_func(g_free)};
    }
  }
}

static guint16 index_value(EchDimension *dimension, const char *cell) {
  guint index = GPOINTER_TO_UINT(g_hash_table_lookup(dimension->indices, cell));
  if (index)
    return index - 1;
  dimension->overflows = dimension->values->len == ECH_MAX_DIMENSION_VALUES;
  if (dimension->overflows)
    return 0;
  char *value = g_strdup(cell);
  g_ptr_array_add(dimension->values, value);
  g_hash_table_insert(dimension->indices, value, GUINT_TO_POINTER(dimension->values->len));
  return dimension->values->len - 1;
}

static void add_record(EchBreakdown *breakdown, const EchRow *row) {
  const EchReading *reading = breakdown->reading;
  int position = MAX(reading->columns[ECH_FIELD_POSITION], reading->columns[ECH_FIELD_X]);
  if (ech_row_count_filled(row) < 2 ||
      (position >= 0 && !strpbrk(ech_row_get(row, position), "0123456789") &&
       !*ech_reading_get_cell(reading, row, ECH_FIELD_NAME)))
    return;
  EchPartRow record = {ech_selection_get_key(breakdown->selection, row), 1, row->line};
  if (position >= 0)
    record.spot = 31 * g_str_hash(ech_row_get(row, position)) +
                  1009 * g_str_hash(ech_reading_get_cell(reading, row, ECH_FIELD_Y));
  if (breakdown->is_weighted &&
      (!ech_reading_parse_number(reading, row, ECH_FIELD_WEIGHT, &record.weight) ||
       record.weight < 0))
    record.weight = NAN;
  for (guint d = 0; d < breakdown->n_dimensions; d++)
    record.values[d] = index_value(&breakdown->dimensions[d],
                                   ech_row_get(row, (int)breakdown->dimensions[d].column));
  g_array_append_val(breakdown->records, record);
}

int ech_part_rows_compare(gconstpointer a, gconstpointer b) {
  const EchPartRow *left = a, *right = b;
  if (left->key != right->key)
    return left->key < right->key ? -1 : 1;
  return memcmp(left->values, right->values, sizeof left->values);
}

static gboolean gather_records(EchBreakdown *breakdown, GError **error) {
  EchRows *rows = breakdown->reading->rows;
  GError *failure = NULL;
  const EchRow *row = NULL;
  guint n_rows = breakdown->selection->n_rows, n_kept = breakdown->selection->n_kept;
  ech_rows_rewind(rows);
  for (guint i = 0; (row = ech_rows_next(rows, &failure)); i++)
    if (i >= breakdown->reading->profile->data_row &&
        ech_selection_apply(row, breakdown->selection))
      add_record(breakdown, row);
  breakdown->selection->n_rows = n_rows;
  breakdown->selection->n_kept = n_kept;
  g_array_sort(breakdown->records, ech_part_rows_compare);
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}

gboolean ech_breakdown_examine(EchBreakdown breakdown, void (*decide)(EchBreakdown *),
                               GError **error) {
  list_dimensions(&breakdown);

  breakdown.records = g_array_new(FALSE, FALSE, sizeof(EchPartRow));
  gboolean gathered = gather_records(&breakdown, error);
  if (gathered)
    decide(&breakdown);
  for (guint d = 0; d < breakdown.n_dimensions; d++) {
    g_hash_table_unref(breakdown.dimensions[d].indices);
    g_ptr_array_unref(breakdown.dimensions[d].values);
  }
  g_array_unref(breakdown.records);
  return gathered;
}
