/* A sparse 0-1 matrix whose rows are runs of consecutive columns.
 *
 * Places are numbered along a space-filling curve, so the n points in a circle make some √n runs.
 * A sum over a row then costs two look-ups a run in a table of running totals, and adding to a row
 * costs two entries a run in a table of differences. */
#pragma once

#include <glib.h>

typedef struct {
  guint begin, end; /* `end` is past the last */
} EchSpan;

/* A row's spans rise, and neither touch nor overlap. */
typedef struct {
  guint n_rows, n_spans, capacity;
  guint *starts; /* by row, and one more */
  EchSpan *spans;
} EchSpans;

/* NOLINTBEGIN(bugprone-macro-parentheses): `span` names a new variable. */
#define ECH_FOR_SPANS(span, matrix, row)                                                           \
  for (const EchSpan *span = (matrix)->spans + (matrix)->starts[row],                              \
                     *const span##_end = (matrix)->spans + (matrix)->starts[(row) + 1];            \
       (span) < span##_end; (span)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Starts with no rows, and room for `max_rows`. */
void ech_spans_init(EchSpans *matrix, guint max_rows);
void ech_spans_clear(EchSpans *matrix);

/* Adds to the row being made, joining a span that it touches. An empty span is ignored. */
void ech_spans_add(EchSpans *matrix, guint begin, guint end);
void ech_spans_end_row(EchSpans *matrix);
/* Adds a row of another matrix with fewer columns: ranks[c] counts those kept before column c. */
void ech_spans_add_row(EchSpans *matrix, const EchSpans *from, guint row, const guint *ranks);

void ech_spans_transpose(const EchSpans *matrix, guint n_columns, EchSpans *transposed);

gboolean ech_spans_row_includes(const EchSpans *matrix, guint row, guint part);
guint ech_spans_row_size(const EchSpans *matrix, guint row);

static inline gboolean ech_spans_row_is_empty(const EchSpans *matrix, guint row) {
  return matrix->starts[row] == matrix->starts[row + 1];
}
