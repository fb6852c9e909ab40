/* Which polygon holds each of many places. */
#pragma once

#include <echelon/places.h>

/* For each place, the index of the first of `areas` whose own outline holds it, or -1. */
int *ech_places_locate(const EchPlaces *places, const EchPlaces *areas);
