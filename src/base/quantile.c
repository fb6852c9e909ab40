#include "base/quantile.h"

/* Moves the trips beyond a distance, or with `or_equal` also those at it, to the front. */
static guint gather_longer(EchWeighedTrip *trips, guint count, double distance, gboolean or_equal,
                           double *weight) {
  guint n_gathered = 0;
  for (guint i = 0; i < count; i++) {
    EchWeighedTrip trip = trips[i];
    if (trip.distance > distance || (or_equal && trip.distance == distance)) {
      trips[i] = trips[n_gathered];
      trips[n_gathered++] = trip;
      *weight += trip.weight;
    }
  }
  return n_gathered;
}

/* Quickselect, as a drag asks for this at every frame. */
double ech_trips_find_reach(EchWeighedTrip *trips, guint count, double spare) {
  for (guint32 pick = 1; count > 0; pick = pick * 1664525 + 1013904223) {
    double pivot = trips[(guint64)pick * count >> 32].distance, beyond = 0;
    guint n_beyond = gather_longer(trips, count, pivot, FALSE, &beyond);
    if (beyond > spare) {
      count = n_beyond;
      continue;
    }
    n_beyond += gather_longer(trips + n_beyond, count - n_beyond, pivot, TRUE, &beyond);
    if (beyond > spare)
      return pivot;
    spare -= beyond;
    trips += n_beyond;
    count -= n_beyond;
  }
  return 0;
}
