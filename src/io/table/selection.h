/* Which rows of a table are read: by the user's filters, and by the reader's own where places
 * repeat. */
#pragma once

#include "io/table/columns/profile.h"
#include "io/table/condition.h"

#include <echelon/import.h>

#define ECH_KEY_COLUMNS 4
/* A column with more values than this would make a useless menu. */
#define ECH_MAX_FILTER_VALUES 5000

typedef struct {
  guint column;
  EchCondition *condition;
  GHashTable *lines; /* unless NULL, those to keep, and the condition only describes them */
  gboolean is_automatic;
  char decimal_mark;
  GString *above;       /* the last value of a column of merged cells; else NULL */
  GHashTable *verdicts; /* by cell */
  GPtrArray *values;    /* the same cells in the order met, ending with NULL */
} EchFilter;

typedef struct {
  GPtrArray *filters;   /* of EchFilter */
  GPtrArray *notes;     /* on the automatic ones */
  guint n_rows, n_kept; /* since the last rewind */
  gboolean adds_up;     /* rows with one key make one place */
  int key_columns[ECH_KEY_COLUMNS];
  GArray *shown; /* of EchImportFilter */
  EchRow view;
  GPtrArray *view_cells;
} EchSelection;

EchSelection *ech_selection_new(void);
void ech_selection_free(EchSelection *selection);

EchFilter *ech_selection_add(EchSelection *selection, const EchProfile *profile, guint column,
                             const EchCondition *condition);
gboolean ech_selection_has_column(const EchSelection *selection, guint column);

void ech_selection_rewind(EchSelection *selection);
/* The row as it is to be read, valid until the next call, or NULL. An EchSelectFunc, for a
 * selection. */
const EchRow *ech_selection_apply(const EchRow *row, gpointer data);
/* A hash of the cells that tell which place a row is about. */
guint64 ech_selection_get_key(const EchSelection *selection, const EchRow *row);

/* Fills `shown`, once all rows have been seen. */
void ech_selection_finish(EchSelection *selection);
