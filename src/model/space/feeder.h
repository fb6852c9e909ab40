/* Finds the facility on one level of a supply plan that feeds a place most cheaply. */
#pragma once

#include <echelon/plan.h>

typedef struct EchFeeder EchFeeder;

/* `path_costs` is by facility: of bringing one unit there. The arguments must outlive it. */
EchFeeder *ech_feeder_new(const EchProblem *problem, const EchPlan *plan, guint level,
                          const double *path_costs);
void ech_feeder_free(EchFeeder *feeder);

/* The facility's index in the plan, the first of equals, and the cost of one unit at the target.
 * The cost is INFINITY when none reaches it. */
EchCost ech_feeder_find(EchFeeder *feeder, EchRole role, guint target);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchFeeder, ech_feeder_free)
