/* Puts tables of places together. Each function appends a sentence, to be freed, to `remarks` for
 * what the user should know. */
#pragma once

#include <echelon/problem.h>

/* Both tables' rows. An incoming id that is in use gets a number after it. */
EchPlaces *ech_places_join(const EchPlaces *present, const EchPlaces *incoming, GPtrArray *remarks);

/* An id that neither table has, made from one that both have. */
char *ech_dup_numbered_id(const char *id, const EchPlaces *a, const EchPlaces *b);
