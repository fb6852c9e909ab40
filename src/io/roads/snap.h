/* Finds the nearest point on the roads. */
#pragma once

#include "io/roads/network.h"

typedef struct {
  EchPoint place;
  double away_km; /* from the place to the road */
  guint32 edge;
  double share; /* of the edge's length that lies before the nearest point */
} RoadSnap;

RoadIndex *ech_road_index_new(const EchRoads *roads);
void ech_road_index_free(RoadIndex *index);

RoadSnap ech_roads_snap(const EchRoads *roads, EchPoint place);

static inline gboolean ech_road_snap_is_at_node(const RoadSnap *snap) {
  return snap->share == 0 || snap->share == 1;
}
