#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define QUOTED_CHARACTERS 40
#define LISTED_VALUES 8

void ech_reading_note(EchReading *reading, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_ptr_array_add(reading->import->notes, g_strdup_vprintf(format, arguments));
  va_end(arguments);
}

static void open_question(EchReading *reading, EchImportQuestion question, guint line,
                          const char *column, const char *cause) {
  if (reading->import->question != ECH_ASK_NOTHING)
    return;
  g_autoptr(GError) error = NULL;
  ech_rows_fail(reading->rows, line, column, &error, "%s", cause);
  reading->import->question = question;
  reading->import->question_message = g_strdup(error->message);
}

gboolean ech_reading_ask(EchReading *reading, EchImportQuestion question, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  const EchProfile *profile = reading->profile;
  guint line = profile->sample->len ? ech_profile_get_row(profile, profile->header_row)->line : 0;
  open_question(reading, question, line, NULL, cause);
  return FALSE;
}

static double peek_weight(const EchReading *reading, const EchRow *row) {
  double weight = 0;
  gboolean is_number = ech_reading_parse_number(reading, row, ECH_FIELD_WEIGHT, &weight);
  return is_number && weight >= 0 && weight <= ECH_MAX_AMOUNT ? weight : NAN;
}

static EchSkippedRow list_skipped(EchImport *import, const EchRow *row, const char *reason) {
  EchSkippedRow skipped = {row->line, g_string_chunk_insert_const(import->text, reason)};
  g_array_append_val(import->skipped, skipped);
  return skipped;
}

void ech_reading_skip(EchReading *reading, const EchRow *row, const char *reason) {
  list_skipped(reading->import, row, reason);
  reading->largest_total = fmax(reading->largest_total, peek_weight(reading, row));
}

void ech_reading_lose(EchReading *reading, const EchRow *row, const char *reason) {
  static const EchField labels[] = {ECH_FIELD_NAME, ECH_FIELD_ID, ECH_FIELD_GRADE};
  const char *cell = "";
  for (gsize i = 0; i < G_N_ELEMENTS(labels) && !*cell; i++)
    cell = ech_reading_get_cell(reading, row, labels[i]);
  g_autofree char *label = ech_quote_cell(cell);
  EchImport *import = reading->import;
  EchLostRow lost = {list_skipped(import, row, reason), g_string_chunk_insert(import->text, label),
                     peek_weight(reading, row)};
  g_array_append_val(import->lost, lost);
}

char *ech_quote_cell(const char *cell) {
  const char *end = cell;
  for (int i = 0; *end && i < QUOTED_CHARACTERS; i++)
    end = g_utf8_next_char(end);
  char *quoted = g_strdup_printf("%.*s%s", (int)(end - cell), cell, *end ? "…" : "");
  for (char *c = quoted; *c; c++)
    if (g_ascii_iscntrl(*c))
      *c = ' ';
  return quoted;
}

char *ech_quote_list(const char *const *texts, guint count, guint most) {
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint i = 0; i < MIN(count, most); i++) {
    g_autofree char *quoted = ech_quote_cell(texts[i]);
    g_string_append_printf(list, "%s“%s”", i ? ", " : "", quoted);
  }
  return count > most ? g_strdup_printf(_("%s and %u more"), list->str, count - most)
                      : g_strdup(list->str);
}

/* A value that the filter asks for and no row has, or NULL. */
static const char *find_absent_value(const EchFilter *filter) {
  const EchCondition *condition = filter->condition;
  if (filter->is_automatic || filter->values->len == ECH_MAX_FILTER_VALUES ||
      (condition->comparison != ECH_KEEP_EQUAL && condition->comparison != ECH_KEEP_OTHER))
    return NULL;
  for (GStrv value = condition->values; *value; value++)
    if (!g_ptr_array_find_with_equal_func(filter->values, *value, (GEqualFunc)ech_cell_equals,
                                          NULL))
      return *value;
  return NULL;
}

