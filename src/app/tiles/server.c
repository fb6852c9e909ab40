/* Follows OpenStreetMap's tile policy: its own User-Agent, two connections, a cache that obeys the
 * headers or lasts a week, no tile that is not on show, and no request before a Retry-After
 * is up. */
#include "app/background.h"
#include "app/tiles/tiles-private.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <libsoup/soup.h>
#include <string.h>

#define USER_AGENT "Echelon/" ECH_VERSION " (" ECH_APP_ID ")"
#define DAY ((gint64)24 * 60 * 60)
#define DEFAULT_LIFETIME (7 * DAY)
#define UNUSED_LIFETIME (30 * DAY)
#define MAX_CONNECTIONS 2
#define TIMEOUT_SECONDS 15
/* A busy server is asked this often for a tile, if it names no rest longer than MAX_WAIT_SECONDS.
 */
#define MAX_ATTEMPTS 3
#define MAX_WAIT_SECONDS 5
#define USUAL_REST_SECONDS 1
#define TOO_MANY_REQUESTS 429
/* A cached tile: when it expires, its ETag, its Last-Modified, and the image. */
#define ENTRY_TYPE "(xayayay)"

struct TileServer {
  char *url_template, *host;
  char *cache_folder;
  SoupSession *session;
  GQueue waiting; /* tasks. libsoup would send those in its own queue during a rest. */
  guint n_under_way;

  gint64 *rests_until; /* on the monotonic clock */
};

static gint64 now(void) { return g_get_real_time() / G_USEC_PER_SEC; }

static char *fill_template(const char *url_template, TileAddress tile) {
  GString *url = g_string_new(url_template);
  const char *fields[] = {"{z}", "{x}", "{y}"};
  guint values[] = {tile.zoom, tile.x, tile.y};
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
    g_autofree char *number = g_strdup_printf("%u", values[i]);
    g_string_replace(url, fields[i], number, 0);
  }
  /* Templates copied from web maps name a mirror and a resolution. */
  g_string_replace(url, "{s}", "a", 0);
  g_string_replace(url, "{r}", "", 0);
  return g_string_free(url, FALSE);
}

static void purge_cache(gpointer folder, GError **error) {
  g_autoptr(GDir) directory = g_dir_open(folder, 0, NULL);
  for (const char *name; directory && (name = g_dir_read_name(directory));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    GStatBuf status;
    if (g_stat(path, &status) == 0 && status.st_mtime < now() - UNUSED_LIFETIME)
      g_unlink(path);
  }
}

static gboolean is_loopback(const char *host) {
  g_autoptr(GInetAddress) address = g_inet_address_new_from_string(host);
  return address ? g_inet_address_get_is_loopback(address) : g_str_equal(host, "localhost");
}

/* A server's rest holds for every window, and through switching the street map off and on. */
static gint64 *find_rest(const char *url_template) {
  static GHashTable *rests;
  if (!rests)
    rests = g_hash_table_new(g_str_hash, g_str_equal);
  if (!g_hash_table_contains(rests, url_template))
    g_hash_table_insert(rests, g_strdup(url_template), g_new0(gint64, 1));
  return g_hash_table_lookup(rests, url_template);
}

static GTimeSpan get_rest_left(const TileServer *server) {
  GTimeSpan left = *server->rests_until - g_get_monotonic_time();
  return MAX(left, 0);
}

guint ech_tile_server_get_rest_seconds(const TileServer *server) {
  return (get_rest_left(server) + G_TIME_SPAN_SECOND - 1) / G_TIME_SPAN_SECOND;
}

