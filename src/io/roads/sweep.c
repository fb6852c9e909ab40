#include "io/roads/sweep.h"

#include "model/space/distances.h"

#include <math.h>

#define SNAP_BATCH 256

typedef struct {
  RoadSearch *search;
  guint64 *marks; /* a bit for each target */
  EchCost *row;
} Scratch;

typedef struct {
  const RoadSweep *sweep;
  RoadAnchor *anchors;
  /* The targets that each state leads to are beside[first_beside[state]] onwards. */
  guint32 *first_beside, *beside;
  Scratch *scratch;
  GMutex mutex;
  int failed;
  GError **error;
} Run;

static void snap_targets(guint batch, guint thread, gpointer data) {
  Run *run = data;
  const RoadSweep *sweep = run->sweep;
  for (guint i = batch * SNAP_BATCH; i < MIN((batch + 1) * SNAP_BATCH, sweep->n_targets); i++)
    run->anchors[i] = ech_road_graph_anchor(sweep->graph, sweep->targets[i]);
}

static void file_targets_by_state(Run *run) {
  guint n_states = run->sweep->graph->roads->n_states, n_ends = 2 * run->sweep->n_targets;
  guint32 *first = run->first_beside = g_new0(guint32, n_states + 1);
  run->beside = g_new(guint32, n_ends);
  for (guint end = 0; end < n_ends; end++)
    first[run->anchors[end / 2].start[end % 2]]++;
  for (guint state = 1; state <= n_states; state++)
    first[state] += first[state - 1];
  for (guint end = 0; end < n_ends; end++)
    run->beside[--first[run->anchors[end / 2].start[end % 2]]] = end / 2;
}

static inline void mark_targets(const Run *run, guint64 *marks, guint32 state) {
  for (guint32 i = run->first_beside[state]; i < run->first_beside[state + 1]; i++)
    marks[run->beside[i] / 64] |= (guint64)1 << run->beside[i] % 64;
}

/* Looks only at the targets near the search, in their order. */
static guint collect_row(const Run *run, Scratch *scratch) {
  const RoadSearch *search = scratch->search;
  mark_targets(run, scratch->marks, search->source.start[ALONG]);
  for (guint i = 0; i < search->n_reached; i++)
    mark_targets(run, scratch->marks, search->reached[i]);
  guint count = 0;
  for (guint word = 0; word <= run->sweep->n_targets / 64; word++)
    for (guint64 *bits = &scratch->marks[word]; *bits; *bits &= *bits - 1) {
      guint target = word * 64 + __builtin_ctzll(*bits);
      double cost = ech_road_search_cost(search, &run->anchors[target]);
      if (isfinite(cost) && ech_is_within(cost, run->sweep->limit))
        scratch->row[count++] = (EchCost){target, cost};
    }
  return count;
}

static void search_from(guint source, guint thread, gpointer data) {
  Run *run = data;
  const RoadSweep *sweep = run->sweep;
  if (g_atomic_int_get(&run->failed))
    return;
  Scratch *scratch = &run->scratch[thread];
  if (!scratch->search)
    *scratch =
        (Scratch){ech_road_search_new(sweep->graph), g_new0(guint64, sweep->n_targets / 64 + 1),
                  g_new(EchCost, sweep->n_targets)};
  RoadAnchor anchor = ech_road_graph_anchor(sweep->graph, sweep->sources[source]);
  ech_road_search_run(scratch->search, &anchor, sweep->limit, run->anchors, sweep->n_targets);
  guint count = collect_row(run, scratch);

  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&run->mutex);
  if (!g_atomic_int_get(&run->failed) &&
      !sweep->receive(source, scratch->row, count, sweep->data, run->error))
    g_atomic_int_set(&run->failed, TRUE);
}

gboolean ech_road_sweep_run(const RoadSweep *sweep, EchPool *pool, GError **error) {
  if (sweep->n_sources == 0 || sweep->n_targets == 0)
    return TRUE;
  guint n_threads = ech_pool_get_n_threads(pool);
  Run run = {sweep, g_new(RoadAnchor, sweep->n_targets), .scratch = g_new0(Scratch, n_threads),
             .error = error};
  g_mutex_init(&run.mutex);
  ech_pool_run(pool, sweep->n_targets / SNAP_BATCH + 1, snap_targets, &run);
  file_targets_by_state(&run);
  ech_pool_run(pool, sweep->n_sources, search_from, &run);

  for (Scratch *scratch = run.scratch; scratch < run.scratch + n_threads; scratch++) {
    g_clear_pointer(&scratch->search, ech_road_search_free);
    g_free(scratch->marks);
    g_free(scratch->row);
  }
  g_free(run.scratch);
  g_free(run.anchors);
  g_free(run.first_beside);
  g_free(run.beside);
  g_mutex_clear(&run.mutex);
  return !run.failed;
}
