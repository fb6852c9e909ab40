/* The steps of reading a user's cost table: its layout, its entries, and whom they belong to. */
#pragma once

#include "io/matrix/read.h"
#include "io/matrix/words.h"
#include "io/table/rows.h"

/* The ways in which a table can call a place. */
typedef enum { MATRIX_KEY_ID, MATRIX_KEY_NAME, MATRIX_KEY_INDEX, MATRIX_N_KEYS } MatrixKey;

typedef struct MatrixDirectory MatrixDirectory;

MatrixDirectory *ech_matrix_directory_new(const EchProblem *problem);
void ech_matrix_directory_free(MatrixDirectory *directory);
/* The place's index, or -1. Failing an exact match, it forgives what spreadsheets do to ids: case,
 * leading zeros and zeros after a decimal point. */
int ech_matrix_directory_find(const MatrixDirectory *directory, EchRole role, MatrixKey key,
                              const char *text);
/* Whether the text is the id or name of any place. */
gboolean ech_matrix_directory_knows(const MatrixDirectory *directory, const char *text);

/* A set of a table's labels, as forgiving as the directory. The second function is an EchIdTest. */
GHashTable *ech_matrix_labels_new(const GPtrArray *texts);
gboolean ech_matrix_labels_contain(const char *id, gconstpointer labels);

/* Opens the table in the code page in which most of its ids are known. */
EchRows *ech_matrix_open(const char *path, const MatrixDirectory *directory,
                         const EchMonitor *monitor, GError **error);

typedef enum { MATRIX_FROM, MATRIX_TO, MATRIX_COST, MATRIX_N_FIELDS } MatrixField;

typedef struct {
  GStrv headers;  /* over the columns; numbers where the file has none */
  guint n_before; /* rows before the first costs */
  guint n_named;  /* the columns that the header row reaches; 0 without one */
  gboolean wide;  /* then only the "from" column is used, and the headers are the targets */
  int columns[MATRIX_N_FIELDS];
  guint8 *holds_costs; /* in a wide table, by column: it has numbers, and could be a place's */
  guint8 *holds_text;
  const MatrixUnit *unit; /* NULL when the table names none */
  EchUnit measure;
  gboolean is_median; /* the cost is the middle one of several percentiles */
  gboolean in_doubt;  /* another choice of columns would do as well */
  gboolean evident;   /* it could hardly be any other kind of table */
  char decimal_mark;
  gboolean commas_in_doubt; /* costs such as "1,234", and none that settles the mark */
} MatrixLayout;

/* `wanted` holds the user's choice for each field, or NULL. A column that is not found is -1. */
MatrixLayout *ech_matrix_layout_detect(EchRows *rows, const MatrixDirectory *directory,
                                       char *const *wanted, EchUnit unit, GError **error);
void ech_matrix_layout_free(MatrixLayout *layout);
gboolean ech_matrix_layout_is_complete(const MatrixLayout *layout);

gboolean ech_matrix_layout_counts_from_zero(const MatrixLayout *layout);

/* The layout that ech_matrix_read() would use. */
MatrixLayout *ech_matrix_profile(const char *path, const EchProblem *problem, GError **error);

typedef struct {
  guint32 ends[2]; /* from and to, as indices into the keys */
  double cost;
} MatrixEntry;

/* A table as its file has it. */
typedef struct {
  GPtrArray *keys[2]; /* the distinct texts at each end */
  GHashTable *key_indices[2];
  GArray *entries;
  gboolean by_index;       /* places may be called by their row, from 0 */
  GPtrArray *other_labels; /* the text beside a wide table's "from" column */
  const MatrixUnit *unit;
  EchUnit measure;
  gboolean marks_gaps; /* its format has a sign for no route, so -1 need not be one */
  guint n_bad_cells;
  double lowest; /* of the negative costs that are no codes */
  guint lowest_line;
  GPtrArray *notes;
} MatrixEntries;

MatrixEntries *ech_matrix_entries_new(void);
void ech_matrix_entries_free(MatrixEntries *entries);
/* `line` may be 0. */
void ech_matrix_entries_add(MatrixEntries *entries, MatrixEntry entry, guint line);

/* What was asked for. */
typedef struct {
  const char *path;
  const EchMatrixRequest *request;
  const EchMonitor *monitor;
  char *wanted[MATRIX_N_FIELDS];
  const MatrixUnit *unit; /* of the file's costs, if the user has said */
} MatrixJob;

/* Sets an input error that names the file, and the line unless it is 0. Returns FALSE. */
gboolean ech_matrix_fail(const MatrixJob *job, guint line, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* One end's keys as places of one role. */
typedef struct {
  int *places; /* by key; -1 for none */
  guint n_found;
  MatrixKey way;
} MatrixMatch;

/* A table as it reads for one problem. */
typedef struct {
  EchProblem *problem;
  MatrixDirectory *directory;
  MatrixEntries *entries;
  MatrixMatch matches[2][2]; /* by end and role */
  int site_end;
} MatrixReading;

static inline int ech_matrix_get_end(const MatrixReading *reading, EchRole role) {
  return role == ECH_ROLE_SITES ? reading->site_end : !reading->site_end;
}

gboolean ech_matrix_read_table(MatrixReading *reading, const MatrixJob *job, GError **error);
void ech_matrix_match(MatrixReading *reading);
guint ech_matrix_count_found(const MatrixReading *reading);
/* Whether each key at the end is a place of the role, with no guess at their order. */
gboolean ech_matrix_end_is_found(const MatrixReading *reading, int end, EchRole role);
/* Whether it is matched by ids that run 1, 2, 3, as those of a file without any do. */
gboolean ech_matrix_may_be_row_numbers(const MatrixReading *reading, int end, EchRole role);
/* Refuses row numbers that match only in part, and notes those that match. */
gboolean ech_matrix_check_row_numbers(const MatrixReading *reading, const MatrixJob *job,
                                      EchRole role, EchIdSource source, GError **error);

gboolean ech_matrix_is_json(const char *path);
/* Reads and matches an answer of OSRM, Valhalla, openrouteservice or GraphHopper. */
gboolean ech_matrix_read_json(MatrixReading *reading, const MatrixJob *job, GError **error);

/* Drops the codes for no route, and leaves no cost below 0. */
gboolean ech_matrix_screen_costs(MatrixEntries *entries, const MatrixJob *job, GError **error);
/* Converts the costs as the job asks, and gives the unit that they then have. */
gboolean ech_matrix_settle_unit(MatrixReading *reading, const MatrixJob *job, EchUnit *result,
                                GError **error);
EchCostTable *ech_matrix_assemble(const MatrixReading *reading, const MatrixJob *job, EchUnit unit,
                                  GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatrixDirectory, ech_matrix_directory_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatrixLayout, ech_matrix_layout_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatrixEntries, ech_matrix_entries_free)
