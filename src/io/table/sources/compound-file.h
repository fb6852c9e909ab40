/* Microsoft's compound files, which hold named streams as a small file system does. */
#pragma once

#include <glib.h>

/* A stream at the top level. NULL with an error if the file is damaged, and without one if it has
 * no such stream. */
GBytes *ech_compound_file_read(GBytes *file, const char *name, GError **error);
