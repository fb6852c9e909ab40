#include "model/capacity.h"

#include "model/kinds/kinds.h"
#include "model/rules.h"

#include <math.h>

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
