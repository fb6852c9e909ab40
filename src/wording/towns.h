/* The built-in towns of data/map, unpacked at their first use. Safe on any thread. */
#pragma once

#include <echelon/places.h>

typedef struct {
  float x, y; /* in Web Mercator, from 0 to 1 eastwards and southwards */
  float people;
  const char *name;
} EchTown;

/* Largest first. */
const EchTown *ech_towns_get_all(guint *count);

typedef struct {
  const EchTown *town; /* NULL far from any */
  double bearing;      /* from the town, in radians clockwise from north */
  double km, km_from_edge;
} EchLandmark;

/* The town by which a local would name a longitude and latitude: a city counts from farther off
 * than a village, and a town abroad hardly counts. */
EchLandmark ech_towns_find_landmark(EchPoint at);
