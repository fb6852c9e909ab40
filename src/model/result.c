#include "model/result.h"

#include "model/capacity.h"
#include "model/space/distances.h"
#include "model/space/nearest.h"

#include <pthread.h>

/* The plan on show, the one that it is compared with, and room for a solve's and a drag's. */
#define N_KEPT 4

typedef struct {
  EchResult result;
  pthread_mutex_t lock; /* for the two that are made on demand */
  EchPointResult *nearest;
  GArray *legs;
} Shared;

static pthread_mutex_t kept_lock = PTHREAD_MUTEX_INITIALIZER;
static EchResult *kept[N_KEPT]; /* the latest in use first */

EchServiceStatus ech_service_status_of(gboolean has_basic, gboolean has_advanced) {
  if (has_basic)
    return has_advanced ? ECH_SERVED : ECH_LACKS_ADVANCED;
  return has_advanced ? ECH_LACKS_BASIC : ECH_LACKS_BOTH;
}

static double weight_of(const EchResult *result, guint point) {
  return ech_places_get(ech_problem_get_places(result->problem, ECH_ROLE_DEMAND), point)->weight;
}

static gboolean has_two_services(const EchResult *result) { return result->radii.n_levels == 2; }

static EchTrip as_trip(EchCost nearest) {
  return isinf(nearest.cost) ? ECH_NO_TRIP : (EchTrip){(int)nearest.to, nearest.cost};
}

static void use_nearest(const EchResult *result, EchPointResult *points, gboolean always) {
  g_autofree EchCost *any = ech_plan_find_nearest(result->plan, result->problem, 0);
  g_autofree EchCost *upper =
      has_two_services(result) ? ech_plan_find_nearest(result->plan, result->problem, 2) : NULL;
  for (guint i = 0; i < result->n_points; i++) {
    if (always || points[i].basic.facility < 0)
      points[i].basic = as_trip(any[i]);
    if (upper && points[i].advanced.facility < 0)
      points[i].advanced = as_trip(upper[i]);
  }
}

void ech_result_send_to_nearest(EchResult *result) {
  use_nearest(result, result->points, TRUE);
  result->serves_all = TRUE;
}

static void count_visits(EchResult *result) {
  for (guint i = 0; i < result->n_points; i++) {
    const EchPointResult *point = &result->points[i];
    if (point->basic.facility < 0 || (point->status != ECH_SERVED && !result->serves_all))
      continue;
    double weight = weight_of(result, i);
    result->facilities[point->basic.facility].basic += weight;
    result->facilities[point->basic.facility].served += weight;
    if (point->advanced.facility < 0)
      continue;
    result->facilities[point->advanced.facility].advanced += weight;
    if (point->advanced.facility != point->basic.facility)
      result->facilities[point->advanced.facility].served += weight;
  }
}

/* Those who use both services of one facility count once. */
static void count_flows_to(EchResult *result, const EchLeg *first, const EchLeg *end) {
  for (const EchLeg *leg = first; leg < end; leg++) {
    EchFacilityResult *sender = &result->facilities[leg->flow.from];
    double counted = 0;
    for (const EchLeg *earlier = first; leg->flow.advanced && earlier < leg; earlier++)
      counted += earlier->flow.from == leg->flow.from ? earlier->flow.amount : 0;
    *(leg->flow.advanced ? &sender->advanced : &sender->basic) += leg->flow.amount;
    sender->served += fmax(leg->flow.amount - counted, 0);
  }
}

static void follow_flows_to(EchResult *result, guint index) {
  const EchLeg *first = result->flows->legs + result->flows->first_leg[index];
  const EchLeg *end = result->flows->legs + result->flows->first_leg[index + 1];
  EchPointResult *point = &result->points[index];
  count_flows_to(result, first, end);
  if (result->flows->turned_away[index] > 0)
    point->basic = point->advanced = ECH_NO_TRIP;
  if (result->flows->turned_away[index] > 0 && first == end && !result->serves_all)
    point->status = ECH_LACKS_BOTH;
  for (const EchLeg *leg = first; leg < end; leg++)
    if (leg == first || leg->flow.advanced != leg[-1].flow.advanced)
      *(leg->flow.advanced ? &point->advanced : &point->basic) =
          (EchTrip){(int)leg->flow.from, leg->distance};
}

