#include "solver/coverage/model/spans.h"

#include <string.h>

void ech_spans_init(EchSpans *matrix, guint max_rows) {
  *matrix = (EchSpans){.capacity = max_rows + 1, .starts = g_new0(guint, max_rows + 1)};
  matrix->spans = g_new(EchSpan, matrix->capacity);
}

void ech_spans_clear(EchSpans *matrix) {
  g_clear_pointer(&matrix->starts, g_free);
  g_clear_pointer(&matrix->spans, g_free);
}

static void make_room(EchSpans *matrix, guint count) {
  if (matrix->n_spans + count > matrix->capacity) {
    matrix->capacity += matrix->capacity / 2 + count;
    matrix->spans = g_renew(EchSpan, matrix->spans, matrix->capacity);
  }
}

void ech_spans_add(EchSpans *matrix, guint begin, guint end) {
  if (begin == end)
    return;
  guint count = matrix->n_spans;
  if (count > matrix->starts[matrix->n_rows] && matrix->spans[count - 1].end == begin) {
    matrix->spans[count - 1].end = end;
    return;
  }
  make_room(matrix, 1);
  matrix->spans[matrix->n_spans++] = (EchSpan){begin, end};
}

void ech_spans_end_row(EchSpans *matrix) { matrix->starts[++matrix->n_rows] = matrix->n_spans; }

/* Whether a span vanishes or joins the last is unpredictable, so this has no branch on it. */
void ech_spans_add_row(EchSpans *matrix, const EchSpans *from, guint row, const guint *ranks) {
  make_room(matrix, from->starts[row + 1] - from->starts[row]);
  EchSpan *spans = matrix->spans;
  guint count = matrix->n_spans;
  EchSpan last = {0, G_MAXUINT};
  ECH_FOR_SPANS (span, from, row) {
    guint begin = ranks[span->begin], end = ranks[span->end];
    guint joins = begin == last.end, counts = joins | (begin != end);
    count -= joins;
    last.begin ^= (last.begin ^ begin) & (joins - 1);
    last.end = end | (counts - 1);
    spans[count] = (EchSpan){last.begin, end};
    count += counts;
  }
  matrix->n_spans = count;
  ech_spans_end_row(matrix);
}

void ech_spans_append(EchSpans *matrix, const EchSpans *rows) {
  make_room(matrix, rows->n_spans);
  memcpy(matrix->spans + matrix->n_spans, rows->spans, rows->n_spans * sizeof(EchSpan));
  for (guint row = 1; row <= rows->n_rows; row++)
    matrix->starts[++matrix->n_rows] = matrix->n_spans + rows->starts[row];
  matrix->n_spans += rows->n_spans;
}

/* For each column of `row` that `other` lacks, counts a span or, given `spans`, notes its edge.
 * `other` may lie outside the matrix. */
static inline void mark_edges(const EchSpans *matrix, guint row, guint other, guint *cursors,
                              EchSpan *spans) {
  gboolean inside = other < matrix->n_rows;
  const EchSpan *gap = matrix->spans + (inside ? matrix->starts[other] : 0);
  const EchSpan *last = matrix->spans + (inside ? matrix->starts[other + 1] : 0);
  ECH_FOR_SPANS (span, matrix, row) {
    for (guint column = span->begin; column < span->end;) {
      while (gap < last && gap->end <= column)
        gap++;
      guint stop = gap < last ? MIN(span->end, gap->begin) : span->end;
      for (; column < stop; column++) {
        if (!spans)
          cursors[column]++;
        else if (other == row + 1)
          spans[cursors[column]++].end = other;
        else
          spans[cursors[column]].begin = row;
      }
      if (gap < last)
        column = gap->end;
    }
  }
}

/* A column's span begins or ends only where neighbouring rows differ, so the time goes by spans. */
void ech_spans_transpose(const EchSpans *matrix, guint n_columns, EchSpans *transposed) {
  g_autofree guint *cursors = g_new0(guint, n_columns + 1);
  for (guint row = 0; row < matrix->n_rows; row++)
    mark_edges(matrix, row, row - 1, cursors, NULL);

  guint *starts = g_new0(guint, n_columns + 1);
  for (guint column = 0; column < n_columns; column++) {
    starts[column + 1] = starts[column] + cursors[column];
    cursors[column] = starts[column];
  }
  guint total = starts[n_columns];
  *transposed = (EchSpans){n_columns, total, total + 1, starts, g_new(EchSpan, total + 1)};
  for (guint row = 0; row < matrix->n_rows; row++) {
    mark_edges(matrix, row, row - 1, cursors, transposed->spans);
    mark_edges(matrix, row, row + 1, cursors, transposed->spans);
  }
}

void ech_spans_add_part(EchSpans *matrix, const EchSpans *from, guint row, EchSpan columns) {
  const EchSpan *span = from->spans + from->starts[row],
                *last = from->spans + from->starts[row + 1];
  if (ech_spans_row_may_meet(from, row, columns)) {
    make_room(matrix, last - span);
    while (span->end <= columns.begin)
      span++;
    for (; span < last && span->begin < columns.end; span++)
      matrix->spans[matrix->n_spans++] = (EchSpan){MAX(span->begin, columns.begin) - columns.begin,
                                                   MIN(span->end, columns.end) - columns.begin};
  }
  ech_spans_end_row(matrix);
}

void ech_spans_transpose_part(const EchSpans *matrix, EchSpan columns, EchSpans *transposed) {
  g_auto(EchSpans) part;
  ech_spans_init(&part, matrix->n_rows);
  for (guint row = 0; row < matrix->n_rows; row++)
    ech_spans_add_part(&part, matrix, row, columns);
  ech_spans_transpose(&part, columns.end - columns.begin, transposed);
}

gboolean ech_spans_row_includes(const EchSpans *matrix, guint row, guint part) {
  const EchSpan *outer = matrix->spans + matrix->starts[row];
  const EchSpan *last = matrix->spans + matrix->starts[row + 1];
  ECH_FOR_SPANS (span, matrix, part) {
    while (outer < last && outer->end < span->end)
      outer++;
    if (outer == last || outer->begin > span->begin)
      return FALSE;
  }
  return TRUE;
}

guint ech_spans_row_size(const EchSpans *matrix, guint row) {
  guint size = 0;
  ECH_FOR_SPANS (span, matrix, row)
    size += span->end - span->begin;
  return size;
}

guint ech_spans_count_common(const EchSpans *matrix, guint row, guint other) {
  const EchSpan *first = matrix->spans + matrix->starts[other];
  const EchSpan *last = matrix->spans + matrix->starts[other + 1];
  guint count = 0;
  ECH_FOR_SPANS (span, matrix, row) {
    while (first < last && first->end <= span->begin)
      first++;
    for (const EchSpan *part = first; part < last && part->begin < span->end; part++)
      count += MIN(part->end, span->end) - MAX(part->begin, span->begin);
  }
  return count;
}
