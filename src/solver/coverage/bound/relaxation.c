/* The method is the primal-dual hybrid gradient, reflected and anchored as in Halpern's iteration,
 * and restarted every round. Steps are scaled by the shares and multipliers as the round starts:
 * few of them are far from zero, and those few can then take long steps. */
#include "solver/coverage/bound/relaxation.h"

#include "solver/coverage/bound/kernels.h"
#include "solver/coverage/bound/select.h"
#include "solver/coverage/bound/tiles.h"

#include <math.h>
#include <string.h>

/* More than the rounding error of a bound, relative to the sum of all multipliers and weights. */
#define ROUNDING 1e-12

enum { SITES_PER_TASK = 2048, ROUGH_ROUNDS = 4, ROUGH_ITERATIONS = 15 };

/* One vector of the iteration. */
typedef struct {
  double *now, *anchor, *steps;
} Track;

/* The points' side of the iteration, within one tile. */
typedef struct {
  EchCoverTile tile;
  double *memory;
  Track multipliers[ECH_N_SERVICES];
  EchCoverDuals duals[ECH_N_SERVICES];          /* the multipliers, as the kernel sees them */
  double left_over, magnitude, estimate, moved; /* its parts of the round's closing sums */
} Patch;

typedef struct {
  EchCoverRelaxation *relaxation;
  const EchCoverModel *model;
  guint n_services; /* those that some site offers */
  EchPool *pool;
  Patch *patches;
  guint n_patches;
  EchCoverStepFunc step_multipliers;
  double pull; /* towards the anchor, in this iteration */
  Track shares;
  guint *sites;                         /* those that take part */
  guint first[ECH_COVER_LEVELS + 1];    /* in that list, by level */
  double *stepped, *prices, *reflected; /* like the track of the shares, by index in the list */
  double *totals[ECH_N_SERVICES];       /* the multipliers before each point, as the round ends */
  double thresholds[ECH_COVER_LEVELS];
} Round;

static EchCoverRelaxation *allocate(EchCoverModel *model) {
  EchCoverRelaxation *self = g_new0(EchCoverRelaxation, 1);
  self->model = model;
  self->shares = g_new0(double, model->n_sites + 1);
  self->margins = g_new0(double, model->n_sites + 1);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    self->multipliers[service] = g_new0(double, model->n_points + 1);
    self->served[service] = g_new0(double, model->n_points + 1);
  }
  self->balance = 3;
  self->bound = INFINITY;
  return self;
}

EchCoverRelaxation *ech_cover_relaxation_new(EchCoverModel *model) {
  EchCoverRelaxation *self = allocate(ech_cover_model_ref(model));
  for (guint site = 0; site < model->n_sites; site++) {
    guint level = ech_cover_model_level(model, site);
    self->shares[site] = (double)model->budget[level] / ech_cover_model_count(model, level);
  }
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    for (guint point = 0; point < model->n_points; point++)
      if (model->needs[service][point] != ECH_NEED_MET)
        self->multipliers[service][point] = (double)model->weights[point] / (2 << 2 * service);
  return self;
}

EchCoverRelaxation *ech_cover_relaxation_restrict(const EchCoverRelaxation *relaxation,
                                                  const guint8 *choices) {
  const EchCoverModel *from = relaxation->model;
  g_autofree guint *point_map = g_new(guint, from->n_points + 1);
  EchCoverModel *model = ech_cover_model_restrict(from, choices, point_map);
  EchCoverRelaxation *self = allocate(model);
  self->balance = relaxation->balance;
  for (guint site = 0, old = 0; site < model->n_sites; site++) {
    while (from->genes[old] != model->genes[site])
      old++;
    self->shares[site] = relaxation->shares[old];
    self->margins[site] = relaxation->margins[old];
  }
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    for (guint old = 0; old < from->n_points; old++) {
      guint point = point_map[old];
      if (point != ECH_COVER_NONE && model->needs[service][point] != ECH_NEED_MET)
        self->multipliers[service][point] += relaxation->multipliers[service][old];
    }
  }
  return self;
}

