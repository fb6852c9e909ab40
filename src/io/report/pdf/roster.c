/* A workforce plan: whom to hire, and the week worker by worker. */

#include "wording/roster.h"
#include "analysis/staffing.h"
#include "io/report/pdf/roster.h"
#include "model/shifts.h"
#include "render/week/week.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define GRID_SCALE (ECH_BODY_WIDTH / ECH_WEEK_WIDTH)
#define MAX_LISTED_BREACHES 20

static void add_jobs_chart(EchPdf *pdf, const EchWorkforce *workforce) {
  guint n_grades = ech_workforce_get_n_grades(workforce);
  if (n_grades == 0 || n_grades > ECH_MAX_LEVELS)
    return;
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  EchPoint jobs[ECH_MAX_LEVELS][ECH_DAYS];
  EchSeries series[ECH_MAX_LEVELS];
  const char *days[ECH_DAYS + 1] = {NULL};
  for (guint day = 0; day < ECH_DAYS; day++)
    days[day] = ech_day_short_name(day);
  for (guint g = 0; g < n_grades; g++) {
    for (guint day = 0; day < ECH_DAYS; day++)
      jobs[g][day] = (EchPoint){day, ech_workforce_get_grade(workforce, g + 1)->jobs[day]};
    g_ptr_array_add(names, ech_workforce_dup_grade_label(workforce, g + 1));
    series[g] = (EchSeries){names->pdata[g], jobs[g], ECH_DAYS, g};
  }
  ech_pages_heading(&pdf->pages, _("The work to be done"), ECH_CHART_HEIGHT);
  ech_pages_chart(&pdf->pages, &(EchChart){ECH_CHART_BARS,
                                           {.kind = ECH_AXIS_COUNT, .names = days},
                                           {_("Jobs"), ECH_AXIS_COUNT},
                                           series,
                                           n_grades});
}

static void add_hiring_table(EchPdf *pdf, const EchRosterScore *score) {
  const EchWorkforce *workforce = ech_problem_get_workforce(pdf->problem);
  g_autoptr(EchShiftScore) by_shift = ech_shift_score_new(pdf->problem, pdf->plan);
  EchPageTable table = {
      &pdf->pages,
      {{_("Grade"), 3},
       {_("Pattern"), 2},
       {_("Shifts"), ech_workforce_get_n_shifts(workforce) > 0 ? 2.2 : 0},
       {_("Days"), 1, ECH_ALIGN_RIGHT},
       {_("Cost each"), 2, ECH_ALIGN_RIGHT},
       {_("Staff"), 1.5, ECH_ALIGN_RIGHT},
       {_("Premiums"), by_shift->total_premiums > 0 ? 2 : 0, ECH_ALIGN_RIGHT},
       {_("Cost a week"), 2.2, ECH_ALIGN_RIGHT},
       {_("Posts to fund"), ech_problem_has_allowance(pdf->problem) ? 1.8 : 0, ECH_ALIGN_RIGHT}}};
  guint n_workers;
  ech_plan_get_workers(pdf->plan, &n_workers);
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, i);
    guint heads = score->head_counts[i];
    if (heads > 0)
      ech_page_table_add(
          &table,
          (EchPageRow){{ech_workforce_dup_grade_label(workforce, contract->grade),
                        g_strdup(contract->pattern),
                        ech_workforce_get_contract_shifts(workforce, i) != 0
                            ? ech_contract_dup_shifts(workforce, i)
                            : g_strdup(C_("shifts", "All")),
                        ech_format_number(contract->days, 0), ech_format_amount(contract->cost),
                        ech_format_number(heads, 0), ech_format_amount(by_shift->premiums[i]),
                        ech_format_amount(contract->cost * heads + by_shift->premiums[i]),
                        ech_format_number(ech_problem_add_allowance(pdf->problem, heads), 1)}});
  }
  ech_page_table_add(
      &table,
      (EchPageRow){{g_strdup(_("In all")), [5] = ech_format_number(n_workers, 0),
                    ech_format_amount(by_shift->total_premiums), ech_format_amount(score->cost),
                    ech_format_number(ech_problem_add_allowance(pdf->problem, n_workers), 1)},
                   TRUE});
  ech_page_table_end(&table);
}

void ech_pdf_add_staff(EchPdf *pdf) {
  const EchWorkforce *workforce = ech_problem_get_workforce(pdf->problem);
  g_autoptr(EchRosterScore) score = ech_roster_score_new(pdf->problem, pdf->plan);
  ech_pages_heading(&pdf->pages, _("Whom to hire"), 80);
  add_hiring_table(pdf, score);
  if (score->n_breaches > 0)
    ech_pages_heading(&pdf->pages, _("Rules that this roster breaks"), 40);
  for (guint i = 0; i < MIN(score->n_breaches, MAX_LISTED_BREACHES); i++)
    ech_pages_paragraph(&pdf->pages, score->breaches[i].message);
  if (score->n_breaches > MAX_LISTED_BREACHES)
    ech_pages_note(&pdf->pages, _("More rules are broken than are listed here."));
  add_jobs_chart(pdf, workforce);
}

