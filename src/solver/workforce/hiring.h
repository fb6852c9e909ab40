/* The workforce problem as a choice of head counts, and the test of whether they suffice. */
#pragma once

#include <echelon/plan.h>

/* A set of days is a bit mask, with Monday lowest. */
#define ECH_DAY_SETS (1 << ECH_DAYS)

typedef struct {
  guint contract; /* in the workforce */
  guint grade;    /* from 0 */
  guint days;
  double cost;
  double most; /* more heads than this are never of use */
} EchPost;

/* Head counts are doubles by post, so that the relaxation's fractional ones fit too. */
typedef struct {
  guint n_grades, n_posts;
  EchPost *posts;               /* best grade first */
  guint *first_post;            /* by grade, and one past the last */
  double (*jobs)[ECH_DAY_SETS]; /* by grade: the jobs on a set of days */
  double cost_step;             /* every plan costs a multiple of this; 0 when unknown */
  guint8 n_days[ECH_DAY_SETS];
} EchHiring;

typedef enum {
  ECH_HIRE_ANY,
  ECH_HIRE_USEFUL, /* without contracts that another beats on grade, days and cost */
} EchHire;

EchHiring *ech_hiring_new(const EchWorkforce *workforce, EchHire hire);
void ech_hiring_free(EchHiring *hiring);

static inline guint ech_hiring_jobs(const EchHiring *hiring, guint grade, guint day) {
  return (guint)hiring->jobs[grade][1 << day];
}

/* Counts a plan's workers into `heads`; those whose contract is no post are left out. */
void ech_hiring_count_heads(const EchHiring *hiring, const EchPlan *plan, double *heads);
double ech_hiring_cost(const EchHiring *hiring, const double *heads);
/* The least cost at or above the bound that a plan can have. */
double ech_hiring_round_bound(const EchHiring *hiring, double bound);

/* The minimum cut of the network that sends shifts to jobs. Every sufficient set of head counts
 * has Σ shifts[post] × heads[post] ≥ jobs. One thread's scratch. */
typedef struct {
  const EchHiring *hiring;
  double (*unmet)[ECH_DAY_SETS];
  double *shifts;
  double jobs;
} EchBottleneck;

EchBottleneck *ech_bottleneck_new(const EchHiring *hiring);
void ech_bottleneck_free(EchBottleneck *bottleneck);
/* The jobs that a maximum flow leaves undone. When there are any, it fills in the cut. */
double ech_bottleneck_find(EchBottleneck *bottleneck, const double *heads);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchHiring, ech_hiring_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchBottleneck, ech_bottleneck_free)