void ech_cover_relaxation_free(EchCoverRelaxation *relaxation) {
  ech_cover_model_unref(relaxation->model);
  g_free(relaxation->shares);
  g_free(relaxation->margins);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    g_free(relaxation->multipliers[service]);
    g_free(relaxation->served[service]);
  }
  g_free(relaxation);
}

static guint count_sites(const Round *round) { return round->first[ECH_COVER_LEVELS]; }

static void work_on_patches(Round *round, EchTaskFunc func) {
  ech_pool_run(round->pool, round->n_patches, func, round);
}

/* Sets each listed site's price to the sum of what the tiles gathered for it. */
static void add_up_prices(const Round *round) {
  memset(round->prices, 0, count_sites(round) * sizeof(double));
  for (guint i = 0; i < round->n_patches; i++)
    ech_cover_tile_add_sums(&round->patches[i].tile, round->prices);
}

static Track start_track(const double *values, guint count, double **memory) {
  Track track = {*memory, *memory + count, *memory + 2 * (gsize)count};
  *memory += 3 * (gsize)count;
  memcpy(track.now, values, count * sizeof *values);
  memcpy(track.anchor, values, count * sizeof *values);
  return track;
}

/* Sets the multipliers' steps, given the sites' emphasis, and gathers the points' emphasis. */
static void start_multipliers(const Round *round, Patch *patch, guint service, double **memory) {
  static const double least_emphasis[ECH_N_SERVICES] = {0.2, 0.1};
  const EchCoverRelaxation *self = round->relaxation;
  guint first = patch->tile.first, count = patch->tile.n_points;
  const gint64 *weights = round->model->weights + first;
  const guint8 *needs = round->model->needs[service] + first;
  double *multipliers = self->multipliers[service] + first, *served = self->served[service] + first;
  Track track = patch->multipliers[service] = start_track(multipliers, count, memory);
  double *limits = *memory;
  *memory += count;
  patch->duals[service] =
      (EchCoverDuals){track.now, multipliers, track.anchor, track.steps, served, limits};
  for (guint i = 0; i < count; i++) {
    limits[i] = needs[i] == ECH_NEED_FORCED ? ECH_COVER_NO_LIMIT : (double)weights[i];
    track.steps[i] = needs[i] == ECH_NEED_MET
                         ? 0
                         : multipliers[i] + least_emphasis[service] * (double)weights[i];
  }
  ech_cover_tile_gather(&patch->tile, service, track.steps);
  ech_cover_tile_scatter(&patch->tile, service, round->reflected, served);
  for (guint i = 0; i < count; i++)
    track.steps[i] /= self->balance * MAX(served[i], 1e-9);
}

static void start_patch(guint index, guint thread, gpointer data) {
  const Round *round = data;
  Patch *patch = &round->patches[index];
  ech_cover_tile_init(&patch->tile, round->model, index, round->sites, count_sites(round));
  double *memory = patch->memory =
      g_new(double, 4 * (gsize)round->n_services * patch->tile.n_points + 1);
  for (guint service = 0; service < round->n_services; service++)
    start_multipliers(round, patch, service, &memory);
}

/* Diagonal steps that converge for any positive emphasis on sites and points (Schur's test). */
static void choose_steps(Round *round) {
  double *emphasis = round->reflected;
  for (guint site = 0; site < count_sites(round); site++) {
    guint level = site >= round->first[1];
    double mean =
        (double)round->model->budget[level] / (round->first[level + 1] - round->first[level]);
    emphasis[site] = round->stepped[site] + mean;
  }
  work_on_patches(round, start_patch);
  add_up_prices(round);
  for (guint site = 0; site < count_sites(round); site++)
    round->shares.steps[site] =
        round->relaxation->balance * emphasis[site] / MAX(round->prices[site], 0.01);
}

