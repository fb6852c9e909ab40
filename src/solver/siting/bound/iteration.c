/* The primal-dual hybrid gradient method. The shares step along their prices, looking ahead by the
 * prices' last change; each multiplier then takes an exact proximal step. Steps are scaled by the
 * shares and multipliers as a round starts, and the next round starts from this one's average. */
#include "solver/siting/bound/relaxation.h"

/* A violation of one unit changes a multiplier by this share of its scale. */
#define BALANCE 0.17
/* A candidate with no share rests for the round when its price is this far below the edge. */
#define RESTING_MARGIN 0.45
/* A cut with no multiplier rests when it has this much slack. */
#define RESTING_SLACK 0.3
/* The rest were tuned together for the bound after 400 iterations; none is critical within a factor
 * of two. The candidates with no share have as much emphasis as this many times those with one. */
#define LEAST_EMPHASIS 2
/* The least scale of a need's multiplier, as a share of what the point is worth. */
#define LEAST_NEED 0.17
/* The scale of a trip's multiplier, as a share of its length. */
#define TRIP_SCALE 0.5
#define COVERED_EMPHASIS 0.35
/* The last part of a round, which is averaged. */
#define AVERAGED_SHARE 0.25

typedef struct {
  EchSitingLp *lp;
  const EchSitingModel *model;
  guint n_points, n_services;
  guint *moving, first[ECH_N_GROUPS + 2]; /* the candidates that take part, by group */
  GPtrArray *cuts;                        /* those that take part, over those candidates */
  guint *cut_rows;
  EchIterate now, steps;
  double *prices, *earlier_prices;     /* by candidate */
  double *earnings, *earlier_earnings; /* by point: the price of being covered */
  double *sums, *stepped;              /* scratch, by point and by candidate */
  double thresholds[ECH_N_GROUPS];
  guint64 work; /* of one iteration */
} Round;

/* What a function over the sheets of trips needs. */
typedef struct {
  const Round *round;
  guint kind;
  const double *emphasis;
  double pace;
} TripPass;

static void pass_over_trips(Round *round, EchSheetFunc func, TripPass pass, double *by_candidate) {
  for (pass.kind = 0; pass.kind < 2; pass.kind++)
    if (round->model->aim.trip_shares[pass.kind] > 0)
      round->work += ech_trip_lists_sum(&round->lp->lists[pass.kind], func, &pass, by_candidate,
                                        round->lp->pool);
}

static guint count_moving(const Round *round) { return round->first[ECH_GROUP_FIXED + 1]; }

static void choose_moving(Round *round) {
  EchSitingLp *self = round->lp;
  const EchCandidates *candidates = round->model->candidates;
  const EchCut *budget = ech_siting_lp_get_budget(self);
  guint count = 0;
  for (EchGroup group = 0; group <= ECH_GROUP_FIXED; group++) {
    double edge = group < ECH_GROUP_FIXED ? self->first_out[group] : -INFINITY;
    for (guint i = candidates->first[group]; i < candidates->first[group + 1]; i++) {
      double paid = budget && i < budget->count ? -budget->coefficients[i] * self->now.cuts[0] : 0;
      gboolean is_far_off = self->prices[i] < edge - RESTING_MARGIN * (fabs(edge) + paid +
                                                                       0.1 * self->facility_scale);
      self->now.shares[i] = CLAMP(self->now.shares[i], self->lower[i], self->upper[i]);
      if (self->upper[i] > 0 && (self->listed[i] || self->lists_all) &&
          (self->now.shares[i] > 0 || !is_far_off))
        round->moving[count++] = i;
    }
    round->first[group + 1] = count;
  }
}

