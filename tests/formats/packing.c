#include "packing.h"

#include <string.h>
#include <zlib.h>

static void append_number(GString *bytes, guint64 value, int n_bytes) {
  for (int i = 0; i < n_bytes; i++, value >>= 8)
    g_string_append_c(bytes, (char)value);
}

/* What the two headers of a file share. It is stored without compression. */
static void describe_file(GString *bytes, gsize name_length, const char *data, gsize length) {
  append_number(bytes, 10, 2); /* the version needed */
  append_number(bytes, 0, 8);  /* flags, method, time and date */
  append_number(bytes, crc32_z(0, (const Bytef *)data, length), 4);
  append_number(bytes, length, 4);
  append_number(bytes, length, 4);
  append_number(bytes, name_length, 2);
  append_number(bytes, 0, 2);
}

static const char *find_or_end(const char *start, const char *end, char wanted) {
  const char *found = memchr(start, wanted, end - start);
  return found ? found : end;
}

GBytes *pack_zip(const char *files, gsize length) {
  GString *zip = g_string_new(NULL);
  g_autoptr(GString) directory = g_string_new(NULL);
  guint count = 0;
  for (const char *at = files, *end = files + length; at < end; count++) {
    const char *name = at + 1, *next = find_or_end(name, end, '\f');
    const char *name_end = find_or_end(name, next, '\n'), *data = name_end + (name_end < next);
    g_string_append(directory, "PK\1\2");
    append_number(directory, 10, 2);
    describe_file(directory, name_end - name, data, next - data);
    append_number(directory, 0, 10); /* comment, disk and attributes */
    append_number(directory, zip->len, 4);
    g_string_append_len(directory, name, name_end - name);
    describe_file(g_string_append(zip, "PK\3\4"), name_end - name, data, next - data);
    g_string_append_len(zip, name, name_end - name);
    g_string_append_len(zip, data, next - data);
    at = next;
  }
  gsize start = zip->len;
  g_string_append(g_string_append_len(zip, directory->str, (gssize)directory->len), "PK\5\6");
  append_number(zip, 0, 4);
  append_number(zip, count, 2);
  append_number(zip, count, 2);
  append_number(zip, directory->len, 4);
  append_number(zip, start, 4);
  append_number(zip, 0, 2);
  return g_string_free_to_bytes(zip);
}

GBytes *pack_gzip(const char *data, gsize length) {
  z_stream stream = {.next_in = (Bytef *)data, .avail_in = length};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  stream.avail_out = deflateBound(&stream, length);
  guint8 *packed = stream.next_out = g_malloc(stream.avail_out);
  deflate(&stream, Z_FINISH);
  deflateEnd(&stream);
  return g_bytes_new_take(packed, stream.total_out);
}
