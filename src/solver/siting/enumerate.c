/* Tries every plan. */
#include "solver/choice/enumeration.h"
#include "solver/siting/algorithms.h"

typedef struct {
  EchRun *run;
  const EchSitingInstance *instance;
  EchSitingState *state; /* NULL under the goal worst */
} Scales;

static void follow(gpointer data, guint candidate, int change) {
  const Scales *self = data;
  if (self->state)
    (change > 0 ? ech_siting_add : ech_siting_drop)(self->state, candidate);
}

static double weigh(gpointer data, const EchUnits *units, double best) {
  const Scales *self = data;
  double cost = !self->state ? ech_siting_find_promise(self->instance, units)
                : ech_siting_violation(self->state) > 0 ? INFINITY
                                                        : ech_siting_cost(self->state);
  if (cost < best)
    ech_run_offer(self->run, ech_candidates_make_plan(self->instance->candidates, units),
                  ech_run_signed(self->run, cost));
  return cost;
}

gboolean ech_siting_enumerate(EchRun *run, const EchSitingInstance *instance, GError **error) {
  static const EchEnumerator enumerator = {.max_millions = 20, follow, weigh};
  g_autofree EchUnits *units = ech_candidates_new_units(instance->candidates);
  g_autoptr(EchSitingState) state =
      instance->model ? ech_siting_state_new(instance->model, units) : NULL;
  return ech_enumerate_plans(run, instance->candidates, &enumerator,
                             &(Scales){run, instance, state}, error);
}
