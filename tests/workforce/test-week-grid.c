/* The weekly grid's rows, and what it paints where. */
#include "render/week/week-private.h"
#include "support/support.h"
#include "workforce/cases.h"

#include <echelon/solve.h>

static EchPlan *solve(const EchProblem *problem) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.generations = 2;
  return ech_solve(problem, &options, NULL, NULL);
}

static guint32 pixel_in(cairo_surface_t *surface, guint row, guint day) {
  cairo_rectangle_t cell = ech_week_cell(ECH_WEEK_WIDTH, day);
  gsize y = ECH_WEEK_HEADING_HEIGHT + row * ECH_WEEK_ROW_HEIGHT + (gsize)cell.y + 3;
  g_assert_cmpint(ech_week_day_at(ECH_WEEK_WIDTH, cell.x + 9), ==, day);
  const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(surface);
  return pixels[y * ECH_WEEK_WIDTH + (gsize)cell.x + 9];
}

static void test_paints_shifts(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  g_autoptr(EchProblem) problem = test_usual_workforce(random, 3, 5);
  g_autoptr(EchPlan) plan = solve(problem);
  g_autoptr(EchWeekGrid) grid = ech_week_grid_new(problem, plan, ECH_WEEK_PRINTED);
  int height = (int)ech_week_grid_get_height(grid);
  g_autoptr(cairo_surface_t) surface =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, ECH_WEEK_WIDTH, height);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  ech_week_grid_draw(grid, cr, ECH_WEEK_WIDTH, height, ech_palette_get(FALSE));
  cairo_surface_flush(surface);

  guint32 paper = *(const guint32 *)cairo_image_surface_get_data(surface);
  guint n_workers;
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  for (guint worker = 0; worker < n_workers; worker++) {
    guint row = ech_week_grid_find_row(grid, worker);
    g_assert_cmpint(ech_week_grid_get_worker(grid, row), ==, worker);
    for (guint day = 0; day < ECH_DAYS; day++)
      g_assert_cmpint(pixel_in(surface, row, day) == paper, ==, workers[worker].week[day] == 0);
  }
}

static void test_long_roster(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  g_autoptr(EchProblem) problem = test_usual_workforce(random, 8, 2000);
  g_autoptr(EchPlan) plan = solve(problem);
  guint n_workers;
  ech_plan_get_workers(plan, &n_workers);
  g_autoptr(EchWeekGrid) printed = ech_week_grid_new(problem, plan, ECH_WEEK_PRINTED);
  g_autoptr(EchWeekGrid) editable = ech_week_grid_new(problem, plan, ECH_WEEK_EDITABLE);
  g_autoptr(EchWeekGrid) bare = ech_week_grid_new(problem, NULL, ECH_WEEK_PRINTED);
  g_assert_cmpuint(ech_week_grid_get_n_rows(editable), >, n_workers);
  g_assert_cmpuint(ech_week_grid_get_n_rows(printed), <, n_workers / 10);
  g_assert_cmpuint(ech_week_grid_get_n_rows(bare), ==, 0);

  g_autoptr(cairo_surface_t) surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 420, 500);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  ech_week_grid_draw(printed, cr, ECH_WEEK_MIN_WIDTH, 500, ech_palette_get(TRUE));
  ech_week_grid_draw(bare, cr, ECH_WEEK_MIN_WIDTH, 500, ech_palette_get(TRUE));
  ech_week_grid_draw_rows(editable, cr, ECH_WEEK_MIN_WIDTH, 2 * n_workers, 9,
                          ech_palette_get(TRUE));
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
}

static void test_totals_by_shift(void) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_shift(workforce, 0, "Day", FALSE);
  ech_workforce_set_shift(workforce, 1, "Night", TRUE);
  ech_workforce_set_contract(workforce, 0, &(EchContract){1, "5x8", 5, 8, 1000});
  ech_workforce_set_jobs(workforce, 1, 0, 0, 1);
  ech_workforce_set_jobs(workforce, 1, 0, 1, 1);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  g_autoptr(EchPlan) plan = solve(problem);
  ech_plan_set_shift(plan, 0, 0, 1);
  g_autoptr(EchWeekGrid) grid = ech_week_grid_new(problem, plan, ECH_WEEK_EDITABLE);
  g_assert_cmpuint(grid->totals->len, ==, 2);
  g_assert_cmpuint(grid->faults[0].short_rest, ==, 1 << 1);
  double done, needed;
  g_assert_false(ech_week_grid_sum(grid, (EchWeekTotal){0, 1}, 0, &done, &needed));
  g_assert_true(done == 1 && needed == 0);
  /* The day has as many on duty as it has jobs, but on the wrong shift. */
  g_assert_false(ech_week_grid_sum(grid, (EchWeekTotal){0, ECH_EVERY_SHIFT}, 0, &done, &needed));
  g_assert_true(ech_week_grid_sum(grid, (EchWeekTotal){0, ECH_EVERY_SHIFT}, 1, &done, &needed));
}

static void test_labels_are_whole(void) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_grade(workforce, 1, &(EchGrade){"Senior nurse"});
  double longest_word = ech_text_width("Senior", &(EchTextStyle){11});
  for (int spare = 0; spare < 50; spare += 5) {
    g_autoptr(PangoLayout) label = ech_week_job_label_new(workforce, 1, longest_word + spare);
    g_assert_cmpstr(pango_layout_get_text(label), ==, "Senior nurse");
    g_assert_false(pango_layout_is_ellipsized(label));
    g_assert_cmpfloat(ech_text_get_extents(label).width, <=, longest_word + spare);
  }
  g_autoptr(PangoLayout) narrow = ech_week_job_label_new(workforce, 1, 12);
  g_assert_cmpstr(pango_layout_get_text(narrow), ==, "1");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/week-grid/paints-shifts", test_paints_shifts);
  g_test_add_func("/week-grid/long-roster", test_long_roster);
  g_test_add_func("/week-grid/labels-are-whole", test_labels_are_whole);
  g_test_add_func("/week-grid/totals-by-shift", test_totals_by_shift);
  return g_test_run();
}
