/* A model's points cut into ranges, each with its own parts of some sites' rows. A tile fits a
 * core's cache, and threads can work on different tiles with no sum depending on their number. */
#pragma once

#include "solver/coverage/model/model.h"

/* One service's rows within a tile. */
typedef struct {
  EchSpans rows; /* those that are not empty; columns count from the tile's first point */
  guint *sites;  /* by row: its site's index in the list */
  double *sums;  /* by row: what ech_cover_tile_gather() found */
} EchCoverTileRows;

typedef struct {
  guint first, n_points;
  EchCoverTileRows services[ECH_N_SERVICES];
  double *totals; /* scratch */
} EchCoverTile;

guint ech_cover_count_tiles(const EchCoverModel *model);

/* Whether threads share the rounds of such a root. It then leaves its rounding, which they could
 * not share, to a task beside it. */
static inline gboolean ech_cover_is_shared(const EchCoverModel *model) {
  return ech_cover_count_tiles(model) >= 8;
}

/* One of the model's tiles, for a list of its sites. */
void ech_cover_tile_init(EchCoverTile *tile, const EchCoverModel *model, guint index,
                         const guint *sites, guint n_sites);
void ech_cover_tile_clear(EchCoverTile *tile);

/* Sums each row over the tile's points. */
void ech_cover_tile_gather(EchCoverTile *tile, guint service, const double *by_point);
/* Adds what was gathered, for both services, to each site of the list. */
void ech_cover_tile_add_sums(const EchCoverTile *tile, double *by_site);
/* Gives each of the tile's points the sum over the sites that give it the service. */
void ech_cover_tile_scatter(EchCoverTile *tile, guint service, const double *by_site,
                            double *by_point);
