/* What a result says beyond its plan: the goal, the limits, the figures and the data's notes. */
#pragma once

#include "analysis/overview.h"
#include "cli/json.h"

/* After an empty line. */
void print_paragraph(const char *text);
void print_rules(const EchProblem *problem, gboolean miles);
void print_closures(const EchProblem *problem, const EchPlan *plan, gboolean miles);

void put_overview(Json *json, const EchOverview *overview);
/* Nothing when there are no notes. */
void put_notes(Json *json, const EchProblem *problem);
/* A rule's value, or an array of them by level. */
void put_rule(Json *json, const char *name, const EchProblem *problem, EchRuleId id);
/* For a result with flows. */
void put_loads(Json *json, const EchResult *result, guint facility);
void put_flows(Json *json, const EchResult *result);
