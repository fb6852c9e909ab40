#include "solver/siting/instance.h"

#include "base/numbers.h"
#include "model/goals.h"
#include "model/limits.h"
#include "model/rules.h"

#include <stdlib.h>

static EchSitingAim describe_aim(const EchProblem *problem) {
  EchSitingAim aim = {.zone_floor = ech_problem_get_limit(problem, ECH_RULE_ZONE_FLOOR, 0),
                      .min_cover = ech_problem_get_limit(problem, ECH_RULE_MIN_COVER, 0),
                      .busy = ech_problem_get_limit(problem, ECH_RULE_BUSY, 0) / 100};
  aim.values_cover = ech_problem_get_goal(problem) != ECH_GOAL_TRAVEL;
  if (!aim.values_cover) {
    aim.trip_shares[1] = ech_problem_get_limit(problem, ECH_RULE_ADVANCED_SHARE, 0) / 100;
    aim.trip_shares[0] = 1 - aim.trip_shares[1];
  }
  return aim;
}

EchSitingInstance *ech_siting_instance_new(const EchProblem *problem, EchRun *run, GError **error) {
  g_autoptr(EchSitingInstance) self = g_new0(EchSitingInstance, 1);
  *self = (EchSitingInstance){problem, ech_candidates_new(problem), ech_blocks_new(problem)};
  if (!ech_goal_of(problem)->has_fixed_reach && !ech_blocks_prepare_trips(self->blocks, error))
    return NULL;
  if (ech_problem_get_goal(problem) == ECH_GOAL_WORST)
    return g_steal_pointer(&self);

  EchSitingAim aim = describe_aim(problem);
  g_autoptr(EchSitingReach) reach = NULL;
  if (aim.values_cover || aim.zone_floor > 0 || aim.min_cover > 0) {
    EchCoverageRules radii = *ech_problem_get_coverage(problem);
    radii = (EchCoverageRules){radii.n_levels, ech_widen_rim(radii.r1), ech_widen_rim(radii.t1),
                               ech_widen_rim(radii.r2)};
    reach = ech_siting_reach_new(self->candidates, self->blocks, &radii, run, error);
    if (!reach)
      return NULL;
  }
  self->model = ech_siting_model_new(self->candidates, self->blocks, &aim, reach);
  return g_steal_pointer(&self);
}

void ech_siting_instance_free(EchSitingInstance *instance) {
  g_clear_pointer(&instance->model, ech_siting_model_unref);
  ech_blocks_free(instance->blocks);
  ech_candidates_free(instance->candidates);
  g_free(instance);
}

static double count_spare(const EchSitingInstance *self) {
  return ech_people_to_spare(self->blocks->total,
                             ech_problem_get_rule(self->problem, ECH_RULE_SHARE, 0));
}

EchSitingModel *ech_siting_model_at_radius(const EchSitingInstance *instance, double radius) {
  const EchCoverageRules *rules = ech_problem_get_coverage(instance->problem);
  EchCoverageRules radii = {rules->n_levels, radius};
  if (rules->n_levels == 2)
    radii = (EchCoverageRules){2, radius, radius * (rules->t1 / rules->r1),
                               radius * (rules->r2 / rules->r1)};
  g_autoptr(EchSitingReach) reach =
      ech_siting_reach_new(instance->candidates, instance->blocks, &radii, NULL, NULL);
  EchSitingAim aim = {.values_cover = TRUE, .counts_points = count_spare(instance) == 0};
  return reach ? ech_siting_model_new(instance->candidates, instance->blocks, &aim, reach) : NULL;
}

double ech_siting_promise_cutoff(const EchSitingInstance *instance, const EchSitingModel *model) {
  double spare = count_spare(instance);
  return (model->granularity > 0 ? floor(spare) + 1e-3 : spare + 1e-13 * model->total) -
         model->total;
}

static int compare_greatest_first(const void *a, const void *b) {
  return ech_compare_numbers(((const EchCost *)b)->cost, ((const EchCost *)a)->cost);
}

double ech_siting_find_promise(const EchSitingInstance *instance, const EchUnits *units) {
  const EchCoverageRules *rules = ech_problem_get_coverage(instance->problem);
  const EchBlocks *blocks = instance->blocks;
  g_auto(EchTrips) lower;
  g_auto(EchTrips) upper;
  ech_trips_init(&lower, blocks, G_MAXDOUBLE);
  ech_trips_init(&upper, blocks, G_MAXDOUBLE);
  for (guint i = 0; i < instance->candidates->count; i++)
    if (units[i] > 0)
      ech_trips_open(instance->candidates->at[i].level == 1 ? &lower : &upper,
                     instance->candidates->at[i].site);
  g_autofree EchCost *needs = g_new(EchCost, blocks->n_points + 1);
  double greatest = 0, spare = count_spare(instance), left_out = 0;
  for (guint point = 0; point < blocks->n_points; point++) {
    double radius = lower.lengths.of_point[point], far = upper.lengths.of_point[point];
    radius = radius == G_MAXDOUBLE ? INFINITY : radius;
    if (rules->n_levels == 2)
      radius = far == G_MAXDOUBLE
                   ? INFINITY
                   : MAX(MIN(radius, far * (rules->r1 / rules->t1)), far * (rules->r1 / rules->r2));
    needs[point] = (EchCost){point, radius};
    greatest = MAX(greatest, radius);
  }
  if (spare == 0)
    return greatest;
  qsort(needs, blocks->n_points, sizeof *needs, compare_greatest_first);
  for (guint i = 0; i < blocks->n_points; i++)
    if ((left_out += blocks->weights[needs[i].to]) > spare)
      return needs[i].cost;
  return 0;
}
