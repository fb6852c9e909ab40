#include "solver/choice/enumeration.h"

#include "base/errors.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define STEPS_BETWEEN_CHECKS 256

typedef struct {
  EchRun *run; /* NULL while the plans are only counted */
  const EchCandidates *candidates;
  const EchEnumerator *enumerator;
  gpointer data;
  EchUnits *units;
  guint *room_after; /* by candidate: in the rest of its group */
  double best;
  guint64 n_plans;
  gboolean stopped;
} Enumeration;

static void weigh_plan(Enumeration *self) {
  self->n_plans++;
  if (!self->run) {
    self->stopped = self->n_plans > self->enumerator->max_millions * (guint64)1000000;
    return;
  }
  double cost = self->enumerator->weigh(self->data, self->units, self->best);
  if (cost < self->best || self->n_plans % STEPS_BETWEEN_CHECKS == 0)
    self->stopped = ech_run_is_over(self->run);
  self->best = MIN(self->best, cost);
}

static void step(Enumeration *self, guint candidate, int change) {
  self->units[candidate] += change;
  if (self->run && self->enumerator->follow)
    self->enumerator->follow(self->data, candidate, change);
}

/* Goes on from a candidate, with `count` units in its group so far. */
static void choose(Enumeration *self, EchGroup group, guint from, guint count, double money) {
  const EchCandidates *candidates = self->candidates;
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

gboolean ech_enumerate_plans(EchRun *run, const EchCandidates *candidates,
                             const EchEnumerator *enumerator, gpointer data, GError **error) {
  g_autofree EchUnits *units = ech_candidates_new_units(candidates);
  g_autofree guint *room_after = g_new0(guint, candidates->count + 1);
  for (guint i = candidates->count; i-- > 1;)
    if (candidates->at[i - 1].group == candidates->at[i].group)
      room_after[i - 1] = room_after[i] + candidates->at[i].room;
  Enumeration counting = {NULL, candidates, enumerator, data, units, room_after};
  choose(&counting, 0, 0, 0, candidates->budget);
  if (counting.stopped)
    return ech_fail(
        error, ECH_ERROR_TOO_LARGE,
        _("This case is too large to enumerate: it has more than %d million plans. Use the "
          "hybrid or the exact algorithm."),
        (int)enumerator->max_millions);

  Enumeration self = {run, candidates, enumerator, data, units, room_after, INFINITY};
  choose(&self, 0, 0, 0, candidates->budget);
  ech_run_count(run, 0, self.n_plans, 0);
  if (!self.stopped && !ech_run_is_interrupted(run))
    ech_run_prove(run, ech_run_signed(run, self.best));
  return TRUE;
}
