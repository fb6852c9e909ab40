#include "solver/choice/candidates.h"

#include "model/kinds/kinds.h"
#include "model/limits.h"
#include "model/rules.h"
#include "solver/engine/genome.h"
#include "solver/hilbert.h"

#include <math.h>

/* NAN where the solver chooses. */
static double get_count_rule(const EchProblem *problem, guint level) {
  return ech_problem_has_chains(problem)
             ? ech_problem_get_rule(problem, ECH_RULE_OPEN, level)
             : ech_problem_get_rule(problem, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0);
}

static double count_wanted(const EchProblem *problem, guint level) {
  double wanted = get_count_rule(problem, level);
  return isnan(wanted) ? G_MAXINT : wanted;
}

static void list_site(const EchCandidates *self, guint site, guint level, GArray **groups) {
  const EchProblem *problem = self->problem;
  if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_EXISTING) {
    EchGroup group = ech_problem_may_close(problem, site, level) ? ECH_GROUP_EXISTING_1 + level - 1
                                                                 : ECH_GROUP_FIXED;
    g_array_append_vals(groups[group], &(EchCandidate){site, level, group, 1, .exists = TRUE}, 1);
  }
  double price = isfinite(self->budget) ? ech_problem_get_price(problem, site, level) : 0;
  double most =
      fmin(count_wanted(problem, level), price > 0 ? floor(self->budget / price) : INFINITY);
  guint room = most > 0 ? (guint)fmin(most, ech_problem_count_room(problem, site, level)) : 0;
  if (room > 0)
    g_array_append_vals(groups[level - 1], &(EchCandidate){site, level, level - 1, room, price}, 1);
}

static void count_group(EchCandidates *self, EchGroup group) {

  double room = 0;
  self->least_price[group] = INFINITY;
  for (guint i = self->first[group]; i < self->first[group + 1]; i++) {
    room += self->at[i].room;
    self->least_price[group] = fmin(self->least_price[group], self->at[i].price);
  }
  self->n_bits += (gsize)room;
  if (room == 0)
    return;
  guint level = self->at[self->first[group]].level;
  gboolean is_new = !self->at[self->first[group]].exists;
  double most = is_new ? fmin(room, count_wanted(self->problem, level))
                       : room - ech_problem_get_limit(self->problem, ECH_RULE_CLOSE, level);
  if (self->least_price[group] > 0)
    most = fmin(most, floor(self->budget / self->least_price[group]));
  self->counts.most[group] = (guint)most;
  gboolean fewer_will_do = isfinite(self->budget) || isnan(get_count_rule(self->problem, level));
  self->counts.least[group] = is_new && fewer_will_do ? 0 : (guint)most;
}

EchCandidates *ech_candidates_new(const EchProblem *problem) {
  EchCandidates *self = g_new0(EchCandidates, 1);
  self->problem = problem;
  /* Half the evaluator's tolerance, as sums here are taken in another order. */
  self->budget =
      ech_rule_is_in_force(problem, ECH_RULE_BUDGET)
          ? ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0) * (1 + ECH_LIMIT_TOLERANCE / 2)
          : INFINITY;
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autofree guint *order = ech_sort_along_curve(sites, NULL);
  GArray *groups[ECH_N_GROUPS + 1], *all = g_array_new(FALSE, FALSE, sizeof(EchCandidate));
  for (EchGroup group = 0; group <= ECH_GROUP_FIXED; group++)
    groups[group] = g_array_new(FALSE, FALSE, sizeof(EchCandidate));
  for (guint i = 0; i < ech_places_get_count(sites); i++)
    for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
      list_site(self, order[i], level, groups);
  for (EchGroup group = 0; group <= ECH_GROUP_FIXED; group++) {
    self->first[group + 1] = g_array_append_vals(all, groups[group]->data, groups[group]->len)->len;
    g_array_unref(groups[group]);
  }
  self->count = all->len;
  self->at = (EchCandidate *)g_array_free(all, FALSE);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    count_group(self, group);
  return self;
}

void ech_candidates_free(EchCandidates *candidates) {
  g_free(candidates->at);
  g_free(candidates);
}

EchUnits *ech_candidates_new_units(const EchCandidates *candidates) {
  EchUnits *units = g_new0(EchUnits, candidates->count + 1);
  for (guint i = candidates->first[ECH_GROUP_FIXED]; i < candidates->count; i++)
    units[i] = 1;
  return units;
}

EchUnits *ech_candidates_new_least(const EchCandidates *candidates) {
  EchUnits *units = ech_candidates_new_units(candidates);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    for (guint i = candidates->first[group], left = candidates->counts.least[group]; left > 0; i++)
      left -= units[i] = MIN(left, candidates->at[i].room);
  return units;
}

static guint count_units(const EchPlan *plan, const EchCandidate *candidate) {
  int index = ech_plan_find(plan, candidate->site, candidate->level);
  return index < 0 ? 0 : ech_plan_get_units(plan, index);
}

EchPlan *ech_candidates_make_plan(const EchCandidates *candidates, const EchUnits *units) {
  EchPlan *plan = ech_plan_new();
  for (guint i = 0; i < candidates->count; i++) {
    const EchCandidate *candidate = &candidates->at[i];
    if (units[i] > 0)
      ech_plan_set_units(plan, candidate->site, candidate->level,
                         count_units(plan, candidate) + units[i]);
  }
  return plan;
}

EchUnits *ech_candidates_read_plan(const EchCandidates *candidates, const EchPlan *plan) {
  EchUnits *units = ech_candidates_new_units(candidates);
  guint count,
      n_sites = ech_places_get_count(ech_problem_get_places(candidates->problem, ECH_ROLE_SITES));
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  g_autofree guint8 *is_used = g_new0(guint8, n_sites + 1);
  for (guint i = 0; i < count; i++)
    is_used[MIN(facilities[i].site, n_sites)] = TRUE;
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++) {
    const EchCandidate *candidate = &candidates->at[i];
    guint held = is_used[candidate->site] ? count_units(plan, candidate) : 0;
    if (held > 0 && !candidate->exists)
      held -= ech_problem_get_slot(candidates->problem, candidate->site, candidate->level) ==
              ECH_SLOT_EXISTING;
    units[i] = MIN(held, candidate->room);
  }
  return units;
}

void ech_candidates_encode(const EchCandidates *candidates, const EchUnits *units,
                           guint64 *genome) {
  for (gsize i = 0, bit = 0; i < candidates->first[ECH_GROUP_FIXED];
       bit += candidates->at[i++].room)
    for (guint unit = 0; unit < units[i]; unit++)
      ech_genome_flip(genome, bit + unit);
}

EchUnits *ech_candidates_decode(const EchCandidates *candidates, const guint64 *genome) {
  EchUnits *units = ech_candidates_new_units(candidates);
  for (gsize i = 0, bit = 0; i < candidates->first[ECH_GROUP_FIXED];
       bit += candidates->at[i++].room)
    while (units[i] < candidates->at[i].room && ech_genome_get(genome, bit + units[i]))
      units[i]++;
  return units;
}
