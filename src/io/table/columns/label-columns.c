/* Finds the columns that label a place: its name, its id and its zone. */
#include "io/table/columns/rating.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Text further to the right is more likely a remark than a name. */
#define LABEL_COLUMNS 3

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

/* The header counts for little if most rows have no name below it. */
static double rate_name(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  double filled = (double)stats->filled / MAX(ech_profile_count_rows(reading->profile), 1);
  double rating = rate_text(reading, column, term);
  if (stats->matches.of[term] == ECH_MATCH_WHOLE)
    return filled >= 0.5 ? rating : 1 + 2 * ECH_MATCH_WHOLE * sqrt(filled);
  /* "Facility" may head names, but "Facility type" does not. */
  const guint8 *match = stats->matches.of;
  if (match[term] < ECH_MATCH_LOOSE &&
      (match[ECH_TERM_STATUS] || match[ECH_TERM_LEVEL] || match[ECH_TERM_ID]))
    return 0;
  gboolean names_group = stats->matches.of[ECH_TERM_GROUP] || stats->matches.of[ECH_TERM_PERIOD];
  return names_group ? rating / 4 : rating * sqrt(filled);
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

static double rate_unnamed_text(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  return stats->filled && !ech_column_is_numeric(stats);
}

/* Data frames are saved with their index first, under no header. */
static gboolean has_index(const EchReading *reading) {
  const EchProfile *profile = reading->profile;
  const EchColumnStats *stats = &profile->columns[0];
  return ech_profile_has_header(profile) && !ech_reading_is_taken(reading, 0) &&
         (stats->is_unheaded || ech_text_matches(profile->headers[0], "^(index|unnamed: 0)$")) &&
         stats->filled > 0 && stats->votes.whole == stats->filled &&
         ech_profile_count_values(profile, 0) == stats->filled;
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
  if (reading->columns[ECH_FIELD_ID] < 0)
    reading->columns[ECH_FIELD_ID] =
        has_index(reading) ? 0 : ech_rows_get_key_column(reading->rows);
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
                       i == reading->columns[ECH_FIELD_ZONE] ||
                       i == ech_rows_get_key_column(reading->rows);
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

static double rate_first_text(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  return column < LABEL_COLUMNS && rate_unnamed_text(reading, column, term) > 0 &&
         2 * (stats->coordinates + stats->pairs + stats->shapes) < stats->filled &&
         !stats->matches.of[ECH_TERM_MEASURE] && !stats->matches.of[ECH_TERM_FOOTNOTE] &&
         ech_profile_is_distinct(reading->profile, column);
}

void ech_reading_choose_labels(EchReading *reading) {
  /* A name may serve as the id too. */
  int given_id = reading->columns[ECH_FIELD_ID];
  reading->columns[ECH_FIELD_ID] = ECH_NO_COLUMN;
  ech_reading_choose(reading, ECH_FIELD_NAME,
                     ech_profile_has_header(reading->profile) ? rate_name : rate_unnamed_text,
                     ECH_TERM_NAME);
  reading->columns[ECH_FIELD_ID] = given_id;
  choose_id(reading);
}

void ech_reading_choose_zone(EchReading *reading) {
  ech_reading_choose(reading, ECH_FIELD_ZONE, rate_text, ECH_TERM_ZONE);
}

void ech_reading_finish_labels(EchReading *reading) {
  if (reading->columns[ECH_FIELD_NAME] < 0)
    ech_reading_choose(reading, ECH_FIELD_NAME, rate_first_text, ECH_TERM_NAME);
  choose_id_of_matrix(reading);
}
