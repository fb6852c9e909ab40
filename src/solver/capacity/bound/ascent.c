#include "solver/capacity/bound/ascent.h"

#include <string.h>

/* The noise is averaged over about twenty steps. */
#define NOISE_BLEND 0.05
#define LEAST_NOISE 0.2
#define STRIDE_RISE 1.1
/* The stride falls after so many steps with no gain, and more as time goes on. */
#define LEAST_PATIENCE 2
#define STEPS_PER_PATIENCE 50
#define STRIDE_FALL 0.7
#define LONGEST_STRIDE 2
#define LEAST_BLEND 0.02
/* Steps aim past the cutoff by this share of the first gap, or they would never get there. */
#define OVERSHOOT 0.3
/* With no plan, they aim this much higher than they stand. */
#define BLIND_REACH 0.5
#define SAVING_OF_ONE_MORE 0.6
/* With no more than these, all take part in every step. */
#define FEW_CANDIDATES 300
#define CORE_PER_CATCHMENT 6
#define MOST_IN_CORE 0.5
#define LEAST_MEAN_IN_CORE 0.05
/* Sums of this size may be out by this share. */
#define ROUNDING 1e-13

/* A depot's points are valued alike, so that it earns its fixed cost and what one more facility
 * would save. In the plane that is about half the cost of one's trips. */
static void guess_trips(const EchCapacityState *state, guint trip, double *values, double *scales) {
  const EchCapacityModel *model = state->model;
  const EchLiveTransport *transport = state->transports[trip];
  const EchWeightedPoints *points = model->points;
  double mean = transport->cost > ECH_NEGLIGIBLE_COST ? transport->cost / points->total
                                                      : 1e-6 * model->trips[trip].shortage_cost;
  double fixed = state->tally.fixed_cost / points->total;
  double usual_load = points->total / MAX(1, transport->n_slots - ECH_FIRST_SLOT);
  for (guint slot = ECH_SLOT_OF_SHORTAGE; slot < transport->n_slots; slot++) {
    const GArray *shipments = transport->shipments[slot];
    const EchShipment *first = (const EchShipment *)shipments->data;
    double load = transport->slots[slot].sent, trips = 0;
    if (!transport->slots[slot].is_depot || shipments->len == 0)
      continue;
    for (const EchShipment *shipment = first; shipment < first + shipments->len; shipment++)
      trips += shipment->amount * (slot < ECH_FIRST_SLOT ? 3 * mean : shipment->unit_cost);
    double earnings = fixed > 0 ? fixed * load : SAVING_OF_ONE_MORE * mean * usual_load;
    double value = trips / load + earnings / fmax(load, usual_load / 10) +
                   fmin(transport->prices[ech_inlet(transport, slot)], mean);
    for (const EchShipment *shipment = first; shipment < first + shipments->len; shipment++)
      values[shipment->to] = slot < ECH_FIRST_SLOT ? value : fmax(value, shipment->unit_cost);
  }
  for (guint point = 0; point < points->count; point++)
    scales[point] = points->demands[point] > 0
                        ? (values[point] + mean + fixed) / 2 / points->demands[point]
                        : 0;
}

void ech_ascent_guess(const EchPricing *pricing, const EchCapacityState *state,
                      double **multipliers, double **scales) {
  const EchCapacityModel *model = pricing->model;
  const EchWeightedPoints *points = model->points;
  const EchMultiplierLayout *layout = &pricing->layout;
  double *values = *multipliers = g_new0(double, layout->count);
  double *moves = *scales = g_new0(double, layout->count);
  double unit = model->values_cover ? 1 : 0;
  for (guint trip = 0; trip < model->n_trips; trip++)
    guess_trips(state, trip, values + (gsize)trip * points->count,
                moves + (gsize)trip * points->count);
  for (guint i = 0; i < layout->reaches; i++)
    unit += moves[i] * pow(points->demands[i % points->count], 2) / points->total;
  for (guint i = layout->reaches; i < layout->floors; i++) {
    values[i] = 0.5 / model->n_reaches;
    moves[i] = unit / points->weights[(i - layout->reaches) % points->count];
  }
  for (guint floor = 0; floor < layout->tolls - layout->floors; floor++)
    if (ech_capacity_floor_need(model, &model->floors, floor) > 0)
      moves[layout->floors + floor] = unit / ech_capacity_floor_total(model, floor);
  for (guint i = layout->tolls; i < layout->count; i++)
    moves[i] = unit / pricing->cluster_weights[(i - layout->tolls) % layout->n_clusters];
}

