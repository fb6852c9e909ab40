/* The hybrid's generation loop. The problem's operators do the searching. */
#include "solver/engine/population.h"
#include "solver/engine/workers.h"

#include <math.h>
#include <string.h>

/* The share of the time limit that the exact algorithm spends on its starting plan. */
#define EXACT_SEARCH_SHARE 0.2
/* A target with no other limit is given up after this many times the generations to settle. */
#define TARGET_PATIENCE 50

typedef struct {
  EchHybridTask task;
  double (*operate)(gpointer worker, EchHybridTask *task);
  double cost;
} Job;

typedef struct {
  EchRun *run;
  const EchEncoding *encoding;
  const EchHybridOps *ops;
  EchWorkers *workers;
  EchPopulation *population;
  EchRandom random;
  gsize n_words;
  EchHybridState state;
  EchHybridShape shape;
  Job *jobs;
  guint64 *best;
  guint64 settled_at; /* the generation when the shape first said so, or 0 */
  struct {
    guint64 starts, stalled;
    double best_cost;
  } era; /* since the last restart */
} Hybrid;

static void begin_era(Hybrid *hybrid) {
  ech_population_clear(hybrid->population);
  hybrid->era.starts = hybrid->era.stalled = 0;
  hybrid->era.best_cost = INFINITY;
}

/* Bound tasks come first: they are the longest, and the children fill in around them. */
static guint plan_jobs(Hybrid *hybrid) {
  guint n_bounds = hybrid->ops->tighten != NULL ? hybrid->shape.bound_tasks : 0;
  guint n_jobs = n_bounds + hybrid->shape.children;
  hybrid->jobs = g_renew(Job, hybrid->jobs, n_jobs);
  for (guint i = 0; i < n_jobs; i++) {
    Job *job = &hybrid->jobs[i];
    job->cost = INFINITY;
    job->task = (EchHybridTask){
        .random = ech_random_fork(&hybrid->random),
        .number = i < n_bounds ? i : i - n_bounds,
        .state = &hybrid->state,
        .child = g_new0(guint64, hybrid->n_words),
    };
    if (i < n_bounds) {
      job->operate = hybrid->ops->tighten;
    } else if (hybrid->era.starts < hybrid->shape.population ||
               ech_population_get_size(hybrid->population) == 0) {
      /* Starts are counted, not members: a small problem has too few optima to fill up with. */
      job->operate = hybrid->ops->start;
      hybrid->era.starts++;
    } else {
      job->operate = hybrid->ops->breed;
      ech_population_choose(hybrid->population, &hybrid->random, job->task.parents);
    }
  }
  return n_jobs;
}

static void do_job(guint index, guint thread, gpointer data) {
  Hybrid *hybrid = data;
  Job *job = &hybrid->jobs[index];
  /* On the stack, so that two threads' random states never share a cache line. */
  EchHybridTask task = job->task;
  job->cost = job->operate(ech_workers_get(hybrid->workers, thread), &task);
  job->task.evaluations = task.evaluations;
  if (job->cost < hybrid->state.best_cost && hybrid->encoding->decode)
    ech_run_offer(hybrid->run, hybrid->encoding->decode(hybrid->encoding->instance, task.child),
                  ech_run_signed(hybrid->run, job->cost));
}

/* Rounding noise in a cost is no progress. */
static gboolean is_progress(double cost, double before) {
  return cost + 1e-12 * fabs(cost) < before;
}

static void admit(Hybrid *hybrid, const guint64 *child, double cost) {
  ech_population_add(hybrid->population, child, cost);
  if (is_progress(cost, hybrid->era.best_cost)) {
    hybrid->era.best_cost = cost;
    hybrid->era.stalled = 0;
  }
  if (is_progress(cost, hybrid->state.best_cost))
    hybrid->state.stalled = 0;
  if (cost < hybrid->state.best_cost) {
    hybrid->state.best = memcpy(hybrid->best, child, hybrid->n_words * sizeof *child);
    hybrid->state.best_cost = cost;
  }
}

static void run_generation(Hybrid *hybrid) {
  guint n_jobs = plan_jobs(hybrid);
  ech_run_batch(hybrid->run, n_jobs, do_job, hybrid);

  hybrid->state.generation++;
  hybrid->state.stalled++;
  hybrid->era.stalled++;
  guint64 evaluations = 0;
  for (Job *job = hybrid->jobs; job < hybrid->jobs + n_jobs; job++) {
    if (isfinite(job->cost))
      admit(hybrid, job->task.child, job->cost);
    evaluations += job->task.evaluations;
    g_free(job->task.child);
  }
  ech_run_count(hybrid->run, 1, evaluations, 0);

  if (hybrid->shape.restart_after > 0 && hybrid->era.stalled >= hybrid->shape.restart_after)
    begin_era(hybrid);
  ech_population_cull(hybrid->population, hybrid->shape.population);
}

static void rescore(Hybrid *hybrid) {
  gpointer instance = hybrid->encoding->instance;
  ech_population_rescore(hybrid->population, hybrid->ops->rescore, instance);
  ech_population_cull(hybrid->population, hybrid->shape.population);
  if (hybrid->state.best)
    hybrid->state.best_cost = hybrid->ops->rescore(instance, hybrid->state.best);
  hybrid->era.best_cost = INFINITY;
}

static gboolean should_stop(const Hybrid *hybrid) {
  const EchSolveOptions *options = ech_run_get_options(hybrid->run);
  guint64 generation = hybrid->state.generation;
  if (ech_run_is_over(hybrid->run) || hybrid->shape.hand_over ||
      (options->generations > 0 && generation >= options->generations))
    return TRUE;
  if (generation == 0)
    return FALSE;
  if (hybrid->shape.never_settles)
    return FALSE;
  if (options->algorithm == ECH_ALGORITHM_EXACT)
    return hybrid->shape.settled ||
           ech_run_get_seconds_left(hybrid->run) < (1 - EXACT_SEARCH_SHARE) * options->time_limit;
  if (ech_run_get_context(hybrid->run)->quick)
    return hybrid->shape.settled;
  if (options->generations > 0 || options->time_limit > 0)
    return FALSE;
  return hybrid->shape.settled && (!ech_run_may_reach_target(hybrid->run) ||
                                   generation >= TARGET_PATIENCE * hybrid->settled_at);
}

void ech_hybrid_run(EchRun *run, const EchEncoding *encoding, const EchHybridOps *ops) {
  gsize n_words = MAX(ech_genome_words(encoding->n_bits), 1);
  g_autoptr(EchWorkers) workers = ech_workers_new(run, encoding);
  g_autoptr(EchPopulation) population = ech_population_new(n_words);
  g_autofree guint64 *best = g_new0(guint64, n_words);
  Hybrid hybrid = {
      .run = run,
      .encoding = encoding,
      .ops = ops,
      .workers = workers,
      .population = population,
      .random = {ech_run_get_options(run)->seed},
      .n_words = n_words,
      .state.best_cost = INFINITY,
      .best = best,
  };

  begin_era(&hybrid);
  ops->review(encoding->instance, &hybrid.state, &hybrid.shape);
  while (!should_stop(&hybrid)) {
    run_generation(&hybrid);
    ops->review(encoding->instance, &hybrid.state, &hybrid.shape);
    if (hybrid.shape.costs_changed)
      rescore(&hybrid);
    if (hybrid.shape.settled && hybrid.settled_at == 0)
      hybrid.settled_at = hybrid.state.generation;
  }
  g_free(hybrid.jobs);
}
