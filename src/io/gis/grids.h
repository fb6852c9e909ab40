/* The module's rasters as whole grids of numbers, for travel over land. */
#pragma once

#include "io/gis/tables.h"

#include <echelon/places.h>

typedef struct {
  int width, height;
  double transform[6]; /* from column and row to the system's coordinates, as GDAL has it */
  char *crs;           /* as WKT */
  double unit_metres;  /* the length of a unit of the system; 0 for degrees */
  float *values;       /* row by row; NAN for no data */
} EchGrid;

static inline gsize ech_grid_count_cells(const EchGrid *grid) {
  return (gsize)grid->width * grid->height;
}

static inline void ech_grid_clear(EchGrid *grid) {
  g_clear_pointer(&grid->crs, g_free);
  g_clear_pointer(&grid->values, g_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchGrid, ech_grid_clear)

/* Converts between a grid's columns and rows and the globe. Safe on any thread. */
typedef struct EchGridLocator EchGridLocator;

typedef struct {
  /* Reads the first band. With `like`, it is resampled to that grid. `grid` starts from zeros, and
   * needs clearing even after an error. */
  gboolean (*read)(const EchGisInput *input, const EchGrid *like, EchGrid *grid, GError **error);
  /* As a GeoTIFF; an EchFillFunc whose data is the grid. */
  gboolean (*write)(const char *path, gpointer grid, GError **error);

  EchGridLocator *(*open_locator)(const EchGrid *grid, GError **error);
  void (*close_locator)(EchGridLocator *locator);
  /* A point that cannot be converted ends up not finite. */
  void (*to_cells)(EchGridLocator *locator, EchPoint *points, guint count);
  void (*to_globe)(EchGridLocator *locator, EchPoint *points, guint count);
} EchGisGrids;

#define ECH_GIS_GRIDS "ech_gis_grids"
