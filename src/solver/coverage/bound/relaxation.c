/* The method is the primal-dual hybrid gradient, reflected and anchored as in Halpern's iteration,
 * and restarted every round. Steps are scaled by the shares and multipliers as the round starts:
 * few of them are far from zero, and those few can then take long steps. */
#include "solver/coverage/bound/relaxation.h"

#include "solver/coverage/bound/kernels.h"
#include "solver/coverage/bound/select.h"

#include <math.h>
#include <string.h>

/* More than the rounding error of a bound, relative to the sum of all multipliers and weights. */
#define ROUNDING 1e-12

/* One vector of the iteration. */
typedef struct {
  double *now, *anchor, *steps;
} Track;

typedef struct {
  EchCoverRelaxation *relaxation;
  const EchCoverModel *model;
  guint n_services; /* those that some site offers */
  Track shares, multipliers[ECH_N_SERVICES];
  EchCoverDuals duals[ECH_N_SERVICES]; /* the multipliers, as the kernel sees them */
  EchCoverStepFunc step_multipliers;
  guint *sites;                         /* those that take part */
  guint first[ECH_COVER_LEVELS + 1];    /* in that list, by level */
  double *stepped, *prices, *reflected; /* like the track of the shares, by index in the list */
  double *totals;                       /* by point, and one more */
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

static guint first_offering(const Round *round, guint service) {
  return service == ECH_BASIC ? 0 : round->first[1];
}

static guint count_sites(const Round *round) { return round->first[ECH_COVER_LEVELS]; }

/* Adds to each site the sum over the points to which it gives the service. */
static void add_site_sums(const Round *round, guint service, const double *by_point,
                          double *by_site) {
  const EchCoverModel *model = round->model;
  double *totals = round->totals, total = 0;
  for (guint point = 0; point < model->n_points; point++) {
    totals[point] = total;
    total += by_point[point];
  }
  totals[model->n_points] = total;
  for (guint site = first_offering(round, service); site < count_sites(round); site++) {
    double sum = 0;
    ECH_FOR_SPANS (span, &model->points_of[service], round->sites[site])
      sum += totals[span->end] - totals[span->begin];
    by_site[site] += sum;
  }
}

/* Gives each point the sum over the sites that give it the service. */
static void find_point_sums(const Round *round, guint service, const double *by_site,
                            double *by_point) {
  const EchCoverModel *model = round->model;
  memset(by_point, 0, (model->n_points + 1) * sizeof *by_point);
  for (guint site = first_offering(round, service); site < count_sites(round); site++) {
    double amount = by_site[site];
    if (amount == 0)
      continue;
    ECH_FOR_SPANS (span, &model->points_of[service], round->sites[site]) {
      by_point[span->begin] += amount;
      by_point[span->end] -= amount;
    }
  }
  double total = 0;
  for (guint point = 0; point < model->n_points; point++)
    by_point[point] = total += by_point[point];
}

/* Diagonal steps that converge for any positive emphasis on sites and points (Schur's test). */
static void choose_steps(Round *round) {
  static const double least_emphasis[ECH_N_SERVICES] = {0.2, 0.1};
  const EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  double *emphasis = round->reflected, *loads = round->prices;
  memset(loads, 0, count_sites(round) * sizeof *loads);
  for (guint site = 0; site < count_sites(round); site++) {
    guint level = site >= round->first[1];
    double mean = (double)model->budget[level] / (round->first[level + 1] - round->first[level]);
    emphasis[site] = round->stepped[site] + mean;
  }
  for (guint service = 0; service < round->n_services; service++) {
    double *steps = round->multipliers[service].steps;
    for (guint point = 0; point < model->n_points; point++)
      if (model->needs[service][point] != ECH_NEED_MET)
        steps[point] = self->multipliers[service][point] +
                       least_emphasis[service] * (double)model->weights[point];
    add_site_sums(round, service, steps, loads);
    find_point_sums(round, service, emphasis, self->served[service]);
    for (guint point = 0; point < model->n_points; point++)
      steps[point] /= self->balance * MAX(self->served[service][point], 1e-9);
  }
  for (guint site = 0; site < count_sites(round); site++)
    round->shares.steps[site] = self->balance * emphasis[site] / MAX(loads[site], 0.01);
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

static void iterate(Round *round, guint iteration) {
  const EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  memset(round->prices, 0, count_sites(round) * sizeof(double));
  for (guint service = 0; service < round->n_services; service++)
    add_site_sums(round, service, round->multipliers[service].now, round->prices);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    step_level(round, level);
  double pull = 1.0 / (iteration + 2);
  const Track *shares = &round->shares;
  for (guint site = 0; site < count_sites(round); site++) {
    round->reflected[site] = 2 * round->stepped[site] - shares->now[site];
    shares->now[site] = (1 - pull) * round->reflected[site] + pull * shares->anchor[site];
  }
  for (guint service = 0; service < round->n_services; service++)
    find_point_sums(round, service, round->reflected, self->served[service]);
  round->step_multipliers(round->duals, model->n_points, pull);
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

static void list_sites(Round *round, gboolean all) {
  const EchCoverRelaxation *self = round->relaxation;
  guint count = 0;
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    double least = all ? -INFINITY : find_least_margin(round, level);
    for (guint site = self->model->first[level]; site < self->model->first[level + 1]; site++) {
      round->sites[count] = site;
      round->stepped[count] = self->shares[site];
      count += self->shares[site] > 0 || self->margins[site] >= least;
    }
    round->first[level + 1] = count;
  }
}

/* The bound prices every site, whether it took part or not. */
static void conclude(Round *round) {
  EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  for (guint i = 0; i < count_sites(round); i++)
    self->shares[round->sites[i]] = round->stepped[i];
  list_sites(round, TRUE);
  memset(round->prices, 0, model->n_sites * sizeof(double));
  for (guint service = 0; service < round->n_services; service++) {
    add_site_sums(round, service, self->multipliers[service], round->prices);
    find_point_sums(round, service, self->shares, self->served[service]);
  }
  double left_over = 0, magnitude = 0, estimate = 0;
  for (guint point = 0; point < model->n_points; point++) {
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
  self->estimate = (double)model->secured + estimate;
  self->bound = (double)model->secured + left_over + ROUNDING * magnitude;
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    self->bound += weigh_level(round, level);
}

static double distance_moved(const Track *track, const double *values, guint count) {
  double sum = 0;
  for (guint i = 0; i < count; i++)
    if (track->steps[i] > 0)
      sum += (values[i] - track->anchor[i]) * (values[i] - track->anchor[i]) / track->steps[i];
  return sum;
}

/* The side that had further to go gets longer steps in the next round. */
static void rebalance(const Round *round) {
  EchCoverRelaxation *self = round->relaxation;
  double primal = distance_moved(&round->shares, round->stepped, count_sites(round)), dual = 0;
  for (guint service = 0; service < round->n_services; service++)
    dual += distance_moved(&round->multipliers[service], self->multipliers[service],
                           round->model->n_points);
  if (primal > 0 && dual > 0)
    self->balance = clamp(self->balance * clamp(sqrt(sqrt(primal / dual)), 0.5, 2), 0.01, 100);
}

static Track start_track(const double *values, guint count, double **memory) {
  Track track = {*memory, *memory + count, *memory + 2 * (gsize)count};
  *memory += 3 * (gsize)count;
  memcpy(track.now, values, count * sizeof *values);
  memcpy(track.anchor, values, count * sizeof *values);
  return track;
}

static void start_multipliers(Round *round, guint service, double **memory) {
  const EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  Track track = start_track(self->multipliers[service], model->n_points, memory);
  double *limits = *memory;
  *memory += model->n_points;
  for (guint point = 0; point < model->n_points; point++)
    limits[point] = model->needs[service][point] == ECH_NEED_FORCED ? ECH_COVER_NO_LIMIT
                                                                    : (double)model->weights[point];
  round->multipliers[service] = track;
  round->duals[service] = (EchCoverDuals){track.now,   self->multipliers[service], track.anchor,
                                          track.steps, self->served[service],      limits};
}

guint64 ech_cover_relaxation_improve(EchCoverRelaxation *relaxation, guint n_iterations,
                                     EchRun *run) {
  const EchCoverModel *model = relaxation->model;
  g_autofree double *memory =
      g_new0(double, 6 * (gsize)model->n_sites + 9 * (gsize)model->n_points + 1);
  Round round = {relaxation, model, model->first[1] < model->n_sites ? 2 : 1, .prices = memory};
  round.reflected = round.prices + model->n_sites;
  round.stepped = round.reflected + model->n_sites;
  round.totals = round.stepped + model->n_sites;
  g_autofree guint *sites = g_new(guint, model->n_sites + 1);
  round.sites = sites;
  list_sites(&round, FALSE);
  double *rest = round.totals + model->n_points + 1;
  round.shares = start_track(round.stepped, count_sites(&round), &rest);
  for (guint service = 0; service < round.n_services; service++)
    start_multipliers(&round, service, &rest);
  const EchCoverKernels *kernels = ech_cover_kernels();
  round.step_multipliers =
      round.n_services == 1 ? kernels->step_one_service : kernels->step_two_services;

  choose_steps(&round);
  for (guint iteration = 0; iteration < n_iterations; iteration++) {
    iterate(&round, iteration);
    if (ech_cover_is_interrupted(run))
      break;
  }
  guint64 size = ech_cover_model_size(model),
          per_point = 2 * round.n_services * (guint64)model->n_points;
  guint64 per_iteration =
      per_point + (size - per_point) * (count_sites(&round) + 1) / (model->n_sites + 1);
  rebalance(&round);
  conclude(&round);
  return n_iterations * per_iteration + 4 * size;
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
