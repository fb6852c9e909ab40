/* Minutes over land from many places to many others, one search for each, on all cores. */
#pragma once

#include "base/parallel.h"
#include "io/terrain/terrain.h"

typedef struct {
  const EchPoint *points;
  guint count, first_site; /* as for ech_terrain_place() */
} EchTerrainPlaces;

typedef struct {
  const EchTerrain *terrain;
  gboolean inwards; /* travel is towards the sources */
  double limit;
  EchTerrainPlaces sources, targets;
  GCancellable *cancellable; /* may be NULL */
  /* Receives one source's costs, by rising target, on any thread but one at a time. FALSE, with an
   * error, ends the sweep. */
  gboolean (*receive)(guint source, const EchCost *costs, guint count, gpointer data,
                      GError **error);
  gpointer data;
} EchTerrainSweep;

gboolean ech_terrain_sweep_run(const EchTerrainSweep *sweep, EchPool *pool, GError **error);
