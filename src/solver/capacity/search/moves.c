#include "solver/capacity/search/search.h"

#define MOST_SAMPLES 12
#define MOST_DRAWS 4
/* A sketch may spend so many nanoseconds on weighing its samples. */
#define SKETCH_WORK 6e7
#define SKETCH_WORK_PER_POINT 15
#define GUESS_WORK_PER_POINT 100.0
#define LEAST_GUESSES 8
#define NEAR_SHARE 0.55
#define FAVOURED_SHARE 0.3
#define TRADE_SHARE 0.15
#define TRADE_DRAWS 20
#define POINTS_IN_CONTEST 6

/* Where to look for a candidate. */
typedef enum { NEAR_DROPPED, AMONG_FAVOURED, NEAR_WANT } Lead;

typedef struct {
  guint n_adds; /* the number aimed at, where the counts leave that open */
  guint n_samples;
  guint closed_groups; /* a bit for each that has nothing more to offer */
} Refill;

static const EchCandidate *get_candidate(const EchCapacitySearch *self, guint candidate) {
  return &self->model->candidates->at[candidate];
}

static gboolean chance(const EchCapacitySearch *self, double probability) {
  return ech_random_unit(self->random) < probability;
}

static guint draw_from(const EchCapacitySearch *self, const GArray *candidates) {
  return g_array_index(candidates, guint, ech_random_below(self->random, candidates->len));
}

static double measure(const EchCapacitySearch *self, guint candidate, guint point) {
  return ech_point_distance(self->model->points, get_candidate(self, candidate)->site, point);
}

static double get_money(const EchCapacitySearch *self) {
  return self->model->candidates->budget - self->state->tally.spent;
}

static gboolean may_add(const EchCapacitySearch *self, guint candidate) {
  const EchCapacityState *state = self->state;
  if (state->units[candidate] || get_candidate(self, candidate)->price > get_money(self) ||
      (self->advice->most && !self->advice->most[candidate]))
    return FALSE;
  for (guint i = 0; i < state->dropped->len; i++)
    if (g_array_index(state->dropped, guint, i) == candidate)
      return FALSE;
  return TRUE;
}

static gboolean may_drop(const EchCapacitySearch *self, guint candidate) {
  return !self->advice->least || !self->advice->least[candidate];
}

static guint draw_wanting_point(EchCapacitySearch *self) {
  guint winner = 0;
  double most = -INFINITY;
  for (guint i = 0; i < POINTS_IN_CONTEST * (self->state->kept_tally.hash ? 1 : 4); i++) {
    guint point = ech_random_below(self->random, self->model->points->count);
    double want = ech_capacity_get_want(self->state, point);
    winner = want > most ? point : winner;
    most = MAX(most, want);
  }
  return winner;
}

/* A short walk from neighbour to neighbour. */
static guint draw_near(const EchCapacitySearch *self, EchGroup group, guint point) {
  for (;;) {
    const EchIndexList *near = ech_look_up_neighbours(self->model, group, point);
    if (near->count == 0)
      return ECH_NO_CANDIDATE;
    guint candidate = near->at[ech_random_below(self->random, near->count)];
    if (chance(self, 0.7))
      return candidate;
    point = ech_look_up_anchor(self->model, candidate);
  }
}

static guint draw_candidate(EchCapacitySearch *self, EchGroup group, Lead lead, guint focus) {
  const EchCandidates *candidates = self->model->candidates;
  for (guint draw = 0; draw < MOST_DRAWS; draw++) {
    guint candidate = lead == AMONG_FAVOURED ? draw_from(self, self->advice->favoured)
                      : lead == NEAR_DROPPED ? draw_near(self, group, focus)
                                             : draw_near(self, group, draw_wanting_point(self));
    if (candidate != ECH_NO_CANDIDATE && candidates->at[candidate].group == group &&
        may_add(self, candidate))
      return candidate;
  }
  guint size = ech_group_size(candidates, group), start = ech_random_below(self->random, size);
  for (guint i = 0; i < size; i++)
    if (may_add(self, candidates->first[group] + (start + i) % size))
      return candidates->first[group] + (start + i) % size;
  return ECH_NO_CANDIDATE;
}

