/* The nearest facility of each demand point. Release the results with g_free(). */
#pragma once

#include <echelon/plan.h>

/* Among the plan's facilities on a level (0 for any). The cost is INFINITY where there is none. */
EchCost *ech_plan_find_nearest(const EchPlan *plan, const EchProblem *problem, guint level);
/* The same within a radius. Of equally near facilities both give the first. */
EchCost *ech_plan_find_nearest_within(const EchPlan *plan, const EchProblem *problem, guint level,
                                      double radius);
/* The same over every site that may hold the level; only the costs mean anything. */
EchCost *ech_find_nearest_possible(const EchProblem *problem, guint level);
