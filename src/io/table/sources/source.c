#include "io/table/sources/source.h"

#include <glib/gi18n-lib.h>
#include <string.h>

char *ech_input_dup_stem(const EchInput *input) {
  char *stem = g_filename_display_basename(input->name);
  char *dot = strrchr(stem, '.');
  if (dot && dot > stem)
    *dot = '\0';
  return stem;
}

static void clear_sheet(gpointer sheet) { g_free(((EchSourceSheet *)sheet)->name); }

gpointer ech_source_new(gsize size, const EchSourceFunctions *functions, const EchInput *input) {
  EchSource *source = g_malloc0(size);
  source->functions = functions;
  source->monitor = input->monitor;
  source->sheets = g_array_new(FALSE, FALSE, sizeof(EchSourceSheet));
  g_array_set_clear_func(source->sheets, clear_sheet);
  source->notes = g_ptr_array_new_with_free_func(g_free);
  source->key_column = source->fault_column = -1;
  return source;
}

void ech_source_free(EchSource *source) {
  source->functions->clear(source);
  ech_decoded_clear(&source->decoded);
  g_array_unref(source->sheets);
  g_ptr_array_unref(source->notes);
  g_free(source->entry_name);
  g_free(source);
}

void ech_source_add_sheet(EchSource *source, const char *name, gboolean is_hidden) {
  EchSourceSheet sheet = {g_utf8_make_valid(name, -1), is_hidden};
  g_array_append_val(source->sheets, sheet);
}

gboolean ech_refuse(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(ECH_ERROR, ECH_ERROR_INPUT, format, arguments));
  va_end(arguments);
  return FALSE;
}

gboolean ech_refuse_damaged(GError **error) {
  return ech_refuse(error, _("The file is damaged, or was cut short."));
}

gboolean ech_refuse_password(GError **error) {
  return ech_refuse(error, _("The workbook is locked with a password. Save a copy without one."));
}

gboolean ech_refuse_wide_row(GError **error) {
  g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
              _("The row has more than the limit of %d columns."), ECH_MAX_COLUMNS);
  return FALSE;
}

gboolean ech_refuse_long_cell(GError **error) {
  g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
              _("The cell is longer than the limit of %d MiB."), ECH_MAX_CELL_BYTES >> 20);
  return FALSE;
}

gboolean ech_refuse_unpacked_size(GError **error) {
  g_autofree char *limit = g_format_size_full(ECH_MAX_TABLE_BYTES, G_FORMAT_SIZE_IEC_UNITS);
  g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
              _("The file unpacks to more than the limit of %s."), limit);
  return FALSE;
}

gboolean ech_check_not_cancelled(const EchMonitor *monitor, GError **error) {
  return !monitor || !g_cancellable_set_error_if_cancelled(monitor->cancellable, error);
}
