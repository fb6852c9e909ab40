#include "app/tiles/tiles-private.h"

#include <glib/gi18n-lib.h>
#include <sqlite3.h>

/* `tiles` can be a view, and a view can run for ever. */
#define QUERY_TIME_LIMIT (3 * G_TIME_SPAN_SECOND)
#define MAX_CREDIT_LENGTH 200

G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3_stmt, sqlite3_finalize)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TileFile, ech_tile_file_free)

struct TileFile {
  sqlite3 *database;
  char *name;
  GMutex mutex;
  gint64 deadline;
};

static int is_overdue(void *file) { return g_get_monotonic_time() > ((TileFile *)file)->deadline; }

/* NULL on an error, which sqlite3_step() then reports. */
static sqlite3_stmt *prepare(TileFile *file, const char *query) {
  sqlite3_stmt *statement = NULL;
  file->deadline = g_get_monotonic_time() + QUERY_TIME_LIMIT;
  sqlite3_prepare_v2(file->database, query, -1, &statement, NULL);
  return statement;
}

static GdkPixbuf *read_image(TileFile *file, sqlite3_stmt *statement, GError **error) {
  int status = statement ? sqlite3_step(statement) : SQLITE_ERROR;
  if (status == SQLITE_ROW) {
    const void *data = sqlite3_column_blob(statement, 0);
    return ech_tile_decode(data, sqlite3_column_bytes(statement, 0), error);
  }
  if (status != SQLITE_DONE)
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                _("%s cannot be read as an MBTiles file: %s."), file->name,
                sqlite3_errmsg(file->database));
  return NULL;
}

TileFile *ech_tile_file_open(const char *path, GError **error) {
  g_autoptr(TileFile) file = g_new0(TileFile, 1);
  g_mutex_init(&file->mutex);
  file->name = g_filename_display_basename(path);
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
      sqlite3_open_v2(absolute, &file->database, SQLITE_OPEN_READONLY, NULL) != SQLITE_OK) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("%s cannot be opened."), file->name);
    return NULL;
  }
  sqlite3_db_config(file->database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
  sqlite3_limit(file->database, SQLITE_LIMIT_LENGTH, MAX_TILE_BYTES);
  sqlite3_progress_handler(file->database, 1000, is_overdue, file);

  /* The metadata need not name the format, so a tile must show it. */
  g_autoptr(sqlite3_stmt) statement = prepare(file, "SELECT tile_data FROM tiles LIMIT 1");
  g_autoptr(GError) failure = NULL;
  g_autoptr(GdkPixbuf) image = read_image(file, statement, &failure);
  if (image)
    return g_steal_pointer(&file);
  if (failure)
    g_propagate_error(error, g_steal_pointer(&failure));
  else
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("%s holds no tiles."), file->name);
  return NULL;
}

void ech_tile_file_free(TileFile *file) {
  sqlite3_close(file->database);
  g_free(file->name);
  g_mutex_clear(&file->mutex);
  g_free(file);
}

static char *html_to_text(const char *html) {
  static const char *const entities[][2] = {{"&copy;", "©"},  {"&#169;", "©"},  {"&nbsp;", " "},
                                            {"&mdash;", "—"}, {"&quot;", "\""}, {"&amp;", "&"}};
  g_autofree char *valid = g_utf8_make_valid(html, -1);
  g_autoptr(GRegex) markup = g_regex_new("(<[^<>]*+>|\\s)++", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal(markup, valid, -1, 0, " ", 0, NULL);
  g_autoptr(GString) text = g_string_new(plain);
  for (gsize i = 0; i < G_N_ELEMENTS(entities); i++)
    g_string_replace(text, entities[i][0], entities[i][1], 0);
  return g_strstrip(
      g_utf8_substring(text->str, 0, MIN(g_utf8_strlen(text->str, -1), MAX_CREDIT_LENGTH)));
}

char *ech_tile_file_dup_credit(TileFile *file) {
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&file->mutex);
  g_autoptr(sqlite3_stmt) statement = prepare(
      file,
      "SELECT substr(value, 1, 4096) FROM metadata WHERE name = 'attribution' AND value > ''");
  if (statement && sqlite3_step(statement) == SQLITE_ROW && sqlite3_column_text(statement, 0))
    return html_to_text((const char *)sqlite3_column_text(statement, 0));
  return g_strdup_printf(_("Map from %s"), file->name);
}

/* The metadata may be missing or wrong, so the tiles are asked. */
guint ech_tile_file_find_least_zoom(TileFile *file) {
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&file->mutex);
  g_autoptr(sqlite3_stmt) statement = prepare(file, "SELECT min(zoom_level) FROM tiles");
  gboolean found = statement && sqlite3_step(statement) == SQLITE_ROW;
  return found ? MAX(sqlite3_column_int(statement, 0), 0) : 0;
}

GdkPixbuf *ech_tile_file_read(TileFile *file, TileAddress *tile, GError **error) {
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&file->mutex);
  g_autoptr(sqlite3_stmt) statement = prepare(
      file,
      "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?");
  GError *failure = NULL;
  for (;; *tile = ech_tile_ancestor(*tile, tile->zoom - 1)) {
    if (statement) {
      sqlite3_reset(statement);
      sqlite3_bind_int64(statement, 1, tile->zoom);
      sqlite3_bind_int64(statement, 2, tile->x);
      /* The file's rows count from the south. */
      sqlite3_bind_int64(statement, 3, ((gint64)1 << tile->zoom) - 1 - tile->y);
    }
    GdkPixbuf *image = read_image(file, statement, &failure);
    if (failure)
      g_propagate_error(error, failure);
    if (image || failure || tile->zoom == 0)
      return image;
  }
}
