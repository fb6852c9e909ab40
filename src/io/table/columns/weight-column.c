/* Finds the column that counts people or other demand. */
#include "io/table/columns/rating.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_RIVALS 3
/* With fewer rows than this, numbers of one length are no sign of a code. */
#define LEAST_CODES 8
#define SCALED_HEADER                                                                              \
  "(?<![\\d.,])1?[.,' ]?000s?\\b|thousand|million|tausend|milliers|migliaia|en "                   \
  "miles|milhares|hiljad|хиљад|\\bтыс|\\btys\\b|\\bribu|بالألف|万|萬|千人|천명|lakh"

/* Of several populations, the whole beats a part and a later year an earlier one. */
double ech_rate_weight(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  const char *header = reading->profile->headers[column];
  double rating = MAX(ech_rate_amount(reading, column, ECH_TERM_PEOPLE),
                      ech_rate_amount(reading, column, ECH_TERM_WEIGHT));
  int year = ech_find_year(header);
  if (!rating && year && strlen(header) == 4 && ech_column_is_numeric(stats))
    rating = ECH_MATCH_LOOSE / 2.0;
  if (!rating || stats->matches.of[ECH_TERM_ID] >= rating || stats->matches.of[ECH_TERM_COST])
    return 0;
  if (stats->matches.of[ECH_TERM_RATIO] || strchr(header, '%'))
    rating *= 0.54;
  else if (stats->matches.of[ECH_TERM_PART])
    rating *= 0.55;
  else if (stats->matches.of[ECH_TERM_TOTAL])
    rating += 5;
  return rating + year * 1e-3;
}

/* With no name to go by, the largest figures are the likeliest to be people. */
static double rate_numbers(const EchReading *reading, guint column, EchTerm term) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  gboolean fits =
      ech_column_is_numeric(stats) && stats->least >= 0 && !stats->matches.of[ECH_TERM_ID];
  return fits ? 2 - 1 / (1 + stats->sum) : 0;
}

/* The first few free columns that rate at least this well, quoted; NULL when there is none. */
static char *list_rivals(const EchReading *reading, double least) {
  GString *list = g_string_new(NULL);
  for (guint i = 0, count = 0; i < reading->profile->n_columns && count <= MAX_RIVALS; i++) {
    if (ech_reading_is_taken(reading, i) || ech_rate_weight(reading, i, 0) <= least)
      continue;
    if (count++ == MAX_RIVALS)
      g_string_append(list, ", …");
    else
      g_string_append_printf(list, "%s“%s”", list->len ? ", " : "", reading->profile->headers[i]);
  }
  return g_string_free(list, list->len == 0);
}

/* Row numbers rise by one, and the codes of one region share their first digits. */
static gboolean holds_labels(const EchColumnStats *stats) {
  if (stats->votes.whole < stats->numbers)
    return FALSE;
  double count = stats->coordinates;
  gboolean is_serial = count > 1 && stats->most - stats->least + 1 == count &&
                       2 * stats->sum == count * (stats->least + stats->most);
  gboolean is_code =
      count >= LEAST_CODES && stats->least >= 1000 && stats->most < 1.2 * stats->least;
  return is_serial || is_code || stats->padded > 0 || stats->years == stats->numbers;
}

static double rate_unnamed_amount(const EchReading *reading, guint column, EchTerm term) {
  static const EchTerm others[] = {ECH_TERM_RATIO, ECH_TERM_MEASURE,  ECH_TERM_PERIOD,
                                   ECH_TERM_GROUP, ECH_TERM_LATITUDE, ECH_TERM_LONGITUDE,
                                   ECH_TERM_LEVEL, ECH_TERM_STATUS,   ECH_TERM_ZONE,
                                   ECH_TERM_NAME,  ECH_TERM_COST};
  const EchColumnStats *stats = &reading->profile->columns[column];
  for (gsize i = 0; i < G_N_ELEMENTS(others); i++)
    if (stats->matches.of[others[i]])
      return 0;
  /* "No." heads row numbers. */
  const guint8 *match = stats->matches.of;
  if (MAX(match[ECH_TERM_X], match[ECH_TERM_Y]) >= ECH_MATCH_LOOSE ||
      match[ECH_TERM_NO] == ECH_MATCH_WHOLE)
    return 0;
  gboolean is_flag = stats->most <= 1 && stats->votes.whole == stats->numbers;
  return rate_numbers(reading, column, term) > 0 && stats->numbers == stats->filled &&
         2 * stats->filled > ech_profile_count_rows(reading->profile) && !is_flag &&
         !holds_labels(stats) && !strchr(reading->profile->headers[column], '%');
}

static void choose_sole_amount(EchReading *reading) {
  guint count = 0;
  for (guint i = 0; i < reading->profile->n_columns; i++)
    count += !ech_reading_is_taken(reading, i) && rate_unnamed_amount(reading, i, 0) > 0;
  if (count == 1) {
    ech_reading_choose(reading, ECH_FIELD_WEIGHT, rate_unnamed_amount, 0);
    ech_reading_note(reading,
                     _("“%s” was taken as the weight, as it is the only column of amounts."),
                     ech_reading_get_header(reading, ECH_FIELD_WEIGHT));
  } else if (ech_reading_rate_best(reading, rate_numbers, 0) > 0) {
    ech_reading_note(reading,
                     _("No column is named as people or demand, so each place counts as 1."));
  }
}

void ech_reading_choose_weight(EchReading *reading) {
  if (ech_reading_is_given(reading, ECH_FIELD_WEIGHT))
    return;
  double rating = 0;
  gboolean has_header = ech_profile_has_header(reading->profile);
  int column =
      ech_reading_find_best(reading, has_header ? ech_rate_weight : rate_numbers, 0, &rating);
  reading->columns[ECH_FIELD_WEIGHT] = column;
  if (column < 0) {
    choose_sole_amount(reading);
    return;
  }
  const char *header = reading->profile->headers[column];
  if (ech_text_matches(header, SCALED_HEADER))
    ech_reading_note(
        reading,
        _("“%s” seems to count thousands or millions. Its figures were taken as they stand."),
        header);
  g_autofree char *rivals = list_rivals(reading, rating / 2);
  if (rivals)
    ech_reading_note(reading,
                     _("“%s” was taken as the weight, as its name best fits a whole and recent "
                       "count. It could also be %s."),
                     header, rivals);
  else if (rating < ECH_MATCH_COMPOUND)
    ech_reading_note(reading, _("“%s” was taken as the weight, as no column fits better."), header);
}
