/* Whole numbers at any address, with the least byte first. */
#pragma once

#include <glib.h>

static inline guint ech_read_le16(const guint8 *at) { return at[0] | (guint)at[1] << 8; }

static inline guint ech_read_le32(const guint8 *at) {
  return ech_read_le16(at) | ech_read_le16(at + 2) << 16;
}

static inline guint64 ech_read_le64(const guint8 *at) {
  return ech_read_le32(at) | (guint64)ech_read_le32(at + 4) << 32;
}