/* NULL when every value is there. */
static char *describe_absent_value(const EchReading *reading) {
  const GPtrArray *filters = reading->import->selection->filters;
  for (guint i = 0; i < filters->len; i++) {
    const EchFilter *filter = filters->pdata[i];
    const char *absent = find_absent_value(filter);
    if (!absent)
      continue;
    g_autofree char *list = ech_quote_list((const char *const *)filter->values->pdata,
                                           filter->values->len, LISTED_VALUES);
    return g_strdup_printf(_("No row has “%s” in “%s”, which holds %s."), absent,
                           reading->profile->headers[filter->column], list);
  }
  return NULL;
}

void ech_reading_ask_about_filters(EchReading *reading) {
  g_autofree char *absent = describe_absent_value(reading);
  ech_reading_ask(reading, ECH_ASK_COLUMNS, "%s",
                  absent ? absent : _("No row passes the filters."));
}

void ech_reading_note_filters(EchReading *reading) {
  const EchSelection *selection = reading->import->selection;
  GPtrArray *notes = reading->import->notes;
  for (guint i = selection->notes->len; i-- > 0;)
    g_ptr_array_insert(notes, 0, g_strdup(selection->notes->pdata[i]));
  char *absent = describe_absent_value(reading);
  if (absent)
    g_ptr_array_insert(notes, 0, absent);
  g_autoptr(GString) tests = g_string_new(NULL);
  for (guint i = 0; i < selection->filters->len; i++) {
    const EchFilter *filter = selection->filters->pdata[i];
    EchComparison comparison = filter->condition->comparison;
    if (!filter->is_automatic && comparison != ECH_KEEP_ALL)
      g_string_append_printf(tests, "%s%s %s%s", tests->len ? ", " : "",
                             reading->profile->headers[filter->column],
                             comparison == ECH_KEEP_EQUAL ? "= " : "", filter->condition->text);
  }
  if (tests->len > 0)
    g_ptr_array_insert(notes, 0,
                       g_strdup_printf(_("Only rows with %s were read: %u of %u."), tests->str,
                                       selection->n_kept, selection->n_rows));
}

static gboolean repeats_header(const EchProfile *profile, const EchRow *row) {
  for (guint i = profile->header_row; i < profile->data_row; i++) {
    const EchRow *header = ech_profile_get_row(profile, i);
    guint same = 0;
    while (same < row->n_cells && g_str_equal(row->cells[same], ech_row_get(header, (int)same)))
      same++;
    if (same == row->n_cells)
      return TRUE;
  }
  return FALSE;
}

/* A row with half a position is a record, whatever its name says. */
static gboolean has_decimal_coordinate(const EchReading *reading, const EchRow *row) {
  for (EchField field = ECH_FIELD_X; field <= ECH_FIELD_Y; field++) {
    const char *cell = ech_reading_get_cell(reading, row, field);
    EchCoordinate number;
    if (strpbrk(cell, ".,°") && ech_parse_coordinate(cell, (EchNotation){'.'}, &number))
      return TRUE;
  }
  return FALSE;
}

static gboolean is_footnote(const EchReading *reading, const EchRow *row) {
  const char *first = ech_row_first_filled(row);
  if (reading->profile->n_columns > 1 && ech_row_count_filled(row) == 1) {
    double number = 0;
    return !ech_parse_number(first, '.', &number);
  }
  const char *space = strchr(first, ' ');
  gboolean is_cut_sentence =
      space && strchr(space + 1, ' ') && row->n_cells != reading->profile->n_columns;
  return is_cut_sentence || ech_match_terms(first).of[ECH_TERM_FOOTNOTE] >= ECH_MATCH_WORD ||
         g_regex_match_simple("^([*©†¹²³]|#\\s|\\(?\\d{1,2}\\)\\s)", first, 0, 0);
}

/* Every row of jobs has numbers, so only its label can tell a total: "Total" and "Total staff" are,
 * but "Total care nurse" is a grade. */
static gboolean is_called_total(const EchReading *reading, const char *label) {
  EchMatches matches = ech_match_terms(label);
  if (matches.of[ECH_TERM_TOTAL] < ECH_MATCH_WORD)
    return FALSE;
  const char *space = strchr(label, ' ');
  return reading->import->kind <= ECH_TABLE_SITES || !space || !strchr(space + 1, ' ') ||
         matches.of[ECH_TERM_RATIO] || matches.of[ECH_TERM_WHOLE] || matches.of[ECH_TERM_GRADE] ||
         matches.of[ECH_TERM_DAYS];
}

