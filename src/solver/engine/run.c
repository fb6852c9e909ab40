#include "solver/engine/run.h"

#include "model/kinds/kinds.h"

#include <echelon/rules.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

#define PROOF_TOLERANCE 1e-9
#define TARGET_TOLERANCE 1e-7
/* A late plan is of more use than none, so the time limit waits this long for the first. */
#define GRACE_SECONDS 10
/* Checking a plan and writing it out take about this long for each demand point. The search leaves
 * that time, but no more than a share of the limit. */
#define CLOSING_SECONDS_PER_POINT 5e-7
#define MOST_CLOSING_SHARE 0.3
#define NO_TASK (-1)

/* Costs and bounds are kept as for a minimisation. */
struct EchRun {
  const EchProblem *problem;
  EchSolveOptions options;
  EchSolveContext context;
  gboolean maximises;
  EchPool *pool;
  gboolean is_part;
  double search_seconds;

  atomic_bool has_plan, finished;
  atomic_int last_needed_task;
  gboolean hurry_tasks; /* they may be cut short for time even before there is a plan */

  pthread_mutex_t lock; /* not a GMutex, which the thread sanitizer cannot see */
  EchPlan *best;
  double best_cost, seconds_to_best;
  int best_task; /* of the batch under way, or NO_TASK */
  double bound, batch_bound;
  guint64 generations, evaluations, cache_hits;
};

/* Lets a solver's inner loops ask whether to stop without knowing which task they serve. */
static _Thread_local int current_task = NO_TASK;

static double find_search_seconds(const EchProblem *problem, double limit) {
  if (!(limit > 0))
    return INFINITY;
  guint n_points = ech_problem_has_places(problem)
                       ? ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND))
                       : 0;
  return limit - MIN(CLOSING_SECONDS_PER_POINT * n_points, MOST_CLOSING_SHARE * limit);
}

static EchRun *new_run(const EchProblem *problem, const EchSolveOptions *options,
                       const EchSolveContext *context, EchPool *pool) {
  EchRun *run = g_new0(EchRun, 1);
  run->problem = problem;
  run->options = *options;
  if (context != NULL)
    run->context = *context;
  if (run->context.started_at == 0)
    run->context.started_at = g_get_monotonic_time();
  run->search_seconds = find_search_seconds(problem, options->time_limit);
  run->maximises = ech_problem_maximises(problem);
  run->pool = pool;
  run->hurry_tasks = TRUE;
  pthread_mutex_init(&run->lock, NULL);
  run->best_cost = INFINITY;
  run->best_task = NO_TASK;
  run->bound = run->batch_bound = -INFINITY;
  return run;
}

EchRun *ech_run_new(const EchProblem *problem, const EchSolveOptions *options,
                    const EchSolveContext *context) {
  return new_run(problem, options, context, ech_pool_new(options->threads));
}

EchRun *ech_run_new_part(EchRun *whole, guint64 seed) {
  EchSolveOptions options = whole->options;
  options.algorithm = ECH_ALGORITHM_HYBRID;
  options.seed = seed;
  options.generations = 0;
  options.target = NAN;
  EchSolveContext context = {.quick = TRUE,
                             .started_at = whole->context.started_at,
                             .cancellable = whole->context.cancellable};
  EchRun *part = new_run(whole->problem, &options, &context, whole->pool);
  part->is_part = TRUE;
  part->has_plan = atomic_load(&whole->has_plan);
  return part;
}

void ech_run_free(EchRun *run) {
  if (!run->is_part)
    ech_pool_free(run->pool);
  g_clear_pointer(&run->best, ech_plan_unref);
  pthread_mutex_destroy(&run->lock);
  g_free(run);
}

const EchProblem *ech_run_get_problem(const EchRun *run) { return run->problem; }
const EchSolveOptions *ech_run_get_options(const EchRun *run) { return &run->options; }
const EchSolveContext *ech_run_get_context(const EchRun *run) { return &run->context; }
EchPool *ech_run_get_pool(EchRun *run) { return run->pool; }

double ech_run_signed(const EchRun *run, double value) {
  return run->maximises ? 0 - value : value; /* a plain minus would make a negative zero */
}

static double seconds_used(const EchRun *run) {
  return (double)(g_get_monotonic_time() - run->context.started_at) / G_USEC_PER_SEC;
}

double ech_run_get_seconds_left(const EchRun *run) {
  return isfinite(run->search_seconds) ? run->search_seconds - seconds_used(run) : INFINITY;
}

static gboolean must_stop(const EchRun *run, gboolean even_without_plan) {
  if (g_cancellable_is_cancelled(run->context.cancellable))
    return TRUE;
  if (current_task != NO_TASK && current_task > run->last_needed_task)
    return TRUE;
  return ech_run_get_seconds_left(run) <= (run->has_plan || even_without_plan ? 0 : -GRACE_SECONDS);
}

gboolean ech_run_is_interrupted(const EchRun *run) {
  return must_stop(run, current_task != NO_TASK && run->hurry_tasks);
}

