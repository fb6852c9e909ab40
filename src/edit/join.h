/* Puts tables of places together. Each function appends a sentence, to be freed, to `remarks` for
 * what the user should know. */
#pragma once

#include <echelon/problem.h>

/* Both tables' rows. An incoming id that is in use gets a number after it. */
EchPlaces *ech_places_join(const EchPlaces *present, const EchPlaces *incoming, GPtrArray *remarks);

/* Where no site is a candidate, makes one of each demand point, so that something can be built. */
void ech_offer_demand_as_sites(EchProblem *problem, GPtrArray *remarks);
