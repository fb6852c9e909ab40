#include "render/atlas.h"

#include "wording/map-data.h"

static void add_line(const EchPoint *points, guint count, gpointer lines) {
  for (guint i = 0; i < count; i++)
    ech_lines_extend(lines, points[i]);
  ech_lines_finish(lines);
}

static EchLines *unpack_lines(const char *name) {
  EchLines *lines = ech_lines_new();
  ech_map_data_read_lines(name, add_line, lines);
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
