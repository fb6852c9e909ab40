/* Makes a network from ways, which join wherever they share a node's id. */
#pragma once

#include "io/roads/building/turns.h"

typedef struct RoadBuilder RoadBuilder;

RoadBuilder *ech_road_builder_new(void);
void ech_road_builder_free(RoadBuilder *builder);

/* Uses the way's id, traits and minutes. */
void ech_road_builder_add_way(RoadBuilder *builder, const RoadWay *given, const gint64 *nodes,
                              guint count);
/* One with no via ways has the id of its node as its first `via`. */
void ech_road_builder_add_restriction(RoadBuilder *builder, const RoadRestriction *restriction);
gboolean ech_road_builder_has_ways(const RoadBuilder *builder);
/* Nodes come after their ways; any others are ignored. Nothing passes a node that has once been
 * barred, and a way is cut wherever a node is never placed. */
void ech_road_builder_place_node(RoadBuilder *builder, gint64 id, RoadPoint at, gboolean barred);

/* NULL when there is no road. Afterwards the builder can only be asked for its ways, or freed. */
EchRoads *ech_road_builder_finish(RoadBuilder *builder, const char *path,
                                  const EchTraveller *traveller);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(RoadBuilder, ech_road_builder_free)
