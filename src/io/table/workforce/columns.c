#include "io/table/workforce-columns.h"

#include "io/table/columns/rating.h"
#include "io/table/workforce/layout.h"
#include "io/table/workforce/times.h"

#include <glib/gi18n-lib.h>

/* A longer table with a column of days is more likely a log of calls. */
#define MAX_JOBS_ROWS 900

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

/* A missing day has no jobs, unless a column beside the others may be its misspelt one. */
static gboolean check_missing_days(EchReading *reading, const EchJobsLayout *layout) {
  guint missing = ECH_EVERY_DAY, first = G_MAXUINT, last = 0;
  for (guint i = 0; i < layout->counts->len; i++) {
    const EchCountColumn *count = &g_array_index(layout->counts, EchCountColumn, i);
    missing &= ~count->days;
    first = MIN(first, count->column);
    last = MAX(last, count->column);
  }
  for (guint day = 0; day < ECH_DAYS; day++)
    missing &= ~((guint)ech_reading_is_given(reading, ECH_FIELD_MONDAY + day) << day);
  if (missing == 0)
    return TRUE;
  guint reach = __builtin_popcount(missing) == 1;
  for (guint column = first - MIN(first, reach);
       column <= last + reach && column < reading->profile->n_columns; column++) {
    const EchColumnStats *stats = &reading->profile->columns[column];
    if (!ech_reading_is_taken(reading, column) && ech_column_is_numeric(stats) &&
        stats->matches.of[ECH_TERM_TOTAL] == 0 && stats->matches.of[ECH_TERM_HOURS] == 0)
      return require(reading, ECH_FIELD_MONDAY + __builtin_ctz(missing));
  }
  return TRUE;
}

gboolean ech_reading_choose_jobs_columns(EchReading *reading) {
  g_autoptr(EchJobsLayout) layout = ech_jobs_layout_new(reading);
  for (guint i = layout->counts->len; i-- > 0;) {
    const EchCountColumn *count = &g_array_index(layout->counts, EchCountColumn, i);
    reading->also_used[count->column] = TRUE;
    for (guint day = 0; day < ECH_DAYS; day++)
      if (count->days >> day & 1)
        reading->columns[ECH_FIELD_MONDAY + day] = (int)count->column;
  }
  if (layout->start_column >= 0)
    reading->also_used[layout->start_column] = TRUE;
  if (layout->counts->len == 0)
    return require(reading,
                   reading->columns[ECH_FIELD_DAY] >= 0 ? ECH_FIELD_JOBS : ECH_FIELD_MONDAY);
  if (layout->has_days_across && !ech_profile_has_header(reading->profile))
    ech_reading_note(reading, _("There is no header, so the days were taken to start on Monday."));
  if (reading->columns[ECH_FIELD_GRADE] >= 0 && !ech_reading_is_given(reading, ECH_FIELD_GRADE) &&
      ech_reading_get_match(reading, ECH_FIELD_GRADE, ECH_TERM_GRADE) == 0)
    ech_reading_note(reading, _("No header names the grade, so “%s” was taken for it."),
                     ech_reading_get_header(reading, ECH_FIELD_GRADE));
  if (!layout->has_days_across)
    return TRUE;
  const EchCountColumn *first = &g_array_index(layout->counts, EchCountColumn, 0);
  return check_missing_days(reading, layout) &&
         (first->grade != NULL || reading->columns[ECH_FIELD_SHIFT] >= 0 ||
          require(reading, ECH_FIELD_GRADE));
}

static double rate_available(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[term];
  gboolean is_of_time = stats->matches.of[ECH_TERM_DAYS] > 0 ||
                        stats->matches.of[ECH_TERM_HOURS] > 0 ||
                        stats->matches.of[ECH_TERM_SHIFT] > 0;
  return match >= ECH_MATCH_LOOSE && !is_of_time && (stats->numbers > 0 || stats->filled == 0)
             ? match
             : 0;
}

static double rate_shifts(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[term];
  return match == ECH_MATCH_WHOLE || (match >= ECH_MATCH_WORD && !ech_column_is_numeric(stats))
             ? match
             : 0;
}

static gboolean names_shift(const char *cell) { return ech_shift_guess_start(cell) >= 0; }

/* A lone "Shift" of "5x8" is the pattern; one of "Nights" is the pattern and the shifts too. */
static void choose_shifts(EchReading *reading) {
  ech_reading_choose(reading, ECH_FIELD_SHIFTS, rate_shifts, ECH_TERM_SHIFT);
  int pattern = reading->columns[ECH_FIELD_PATTERN];
  if (reading->columns[ECH_FIELD_SHIFTS] < 0 && !ech_reading_is_given(reading, ECH_FIELD_SHIFTS) &&
      pattern >= 0 && rate_shifts(reading, pattern, ECH_TERM_SHIFT) > 0 &&
      ech_profile_column_holds(reading->profile, pattern, names_shift))
    reading->columns[ECH_FIELD_SHIFTS] = pattern;
}

/* "Hours per day" is not the days, nor "cost per hour" the hours. */
gboolean ech_reading_choose_staff_columns(EchReading *reading) {
  ech_reading_choose(reading, ECH_FIELD_COST, ech_rate_amount, ECH_TERM_COST);
  ech_reading_choose(reading, ECH_FIELD_HOURS, ech_rate_amount, ECH_TERM_HOURS);
  ech_reading_choose(reading, ECH_FIELD_DAYS, ech_rate_amount, ECH_TERM_DAYS);
  ech_reading_choose(reading, ECH_FIELD_PATTERN, ech_rate_any, ECH_TERM_PATTERN);
  choose_grade(reading);
  ech_reading_choose(reading, ECH_FIELD_AVAILABLE, rate_available, ECH_TERM_AVAILABLE);
  choose_shifts(reading);
  return require(reading, ECH_FIELD_GRADE) && require(reading, ECH_FIELD_COST) &&
         (reading->columns[ECH_FIELD_PATTERN] >= 0 || require(reading, ECH_FIELD_DAYS));
}

EchTableKind ech_reading_guess_workforce_kind(const EchReading *reading) {
  const EchProfile *profile = reading->profile;
  int days[ECH_DAYS];
  if (ech_match_week((const char *const *)profile->headers, profile->n_columns, days) >= 5 ||
      __builtin_popcount(ech_profile_find_header_days(profile)) >= 5 ||
      (profile->sample->len <= MAX_JOBS_ROWS && ech_profile_find_day_column(profile) >= 0 &&
       ech_reading_rate_best(reading, ech_rate_amount, ECH_TERM_PEOPLE) < ECH_MATCH_WORD))
    return ECH_TABLE_JOBS;
  int n_signs = (ech_reading_rate_best(reading, ech_rate_amount, ECH_TERM_COST) > 0) +
                (ech_reading_rate_best(reading, ech_rate_amount, ECH_TERM_DAYS) > 0) +
                (ech_reading_rate_best(reading, ech_rate_any, ECH_TERM_PATTERN) > 0);
  if (n_signs >= 2)
    return ECH_TABLE_STAFF;
  guint n_shifts = 0;
  for (guint column = 1; column < MIN(profile->n_columns, ECH_MAX_SHIFTS); column++)
    n_shifts += ech_is_shift_name(profile->headers[column]);
  return n_shifts >= 2 && profile->columns[0].matches.of[ECH_TERM_GRADE] > 0 ? ECH_TABLE_JOBS
                                                                             : ECH_TABLE_UNKNOWN;
}
