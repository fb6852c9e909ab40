/* The coverage model: its rules, and who is covered. */
#include "model/kinds/coverage.h"

#include "base/errors.h"
#include "model/capacity.h"
#include "model/flows/flows.h"
#include "model/kinds/kinds.h"
#include "model/result.h"
#include "model/rules.h"
#include "model/space/distances.h"
#include "model/space/nearest.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The basic service comes from the nearer of the two levels, or the first in the plan of equals. */
static EchService choose_service(const EchCoverageRules *rules, EchCost lower, EchCost upper) {
  EchCost basic = lower, advanced = rules->n_levels == 1 ? lower : upper;
  if (ech_is_within(upper.cost, rules->t1) &&
      (upper.cost < lower.cost || (upper.cost == lower.cost && upper.to < lower.to)))
    basic = upper;
  return (EchService){.basic = isinf(basic.cost) ? -1 : (int)basic.to,
                      .advanced = isinf(advanced.cost) ? -1 : (int)advanced.to,
                      .basic_distance = basic.cost,
                      .advanced_distance = advanced.cost};
}

EchCoverageScore *ech_coverage_score_within(const EchProblem *problem, const EchPlan *plan,
                                            const EchCoverageRules *rules) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint n_points = ech_places_get_count(demand), n_facilities;
  ech_plan_get_facilities(plan, &n_facilities);
  EchCoverageScore *score = g_new0(EchCoverageScore, 1);
  score->services = g_new(EchService, n_points);
  score->served_basic = g_new0(double, n_facilities);
  score->served_advanced = g_new0(double, n_facilities);
  g_autofree EchCost *lower = ech_plan_find_nearest_within(plan, problem, 1, rules->r1);
  g_autofree EchCost *upper =
      rules->n_levels == 2 ? ech_plan_find_nearest_within(plan, problem, 2, rules->r2) : NULL;

  for (guint point = 0; point < n_points; point++) {
    EchService *service = &score->services[point];
    *service = choose_service(rules, lower[point], upper ? upper[point] : (EchCost){0, INFINITY});
    double weight = ech_places_get(demand, point)->weight;
    score->total += weight;
    score->with_basic += service->basic >= 0 ? weight : 0;
    score->with_advanced += service->advanced >= 0 ? weight : 0;
    if (service->basic < 0 || service->advanced < 0)
      continue;
    score->covered += weight;
    score->served_basic[service->basic] += weight;
    score->served_advanced[service->advanced] += rules->n_levels == 2 ? weight : 0;
  }
  return score;
}

EchCoverageScore *ech_coverage_score_new(const EchProblem *problem, const EchPlan *plan) {
  EchCoverageRules radii = ech_plan_get_radii(plan, problem);
  EchCoverageScore *score = ech_coverage_score_within(problem, plan, &radii);
  if (ech_problem_has_capacities(problem))
    ech_flows_revise_coverage(problem, plan, score);
  return score;
}

void ech_coverage_score_free(EchCoverageScore *score) {
  g_free(score->services);
  g_free(score->served_basic);
  g_free(score->served_advanced);
  g_free(score);
}

static void fill_result(EchResult *result) {
  result->radii = ech_plan_get_radii(result->plan, result->problem);
  g_autoptr(EchCoverageScore) score =
      ech_coverage_score_within(result->problem, result->plan, &result->radii);
  gboolean two_levels = result->radii.n_levels == 2;
  for (guint i = 0; i < result->n_points; i++) {
    const EchService *service = &score->services[i];
    result->points[i] = (EchPointResult){
        ech_service_status_of(service->basic >= 0, service->advanced >= 0),
        {service->basic, service->basic_distance},
        two_levels ? (EchTrip){service->advanced, service->advanced_distance} : ECH_NO_TRIP};
  }
  if (ech_problem_get_goal(result->problem) == ECH_GOAL_TRAVEL)
    ech_result_send_to_nearest(result);
}

static guint count_levels(const EchProblem *problem) {
  return ech_problem_get_coverage(problem)->n_levels;
}

static const char *name_level(guint level, guint n_levels) {
  if (n_levels == 1)
    return _("Facilities");
  return level == 1 ? _("Clinics") : _("Hospitals");
}

static EchSlot slot_without_level(gboolean exists, guint level, guint n_levels) {
  return exists && level == 1 ? ECH_SLOT_EXISTING : ECH_SLOT_FREE;
}

static gboolean check_problem(const EchProblem *problem, GError **error) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  gboolean may_lack_radii =
      ech_problem_get_goal(problem) == ECH_GOAL_TRAVEL ||
      (ech_problem_get_goal(problem) == ECH_GOAL_WORST && rules->n_levels == 1);
  if (!(rules->r1 > 0) ||
      (!may_lack_radii && !isfinite(rules->n_levels == 2 ? rules->r2 : rules->r1)))
    return ech_fail(error, ECH_ERROR_INPUT, _("A radius must be a number above zero."));
  if (rules->n_levels == 2 && !(rules->r1 <= rules->t1 && rules->t1 <= rules->r2))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("The radii are out of order: they must keep R1 ≤ T1 ≤ R2, but R1 is %g, T1 "
                      "is %g and R2 is %g."),
                    rules->r1, rules->t1, rules->r2);
  return ech_check_places(problem, error) && ech_limits_check_problem(problem, error) &&
         ech_check_distances(problem, error);
}

static gboolean check_plan(const EchPlan *plan, const EchProblem *problem, GError **error) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  return ech_check_facilities(plan, problem, (int[]){(int)rules->p, (int)rules->q}, error) &&
         ech_limits_check_plan(plan, problem, error) && ech_flows_check(plan, problem, error);
}

const EchKind ech_coverage_kind = {
    .id = "coverage",
    .title = N_("Coverage"),
    .goals = ech_coverage_goals,
    .has_choice_of_goals = TRUE,
    .has_places = TRUE,
    .has_reach = TRUE,
    .max_levels = 2,
    .capacity_rule = ECH_RULE_CAPACITY,
    .count_levels = count_levels,
    .name_level = name_level,
    .slot_without_level = slot_without_level,
    .check_problem = check_problem,
    .check_plan = check_plan,
    .fill_result = fill_result,
};