/* `emphasis` is above zero for the moving candidates. */
static void choose_cuts(Round *round, const double *emphasis) {
  const GPtrArray *all = round->lp->cuts;
  round->cuts = g_ptr_array_new_with_free_func((GDestroyNotify)ech_cut_unref);
  round->cut_rows = g_new(guint, all->len + 1);
  for (guint row = 0; row < all->len; row++) {
    const EchCut *cut = all->pdata[row];
    double sum = 0;
    guint count = 0;
    for (guint i = 0; i < cut->count; i++) {
      sum += cut->coefficients[i] * round->now.shares[cut->members[i]];
      count += emphasis[cut->members[i]] > 0;
    }
    round->lp->work += 2 * cut->count;
    if (round->now.cuts[row] == 0 && sum > cut->least + RESTING_SLACK && cut->least > 0)
      continue;
    EchCut *part = ech_cut_new(count, cut->least);
    for (guint i = 0, kept = 0; i < cut->count; i++)
      if (emphasis[cut->members[i]] > 0) {
        part->members[kept] = cut->members[i];
        part->coefficients[kept++] = cut->coefficients[i];
      }
    round->cut_rows[round->cuts->len] = row;
    g_ptr_array_add(round->cuts, part);
  }
}

static double get_floor_rate(const Round *round, const double *by_floor, guint point) {
  const EchSitingModel *model = round->model;
  guint zone = model->zone_of[point];
  return (zone < model->n_zone_floors ? by_floor[zone] : 0) +
         (model->n_floors > model->n_zone_floors ? by_floor[model->n_zone_floors] : 0);
}

/* Steps: diagonal ones, which converge for any positive emphasis on the shares and any positive
 * scale of the multipliers (Schur's test). `loads` gathers the scales that each share meets. */

static guint64 choose_trip_steps(const EchTripSheet *sheet, double *loads, gpointer data) {
  const TripPass *pass = data;
  const Round *round = pass->round;
  guint kind = pass->kind;
  const EchTripLists *lists = &round->lp->lists[kind];
  for (guint point = sheet->first; point < sheet->end; point++) {
    double trip = round->now.trips[kind][point], met = 0;
    double scale = TRIP_SCALE * (trip + 0.2 * MIN(lists->caps.of_point[point],
                                                  2 * trip + round->lp->person_scale));
    double load =
        scale * round->model->aim.trip_shares[kind] * round->model->blocks->weights[point];
    for (const EchDestination *next = lists->of_point[point];
         isfinite(next->distance) && (next->distance < 1.1 * trip || met == 0); next++) {
      met += pass->emphasis[next->candidate];
      loads[next->member] += load;
    }
    round->steps.trips[kind][point] = BALANCE * scale / MAX(met, 1);
  }
  return 30 * (guint64)(sheet->end - sheet->first);
}

static void choose_cover_steps(Round *round, const double *emphasis, double *loads) {
  const EchSitingModel *model = round->model;
  double usual = round->lp->person_scale;
  g_autofree double *floor_scales = g_new(double, model->n_floors + 1);
  for (guint i = 0; i < model->n_floors; i++) {
    floor_scales[i] = 0.5 * round->now.floors[i] + 0.1 * usual;
    round->steps.floors[i] =
        BALANCE * floor_scales[i] / (COVERED_EMPHASIS * model->floors[i].total);
  }
  g_autofree double *scales = g_new(double, 2 * (gsize)round->n_points + 1);
  double *by_service[] = {scales, scales + round->n_points};
  for (guint point = 0; point < round->n_points; point++)
    round->steps.covered[point] =
        model->weights[point] * get_floor_rate(round, floor_scales, point);
  for (guint service = 0; service < round->n_services; service++) {
    ech_siting_lp_sum_service(model, service, round->moving, count_moving(round), emphasis,
                              round->sums);
    for (guint point = 0; point < round->n_points; point++) {
      double units = 1, need = round->now.needs[service][point];
      double at_stake = model->weights[point] * (usual * (1 - model->aim.busy) +
                                                 get_floor_rate(round, round->now.floors, point));
      double scale = by_service[service][point] =
          need + LEAST_NEED * round->lp->stakes[service][point] * at_stake / (1 + service);
      if (service == 0)
        ech_siting_lp_value_point(model, point, MAX(need, 0.01 * at_stake), &units);
      round->steps.needs[service][point] =
          BALANCE * scale / (MAX(round->sums[point], 0) + units * COVERED_EMPHASIS);
      round->steps.covered[point] += units * scale;
    }
  }
  for (guint point = 0; point < round->n_points; point++)
    round->steps.covered[point] = COVERED_EMPHASIS / (BALANCE * round->steps.covered[point]);
  ech_siting_lp_price_needs(round->lp, round->moving, count_moving(round), loads, round->sums,
                            by_service);
}