EchAscent *ech_ascent_new(const EchCapacityModel *model, EchPool *pool) {
  EchAscent *self = g_new0(EchAscent, 1);
  ech_pricing_init(&self->pricing, model, pool);
  double **vectors[] = {&self->best,        &self->trial,     &self->slopes,
                        &self->mean_slopes, &self->direction, &self->noise};
  for (guint i = 0; i < G_N_ELEMENTS(vectors); i++)
    *vectors[i] = g_new0(double, self->pricing.layout.count);
  self->mean_opened = g_new0(double, model->candidates->count + 1);
  self->chosen = ech_candidates_new_units(model->candidates);
  return self;
}

void ech_ascent_free(EchAscent *ascent) {
  ech_pricing_clear(&ascent->pricing);
  g_free(ascent->best);
  g_free(ascent->trial);
  g_free(ascent->slopes);
  g_free(ascent->mean_slopes);
  g_free(ascent->direction);
  g_free(ascent->noise);
  g_free(ascent->mean_opened);
  g_free(ascent->chosen);
  g_free(ascent->takings);
  g_free(ascent);
}

/* Takes in the evaluation just made, of all the candidates that may open. */
static void prove(EchAscent *self, double cutoff) {
  const EchPricing *pricing = &self->pricing;
  EchMaster *master = &self->pricing.master;
  double margin = isinf(pricing->bound) ? 0 : ROUNDING * fabs(pricing->bound - master->cost);
  self->bound = fmax(self->bound, pricing->bound - margin);
  if (self->bound >= cutoff)
    return;
  guint count = 0;
  for (guint i = 0; i < master->core->len; i++) {
    guint candidate = ech_master_get_core(master, i);
    if (ech_master_is_free(master, candidate) &&
        pricing->loose - margin + master->regrets[candidate] >= cutoff)
      self->mean_opened[candidate] = master->least[candidate] = master->most[candidate] =
          master->opened[candidate] > 0.5;
    g_array_index(master->core, guint, count) = candidate;
    count += master->most[candidate];
  }
  g_array_set_size(master->core, count);
}

static void blend_takings(EchAscent *self, guint candidate, double blend) {
  guint count, n_points = self->pricing.model->points->count;
  const EchItem *sales = ech_pricing_get_sales(&self->pricing, candidate, &count);
  float *takings = self->takings + (gsize)candidate * n_points;
  for (guint point = 0; point < n_points; point++)
    takings[point] = blend < 1 ? takings[point] * (float)(1 - blend) : 0;
  for (guint i = 0; i < count && sales[i].index < n_points; i++)
    takings[sales[i].index] += (float)blend;
}

static void blend_noise(EchAscent *self) {
  const EchWeightedPoints *points = self->pricing.model->points;
  double blend = fmax(NOISE_BLEND, 1.0 / (self->n_steps + 1));
  for (guint first = 0; first < self->pricing.layout.floors; first += points->count)
    for (guint point = 0; point < points->count; point++) {
      double share = self->slopes[first + point] / points->weights[point];
      self->noise[first + point] = blend * share * share + (1 - blend) * self->noise[first + point];
    }
}

