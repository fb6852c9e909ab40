/* The bound that a relaxation's multipliers prove, however far they have converged. */
#include "solver/coverage/bound/select.h"
#include "solver/siting/bound/relaxation.h"

#include <stdatomic.h>

/* More than the rounding error of a bound, relative to the sum of its terms' sizes. */
#define ROUNDING 2e-13
/* While a pricing takes the work of this many rounds or more, all are priced once in so many. */
#define LEAST_SAMPLING 3
#define ROUNDS_PER_PRICING 6
/* Candidates that one task prices, and the most tasks for cover, whose prices are quickly found. */
#define PART 256
#define MAX_PARTS 32
/* Units that add less than this share of a point's weight are summed as a series. */
#define LEAST_WORTH_COUNTING 1e-12

double ech_siting_lp_value_point(const EchSitingModel *model, guint point, double multiplier,
                                 double *units) {
  double weight = model->aim.values_cover ? model->weights[point] : 0, busy = model->aim.busy;
  double step = weight * (1 - busy), value = step - multiplier;
  *units = 1;
  while ((step *= busy) > multiplier) {
    if (step < LEAST_WORTH_COUNTING * weight || *units >= 64)
      return value + step / (1 - busy);
    value += step - multiplier;
    ++*units;
  }
  return value;
}

typedef struct {
  const EchSpans *spans;
  const guint *candidates;
  guint count, n_parts;
  const double *before; /* by point: the sum of the multipliers before it */
  double *prices;
  _Atomic guint64 work;
} NeedPricing;

static void price_spans(guint task, guint thread, gpointer data) {
  NeedPricing *self = data;
  const EchSpans *spans = self->spans;
  const double *before = self->before;
  guint64 work = 0;
  guint end = (guint64)self->count * (task + 1) / self->n_parts;
  for (guint i = (guint64)self->count * task / self->n_parts; i < end; i++) {
    guint candidate = self->candidates[i];
    double sum = 0;
    ECH_FOR_SPANS (span, spans, candidate)
      sum += before[span->end] - before[span->begin];
    self->prices[candidate] += sum;
    work += 4 + spans->starts[candidate + 1] - spans->starts[candidate];
  }
  self->work += work;
}

guint64 ech_siting_lp_price_needs(const EchSitingLp *lp, const guint *candidates, guint count,
                                  double *prices, double *scratch, double *const needs[2]) {
  const EchSitingModel *model = lp->model;
  guint n_points = model->blocks->n_points, n_parts = CLAMP(count / PART, 1, MAX_PARTS);
  guint64 work = 0;
  for (guint service = 0; model->reach && service < model->reach->n_services; service++) {
    double total = 0;
    for (guint point = 0; point < n_points; point++) {
      scratch[point] = total;
      total += needs[service][point];
    }
    scratch[n_points] = total;
    NeedPricing pricing = {
        &model->reach->points_of[service], candidates, count, n_parts, scratch, prices};
    ech_pool_run(lp->pool, n_parts, price_spans, &pricing);
    work += n_points + pricing.work;
  }
  return work;
}

void ech_siting_lp_sum_service(const EchSitingModel *model, guint service, const guint *candidates,
                               guint count, const double *shares, double *sums) {
  guint n_points = model->blocks->n_points;
  memset(sums, 0, (n_points + 1) * sizeof *sums);
  for (guint i = 0; i < count; i++) {
    double share = shares[candidates[i]];
    if (share == 0)
      continue;
    ECH_FOR_SPANS (span, &model->reach->points_of[service], candidates[i]) {
      sums[span->begin] += share;
      sums[span->end] -= share;
    }
  }
  double total = 0;
  for (guint point = 0; point < n_points; point++)
    sums[point] = total += sums[point];
}

typedef struct {
  double value, size;
} Sum;

static void add_term(Sum *sum, double term) {
  sum->value += term;
  sum->size += fabs(term);
}

typedef struct {
  EchSitingLp *lp;
  guint kind;
  const guint *open;
  guint n_open;
  EchRanges multipliers;
  _Atomic guint64 work;
  atomic_bool is_interrupted;
} TripPricing;

