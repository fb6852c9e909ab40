/* Street tiles, from a server on the loopback interface and from files. */
#include "app/map-support.h"
#include "app/map/base-map.h"
#include "app/tiles/tiles.h"

#include <libsoup/soup.h>
#include <sqlite3.h>

#define RED 0xffff0000U
#define BLUE 0xff0000ffU

/* Red, with a blue south-east quarter. */
static GBytes *make_png(void) {
  g_autoptr(GdkPixbuf) image = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, 16, 16);
  g_autoptr(GdkPixbuf) quarter = gdk_pixbuf_new_subpixbuf(image, 8, 8, 8, 8);
  gdk_pixbuf_fill(image, 0xff0000ff);
  gdk_pixbuf_fill(quarter, 0x0000ffff);
  char *data;
  gsize size;
  g_assert_true(gdk_pixbuf_save_to_buffer(image, &data, &size, "png", NULL, NULL));
  return g_bytes_new_take(data, size);
}

typedef struct {
  SoupServer *soup;
  GSocketService *listener;
  char *url;
  guint status;
  guint n_busy; /* so many requests get a 503 first */
  const char *cache_control, *retry_after, *text;
  GString *log;
} Server;

static void answer(SoupServer *soup, SoupServerMessage *message, const char *path,
                   GHashTable *query, gpointer data) {
  Server *server = data;
  SoupMessageHeaders *request = soup_server_message_get_request_headers(message);
  SoupMessageHeaders *response = soup_server_message_get_response_headers(message);
  g_assert_true(g_str_has_prefix(soup_message_headers_get_one(request, "User-Agent"), "Echelon/"));
  gboolean unchanged =
      server->status == SOUP_STATUS_OK &&
      g_strcmp0(soup_message_headers_get_one(request, "If-None-Match"), "\"1\"") == 0;
  g_string_append_printf(server->log, "%s%s ", path, unchanged ? "?" : "");
  soup_server_message_set_status(message, unchanged ? SOUP_STATUS_NOT_MODIFIED : server->status,
                                 NULL);
  if (server->n_busy > 0) {
    server->n_busy--;
    soup_server_message_set_status(message, SOUP_STATUS_SERVICE_UNAVAILABLE, NULL);
  }
  if (server->retry_after)
    soup_message_headers_append(response, "Retry-After", server->retry_after);
  soup_message_headers_append(response, "ETag", "\"1\"");
  if (server->cache_control)
    soup_message_headers_append(response, "Cache-Control", server->cache_control);
  g_autoptr(GBytes) body =
      server->text ? g_bytes_new(server->text, strlen(server->text)) : make_png();
  if (!unchanged)
    soup_message_body_append_bytes(soup_server_message_get_response_body(message), body);
}

/* libsoup 3.2's own listener leaks every socket, so this one stands in for it. */
static gboolean on_incoming(GSocketService *listener, GSocketConnection *connection,
                            GObject *source, gpointer soup) {
  g_autoptr(GSocketAddress) local = g_socket_connection_get_local_address(connection, NULL);
  g_autoptr(GSocketAddress) remote = g_socket_connection_get_remote_address(connection, NULL);
  return soup_server_accept_iostream(soup, G_IO_STREAM(connection), local, remote, NULL);
}

/* A query of its own keeps each server apart in the cache, even on a port used before. */
static void server_init(Server *server) {
  *server = (Server){soup_server_new(NULL, NULL), g_socket_service_new(), .status = SOUP_STATUS_OK,
                     .log = g_string_new("")};
  soup_server_add_handler(server->soup, NULL, answer, server, NULL);
  g_signal_connect_object(server->listener, "incoming", G_CALLBACK(on_incoming), server->soup, 0);
  g_autoptr(GSocketAddress) loopback = g_inet_socket_address_new_from_string("127.0.0.1", 0);
  g_autoptr(GSocketAddress) bound = NULL;
  g_assert_true(g_socket_listener_add_address(G_SOCKET_LISTENER(server->listener), loopback,
                                              G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL,
                                              &bound, NULL));
  g_autofree char *unique = g_uuid_string_random();
  server->url =
      g_strdup_printf("http://127.0.0.1:%d/{z}/{x}/{y}?%s",
                      g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)), unique);
}

