/* Inside the module: GDAL, confined to local files and a fixed list of drivers. */
#pragma once

#include <gdal.h>
#include <gio/gio.h>

/* Registers the drivers and turns the network off. Call it first in every exported function that
 * starts a piece of work; it is cheap after the first time. */
void ech_gdal_start(void);

/* A form of the path that GDAL can only take for a local file, or NULL with an error. */
char *ech_gdal_local_path(const char *path, GError **error);

/* Opens a local file for reading with one driver. `options` may be NULL. */
GDALDatasetH ech_gdal_open(const char *path, const char *driver, const char *const *options,
                           GError **error);

/* Sets the error from GDAL's last message on this thread. Returns FALSE. */
gboolean ech_gdal_fail(GError **error);
