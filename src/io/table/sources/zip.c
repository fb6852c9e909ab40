/* Offsets are those of PKWARE's APPNOTE. Debian 12's minizip misreads the Zip64 sizes that servers
 * and Java write, and libzip would load a library of ciphers at every start. */
#include "io/table/sources/zip.h"

#include "io/table/sources/little-endian.h"

#include <glib/gi18n-lib.h>
#include <string.h>
#include <zlib.h>

#define CHUNK_BYTES (64 << 10)
#define MAX_FILES 10000
#define IS_ENCRYPTED 1
#define STORED 0
#define ZIP64_FIELD 1
#define GZIP_WINDOW (MAX_WBITS + 16)

/* Each record's signature, and its size without the names and comments that follow. */
#define FILE_HEADER "PK\3\4", 30
#define DIRECTORY_ENTRY "PK\1\2", 46
#define DIRECTORY_END "PK\5\6", 22
#define ZIP64_END "PK\6\6", 56
#define ZIP64_LOCATOR "PK\6\7", 20

typedef struct {
  guint64 size, packed_size, offset;
  guint flags, method, checksum;
} Entry;

struct EchZip {
  GBytes *bytes;
  const EchMonitor *monitor;
  GPtrArray *names;
  GHashTable *entries; /* by name in lower case */
};

/* NULL unless all of it is in the file. */
static const guint8 *get_span(const EchZip *zip, guint64 offset, guint64 length) {
  gsize size = 0;
  const guint8 *data = g_bytes_get_data(zip->bytes, &size);
  return offset <= size && length <= size - offset ? data + offset : NULL;
}

static const guint8 *get_record(const EchZip *zip, guint64 offset, const char *signature,
                                gsize length) {
  const guint8 *record = get_span(zip, offset, length);
  return record && memcmp(record, signature, 4) == 0 ? record : NULL;
}

/* The record that locates the directory is the last thing before the archive's comment. */
static gboolean find_directory(const EchZip *zip, guint64 *offset, guint64 *count) {
  gsize size = g_bytes_get_size(zip->bytes);
  for (gsize back = 22; back <= MIN(size, 22 + G_MAXUINT16); back++) {
    const guint8 *end = get_record(zip, size - back, DIRECTORY_END);
    if (!end)
      continue;
    const guint8 *locator = get_record(zip, size - back - 20, ZIP64_LOCATOR);
    const guint8 *wide = locator ? get_record(zip, ech_read_le64(locator + 8), ZIP64_END) : NULL;
    *count = wide ? ech_read_le64(wide + 32) : ech_read_le16(end + 10);
    *offset = wide ? ech_read_le64(wide + 48) : ech_read_le32(end + 16);
    return TRUE;
  }
  return FALSE;
}

/* A number that is all ones has its true value in an extra field. */
static void read_zip64_field(Entry *entry, const guint8 *at, const guint8 *end) {
  while (end - at >= 4 && ech_read_le16(at) != ZIP64_FIELD)
    at += MIN(4 + ech_read_le16(at + 2), end - at);
  guint64 *numbers[] = {&entry->size, &entry->packed_size, &entry->offset};
  for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
    if (*numbers[i] == G_MAXUINT32 && end - at >= 4 + 8) {
      *numbers[i] = ech_read_le64(at + 4);
      at += 8;
    }
}

/* Moves `offset` to the next entry. Returns the name, or NULL if the directory is damaged. */
static char *read_entry(const EchZip *zip, guint64 *offset, Entry *entry) {
  const guint8 *record = get_record(zip, *offset, DIRECTORY_ENTRY);
  if (!record)
    return NULL;
  guint name_length = ech_read_le16(record + 28), extra_length = ech_read_le16(record + 30);
  const guint8 *name = get_span(zip, *offset + 46, name_length + extra_length);
  if (!name)
    return NULL;
  *offset += 46 + name_length + extra_length + ech_read_le16(record + 32);
  *entry = (Entry){
      .flags = ech_read_le16(record + 8),
      .method = ech_read_le16(record + 10),
      .checksum = ech_read_le32(record + 16),
      .packed_size = ech_read_le32(record + 20),
      .size = ech_read_le32(record + 24),
      .offset = ech_read_le32(record + 42),
  };
  read_zip64_field(entry, name + name_length, name + name_length + extra_length);
  return g_strdelimit(g_utf8_make_valid((const char *)name, name_length), "\\", '/');
}

/* A folder, or what macOS and Office leave beside the real files. */
static gboolean is_litter(const char *name) {
  const char *slash = strrchr(name, '/'), *file = slash ? slash + 1 : name;
  return !*file || g_str_has_prefix(file, "._") || g_str_has_prefix(file, "~$");
}