static void blend_in(EchAscent *self, double blend) {
  blend_noise(self);
  const EchMaster *master = &self->pricing.master;
  for (guint i = 0; i < self->pricing.layout.count; i++)
    self->mean_slopes[i] = blend * self->slopes[i] + (1 - blend) * self->mean_slopes[i];
  for (guint i = 0; i < master->core->len; i++) {
    guint candidate = ech_master_get_core(master, i);
    self->mean_opened[candidate] =
        blend * master->opened[candidate] + (1 - blend) * self->mean_opened[candidate];
    if (self->takings)
      blend_takings(self, candidate, blend);
  }
}

static void note_choice(EchAscent *self) {
  const EchMaster *master = &self->pricing.master;
  self->height = self->pricing.bound;
  memset(self->chosen, 0, self->pricing.model->candidates->count * sizeof *self->chosen);
  for (guint i = 0; i < master->core->len; i++)
    self->chosen[ech_master_get_core(master, i)] =
        master->opened[ech_master_get_core(master, i)] > 0.5;
}

static void widen_core(EchAscent *self) {
  EchMaster *master = &self->pricing.master;
  g_array_set_size(master->core, 0);
  for (guint i = 0; i < self->pricing.model->candidates->count; i++)
    if (master->most[i])
      g_array_append_val(master->core, i);
}

static gboolean is_in_use(const EchAscent *self, guint candidate) {
  return self->pricing.master.opened[candidate] > 0 ||
         self->mean_opened[candidate] >= LEAST_MEAN_IN_CORE ||
         self->pricing.upper_numbers[candidate] != G_MAXUINT;
}

/* The part of a facility's catchment that falls to one of its candidates. */
static double get_territory(const EchAscent *self, guint candidate) {
  const EchCapacityModel *model = self->pricing.model;
  return (double)model->points->count / (self->pricing.n_buyers[candidate] + 1) /
         ech_group_size(model->candidates, model->candidates->at[candidate].group);
}

/* Keeps those that are chosen or lately were, and the best of each short stretch of the curve: the
 * very best would all be in one town. FALSE if that would save too little. */
static gboolean narrow_core(EchAscent *self) {
  EchMaster *master = &self->pricing.master;
  guint n_all = master->core->len;
  g_autoptr(GArray) core = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint first = 0, end; first < n_all; first = end) {
    guint best = ECH_NO_CANDIDATE;
    double territory = 0;
    for (end = first; end < n_all && (territory < 1.0 / CORE_PER_CATCHMENT || end < first + 2);
         end++) {
      guint candidate = ech_master_get_core(master, end);
      territory += get_territory(self, candidate);
      if (!is_in_use(self, candidate) &&
          (best == ECH_NO_CANDIDATE || master->regrets[candidate] < master->regrets[best]))
        best = candidate;
    }
    for (guint i = first; i < end; i++) {
      guint candidate = ech_master_get_core(master, i);
      if (candidate == best || is_in_use(self, candidate))
        g_array_append_val(core, candidate);
    }
  }
  if (core->len > MOST_IN_CORE * n_all)
    return FALSE;
  for (guint i = 0; i < n_all; i++)
    if (!is_in_use(self, ech_master_get_core(master, i)))
      self->mean_opened[ech_master_get_core(master, i)] = 0;
  g_array_append_vals(g_array_set_size(master->core, 0), core->data, core->len);
  return TRUE;
}

static void renew_core(EchAscent *self, double cutoff) {
  widen_core(self);
  self->core_is_all = self->pricing.master.core->len <= FEW_CANDIDATES;
  if (!self->core_is_all) {
    ech_pricing_evaluate(&self->pricing, self->best, NULL);
    prove(self, cutoff);
    self->core_is_all = self->bound >= cutoff || !narrow_core(self);
  }
  ech_pricing_evaluate(&self->pricing, self->best, self->slopes);
  note_choice(self);
}

static gboolean has_no_slope(const EchAscent *self) {
  for (guint i = 0; i < self->pricing.layout.reaches; i++)
    if (self->slopes[i] != 0)
      return FALSE;
  return TRUE;
}

