/* What the top of a sheet shows: where the header is, and what each column holds. */
#pragma once

#include "io/table/cells/numbers.h"
#include "io/table/columns/vocabulary.h"
#include "io/table/rows.h"

#include <string.h>

typedef struct {
  EchMatches matches;
  guint filled;
  guint numbers;     /* plain ones */
  guint coordinates; /* numbers and angles */
  guint precise;     /* angles, and numbers with three decimals or more */
  guint beyond_90, beyond_180, beyond_360;
  guint north_south, east_west;
  guint pairs, shapes;
  guint bracketed, second_beyond_90; /* of the pairs; the first are in square brackets */
  guint years, minus_ones;
  guint padded; /* whole numbers that start with a zero, as codes do */
  gboolean is_unheaded;
  double least, most, sum; /* of the coordinates */
  EchMarkVotes votes;
} EchColumnStats;

typedef struct {
  GPtrArray *sample;          /* of EchRow: titles, the header, then the first rows of data */
  guint header_row, data_row; /* in the sample; equal when there is no header */
  gboolean has_tags;          /* the header ends with a row of HXL */
  guint n_columns;
  GStrv headers;
  EchColumnStats *columns;
} EchProfile;

/* Reads from the start of the current sheet. */
EchProfile *ech_profile_new(EchRows *rows, GError **error);
void ech_profile_free(EchProfile *profile);
/* Samples the data again, from the rows for which `select` returns one. */
typedef const EchRow *(*EchSelectFunc)(const EchRow *row, gpointer data);
gboolean ech_profile_narrow(EchProfile *profile, EchRows *rows, EchSelectFunc select, gpointer data,
                            GError **error);

static inline const EchRow *ech_profile_get_row(const EchProfile *profile, guint index) {
  return profile->sample->pdata[index];
}

static inline guint ech_profile_count_rows(const EchProfile *profile) {
  return profile->sample->len - profile->data_row;
}

static inline gboolean ech_profile_has_header(const EchProfile *profile) {
  return profile->header_row < profile->data_row;
}

static inline gboolean ech_column_is_numeric(const EchColumnStats *stats) {
  return 2 * stats->numbers > stats->filled;
}

/* How many different values the column has in the sample. */
guint ech_profile_count_values(const EchProfile *profile, guint column);

/* Whether nearly every row of the sample has a value of its own in the column. */
gboolean ech_profile_is_distinct(const EchProfile *profile, guint column);
/* Whether the column names each region only in its first row, as merged cells and pivot tables do.
 */
gboolean ech_profile_has_merged_cells(const EchProfile *profile, guint column);

/* A stored number says nothing about the marks in the text beside it. */
static inline void ech_mark_votes_add_cell(EchMarkVotes *votes, const EchRow *row, int column) {
  if (ech_row_is_stored_number(row, column))
    votes->whole += !strchr(row->cells[column], '.');
  else
    ech_mark_votes_add(votes, ech_row_get(row, column));
}

guint ech_row_count_filled(const EchRow *row);
/* Empty for a blank row. */
const char *ech_row_first_filled(const EchRow *row);

/* Whether the row starts with a bare word such as "Total". */
gboolean ech_row_is_total(const EchRow *row);

/* Sets the profile's header_row and data_row from its sample. */
void ech_profile_find_header(EchProfile *profile);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchProfile, ech_profile_free)
