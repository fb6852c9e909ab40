/* The engine on a toy problem, whose cost is one more than the number of set bits. */
#include "solver/engine/cache.h"
#include "solver/engine/ga.h"
#include "solver/engine/population.h"
#include "solver/engine/reporter.h"
#include "support/support.h"

#include <math.h>

#define N_BITS 100
#define SETTLED_AT 5

typedef struct {
  EchProblem *problem;
  EchSolveOptions options;
  EchSolveContext context;
  EchRun *run;
  double bound;
  guint cancel_at, starts;
} Toy;

static gpointer worker_new(gpointer toy) { return toy; }
static void worker_free(gpointer toy) {}
static EchPlan *decode(gpointer toy, const guint64 *genome) { return ech_plan_new(); }

static double cost(gpointer toy, const guint64 *genome) {
  g_assert_cmphex(genome[1] >> (N_BITS - 64), ==, 0);
  return 1 + __builtin_popcountll(genome[0]) + __builtin_popcountll(genome[1]);
}

/* Every start costs 11, and no child is better. */
static double start(gpointer data, EchHybridTask *task) {
  ((Toy *)data)->starts++;
  task->child[0] = (guint64)0x3ff << ech_random_below(&task->random, 50);
  return cost(data, task->child);
}

static double breed(gpointer toy, EchHybridTask *task) {
  task->child[0] = task->parents[0][0] | task->parents[1][0];
  return cost(toy, task->child);
}

static void review(gpointer data, const EchHybridState *state, EchHybridShape *shape) {
  Toy *toy = data;
  *shape = (EchHybridShape){4, 2, .restart_after = 10, .settled = state->generation >= SETTLED_AT};
  ech_run_prove(toy->run, toy->bound);
  if (toy->cancel_at > 0 && state->generation == toy->cancel_at)
    g_cancellable_cancel(toy->context.cancellable);
}

static void set_up(Toy *toy, gconstpointer data) {
  toy->problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  toy->context.cancellable = g_cancellable_new();
  ech_solve_options_init(&toy->options);
  toy->options.threads = 1;
}

static void tear_down(Toy *toy, gconstpointer data) {
  ech_problem_unref(toy->problem);
  g_object_unref(toy->context.cancellable);
}

static EchOutcome run_toy(Toy *toy) {
  g_autoptr(EchRun) run = toy->run = ech_run_new(toy->problem, &toy->options, &toy->context);
  EchEncoding encoding = {toy, N_BITS, worker_new, worker_free, decode};
  if (toy->options.algorithm == ECH_ALGORITHM_CLASSIC)
    ech_classic_run(run, &encoding, &(EchClassicOps){cost});
  else
    ech_hybrid_run(run, &encoding, &(EchHybridOps){start, breed, NULL, review});
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  return *ech_plan_get_outcome(best);
}

static guint64 count_generations(Toy *toy) { return run_toy(toy).generations; }

static void test_hybrid_stops(Toy *toy, gconstpointer data) {
  g_assert_cmpuint(count_generations(toy), ==, SETTLED_AT);
  toy->options.target = 11 * (1 - 0.5e-7);
  g_assert_cmpuint(count_generations(toy), ==, 1);
  toy->options.target = 5;
  g_assert_cmpuint(count_generations(toy), >, 10 * SETTLED_AT);
  toy->bound = 6;
  g_assert_cmpuint(count_generations(toy), ==, SETTLED_AT);

  toy->options.generations = 20;
  toy->starts = 0;
  EchOutcome outcome = run_toy(toy);
  g_assert_cmpuint(outcome.generations, ==, 20);
  g_assert_cmpuint(toy->starts, ==, 8); /* one restart */
  g_assert_false(outcome.optimal);
  toy->bound = 11;
  outcome = run_toy(toy);
  g_assert_cmpuint(outcome.generations, ==, 1);
  g_assert_true(outcome.optimal);

  toy->bound = 0;
  toy->cancel_at = 7;
  g_assert_cmpuint(count_generations(toy), ==, 7);
}

static void test_time_limit(Toy *toy, gconstpointer data) {
  toy->options.ga.max_generations = 1;
  for (EchAlgorithm each = ECH_ALGORITHM_HYBRID; each <= ECH_ALGORITHM_CLASSIC; each++) {
    toy->options.algorithm = each;
    toy->options.time_limit = 0.05;
    g_assert_cmpfloat(run_toy(toy).seconds, >=, 0.05);
    toy->options.time_limit = 1e-9; /* over before it begins, and still there is a plan */
    g_assert_cmpuint(count_generations(toy), <=, 1);
  }
}

static void test_classic(Toy *toy, gconstpointer data) {
  toy->options.algorithm = ECH_ALGORITHM_CLASSIC;
  toy->options.ga.stall_generations = 200;
  EchOutcome cached = run_toy(toy);
  g_assert_cmpfloat(cached.objective, ==, 1);
  g_assert_cmpuint(cached.generations, >, 200);
  g_assert_cmpuint(cached.evaluations, ==, 150 + 50 * cached.generations);
  g_assert_cmpuint(cached.cache_hits, >, 0);

  toy->options.ga.cache_size = 0;
  EchOutcome uncached = run_toy(toy);
  g_assert_cmpuint(uncached.generations, ==, cached.generations);
  g_assert_cmpuint(uncached.cache_hits, ==, 0);
  toy->options.target = 1;
  g_assert_cmpuint(count_generations(toy), ==, cached.generations - 200);
  toy->options.ga.max_generations = 3;
  g_assert_cmpuint(count_generations(toy), ==, 3);
}