guint ech_result_get_loads(const EchResult *result, guint facility, EchLoad loads[2]) {
  EchFacility open = result->open[facility];
  const EchFacilityResult *own = &result->facilities[facility];
  loads[0] = (EchLoad){result->costs ? own->served : own->basic,
                       ech_problem_get_capacity(result->problem, open.site, open.level, FALSE)};
  loads[1] = (EchLoad){own->advanced,
                       ech_problem_get_capacity(result->problem, open.site, open.level, TRUE)};
  return has_two_services(result) && open.level == 2 ? 2 : 1;
}

static double find_fullness(const EchResult *result, guint facility) {
  EchLoad loads[2];
  double fullness = NAN;
  for (guint i = ech_result_get_loads(result, facility, loads); i-- > 0;)
    if (isfinite(loads[i].capacity))
      fullness =
          fmax(fullness, loads[i].capacity > 0 ? fmin(loads[i].load / loads[i].capacity, 1) : 1);
  return fullness;
}

gboolean ech_result_is_split(const EchResult *result, const EchLeg *leg) {
  const EchFlows *flows = result->flows;
  if (!flows)
    return FALSE;
  return (leg > flows->legs && ech_flows_feed_alike(&leg->flow, &leg[-1].flow)) ||
         (leg + 1 < flows->legs + flows->n_legs &&
          ech_flows_feed_alike(&leg->flow, &leg[1].flow)) ||
         (leg->flow.role == ECH_ROLE_DEMAND && flows->turned_away[leg->flow.to] > 0);
}

double ech_result_count_covered(const EchResult *result, guint point) {
  if (result->points[point].status != ECH_SERVED)
    return 0;
  return weight_of(result, point) -
         (result->serves_all ? 0 : ech_result_count_turned_away(result, point));
}

static void add_up(EchResult *result) {
  for (guint i = 0; i < result->n_points; i++) {
    EchServiceStatus status = result->points[i].status;
    double covered = ech_result_count_covered(result, i);
    result->total += weight_of(result, i);
    result->turned_away += ech_result_count_turned_away(result, i);
    result->by_status[ECH_SERVED] += covered;
    result->by_status[status == ECH_SERVED ? ECH_LACKS_BOTH : status] +=
        weight_of(result, i) - covered;
  }
  for (guint i = 0; i < result->n_facilities; i++)
    result->facilities[i].fullness = result->flows ? find_fullness(result, i) : NAN;
}

static EchResult *work_out(const EchProblem *problem, const EchPlan *plan) {
  Shared *shared = g_atomic_rc_box_new0(Shared);
  pthread_mutex_init(&shared->lock, NULL);
  EchResult *result = &shared->result;
  /* Copies, as the caller may go on to change what it has not shared. */
  result->problem = ech_problem_copy(problem);
  result->plan = ech_plan_copy(plan);
  result->open = ech_plan_get_facilities(result->plan, &result->n_facilities);
  result->n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  result->points = g_new(EchPointResult, result->n_points);
  result->facilities = g_new(EchFacilityResult, result->n_facilities);
  for (guint i = 0; i < result->n_facilities; i++)
    result->facilities[i] = (EchFacilityResult){.supplier = ECH_NO_TRIP};
  ech_kind_of(problem)->fill_result(result);

  if (ech_problem_has_capacities(problem))
    result->flows = ech_flows_find(problem, plan);
  if (!result->flows && ech_problem_has_reach(problem))
    count_visits(result);
  for (guint i = 0; result->flows && ech_problem_has_reach(problem) && i < result->n_points; i++)
    follow_flows_to(result, i);
  add_up(result);
  return result;
}

static void clear_result(gpointer data) {
  Shared *shared = data;
  ech_problem_unref((EchProblem *)shared->result.problem);
  ech_plan_unref((EchPlan *)shared->result.plan);
  g_free(shared->result.points);
  g_free(shared->result.facilities);
  g_clear_pointer(&shared->result.costs, ech_supply_score_free);
  g_clear_pointer(&shared->result.flows, ech_flows_unref);
  g_free(shared->nearest);
  g_clear_pointer(&shared->legs, g_array_unref);
  pthread_mutex_destroy(&shared->lock);
}

void ech_result_unref(EchResult *result) { g_atomic_rc_box_release_full(result, clear_result); }

/* Puts a result first, in place of the one at `index`. */
static void promote(EchResult *result, guint index) {
  for (; index > 0; index--)
    kept[index] = kept[index - 1];
  kept[0] = result;
}

static EchResult *find_kept(const EchProblem *problem, const EchPlan *plan) {
  EchResult *found = NULL;
  pthread_mutex_lock(&kept_lock);
  for (guint i = 0; i < N_KEPT && kept[i] && !found; i++)
    if (ech_problem_get_revision(kept[i]->problem) == ech_problem_get_revision(problem) &&
        ech_plan_get_revision(kept[i]->plan) == ech_plan_get_revision(plan)) {
      found = g_atomic_rc_box_acquire(kept[i]);
      promote(found, i);
    }
  pthread_mutex_unlock(&kept_lock);
  return found;
}

