/* Weighted points in the order of a Hilbert curve, in nested balls that find those in a disc.
 *
 * A ball holds consecutive points, so a disc comes out as spans, in a time that goes by its rim and
 * not by its area. All lengths here are chords. */
#pragma once

#include "model/space/geometry.h"
#include "solver/coverage/model/spans.h"

typedef struct {
  guint count;
  EchVector *at;
  double *weights;
  guint *origins; /* each one's row in the table or, once merged, its first point in the cloud */
  guint64 *keys;  /* positions on the curve */
  GArray *balls;
} EchCoverCloud;

/* Without `has_discs` it is only an order, and the places need no positions. */
EchCoverCloud *ech_cover_cloud_new(const EchPlaces *places, gboolean has_discs);
/* A point at the centre of gravity of each run. Its `origins` end with the cloud's count. */
EchCoverCloud *ech_cover_cloud_merge(const EchCoverCloud *cloud, double grain);
EchCoverCloud *ech_cover_cloud_ref(EchCoverCloud *cloud);
void ech_cover_cloud_unref(EchCoverCloud *cloud);

/* The radius of a ball round all the points. */
double ech_cover_cloud_get_extent(const EchCoverCloud *cloud);

/* Adds a row: the points whose squared chord from the centre is at most the limit. */
void ech_cover_cloud_add_disc(const EchCoverCloud *cloud, const EchVector *centre, double limit,
                              EchSpans *rows);

/* A run is a point and those after it, until one lies more than the grain from it. */
static inline guint ech_cover_cloud_end_run(const EchCoverCloud *cloud, guint begin, guint end,
                                            double grain) {
  guint next = begin + 1;
  while (next < end && ech_chord_squared(&cloud->at[begin], &cloud->at[next]) <= grain * grain)
    next++;
  return next;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverCloud, ech_cover_cloud_unref)
