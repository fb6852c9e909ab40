/* The land as a grid of paces, for travel from cell to cell. It never changes once it is read. */
#pragma once

#include "io/gis/grids.h"
#include "model/land.h"

#include <echelon/base.h>

#define ECH_NO_CELL G_MAXUINT32

/* The lengths in metres of the steps from a row: along it, and to the next row. */
typedef struct {
  float along, down, diagonal;
} EchSteps;

typedef struct {
  EchGrid paces;   /* minutes a metre on level ground; NAN for a barrier */
  float *heights;  /* by cell, NAN where unknown; NULL with no elevation */
  guint8 *walks;   /* by cell; NULL with no elevation */
  EchSteps *steps; /* by row */
  EchLand *asked;
  EchLand *land; /* that, and then the classes that only the raster has */

  gsize n_cells_in_use, n_cells_without_height;
  const EchGisGrids *gis;
  EchGridLocator *locator;
} EchTerrain;

/* A class that `land` lacks is a barrier, unless it has none at all: then all are walked. */
EchTerrain *ech_terrain_read(const char *path, const EchLand *land, const EchMonitor *monitor,
                             GError **error);
void ech_terrain_free(EchTerrain *terrain);

typedef struct {
  guint32 cell;      /* ECH_NO_CELL for a place that nobody can reach */
  gboolean is_moved; /* from a barrier, or from off the raster */
} EchFooting;

/* One for each point, to g_free. Those from `first_site` on are sites, which move to the nearest
 * cell in use if one is close. */
EchFooting *ech_terrain_place(const EchTerrain *terrain, const EchPoint *points, guint count,
                              guint first_site);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchTerrain, ech_terrain_free)
