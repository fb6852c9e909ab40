/* Many plans cover the same people or keep the same promise, and most of them put some facility
 * where nobody would. This keeps the objective, as a floor, and shortens the trips. */
#include "model/goals.h"
#include "model/rules.h"
#include "solver/siting/algorithms.h"
#include "solver/siting/search/search.h"

#include <echelon/score.h>

/* In about nanoseconds. */
#define WORK_PER_UNIT 1e6
#define MAX_WORK 3e8
/* A search that was given little time is not followed by a long wait. */
#define WORK_PER_GENERATION 6e6
#define LEAST_GENERATIONS 5
/* A cost table of more pairs is not worth copying for this, nor a map of more points setting up. */
#define MAX_TABLE_PAIRS 2e7
#define MAX_POINTS 200000
/* On a large map a unit may only move to so many sites beside it. */
#define NEAR_SITES 8

/* The model in which the plan's own cover is its objective. */
static EchSitingModel *ref_covering_model(const EchSitingInstance *instance, const EchPlan *plan) {
  return instance->model ? ech_siting_model_ref(instance->model)
                         : ech_siting_model_at_radius(
                               instance, ech_plan_get_outcome(plan)->objective * (1 + 1e-12), NULL);
}

static EchSitingModel *make_model(const EchSitingInstance *instance, const EchPlan *plan,
                                  const EchSitingReach *reach) {
  const EchProblem *problem = instance->problem;
  EchBlocks *blocks = instance->blocks;
  if ((blocks->table && (double)blocks->n_points * blocks->n_sites > MAX_TABLE_PAIRS) ||
      !ech_blocks_prepare_trips(blocks, NULL))
    return NULL;
  double advanced = ech_problem_get_n_levels(problem) == 2
                        ? ech_rule_get(ECH_RULE_ADVANCED_SHARE)->standard / 100
                        : 0;
  EchSitingAim aim = {{1 - advanced, advanced},
                      .may_strand = TRUE,
                      .zone_floor = ech_problem_get_limit(problem, ECH_RULE_ZONE_FLOOR, 0),
                      .min_cover = instance->model
                                       ? 100 * ech_plan_get_outcome(plan)->objective / blocks->total
                                       : ech_problem_get_rule(problem, ECH_RULE_SHARE, 0)};
  return ech_siting_model_new(instance->candidates, blocks, &aim, reach);
}

static void adopt(EchPlan *plan, const EchSitingInstance *instance, const EchUnits *units) {
  const EchProblem *problem = instance->problem;
  g_autoptr(EchPlan) other = ech_candidates_make_plan(instance->candidates, units);
  double before = ech_plan_get_outcome(plan)->objective, after = ech_evaluate(problem, other);
  if ((ech_problem_maximises(problem) ? after < before : after > before) ||
      !ech_plan_check(other, problem, NULL))
    return;
  for (guint i = 0; i < instance->candidates->count; i++) {
    const EchCandidate *candidate = &instance->candidates->at[i];
    int index = ech_plan_find(other, candidate->site, candidate->level);
    if (index >= 0)
      ech_plan_set_units(plan, candidate->site, candidate->level, ech_plan_get_units(other, index));
    else
      ech_plan_close(plan, candidate->site, candidate->level);
  }
}

/* Money that buys nothing is better left unspent. */
static void drop_idle(const EchSitingModel *model, EchUnits *units, EchNeighbours *neighbours) {
  EchRandom random = {0};
  g_autoptr(EchSitingSearch) search =
      ech_siting_search_new(model, units, neighbours, &random, NULL);
  ech_siting_drop_idle(search);
  memcpy(units, search->state->units, model->candidates->count * sizeof *units);
}

static EchSitingInstance *outline_around(const EchSitingInstance *whole, const EchPlan *plan) {
  const EchCandidates *candidates = whole->candidates;
  g_autoptr(EchNeighbours) neighbours = ech_neighbours_new(candidates, whole->blocks);
  g_autofree EchUnits *units = ech_candidates_read_plan(candidates, plan);
  g_autofree guint8 *is_kept = g_new0(guint8, candidates->count + 1);
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++) {
    if (units[i] == 0)
      continue;
    guint count, home = ech_neighbours_find_home(neighbours, i);
    const guint *near = ech_neighbours_of(neighbours, home, candidates->at[i].group, &count);
    is_kept[i] = TRUE;
    for (guint j = 0; j < MIN(count, NEAR_SITES); j++)
      is_kept[near[j]] = TRUE;
  }
  return ech_siting_instance_outline_part(whole, is_kept, NULL);
}

void ech_siting_break_ties(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable) {
  EchGoalId goal = ech_problem_get_goal(problem);
  gboolean has_ties = goal == ECH_GOAL_COVER || goal == ECH_GOAL_WORST,
           has_budget = ech_rule_is_in_force(problem, ECH_RULE_BUDGET);
  if (!(has_ties || has_budget) ||
      ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) > MAX_POINTS)
    return;
  g_autoptr(EchSitingInstance) whole = ech_siting_instance_outline(problem, NULL);
  if (!whole || whole->blocks->n_points == 0 || g_cancellable_is_cancelled(cancellable))
    return;
  g_autoptr(EchSitingInstance) part =
      ech_siting_needs_sketch(whole) ? outline_around(whole, plan) : NULL;
  EchSitingInstance *instance = part ? part : whole;
  g_autoptr(EchSitingModel) covering = ech_siting_instance_complete(instance, NULL, NULL)
                                           ? ref_covering_model(instance, plan)
                                           : NULL;
  if (!covering)
    return;
  g_autoptr(EchNeighbours) neighbours = ech_neighbours_new(instance->candidates, instance->blocks);
  g_autofree EchUnits *units = ech_candidates_read_plan(instance->candidates, plan);
  if (has_budget) {
    drop_idle(covering, units, neighbours);
    adopt(plan, instance, units);
  }
  g_autoptr(EchSitingModel) model = has_ties && !g_cancellable_is_cancelled(cancellable)
                                        ? make_model(instance, plan, covering->reach)
                                        : NULL;
  if (!model)
    return;
  EchRandom random = {0};
  g_autoptr(EchSitingSearch) search =
      ech_siting_search_new(model, units, neighbours, &random, NULL);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    search->counts.least[group] = search->counts.most[group] = search->state->counts[group];
  ech_siting_forbid_breaches(search->state);
  double allowed =
      WORK_PER_GENERATION * (double)MAX(ech_plan_get_outcome(plan)->generations, LEAST_GENERATIONS);
  allowed = fmin(allowed, fmin(WORK_PER_UNIT * ech_siting_count_open(search), MAX_WORK));
  guint64 end = ech_siting_get_work(search->state) + (guint64)allowed;
  ech_siting_choose_region(search, 0, G_MAXUINT);
  while (ech_siting_get_work(search->state) < end && search->movable->len > 0 &&
         ech_siting_loss(search->state) > 0 && !g_cancellable_is_cancelled(cancellable))
    ech_siting_anneal(search, 64, 0);
  adopt(plan, instance, search->state->units);
}
