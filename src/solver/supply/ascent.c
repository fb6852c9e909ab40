#include "solver/supply/ascent.h"

#include "solver/supply/tables.h"

#include <math.h>

void ech_supply_ascent_init(EchSupplyAscent *ascent, const EchNetwork *network) {
  *ascent = (EchSupplyAscent){.bound = -INFINITY};
  ech_supply_relaxation_init(&ascent->relaxation, network);
  gsize count = ascent->relaxation.n_multipliers;
  ascent->multipliers = g_new0(double, count);
  ascent->trial = g_new(double, count);
  ascent->slopes = g_new(double, count);
  ascent->direction = g_new(double, count);
  ascent->shares = g_new(double, network->n_sites);
  ascent->scales = g_new(double, network->n_clients);
}

void ech_supply_ascent_clear(EchSupplyAscent *ascent) {
  ech_supply_relaxation_clear(&ascent->relaxation);
  g_free(ascent->multipliers);
  g_free(ascent->trial);
  g_free(ascent->slopes);
  g_free(ascent->direction);
  g_free(ascent->shares);
  g_free(ascent->scales);
}

/* A depot's clients share its fixed cost by what they would lose without it. */
static double guess_price(const EchTables *tables, guint j) {
  const EchNetwork *network = tables->network;
  EchChoice choice = tables->choices[j];
  if (choice.best == ECH_NO_SITE)
    return network->clients[j].costs[network->clients[j].length - 1];
  const EchSupplySite *depot = &network->sites[network->last->first + choice.best];
  double loss = tables->loss[choice.best];
  double share = depot->kept ? 0 : loss > depot->fixed ? depot->fixed / loss : 1;
  return choice.best_cost + share * (choice.second_cost - choice.best_cost);
}

/* Every upper site's tolls pay for it exactly, by the weight that an open site has to itself. */
static void guess_tolls(EchSupplyAscent *ascent, const guint8 *open) {
  const EchNetwork *network = ascent->relaxation.network;
  guint n_tolls = ascent->relaxation.n_tolls;
  double total_weight = 0;
  for (guint j = 0; j < network->n_clients; j++)
    total_weight += network->clients[j].weight;
  for (guint j = 0; j < network->n_clients; j++) {
    double share = network->clients[j].weight / total_weight;
    double *tolls = ascent->multipliers + network->n_clients + (gsize)j * n_tolls;
    for (guint site = 0; site < n_tolls; site++) {
      tolls[site] = network->sites[site].kept ? 0 : share * network->sites[site].fixed;
      ascent->multipliers[j] += open[site] * tolls[site];
    }
  }
}

void ech_supply_ascent_guess(EchSupplyAscent *ascent, const guint8 *open) {
  const EchNetwork *network = ascent->relaxation.network;
  EchTables tables;
  ech_tables_init(&tables, network);
  memcpy(tables.open, open, network->n_sites);
  ech_tables_load(&tables);
  for (guint j = 0; j < network->n_clients; j++)
    ascent->multipliers[j] = guess_price(&tables, j);
  ech_tables_clear(&tables);
  guess_tolls(ascent, open);

  double mean = 0, total_weight = 0;
  for (guint j = 0; j < network->n_clients; j++) {
    const EchSupplyClient *client = &network->clients[j];
    ascent->multipliers[j] = MIN(ascent->multipliers[j], client->horizon);
    ascent->scales[j] = MAX(ascent->multipliers[j] - client->costs[0], 0);
    mean += ascent->scales[j] / network->n_clients;
    total_weight += client->weight;
  }
  for (guint j = 0; j < network->n_clients; j++) {
    double by_weight = network->clients[j].weight / total_weight * network->n_clients;
    ascent->scales[j] = 0.1 + 0.5 * by_weight + (mean > 0 ? 0.5 * ascent->scales[j] / mean : 0);
  }
}

void ech_supply_ascent_begin(EchSupplyAscent *ascent, double boldness) {
  EchSupplyRelaxation *relaxation = &ascent->relaxation;
  ascent->bound = ech_supply_relaxation_solve(relaxation, ascent->multipliers, ascent->direction);
  for (guint site = 0; site < relaxation->network->n_sites; site++)
    ascent->shares[site] = relaxation->chosen[site];
  ascent->boldness = boldness;
  ascent->n_steps = ascent->n_failures = 0;
}

/* The squared length of the direction, without the parts that push against a limit. */
static double measure_direction(const EchSupplyAscent *ascent) {
  const EchNetwork *network = ascent->relaxation.network;
  guint n_tolls = ascent->relaxation.n_tolls;
  double length = 0;
  for (guint j = 0; j < network->n_clients; j++) {
    double slope = ascent->direction[j];
    gboolean held = slope > 0 && ascent->multipliers[j] >= network->clients[j].horizon;
    double sum = held ? 0 : slope * slope;
    gsize row = network->n_clients + (gsize)j * n_tolls;
    for (gsize i = row; i < row + n_tolls; i++) {
      slope = ascent->direction[i];
      sum += ((slope > 0) | (ascent->multipliers[i] > 0)) * slope * slope * 1;
    }
    length += ascent->scales[j] * sum;
  }
  return length;
}

static void place_trial(EchSupplyAscent *ascent, double step) {
  const EchNetwork *network = ascent->relaxation.network;
  guint n_tolls = ascent->relaxation.n_tolls;
  const double *restrict from = ascent->multipliers, *restrict direction = ascent->direction;
  double *restrict trial = ascent->trial;
  for (guint j = 0; j < network->n_clients; j++) {
    double stride = step * ascent->scales[j];
    trial[j] = MIN(from[j] + stride * direction[j], network->clients[j].horizon);
    gsize row = network->n_clients + (gsize)j * n_tolls;
    stride *= 1;
    for (gsize i = row; i < row + n_tolls; i++)
      trial[i] = MAX(from[i] + stride * direction[i], 0);
  }
}

static void blend(EchSupplyAscent *ascent, double share) {
  const EchSupplyRelaxation *relaxation = &ascent->relaxation;
  double *restrict direction = ascent->direction;
  const double *restrict slopes = ascent->slopes;
  for (gsize i = 0; i < relaxation->n_multipliers; i++)
    direction[i] += share * (slopes[i] - direction[i]);
  for (guint site = 0; site < relaxation->network->n_sites; site++)
    ascent->shares[site] += share * (relaxation->chosen[site] - ascent->shares[site]);
}

gboolean ech_supply_ascent_step(EchSupplyAscent *ascent, double target, guint patience) {
  double length = measure_direction(ascent);
  place_trial(ascent, length > 1e-12 ? ascent->boldness * (target - ascent->bound) / length : 0);
  double bound = ech_supply_relaxation_solve(&ascent->relaxation, ascent->trial, ascent->slopes);
  ascent->n_steps++;
  blend(ascent, MAX(0.03, 0.3 / (1 + ascent->n_steps * 0.05)));
  if (bound <= ascent->bound) {
    if (++ascent->n_failures >= patience) {
      ascent->n_failures = 0;
      ascent->boldness *= 0.66;
    }
    return FALSE;
  }
  double *spare = ascent->multipliers;
  ascent->multipliers = ascent->trial;
  ascent->trial = spare;
  ascent->bound = bound;
  ascent->n_failures = 0;
  ascent->boldness = MIN(ascent->boldness * 1.1, 2);
  return TRUE;
}
