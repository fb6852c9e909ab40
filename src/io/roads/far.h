#pragma once

#include <echelon/roads.h>

/* An input error when the places are not on the globe, or none of a role is near the roads. */
gboolean ech_roads_check_area(const EchRoads *roads, const EchProblem *problem, GError **error);