static gboolean list_entries(EchZip *zip, GError **error) {
  guint64 offset = 0, count = 0, unpacked = 0;
  if (!find_directory(zip, &offset, &count))
    return ech_refuse_damaged(error);
  if (count > MAX_FILES) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                _("The archive holds more than the limit of %d files."), MAX_FILES);
    return FALSE;
  }
  for (guint i = 0; i < count; i++) {
    Entry entry;
    g_autofree char *name = read_entry(zip, &offset, &entry);
    if (!name)
      return ech_refuse_damaged(error);
    if (entry.size > ECH_MAX_TABLE_BYTES - unpacked)
      return ech_refuse_unpacked_size(error);
    unpacked += entry.size;
    /* A name that is listed twice would be unpacked twice, past the limit. */
    if (!is_litter(name) && g_hash_table_insert(zip->entries, g_ascii_strdown(name, -1),
                                                g_memdup2(&entry, sizeof entry)))
      g_ptr_array_add(zip->names, g_steal_pointer(&name));
  }
  return TRUE;
}

EchZip *ech_zip_open(GBytes *bytes, const EchMonitor *monitor, GError **error) {
  g_autoptr(EchZip) zip = g_rc_box_new0(EchZip);
  zip->bytes = g_bytes_ref(bytes);
  zip->monitor = monitor;
  zip->names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  zip->entries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  return list_entries(zip, error) ? g_steal_pointer(&zip) : NULL;
}

static void clear_zip(gpointer data) {
  EchZip *zip = data;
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

/* Where unpacked data goes, and what has gone there. */
typedef struct {
  EchChunkFunc func;
  gpointer data;
  const EchMonitor *monitor;
  guint64 most;
  gboolean (*refuse_excess)(GError **error);
  guint64 size;
  guint checksum;
} Outlet;

static gboolean pass_on(Outlet *outlet, const guint8 *chunk, gsize length, GError **error) {
  outlet->size += length;
  if (outlet->size > outlet->most)
    return outlet->refuse_excess(error);
  outlet->checksum = crc32_z(outlet->checksum, chunk, length);
  return ech_check_not_cancelled(outlet->monitor, error) &&
         (length == 0 || outlet->func(outlet->data, (const char *)chunk, length, error));
}

static gboolean copy_all(const guint8 *data, gsize length, Outlet *outlet, GError **error) {
  for (gsize at = 0; at < length; at += CHUNK_BYTES)
    if (!pass_on(outlet, data + at, MIN(length - at, CHUNK_BYTES), error))
      return FALSE;
  return TRUE;
}

static gboolean inflate_all(const guint8 *data, gsize length, int window, Outlet *outlet,
                            GError **error) {
  z_stream stream = {.next_in = (Bytef *)data, .avail_in = length};
  g_autofree guint8 *chunk = g_malloc(CHUNK_BYTES);
  gboolean is_wanted = TRUE;
  int status = inflateInit2(&stream, window);
  while (is_wanted && status == Z_OK) {
    stream.next_out = chunk;
    stream.avail_out = CHUNK_BYTES;
    status = inflate(&stream, Z_NO_FLUSH);
    is_wanted = pass_on(outlet, chunk, CHUNK_BYTES - stream.avail_out, error);
    /* Files joined by cat, and those of parallel compressors, have several members. */
    if (status == Z_STREAM_END && window == GZIP_WINDOW && stream.avail_in > 0 && *stream.next_in)
      status = inflateReset(&stream);
  }
  inflateEnd(&stream);
  return is_wanted && (status == Z_STREAM_END || ech_refuse_damaged(error));
}

static const guint8 *find_packed_data(const EchZip *zip, const Entry *entry) {
  const guint8 *header = get_record(zip, entry->offset, FILE_HEADER);
  if (!header)
    return NULL;
  guint64 start = entry->offset + 30 + ech_read_le16(header + 26) + ech_read_le16(header + 28);
  return get_span(zip, start, entry->packed_size);
}

gboolean ech_zip_stream(EchZip *zip, const char *name, EchChunkFunc func, gpointer data,
                        GError **error) {
  const Entry *entry = find_entry(zip, name);
  if (!entry)
    return ech_refuse(error, _("The file lacks its part “%s”."), name);
  if (entry->flags & IS_ENCRYPTED)
    return ech_refuse(error, _("The archive has a password. Unpack it and open the file inside."));
  if (entry->method != STORED && entry->method != Z_DEFLATED)
    return ech_refuse(error, _("The archive is compressed in a way that Echelon cannot read. "
                               "Unpack it and open the file inside."));
  const guint8 *packed = find_packed_data(zip, entry);
  if (!packed)
    return ech_refuse_damaged(error);
  Outlet outlet = {func, data, zip->monitor, entry->size, ech_refuse_damaged};
  gboolean is_read = entry->method == STORED
                         ? copy_all(packed, entry->packed_size, &outlet, error)
                         : inflate_all(packed, entry->packed_size, -MAX_WBITS, &outlet, error);
  return is_read && (outlet.checksum == entry->checksum || ech_refuse_damaged(error));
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

GBytes *ech_gunzip(GBytes *bytes, const EchMonitor *monitor, GError **error) {
  g_autoptr(GString) contents = g_string_new(NULL);
  Outlet outlet = {append_chunk, contents, monitor, ECH_MAX_TABLE_BYTES, ech_refuse_unpacked_size};
  if (!inflate_all(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), GZIP_WINDOW, &outlet,
                   error))
    return NULL;
  return g_string_free_to_bytes(g_steal_pointer(&contents));
}
