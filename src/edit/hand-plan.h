/* Plans made by hand that close or move existing facilities. */
#pragma once

#include <echelon/project.h>

/* Whether a planner may take this open facility away: a new one, or in coverage any not kept. */
gboolean ech_edit_may_remove(const EchProblem *problem, EchFacility facility);
/* A copy in which all those may close, for the edits of a plan in edits.h. */
EchProblem *ech_edit_allow_closures(const EchProblem *problem);
/* Shows the plan as made by hand. If it closes more or fewer existing facilities than the plan on
 * show, the closures and counts in the rules follow it, and the result is TRUE. */
gboolean ech_edit_set_hand_plan(EchProject *project, const EchPlan *plan);