TileServer *ech_tile_server_new(const char *url_template, GError **error) {
  static const EchBackgroundWork purge = {purge_cache, NULL, g_free};
  g_autofree char *example = fill_template(url_template, (TileAddress){0});
  g_autoptr(GUri) uri = g_uri_parse(example, SOUP_HTTP_URI_FLAGS, NULL);
  if (!uri || !g_uri_get_host(uri) || !*g_uri_get_host(uri) ||
      !g_strv_contains((const char *[]){"http", "https", NULL}, g_uri_get_scheme(uri)) ||
      !strstr(url_template, "{z}") || !strstr(url_template, "{x}") ||
      !strstr(url_template, "{y}")) {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                        _("A tile address starts with https:// and contains {z}, {x} and {y}."));
    return NULL;
  }
  TileServer *server = g_new0(TileServer, 1);
  server->url_template = g_strdup(url_template);
  server->host = g_strdup(g_uri_get_host(uri));
  server->rests_until = find_rest(url_template);
  server->cache_folder = g_build_filename(g_get_user_cache_dir(), "echelon", "tiles", NULL);
  server->session =
      soup_session_new_with_options("user-agent", USER_AGENT, "max-conns-per-host", MAX_CONNECTIONS,
                                    "timeout", TIMEOUT_SECONDS, NULL);
  if (is_loopback(server->host))
    soup_session_set_proxy_resolver(server->session, NULL);
  ech_background_run(&purge, server->session, NULL, g_strdup(server->cache_folder));
  return server;
}

void ech_tile_server_free(TileServer *server) {
  g_object_unref(server->session);
  g_free(server->url_template);
  g_free(server->host);
  g_free(server->cache_folder);
  g_free(server);
}

char *ech_tile_server_dup_credit(const TileServer *server) {
  if (g_str_has_suffix(server->host, "openstreetmap.org"))
    return g_strdup(_("© OpenStreetMap contributors"));
  return g_strdup_printf(_("Tiles from %s; © OpenStreetMap contributors"), server->host);
}

typedef struct {
  TileServer *server;
  char *cache_path;
  GVariant *cached; /* may be NULL */
  SoupMessage *message;
  guint8 *body;
  guint attempts;
} Fetch;

static void free_fetch(gpointer data) {
  Fetch *fetch = data;
  g_free(fetch->cache_path);
  g_clear_pointer(&fetch->cached, g_variant_unref);
  g_clear_object(&fetch->message);
  g_free(fetch->body);
  g_free(fetch);
}

static GVariant *load_entry(const char *path) {
  char *data;
  gsize size;
  if (!g_file_get_contents(path, &data, &size, NULL))
    return NULL;
  return g_variant_ref_sink(
      g_variant_new_from_data(G_VARIANT_TYPE(ENTRY_TYPE), data, size, FALSE, g_free, data));
}

static GdkPixbuf *decode_entry(GVariant *entry, GError **error) {
  g_autoptr(GVariant) image = g_variant_get_child_value(entry, 3);
  return ech_tile_decode(g_variant_get_data(image), g_variant_get_size(image), error);
}

static gint64 find_expiry(SoupMessageHeaders *headers) {
  const char *control = soup_message_headers_get_list(headers, "Cache-Control");
  if (control && soup_header_contains(control, "no-cache"))
    return 0;
  const char *max_age = control ? strstr(control, "max-age=") : NULL;
  if (max_age) {
    gint64 seconds = g_ascii_strtoll(max_age + strlen("max-age="), NULL, 10);
    return now() + CLAMP(seconds, 0, UNUSED_LIFETIME);
  }
  const char *expires = soup_message_headers_get_one(headers, "Expires");
  if (!expires)
    return now() + DEFAULT_LIFETIME;
  g_autoptr(GDateTime) date = soup_date_time_new_from_http_string(expires);
  return date ? g_date_time_to_unix(date) : 0;
}

static GVariant *make_entry(const Fetch *fetch, gsize size) {
  SoupMessageHeaders *headers = soup_message_get_response_headers(fetch->message);
  if (soup_message_get_status(fetch->message) == SOUP_STATUS_NOT_MODIFIED) {
    g_autoptr(GVariant) tag = NULL, modified = NULL, image = NULL;
    g_variant_get(fetch->cached, "(x***)", NULL, &tag, &modified, &image);
    return g_variant_new("(x***)", find_expiry(headers), tag, modified, image);
  }
  const char *tag = soup_message_headers_get_one(headers, "ETag");
  const char *modified = soup_message_headers_get_one(headers, "Last-Modified");
  return g_variant_new("(x^ay^ay*)", find_expiry(headers), tag ? tag : "", modified ? modified : "",
                       g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, fetch->body, size, 1));
}

