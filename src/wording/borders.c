#include "wording/borders.h"

#include "wording/map-data.h"

#include <math.h>

#define GRID_SIDE 1024

typedef struct {
  EchPoint from, to;
} Segment;

static int cell_of(double coordinate) {
  return (int)CLAMP(coordinate * GRID_SIDE, 0, GRID_SIDE - 1);
}

static gpointer key_of(int column, int row) { return GINT_TO_POINTER(row * GRID_SIDE + column); }

/* Each segment goes into all the cells of its box. */
static void add_border(const EchPoint *points, guint count, gpointer cells) {
  for (guint i = 1; i < count; i++) {
    Segment segment = {points[i - 1], points[i]};
    for (int row = cell_of(fmin(segment.from.y, segment.to.y));
         row <= cell_of(fmax(segment.from.y, segment.to.y)); row++)
      for (int column = cell_of(fmin(segment.from.x, segment.to.x));
           column <= cell_of(fmax(segment.from.x, segment.to.x)); column++) {
        GArray *cell = g_hash_table_lookup(cells, key_of(column, row));
        if (!cell) {
          cell = g_array_new(FALSE, FALSE, sizeof(Segment));
          g_hash_table_insert(cells, key_of(column, row), cell);
        }
        g_array_append_val(cell, segment);
      }
  }
}

static GHashTable *get_cells(void) {
  static GHashTable *shared;
  if (g_once_init_enter(&shared)) {
    GHashTable *cells = g_hash_table_new(NULL, NULL);
    ech_map_data_read_lines("borders-fine.lines", add_border, cells);
    g_once_init_leave(&shared, cells);
  }
  return shared;
}

static double find_side(Segment segment, EchPoint point) {
  return (segment.to.x - segment.from.x) * (point.y - segment.from.y) -
         (segment.to.y - segment.from.y) * (point.x - segment.from.x);
}

/* A crossing counts in the one cell where it lies. */
static guint count_crossings(Segment way, int column, int row) {
  const GArray *cell = g_hash_table_lookup(get_cells(), key_of(column, row));
  guint count = 0;
  for (guint i = 0; cell && i < cell->len; i++) {
    Segment border = g_array_index(cell, Segment, i);
    double first = find_side(way, border.from), last = find_side(way, border.to);
    if ((first > 0) == (last > 0) ||
        (find_side(border, way.from) > 0) == (find_side(border, way.to) > 0))
      continue;
    double along = first / (first - last);
    count += cell_of(border.from.x + along * (border.to.x - border.from.x)) == column &&
             cell_of(border.from.y + along * (border.to.y - border.from.y)) == row;
  }
  return count;
}

gboolean ech_borders_separate(EchPoint from, EchPoint to) {
  guint count = 0;
  for (int row = cell_of(fmin(from.y, to.y)); row <= cell_of(fmax(from.y, to.y)); row++)
    for (int column = cell_of(fmin(from.x, to.x)); column <= cell_of(fmax(from.x, to.x)); column++)
      count += count_crossings((Segment){from, to}, column, row);
  return count % 2 == 1;
}
