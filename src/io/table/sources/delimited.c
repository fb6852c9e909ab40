#include "io/table/sources/source.h"
#include "io/table/text/splitter.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
  EchSource source;
  EchSplitter splitter;
} Delimited;

static EchSplitter *get_splitter(EchSource *source) { return &((Delimited *)source)->splitter; }

static void select_sheet(EchSource *source, guint sheet) {
  ech_splitter_rewind(get_splitter(source));
}

static gboolean next_row(EchSource *source, GError **error) {
  EchSplitResult result = ech_splitter_next(get_splitter(source));
  source->row = get_splitter(source)->row;
  if (result == ECH_SPLIT_ROW || result == ECH_SPLIT_END)
    return result == ECH_SPLIT_ROW;
  if (result == ECH_SPLIT_TOO_WIDE)
    return ech_refuse_wide_row(error);
  source->fault_column = (int)source->row.n_cells;
  return result == ECH_SPLIT_LONG_CELL ? ech_refuse_long_cell(error)
                                       : ech_refuse(error, _("A quotation mark is never closed."));
}

static guint64 count_rows(EchSource *source) {
  const EchSplitter *splitter = get_splitter(source);
  guint64 count = 0;
  for (const char *c = splitter->start; (c = memchr(c, '\n', splitter->end - c)); c++)
    count++;
  return count;
}

static double get_progress(EchSource *source) {
  const EchSplitter *splitter = get_splitter(source);
  return (double)(splitter->at - splitter->start) / (double)MAX(splitter->end - splitter->start, 1);
}

static void clear(EchSource *source) { ech_splitter_clear(get_splitter(source)); }

EchSource *ech_open_delimited(const EchInput *input, GError **error) {
  static const EchSourceFunctions functions = {select_sheet, next_row, count_rows, get_progress,
                                               clear};
  g_autoptr(EchSource) source = ech_source_new(sizeof(Delimited), &functions, input);
  if (!ech_decode_text(input->bytes, input->encoding, &source->decoded, error))
    return NULL;
  gsize length = 0;
  const char *text = g_bytes_get_data(source->decoded.text, &length);
  source->delimiter = ech_find_delimiter(text, length);
  ech_splitter_init(get_splitter(source), text, length, source->delimiter);
  return g_steal_pointer(&source);
}
