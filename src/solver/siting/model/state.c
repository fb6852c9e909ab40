#include "solver/siting/model/state.h"

/* Breaking a zone's floor at all costs as much as this share of its need, so that a near miss is
 * not nearly free. */
#define BREACH_SHARE 0.15
/* A zone's floor is first worth this share of the people of one facility. */
#define FIRST_STAKE 0.5
#define RATE_RISE 1.25
#define RATE_FALL 0.93
/* How far a rate may stray from the loss per person. */
#define LEAST_RATE 0.02
#define GREATEST_RATE 1e9
#define FORBIDDING_RATE 1e4

static double loss_per_person(EchSitingState *self) {
  if (!ech_siting_has_trips(self->model) || self->model->total == 0)
    return 1;
  return CLAMP(ech_siting_loss(self) / self->model->total, self->model->far * 1e-12,
               self->model->blocks->longest + G_MINDOUBLE);
}

/* However few people a zone has, its floor must outweigh what a facility earns elsewhere. */
static void choose_first_rates(EchSitingState *self) {
  const EchSitingModel *model = self->model;
  double n_units = 1 + ech_count_most_units(model->candidates);
  double usual = model->n_floors > 0 ? loss_per_person(self) : 0;
  for (guint i = 0; i < model->n_floors; i++) {
    double need = model->floors[i].total - model->floors[i].spare;
    self->penalty_rates[i] =
        usual * CLAMP(FIRST_STAKE * model->total / n_units / need, 1, GREATEST_RATE);
  }
}

EchSitingState *ech_siting_state_new(const EchSitingModel *model, const EchUnits *units) {
  EchSitingState *self = g_new0(EchSitingState, 1);
  self->model = ech_siting_model_ref(model);
  self->units = g_new0(EchUnits, model->candidates->count + 1);
  for (guint kind = 0; kind < 2; kind++)
    if (model->aim.trip_shares[kind] > 0)
      ech_trips_init(&self->trips[kind], model->blocks, model->far);
  if (model->reach)
    ech_unit_cover_init(&self->cover, model);
  self->shortfalls = g_new0(double, model->n_floors + 1);
  self->penalty_rates = g_new(double, model->n_floors + 1);
  self->gained = g_new0(double, model->n_floors + 1);
  self->broken = g_array_new(FALSE, FALSE, sizeof(guint));
  self->is_stale = TRUE;
  self->work = 4 * (guint64)model->candidates->count + 8 * (guint64)model->blocks->n_points + 2000;
  g_autoptr(GArray) open = ech_list_scattered(model->candidates, units);
  for (guint i = 0; i < open->len; i++)
    ech_siting_add(self, g_array_index(open, guint, i));
  choose_first_rates(self);
  return self;
}

void ech_siting_state_free(EchSitingState *state) {
  ech_trips_clear(&state->trips[0]);
  ech_trips_clear(&state->trips[1]);
  ech_unit_cover_clear(&state->cover);
  ech_siting_model_unref(state->model);
  g_free(state->units);
  g_free(state->shortfalls);
  g_free(state->penalty_rates);
  g_free(state->gained);
  g_array_unref(state->broken);
  g_free(state);
}

static void spend(EchSitingState *self, double amount) {
  double sum = self->spent + amount, taken = sum - self->spent;
  self->spent_error += (self->spent - (sum - taken)) + (amount - taken);
  self->spent = sum;
}

static void step(EchSitingState *self, guint candidate, int change) {
  const EchCandidate *about = &self->model->candidates->at[candidate];
  self->units[candidate] += change;
  self->counts[about->group] += change;
  spend(self, change * about->price);
  for (guint kind = 0; kind < 2; kind++)
    if (ech_siting_takes_trips(self->model, candidate, kind))
      (change > 0 ? ech_trips_open : ech_trips_close)(&self->trips[kind], about->site);
  if (self->model->reach)
    ech_unit_cover_step(&self->cover, candidate, change);
  self->is_stale = TRUE;
  self->work += 30;
}

void ech_siting_add(EchSitingState *state, guint candidate) { step(state, candidate, 1); }

