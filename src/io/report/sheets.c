#include "io/report/sheets.h"

#include <echelon/score.h>

#include <echelon/solve.h>

typedef struct {
  EchSheet sheet;
  GPtrArray *texts; /* those that the problem does not lend */
} OwningSheet;

static void sheet_free(gpointer data) {
  EchSheet *sheet = data;
  g_array_unref(sheet->columns);
  g_array_unref(sheet->cells);
  g_array_unref(sheet->points);
  g_ptr_array_unref(sheet->outlines);
  g_ptr_array_unref(((OwningSheet *)data)->texts);
  g_free(sheet);
}

GPtrArray *ech_sheets_new(void) { return g_ptr_array_new_with_free_func(sheet_free); }

EchSheet *ech_sheets_add(GPtrArray *sheets, const char *name, EchSheetShape shape) {
  OwningSheet *owner = g_new(OwningSheet, 1);
  owner->texts = g_ptr_array_new_with_free_func(g_free);
  EchSheet *sheet = &owner->sheet;
  *sheet = (EchSheet){name,
                      shape,
                      g_array_new(FALSE, FALSE, sizeof(EchColumn)),
                      g_array_new(FALSE, FALSE, sizeof(EchCell)),
                      g_array_new(FALSE, FALSE, sizeof(EchPoint)),
                      g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
  g_ptr_array_add(sheets, sheet);
  return sheet;
}

static void put(EchSheet *sheet, EchColumn column, EchCell cell) {
  gboolean in_first_row =
      sheet->cells->len == sheet->columns->len &&
      (sheet->columns->len == 0 || !g_str_equal(column.name, ech_sheet_get_column(sheet, 0).name));
  if (in_first_row)
    g_array_append_val(sheet->columns, column);
  g_array_append_val(sheet->cells, cell);
}

void ech_put_text(EchSheet *sheet, const char *column, const char *text) {
  put(sheet, (EchColumn){column, ECH_COLUMN_TEXT}, (EchCell){.text = text});
}

void ech_put_taken_text(EchSheet *sheet, const char *column, char *text) {
  g_ptr_array_add(((OwningSheet *)sheet)->texts, text);
  ech_put_text(sheet, column, text);
}

void ech_put_whole(EchSheet *sheet, const char *column, double number) {
  put(sheet, (EchColumn){column, ECH_COLUMN_WHOLE}, (EchCell){.number = number});
}

void ech_put_number(EchSheet *sheet, const char *column, double number) {
  put(sheet, (EchColumn){column, ECH_COLUMN_NUMBER}, (EchCell){.number = number});
}

void ech_put_point(EchSheet *sheet, EchPoint point) { g_array_append_val(sheet->points, point); }

void ech_put_outlines(EchSheet *sheet, GPtrArray *outlines) {
  g_ptr_array_add(sheet->outlines, outlines);
}

void ech_sheet_clear_rows(EchSheet *sheet) {
  g_array_set_size(sheet->cells, 0);
  g_array_set_size(sheet->points, 0);
  g_ptr_array_set_size(sheet->outlines, 0);
}
