/* Tells what a file is by its contents, as files often carry the wrong extension. */
#pragma once

#include "io/table/sources/source.h"

/* Appends the file's source to `sources`, or one for each table in an archive. What an archive
 * holds that could not be read goes into `notes`. */
gboolean ech_open_sources(const EchInput *input, GPtrArray *sources, GPtrArray *notes,
                          GError **error);
