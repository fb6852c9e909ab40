#include "io/table/site-values.h"

#include "io/table/columns/statuses.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LISTED_VALUES 40
#define MAX_NAMED_VALUES 5
#define MAX_READINGS_BYTES 400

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
  guint n_unknown, n_empty;
  GPtrArray *unknown; /* the first few such values */
  GString *readings;  /* how foreign statuses were read */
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

static const EchMatches *get_header_matches(const EchReading *reading, const Column *column) {
  return &reading->profile->columns[reading->columns[column->field]].matches;
}

/* A known value that is neither one of our own nor a tick, so the user may read it otherwise. */
static gboolean is_foreign_status(const EchReading *reading, const Column *column, const char *cell,
                                  EchSiteStatus status) {
  return column->field == ECH_FIELD_STATUS &&
         g_ascii_strcasecmp(cell, ech_site_status_get_id(status)) != 0 &&
         !ech_read_ticked_status(get_header_matches(reading, column), cell, &status);
}

static gboolean interpret(const EchReading *reading, const Column *column, const char *cell,
                          EchMeaning *meaning) {
  meaning->has_status = column->field == ECH_FIELD_STATUS;
  if (meaning->has_status)
    return ech_read_status(get_header_matches(reading, column), cell, &meaning->status);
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
      return !is_foreign_status(reading, column, cell, meaning.status);
  }
  return g_str_equal(ech_reading_get_header(reading, column->field),
                     ech_field_get_key(column->field));
}

static void init_column(Column *column, const EchReading *reading, EchField field, EchTerm term) {
  column->field = field;
  column->values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  column->unknown = g_ptr_array_new_with_free_func(g_free);
  column->readings = g_string_new(NULL);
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

static void clear_column(Column *column) {
  g_hash_table_unref(column->values);
  g_ptr_array_unref(column->unknown);
  g_string_free(column->readings, TRUE);
}

void ech_site_values_free(EchSiteValues *values) {
  clear_column(&values->level);
  clear_column(&values->status);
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

  if (!value->is_known)
    value->meaning = (EchMeaning){0};
  if (!value->meaning.has_status)
    value->meaning.status = reading->options->usual.status;
  gboolean is_foreign =
      !mapped && value->is_known && is_foreign_status(reading, column, cell, value->meaning.status);
  if (is_foreign && column->readings->len < MAX_READINGS_BYTES) {
    g_autofree char *quoted = ech_quote_cell(cell);
    g_string_append_printf(column->readings, "%s“%s” = %s", column->readings->len ? ", " : "",
                           quoted, ech_site_status_get_title(value->meaning.status));
  }
  if (!value->is_known && !ech_is_missing_value(cell) && column->unknown->len < MAX_LISTED_VALUES)
    g_ptr_array_add(column->unknown, g_strdup(cell));

  GArray *listed = reading->import->values;
  value->listed = -1;
  if ((mapped || is_foreign || !value->is_known) && listed->len < MAX_LISTED_VALUES) {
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
  column->n_empty += !*cell;
  if (!*cell)
    return TRUE;
  Value *value = g_hash_table_lookup(column->values, cell);
  if (!value)
    value = add_value(reading, column, cell);
  if (value->listed >= 0)
    g_array_index(reading->import->values, EchImportValue, value->listed).count++;
  if (value->meaning.level)
    place->level = value->meaning.level;
  /* A kind of site that the user excludes stays so, although it works. */
  if (value->meaning.has_status && place->status != ECH_SITE_EXCLUDED &&
      !(place->status == ECH_SITE_KEPT && value->meaning.status == ECH_SITE_EXISTING))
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
  if (values->reading->import->kind == ECH_TABLE_SITES) {
    place->level = values->reading->options->usual.level;
    place->status = values->reading->options->usual.status;
  }
  return read_column(values->reading, &values->level, row, place) &&
         read_column(values->reading, &values->status, row, place);
}

static void finish_column(EchReading *reading, const Column *column) {
  if (reading->columns[column->field] < 0)
    return;
  const char *header = ech_reading_get_header(reading, column->field);
  if (column->readings->len > 0)
    ech_reading_note(reading, _("“%s” gave the status of each site: %s."), header,
                     column->readings->str);
  if (column->readings->len > 0 && column->n_empty > 0 &&
      reading->options->usual.status == ECH_SITE_CANDIDATE)
    ech_reading_note(
        reading,
        g_dngettext(GETTEXT_PACKAGE, "%u site has no status, and counts as a candidate.",
                    "%u sites have no status, and count as candidates.", column->n_empty),
        column->n_empty);
  if (column->n_unknown == 0 || column->is_strict)
    return;
  g_autofree char *list = ech_quote_list((const char *const *)column->unknown->pdata,
                                         column->unknown->len, MAX_NAMED_VALUES);
  ech_reading_note(reading,
                   _("“%s” may tell the level or status of a site. These values have no effect "
                     "until they are given a meaning: %s."),
                   header, list);
}

static void add_folded(gpointer cell, gpointer value, gpointer set) {
  g_hash_table_add(set, ech_fold_text(cell));
}

static int compare_texts(gconstpointer a, gconstpointer b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void note_idle_meanings(const EchSiteValues *values) {
  g_autoptr(GHashTable) met = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_hash_table_foreach(values->level.values, add_folded, met);
  g_hash_table_foreach(values->status.values, add_folded, met);
  g_autoptr(GPtrArray) idle = g_ptr_array_new();
  GHashTableIter iterator;
  gpointer key, spelling;
  g_hash_table_iter_init(&iterator, values->reading->options->spellings);
  while (g_hash_table_iter_next(&iterator, &key, &spelling))
    if (!g_hash_table_contains(met, key))
      g_ptr_array_add(idle, spelling);
  if (idle->len == 0)
    return;
  g_ptr_array_sort(idle, compare_texts);
  g_autofree char *list =
      ech_quote_list((const char *const *)idle->pdata, idle->len, MAX_LISTED_VALUES);
  ech_reading_note(values->reading,
                   _("A meaning was given to %s, but that matches no site’s level or status. Check "
                     "the spelling."),
                   list);
}

void ech_site_values_finish(EchSiteValues *values) {
  finish_column(values->reading, &values->level);
  finish_column(values->reading, &values->status);
  note_idle_meanings(values);
}
