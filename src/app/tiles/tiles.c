#include "app/tiles/tiles.h"

#include "app/tiles/tiles-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define TILE_SIZE 256
#define MAX_ZOOM 20
#define MAX_SERVER_ZOOM 19
#define MAX_IMAGE_SIDE 2048

struct _EchTiles {
  ShumateMapSource parent_instance;
  TileFile *file; /* one of the two */
  TileServer *server;
  guint least_zoom;
  gboolean has_served, has_failed;
};

G_DEFINE_FINAL_TYPE(EchTiles, ech_tiles, SHUMATE_TYPE_MAP_SOURCE)

static void refuse_huge_image(GdkPixbufLoader *loader, int width, int height) {
  if (MAX(width, height) > MAX_IMAGE_SIDE)
    gdk_pixbuf_loader_set_size(loader, 0, 0);
}

static const char *sniff_format(const char *data, gsize size) {
  if (size < 12 || size >= MAX_TILE_BYTES)
    return NULL;
  if (memcmp(data, "\x89PNG", 4) == 0)
    return "png";
  if (memcmp(data, "\xff\xd8\xff", 3) == 0)
    return "jpeg";
  return memcmp(data + 8, "WEBP", 4) == 0 ? "webp" : NULL;
}

GdkPixbuf *ech_tile_decode(const void *data, gsize size, GError **error) {
  const char *format = sniff_format(data, size);
  g_autoptr(GdkPixbufLoader) loader = format ? gdk_pixbuf_loader_new_with_type(format, NULL) : NULL;
  if (loader) {
    g_signal_connect(loader, "size-prepared", G_CALLBACK(refuse_huge_image), NULL);
    gboolean written = gdk_pixbuf_loader_write(loader, data, size, NULL);
    if (gdk_pixbuf_loader_close(loader, NULL) && written && gdk_pixbuf_loader_get_pixbuf(loader))
      return g_object_ref(gdk_pixbuf_loader_get_pixbuf(loader));
  }
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                      _("The tiles are not PNG or JPEG pictures. Vector tiles cannot be shown."));
  return NULL;
}

typedef struct {
  ShumateTile *tile;
  TileAddress wanted, found;
} Request;

static void free_request(gpointer data) {
  g_object_unref(((Request *)data)->tile);
  g_free(data);
}

/* Shows the part of the image that the tile stands for. */
static void show_image(const Request *request, GdkPixbuf *image) {
  guint steps = request->wanted.zoom - request->found.zoom, mask = (1U << steps) - 1;
  gint64 width = gdk_pixbuf_get_width(image), height = gdk_pixbuf_get_height(image);
  g_autoptr(GdkPixbuf) part =
      gdk_pixbuf_new_subpixbuf(image, (request->wanted.x & mask) * width >> steps,
                               (request->wanted.y & mask) * height >> steps, MAX(width >> steps, 1),
                               MAX(height >> steps, 1));
  /* A texture reads whole rows, which a part at the image's corner does not have. */
  g_autoptr(GdkPixbuf) copy = gdk_pixbuf_copy(part);
  g_autoptr(GdkTexture) texture = gdk_texture_new_for_pixbuf(copy);
  shumate_tile_set_paintable(request->tile, GDK_PAINTABLE(texture));
}

static void fail_once(EchTiles *self, const GError *error) {
  if (self->has_failed)
    return;
  self->has_failed = TRUE;
  gboolean passing = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_BUSY);
  /* The network's messages end with no full stop. */
  g_autofree char *cause =
      g_strconcat(error->message, g_str_has_suffix(error->message, ".") ? "" : ".", NULL);
  g_autofree char *message = g_strdup_printf(_("The street map cannot be shown. %s"), cause);
  g_signal_emit_by_name(self, passing ? "interrupted" : "failed", message);
}

void ech_tiles_try_again(EchTiles *self) { self->has_failed = FALSE; }

guint ech_tiles_get_least_zoom(EchTiles *self) { return self->least_zoom; }

guint ech_tiles_get_rest_seconds(EchTiles *self) {
  return self->server ? ech_tile_server_get_rest_seconds(self->server) : 0;
}

