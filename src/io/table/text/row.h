/* One row of a table, as cells of trimmed, valid UTF-8. */
#pragma once

#include <glib.h>

#define ECH_MAX_TABLE_BYTES ((gsize)1 << 30)
#define ECH_MAX_ROWS 5000000
#define ECH_MAX_COLUMNS 16384
#define ECH_MAX_CELL_BYTES (16 << 20)

typedef struct {
  guint line; /* from 1: where the row starts */
  guint n_cells;
  const char *const *cells;
  const guint8 *stored; /* for each cell, whether the file holds it as a number; NULL for text */
} EchRow;

/* Empty for a column that the row lacks, and for -1. */
static inline const char *ech_row_get(const EchRow *row, int column) {
  return (guint)column < row->n_cells ? row->cells[column] : "";
}

/* Such a cell has a decimal point and no grouping, whatever the cells of text beside it have. */
static inline gboolean ech_row_is_stored_number(const EchRow *row, int column) {
  return row->stored && (guint)column < row->n_cells && row->stored[column];
}
