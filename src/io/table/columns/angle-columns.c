/* Angles that one cell does not give whole: minutes, seconds and hemispheres in columns of their
 * own, and a hemisphere that only the header states. */
#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define FRACTION_HEADER                                                                            \
  "(mins?|minut\\w*|se[ckg]s?|se[ckg][ou]nd\\w*|мин\\w*|сек\\w*|['′\"″])\\W*$|"          \
  "^(lat|lon|long|lng)?[\\W_]*[ms]$"
/* One word and then the hemisphere, which rules out "Longitude (negative is west)". */
#define HEMISPHERE_HEADER(letter, words)                                                           \
  "^\\pL+([\\s(\\[°º]+(deg\\w*\\s+)?" letter "|[\\s(\\[°º_]+(deg\\w*\\s+)?(" words "))[)\\]]?$"

gboolean ech_profile_continues_angle(const EchProfile *profile, guint column) {
  if (column == 0 || column >= profile->n_columns)
    return FALSE;
  const EchColumnStats *own = &profile->columns[column], *before = own - 1;
  return own->filled > 0 && own->numbers == own->filled && own->least >= 0 && own->most <= 60 &&
         before->votes.whole == before->filled &&
         ech_text_matches(profile->headers[column], FRACTION_HEADER) &&
         (before->matches.of[ECH_TERM_LATITUDE] || before->matches.of[ECH_TERM_LONGITUDE] ||
          ech_profile_continues_angle(profile, column - 1));
}

static int count_fractions(const EchProfile *profile, int column) {
  int count = 0;
  while (count < 2 && ech_profile_continues_angle(profile, column + count + 1))
    count++;
  return count;
}

static gboolean holds_only_letters(const EchProfile *profile, int column, const char *letters) {
  guint count = 0;
  for (guint i = profile->data_row; i < profile->sample->len; i++) {
    const char *cell = ech_row_get(ech_profile_get_row(profile, i), column);
    count += *cell && !cell[1] && strchr(letters, *cell);
  }
  return count > 0 && (guint)column < profile->n_columns &&
         count == profile->columns[column].filled;
}

/* Both coordinates must be written alike, or "lat, lon, minutes" would pass for such a table. */
void ech_reading_join_angle_columns(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  int x = reading->columns[ECH_FIELD_X], y = reading->columns[ECH_FIELD_Y];
  int count = MIN(count_fractions(profile, x), count_fractions(profile, y));
  count += holds_only_letters(profile, x + count + 1, "EWO") &&
           holds_only_letters(profile, y + count + 1, "NS");
  reading->frame.n_joined = count;
  if (count > 0)
    ech_reading_note(
        reading,
        _("The latitude was put together from “%s” to “%s”, and the longitude from “%s” to “%s”."),
        profile->headers[y], profile->headers[y + count], profile->headers[x],
        profile->headers[x + count]);
}

char *ech_reading_dup_joined_angle(const EchReading *reading, const EchRow *row, EchField axis) {
  GString *angle = g_string_new(ech_reading_get_cell(reading, row, axis));
  for (int i = 1; i <= reading->frame.n_joined; i++) {
    const char *part = ech_row_get(row, reading->columns[axis] + i);
    g_string_append_printf(angle, " %s", *part || i == reading->frame.n_joined ? part : "0");
  }
  return g_string_free(angle, FALSE);
}

static gboolean lacks_sign(EchReading *reading, EchField axis, const char *header_pattern) {
  const EchColumnStats *stats = &reading->profile->columns[reading->columns[axis]];
  const char *header = ech_reading_get_header(reading, axis);
  if (stats->least < 0 || !ech_text_matches(header, header_pattern))
    return FALSE;
  ech_reading_note(
      reading, _("The values of “%s” were given a minus sign, as the header says south or west."),
      header);
  return TRUE;
}

void ech_reading_choose_hemispheres(EchReading *reading) {
  reading->frame.all_south =
      lacks_sign(reading, ECH_FIELD_Y, HEMISPHERE_HEADER("S", "south|sur|sul|sud|süd"));
  reading->frame.all_west =
      lacks_sign(reading, ECH_FIELD_X, HEMISPHERE_HEADER("W", "west|oeste|ouest|ovest"));
}
