/* The demand in blocks of neighbours, each with a ball around it. */
#pragma once

#include "model/space/distances.h"
#include "model/space/geometry.h"

#define ECH_BLOCK 16
/* Blocks in a cluster, which has a ball of its own. */
#define ECH_CLUSTER 16
#define ECH_NO_POINT G_MAXUINT

typedef struct {
  EchVector centre;
  double radius;
} EchBall;

/* A tile is a site's distances to one block. Only those with a route are kept; tile 0 has none. */
typedef struct {
  guint *starts;     /* by site, and one more */
  guint *blocks;     /* by tile, rising within a site */
  double *minima;    /* by tile */
  double *distances; /* by tile, then by point */
} EchTiles;

/* Points without people are left out, and the last block is filled up with weightless ones. */
typedef struct EchBlocks {
  const EchProblem *problem;
  const struct EchBlocks *whole; /* of which this is a part, and borrows the sites; or NULL */
  guint n_points, n_blocks, n_clusters, n_sites;
  guint *places; /* by point: its index in the demand */
  double *weights;
  double total;
  /* Under a zone floor the points run zone by zone, with those in no zone last. */
  guint n_zones;
  guint *zone_starts; /* by zone, and one more */
  const char **zone_names;

  EchSpace space;
  double *axes[3];  /* by point; NULL without positions */
  EchVector *sites; /* the same */
  EchBall *balls, *cluster_balls;

  EchDistances *table; /* NULL for straight lines, like the next two */
  guint *points;       /* by place, or ECH_NO_POINT */
  guint8 *has_no_trip; /* by point: the goal leaves it out, though the floors count its people */

  EchTiles tiles; /* empty until ech_blocks_prepare_trips() keeps them */
  double longest; /* no finite distance is longer; for a table, set by the same */
} EchBlocks;

EchBlocks *ech_blocks_new(const EchProblem *problem);
/* Some of the points, in their order and in no zone: each `to` with `cost` as its weight. */
EchBlocks *ech_blocks_new_part(const EchBlocks *whole, const EchCost *points, guint count);
void ech_blocks_free(EchBlocks *blocks);

static inline gboolean ech_blocks_leaves_out(const EchBlocks *blocks, guint point) {
  return point >= blocks->n_points || (blocks->has_no_trip && blocks->has_no_trip[point]);
}

static inline EchVector ech_blocks_locate(const EchBlocks *blocks, guint point) {
  return (EchVector){{blocks->axes[0][point], blocks->axes[1][point], blocks->axes[2][point]}};
}

/* A ball around some vectors. */
EchBall ech_ball_around(const EchVector *vectors, guint count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchBlocks, ech_blocks_free)
