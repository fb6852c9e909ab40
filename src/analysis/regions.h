/* The ground that groups of demand take up, such as zones and catchments. */
#pragma once

#include "model/space/outline.h"

/* For each group, an array of the EchOutline that make it up: those of its places, and a hull round
 * the places that have none. `groups` gives each place's, or -1. With ECH_OUTLINE_ZONE, a zone's
 * outline stands for its places. */
GPtrArray *ech_regions_new(const EchPlaces *places, const int *groups, guint n_groups,
                           EchOutlineUse use);

/* Each place's zone as a number, or -1. Adds the zones' names, lent by the places, to `names`. */
int *ech_number_zones(const EchPlaces *places, GPtrArray *names);
