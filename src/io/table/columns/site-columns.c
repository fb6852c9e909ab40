/* Finds the columns that give a site its status, level and cost. */
#include "io/table/columns/rating.h"
#include "io/table/columns/statuses.h"

#include <glib/gi18n-lib.h>

#define MAX_CATEGORIES 24

static gboolean holds_categories(const EchProfile *profile, guint column) {
  return profile->columns[column].filled &&
         ech_profile_count_values(profile, column) <= MAX_CATEGORIES;
}

static double rate_level(const EchReading *reading, guint column, EchTerm term) {
  int match = reading->profile->columns[column].matches.of[term];
  return match == ECH_MATCH_WHOLE || (match && holds_categories(reading->profile, column)) ? match
                                                                                           : 0;
}

/* Of several statuses, the one that counts says whether the site works. A header that is only
 * partly about that, such as "Open on Sundays", gives none. */
static double rate_status(const EchReading *reading, guint column, EchTerm term) {
  const guint8 *match = reading->profile->columns[column].matches.of;
  int tick = MAX(MAX(match[ECH_TERM_EXISTING], match[ECH_TERM_OPERATING]),
                 MAX(match[ECH_TERM_CLOSED], match[ECH_TERM_EXCLUDED]));
  if (match[term] < ECH_MATCH_WHOLE &&
      !((match[term] || tick == ECH_MATCH_WHOLE) && holds_categories(reading->profile, column)))
    return 0;
  double known = ech_profile_measure_statuses(reading->profile, column);
  if (match[term] <= ECH_MATCH_LOOSE && known <= 0.5)
    return 0;
  double rating =
      MAX(match[term], ECH_MATCH_COMPOUND) + 100 * known + (match[ECH_TERM_OPERATING] ? 15 : 0);
  return match[ECH_TERM_PAPERWORK] ? rating / 3 : rating;
}

/* How many of the sample's cells the user has given a meaning. */
static double rate_mapped(const EchReading *reading, guint column, EchTerm term) {
  const EchProfile *profile = reading->profile;
  guint count = 0;
  for (guint i = profile->data_row; i < profile->sample->len; i++) {
    g_autofree char *key = ech_fold_text(ech_row_get(ech_profile_get_row(profile, i), (int)column));
    count += *key && g_hash_table_contains(reading->options->spellings, key);
  }
  return count;
}

/* Whoever says what "Hospital" means has the column in mind that holds it. */
static void follow_mapped_values(EchReading *reading) {
  int level = reading->columns[ECH_FIELD_LEVEL];
  if (g_hash_table_size(reading->options->spellings) == 0 ||
      ech_reading_is_given(reading, ECH_FIELD_LEVEL) ||
      ech_reading_get_match(reading, ECH_FIELD_LEVEL, ECH_TERM_LEVEL) == ECH_MATCH_WHOLE ||
      (level >= 0 && rate_mapped(reading, level, 0) > 0))
    return;
  double count = 0;
  int best = ech_reading_find_best(reading, rate_mapped, 0, &count);
  if (best >= 0 && !ech_column_is_numeric(&reading->profile->columns[best]))
    reading->columns[ECH_FIELD_LEVEL] = best;
}

void ech_reading_choose_site_columns(EchReading *reading) {
  ech_reading_choose(reading, ECH_FIELD_STATUS, rate_status, ECH_TERM_STATUS);
  ech_reading_choose(reading, ECH_FIELD_LEVEL, rate_level, ECH_TERM_LEVEL);
  follow_mapped_values(reading);
  ech_reading_choose(reading, ECH_FIELD_FIXED_COST, ech_rate_amount, ECH_TERM_COST);
  if (!ech_reading_is_given(reading, ECH_FIELD_FIXED_COST) &&
      reading->columns[ECH_FIELD_FIXED_COST] >= 0 &&
      ech_reading_get_match(reading, ECH_FIELD_FIXED_COST, ECH_TERM_COST) < ECH_MATCH_WHOLE)
    ech_reading_note(reading, _("“%s” was taken as the fixed cost, from its name."),
                     ech_reading_get_header(reading, ECH_FIELD_FIXED_COST));
}
