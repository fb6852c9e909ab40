/* Outlines of sets of cells. */
#pragma once

#include <echelon/streets.h>

typedef struct {
  int width, height;
  const guint32 *marks; /* by cell: 0 unless it is in the set */
  const GArray *cells;  /* of guint32: those in the set */
} EchCellSet;

/* Receives a closed ring in columns and rows, which it may change. */
typedef void (*EchRingFunc)(EchPoint *points, guint count, gpointer data);

/* The rings run through the middles of the cells' sides, so none touches another. With rows going
 * down, outlines run clockwise and holes the other way. Cells that meet at a corner are joined. */
void ech_cell_set_trace(const EchCellSet *set, EchRingFunc func, gpointer data);
