#include "io/table/workforce-columns.h"

#include "io/table/columns/rating.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static gboolean require(EchReading *reading, EchField field) {
  return reading->columns[field] >= 0 ||
         ech_reading_ask(reading, ECH_ASK_COLUMNS, _("The column “%s” is missing."),
                         ech_field_get_key(field));
}

static void choose_grade(EchReading *reading) {
  ech_reading_choose(reading, ECH_FIELD_GRADE, ech_rate_any, ECH_TERM_GRADE);
  if (reading->columns[ECH_FIELD_GRADE] >= 0 || ech_reading_is_given(reading, ECH_FIELD_GRADE) ||
      ech_reading_is_taken(reading, 0))
    return;
  reading->columns[ECH_FIELD_GRADE] = 0;
  ech_reading_note(reading, _("No header names the grade, so the first column was taken for it."));
}

static gboolean has_days_down_the_side(const EchProfile *profile) {
  const char *cells[3 * ECH_DAYS];
  int rows[ECH_DAYS];
  if (profile->sample->len > G_N_ELEMENTS(cells))
    return FALSE;
  for (guint i = 0; i < profile->sample->len; i++)
    cells[i] = ech_row_first_filled(ech_profile_get_row(profile, i));
  return ech_match_week(cells, profile->sample->len, rows) == ECH_DAYS &&
         strlen(cells[rows[0]]) > 1;
}

gboolean ech_reading_choose_jobs_columns(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  if (has_days_down_the_side(profile))
    return ech_reading_ask(reading, ECH_ASK_COLUMNS,
                           _("The days run down the side. Transpose the table, so that it has a "
                             "column for each day and a row for each grade."));
  int days[ECH_DAYS];
  ech_match_week((const char *const *)profile->headers, profile->n_columns, days);
  gboolean by_place = !ech_profile_has_header(profile) && profile->n_columns == ECH_DAYS + 1;
  if (by_place)
    ech_reading_note(reading, _("There is no header, so the days were taken to start on Monday."));
  gboolean complete = TRUE;
  for (int day = 0; day < ECH_DAYS; day++) {
    EchField field = ECH_FIELD_MONDAY + day;
    if (ech_reading_is_given(reading, field))
      continue;
    reading->columns[field] = by_place ? day + 1 : ech_profile_has_header(profile) ? days[day] : -1;
    complete &= require(reading, field);
  }
  choose_grade(reading);
  return complete && require(reading, ECH_FIELD_GRADE);
}

/* "Hours per day" is not the days, nor "cost per hour" the hours. */
gboolean ech_reading_choose_staff_columns(EchReading *reading) {
  ech_reading_choose(reading, ECH_FIELD_COST, ech_rate_amount, ECH_TERM_COST);
  ech_reading_choose(reading, ECH_FIELD_HOURS, ech_rate_amount, ECH_TERM_HOURS);
  ech_reading_choose(reading, ECH_FIELD_DAYS, ech_rate_amount, ECH_TERM_DAYS);
  ech_reading_choose(reading, ECH_FIELD_PATTERN, ech_rate_any, ECH_TERM_PATTERN);
  choose_grade(reading);
  return require(reading, ECH_FIELD_GRADE) && require(reading, ECH_FIELD_COST) &&
         (reading->columns[ECH_FIELD_PATTERN] >= 0 || require(reading, ECH_FIELD_DAYS));
}

EchTableKind ech_reading_guess_workforce_kind(const EchReading *reading) {
  const EchProfile *profile = reading->profile;
  int days[ECH_DAYS];
  if (ech_match_week((const char *const *)profile->headers, profile->n_columns, days) >= 5 ||
      has_days_down_the_side(profile))
    return ECH_TABLE_JOBS;
  int n_signs = (ech_reading_rate_best(reading, ech_rate_amount, ECH_TERM_COST) > 0) +
                (ech_reading_rate_best(reading, ech_rate_amount, ECH_TERM_DAYS) > 0) +
                (ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_PATTERN) > 0);
  return n_signs >= 2 ? ECH_TABLE_STAFF : ECH_TABLE_UNKNOWN;
}
