/* Inside the module: GDAL, confined to local files and a fixed list of drivers. */
#pragma once

#include <gdal.h>
#include <gio/gio.h>

/* Registers the drivers and turns the network off. Call it first in every exported function that
 * starts a piece of work; it is cheap after the first time. */
void ech_gdal_start(void);

/* Starts GDAL, and fails if it lacks the driver. */
gboolean ech_gdal_need_driver(const char *driver, GError **error);

/* A form of the path that GDAL can only take for a local file, or NULL with an error. */
char *ech_gdal_local_path(const char *path, GError **error);

/* Sets the error from GDAL's last message on this thread. Returns FALSE. */
gboolean ech_gdal_fail(GError **error);
