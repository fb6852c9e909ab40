/* A terrain in the place of a road network, so that costs, edits and maps treat both alike. */
#pragma once

#include "io/terrain/terrain.h"

#include <echelon/roads.h>

/* `path` is a friction surface or land cover, as `land` says. */
EchRoads *ech_roads_read_land(const char *path, const EchLand *land, const EchMonitor *monitor,
                              GError **error);
/* NULL for real roads. */
const EchLand *ech_roads_get_land(const EchRoads *roads);
/* Whether they are what reading with `land` gives; NULL stands for real roads. */
gboolean ech_roads_have_land(const EchRoads *roads, const EchLand *land);
/* The network that `streets` draws, if ech_roads_as_streets() made it; else NULL. */
const EchRoads *ech_streets_get_roads(const EchStreets *streets);

/* The terrain's forms of ech_roads_check_area(), _find_far(), _list_doubts() and _as_streets(). A
 * place is far when it is on a barrier or off the raster. */
gboolean ech_overland_check_area(const EchRoads *roads, const EchProblem *problem, GError **error);
GArray *ech_overland_find_far(const EchRoads *roads, const EchPlaces *places);
void ech_overland_list_doubts(const EchRoads *roads, const EchProblem *problem, GPtrArray *notes);
void ech_overland_adapt_streets(EchStreets *streets);
