/* The module's readers of map layers and of rasters. */
#pragma once

#include "raster-request.h"

#include <gio/gio.h>

typedef enum {
  ECH_GIS_SHAPEFILE,
  ECH_GIS_GEOPACKAGE,
  ECH_GIS_FLATGEOBUF,
  ECH_GIS_GEOTIFF,
  ECH_GIS_ASCII_GRID,
} EchGisFormat;

typedef struct {
  const char *extension; /* without its dot */
  GBytes *contents;
} EchGisPart;

typedef struct {
  EchGisFormat format;
  const char *stem; /* names a layer that has no name of its own */
  const char *path; /* NULL unless the file is on disk */
  GArray *parts; /* of EchGisPart: the file and its companions; none for a GeoTIFF left on disk */
  gboolean ignores_code_page; /* that a Shapefile states */
  guint64 max_rows;           /* of a raster */
  GCancellable *cancellable;  /* may be NULL, and must outlive the file */
  EchRasterRequest raster;
} EchGisInput;

/* Valid until the next sheet is selected. */
typedef struct {
  const char *crs;         /* as WKT, or NULL */
  const guint8 *is_number; /* for each column */
  int key_column;          /* or -1 */
  guint64 n_rows;          /* 0 when that is not known */
  double cell_km;          /* of a raster: about the side of what a row stands for */
  gboolean is_merged;
} EchGisSheetInfo;

/* Each reader has a struct of its own behind this name. */
typedef void EchGisFile;

/* A layer reads as a header on line 0, then a row for each feature that ends with its geometry as
 * WKT. Text is as the file has it, and may not be valid UTF-8. A raster's band reads as a layer of
 * points. G_IO_ERROR_NO_SPACE stands for a limit. */
typedef struct {
  /* The file has a sheet at least. */
  EchGisFile *(*open)(const EchGisInput *input, GError **error);
  void (*close)(EchGisFile *file);
  const char *const *(*get_sheets)(EchGisFile *file);
  /* Starts, or starts again, on a sheet. */
  EchGisSheetInfo (*select)(EchGisFile *file, guint sheet);
  /* Appends the next row's cells, to be freed. FALSE at the end, and on an error. */
  gboolean (*next)(EchGisFile *file, GPtrArray *cells, guint *line, GError **error);
} EchGisTables;

#define ECH_GIS_TABLES "ech_gis_tables"
#define ECH_GIS_RASTERS "ech_gis_rasters"
