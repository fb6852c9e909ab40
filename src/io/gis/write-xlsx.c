/* Workbooks, through libxlsxwriter: text is stored as text, so it is never a formula. */
#include "io/gis/writers.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <locale.h>
#include <math.h>
#include <xlsxwriter.h>

#define MAX_COLUMN_WIDTH 40
#define MAX_CELL_LETTERS 32767
/* For the indent, and a heading's filter button. */
#define SPARE_WIDTH 5

/* How a column shows its cells. The values in them are never rounded. */
typedef struct {
  const char *number_format; /* NULL for text */
  double width;              /* in letters */
} Look;

static Look look_of_text(const EchSheet *sheet, guint column) {
  glong width = 0;
  for (guint row = 0; row < ech_sheet_count_rows(sheet); row++) {
    const char *text = ech_sheet_get_cell(sheet, row, column).text;
    width = MAX(width, text ? g_utf8_strlen(text, -1) : 0);
  }
  return (Look){NULL, (double)width};
}

static Look look_of_numbers(const EchSheet *sheet, guint column) {
  double largest = 0;
  gboolean whole = TRUE;
  for (guint row = 0; row < ech_sheet_count_rows(sheet); row++) {
    double number = ech_sheet_get_cell(sheet, row, column).number;
    if (isfinite(number)) {
      largest = fmax(largest, fabs(number));
      whole &= number == floor(number);
    }
  }
  double digits = floor(log10(fmax(largest, 1))) + 1;
  if (g_strv_contains((const char *[]){"lat", "lon", "x", "y", NULL},
                      ech_sheet_get_column(sheet, column).name))
    return (Look){whole ? "0" : "0.00000", digits + 7};
  if (whole)
    return (Look){"#,##0", digits * 4 / 3};
  return largest < 0.1 ? (Look){"General", 11} : (Look){"#,##0.00", digits * 4 / 3 + 3};
}

static lxw_format *add_format(lxw_workbook *workbook, Look look) {
  lxw_format *format = workbook_add_format(workbook);
  format_set_align(format, look.number_format ? LXW_ALIGN_RIGHT : LXW_ALIGN_LEFT);
  if (!look.number_format)
    format_set_indent(format, 1);
  return format;
}

/* Cells take their column's format. */
static lxw_error begin_column(lxw_workbook *workbook, lxw_worksheet *page, const EchSheet *sheet,
                              guint column) {
  EchColumn heading = ech_sheet_get_column(sheet, column);
  Look look = (heading.type == ECH_COLUMN_TEXT ? look_of_text : look_of_numbers)(sheet, column);
  lxw_format *cells = add_format(workbook, look), *title = add_format(workbook, look);
  if (look.number_format) {
    /* A heading keeps clear of its filter button. LibreOffice drops the right indent of some cells,
     * so the figures follow it by spaces in their format. */
    g_autofree char *padded = g_strconcat(look.number_format, "_)_)_)_)", NULL);
    format_set_num_format(cells, padded);
    format_set_indent(title, 2);
  }
  format_set_bold(title);
  format_set_bg_color(title, 0xe8f0fb);
  format_set_bottom(title, LXW_BORDER_THIN);
  double width = fmax(look.width, (double)strlen(heading.name)) + SPARE_WIDTH;
  worksheet_set_column(page, column, column, fmin(width, MAX_COLUMN_WIDTH), cells);
  return worksheet_write_string(page, 0, column, heading.name, title);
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

/* One page wide, with the headings on every page. */
static void set_up_printing(lxw_worksheet *page) {
  enum { A4 = 9 };
  worksheet_set_paper(page, A4);
  worksheet_set_landscape(page);
  worksheet_fit_to_pages(page, 1, 0);
  worksheet_repeat_rows(page, 0, 0);
  worksheet_set_footer(page, "&L&A&R&P / &N");
}

static lxw_error write_sheet(lxw_workbook *workbook, const EchSheet *sheet) {
  lxw_worksheet *page = workbook_add_worksheet(workbook, sheet->name);
  if (!page)
    return LXW_ERROR_CREATING_TMPFILE;
  guint n_rows = ech_sheet_count_rows(sheet), n_columns = sheet->columns->len;
  lxw_error status = LXW_NO_ERROR;
  for (guint column = 0; column < n_columns && !status; column++)
    status = begin_column(workbook, page, sheet, column);
  for (guint row = 0; row < n_rows && !status; row++)
    for (guint column = 0; column < n_columns && !status; column++)
      status = write_cell(page, sheet, row, column);
  if (!status && n_rows > 1) {
    worksheet_freeze_panes(page, 1, 0);
    worksheet_autofilter(page, 0, 0, n_rows, n_columns - 1);
  }
  /* Ids such as 007 are meant as text, and need no warning. */
  worksheet_ignore_errors(page, LXW_IGNORE_NUMBER_STORED_AS_TEXT, "A1:XFD1048576");
  set_up_printing(page);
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

  lxw_error status = LXW_NO_ERROR;
  for (guint i = 0; i < book->sheets->len && !status; i++)
    status = write_sheet(workbook, book->sheets->pdata[i]);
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
