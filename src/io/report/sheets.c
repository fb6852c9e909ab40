#include "io/report/sheets.h"

#include <echelon/score.h>

#include <echelon/solve.h>

static void sheet_free(gpointer data) {
  EchSheet *sheet = data;
  g_array_unref(sheet->columns);
  g_array_unref(sheet->cells);
  g_array_unref(sheet->points);
  g_free(sheet);
}

GPtrArray *ech_sheets_new(void) { return g_ptr_array_new_with_free_func(sheet_free); }

EchSheet *ech_sheets_add(GPtrArray *sheets, const char *name, EchSheetShape shape) {
  EchSheet *sheet = g_new(EchSheet, 1);
  *sheet = (EchSheet){name, shape, g_array_new(FALSE, FALSE, sizeof(EchColumn)),
                      g_array_new(FALSE, FALSE, sizeof(EchCell)),
                      g_array_new(FALSE, FALSE, sizeof(EchPoint))};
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

void ech_put_whole(EchSheet *sheet, const char *column, double number) {
  put(sheet, (EchColumn){column, ECH_COLUMN_WHOLE}, (EchCell){.number = number});
}

void ech_put_number(EchSheet *sheet, const char *column, double number) {
  put(sheet, (EchColumn){column, ECH_COLUMN_NUMBER}, (EchCell){.number = number});
}

void ech_put_point(EchSheet *sheet, EchPoint point) { g_array_append_val(sheet->points, point); }

void ech_sheet_clear_rows(EchSheet *sheet) {
  g_array_set_size(sheet->cells, 0);
  g_array_set_size(sheet->points, 0);
}

void ech_sheets_add_summary(GPtrArray *sheets, const EchProblem *problem, const EchPlan *plan) {
  static const char *const sources[] = {[ECH_COSTS_MATRIX] = "matrix",
                                        [ECH_COSTS_ROADS] = "roads, © OpenStreetMap contributors",
                                        [ECH_COSTS_BENCHMARK] = "benchmark"};
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  const EchCostTable *costs = ech_problem_get_costs(problem);
  EchSheet *sheet = ech_sheets_add(sheets, "summary", ECH_SHEET_SHAPE_NONE);
  ech_put_text(sheet, "problem", ech_problem_kind_get_id(ech_problem_get_kind(problem)));
  ech_put_number(sheet, "objective", outcome->objective);
  ech_put_number(sheet, "bound", outcome->bound);
  ech_put_text(sheet, "status", ech_plan_get_status(plan, problem));
  ech_put_text(sheet, "algorithm",
               outcome->by_hand ? "by hand" : ech_algorithm_get_id(outcome->algorithm));
  if (ech_problem_get_n_levels(problem) > 0)
    ech_put_text(sheet, "distances",
                 costs ? sources[ech_cost_table_get_origin(costs)->source] : "straight lines");
  ech_put_text(sheet, "version", ech_version());
}
