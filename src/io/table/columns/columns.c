/* Gives each field its column, from the user's word or else from names and values. */
#include "io/table/columns/rating.h"
#include "io/table/columns/statuses.h"
#include "io/table/join/join.h"
#include "io/table/workforce-columns.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_NAMED_COLUMNS 20

gboolean ech_reading_is_given(const EchReading *reading, EchField field) {
  return reading->options->column_names[field] ||
         reading->options->column_indices[field] != ECH_DETECT_COLUMN;
}

gboolean ech_reading_is_taken(const EchReading *reading, guint column) {
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    if (reading->columns[field] == (int)column)
      return TRUE;
  for (EchField axis = ECH_FIELD_X; axis <= ECH_FIELD_Y; axis++)
    if (reading->columns[axis] >= 0 && (int)column > reading->columns[axis] &&
        (int)column <= reading->columns[axis] + reading->frame.n_joined)
      return TRUE;
  return reading->also_used[column] || reading->frame.spare_x == (int)column ||
         reading->frame.spare_y == (int)column;
}

double ech_rate_any(const EchReading *reading, guint column, EchTerm term) {
  return reading->profile->columns[column].matches.of[term];
}

double ech_rate_amount(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[term];
  if (!ech_column_is_numeric(stats))
    return match == ECH_MATCH_WHOLE ? ECH_MATCH_COMPOUND : 0;
  return match;
}

int ech_reading_find_best(const EchReading *reading, EchRateFunc rate, EchTerm term,
                          double *rating) {
  int best = ECH_NO_COLUMN;
  *rating = 0;
  for (guint i = 0; i < reading->profile->n_columns; i++) {
    double own = ech_reading_is_taken(reading, i) ? 0 : rate(reading, i, term);
    if (own > *rating) {
      best = (int)i;
      *rating = own;
    }
  }
  return best;
}

void ech_reading_choose(EchReading *reading, EchField field, EchRateFunc rate, EchTerm term) {
  double rating = 0;
  if (!ech_reading_is_given(reading, field))
    reading->columns[field] = ech_reading_find_best(reading, rate, term, &rating);
}

/* In a header of several lines, the upper ones may only name a group of columns. */
static gboolean is_headed(const EchProfile *profile, guint column, const char *folded) {
  g_autofree char *whole = ech_fold_text(profile->headers[column]);
  g_autofree char *lowest =
      ech_profile_has_header(profile)
          ? ech_fold_text(
                ech_row_get(ech_profile_get_row(profile, profile->data_row - 1), (int)column))
          : NULL;
  return g_str_equal(whole, folded) || g_strcmp0(lowest, folded) == 0;
}

/* A field with no words of its own is known by its key, in any case and spacing. */
static void choose_by_keys(EchReading *reading) {
  guint count;
  const EchPlaceField *fields = ech_place_fields(&count);
  for (const EchPlaceField *field = fields; field < fields + count; field++) {
    if (field->offset != ECH_STORED_APART || !(field->roles & 1U << reading->import->kind) ||
        ech_reading_is_given(reading, field->field))
      continue;
    g_autofree char *key = ech_fold_text(field->key);
    for (guint column = 0; column < reading->profile->n_columns; column++) {
      if (is_headed(reading->profile, column, key) && !ech_reading_is_taken(reading, column))
        reading->columns[field->field] = (int)column;
    }
  }
}

static gboolean choose_place_columns(EchReading *reading) {
  choose_by_keys(reading);
  gboolean has_position = reading->join || ech_reading_choose_position(reading);
  ech_reading_choose_labels(reading);
  if (reading->join)
    ech_reading_take_keys(reading);
  if (reading->import->kind == ECH_TABLE_DEMAND) {
    ech_reading_choose_weight(reading);
    ech_reading_choose_zone(reading);
  } else {
    ech_reading_choose_site_columns(reading);
  }
  ech_reading_finish_labels(reading);
  return has_position;
}

static gboolean place_given_columns(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  gboolean found = TRUE;
  for (EchField field = 0; field < ECH_N_FIELDS; field++) {
    const char *name = reading->options->column_names[field];
    int column = reading->options->column_indices[field];
    if (name && *name)
      column = ech_find_column((const char *const *)profile->headers, profile->n_columns, name);
    if (name && *name && column < 0)
      found = ech_reading_ask(reading, ECH_ASK_COLUMNS, _("There is no column “%s”."), name);
    reading->columns[field] = (guint)column < profile->n_columns ? column : ECH_NO_COLUMN;
  }
  return found;
}

