/* Tells apart the rows that found no shape: totals, parts of an area that is there whole, rows of
 * other regions, and people who are really lost. */
#pragma once

#include "io/table/reading.h"

typedef struct {
  guint line;
  const char *key, *label;
  double weight; /* 0 when unknown */
  gboolean has_weight;
  const char *fault; /* why it has no shape; NULL when it has one */
} EchJoinedRow;

/* Lists them in the import, with a note. `rows` has every record of the table, in order. */
void ech_reading_explain_leftovers(EchReading *reading, const GArray *rows);
