#include "solver/supply/bound/ascent.h"

#include "solver/supply/bound/dual.h"

#include <math.h>

#define MIN_NEW_SHARE 0.01
#define MAX_NEW_SHARE 0.12
#define BOLDER 1.1
#define SHYER 0.66
#define MAX_BOLDNESS 2

void ech_supply_ascent_init(EchSupplyAscent *ascent, const EchNetwork *network, EchPool *pool) {
  *ascent = (EchSupplyAscent){.pool = pool, .bound = -INFINITY};
  ech_supply_relaxation_init(&ascent->relaxation, network);
  gsize count = ascent->relaxation.n_multipliers;
  ascent->multipliers = g_new0(double, count);
  ascent->trial = g_new(double, count);
  ascent->slopes = g_new(double, count);
  ascent->direction = g_new0(double, count);
  ascent->lengths = g_new(double, ascent->relaxation.n_blocks);
  ascent->shares = g_new0(double, network->n_sites);
  ascent->scales = g_new(double, network->n_clients);
}

void ech_supply_ascent_clear(EchSupplyAscent *ascent) {
  ech_supply_relaxation_clear(&ascent->relaxation);
  g_free(ascent->multipliers);
  g_free(ascent->trial);
  g_free(ascent->slopes);
  g_free(ascent->direction);
  g_free(ascent->lengths);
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

/* The relaxation's solution at one set of multipliers. */
typedef struct {
  EchSupplyAscent *ascent;
  double *multipliers; /* the ascent's own, or its trial */
  double step;         /* from its own to the trial */
  double share;        /* of the solution in the running means */
  const double *kept;  /* the multipliers that the next step starts from */
} Probe;

static void place_trial(EchSupplyAscent *ascent, const EchSupplyBlock *block, double step) {
  const EchNetwork *network = ascent->relaxation.network;
  guint n_tolls = ascent->relaxation.n_tolls;
  const double *restrict from = ascent->multipliers, *restrict direction = ascent->direction;
  double *restrict trial = ascent->trial;
  for (guint j = block->first; j < block->end; j++) {
    double stride = step * ascent->scales[j];
    trial[j] = MIN(from[j] + stride * direction[j], network->clients[j].cap);
    gsize row = network->n_clients + (gsize)j * n_tolls;
    for (gsize i = row; i < row + n_tolls; i++)
      trial[i] = MAX(from[i] + stride * direction[i], 0);
  }
}

static void earn(guint block, guint thread, gpointer data) {
  const Probe *probe = data;
  EchSupplyAscent *ascent = probe->ascent;
  if (probe->multipliers == ascent->trial)
    place_trial(ascent, &ascent->relaxation.blocks[block], probe->step);
  ech_supply_relaxation_earn(&ascent->relaxation, block, probe->multipliers);
}

static void blend(double *restrict means, const double *restrict values, gsize count,
                  double share) {
  for (gsize i = 0; i < count; i++)
    means[i] = (1 - share) * means[i] + share * values[i];
}

/* The squared length of the direction, without the parts that push against a limit. */
static double measure_direction(const Probe *probe, const EchSupplyBlock *block) {
  const EchSupplyAscent *ascent = probe->ascent;
  const EchNetwork *network = ascent->relaxation.network;
  guint n_tolls = ascent->relaxation.n_tolls;
  double length = 0;
  for (guint j = block->first; j < block->end; j++) {
    double slope = ascent->direction[j];
    gboolean held = slope > 0 && probe->kept[j] >= network->clients[j].cap;
    double sum = held ? 0 : slope * slope;
    gsize row = network->n_clients + (gsize)j * n_tolls;
    for (gsize i = row; i < row + n_tolls; i++) {
      slope = ascent->direction[i];
      sum += ((slope > 0) | (probe->kept[i] > 0)) * slope * slope;
    }
    length += ascent->scales[j] * sum;
  }
  return length;
}

static void turn(guint index, guint thread, gpointer data) {
  const Probe *probe = data;
  EchSupplyAscent *ascent = probe->ascent;
  EchSupplyRelaxation *relaxation = &ascent->relaxation;
  const EchSupplyBlock *block = &relaxation->blocks[index];
  ech_supply_relaxation_slope(relaxation, index, probe->multipliers, ascent->slopes);
  gsize count = block->end - block->first;
  gsize tolls = relaxation->network->n_clients + (gsize)block->first * relaxation->n_tolls;
  blend(ascent->direction + block->first, ascent->slopes + block->first, count, probe->share);
  blend(ascent->direction + tolls, ascent->slopes + tolls, count * relaxation->n_tolls,
        probe->share);
  ascent->lengths[index] = measure_direction(probe, block);
}

/* Returns the bound, and turns the direction towards the subgradient. */
static double solve(Probe *probe) {
  EchSupplyAscent *ascent = probe->ascent;
  EchSupplyRelaxation *relaxation = &ascent->relaxation;
  EchPool *pool = relaxation->n_blocks > 1 ? ascent->pool : NULL;
  ech_pool_run(pool, relaxation->n_blocks, earn, probe);
  double bound = ech_supply_relaxation_choose(relaxation);
  probe->kept = bound > ascent->bound ? probe->multipliers : ascent->multipliers;
  ech_pool_run(pool, relaxation->n_blocks, turn, probe);
  for (guint site = 0; site < relaxation->network->n_sites; site++)
    ascent->shares[site] =
        (1 - probe->share) * ascent->shares[site] + probe->share * relaxation->chosen[site];
  return bound;
}

void ech_supply_ascent_begin(EchSupplyAscent *ascent, double boldness) {
  ascent->bound = solve(&(Probe){ascent, ascent->multipliers, .share = 1});
  ascent->boldness = boldness;
  ascent->new_share = MAX_NEW_SHARE;
  ascent->n_steps = ascent->n_failures = 0;
}

gboolean ech_supply_ascent_step(EchSupplyAscent *ascent, double target, guint patience) {
  double length = 0;
  for (guint block = 0; block < ascent->relaxation.n_blocks; block++)
    length += ascent->lengths[block];
  double step = length > 1e-12 ? ascent->boldness * (target - ascent->bound) / length : 0;
  double bound = solve(&(Probe){ascent, ascent->trial, step, ascent->new_share});
  ascent->n_steps++;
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
