#include "io/table/rows.h"

#include "base/files.h"
#include "io/gis/module.h"
#include "io/gis/tables.h"
#include "io/table/columns/vocabulary.h"
#include "io/table/formats.h"
#include "io/table/text/code-page.h"
#include "io/table/text/splitter.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define ROWS_PER_REPORT 2048

struct EchRows {
  char *name;
  const EchMonitor *monitor;
  guint n_read;

  EchDecoded decoded;
  EchSplitter splitter;

  const EchGisTables *gis;
  EchGisFile *file;
  guint sheet;
  guint64 n_sheet_rows;
  char *code_page; /* of cells that are not UTF-8, as in old Shapefiles */
  GPtrArray *cells;
  EchRow row;
};

static EchRows *new_rows(const char *name, const EchMonitor *monitor) {
  EchRows *rows = g_new0(EchRows, 1);
  rows->name = g_filename_display_name(name);
  rows->monitor = monitor;
  rows->cells = g_ptr_array_new_with_free_func(g_free);
  return rows;
}

void ech_rows_free(EchRows *rows) {
  if (rows->file)
    rows->gis->close(rows->file);
  ech_splitter_clear(&rows->splitter);
  ech_decoded_clear(&rows->decoded);
  g_ptr_array_unref(rows->cells);
  g_free(rows->code_page);
  g_free(rows->name);
  g_free(rows);
}

gboolean ech_rows_fail(const EchRows *rows, guint line, const char *column, GError **error,
                       const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  if (line && column)
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s, line %u, column “%s”: %s"), rows->name,
                line, column, cause);
  else if (line)
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s, line %u: %s"), rows->name, line, cause);
  else
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, "%s: %s", rows->name, cause);
  return FALSE;
}

static void mark_too_large(GError **error) {
  if (error && *error)
    (*error)->code = ECH_ERROR_TOO_LARGE;
}

static GCancellable *get_cancellable(const EchRows *rows) {
  return rows->monitor ? rows->monitor->cancellable : NULL;
}

/* Cancelling cuts a file short, and what that causes is no fault of the file's. `cause` may be
 * NULL. */
static void pass_on(const EchRows *rows, guint line, const GError *cause, GError **error) {
  if (g_cancellable_set_error_if_cancelled(get_cancellable(rows), error) || !cause)
    return;
  g_autofree char *message = g_utf8_make_valid(cause->message, -1);
  ech_rows_fail(rows, line, NULL, error, "%s", message);
  if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NO_SPACE))
    mark_too_large(error);
}

EchRows *ech_rows_open_bytes(GBytes *bytes, const char *name, const char *encoding,
                             const EchMonitor *monitor, GError **error) {
  g_autoptr(EchRows) rows = new_rows(name, monitor);
  g_autoptr(GError) cause = NULL;
  if (!ech_decode_text(bytes, encoding, &rows->decoded, &cause)) {
    pass_on(rows, 0, cause, error);
    return NULL;
  }
  gsize length = 0;
  const char *text = g_bytes_get_data(rows->decoded.text, &length);
  if (ech_is_document(text, length)) {
    ech_rows_fail(rows, 0, NULL, error,
                  _("The file is a web page, XML or a JSON list, and no table that Echelon can "
                    "read. Open it in a spreadsheet program, and save it as XLSX or CSV."));
    return NULL;
  }
  ech_splitter_init(&rows->splitter, text, length, ech_find_delimiter(text, length));
  return g_steal_pointer(&rows);
}

EchRows *ech_rows_open(const char *path, const char *encoding, const EchMonitor *monitor,
                       GError **error) {
  g_autoptr(GBytes) bytes = ech_read_file(path, ECH_MAX_TABLE_BYTES, error);
  if (!bytes)
    return NULL;
  EchGisFormat format = ECH_GIS_SHAPEFILE;
  if (!ech_has_extension(path, ".dbf") && !ech_sniff_format(bytes, &format))
    return ech_rows_open_bytes(bytes, path, encoding, monitor, error);

  g_autoptr(EchRows) rows = new_rows(path, monitor);
  rows->gis = ech_gis_get_functions(ECH_GIS_TABLES, error);
  if (!rows->gis)
    return NULL;
  g_autoptr(GError) cause = NULL;
  g_autoptr(GBytes) contents =
      ech_prepare_contents(bytes, format, encoding, &rows->decoded, &cause);
  if (contents)
    rows->file =
        rows->gis->open(path, contents, format, ECH_MAX_TABLE_BYTES, get_cancellable(rows), &cause);
  if (!rows->file) {
    pass_on(rows, 0, cause, error);
    return NULL;
  }
  rows->code_page = g_strdup(encoding);
  ech_rows_rewind(rows);
  return g_steal_pointer(&rows);
}

