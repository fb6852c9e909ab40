/* Inside the module: how large a raster's cells are on the ground, and their sums over squares. */
#pragma once

#include <gio/gio.h>

typedef struct {
  double width_km, height_km; /* in the middle of the raster */
  gboolean is_guessed;        /* for want of a coordinate system */
  int n_columns, n_rows;
  double *areas; /* at a lattice of sample cells, where they were asked for */
} EchCellSizes;

/* `crs` may be NULL: the units are then degrees if they can be, and otherwise metres. */
EchCellSizes ech_cell_sizes_measure(const double transform[6], int n_columns, int n_rows,
                                    const char *crs, gboolean with_areas);
/* In square km. */
double ech_cell_sizes_get_area(const EchCellSizes *sizes, int column, int row);
void ech_cell_sizes_clear(EchCellSizes *sizes);

typedef struct {
  gint64 key;
  double people, column_moment, row_moment;
} EchSquare;

/* Only inhabited squares take room. */
typedef struct {
  int n_columns, n_rows; /* of cells in a square */
  GPtrArray *list;       /* of EchSquare */
  GHashTable *by_key;
  EchSquare **recent;
} EchSquares;

EchSquares *ech_squares_new(int n_columns, int n_rows);
void ech_squares_free(EchSquares *squares);
/* Adds the people of `count` cells along a row. */
void ech_squares_add(EchSquares *squares, int column, int row, const double *people, int count);
/* Joins the squares in fours. */
void ech_squares_double(EchSquares *squares);
