#include "render/draw/output.h"

#include "base/errors.h"
#include "base/files.h"

typedef struct {
  EchCairoFunc make;
  gpointer data;
} Maker;

static cairo_status_t append(void *bytes, const unsigned char *data, unsigned int length) {
  g_byte_array_append(bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

/* Cairo writes a few bytes at a time, so they are gathered first. */
static gboolean write_stream(GOutputStream *stream, gpointer data, GError **error) {
  const Maker *maker = data;
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  cairo_status_t status = maker->make(append, bytes, maker->data);
  if (status != CAIRO_STATUS_SUCCESS)
    return ech_fail(error, ECH_ERROR_FAILED, "%s", cairo_status_to_string(status));
  return g_output_stream_write_all(stream, bytes->data, bytes->len, NULL, NULL, error);
}

gboolean ech_replace_file_from_cairo(const char *path, EchCairoFunc make, gpointer data,
                                     GError **error) {
  return ech_replace_file_from_stream(path, write_stream, &(Maker){make, data}, error);
}