void ech_ascent_begin(EchAscent *ascent, const EchAscentPace *pace, double cutoff) {
  ascent->pace = *pace;
  ascent->stride = pace->first_stride;
  ascent->n_steps = ascent->n_failures = 0;
  ascent->bound = -INFINITY;
  memset(ascent->mean_opened, 0, ascent->pricing.model->candidates->count * sizeof(double));
  memset(ascent->mean_slopes, 0, ascent->pricing.layout.count * sizeof(double));
  renew_core(ascent, cutoff);
  blend_in(ascent, 1);
  ascent->is_exact = ascent->takings && has_no_slope(ascent);
  ascent->least_reach = OVERSHOOT * (cutoff - ascent->height);
  if (ascent->core_is_all)
    prove(ascent, cutoff);
}

void ech_ascent_take_over(EchAscent *ascent, const EchAscent *from) {
  gsize count = from->pricing.model->candidates->count,
        size = from->pricing.layout.count * sizeof(double);
  ascent->scales = from->scales;
  ascent->height = from->height;
  ascent->stride = from->stride;
  memcpy(ascent->best, from->best, size);
  memcpy(ascent->mean_slopes, from->mean_slopes, size);
  memcpy(ascent->noise, from->noise, size);
  memcpy(ascent->mean_opened, from->mean_opened, count * sizeof(double));
  memcpy(ascent->pricing.master.least, from->pricing.master.least, count * sizeof(EchUnits));
  memcpy(ascent->pricing.master.most, from->pricing.master.most, count * sizeof(EchUnits));
}

void ech_ascent_resume(EchAscent *ascent, const EchAscentPace *pace, double cutoff) {
  ascent->pace = *pace;
  ascent->stride = pace->first_stride;
  ascent->n_steps = STEPS_PER_PATIENCE;
  ascent->bound = -INFINITY;
  renew_core(ascent, cutoff);
}

void ech_ascent_review(EchAscent *ascent, double cutoff) {
  if (ascent->core_is_all || ascent->bound >= cutoff)
    return;
  renew_core(ascent, cutoff);
  if (ascent->core_is_all)
    prove(ascent, cutoff);
}

/* A point's shares stay within a triangle. Returns the people that the averages cover there. */
static double steer_shares(EchAscent *self, guint point) {
  const EchCapacityModel *model = self->pricing.model;
  double shares[2] = {0}, slopes[2] = {0}, covered = model->points->weights[point];
  guint first = self->pricing.layout.reaches + point, stride = model->points->count;
  for (guint service = 0; service < model->n_reaches; service++) {
    shares[service] = self->best[first + service * stride];
    slopes[service] = self->mean_slopes[first + service * stride];
    covered -= shares[service] * slopes[service];
    slopes[service] = shares[service] > 0 ? slopes[service] : fmax(slopes[service], 0);
  }
  if (shares[0] + shares[1] >= 1 - 1e-6 && slopes[0] + slopes[1] > 0) {
    double along = model->n_reaches == 2 ? (slopes[0] - slopes[1]) / 2 : 0;
    slopes[0] = shares[along > 0] > 0 ? along : 0;
    slopes[1] = -slopes[0];
  }
  for (guint service = 0; service < model->n_reaches; service++)
    self->direction[first + service * stride] = slopes[service];
  return covered;
}

