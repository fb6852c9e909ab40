#include "render/atlas.h"

#include "builtin-data.h"

#define LINE_GRID (1 << 18)

/* The bytes belong to the program, so they outlive the lookup. */
static const guint8 *look_up(const char *name, const guint8 **end) {
  g_autofree char *path = g_strconcat("/builtin/map/", name, NULL);
  g_autoptr(GBytes) bytes = g_resource_lookup_data(ech_builtin_get_resource(), path, 0, NULL);
  const guint8 *data = g_bytes_get_data(bytes, NULL);
  *end = data + g_bytes_get_size(bytes);
  return data;
}

static int read_signed(const guint8 **cursor) {
  guint value = 0;
  for (guint shift = 0;; shift += 7) {
    guint8 byte = *(*cursor)++;
    value |= (guint)(byte & 127) << shift;
    if (byte < 128)
      return (int)(value >> 1) ^ -(int)(value & 1);
  }
}

static EchLines *unpack_lines(const char *name) {
  EchLines *lines = ech_lines_new();
  const guint8 *end, *cursor = look_up(name, &end);
  while (cursor < end) {
    EchPoint at = {0, 0};
    for (int left = read_signed(&cursor); left > 0; left--) {
      at.x += (double)read_signed(&cursor) / LINE_GRID;
      at.y += (double)read_signed(&cursor) / LINE_GRID;
      ech_lines_extend(lines, at);
    }
    ech_lines_finish(lines);
  }
  return lines;
}

const EchLines *ech_atlas_get_lines(EchAtlasPart part) {
  static const char *const names[ECH_N_ATLAS_PARTS] = {
      "land-coarse.lines", "land-fine.lines", "borders-coarse.lines", "borders-fine.lines",
      "states.lines",      "lakes.lines",     "rivers.lines",
  };
  static EchLines *parts[ECH_N_ATLAS_PARTS];
  if (g_once_init_enter(&parts[part]))
    g_once_init_leave(&parts[part], unpack_lines(names[part]));
  return parts[part];
}
