/* One solve in progress: its limits, its best plan and its bound. Safe on any thread. */
#pragma once

#include "base/parallel.h"

#include <echelon/solve.h>

typedef struct EchRun EchRun;

/* The problem and the context's contents must outlive the run. The context may be NULL. */
EchRun *ech_run_new(const EchProblem *problem, const EchSolveOptions *options,
                    const EchSolveContext *context);
/* A quick search of some stand-in for the run's problem, with a best plan and a bound of its own.
 * It shares the run's threads, time limit and Stop, and must not outlive it. */
EchRun *ech_run_new_part(EchRun *whole, guint64 seed);
void ech_run_free(EchRun *run);

/* The problem has passed ech_problem_check(). */
const EchProblem *ech_run_get_problem(const EchRun *run);
const EchSolveOptions *ech_run_get_options(const EchRun *run);
const EchSolveContext *ech_run_get_context(const EchRun *run);
EchPool *ech_run_get_pool(EchRun *run);

/* Runs tasks on the pool with the result that running them in order would have: of equal plans the
 * earliest task's is kept, and a plan that ends the run interrupts only the later tasks. Bounds
 * that the tasks prove count from the end of the batch. */
void ech_run_batch(EchRun *run, guint n_tasks, EchTaskFunc func, gpointer data);

/* Cancelled, out of time, or in a task that is no longer needed. Cheap: ask every few milliseconds,
 * while building a model too. The time limit waits a while for a first plan. */
gboolean ech_run_is_interrupted(const EchRun *run);
/* Interrupted, on target, or proved optimal. */
gboolean ech_run_is_over(const EchRun *run);
/* Whether an objective meets the target, so that a long task can return early. */
gboolean ech_run_meets_target(const EchRun *run, double objective);
/* The target is set, and no bound has put it out of reach. */
gboolean ech_run_may_reach_target(EchRun *run);
/* Until the search must end for the time limit to be kept; INFINITY without one. */
double ech_run_get_seconds_left(const EchRun *run);
/* The genetic algorithms minimise: this turns an objective into their cost, and back. */
double ech_run_signed(const EchRun *run, double value);

/* Takes the plan, which includes existing sites, and keeps it if it is the best so far. */
void ech_run_offer(EchRun *run, EchPlan *plan, double objective);
/* A new reference to the best plan so far, with its outcome, or NULL. */
EchPlan *ech_run_ref_best(EchRun *run);
/* No plan is better than this. The run keeps the tightest bound, and is proved optimal when the
 * best plan is within 1e-9 of it, relatively. The caller rounds for whole-number objectives.
 * An infinitely bad bound says that no plan exists, and ends the run. */
void ech_run_prove(EchRun *run, double bound);
/* Whether it has been proved that no plan exists. */
gboolean ech_run_has_no_plan(EchRun *run);
void ech_run_count(EchRun *run, guint64 generations, guint64 evaluations, guint64 cache_hits);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchRun, ech_run_free)
