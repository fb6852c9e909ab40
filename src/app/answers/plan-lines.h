/* Plans as the points of a chart's lines. A worker adds them while the chart shows them. */
#pragma once

#include "render/chart.h"

#include <echelon/analysis.h>

#define ECH_MAX_PLAN_LINES 3

typedef struct EchPlanLines EchPlanLines;

/* Whether plans that were found for one problem are still choices for another. */
typedef gboolean (*EchKinFunc)(const EchProblem *origin, const EchProblem *problem);

/* The chart gives the axes. Without `is_kin`, the lines hold only for their own problems. */
EchPlanLines *ech_plan_lines_new(const EchProblem *origin, EchChart axes, EchKinFunc is_kin);
EchPlanLines *ech_plan_lines_ref(EchPlanLines *lines);
void ech_plan_lines_unref(EchPlanLines *lines);

/* Before the worker starts. Takes the name, which may be NULL. */
void ech_plan_lines_add_line(EchPlanLines *lines, char *name);
/* Takes the caption. A line keeps its points by rising x. */
void ech_plan_lines_add(EchPlanLines *lines, guint line, const EchCurvePoint *point, EchPoint at,
                        char *caption);
/* Drops a line's points whose plans are not among these EchCurvePoints. */
void ech_plan_lines_keep_only(EchPlanLines *lines, guint line, const GArray *kept);

gboolean ech_plan_lines_hold(EchPlanLines *lines, const EchProblem *problem);

/* The lines as they are at one moment. The chart has room for one more series. */
typedef struct {
  EchCurvePoint point;
  char *caption;
} EchChartedPlan;

typedef struct {
  EchChart chart;
  EchSeries series[ECH_MAX_PLAN_LINES + 1];
  GArray *positions[ECH_MAX_PLAN_LINES], *plans[ECH_MAX_PLAN_LINES];
} EchPlanPlot;

/* Valid for as long as the lines. */
void ech_plan_lines_plot(EchPlanLines *lines, EchPlanPlot *plot);
/* NULL where there is none. */
const EchChartedPlan *ech_plan_plot_get(const EchPlanPlot *plot, EchChartPoint at);
void ech_plan_plot_clear(EchPlanPlot *plot);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchPlanPlot, ech_plan_plot_clear)
