#include "io/terrain/outline.h"

/* A walk keeps its cell on the right: eastwards along the top, then southwards, and so on. */
enum { EAST, SOUTH, WEST, NORTH, N_HEADINGS };
static const int across[N_HEADINGS] = {1, 0, -1, 0}, down[N_HEADINGS] = {0, 1, 0, -1};

static gboolean holds(const EchCellSet *set, int x, int y) {
  return x >= 0 && y >= 0 && x < set->width && y < set->height &&
         set->marks[(gsize)y * set->width + x] != 0;
}

/* Drops a corner that lies in line with its neighbours. */
static void extend(GArray *ring, EchPoint point) {
  if (ring->len >= 2) {
    const EchPoint *last = &g_array_index(ring, EchPoint, ring->len - 1), *before = last - 1;
    if ((last->x - before->x) * (point.y - last->y) == (last->y - before->y) * (point.x - last->x))
      g_array_set_size(ring, ring->len - 1);
  }
  g_array_append_val(ring, point);
}

static void walk(const EchCellSet *set, int first_x, int first_y, guint8 *is_walked, GArray *ring) {
  int x = first_x, y = first_y, heading = EAST;
  do {
    int left = (heading + N_HEADINGS - 1) % N_HEADINGS;
    if (heading == EAST)
      is_walked[(gsize)y * set->width + x] = TRUE;
    extend(ring, (EchPoint){x + 0.5 + across[left] / 2.0, y + 0.5 + down[left] / 2.0});
    int next_x = x + across[heading], next_y = y + down[heading];
    if (holds(set, next_x + across[left], next_y + down[left])) {
      x = next_x + across[left];
      y = next_y + down[left];
      heading = left;
    } else if (holds(set, next_x, next_y)) {
      x = next_x;
      y = next_y;
    } else {
      heading = (heading + 1) % N_HEADINGS;
    }
  } while (x != first_x || y != first_y || heading != EAST);
  extend(ring, (EchPoint){first_x + 0.5, first_y});
}

/* Every ring passes along the top of some cell. */
void ech_cell_set_trace(const EchCellSet *set, EchRingFunc func, gpointer data) {
  g_autofree guint8 *is_walked = g_malloc0((gsize)set->width * set->height);
  g_autoptr(GArray) ring = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < set->cells->len; i++) {
    guint32 cell = g_array_index(set->cells, guint32, i);
    int x = (int)(cell % set->width), y = (int)(cell / set->width);
    if (is_walked[cell] || holds(set, x, y - 1))
      continue;
    g_array_set_size(ring, 0);
    walk(set, x, y, is_walked, ring);
    func((EchPoint *)ring->data, ring->len, data);
  }
}
