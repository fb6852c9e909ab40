#include "solver/capacity/search/search.h"
#include "solver/capacity/search/sourcing.h"

#include <string.h>

#define N_VISITS 4096
#define WORK_BETWEEN_CHECKS 200000
#define WORTHY_CENTRING 0.001
#define PENALTY_RISE 1.02
#define PENALTY_FALL 0.99
#define MOST_PENALTY 1000
/* In moves for each client. */
#define PASSING_EFFORT 40
#define FINAL_EFFORT 100

/* A plan met before scores no less than this. */
struct EchVisit {
  guint64 hash;
  double least_score;
  gboolean is_sourced;
};

static guint64 get_work(const EchCapacitySearch *self) { return self->state->market.work; }

static struct EchVisit *find_visit(const EchCapacitySearch *self) {
  guint64 hash = self->state->tally.hash;
  struct EchVisit *visit = &self->visits[hash % N_VISITS];
  if (visit->hash != hash || hash == 0)
    *visit = (struct EchVisit){hash, -INFINITY};
  return visit;
}

/* Closes at random what the counts or the budget do not allow. */
static EchUnits *trim(const EchCapacityModel *model, const EchUnits *units, EchRandom *random) {
  const EchCandidates *candidates = model->candidates;
  EchUnits *trimmed = ech_candidates_new_units(candidates);
  EchCapacityTally tally = {0};
  g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++)
    if (units[i])
      g_array_append_val(wanted, i);
  while (wanted->len > 0) {
    guint index = ech_random_below(random, wanted->len), i = g_array_index(wanted, guint, index);
    const EchCandidate *candidate = &candidates->at[i];
    g_array_remove_index_fast(wanted, index);
    trimmed[i] = tally.counts[candidate->group] < candidates->counts.most[candidate->group] &&
                 tally.spent + candidate->price <= candidates->budget;
    if (trimmed[i])
      ech_capacity_tally_add(&tally, model, i, 1);
  }
  return trimmed;
}

/* What covering one more person is worth, at a guess. */
static double get_usual_penalty(const EchCapacityState *state) {
  return state->model->values_cover ? 1 : fmax(state->cost, 1e-9) / state->model->points->total;
}

static void remember(EchCapacitySearch *self, double rank) {
  if (rank >= self->best_rank)
    return;
  self->best_rank = rank;
  memcpy(self->best, self->state->units, self->model->candidates->count * sizeof *self->best);
}

EchCapacitySearch *ech_capacity_search_new(const EchCapacityModel *model, const EchUnits *units,
                                           const EchCoverFloors *floors, EchRandom *random,
                                           const EchRun *run) {
  static const EchAdvice no_advice;
  EchUnits *trimmed = trim(model, units, random);
  g_autoptr(EchCapacitySearch) self = g_new(EchCapacitySearch, 1);
  *self = (EchCapacitySearch){model,
                              ech_capacity_state_new(model, trimmed, floors, run),
                              random,
                              &no_advice,
                              .best = trimmed,
                              .best_rank = INFINITY,
                              .visits = g_new0(struct EchVisit, N_VISITS)};
  self->state->penalty = model->values_cover ? 2 : model->trips[0].shortage_cost;
  ech_capacity_complete(self);
  if (isinf(ech_capacity_settle(self->state, INFINITY)))
    return NULL;
  ech_capacity_keep(self->state);
  self->state->penalty = 2 * get_usual_penalty(self->state);
  self->first_work = get_work(self);
  remember(self, ech_capacity_get_rank(self->state));
  return g_steal_pointer(&self);
}

void ech_capacity_search_free(EchCapacitySearch *search) {
  ech_capacity_state_free(search->state);
  g_free(search->best);
  g_free(search->visits);
  g_free(search);
}

/* Single depots take long to find, so they get no more than half the work. */
static void source_in_passing(EchCapacitySearch *self, struct EchVisit *visit) {
  if (visit->is_sourced || 2 * self->sourcing_work > get_work(self) ||
      self->state->cost >= ech_capacity_cutoff(self->model, self->judge->best))
    return;
  guint64 before = get_work(self);
  visit->is_sourced = TRUE;
  ech_source_clients(self->judge, self->state, self->random, NULL, PASSING_EFFORT);
  self->sourcing_work += get_work(self) - before;
}

