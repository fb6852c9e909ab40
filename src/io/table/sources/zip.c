#include "io/table/sources/zip.h"

#include <glib/gi18n-lib.h>
#include <string.h>
#include <unzip.h>

#define CHUNK_BYTES (64 << 10)
#define MAX_FILES 10000
#define MAX_NAME_BYTES 1024
#define IS_ENCRYPTED 1

typedef struct {
  unz64_file_pos position;
  gboolean is_encrypted, is_supported;
} Entry;

struct EchZip {
  GBytes *bytes;
  gsize offset;
  const EchMonitor *monitor;
  unzFile file;
  GPtrArray *names;
  GHashTable *entries; /* by name in lower case */
};

/* minizip reads through these. */

static void *open_memory(void *zip, const void *name, int mode) { return zip; }

static uLong read_memory(void *data, void *stream, void *buffer, uLong wanted) {
  EchZip *zip = stream;
  gsize size = 0;
  const char *bytes = g_bytes_get_data(zip->bytes, &size);
  gsize length = MIN(wanted, size - zip->offset);
  memcpy(buffer, bytes + zip->offset, length);
  zip->offset += length;
  return length;
}

static ZPOS64_T tell_memory(void *data, void *stream) { return ((EchZip *)stream)->offset; }

static long seek_memory(void *data, void *stream, ZPOS64_T offset, int origin) {
  EchZip *zip = stream;
  gsize size = g_bytes_get_size(zip->bytes);
  gsize base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
               : origin == ZLIB_FILEFUNC_SEEK_CUR ? zip->offset
                                                  : size;
  if (offset > size - base)
    return -1;
  zip->offset = base + offset;
  return 0;
}

static int succeed(void *data, void *stream) { return 0; }

/* A folder, or what macOS and Office leave beside the real files. */
static gboolean is_litter(const char *name) {
  const char *slash = strrchr(name, '/'), *file = slash ? slash + 1 : name;
  return !*file || g_str_has_prefix(file, "._") || g_str_has_prefix(file, "~$");
}

static void add_entry(EchZip *zip, const char *stored_name, const unz_file_info64 *info) {
  char *name = g_utf8_make_valid(stored_name, -1);
  Entry *entry = g_new0(Entry, 1);
  unzGetFilePos64(zip->file, &entry->position);
  entry->is_encrypted = (info->flag & IS_ENCRYPTED) != 0;
  entry->is_supported = info->compression_method == 0 || info->compression_method == Z_DEFLATED;
  /* A name that comes twice would be unpacked twice, past the limit. */
  if (g_hash_table_insert(zip->entries, g_ascii_strdown(name, -1), entry))
    g_ptr_array_add(zip->names, name);
  else
    g_free(name);
}

static gboolean list_entries(EchZip *zip, GError **error) {
  guint64 unpacked = 0;
  int status = unzGoToFirstFile(zip->file);
  for (guint count = 0; status == UNZ_OK; status = unzGoToNextFile(zip->file), count++) {
    char name[MAX_NAME_BYTES + 1] = "";
    unz_file_info64 info;
    if (unzGetCurrentFileInfo64(zip->file, &info, name, MAX_NAME_BYTES, NULL, 0, NULL, 0) != UNZ_OK)
      break;
    if (count == MAX_FILES) {
      g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                  _("The archive holds more than the limit of %d files."), MAX_FILES);
      return FALSE;
    }
    if (info.uncompressed_size > ECH_MAX_TABLE_BYTES - unpacked)
      return ech_refuse_unpacked_size(error);
    unpacked += info.uncompressed_size;
    if (!is_litter(g_strdelimit(name, "\\", '/')))
      add_entry(zip, name, &info);
  }
  return status == UNZ_END_OF_LIST_OF_FILE || ech_refuse_damaged(error);
}

EchZip *ech_zip_open(GBytes *bytes, const EchMonitor *monitor, GError **error) {
  g_autoptr(EchZip) zip = g_rc_box_new0(EchZip);
  zip->bytes = g_bytes_ref(bytes);
  zip->monitor = monitor;
  zip->names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  zip->entries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  zlib_filefunc64_def functions = {open_memory, read_memory, NULL,    tell_memory,
                                   seek_memory, succeed,     succeed, zip};
  zip->file = unzOpen2_64("", &functions);
  if (!zip->file) {
    ech_refuse_damaged(error);
    return NULL;
  }
  return list_entries(zip, error) ? g_steal_pointer(&zip) : NULL;
}