static inline double clamp(double value, double low, double high) {
  value = value > low ? value : low;
  return value < high ? value : high;
}

/* Moves a level's shares by their prices, less the threshold at which they sum to the budget. The
 * sum is piecewise linear in the threshold, which moves little, so Newton's method soon ends. */
static void step_level(Round *round, guint level) {
  const EchCoverModel *model = round->model;
  const double *now = round->shares.now, *steps = round->shares.steps, *prices = round->prices;
  double *shares = round->stepped;
  double low = -1, high = INFINITY, threshold = round->thresholds[level];
  for (guint attempt = 0; attempt < 60; attempt++) {
    double excess = -(double)model->budget[level], slope = 0;
    for (guint site = round->first[level]; site < round->first[level + 1]; site++) {
      double share = now[site] + steps[site] * (prices[site] - threshold);
      shares[site] = clamp(share, 0, 1);
      excess += shares[site];
      slope += steps[site] * (shares[site] == share);
    }
    round->thresholds[level] = threshold;
    if (fabs(excess) < 1e-7 || (threshold == 0 && excess < 0))
      return;
    *(excess > 0 ? &low : &high) = threshold;
    double next = slope > 0 ? MAX(threshold + excess / slope, 0) : low;
    if (next <= low || next >= high)
      next = isinf(high) ? 2 * threshold + 1 : (MAX(low, 0) + high) / 2;
    threshold = next;
  }
}

static void price_patch(guint index, guint thread, gpointer data) {
  const Round *round = data;
  Patch *patch = &round->patches[index];
  for (guint service = 0; service < round->n_services; service++)
    ech_cover_tile_gather(&patch->tile, service, patch->multipliers[service].now);
}

static void serve_patch(const Round *round, Patch *patch, const double *shares) {
  for (guint service = 0; service < round->n_services; service++)
    ech_cover_tile_scatter(&patch->tile, service, shares,
                           round->relaxation->served[service] + patch->tile.first);
}

/* It goes on to the next iteration's prices, so that threads meet once in each. */
static void step_patch(guint index, guint thread, gpointer data) {
  const Round *round = data;
  Patch *patch = &round->patches[index];
  serve_patch(round, patch, round->reflected);
  round->step_multipliers(patch->duals, patch->tile.n_points, round->pull);
  price_patch(index, thread, data);
}

static void iterate(Round *round, guint iteration) {
  add_up_prices(round);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    step_level(round, level);
  double pull = round->pull = 1.0 / (iteration + 2);
  const Track *shares = &round->shares;
  for (guint site = 0; site < count_sites(round); site++) {
    round->reflected[site] = 2 * round->stepped[site] - shares->now[site];
    shares->now[site] = (1 - pull) * round->reflected[site] + pull * shares->anchor[site];
  }
  work_on_patches(round, step_patch);
}

/* Sets a level's margins, and returns the sum of its best prices. */
static double weigh_level(Round *round, guint level) {
  const EchCoverModel *model = round->model;
  guint count = ech_cover_model_count(model, level), budget = model->budget[level];
  if (count == 0)
    return 0;
  const double *prices = round->prices + model->first[level];
  double *ranked = memcpy(round->reflected, prices, count * sizeof *prices);
  double best_left = budget < count ? ech_cover_select(ranked, count, budget) : 0;
  double worst_taken = INFINITY, sum = 0;
  for (guint i = 0; i < budget; i++) {
    worst_taken = MIN(worst_taken, ranked[i]);
    sum += ranked[i];
  }
  for (guint i = 0; i < count; i++)
    round->relaxation->margins[model->first[level] + i] =
        prices[i] - (prices[i] >= worst_taken ? best_left : worst_taken);
  return sum;
}

