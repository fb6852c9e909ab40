/* Workbooks, through libxlsxwriter: text is stored as text, so it is never a formula. */
#include "io/gis/writers.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <locale.h>
#include <math.h>
#include <xlsxwriter.h>

#define MAX_COLUMN_WIDTH 40
#define MAX_CELL_LETTERS 32767

static double width_of(const EchSheet *sheet, guint column) {
  EchColumn heading = ech_sheet_get_column(sheet, column);
  glong width = MAX((glong)strlen(heading.name) + 2, heading.type == ECH_COLUMN_NUMBER ? 11 : 0);
  for (guint row = 0; heading.type == ECH_COLUMN_TEXT && row < ech_sheet_count_rows(sheet); row++) {
    const char *text = ech_sheet_get_cell(sheet, row, column).text;
    width = MAX(width, text ? g_utf8_strlen(text, -1) : 0);
  }
  return (double)MIN(width + 2, MAX_COLUMN_WIDTH);
}

static lxw_error write_cell(lxw_worksheet *page, const EchSheet *sheet, guint row, guint column) {
  EchCell cell = ech_sheet_get_cell(sheet, row, column);
  if (ech_sheet_get_column(sheet, column).type != ECH_COLUMN_TEXT)
    return isfinite(cell.number) ? worksheet_write_number(page, row + 1, column, cell.number, NULL)
                                 : LXW_NO_ERROR;
  if (!cell.text || !*cell.text)
    return LXW_NO_ERROR;
  g_autofree char *text =
      g_utf8_substring(cell.text, 0, MIN(g_utf8_strlen(cell.text, -1), MAX_CELL_LETTERS));
  return worksheet_write_string(page, row + 1, column, text, NULL);
}

static lxw_error write_sheet(lxw_workbook *workbook, lxw_format *bold, const EchSheet *sheet) {
  lxw_worksheet *page = workbook_add_worksheet(workbook, sheet->name);
  guint n_rows = ech_sheet_count_rows(sheet), n_columns = sheet->columns->len;
  lxw_error status = page ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE;
  for (guint column = 0; column < n_columns && !status; column++) {
    worksheet_set_column(page, column, column, width_of(sheet, column), NULL);
    status =
        worksheet_write_string(page, 0, column, ech_sheet_get_column(sheet, column).name, bold);
  }
  for (guint row = 0; row < n_rows && !status; row++)
    for (guint column = 0; column < n_columns && !status; column++)
      status = write_cell(page, sheet, row, column);
  if (!status && n_rows > 1) {
    worksheet_freeze_panes(page, 1, 0);
    worksheet_autofilter(page, 0, 0, n_rows, n_columns - 1);
  }
  return status;
}

static gboolean write_xlsx(const char *path, gpointer data, GError **error) {
  const EchBook *book = data;
  for (guint i = 0; i < book->sheets->len; i++)
    if (ech_sheet_count_rows(book->sheets->pdata[i]) >= LXW_ROW_MAX) {
      g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                          _("a workbook cannot hold so many rows; use CSV"));
      return FALSE;
    }
  g_autofree char *folder = g_path_get_dirname(path);
  lxw_workbook *workbook = workbook_new_opt(path, &(lxw_workbook_options){.tmpdir = folder});
  lxw_format *bold = workbook_add_format(workbook);
  format_set_bold(bold);
  lxw_error status = LXW_NO_ERROR;
  for (guint i = 0; i < book->sheets->len && !status; i++)
    status = write_sheet(workbook, bold, book->sheets->pdata[i]);
  /* The library prints numbers with the thread's locale. */
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), before = uselocale(plain);
  lxw_error closed = workbook_close(workbook);
  uselocale(before);
  freelocale(plain);
  if (status || closed)
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                        lxw_strerror(status ? status : closed));
  return !status && !closed;
}

G_MODULE_EXPORT const EchSheetWriter ech_xlsx_writer = {write_xlsx};
