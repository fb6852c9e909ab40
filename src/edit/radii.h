/* Keeps radii sensible in whichever unit measures travel. */
#pragma once

#include <echelon/problem.h>

/* About what a km of straight line costs in the table, which is NULL for straight lines. */
double ech_cost_per_km(const EchCostTable *table);

/* A copy with these costs, or NULL for straight lines. If that changes the unit, the radii become
 * round figures that reach about as far as before. */
EchProblem *ech_problem_switch_costs(const EchProblem *problem, const EchCostTable *costs);