/* `column` is where the row went wrong. Returns NULL. */
static const EchRow *refuse_row(const EchRows *rows, guint line, guint column, EchSplitResult fault,
                                GError **error) {
  g_autofree char *letter = ech_column_letter(column);
  if (fault == ECH_SPLIT_OPEN_QUOTE) {
    ech_rows_fail(rows, line, letter, error, _("A quotation mark is never closed."));
    return NULL;
  }
  if (fault == ECH_SPLIT_TOO_WIDE)
    ech_rows_fail(rows, line, NULL, error, _("The row has more than the limit of %d columns."),
                  ECH_MAX_COLUMNS);
  else
    ech_rows_fail(rows, line, letter, error, _("The cell is longer than the limit of %d MiB."),
                  ECH_MAX_CELL_BYTES >> 20);
  mark_too_large(error);
  return NULL;
}

static const EchRow *next_text_row(EchRows *rows, GError **error) {
  EchSplitResult result = ech_splitter_next(&rows->splitter);
  const EchRow *row = &rows->splitter.row;
  if (result == ECH_SPLIT_ROW || result == ECH_SPLIT_END)
    return result == ECH_SPLIT_ROW ? row : NULL;
  return refuse_row(rows, row->line, row->n_cells, result, error);
}

/* Gathers the sheet's text that is not UTF-8, as one cell says too little, and comes back. */
static void guess_sheet_code_page(EchRows *rows) {
  g_autoptr(GString) sample = g_string_new(NULL);
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  guint line = 0;
  ech_rows_rewind(rows);
  while (rows->gis->next(rows->file, cells, &line, NULL) && line < rows->row.line + 1000) {
    for (guint i = 0; i < cells->len; i++)
      if (!g_utf8_validate(cells->pdata[i], -1, NULL))
        g_string_append_printf(sample, "%s ", (char *)cells->pdata[i]);
    g_ptr_array_set_size(cells, 0);
  }
  rows->code_page = ech_guess_code_page(sample->str, sample->len);
  ech_rows_rewind(rows);
  while (rows->gis->next(rows->file, cells, &line, NULL) && line < rows->row.line)
    g_ptr_array_set_size(cells, 0);
}

/* Takes the cell. */
static char *clean_cell(EchRows *rows, char *cell) {
  if (!g_utf8_validate(cell, -1, NULL)) {
    if (!rows->code_page)
      guess_sheet_code_page(rows);
    g_autofree char *raw = cell;
    g_autofree char *converted = g_convert(raw, -1, "UTF-8", rows->code_page, NULL, NULL, NULL);
    cell = g_utf8_make_valid(converted ? converted : raw, -1);
  }
  const char *start = ech_trim_cell(cell, strlen(cell));
  return memmove(cell, start, strlen(start) + 1);
}

static const EchRow *next_sheet_row(EchRows *rows, GError **error) {
  g_autoptr(GError) cause = NULL;
  g_ptr_array_set_size(rows->cells, 0);
  if (!rows->gis->next(rows->file, rows->cells, &rows->row.line, &cause)) {
    pass_on(rows, rows->row.line, cause, error);
    return NULL;
  }
  if (rows->cells->len > ECH_MAX_COLUMNS)
    return refuse_row(rows, rows->row.line, 0, ECH_SPLIT_TOO_WIDE, error);
  for (guint i = 0; i < rows->cells->len; i++) {
    /* The outline of a country may well be longer. */
    gboolean is_geometry = i + 1 == rows->cells->len && ech_rows_is_map(rows);
    if (!is_geometry && strlen(rows->cells->pdata[i]) > ECH_MAX_CELL_BYTES)
      return refuse_row(rows, rows->row.line, i, ECH_SPLIT_LONG_CELL, error);
    rows->cells->pdata[i] = clean_cell(rows, rows->cells->pdata[i]);
  }
  rows->row.n_cells = rows->cells->len;
  rows->row.cells = (const char *const *)rows->cells->pdata;
  return &rows->row;
}

