/* Finds the places among the points of a router's answer, which has no ids. */
#pragma once

#include <echelon/places.h>
#include <math.h>

/* The position of a point that the router could not place: it is near nothing. */
#define ECH_NOWHERE ((EchPoint){NAN, INFINITY})

/* Where the router put one of the points that it was given. */
typedef struct {
  EchPoint at;
  double moved_km; /* from the point given; NAN when the answer does not say */
} Waypoint;

/* By place, the index of its waypoint or -1. */
int *ech_waypoints_match(const GArray *waypoints, const EchPlaces *places, guint *n_found);
