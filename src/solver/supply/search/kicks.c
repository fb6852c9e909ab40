#include "solver/supply/search/kicks.h"

#include <math.h>

/* Smaller savings, as a share of the penalty, are rounding noise. */
#define NOISE 1e-10

typedef struct {
  EchKicks *kicks;
  EchTables tables;
  guint *locked; /* by depot: not 0 while it must stay as it is */
  double margin;
} Walk;

/* Descends to a number of depots within the limits. FALSE if there is no way there. */
static gboolean settle(Walk *walk, guint min_open, guint max_open) {
  EchTables *tables = &walk->tables;
  tables->min_open = min_open;
  tables->max_open = max_open;
  for (;;) {
    guint64 n_open = tables->n_open, n_depots = tables->network->n_sites;
    walk->kicks->evaluations += n_depots + n_open * (n_depots - n_open);
    EchMove move = ech_tables_find_move(tables, walk->locked, 0);
    gboolean within = ech_tables_keep_counts(tables);
    if (move.saving == -INFINITY || (within && move.saving <= walk->margin))
      return within;
    double before = tables->cost;
    ech_tables_apply(tables, move);
    if (within && !(tables->cost < before))
      return TRUE;
  }
}

static void keep_if_best(Walk *walk, EchCount count) {
  EchKicks *kicks = walk->kicks;
  if (kicks->best[count] && walk->tables.cost >= kicks->costs[count] - walk->margin)
    return;
  g_free(kicks->best[count]);
  kicks->best[count] = g_memdup2(walk->tables.open, walk->tables.network->n_sites);
  kicks->costs[count] = walk->tables.cost;
}

static void return_to_best(Walk *walk) {
  EchTables *tables = &walk->tables;
  const guint8 *best = walk->kicks->best[ECH_AS_MANY];
  for (guint depot = 0; depot < tables->network->n_sites; depot++)
    if (best[depot] && !tables->open[depot])
      ech_tables_apply(tables, (EchMove){depot, ECH_NO_SITE});
  for (guint depot = 0; depot < tables->network->n_sites; depot++)
    if (!best[depot] && tables->open[depot])
      ech_tables_apply(tables, (EchMove){ECH_NO_SITE, depot});
}

/* Flips `depot`, or with ECH_NO_SITE whichever is best, to reach one more or one fewer. */
static void kick(Walk *walk, EchCount count, guint depot) {
  EchTables *tables = &walk->tables;
  const EchSupplyLevel *level = tables->network->last;
  guint n_open = tables->n_open + count - ECH_AS_MANY;
  if (depot != ECH_NO_SITE) {
    ech_tables_apply(tables, count == ECH_ONE_MORE ? (EchMove){depot, ECH_NO_SITE}
                                                   : (EchMove){ECH_NO_SITE, depot});
    walk->locked[depot] = TRUE;
  }
  if (settle(walk, n_open, n_open) && level->counted)
    keep_if_best(walk, count);
  if (depot != ECH_NO_SITE)
    walk->locked[depot] = FALSE;
  if (settle(walk, level->min_open, level->max_open))
    keep_if_best(walk, ECH_AS_MANY);
  return_to_best(walk);
}

void ech_kicks_run(EchKicks *kicks, const EchNetwork *network, const guint8 *open,
                   EchRandom *random, guint64 effort) {
  g_autofree guint *locked = g_new(guint, network->n_sites);
  for (guint depot = 0; depot < network->n_sites; depot++)
    locked[depot] = network->sites[depot].kept;
  Walk walk = {kicks, .locked = locked, .margin = NOISE * network->penalty};
  EchTables *tables = &walk.tables;
  ech_tables_init(tables, network);
  memcpy(tables->open, open, network->n_sites);
  ech_tables_load(tables);
  settle(&walk, network->last->min_open, network->last->max_open);
  keep_if_best(&walk, ECH_AS_MANY);

  guint64 end = tables->work + effort;
  if (network->last->counted) {
    kick(&walk, ECH_ONE_MORE, ECH_NO_SITE);
    kick(&walk, ECH_ONE_FEWER, ECH_NO_SITE);
  }
  /* More kicks than depots would only repeat themselves. */
  for (guint turn = 0; turn < network->n_sites && tables->work < end; turn++) {
    guint depot = tables->n_open > 1 && ech_random_below(random, 4) == 0
                      ? tables->open_depots[ech_random_below(random, tables->n_open)]
                      : ech_random_below(random, network->n_sites);
    if (!locked[depot])
      kick(&walk, tables->open[depot] ? ECH_ONE_FEWER : ECH_ONE_MORE, depot);
  }
  ech_tables_clear(tables);
}

void ech_kicks_clear(EchKicks *kicks) {
  for (EchCount count = 0; count < ECH_N_COUNTS; count++)
    g_free(kicks->best[count]);
}
