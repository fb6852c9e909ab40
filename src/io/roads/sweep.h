/* Costs from many places to many others, one search for each, on all cores. */
#pragma once

#include "base/parallel.h"
#include "io/roads/shortest-paths.h"

/* Receives one source's costs, by rising target. Calls come from any thread, one at a time. FALSE,
 * with an error, ends the sweep. */
typedef gboolean (*RoadRowFunc)(guint source, const EchCost *costs, guint count, gpointer data,
                                GError **error);

typedef struct {
  const RoadGraph *graph;
  double limit;
  const EchPoint *sources, *targets;
  guint n_sources, n_targets;
  RoadRowFunc receive;
  gpointer data;
} RoadSweep;

gboolean ech_road_sweep_run(const RoadSweep *sweep, EchPool *pool, GError **error);
