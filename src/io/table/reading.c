#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define QUOTED_CHARACTERS 40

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
  gboolean is_number = ech_parse_number(ech_reading_get_cell(reading, row, ECH_FIELD_WEIGHT),
                                        reading->marks[ECH_FIELD_WEIGHT], &weight);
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

const char *ech_reading_explain_row(const EchReading *reading, const EchRow *row) {
  if (ech_rows_is_map(reading->rows) ||
      (has_decimal_coordinate(reading, row) && !ech_row_is_total(row)))
    return NULL;
  if (repeats_header(reading->profile, row))
    return _("The header again");
  const char *name = ech_reading_get_cell(reading, row, ECH_FIELD_NAME);
  if (ech_match_terms(ech_row_first_filled(row)).of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD ||
      ech_match_terms(name).of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD)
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
  ech_mark_votes_add(&reading->votes[field], cell);
  gboolean is_number = ech_parse_number(cell, reading->marks[field], value);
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
    if (*row->cells[i])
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
  ech_rows_rewind(reading->rows);
  for (guint i = 0; (row = ech_rows_next(reading->rows, &failure)); i++) {
    if (i == most)
      return refuse_length(reading, error);
    if (i < profile->header_row)
      ech_reading_skip(reading, row, _("Above the header"));
    else if (i >= profile->data_row && check_width(reading, row))
      func(reading, row, data);
  }
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}
