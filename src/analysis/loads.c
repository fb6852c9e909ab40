#include "analysis/loads.h"

#include "analysis/trips.h"
#include "base/numbers.h"
#include "model/capacity.h"
#include "model/space/nearest.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const EchResult *result;
  const double *gains;
} Ranking;

static int compare_room(gconstpointer first, gconstpointer second, gpointer data) {
  const Ranking *ranking = data;
  guint a = *(const guint *)first, b = *(const guint *)second;
  const EchFacilityResult *facilities = ranking->result->facilities;
  int order = ech_compare_numbers(fmax(ranking->gains[b], 0), fmax(ranking->gains[a], 0));
  return order != 0 ? order
                    : ech_compare_numbers(fmax(facilities[b].fullness, -1),
                                          fmax(facilities[a].fullness, -1));
}

guint *ech_rank_by_room(const EchResult *result, const double *gains) {
  guint *order = g_new(guint, result->n_facilities + 1);
  for (guint i = 0; i < result->n_facilities; i++)
    order[i] = i;
  g_qsort_with_data(order, (int)result->n_facilities, sizeof *order, compare_room,
                    &(Ranking){result, gains});
  return order;
}

guint ech_result_count_full(const EchResult *result) {
  guint count = 0;
  for (guint i = 0; i < result->n_facilities; i++)
    count += ech_facility_is_full(&result->facilities[i]);
  return count;
}

static const char *explain_withheld(const EchResult *result) {
  if (isinf(result->flows->value))
    return _("What a change to one site would do is not worked out while some go unserved.");
  if (ech_problem_has_single_sourcing(result->problem))
    return _("With one source for each client, only solving again can tell what a change to one "
             "site would do.");
  if (!result->flows->is_plain)
    return _(
        "With this zone floor, only solving again can tell what a change to one site would do.");
  return _("The plan is too large to work out what a change to each site would do.");
}

static char *describe_best_gain(const EchResult *result, const double *gains, gboolean miles) {
  guint best = 0;
  for (guint i = 0; i < result->n_facilities; i++) {
    if (isnan(gains[i]))
      return g_strdup(explain_withheld(result));
    best = gains[i] > gains[best] ? i : best;
  }
  if (result->n_facilities == 0 || gains[best] == 0)
    return g_strdup(_("More room at any one site would gain nothing."));
  const EchProblem *problem = result->problem;
  g_auto(GStrv) labels = ech_label_facilities(problem, result->plan);
  gboolean counts_people = ech_goal_of(problem)->measure == ECH_MEASURE_PEOPLE;
  g_autofree char *gain = counts_people ? ech_describe_people(problem, gains[best])
                                        : ech_format_objective_change(problem, gains[best], miles);
  return g_strdup_printf(
      counts_people ? _("A tenth more room gains most at %s, where it would cover %s more.")
      : result->costs
          ? _("A tenth more room gains most at %s, where it would save %s.")
          : _("A tenth more room gains most at %s, where it would take %s off the mean trip."),
      labels[best], gain);
}

char *ech_describe_room(const EchResult *result, const double *gains, gboolean miles) {
  g_autofree char *full = g_strdup_printf(_("Full sites: %u of %u."), ech_result_count_full(result),
                                          result->n_facilities);
  g_autofree char *gain = describe_best_gain(result, gains, miles);
  return g_strjoin(" ", full, gain, NULL);
}

static void add_trip(GArray *trips, double distance, double weight) {
  if (weight > 0)
    g_array_append_vals(trips, &(EchWeighedTrip){distance, weight}, 1);
}

/* Where cover is the aim, those who are turned away count at their nearest, like the unreached. */
static void add_parts(const EchResult *result, guint point, const EchCost *nearest, GArray *trips) {
  const EchFlows *flows = result->flows;
  for (guint i = flows->first_leg[point]; i < flows->first_leg[point + 1]; i++)
    if (!flows->legs[i].flow.advanced)
      add_trip(trips, flows->legs[i].distance, flows->legs[i].flow.amount);
  if (nearest)
    add_trip(trips, nearest[point].cost, flows->turned_away[point]);
}

GArray *ech_result_list_trips(const EchResult *result) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  const EchPointResult *points = ech_result_get_nearest(result);
  gboolean has_rest = result->turned_away > 0 && !ech_problem_serves_all(result->problem);
  g_autofree EchCost *nearest =
      has_rest ? ech_plan_find_nearest(result->plan, result->problem, 0) : NULL;
  GArray *trips = g_array_sized_new(FALSE, FALSE, sizeof(EchWeighedTrip), result->n_points);
  for (guint point = 0; point < result->n_points; point++)
    if (result->flows && result->flows->first_leg[point] < result->flows->first_leg[point + 1])
      add_parts(result, point, nearest, trips);
    else
      add_trip(trips, points[point].basic.distance, ech_places_get(demand, point)->weight);
  return trips;
}