static Lead choose_lead(const EchCapacitySearch *self) {
  double draw = ech_random_unit(self->random);
  if (draw < NEAR_SHARE && self->state->dropped->len > 0)
    return NEAR_DROPPED;
  const GArray *favoured = self->advice->favoured;
  return draw < NEAR_SHARE + FAVOURED_SHARE && favoured && favoured->len > 0 ? AMONG_FAVOURED
                                                                             : NEAR_WANT;
}

/* The capacity that would still be lacking after the candidate, at the stages that it serves. */
static double find_lack_after(const EchCapacitySearch *self, guint candidate) {
  const EchCapacityModel *model = self->model;
  double lack = 0;
  for (guint stage = 0; stage < model->n_stages; stage++)
    if (model->capacities[stage][candidate] > 0)
      lack += fmax(0, ech_capacity_tally_get_lack(&self->state->tally, model, stage) -
                          model->capacities[stage][candidate]);
  return lack;
}

/* The best of a sample. Money and any capacity that stays lacking have their rates. */
static guint choose_candidate(EchCapacitySearch *self, EchGroup group, const Refill *refill) {
  EchCapacityState *state = self->state;
  const EchCapacityModel *model = self->model;
  Lead lead = choose_lead(self);
  guint focus =
      lead == NEAR_DROPPED ? ech_look_up_anchor(model, draw_from(self, state->dropped)) : 0;
  double worth = fabs(state->cost) * ech_random_unit(self->random);
  double money_rate = model->candidates->budget > 0 ? worth / model->candidates->budget : 0;
  gboolean is_last = state->added->len + 1 == refill->n_adds;
  double lack_rate = (is_last ? 100 * fabs(state->cost) : worth) / model->points->total;
  guint chosen = ECH_NO_CANDIDATE;
  double least = INFINITY;
  for (guint i = 0; i < refill->n_samples; i++) {
    guint candidate = draw_candidate(self, group, lead, focus);
    if (candidate == ECH_NO_CANDIDATE)
      break;
    state->market.work += 60;
    double cost = model->fixed_costs[candidate] +
                  money_rate * get_candidate(self, candidate)->price +
                  lack_rate * find_lack_after(self, candidate);
    if (refill->n_samples > 1 && candidate != chosen)
      cost -= ech_capacity_foresee_gain(state, candidate);
    chosen = cost < least ? candidate : chosen;
    least = MIN(least, cost);
  }
  return chosen;
}

/* Higher is sooner; 0 for a group that is not to grow. */
static double get_urgency(const EchCapacitySearch *self, EchGroup group, const Refill *refill) {
  const EchCandidates *candidates = self->model->candidates;
  const EchCapacityState *state = self->state;
  guint count = state->tally.counts[group], least = candidates->counts.least[group];
  if (refill->closed_groups >> group & 1 || count >= candidates->counts.most[group] ||
      candidates->least_price[group] > get_money(self))
    return 0;
  guint level = candidates->at[candidates->first[group]].level;
  /* A sketch keeps the levels in step, as each is of use only with the other. */
  if (count < least)
    return 3 * ECH_MAX_LEVELS - (state->dropped->len > 0 ? 0 : (count + 1.0 - level) / least);
  if (ech_capacity_tally_get_lack(&state->tally, self->model, level - 1) > 0)
    return ECH_MAX_LEVELS + level - 1;
  if (isfinite(candidates->budget))
    return 1;
  if (state->added->len >= refill->n_adds)
    return 0;
  gboolean has_lost = state->dropped->len > 0 &&
                      get_candidate(self, g_array_index(state->dropped, guint, 0))->group == group;
  return 1 + has_lost;
}

static gboolean choose_group(const EchCapacitySearch *self, const Refill *refill,
                             EchGroup *chosen) {
  double most = 0;
  guint n_equal = 0;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    double urgency = get_urgency(self, group, refill);
    n_equal = urgency > most ? 0 : n_equal;
    most = MAX(most, urgency);
    if (urgency == most && most > 0 && ech_random_below(self->random, ++n_equal) == 0)
      *chosen = group;
  }
  return most > 0;
}

