#include "analysis/comparison.h"

#include "analysis/trips.h"
#include "wording/rules.h"

static double share_served(const EchResult *result, guint point) {
  if (ech_result_count_turned_away(result, point) == 0)
    return result->points[point].status == ECH_SERVED;
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  return ech_result_count_covered(result, point) / ech_places_get(demand, point)->weight;
}

/* The weight that one plan serves and the other does not. */
static double served_only_in(const EchResult *result, const EchResult *other) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  double weight = 0;
  for (guint point = 0; point < result->n_points; point++) {
    int match =
        ech_places_match(demand, point, ech_problem_get_places(other->problem, ECH_ROLE_DEMAND));
    double share = match < 0 ? 0 : share_served(other, match);
    weight += fmax(
        ech_result_count_covered(result, point) - share * ech_places_get(demand, point)->weight, 0);
  }
  return weight;
}

EchComparison ech_compare_plans(const EchProblem *from, const EchPlan *from_plan,
                                const EchProblem *to, const EchPlan *to_plan) {
  EchComparison comparison = {0};
  guint n_before, n_after;
  const EchFacility *before = ech_plan_get_facilities(from_plan, &n_before);
  ech_plan_get_facilities(to_plan, &n_after);
  for (guint i = 0; i < n_before; i++) {
    int site = ech_places_match(ech_problem_get_places(from, ECH_ROLE_SITES), before[i].site,
                                ech_problem_get_places(to, ECH_ROLE_SITES));
    comparison.kept += site >= 0 && ech_plan_find(to_plan, site, before[i].level) >= 0;
  }
  comparison.closed = n_before - comparison.kept;
  comparison.opened = n_after - comparison.kept;
  g_autoptr(EchResult) earlier = ech_result_find(from, from_plan);
  g_autoptr(EchResult) later = ech_result_find(to, to_plan);
  if (earlier && later) {
    comparison.gained = served_only_in(later, earlier);
    comparison.lost = served_only_in(earlier, later);
  }
  return comparison;
}

gboolean ech_can_compare_cover(const EchProblem *from, const EchProblem *to) {
  return (ech_problem_has_chains(from) || ech_problem_states_reach(from)) &&
         (ech_problem_has_chains(to) || ech_problem_states_reach(to));
}

EchTripComparison ech_compare_trips(const EchProblem *from, const EchPlan *from_plan,
                                    const EchProblem *to, const EchPlan *to_plan) {
  g_autoptr(EchResult) earlier = ech_result_find(from, from_plan);
  g_autoptr(EchResult) later = ech_result_find(to, to_plan);
  if (!earlier || !later || ech_problem_get_unit(from) != ech_problem_get_unit(to) ||
      isfinite(ech_problem_get_horizon(from)) || isfinite(ech_problem_get_horizon(to)))
    return (EchTripComparison){NAN, NAN};
  const EchPlaces *demand = ech_problem_get_places(to, ECH_ROLE_DEMAND);
  const EchPointResult *before = ech_result_get_nearest(earlier);
  const EchPointResult *after = ech_result_get_nearest(later);
  EchTripComparison comparison = {0};
  for (guint point = 0; point < later->n_points; point++) {
    int match = ech_places_match(demand, point, ech_problem_get_places(from, ECH_ROLE_DEMAND));
    EchTripChange change =
        match < 0 ? ECH_TRIPS_SAME : ech_trips_compare(&before[match], &after[point]);
    double weight = ech_places_get(demand, point)->weight;
    comparison.shorter += change == ECH_TRIPS_SHORTER ? weight : 0;
    comparison.longer += change == ECH_TRIPS_LONGER ? weight : 0;
  }
  return comparison;
}
