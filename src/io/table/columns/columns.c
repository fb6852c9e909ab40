/* Gives each field its column, from the user's word or else from names and values. */
#include "io/table/columns/rating.h"
#include "io/table/workforce-columns.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_RIVALS 3
#define MAX_CATEGORIES 24
#define SCALED_HEADER                                                                              \
  "(?<![\\d.,])1?[.,' ]?000s?\\b|thousand|million|tausend|milliers|migliaia|en "                   \
  "miles|milhares|hiljad|хиљад|\\bтыс|\\btys\\b"

gboolean ech_reading_is_given(const EchReading *reading, EchField field) {
  return reading->options->column_names[field] ||
         reading->options->column_indices[field] != ECH_DETECT_COLUMN;
}

gboolean ech_reading_is_taken(const EchReading *reading, guint column) {
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    if (reading->columns[field] == (int)column)
      return TRUE;
  for (EchField axis = ECH_FIELD_X; axis <= ECH_FIELD_Y; axis++)
    if ((int)column > reading->columns[axis] &&
        (int)column <= reading->columns[axis] + reading->frame.n_joined)
      return TRUE;
  return reading->also_used[column] || reading->frame.spare_x == (int)column ||
         reading->frame.spare_y == (int)column;
}

double ech_rate_any(const EchReading *reading, guint column, EchTerm term) {
  return reading->profile->columns[column].matches.of[term];
}

static double rate_text(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[term];
  if (match == ECH_MATCH_WHOLE)
    return 2 * match;
  if (!match || !stats->filled || ech_column_is_numeric(stats))
    return 0;
  /* "city" is a likelier name than "admin_name". */
  if (match == ECH_MATCH_LOOSE)
    match = ECH_MATCH_WORD + 1;
  /* The place's own name varies more than that of its province. */
  return match + 50.0 * ech_profile_count_values(reading->profile, column) / stats->filled;
}

double ech_rate_amount(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[term];
  if (!ech_column_is_numeric(stats))
    return match == ECH_MATCH_WHOLE ? ECH_MATCH_COMPOUND : 0;
  return match;
}

/* A postal code can be unique by chance, and is no id. */
static double rate_id(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[term];
  if (match == ECH_MATCH_WHOLE)
    return match;
  return match && stats->filled && !strcasestr(reading->profile->headers[column], "post") &&
         ech_profile_count_values(reading->profile, column) == stats->filled;
}

static int find_year(const char *header) {
  for (const char *c = header; *c; c++)
    if (strspn(c, "0123456789") == 4 && (*c == '1' || *c == '2'))
      return (int)g_ascii_strtoll(c, NULL, 10);
  return 0;
}

/* Of several populations, the whole beats a part and a later year an earlier one. */
static double rate_weight(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  const char *header = reading->profile->headers[column];
  double rating = MAX(ech_rate_amount(reading, column, ECH_TERM_PEOPLE),
                      ech_rate_amount(reading, column, ECH_TERM_WEIGHT));
  int year = find_year(header);
  if (!rating && year && strlen(header) == 4 && ech_column_is_numeric(stats))
    rating = ECH_MATCH_LOOSE / 2.0;
  if (!rating || stats->matches.of[ECH_TERM_ID] >= rating || stats->matches.of[ECH_TERM_COST])
    return 0;
  if (stats->matches.of[ECH_TERM_PART] || stats->matches.of[ECH_TERM_RATIO] || strchr(header, '%'))
    rating *= 0.55;
  else if (stats->matches.of[ECH_TERM_TOTAL])
    rating += 5;
  return rating + year * 1e-3;
}

