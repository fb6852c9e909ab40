#include "solver/siting/instance.h"

#include "base/quantile.h"
#include "model/goals.h"
#include "model/limits.h"
#include "model/rules.h"
#include "solver/siting/model/thinning.h"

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

EchSitingInstance *ech_siting_instance_outline(const EchProblem *problem, GError **error) {
  g_autoptr(EchSitingInstance) self = g_new(EchSitingInstance, 1);
  *self = (EchSitingInstance){problem,
                              NULL,
                              ech_candidates_new(problem),
                              ech_blocks_new(problem),
                              ech_problem_get_goal(problem) == ECH_GOAL_WORST,
                              describe_aim(problem)};
  if (!ech_goal_of(problem)->has_fixed_reach && !ech_blocks_prepare_trips(self->blocks, error))
    return NULL;
  return g_steal_pointer(&self);
}

EchSitingInstance *ech_siting_instance_outline_part(const EchSitingInstance *whole,
                                                    const guint8 *is_kept, const GArray *points) {
  EchSitingInstance *self = g_new(EchSitingInstance, 1);
  *self = (EchSitingInstance){
      whole->problem,
      whole,
      ech_candidates_new_part(whole->candidates, is_kept),
      points ? ech_blocks_new_part(whole->blocks, (const EchCost *)points->data, points->len)
             : whole->blocks,
      whole->is_promise,
      whole->aim};
  /* It cannot fail where the whole has not. */
  if (!ech_goal_of(self->problem)->has_fixed_reach)
    ech_blocks_prepare_trips(self->blocks, NULL);
  return self;
}

gboolean ech_siting_instance_complete(EchSitingInstance *instance, EchRun *run, GError **error) {
  const EchSitingAim *aim = &instance->aim;
  if (instance->is_promise)
    return TRUE;
  g_autoptr(EchSitingReach) reach = NULL;
  if (ech_aim_needs_reach(aim)) {
    EchCoverageRules radii = *ech_problem_get_coverage(instance->problem);
    radii = (EchCoverageRules){radii.n_levels, ech_widen_rim(radii.r1), ech_widen_rim(radii.t1),
                               ech_widen_rim(radii.r2)};
    reach = ech_siting_reach_new(instance->candidates, instance->blocks, &radii, run, error);
    if (!reach)
      return FALSE;
  }
  instance->model = ech_siting_model_new(instance->candidates, instance->blocks, aim, reach);
  return TRUE;
}

EchSitingInstance *ech_siting_instance_new(const EchProblem *problem, GError **error) {
  g_autoptr(EchSitingInstance) self = ech_siting_instance_outline(problem, error);
  return self && ech_siting_instance_complete(self, NULL, error) ? g_steal_pointer(&self) : NULL;
}

void ech_siting_instance_free(EchSitingInstance *instance) {
  g_clear_pointer(&instance->model, ech_siting_model_unref);
  if (!instance->whole || instance->blocks != instance->whole->blocks)
    ech_blocks_free(instance->blocks);
  ech_candidates_free(instance->candidates);
  g_free(instance);
}

double ech_siting_count_spare(const EchSitingInstance *instance) {
  return ech_people_to_spare(instance->blocks->total,
                             ech_problem_get_rule(instance->problem, ECH_RULE_SHARE, 0));
}

EchCoverageRules ech_siting_scale_radii(const EchSitingInstance *instance, double radius) {
  const EchCoverageRules *rules = ech_problem_get_coverage(instance->problem);
  if (rules->n_levels == 1)
    return (EchCoverageRules){1, radius};
  return (EchCoverageRules){2, radius, radius * (rules->t1 / rules->r1),
                            radius * (rules->r2 / rules->r1)};
}

EchSitingModel *ech_siting_model_at_radius(const EchSitingInstance *instance, double radius,
                                           EchRun *run) {
  EchCoverageRules radii = ech_siting_scale_radii(instance, radius);
  g_autoptr(EchSitingReach) reach =
      ech_siting_reach_new(instance->candidates, instance->blocks, &radii, run, NULL);
  EchSitingAim aim = {.values_cover = TRUE, .counts_points = ech_siting_count_spare(instance) == 0};
  return reach ? ech_siting_model_new(instance->candidates, instance->blocks, &aim, reach) : NULL;
}

double ech_siting_promise_cutoff(const EchSitingInstance *instance, const EchSitingModel *model) {
  double spare = ech_siting_count_spare(instance);
  return (model->granularity > 0 ? floor(spare) + 1e-3 : spare + 1e-13 * model->total) -
         model->total;
}

static void measure_level(const EchSitingInstance *self, const EchUnits *units, guint level,
                          double *lengths) {
  g_auto(EchTrips) trips;
  ech_trips_init(&trips, self->blocks, G_MAXDOUBLE);
  ech_trips_open_plan(&trips, self->candidates, units, level, level);
  for (guint point = 0; point < self->blocks->n_points; point++)
    lengths[point] =
        trips.lengths.of_point[point] < G_MAXDOUBLE ? trips.lengths.of_point[point] : INFINITY;
}

double *ech_siting_measure_needs(const EchSitingInstance *instance, const EchUnits *units) {
  const EchCoverageRules *rules = ech_problem_get_coverage(instance->problem);
  guint n_points = instance->blocks->n_points;
  double *basic = g_new0(double, 2 * (gsize)n_points + 1), *advanced = basic + n_points;
  measure_level(instance, units, 1, basic);
  if (rules->n_levels == 1)
    return basic;
  measure_level(instance, units, 2, advanced);
  for (guint point = 0; point < n_points; point++) {
    basic[point] = MIN(basic[point], advanced[point] * (rules->r1 / rules->t1));
    advanced[point] *= rules->r1 / rules->r2;
  }
  return basic;
}

double ech_siting_find_promise(const EchSitingInstance *instance, const EchUnits *units) {
  const EchBlocks *blocks = instance->blocks;
  g_autofree double *needs = ech_siting_measure_needs(instance, units);
  g_autofree EchWeighedTrip *trips = g_new(EchWeighedTrip, blocks->n_points + 1);
  for (guint point = 0; point < blocks->n_points; point++)
    trips[point] = (EchWeighedTrip){MAX(needs[point], needs[blocks->n_points + point]),
                                    blocks->weights[point]};
  return ech_trips_find_reach(trips, blocks->n_points, ech_siting_count_spare(instance));
}