/* Most sites are priced far too low to open, and can sit out a round. */
static double find_least_margin(Round *round, guint level) {
  const EchCoverRelaxation *self = round->relaxation;
  guint first = self->model->first[level], count = ech_cover_model_count(self->model, level);
  guint n_shared = 0;
  for (guint site = first; site < first + count; site++)
    n_shared += self->shares[site] > 0;
  guint wanted = 2 * MAX(n_shared, self->model->budget[level]) + count / 10 + 20;
  if (wanted >= count)
    return -INFINITY;
  memcpy(round->reflected, self->margins + first, count * sizeof(double));
  return MIN(ech_cover_select(round->reflected, count, wanted), 0);
}

static void list_sites(Round *round) {
  const EchCoverRelaxation *self = round->relaxation;
  guint count = 0;
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    double least = find_least_margin(round, level);
    for (guint site = self->model->first[level]; site < self->model->first[level + 1]; site++) {
      round->sites[count] = site;
      round->stepped[count] = self->shares[site];
      count += self->shares[site] > 0 || self->margins[site] >= least;
    }
    round->first[level + 1] = count;
  }
}

static double distance_moved(const Track *track, const double *values, guint count) {
  double sum = 0;
  for (guint i = 0; i < count; i++)
    if (track->steps[i] > 0)
      sum += (values[i] - track->anchor[i]) * (values[i] - track->anchor[i]) / track->steps[i];
  return sum;
}

static void end_patch(guint index, guint thread, gpointer data) {
  const Round *round = data;
  const EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  Patch *patch = &round->patches[index];
  serve_patch(round, patch, round->stepped);
  double left_over = 0, magnitude = 0, estimate = 0;
  for (guint point = patch->tile.first; point < patch->tile.first + patch->tile.n_points; point++) {
    double weight = (double)model->weights[point], covered = 1, charged = 0;
    for (guint service = 0; service < round->n_services; service++) {
      double served = MIN(self->served[service][point], 1);
      charged += self->multipliers[service][point];
      if (model->needs[service][point] == ECH_NEED_OPEN)
        covered = MIN(covered, served);
      else if (model->needs[service][point] == ECH_NEED_FORCED)
        estimate -= 2 * (1 - served) * MAX(weight, self->multipliers[service][point]);
    }
    left_over += weight - charged;
    magnitude += weight + charged;
    estimate += weight * covered;
  }
  patch->left_over = left_over;
  patch->magnitude = magnitude;
  patch->estimate = estimate;
  for (guint service = 0; service < round->n_services; service++)
    patch->moved += distance_moved(&patch->multipliers[service], patch->duals[service].stepped,
                                   patch->tile.n_points);
  ech_cover_tile_clear(&patch->tile);
  g_free(patch->memory);
}

/* The side that had further to go gets longer steps in the next round. */
static void rebalance(const Round *round) {
  EchCoverRelaxation *self = round->relaxation;
  double primal = distance_moved(&round->shares, round->stepped, count_sites(round)), dual = 0;
  for (guint i = 0; i < round->n_patches; i++)
    dual += round->patches[i].moved;
  if (primal > 0 && dual > 0)
    self->balance = clamp(self->balance * clamp(sqrt(sqrt(primal / dual)), 0.5, 2), 0.01, 100);
}

static void price_sites(guint task, guint thread, gpointer data) {
  const Round *round = data;
  const EchCoverModel *model = round->model;
  guint end = MIN((task + 1) * SITES_PER_TASK, model->n_sites);
  for (guint site = task * SITES_PER_TASK; site < end; site++) {
    round->prices[site] = 0;
    for (guint service = 0; service < round->n_services; service++)
      round->prices[site] +=
          ech_spans_sum_row(&model->points_of[service], site, round->totals[service]);
  }
}

