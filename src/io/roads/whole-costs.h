/* Road costs end near the radii, but a question about trips needs them all. */
#pragma once

#include <echelon/project.h>
#include <echelon/roads.h>

/* A reference to the problem, or to a copy with every pair's cost by these roads. With `roads` NULL
 * it stays as it is. */
EchProblem *ech_problem_with_whole_costs(const EchProblem *problem, const EchRoads *roads,
                                         GCancellable *cancellable, GError **error);

/* A reference to the project, or to a copy whose costs are whole for the plan's and the existing
 * facilities, which takes only their searches. It is for showing and reporting: never save it, as
 * another plan's trips would come out wrong. When the search fails, the project stays as it is. */
EchProject *ech_project_with_whole_trips(const EchProject *project, const EchRoads *roads,
                                         GCancellable *cancellable);
