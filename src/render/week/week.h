/* The weekly grid on any cairo surface: a heading, rows of workers under a row for each contract,
 * and the daily totals. Each band is drawn with its top left at the origin, at any width from
 * ECH_WEEK_MIN_WIDTH up, and paints its own background. */
#pragma once

#include "render/draw/palette.h"

#include <echelon/score.h>

#define ECH_WEEK_WIDTH 760 /* what suits it best */
#define ECH_WEEK_MIN_WIDTH 420
#define ECH_WEEK_HEADING_HEIGHT 40
#define ECH_WEEK_ROW_HEIGHT 28

typedef enum {
  ECH_WEEK_PRINTED,  /* on a long roster, colleagues with the same week share a row */
  ECH_WEEK_EDITABLE, /* a row for every worker, and totals that stay short */
} EchWeekStyle;

/* What a worker does on one day. */
typedef struct {
  guint job; /* its grade; 0 for a day off */
  guint shift;
} EchWeekDuty;

typedef struct EchWeekGrid EchWeekGrid;

/* Keeps references to both. Without a plan it shows the jobs alone. */
EchWeekGrid *ech_week_grid_new(const EchProblem *problem, const EchPlan *plan, EchWeekStyle style);
void ech_week_grid_free(EchWeekGrid *grid);

guint ech_week_grid_get_n_rows(const EchWeekGrid *grid);
double ech_week_grid_get_totals_height(const EchWeekGrid *grid);
/* Of the heading, all the rows and the totals. */
double ech_week_grid_get_height(const EchWeekGrid *grid);
/* NULL without a plan. */
const EchRosterScore *ech_week_grid_get_score(const EchWeekGrid *grid);

void ech_week_grid_draw_heading(const EchWeekGrid *grid, cairo_t *cr, double width,
                                const EchPalette *palette);
/* Rows past the last are ignored. */
void ech_week_grid_draw_rows(const EchWeekGrid *grid, cairo_t *cr, double width, guint first,
                             guint count, const EchPalette *palette);
void ech_week_grid_draw_totals(const EchWeekGrid *grid, cairo_t *cr, double width,
                               const EchPalette *palette);
/* All three bands in one picture. When the rows do not fit, the last says how many are left out. */
void ech_week_grid_draw(const EchWeekGrid *grid, cairo_t *cr, double width, double height,
                        const EchPalette *palette);

/* For editing. The worker in a row is an index into the plan's, or -1 in a contract's row. */
int ech_week_grid_get_worker(const EchWeekGrid *grid, guint row);
guint ech_week_grid_find_row(const EchWeekGrid *grid, guint worker);
/* The row of the contract that a row belongs to. */
guint ech_week_grid_find_contract_row(const EchWeekGrid *grid, guint row);
/* Where the workers' names end and the days begin. */
double ech_week_days_start(double width);
/* The day under x, or -1. */
int ech_week_day_at(double width, double x);
/* A day's cell in a row whose top is at 0. */
cairo_rectangle_t ech_week_cell(double width, guint day);
/* One shift as the rows show it for a worker of its own grade. */
void ech_week_grid_draw_shift(const EchWeekGrid *grid, cairo_t *cr, const cairo_rectangle_t *cell,
                              EchWeekDuty duty, const EchPalette *palette);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchWeekGrid, ech_week_grid_free)
