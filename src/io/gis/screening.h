/* Inside the module: a file's coordinate system can name another file, such as a grid of datum
 * shifts, and PROJ opens that as soon as GDAL hands it the text. So the text is checked first.
 * Each function fails on a system that points elsewhere. */
#pragma once

#include "tables.h"

#include <gdal.h>

/* Before the file is opened. */
gboolean ech_screen_part(const EchGisPart *part, GError **error);
gboolean ech_screen_geotiff_file(const char *path, GCancellable *cancellable, GError **error);
/* Before any layer is used. */
gboolean ech_screen_geopackage(GDALDatasetH dataset, GError **error);

gboolean ech_screen_wkt(const char *wkt, GError **error);
