#include "io/report/csv.h"

#include "base/files.h"
#include "io/report/sheets.h"

#include <math.h>

/* Excel reads UTF-8 only when the file says so. */
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static gboolean could_be_formula(const char *text) {
  text += strspn(text, " ");
  gboolean is_number = text[0] && text[1] && text[1 + strspn(text + 1, "0123456789.")] == '\0';
  return *text && strchr(is_number ? "=@\t\r" : "=+-@\t\r", *text);
}

void ech_csv_append_text(GString *line, const char *text) {
  gboolean quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
  g_string_append(line, quoted ? "\"" : "");
  g_string_append(line, could_be_formula(text) ? "'" : "");
  for (; *text; text++) {
    if (*text == '"')
      g_string_append_c(line, '"');
    g_string_append_c(line, *text);
  }
  g_string_append(line, quoted ? "\"" : "");
}

typedef struct CsvFile {
  const EchSheet *sheet;
  gboolean semicolons;
  const char *path;
  struct CsvFile *next;
} CsvFile;

static void append_cell(GString *line, const CsvFile *file, guint row, guint column) {
  EchCell cell = ech_sheet_get_cell(file->sheet, row, column);
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  if (ech_sheet_get_column(file->sheet, column).type == ECH_COLUMN_TEXT) {
    ech_csv_append_text(line, cell.text ? cell.text : "");
  } else if (isfinite(cell.number)) {
    ech_number_to_text(cell.number, digits);
    g_string_append(line, file->semicolons ? g_strdelimit(digits, ".", ',') : digits);
  }
}

static gboolean write_file(GOutputStream *stream, gpointer data, GError **error) {
  const CsvFile *file = data;
  g_autoptr(GString) line = g_string_new(BYTE_ORDER_MARK);
  for (guint number = 0; number <= ech_sheet_count_rows(file->sheet); number++) {
    for (guint column = 0; column < file->sheet->columns->len; column++) {
      if (column > 0)
        g_string_append_c(line, file->semicolons ? ';' : ',');
      if (number == 0)
        g_string_append(line, ech_sheet_get_column(file->sheet, column).name);
      else
        append_cell(line, file, number - 1, column);
    }
    g_string_append(line, "\r\n");
    if (!g_output_stream_write_all(stream, line->str, line->len, NULL, NULL, error))
      return FALSE;
    g_string_truncate(line, 0);
  }
  /* The next file is written while this one is still a draft. */
  return g_output_stream_flush(stream, NULL, error) &&
         (!file->next ||
          ech_replace_file_from_stream(file->next->path, write_file, file->next, error));
}

char *ech_csv_dup_side_path(const char *path, const char *sheet) {
  const char *extension = strrchr(path, '.');
  return g_strdup_printf("%.*s.%s%s", (int)(extension - path), path, sheet, extension);
}

/* Whether an earlier export of this sheet lies there, which would now mislead. */
static gboolean is_earlier_export(const char *path, const EchSheet *sheet) {
  g_autoptr(GString) header = g_string_new(BYTE_ORDER_MARK);
  for (guint column = 0; column < sheet->columns->len; column++)
    g_string_append_printf(header, column ? ",%s" : "%s", ech_sheet_get_column(sheet, column).name);
  g_autofree char *text = NULL;
  return g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
         g_file_get_contents(path, &text, NULL, NULL) &&
         g_str_has_prefix(g_strdelimit(text, ";", ','), header->str);
}

gboolean ech_csv_write_all(const GPtrArray *sheets, gboolean semicolons, const char *path,
                           GError **error) {
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  g_autofree CsvFile *files = g_new(CsvFile, sheets->len);
  CsvFile *last = files;
  *last = (CsvFile){sheets->pdata[0], semicolons, path};
  for (guint i = 1; i < sheets->len; i++) {
    const EchSheet *sheet = sheets->pdata[i];
    char *beside = ech_csv_dup_side_path(path, sheet->name);
    g_ptr_array_add(paths, beside);
    if (ech_sheet_is_needless(sheet) && !is_earlier_export(beside, sheet))
      continue;
    last->next = last + 1;
    *++last = (CsvFile){sheet, semicolons, beside};
  }
  return ech_replace_file_from_stream(path, write_file, files, error);
}
