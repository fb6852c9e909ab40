#include "model/capacity.h"

#include "model/kinds/kinds.h"
#include "model/plan-private.h"
#include "model/rules.h"

#include <math.h>

/* The flow to this many takes about a frame. */
#define MOST_QUICK_POINTS 2000

EchRuleId ech_problem_get_capacity_rule(const EchProblem *problem) {
  return ech_kind_of(problem)->capacity_rule;
}

gboolean ech_problem_allows_capacities(const EchProblem *problem) {
  EchRuleId rule = ech_problem_get_capacity_rule(problem);
  return rule && ech_rule_applies(problem, rule);
}

gboolean ech_problem_has_capacities(const EchProblem *problem) {
  EchRuleId rule = ech_problem_get_capacity_rule(problem);
  return rule && ech_rule_is_set(problem, rule);
}

gboolean ech_problem_has_single_sourcing(const EchProblem *problem) {
  return ech_rule_is_in_force(problem, ECH_RULE_SINGLE_SOURCE);
}

static double get_level_capacity(const EchProblem *problem, guint level) {
  double capacity = ech_problem_get_rule(problem, ech_problem_get_capacity_rule(problem), level);
  return isnan(capacity) ? INFINITY : capacity;
}

double ech_problem_get_capacity(const EchProblem *problem, guint site, guint level,
                                gboolean advanced) {
  if (!ech_problem_has_capacities(problem))
    return INFINITY;
  gboolean is_lower_service = ech_problem_has_reach(problem) && level == 2 && !advanced;
  double standard = get_level_capacity(problem, is_lower_service ? 1 : level);
  double own = ech_places_get_number(ech_problem_get_places(problem, ECH_ROLE_SITES), site,
                                     ECH_FIELD_CAPACITY);
  return isnan(own) || (is_lower_service && isfinite(standard)) ? standard : fmax(own, 0);
}

guint ech_problem_count_own_capacities(const EchProblem *problem) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint count = 0;
  for (guint site = 0; site < ech_places_get_count(sites); site++)
    count += !isnan(ech_places_get_number(sites, site, ECH_FIELD_CAPACITY));
  return count;
}

gboolean ech_problem_serves_all(const EchProblem *problem) {
  return !ech_goal_of(problem)->has_fixed_reach;
}

gboolean ech_plan_assign_clients(EchPlan *plan, const EchProblem *problem,
                                 const guint *facility_of_client) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint n_facilities;
  const EchFacility *open = ech_plan_get_facilities(plan, &n_facilities);
  g_autoptr(GArray) flows = g_array_new(FALSE, FALSE, sizeof(EchFlow));
  for (guint client = 0; client < ech_places_get_count(demand); client++) {
    EchFlow flow = {facility_of_client[client], ECH_ROLE_DEMAND, client, FALSE,
                    ech_places_get(demand, client)->weight};
    if (flow.amount == 0)
      continue;
    if (flow.from >= n_facilities || open[flow.from].level != ech_problem_get_n_levels(problem))
      return FALSE;
    g_array_append_val(flows, flow);
  }
  ech_plan_set_assignment(plan, (const EchFlow *)flows->data, flows->len);
  return TRUE;
}

gboolean ech_problem_is_slow_to_score(const EchProblem *problem) {
  return ech_problem_has_capacities(problem) &&
         ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) > MOST_QUICK_POINTS;
}
