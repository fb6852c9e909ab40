#include "io/terrain/sweep.h"

#include "io/terrain/spread.h"

typedef struct {
  EchSpread *spread; /* NULL until the thread's first search */
  guint64 *is_found; /* a bit for each target, which puts them in order without a sort */
  GArray *row;
} Scratch;

typedef struct {
  const EchTerrainSweep *sweep;
  EchFooting *sources, *targets;
  guint32 *first_target, *next_target; /* a list for each cell, of targets counted from 1 */
  Scratch *scratch;                    /* by thread */
  GMutex mutex;
  int has_failed; /* atomic */
  GError *error;
} Run;

static guint count_words(const Run *run) { return run->sweep->targets.count / 64 + 1; }

static void gather(const Run *run, Scratch *scratch) {
  const GArray *reached = scratch->spread->reached;
  for (guint i = 0; i < reached->len; i++)
    for (guint32 link = run->first_target[g_array_index(reached, guint32, i)]; link > 0;
         link = run->next_target[link - 1])
      scratch->is_found[(link - 1) / 64] |= (guint64)1 << (link - 1) % 64;
  g_array_set_size(scratch->row, 0);
  for (guint word = 0; word < count_words(run); word++)
    for (guint64 *bits = &scratch->is_found[word]; *bits; *bits &= *bits - 1) {
      guint target = 64 * word + __builtin_ctzll(*bits);
      EchCost cost = {target, ech_spread_get_minutes(scratch->spread, run->targets[target].cell)};
      g_array_append_val(scratch->row, cost);
    }
}

static void search(guint source, guint thread, gpointer data) {
  Run *run = data;
  const EchTerrainSweep *sweep = run->sweep;
  Scratch *scratch = &run->scratch[thread];
  if (g_atomic_int_get(&run->has_failed))
    return;
  if (!scratch->spread)
    *scratch = (Scratch){ech_spread_new(sweep->terrain), g_new0(guint64, count_words(run)),
                         g_array_sized_new(FALSE, FALSE, sizeof(EchCost), 1)};
  ech_spread_run(scratch->spread, &run->sources[source], 1, sweep->inwards, sweep->limit,
                 sweep->cancellable);
  gather(run, scratch);
  g_mutex_lock(&run->mutex);
  if (!run->error && (g_cancellable_set_error_if_cancelled(sweep->cancellable, &run->error) ||
                      !sweep->receive(source, (const EchCost *)scratch->row->data,
                                      scratch->row->len, sweep->data, &run->error)))
    g_atomic_int_set(&run->has_failed, TRUE);
  g_mutex_unlock(&run->mutex);
}

static EchFooting *place(const EchTerrain *terrain, const EchTerrainPlaces *places) {
  return ech_terrain_place(terrain, places->points, places->count, places->first_site);
}

gboolean ech_terrain_sweep_run(const EchTerrainSweep *sweep, EchPool *pool, GError **error) {
  guint n_threads = ech_pool_get_n_threads(pool);
  g_autofree EchFooting *sources = place(sweep->terrain, &sweep->sources);
  g_autofree EchFooting *targets = place(sweep->terrain, &sweep->targets);
  g_autofree guint32 *first = g_new0(guint32, ech_grid_count_cells(&sweep->terrain->paces));
  g_autofree guint32 *next = g_new(guint32, sweep->targets.count);
  g_autofree Scratch *scratch = g_new0(Scratch, n_threads);
  for (guint i = 0; i < sweep->targets.count; i++)
    if (targets[i].cell != ECH_NO_CELL) {
      next[i] = first[targets[i].cell];
      first[targets[i].cell] = i + 1;
    }
  Run run = {sweep, sources, targets, first, next, scratch};
  g_mutex_init(&run.mutex);
  ech_pool_run(pool, sweep->sources.count, search, &run);
  g_mutex_clear(&run.mutex);
  for (guint i = 0; i < n_threads; i++) {
    g_clear_pointer(&scratch[i].spread, ech_spread_free);
    g_clear_pointer(&scratch[i].row, g_array_unref);
    g_free(scratch[i].is_found);
  }
  if (run.error)
    g_propagate_error(error, run.error);
  return !run.has_failed;
}