static void take_note(EchCapacitySearch *self) {
  remember(self, ech_capacity_get_rank(self->state));
  if (self->judge && self->model->single_source)
    source_in_passing(self, find_visit(self));
  else if (self->judge && !self->model->needs_evaluator)
    ech_judge_state(self->judge, self->state);
}

static void consider(EchCapacitySearch *self, gboolean is_worth_settling, double limit) {
  struct EchVisit *visit = is_worth_settling ? find_visit(self) : NULL;
  if (!visit || visit->least_score >= limit) {
    ech_capacity_undo(self->state);
    return;
  }
  double score = ech_capacity_settle(self->state, limit);
  visit->least_score = MIN(score, limit);
  if (isinf(score)) {
    ech_capacity_undo(self->state);
    return;
  }
  ech_capacity_keep(self->state);
  take_note(self);
}

static gboolean should_stop(const EchCapacitySearch *self) {
  const EchRun *run = self->state->run;
  return run &&
         (ech_run_is_interrupted(run) ||
          (self->judge && ech_run_meets_target(run, ech_run_signed(run, self->judge->best))));
}

void ech_capacity_alternate(EchCapacitySearch *search, guint64 work) {
  guint64 end = get_work(search) + work;
  while (get_work(search) < end && !should_stop(search) &&
         ech_capacity_is_feasible(search->state)) {
    g_autofree EchUnits *units = ech_capacity_centre(search->state);
    double before = search->state->cost;
    if (!units || isinf(ech_capacity_jump(search->state, units, INFINITY)))
      return;
    take_note(search);
    if (search->state->cost > (1 - WORTHY_CENTRING) * before)
      return;
  }
}

void ech_capacity_absorb(EchCapacitySearch *search, const EchUnits *donor, guint64 work) {
  guint count = search->model->candidates->first[ECH_GROUP_FIXED];
  guint start = ech_random_below(search->random, count);
  guint64 end = get_work(search) + work;
  for (guint i = 0; i < count && get_work(search) < end; i++) {
    guint candidate = (start + i) % count;
    if (!donor[candidate] || search->state->units[candidate] || should_stop(search))
      continue;
    double score = ech_capacity_get_score(search->state);
    consider(search, ech_capacity_propose_from(search, donor, candidate), score);
  }
}

static void adapt_penalty(EchCapacityState *state) {
  double usual = get_usual_penalty(state);
  state->penalty = CLAMP(state->penalty * (state->shortfall > 0 ? PENALTY_RISE : PENALTY_FALL),
                         usual / 10, MOST_PENALTY * usual);
}

void ech_capacity_anneal(EchCapacitySearch *search, guint64 work, double heat) {
  EchCapacityState *state = search->state;
  guint64 begin = get_work(search), checked = 0;
  for (guint64 used = 0; used < work; used = get_work(search) - begin) {
    if (used >= checked && should_stop(search))
      break;
    checked = used >= checked ? used + WORK_BETWEEN_CHECKS : checked;
    if (search->model->needs_evaluator)
      adapt_penalty(state);
    double left = 1 - (double)used / (double)work;
    double temperature =
        state->shortage > 0 ? 0 : heat * left * fabs(state->cost) / (state->open->len + 1);
    double limit =
        ech_capacity_get_score(state) - temperature * log(1 - ech_random_unit(search->random));
    consider(search, ech_capacity_propose(search), limit);
  }
}

double ech_capacity_conclude(EchCapacitySearch *search) {
  EchCapacityState *state = search->state;
  const EchCapacityModel *model = search->model;
  if (!search->judge || (!model->single_source && !model->needs_evaluator)) {
    if (search->judge)
      ech_judge_state(search->judge, state);
    return search->best_rank;
  }
  if (isinf(ech_capacity_jump(state, search->best, INFINITY)) || !ech_capacity_is_feasible(state))
    return search->best_rank;
  double cost = model->single_source
                    ? ech_source_clients(search->judge, state, search->random, NULL, FINAL_EFFORT)
                    : ech_judge_state(search->judge, state);
  return isfinite(cost) ? cost : ech_capacity_cutoff(model, INFINITY) + state->cost / 2;
}
