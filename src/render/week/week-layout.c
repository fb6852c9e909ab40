/* Which row of the weekly grid shows what, and where its cells lie. */
#include "render/week/week-private.h"

#include <math.h>
#include <string.h>

/* A printed roster longer than this gives colleagues with the same week one row. */
#define MAX_SEPARATE_WORKERS 80
/* On screen the totals never scroll, so with more lines than this they list only broken ones. */
#define MAX_STICKY_LINES 5
/* In print, every grade has a line for each shift if that makes no more than this. */
#define MAX_PRINTED_TOTALS 30
#define DAYS_ON_WIDTH 56
#define CELL_GAP 3

static int compare_rows(gconstpointer a, gconstpointer b, gpointer workforce) {
  const EchWeekRow *first = a, *second = b;
  guint first_grade = ech_workforce_get_contract(workforce, first->contract)->grade;
  guint second_grade = ech_workforce_get_contract(workforce, second->contract)->grade;
  if (first_grade != second_grade)
    return first_grade < second_grade ? -1 : 1;
  return (first->contract > second->contract) - (first->contract < second->contract);
}

static gboolean continues_row(const EchWeekGrid *grid, const EchWeekRow *row, guint worker) {
  if (row->n_workers == 0 || row->worker + row->n_workers != worker ||
      *ech_plan_get_worker_name(grid->plan, row->worker) ||
      *ech_plan_get_worker_name(grid->plan, worker))
    return FALSE;
  for (guint day = 0; day < ECH_DAYS; day++)
    if (grid->workers[row->worker].week[day] != grid->workers[worker].week[day] ||
        ech_plan_get_shift(grid->plan, row->worker, day) !=
            ech_plan_get_shift(grid->plan, worker, day))
      return FALSE;
  return TRUE;
}

static void list_rows(EchWeekGrid *grid, gboolean merge) {
  g_autoptr(GArray) sorted = g_array_sized_new(FALSE, FALSE, sizeof(EchWeekRow), grid->n_workers);
  for (guint i = 0; i < grid->n_workers; i++)
    g_array_append_vals(sorted, &(EchWeekRow){grid->workers[i].contract, i, 1}, 1);
  g_array_sort_with_data(sorted, compare_rows, grid->workforce);

  for (guint i = 0; i < sorted->len; i++) {
    const EchWeekRow *row = &g_array_index(sorted, EchWeekRow, i);
    if (i == 0 || row->contract != row[-1].contract)
      g_array_append_vals(grid->rows, &(EchWeekRow){row->contract}, 1);
    EchWeekRow *last = &g_array_index(grid->rows, EchWeekRow, grid->rows->len - 1);
    if (merge && continues_row(grid, last, row->worker))
      last->n_workers++;
    else
      g_array_append_vals(grid->rows, row, 1);
  }
}

gboolean ech_week_grid_sum(const EchWeekGrid *grid, EchWeekTotal total, guint day, double *done,
                           double *needed) {
  guint last_grade = total.grade > 0 ? total.grade : ech_workforce_get_n_grades(grid->workforce);
  guint end =
      total.shift >= 0 ? (guint)total.shift + 1 : ech_workforce_count_periods(grid->workforce);
  gboolean exact = TRUE;
  *done = *needed = 0;
  for (guint grade = MAX(total.grade, 1); grade <= last_grade; grade++)
    for (guint shift = MAX(total.shift, 0); shift < end; shift++) {
      double jobs = ech_workforce_get_jobs(grid->workforce, grade, shift, day);
      double on_duty = grid->by_shift != NULL ? grid->by_shift->done[grade - 1][shift][day] : jobs;
      *needed += jobs;
      *done += on_duty;
      exact &= on_duty == jobs;
    }
  return exact;
}

static gboolean misses_jobs(const EchWeekGrid *grid, EchWeekTotal total) {
  double done, needed;
  for (guint day = 0; day < ECH_DAYS; day++)
    if (!ech_week_grid_sum(grid, total, day, &done, &needed))
      return TRUE;
  return FALSE;
}

/* A line for each shift, or for each grade where there are none. */
static void list_totals(EchWeekGrid *grid, EchWeekStyle style) {
  guint n_grades = ech_workforce_get_n_grades(grid->workforce),
        n_shifts = ech_workforce_get_n_shifts(grid->workforce);
  if (style == ECH_WEEK_PRINTED && n_grades > 1 && n_grades * n_shifts <= MAX_PRINTED_TOTALS)
    for (guint i = 0; i < n_grades * n_shifts; i++)
      g_array_append_vals(grid->totals, &(EchWeekTotal){i / n_shifts + 1, (int)(i % n_shifts)}, 1);
  guint n_lines = n_shifts > 0 ? n_shifts : n_grades;
  gboolean all = style == ECH_WEEK_PRINTED || n_lines <= MAX_STICKY_LINES;
  for (guint i = 0; i < n_lines; i++) {
    EchWeekTotal total =
        n_shifts > 0 ? (EchWeekTotal){0, (int)i} : (EchWeekTotal){i + 1, ECH_EVERY_SHIFT};
    if (all || (grid->totals->len < MAX_STICKY_LINES && misses_jobs(grid, total)))
      g_array_append_val(grid->totals, total);
  }
}

