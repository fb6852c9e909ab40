/* Passes a run's plans through the plain evaluator on their way to the caller. */
#pragma once

#include "solver/engine/run.h"

/* A copy of the solver's plan under the plain evaluator's figure. A broken rule, a different figure
 * or a bound that the plan beats is an error. */
EchPlan *ech_verify_plan(const EchProblem *problem, const EchPlan *plan, GError **error);

/* A thread that shows improvements to the context's callback, so that the search never waits for
 * it. A run that found a plan is shown at least once. */
typedef struct EchReporter EchReporter;

/* NULL when the context has no callback. */
EchReporter *ech_reporter_start(EchRun *run);
/* Accepts NULL. */
void ech_reporter_stop(EchReporter *reporter);
