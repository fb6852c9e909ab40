/* Who is left out, and how far people travel. */
#include "analysis/studies.h"

#include "analysis/loads.h"
#include "analysis/trips.h"
#include "model/capacity.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static int compare_trips(gconstpointer a, gconstpointer b) {
  double left = ((const EchWeighedTrip *)a)->distance,
         right = ((const EchWeighedTrip *)b)->distance;
  return (left > right) - (left < right);
}

static EchSpread measure_spread(GArray *trips) {
  EchSpread spread = {NAN, NAN, NAN, NAN, .bin_width = 1};
  g_array_sort(trips, compare_trips);
  while (trips->len > 0 && isinf(g_array_index(trips, EchWeighedTrip, trips->len - 1).distance))
    g_array_set_size(trips, trips->len - 1);
  if (trips->len == 0)
    return spread;
  const EchWeighedTrip *first = (EchWeighedTrip *)trips->data, *end = first + trips->len;
  double total = 0, travel = 0, passed = 0;
  for (const EchWeighedTrip *trip = first; trip < end; trip++) {
    total += trip->weight;
    travel += trip->weight * trip->distance;
  }
  spread.mean = travel / total;
  spread.longest = end[-1].distance;
  double charted = 0;
  for (const EchWeighedTrip *trip = first; trip < end; passed += trip++->weight) {
    if (passed < 0.5 * total)
      spread.median = trip->distance;
    if (passed < 0.9 * total)
      spread.ninth_decile = trip->distance;
    if (passed < 0.99 * total)
      charted = trip->distance;
  }
  /* One round step up from the widest bins that would fall short. */
  if (charted > 1e-9)
    spread.bin_width = ech_round_step(3 * ech_round_step(charted / ECH_SPREAD_MAX_BINS));
  for (const EchWeighedTrip *trip = first;
       trip < end && trip->distance / spread.bin_width < ECH_SPREAD_MAX_BINS; trip++) {
    spread.n_bins = (guint)(trip->distance / spread.bin_width) + 1;
    spread.bins[spread.n_bins - 1] += trip->weight;
  }
  return spread;
}

static void total_zones(const EchProblem *problem, const EchPlan *plan, EchAccessStudy *study) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  g_autoptr(GArray) zones = ech_result_rank_zones(result);
  study->n_zones = zones->len;
  study->zones = g_new(EchZone, zones->len);
  study->zone_trips = g_new(double, zones->len);
  for (guint i = 0; i < zones->len; i++) {
    const EchZoneFigures *zone = &g_array_index(zones, EchZoneFigures, i);
    study->zones[i] = (EchZone){g_strdup(zone->name), zone->total, zone->covered};
    study->zone_trips[i] = zone->mean_trip;
  }
}

static EchAccess *trace_access(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  const EchPointResult *nearest = ech_result_get_nearest(result);
  EchAccess *points = g_new(EchAccess, result->n_points);
  for (guint i = 0; i < result->n_points; i++)
    points[i] = (EchAccess){nearest[i].status,
                            FALSE,
                            nearest[i].basic.facility,
                            nearest[i].basic.distance,
                            nearest[i].advanced.facility,
                            nearest[i].advanced.distance};
  ech_study_of(problem)->mark_beyond_reach(result, points);
  return points;
}

EchAccessStudy *ech_access_study_new(const EchProblem *problem, const EchPlan *plan) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  g_autoptr(GArray) trips = ech_result_list_trips(result);
  EchAccessStudy *study = g_new0(EchAccessStudy, 1);
  study->points = trace_access(problem, plan);
  study->total = result->total;
  memcpy(study->by_standing, result->by_status, sizeof study->by_standing);
  for (guint point = 0; point < result->n_points; point++)
    study->beyond_reach +=
        study->points[point].beyond_reach ? ech_places_get(demand, point)->weight : 0;
  study->spread = measure_spread(trips);
  total_zones(problem, plan, study);
  return study;
}

void ech_access_study_free(EchAccessStudy *study) {
  for (guint i = 0; i < study->n_zones; i++)
    g_free(study->zones[i].name);
  g_free(study->zones);
  g_free(study->zone_trips);
  g_free(study->points);
  g_free(study);
}

const char *ech_service_status_get_id(EchServiceStatus status) {
  static const char *const ids[ECH_N_SERVICE_STATUSES] = {"served", "lacks_basic", "lacks_advanced",
                                                          "unserved"};
  return ids[status];
}

char *ech_service_status_describe(const EchProblem *problem, EchServiceStatus status) {
  if (status == ECH_LACKS_BOTH && ech_problem_get_n_levels(problem) == 1 &&
      ech_problem_has_capacities(problem) && !ech_problem_serves_all(problem))
    return g_strdup(_("Out of reach"));
  if (status == ECH_SERVED || !ech_problem_has_reach(problem) ||
      ech_problem_get_n_levels(problem) == 1)
    return g_strdup(ech_service_status_get_title(problem, status));
  if (status == ECH_LACKS_BOTH)
    return g_strdup(_("Too far from both"));
  return g_strdup_printf(_("Too far from: %s"),
                         ech_problem_get_level_name(problem, status == ECH_LACKS_BASIC ? 1 : 2));
}
