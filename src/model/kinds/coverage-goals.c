/* The goals of a coverage problem, each with its plain evaluator. */
#include "base/quantile.h"
#include "model/capacity.h"
#include "model/flows/flows.h"
#include "model/goals.h"
#include "model/kinds/coverage.h"
#include "model/space/distances.h"
#include "model/space/nearest.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static double get_share(const EchProblem *problem, EchRuleId rule) {
  return ech_problem_get_rule(problem, rule, 0) / 100;
}

static double evaluate_cover(const EchProblem *problem, const EchPlan *plan) {
  if (ech_problem_has_capacities(problem))
    return ech_flows_evaluate(problem, plan);
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  return score->covered;
}

static double evaluate_travel(const EchProblem *problem, const EchPlan *plan) {
  if (ech_problem_has_capacities(problem))
    return ech_flows_evaluate(problem, plan);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double share =
      ech_problem_get_n_levels(problem) == 2 ? get_share(problem, ECH_RULE_ADVANCED_SHARE) : 0;
  g_autofree EchCost *basic = share < 1 ? ech_plan_find_nearest(plan, problem, 0) : NULL;
  g_autofree EchCost *advanced = share > 0 ? ech_plan_find_nearest(plan, problem, 2) : NULL;
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  double sum = 0;
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    double weight = ech_places_get(demand, point)->weight;
    if (weight > 0 && !ech_distances_is_stranded(distances, point))
      sum += weight * ((basic ? (1 - share) * basic[point].cost : 0) +
                       (advanced ? share * advanced[point].cost : 0));
  }
  return sum;
}

static double evaluate_worst(const EchProblem *problem, const EchPlan *plan) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint n_points = ech_places_get_count(demand);
  g_autofree EchCost *lower = ech_plan_find_nearest(plan, problem, 1);
  g_autofree EchCost *upper = rules->n_levels == 2 ? ech_plan_find_nearest(plan, problem, 2) : NULL;
  g_autofree EchWeighedTrip *needs = g_new(EchWeighedTrip, n_points + 1);
  for (guint point = 0; point < n_points; point++) {
    double radius = lower[point].cost;
    if (upper)
      radius = fmax(fmin(radius, upper[point].cost * (rules->r1 / rules->t1)),
                    upper[point].cost * (rules->r1 / rules->r2));
    needs[point] = (EchWeighedTrip){radius, ech_places_get(demand, point)->weight};
  }

  double spare = ech_people_to_spare(ech_places_total_weight(demand),
                                     ech_problem_get_rule(problem, ECH_RULE_SHARE, 0));
  return ech_trips_find_reach(needs, n_points, spare);
}

static double evaluate_backup(const EchProblem *problem, const EchPlan *plan) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree guint *units = g_new0(guint, ech_places_get_count(demand));
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++) {
    ech_distances_within(distances, facilities[i].site,
                         facilities[i].level == 1 ? rules->r1 : rules->t1, reached);
    for (guint j = 0; j < reached->len; j++)
      units[g_array_index(reached, EchCost, j).to] += ech_plan_get_units(plan, i);
  }
  double busy = get_share(problem, ECH_RULE_BUSY), sum = 0;
  for (guint point = 0; point < ech_places_get_count(demand); point++)
    if (score->services[point].advanced >= 0)
      sum += ech_places_get(demand, point)->weight * (1 - pow(busy, units[point]));
  return sum;
}

const EchGoal ech_coverage_goals[ECH_N_GOALS] = {
    [ECH_GOAL_COVER] = {"cover", N_("Who can be reached?"), N_("People covered"),
                        N_("Places covered"), TRUE, ECH_MEASURE_PEOPLE, TRUE, evaluate_cover},
    [ECH_GOAL_TRAVEL] = {"travel", N_("How short can trips be?"), N_("Mean trip"), NULL, FALSE,
                         ECH_MEASURE_TRIPS, FALSE, evaluate_travel},
    [ECH_GOAL_WORST] = {"worst", N_("What can we promise?"), N_("Promised reach"), NULL, FALSE,
                        ECH_MEASURE_DISTANCE, FALSE, evaluate_worst},
    [ECH_GOAL_BACKUP] = {"backup", N_("Who is reached when units are busy?"),
                         N_("People who find a unit free"), N_("Places that find a unit free"),
                         TRUE, ECH_MEASURE_PEOPLE, TRUE, evaluate_backup},
};

EchCoverageRules ech_plan_get_radii(const EchPlan *plan, const EchProblem *problem) {
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  if (ech_problem_get_goal(problem) != ECH_GOAL_WORST)
    return rules;
  double promise = evaluate_worst(problem, plan);
  rules.t1 = rules.n_levels == 2 ? promise * (rules.t1 / rules.r1) : promise;
  rules.r2 = rules.n_levels == 2 ? promise * (rules.r2 / rules.r1) : promise;
  rules.r1 = promise;
  return rules;
}
