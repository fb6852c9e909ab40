#include "io/table/rows.h"

#include "base/files.h"
#include "io/table/columns/vocabulary.h"
#include "io/table/formats.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define ROWS_PER_REPORT 2048

typedef struct {
  EchSource *source;
  guint index; /* within the source */
} Sheet;

struct EchRows {
  char *name;
  const EchMonitor *monitor;
  guint n_read;

  GPtrArray *sources; /* an archive may hold several */
  GArray *sheets;     /* of Sheet */
  GPtrArray *sheet_names;
  GPtrArray *file_notes;

  guint sheet;
  EchSource *source;
  GPtrArray *notes; /* borrowed from the file and the sheet */
};

void ech_rows_free(EchRows *rows) {
  g_ptr_array_unref(rows->sources);
  g_array_unref(rows->sheets);
  g_ptr_array_unref(rows->sheet_names);
  g_ptr_array_unref(rows->file_notes);
  g_ptr_array_unref(rows->notes);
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

/* Names the file and the place in a source's error. */
static void pass_on(const EchRows *rows, const GError *cause, GError **error) {
  if (!ech_check_not_cancelled(rows->monitor, error))
    return;
  const EchSource *source = rows->source;
  g_autofree char *message = g_utf8_make_valid(cause->message, -1);
  g_autofree char *letter =
      source && source->fault_column >= 0 ? ech_column_letter(source->fault_column) : NULL;
  if (rows->sheets->len > 1) {
    g_autofree char *bare = message;
    message =
        g_strdup_printf(_("In “%s”: %s"), (char *)rows->sheet_names->pdata[rows->sheet], bare);
  }
  ech_rows_fail(rows, source ? source->row.line : 0, letter, error, "%s", message);
  if (error && cause->domain == ECH_ERROR)
    (*error)->code = cause->code;
  else if (error && g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NO_SPACE))
    (*error)->code = ECH_ERROR_TOO_LARGE;
}

/* In an archive of several files, a sheet is known by its file unless it is a named layer. */
static char *name_sheet(const EchRows *rows, const EchSource *source, guint index) {
  const char *own = g_array_index(source->sheets, EchSourceSheet, index).name;
  if (rows->sources->len == 1 || source->is_map)
    return g_strdup(own);
  return g_strdup_printf("%s: %s", source->entry_name, own);
}

static void list_sheets(EchRows *rows) {
  for (guint i = 0; i < rows->sources->len; i++) {
    EchSource *source = rows->sources->pdata[i];
    for (guint index = 0; index < MAX(source->sheets->len, 1); index++) {
      g_array_append_val(rows->sheets, ((Sheet){source, index}));
      if (source->sheets->len > 0)
        g_ptr_array_add(rows->sheet_names, name_sheet(rows, source, index));
      else if (rows->sources->len > 1)
        g_ptr_array_add(rows->sheet_names, g_strdup(source->entry_name));
    }
  }
}

EchRows *ech_rows_open_input(const EchInput *input, EchSourceOpener *open, GError **error) {
  g_autoptr(EchRows) rows = g_new0(EchRows, 1);
  rows->name = g_filename_display_name(input->name);
  rows->monitor = input->monitor;
  rows->sources = g_ptr_array_new_with_free_func((GDestroyNotify)ech_source_free);
  rows->sheets = g_array_new(FALSE, FALSE, sizeof(Sheet));
  rows->sheet_names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  rows->file_notes = g_ptr_array_new_with_free_func(g_free);
  rows->notes = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  g_autoptr(GError) cause = NULL;
  EchSource *only = open ? open(input, &cause) : NULL;
  if (only)
    g_ptr_array_add(rows->sources, only);
  if (open ? !only : !ech_open_sources(input, rows->sources, rows->file_notes, &cause)) {
    pass_on(rows, cause, error);
    return NULL;
  }
  list_sheets(rows);
  guint first = 0;
  while (first < rows->sheets->len && ech_rows_is_sheet_hidden(rows, first))
    first++;
  ech_rows_select_sheet(rows, first < rows->sheets->len ? first : 0);
  return g_steal_pointer(&rows);
}

