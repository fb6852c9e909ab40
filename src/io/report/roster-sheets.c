/* The tables of a roster. */
#include "io/report/sheets.h"

static const char *const days[ECH_DAYS] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};

static void put_worker(EchSheet *sheet, guint number, const EchContract *contract) {
  ech_put_whole(sheet, "worker", number);
  ech_put_whole(sheet, "grade", contract->grade);
  ech_put_text(sheet, "pattern", contract->pattern);
}

static void put_week(EchSheet *grid, EchSheet *shifts, guint number, const EchContract *contract,
                     const char *grade_name, const EchWorker *worker) {
  put_worker(grid, number, contract);
  ech_put_text(grid, "grade_name", grade_name);
  ech_put_number(grid, "cost", contract->cost);
  for (guint day = 0; day < ECH_DAYS; day++) {
    ech_put_whole(grid, days[day], worker->week[day]);
    if (worker->week[day] == 0)
      continue;
    put_worker(shifts, number, contract);
    ech_put_text(shifts, "day", days[day]);
    ech_put_whole(shifts, "job_grade", worker->week[day]);
    ech_put_number(shifts, "hours", contract->hours);
  }
}

GPtrArray *ech_roster_sheets_new(const EchProblem *problem, const EchPlan *plan) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  GPtrArray *sheets = ech_sheets_new();
  EchSheet *grid = ech_sheets_add(sheets, "roster", ECH_SHEET_SHAPE_NONE);
  EchSheet *shifts = ech_sheets_add(sheets, ECH_SHIFTS_SHEET, ECH_SHEET_SHAPE_NONE);
  guint count;
  const EchWorker *workers = ech_plan_get_workers(plan, &count);
  for (guint i = 0; i < count; i++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, workers[i].contract);
    put_week(grid, shifts, i + 1, contract,
             ech_workforce_get_grade(workforce, contract->grade)->name, &workers[i]);
  }
  if (count == 0) {
    put_week(grid, shifts, 0, &(EchContract){0}, NULL, &(EchWorker){.week = {1}});
    ech_sheet_clear_rows(grid);
    ech_sheet_clear_rows(shifts);
  }
  return sheets;
}
