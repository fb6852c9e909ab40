/* Tries every plan, and with single sourcing every assignment that could be the best. */
#include "base/errors.h"
#include "solver/capacity/algorithms.h"
#include "solver/capacity/search/sourcing.h"
#include "solver/choice/enumeration.h"

#include <glib/gi18n-lib.h>

#define MOST_ASSIGNMENTS 1e15
#define STEPS_BETWEEN_CHECKS 4096
#define FIRST_EFFORT 20

typedef struct {
  EchJudge judge;
  EchCapacityState *state;
  EchRandom random;
  GArray *sources;
  guint *firsts; /* by point: its first source */
  guint *depots; /* by point */
  double *rooms; /* by slot */
  guint64 n_steps;
  gboolean stopped;
} Scales;

static void try_sources(Scales *self, guint point, double least_cost) {
  const EchCapacityModel *model = self->judge.model;
  const EchLiveTransport *transport = self->state->transports[0];
  if (++self->n_steps % STEPS_BETWEEN_CHECKS == 0)
    self->stopped = ech_run_is_interrupted(self->judge.run);
  if (point == model->points->count) {
    for (guint slot = ECH_FIRST_SLOT; slot < transport->n_slots; slot++)
      least_cost += self->rooms[slot] * ech_live_transport_get_rent(transport, slot);
    if (least_cost < ech_capacity_cutoff(model, self->judge.best))
      ech_judge_plan(&self->judge, self->state->units, self->depots);
    return;
  }
  double demand = model->points->demands[point];
  for (guint i = self->firsts[point]; i < self->firsts[point + 1] && !self->stopped; i++) {
    const EchSource *source = &g_array_index(self->sources, EchSource, i);
    double room = self->rooms[source->slot];
    if (least_cost + source->regret >= ech_capacity_cutoff(model, self->judge.best))
      break;
    if (demand > room + transport->tiny)
      continue;
    self->rooms[source->slot] = room - demand;
    self->depots[point] = transport->slots[source->slot].candidate;
    try_sources(self, point + 1, least_cost + source->regret);
    self->rooms[source->slot] = room;
  }
}

static void try_assignments(Scales *self) {
  const EchLiveTransport *transport = self->state->transports[0];
  guint n_points = self->judge.model->points->count;
  ech_source_clients(&self->judge, self->state, &self->random, NULL, FIRST_EFFORT);
  g_autoptr(GArray) sources = self->sources = g_array_new(FALSE, FALSE, sizeof(EchSource));
  g_autofree guint *firsts = self->firsts = g_new0(guint, n_points + 1);
  g_autofree guint *depots = self->depots = g_new(guint, n_points);
  g_autofree double *rooms = self->rooms = g_new(double, transport->n_slots);
  for (guint point = 0; point < n_points; point++)
    firsts[point + 1] = firsts[point] + ech_list_sources(self->state, point, INFINITY, sources);
  for (guint slot = 0; slot < transport->n_slots; slot++)
    rooms[slot] = transport->slots[slot].is_depot ? transport->slots[slot].capacity : 0;
  try_sources(self, 0, self->state->cost);
}

static double weigh(gpointer data, const EchUnits *units, double best) {
  Scales *self = data;
  const EchCapacityModel *model = self->judge.model;
  EchCapacityTally tally = ech_capacity_tally_of(model, units);
  /* Floors only ever lower the cover, so the state does without them. */
  if (!ech_capacity_tally_will_do(&tally, model) ||
      isinf(ech_capacity_jump(self->state, units, ech_capacity_cutoff(model, best))) ||
      !ech_capacity_is_feasible(self->state))
    return INFINITY;
  if (model->single_source)
    try_assignments(self);
  else
    ech_judge_state(&self->judge, self->state);
  return self->judge.best;
}

gboolean ech_capacity_enumerate(EchRun *run, const EchCapacityModel *model, GError **error) {
  static const EchEnumerator enumerator = {.max_millions = 2, .weigh = weigh};
  double n_depots = 0;
  for (guint i = 0; model->single_source && i < model->candidates->count; i++)
    n_depots += ech_capacity_serves_trip(model, 0, i);
  if (pow(n_depots, model->points->count) > MOST_ASSIGNMENTS)
    return ech_fail(error, ECH_ERROR_TOO_LARGE,
                    _("This case is too large to enumerate: there are too many ways to give each "
                      "client one depot. Use the hybrid or the exact algorithm."));
  g_autofree EchUnits *units = ech_candidates_new_units(model->candidates);
  g_autoptr(EchCapacityState) state =
      ech_capacity_state_new(model, units, &(EchCoverFloors){0}, run);
  return ech_enumerate_plans(run, model->candidates, &enumerator,
                             &(Scales){{run, model, INFINITY}, state}, error);
}
