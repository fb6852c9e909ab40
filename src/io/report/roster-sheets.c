/* The tables of a roster. Columns for names, shifts, premiums and posts come only with those. */
#include "io/report/sheets.h"
#include "model/shifts.h"

static const char *const days[ECH_DAYS] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
static const char *const day_shifts[ECH_DAYS] = {"Mon_shift", "Tue_shift", "Wed_shift", "Thu_shift",
                                                 "Fri_shift", "Sat_shift", "Sun_shift"};

typedef struct {
  const EchProblem *problem;
  EchSheet *grid, *shifts;
  gboolean has_names, has_shifts, has_premiums;
} Sheets;

typedef struct {
  guint number;
  const char *name, *grade_name;
  EchContract contract;
  EchWorker worker;
  const char *shifts[ECH_DAYS];
  double premiums[ECH_DAYS], premium;
} Week;

static void put_worker(const Sheets *sheets, EchSheet *sheet, const Week *week) {
  ech_put_whole(sheet, "worker", week->number);
  if (sheets->has_names)
    ech_put_text(sheet, "name", week->name);
  ech_put_whole(sheet, "grade", week->contract.grade);
  ech_put_text(sheet, "pattern", week->contract.pattern);
}

static void put_shift(const Sheets *sheets, const Week *week, guint day) {
  put_worker(sheets, sheets->shifts, week);
  ech_put_text(sheets->shifts, "day", days[day]);
  if (sheets->has_shifts)
    ech_put_text(sheets->shifts, "shift", week->shifts[day]);
  ech_put_whole(sheets->shifts, "job_grade", week->worker.week[day]);
  ech_put_number(sheets->shifts, "hours", week->contract.hours);
  if (sheets->has_premiums)
    ech_put_number(sheets->shifts, "premium", week->premiums[day]);
}

static void put_week(const Sheets *sheets, const Week *week) {
  put_worker(sheets, sheets->grid, week);
  ech_put_text(sheets->grid, "grade_name", week->grade_name);
  ech_put_number(sheets->grid, "cost", week->contract.cost);
  if (sheets->has_premiums)
    ech_put_number(sheets->grid, "premiums", week->premium);
  if (ech_problem_has_allowance(sheets->problem)) {
    ech_put_number(sheets->grid, "posts", ech_problem_add_allowance(sheets->problem, 1));
    ech_put_number(sheets->grid, "cost_of_posts",
                   ech_problem_add_allowance(sheets->problem, week->contract.cost + week->premium));
  }
  for (guint day = 0; day < ECH_DAYS && sheets->has_shifts; day++)
    ech_put_text(sheets->grid, day_shifts[day], week->shifts[day]);
  for (guint day = 0; day < ECH_DAYS; day++) {
    ech_put_whole(sheets->grid, days[day], week->worker.week[day]);
    if (week->worker.week[day] > 0)
      put_shift(sheets, week, day);
  }
}

static Week read_week(const EchProblem *problem, const EchPlan *plan, guint index) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint count;
  const EchWorker *worker = &ech_plan_get_workers(plan, &count)[index];
  const EchContract *contract = ech_workforce_get_contract(workforce, worker->contract);
  Week week = {index + 1, ech_plan_get_worker_name(plan, index),
               ech_workforce_get_grade(workforce, contract->grade)->name, *contract, *worker};
  for (guint day = 0; day < ECH_DAYS; day++) {
    guint shift = ech_plan_get_shift(plan, index, day);
    week.shifts[day] = worker->week[day] > 0 ? ech_workforce_get_shift_name(workforce, shift) : "";
    week.premiums[day] =
        worker->week[day] > 0 ? ech_problem_get_premium(problem, worker->contract, shift, day) : 0;
    week.premium += week.premiums[day];
  }
  return week;
}

GPtrArray *ech_roster_sheets_new(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchShiftScore) by_shift = ech_shift_score_new(problem, plan);
  GPtrArray *all = ech_sheets_new();
  Sheets sheets = {.problem = problem,
                   .has_names = ech_plan_has_names(plan),
                   .has_shifts = ech_workforce_get_n_shifts(ech_problem_get_workforce(problem)) > 0,
                   .has_premiums = by_shift->total_premiums > 0};
  sheets.grid = ech_sheets_add(all, "roster", ECH_SHEET_SHAPE_NONE);
  sheets.shifts = ech_sheets_add(all, ECH_SHIFTS_SHEET, ECH_SHEET_SHAPE_NONE);
  guint count;
  ech_plan_get_workers(plan, &count);
  for (guint i = 0; i < count; i++) {
    Week week = read_week(problem, plan, i);
    put_week(&sheets, &week);
  }
  if (count == 0) {
    put_week(&sheets, &(Week){.worker.week = {1}});
    ech_sheet_clear_rows(sheets.grid);
    ech_sheet_clear_rows(sheets.shifts);
  }
  return all;
}