EchRows *ech_rows_open_bytes(GBytes *bytes, const char *name, const char *encoding,
                             const EchMonitor *monitor, GError **error) {
  return ech_rows_open_input(&(EchInput){bytes, name, FALSE, NULL, encoding, monitor}, NULL, error);
}

EchRows *ech_rows_open(const char *path, const char *encoding, const EchMonitor *monitor,
                       GError **error) {
  g_autoptr(GBytes) bytes = ech_read_file(path, ECH_MAX_TABLE_BYTES, error);
  gboolean is_on_disk = g_file_test(path, G_FILE_TEST_IS_REGULAR);
  return bytes ? ech_rows_open_input(&(EchInput){bytes, path, is_on_disk, NULL, encoding, monitor},
                                     NULL, error)
               : NULL;
}

static double get_progress(EchSource *source) {
  if (source->functions->get_progress)
    return source->functions->get_progress(source);
  guint64 count = source->functions->count_rows(source);
  return source->row.line < count ? source->row.line / (double)count : 0;
}

const EchRow *ech_rows_next(EchRows *rows, GError **error) {
  EchSource *source = rows->source;
  for (;;) {
    if (rows->n_read++ % ROWS_PER_REPORT == 0 &&
        !ech_monitor_step(rows->monitor, get_progress(source), error))
      return NULL;
    g_autoptr(GError) cause = NULL;
    if (!source->functions->next(source, &cause)) {
      if (cause)
        pass_on(rows, cause, error);
      return NULL;
    }
    if (source->is_map)
      return &source->row;
    for (guint i = 0; i < source->row.n_cells; i++)
      if (*source->row.cells[i])
        return &source->row;
  }
}

void ech_rows_rewind(EchRows *rows) { ech_rows_select_sheet(rows, rows->sheet); }

void ech_rows_select_sheet(EchRows *rows, guint sheet) {
  g_return_if_fail(sheet < rows->sheets->len);
  const Sheet *chosen = &g_array_index(rows->sheets, Sheet, sheet);
  rows->sheet = sheet;
  rows->source = chosen->source;
  rows->source->fault_column = -1;
  rows->source->functions->select(rows->source, chosen->index);
  g_ptr_array_set_size(rows->notes, 0);
  g_ptr_array_extend(rows->notes, rows->file_notes, NULL, NULL);
  g_ptr_array_extend(rows->notes, rows->source->notes, NULL, NULL);
}

const char *ech_rows_get_name(const EchRows *rows) { return rows->name; }

static const char *const *get_strings(const GPtrArray *strings) {
  static const char *const none[] = {NULL};
  return strings->len > 0 ? (const char *const *)strings->pdata : none;
}

const char *const *ech_rows_get_sheets(const EchRows *rows) {
  return get_strings(rows->sheet_names);
}

gboolean ech_rows_is_sheet_hidden(const EchRows *rows, guint sheet) {
  const Sheet *asked = &g_array_index(rows->sheets, Sheet, sheet);
  const GArray *own = asked->source->sheets;
  return own->len > 0 && g_array_index(own, EchSourceSheet, asked->index).is_hidden;
}

const EchDecoded *ech_rows_get_decoding(const EchRows *rows) {
  const EchDecoded *decoded = &rows->source->decoded;
  return rows->source->delimiter || decoded->guessed || decoded->damaged ? decoded : NULL;
}

gunichar ech_rows_get_delimiter(const EchRows *rows) { return rows->source->delimiter; }

gboolean ech_rows_is_map(const EchRows *rows) { return rows->source->is_map; }

int ech_rows_get_key_column(const EchRows *rows) { return rows->source->key_column; }

const char *const *ech_rows_get_notes(const EchRows *rows) { return get_strings(rows->notes); }

const char *ech_rows_get_crs(const EchRows *rows) { return rows->source->crs; }

guint64 ech_rows_estimate_count(const EchRows *rows) {
  return rows->source->functions->count_rows(rows->source);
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
