/* The pursuit of the least radius that covers a share of the people. The children cover as many as
 * they can within a radius below the best so far, and trees prove that smaller ones cannot do. */
#include "solver/siting/pursuit.h"

/* Nearer to the best than this counts as equal, and the run's tolerance is wider. */
#define JUST_BELOW (1 - 4e-10)
/* The children aim so far below the best at first, and half as far after each failure. */
#define FIRST_STRIDE 0.12
#define LEAST_STRIDE 0.004
/* Within this gap, a tree tries for the whole proof at once. */
#define LAST_GAP 0.008
/* A tree may take this many slices at first. */
#define FIRST_ALLOWANCE 6
/* Of the gap: the bisection ends at this width, and then goes on with a greater allowance. If its
 * last tree gave up, the next stays this near the proof. */
#define FINEST_SHARE 0.04
#define MODEST_SHARE 0.25

typedef struct {
  EchPursuit pursuit;
  double best, searched_radius, stride;
  double proved;       /* no plan keeps a promise this small */
  double tried_radius; /* of the tree */
  double too_hard;     /* the least radius at which a tree gave up, or INFINITY */
  gboolean gave_up;    /* the last tree did */
  guint slices, allowance;
  EchSitingModel *tried_model;
  EchSitingTree *earlier; /* the last tree, from whose relaxation the next starts */
} PromisePursuit;

static void offer_units(const PromisePursuit *self, const EchUnits *units) {
  const EchPursuit *pursuit = &self->pursuit;
  double promise = ech_siting_find_promise(pursuit->instance, units);
  if (promise < self->best)
    ech_run_offer(pursuit->run, ech_candidates_make_plan(pursuit->instance->candidates, units),
                  promise);
}

static void offer(const EchPursuit *pursuit, EchSitingState *state) {
  offer_units((const PromisePursuit *)pursuit, state->units);
}

static double choose_tried_radius(PromisePursuit *self) {
  /* Without a plan, the question is whether any radius will do. */
  if (isinf(self->best))
    return INFINITY;
  if (self->too_hard >= self->best)
    self->too_hard = INFINITY;
  if (self->too_hard - self->proved < FINEST_SHARE * (self->best - self->proved)) {
    self->allowance = MIN(4 * self->allowance, 1U << 28);
    self->too_hard =
        self->gave_up ? self->proved + MODEST_SHARE * (self->best - self->proved) : INFINITY;
  }
  if (isinf(self->too_hard) && self->proved >= self->best * (1 - LAST_GAP))
    return self->best * JUST_BELOW;
  return self->proved == 0 && isinf(self->too_hard)
             ? 0.75 * self->best
             : (self->proved + MIN(self->too_hard, self->best)) / 2;
}

static void drop_tree(PromisePursuit *self) {
  if (!self->pursuit.tree)
    return;
  g_clear_pointer(&self->earlier, ech_siting_tree_free);
  self->earlier = g_steal_pointer(&self->pursuit.tree);
  g_clear_pointer(&self->tried_model, ech_siting_model_unref);
}

static gboolean plant_tree(PromisePursuit *self, const EchUnits *best) {
  self->tried_radius = choose_tried_radius(self);
  self->tried_model = ech_siting_model_at_radius(self->pursuit.instance, self->tried_radius);
  self->pursuit.tree = self->tried_model ? ech_siting_tree_new(self->tried_model, best) : NULL;
  if (self->pursuit.tree && self->earlier)
    ech_siting_tree_follow(self->pursuit.tree, self->earlier);
  g_clear_pointer(&self->earlier, ech_siting_tree_free);
  self->pursuit.tree_work += 400 * (guint64)self->pursuit.instance->candidates->count;
  self->slices = 0;
  return self->pursuit.tree != NULL;
}

static EchUnits *tighten(EchPursuit *pursuit, const EchUnits *best, guint64 work) {
  PromisePursuit *self = (PromisePursuit *)pursuit;
  EchUnits *units = NULL;
  for (guint64 end = pursuit->tree_work + work; pursuit->tree_work < end &&
                                                self->proved < self->best * JUST_BELOW &&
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
    if (isinf(ech_siting_tree_get_bound(pursuit->tree))) {
      self->proved = self->tried_radius;
      self->gave_up = FALSE;
      drop_tree(self);
    } else if (++self->slices > self->allowance && isfinite(self->best)) {
      self->too_hard = self->tried_radius;
      self->gave_up = TRUE;
      drop_tree(self);
    }
  }
  return units;
}

static gboolean search_within(PromisePursuit *self, double radius) {
  EchSitingModel *model = radius != self->searched_radius
                              ? ech_siting_model_at_radius(self->pursuit.instance, radius)
                              : NULL;
  if (!model)
    return FALSE;
  g_clear_pointer(&self->pursuit.model, ech_siting_model_unref);
  self->pursuit.model = model;
  self->searched_radius = radius;
  return TRUE;
}

static gboolean review(EchPursuit *pursuit) {
  PromisePursuit *self = (PromisePursuit *)pursuit;
  double best = ech_pursuit_get_best(pursuit);
  gboolean had_plan = isfinite(self->best);
  gboolean has_improved = best < self->best;
  self->best = best;
  ech_run_prove(pursuit->run, self->proved >= best * JUST_BELOW ? best : self->proved);
  /* A better plan can leave the tree too near the best for a quick proof. */
  gboolean is_overtaken = has_improved && self->tried_radius > (self->proved + 3 * best) / 4;
  if (is_overtaken)
    drop_tree(self);
  if (isinf(best))
    return self->stride++ > 0 && search_within(self, INFINITY);
  if (!had_plan)
    self->stride = FIRST_STRIDE;
  else if (best > self->searched_radius)
    self->stride = self->stride > LEAST_STRIDE ? self->stride / 2 : 0;
  self->stride = MIN(self->stride, (1 - self->proved / MAX(best, G_MINDOUBLE)) / 2);
  return search_within(self, best * MIN(1 - self->stride, JUST_BELOW));
}

static void clear(EchPursuit *pursuit) {
  PromisePursuit *self = (PromisePursuit *)pursuit;
  drop_tree(self);
  g_clear_pointer(&self->earlier, ech_siting_tree_free);
}

/* That of the warm start, or of circles that would just about tile the map. */
static double guess_radius(EchRun *run, const EchSitingInstance *instance) {
  const EchPlan *warm_start = ech_run_get_context(run)->warm_start;
  g_autofree EchUnits *units =
      warm_start ? ech_candidates_read_plan(instance->candidates, warm_start) : NULL;
  double promise = units ? ech_siting_find_promise(instance, units) : INFINITY;
  double n_open = 1 + ech_group_size(instance->candidates, ECH_GROUP_FIXED);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    n_open += instance->candidates->counts.most[group];
  return isfinite(promise)
             ? promise
             : instance->blocks->longest / (instance->blocks->table ? 3 : 7) / sqrt(n_open);
}

EchPursuit *ech_pursue_promise(EchRun *run, const EchSitingInstance *instance) {
  static const EchPursuitOps ops = {offer, tighten, review, clear};
  PromisePursuit *self = g_new(PromisePursuit, 1);
  *self = (PromisePursuit){
      {&ops, run, instance}, INFINITY, NAN, .too_hard = INFINITY, .allowance = FIRST_ALLOWANCE};
  if (search_within(self, guess_radius(run, instance)))
    return &self->pursuit;
  ech_pursuit_free(&self->pursuit);
  return NULL;
}
