/* What a plan means for each demand point and facility. It is worked out once, and the map, the
 * tables, the answers and the reports all read the same one. Safe on any thread. */
#pragma once

#include "model/flows/flows.h"
#include "model/kinds/kinds.h"

#include <math.h>

typedef struct {
  int facility; /* an index into the plan's facilities, or -1 */
  double distance;
} EchTrip;

#define ECH_NO_TRIP ((EchTrip){-1, INFINITY})

/* A trip leads to where the point, or its largest part, gets that service. There is an advanced one
 * only in coverage with two levels. A point that is partly served counts as ECH_SERVED here, and
 * one that is wholly turned away as ECH_LACKS_BOTH; see ech_result_count_covered(). */
typedef struct {
  EchServiceStatus status;
  EchTrip basic, advanced;
} EchPointResult;

typedef struct {
  double served;          /* people who come for either service, or the throughput */
  double basic, advanced; /* people, by service */
  EchTrip supplier;
  double fullness; /* the share in use of its fullest capacity; NAN without any */
} EchFacilityResult;

struct EchResult {
  const EchProblem *problem;
  const EchPlan *plan; /* its outcome may be an earlier one */
  guint n_points, n_facilities;
  const EchFacility *open;
  EchPointResult *points;
  EchFacilityResult *facilities;
  double total, by_status[ECH_N_SERVICE_STATUSES];
  gboolean serves_all;    /* people travel however far, and the radii only say who is covered */
  EchCoverageRules radii; /* in coverage, those that the statuses refer to */
  EchSupplyScore *costs;  /* NULL unless the levels feed each other */
  EchFlows *flows;        /* NULL without capacities */
  double turned_away;     /* for lack of room; where cover is the aim, part of ECH_LACKS_BOTH */
};

/* A reference; NULL without a plan, and for a roster. The last few results are kept. */
EchResult *ech_result_find(const EchProblem *problem, const EchPlan *plan);
void ech_result_unref(EchResult *result);

/* By point: as `points`, but where a service is lacking, the trip to the nearest that gives it. The
 * distance of a point that capacities split is the mean of its people's. */
const EchPointResult *ech_result_get_nearest(const EchResult *result);

/* Every flow with its length: those to facilities first, then those to demand. */
const EchLeg *ech_result_get_legs(const EchResult *result, guint *count);

static inline double ech_result_get_share(const EchResult *result, double weight) {
  return result->total > 0 ? weight / result->total : 0;
}

static inline double ech_result_count_turned_away(const EchResult *result, guint point) {
  return result->flows ? result->flows->turned_away[point] : 0;
}

/* How many of a point's people are covered, or how much of a client's demand is met. */
double ech_result_count_covered(const EchResult *result, guint point);

static inline gboolean ech_result_is_partly_served(const EchResult *result, guint point) {
  double turned_away = ech_result_count_turned_away(result, point);
  return turned_away > 0 &&
         turned_away <
             ech_places_get(ech_problem_get_places(result->problem, ECH_ROLE_DEMAND), point)
                 ->weight;
}

/* The people whose status this is, without those who are turned away. */
static inline double ech_result_count_by_reach(const EchResult *result, EchServiceStatus status) {
  gboolean holds_them = status == ECH_LACKS_BOTH && !result->serves_all;
  double people = result->by_status[status] - (holds_them ? result->turned_away : 0);
  return people > 1e-12 * result->total || !result->flows ? people : 0;
}

/* Whether a leg shares its receiver's service with another, or with those turned away. */
gboolean ech_result_is_split(const EchResult *result, const EchLeg *leg);

/* One service of a facility. */
typedef struct {
  double load, capacity;
} EchLoad;

/* The basic service or the throughput, and then any advanced service. Returns how many. */
guint ech_result_get_loads(const EchResult *result, guint facility, EchLoad loads[2]);

static inline gboolean ech_facility_is_full(const EchFacilityResult *facility) {
  return facility->fullness >= 1 - 1e-6;
}

/* The people who have one service, whether or not they have the other. */
static inline double ech_result_count_with(const EchResult *result, gboolean advanced) {
  return result->by_status[ECH_SERVED] +
         result->by_status[advanced ? ECH_LACKS_BASIC : ECH_LACKS_ADVANCED];
}

/* For the kinds' fill_result(). */
EchServiceStatus ech_service_status_of(gboolean has_basic, gboolean has_advanced);
void ech_result_send_to_nearest(EchResult *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchResult, ech_result_unref)