static guint64 price_sheet(const EchTripSheet *sheet, double *prices, gpointer data) {
  const TripPricing *self = data;
  const EchSitingLp *lp = self->lp;
  guint64 work = 0;
  for (guint point = sheet->first; point < sheet->end; point++) {
    double weight = lp->model->aim.trip_shares[self->kind] * lp->model->blocks->weights[point],
           trip = lp->now.trips[self->kind][point];
    const EchDestination *first = lp->lists[self->kind].of_point[point], *next = first;
    for (; next->distance < trip; next++)
      prices[next->member] += weight * (trip - next->distance);
    work += 4 + 2 * (next - first);
  }
  return work;
}

/* A price is what the candidate would save people whose trips were as long as their multipliers. */
static void price_part(guint task, guint thread, gpointer data) {
  TripPricing *self = data;
  const EchSitingModel *model = self->lp->model;
  g_autofree guint *near = g_new(guint, model->blocks->n_blocks + 1);
  guint64 work = 0;
  guint end = MIN((task + 1) * PART, self->n_open);
  for (guint i = task * PART; i < end && !self->is_interrupted; i++) {
    if (i % 32 == 0 && ech_siting_lp_is_interrupted(self->lp))
      self->is_interrupted = TRUE;
    guint candidate = self->open[i];
    if (ech_siting_takes_trips(model, candidate, self->kind))
      self->lp->prices[candidate] +=
          model->aim.trip_shares[self->kind] *
          ech_ranges_gain(&self->multipliers, model->blocks, model->candidates->at[candidate].site,
                          near, &work);
  }
  self->work += work;
}

/* FALSE when it was interrupted. */
static gboolean price_trips(EchSitingLp *self, guint kind, const guint *open, guint n_open,
                            Sum *sum) {
  const EchBlocks *blocks = self->model->blocks;
  gboolean within_lists = self->lists_all;
  for (guint point = 0; point < blocks->n_points; point++) {
    add_term(sum, self->model->aim.trip_shares[kind] * blocks->weights[point] *
                      self->now.trips[kind][point]);
    within_lists &= self->now.trips[kind][point] <= self->lists[kind].caps.of_point[point];
  }
  TripPricing pricing = {self, kind, open, n_open};
  if (within_lists) {
    self->work +=
        ech_trip_lists_sum(&self->lists[kind], price_sheet, &pricing, self->prices, self->pool);
    return TRUE;
  }
  ech_ranges_init(&pricing.multipliers, blocks, 0);
  memcpy(pricing.multipliers.of_point, self->now.trips[kind], blocks->n_points * sizeof(double));
  ech_ranges_update_all(&pricing.multipliers, blocks);
  ech_pool_run(self->pool, (n_open + PART - 1) / PART, price_part, &pricing);
  ech_ranges_clear(&pricing.multipliers);
  self->work += pricing.work;
  return !pricing.is_interrupted;
}

static void price_cover(EchSitingLp *self, const guint *open, guint n_open, Sum *sum) {
  const EchSitingModel *model = self->model;
  const EchIterate *now = &self->now;
  g_autofree double *scratch = g_new(double, model->blocks->n_points + 1);
  self->work += ech_siting_lp_price_needs(self, open, n_open, self->prices, scratch, now->needs);
  for (guint i = 0; i < model->n_floors; i++)
    add_term(sum, now->floors[i] * (model->floors[i].total - model->floors[i].spare -
                                    1e-12 * model->floors[i].total));
  double overall = model->n_floors > model->n_zone_floors ? now->floors[model->n_zone_floors] : 0;
  for (guint point = 0; point < model->blocks->n_points; point++) {
    guint zone = model->zone_of[point];
    double units, advanced = model->reach->n_services > 1 ? now->needs[1][point] : 0;
    double earned =
        ech_siting_lp_value_point(model, point, now->needs[0][point], &units) - advanced +
        model->weights[point] * (overall + (zone < model->n_zone_floors ? now->floors[zone] : 0));
    add_term(sum, -MAX(earned, 0));
    sum->size += 4 * (now->needs[0][point] + advanced);
  }
}

/* The best choice within a group's counts, through the price at its edge. FALSE when there is none.
 */
