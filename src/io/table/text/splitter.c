#include "io/table/text/splitter.h"

#include <string.h>

void ech_splitter_init(EchSplitter *splitter, const char *text, gsize length, gunichar delimiter) {
  *splitter = (EchSplitter){
      .start = text,
      .end = text + length,
      .buffer = g_string_new(NULL),
      .offsets = g_array_new(FALSE, FALSE, sizeof(gsize)),
      .cells = g_ptr_array_new(),
  };
  g_unichar_to_utf8(delimiter, splitter->delimiter);
  ech_splitter_rewind(splitter);
}

void ech_splitter_clear(EchSplitter *splitter) {
  if (!splitter->buffer)
    return;
  g_string_free(g_steal_pointer(&splitter->buffer), TRUE);
  g_array_unref(splitter->offsets);
  g_ptr_array_unref(splitter->cells);
}

void ech_splitter_rewind(EchSplitter *splitter) {
  splitter->at = splitter->start;
  splitter->line = 1;
}

static gboolean is_blank(const char *text) {
  if ((guchar)*text < 128)
    return (guchar)*text <= ' ';
  gunichar c = g_utf8_get_char(text);
  return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT;
}

char *ech_trim_cell(char *cell, gsize length) {
  char *end = cell + length;
  while (cell < end && is_blank(cell))
    cell = g_utf8_next_char(cell);
  while (cell < end) {
    char *last = (guchar)end[-1] < 128 ? end - 1 : g_utf8_prev_char(end);
    if (!is_blank(last))
      break;
    end = last;
  }
  *end = '\0';
  return cell;
}

static inline gboolean is_line_end(char c) { return c == '\n' || c == '\r'; }

static inline gboolean ends_cell(const EchSplitter *splitter, const char *c) {
  if (c == splitter->end || is_line_end(*c))
    return TRUE;
  /* The text is valid UTF-8, so a matching first byte has all its followers. */
  return *c == splitter->delimiter[0] &&
         (!splitter->delimiter[1] ||
          memcmp(c, splitter->delimiter, strlen(splitter->delimiter)) == 0);
}

static const char *skip_spaces(const EchSplitter *splitter, const char *c) {
  while (c < splitter->end && *c == ' ')
    c++;
  return c;
}

static const char *skip_line_end(EchSplitter *splitter, const char *c) {
  splitter->line++;
  return c + (*c == '\r' && c + 1 < splitter->end && c[1] == '\n' ? 2 : 1);
}

/* Text may follow the closing quote, as in "Old" Town, but not after several lines: there a stray
 * quote has swallowed rows. */
static gboolean read_quoted(EchSplitter *splitter, const char *c) {
  guint first_line = splitter->line;
  while (c < splitter->end) {
    if (is_line_end(*c)) {
      g_string_append_c(splitter->buffer, '\n');
      c = skip_line_end(splitter, c);
    } else if (*c != '"') {
      g_string_append_c(splitter->buffer, *c++);
    } else if (c + 1 < splitter->end && c[1] == '"') {
      g_string_append_c(splitter->buffer, '"');
      c += 2;
    } else {
      splitter->at = c + 1;
      return splitter->line == first_line || ends_cell(splitter, c + 1) ||
             ends_cell(splitter, skip_spaces(splitter, c + 1));
    }
  }
  return FALSE;
}

static EchSplitResult read_cell(EchSplitter *splitter) {
  gsize offset = splitter->buffer->len;
  const char *c = splitter->at = skip_spaces(splitter, splitter->at);
  /* Spreadsheets keep leading zeros by writing ="007". */
  if (splitter->end - c > 1 && c[0] == '=' && c[1] == '"')
    c++;
  if (c < splitter->end && *c == '"' && !read_quoted(splitter, c + 1))
    return ECH_SPLIT_OPEN_QUOTE;
  for (c = splitter->at; !ends_cell(splitter, c);)
    c++;
  if (splitter->buffer->len - offset + (c - splitter->at) > ECH_MAX_CELL_BYTES)
    return ECH_SPLIT_LONG_CELL;
  g_string_append_len(splitter->buffer, splitter->at, c - splitter->at);
  splitter->at = c;

  char *text = splitter->buffer->str;
  offset = ech_trim_cell(text + offset, splitter->buffer->len - offset) - text;
  g_string_append_c(splitter->buffer, '\0');
  if (splitter->row.n_cells == splitter->offsets->len)
    g_array_set_size(splitter->offsets, splitter->row.n_cells + 1);
  g_array_index(splitter->offsets, gsize, splitter->row.n_cells++) = offset;
  return ECH_SPLIT_ROW;
}

EchSplitResult ech_splitter_next(EchSplitter *splitter) {
  if (splitter->at == splitter->end)
    return ECH_SPLIT_END;
  EchRow *row = &splitter->row;
  *row = (EchRow){.line = splitter->line};
  g_string_truncate(splitter->buffer, 0);
  for (;;) {
    EchSplitResult result =
        row->n_cells < ECH_MAX_COLUMNS ? read_cell(splitter) : ECH_SPLIT_TOO_WIDE;
    if (result != ECH_SPLIT_ROW)
      return result;
    if (splitter->at == splitter->end || is_line_end(*splitter->at))
      break;
    splitter->at = g_utf8_next_char(splitter->at);
  }
  if (splitter->at < splitter->end)
    splitter->at = skip_line_end(splitter, splitter->at);

  if (splitter->cells->len < row->n_cells)
    g_ptr_array_set_size(splitter->cells, (int)row->n_cells);
  for (guint i = 0; i < row->n_cells; i++)
    splitter->cells->pdata[i] = splitter->buffer->str + g_array_index(splitter->offsets, gsize, i);
  row->cells = (const char *const *)splitter->cells->pdata;
  return ECH_SPLIT_ROW;
}
