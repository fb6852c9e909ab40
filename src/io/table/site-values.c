#include "io/table/site-values.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LISTED_VALUES 40

typedef struct {
  EchMeaning meaning;
  gboolean is_known;
  int listed; /* its index in the import's values, or -1 */
} Value;

typedef struct {
  EchField field;
  gboolean is_sure;   /* the user or the header says that this is the field */
  gboolean is_strict; /* sure, and written in our terms: an unknown value is a slip */
  GHashTable *values; /* cell to Value */
  guint n_unknown;
} Column;

struct EchSiteValues {
  EchReading *reading;
  Column level, status;
};

static gboolean interpret_level(const char *cell, guint *level) {
  double number = 0;
  const char *digits = strpbrk(cell, "0123456789");
  /* "Level 2" and "L2" are 2. */
  if (digits && (digits == cell + 1 ? g_ascii_toupper(*cell) == 'L'
                                    : ech_match_terms(cell).of[ECH_TERM_LEVEL] > 0))
    cell = digits;
  if (!ech_parse_number(cell, '.', &number) || number != floor(number) || number < 1 ||
      number > ECH_MAX_LEVELS)
    return FALSE;
  *level = (guint)number;
  return TRUE;
}

static gboolean interpret_status(const EchReading *reading, const char *cell,
                                 EchSiteStatus *status) {
  EchMatches matches = ech_match_terms(cell);
  gboolean is_tick = ech_reading_get_match(reading, ECH_FIELD_STATUS, ECH_TERM_EXISTING) > 0;
  if (g_ascii_strcasecmp(cell, ech_site_status_get_id(ECH_SITE_KEPT)) == 0)
    *status = ECH_SITE_KEPT;
  else if (matches.of[is_tick ? ECH_TERM_YES : ECH_TERM_EXISTING] == ECH_MATCH_WHOLE ||
           matches.of[ECH_TERM_OPERATING] == ECH_MATCH_WHOLE)
    *status = ECH_SITE_EXISTING;
  else if (matches.of[ECH_TERM_EXCLUDED] == ECH_MATCH_WHOLE ||
           matches.of[ECH_TERM_CLOSED] == ECH_MATCH_WHOLE)
    *status = ECH_SITE_EXCLUDED;
  else
    return matches.of[is_tick ? ECH_TERM_NO : ECH_TERM_CANDIDATE] == ECH_MATCH_WHOLE;
  return TRUE;
}

static gboolean interpret(const EchReading *reading, const Column *column, const char *cell,
                          EchMeaning *meaning) {
  if (column->field == ECH_FIELD_STATUS)
    return interpret_status(reading, cell, &meaning->status);
  return column->is_sure && interpret_level(cell, &meaning->level);
}

/* A column with exactly our own header is strict even when its one value is a slip. */
static gboolean uses_our_terms(const EchReading *reading, const Column *column) {
  const EchProfile *profile = reading->profile;
  for (guint i = profile->data_row; i < profile->sample->len; i++) {
    const char *cell =
        ech_reading_get_cell(reading, ech_profile_get_row(profile, i), column->field);
    EchMeaning meaning = {0};
    if (interpret(reading, column, cell, &meaning))
      return TRUE;
  }
  return g_str_equal(ech_reading_get_header(reading, column->field),
                     ech_field_get_key(column->field));
}

static void init_column(Column *column, const EchReading *reading, EchField field, EchTerm term) {
  column->field = field;
  column->values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  column->is_sure = reading->columns[field] >= 0 &&
                    (ech_reading_is_given(reading, field) ||
                     ech_reading_get_match(reading, field, term) == ECH_MATCH_WHOLE);
  column->is_strict = column->is_sure && uses_our_terms(reading, column);
}

EchSiteValues *ech_site_values_new(EchReading *reading) {
  EchSiteValues *values = g_new0(EchSiteValues, 1);
  values->reading = reading;
  init_column(&values->level, reading, ECH_FIELD_LEVEL, ECH_TERM_LEVEL);
  init_column(&values->status, reading, ECH_FIELD_STATUS, ECH_TERM_STATUS);
  return values;
}

void ech_site_values_free(EchSiteValues *values) {
  g_hash_table_unref(values->level.values);
  g_hash_table_unref(values->status.values);
  g_free(values);
}

static Value *add_value(EchReading *reading, Column *column, const char *cell) {
  Value *value = g_new0(Value, 1);
  g_hash_table_insert(column->values, g_strdup(cell), value);
  g_autofree char *key = ech_fold_text(cell);
  const EchMeaning *mapped = g_hash_table_lookup(reading->options->meanings, key);
  if (mapped)
    value->meaning = *mapped;
  value->is_known = mapped || interpret(reading, column, cell, &value->meaning);

  GArray *listed = reading->import->values;
  value->listed = -1;
  if ((mapped || !value->is_known) && listed->len < MAX_LISTED_VALUES) {
    EchImportValue entry = {g_string_chunk_insert(reading->import->text, cell), 0,
                            value->meaning.level, value->meaning.status};
    value->listed = (int)listed->len;
    g_array_append_val(listed, entry);
  }
  return value;
}

static gboolean read_column(EchReading *reading, Column *column, const EchRow *row,
                            EchPlace *place) {
  const char *cell = ech_reading_get_cell(reading, row, column->field);
  if (!*cell)
    return TRUE;
  Value *value = g_hash_table_lookup(column->values, cell);
  if (!value)
    value = add_value(reading, column, cell);
  if (value->listed >= 0)
    g_array_index(reading->import->values, EchImportValue, value->listed).count++;
  if (value->meaning.level)
    place->level = value->meaning.level;
  if (value->is_known)
    place->status = value->meaning.status;
  if (value->is_known || ech_is_missing_value(cell))
    return TRUE;
  column->n_unknown++;
  if (!column->is_strict)
    return TRUE;
  g_autofree char *quoted = ech_quote_cell(cell);
  if (column->field == ECH_FIELD_LEVEL)
    return ech_reading_reject(reading, row, reading->columns[column->field],
                              _("“%s” is not a level from 1 to %d."), quoted, ECH_MAX_LEVELS);
  return ech_reading_reject(reading, row, reading->columns[column->field],
                            _("“%s” is not a status: use candidate, existing, kept or excluded."),
                            quoted);
}

gboolean ech_site_values_read(EchSiteValues *values, const EchRow *row, EchPlace *place) {
  return read_column(values->reading, &values->level, row, place) &&
         read_column(values->reading, &values->status, row, place);
}

static void finish_column(EchReading *reading, const Column *column) {
  if (column->n_unknown > 0 && !column->is_strict)
    ech_reading_note(reading,
                     _("“%s” may tell the level or status of a site. Its values have no effect "
                       "until they are given a meaning."),
                     ech_reading_get_header(reading, column->field));
}

void ech_site_values_finish(EchSiteValues *values) {
  finish_column(values->reading, &values->level);
  finish_column(values->reading, &values->status);
}
