/* Switching capacities on, with figures to start from. */
#pragma once

#include <echelon/plan.h>

/* The first figures leave the plan on show, which may be NULL, a fifth to spare on each level. */
void ech_edit_add_capacities(EchProblem *problem, const EchPlan *plan);
