/* Builds a model, and writes it in the part of the LP format that Cbc, HiGHS and GLPK all read. */
#include "base/files.h"
#include "solver/engine/mip-private.h"

#include <math.h>

#define LINE_WIDTH 72
#define BUFFER_SIZE 65536

typedef struct {
  guint column;
  double coefficient;
} Term;

typedef struct {
  guint end; /* in the terms */
  EchRelation relation;
  double right_side;
} Row;

EchMip *ech_mip_new(gboolean maximise) {
  EchMip *mip = g_new0(EchMip, 1);
  mip->maximise = maximise;
  mip->max_seconds = INFINITY;
  mip->columns = g_array_new(FALSE, FALSE, sizeof(EchMipColumn));
  mip->rows = g_array_new(FALSE, FALSE, sizeof(Row));
  mip->terms = g_array_new(FALSE, FALSE, sizeof(Term));
  mip->names = g_string_chunk_new(BUFFER_SIZE);
  return mip;
}

void ech_mip_free(EchMip *mip) {
  g_array_unref(mip->columns);
  g_array_unref(mip->rows);
  g_array_unref(mip->terms);
  g_string_chunk_free(mip->names);
  g_free(mip);
}

guint ech_mip_add_column(EchMip *mip, double objective, double lower, double upper, gboolean whole,
                         const char *name_format, ...) {
  char name[100];
  va_list arguments;
  va_start(arguments, name_format);
  g_vsnprintf(name, sizeof name, name_format, arguments);
  va_end(arguments);
  EchMipColumn column = {objective, lower, upper, whole, g_string_chunk_insert(mip->names, name)};
  g_array_append_val(mip->columns, column);
  return mip->columns->len - 1;
}

void ech_mip_add_term(EchMip *mip, guint column, double coefficient) {
  Term term = {column, coefficient};
  g_array_append_val(mip->terms, term);
}

void ech_mip_end_row(EchMip *mip, EchRelation relation, double right_side) {
  Row row = {mip->terms->len, relation, right_side};
  g_array_append_val(mip->rows, row);
}

guint ech_mip_get_n_columns(const EchMip *mip) { return mip->columns->len; }

double ech_mip_measure_row_spread(const EchMip *mip) {
  double spread = 1;
  for (guint row = 0, term = 0; row < mip->rows->len; row++) {
    double least = INFINITY, most = 0;
    for (; term < g_array_index(mip->rows, Row, row).end; term++) {
      double size = fabs(g_array_index(mip->terms, Term, term).coefficient);
      least = size > 0 && size < least ? size : least;
      most = MAX(most, size);
    }
    spread = fmax(spread, most / least);
  }
  return spread;
}

/* Readers disagree on empty sums, so those use a column "one" that is fixed at 1.
 */
typedef struct {
  const EchMip *mip;
  const EchRun *run; /* set when writing for Cbc */
  GOutputStream *stream;
  const EchScaling *scaling; /* set when writing for Cbc */
  GString *text;
  gsize line_start;
  gboolean stopped;
  GError *error;
} Writer;

static void flush(Writer *writer) {
  writer->stopped = writer->stopped ||
                    (writer->run != NULL && ech_run_is_interrupted(writer->run)) ||
                    !g_output_stream_write_all(writer->stream, writer->text->str, writer->text->len,
                                               NULL, NULL, &writer->error);
  g_string_truncate(writer->text, 0);
}

static void end_line(Writer *writer, const char *last_words) {
  g_string_append(writer->text, last_words);
  g_string_append_c(writer->text, '\n');
  if (writer->text->len >= BUFFER_SIZE)
    flush(writer);
  writer->line_start = writer->text->len;
}

static void wrap(Writer *writer) {
  if (writer->text->len - writer->line_start > LINE_WIDTH)
    end_line(writer, "");
}

static void put_word(Writer *writer, const char *word) {
  g_string_append_c(writer->text, ' ');
  g_string_append(writer->text, word);
}

