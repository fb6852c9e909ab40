/* Where facilities are full, many plans cover as many. Each new facility then moves to the site
 * that is nearest to the people whom it serves and still reaches them all, so the flow stays one
 * that the plan can have. */
#include "model/capacity.h"
#include "model/result.h"
#include "solver/capacity/algorithms.h"

#define MOST_ROUNDS 4
/* A move must shorten the trips by this share. */
#define LEAST_GAIN 1e-3

typedef struct {
  const EchProblem *problem;
  const EchCandidates *candidates;
  EchDistances *distances;
  EchUnits *units;
  double money;
} Mover;

/* INFINITY if it cannot serve them all, or cannot beat the limit. */
static double sum_trips(const Mover *self, const EchCandidate *candidate, const GArray *flows,
                        double limit) {
  const EchCoverageRules *rules = ech_problem_get_coverage(self->problem);
  double sum = 0, loads[2] = {0};
  for (guint i = 0; i < flows->len; i++) {
    const EchFlow *flow = &g_array_index(flows, EchFlow, i);
    double distance =
        ech_distances_get(self->distances, candidate->site, ECH_ROLE_DEMAND, flow->to);
    double radius = flow->advanced ? rules->r2 : candidate->level == 1 ? rules->r1 : rules->t1;
    sum += flow->amount * distance;
    loads[flow->advanced] += flow->amount;
    if (!ech_is_within(distance, radius) || sum >= limit)
      return INFINITY;
  }
  for (guint advanced = 0; advanced < candidate->level; advanced++)
    if (loads[advanced] >
        (1 + ECH_AMOUNT_TOLERANCE) * ech_problem_get_capacity(self->problem, candidate->site,
                                                              candidate->level, (gboolean)advanced))
      return INFINITY;
  return sum;
}

static gboolean move_nearer(Mover *self, guint from, const GArray *flows) {
  const EchCandidate *at = self->candidates->at;
  double least = (1 - LEAST_GAIN) * sum_trips(self, &at[from], flows, INFINITY);
  guint to = from, end = self->candidates->first[at[from].group + 1];
  for (guint i = self->candidates->first[at[from].group]; i < end && flows->len > 0; i++) {
    if (self->units[i] || at[i].price - at[from].price > self->money)
      continue;
    double sum = sum_trips(self, &at[i], flows, least);
    to = sum < least ? i : to;
    least = MIN(least, sum);
  }
  self->units[from] = 0;
  self->units[to] = 1;
  self->money -= at[to].price - at[from].price;
  return to != from;
}

static gboolean move_all(Mover *self, const EchPlan *plan) {
  g_autoptr(EchResult) result = ech_result_find(self->problem, plan);
  g_autofree EchUnits *before = ech_candidates_read_plan(self->candidates, plan);
  g_autoptr(GArray) flows = g_array_new(FALSE, FALSE, sizeof(EchFlow));
  guint n_legs;
  const EchLeg *legs = ech_result_get_legs(result, &n_legs);
  gboolean has_moved = FALSE;
  for (guint i = 0; i < self->candidates->first[ECH_GROUP_FIXED]; i++) {
    const EchCandidate *candidate = &self->candidates->at[i];
    if (!before[i])
      continue;
    guint facility = (guint)ech_plan_find(plan, candidate->site, candidate->level);
    g_array_set_size(flows, 0);
    for (const EchLeg *leg = legs; leg < legs + n_legs; leg++)
      if (leg->flow.from == facility)
        g_array_append_val(flows, leg->flow);
    has_moved |= move_nearer(self, i, flows);
  }
  return has_moved;
}

static void reopen(const Mover *self, EchPlan *plan) {
  for (guint i = 0; i < self->candidates->count; i++)
    (self->units[i] ? ech_plan_open : ech_plan_close)(plan, self->candidates->at[i].site,
                                                      self->candidates->at[i].level);
}

void ech_capacity_break_ties(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable) {
  if (ech_problem_serves_all(problem))
    return;
  g_autoptr(EchCandidates) candidates = ech_candidates_new(problem);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autofree EchUnits *units = ech_candidates_read_plan(candidates, plan);
  Mover mover = {problem, candidates, distances, units, candidates->budget};
  for (guint i = 0; i < candidates->count; i++)
    mover.money -= units[i] * candidates->at[i].price;
  for (guint round = 0;
       round < MOST_ROUNDS && !g_cancellable_is_cancelled(cancellable) && move_all(&mover, plan);
       round++)
    reopen(&mover, plan);
}
