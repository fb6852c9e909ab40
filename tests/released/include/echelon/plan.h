/* An answer to a problem: open facilities, or a roster. */
#pragma once

#include <echelon/problem.h>

G_BEGIN_DECLS

typedef struct {
  guint site;  /* an index into the problem's sites */
  guint level; /* from 1 */
} EchFacility;

typedef struct {
  guint contract;         /* an index into the workforce's contracts */
  guint16 week[ECH_DAYS]; /* the grade of each day's job; 0 for a day off */
} EchWorker;

typedef enum {
  ECH_ALGORITHM_HYBRID,
  ECH_ALGORITHM_CLASSIC,
  ECH_ALGORITHM_EXACT,
  ECH_ALGORITHM_ENUMERATE,
  ECH_N_ALGORITHMS,
} EchAlgorithm;

/* How good a plan is and how it was found. */
typedef struct {
  double objective;
  double bound;     /* proven, or NAN */
  gboolean optimal; /* only with a proof */
  gboolean by_hand; /* edited since it was solved */
  EchAlgorithm algorithm;
  guint64 seed;
  double seconds, seconds_to_best;
  guint64 generations, evaluations, cache_hits;
} EchOutcome;

typedef struct EchPlan EchPlan;

EchPlan *ech_plan_new(void);
EchPlan *ech_plan_copy(const EchPlan *plan);
EchPlan *ech_plan_ref(const EchPlan *plan);
void ech_plan_unref(EchPlan *plan);
/* Compares the outcome too. Either plan may be NULL. */
gboolean ech_plan_equal(const EchPlan *a, const EchPlan *b);

/* Sorted by site, then level. Existing facilities are included. */
const EchFacility *ech_plan_get_facilities(const EchPlan *plan, guint *count);
/* The facility's index in that list, or -1. */
int ech_plan_find(const EchPlan *plan, guint site, guint level);
void ech_plan_open(EchPlan *plan, guint site, guint level);
void ech_plan_close(EchPlan *plan, guint site, guint level);
void ech_plan_open_existing(EchPlan *plan, const EchProblem *problem);
/* How many of a level's facilities are not existing ones. */
guint ech_plan_count_new(const EchPlan *plan, const EchProblem *problem, guint level);

const EchWorker *ech_plan_get_workers(const EchPlan *plan, guint *count);
/* The index after the last adds a worker. */
void ech_plan_set_worker(EchPlan *plan, guint index, const EchWorker *worker);

const EchOutcome *ech_plan_get_outcome(const EchPlan *plan);
void ech_plan_set_outcome(EchPlan *plan, const EchOutcome *outcome);
/* The proven distance from the best possible, as a share of the bound; NAN without one. */
double ech_plan_gap(const EchPlan *plan);

/* The plan as it stands in an edited problem: sites are matched by id and contracts by grade and
 * pattern, what is gone or barred is dropped, and existing sites open. It is costed again and has
 * no bound. NULL when the kinds differ. */
EchPlan *ech_plan_carry_over(const EchPlan *plan, const EchProblem *from, const EchProblem *to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchPlan, ech_plan_unref)

G_END_DECLS
