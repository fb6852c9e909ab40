/* Each point's nearest candidates in order, for one kind of trip. The points are cut into sheets,
 * on which threads work side by side. */
#pragma once

#include "solver/siting/model/model.h"

typedef struct {
  guint candidate;
  guint member; /* its number in the sheet */
  double distance;
} EchDestination;

typedef struct {
  guint first, end; /* its points */
  GArray *members;  /* the candidates in its lists */
  EchDestination *destinations;
} EchTripSheet;

typedef struct {
  EchRanges caps;            /* a list holds all that is nearer than its point's cap */
  EchDestination **of_point; /* a list ends with an infinite distance */
  guint n_sheets;
  EchTripSheet *sheets;
} EchTripLists;

/* The lists start empty. */
void ech_trip_lists_init(EchTripLists *lists, const EchBlocks *blocks);
void ech_trip_lists_clear(EchTripLists *lists);

/* Lists the candidates that are flagged, within the caps as they stand. Like the next, it returns
 * the work, and the pool may be NULL. */
guint64 ech_trip_lists_fill(EchTripLists *lists, const EchSitingModel *model, guint kind,
                            const guint8 *listed, EchPool *pool);

/* Adds to a sum for each member of the sheet, and returns the work. */
typedef guint64 (*EchSheetFunc)(const EchTripSheet *sheet, double *by_member, gpointer data);
/* Adds those sums of all sheets, in an order that does not depend on the threads. */
guint64 ech_trip_lists_sum(const EchTripLists *lists, EchSheetFunc func, gpointer data,
                           double *by_candidate, EchPool *pool);
