#include "io/table/selection.h"

enum { UNSEEN, KEPT, KEPT_TOTAL, DROPPED };

static void free_filter(gpointer data) {
  EchFilter *filter = data;
  ech_condition_unref(filter->condition);
  g_clear_pointer(&filter->lines, g_hash_table_unref);
  if (filter->above)
    g_string_free(filter->above, TRUE);
  g_hash_table_unref(filter->verdicts);
  g_ptr_array_unref(filter->values);
  g_free(filter);
}

EchSelection *ech_selection_new(void) {
  EchSelection *selection = g_new0(EchSelection, 1);
  selection->filters = g_ptr_array_new_with_free_func(free_filter);
  selection->notes = g_ptr_array_new_with_free_func(g_free);
  selection->shown = g_array_new(FALSE, FALSE, sizeof(EchImportFilter));
  selection->view_cells = g_ptr_array_new();
  return selection;
}

void ech_selection_free(EchSelection *selection) {
  g_ptr_array_unref(selection->filters);
  g_ptr_array_unref(selection->notes);
  g_array_unref(selection->shown);
  g_ptr_array_unref(selection->view_cells);
  g_free(selection);
}

EchFilter *ech_selection_add(EchSelection *selection, const EchProfile *profile, guint column,
                             const EchCondition *condition) {
  const EchColumnStats *stats = &profile->columns[column];
  gboolean is_merged = stats->matches.of[ECH_TERM_ZONE] &&
                       stats->matches.of[ECH_TERM_ZONE] < ECH_MATCH_WHOLE &&
                       ech_profile_has_merged_cells(profile, column);
  /* People come whole, so "1.234" is a thousand of them. */
  gboolean groups_by_points =
      stats->matches.of[ECH_TERM_PEOPLE] && stats->votes.doubtful_mark == '.';
  EchFilter *filter = g_new(EchFilter, 1);
  *filter =
      (EchFilter){column,
                  ech_condition_ref(condition),
                  .decimal_mark = ech_mark_votes_get(&stats->votes, groups_by_points ? ',' : '.'),
                  .above = is_merged ? g_string_new(NULL) : NULL,
                  .verdicts = g_hash_table_new(g_str_hash, g_str_equal),
                  .values = g_ptr_array_new_null_terminated(1, g_free, TRUE)};
  g_ptr_array_add(selection->filters, filter);
  return filter;
}

gboolean ech_selection_has_column(const EchSelection *selection, guint column) {
  for (guint i = 0; i < selection->filters->len; i++)
    if (((EchFilter *)selection->filters->pdata[i])->column == column)
      return TRUE;
  return FALSE;
}

void ech_selection_rewind(EchSelection *selection) { selection->n_rows = selection->n_kept = 0; }

static int judge(EchFilter *filter, const EchRow *row, const char *cell) {
  int verdict = GPOINTER_TO_INT(g_hash_table_lookup(filter->verdicts, cell));
  if (verdict != UNSEEN)
    return verdict;
  char mark = ech_row_is_stored_number(row, (int)filter->column) ? '.' : filter->decimal_mark;
  if (!filter->lines && !ech_condition_holds(filter->condition, cell, mark))
    verdict = DROPPED;
  else if (filter->condition->comparison == ECH_KEEP_EQUAL &&
           ech_match_terms(cell).of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD)
    verdict = KEPT_TOTAL;
  else
    verdict = KEPT;
  /* A footnote is no value of the first column. */
  if (filter->values->len < ECH_MAX_FILTER_VALUES && ech_row_count_filled(row) > 1) {
    char *value = g_strdup(cell);
    g_ptr_array_add(filter->values, value);
    g_hash_table_insert(filter->verdicts, value, GINT_TO_POINTER(verdict));
  }
  return verdict;
}

static const EchRow *replace_cell(EchSelection *selection, const EchRow *row, guint column,
                                  const char *text) {
  if (row != &selection->view) {
    g_ptr_array_set_size(selection->view_cells, (int)row->n_cells);
    memcpy(selection->view_cells->pdata, row->cells, row->n_cells * sizeof *row->cells);
    selection->view = *row;
    selection->view.cells = (const char *const *)selection->view_cells->pdata;
  }
  if (column < row->n_cells)
    selection->view_cells->pdata[column] = (gpointer)text;
  return &selection->view;
}

const EchRow *ech_selection_apply(const EchRow *row, gpointer data) {
  EchSelection *selection = data;
  const EchRow *view = row;
  gboolean is_kept = TRUE;
  for (guint i = 0; i < selection->filters->len; i++) {
    EchFilter *filter = selection->filters->pdata[i];
    const char *cell = ech_row_get(row, (int)filter->column);
    if (filter->above) {
      cell = *cell ? g_string_assign(filter->above, cell)->str : filter->above->str;
      view = replace_cell(selection, view, filter->column, cell);
    }
    int verdict = judge(filter, row, cell);
    is_kept &=
        verdict != DROPPED &&
        (!filter->lines || g_hash_table_contains(filter->lines, GUINT_TO_POINTER(row->line)));
    /* The total of a place's sexes is a record, and must not pass for the table's total. */
    if (verdict == KEPT_TOTAL && cell == ech_row_first_filled(view))
      view = replace_cell(selection, view, filter->column, "");
  }
  selection->n_rows++;
  selection->n_kept += is_kept;
  return is_kept ? view : NULL;
}

guint64 ech_selection_get_key(const EchSelection *selection, const EchRow *row) {
  /* FNV-1a, with each cell's terminator. */
  guint64 hash = 0xcbf29ce484222325;
  for (int i = 0; i < ECH_KEY_COLUMNS; i++) {
    const char *cell = ech_row_get(row, selection->key_columns[i]);
    do
      hash = (hash ^ (guchar)*cell) * 0x100000001b3;
    while (*cell++);
  }
  return hash;
}

void ech_selection_finish(EchSelection *selection) {
  for (guint i = 0; i < selection->filters->len; i++) {
    const EchFilter *filter = selection->filters->pdata[i];
    EchImportFilter shown = {
        filter->column,
        filter->condition->comparison == ECH_KEEP_ALL ? NULL : filter->condition->text,
        (const char *const *)filter->values->pdata, filter->is_automatic};
    g_array_append_val(selection->shown, shown);
  }
}
