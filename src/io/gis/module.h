/* GDAL adds a hundred libraries to a start, so all that needs it lives in a module that is loaded
 * at the first use. Each of the module's files exports one table of functions. The module cannot
 * call into the library: it reports errors in the G_IO_ERROR domain. */
#pragma once

#include <gio/gio.h>
#include <gmodule.h>

/* The table that the module exports under this name, declared there as
 * `G_MODULE_EXPORT const Type name = {…}`. Safe on any thread. */
gconstpointer ech_gis_get_functions(const char *name, GError **error);
