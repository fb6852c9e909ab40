/* Inside the module: GDAL loads a whole sheet in one call, which cannot be interrupted. So it reads
 * through a file system whose files end early once the work is cancelled. */
#pragma once

#include <gio/gio.h>

/* Once, before GDAL is used. */
void ech_watched_install(void);

/* Another name for a file under /vsimem. */
char *ech_watched_path(const char *memory_path);

/* What the calling thread's reads heed from now on; NULL for nothing. It is borrowed. */
void ech_watch(GCancellable *cancellable);
