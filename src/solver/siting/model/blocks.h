/* The demand in blocks of neighbours. A site's distances are found a block at a time, and most
 * blocks are ruled out by the ball around them, so that no matrix need be kept. */
#pragma once

#include "model/space/distances.h"
#include "model/space/geometry.h"

#define ECH_BLOCK 16
/* Blocks in a cluster, which has a ball of its own. */
#define ECH_CLUSTER 16

typedef struct {
  EchVector centre;
  double radius;
} EchBall;

/* Points without people are left out, and the last block is filled up with weightless ones. */
typedef struct {
  const EchProblem *problem;
  guint n_points, n_blocks, n_clusters, n_sites;
  guint *places; /* by point: its index in the demand */
  double *weights;
  gboolean has_free_trips; /* the matrix has 0 for the places that the goal leaves out */
  double total;
  /* Under a zone floor the points run zone by zone, with those in no zone last. */
  guint n_zones;
  guint *zone_starts; /* by zone, and one more */
  const char **zone_names;

  EchSpace space;
  double *axes[3];  /* by point; NULL without positions */
  EchVector *sites; /* the same */
  EchBall *balls, *cluster_balls;
  EchDistances *table; /* NULL for straight lines */
  /* By site, then by point or block; NULL until ech_blocks_prepare_trips() keeps them. */
  double *matrix, *block_minima;
  double longest; /* no finite distance is longer; set by the same */
} EchBlocks;

EchBlocks *ech_blocks_new(const EchProblem *problem);
void ech_blocks_free(EchBlocks *blocks);
/* Needed before the functions below. A cost table has to fit into a matrix. */
gboolean ech_blocks_prepare_trips(EchBlocks *blocks, GError **error);
/* A place that the goal leaves out stays a point, as the floors count its people. */
gboolean ech_blocks_leaves_out(const EchBlocks *blocks, guint place);

/* A distance for each point, with its greatest in each block and cluster. */
typedef struct {
  double *of_point, *of_block, *of_cluster;
} EchRanges;

void ech_ranges_init(EchRanges *ranges, const EchBlocks *blocks, double distance);
void ech_ranges_clear(EchRanges *ranges);
/* After the points of a block have changed. */
void ech_ranges_update(EchRanges *ranges, const EchBlocks *blocks, guint block);

/* Lists the blocks that may have a point within its range of the site; returns their number. */
guint ech_blocks_find_near(const EchBlocks *blocks, guint site, const EchRanges *ranges,
                           guint *found);
/* The site's distances to a block; they may be put in `scratch`. INFINITY is out of reach. */
const double *ech_blocks_measure(const EchBlocks *blocks, guint site, guint block,
                                 double scratch[ECH_BLOCK]);

/* No more than any of those distances. */
static inline double ech_blocks_underrate(const EchBlocks *blocks, guint site, guint block) {
  if (blocks->matrix)
    return blocks->block_minima[(gsize)site * blocks->n_blocks + block];
  const EchBall *ball = &blocks->balls[block];
  return sqrt(ech_chord_squared(&blocks->sites[site], &ball->centre)) - ball->radius;
}

static inline EchVector ech_blocks_locate(const EchBlocks *blocks, guint point) {
  return (EchVector){{blocks->axes[0][point], blocks->axes[1][point], blocks->axes[2][point]}};
}

/* A ball around some vectors. */
EchBall ech_ball_around(const EchVector *vectors, guint count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchBlocks, ech_blocks_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchRanges, ech_ranges_clear)
