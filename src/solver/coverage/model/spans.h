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
/* Forgets the rows, and keeps their room. */
static inline void ech_spans_empty(EchSpans *matrix) { matrix->n_rows = matrix->n_spans = 0; }

/* Adds to the row being made, joining a span that it touches. An empty span is ignored. */
void ech_spans_add(EchSpans *matrix, guint begin, guint end);
void ech_spans_end_row(EchSpans *matrix);
/* Adds a row of another matrix with fewer columns: ranks[c] counts those kept before column c. */
void ech_spans_add_row(EchSpans *matrix, const EchSpans *from, guint row, const guint *ranks);

/* Adds all the rows of another matrix. */
void ech_spans_append(EchSpans *matrix, const EchSpans *rows);

void ech_spans_transpose(const EchSpans *matrix, guint n_columns, EchSpans *transposed);
/* A row for each column of a range, in a time that goes by that range's spans and by the rows. */
void ech_spans_transpose_part(const EchSpans *matrix, EchSpan columns, EchSpans *transposed);
/* Adds the part of another matrix's row that lies in a range, counting columns from its start. */
void ech_spans_add_part(EchSpans *matrix, const EchSpans *from, guint row, EchSpan columns);

gboolean ech_spans_row_includes(const EchSpans *matrix, guint row, guint part);
guint ech_spans_row_size(const EchSpans *matrix, guint row);
/* The columns that both rows have. */
guint ech_spans_count_common(const EchSpans *matrix, guint row, guint other);

static inline gboolean ech_spans_row_is_empty(const EchSpans *matrix, guint row) {
  return matrix->starts[row] == matrix->starts[row + 1];
}

/* Whether the row neither ends before the columns nor begins after them. */
static inline gboolean ech_spans_row_may_meet(const EchSpans *matrix, guint row, EchSpan columns) {
  return !ech_spans_row_is_empty(matrix, row) &&
         matrix->spans[matrix->starts[row]].begin < columns.end &&
         matrix->spans[matrix->starts[row + 1] - 1].end > columns.begin;
}

/* The sum over a row, given the sum before each column. */
static inline double ech_spans_sum_row(const EchSpans *matrix, guint row, const double *totals) {
  double sum = 0;
  ECH_FOR_SPANS (span, matrix, row)
    sum += totals[span->end] - totals[span->begin];
  return sum;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchSpans, ech_spans_clear)
