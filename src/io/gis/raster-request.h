/* How to read a population raster. */
#pragma once

#define ECH_MAX_UNMERGED_CELLS 1000000

typedef enum { ECH_RASTER_UNSTATED, ECH_RASTER_COUNT, ECH_RASTER_DENSITY } EchRasterValues;

typedef struct {
  EchRasterValues values;
  double cell_km;  /* of the squares to merge into; 0 merges only past ECH_MAX_UNMERGED_CELLS */
  const char *crs; /* overrules the file's; may be NULL */
} EchRasterRequest;
