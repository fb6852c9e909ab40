/* Street map tiles from a server or a local file.
 *
 * Signal "failed" (message): emitted once, when tiles cannot be had. The map should show the plain
 * text as a notice and fall back to the built-in map. */
#pragma once

#include <shumate/shumate.h>

#define ECH_DEFAULT_TILE_URL "https://tile.openstreetmap.org/{z}/{x}/{y}.png"

#define ECH_TYPE_TILES (ech_tiles_get_type())
G_DECLARE_FINAL_TYPE(EchTiles, ech_tiles, ECH, TILES, ShumateMapSource)

/* `location` is an http or https template with {z}, {x} and {y}, or the path of a raster .mbtiles
 * file. Nothing is requested until a tile is shown. Any zoom from 0 to 20 is served: tiles deeper
 * than the source's own are enlarged. shumate_map_source_get_license() is the credit to show, as
 * plain text. */
EchTiles *ech_tiles_new(const char *location, GError **error);
