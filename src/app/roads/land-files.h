/* Rasters and tables of speeds, as they are dropped or chosen for travel over land. */
#pragma once

#include "app/roads/travel.h"

typedef enum {
  ECH_LAND_FILE_FRICTION,
  ECH_LAND_FILE_COVER,
  ECH_LAND_FILE_ELEVATION,
  ECH_LAND_FILE_SPEEDS,
  ECH_N_LAND_FILES,
} EchLandFile;

/* Takes the files that are for travel, and asks about each raster whose name does not tell. The
 * rest go to `otherwise`; if that is NULL, no raster holds people. `paths` ends with NULL. */
void ech_land_sort_files(GtkWindow *window, EchSession *session, const char *const *paths,
                         EchOpenTablesFunc otherwise);
/* Whether any of them may be such a file, at a glance. */
gboolean ech_land_may_want(const char *const *paths);
/* For a file whose use is known. */
void ech_land_use_file(EchSession *session, EchLandFile kind, const char *path);
