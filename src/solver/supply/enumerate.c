/* Tries every plan, to check the other algorithms on small cases. */
#include "solver/supply/algorithms.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Plans times the sites and clients that each must visit. */
#define MAX_WORK 4e9
#define WORK_BETWEEN_POLLS 100000

typedef struct {
  EchRun *run;
  const EchNetwork *network;
  guint8 *open;
  double *detours;
  double best_cost;
  guint64 n_plans, plans_between_polls;
  gboolean stopped;
} Walk;

static double count_level_plans(const EchNetwork *network, const EchSupplyLevel *level) {
  guint n_existing = 0;
  for (guint site = level->first; site < level->first + level->size; site++)
    n_existing += network->sites[site].existing;
  guint n_free = level->size - n_existing, n_new = level->min_open - n_existing;
  if (!level->counted)
    return ldexp(1, (int)n_free);
  double count = 1;
  for (guint i = 0; i < MIN(n_new, n_free - n_new); i++)
    count = count * (n_free - i) / (i + 1);
  return count;
}

static void try_plan(Walk *walk) {
  double cost = ech_network_cost(walk->network, walk->open, walk->detours);
  gboolean better = cost < walk->best_cost;
  if (better) {
    walk->best_cost = cost;
    ech_run_offer(walk->run, ech_network_to_plan(walk->network, walk->open), cost);
  }
  if (++walk->n_plans % walk->plans_between_polls == 0 || better)
    walk->stopped = ech_run_is_over(walk->run);
}

static void walk_level(Walk *walk, const EchSupplyLevel *level);

/* Tries each set of further sites to open from `site` on, with the levels above settled. */
static void extend(Walk *walk, const EchSupplyLevel *level, guint site, guint n_missing,
                   guint n_room) {
  if (n_missing == 0 && level == walk->network->last)
    try_plan(walk);
  else if (n_missing == 0)
    walk_level(walk, level + 1);
  guint end = level->first + level->size;
  for (; n_room > 0 && site + MAX(n_missing, 1) <= end && !walk->stopped; site++) {
    if (walk->open[site])
      continue;
    walk->open[site] = TRUE;
    extend(walk, level, site + 1, n_missing - (n_missing > 0), n_room - 1);
    walk->open[site] = FALSE;
  }
}

static void walk_level(Walk *walk, const EchSupplyLevel *level) {
  guint n_existing = 0;
  for (guint site = level->first; site < level->first + level->size; site++)
    n_existing += walk->open[site];
  extend(walk, level, level->first, level->min_open - n_existing, level->max_open - n_existing);
}

gboolean ech_supply_enumerate(EchRun *run, GError **error) {
  g_autoptr(EchNetwork) network = NULL;
  if (!ech_supply_prepare(run, &network, error))
    return FALSE;
  if (!network)
    return TRUE;
  guint plan_work = network->n_sites + network->n_clients;
  double work = plan_work;
  for (const EchSupplyLevel *level = network->levels; level <= network->last; level++)
    work *= count_level_plans(network, level);
  if (work > MAX_WORK) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                        _("There are too many plans to try them all. Use the hybrid or the exact "
                          "algorithm."));
    return FALSE;
  }

  g_autofree guint8 *open = g_new(guint8, network->n_sites);
  g_autofree double *detours = g_new(double, network->n_sites);
  for (guint site = 0; site < network->n_sites; site++)
    open[site] = (guint8)network->sites[site].existing;
  Walk walk = {run,
               network,
               open,
               detours,
               .best_cost = network->penalty,
               .plans_between_polls = 1 + WORK_BETWEEN_POLLS / plan_work};
  walk_level(&walk, network->levels);
  ech_run_count(run, 0, walk.n_plans, 0);
  if (walk.stopped)
    return TRUE;
  if (!ech_network_is_fed(network, walk.best_cost))
    return ech_supply_fail_counts(network, error);
  ech_run_prove(run, walk.best_cost);
  return TRUE;
}