/* A cache that cannot be written only costs another request. */
static void store_entry(const Fetch *fetch, GVariant *entry) {
  SoupMessageHeaders *headers = soup_message_get_response_headers(fetch->message);
  if (!soup_message_headers_header_contains(headers, "Cache-Control", "no-store") &&
      g_mkdir_with_parents(fetch->server->cache_folder, 0700) == 0)
    g_file_set_contents_full(fetch->cache_path, g_variant_get_data(entry),
                             g_variant_get_size(entry), G_FILE_SET_CONTENTS_NONE, 0600, NULL);
}

/* Takes the error. An expired tile is better than none. */
static void fall_back(GTask *task, GError *error) {
  const Fetch *fetch = g_task_get_task_data(task);
  GdkPixbuf *image = fetch->cached ? decode_entry(fetch->cached, NULL) : NULL;
  if (image) {
    g_error_free(error);
    g_task_return_pointer(task, image, g_object_unref);
  } else {
    g_task_return_error(task, error);
  }
}

/* Takes an error of the network's, which may well pass. */
static GError *as_passing(GError *error) {
  if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    error->domain = G_IO_ERROR;
    error->code = G_IO_ERROR_BUSY;
  }
  return error;
}

static void on_body(GObject *stream, GAsyncResult *result, gpointer data) {
  g_autoptr(GTask) task = data;
  const Fetch *fetch = g_task_get_task_data(task);
  GError *error = NULL;
  gsize size;
  if (!g_input_stream_read_all_finish(G_INPUT_STREAM(stream), result, &size, &error)) {
    fall_back(task, as_passing(error));
    return;
  }
  g_autoptr(GVariant) entry = g_variant_ref_sink(make_entry(fetch, size));
  GdkPixbuf *image = decode_entry(entry, &error);
  if (image) {
    g_unlink(fetch->cache_path);
    store_entry(fetch, entry);
    g_task_return_pointer(task, image, g_object_unref);
  } else {
    fall_back(task, error);
  }
}

static gboolean is_busy(guint status) {
  return SOUP_STATUS_IS_SERVER_ERROR(status) || status == TOO_MANY_REQUESTS ||
         status == SOUP_STATUS_REQUEST_TIMEOUT;
}

/* Retry-After holds a number of seconds or a date. */
static void begin_rest(const Fetch *fetch) {
  const char *wish = soup_message_headers_get_one(soup_message_get_response_headers(fetch->message),
                                                  "Retry-After");
  g_autoptr(GDateTime) date = wish ? soup_date_time_new_from_http_string(wish) : NULL;
  gint64 seconds = USUAL_REST_SECONDS;
  if (date)
    seconds = g_date_time_to_unix(date) - now();
  else if (wish && g_ascii_isdigit(*wish))
    seconds = g_ascii_strtoll(wish, NULL, 10);
  gint64 until = g_get_monotonic_time() + CLAMP(seconds, 0, DAY) * G_TIME_SPAN_SECOND;
  *fetch->server->rests_until = MAX(*fetch->server->rests_until, until);
}

static gboolean send_when_rested(gpointer task);

static void release_waiting(TileServer *server) {
  server->n_under_way--;
  while (server->n_under_way < MAX_CONNECTIONS && server->waiting.length > 0) {
    g_autoptr(GTask) next = g_queue_pop_head(&server->waiting);
    send_when_rested(next);
  }
}

static void on_response(GObject *session, GAsyncResult *result, gpointer data) {
  g_autoptr(GTask) task = data;
  Fetch *fetch = g_task_get_task_data(task);
  GError *error = NULL;
  g_autoptr(GInputStream) stream = soup_session_send_finish(SOUP_SESSION(session), result, &error);
  guint status = soup_message_get_status(fetch->message);
  if (stream && is_busy(status))
    begin_rest(fetch);
  release_waiting(fetch->server);
  if (stream &&
      (status == SOUP_STATUS_OK || (status == SOUP_STATUS_NOT_MODIFIED && fetch->cached))) {
    fetch->body = g_malloc(MAX_TILE_BYTES);
    g_input_stream_read_all_async(stream, fetch->body, MAX_TILE_BYTES, G_PRIORITY_DEFAULT,
                                  g_task_get_cancellable(task), on_body, g_object_ref(task));
    return;
  }
  if (!stream) {
    fall_back(task, as_passing(error));
    return;
  }
  int code = G_IO_ERROR_FAILED;
  if (status == SOUP_STATUS_NOT_FOUND || status == SOUP_STATUS_NO_CONTENT)
    code = G_IO_ERROR_NOT_FOUND;
  else if (is_busy(status))
    code = G_IO_ERROR_BUSY;
  if (is_busy(status) && !fetch->cached && fetch->attempts < MAX_ATTEMPTS &&
      ech_tile_server_get_rest_seconds(fetch->server) <= MAX_WAIT_SECONDS)
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, send_when_rested, g_object_ref(task), g_object_unref);
  else
    fall_back(task,
              g_error_new(G_IO_ERROR, code, _("%s answered “%u %s”."), fetch->server->host, status,
                          status == TOO_MANY_REQUESTS ? "Too Many Requests"
                                                      : soup_status_get_phrase(status)));
}

