/* A plan, and an experiment's table, as text and as JSON. */
#pragma once

#include "cli/json.h"
#include "cli/output.h"

#include <echelon/solve.h>

/* `experiment` may be NULL. Both say on standard error why nobody is covered. */
void print_result(const EchProblem *problem, const EchPlan *plan, const EchExperiment *experiment,
                  gboolean miles);
void put_result(Json *json, const EchProblem *problem, const EchPlan *plan,
                const EchExperiment *experiment);
/* The same without the warning and the notes, for one plan among many. */
void put_plan(Json *json, const EchProblem *problem, const EchPlan *plan,
              const EchExperiment *experiment);
