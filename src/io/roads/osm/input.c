#include "io/roads/osm/input.h"

#include <bzlib.h>
#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <zlib.h>

#define CHUNK_BYTES (64 << 10)
#define GZIP_WINDOW_BITS (MAX_WBITS + 16)

typedef enum { PLAIN, GZIP, BZIP2 } Compression;

struct OsmInput {
  char *path;
  FILE *file;
  guint64 size, offset;
  guint8 chunk[CHUNK_BYTES];
  guint8 *next, *end; /* the part of the chunk that is not yet used */
  Compression compression;
  /* Parallel compressors write many streams, one after the other. */
  gboolean in_stream;
  z_stream gzip;
  bz_stream bzip2;
};

gboolean ech_osm_fail(const char *path, guint64 line, GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *name = g_filename_display_name(path);
  if (line > 0)
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s, line %u: %s"), name, (guint)line, cause);
  else
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, "%s: %s", name, cause);
  return FALSE;
}

gboolean ech_osm_fail_cut_short(const char *path, GError **error) {
  return ech_osm_fail(path, 0, error, _("The file is cut short. Download it again."));
}

gboolean ech_osm_fail_damaged(const char *path, GError **error) {
  return ech_osm_fail(path, 0, error, _("The file is damaged. Download it again."));
}

static gboolean refill(OsmInput *input, GError **error) {
  gsize count = fread(input->chunk, 1, CHUNK_BYTES, input->file);
  input->offset += count;
  input->next = input->chunk;
  input->end = input->chunk + count;
  return !ferror(input->file) || ech_osm_fail(input->path, 0, error, "%s", g_strerror(errno));
}

OsmInput *ech_osm_input_open(const char *path, GError **error) {
  GStatBuf status = {0};
  /* A pipe could not be read twice. */
  if (g_stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
    ech_osm_fail(path, 0, error, _("This is not an ordinary file."));
    return NULL;
  }
  FILE *file = g_fopen(path, "rbe");
  if (!file) {
    ech_osm_fail(path, 0, error, "%s", g_strerror(errno));
    return NULL;
  }
  g_autoptr(OsmInput) input = g_new0(OsmInput, 1);
  input->path = g_strdup(path);
  input->file = file;
  input->size = status.st_size;
  if (!refill(input, error))
    return NULL;
  if (memcmp(input->chunk, "\x1f\x8b", 2) == 0)
    input->compression = GZIP;
  else if (memcmp(input->chunk, "BZh", 3) == 0)
    input->compression = BZIP2;
  return g_steal_pointer(&input);
}

static void end_stream(OsmInput *input) {
  if (input->in_stream && input->compression == GZIP)
    inflateEnd(&input->gzip);
  else if (input->in_stream)
    BZ2_bzDecompressEnd(&input->bzip2);
  input->in_stream = FALSE;
}

void ech_osm_input_free(OsmInput *input) {
  end_stream(input);
  (void)fclose(input->file);
  g_free(input->path);
  g_free(input);
}

/* These three fill as much of the room as they can, and return how much, or -1 for bad data. */

static gssize copy_plain(OsmInput *input, guint8 *room, gsize size) {
  gsize count = MIN(size, (gsize)(input->end - input->next));
  memcpy(room, input->next, count);
  input->next += count;
  return (gssize)count;
}

static gssize expand_gzip(OsmInput *input, guint8 *room, gsize size) {
  z_stream *stream = &input->gzip;
  if (!input->in_stream && inflateInit2(stream, GZIP_WINDOW_BITS) != Z_OK)
    return -1;
  input->in_stream = TRUE;
  stream->next_in = input->next;
  stream->avail_in = input->end - input->next;
  stream->next_out = room;
  stream->avail_out = size;
  int result = inflate(stream, Z_NO_FLUSH);
  gssize count = stream->next_out - room;
  input->next = stream->next_in;
  if (result == Z_STREAM_END)
    end_stream(input);
  return result == Z_OK || result == Z_STREAM_END || result == Z_BUF_ERROR ? count : -1;
}

static gssize expand_bzip2(OsmInput *input, guint8 *room, gsize size) {
  bz_stream *stream = &input->bzip2;
  if (!input->in_stream && BZ2_bzDecompressInit(stream, 0, FALSE) != BZ_OK)
    return -1;
  input->in_stream = TRUE;
  stream->next_in = (char *)input->next;
  stream->avail_in = input->end - input->next;
  stream->next_out = (char *)room;
  stream->avail_out = size;
  int result = BZ2_bzDecompress(stream);
  gssize count = (guint8 *)stream->next_out - room;
  input->next = (guint8 *)stream->next_in;
  if (result == BZ_STREAM_END)
    end_stream(input);
  return result == BZ_OK || result == BZ_STREAM_END ? count : -1;
}

gssize ech_osm_input_read(OsmInput *input, void *buffer, gsize size, GError **error) {
  static gssize (*const fill[])(OsmInput *, guint8 *, gsize) = {
      [PLAIN] = copy_plain, [GZIP] = expand_gzip, [BZIP2] = expand_bzip2};
  gsize filled = 0;
  while (filled < size) {
    if (input->next == input->end && !refill(input, error))
      return -1;
    gboolean at_end = input->next == input->end;
    if (at_end && !input->in_stream)
      break;
    gssize count = fill[input->compression](input, (guint8 *)buffer + filled, size - filled);
    if (count < 0 || (count == 0 && at_end && input->in_stream)) {
      (count < 0 ? ech_osm_fail_damaged : ech_osm_fail_cut_short)(input->path, error);
      return -1;
    }
    filled += count;
  }
  return (gssize)filled;
}

double ech_osm_input_get_fraction(const OsmInput *input) {
  return input->offset < input->size ? (double)input->offset / (double)input->size : 1;
}
