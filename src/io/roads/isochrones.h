/* The joint reach of several sites, given as an array of EchPoint. The cancellable may be NULL; a
 * cancelled search gives a part of the answer. */
#pragma once

#include "io/gis/grids.h"
#include "model/space/outline.h"

#include <echelon/roads.h>

/* The land within `limit`, or that beside the roads within it. NULL when there is none. */
EchOutline *ech_roads_outline_reach(EchRoads *roads, const EchCostOrigin *origin,
                                    const GArray *sites, double limit, GCancellable *cancellable);

/* For land only: each cell's minutes to or from its nearest site. */
EchGrid ech_roads_map_minutes(const EchRoads *roads, const EchCostOrigin *origin,
                              const GArray *sites, GCancellable *cancellable);