static void choose_cut_steps(Round *round, const double *emphasis, double *loads) {
  for (guint row = 0; row < round->cuts->len; row++) {
    const EchCut *cut = round->cuts->pdata[row];
    double met = 0,
           scale = 0.5 * round->now.cuts[round->cut_rows[row]] + 0.03 * round->lp->facility_scale;
    for (guint i = 0; i < cut->count; i++) {
      met += fabs(cut->coefficients[i]) * emphasis[cut->members[i]];
      loads[cut->members[i]] += fabs(cut->coefficients[i]) * scale;
    }
    round->steps.cuts[round->cut_rows[row]] = BALANCE * scale / MAX(met, 0.5);
  }
}

static void choose_steps(Round *round) {
  guint count = round->model->candidates->count;
  g_autofree double *emphasis = g_new0(double, count + 1), *loads = g_new0(double, count + 1);
  for (EchGroup group = 0; group <= ECH_GROUP_FIXED; group++) {
    double sum = 1;
    for (guint i = round->first[group]; i < round->first[group + 1]; i++)
      sum += round->now.shares[round->moving[i]];
    double least =
        MIN(LEAST_EMPHASIS * sum / (round->first[group + 1] - round->first[group] + 1), 0.2);
    for (guint i = round->first[group]; i < round->first[group + 1]; i++) {
      guint candidate = round->moving[i];
      gboolean is_fixed = round->lp->lower[candidate] == round->lp->upper[candidate];
      emphasis[candidate] = is_fixed ? 1e-9 : MIN(round->now.shares[candidate], 1) + least;
    }
  }
  choose_cuts(round, emphasis);
  pass_over_trips(round, choose_trip_steps, (TripPass){round, .emphasis = emphasis}, loads);
  if (round->n_services > 0)
    choose_cover_steps(round, emphasis, loads);
  choose_cut_steps(round, emphasis, loads);
  for (guint i = 0; i < count_moving(round); i++) {
    guint candidate = round->moving[i];
    round->steps.shares[candidate] =
        emphasis[candidate] / (BALANCE * (loads[candidate] + 1e-3 * round->lp->facility_scale));
  }
}

/* The shares' step */

static double share_at(const Round *round, guint index, double threshold, double *slope) {
  guint candidate = round->moving[index];
  double step = round->steps.shares[candidate], share = round->stepped[index] - step * threshold;
  double lower = round->lp->lower[candidate], upper = round->lp->upper[candidate];
  *slope += share > lower && share < upper ? step : 0;
  return CLAMP(share, lower, upper);
}

/* Finds the threshold on the prices at which the group's shares keep its counts, by Newton's method
 * within a bracket. */
static void project(Round *round, EchGroup group) {
  double least = round->lp->counts.least[group], most = round->lp->counts.most[group];
  double threshold = round->thresholds[group], low = -INFINITY, high = INFINITY;
  double stride = 0.05 * round->lp->facility_scale;
  for (guint trial = 0; trial < 40; trial++) {
    double sum = 0, slope = 0;
    for (guint i = round->first[group]; i < round->first[group + 1]; i++)
      sum += round->now.shares[round->moving[i]] = share_at(round, i, threshold, &slope);
    round->work += 3 * (round->first[group + 1] - round->first[group]);
    double excess = sum - (threshold > 0 ? most : threshold < 0 ? least : CLAMP(sum, least, most));
    if (fabs(excess) < 1e-7)
      break;
    *(excess > 0 ? &low : &high) = threshold;
    double next =
        slope > 0 ? threshold + excess / slope : threshold + copysign(stride *= 2, excess);
    if (!(next > low && next < high))
      next = (low + high) / 2;
    threshold = least < most && next * threshold < 0 ? 0 : next;
  }
  round->thresholds[group] = threshold;
}

