/* Who is left out, how far people travel, and who gains between two plans. */
#include "analysis/studies.h"

#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
  double distance, weight;
} Trip;

static int compare_trips(gconstpointer a, gconstpointer b) {
  double left = ((const Trip *)a)->distance, right = ((const Trip *)b)->distance;
  return (left > right) - (left < right);
}

static EchSpread measure_spread(GArray *trips) {
  EchSpread spread = {NAN, NAN, NAN, NAN, .bin_width = 1};
  if (trips->len == 0)
    return spread;
  g_array_sort(trips, compare_trips);
  const Trip *first = (Trip *)trips->data, *end = first + trips->len;
  double total = 0, travel = 0, passed = 0;
  for (const Trip *trip = first; trip < end; trip++) {
    total += trip->weight;
    travel += trip->weight * trip->distance;
  }
  spread.mean = travel / total;
  spread.longest = end[-1].distance;
  double charted = 0;
  for (const Trip *trip = first; trip < end; passed += trip++->weight) {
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
  for (const Trip *trip = first;
       trip < end && trip->distance / spread.bin_width < ECH_SPREAD_MAX_BINS; trip++) {
    spread.n_bins = (guint)(trip->distance / spread.bin_width) + 1;
    spread.bins[spread.n_bins - 1] += trip->weight;
  }
  return spread;
}

static int compare_zones(const void *a, const void *b) {
  const EchZone *left = a, *right = b;
  double left_share = left->total > 0 ? left->served / left->total : 1;
  double right_share = right->total > 0 ? right->served / right->total : 1;
  return left_share != right_share ? (left_share > right_share) - (left_share < right_share)
                                   : strcmp(left->name, right->name);
}

static void total_zones(const EchPlaces *demand, EchAccessStudy *study) {
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  GArray *zones = g_array_new(FALSE, FALSE, sizeof(EchZone));
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    const EchPlace *place = ech_places_get(demand, point);
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, place->zone));
    if (number == 0) {
      EchZone zone = {g_strdup(place->zone)};
      number = g_array_append_val(zones, zone)->len;
      g_hash_table_insert(numbers, (char *)place->zone, GUINT_TO_POINTER(number));
    }
    EchZone *zone = &g_array_index(zones, EchZone, number - 1);
    zone->total += place->weight;
    zone->served += study->points[point].standing == ECH_SERVED ? place->weight : 0;
  }
  if (zones->len == 1 && g_hash_table_contains(numbers, "")) {
    g_free(g_array_index(zones, EchZone, 0).name);
    g_array_set_size(zones, 0);
  }
  g_array_sort(zones, compare_zones);
  study->n_zones = zones->len;
  study->zones = (EchZone *)g_array_free(zones, FALSE);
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
  g_autoptr(GArray) trips = g_array_new(FALSE, FALSE, sizeof(Trip));
  EchAccessStudy *study = g_new0(EchAccessStudy, 1);
  study->points = trace_access(problem, plan);
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    const EchAccess *access = &study->points[point];
    Trip trip = {access->distance, ech_places_get(demand, point)->weight};
    study->total += trip.weight;
    study->by_standing[access->standing] += trip.weight;
    study->beyond_reach += access->beyond_reach ? trip.weight : 0;
    if (trip.weight > 0 && isfinite(trip.distance))
      g_array_append_val(trips, trip);
  }
  study->spread = measure_spread(trips);
  total_zones(demand, study);
  return study;
}

void ech_access_study_free(EchAccessStudy *study) {
  for (guint i = 0; i < study->n_zones; i++)
    g_free(study->zones[i].name);
  g_free(study->zones);
  g_free(study->points);
  g_free(study);
}

const char *ech_service_status_get_id(EchServiceStatus status) {
  static const char *const ids[ECH_N_SERVICE_STATUSES] = {"served", "lacks_basic", "lacks_advanced",
                                                          "unserved"};
  return ids[status];
}

char *ech_service_status_describe(const EchProblem *problem, EchServiceStatus status) {

  if (status == ECH_SERVED || !ech_problem_has_reach(problem) ||
      ech_problem_get_n_levels(problem) == 1)
    return g_strdup(ech_service_status_get_title(problem, status));
  if (status == ECH_LACKS_BOTH)
    return g_strdup(_("Too far from both"));
  return g_strdup_printf(_("Too far from: %s"),
                         ech_problem_get_level_name(problem, status == ECH_LACKS_BASIC ? 1 : 2));
}

/* The weight that one plan serves and the other does not. */
static double served_only_in(const EchResult *result, const EchResult *other) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  double weight = 0;
  for (guint point = 0; point < result->n_points; point++) {
    int match =
        ech_places_match(demand, point, ech_problem_get_places(other->problem, ECH_ROLE_DEMAND));
    if (result->points[point].status == ECH_SERVED &&
        (match < 0 || other->points[match].status != ECH_SERVED))
      weight += ech_places_get(demand, point)->weight;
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
