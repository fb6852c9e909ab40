#include "solver/capacity/flow/state.h"

#include "solver/engine/random.h"

/* So many more have opened than closed, while a change is made. */
#define LEAD 3

void ech_capacity_tally_add(EchCapacityTally *tally, const EchCapacityModel *model, guint candidate,
                            int change) {
  tally->counts[model->candidates->at[candidate].group] += change;
  tally->spent += change * model->candidates->at[candidate].price;
  tally->fixed_cost += change * model->fixed_costs[candidate];
  for (guint stage = 0; stage < model->n_stages; stage++)
    tally->supplies[stage] += change * model->capacities[stage][candidate];
  tally->hash ^= ech_random_next(&(EchRandom){candidate});
}

double ech_capacity_tally_get_lack(const EchCapacityTally *tally, const EchCapacityModel *model,
                                   guint stage) {
  double lack = model->needs[stage] - tally->supplies[stage];
  return lack > ECH_AMOUNT_TOLERANCE * model->points->total ? lack : 0;
}

gboolean ech_capacity_tally_will_do(const EchCapacityTally *tally, const EchCapacityModel *model) {
  const EchGroupCounts *counts = &model->candidates->counts;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    if (tally->counts[group] < counts->least[group] || tally->counts[group] > counts->most[group])
      return FALSE;
  for (guint stage = 0; stage < model->n_stages; stage++)
    if (ech_capacity_tally_get_lack(tally, model, stage) > 0)
      return FALSE;
  return tally->spent <= model->candidates->budget;
}

EchCapacityTally ech_capacity_tally_of(const EchCapacityModel *model, const EchUnits *units) {
  EchCapacityTally tally = {0};
  for (guint i = 0; i < model->candidates->count; i++)
    if (units[i])
      ech_capacity_tally_add(&tally, model, i, 1);
  return tally;
}

static GArray *new_list(void) { return g_array_new(FALSE, FALSE, sizeof(guint)); }

static void set_open(EchCapacityState *self, guint candidate, gboolean open) {
  self->units[candidate] = open;
  ech_capacity_tally_add(&self->tally, self->model, candidate, open ? 1 : -1);
  if (self->model->candidates->at[candidate].group == ECH_GROUP_FIXED)
    return;
  if (open) {
    g_array_append_val(self->open, candidate);
    return;
  }
  guint index = self->open->len - 1;
  while (g_array_index(self->open, guint, index) != candidate)
    index--;
  g_array_remove_index_fast(self->open, index);
}

/* Finds those whom the candidate would take, and what they would pay. */
static EchFilling foresee_sales(EchCapacityState *self, guint trip, guint candidate) {
  const EchCapacityModel *model = self->model;
  const EchLiveTransport *transport = self->transports[trip];
  ech_market_offer_trip(&self->market, trip, candidate, &self->values[trip],
                        transport ? ech_live_transport_quote(transport, candidate) : 0);
  return ech_market_sell(&self->market, model->capacities[model->trips[trip].stage][candidate]);
}

/* A sketch charges no price, so that those who are served stop asking. */
static void foresee_opening(EchCapacityState *self, guint trip, guint candidate) {
  EchFilling filling = foresee_sales(self, trip, candidate);
  double price = self->transports[trip] ? filling.price : 0;
  for (const EchItem *buyer = self->market.buyers; buyer < self->market.buyers + filling.count;
       buyer++)
    self->values[trip].of_point[buyer->index] -= buyer->gain - price;
  self->foreseen -= filling.profit;
}

