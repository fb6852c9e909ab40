#include "checks.h"

#include <string.h>

EchImportOptions *make_options(EchTableKind kind, const char *columns, const char *crs) {
  EchImportOptions *options = ech_import_options_new(kind);
  g_assert_true(!columns || ech_import_options_parse_columns(options, columns, NULL));
  ech_import_options_set_crs(options, crs);
  return options;
}

static EchImport *try_data(const char *data, gsize length, const EchImportOptions *options,
                           GError **error) {
  g_autoptr(EchImportOptions) defaults = ech_import_options_new(ECH_TABLE_UNKNOWN);
  g_autoptr(GBytes) bytes = g_bytes_new(data, length);
  return ech_import_read_bytes(bytes, "table.csv", options ? options : defaults, NULL, error);
}

static EchImport *try_path(const char *path, const EchImportOptions *options, GError **error) {
  g_autoptr(EchImportOptions) defaults = ech_import_options_new(ECH_TABLE_UNKNOWN);
  return ech_import_read(path, options ? options : defaults, NULL, error);
}

EchImport *read_data(const char *data, gsize length, const EchImportOptions *options) {
  g_autoptr(GError) error = NULL;
  EchImport *import = try_data(data, length, options, &error);
  g_assert_no_error(error);
  return import;
}

EchImport *read_text(const char *text, const EchImportOptions *options) {
  g_test_message("%.200s", text);
  return read_data(text, strlen(text), options);
}

EchImport *read_path(const char *path, const EchImportOptions *options) {
  g_autoptr(GError) error = NULL;
  EchImport *import = try_path(path, options, &error);
  g_assert_no_error(error);
  return import;
}

static void assert_error(const GError *error, const char *pattern) {
  g_test_message("expecting %s", pattern);
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
  if (!g_pattern_match_simple(pattern, error->message))
    g_assert_cmpstr(error->message, ==, pattern);
}

void assert_refused(const char *text, const EchImportOptions *options, const char *pattern) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchImport) import = try_data(text, strlen(text), options, &error);
  assert_error(error, pattern);
  g_assert_null(import);
}

void assert_path_refused(const char *path, const EchImportOptions *options, const char *pattern) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchImport) import = try_path(path, options, &error);
  assert_error(error, pattern);
  g_assert_null(import);
}

const EchPlace *get_place(const EchImport *import, guint index) {
  return ech_places_get(ech_import_get_places(import), index);
}

void assert_totals(const EchImport *import, guint count, double weight) {
  g_assert_cmpuint(ech_places_get_count(ech_import_get_places(import)), ==, count);
  g_assert_cmpfloat_with_epsilon(ech_places_total_weight(ech_import_get_places(import)), weight,
                                 1e-6);
}

void assert_at(const EchImport *import, guint index, double x, double y) {
  g_test_message("at %f, %f", get_place(import, index)->at.x, get_place(import, index)->at.y);
  g_assert_cmpfloat_with_epsilon(get_place(import, index)->at.x, x, 1e-5);
  g_assert_cmpfloat_with_epsilon(get_place(import, index)->at.y, y, 1e-5);
}

gboolean has_note(const EchImport *import, const char *part) {
  for (const char *const *note = ech_import_get_notes(import); *note; note++)
    if (strstr(*note, part))
      return TRUE;
  return FALSE;
}

void assert_skipped_lines(const EchImport *import, const char *lines) {
  guint count = 0;
  const EchSkippedRow *rows = ech_import_get_skipped(import, &count);
  g_autoptr(GString) found = g_string_new(NULL);
  for (guint i = 0; i < count; i++) {
    g_assert_cmpstr(rows[i].reason, !=, "");
    g_string_append_printf(found, "%s%u", i ? " " : "", rows[i].line);
  }
  g_assert_cmpstr(found->str, ==, lines);
}