static void add_one(EchCapacitySearch *self, EchGroup group, Refill *refill) {
  guint candidate = choose_candidate(self, group, refill);
  if (candidate == ECH_NO_CANDIDATE)
    refill->closed_groups |= 1U << group;
  else
    ech_capacity_add(self->state, candidate);
}

static void fill(EchCapacitySearch *self, Refill *refill) {
  for (EchGroup group = 0; choose_group(self, refill, &group);)
    add_one(self, group, refill);
}

static void draw_hopes(EchCapacitySearch *self) {
  self->state->hopes.relieved = chance(self, 0.3) ? 0 : 0.7 * ech_random_unit(self->random);
  self->state->hopes.half_done = 0.7 * ech_random_unit(self->random);
}

void ech_capacity_complete(EchCapacitySearch *search) {
  const EchCapacityModel *model = search->model;
  double n_wanted = 10;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    n_wanted += model->candidates->counts.least[group];
  double n_samples = SKETCH_WORK / (SKETCH_WORK_PER_POINT * n_wanted * model->points->count);
  search->state->hopes = (EchCoverHopes){.half_done = 0.5};
  double n_guesses =
      fmax(SKETCH_WORK / (GUESS_WORK_PER_POINT * model->points->count), LEAST_GUESSES);
  search->state->adds_between_guesses = (guint)(n_wanted / n_guesses);
  fill(search, &(Refill){0, (guint)CLAMP(n_samples, 1 + 5 * model->values_cover, MOST_SAMPLES)});
  search->state->adds_between_guesses = 0;
}

/* A plan that lacks capacity may go on lacking it. */
static gboolean is_worth_settling(const EchCapacitySearch *self) {
  const EchCapacityState *state = self->state;
  const EchGroupCounts *counts = &self->model->candidates->counts;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    if (state->tally.counts[group] < counts->least[group])
      return FALSE;
  return state->dropped->len + state->added->len > 0 &&
         (state->shortage > 0 || ech_capacity_tally_will_do(&state->tally, self->model));
}

/* The nearest to a point among so many draws; any, with one draw. */
static guint choose_dropped(const EchCapacitySearch *self, guint point, guint n_draws) {
  guint chosen = ECH_NO_CANDIDATE;
  double nearest = INFINITY;
  for (guint i = 0; self->state->open->len > 0 && i < n_draws + MOST_DRAWS; i++) {
    guint candidate = draw_from(self, self->state->open);
    double distance =
        may_drop(self, candidate) ? fmin(measure(self, candidate, point), G_MAXDOUBLE) : INFINITY;
    chosen = distance < nearest ? candidate : chosen;
    nearest = MIN(nearest, distance);
    if (chosen != ECH_NO_CANDIDATE && i + 1 >= n_draws)
      break;
  }
  return chosen;
}

static gboolean drop_one(EchCapacitySearch *self) {
  EchCapacityState *state = self->state;
  gboolean is_near = state->dropped->len > 0 && chance(self, 0.7);
  guint point =
      is_near ? ech_look_up_anchor(self->model, g_array_index(state->dropped, guint, 0)) : 0;
  guint candidate = choose_dropped(self, point, is_near ? 1 + state->open->len / 2 : 1);
  if (candidate != ECH_NO_CANDIDATE)
    ech_capacity_drop(state, candidate);
  return candidate != ECH_NO_CANDIDATE;
}

/* Under a budget, the mix changes only when enough is saved up for the dearer kind. */
static void trade_up(EchCapacitySearch *self, Refill *refill) {
  const EchCandidates *candidates = self->model->candidates;
  EchGroup group = ech_random_below(self->random, 2);
  if (ech_group_size(candidates, group) == 0)
    return;
  while (get_money(self) < candidates->least_price[group] && drop_one(self))
    continue;
  if (get_urgency(self, group, refill) > 0)
    add_one(self, group, refill);
}