/* Its points turn to their next best at today's prices. */
static void foresee_closing(EchCapacityState *self, guint trip, guint candidate) {
  const EchLiveTransport *transport = self->transports[trip];
  guint slot = ech_live_transport_find(transport, candidate);
  const GArray *shipments = transport->shipments[slot];
  EchValues *values = &self->values[trip];
  g_array_append_val(self->leaving[trip], slot);
  self->foreseen += transport->slots[slot].capacity * ech_live_transport_get_rent(transport, slot);
  for (guint i = 0; i < shipments->len; i++) {
    guint point = g_array_index(shipments, EchShipment, i).to, ball = point / ECH_POINTS_IN_BALL;
    double value;
    ech_live_transport_find_cheapest(transport, point, self->leaving[trip], &value);
    self->foreseen += self->model->points->demands[point] * (value - values->of_point[point]);
    values->of_point[point] = value;
    values->of_ball[ball] = MAX(values->of_ball[ball], value);
  }
}

static void change(EchCapacityState *self, guint candidate, gboolean open) {
  const EchCapacityModel *model = self->model;
  set_open(self, candidate, open);
  if (self->cover)
    (open ? ech_live_cover_open : ech_live_cover_close)(self->cover, candidate);
  self->has_reach_values = FALSE;
  g_array_append_val(open ? self->added : self->dropped, candidate);
  if (ech_capacity_tier(model, candidate) < model->n_tiers)
    self->foreseen = -INFINITY;
}

void ech_capacity_drop(EchCapacityState *state, guint candidate) {
  change(state, candidate, FALSE);
  for (guint trip = 0; trip < state->model->n_trips; trip++)
    if (ech_capacity_serves_trip(state->model, trip, candidate))
      foresee_closing(state, trip, candidate);
}

static void foresee_cover(EchCapacityState *self, guint candidate) {
  for (guint service = 0; service < self->model->candidates->at[candidate].level; service++) {
    double *values = self->reach_values[service].of_point;
    ech_market_offer_reach(&self->market, service, candidate, values, 0);
    ech_market_sell(&self->market, ech_capacity_of_reach(self->model, service, candidate));
    for (const EchItem *buyer = self->market.buyers;
         buyer < self->market.buyers + self->market.count; buyer++)
      values[buyer->index] *= 1 - buyer->amount / self->model->points->weights[buyer->index];
  }
  self->has_reach_values = TRUE;
}

void ech_capacity_add(EchCapacityState *state, guint candidate) {
  gboolean had_reach_values = state->has_reach_values;
  change(state, candidate, TRUE);
  if (had_reach_values && state->added->len % (state->adds_between_guesses + 1) > 0)
    foresee_cover(state, candidate);
  for (guint trip = 0; trip < state->model->n_trips; trip++)
    if (ech_capacity_serves_trip(state->model, trip, candidate))
      foresee_opening(state, trip, candidate);
}

EchCapacityState *ech_capacity_state_new(const EchCapacityModel *model, const EchUnits *units,
                                         const EchCoverFloors *floors, const EchRun *run) {
  const EchWeightedPoints *points = model->points;
  EchCapacityState *self = g_new(EchCapacityState, 1);
  *self = (EchCapacityState){model,
                             run,
                             .units = g_new0(EchUnits, model->candidates->count + 1),
                             .open = new_list(),
                             .dropped = new_list(),
                             .added = new_list()};
  ech_market_init(&self->market, model);
  for (guint trip = 0; trip < model->n_trips; trip++) {
    ech_values_init(&self->values[trip], points);
    ech_values_init(&self->kept_values[trip], points);
    for (guint point = 0; point < points->count; point++)
      self->values[trip].of_point[point] = model->trips[trip].shortage_cost;
    ech_values_sum_up(&self->values[trip], points);
    self->leaving[trip] = new_list();
  }
  for (guint service = 0; service < model->n_reaches; service++)
    ech_values_init(&self->reach_values[service], points);
  if (model->n_reaches > 0)
    self->cover = ech_live_cover_new(&self->market, floors ? floors : &model->floors);
  gboolean is_sketch =
      !ech_capacity_tally_will_do((EchCapacityTally[]){ech_capacity_tally_of(model, units)}, model);
  for (guint i = 0; i < model->candidates->count; i++)
    if (units[i] && is_sketch)
      ech_capacity_add(self, i);
    else if (units[i])
      change(self, i, TRUE);
  return self;
}

