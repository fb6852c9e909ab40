/* Where tile images come from. */
#pragma once

#include <gdk-pixbuf/gdk-pixbuf.h>

#define MAX_TILE_BYTES (4 << 20)

/* Rows count from the north. */
typedef struct {
  guint zoom, x, y;
} TileAddress;

static inline TileAddress ech_tile_ancestor(TileAddress tile, guint zoom) {
  guint steps = tile.zoom - zoom;
  return (TileAddress){zoom, tile.x >> steps, tile.y >> steps};
}

/* A PNG, JPEG or WebP picture of a sane size. */
GdkPixbuf *ech_tile_decode(const void *data, gsize size, GError **error);

/* A raster .mbtiles file. Safe on any thread. */
typedef struct TileFile TileFile;

TileFile *ech_tile_file_open(const char *path, GError **error);
void ech_tile_file_free(TileFile *file);
char *ech_tile_file_dup_credit(TileFile *file);
guint ech_tile_file_find_least_zoom(TileFile *file);
/* The tile or its nearest ancestor, whose address it then leaves in `tile`. NULL without an error
 * where the file has neither. */
GdkPixbuf *ech_tile_file_read(TileFile *file, TileAddress *tile, GError **error);

/* A tile server, behind a cache on disk. For the main thread. */
typedef struct TileServer TileServer;

TileServer *ech_tile_server_new(const char *url_template, GError **error);
void ech_tile_server_free(TileServer *server);
char *ech_tile_server_dup_credit(const TileServer *server);
/* How much longer the server has asked to be left alone. */
guint ech_tile_server_get_rest_seconds(const TileServer *server);
/* The server must outlive the request. The result is a GTask that holds a GdkPixbuf, or an error:
 * G_IO_ERROR_NOT_FOUND where the server has no such tile, and G_IO_ERROR_BUSY for trouble that may
 * pass, with the server or on the way to it. */
void ech_tile_server_fetch(TileServer *server, TileAddress tile, GCancellable *cancellable,
                           GAsyncReadyCallback callback, gpointer data);