/* A message is good for one request. */
static void send_copy(GTask *task) {
  Fetch *fetch = g_task_get_task_data(task);
  if (fetch->attempts++ > 0) {
    g_autoptr(SoupMessage) sent = fetch->message;
    fetch->message = soup_message_new_from_uri(SOUP_METHOD_GET, soup_message_get_uri(sent));
  }
  fetch->server->n_under_way++;
  soup_session_send_async(fetch->server->session, fetch->message, G_PRIORITY_DEFAULT,
                          g_task_get_cancellable(task), on_response, g_object_ref(task));
}

static gboolean send_when_rested(gpointer task) {
  const Fetch *fetch = g_task_get_task_data(task);
  GTimeSpan rest = get_rest_left(fetch->server);
  if (g_task_return_error_if_cancelled(task))
    return G_SOURCE_REMOVE;
  if (rest == 0 && fetch->server->n_under_way >= MAX_CONNECTIONS)
    g_queue_push_tail(&fetch->server->waiting, g_object_ref(task));
  else if (rest == 0)
    send_copy(task);
  else if (fetch->cached || rest > MAX_WAIT_SECONDS * G_TIME_SPAN_SECOND)
    fall_back(task,
              g_error_new(G_IO_ERROR, G_IO_ERROR_BUSY, _("%s is busy."), fetch->server->host));
  else
    g_timeout_add_full(G_PRIORITY_DEFAULT, rest / G_TIME_SPAN_MILLISECOND + 1, send_when_rested,
                       g_object_ref(task), g_object_unref);
  return G_SOURCE_REMOVE;
}

/* Returns the cached image if it is fresh. Else makes the request conditional on it. */
static GdkPixbuf *consult_cache(Fetch *fetch) {
  fetch->cached = load_entry(fetch->cache_path);
  g_autoptr(GdkPixbuf) image = fetch->cached ? decode_entry(fetch->cached, NULL) : NULL;
  if (!image) {
    g_clear_pointer(&fetch->cached, g_variant_unref);
    return NULL;
  }
  gint64 expiry;
  const char *tag, *modified;
  g_variant_get(fetch->cached, "(x^&ay^&ay*)", &expiry, &tag, &modified, NULL);
  if (expiry > now())
    return g_steal_pointer(&image);
  SoupMessageHeaders *headers = soup_message_get_request_headers(fetch->message);
  if (*tag)
    soup_message_headers_append(headers, "If-None-Match", tag);
  else if (*modified)
    soup_message_headers_append(headers, "If-Modified-Since", modified);
  return NULL;
}

void ech_tile_server_fetch(TileServer *server, TileAddress tile, GCancellable *cancellable,
                           GAsyncReadyCallback callback, gpointer data) {
  g_autofree char *url = fill_template(server->url_template, tile);
  g_autofree char *name = g_compute_checksum_for_string(G_CHECKSUM_SHA256, url, -1);
  Fetch *fetch = g_new0(Fetch, 1);
  *fetch = (Fetch){server, g_build_filename(server->cache_folder, name, NULL),
                   .message = soup_message_new(SOUP_METHOD_GET, url)};
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
  g_task_set_task_data(task, fetch, free_fetch);
  GdkPixbuf *image = fetch->message ? consult_cache(fetch) : NULL;
  if (image)
    g_task_return_pointer(task, image, g_object_unref);
  else if (!fetch->message)
    g_task_return_new_error(task, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                            _("The tile address is not valid."));
  else
    send_when_rested(task);
}
