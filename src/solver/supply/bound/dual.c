/* Prices rise in rounds. What a price leaves over at a site goes towards its fixed cost; once that
 * is paid, the rest passes on to the level above. A price stops when a whole path is paid for. */
#include "solver/supply/bound/dual.h"

#include "solver/supply/search/tables.h"

#include <math.h>

/* The rounds in which prices reach the client's share of the plan's cost. */
#define ROUNDS 16
#define MAX_ROUNDS (3 * ROUNDS)
#define LATE_GROWTH 1.15

typedef struct {
  EchSupplyRelaxation *relaxation;
  const EchNetwork *network;
  double *prices, *tolls;
  double *unpaid;   /* by site */
  double *payments; /* by pair, to the depots */
  double *offers;   /* by upper site: what the client in hand has left there */
  double *rises;    /* by client: a round's rise, or 0 once it has stopped */
} Dual;

/* With a count, a depot must earn more than its cost: about what the best closed one would. */
static double find_count_premium(const EchTables *tables) {
  const EchSupplyLevel *last = tables->network->last;
  double premium = 0;
  for (guint depot = 0; last->counted && depot < last->size; depot++)
    if (!tables->open[last->first + depot])
      premium =
          MAX(premium, tables->gain[depot] - tables->network->sites[last->first + depot].fixed);
  return premium;
}

/* A depot's clients share its cost by what they would lose without it, and the upper sites' costs
 * by weight. */
static void set_rises(Dual *dual, const guint8 *open) {
  const EchNetwork *network = dual->network;
  EchTables tables;
  ech_tables_init(&tables, network);
  memcpy(tables.open, open, network->n_sites);
  ech_tables_load(&tables);
  double premium = find_count_premium(&tables), upper_cost = 0, total_weight = 0;
  for (guint site = 0; site < network->n_sites; site++) {
    double cost = network->sites[site].fixed + (site >= network->last->first ? premium : 0);
    dual->unpaid[site] = network->sites[site].kept ? 0 : cost;
    if (site < dual->relaxation->n_tolls && open[site])
      upper_cost += dual->unpaid[site];
  }
  for (guint j = 0; j < network->n_clients; j++)
    total_weight += network->clients[j].weight;
  for (guint j = 0; j < network->n_clients; j++) {
    const EchSupplyClient *client = &network->clients[j];
    EchChoice choice = tables.choices[j];
    double share = client->costs[client->length - 1];
    if (choice.best != ECH_NO_SITE) {
      double cost = dual->unpaid[network->last->first + choice.best],
             loss = tables.loss[choice.best];
      share = choice.best_cost +
              (loss > cost ? cost / loss : 1) * (choice.second_cost - choice.best_cost);
    }
    share += upper_cost * (client->weight / total_weight);
    dual->prices[j] = client->costs[0];
    dual->rises[j] = (share - client->costs[0]) / ROUNDS;
  }
  ech_tables_clear(&tables);
}

/* Returns what passes beyond the sources. The payment is made only with `commit`. */
static double offer(Dual *dual, guint site, double amount, double *paid, double weight,
                    gboolean commit) {
  double payment = MAX(MIN(amount - *paid, dual->unpaid[site]), 0);
  double rest = amount - *paid - payment;
  if (commit) {
    *paid += payment;
    dual->unpaid[site] -= payment;
  }
  const EchSupplyLevel *level = &dual->network->levels[dual->network->sites[site].level];
  if (rest <= 0 || level->first == 0 || dual->relaxation->n_tolls == 0)
    return rest;
  const EchSupplyLevel *above = level - 1;
  const double *arcs = level->arcs + (gsize)(site - level->first) * above->size;
  double *offers = dual->offers + above->first;
  for (guint i = 0; i < above->size; i++)
    offers[i] = MAX(offers[i], rest - weight * arcs[i]);
  dual->relaxation->work += above->size / 2;
  return 0;
}

/* Returns by how much the price is too high. */
static double spread(Dual *dual, guint j, double price, gboolean commit) {
  const EchNetwork *network = dual->network;
  const EchSupplyClient *client = &network->clients[j];
  guint n_tolls = dual->relaxation->n_tolls, i = 0;
  double *payments = dual->payments + (client->costs - network->pair_costs);
  double excess = MAX(price - client->cap, 0);
  for (guint site = 0; site < n_tolls; site++)
    dual->offers[site] = 0;
  for (; i < client->length && client->costs[i] < price; i++)
    excess = fmax(excess, offer(dual, network->last->first + client->depots[i],
                                price - client->costs[i], &payments[i], client->weight, commit));
  for (guint site = n_tolls; site-- > 0;)
    if (dual->offers[site] > 0)
      excess = fmax(excess, offer(dual, site, dual->offers[site],
                                  &dual->tolls[(gsize)j * n_tolls + site], client->weight, commit));
  dual->relaxation->work += 4 * (guint64)i + n_tolls;
  return excess;
}

void ech_supply_ascend_dual(EchSupplyRelaxation *relaxation, const guint8 *open, const EchRun *run,
                            double *multipliers) {
  const EchNetwork *network = relaxation->network;
  const EchSupplyClient *last_client = &network->clients[network->n_clients - 1];
  g_autofree double *unpaid = g_new(double, network->n_sites);
  g_autofree double *payments =
      g_new0(double, last_client->costs - network->pair_costs + last_client->length);
  g_autofree double *offers = g_new(double, relaxation->n_tolls);
  g_autofree double *rises = g_new(double, network->n_clients);
  Dual dual = {relaxation, network,  multipliers, multipliers + network->n_clients,
               unpaid,     payments, offers,      rises};
  set_rises(&dual, open);
  for (guint round = 0; round < MAX_ROUNDS && !ech_run_is_interrupted(run); round++)
    for (guint j = 0; j < network->n_clients; j++) {
      if (rises[j] <= 0)
        continue;
      double price = multipliers[j] + rises[j], excess = spread(&dual, j, price, FALSE);
      multipliers[j] = price - excess;
      spread(&dual, j, multipliers[j], TRUE);
      rises[j] *= excess > 0 ? 0 : round < ROUNDS ? 1 : LATE_GROWTH;
    }
  for (guint j = 0; j < network->n_clients; j++)
    multipliers[j] = MIN(multipliers[j], network->clients[j].cap);
}