static void step_shares(Round *round) {
  for (guint i = 0; i < round->first[ECH_GROUP_FIXED]; i++) {
    guint at = round->moving[i];
    round->stepped[i] =
        round->now.shares[at] +
        round->steps.shares[at] * (2 * round->prices[at] - round->earlier_prices[at]);
    round->earlier_prices[at] = round->prices[at];
  }
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    if (round->first[group] < round->first[group + 1])
      project(round, group);
  for (guint point = 0; point < round->n_points && round->n_services > 0; point++) {
    double covered =
        round->now.covered[point] +
        round->steps.covered[point] * (2 * round->earnings[point] - round->earlier_earnings[point]);
    round->now.covered[point] = CLAMP(covered, 0, 1);
    round->earlier_earnings[point] = round->earnings[point];
  }
}

/* The multipliers' steps. A pace of 0 leaves them, and only finds the prices. */

static guint64 step_trips(const EchTripSheet *sheet, double *prices, gpointer data) {
  const TripPass *pass = data;
  const Round *round = pass->round;
  const EchTripLists *lists = &round->lp->lists[pass->kind];
  const double *shares = round->now.shares, *weights = round->model->blocks->weights,
               *steps = round->steps.trips[pass->kind];
  double *trips = round->now.trips[pass->kind], pace = pass->pace,
         trip_share = round->model->aim.trip_shares[pass->kind];
  guint64 n_met = 0;
  for (guint point = sheet->first; point < sheet->end; point++) {
    const EchDestination *first = lists->of_point[point], *end = first;
    double step = pace * steps[point], trip = trips[point] + step;
    for (; end->distance < trip; end++) {
      trip -= step * shares[end->candidate];
      trip = MAX(trip, end->distance);
    }
    trips[point] = trip = MIN(trip, lists->caps.of_point[point]);
    double weight = trip_share * weights[point];
    for (const EchDestination *next = first; next < end; next++)
      prices[next->member] += weight * (trip - next->distance);
    n_met += end - first;
  }
  return 4 * n_met + 15 * (guint64)(sheet->end - sheet->first);
}

/* Below each further unit's worth to the point, the multiplier's step wants that unit too. */
static double step_backup(const EchSitingModel *model, guint point, double need, double pull) {
  double busy = model->aim.busy, worth = model->weights[point] * (1 - busy) * busy;
  for (guint units = 1; need < worth && units < 64 && pull > 0; units++, worth *= busy) {
    need += pull;
    if (need > worth)
      return worth;
  }
  return need;
}

static void step_needs(Round *round, guint service, double pace) {
  double *needs = round->now.needs[service];
  const double *steps = round->steps.needs[service], *covered = round->now.covered,
               *served = round->sums;
  ech_siting_lp_sum_service(round->model, service, round->moving, count_moving(round),
                            round->now.shares, round->sums);
  gboolean counts_units =
      service == 0 && round->model->aim.values_cover && round->model->aim.busy > 0;
  for (guint point = 0; point < round->n_points; point++) {
    double need = needs[point] + pace * steps[point] * (covered[point] - served[point]);
    if (counts_units)
      need = step_backup(round->model, point, need, pace * steps[point] * covered[point]);
    needs[point] = MAX(need, 0);
  }
  round->work += (counts_units ? 25 : 6) * (guint64)round->n_points;
}

static void step_cover(Round *round, double pace) {
  const EchSitingModel *model = round->model;
  const EchIterate *now = &round->now;
  for (guint service = 0; service < round->n_services; service++)
    step_needs(round, service, pace);
  double value = model->aim.values_cover, units;
  for (guint point = 0; point < round->n_points; point++)
    round->earnings[point] =
        (model->aim.busy > 0 ? ech_siting_lp_value_point(model, point, now->needs[0][point], &units)
                             : value * model->weights[point] - now->needs[0][point]) -
        (round->n_services > 1 ? now->needs[1][point] : 0);
  for (guint i = 0; i < model->n_floors; i++) {
    const EchFloor *floor = &model->floors[i];
    double shortfall = floor->total - floor->spare;
    for (guint point = floor->begin; point < floor->end; point++)
      shortfall -= model->weights[point] * now->covered[point];
    double rate = now->floors[i] + pace * round->steps.floors[i] * shortfall;
    now->floors[i] = MAX(rate, 0);
    for (guint point = floor->begin; point < floor->end && rate > 0; point++)
      round->earnings[point] += rate * model->weights[point];
  }
  round->work += 3 *
                 ech_siting_lp_price_needs(round->lp, round->moving, count_moving(round),
                                           round->prices, round->sums, now->needs) /
                 2;
}

