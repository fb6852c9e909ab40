/* Road costs end near the radii, but a question about trips needs them all. */
#pragma once

#include <echelon/roads.h>

/* A reference to the problem, or to a copy with every pair's cost by these roads. With `roads` NULL
 * it stays as it is. */
EchProblem *ech_problem_with_whole_costs(const EchProblem *problem, const EchRoads *roads,
                                         GCancellable *cancellable, GError **error);
