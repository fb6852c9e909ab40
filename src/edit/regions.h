/* Study areas and zones, from polygons: places with outlines. Each function gives new places and
 * adds sentences to `remarks`, or fails when no place lies in any polygon. */
#pragma once

#include <echelon/problem.h>

typedef EchPlaces *EchRegionFunc(const EchPlaces *places, const EchPlaces *polygons,
                                 GPtrArray *remarks, GError **error);

/* Those inside the polygons. */
EchRegionFunc ech_places_keep_inside;
/* A place inside a polygon takes its label as a zone. The others keep their zones. */
EchRegionFunc ech_places_take_zones;

/* Applies either to a problem's demand, and keeps the remarks as notes too. */
gboolean ech_edit_apply_polygons(EchProblem *problem, EchRegionFunc *apply,
                                 const EchPlaces *polygons, GPtrArray *remarks, GError **error);
