/* The method is the primal-dual hybrid gradient, reflected and anchored as in Halpern's iteration,
 * and restarted every round. Steps are scaled by the shares and multipliers as the round starts:
 * few of them are far from zero, and those few can then take long steps. */
#include "solver/coverage/relaxation.h"
#include "solver/coverage/tune.h"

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
  double *prices, *reflected; /* by site */
  double *totals;             /* by point, and one more */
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
  self->balance = T(BAL, 1);
  self->bound = INFINITY;
  return self;
}

EchCoverRelaxation *ech_cover_relaxation_new(EchCoverModel *model) {
  EchCoverRelaxation *self = allocate(model);
  for (guint site = 0; site < model->n_sites; site++) {
    guint level = ech_cover_model_level(model, site);
    self->shares[site] =
        (double)model->budget[level] / (model->first[level + 1] - model->first[level]);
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
  ech_cover_model_free(relaxation->model);
  g_free(relaxation->shares);
  g_free(relaxation->margins);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    g_free(relaxation->multipliers[service]);
    g_free(relaxation->served[service]);
  }
  g_free(relaxation);
}

static guint first_offering(const EchCoverModel *model, guint service) {
  return service == ECH_BASIC ? 0 : model->first[1];
}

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
  for (guint site = first_offering(model, service); site < model->n_sites; site++) {
    double sum = 0;
    ECH_FOR_SPANS (span, &model->points_of[service], site)
      sum += totals[span->end] - totals[span->begin];
    by_site[site] += sum;
  }
}