void ech_siting_drop(EchSitingState *state, guint candidate) { step(state, candidate, -1); }

gboolean ech_siting_keeps_counts(const EchSitingState *state, const EchGroupCounts *counts) {
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    if (state->counts[group] < counts->least[group] || state->counts[group] > counts->most[group])
      return FALSE;
  return ech_siting_money_left(state) >= 0;
}

static void refresh(EchSitingState *self) {
  if (!self->model->reach)
    return;
  ech_unit_cover_refresh(&self->cover);
  if (!self->is_stale)
    return;
  self->is_stale = FALSE;
  g_array_set_size(self->broken, 0);
  for (guint i = 0; i < self->model->n_floors; i++) {
    const EchFloor *floor = &self->model->floors[i];
    self->shortfalls[i] =
        ech_gains_between(self->cover.people, floor->begin, floor->end, ECH_GAIN_AT_MOST) -
        floor->spare;
    if (self->shortfalls[i] > 0)
      g_array_append_val(self->broken, i);
  }
  self->work += 3 * self->model->n_floors;
}

static double sum_trips(const EchSitingState *self) {
  double sum = 0;
  for (guint kind = 0; kind < 2; kind++)
    if (self->model->aim.trip_shares[kind] > 0)
      sum += self->model->aim.trip_shares[kind] * ech_trips_sum(&self->trips[kind]);
  return sum;
}

double ech_siting_loss(EchSitingState *state) {
  refresh(state);
  const EchSitingModel *model = state->model;
  return sum_trips(state) +
         (model->aim.values_cover
              ? ech_gains_before(state->cover.value, model->blocks->n_points, ECH_GAIN_AT_MOST)
              : 0);
}

double ech_siting_cost(EchSitingState *state) {
  const EchSitingModel *model = state->model;
  guint *const *units = state->cover.units;
  double value = 0, busy = model->aim.busy;
  for (guint point = 0; point < model->blocks->n_points && model->aim.values_cover; point++)
    if (units[0][point] > 0 && units[1][point] > 0)
      value += model->weights[point] * (busy > 0 ? 1 - pow(busy, units[0][point]) : 1);
  state->work += model->aim.values_cover ? model->blocks->n_points * (busy > 0 ? 20 : 2) : 0;
  return sum_trips(state) - value;
}

static double penalise(const EchSitingState *self, guint index, double shortfall) {
  const EchFloor *floor = &self->model->floors[index];
  double breach = index < self->model->n_zone_floors
                      ? BREACH_SHARE * (floor->total - floor->spare)
                      : floor->total / (4.0 * self->model->blocks->n_points);
  return shortfall > 0 ? self->penalty_rates[index] * (shortfall + breach) : 0;
}

static guint get_broken(const EchSitingState *self, guint i) {
  return g_array_index(self->broken, guint, i);
}

double ech_siting_penalty(EchSitingState *state) {
  refresh(state);
  double penalty = 0;
  for (guint i = 0; i < state->broken->len; i++)
    penalty += penalise(state, get_broken(state, i), state->shortfalls[get_broken(state, i)]);
  return penalty;
}

double ech_siting_violation(EchSitingState *state) {
  refresh(state);
  const EchSitingModel *model = state->model;
  double violation = 0;
  for (guint i = 0; i < state->broken->len; i++) {
    const EchFloor *floor = &model->floors[get_broken(state, i)];
    violation += BREACH_SHARE + state->shortfalls[get_broken(state, i)] /
                                    (floor->total - floor->spare + G_MINDOUBLE);
  }
  for (guint kind = 0; kind < 2 && !model->aim.may_strand; kind++)
    if (model->aim.trip_shares[kind] > 0)
      violation += ech_trips_stranded(&state->trips[kind]);
  return violation;
}

double ech_siting_rank(EchSitingState *state) {
  double violation = ech_siting_violation(state);
  const EchSitingModel *model = state->model;
  if (violation == 0)
    return ech_siting_cost(state);
  return model->greatest_cost + (model->greatest_cost - model->least_cost + 1) * (1 + violation);
}

