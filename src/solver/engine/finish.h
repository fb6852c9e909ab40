/* The last steps of a solve, within its time limit. */
#pragma once

#include "solver/engine/run.h"

/* Chooses among plans that are as good as the search's; it may even find a better. */
typedef void (*EchPolishFunc)(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable);

/* The run's best plan, polished and under the plain evaluator's figure. `polish` may be NULL. */
EchPlan *ech_finish_plan(EchRun *run, const EchPlan *best, EchPolishFunc polish, GError **error);
