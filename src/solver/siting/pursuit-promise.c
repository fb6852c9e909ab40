/* The pursuit of the least radius that covers a share of the people. The children cover as many as
 * they can within a radius below the best so far, and trees prove that smaller ones cannot do. */
#include "solver/siting/pursuit.h"

/* Nearer to the best than this counts as equal, and the run's tolerance is wider. */
#define JUST_BELOW (1 - 4e-10)
/* The children aim so far below the best at first: half as far after each failure, and twice as
 * far after a success at the first try. */
#define FIRST_STRIDE 0.12
#define WARM_STRIDE 0.015
#define LEAST_STRIDE 0.004
/* The first tree tries this share of the best. */
#define FIRST_TRY 0.75
/* Within this gap, a tree may try for the whole proof at once. */
#define LAST_GAP 0.008
/* A tree may take this much work, or so much for each point, or this share of all trees' before it.
 */
#define FIRST_ALLOWANCE 1e8
#define ALLOWANCE_PER_POINT 3e4
#define ALLOWED_SHARE 0.7
/* A proof's work grows steeply with its radius. So the leap from one to the next doubles after a
 * proof that took less than this share of its allowance, and shrinks after a tree that gave up. */
#define EASY_SHARE 0.15
#define RETREAT 0.3
/* Of finding that a model is too large. */
#define REFUSAL_WORK 5000000000U

typedef struct {
  EchPursuit pursuit;
  double stride;
  guint n_tries;          /* generations since the best improved */
  double proved;          /* no plan keeps a promise this small */
  double tried_radius;    /* of the tree */
  double leap, allowance; /* the same */
  EchSitingModel *tried_model;
  EchSitingTree *earlier; /* the last tree, from whose relaxation the next starts */
} PromisePursuit;

static void offer_units(const PromisePursuit *self, const EchUnits *units) {
  const EchPursuit *pursuit = &self->pursuit;
  double promise = ech_siting_find_promise(pursuit->instance, units);
  if (promise < pursuit->best)
    ech_run_offer(pursuit->run, ech_candidates_make_plan(pursuit->instance->candidates, units),
                  promise);
}

static void offer(const EchPursuit *pursuit, EchSitingState *state) {
  offer_units((const PromisePursuit *)pursuit, state->units);
}

static double choose_tried_radius(const PromisePursuit *self) {
  double best = self->pursuit.best, gap = best - self->proved;
  /* Without a plan, the question is whether any radius will do. */
  if (isinf(best))
    return INFINITY;
  if (gap <= LAST_GAP * best && self->leap >= gap / 2)
    return best * JUST_BELOW;
  return self->proved + MIN(self->leap, (self->proved == 0 ? FIRST_TRY : 0.5) * gap);
}

static void drop_tree(PromisePursuit *self) {
  if (!self->pursuit.tree)
    return;
  g_clear_pointer(&self->earlier, ech_siting_tree_free);
  self->earlier = g_steal_pointer(&self->pursuit.tree);
  g_clear_pointer(&self->tried_model, ech_siting_model_unref);
}

static gboolean plant_tree(PromisePursuit *self, const EchUnits *best) {
  EchPursuit *pursuit = &self->pursuit;
  self->tried_radius = choose_tried_radius(self);
  self->allowance =
      fmax(fmax(FIRST_ALLOWANCE, ALLOWANCE_PER_POINT * pursuit->instance->blocks->n_points),
           ALLOWED_SHARE * (double)pursuit->tree_work);
  self->tried_model =
      ech_siting_model_at_radius(pursuit->instance, self->tried_radius, pursuit->run);
  if (!self->tried_model) {
    pursuit->tree_work += REFUSAL_WORK;
    return FALSE;
  }
  pursuit->tree = ech_siting_tree_new(self->tried_model, best, pursuit->run);
  if (self->earlier)
    ech_siting_tree_follow(pursuit->tree, self->earlier);
  g_clear_pointer(&self->earlier, ech_siting_tree_free);
  const EchSpans *spans = self->tried_model->reach->points_of;
  pursuit->tree_work += 200 * (guint64)pursuit->instance->candidates->count +
                        40 * ((guint64)spans[0].n_spans + spans[1].n_spans);
  return TRUE;
}

