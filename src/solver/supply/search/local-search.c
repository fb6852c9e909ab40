#include "solver/supply/search/local-search.h"

#include "solver/supply/search/upper.h"

#include <math.h>

/* Smaller savings, as a share of the cost, are rounding noise. */
#define NOISE 1e-11
#define WORK_BETWEEN_POLLS 200000
#define FOR_EVER G_MAXUINT

EchSupplySearch *ech_supply_search_new(const EchNetwork *network, EchRun *run) {
  EchSupplySearch *search = g_new0(EchSupplySearch, 1);
  ech_tables_init(&search->tables, network);
  search->run = run;
  search->locked_until = g_new(guint, network->last->size);
  search->best = g_new(guint8, network->n_sites);
  return search;
}

void ech_supply_search_free(EchSupplySearch *search) {
  ech_tables_clear(&search->tables);
  g_free(search->locked_until);
  g_free(search->best);
  g_free(search);
}

static double margin(const EchSupplySearch *search) {
  return NOISE * MAX(search->tables.cost, NOISE * search->tables.network->penalty);
}

static gboolean is_interrupted(EchSupplySearch *search) {
  if (!search->run || search->tables.work < search->next_poll)
    return FALSE;
  if (ech_run_is_interrupted(search->run))
    return TRUE;
  search->next_poll = search->tables.work + WORK_BETWEEN_POLLS;
  return FALSE;
}

static void reset_locks(EchSupplySearch *search) {
  const EchNetwork *network = search->tables.network;
  for (guint depot = 0; depot < network->last->size; depot++)
    search->locked_until[depot] = network->sites[network->last->first + depot].kept ? FOR_EVER : 0;
}

static EchMove find_move(EchSupplySearch *search, guint now) {
  guint64 n_open = search->tables.n_open, n_depots = search->tables.network->last->size;
  search->evaluations += n_depots + n_open * (n_depots - n_open);
  return ech_tables_find_move(&search->tables, search->locked_until, now);
}

/* The tables gather rounding errors, so a step counts only if the cost really falls. */
static void descend_depots(EchSupplySearch *search) {
  EchTables *tables = &search->tables;
  double before = INFINITY;
  while (tables->cost < before && !is_interrupted(search)) {
    EchMove move = find_move(search, 0);
    if (move.saving <= margin(search))
      break;
    before = tables->cost - margin(search) / 2;
    ech_tables_apply(tables, move);
  }
}

static void descend(EchSupplySearch *search) {
  reset_locks(search);
  double before;
  do {
    descend_depots(search);
    before = search->tables.cost - margin(search) / 2;
  } while (!is_interrupted(search) && ech_improve_upper_levels(&search->tables, margin(search)) &&
           search->tables.cost < before);
}

static void lock(EchSupplySearch *search, guint depot, guint now, guint longest) {
  if (depot != ECH_NO_SITE)
    search->locked_until[depot] = now + 2 + ech_random_below(search->random, longest);
}

/* Takes the best move even uphill, and forbids undoing it for a few steps. */
static void search_with_tabu(EchSupplySearch *search, guint64 effort) {
  EchTables *tables = &search->tables;
  guint n_sites = tables->network->n_sites;
  guint64 end = tables->work + effort;
  double best_cost = tables->cost;
  memcpy(search->best, tables->open, n_sites);
  guint stay_open = 1 + ech_random_below(search->random, 1 + tables->n_open / 4);
  guint stay_closed = 3 + ech_random_below(search->random, 10 + tables->n_open / 4);
  for (guint now = 0; tables->work < end && !is_interrupted(search); now++) {
    EchMove move = find_move(search, now);
    if (move.saving == -INFINITY)
      break;
    ech_tables_apply(tables, move);
    lock(search, move.add, now, stay_open);
    lock(search, move.drop, now, stay_closed);
    if (tables->cost < best_cost - margin(search)) {
      best_cost = tables->cost;
      memcpy(search->best, tables->open, n_sites);
    }
  }
  memcpy(tables->open, search->best, n_sites);
  ech_tables_load(tables);
}

static void open_chain(const EchNetwork *network, guint site, guint8 *open) {
  open[site] = TRUE;
  for (const EchSupplyLevel *level = network->last; level > network->levels; level--) {
    const EchSupplyLevel *above = level - 1;
    site = above->first + level->suppliers[(gsize)(site - level->first) * above->size];
    open[site] = TRUE;
  }
}

/* No single move feeds a client whose path lacks sites on two levels. */
static void connect_clients(EchSupplySearch *search) {
  EchTables *tables = &search->tables;
  const EchNetwork *network = tables->network;
  for (guint j = 0; j < network->n_clients; j++) {
    const EchSupplyClient *client = &network->clients[j];
    if (tables->choices[j].best == ECH_NO_SITE)
      open_chain(network,
                 network->last->first +
                     client->depots[ech_random_below(search->random, client->length)],
                 tables->open);
  }
  ech_network_fit_counts(network, search->random, tables->open);
  ech_tables_load(tables);
}

/* A client that pays its cap gets the depot that the cap stands for, at no further cost. */
static void redeem_caps(EchTables *tables) {
  const EchNetwork *network = tables->network;
  if (network->n_levels > 1 || network->last->counted)
    return;
  for (guint j = 0; j < network->n_clients; j++) {
    if (tables->choices[j].best != ECH_NO_SITE)
      continue;
    const EchSupplyClient *client = &network->clients[j];
    EchCost best = {0, INFINITY};
    for (guint i = 0; i < client->length; i++) {
      guint depot = client->depots[i];
      double cost = client->costs[i] + (tables->open[depot] ? 0 : network->sites[depot].fixed);
      if (cost < best.cost)
        best = (EchCost){depot, cost};
    }
    if (!tables->open[best.to])
      ech_tables_apply(tables, (EchMove){best.to, ECH_NO_SITE});
  }
}

double ech_supply_search_improve(EchSupplySearch *search, EchRandom *random, guint64 effort) {
  EchTables *tables = &search->tables;
  const EchNetwork *network = tables->network;
  search->random = random;
  search->evaluations = search->next_poll = tables->work = 0;
  for (guint site = 0; site < network->n_sites; site++)
    tables->open[site] |= network->sites[site].kept;
  ech_network_fit_counts(network, random, tables->open);
  ech_tables_load(tables);
  if (network->n_levels > 1 && !ech_network_is_fed(network, tables->cost))
    connect_clients(search);

  descend(search);
  if (effort > 0 && !is_interrupted(search)) {
    search_with_tabu(search, effort);
    descend(search);
  }
  redeem_caps(tables);
  return ech_network_cost(network, tables->open, tables->detours);
}
