/* Each point's nearest candidates in order, for one kind of trip. */
#pragma once

#include "solver/siting/model/model.h"

typedef struct {
  guint candidate;
  double distance;
} EchDestination;

typedef struct {
  EchRanges caps; /* a list holds all that is nearer than its point's cap */
  gsize *starts;  /* by point, and one more; a list ends with an infinite distance */
  EchDestination *destinations;
} EchTripLists;

/* Lists the candidates that are flagged, within the caps as they stand. Returns the work. */
guint64 ech_trip_lists_fill(EchTripLists *lists, const EchSitingModel *model, guint kind,
                            const guint8 *listed);
void ech_trip_lists_clear(EchTripLists *lists);