static gboolean is_joined(const EchReading *reading) {
  return reading->options->boundaries || reading->options->joins_towns;
}

gboolean ech_reading_choose_columns(EchReading *reading, GError **error) {
  static gboolean (*const choosers[])(EchReading *) = {
      [ECH_TABLE_DEMAND] = choose_place_columns,
      [ECH_TABLE_SITES] = choose_place_columns,
      [ECH_TABLE_JOBS] = ech_reading_choose_jobs_columns,
      [ECH_TABLE_STAFF] = ech_reading_choose_staff_columns,
  };
  if (!place_given_columns(reading))
    return TRUE;
  if (is_joined(reading) && reading->import->kind <= ECH_TABLE_SITES &&
      !ech_reading_begin_join(reading, error))
    return FALSE;
  choosers[reading->import->kind](reading);
  return TRUE;
}

double ech_reading_rate_best(const EchReading *reading, EchRateFunc rate, EchTerm term) {
  double rating = 0;
  ech_reading_find_best(reading, rate, term, &rating);
  return rating;
}

static gboolean names_position(const EchReading *reading) {
  return is_joined(reading) || ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_LATITUDE) ||
         ech_rows_is_map(reading->rows) ||
         ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_Y) > ECH_MATCH_LOOSE;
}

/* Words such as "hospital" in the file's name or its first row of data, or OpenStreetMap's keys. */
static gboolean speaks_of_facilities(const EchReading *reading) {
  g_autofree char *file = g_path_get_basename(ech_rows_get_name(reading->rows));
  const EchProfile *profile = reading->profile;
  gboolean found = ech_match_terms(file).of[ECH_TERM_FACILITY] > 0;
  for (guint i = 0; i < profile->n_columns; i++)
    found |= g_ascii_strcasecmp(profile->headers[i], "amenity") == 0 ||
             g_ascii_strcasecmp(profile->headers[i], "healthcare") == 0;
  if (profile->data_row < profile->sample->len) {
    const EchRow *row = ech_profile_get_row(profile, profile->data_row);
    for (guint i = 0; i < row->n_cells && !found; i++)
      found = ech_match_terms(row->cells[i]).of[ECH_TERM_FACILITY] > 0;
  }
  return found;
}

/* "Operating status" and "Is functional" are said of facilities. */
static double rate_operation(const EchReading *reading, guint column, EchTerm term) {
  const guint8 *match = reading->profile->columns[column].matches.of;
  return match[ECH_TERM_OPERATING] == ECH_MATCH_WHOLE ||
         (match[ECH_TERM_OPERATING] && match[ECH_TERM_STATUS]);
}

EchTableKind ech_reading_guess_kind(const EchReading *reading) {
  if (ech_profile_has_header(reading->profile) && !names_position(reading)) {
    EchTableKind kind = ech_reading_guess_workforce_kind(reading);
    if (kind != ECH_TABLE_UNKNOWN)
      return kind;
  }
  const char *weight = reading->options->column_names[ECH_FIELD_WEIGHT];
  if ((weight && *weight) ||
      ech_reading_rate_best(reading, ech_rate_weight, 0) >= ECH_MATCH_COMPOUND)
    return ECH_TABLE_DEMAND;
  if (ech_reading_rate_best(reading, ech_rate_amount, ECH_TERM_COST) > ECH_MATCH_LOOSE ||
      ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_STATUS) == ECH_MATCH_WHOLE ||
      ech_reading_rate_best(reading, rate_operation, 0) > 0 ||
      ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_LEVEL) == ECH_MATCH_WHOLE ||
      g_hash_table_size(reading->options->meanings) > 0 || speaks_of_facilities(reading))
    return ECH_TABLE_SITES;
  return ECH_TABLE_DEMAND;
}

void ech_reading_note_unused(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  GPtrArray *unused = reading->import->unused;
  for (guint i = 0; i < profile->n_columns; i++)
    if (!ech_reading_is_taken(reading, i) &&
        !ech_selection_has_column(reading->import->selection, i) &&
        (ech_column_is_numeric(&profile->columns[i]) || ech_profile_holds_statuses(profile, i)))
      g_ptr_array_add(unused, reading->import->headers[i]);
  if (unused->len == 0)
    return;
  g_autofree char *list =
      ech_quote_list((const char *const *)unused->pdata, unused->len, MAX_NAMED_COLUMNS);
  ech_reading_note(reading,
                   unused->len == 1
                       ? _("This column holds numbers or statuses, but was not used: %s.")
                       : _("These columns hold numbers or statuses, but were not used: %s."),
                   list);
}
