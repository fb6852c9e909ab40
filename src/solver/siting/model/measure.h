/* A site's distances, found a block at a time. Most blocks are ruled out by their ball, or by a
 * table that has no route to them, so that no matrix need be kept. */
#pragma once

#include "solver/siting/model/blocks.h"

/* Needed before the functions below. Fails when a cost table has too many routes. */
gboolean ech_blocks_prepare_trips(EchBlocks *blocks, GError **error);

/* A distance for each point, with its greatest in each block and cluster. */
typedef struct {
  double *of_point, *of_block, *of_cluster;
} EchRanges;

/* The points that are left out get 0. */
void ech_ranges_init(EchRanges *ranges, const EchBlocks *blocks, double distance);
void ech_ranges_clear(EchRanges *ranges);
/* After the points of a block have changed, or those of all. */
void ech_ranges_update(EchRanges *ranges, const EchBlocks *blocks, guint block);
void ech_ranges_update_all(EchRanges *ranges, const EchBlocks *blocks);

/* Lists the blocks that may have a point within its range of the site; returns their number. */
guint ech_blocks_find_near(const EchBlocks *blocks, guint site, const EchRanges *ranges,
                           guint *found);
/* The same, among the clusters from `first` up to `end`. */
guint ech_blocks_find_near_among(const EchBlocks *blocks, guint first, guint end, guint site,
                                 const EchRanges *ranges, guint *found);
/* The site's distances to a block; they may be put in `scratch`. INFINITY is out of reach. */
const double *ech_blocks_measure(const EchBlocks *blocks, guint site, guint block,
                                 double scratch[ECH_BLOCK]);

static inline gboolean ech_blocks_has_tiles(const EchBlocks *blocks) {
  return blocks->tiles.starts != NULL;
}

/* The site's first tile that is of this block or a later one; it may lie past the site's last. */
static inline guint ech_blocks_seek_tile(const EchBlocks *blocks, guint site, guint block) {
  guint low = blocks->tiles.starts[site], high = blocks->tiles.starts[site + 1];
  if (high - low == blocks->n_blocks)
    return low + block;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (blocks->tiles.blocks[middle] < block)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static inline guint ech_blocks_find_tile(const EchBlocks *blocks, guint site, guint block) {
  guint tile = ech_blocks_seek_tile(blocks, site, block);
  return tile < blocks->tiles.starts[site + 1] && blocks->tiles.blocks[tile] == block ? tile : 0;
}

/* No more than any of the site's distances to a block. */
static inline double ech_blocks_underrate(const EchBlocks *blocks, guint site, guint block) {
  if (ech_blocks_has_tiles(blocks))
    return blocks->tiles.minima[ech_blocks_find_tile(blocks, site, block)];
  const EchBall *ball = &blocks->balls[block];
  return sqrt(ech_chord_squared(&blocks->sites[site], &ball->centre)) - ball->radius;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchRanges, ech_ranges_clear)
