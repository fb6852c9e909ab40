/* The state that the steps of an import share: profile, columns, frame, then the rows. */
#pragma once

#include "io/gis/projection.h"
#include "io/table/cells/positions.h"
#include "io/table/columns/profile.h"
#include "io/table/join/boundaries.h"
#include "io/table/selection.h"
#include "io/table/sources/request.h"
#include "model/place-fields.h"

#include <echelon/import.h>

#define ECH_NO_COLUMN (-1)
#define ECH_DETECT_COLUMN (-2)

typedef struct {
  guint level;
  EchSiteStatus status;
  gboolean has_status;
} EchMeaning;

struct EchImportOptions {
  EchTableKind kind;
  char *column_names[ECH_N_FIELDS];
  int column_indices[ECH_N_FIELDS];
  gboolean in_degrees; /* the columns were given as lat and lon */
  char *crs, *sheet, *encoding;
  char decimal_mark;
  gboolean skip_bad_rows, positions_optional, rates;
  EchRasterValues raster_values;
  double cell_km, total;
  EchMeaning usual;      /* of a site whose row does not say */
  GHashTable *meanings;  /* folded value to EchMeaning */
  GHashTable *spellings; /* folded value to the value as typed, for meanings given as text */
  GPtrArray *conditions; /* of EchCondition */
  char *join, *keys, *area, *zones;
  gboolean joins_towns;
  gboolean has_sure_positions;     /* as the built-in towns have, however far apart */
  const EchBoundaries *boundaries; /* those of `join`, lent while the table is read */
  gboolean reads_boundaries;       /* so keeps every cell, and every corner */
  EchWorkforce *workforce;
  EchIdTest is_known_id;
  gconstpointer id_data;
};

/* A skipped row that was a record, unlike a title, a total or a footnote. */
typedef struct {
  EchSkippedRow row;
  const char *label;
  double weight; /* NAN when unknown */
} EchLostRow;

struct EchImport {
  char *file; /* without its folder */
  EchOrigin origin;
  EchTableKind kind;
  EchImportQuestion question;
  char *question_message;
  EchPlaces *places;
  EchWorkforce *workforce;
  GStrv headers, sheets;
  guint sheet;
  int columns[ECH_N_FIELDS];
  char *encoding, *crs;
  GPtrArray *notes, *unused; /* both end with NULL; the second borrows headers */
  EchSelection *selection;
  gboolean lacks_positions, holds_polygons;
  guint n_unmatched_rows;
  EchPlaces *unmatched_shapes; /* NULL without a join */
  GPtrArray *cells;            /* of boundaries, place by place; they are kept in `text` */
  GArray *skipped, *lost, *values;
  GStringChunk *text; /* of the last three */
};

typedef struct EchJoin EchJoin;

/* How cells become positions. */
typedef struct {
  EchSpace space;
  const EchGisProjections *gis;
  EchCrs *projection;  /* NULL when positions are used as they stand */
  gboolean in_degrees; /* before any projection */
  gboolean o_is_east;
  gboolean latitude_first;      /* in pairs */
  int spare_x, spare_y;         /* columns that stand in for an empty geometry */
  int n_joined;                 /* columns after each axis that hold the rest of its angle */
  gboolean all_south, all_west; /* so says the header */
} EchFrame;

typedef struct {
  const EchImportOptions *options;
  EchRows *rows;
  EchProfile *profile;
  EchImport *import;
  int *columns; /* the import's */
  EchFrame frame;
  char marks[ECH_N_FIELDS];
  EchMarkVotes votes[ECH_N_FIELDS]; /* of the rows read so far */
  gboolean ids_guessed;             /* so they may be dropped if they repeat */
  int repeated_id;                  /* the column of ids, if one of them has come twice; else -1 */
  char *sheet_note;                 /* why this sheet was read, or NULL */
  double largest_total;             /* the weight in a skipped row of totals */
  gboolean *also_used;              /* by column: those read beside the fields' own */
  EchJoin *join;                    /* NULL unless the positions come from boundaries */
} EchReading;

/* Rasters, extracts and countries, in geodata.c. The request must outlive the rows. */

EchSourceRequest ech_source_request_for(const EchImportOptions *options);
void ech_source_request_clear(EchSourceRequest *request);
EchRows *ech_source_request_open(EchSourceRequest *request, const char *path, const char *encoding,
                                 const EchMonitor *monitor, GError **error);
void ech_source_request_finish(const EchSourceRequest *request, EchImport *import);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchSourceRequest, ech_source_request_clear)

/* Remarks, in reading.c */