/* Moves to the next band of the grid; cairo_restore() ends it. */
static void begin_band(EchPages *pages, double height) {
  cairo_save(pages->cr);
  cairo_translate(pages->cr, ECH_PAGE_MARGIN, pages->y);
  cairo_scale(pages->cr, GRID_SCALE, GRID_SCALE);
  pages->y += height * GRID_SCALE;
}

static void add_day_names(EchPages *pages, const EchWeekGrid *grid) {
  begin_band(pages, ECH_WEEK_HEADING_HEIGHT);
  ech_week_grid_draw_heading(grid, pages->cr, ECH_WEEK_WIDTH, pages->palette);
  cairo_restore(pages->cr);
}

void ech_pdf_add_roster(EchPdf *pdf) {
  EchPages *pages = &pdf->pages;
  g_autoptr(EchWeekGrid) grid = ech_week_grid_new(pdf->problem, pdf->plan, ECH_WEEK_PRINTED);
  guint n_rows = ech_week_grid_get_n_rows(grid), first = 0;
  double height = ech_week_grid_get_height(grid) * GRID_SCALE;
  /* A roster that can have a page to itself is not split. */
  ech_pages_heading(pages, _("The week"), height < ECH_BODY_BOTTOM - 90 ? height : 200);
  do {
    ech_pages_keep(pages, 100);
    add_day_names(pages, grid);
    guint count = MIN((guint)((ECH_BODY_BOTTOM - pages->y) / GRID_SCALE / ECH_WEEK_ROW_HEIGHT),
                      n_rows - first);
    begin_band(pages, count * ECH_WEEK_ROW_HEIGHT);
    ech_week_grid_draw_rows(grid, pages->cr, ECH_WEEK_WIDTH, first, count, pages->palette);
    cairo_restore(pages->cr);
    first += count;
  } while (first < n_rows);
  guint page = pages->number;
  ech_pages_keep(pages, ech_week_grid_get_totals_height(grid) * GRID_SCALE);
  if (pages->number != page)
    add_day_names(pages, grid);
  begin_band(pages, ech_week_grid_get_totals_height(grid));
  ech_week_grid_draw_totals(grid, pages->cr, ECH_WEEK_WIDTH, pages->palette);
  cairo_restore(pages->cr);
}

static void add_fact(gpointer pages, const char *label, char *text) {
  ech_pages_fact(pages, label, text);
  g_free(text);
}

void ech_pdf_add_roster_rules(EchPdf *pdf) {
  ech_pages_fact(&pdf->pages, _("Model"),
                 _("Hierarchical workforce scheduling at the least weekly cost. Every job is done. "
                   "A worker does at most one job a day, of their own grade or a less qualified "
                   "one, on no more days than their pattern has."));
  ech_describe_roster_rules(pdf->problem, add_fact, &pdf->pages);
  ech_pages_fact(&pdf->pages, _("Not modelled"), ech_describe_unmodelled_rules());
}

void ech_pdf_add_rates(EchPdf *pdf, const EchWorkforce *rates) {
  guint n_periods = ech_workforce_count_periods(rates),
        n_rows = n_periods * ech_workforce_get_n_grades(rates);
  EchPageTable table = {&pdf->pages, {{_("Jobs per 10,000 people"), 4}}};
  for (guint day = 0; day < ECH_DAYS; day++)
    table.columns[day + 1] = (EchPageColumn){ech_day_short_name(day), 1, ECH_ALIGN_RIGHT};
  for (guint i = 0; i < n_rows; i++)
    if (ech_workforce_get_least_crew(rates, i / n_periods + 1, i % n_periods) > 0)
      table.columns[ECH_DAYS + 1] = (EchPageColumn){_("Least crew"), 1.8, ECH_ALIGN_RIGHT};
  for (guint i = 0; i < n_rows; i++) {
    guint grade = i / n_periods + 1, shift = i % n_periods;
    EchPageRow row = {{ech_workforce_dup_row_label(rates, grade, shift)}};
    for (guint day = 0; day < ECH_DAYS; day++)
      row.cells[day + 1] = ech_format_amount(ech_workforce_get_jobs(rates, grade, shift, day));
    row.cells[ECH_DAYS + 1] = ech_format_amount(ech_workforce_get_least_crew(rates, grade, shift));
    ech_page_table_add(&table, row);
  }
  ech_page_table_end(&table);
  g_autoptr(EchProblem) roster = ech_staffing_new_site_problem(pdf->problem, rates, 0, 1);
  ech_describe_roster_rules(roster, add_fact, &pdf->pages);
  pdf->pages.y += 9;
}