static void put_number(Writer *writer, double value) {
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  if (isinf(value))
    put_word(writer, value < 0 ? "-inf" : "+inf");
  else
    put_word(writer, value == 0 ? "0" : ech_number_to_text(value, buffer));
}

static void put_name(Writer *writer, guint column) {
  char numbered[16];
  if (writer->run != NULL)
    g_snprintf(numbered, sizeof numbered, "x%u", column);
  put_word(writer, writer->run != NULL ? numbered : ech_mip_column(writer->mip, column)->name);
}

static void put_coefficient(Writer *writer, double coefficient) {
  wrap(writer);
  put_word(writer, coefficient < 0 ? "-" : "+");
  if (fabs(coefficient) != 1)
    put_number(writer, fabs(coefficient));
}

/* Every column is listed, as some readers refuse one that first appears among the bounds. */
static void write_objective(Writer *writer) {
  end_line(writer, writer->mip->maximise && !writer->scaling ? "Maximize" : "Minimize");
  put_word(writer, "objective:");
  for (guint i = 0; i < writer->mip->columns->len && !writer->stopped; i++) {
    put_coefficient(writer, writer->scaling ? ech_scaling_get_cost(writer->scaling, writer->mip, i)
                                            : ech_mip_column(writer->mip, i)->objective);
    put_name(writer, i);
  }
  put_coefficient(writer, 0);
  end_line(writer, " one");
}

static void write_rows(Writer *writer) {
  static const char *const relations[] = {
      [ECH_AT_MOST] = "<=", [ECH_EXACTLY] = "=", [ECH_AT_LEAST] = ">="};
  end_line(writer, "Subject To");
  guint next = 0;
  for (guint i = 0; i < writer->mip->rows->len && !writer->stopped; i++) {
    const Row *row = &g_array_index(writer->mip->rows, Row, i);
    g_string_append_printf(writer->text, " row%u:", i + 1);
    if (next == row->end)
      put_word(writer, "0 one");
    for (; next < row->end; next++) {
      const Term *term = &g_array_index(writer->mip->terms, Term, next);
      put_coefficient(writer, term->coefficient);
      put_name(writer, term->column);
    }
    put_word(writer, relations[row->relation]);
    put_number(writer, row->right_side);
    end_line(writer, "");
  }
  end_line(writer, " constant: one = 1");
}

static void write_columns(Writer *writer) {
  gboolean any_whole = FALSE;
  end_line(writer, "Bounds");
  for (guint i = 0; i < writer->mip->columns->len && !writer->stopped; i++) {
    const EchMipColumn *column = ech_mip_column(writer->mip, i);
    any_whole |= column->whole;
    if (column->lower == 0 && isinf(column->upper))
      continue;
    put_number(writer, column->lower);
    put_word(writer, "<=");
    put_name(writer, i);
    put_word(writer, "<=");
    put_number(writer, column->upper);
    end_line(writer, "");
  }
  if (!any_whole)
    return;
  end_line(writer, "Generals");
  for (guint i = 0; i < writer->mip->columns->len && !writer->stopped; i++)
    if (ech_mip_column(writer->mip, i)->whole) {
      wrap(writer);
      put_name(writer, i);
    }
  end_line(writer, "");
}

static gboolean write_model(Writer *writer, GError **error) {
  g_autoptr(GString) text = g_string_new(NULL);
  writer->text = text;
  write_objective(writer);
  write_rows(writer);
  write_columns(writer);
  end_line(writer, "End");
  flush(writer);
  if (writer->error == NULL)
    return TRUE;
  g_propagate_error(error, writer->error);
  return FALSE;
}

gboolean ech_mip_write(const EchMip *mip, GOutputStream *stream, GError **error) {
  return write_model(&(Writer){mip, NULL, stream}, error);
}

gboolean ech_mip_write_for_cbc(const EchMip *mip, const EchScaling *scaling, const EchRun *run,
                               GOutputStream *stream, GError **error) {
  return write_model(&(Writer){mip, run, stream, scaling}, error);
}
