/* Sends what cairo makes to a file. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* Passes `write` and `sink` to one of cairo's stream functions. */
typedef cairo_status_t (*EchCairoFunc)(cairo_write_func_t write, void *sink, gpointer data);

/* Atomic, and a failure gives the system's own reason, such as a full disk. */
gboolean ech_replace_file_from_cairo(const char *path, EchCairoFunc make, gpointer data,
                                     GError **error);