/* Leaves the slopes that can be followed in `direction`, and returns their squared length. */
static double steer(EchAscent *self) {
  const EchCapacityModel *model = self->pricing.model;
  const EchMultiplierLayout *layout = &self->pricing.layout;
  double *floors = self->direction + layout->floors, length = 0;
  memcpy(self->direction, self->mean_slopes, layout->count * sizeof *self->direction);
  for (guint floor = 0; floor < layout->tolls - layout->floors; floor++)
    floors[floor] = ech_capacity_floor_need(model, &model->floors, floor);
  for (guint point = 0; model->n_reaches > 0 && point < model->points->count; point++) {
    double covered = steer_shares(self, point);
    int zone = ech_capacity_zone_of(model, point);
    floors[model->zones->count] -= covered;
    if (zone >= 0)
      floors[zone] -= covered;
  }
  for (guint i = 0; i < layout->count; i++) {
    double slope = self->best[i] > 0 ? self->direction[i] : MAX(self->direction[i], 0);
    /* Where many candidates compete, a small move has a large effect. */
    self->direction[i] = self->scales[i] * slope / sqrtf((float)(self->noise[i] + LEAST_NOISE));
    length += self->direction[i] * slope;
  }
  return length;
}

static void move(EchAscent *self, double step) {
  const EchCapacityModel *model = self->pricing.model;
  const EchMultiplierLayout *layout = &self->pricing.layout;
  for (guint i = 0; i < layout->count; i++)
    self->trial[i] = MAX(self->best[i] + step * self->direction[i], 0);
  for (guint point = 0; model->n_reaches > 0 && point < model->points->count; point++) {
    guint first = layout->reaches + point, stride = model->points->count;
    double unit = self->scales[first] * model->points->weights[point], shares[2] = {0};
    double worth = MAX(ech_pricing_get_worth(&self->pricing, self->best, point), unit / 20);
    for (guint service = 0; service < model->n_reaches; service++)
      shares[service] = MAX(0, self->best[first + service * stride] +
                                   step * self->direction[first + service * stride] / worth);
    double excess = MAX(shares[0] + shares[1] - 1, 0) / model->n_reaches;
    for (guint service = 0; service < model->n_reaches; service++)
      self->trial[first + service * stride] = CLAMP(shares[service] - excess, 0, 1);
  }
}

static double find_reach(const EchAscent *self, double cutoff) {
  const EchCapacityModel *model = self->pricing.model;
  double reach = fmax(cutoff - self->height, 0) + self->least_reach;
  if (cutoff <= model->greatest_cost)
    return reach;
  return fmin(reach, BLIND_REACH * fabs(self->height) + 1e-4 * cutoff +
                         0.1 * model->values_cover * model->points->total);
}

void ech_ascent_step(EchAscent *ascent, double cutoff) {
  double length = steer(ascent), gap = fmax(cutoff - ascent->height, 0);
  ascent->least_reach = fmin(ascent->least_reach, fmax(gap, 1e-4 * fabs(cutoff)));
  move(ascent, length > 0 ? ascent->stride * find_reach(ascent, cutoff) / length : 0);
  ech_pricing_evaluate(&ascent->pricing, ascent->trial, ascent->slopes);
  ascent->n_steps++;
  if (isinf(ascent->pricing.bound)) {
    ascent->bound = ascent->core_is_all ? INFINITY : ascent->bound;
    return;
  }
  ascent->is_exact = ascent->takings && has_no_slope(ascent);
  double blend = ascent->pace.blend * fmin(1, sqrt(ascent->stride / ascent->pace.first_stride));
  blend_in(ascent,
           ascent->is_exact ? 1 : fmax(fmax(blend, LEAST_BLEND), 1.0 / (ascent->n_steps + 1)));
  if (ascent->pricing.bound <= ascent->height) {
    if (++ascent->n_failures >= LEAST_PATIENCE + ascent->n_steps / STEPS_PER_PATIENCE) {
      ascent->stride *= STRIDE_FALL;
      ascent->n_failures = 0;
    }
    return;
  }
  double *best = ascent->trial;
  ascent->trial = ascent->best;
  ascent->best = best;
  ascent->stride = fmin(ascent->stride * STRIDE_RISE, LONGEST_STRIDE);
  ascent->n_failures = 0;
  note_choice(ascent);
  if (ascent->core_is_all)
    prove(ascent, cutoff);
}
