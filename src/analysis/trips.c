#include "analysis/trips.h"

#include "analysis/loads.h"
#include "base/numbers.h"
#include "model/limits.h"

#define NOTABLE_CHANGE 0.01

double ech_problem_get_horizon(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  const EchCostOrigin *origin = costs ? ech_cost_table_get_origin(costs) : NULL;
  return origin && ech_costs_are_searched(origin) ? origin->limit : INFINITY;
}

double ech_result_find_ninth_decile(const EchResult *result) {
  g_autoptr(GArray) trips = ech_result_list_trips(result);
  return ech_trips_find_reach((EchWeighedTrip *)trips->data, trips->len,
                              ech_people_to_spare(result->total, 90));
}

static double share_covered(const EchZoneFigures *zone) {
  return zone->total > 0 ? zone->covered / zone->total : 1;
}

static double rank_trip(const EchZoneFigures *zone) {
  return zone->total == 0 ? -1 : isnan(zone->mean_trip) ? INFINITY : zone->mean_trip;
}

static int compare_zones(gconstpointer first, gconstpointer second) {
  const EchZoneFigures *a = first, *b = second;
  int order = ech_compare_numbers(share_covered(a), share_covered(b));
  if (order == 0)
    order = ech_compare_numbers(b->total - b->covered, a->total - a->covered);
  if (order == 0)
    order = ech_compare_numbers(rank_trip(b), rank_trip(a));
  return order != 0 ? order : strcmp(a->name, b->name);
}

GArray *ech_result_rank_zones(const EchResult *result) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  g_autoptr(EchZones) zones = ech_zones_new(demand);
  GArray *ranked = g_array_new(FALSE, TRUE, sizeof(EchZoneFigures));
  if (zones->count == 0)
    return ranked;
  const EchPointResult *nearest = ech_result_get_nearest(result);
  EchZoneFigures *figures = (EchZoneFigures *)g_array_set_size(ranked, zones->count + 1)->data;
  g_autofree double *travellers = g_new0(double, ranked->len);
  for (guint point = 0; point < result->n_points; point++) {
    const EchPlace *place = ech_places_get(demand, point);
    guint zone = zones->of_point[point] < 0 ? zones->count : (guint)zones->of_point[point];
    figures[zone].name = place->zone;
    figures[zone].total += place->weight;
    figures[zone].covered += ech_result_count_covered(result, point);
    if (isfinite(nearest[point].basic.distance)) {
      figures[zone].mean_trip += place->weight * nearest[point].basic.distance;
      travellers[zone] += place->weight;
    }
  }
  for (guint zone = 0; zone < ranked->len; zone++)
    figures[zone].mean_trip =
        travellers[zone] > 0 ? figures[zone].mean_trip / travellers[zone] : NAN;
  if (!figures[zones->count].name)
    g_array_set_size(ranked, zones->count);
  g_array_sort(ranked, compare_zones);
  return ranked;
}

gboolean ech_trip_is_longer(EchTrip before, EchTrip after) {
  return after.distance > before.distance * (1 + NOTABLE_CHANGE);
}

static EchTripChange compare_trips(EchTrip one, EchTrip other) {
  if (ech_trip_is_longer(one, other))
    return ECH_TRIPS_LONGER;
  return ech_trip_is_longer(other, one) ? ECH_TRIPS_SHORTER : ECH_TRIPS_SAME;
}

EchTripChange ech_trips_compare(const EchPointResult *before, const EchPointResult *after) {
  EchTripChange change = compare_trips(before->basic, after->basic);
  if (change != ECH_TRIPS_SAME || before->advanced.facility < 0 || after->advanced.facility < 0)
    return change;
  return compare_trips(before->advanced, after->advanced);
}
