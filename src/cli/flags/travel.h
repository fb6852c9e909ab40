/* The flags that replace straight lines by a matrix or by roads. */
#pragma once

#include "cli/commands/commands.h"

#include <echelon/roads.h>

void declare_road_flags(Arguments *arguments);
void declare_matrix_flags(Arguments *arguments);

/* The unit that the problem will have once its costs are read. */
gboolean read_travel_unit(Arguments *arguments, const EchProblem *problem, gboolean is_new,
                          EchUnit *unit, GError **error);

gboolean read_matrix_costs(const Invocation *call, EchProblem *problem, EchUnit unit,
                           GError **error);

/* Leaves `roads` alone when --roads is absent. `limit` is as in EchCostOrigin. */
gboolean read_road_costs(const Invocation *call, EchProblem *problem, EchUnit unit, double limit,
                         EchRoads **roads, GError **error);
