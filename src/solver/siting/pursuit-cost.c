/* The pursuit of a model's least cost. While no plan keeps the floors, the tree drops the cost and
 * asks only whether there is any: it settles that far sooner. */
#include "solver/siting/pursuit.h"

/* The search gets so many generations to find a plan before the tree doubts that there is one. */
#define GENERATIONS_OF_HOPE 3

typedef struct {
  EchPursuit pursuit;

  guint generations;
  gboolean doubts; /* the tree has no cost */
} CostPursuit;

double ech_pursuit_get_best(const EchPursuit *pursuit) {
  g_autoptr(EchPlan) best = ech_run_ref_best(pursuit->run);
  return best ? ech_run_signed(pursuit->run, ech_plan_get_outcome(best)->objective) : INFINITY;
}

EchUnits *ech_pursuit_grow(EchPursuit *pursuit, double cutoff, guint64 work,
                           gboolean *beats_cutoff) {
  guint64 before = ech_siting_tree_get_work(pursuit->tree);
  EchUnits *units = ech_siting_tree_grow(pursuit->tree, cutoff, work, beats_cutoff);
  pursuit->tree_work += ech_siting_tree_get_work(pursuit->tree) - before;
  return units;
}

void ech_pursuit_free(EchPursuit *pursuit) {
  if (pursuit->ops->clear)
    pursuit->ops->clear(pursuit);
  g_clear_pointer(&pursuit->tree, ech_siting_tree_free);

  g_free(pursuit);
}

static void offer(const EchPursuit *pursuit, EchSitingState *state) {
  double cost = ech_siting_rank(state);
  if (cost < pursuit->best && ech_siting_violation(state) == 0)
    ech_run_offer(pursuit->run,
                  ech_candidates_make_plan(pursuit->instance->candidates, state->units),
                  ech_run_signed(pursuit->run, cost));
}

static double choose_cutoff(const CostPursuit *self) {
  const EchSitingModel *model = self->pursuit.instance->model;
  if (isfinite(self->pursuit.best))
    return ech_siting_cutoff_below(model, self->pursuit.best);
  /* Just above what any plan can cost. */
  return self->doubts ? 1e-9 * model->total
                      : model->greatest_cost + 1e-9 * (model->greatest_cost - model->least_cost) +
                            G_MINDOUBLE;
}

static EchUnits *tighten(EchPursuit *pursuit, const EchUnits *best, guint64 work) {
  CostPursuit *self = (CostPursuit *)pursuit;
  const EchSitingModel *model = pursuit->instance->model;
  if (!pursuit->tree) {
    EchSitingAim floors_alone = {.zone_floor = model->aim.zone_floor,
                                 .min_cover = model->aim.min_cover};
    g_autoptr(EchSitingModel) bounded =
        self->doubts
            ? ech_siting_model_new(model->candidates, model->blocks, &floors_alone, model->reach)
            : ech_siting_model_ref(model);
    pursuit->tree = ech_siting_tree_new(bounded, best, pursuit->run);
    pursuit->tree_work += ech_siting_tree_get_work(pursuit->tree);
  }
  gboolean beats_cutoff;
  EchUnits *units = ech_pursuit_grow(pursuit, choose_cutoff(self), work, &beats_cutoff);
  if (beats_cutoff) {
    g_autoptr(EchSitingState) state = ech_siting_state_new(model, units);
    offer(pursuit, state);
    /* The floors can hold, so if there is still no plan, it is the trips that are in doubt. */
    if (self->doubts) {
      g_clear_pointer(&pursuit->tree, ech_siting_tree_free);
      self->generations = G_MAXUINT;
    }
  }
  return units;
}

static void review(EchPursuit *pursuit) {
  CostPursuit *self = (CostPursuit *)pursuit;
  const EchSitingModel *model = pursuit->instance->model;
  pursuit->best = ech_pursuit_get_best(pursuit);
  self->generations += self->generations < G_MAXUINT;
  gboolean doubts = isinf(pursuit->best) && model->n_floors > 0 &&
                    self->generations > GENERATIONS_OF_HOPE && self->generations < G_MAXUINT;
  double bound = pursuit->tree ? ech_siting_tree_get_bound(pursuit->tree) : model->least_cost;
  if (self->doubts)
    bound = isinf(bound) && isinf(pursuit->best) ? INFINITY : model->least_cost;
  else if (model->granularity > 0)
    bound = ceil(bound - 1e-4);
  ech_run_prove(pursuit->run, ech_run_signed(pursuit->run, MIN(bound, pursuit->best)));
  if (doubts != self->doubts)
    g_clear_pointer(&pursuit->tree, ech_siting_tree_free);
  self->doubts = doubts;
}

EchPursuit *ech_pursue_cost(EchRun *run, const EchSitingInstance *instance,
                            const EchPlan *warm_start) {
  static const EchPursuitOps ops = {offer, tighten, review};
  CostPursuit *self = g_new(CostPursuit, 1);
  *self = (CostPursuit){{&ops, run, instance, warm_start, INFINITY}};
  return &self->pursuit;
}
