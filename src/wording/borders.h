/* The built-in national borders, unpacked at their first use. Safe on any thread. */
#pragma once

#include <echelon/places.h>

/* Whether the straight way between two near points of Web Mercator, from 0 to 1, crosses a border
 * an odd number of times. */
gboolean ech_borders_separate(EchPoint from, EchPoint to);
