/* Each point's trip to the nearest of some open sites, kept up to date as they open and close. */
#pragma once

#include "solver/engine/random.h"
#include "solver/siting/model/model.h"

typedef struct {
  const EchBlocks *blocks;
  double far; /* the trip where there is none */
  EchRanges lengths;
  double *block_sums; /* people times length */
  GArray *sites;
  guint *near; /* scratch */
  guint64 work;
} EchTrips;

void ech_trips_init(EchTrips *trips, const EchBlocks *blocks, double far);
void ech_trips_clear(EchTrips *trips);

/* A site may be opened more than once. */
void ech_trips_open(EchTrips *trips, guint site);
/* Opens the sites of a plan's units from one level to another. */
void ech_trips_open_plan(EchTrips *trips, const EchCandidates *candidates, const EchUnits *units,
                         guint lowest, guint highest);
void ech_trips_close(EchTrips *trips, guint site);
/* Each point's trip to the next site beyond its nearest. Release it with ech_ranges_clear(). */
EchRanges ech_trips_find_second(const EchTrips *trips);

/* What opening a site would take off the sum of trips of these lengths. `near` is scratch, by block
 * and one more. */
double ech_ranges_gain(const EchRanges *lengths, const EchBlocks *blocks, guint site, guint *near,
                       guint64 *work);
/* The same for the trips as they stand. */
double ech_trips_gain(EchTrips *trips, guint site);

double ech_trips_sum(const EchTrips *trips);
/* The share of the points that can reach nothing. */
double ech_trips_stranded(const EchTrips *trips);
/* A point, drawn by its share of the sum. */
guint ech_trips_draw_point(const EchTrips *trips, EchRandom *random);

/* The point with the longest trip. */
guint ech_trips_find_farthest(const EchTrips *trips);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchTrips, ech_trips_clear)
