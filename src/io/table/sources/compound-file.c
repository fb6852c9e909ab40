/* Offsets are those of [MS-CFB]. */
#include "io/table/sources/compound-file.h"

#include "io/table/sources/little-endian.h"
#include "io/table/sources/source.h"

#define HEADER_BYTES 512
#define HEADER_TABLE_SECTORS 109
#define ENTRY_BYTES 128
#define SMALL_SECTOR_BYTES 64
#define SMALL_STREAM_BYTES 4096
#define LAST_SECTOR 0xfffffffaU

/* Sectors, and the table that gives each one's follower. */
typedef struct {
  const guint8 *data;
  gsize size, sector_bytes;
  const GByteArray *table;
} Volume;

/* Some writers leave the last sector short. */
static gboolean append_sector(GByteArray *stream, const Volume *volume, guint sector) {
  guint64 start = (guint64)sector * volume->sector_bytes;
  if (start >= volume->size || stream->len >= volume->size)
    return FALSE;
  g_byte_array_append(stream, volume->data + start,
                      MIN(volume->sector_bytes, volume->size - start));
  return TRUE;
}

/* NULL for a chain that leaves the volume or runs in a circle. */
static GByteArray *read_chain(const Volume *volume, guint sector) {
  g_autoptr(GByteArray) stream = g_byte_array_new();
  for (; sector <= LAST_SECTOR; sector = ech_read_le32(volume->table->data + 4 * (gsize)sector))
    if (sector >= volume->table->len / 4 || !append_sector(stream, volume, sector))
      return NULL;
  return g_steal_pointer(&stream);
}

/* The header lists the table's first sectors, and a chain of its own lists the rest. */
static GByteArray *read_table(const guint8 *header, const Volume *volume) {
  g_autoptr(GByteArray) list = g_byte_array_new();
  g_autoptr(GByteArray) table = g_byte_array_new();
  gsize count = ech_read_le32(header + 44);
  g_byte_array_append(list, header + 76, 4 * HEADER_TABLE_SECTORS);
  for (guint sector = ech_read_le32(header + 68); list->len / 4 < count;) {
    guint before = list->len;
    if (!append_sector(list, volume, sector) || list->len - before < volume->sector_bytes)
      return NULL;
    sector = ech_read_le32(list->data + list->len - 4);
    g_byte_array_set_size(list, list->len - 4);
  }
  for (gsize i = 0; i < count; i++)
    if (!append_sector(table, volume, ech_read_le32(list->data + 4 * i)))
      return NULL;
  return g_steal_pointer(&table);
}

static gboolean has_name(const guint8 *entry, const char *name) {
  for (;; entry += 2, name++) {
    if (entry[1] || g_ascii_tolower((char)*entry) != g_ascii_tolower(*name))
      return FALSE;
    if (!*name)
      return TRUE;
  }
}

/* The root's children form a tree. Deeper entries belong to embedded documents. */
static const guint8 *find_entry(const GByteArray *directory, const char *name) {
  guint n_entries = directory->len / ENTRY_BYTES, first = ech_read_le32(directory->data + 76);
  g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(guint));
  g_array_append_val(queue, first);
  for (guint i = 0; i < queue->len && i <= 2 * n_entries; i++) {
    gsize index = g_array_index(queue, guint, i);
    if (index >= n_entries)
      continue;
    const guint8 *entry = directory->data + index * ENTRY_BYTES;
    if (has_name(entry, name))
      return entry;
    guint siblings[] = {ech_read_le32(entry + 68), ech_read_le32(entry + 72)};
    g_array_append_vals(queue, siblings, 2);
  }
  return NULL;
}

static guint get_first_sector(const guint8 *entry) { return ech_read_le32(entry + 116); }

/* Small streams lie in a volume of their own, which is the root's stream. */
static GByteArray *read_small_stream(const guint8 *header, const Volume *volume, const guint8 *root,
                                     const guint8 *entry) {
  g_autoptr(GByteArray) sectors = read_chain(volume, get_first_sector(root));
  g_autoptr(GByteArray) table = read_chain(volume, ech_read_le32(header + 60));
  if (!sectors || !table)
    return NULL;
  return read_chain(&(Volume){sectors->data, sectors->len, SMALL_SECTOR_BYTES, table},
                    get_first_sector(entry));
}

static GBytes *refuse(GError **error) {
  ech_refuse_damaged(error);
  return NULL;
}

GBytes *ech_compound_file_read(GBytes *file, const char *name, GError **error) {
  gsize size = 0;
  const guint8 *header = g_bytes_get_data(file, &size);
  guint shift = size > HEADER_BYTES ? ech_read_le16(header + 30) : 0;
  if ((shift != 9 && shift != 12) || size <= (gsize)1 << shift)
    return refuse(error);
  gsize sector_bytes = (gsize)1 << shift;
  Volume volume = {header + sector_bytes, size - sector_bytes, sector_bytes};
  g_autoptr(GByteArray) table = read_table(header, &volume);
  volume.table = table;
  g_autoptr(GByteArray) directory = table ? read_chain(&volume, ech_read_le32(header + 48)) : NULL;
  if (!directory || directory->len < ENTRY_BYTES)
    return refuse(error);
  const guint8 *entry = find_entry(directory, name);
  if (!entry)
    return NULL;
  guint length = ech_read_le32(entry + 120);
  g_autoptr(GByteArray) stream = length < SMALL_STREAM_BYTES
                                     ? read_small_stream(header, &volume, directory->data, entry)
                                     : read_chain(&volume, get_first_sector(entry));
  if (!stream || stream->len < length)
    return refuse(error);
  return g_byte_array_free_to_bytes(g_byte_array_set_size(g_steal_pointer(&stream), length));
}
