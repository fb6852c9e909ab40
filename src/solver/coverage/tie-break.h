/* Among plans that cover equally, the one with less travel is better. */
#pragma once

#include <echelon/plan.h>

/* Moves new facilities, one at a time, to sites where nobody loses cover and the covered travel
 * less in all, to both services. The work is bounded by a count, so the result is repeatable. */
void ech_shorten_travel(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable);