static void server_clear(Server *server) {
  g_socket_service_stop(server->listener);
  soup_server_disconnect(server->soup);
  harness_settle();
  g_object_unref(server->listener);
  g_object_unref(server->soup);
  g_free(server->url);
  g_string_free(server->log, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Server, server_clear)

static EchTiles *open_tiles(Desk *desk, const char *location) {
  g_autoptr(GError) error = NULL;
  EchTiles *tiles = ech_tiles_new(location, &error);
  g_assert_no_error(error);
  ech_follow(tiles, "failed", ech_session_notify, desk->session);
  ech_follow(tiles, "interrupted", ech_session_notify, desk->session);
  return tiles;
}

static void on_filled(GObject *source, GAsyncResult *result, gpointer done) {
  shumate_map_source_fill_tile_finish(SHUMATE_MAP_SOURCE(source), result, NULL);
  *(gboolean *)done = TRUE;
}

/* The colour at the tile's north-west corner, or 0 when it stays empty. */
static guint32 fetch(EchTiles *tiles, guint zoom, guint x, guint y) {
  g_autoptr(ShumateTile) tile = shumate_tile_new_full(x, y, 256, zoom);
  gboolean done = FALSE;
  shumate_map_source_fill_tile_async(SHUMATE_MAP_SOURCE(tiles), tile, NULL, on_filled, &done);
  WAIT_UNTIL(g_atomic_int_get(&done));
  GdkTexture *texture = (GdkTexture *)shumate_tile_get_paintable(tile);
  if (!texture)
    return 0;
  gsize width = gdk_texture_get_width(texture);
  g_autofree guint32 *pixels = g_new(guint32, width * gdk_texture_get_height(texture));
  gdk_texture_download(texture, (guchar *)pixels, 4 * width);
  return pixels[0];
}

static void test_cache(Desk *desk) {
  static const char *const cases[][2] = {
      {NULL, "/3/1/2 "},
      {"public, max-age=600", "/3/1/2 "},
      {"max-age=0", "/3/1/2 /3/1/2? "},
      {"no-store", "/3/1/2 /3/1/2 "},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Server) server;
    server_init(&server);
    server.cache_control = cases[i][0];
    for (int run = 0; run < 2; run++) {
      g_autoptr(EchTiles) tiles = open_tiles(desk, server.url);
      g_assert_cmphex(fetch(tiles, 3, 1, 2), ==, RED);
    }
    g_assert_cmpstr(server.log->str, ==, cases[i][1]);
  }
}

static void test_server_gaps(Desk *desk) {
  g_auto(Server) server;
  server_init(&server);
  server.cache_control = "no-cache";
  g_autoptr(EchTiles) tiles = open_tiles(desk, server.url);
  g_assert_nonnull(
      strstr(shumate_map_source_get_license(SHUMATE_MAP_SOURCE(tiles)), "OpenStreetMap"));
  g_assert_cmphex(fetch(tiles, 20, 5, 7), ==, BLUE);
  g_assert_cmpstr(server.log->str, ==, "/19/2/3 ");
  server.status = SOUP_STATUS_NOT_FOUND;
  g_assert_cmphex(fetch(tiles, 2, 0, 0), ==, 0);
  server.status = SOUP_STATUS_SERVICE_UNAVAILABLE;
  g_assert_cmphex(fetch(tiles, 19, 2, 3), ==, RED);
  g_assert_cmpstr(desk->notices->str, ==, "");
}

static void test_server_failures(Desk *desk) {
  static const struct {
    guint status;
    const char *text, *reason;
  } cases[] = {{403, NULL, "403"}, {404, NULL, "404"}, {200, "<html>Sign in</html>", "not PNG"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Server) server;
    server_init(&server);
    server.status = cases[i].status;
    server.text = cases[i].text;
    g_string_truncate(desk->notices, 0);
    g_autoptr(EchTiles) tiles = open_tiles(desk, server.url);
    g_assert_cmphex(fetch(tiles, 1, 0, 0), ==, 0);
    g_assert_nonnull(strstr(desk->notices->str, cases[i].reason));
    gsize length = desk->notices->len;
    g_assert_cmphex(fetch(tiles, 1, 1, 0), ==, 0);
    g_assert_cmpuint(desk->notices->len, ==, length);
  }
}

