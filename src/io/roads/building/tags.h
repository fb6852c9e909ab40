/* What OpenStreetMap's tags mean for each mode of travel. */
#pragma once

#include "io/roads/network.h"

/* The keys whose values the functions below expect. */
const char *const *ech_road_get_keys(guint *count);

/* Fills in a way's traits and crossing time. FALSE for one that cannot be travelled. */
gboolean ech_road_read_way_tags(OsmTags tags, EchTravelMode mode, RoadWay *way);
gboolean ech_road_node_is_barred(OsmTags tags, EchTravelMode mode);

typedef enum { TURN_FREE, TURN_BANNED, TURN_COMPULSORY } TurnRule;

TurnRule ech_road_read_turn_tags(OsmTags tags, EchTravelMode mode);