gboolean ech_run_is_over(const EchRun *run) {
  /* A task must not see what its siblings have achieved, or the threads would change its result. */
  return (current_task == NO_TASK && run->finished) || ech_run_is_interrupted(run);
}

static gboolean is_on_target(const EchRun *run, double cost) {
  double target = ech_run_signed(run, run->options.target);
  return cost <= target + TARGET_TOLERANCE * fabs(target);
}

static gboolean is_proved(const EchRun *run, double cost) {
  return isfinite(cost) && cost - run->bound <= PROOF_TOLERANCE * fabs(cost);
}

static gboolean ends_run(const EchRun *run, double cost) {
  return is_on_target(run, cost) || is_proved(run, cost);
}

gboolean ech_run_meets_target(const EchRun *run, double objective) {
  return isfinite(objective) && is_on_target(run, ech_run_signed(run, objective));
}

gboolean ech_run_may_reach_target(EchRun *run) {
  pthread_mutex_lock(&run->lock);
  gboolean possible = is_on_target(run, run->bound);
  pthread_mutex_unlock(&run->lock);
  return possible;
}

/* A race for a target with no generation count puts speed before a repeatable plan. */
static gboolean wins_race(const EchRun *run, double cost) {
  return run->options.generations == 0 && is_on_target(run, cost);
}

static gboolean displaces_best(const EchRun *run, double cost) {
  gboolean siblings =
      current_task != NO_TASK && run->best_task != NO_TASK && current_task != run->best_task;
  gboolean both_end = ends_run(run, cost) && run->finished && !wins_race(run, cost);
  if (siblings && (both_end || cost == run->best_cost))
    return current_task < run->best_task;
  return cost < run->best_cost;
}

void ech_run_offer(EchRun *run, EchPlan *plan, double objective) {
  g_autoptr(EchPlan) loser = plan;
  double cost = ech_run_signed(run, objective);
  pthread_mutex_lock(&run->lock);
  if (isfinite(cost) && displaces_best(run, cost)) {
    if (run->best == NULL || run->best_cost - cost > PROOF_TOLERANCE * fabs(cost))
      run->seconds_to_best = seconds_used(run);
    loser = run->best;
    run->best = plan;
    run->best_cost = cost;
    run->best_task = current_task;
    run->has_plan = TRUE;
    if (ends_run(run, cost)) {
      run->finished = TRUE;
      run->last_needed_task = wins_race(run, cost) ? NO_TASK : current_task;
    }
  }
  pthread_mutex_unlock(&run->lock);
}

void ech_run_prove(EchRun *run, double bound) {
  pthread_mutex_lock(&run->lock);
  double *kept = current_task == NO_TASK ? &run->bound : &run->batch_bound;
  *kept = fmax(*kept, ech_run_signed(run, bound));
  if (is_proved(run, run->best_cost) || run->bound == INFINITY)
    run->finished = TRUE;
  pthread_mutex_unlock(&run->lock);
}

gboolean ech_run_has_no_plan(EchRun *run) {
  pthread_mutex_lock(&run->lock);
  gboolean proved = run->bound == INFINITY;
  pthread_mutex_unlock(&run->lock);
  return proved;
}

void ech_run_count(EchRun *run, guint64 generations, guint64 evaluations, guint64 cache_hits) {
  pthread_mutex_lock(&run->lock);
  run->generations += generations;
  run->evaluations += evaluations;
  run->cache_hits += cache_hits;
  pthread_mutex_unlock(&run->lock);
}

EchPlan *ech_run_ref_best(EchRun *run) {
  pthread_mutex_lock(&run->lock);
  EchPlan *plan = run->best != NULL ? ech_plan_copy(run->best) : NULL;
  EchOutcome outcome = {
      .objective = ech_run_signed(run, run->best_cost),
      .bound = isinf(run->bound) && run->bound < 0 ? NAN : ech_run_signed(run, run->bound),
      .optimal = is_proved(run, run->best_cost),
      .algorithm = run->options.algorithm,
      .seed = run->options.seed,
      .seconds = seconds_used(run),
      .seconds_to_best = run->seconds_to_best,
      .generations = run->generations,
      .evaluations = run->evaluations,
      .cache_hits = run->cache_hits,
  };
  pthread_mutex_unlock(&run->lock);
  if (plan != NULL)
    ech_plan_set_outcome(plan, &outcome);
  return plan;
}

typedef struct {
  const EchRun *run;
  EchTaskFunc func;
  gpointer data;
} Batch;

static void run_task(guint task, guint thread, gpointer data) {
  const Batch *batch = data;
  current_task = (int)task;
  if (!must_stop(batch->run, FALSE))
    batch->func(task, thread, batch->data);
  current_task = NO_TASK;
}

void ech_run_batch(EchRun *run, guint n_tasks, EchTaskFunc func, gpointer data) {
  run->last_needed_task = G_MAXINT;
  ech_pool_run(run->pool, n_tasks, run_task, &(Batch){run, func, data});
  run->best_task = NO_TASK;
  /* If hurrying gave no plan, the next batch is allowed to finish one. */
  run->hurry_tasks = ech_run_get_seconds_left(run) > 0;
  ech_run_prove(run, ech_run_signed(run, run->batch_bound));
}