void ech_reading_note(EchReading *reading, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Only the first question counts. Returns FALSE. */
gboolean ech_reading_ask(EchReading *reading, EchImportQuestion question, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* For a row that is no record. */
void ech_reading_skip(EchReading *reading, const EchRow *row, const char *reason);
/* For a record that the data will lack. */
void ech_reading_lose(EchReading *reading, const EchRow *row, const char *reason);
/* Skips a row that holds a bad value. Unless the row is a total or a footnote, or bad rows may be
 * skipped, that opens a question. Returns FALSE. */
gboolean ech_reading_reject(EchReading *reading, const EchRow *row, int column, const char *format,
                            ...) G_GNUC_PRINTF(4, 5);
/* Says why the filters keep no row. */
void ech_reading_ask_about_filters(EchReading *reading);
/* Puts first among the notes which rows were chosen. */
void ech_reading_note_filters(EchReading *reading);
/* Why a row is no record, if it is a total, a footnote or the header again; else NULL. */
const char *ech_reading_explain_row(const EchReading *reading, const EchRow *row);
/* The start of a cell, on one line, for a message. */
char *ech_quote_cell(const char *cell);

/* The first `most` of the texts in quotation marks, and how many more there are. */
char *ech_quote_list(const char *const *texts, guint count, guint most);

static inline const char *ech_reading_get_cell(const EchReading *reading, const EchRow *row,
                                               EchField field) {
  return ech_row_get(row, reading->columns[field]);
}

static inline const char *ech_reading_get_header(const EchReading *reading, EchField field) {
  return reading->profile->headers[reading->columns[field]];
}

/* How well the header of the field's column fits a term; 0 without a column. */
static inline int ech_reading_get_match(const EchReading *reading, EchField field, EchTerm term) {
  int column = reading->columns[field];
  return column < 0 ? 0 : reading->profile->columns[column].matches.of[term];
}

/* With the column's decimal mark, unless the file stores the cell as a number. */
static inline gboolean ech_reading_parse_number(const EchReading *reading, const EchRow *row,
                                                EchField field, double *value) {
  gboolean is_stored = ech_row_is_stored_number(row, reading->columns[field]);
  return ech_parse_number(ech_reading_get_cell(reading, row, field),
                          is_stored ? '.' : reading->marks[field], value);
}

/* A number that is not negative; otherwise rejects the row. */
gboolean ech_reading_get_amount(EchReading *reading, const EchRow *row, EchField field,
                                double *value);

/* Calls `func` for each selected row below the header. */
typedef void (*EchRowFunc)(EchReading *reading, const EchRow *row, gpointer data);
gboolean ech_reading_visit_rows(EchReading *reading, EchRowFunc func, gpointer data,
                                GError **error);

/* Decimal marks, in decimal-marks.c */

/* Decides from `votes`. Returns TRUE if that changes how a cell has been read. */
gboolean ech_reading_choose_marks(EchReading *reading);
void ech_reading_note_marks(EchReading *reading);

/* Columns, in columns.c and position-columns.c. Those that return FALSE have asked a question. */

EchTableKind ech_reading_guess_kind(const EchReading *reading);
/* This one returns FALSE only on an error. */
gboolean ech_reading_choose_columns(EchReading *reading, GError **error);
gboolean ech_reading_choose_position(EchReading *reading);
/* Whether the user has set the field's column, if only to none. */
gboolean ech_reading_is_given(const EchReading *reading, EchField field);
gboolean ech_reading_is_taken(const EchReading *reading, guint column);
/* Names the columns of numbers or statuses that nothing has read. */
void ech_reading_note_unused(EchReading *reading);

/* Angles over several cells, in angle-columns.c */

/* Whether the column holds the minutes or seconds of the one before. */
gboolean ech_profile_continues_angle(const EchProfile *profile, guint column);
/* Sets the frame's `n_joined` for the chosen axes. */
void ech_reading_join_angle_columns(EchReading *reading);
char *ech_reading_dup_joined_angle(const EchReading *reading, const EchRow *row, EchField axis);
void ech_reading_choose_hemispheres(EchReading *reading);

/* Positions, in frame.c and misplaced.c */

/* Fails on an unknown coordinate system, and may ask for one. */
gboolean ech_reading_choose_frame(EchReading *reading, GError **error);
/* Warns where the places that were read look misplaced. */
void ech_reading_check_frame(EchReading *reading, const EchBox *extent);

/* Rows, in place-rows.c, site-values.c and workforce-rows.c */

gboolean ech_reading_read_places(EchReading *reading, GError **error);
gboolean ech_reading_read_workforce(EchReading *reading, GError **error);

/* Places with several rows, in repeats/ */

/* Looks among the places that were read for a row a year, a sex or an age, and narrows the import's
 * selection to one row each. `changed` says whether the table must be read again. */
gboolean ech_reading_settle_repeats(EchReading *reading, gboolean *changed, GError **error);