static void clear_zip(gpointer data) {
  EchZip *zip = data;
  if (zip->file)
    unzClose(zip->file);
  g_bytes_unref(zip->bytes);
  g_ptr_array_unref(zip->names);
  g_hash_table_unref(zip->entries);
}

EchZip *ech_zip_ref(EchZip *zip) { return g_rc_box_acquire(zip); }

void ech_zip_unref(EchZip *zip) { g_rc_box_release_full(zip, clear_zip); }

const char *const *ech_zip_get_names(const EchZip *zip) {
  return (const char *const *)zip->names->pdata;
}

static const Entry *find_entry(const EchZip *zip, const char *name) {
  g_autofree char *key = g_ascii_strdown(name, -1);
  return g_hash_table_lookup(zip->entries, key);
}

gboolean ech_zip_has(const EchZip *zip, const char *name) { return find_entry(zip, name) != NULL; }

static gboolean start_entry(EchZip *zip, const char *name, GError **error) {
  const Entry *entry = find_entry(zip, name);
  if (!entry)
    return ech_refuse(error, _("The file lacks its part “%s”."), name);
  if (entry->is_encrypted)
    return ech_refuse(error, _("The archive has a password. Unpack it and open the file inside."));
  if (!entry->is_supported)
    return ech_refuse(error, _("The archive is compressed in a way that Echelon cannot read. "
                               "Unpack it and open the file inside."));
  return (unzGoToFilePos64(zip->file, &entry->position) == UNZ_OK &&
          unzOpenCurrentFile(zip->file) == UNZ_OK) ||
         ech_refuse_damaged(error);
}

gboolean ech_zip_stream(EchZip *zip, const char *name, EchChunkFunc func, gpointer data,
                        GError **error) {
  if (!start_entry(zip, name, error))
    return FALSE;
  g_autofree char *chunk = g_malloc(CHUNK_BYTES);
  gboolean is_wanted = TRUE;
  int length = 0;
  /* minizip stops at the size that the archive states. */
  while (is_wanted && (length = unzReadCurrentFile(zip->file, chunk, CHUNK_BYTES)) > 0)
    is_wanted = ech_check_not_cancelled(zip->monitor, error) && func(data, chunk, length, error);
  gboolean has_right_checksum = unzCloseCurrentFile(zip->file) == UNZ_OK;
  return is_wanted && ((length == 0 && has_right_checksum) || ech_refuse_damaged(error));
}

static gboolean append_chunk(gpointer contents, const char *chunk, gsize length, GError **error) {
  g_string_append_len(contents, chunk, (gssize)length);
  return TRUE;
}

GBytes *ech_zip_read(EchZip *zip, const char *name, GError **error) {
  g_autoptr(GString) contents = g_string_new(NULL);
  if (!ech_zip_stream(zip, name, append_chunk, contents, error))
    return NULL;
  return g_string_free_to_bytes(g_steal_pointer(&contents));
}

static gboolean inflate_members(z_stream *stream, GString *contents, const EchMonitor *monitor,
                                GError **error) {
  g_autofree char *chunk = g_malloc(CHUNK_BYTES);
  while (ech_check_not_cancelled(monitor, error)) {
    stream->next_out = (Bytef *)chunk;
    stream->avail_out = CHUNK_BYTES;
    int status = inflate(stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      return ech_refuse_damaged(error);
    if (contents->len + CHUNK_BYTES - stream->avail_out > ECH_MAX_TABLE_BYTES)
      return ech_refuse_unpacked_size(error);
    g_string_append_len(contents, chunk, CHUNK_BYTES - stream->avail_out);
    /* Files joined by cat, and those of parallel compressors, have several members. */
    if (status == Z_STREAM_END && (stream->avail_in == 0 || *stream->next_in == 0))
      return TRUE;
    if (status == Z_STREAM_END)
      inflateReset(stream);
  }
  return FALSE;
}

GBytes *ech_gunzip(GBytes *bytes, const EchMonitor *monitor, GError **error) {
  const int with_gzip_header = 16;
  z_stream stream = {.next_in = (Bytef *)g_bytes_get_data(bytes, NULL),
                     .avail_in = g_bytes_get_size(bytes)};
  inflateInit2(&stream, MAX_WBITS + with_gzip_header);
  g_autoptr(GString) contents = g_string_new(NULL);
  gboolean is_whole = inflate_members(&stream, contents, monitor, error);
  inflateEnd(&stream);
  return is_whole ? g_string_free_to_bytes(g_steal_pointer(&contents)) : NULL;
}