/* The bound prices every site, whether it took part or not. */
static void conclude(Round *round) {
  EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  for (guint i = 0; i < count_sites(round); i++)
    self->shares[round->sites[i]] = round->stepped[i];
  for (guint service = 0; service < round->n_services; service++) {
    double *totals = round->totals[service], total = totals[0] = 0;
    for (guint point = 0; point < model->n_points; point++)
      totals[point + 1] = total += self->multipliers[service][point];
  }
  ech_pool_run(round->pool, model->n_sites / SITES_PER_TASK + 1, price_sites, round);
  double left_over = 0;
  self->estimate = (double)model->secured;
  for (const Patch *patch = round->patches; patch < round->patches + round->n_patches; patch++) {
    self->estimate += patch->estimate;
    left_over += patch->left_over + ROUNDING * patch->magnitude;
  }
  self->bound = (double)model->secured + left_over;
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    self->bound += weigh_level(round, level);
}

guint64 ech_cover_relaxation_improve(EchCoverRelaxation *relaxation, guint n_iterations,
                                     EchRun *run) {
  const EchCoverModel *model = relaxation->model;
  gsize n_sites = model->n_sites + 1, n_points = model->n_points + 1;
  g_autofree double *memory = g_new(double, 6 * n_sites + ECH_N_SERVICES * n_points);
  g_autofree guint *sites = g_new(guint, n_sites);
  g_autofree Patch *patches = g_new0(Patch, ech_cover_count_tiles(model));
  const EchCoverKernels *kernels = ech_cover_kernels();
  gboolean has_upper = model->first[1] < model->n_sites;
  Round round = {
      .relaxation = relaxation,
      .model = model,
      .n_services = has_upper ? 2 : 1,
      .pool = ech_cover_get_pool(run),
      .patches = patches,
      .n_patches = ech_cover_count_tiles(model),
      .step_multipliers = has_upper ? kernels->step_two_services : kernels->step_one_service,
      .sites = sites,
      .prices = memory,
      .reflected = memory + n_sites,
      .stepped = memory + 2 * n_sites,
      .totals = {memory + 6 * n_sites, memory + 6 * n_sites + n_points},
  };
  list_sites(&round);
  round.shares = start_track(round.stepped, count_sites(&round), &(double *){memory + 3 * n_sites});

  choose_steps(&round);
  work_on_patches(&round, price_patch);
  for (guint iteration = 0; iteration < n_iterations; iteration++) {
    iterate(&round, iteration);
    if (ech_cover_is_interrupted(run))
      break;
  }
  work_on_patches(&round, end_patch);
  guint64 size = ech_cover_model_size(model),
          per_point = 2 * round.n_services * (guint64)model->n_points;
  guint64 per_iteration =
      per_point + (size - per_point) * (count_sites(&round) + 1) / (model->n_sites + 1);
  rebalance(&round);
  conclude(&round);
  return n_iterations * per_iteration + 4 * size;
}

EchCoverRelaxation *ech_cover_relaxation_solve_roughly(EchCoverModel *model, EchRun *run) {
  EchCoverRelaxation *relaxation = ech_cover_relaxation_new(model);
  for (guint round = 0; round < ROUGH_ROUNDS && !ech_cover_is_interrupted(run); round++)
    ech_cover_relaxation_improve(relaxation, ROUGH_ITERATIONS, run);
  return relaxation;
}

void ech_cover_relaxation_round(const EchCoverRelaxation *relaxation, guint64 *genome) {
  for (guint site = 0; site < relaxation->model->n_sites; site++)
    if (relaxation->shares[site] > ECH_COVER_ROUNDING_SHARE)
      ech_genome_flip(genome, relaxation->model->genes[site]);
}

guint ech_cover_relaxation_decide(const EchCoverRelaxation *relaxation, double wanted,
                                  guint8 *choices) {
  guint n_decided = 0;
  for (guint site = 0; site < relaxation->model->n_sites; site++) {
    double margin = relaxation->margins[site];
    if (relaxation->bound - fabs(margin) < wanted) {
      choices[site] = margin > 0 ? ECH_CHOICE_OPEN : ECH_CHOICE_CLOSED;
      n_decided++;
    }
  }
  return n_decided;
}
