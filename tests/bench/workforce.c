/* How often the workforce hybrid proves its plan by its own bound, on generated cases, and whether
 * a frame of the weekly grid takes longer on a long roster. */
#include "render/week/week.h"
#include "workforce/cases.h"

#include <echelon/solve.h>
#include <math.h>
#include <time.h>

#define CASES 20
#define GENERATIONS 150
#define FRAMES 100
#define ROWS_IN_FRAME 25

static void measure(guint n_grades, int most_jobs) {
  guint n_proved = 0;
  double generations = 0, worst_gap = 0;
  clock_t began = clock();
  for (guint seed = 0; seed < CASES; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem = test_usual_workforce(random, n_grades, most_jobs);
    EchSolveOptions options;
    ech_solve_options_init(&options);
    options.generations = GENERATIONS;
    options.threads = 1;
    g_autoptr(GError) error = NULL;
    g_autoptr(EchPlan) plan = ech_solve(problem, &options, NULL, &error);
    g_assert_no_error(error);
    n_proved += ech_plan_get_outcome(plan)->optimal;
    generations += (double)ech_plan_get_outcome(plan)->generations / CASES;
    worst_gap = fmax(worst_gap, ech_plan_gap(plan));
  }
  g_print("%6u %10d %4u/%d %12.1f %12.5f %12.3f\n", n_grades, most_jobs, n_proved, CASES,
          generations, 100 * worst_gap, (double)(clock() - began) / CLOCKS_PER_SEC / CASES);
}

static void measure_scrolling(int most_jobs) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchProblem) problem = test_usual_workforce(random, 4, most_jobs);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  g_autoptr(EchPlan) plan = ech_solve(problem, &options, NULL, NULL);
  g_autoptr(EchWeekGrid) grid = ech_week_grid_new(problem, plan, ECH_WEEK_EDITABLE);
  g_autoptr(cairo_surface_t) surface = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, ECH_WEEK_WIDTH, ROWS_IN_FRAME * ECH_WEEK_ROW_HEIGHT);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  const EchPalette *palette = ech_palette_get(FALSE);
  ech_week_grid_draw_heading(grid, cr, ECH_WEEK_WIDTH, palette); /* loads the fonts */

  guint n_rows = ech_week_grid_get_n_rows(grid);
  clock_t began = clock();
  for (guint frame = 0; frame < FRAMES; frame++) {
    guint first = frame * (n_rows - ROWS_IN_FRAME) / FRAMES;
    ech_week_grid_draw_rows(grid, cr, ECH_WEEK_WIDTH, first, ROWS_IN_FRAME, palette);
    ech_week_grid_draw_heading(grid, cr, ECH_WEEK_WIDTH, palette);
    ech_week_grid_draw_totals(grid, cr, ECH_WEEK_WIDTH, palette);
  }
  g_print("%6u rows: %.1f CPU ms a frame\n", n_rows,
          1000.0 * (double)(clock() - began) / CLOCKS_PER_SEC / FRAMES);
}

int main(void) {
  g_print("grades  most jobs  proved  generations  worst gap %%  CPU seconds\n");
  for (guint n_grades = 5; n_grades <= 20; n_grades *= 2) {
    measure(n_grades, 10);
    measure(n_grades, 1000);
  }
  measure_scrolling(30);
  measure_scrolling(3000);
  return 0;
}
