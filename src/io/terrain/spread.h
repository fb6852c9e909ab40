/* Dijkstra's search over a terrain's cells. Times are whole milliseconds, so that a trip costs the
 * same from whichever end it is searched. */
#pragma once

#include "io/terrain/terrain.h"

#include <math.h>

#define ECH_TICKS_A_MINUTE 60000.0

/* One thread's scratch space, which holds the last search's results. */
typedef struct {
  const EchTerrain *terrain;
  guint32 *ticks;  /* by cell, from 1; 0 where the search did not come */
  GArray *reached; /* of guint32 */
  guint64 *heap;
  gsize heap_length, heap_room;
} EchSpread;

EchSpread *ech_spread_new(const EchTerrain *terrain);
void ech_spread_free(EchSpread *spread);

/* Finds the cells within `limit` minutes of the nearest source. With `inwards`, travel is towards
 * the sources. A cancelled search ends early; the cancellable may be NULL. */
void ech_spread_run(EchSpread *spread, const EchFooting *sources, guint n_sources, gboolean inwards,
                    double limit, GCancellable *cancellable);

/* NAN where the search did not come. */
static inline double ech_spread_get_minutes(const EchSpread *spread, guint32 cell) {
  return cell != ECH_NO_CELL && spread->ticks[cell] ? (spread->ticks[cell] - 1) / ECH_TICKS_A_MINUTE
                                                    : NAN;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSpread, ech_spread_free)