static double rate_category(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[term];
  if (term == ECH_TERM_STATUS && stats->matches.of[ECH_TERM_EXISTING] == ECH_MATCH_WHOLE)
    match = MAX(match, ECH_MATCH_WORD);
  if (match == ECH_MATCH_WHOLE)
    return match;
  if (term == ECH_TERM_STATUS ? match <= ECH_MATCH_LOOSE : !match)
    return 0;
  return stats->filled && ech_profile_count_values(reading->profile, column) <= MAX_CATEGORIES
             ? match
             : 0;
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

/* With no name to go by, the largest figures are the likeliest to be people. */
static double rate_numbers(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  gboolean fits =
      ech_column_is_numeric(stats) && stats->least >= 0 && !stats->matches.of[ECH_TERM_ID];
  return fits ? 2 - 1 / (1 + stats->sum) : 0;
}

/* The first few free columns that rate at least this well, quoted; NULL when there is none. */
static char *list_columns(const EchReading *reading, EchRateFunc rate, double least) {
  GString *list = g_string_new(NULL);
  for (guint i = 0, count = 0; i < reading->profile->n_columns && count <= MAX_RIVALS; i++) {
    if (ech_reading_is_taken(reading, i) || rate(reading, i, ECH_TERM_WEIGHT) < least)
      continue;
    if (count++ == MAX_RIVALS)
      g_string_append(list, ", …");
    else
      g_string_append_printf(list, "%s“%s”", list->len ? ", " : "", reading->profile->headers[i]);
  }
  return g_string_free(list, list->len == 0);
}

static void choose_weight(EchReading *reading) {
  if (ech_reading_is_given(reading, ECH_FIELD_WEIGHT))
    return;
  double rating = 0;
  gboolean has_header = ech_profile_has_header(reading->profile);
  int column = ech_reading_find_best(reading, has_header ? rate_weight : rate_numbers, 0, &rating);
  reading->columns[ECH_FIELD_WEIGHT] = column;
  if (column < 0) {
    g_autofree char *unused = list_columns(reading, rate_numbers, 1);
    if (unused)
      ech_reading_note(reading,
                       _("No column is named as people or demand, so each place counts as 1. "
                         "These hold numbers: %s."),
                       unused);
    return;
  }
  const char *header = reading->profile->headers[column];
  if (ech_text_matches(header, SCALED_HEADER))
    ech_reading_note(
        reading,
        _("“%s” seems to count thousands or millions. Its figures were taken as they stand."),
        header);
  g_autofree char *rivals = list_columns(reading, rate_weight, rating / 2);
  if (rivals)
    ech_reading_note(reading,
                     _("“%s” was taken as the weight, as its name best fits a whole and recent "
                       "count. It could also be %s."),
                     header, rivals);
  else if (rating < ECH_MATCH_COMPOUND)
    ech_reading_note(reading, _("“%s” was taken as the weight, as no column fits better."), header);
}

static double rate_unnamed_text(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  return stats->filled && !ech_column_is_numeric(stats);
}

static void choose_id(EchReading *reading) {
  ech_reading_choose(reading, ECH_FIELD_ID, rate_id, ECH_TERM_ID);
  if (ech_reading_is_given(reading, ECH_FIELD_ID))
    return;
  const EchProfile *profile = reading->profile;
  if (!ech_profile_has_header(profile) && !ech_reading_is_taken(reading, 0) &&
      profile->n_columns > 3 && ech_profile_count_values(profile, 0) == profile->columns[0].filled)
    reading->columns[ECH_FIELD_ID] = 0;
  reading->ids_guessed =
      ech_reading_get_match(reading, ECH_FIELD_ID, ECH_TERM_ID) < ECH_MATCH_WHOLE;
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
      g_autofree char *header = ech_fold_text(reading->profile->headers[column]);
      if (g_str_equal(header, key) && !ech_reading_is_taken(reading, column))
        reading->columns[field->field] = (int)column;
    }
  }
}

/* How many rows of the sample the matrix knows by this column, or for none by their numbers. */
static guint count_known_ids(const EchReading *reading, int column) {
  const EchProfile *profile = reading->profile;
  guint count = 0;
  for (guint i = profile->data_row; i < profile->sample->len; i++) {
    g_autofree char *number = g_strdup_printf("%u", i - profile->data_row + 1);
    const char *id = column < 0 ? number : ech_row_get(ech_profile_get_row(profile, i), column);
    count += *id && reading->options->is_known_id(id, reading->options->id_data);
  }
  return count;
}

static void choose_id_of_matrix(EchReading *reading) {
  if (!reading->options->is_known_id || ech_reading_is_given(reading, ECH_FIELD_ID))
    return;
  const EchProfile *profile = reading->profile;
  int usual = reading->columns[ECH_FIELD_ID], best = usual;
  guint most = count_known_ids(reading, usual);
  for (int i = 0; i < (int)profile->n_columns; i++) {
    gboolean is_free = !ech_reading_is_taken(reading, i) || i == reading->columns[ECH_FIELD_NAME] ||
                       i == reading->columns[ECH_FIELD_ZONE];
    if (!is_free || ech_profile_count_values(profile, i) < profile->columns[i].filled)
      continue;
    guint count = count_known_ids(reading, i);
    if (count > most || (count > 0 && count == most && best < 0)) {
      most = count;
      best = i;
    }
  }
  if (best == usual)
    return;
  reading->columns[ECH_FIELD_ID] = best;
  reading->ids_guessed = FALSE;
  ech_reading_note(reading, _("“%s” was taken as the id, as the matrix uses its values."),
                   profile->headers[best]);
}