void ech_capacity_state_free(EchCapacityState *state) {
  for (guint trip = 0; trip < state->model->n_trips; trip++) {
    g_clear_pointer(&state->transports[trip], ech_live_transport_free);
    ech_values_clear(&state->values[trip]);
    ech_values_clear(&state->kept_values[trip]);
    g_array_unref(state->leaving[trip]);
  }
  for (guint service = 0; service < state->model->n_reaches; service++)
    ech_values_clear(&state->reach_values[service]);
  g_clear_pointer(&state->cover, ech_live_cover_free);
  ech_market_clear(&state->market);
  g_free(state->units);
  g_array_unref(state->open);
  g_array_unref(state->dropped);
  g_array_unref(state->added);
  g_free(state);
}

static const double *get_reach_values(EchCapacityState *self, guint service) {
  self->hopes.shortfall = self->penalty;
  if (!self->has_reach_values)
    ech_live_cover_guess_values(self->cover, &self->hopes, self->reach_values);
  self->has_reach_values = TRUE;
  return self->reach_values[service].of_point;
}

double ech_capacity_foresee_gain(EchCapacityState *state, guint candidate) {
  const EchCapacityModel *model = state->model;
  double gain = 0;
  for (guint trip = 0; trip < model->n_trips; trip++)
    if (ech_capacity_serves_trip(model, trip, candidate))
      gain += foresee_sales(state, trip, candidate).profit;
  for (guint service = 0; service < model->n_reaches; service++) {
    double capacity = ech_capacity_of_reach(model, service, candidate);
    if (capacity == 0)
      continue;
    ech_market_offer_reach(&state->market, service, candidate, get_reach_values(state, service), 0);
    gain += ech_market_sell(&state->market, capacity).profit;
  }
  return gain;
}

double ech_capacity_get_want(EchCapacityState *state, guint point) {
  const EchWeightedPoints *points = state->model->points;
  double want = 0;
  for (guint trip = 0; trip < state->model->n_trips; trip++)
    want += points->demands[point] * state->values[trip].of_point[point];
  for (guint service = 0; service < state->model->n_reaches; service++)
    want += points->weights[point] * get_reach_values(state, service)[point];
  return want;
}

static void apply(EchLiveTransport *transport, const GArray *candidates, guint index,
                  void (*func)(EchLiveTransport *transport, guint candidate)) {
  if (index < candidates->len &&
      ech_live_transport_involves(transport, g_array_index(candidates, guint, index)))
    func(transport, g_array_index(candidates, guint, index));
}

/* Opening leads, so that those who must leave have somewhere to go. */
static void update_transport(EchCapacityState *self, guint trip) {
  EchLiveTransport *transport = self->transports[trip];
  if (!transport)
    self->transports[trip] = ech_live_transport_new(&self->market, trip, self->units);
  for (guint i = 0; transport && i < MAX(self->added->len, self->dropped->len + LEAD); i++) {
    apply(transport, self->added, i, ech_live_transport_open);
    if (i >= LEAD)
      apply(transport, self->dropped, i - LEAD, ech_live_transport_close);
  }
}

static gboolean settle_transports(EchCapacityState *self, double limit) {
  guint n_trips = self->model->n_trips;
  for (guint trip = 0; trip < n_trips; trip++)
    update_transport(self, trip);
  self->transports_changed = TRUE;
  for (guint trip = 0; trip < n_trips; trip++) {
    double other = n_trips == 2 ? ech_live_transport_get_bound(self->transports[1 - trip]) : 0;
    if (!ech_live_transport_settle(self->transports[trip], limit - other, self->run))
      return FALSE;
  }
  return TRUE;
}

static void sum_up(EchCapacityState *self) {
  const EchCapacityModel *model = self->model;
  self->cost = self->tally.fixed_cost;
  self->shortfall = self->cover ? ech_live_cover_get_shortfall(self->cover) : 0;
  self->shortage = 0;
  if (model->values_cover)
    self->cost -= ech_live_cover_count(self->cover, model->zones->count);
  for (guint trip = 0; trip < model->n_trips; trip++) {
    double shortage = ech_live_transport_get_shortage(self->transports[trip]);
    self->cost += self->transports[trip]->cost + shortage * model->trips[trip].shortage_cost;
    self->shortage += shortage;
  }
}