static void test_cache(void) {
  g_autoptr(EchCache) cache = ech_cache_new(2, 1);
  const guint64 genomes[] = {1, 2, 3};
  EchGenomeKey keys[3];
  for (guint i = 0; i < 3; i++)
    keys[i] = (EchGenomeKey){&genomes[i], 1, .hash = 7};
  double found;
  ech_cache_store(cache, &keys[0], 10);
  ech_cache_store(cache, &keys[1], 20);
  g_assert_true(ech_cache_look_up(cache, &keys[0], &found));
  ech_cache_store(cache, &keys[2], 30);
  g_assert_false(ech_cache_look_up(cache, &keys[1], &found));
  g_assert_true(ech_cache_look_up(cache, &keys[0], &found));
  g_assert_cmpfloat(found, ==, 10);
}

static void test_population_keeps_outsider(void) {
  g_autoptr(EchPopulation) population = ech_population_new(1);
  const guint64 outsider = G_MAXUINT64; /* the dearest, but far from the rest */
  static const guint lengths[] = {0, 6, 11, 15, 18, 20, 21};
  for (guint i = 0; i < 14; i++)
    ech_population_add(population, &(guint64){(1U << lengths[i % 7]) - 1}, i % 7);
  ech_population_add(population, &outsider, 100);
  g_assert_cmpuint(ech_population_get_size(population), ==, 8);
  ech_population_cull(population, 7);

  EchRandom random = {1};
  gboolean has_best = FALSE, has_outsider = FALSE;
  for (guint i = 0; i < 2000; i++) {
    const guint64 *parents[2];
    ech_population_choose(population, &random, parents);
    g_assert_true(parents[0] != parents[1]);
    has_best |= *parents[0] == 0;
    has_outsider |= *parents[0] == outsider;
  }
  g_assert_true(has_best && has_outsider);
}

static EchProblem *one_job(void) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_grade(workforce, 1, &(EchGrade){"", {1}});
  ech_workforce_set_contract(workforce, 0, &(EchContract){1, "5x8", 5, 8, 12});
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}

static gboolean passes(guint16 monday, EchOutcome claim) {
  g_autoptr(EchProblem) problem = one_job();
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_set_worker(plan, 0, &(EchWorker){0, {monday}});
  ech_plan_set_outcome(plan, &claim);
  g_autoptr(EchPlan) verified = ech_verify_plan(problem, plan, NULL);
  return verified != NULL;
}

static void test_false_claims(void) {
  g_assert_true(passes(1, (EchOutcome){12, 12, TRUE}));
  g_assert_false(passes(0, (EchOutcome){12, NAN}));
  g_assert_false(passes(1, (EchOutcome){11, NAN}));
  g_assert_false(passes(1, (EchOutcome){12, 13, TRUE}));
}

static void test_refusals(Toy *toy, gconstpointer data) {
  g_autoptr(EchProblem) problem = one_job();
  g_autoptr(GError) cancelled = NULL;
  g_cancellable_cancel(toy->context.cancellable);
  g_assert_null(ech_solve(problem, &toy->options, &toy->context, &cancelled));
  g_assert_error(cancelled, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  g_autoptr(GError) no_children = NULL;
  toy->options.algorithm = ECH_ALGORITHM_CLASSIC;
  toy->options.ga.elite = toy->options.ga.population;
  g_assert_null(ech_solve(problem, &toy->options, NULL, &no_children));
  g_assert_error(no_children, ECH_ERROR, ECH_ERROR_INPUT);
}

static void test_experiment(Toy *toy, gconstpointer data) {
  g_autoptr(EchProblem) problem = one_job();
  toy->options.algorithm = ECH_ALGORITHM_CLASSIC;
  toy->options.generations = 4;
  toy->options.target = 10;
  EchExperiment table;
  g_autoptr(EchPlan) best = ech_experiment_run(problem, &toy->options, 4, NULL, &table, NULL);
  g_assert_nonnull(best);
  g_assert_cmpuint(table.runs, ==, 4);
  g_assert_cmpfloat(table.best, ==, 12);
  g_assert_cmpfloat(table.mean_generations, ==, 4);
  g_assert_cmpfloat(table.mean_evaluations, ==, 350);
  g_assert_cmpfloat(table.mean_gap, ==, 20);
  g_assert_cmpfloat(table.gap_deviation, ==, 0);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add("/engine/hybrid-stops", Toy, NULL, set_up, test_hybrid_stops, tear_down);
  g_test_add("/engine/time-limit", Toy, NULL, set_up, test_time_limit, tear_down);
  g_test_add("/engine/classic", Toy, NULL, set_up, test_classic, tear_down);
  g_test_add("/engine/refusals", Toy, NULL, set_up, test_refusals, tear_down);
  g_test_add("/engine/experiment", Toy, NULL, set_up, test_experiment, tear_down);
  g_test_add_func("/engine/cache", test_cache);
  g_test_add_func("/engine/population-keeps-outsider", test_population_keeps_outsider);
  g_test_add_func("/engine/false-claims", test_false_claims);
  return g_test_run();
}
