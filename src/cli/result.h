/* A plan, and an experiment's table, as text and as JSON. */
#pragma once

#include "cli/json.h"
#include "cli/output.h"

#include <echelon/solve.h>

/* `experiment` may be NULL. */
void print_result(const EchProblem *problem, const EchPlan *plan, const EchExperiment *experiment,
                  gboolean miles);
void put_result(Json *json, const EchProblem *problem, const EchPlan *plan,
                const EchExperiment *experiment);