/* The nearest of a group to a candidate, which is at the same site if it can be. */
static gboolean add_in_place_of(EchCapacitySearch *self, guint candidate, EchGroup group) {
  const EchIndexList *near =
      ech_look_up_neighbours(self->model, group, ech_look_up_anchor(self->model, candidate));
  for (guint i = 0; i < near->count; i++)
    if (may_add(self, near->at[i])) {
      ech_capacity_add(self->state, near->at[i]);
      return TRUE;
    }
  return FALSE;
}

/* Two facilities trade levels, which moves the advanced service and leaves the basic one be. */
static gboolean trade_levels(EchCapacitySearch *self) {
  EchCapacityState *state = self->state;
  guint upper = ECH_NO_CANDIDATE, lower = ECH_NO_CANDIDATE;
  for (guint i = 0; i < TRADE_DRAWS && upper == ECH_NO_CANDIDATE; i++) {
    guint candidate = draw_from(self, state->open);
    upper = get_candidate(self, candidate)->group == ECH_GROUP_NEW_2 ? candidate : upper;
  }
  if (upper == ECH_NO_CANDIDATE)
    return FALSE;
  guint point =
      chance(self, 0.5) ? ech_look_up_anchor(self->model, upper) : draw_wanting_point(self);
  double nearest = INFINITY;
  for (guint i = 0; i <= state->open->len / 3; i++) {
    guint candidate = draw_from(self, state->open);
    if (get_candidate(self, candidate)->group != ECH_GROUP_NEW_1 ||
        measure(self, candidate, point) >= nearest)
      continue;
    nearest = measure(self, candidate, point);
    lower = candidate;
  }
  if (lower == ECH_NO_CANDIDATE)
    return FALSE;
  ech_capacity_drop(state, upper);
  ech_capacity_drop(state, lower);
  return add_in_place_of(self, lower, ECH_GROUP_NEW_2) &&
         add_in_place_of(self, upper, ECH_GROUP_NEW_1);
}

gboolean ech_capacity_propose(EchCapacitySearch *search) {
  if (search->model->n_stages > search->model->n_tiers && search->state->open->len > 1 &&
      chance(search, TRADE_SHARE))
    return trade_levels(search) && is_worth_settling(search);
  static const guint8 drops[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 0};
  static const gint8 growths[] = {-1, -1, 0, 0, 0, 0, 0, 1};
  int n_drops = drops[ech_random_below(search->random, G_N_ELEMENTS(drops))];
  int n_adds = n_drops + growths[ech_random_below(search->random, G_N_ELEMENTS(growths))];
  Refill refill = {MAX(n_adds, n_drops == 0), 1 + ech_random_below(search->random, MOST_SAMPLES)};
  draw_hopes(search);
  while (n_drops-- > 0 && drop_one(search))
    continue;
  if (isfinite(search->model->candidates->budget) && chance(search, 0.2))
    trade_up(search, &refill);
  fill(search, &refill);
  return is_worth_settling(search);
}

gboolean ech_capacity_propose_from(EchCapacitySearch *search, const EchUnits *donor,
                                   guint candidate) {
  EchCapacityState *state = search->state;
  EchGroup group = get_candidate(search, candidate)->group;
  guint point = ech_look_up_anchor(search->model, candidate), rival = ECH_NO_CANDIDATE;
  double nearest = INFINITY;
  for (guint i = 0; i < state->open->len; i++) {
    guint open = g_array_index(state->open, guint, i);
    if (donor[open] || get_candidate(search, open)->group != group)
      continue;
    double distance = fmin(measure(search, open, point), G_MAXDOUBLE);
    rival = distance < nearest ? open : rival;
    nearest = MIN(nearest, distance);
  }
  if (rival == ECH_NO_CANDIDATE)
    return FALSE;
  ech_capacity_drop(state, rival);
  if (!may_add(search, candidate))
    return FALSE;
  ech_capacity_add(state, candidate);
  fill(search, &(Refill){0, MOST_SAMPLES});
  return is_worth_settling(search);
}
