/* Finds where a table keeps its positions: by geometry, by name, and last by values alone. */
#include "io/table/columns/rating.h"
#include "io/table/inhabited.h"
#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_UNNAMED_SPAN 10

static gboolean is_most(guint count, const EchColumnStats *stats) {
  return 2 * count > stats->filled;
}

/* A column with just the right name is taken whatever it holds, so that its faults are named.
 * Among equals, degrees beat lengths such as the "Länge" of a street. */
static int find_axis(const EchReading *reading, EchTerm term, EchTerm other) {
  int best = ECH_NO_COLUMN, best_rating = 0;
  for (guint i = 0; i < reading->profile->n_columns; i++) {
    const EchColumnStats *stats = &reading->profile->columns[i];
    int match = stats->matches.of[term];
    gboolean fits = is_most(stats->coordinates, stats);
    gboolean is_ratio =
        (term == ECH_TERM_X || term == ECH_TERM_Y) && stats->matches.of[ECH_TERM_RATIO];
    if (!match || is_ratio || stats->matches.of[other] >= match ||
        ech_reading_is_taken(reading, i) || ech_profile_continues_angle(reading->profile, i) ||
        !(fits || (match == ECH_MATCH_WHOLE && !stats->pairs)))
      continue;
    int rating = match + (fits ? 100 : 0) + (is_most(stats->precise, stats) ? 50 : 0) -
                 (is_most(stats->beyond_360, stats) ? 60 : 0);
    if (rating > best_rating) {
      best = (int)i;
      best_rating = rating;
    }
  }
  return best;
}

static gboolean find_axes(const EchReading *reading, EchTerm x_term, EchTerm y_term, int *x,
                          int *y) {
  *x = ech_reading_is_given(reading, ECH_FIELD_X) ? reading->columns[ECH_FIELD_X]
                                                  : find_axis(reading, x_term, y_term);
  *y = ech_reading_is_given(reading, ECH_FIELD_Y) ? reading->columns[ECH_FIELD_Y]
                                                  : find_axis(reading, y_term, x_term);
  return *x >= 0 && *y >= 0 && *x != *y;
}

static int find_whole_position(const EchReading *reading, gboolean shapes) {
  int best = ECH_NO_COLUMN, best_rating = 0;
  for (guint i = 0; i < reading->profile->n_columns; i++) {
    const EchColumnStats *stats = &reading->profile->columns[i];
    const guint8 *match = stats->matches.of;
    int name =
        MAX(match[ECH_TERM_POSITION], MIN(match[ECH_TERM_LATITUDE], match[ECH_TERM_LONGITUDE]));
    if (!is_most(shapes ? stats->shapes : stats->pairs + stats->shapes, stats) ||
        !(shapes || name || (is_most(stats->precise, stats) && !match[ECH_TERM_RATIO])))
      continue;
    int rating = 1 + name + (is_most(stats->beyond_360, stats) ? 0 : 200);
    if (rating > best_rating) {
      best = (int)i;
      best_rating = rating;
    }
  }
  return best;
}

static gboolean holds_degrees(const EchReading *reading, guint column) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  guint fine = ech_profile_has_header(reading->profile) ? stats->precise
                                                        : stats->coordinates - stats->votes.whole;
  return is_most(fine, stats) && is_most(stats->coordinates, stats) &&
         !is_most(stats->beyond_180, stats) && !ech_reading_is_taken(reading, column) &&
         !stats->matches.of[ECH_TERM_PEOPLE] && !stats->matches.of[ECH_TERM_RATIO] &&
         !stats->matches.of[ECH_TERM_PART] && !stats->matches.of[ECH_TERM_MEASURE] &&
         !strchr(reading->profile->headers[column], '%') &&
         stats->matches.of[ECH_TERM_WEIGHT] <= ECH_MATCH_LOOSE;
}

static gboolean seems_longitude(const EchColumnStats *stats) {
  return stats->east_west || is_most(stats->beyond_90, stats) ||
         stats->matches.of[ECH_TERM_LONGITUDE] || stats->matches.of[ECH_TERM_X];
}

static gboolean seems_latitude(const EchColumnStats *stats) {
  return stats->north_south || stats->matches.of[ECH_TERM_LATITUDE] ||
         stats->matches.of[ECH_TERM_Y];
}

