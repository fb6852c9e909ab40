/* The distance within which all but some people live. */
#pragma once

#include <glib.h>

typedef struct {
  double distance, weight;
} EchWeighedTrip;

/* The least distance that leaves at most `spare` people beyond it. Reorders the trips. */
double ech_trips_find_reach(EchWeighedTrip *trips, guint count, double spare);
