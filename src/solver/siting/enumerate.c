/* Tries every plan. */
#include "base/errors.h"
#include "solver/siting/algorithms.h"

#include <glib/gi18n-lib.h>

#define MAX_PLANS 20000000
#define STEPS_BETWEEN_CHECKS 256

typedef struct {
  EchRun *run; /* NULL while the plans are only counted */
  const EchSitingInstance *instance;
  EchSitingState *state; /* NULL then, and under the goal worst */
  EchUnits *units;
  guint *room_after; /* by candidate: in the rest of its group */
  double best;
  guint64 n_plans;
  gboolean stopped;
} Enumeration;

static void weigh_plan(Enumeration *self) {
  self->n_plans++;
  if (!self->run) {
    self->stopped = self->n_plans > MAX_PLANS;
    return;
  }
  double cost = !self->state ? ech_siting_find_promise(self->instance, self->units)
                : ech_siting_violation(self->state) > 0 ? INFINITY
                                                        : ech_siting_cost(self->state);
  gboolean better = cost < self->best;
  if (better)
    ech_run_offer(self->run, ech_candidates_make_plan(self->instance->candidates, self->units),
                  ech_run_signed(self->run, self->best = cost));
  if (better || self->n_plans % STEPS_BETWEEN_CHECKS == 0)
    self->stopped = ech_run_is_over(self->run);
}

static void step(Enumeration *self, guint candidate, int change) {
  self->units[candidate] += change;
  if (self->state)
    (change > 0 ? ech_siting_add : ech_siting_drop)(self->state, candidate);
}

/* Goes on from a candidate, with `count` units in its group so far. */
static void choose(Enumeration *self, EchGroup group, guint from, guint count, double money) {
  const EchCandidates *candidates = self->instance->candidates;
  if (group == ECH_GROUP_FIXED) {
    weigh_plan(self);
    return;
  }
  if (count >= candidates->counts.least[group])
    choose(self, group + 1, candidates->first[group + 1], 0, money);
  if (count == candidates->counts.most[group] || candidates->least_price[group] > money)
    return;
  for (guint i = from; i < candidates->first[group + 1] && !self->stopped; i++) {
    guint room = candidates->at[i].room - self->units[i];
    if (count + room + self->room_after[i] < candidates->counts.least[group])
      return;
    if (room == 0 || candidates->at[i].price > money)
      continue;
    step(self, i, 1);
    choose(self, group, i, count + 1, money - candidates->at[i].price);
    step(self, i, -1);
  }
}

gboolean ech_siting_enumerate(EchRun *run, const EchSitingInstance *instance, GError **error) {
  const EchCandidates *candidates = instance->candidates;
  g_autofree EchUnits *units = ech_candidates_new_units(candidates);
  g_autofree guint *room_after = g_new0(guint, candidates->count + 1);
  for (guint i = candidates->count; i-- > 1;)
    if (candidates->at[i - 1].group == candidates->at[i].group)
      room_after[i - 1] = room_after[i] + candidates->at[i].room;
  Enumeration counting = {NULL, instance, NULL, units, room_after};
  choose(&counting, 0, 0, 0, candidates->budget);
  if (counting.stopped)
    return ech_fail(
        error, ECH_ERROR_TOO_LARGE,
        _("This case is too large to enumerate: it has more than %d million plans. Use the "
          "hybrid or the exact algorithm."),
        MAX_PLANS / 1000000);

  g_autoptr(EchSitingState) state =
      instance->model ? ech_siting_state_new(instance->model, units) : NULL;
  Enumeration self = {run, instance, state, units, room_after, INFINITY};
  choose(&self, 0, 0, 0, candidates->budget);
  ech_run_count(run, 0, self.n_plans, 0);
  if (!self.stopped)
    ech_run_prove(run, ech_run_signed(run, self.best));
  return TRUE;
}
