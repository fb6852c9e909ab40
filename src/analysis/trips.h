/* How far people travel under a plan: each to the nearest facility that gives the service. */
#pragma once

#include "base/quantile.h"
#include "model/result.h"

/* Where the search of the roads stopped, so that longer trips are unknown; else INFINITY. */
double ech_problem_get_horizon(const EchProblem *problem);

/* Nine in ten are this near the basic service; INFINITY when more than a tenth have no way there.
 */
double ech_result_find_ninth_decile(const EchResult *result);

typedef struct {
  const char *name; /* lent by the demand; empty for the points in no zone */
  double total, covered;
  double mean_trip; /* to the basic service, of those who have a way there; else NAN */
} EchZoneFigures;

/* EchZoneFigures, the least covered first; then by the people left out, and by the trips. It is
 * empty when no point has a zone. */
GArray *ech_result_rank_zones(const EchResult *result);

typedef enum { ECH_TRIPS_SAME, ECH_TRIPS_SHORTER, ECH_TRIPS_LONGER } EchTripChange;

/* Whether a trip has grown by enough to notice. */
gboolean ech_trip_is_longer(EchTrip before, EchTrip after);
/* The basic service decides, and the advanced one where that is the same. */
EchTripChange ech_trips_compare(const EchPointResult *before, const EchPointResult *after);
