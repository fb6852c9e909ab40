/* Street map tiles from a server or a local file.
 *
 * Two signals say that tiles cannot be had, each with plain text for a notice. The map should then
 * fall back to the built-in one. Only one is emitted, once, until ech_tiles_try_again():
 *   "failed" (message)       the source is of no use
 *   "interrupted" (message)  the server is busy or out of reach, and may come back */
#pragma once

#include <shumate/shumate.h>

#define ECH_TYPE_TILES (ech_tiles_get_type())
G_DECLARE_FINAL_TYPE(EchTiles, ech_tiles, ECH, TILES, ShumateMapSource)

/* `location` is an http or https template with {z}, {x} and {y}, or the path of a raster .mbtiles
 * file. Nothing is requested until a tile is shown. Any zoom from 0 to 20 is served: tiles deeper
 * than the source's own are enlarged. shumate_map_source_get_license() is the credit to show, as
 * plain text. */
EchTiles *ech_tiles_new(const char *location, GError **error);

/* The source has nothing to show from farther out than this. */
guint ech_tiles_get_least_zoom(EchTiles *self);
/* How much longer the server has asked to be left alone. */
guint ech_tiles_get_rest_seconds(EchTiles *self);
void ech_tiles_try_again(EchTiles *self);
