/* The flags that replace straight lines by a matrix, roads or rasters. */
#pragma once

#include "cli/commands/commands.h"

#include <echelon/roads.h>

void declare_road_flags(Arguments *arguments);
void declare_matrix_flags(Arguments *arguments);

/* "friction" or "land-cover" if one is given, else NULL. */
const char *find_surface_flag(Arguments *arguments);

/* The unit that the problem will have once its costs are read. */
gboolean read_travel_unit(Arguments *arguments, const EchProblem *problem, gboolean is_new,
                          EchUnit *unit, GError **error);

gboolean read_matrix_costs(const Invocation *call, EchProblem *problem, EchUnit unit,
                           GError **error);

/* By road or over land; leaves `roads` alone if nothing is searched. `limit` is as in
 * EchCostOrigin. */
gboolean read_road_costs(const Invocation *call, EchProblem *problem, EchUnit unit, double limit,
                         EchRoads **roads, GError **error);
