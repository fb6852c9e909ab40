#include "wording/map-data.h"

#include "builtin-data.h"

#define LINE_GRID (1 << 18)

const guint8 *ech_map_data_get(const char *name, const guint8 **end) {
  g_autofree char *path = g_strconcat("/builtin/map/", name, NULL);
  g_autoptr(GBytes) bytes = g_resource_lookup_data(ech_builtin_get_resource(), path, 0, NULL);
  const guint8 *data = g_bytes_get_data(bytes, NULL);
  *end = data + g_bytes_get_size(bytes);
  return data;
}

int ech_map_data_read_number(const guint8 **cursor) {
  guint value = 0;
  for (guint shift = 0;; shift += 7) {
    guint8 byte = *(*cursor)++;
    value |= (guint)(byte & 127) << shift;
    if (byte < 128)
      return (int)(value >> 1) ^ -(int)(value & 1);
  }
}

void ech_map_data_read_lines(const char *name, EchMapLineFunc take, gpointer data) {
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  const guint8 *end, *cursor = ech_map_data_get(name, &end);
  while (cursor < end) {
    EchPoint at = {0, 0};
    g_array_set_size(points, ech_map_data_read_number(&cursor));
    for (guint i = 0; i < points->len; i++) {
      at.x += (double)ech_map_data_read_number(&cursor) / LINE_GRID;
      at.y += (double)ech_map_data_read_number(&cursor) / LINE_GRID;
      g_array_index(points, EchPoint, i) = at;
    }
    take((const EchPoint *)points->data, points->len, data);
  }
}