/* No header, a stand-in for one, or one with a trace of a coordinate's name. */
static gboolean could_name_axis(const EchProfile *profile, guint column) {
  const EchColumnStats *stats = &profile->columns[column];
  return stats->is_unheaded || stats->numbers < stats->coordinates ||
         stats->matches.of[ECH_TERM_POSITION] ||
         seems_longitude(&(EchColumnStats){stats->matches}) || seems_latitude(stats) ||
         ech_text_matches(profile->headers[column], "^(\\pL|col|column|field|var|unnamed)?[\\W_]*"
                                                    "\\d*$|^(lat|lon|lng)|(lat|lon|long|lng)$");
}

static gboolean parse_degrees(const char *cell, double *degrees) {
  return ech_parse_number(cell, strchr(cell, ',') ? ',' : '.', degrees) && fabs(*degrees) < 180;
}

/* Under headers that say something else, only values that lie together near a town are degrees. */
static gboolean could_be_axes(const EchProfile *profile, guint column) {
  if (could_name_axis(profile, column) && could_name_axis(profile, column + 1))
    return TRUE;
  const EchColumnStats *a = &profile->columns[column], *b = a + 1;
  gboolean is_near_town = FALSE;
  for (guint i = profile->data_row; i < profile->sample->len && !is_near_town; i++) {
    const EchRow *row = ech_profile_get_row(profile, i);
    double first = 0, second = 0;
    if (parse_degrees(ech_row_get(row, (int)column), &first) &&
        parse_degrees(ech_row_get(row, (int)column + 1), &second))
      is_near_town = ech_is_inhabited((EchPoint){first, second}) ||
                     ech_is_inhabited((EchPoint){second, first});
  }
  gboolean are_shares = a->least >= 0 && b->least >= 0 && a->most <= 1 && b->most <= 1;
  return is_near_town && !are_shares &&
         MAX(a->most - a->least, b->most - b->least) < MAX_UNNAMED_SPAN;
}

static gboolean find_axes_by_values(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  for (guint i = 0; i + 1 < profile->n_columns; i++) {
    if (!holds_degrees(reading, i) || !holds_degrees(reading, i + 1) || !could_be_axes(profile, i))
      continue;
    gboolean x_first =
        seems_longitude(&profile->columns[i]) || seems_latitude(&profile->columns[i + 1]);
    reading->columns[ECH_FIELD_X] = (int)i + !x_first;
    reading->columns[ECH_FIELD_Y] = (int)i + x_first;
    ech_reading_note(reading,
                     _("No headers name the position, so “%s” was taken for latitude and “%s” for "
                       "longitude from their values."),
                     ech_reading_get_header(reading, ECH_FIELD_Y),
                     ech_reading_get_header(reading, ECH_FIELD_X));
    return TRUE;
  }
  return FALSE;
}

static gboolean ask_for_position(EchReading *reading) {
  reading->import->lacks_positions = TRUE;
  int x = 0, y = 0;
  find_axes(reading, ECH_TERM_LONGITUDE, ECH_TERM_LATITUDE, &x, &y);
  if (x < 0 && y < 0) {
    find_axes(reading, ECH_TERM_X, ECH_TERM_Y, &x, &y);
    /* The E of a census's "B01003_001E" is no easting. */
    if ((x < 0) != (y < 0) &&
        ech_rate_any(reading, MAX(x, y), x < 0 ? ECH_TERM_Y : ECH_TERM_X) > ECH_MATCH_LOOSE)
      return ech_reading_ask(reading, ECH_ASK_COLUMNS, _("The column “%s” is missing."),
                             x < 0 ? "x" : "y");
    x = y = ECH_NO_COLUMN;
  }
  if ((x < 0) == (y < 0))
    return ech_reading_ask(reading, ECH_ASK_COLUMNS,
                           _("No columns of latitude and longitude (lat, lon) were found. A table "
                             "of codes or names needs a file of boundaries to join it to, or can "
                             "be matched to the built-in towns."));
  reading->columns[ECH_FIELD_X] = x;
  reading->columns[ECH_FIELD_Y] = y;
  return ech_reading_ask(reading, ECH_ASK_COLUMNS,
                         x < 0 ? _("The longitude column (lon) is missing.")
                               : _("The latitude column (lat) is missing."));
}

