#include "solver/supply/bound/ascent.h"

#include "solver/supply/bound/dual.h"

#include <math.h>

#define MIN_NEW_SHARE 0.01
#define MAX_NEW_SHARE 0.12
#define BOLDER 1.1
#define SHYER 0.66
#define MAX_BOLDNESS 2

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

void ech_supply_ascent_guess(EchSupplyAscent *ascent, const guint8 *open, const EchRun *run) {
  const EchNetwork *network = ascent->relaxation.network;
  ech_supply_ascend_dual(&ascent->relaxation, open, run, ascent->multipliers);
  /* Clients that pay more, or weigh more, have further to go. */
  double mean = 0, total_weight = 0;
  for (guint j = 0; j < network->n_clients; j++) {
    const EchSupplyClient *client = &network->clients[j];
    ascent->scales[j] = MAX(ascent->multipliers[j] - client->costs[0], 0);
    mean += ascent->scales[j] / network->n_clients;
    total_weight += client->weight;
  }
  for (guint j = 0; j < network->n_clients; j++) {
    double by_weight = network->clients[j].weight / total_weight * network->n_clients;
    double by_price = mean > 0 ? ascent->scales[j] / mean : 0;
    ascent->scales[j] = 0.1 + (by_weight + by_price) / 2;
  }
}

void ech_supply_ascent_follow(EchSupplyAscent *ascent, const EchSupplyAscent *other) {
  const EchNetwork *network = ascent->relaxation.network;
  memcpy(ascent->scales, other->scales, network->n_clients * sizeof(double));
  memcpy(ascent->shares, other->shares, network->n_sites * sizeof(double));
  if (other->relaxation.matrix)
    ascent->relaxation.matrix = g_rc_box_acquire(other->relaxation.matrix);
}

void ech_supply_ascent_begin(EchSupplyAscent *ascent, double boldness) {
  EchSupplyRelaxation *relaxation = &ascent->relaxation;
  ascent->bound = ech_supply_relaxation_solve(relaxation, ascent->multipliers, ascent->direction);
  for (guint site = 0; site < relaxation->network->n_sites; site++)
    ascent->shares[site] = relaxation->chosen[site];
  ascent->boldness = boldness;
  ascent->new_share = MAX_NEW_SHARE;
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
      sum += ((slope > 0) | (ascent->multipliers[i] > 0)) * slope * slope;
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
  blend(ascent, ascent->new_share);
  if (bound <= ascent->bound) {
    if (++ascent->n_failures >= patience) {
      ascent->n_failures = 0;
      ascent->boldness *= SHYER;
      ascent->new_share = MAX(ascent->new_share * 0.8, MIN_NEW_SHARE);
    }
    return FALSE;
  }
  double *spare = ascent->multipliers;
  ascent->multipliers = ascent->trial;
  ascent->trial = spare;
  ascent->bound = bound;
  ascent->new_share = MIN(ascent->new_share * 1.05, MAX_NEW_SHARE);
  ascent->n_failures = 0;
  ascent->boldness = MIN(ascent->boldness * BOLDER, MAX_BOLDNESS);
  return TRUE;
}