static void on_image(GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(GTask) task = data;
  EchTiles *self = g_task_get_source_object(task);
  const Request *request = g_task_get_task_data(task);
  g_autoptr(GError) error = NULL;
  g_autoptr(GdkPixbuf) image = g_task_propagate_pointer(G_TASK(result), &error);
  if (g_task_return_error_if_cancelled(task))
    return;
  /* A server that works may still lack the sea, or its neighbours' land. */
  if (self->has_served && g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
    g_clear_error(&error);
  if (image) {
    self->has_served = TRUE;
    show_image(request, image);
  }
  shumate_tile_set_state(request->tile, SHUMATE_STATE_DONE);
  if (error) {
    fail_once(self, error);
    g_task_return_error(task, g_steal_pointer(&error));
  } else {
    g_task_return_boolean(task, TRUE);
  }
}

static void read_from_file(GTask *task, gpointer self, gpointer request,
                           GCancellable *cancellable) {
  GError *error = NULL;
  if (g_task_return_error_if_cancelled(task))
    return;
  GdkPixbuf *image =
      ech_tile_file_read(ECH_TILES(self)->file, &((Request *)request)->found, &error);
  if (error)
    g_task_return_error(task, error);
  else
    g_task_return_pointer(task, image, image ? g_object_unref : NULL);
}

static void fill_tile_async(ShumateMapSource *source, ShumateTile *tile, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data) {
  EchTiles *self = ECH_TILES(source);
  TileAddress address = {shumate_tile_get_zoom_level(tile), shumate_tile_get_x(tile),
                         shumate_tile_get_y(tile)};
  Request *request = g_new(Request, 1);
  *request = (Request){g_object_ref(tile), address, address};
  GTask *task = g_task_new(self, cancellable, callback, data);
  g_task_set_task_data(task, request, free_request);
  shumate_tile_set_state(tile, SHUMATE_STATE_LOADING);
  if (self->server) {
    request->found = ech_tile_ancestor(address, MIN(address.zoom, MAX_SERVER_ZOOM));
    ech_tile_server_fetch(self->server, request->found, cancellable, on_image, task);
  } else {
    g_autoptr(GTask) reading = g_task_new(self, cancellable, on_image, task);
    g_task_set_task_data(reading, request, NULL);
    g_task_run_in_thread(reading, read_from_file);
  }
}

static gboolean fill_tile_finish(ShumateMapSource *source, GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean(G_TASK(result), error);
}

EchTiles *ech_tiles_new(const char *location, GError **error) {
  g_autoptr(EchTiles) self =
      g_object_new(ECH_TYPE_TILES, "id", "streets", "name", _("Street map"), "min-zoom-level", 0,
                   "max-zoom-level", MAX_ZOOM, "tile-size", TILE_SIZE, NULL);
  if (g_uri_peek_scheme(location) || strstr(location, "{z}"))
    self->server = ech_tile_server_new(location, error);
  else
    self->file = ech_tile_file_open(location, error);
  if (!self->server && !self->file)
    return NULL;
  if (self->file)
    self->least_zoom = ech_tile_file_find_least_zoom(self->file);
  g_autofree char *credit = self->server ? ech_tile_server_dup_credit(self->server)
                                         : ech_tile_file_dup_credit(self->file);
  shumate_map_source_set_license(SHUMATE_MAP_SOURCE(self), credit);
  return g_steal_pointer(&self);
}

static void ech_tiles_finalize(GObject *object) {
  EchTiles *self = ECH_TILES(object);
  g_clear_pointer(&self->file, ech_tile_file_free);
  g_clear_pointer(&self->server, ech_tile_server_free);
  G_OBJECT_CLASS(ech_tiles_parent_class)->finalize(object);
}

static void ech_tiles_class_init(EchTilesClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_tiles_finalize;
  SHUMATE_MAP_SOURCE_CLASS(klass)->fill_tile_async = fill_tile_async;
  SHUMATE_MAP_SOURCE_CLASS(klass)->fill_tile_finish = fill_tile_finish;
  g_signal_new("failed", ECH_TYPE_TILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
  g_signal_new("interrupted", ECH_TYPE_TILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_STRING);
}

static void ech_tiles_init(EchTiles *self) {}
