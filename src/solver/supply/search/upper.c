/* With the flow through each depot held, one level is a small one-level problem whose clients are
 * the open depots. What a move saves there, it saves at least. */
#include "solver/supply/search/upper.h"

#include <math.h>

typedef struct {
  EchTables *tables;
  const EchSupplyLevel *level;
  guint n_open;
  guint *open; /* counted from the level's first */
  double *gain, *loss, *extra;
  double *onward; /* by site: the detour from there down to the depot in hand */
} Weighing;

static void find_onward_detours(Weighing *weighing, guint depot) {
  const EchNetwork *network = weighing->tables->network;
  const EchSupplyLevel *level = network->last - 1;
  double *onward = weighing->onward;
  memcpy(onward + level->first, network->last->arcs + (gsize)depot * level->size,
         level->size * sizeof *onward);
  for (; level > weighing->level; level--) {
    const EchSupplyLevel *above = level - 1;
    double *onward_above = onward + above->first;
    for (guint i = 0; i < above->size; i++)
      onward_above[i] = INFINITY;
    for (guint site = 0; site < level->size; site++) {
      if (!weighing->tables->open[level->first + site])
        continue;
      const double *arcs = level->arcs + (gsize)site * above->size;
      for (guint i = 0; i < above->size; i++)
        onward_above[i] = MIN(onward_above[i], arcs[i] + onward[level->first + site]);
      weighing->tables->work += above->size;
    }
  }
}

static void count_depot(Weighing *weighing, guint depot, double flow) {
  const EchSupplyLevel *level = weighing->level;
  find_onward_detours(weighing, depot);
  double *costs = weighing->onward + level->first;
  for (guint i = 0; i < level->size; i++)
    costs[i] = flow * (costs[i] + weighing->tables->detours[level->first + i]);
  double best = weighing->tables->network->penalty, second = best;
  guint row = 0;
  for (guint index = 0; index < weighing->n_open; index++) {
    double cost = costs[weighing->open[index]];
    second = MIN(second, MAX(cost, best));
    if (cost < best) {
      best = cost;
      row = index;
    }
  }
  weighing->loss[row] += second - best;
  double *extra = weighing->extra + (gsize)row * level->size;
  for (guint i = 0; i < level->size; i++) {
    weighing->gain[i] += best - MIN(costs[i], best);
    extra[i] += second - CLAMP(costs[i], best, second);
  }
  weighing->tables->work += 3 * (guint64)level->size;
}

static void keep_better(EchMove *best, guint add, guint drop, double saving) {
  if (saving > best->saving)
    *best = (EchMove){add, drop, saving};
}

static EchMove pick_move(const Weighing *weighing) {
  const EchSupplyLevel *level = weighing->level;
  const EchSupplySite *sites = weighing->tables->network->sites + level->first;
  const guint8 *open = weighing->tables->open + level->first;
  EchMove best = ECH_NO_MOVE;
  for (guint add = 0; add < level->size && weighing->n_open < level->max_open; add++)
    if (!open[add])
      keep_better(&best, add, ECH_NO_SITE, weighing->gain[add] - sites[add].fixed);
  for (guint row = 0; row < weighing->n_open; row++) {
    guint drop = weighing->open[row];
    if (sites[drop].kept)
      continue;
    double saving = sites[drop].fixed - weighing->loss[row];
    if (weighing->n_open > level->min_open)
      keep_better(&best, ECH_NO_SITE, drop, saving);
    const double *extra = weighing->extra + (gsize)row * level->size;
    for (guint add = 0; add < level->size; add++)
      if (!open[add])
        keep_better(&best, add, drop, saving + weighing->gain[add] - sites[add].fixed + extra[add]);
  }
  return best;
}

static EchMove find_move(EchTables *tables, const EchSupplyLevel *level, const double *flows) {
  g_autofree guint *open = g_new(guint, level->size);
  guint n_open = 0;
  for (guint i = 0; i < level->size; i++)
    if (tables->open[level->first + i])
      open[n_open++] = i;
  g_autofree double *gain = g_new0(double, level->size);
  g_autofree double *loss = g_new0(double, n_open);
  g_autofree double *extra = g_new0(double, (gsize)n_open * level->size);
  g_autofree double *onward = g_new(double, tables->network->n_sites);
  Weighing weighing = {tables, level, n_open, open, gain, loss, extra, onward};
  for (guint row = 0; row < tables->n_open; row++)
    if (flows[row] > 0)
      count_depot(&weighing, tables->open_depots[row], flows[row]);
  return pick_move(&weighing);
}

static gboolean move_once(EchTables *tables, const EchSupplyLevel *level, const double *flows,
                          double margin) {
  EchMove move = find_move(tables, level, flows);
  if (move.saving <= margin)
    return FALSE;
  if (move.add != ECH_NO_SITE)
    tables->open[level->first + move.add] = TRUE;
  if (move.drop != ECH_NO_SITE)
    tables->open[level->first + move.drop] = FALSE;
  ech_network_find_detours(tables->network, tables->open, tables->detours);
  return TRUE;
}

gboolean ech_improve_upper_levels(EchTables *tables, double margin) {
  const EchNetwork *network = tables->network;
  if (network->n_levels == 1)
    return FALSE;
  g_autofree double *flows = g_new0(double, tables->n_open);
  for (guint j = 0; j < network->n_clients; j++)
    if (tables->choices[j].best != ECH_NO_SITE)
      flows[tables->row_of[tables->choices[j].best]] += network->clients[j].weight;

  /* The flows grow stale, so after some passes the clients get their turn. */
  const guint max_passes = 8;
  gboolean changed = FALSE, moved = TRUE;
  for (guint pass = 0; moved && pass < max_passes; pass++) {
    moved = FALSE;
    for (guint level = network->n_levels - 1; level-- > 0;)
      moved |= move_once(tables, &network->levels[level], flows, margin);
    changed |= moved;
  }
  if (changed)
    ech_tables_load(tables);
  return changed;
}
