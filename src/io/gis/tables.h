/* The module's reader of workbooks and map files. */
#pragma once

#include <gio/gio.h>

typedef enum {
  ECH_GIS_ARCHIVE, /* XLSX, ODS, KMZ, or a zip of Shapefiles or another map file */
  ECH_GIS_XLS,
  ECH_GIS_GEOJSON,
  ECH_GIS_KML,
  ECH_GIS_SHAPEFILE,
  ECH_GIS_GEOPACKAGE,
} EchGisFormat;

typedef struct EchGisFile EchGisFile;

/* A map layer reads as a header on line 0, then a row for each feature that ends with its
 * geometry as WKT. Text is as the file has it, and may not be valid UTF-8. */
typedef struct {
  /* `contents` are those of the file at `path`. Archives may unpack to `max_bytes`. The
   * cancellable, which may be NULL and must outlive the file, cuts a workbook short. */
  EchGisFile *(*open)(const char *path, GBytes *contents, EchGisFormat format, gsize max_bytes,
                      GCancellable *cancellable, GError **error);
  void (*close)(EchGisFile *file);
  const char *const *(*get_sheets)(EchGisFile *file);
  gboolean (*is_map)(EchGisFile *file);
  /* Starts, or starts again, on a sheet. */
  void (*select)(EchGisFile *file, guint sheet);
  /* Appends the next row's cells, to be freed. FALSE at the end, and on an error. */
  gboolean (*next)(EchGisFile *file, GPtrArray *cells, guint *line, GError **error);
  guint64 (*count_rows)(EchGisFile *file);
  /* The sheet's coordinate system as WKT, or NULL. */
  const char *(*get_crs)(EchGisFile *file);
} EchGisTables;

#define ECH_GIS_TABLES "ech_gis_tables"