double ech_capacity_settle(EchCapacityState *state, double limit) {
  double rest = state->tally.fixed_cost;
  if (state->transports[0] && rest + state->foreseen > limit)
    return INFINITY;
  if (state->cover) {
    ech_live_cover_settle(state->cover);
    rest += state->penalty * ech_live_cover_get_shortfall(state->cover);
  }
  if (!settle_transports(state, limit - rest))
    return INFINITY;
  sum_up(state);
  double score = ech_capacity_get_score(state);
  return score <= limit ? score : INFINITY;
}

static void forget_change(EchCapacityState *self) {
  for (guint trip = 0; trip < self->model->n_trips; trip++) {
    ech_values_copy(&self->values[trip], &self->kept_values[trip], self->model->points);
    g_array_set_size(self->leaving[trip], 0);
  }
  g_array_set_size(self->dropped, 0);
  g_array_set_size(self->added, 0);
  self->foreseen = self->kept_trips;
  self->transports_changed = self->has_reach_values = FALSE;
  self->market.work += 100 + self->model->n_trips * self->model->points->count / 4;
}

static void keep_flows(EchCapacityState *self) {
  for (guint trip = 0; trip < self->model->n_trips; trip++)
    ech_live_transport_keep(self->transports[trip]);
  if (self->cover)
    ech_live_cover_keep(self->cover);
}

void ech_capacity_keep(EchCapacityState *state) {
  keep_flows(state);
  state->kept_trips = 0;
  for (guint trip = 0; trip < state->model->n_trips; trip++) {
    ech_live_transport_get_values(state->transports[trip], &state->kept_values[trip]);
    state->kept_trips += ech_live_transport_get_bound(state->transports[trip]);
  }
  state->kept_tally = state->tally = ech_capacity_tally_of(state->model, state->units);
  state->market.work += state->model->candidates->count;
  sum_up(state);
  forget_change(state);
}

void ech_capacity_undo(EchCapacityState *state) {
  for (guint i = state->added->len; i-- > 0;)
    set_open(state, g_array_index(state->added, guint, i), FALSE);
  for (guint i = 0; i < state->dropped->len; i++)
    set_open(state, g_array_index(state->dropped, guint, i), TRUE);
  state->tally = state->kept_tally;
  for (guint trip = 0; state->transports_changed && trip < state->model->n_trips; trip++)
    ech_live_transport_undo(state->transports[trip]);
  if (state->cover)
    ech_live_cover_undo(state->cover);
  sum_up(state);
  forget_change(state);
}

double ech_capacity_jump(EchCapacityState *state, const EchUnits *units, double limit) {
  for (guint i = 0; i < state->model->candidates->count; i++)
    if (units[i] != state->units[i])
      change(state, i, units[i]);
  for (guint trip = 0; trip < state->model->n_trips && state->transports[trip]; trip++)
    ech_live_transport_forgo_undoing(state->transports[trip]);
  state->tally = ech_capacity_tally_of(state->model, units);
  state->foreseen = -INFINITY;
  double score = ech_capacity_settle(state, limit);
  if (isfinite(score)) {
    ech_capacity_keep(state);
    return ech_capacity_get_score(state);
  }
  keep_flows(state);
  forget_change(state);
  return INFINITY;
}

double ech_capacity_get_score(const EchCapacityState *state) {
  return state->cost + state->penalty * state->shortfall +
         (state->shortage > 0 ? state->model->greatest_cost : 0);
}

double ech_capacity_get_rank(const EchCapacityState *state) {
  if (ech_capacity_is_feasible(state))
    return state->cost;
  return ech_capacity_cutoff(state->model, INFINITY) *
         (2 + (state->shortfall + state->shortage) / state->model->points->total);
}
