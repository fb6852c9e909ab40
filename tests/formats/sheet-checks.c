#include "sheet-checks.h"

#include <string.h>

static GBytes *to_bytes(const char *text) {
  return *text == '\f' ? pack_zip(text, strlen(text)) : g_bytes_new(text, strlen(text));
}

EchRows *open_bytes(GBytes *bytes) {
  g_autoptr(GError) error = NULL;
  EchRows *rows = ech_rows_open_bytes(bytes, "file", NULL, NULL, &error);
  g_assert_no_error(error);
  g_bytes_unref(bytes);
  return rows;
}

EchRows *open_text(const char *text) { return open_bytes(to_bytes(text)); }

EchRows *open_path(const char *path) {
  g_autoptr(GError) error = NULL;
  EchRows *rows = ech_rows_open(path, NULL, NULL, &error);
  g_assert_no_error(error);
  return rows;
}

static void append_row(GString *text, const EchRow *row) {
  g_string_append_printf(text, "%s%u:", text->len ? "\n" : "", row->line);
  for (guint i = 0; i < row->n_cells; i++) {
    guint n_empty = 0;
    while (i + n_empty < row->n_cells && !*row->cells[i + n_empty])
      n_empty++;
    g_string_append(text, i ? "|" : "");
    if (n_empty >= 10) {
      g_string_append_printf(text, "<%u>", n_empty);
      i += n_empty - 1;
    } else if (n_empty == 0) {
      g_string_append(text, ech_row_is_stored_number(row, (int)i) ? "#" : "");
      g_string_append(text, row->cells[i]);
    }
  }
}

void assert_rows(EchRows *rows, const char *expected) {
  for (int pass = 0; pass < 2; pass++, ech_rows_rewind(rows)) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    for (const EchRow *row; (row = ech_rows_next(rows, &error));)
      append_row(text, row);
    g_assert_no_error(error);
    g_assert_cmpstr(text->str, ==, expected);
  }
}

void assert_reads_as(const char *text, const char *expected) {
  g_autoptr(EchRows) rows = open_text(text);
  assert_rows(rows, expected);
}

void assert_sheets(const EchRows *rows, const char *expected) {
  g_autofree char *names = g_strjoinv("|", (char **)ech_rows_get_sheets(rows));
  g_assert_cmpstr(names, ==, expected);
}

gboolean has_rows_note(const EchRows *rows, const char *part) {
  g_autofree char *notes = g_strjoinv("\n", (char **)ech_rows_get_notes(rows));
  return strstr(notes, part) != NULL;
}

void assert_bytes_fail(GBytes *bytes, const char *pattern) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchRows) rows = ech_rows_open_bytes(bytes, "file", NULL, NULL, &error);
  while (rows && ech_rows_next(rows, &error))
    continue;
  g_bytes_unref(bytes);
  if (!error || !g_pattern_match_simple(pattern, error->message))
    g_error("Expected “%s”, but got “%s”", pattern, error ? error->message : "no error");
}

void assert_text_fails(const char *text, const char *pattern) {
  assert_bytes_fail(to_bytes(text), pattern);
}

GBytes *read_bytes(const char *path) {
  char *data = NULL;
  gsize length = 0;
  g_assert_true(g_file_get_contents(path, &data, &length, NULL));
  return g_bytes_new_take(data, length);
}