const char *ech_reading_explain_row(const EchReading *reading, const EchRow *row) {
  if (ech_rows_is_map(reading->rows) ||
      (has_decimal_coordinate(reading, row) && !ech_row_is_total(row)))
    return NULL;
  if (repeats_header(reading->profile, row))
    return _("The header again");
  const char *name = ech_reading_get_cell(reading, row, ECH_FIELD_NAME);
  if (is_called_total(reading, ech_row_first_filled(row)) || is_called_total(reading, name))
    return _("A row of totals");
  return is_footnote(reading, row) ? _("Only text, such as a heading or a note") : NULL;
}

gboolean ech_reading_reject(EchReading *reading, const EchRow *row, int column, const char *format,
                            ...) {
  const char *explanation = ech_reading_explain_row(reading, row);
  if (explanation) {
    ech_reading_skip(reading, row, explanation);
    return FALSE;
  }
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  const char *header = column >= 0 ? reading->profile->headers[column] : NULL;
  g_autofree char *reason = header ? g_strdup_printf(_("Column “%s”: %s"), header, cause) : NULL;
  ech_reading_lose(reading, row, reason ? reason : cause);
  if (!reading->options->skip_bad_rows)
    open_question(reading, ECH_ASK_BAD_ROWS, row->line, header, cause);
  return FALSE;
}

gboolean ech_reading_get_amount(EchReading *reading, const EchRow *row, EchField field,
                                double *value) {
  const char *cell = ech_reading_get_cell(reading, row, field);
  ech_mark_votes_add_cell(&reading->votes[field], row, reading->columns[field]);
  gboolean is_number = ech_reading_parse_number(reading, row, field, value);
  if (is_number && *value >= 0 && *value <= ECH_MAX_AMOUNT)
    return TRUE;
  g_autofree char *quoted = ech_quote_cell(cell);
  int column = reading->columns[field];
  if (!*cell)
    return ech_reading_reject(reading, row, column, _("The cell is empty, but needs a number."));
  if (!is_number)
    return ech_reading_reject(reading, row, column, _("“%s” is not a number."), quoted);
  if (*value < 0)
    return ech_reading_reject(reading, row, column, _("%s is negative."), quoted);
  return ech_reading_reject(reading, row, column, _("%s is too large."), quoted);
}

/* Cells beyond the header mean that some have slipped, as after an unquoted decimal comma. */
static gboolean check_width(EchReading *reading, const EchRow *row) {
  guint width = reading->profile->n_columns;
  for (guint i = width; i < row->n_cells; i++)
    if (*row->cells[i] && ech_rows_get_delimiter(reading->rows))
      return ech_reading_reject(reading, row, ECH_NO_COLUMN,
                                _("The row has %u cells, but the table has %u columns."),
                                row->n_cells, width);
  return TRUE;
}

static gboolean refuse_length(const EchReading *reading, GError **error) {
  g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
              _("%s: The table has more than the limit of %d million rows."),
              ech_rows_get_name(reading->rows), ECH_MAX_ROWS / 1000000);
  return FALSE;
}

gboolean ech_reading_visit_rows(EchReading *reading, EchRowFunc func, gpointer data,
                                GError **error) {
  const EchProfile *profile = reading->profile;
  guint64 most = (guint64)ECH_MAX_ROWS + profile->data_row;
  if (ech_rows_estimate_count(reading->rows) > most)
    return refuse_length(reading, error);
  GError *failure = NULL;
  const EchRow *row = NULL;
  EchSelection *selection = reading->import->selection;
  ech_selection_rewind(selection);
  ech_rows_rewind(reading->rows);
  for (guint i = 0; (row = ech_rows_next(reading->rows, &failure)); i++) {
    if (i == most)
      return refuse_length(reading, error);
    if (i < profile->header_row)
      ech_reading_skip(reading, row, _("Above the header"));
    if (i < profile->data_row)
      continue;
    row = selection->filters->len > 0 ? ech_selection_apply(row, selection) : row;
    if (row && check_width(reading, row))
      func(reading, row, data);
  }
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}
