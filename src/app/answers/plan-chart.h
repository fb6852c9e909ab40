/* A chart whose points are plans. A click, or the arrows and Enter, adopts one. */
#pragma once

#include "app/answers/plan-lines.h"
#include "app/session/session.h"

#define ECH_TYPE_PLAN_CHART (ech_plan_chart_get_type())
G_DECLARE_FINAL_TYPE(EchPlanChart, ech_plan_chart, ECH, PLAN_CHART, GtkDrawingArea)

/* `caption` is a label, which the chart fills with the words of the point under the pointer. */
EchPlanChart *ech_plan_chart_new(EchSession *session, const char *name, const char *description,
                                 GtkWidget *caption);
/* Shows the lines as they grow, until ech_plan_chart_finish(). */
void ech_plan_chart_begin(EchPlanChart *self, EchPlanLines *lines);
void ech_plan_chart_finish(EchPlanChart *self);
/* Where the plan on show lies when it is none of the points. */
void ech_plan_chart_mark(EchPlanChart *self, EchPoint at);

/* Makes a point's rules and plan the project's, as one undo step. */
void ech_adopt_point(EchSession *session, const EchCurvePoint *point);
