/* The module's conversion of coordinates to longitude and latitude. */
#pragma once

#include <echelon/places.h>

typedef struct EchCrs EchCrs;

typedef struct {
  /* From an authority's code, such as "EPSG:25830", or from WKT. */
  EchCrs *(*open)(const char *crs, GError **error);
  void (*close)(EchCrs *projection);
  const char *(*get_name)(EchCrs *projection);
  /* Whether the system's own coordinates are degrees. */
  gboolean (*is_geographic)(EchCrs *projection);
  /* Where the system is meant to be used; FALSE when that is not known. */
  gboolean (*get_area)(EchCrs *projection, EchBox *area);
  /* x is the easting, whatever order the system states. */
  gboolean (*to_globe)(EchCrs *projection, EchPoint *point);
  /* See ech_import_find_crs(). */
  GStrv (*find)(const char *place, EchPoint point);
} EchGisProjections;

#define ECH_GIS_PROJECTIONS "ech_gis_projections"
