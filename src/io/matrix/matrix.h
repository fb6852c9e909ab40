/* The steps of reading a user's cost table: its layout, its entries, and whom they belong to. */
#pragma once

#include "io/table/rows.h"

#include <echelon/roads.h>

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
  gboolean in_doubt; /* another choice of columns would do as well */
  gboolean evident;  /* it could hardly be any other kind of table */
  char decimal_mark;
  gboolean commas_in_doubt; /* costs such as "1,234", and none that settles the mark */
} MatrixLayout;

/* `wanted` holds the user's choice for each field, or NULL. A column that is not found is -1. */
MatrixLayout *ech_matrix_layout_detect(EchRows *rows, const MatrixDirectory *directory,
                                       char *const *wanted, GError **error);
void ech_matrix_layout_free(MatrixLayout *layout);
gboolean ech_matrix_layout_is_complete(const MatrixLayout *layout);
EchUnit ech_matrix_layout_get_unit(const MatrixLayout *layout);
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
  gboolean by_index; /* places may be called by their row, from 0 */
  EchUnit unit;
} MatrixEntries;

MatrixEntries *ech_matrix_entries_new(void);
void ech_matrix_entries_free(MatrixEntries *entries);
guint32 ech_matrix_entries_add_key(MatrixEntries *entries, MatrixField end, const char *text);

/* Reads an answer of OSRM's table service or Valhalla's matrix service. */
gboolean ech_matrix_is_json(const char *path);
gboolean ech_matrix_read_json(MatrixEntries *entries, const char *path, const char *cost_name,
                              GPtrArray *notes, GError **error);

EchCostTable *ech_matrix_assemble(const MatrixEntries *entries, const char *path,
                                  const EchProblem *problem, const MatrixDirectory *directory,
                                  GPtrArray *notes, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatrixDirectory, ech_matrix_directory_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatrixLayout, ech_matrix_layout_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatrixEntries, ech_matrix_entries_free)