static gboolean choose_place_columns(EchReading *reading) {
  choose_by_keys(reading);
  gboolean has_position = ech_reading_choose_position(reading);
  /* A name may serve as the id too. */
  int given_id = reading->columns[ECH_FIELD_ID];
  reading->columns[ECH_FIELD_ID] = ECH_NO_COLUMN;
  ech_reading_choose(reading, ECH_FIELD_NAME,
                     ech_profile_has_header(reading->profile) ? rate_text : rate_unnamed_text,
                     ECH_TERM_NAME);
  reading->columns[ECH_FIELD_ID] = given_id;
  choose_id(reading);
  if (reading->import->kind == ECH_TABLE_DEMAND) {
    choose_weight(reading);
    ech_reading_choose(reading, ECH_FIELD_ZONE, rate_text, ECH_TERM_ZONE);
  } else {
    ech_reading_choose(reading, ECH_FIELD_STATUS, rate_category, ECH_TERM_STATUS);
    ech_reading_choose(reading, ECH_FIELD_LEVEL, rate_category, ECH_TERM_LEVEL);
    ech_reading_choose(reading, ECH_FIELD_FIXED_COST, ech_rate_amount, ECH_TERM_COST);
    if (!ech_reading_is_given(reading, ECH_FIELD_FIXED_COST) &&
        reading->columns[ECH_FIELD_FIXED_COST] >= 0 &&
        ech_reading_get_match(reading, ECH_FIELD_FIXED_COST, ECH_TERM_COST) < ECH_MATCH_WHOLE)
      ech_reading_note(reading, _("“%s” was taken as the fixed cost, from its name."),
                       ech_reading_get_header(reading, ECH_FIELD_FIXED_COST));
  }
  choose_id_of_matrix(reading);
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

gboolean ech_reading_choose_columns(EchReading *reading) {
  static gboolean (*const choosers[])(EchReading *) = {
      [ECH_TABLE_DEMAND] = choose_place_columns,
      [ECH_TABLE_SITES] = choose_place_columns,
      [ECH_TABLE_JOBS] = ech_reading_choose_jobs_columns,
      [ECH_TABLE_STAFF] = ech_reading_choose_staff_columns,
  };
  return place_given_columns(reading) && choosers[reading->import->kind](reading);
}

double ech_reading_rate_best(const EchReading *reading, EchRateFunc rate, EchTerm term) {
  double rating = 0;
  ech_reading_find_best(reading, rate, term, &rating);
  return rating;
}

static gboolean names_position(const EchReading *reading) {
  return ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_LATITUDE) ||
         ech_rows_is_map(reading->rows) ||
         ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_Y) > ECH_MATCH_LOOSE;
}

/* Words such as "hospital" in the file's name or its first row of data. */
static gboolean speaks_of_facilities(const EchReading *reading) {
  g_autofree char *file = g_path_get_basename(ech_rows_get_name(reading->rows));
  const EchProfile *profile = reading->profile;
  gboolean found = ech_match_terms(file).of[ECH_TERM_FACILITY] > 0;
  if (profile->data_row < profile->sample->len) {
    const EchRow *row = ech_profile_get_row(profile, profile->data_row);
    for (guint i = 0; i < row->n_cells && !found; i++)
      found = ech_match_terms(row->cells[i]).of[ECH_TERM_FACILITY] > 0;
  }
  return found;
}

EchTableKind ech_reading_guess_kind(const EchReading *reading) {
  if (ech_profile_has_header(reading->profile) && !names_position(reading)) {
    EchTableKind kind = ech_reading_guess_workforce_kind(reading);
    if (kind != ECH_TABLE_UNKNOWN)
      return kind;
  }
  const char *weight = reading->options->column_names[ECH_FIELD_WEIGHT];
  if ((weight && *weight) || ech_reading_rate_best(reading, rate_weight, 0) >= ECH_MATCH_COMPOUND)
    return ECH_TABLE_DEMAND;
  if (ech_reading_rate_best(reading, ech_rate_amount, ECH_TERM_COST) > ECH_MATCH_LOOSE ||
      ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_STATUS) == ECH_MATCH_WHOLE ||
      ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_LEVEL) == ECH_MATCH_WHOLE ||
      g_hash_table_size(reading->options->meanings) > 0 || speaks_of_facilities(reading))
    return ECH_TABLE_SITES;
  return ECH_TABLE_DEMAND;
}