EchResult *ech_result_find(const EchProblem *problem, const EchPlan *plan) {
  if (!plan || !ech_problem_has_places(problem))
    return NULL;
  EchResult *result = find_kept(problem, plan);
  if (result)
    return result;
  result = work_out(problem, plan);
  pthread_mutex_lock(&kept_lock);
  g_autoptr(EchResult) oldest = kept[N_KEPT - 1];
  promote(g_atomic_rc_box_acquire(result), N_KEPT - 1);
  pthread_mutex_unlock(&kept_lock);
  return result;
}

/* Those of the point who get no place count at `rest`, unless that is infinite. */
static double find_mean_trip(const EchResult *result, guint point, gboolean advanced, double rest) {
  double people = isfinite(rest) ? result->flows->turned_away[point] : 0;
  double sum = people > 0 ? people * rest : 0;
  for (guint i = result->flows->first_leg[point]; i < result->flows->first_leg[point + 1]; i++) {
    const EchLeg *leg = &result->flows->legs[i];
    if (leg->flow.advanced == advanced) {
      people += leg->flow.amount;
      sum += leg->flow.amount * leg->distance;
    }
  }
  return sum / people;
}

static void use_means(const EchResult *result, EchPointResult *points) {
  gboolean counts_rest = result->turned_away > 0 && !ech_problem_serves_all(result->problem);
  for (guint advanced = 0; advanced <= (guint)has_two_services(result); advanced++) {
    g_autofree EchCost *nearest =
        counts_rest ? ech_plan_find_nearest(result->plan, result->problem, 2 * advanced) : NULL;
    for (const EchLeg *leg = result->flows->legs; leg < result->flows->legs + result->flows->n_legs;
         leg++) {
      guint to = leg->flow.to;
      if (leg->flow.role == ECH_ROLE_DEMAND && leg->flow.advanced == (gboolean)advanced &&
          ech_result_is_split(result, leg))
        (advanced ? &points[to].advanced : &points[to].basic)->distance =
            find_mean_trip(result, to, (gboolean)advanced, nearest ? nearest[to].cost : INFINITY);
    }
  }
}

const EchPointResult *ech_result_get_nearest(const EchResult *result) {
  gboolean has_all_trips = result->serves_all || !ech_problem_has_reach(result->problem);
  if (has_all_trips && !result->flows)
    return result->points;
  Shared *shared = (Shared *)result;
  pthread_mutex_lock(&shared->lock);
  if (!shared->nearest) {
    shared->nearest = g_memdup2(result->points, result->n_points * sizeof *result->points);
    if (!has_all_trips)
      use_nearest(result, shared->nearest, FALSE);
    if (result->flows)
      use_means(result, shared->nearest);
  }
  pthread_mutex_unlock(&shared->lock);
  return shared->nearest;
}

static void add_leg(GArray *legs, EchTrip trip, EchFlow flow) {
  flow.from = (guint)trip.facility;
  if (trip.facility >= 0)
    g_array_append_vals(legs, &(EchLeg){flow, trip.distance}, 1);
}

static GArray *list_trips(const EchResult *result) {
  GArray *legs = g_array_new(FALSE, FALSE, sizeof(EchLeg));
  for (guint i = 0; i < result->n_facilities; i++)
    add_leg(legs, result->facilities[i].supplier,
            (EchFlow){0, ECH_ROLE_SITES, i, FALSE, result->facilities[i].served});
  for (guint i = 0; i < result->n_points; i++) {
    add_leg(legs, result->points[i].basic,
            (EchFlow){0, ECH_ROLE_DEMAND, i, FALSE, weight_of(result, i)});
    add_leg(legs, result->points[i].advanced,
            (EchFlow){0, ECH_ROLE_DEMAND, i, TRUE, weight_of(result, i)});
  }
  return legs;
}

const EchLeg *ech_result_get_legs(const EchResult *result, guint *count) {
  if (result->flows) {
    *count = result->flows->n_legs;
    return result->flows->legs;
  }
  Shared *shared = (Shared *)result;
  pthread_mutex_lock(&shared->lock);
  if (!shared->legs)
    shared->legs = list_trips(result);
  pthread_mutex_unlock(&shared->lock);
  *count = shared->legs->len;
  return (const EchLeg *)shared->legs->data;
}