static int find_geometry(const EchReading *reading) {
  const EchProfile *profile = reading->profile;
  if (ech_rows_is_map(reading->rows) && profile->columns[profile->n_columns - 1].shapes)
    return (int)profile->n_columns - 1;
  return find_whole_position(reading, TRUE);
}

/* A geometry outranks columns, unless only they are known to be in degrees. */
static gboolean choose_geometry(EchReading *reading) {
  int geometry = find_geometry(reading), x = 0, y = 0;
  if (geometry < 0)
    return FALSE;
  const EchColumnStats *columns = reading->profile->columns;
  if (find_axes(reading, ECH_TERM_LONGITUDE, ECH_TERM_LATITUDE, &x, &y) &&
      !is_most(columns[y].beyond_360, &columns[y])) {
    if (!is_most(columns[geometry].beyond_360, &columns[geometry])) {
      reading->frame.spare_x = x;
      reading->frame.spare_y = y;
    } else if (!ech_rows_get_crs(reading->rows) && !reading->options->crs) {
      return FALSE;
    }
  }
  reading->columns[ECH_FIELD_POSITION] = geometry;
  return TRUE;
}

/* Trips have two positions. */
static void note_rival(EchReading *reading, EchTerm y_term, EchTerm x_term) {
  int rival = find_axis(reading, y_term, x_term);
  if (rival >= 0 && !ech_reading_is_given(reading, ECH_FIELD_Y))
    ech_reading_note(reading,
                     _("The position was read from “%s” and “%s” alone, as they fit best, although "
                       "“%s” has a like name."),
                     ech_reading_get_header(reading, ECH_FIELD_Y),
                     ech_reading_get_header(reading, ECH_FIELD_X),
                     reading->profile->headers[rival]);
}

static gboolean choose_axes(EchReading *reading, EchTerm x_term, EchTerm y_term) {
  int x = 0, y = 0;
  if (!find_axes(reading, x_term, y_term, &x, &y))
    return FALSE;
  reading->columns[ECH_FIELD_X] = x;
  reading->columns[ECH_FIELD_Y] = y;
  ech_reading_join_angle_columns(reading);
  note_rival(reading, y_term, x_term);
  return TRUE;
}

/* Whoever names a projection means the columns that are in it. */
static gboolean choose_projected_axes(EchReading *reading) {
  int x = 0, y = 0;
  const char *crs = reading->options->crs;
  return crs && !g_str_has_suffix(crs, ":4326") &&
         find_axes(reading, ECH_TERM_X, ECH_TERM_Y, &x, &y) &&
         is_most(reading->profile->columns[y].beyond_360, &reading->profile->columns[y]) &&
         choose_axes(reading, ECH_TERM_X, ECH_TERM_Y);
}

gboolean ech_reading_choose_position(EchReading *reading) {
  int *columns = reading->columns;
  if (columns[ECH_FIELD_POSITION] >= 0)
    return TRUE;
  gboolean may_be_whole = !ech_reading_is_given(reading, ECH_FIELD_POSITION) &&
                          columns[ECH_FIELD_X] < 0 && columns[ECH_FIELD_Y] < 0;
  if ((!ech_rows_is_map(reading->rows) && choose_projected_axes(reading)) ||
      (may_be_whole && choose_geometry(reading)) ||
      choose_axes(reading, ECH_TERM_LONGITUDE, ECH_TERM_LATITUDE))
    return TRUE;
  if (may_be_whole)
    columns[ECH_FIELD_POSITION] = find_whole_position(reading, FALSE);
  if (columns[ECH_FIELD_POSITION] >= 0 || choose_axes(reading, ECH_TERM_X, ECH_TERM_Y))
    return TRUE;
  gboolean is_free =
      !ech_reading_is_given(reading, ECH_FIELD_X) && !ech_reading_is_given(reading, ECH_FIELD_Y);
  if (is_free && find_axes_by_values(reading))
    return TRUE;
  if (reading->options->positions_optional && columns[ECH_FIELD_X] < 0 && columns[ECH_FIELD_Y] < 0)
    return TRUE;
  return ask_for_position(reading);
}