/* Drops a tree that has closed, or has taken too long. */
static void judge_tree(PromisePursuit *self) {
  const EchSitingTree *tree = self->pursuit.tree;
  double spent = (double)ech_siting_tree_get_work(tree) / self->allowance,
         leap = self->tried_radius - self->proved;
  if (isinf(ech_siting_tree_get_bound(tree))) {
    self->proved = self->tried_radius;
    self->leap = spent < EASY_SHARE ? 2 * leap : leap;
    drop_tree(self);
  } else if (spent > 1 && isfinite(self->tried_radius)) {
    self->leap = RETREAT * leap;
    drop_tree(self);
  }
}

static EchUnits *tighten(EchPursuit *pursuit, const EchUnits *best, guint64 work) {
  PromisePursuit *self = (PromisePursuit *)pursuit;
  EchUnits *units = NULL;
  for (guint64 end = pursuit->tree_work + work; pursuit->tree_work < end &&
                                                self->proved < pursuit->best * JUST_BELOW &&
                                                !ech_run_is_interrupted(pursuit->run);) {
    if (!pursuit->tree && !plant_tree(self, best))
      break;
    gboolean keeps_promise;
    g_free(units);
    units =
        ech_pursuit_grow(pursuit, ech_siting_promise_cutoff(pursuit->instance, self->tried_model),
                         end - MIN(end - 1, pursuit->tree_work), &keeps_promise);
    if (keeps_promise) {
      offer_units(self, units);
      drop_tree(self);
      break;
    }
    judge_tree(self);
  }
  return units;
}

static void choose_radius(PromisePursuit *self, gboolean had_plan) {
  EchPursuit *pursuit = &self->pursuit;
  if (!had_plan)
    self->stride = pursuit->warm_start ? WARM_STRIDE : FIRST_STRIDE;
  else if (pursuit->best > pursuit->radius)
    self->stride = self->stride > LEAST_STRIDE ? self->stride / 2 : 0;
  else if (self->n_tries == 1)
    self->stride = CLAMP(2 * self->stride, LEAST_STRIDE, FIRST_STRIDE);
  self->n_tries = pursuit->best > pursuit->radius && had_plan ? self->n_tries : 0;
  self->stride = MIN(self->stride, (1 - self->proved / MAX(pursuit->best, G_MINDOUBLE)) / 2);
  pursuit->radius = pursuit->best * MIN(1 - self->stride, JUST_BELOW);
}

static void review(EchPursuit *pursuit) {
  PromisePursuit *self = (PromisePursuit *)pursuit;
  double before = pursuit->best, best = pursuit->best = ech_pursuit_get_best(pursuit);
  ech_run_prove(pursuit->run, self->proved >= best * JUST_BELOW ? best : self->proved);
  /* A better plan can leave the tree too near the best for a quick proof. */
  if (best < before && self->tried_radius > (self->proved + 3 * best) / 4)
    drop_tree(self);
  if (isinf(best)) {
    pursuit->radius = self->n_tries++ > 0 ? INFINITY : pursuit->radius;
  } else if (!pursuit->is_undecided || best <= pursuit->radius) {
    self->n_tries++;
    choose_radius(self, isfinite(before));
  }
}

static void clear(EchPursuit *pursuit) {
  PromisePursuit *self = (PromisePursuit *)pursuit;
  drop_tree(self);
  g_clear_pointer(&self->earlier, ech_siting_tree_free);
}

/* That of the warm start, or of circles that would just about tile the map. */
static double guess_radius(const EchSitingInstance *instance, const EchPlan *warm_start) {
  g_autofree EchUnits *units =
      warm_start ? ech_candidates_read_plan(instance->candidates, warm_start) : NULL;
  double promise = units ? ech_siting_find_promise(instance, units) : INFINITY;
  return isfinite(promise) ? promise
                           : instance->blocks->longest / (instance->blocks->table ? 3 : 7) /
                                 sqrt(1 + ech_count_most_units(instance->candidates));
}

EchPursuit *ech_pursue_promise(EchRun *run, const EchSitingInstance *instance,
                               const EchPlan *warm_start) {
  static const EchPursuitOps ops = {offer, tighten, review, clear};
  PromisePursuit *self = g_new(PromisePursuit, 1);
  *self = (PromisePursuit){
      {&ops, run, instance, warm_start, INFINITY, guess_radius(instance, warm_start)},
      .leap = INFINITY};
  return &self->pursuit;
}