static double get_progress(const EchRows *rows) {
  const EchSplitter *splitter = &rows->splitter;
  if (rows->file)
    return rows->row.line < rows->n_sheet_rows ? rows->row.line / (double)rows->n_sheet_rows : 0;
  return (double)(splitter->at - splitter->start) / (double)MAX(splitter->end - splitter->start, 1);
}

const EchRow *ech_rows_next(EchRows *rows, GError **error) {
  for (;;) {
    if (rows->n_read++ % ROWS_PER_REPORT == 0 &&
        !ech_monitor_step(rows->monitor, get_progress(rows), error))
      return NULL;
    const EchRow *row = rows->file ? next_sheet_row(rows, error) : next_text_row(rows, error);
    if (!row || ech_rows_is_map(rows))
      return row;
    for (guint i = 0; i < row->n_cells; i++)
      if (*row->cells[i])
        return row;
  }
}

void ech_rows_rewind(EchRows *rows) { ech_rows_select_sheet(rows, rows->sheet); }

void ech_rows_select_sheet(EchRows *rows, guint sheet) {
  rows->sheet = sheet;
  if (!rows->file) {
    ech_splitter_rewind(&rows->splitter);
    return;
  }
  rows->gis->select(rows->file, sheet);
  rows->n_sheet_rows = rows->gis->count_rows(rows->file);
}

const char *ech_rows_get_name(const EchRows *rows) { return rows->name; }

const char *const *ech_rows_get_sheets(const EchRows *rows) {
  static const char *const none[] = {NULL};
  return rows->file ? rows->gis->get_sheets(rows->file) : none;
}

const EchDecoded *ech_rows_get_decoding(const EchRows *rows) {
  const EchDecoded *decoded = &rows->decoded;
  return !rows->file || decoded->guessed || decoded->damaged ? decoded : NULL;
}

gunichar ech_rows_get_delimiter(const EchRows *rows) {
  return g_utf8_get_char(rows->splitter.delimiter);
}

gboolean ech_rows_is_map(const EchRows *rows) {
  return rows->file && rows->gis->is_map(rows->file);
}

gboolean ech_rows_is_sheet_hidden(const EchRows *rows, guint sheet) { return FALSE; }

int ech_rows_get_key_column(const EchRows *rows) { return -1; }

const char *const *ech_rows_get_notes(const EchRows *rows) {
  static const char *const none[] = {NULL};
  return none;
}

const char *ech_rows_get_crs(const EchRows *rows) {
  return rows->file ? rows->gis->get_crs(rows->file) : NULL;
}

guint64 ech_rows_estimate_count(const EchRows *rows) {
  if (rows->file)
    return rows->n_sheet_rows;
  guint64 count = 0;
  const char *end = rows->splitter.end;
  for (const char *c = rows->splitter.start; (c = memchr(c, '\n', end - c)); c++)
    count++;
  return count;
}

char *ech_column_letter(guint column) {
  GString *letters = g_string_new(NULL);
  for (guint rest = column + 1; rest > 0; rest = (rest - 1) / 26)
    g_string_prepend_c(letters, (char)('A' + (rest - 1) % 26));
  return g_string_free(letters, FALSE);
}

int ech_find_name(const char *const *names, guint n_names, const char *wanted) {
  for (guint i = 0; i < n_names; i++)
    if (g_str_equal(names[i], wanted))
      return (int)i;
  g_autofree char *folded = ech_fold_text(wanted);
  for (guint i = 0; *folded && i < n_names; i++) {
    g_autofree char *name = ech_fold_text(names[i]);
    if (g_str_equal(name, folded))
      return (int)i;
  }
  guint64 number = 0;
  if (n_names > 0 && g_ascii_string_to_unsigned(wanted, 10, 1, n_names, &number, NULL))
    return (int)number - 1;
  return -1;
}

int ech_find_column(const char *const *headers, guint n_headers, const char *wanted) {
  int named = ech_find_name(headers, n_headers, wanted);
  if (named >= 0)
    return named;
  for (guint i = 0; i < n_headers; i++) {
    g_autofree char *letter = ech_column_letter(i);
    if (g_ascii_strcasecmp(letter, wanted) == 0)
      return (int)i;
  }
  return -1;
}