static void list_faults(EchWeekGrid *grid) {
  grid->faults = g_new0(EchWeekFaults, grid->n_workers);
  for (guint i = 0; i < grid->score->n_breaches; i++) {
    const EchBreach *breach = &grid->score->breaches[i];
    if (breach->worker < 0)
      continue;
    EchWeekFaults *faults = &grid->faults[breach->worker];
    if (breach->kind == ECH_BREACH_REST)
      faults->short_rest |= 1U << breach->day;
    if (breach->kind == ECH_BREACH_WRONG_SHIFT)
      faults->wrong_shift |= 1U << breach->day;
    faults->overworked |= breach->day < 0;
  }
}

EchWeekGrid *ech_week_grid_new(const EchProblem *problem, const EchPlan *plan, EchWeekStyle style) {
  EchWeekGrid *grid = g_new0(EchWeekGrid, 1);
  grid->workforce = ech_workforce_ref(ech_problem_get_workforce(problem));
  grid->rows = g_array_new(FALSE, FALSE, sizeof(EchWeekRow));
  grid->totals = g_array_new(FALSE, FALSE, sizeof(EchWeekTotal));
  if (plan != NULL) {
    grid->plan = ech_plan_ref(plan);
    grid->workers = ech_plan_get_workers(plan, &grid->n_workers);
    grid->score = ech_roster_score_new(problem, plan);
    grid->by_shift = ech_shift_score_new(problem, plan);
    list_faults(grid);
  }
  list_rows(grid, style == ECH_WEEK_PRINTED && grid->n_workers > MAX_SEPARATE_WORKERS);
  list_totals(grid, style);
  return grid;
}

void ech_week_grid_free(EchWeekGrid *grid) {
  ech_workforce_unref(grid->workforce);
  g_clear_pointer(&grid->plan, ech_plan_unref);
  g_clear_pointer(&grid->score, ech_roster_score_free);
  g_clear_pointer(&grid->by_shift, ech_shift_score_free);
  g_free(grid->faults);
  g_array_unref(grid->rows);
  g_array_unref(grid->totals);
  g_free(grid);
}

guint ech_week_grid_get_n_rows(const EchWeekGrid *grid) { return grid->rows->len; }
const EchRosterScore *ech_week_grid_get_score(const EchWeekGrid *grid) { return grid->score; }

double ech_week_grid_get_totals_height(const EchWeekGrid *grid) {
  return (grid->totals->len + ECH_WEEK_OTHER_TOTALS) * ECH_WEEK_TOTAL_HEIGHT + ECH_WEEK_MARGIN;
}

double ech_week_grid_get_height(const EchWeekGrid *grid) {
  return ECH_WEEK_HEADING_HEIGHT + (double)grid->rows->len * ECH_WEEK_ROW_HEIGHT +
         ech_week_grid_get_totals_height(grid);
}

int ech_week_grid_get_worker(const EchWeekGrid *grid, guint row) {
  if (row >= grid->rows->len || g_array_index(grid->rows, EchWeekRow, row).n_workers == 0)
    return -1;
  return (int)g_array_index(grid->rows, EchWeekRow, row).worker;
}

guint ech_week_grid_find_row(const EchWeekGrid *grid, guint worker) {
  for (guint i = 0; i < grid->rows->len; i++) {
    const EchWeekRow *row = &g_array_index(grid->rows, EchWeekRow, i);
    if (worker >= row->worker && worker < row->worker + row->n_workers)
      return i;
  }
  return 0;
}

guint ech_week_grid_find_contract_row(const EchWeekGrid *grid, guint row) {
  while (ech_week_grid_get_worker(grid, row) >= 0)
    row--;
  return row;
}

double ech_week_days_start(double width) { return round(CLAMP(0.2 * width, 100, 200)); }

static double day_width(double width) {
  return (width - DAYS_ON_WIDTH - ech_week_days_start(width)) / ECH_DAYS;
}

int ech_week_day_at(double width, double x) {
  double day = floor((x - ech_week_days_start(width)) / day_width(width));
  return day >= 0 && day < ECH_DAYS ? (int)day : -1;
}

cairo_rectangle_t ech_week_cell(double width, guint day) {
  double left = round(day * day_width(width)), right = round((day + 1) * day_width(width));
  return (cairo_rectangle_t){ech_week_days_start(width) + left + 1, 2, right - left - CELL_GAP,
                             ECH_WEEK_ROW_HEIGHT - CELL_GAP};
}
