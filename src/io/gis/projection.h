/* The module's conversion of coordinates to longitude and latitude. */
#pragma once

#include <echelon/places.h>

typedef struct EchProjection EchProjection;

typedef struct {
  /* From an authority's code, such as "EPSG:25830", or from WKT. */
  EchProjection *(*open)(const char *crs, GError **error);
  void (*close)(EchProjection *projection);
  const char *(*get_name)(EchProjection *projection);
  /* Whether the system's own coordinates are degrees. */
  gboolean (*is_geographic)(EchProjection *projection);
  /* Where the system is meant to be used; FALSE when that is not known. */
  gboolean (*get_area)(EchProjection *projection, EchBox *area);
  /* x is the easting, whatever order the system states. */
  gboolean (*to_globe)(EchProjection *projection, EchPoint *point);
} EchGisProjections;

#define ECH_GIS_PROJECTIONS "ech_gis_projections"
