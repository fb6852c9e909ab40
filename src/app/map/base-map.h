/* The button that chooses what lies under the plan. It keeps the map's tile layer in step with the
 * settings, and falls back to the built-in map when tiles fail. */
#pragma once

#include "app/map/map-canvas.h"

#include <adwaita.h>

#define ECH_TYPE_BASE_MAP (ech_base_map_get_type())
G_DECLARE_FINAL_TYPE(EchBaseMap, ech_base_map, ECH, BASE_MAP, AdwBin)

/* The map and its canvas must last as long as the button. */
GtkWidget *ech_base_map_new(EchSession *session, ShumateMap *map, EchMapCanvas *canvas);

/* Puts the tiles of a raster .mbtiles file under the plan. */
void ech_base_map_use_file(const char *path);
