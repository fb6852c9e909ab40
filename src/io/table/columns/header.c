/* Finds the header: the row that names most columns, with any rows that belong to it. */
#include "io/table/cells/positions.h"
#include "io/table/columns/hxl.h"
#include "io/table/columns/profile.h"

#include <math.h>
#include <string.h>

#define SEARCHED_ROWS 100
#define SEARCHED_CELLS 512
#define MAX_EXTRA_ROWS 3
/* The rating of a row that names both coordinates, or a whole week. */
#define SURE_RATING 6

typedef struct {
  guint values;    /* numbers and positions */
  guint years;     /* values that could head a column */
  guint positions; /* in halves: a coordinate with decimals is one, a whole position two */
} Contents;

static Contents look_at(const EchRow *row) {
  Contents contents = {0};
  const EchNotation notation = {'.'};
  for (guint i = 0; i < MIN(row->n_cells, SEARCHED_CELLS); i++) {
    EchCoordinate number;
    EchPoint point;
    if (ech_parse_coordinate(row->cells[i], notation, &number)) {
      gboolean whole = number.value == floor(number.value);
      contents.values++;
      contents.years += whole && number.value >= 1800 && number.value <= 2200;
      contents.positions += !whole;
    } else if (ech_parse_position(row->cells[i], notation, &point) != ECH_SHAPE_NONE) {
      contents.values += 2;
      contents.positions += 2;
    }
  }
  return contents;
}

static guint rate_names(const EchRow *row) {
  guint n_cells = MIN(row->n_cells, SEARCHED_CELLS);
  gboolean named[ECH_N_COLUMN_TERMS] = {0};
  for (guint i = 0; i < n_cells; i++) {
    EchMatches matches = ech_match_terms(row->cells[i]);
    /* A cell counts once, or a title could name every column by itself. */
    EchTerm best = 0;
    for (EchTerm term = 0; term < ECH_N_COLUMN_TERMS; term++)
      if (matches.of[term] > matches.of[best])
        best = term;
    /* "North" is more often a place than a coordinate. */
    gboolean is_axis = best == ECH_TERM_X || best == ECH_TERM_Y;
    named[best] |= matches.of[best] >= (is_axis ? ECH_MATCH_WORD : ECH_MATCH_LOOSE);
  }
  guint rating = 0;
  for (EchTerm term = 0; term < ECH_N_COLUMN_TERMS; term++)
    rating += named[term] ? (term >= ECH_TERM_LONGITUDE && term <= ECH_TERM_Y ? 3 : 1) : 0;
  int days[ECH_DAYS];
  guint n_days = n_cells >= 5 ? ech_match_week(row->cells, n_cells, days) : 0;
  return rating + (n_days >= 5 ? 2 * n_days : 0);
}

static gboolean are_neighbours(const EchRow *upper, const EchRow *lower) {
  guint breaks = 0;
  for (guint i = 0; i < upper->n_cells; i++)
    for (const char *c = upper->cells[i]; *c; c++)
      breaks += *c == '\n';
  return lower->line <= upper->line + 1 + breaks;
}

static gboolean fills_gap(const EchRow *row, const EchRow *names) {
  for (guint i = 0; i < row->n_cells; i++)
    if (*row->cells[i] && !*ech_row_get(names, (int)i))
      return TRUE;
  return FALSE;
}

static gboolean could_be_header(const EchRow *row) {
  Contents contents = look_at(row);
  gboolean is_title = ech_row_count_filled(row) == (*row->cells[0] != '\0');
  return contents.values == contents.years && !is_title;
}

/* Headings over groups leave gaps or repeat, unlike a title that was cut at its commas. */
static gboolean groups_columns(const EchRow *row, const EchRow *names) {
  if (!could_be_header(row))
    return FALSE;
  for (guint i = 1; i < row->n_cells; i++)
    if (*row->cells[i] && (!*row->cells[i - 1] || g_str_equal(row->cells[i], row->cells[i - 1])))
      return TRUE;
  return fills_gap(row, names);
}

/* Units, years, or the names again in another language. */
static gboolean refines_columns(const EchRow *row, const EchRow *names) {
  if (!could_be_header(row))
    return FALSE;
  if (ech_is_missing_value(row->cells[0]) || rate_names(row) >= SURE_RATING)
    return TRUE;
  return look_at(row).values == 0 && (fills_gap(row, names) || strchr("([", *row->cells[0]));
}

/* The best row of names, or -1. Only a sure one can come after a row that looks like data. */
static int find_names(const EchProfile *profile, int *first_data) {
  int best = -1;
  guint best_rating = 0;
  for (guint i = 0; i < MIN(profile->sample->len, SEARCHED_ROWS); i++) {
    const EchRow *row = ech_profile_get_row(profile, i);
    Contents contents = look_at(row);
    guint filled = ech_row_count_filled(row);
    gboolean is_data = contents.positions >= 2 ||
                       (contents.values >= contents.years + 2 && 2 * contents.values >= filled);
    if (is_data && *first_data < 0)
      *first_data = (int)i;
    if (*first_data >= 0 && best_rating >= 3)
      break;
    guint rating = contents.positions >= 2 ? 0 : rate_names(row);
    if (rating > best_rating && (*first_data < 0 || rating >= SURE_RATING)) {
      best = (int)i;
      best_rating = rating;
      *first_data = -1;
    }
  }
  return best_rating >= 3 ? best : -1;
}

/* Where the names are not known, the header is the nearest wide row above the data. */
static int find_unknown_names(const EchProfile *profile, int first_data) {
  if (first_data < 0)
    return 0;
  guint width = ech_row_count_filled(ech_profile_get_row(profile, first_data));
  for (int i = first_data - 1; i >= 0; i--) {
    const EchRow *row = ech_profile_get_row(profile, i);
    Contents contents = look_at(row);
    if (2 * ech_row_count_filled(row) > width && contents.values == contents.years)
      return i;
  }
  return -1;
}

/* A row of tags ends the header, whatever language the row above it is in. */
static gboolean find_tags(EchProfile *profile) {
  for (guint i = 0; i < MIN(profile->sample->len, SEARCHED_ROWS); i++) {
    const EchRow *row = ech_profile_get_row(profile, i);
    if (!ech_row_holds_tags(row))
      continue;
    const EchRow *above = i > 0 ? ech_profile_get_row(profile, i - 1) : NULL;
    if (above && look_at(above).positions >= 2)
      return FALSE;
    profile->header_row = i - (above && ech_row_count_filled(above) > 1);
    profile->data_row = i + 1;
    profile->has_tags = TRUE;
    return TRUE;
  }
  return FALSE;
}

void ech_profile_find_header(EchProfile *profile) {
  if (find_tags(profile))
    return;
  int first_data = -1;
  int found = find_names(profile, &first_data);
  if (found < 0)
    found = find_unknown_names(profile, first_data);
  if (found < 0) {
    profile->header_row = profile->data_row = 0;
    return;
  }
  const EchRow *const *rows = (const EchRow *const *)profile->sample->pdata;
  guint top = found, end = found + 1;
  while (top > 0 && found - top < MAX_EXTRA_ROWS && are_neighbours(rows[top - 1], rows[top]) &&
         groups_columns(rows[top - 1], rows[found]))
    top--;
  while (end + 1 < profile->sample->len && end - found <= MAX_EXTRA_ROWS &&
         are_neighbours(rows[end - 1], rows[end]) && refines_columns(rows[end], rows[found]))
    end++;
  profile->header_row = top;
  profile->data_row = end;
}
