/* Positions as vectors, in which a straight chord orders pairs as the true distance does. */
#pragma once

#include <echelon/places.h>
#include <math.h>

typedef struct {
  double axis[3];
} EchVector;

EchVector ech_vector_of(EchSpace space, EchPoint point);

/* A row's position, worked out when the row was stored. */
const EchVector *ech_places_get_vector(const EchPlaces *places, guint index);

static inline double ech_chord_squared(const EchVector *a, const EchVector *b) {
  double x = a->axis[0] - b->axis[0], y = a->axis[1] - b->axis[1], z = a->axis[2] - b->axis[2];
  return x * x + y * y + z * z;
}

static inline double ech_distance_of_chord(EchSpace space, double chord_squared) {
  double chord = sqrt(chord_squared);
  if (space != ECH_SPACE_GLOBE)
    return chord;
  double sine = chord / (2 * ECH_EARTH_RADIUS_KM), square = sine * sine;
  /* Up to 400 km, this much of the arcsine's series is exact in a double. */
  if (square < 1e-3)
    return chord * (1 + square * (1. / 6 + square * (3. / 40 +
                                                     square * (15. / 336 + square * 105. / 3456))));
  return 2 * ECH_EARTH_RADIUS_KM * asin(MIN(sine, 1));
}
