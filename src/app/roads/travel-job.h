/* One piece of the updater's background work. */
#pragma once

#include "model/land.h"

#include <echelon/roads.h>

typedef struct {
  EchPlaces *places;
  GArray *indices; /* of those that lie far from any road */
} EchFarPlaces;

typedef struct {
  EchProblem *problem;
  EchCostOrigin origin; /* owns its path */
  EchTraveller traveller;
  EchLand *land; /* NULL unless the origin is land */

  char *columns;
  GPtrArray *place_sources; /* for a matrix */
  gboolean asked;           /* by the user, and not by an edit */
  gboolean needs_costs;     /* else it only reads the roads and finds what is far from them */
  GCancellable *cancellable;

  /* The worker fills in those that are missing. */
  EchRoads *roads;
  EchFarPlaces far[2]; /* by role */
  EchCostTable *costs;
  EchProblem *joined; /* with a matrix, and with the ids or sites that it calls for */
  GPtrArray *notes;

  int searching, per_mille; /* atomic */
} EchTravelJob;

EchTravelJob *ech_travel_job_new(const EchProblem *problem, const EchCostOrigin *origin);
void ech_travel_job_free(gpointer data);
/* On a worker thread. */
void ech_travel_job_run(gpointer data, GError **error);

/* `from` may be NULL, to clear it. */
void ech_far_places_set(EchFarPlaces *far, const EchFarPlaces *from);