static void test_brief_rest(Desk *desk) {
  g_auto(Server) server;
  server_init(&server);
  server.n_busy = 1;
  server.retry_after = "1";
  g_autoptr(EchTiles) tiles = open_tiles(desk, server.url);
  g_assert_cmphex(fetch(tiles, 3, 1, 2), ==, RED);
  g_assert_cmpstr(server.log->str, ==, "/3/1/2 /3/1/2 ");
  g_assert_cmpstr(desk->notices->str, ==, "");
}

static void test_long_rest(Desk *desk) {
  static const char *const wishes[] = {"3600", "Fri, 31 Dec 2999 23:59:59 GMT"};
  for (gsize i = 0; i < G_N_ELEMENTS(wishes); i++) {
    g_auto(Server) server;
    server_init(&server);
    server.status = i ? 429 : SOUP_STATUS_SERVICE_UNAVAILABLE;
    server.retry_after = wishes[i];
    for (guint run = 0; run < 2; run++) {
      g_autoptr(EchTiles) tiles = open_tiles(desk, server.url);
      g_assert_cmphex(fetch(tiles, 3, 1, run), ==, 0);
      g_assert_cmpuint(ech_tiles_get_rest_seconds(tiles), >, 3000);
    }
    g_assert_cmpstr(server.log->str, ==, "/3/1/0 ");
  }
}

static void test_busy_server_keeps_the_choice(Desk *desk) {
  g_auto(Server) server;
  server_init(&server);
  server.status = SOUP_STATUS_SERVICE_UNAVAILABLE;
  server.retry_after = "3600";
  map_open_towns(desk);
  g_settings_set_string(ech_settings(), ECH_SETTING_TILE_URL, server.url);
  g_settings_set_enum(ech_settings(), ECH_SETTING_BASE_MAP, ECH_BASE_MAP_STREETS);
  WAIT_UNTIL(strstr(desk->notices->str, "until it is back"));
  g_assert_null(harness_find_type(desk->part, SHUMATE_TYPE_MAP_LAYER));
  g_assert_cmpint(g_settings_get_enum(ech_settings(), ECH_SETTING_BASE_MAP), ==,
                  ECH_BASE_MAP_STREETS);
  /* Only the two requests that were already under way reached it. */
  harness_settle();
  g_auto(GStrv) requests = g_strsplit(g_strchomp(server.log->str), " ", -1);
  g_assert_cmpuint(g_strv_length(requests), <=, 2);
}

static char *write_mbtiles(const char *name, GBytes *tile, int zoom) {
  char *path = test_scratch_path(name);
  sqlite3 *database;
  sqlite3_stmt *insert;
  g_assert_cmpint(sqlite3_open(path, &database), ==, SQLITE_OK);
  sqlite3_exec(database,
               "PRAGMA synchronous = OFF; CREATE TABLE metadata (name, value);"
               "INSERT INTO metadata VALUES ('attribution', '<a href=\"x\">&copy; Us</a>');"
               "CREATE TABLE images (data, zoom_level); CREATE VIEW tiles AS SELECT zoom_level,"
               " 0 AS tile_column, 1 AS tile_row, data AS tile_data FROM images",
               NULL, NULL, NULL);
  sqlite3_prepare_v2(database, "INSERT INTO images VALUES (?, ?)", -1, &insert, NULL);
  sqlite3_bind_blob(insert, 1, g_bytes_get_data(tile, NULL), g_bytes_get_size(tile), NULL);
  sqlite3_bind_int(insert, 2, zoom);
  g_assert_cmpint(sqlite3_step(insert), ==, SQLITE_DONE);
  sqlite3_finalize(insert);
  sqlite3_close(database);
  return path;
}

