/* The questions that a planner is asked about a plan. "Facility" is an index into
 * ech_plan_get_facilities(), or -1. Unless it says otherwise, a function is for coverage and
 * supply. */
#pragma once

#include <echelon/score.h>
#include <echelon/solve.h>

G_BEGIN_DECLS

/* A line of a summary, translated and in the user's locale. */
typedef struct {
  char *label, *text;
} EchFigure;

/* The EchFigures that sum up a plan of any kind, the objective first. */
GArray *ech_summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles);

/* How many do we need? */

typedef struct {
  guint count; /* of new facilities on the level that varies */
  EchProblem *problem;
  EchPlan *plan;
} EchCurvePoint;

typedef struct {
  guint level;
  guint first, last, step;
} EchCurveRange;

/* About a dozen counts around the problem's own, or the plan's when that is not NULL. */
EchCurveRange ech_curve_suggest_range(const EchProblem *problem, const EchPlan *plan, guint level);

/* An empty array of EchCurvePoints that releases their problems and plans. */
GArray *ech_curve_new(void);

typedef void (*EchCurveFunc)(const EchCurvePoint *point, gpointer data);

/* The EchCurvePoints of a range, each solved from the one before; a coverage goal never does worse
 * along them. Counts with no plan are left out. `found`, unless NULL, sees each point on the
 * calling thread. */
GArray *ech_curve_solve(const EchProblem *problem, const EchSolveOptions *options,
                        EchCurveRange range, EchCurveFunc found, gpointer data,
                        GCancellable *cancellable, GError **error);

typedef struct {
  EchCurvePoint point;
  gboolean proved; /* that one fewer cannot do */
} EchFewest;

/* For coverage: the fewest new facilities of one level that cover a share (0 to 1) of the people,
 * with the other level's count as it is. Under the goal backup it is the share expected to find a
 * unit free, and under travel it becomes the least cover. ECH_ERROR_INFEASIBLE tells what can be
 * reached. */
EchFewest *ech_fewest_find(const EchProblem *problem, const EchSolveOptions *options, guint level,
                           double share, GCancellable *cancellable, GError **error);
void ech_fewest_free(EchFewest *fewest);

/* What does each site earn? */

/* By facility: the covered people for whom it is the nearest of either service, or its throughput.
 * Release it with g_free(). */
double *ech_people_served(const EchProblem *problem, const EchPlan *plan);

typedef struct {
  double served;
  double load; /* `served` against the mean of its level; 1 is average */
  double loss; /* by how much the objective worsens if it alone closes; INFINITY if it cannot */
  int parent;  /* the hospital that most of a clinic's people go to, or the supplier */
  guint order; /* in which to build, from 1; 0 for an existing site that gets no new unit */
  double gain; /* by how much it improves at that step; NAN while some have no facility */
} EchContribution;

/* By facility; release it with g_free(). */
EchContribution *ech_contributions_compute(const EchProblem *problem, const EchPlan *plan);

/* Who is left out? */

typedef struct {
  EchServiceStatus standing;
  gboolean beyond_reach; /* no choice of sites could serve it */
  int facility;          /* where it goes, or for a point that lacks that service the nearest */
  double distance;       /* INFINITY when no facility can be reached at all */
  int advanced_facility; /* the same for the advanced service; -1 unless coverage has two levels */
  double advanced_distance;
} EchAccess;

typedef struct {
  char *name; /* empty for the points without a zone */
  double total, served;
} EchZone;

#define ECH_SPREAD_MAX_BINS 16

/* Distances to EchAccess.facility, weighted by people, over all who can reach one. The bins hold
 * at least 99 % of them: a few remote places would otherwise squeeze the rest into one. */
typedef struct {
  double mean, median, ninth_decile, longest;
  double bin_width;
  guint n_bins;
  double bins[ECH_SPREAD_MAX_BINS];
} EchSpread;

typedef struct {
  EchAccess *points; /* by demand point */
  double total;
  double by_standing[ECH_N_SERVICE_STATUSES];
  double beyond_reach;
  EchSpread spread;
  EchZone *zones; /* the worst served first; none when no point has a zone */
  guint n_zones;
  double *zone_trips; /* the mean trip in each of `zones`, which ranks those served alike */
} EchAccessStudy;

EchAccessStudy *ech_access_study_new(const EchProblem *problem, const EchPlan *plan);
void ech_access_study_free(EchAccessStudy *study);
/* Such as "lacks_basic", for data files. */
const char *ech_service_status_get_id(EchServiceStatus status);
/* Such as "Too far from: Hospitals", translated. */
char *ech_service_status_describe(const EchProblem *problem, EchServiceStatus status);

/* What changes between two scenarios? Sites and demand are matched by id. */

typedef struct {
  guint opened, closed, kept; /* facilities */
  double gained, lost;        /* people served in only one of the two */
} EchComparison;

EchComparison ech_compare_plans(const EchProblem *from, const EchPlan *from_plan,
                                const EchProblem *to, const EchPlan *to_plan);

/* Who staffs it? Rates are jobs per 10,000 people served, with the contracts on offer. */

/* Made-up figures to start from. */
EchWorkforce *ech_staffing_new_example_rates(void);
/* The workforce problem of a facility; jobs are rounded up. */
EchProblem *ech_staffing_new_problem(const EchWorkforce *rates, double people);

typedef struct {
  double people;
  guint workers;
  double cost; /* a week */
} EchStaffCount;

typedef struct {
  EchStaffCount total;
  EchStaffCount *facilities;
  gboolean optimal; /* every facility's count is proved */
} EchStaffing;

EchStaffing *ech_staffing_solve(const EchProblem *problem, const EchPlan *plan,
                                const EchWorkforce *rates, const EchMonitor *monitor,
                                GError **error);
void ech_staffing_free(EchStaffing *staffing);

/* The names of version 0.1. */

typedef EchContribution EchWorth;
typedef EchServiceStatus EchStanding;
#define ECH_N_STANDINGS ECH_N_SERVICE_STATUSES

EchWorth *ech_worth_compute(const EchProblem *problem, const EchPlan *plan);
const char *ech_standing_get_id(EchStanding standing);
char *ech_standing_describe(const EchProblem *problem, EchStanding standing);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchFewest, ech_fewest_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchAccessStudy, ech_access_study_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchStaffing, ech_staffing_free)

G_END_DECLS