static void step_cuts(Round *round, double pace) {
  for (guint row = 0; row < round->cuts->len; row++) {
    const EchCut *cut = round->cuts->pdata[row];
    double shortfall = cut->least, *multiplier = &round->now.cuts[round->cut_rows[row]];
    for (guint i = 0; i < cut->count; i++)
      shortfall -= cut->coefficients[i] * round->now.shares[cut->members[i]];
    double rate = *multiplier + pace * round->steps.cuts[round->cut_rows[row]] * shortfall;
    *multiplier = MAX(rate, 0);
    for (guint i = 0; i < cut->count && rate > 0; i++)
      round->prices[cut->members[i]] += rate * cut->coefficients[i];
    round->work += 10 + 2 * cut->count;
  }
}

static void step_multipliers(Round *round, double pace) {
  for (guint i = 0; i < count_moving(round); i++)
    round->prices[round->moving[i]] = 0;
  pass_over_trips(round, step_trips, (TripPass){round, .pace = pace}, round->prices);
  if (round->n_services > 0)
    step_cover(round, pace);
  step_cuts(round, pace);
}

static void iterate(Round *round, guint n_iterations) {
  EchSitingLp *self = round->lp;
  step_multipliers(round, 0);
  memcpy(round->earlier_prices, round->prices, round->model->candidates->count * sizeof(double));
  memcpy(round->earlier_earnings, round->earnings, round->n_points * sizeof(double));
  g_autofree double *total = g_new0(double, self->size);
  guint n_averaged = 0;
  for (guint done = 0;
       done < n_iterations && !(done % 4 == 3 && ech_siting_lp_is_interrupted(self)); done++) {
    step_shares(round);
    step_multipliers(round, 1);
    if (done + 1 < (1 - AVERAGED_SHARE) * n_iterations)
      continue;
    for (gsize i = 0; i < self->size; i++)
      total[i] += self->vector[i];
    round->work += self->size / 2;
    n_averaged++;
  }
  for (gsize i = 0; i < self->size && n_averaged > 0; i++)
    self->vector[i] = total[i] / n_averaged;
}

void ech_siting_lp_improve(EchSitingLp *lp, guint n_iterations) {
  const EchSitingModel *model = lp->model;
  gsize count = model->candidates->count + 1, n_points = model->blocks->n_points + 1;
  g_autofree double *steps = g_new0(double, lp->size);
  g_autofree double *by_candidate = g_new0(double, 3 * count),
                    *by_point = g_new0(double, 3 * n_points);
  g_autofree guint *moving = g_new(guint, count);
  Round round = {lp,
                 model,
                 model->blocks->n_points,
                 model->reach ? model->reach->n_services : 0,
                 moving,
                 .now = lp->now,
                 .steps = ech_siting_lp_view(lp, steps),
                 .prices = by_candidate,
                 .earlier_prices = by_candidate + count,
                 .stepped = by_candidate + 2 * count,
                 .earnings = by_point,
                 .earlier_earnings = by_point + n_points,
                 .sums = by_point + 2 * n_points};
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    round.thresholds[group] = isfinite(lp->first_out[group]) ? lp->first_out[group] : 0;
  choose_moving(&round);
  choose_steps(&round);
  iterate(&round, n_iterations);
  lp->work += round.work + 10 * lp->size;
  g_ptr_array_unref(round.cuts);
  g_free(round.cut_rows);
  ech_siting_lp_price_or_sample(lp, round.work);
}
