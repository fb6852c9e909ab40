/* Microsoft's compound files, which hold named streams as a small file system does. */
#pragma once

#include <glib.h>

static inline guint ech_read_le16(const guint8 *at) { return at[0] | (guint)at[1] << 8; }

static inline guint ech_read_le32(const guint8 *at) {
  return ech_read_le16(at) | ech_read_le16(at + 2) << 16;
}

/* A stream at the top level. NULL with an error if the file is damaged, and without one if it has
 * no such stream. */
GBytes *ech_compound_file_read(GBytes *file, const char *name, GError **error);