/* Adds a candidate's gains in the broken zones to `gained`. */
static void gain_by_zone(EchSitingState *self, guint candidate) {
  const EchSitingModel *model = self->model;
  const EchCandidate *about = &model->candidates->at[candidate];
  for (guint service = 0; service < about->level; service++)
    ECH_FOR_SPANS (span, &model->reach->points_of[service], candidate)
      for (guint zone = model->zone_of[span->begin];
           zone < model->n_zone_floors && model->floors[zone].begin < span->end; zone++) {
        if (self->shortfalls[zone] > 0)
          self->gained[zone] += ech_gains_between(
              self->cover.people, MAX(span->begin, model->floors[zone].begin),
              MIN(span->end, model->floors[zone].end), ech_gain_kind(about, service));
        self->work += 4;
      }
}

static double gain_in_penalty(EchSitingState *self, guint candidate) {
  guint n_zones = self->model->n_zone_floors;
  if (get_broken(self, 0) < n_zones)
    gain_by_zone(self, candidate);
  if (get_broken(self, self->broken->len - 1) == n_zones)
    self->gained[n_zones] = ech_unit_cover_gain(&self->cover, self->cover.people, candidate);
  double gain = 0;
  for (guint i = 0; i < self->broken->len; i++) {
    guint floor = get_broken(self, i);
    if (self->gained[floor] == 0)
      continue;
    /* The slack lets rounding pass where a floor leaves nobody to spare. */
    double left = self->shortfalls[floor] - self->gained[floor] * (1 + 1e-9);
    gain += penalise(self, floor, self->shortfalls[floor]) - penalise(self, floor, left);
    self->gained[floor] = 0;
  }
  self->work += self->broken->len;
  return gain;
}

double ech_siting_gain(EchSitingState *state, guint candidate) {
  refresh(state);
  const EchSitingModel *model = state->model;
  double gain = model->aim.values_cover
                    ? ech_unit_cover_gain(&state->cover, state->cover.value, candidate)
                    : 0;
  for (guint kind = 0; kind < 2; kind++)
    if (ech_siting_takes_trips(model, candidate, kind))
      gain += model->aim.trip_shares[kind] *
              ech_trips_gain(&state->trips[kind], model->candidates->at[candidate].site);
  return gain + (state->broken->len > 0 ? gain_in_penalty(state, candidate) : 0);
}

void ech_siting_forbid_breaches(EchSitingState *state) {
  for (guint i = 0; i < state->model->n_floors; i++)
    state->penalty_rates[i] *= FORBIDDING_RATE;
  state->has_fixed_rates = TRUE;
}

void ech_siting_adapt_penalties(EchSitingState *state) {
  if (state->model->n_floors == 0 || state->has_fixed_rates)
    return;
  refresh(state);
  double usual = loss_per_person(state);
  for (guint i = 0; i < state->model->n_floors; i++) {
    /* A zone's floor either binds or does not, so its rate hardly needs to fall. */
    double fall = i < state->model->n_zone_floors ? sqrt(sqrt(RATE_FALL)) : RATE_FALL;
    double rate = state->penalty_rates[i] * (state->shortfalls[i] > 0 ? RATE_RISE : fall);
    state->penalty_rates[i] = CLAMP(rate, LEAST_RATE * usual, GREATEST_RATE * usual);
  }
}

guint ech_siting_draw_needy_point(EchSitingState *state, EchRandom *random) {
  refresh(state);
  const EchSitingModel *model = state->model;
  state->work += 60;
  if (state->broken->len > 0 && ech_random_below(random, 3) > 0) {
    const EchFloor *floor =
        &model->floors[get_broken(state, ech_random_below(random, state->broken->len))];
    return ech_gains_draw_point(state->cover.people, floor->begin, floor->end, random);
  }
  if (!ech_siting_has_trips(model))
    return ech_gains_draw_point(state->cover.value, 0, model->blocks->n_points, random);
  state->work += 2 * model->blocks->n_blocks;
  return ech_trips_draw_point(&state->trips[ech_random_unit(random) < model->aim.trip_shares[1]],
                              random);
}

guint64 ech_siting_get_work(const EchSitingState *state) {
  return state->work + state->trips[0].work + state->trips[1].work + state->cover.work;
}