/* Gives each point the sum over the sites that give it the service. */
static void find_point_sums(const Round *round, guint service, const double *by_site,
                            double *by_point) {
  const EchCoverModel *model = round->model;
  memset(by_point, 0, (model->n_points + 1) * sizeof *by_point);
  for (guint site = first_offering(model, service); site < model->n_sites; site++) {
    double amount = by_site[site];
    if (amount == 0)
      continue;
    ECH_FOR_SPANS (span, &model->points_of[service], site) {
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
  const EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  double *emphasis = round->reflected, *loads = round->prices;
  memset(loads, 0, model->n_sites * sizeof *loads);
  for (guint site = 0; site < model->n_sites; site++) {
    guint level = ech_cover_model_level(model, site);
    double mean = (double)model->budget[level] / (model->first[level + 1] - model->first[level]);
    emphasis[site] = self->shares[site] * T(SH, 1) + T(EPS, 1) * mean;
  }
  for (guint service = 0; service < round->n_services; service++) {
    double *steps = round->multipliers[service].steps;
    for (guint point = 0; point < model->n_points; point++)
      if (model->needs[service][point] != ECH_NEED_MET)
        steps[point] = self->multipliers[service][point] * T(MU, 1) +
                       (service ? T(EPA, 0.1) : T(EPW, 0.2)) * (double)model->weights[point];
    add_site_sums(round, service, steps, loads);
    find_point_sums(round, service, emphasis, self->served[service]);
    for (guint point = 0; point < model->n_points; point++)
      steps[point] *= T(STEP, 1) / (self->balance * MAX(self->served[service][point], 1e-9));
  }
  for (guint site = 0; site < model->n_sites; site++)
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
  double *shares = round->relaxation->shares;
  double low = -1, high = INFINITY, threshold = round->thresholds[level];
  for (guint attempt = 0; attempt < 60; attempt++) {
    double excess = -(double)model->budget[level], slope = 0;
    for (guint site = model->first[level]; site < model->first[level + 1]; site++) {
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

/* The nearest multipliers that are allowed: together at most the weight, unless one is forced. */
static inline void project(const EchCoverModel *model, guint point, double *basic, double *advanced,
                           double basic_step, double advanced_step) {
  double weight = (double)model->weights[point];
  gboolean basic_forced = model->needs[ECH_BASIC][point] == ECH_NEED_FORCED;
  gboolean advanced_forced = model->needs[ECH_ADVANCED][point] == ECH_NEED_FORCED;
  if (G_UNLIKELY(basic_forced || advanced_forced)) {
    *basic = clamp(*basic, 0, basic_forced ? INFINITY : weight);
    *advanced = clamp(*advanced, 0, advanced_forced ? INFINITY : weight);
    return;
  }
  double excess = *basic + *advanced - weight;
  double on_edge = *basic - excess * basic_step / (basic_step + advanced_step);
  *basic = clamp(on_edge < *basic ? on_edge : *basic, 0, weight);
  *advanced = clamp(*advanced, 0, weight - *basic);
}

static void step_multipliers(Round *round) {
  const EchCoverRelaxation *self = round->relaxation;
  const Track *basic = &round->multipliers[ECH_BASIC], *advanced = basic + 1;
  for (guint point = 0; point < round->model->n_points; point++) {
    double first = basic->now[point] + basic->steps[point] * (1 - self->served[ECH_BASIC][point]);
    double second =
        advanced->now[point] + advanced->steps[point] * (1 - self->served[ECH_ADVANCED][point]);
    project(round->model, point, &first, &second, basic->steps[point], advanced->steps[point]);
    self->multipliers[ECH_BASIC][point] = first;
    self->multipliers[ECH_ADVANCED][point] = second;
  }
}

static void advance(const Track *track, const double *stepped, guint count, double pull) {
  for (guint i = 0; i < count; i++)
    track->now[i] = (1 - pull) * (2 * stepped[i] - track->now[i]) + pull * track->anchor[i];
}

static void iterate(Round *round, guint iteration) {
  const EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
  memset(round->prices, 0, model->n_sites * sizeof(double));
  for (guint service = 0; service < round->n_services; service++)
    add_site_sums(round, service, round->multipliers[service].now, round->prices);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    step_level(round, level);
  for (guint site = 0; site < model->n_sites; site++)
    round->reflected[site] = 2 * self->shares[site] - round->shares.now[site];
  for (guint service = 0; service < round->n_services; service++)
    find_point_sums(round, service, round->reflected, self->served[service]);
  step_multipliers(round);

  double pull = 1.0 / (iteration + 2);
  advance(&round->shares, self->shares, model->n_sites, pull);
  for (guint service = 0; service < round->n_services; service++)
    advance(&round->multipliers[service], self->multipliers[service], model->n_points, pull);
}

/* The value that would stand at an index if the values fell in order. Reorders them. */
static double select_falling(double *values, int count, int index) {
  for (int low = 0, high = count - 1; low < high;) {
    double pivot = values[index];
    int left = low, right = high;
    while (left <= right) {
      while (values[left] > pivot)
        left++;
      while (values[right] < pivot)
        right--;
      if (left <= right) {
        double held = values[left];
        values[left++] = values[right];
        values[right--] = held;
      }
    }
    low = right < index ? left : low;
    high = index < left ? right : high;
  }
  return values[index];
}

/* Sets a level's margins, and returns the sum of its best prices. */
static double weigh_level(Round *round, guint level) {
  const EchCoverModel *model = round->model;
  int count = model->first[level + 1] - model->first[level], budget = model->budget[level];
  if (count == 0)
    return 0;
  const double *prices = round->prices + model->first[level];
  double *ranked = memcpy(round->reflected, prices, count * sizeof *prices);
  double best_left = budget < count ? select_falling(ranked, count, budget) : 0;
  double worst_taken = INFINITY, sum = 0;
  for (int i = 0; i < budget; i++) {
    worst_taken = MIN(worst_taken, ranked[i]);
    sum += ranked[i];
  }
  for (int i = 0; i < count; i++)
    round->relaxation->margins[model->first[level] + i] =
        prices[i] - (prices[i] >= worst_taken ? best_left : worst_taken);
  return sum;
}

static void conclude(Round *round) {
  EchCoverRelaxation *self = round->relaxation;
  const EchCoverModel *model = round->model;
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
  double primal = distance_moved(&round->shares, self->shares, round->model->n_sites), dual = 0;
  for (guint service = 0; service < round->n_services; service++)
    dual += distance_moved(&round->multipliers[service], self->multipliers[service],
                           round->model->n_points);
  if (primal > 0 && dual > 0)
    self->balance =
        clamp(self->balance * clamp(pow(T(RB, 1) * primal / dual, T(RP, 0.25)), 0.5, 2), 0.01, 100);
}

static Track start_track(const double *values, guint count, double **memory) {
  Track track = {*memory, *memory + count, *memory + 2 * (gsize)count};
  *memory += 3 * (gsize)count;
  memcpy(track.now, values, count * sizeof *values);
  memcpy(track.anchor, values, count * sizeof *values);
  return track;
}

guint64 ech_cover_relaxation_improve(EchCoverRelaxation *relaxation, guint n_iterations) {
  const EchCoverModel *model = relaxation->model;
  g_autofree double *memory =
      g_new0(double, 5 * (gsize)model->n_sites + 7 * (gsize)model->n_points + 1);
  Round round = {relaxation, model, model->first[1] < model->n_sites ? 2 : 1, .prices = memory};
  round.reflected = round.prices + model->n_sites;
  round.totals = round.reflected + model->n_sites;
  double *rest = round.totals + model->n_points + 1;
  round.shares = start_track(relaxation->shares, model->n_sites, &rest);
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    round.multipliers[service] =
        start_track(relaxation->multipliers[service], model->n_points, &rest);

  choose_steps(&round);
  for (guint iteration = 0; iteration < n_iterations; iteration++)
    iterate(&round, iteration);
  rebalance(&round);
  conclude(&round);
  return (n_iterations + 3) * ech_cover_model_size(model);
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
