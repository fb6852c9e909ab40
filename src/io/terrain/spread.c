#include "io/terrain/spread.h"

#define CELLS_BETWEEN_CHECKS 65536

EchSpread *ech_spread_new(const EchTerrain *terrain) {
  EchSpread *spread = g_new0(EchSpread, 1);
  spread->terrain = terrain;
  spread->ticks = g_new0(guint32, ech_grid_count_cells(&terrain->paces));
  spread->reached = g_array_new(FALSE, FALSE, sizeof(guint32));
  return spread;
}

void ech_spread_free(EchSpread *spread) {
  g_free(spread->ticks);
  g_array_unref(spread->reached);
  g_free(spread->heap);
  g_free(spread);
}

/* A cell that is reached sooner is queued again, and its earlier entry is skipped. */
static void reach(EchSpread *spread, guint32 cell, guint32 ticks) {
  if (spread->ticks[cell] == 0)
    g_array_append_val(spread->reached, cell);
  spread->ticks[cell] = ticks;
  if (spread->heap_length == spread->heap_room) {
    spread->heap_room = MAX(1024, 2 * spread->heap_room);
    spread->heap = g_renew(guint64, spread->heap, spread->heap_room);
  }
  guint64 entry = (guint64)ticks << 32 | cell, *heap = spread->heap;
  gsize at = spread->heap_length++;
  for (; at > 0 && heap[(at - 1) / 2] > entry; at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = entry;
}

static guint64 take_nearest(EchSpread *spread) {
  guint64 *heap = spread->heap, nearest = heap[0], last = heap[--spread->heap_length];
  gsize at = 0;
  for (gsize child = 1; child < spread->heap_length; child = 2 * at + 1) {
    child += heap[child + 1] < heap[child];
    if (heap[child] >= last)
      break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
  return nearest;
}

/* Tobler's rule, scaled so that a class's own speed holds on the level. */
static double time_step(const EchTerrain *terrain, guint32 from, guint32 to, double metres) {
  double first = terrain->paces.values[from], second = terrain->paces.values[to];
  if (terrain->heights && (terrain->walks[from] || terrain->walks[to])) {
    double slope = (terrain->heights[to] - terrain->heights[from]) / metres;
    double slowing = isnan(slope) ? 1 : exp(3.5 * fabs(slope + 0.05) - 0.175);
    first *= terrain->walks[from] ? slowing : 1;
    second *= terrain->walks[to] ? slowing : 1;
  }
  return metres * (first + second) / 2;
}

static void leave(EchSpread *spread, guint32 cell, gboolean inwards, double last_tick) {
  const EchTerrain *terrain = spread->terrain;
  int width = terrain->paces.width, row = (int)(cell / width), column = (int)(cell % width);
  guint32 now = spread->ticks[cell];
  for (int y = MAX(row - 1, 0); y <= MIN(row + 1, terrain->paces.height - 1); y++) {
    const EchSteps *steps = &terrain->steps[MIN(y, row)];
    for (int x = MAX(column - 1, 0); x <= MIN(column + 1, width - 1); x++) {
      guint32 next = (guint32)y * width + x, known = spread->ticks[next];
      if ((known > 0 && known <= now) || isnan(terrain->paces.values[next]))
        continue;
      double metres = y == row ? steps->along : x == column ? steps->down : steps->diagonal;
      double minutes = time_step(terrain, inwards ? next : cell, inwards ? cell : next, metres);
      double step = minutes * ECH_TICKS_A_MINUTE + 0.5;
      if (!(step < last_tick - now + 1))
        continue;
      guint32 then = now + (guint32)step;
      if (known == 0 || then < known)
        reach(spread, next, then);
    }
  }
}

void ech_spread_run(EchSpread *spread, const EchFooting *sources, guint n_sources, gboolean inwards,
                    double limit, GCancellable *cancellable) {
  for (guint i = 0; i < spread->reached->len; i++)
    spread->ticks[g_array_index(spread->reached, guint32, i)] = 0;
  g_array_set_size(spread->reached, 0);
  spread->heap_length = 0;
  for (guint i = 0; i < n_sources; i++)
    if (sources[i].cell != ECH_NO_CELL && spread->ticks[sources[i].cell] == 0)
      reach(spread, sources[i].cell, 1);
  double last_tick = fmin(floor(limit * ECH_TICKS_A_MINUTE) + 1, G_MAXUINT32);
  for (guint count = 1; spread->heap_length > 0; count++) {
    if (count % CELLS_BETWEEN_CHECKS == 0 && g_cancellable_is_cancelled(cancellable))
      return;
    guint64 entry = take_nearest(spread);
    if (spread->ticks[(guint32)entry] == entry >> 32)
      leave(spread, (guint32)entry, inwards, last_tick);
  }
}