static void test_file(Desk *desk) {
  g_autoptr(GBytes) png = make_png();
  g_autofree char *path = write_mbtiles("north-west.mbtiles", png, 1);
  g_autoptr(EchTiles) tiles = open_tiles(desk, path);
  g_assert_cmpstr(shumate_map_source_get_license(SHUMATE_MAP_SOURCE(tiles)), ==, "© Us");
  g_assert_cmphex(fetch(tiles, 1, 0, 0), ==, RED);
  g_assert_cmphex(fetch(tiles, 1, 0, 1), ==, 0);
  g_assert_cmphex(fetch(tiles, 2, 1, 1), ==, BLUE);
  g_assert_cmphex(fetch(tiles, 20, (1 << 19) - 1, (1 << 19) - 1), ==, BLUE);
  g_assert_cmpstr(desk->notices->str, ==, "");
}

static void test_file_below_its_least_zoom(Desk *desk) {
  g_autoptr(GBytes) png = make_png();
  g_autofree char *path = write_mbtiles("streets.mbtiles", png, 14);
  map_open_towns(desk);
  ech_base_map_use_file(path);
  WAIT_UNTIL(strstr(desk->notices->str, "Zoom in"));
  g_assert_null(harness_find_type(desk->part, SHUMATE_TYPE_MAP_LAYER));
  gsize told = desk->notices->len;

  ShumateViewport *view =
      shumate_map_get_viewport(SHUMATE_MAP(harness_find_type(desk->part, SHUMATE_TYPE_MAP)));
  shumate_viewport_set_zoom_level(view, 14);
  WAIT_UNTIL(harness_find_type(desk->part, SHUMATE_TYPE_MAP_LAYER));
  shumate_viewport_set_zoom_level(view, 13.9);
  WAIT_UNTIL(!harness_find_type(desk->part, SHUMATE_TYPE_MAP_LAYER));
  g_assert_cmpuint(desk->notices->len, ==, told);
}

static void test_shared_file(Desk *desk) {
  g_autofree char *path = test_shared_path("real-files/osm/geography-class-png.mbtiles");
  if (!path)
    return;
  g_autoptr(EchTiles) tiles = open_tiles(desk, path);
  g_assert_cmphex(fetch(tiles, 4, 8, 5), !=, 0);
}

static void test_refused_locations(Desk *desk) {
  g_autoptr(GBytes) gzip = g_bytes_new_static("\x1f\x8b a vector tile", 16);
  g_autofree char *vector = write_mbtiles("vector.mbtiles", gzip, 1);
  g_autofree char *text = test_write_file("text.mbtiles", "no database");
  g_autofree char *missing = test_scratch_path("missing.mbtiles");
  const char *cases[][2] = {{vector, "Vector tiles"},
                            {text, "cannot be read"},
                            {missing, "cannot be opened"},
                            {"", "cannot be opened"},
                            {"tiles/{z}/{x}/{y}.png", "starts with https"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(ech_tiles_new(cases[i][0], &error));
    g_assert_nonnull(strstr(error->message, cases[i][1]));
  }
}

static GtkWidget *nothing_new(EchSession *session) { return gtk_label_new(NULL); }

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/tiles/cache", nothing_new, test_cache);
  harness_add_part("/tiles/server-gaps", nothing_new, test_server_gaps);
  harness_add_part("/tiles/server-failures", nothing_new, test_server_failures);
  harness_add_part("/tiles/brief-rest", nothing_new, test_brief_rest);
  harness_add_part("/tiles/long-rest", nothing_new, test_long_rest);
  harness_add_part("/tiles/busy-server-keeps-the-choice", map_new_small,
                   test_busy_server_keeps_the_choice);
  harness_add_part("/tiles/file-below-its-least-zoom", map_new_small,
                   test_file_below_its_least_zoom);
  harness_add_part("/tiles/file", nothing_new, test_file);
  harness_add_part("/tiles/shared-file", nothing_new, test_shared_file);
  harness_add_part("/tiles/refused-locations", nothing_new, test_refused_locations);
  return harness_run();
}
