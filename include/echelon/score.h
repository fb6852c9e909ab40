/* The plain evaluators. They share nothing with the solvers' incremental counts, and they accept
 * any plan, so a plan edited by hand can be scored too. "Facility" is an index into
 * ech_plan_get_facilities(), or -1 for none. */
#pragma once

#include <echelon/plan.h>

G_BEGIN_DECLS

/* The objective of the problem's goal, with capacities that of the best flow; INFINITY when a
 * client is unfed, or a trip has no end. */
double ech_evaluate(const EchProblem *problem, const EchPlan *plan);

/* The same for the existing facilities alone; NAN when there are none. */
double ech_evaluate_existing(const EchProblem *problem);
/* Whether the plan keeps every rule: slots, counts, paths and rosters. */
gboolean ech_plan_check(const EchPlan *plan, const EchProblem *problem, GError **error);

/* For data files: "optimal", "feasible", or "breaks_rules" for a hand-made or stale plan that does.
 */
const char *ech_plan_get_status(const EchPlan *plan, const EchProblem *problem);

typedef enum {
  ECH_SERVED,
  ECH_LACKS_BASIC,
  ECH_LACKS_ADVANCED,
  ECH_LACKS_BOTH, /* also any uncovered point with one level, and an unfed client */
  ECH_N_SERVICE_STATUSES,
} EchServiceStatus;

/* The nearest facility that gives each service. With one level, both are the same. With capacities
 * under ECH_GOAL_COVER it is the one that serves most of the point, and the totals follow the
 * flows. */
typedef struct {
  int basic, advanced;
  double basic_distance, advanced_distance; /* INFINITY for none */
} EchService;

typedef struct {
  double total, covered;
  double with_basic, with_advanced;
  EchService *services;    /* by demand point; covered when it has both */
  double *served_basic;    /* by facility: covered people who go there for the basic service */
  double *served_advanced; /* the same for the advanced service; 0 with one level */
} EchCoverageScore;

EchCoverageScore *ech_coverage_score_new(const EchProblem *problem, const EchPlan *plan);
void ech_coverage_score_free(EchCoverageScore *score);

/* Where capacities split a flow, the largest part names the supplier. */
typedef struct {
  int supplier;    /* the facility one level up; -1 at the source or when unfed */
  double distance; /* of that leg */
  double flow;     /* the weight that passes through */
} EchLink;

typedef struct {
  double cost;
  double fixed[ECH_MAX_LEVELS];
  double transport[ECH_MAX_LEVELS]; /* of the leg that leaves the level */
  guint n_unfed;
  EchLink *clients;    /* by demand point */
  EchLink *facilities; /* by facility */
  double total_fixed, total_transport;
} EchSupplyScore;

EchSupplyScore *ech_supply_score_new(const EchProblem *problem, const EchPlan *plan);
void ech_supply_score_free(EchSupplyScore *score);

typedef enum {
  ECH_BREACH_JOB_COUNT,     /* a grade's jobs on a day are not done exactly */
  ECH_BREACH_ABOVE_GRADE,   /* a worker does a job that needs a better grade */
  ECH_BREACH_TOO_MANY_DAYS, /* a worker is on more days than the pattern has */
  ECH_BREACH_REST,          /* a worker is on an earlier shift than on the day before */
  ECH_BREACH_WRONG_SHIFT,   /* a worker is on a shift that the contract does not have */
  ECH_BREACH_TOO_MANY_NIGHTS,
  ECH_BREACH_TOO_MANY_HIRED, /* a contract has more workers than are available */
} EchBreachKind;

typedef struct {
  EchBreachKind kind;
  int worker, day; /* -1 where it does not apply */
  guint grade;
  char *message;
} EchBreach;

typedef struct {
  double cost;
  guint *head_counts;      /* by contract */
  guint (*done)[ECH_DAYS]; /* jobs done, by grade - 1 */
  guint n_below_grade;     /* shifts worked below the worker's grade */
  EchBreach *breaches;
  guint n_breaches;
  guint n_shifts;
} EchRosterScore;

EchRosterScore *ech_roster_score_new(const EchProblem *problem, const EchPlan *plan);
void ech_roster_score_free(EchRosterScore *score);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverageScore, ech_coverage_score_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSupplyScore, ech_supply_score_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchRosterScore, ech_roster_score_free)

G_END_DECLS