static gboolean choose_best(EchSitingLp *self, EchGroup group, GArray *scratch, Sum *sum) {
  const guint *first = self->model->candidates->first;
  gint64 least = self->counts.least[group], most = self->counts.most[group], n_gainful = 0;
  g_array_set_size(scratch, 0);
  for (guint i = first[group]; i < first[group + 1]; i++) {
    least -= self->lower[i];
    most -= self->lower[i];
    for (guint unit = self->lower[i]; unit < self->upper[i]; unit++) {
      g_array_append_val(scratch, self->prices[i]);
      n_gainful += self->prices[i] > 0;
    }
  }
  if (most < 0 || least > MIN((gint64)scratch->len, most))
    return FALSE;
  guint taken = (guint)CLAMP(n_gainful, least, most);
  double *prices = (double *)scratch->data, in = INFINITY;
  double out = taken < scratch->len ? ech_cover_select(prices, scratch->len, taken) : -INFINITY;
  for (guint i = 0; i < taken; i++) {
    in = MIN(in, prices[i]);
    add_term(sum, -prices[i]);
  }
  /* Where the count may change, a unit can come or go without another making way. */
  self->last_in[group] = taken < most ? MIN(in, 0) : in;
  self->first_out[group] = taken > least ? MAX(out, 0) : out;
  return TRUE;
}

/* Prices the listed candidates, and one in `sampling` of the others. */
static void price(EchSitingLp *lp, guint sampling) {
  const EchSitingModel *model = lp->model;
  guint count = model->candidates->count, n_open = 0;
  g_autofree guint *open = g_new(guint, count + 1);
  for (guint i = 0; i < count; i++) {
    lp->prices[i] = 0;
    open[n_open] = i;
    n_open += lp->upper[i] > 0 && (lp->listed[i] || (i + lp->n_samples) % sampling == 0);
  }
  Sum sum = {0};
  lp->bound = -INFINITY;
  for (guint kind = 0; kind < 2; kind++)
    if (model->aim.trip_shares[kind] > 0 && !price_trips(lp, kind, open, n_open, &sum))
      return;
  if (model->reach)
    price_cover(lp, open, n_open, &sum);
  for (guint row = 0; row < lp->cuts->len; row++) {
    const EchCut *cut = lp->cuts->pdata[row];
    double multiplier = lp->now.cuts[row];
    add_term(&sum, multiplier * cut->least);
    for (guint i = 0; multiplier > 0 && i < cut->count; i++)
      lp->prices[cut->members[i]] += multiplier * cut->coefficients[i];
    lp->work += multiplier > 0 ? cut->count : 1;
  }
  for (guint i = 0; i < n_open; i++)
    add_term(&sum, -lp->prices[open[i]] * lp->lower[open[i]]);
  g_autoptr(GArray) scratch = g_array_sized_new(FALSE, FALSE, sizeof(double), n_open);
  gboolean possible = TRUE;
  for (EchGroup group = 0; group < ECH_N_GROUPS && possible; group++)
    possible = choose_best(lp, group, scratch, &sum);
  lp->bound = possible ? sum.value - ROUNDING * sum.size : INFINITY;
  lp->work += 4 * count + 30 * n_open + 10 * model->blocks->n_points;
}

void ech_siting_lp_price(EchSitingLp *lp) {
  guint64 before = lp->work;
  price(lp, 1);
  lp->pricing_work = lp->work - before;
}

/* A sample proves nothing, but it shows as well which candidates to list. */
void ech_siting_lp_price_or_sample(EchSitingLp *lp, guint64 round_work) {
  guint64 sampling = lp->pricing_work / (round_work + 1);
  if (lp->lists_all || sampling < LEAST_SAMPLING || ++lp->n_samples % ROUNDS_PER_PRICING == 0) {
    ech_siting_lp_price(lp);
    return;
  }
  price(lp, (guint)MIN(sampling, G_MAXUINT));
  lp->bound = -INFINITY;
}

void ech_siting_lp_narrow(EchSitingLp *lp, double cutoff) {
  const EchCandidates *candidates = lp->model->candidates;
  if (!isfinite(lp->bound))
    return;
  double room = cutoff - lp->bound, money = candidates->budget;
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++)
    money -= candidates->at[i].price * lp->lower[i];
  money += 1e-9 * candidates->budget;
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++) {
    EchGroup group = candidates->at[i].group;
    if (lp->lower[i] == lp->upper[i])
      continue;
    if (lp->last_in[group] - lp->prices[i] >= room || candidates->at[i].price > money)
      lp->upper[i] = lp->lower[i];
    else if (lp->prices[i] - lp->first_out[group] >= room)
      lp->lower[i] = lp->upper[i];
  }
}
