/* What OpenStreetMap's tags mean for a traveller. */
#pragma once

#include "io/roads/network.h"

/* The keys whose values the functions below expect. */
const char *const *ech_road_get_keys(guint *count);

/* FALSE for a way that cannot be travelled. */
gboolean ech_road_read_way_tags(OsmTags tags, RoadTraits *traits);
gboolean ech_road_node_is_barred(OsmTags tags);
