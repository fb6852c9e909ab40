/* Reach as bands of minutes. */
#pragma once

#include <glib.h>
#include <math.h>

/* Into how many equal bands a radius is cut, so that their limits are whole where they can be. */
static inline guint ech_count_bands(double radius) {
  if (fmod(radius, 3) == 0)
    return 3;
  return fmod(radius, 4) == 0 ? 4 : 2;
}

/* Bands count from 1, outwards. */
static inline double ech_band_limit(double radius, guint band) {
  return radius * band / ech_count_bands(radius);
}
