/* The hybrid for workforces. A genome is the head count of each post, in 32 bits. */
#include "solver/engine/ga.h"
#include "solver/workforce/tree.h"
#include "solver/workforce/workforce.h"

#include <math.h>
#include <string.h>

#define POPULATION 8
#define CHILDREN 2
#define KICKS 8
#define RESTART_AFTER 100
/* A kick hires and dismisses within this many grades of the post that it strikes. */
#define KICK_REACH 2
/* A slice of the tree has this many nodes, over the number of posts. */
#define SLICE_WORK 2000
#define SETTLED_AFTER 150
#define QUICK_SETTLED_AFTER 15

typedef struct {
  EchRun *run;
  const EchHiring *hiring;
  EchHiringTree *tree;
  gboolean hand_over;
} Search;

typedef struct {
  const Search *search;
  const EchHiring *hiring;
  EchBottleneck *bottleneck;
  EchHybridTask *task;
  double *heads, *saved;
} Worker;

static double heads_in(const guint64 *genome, guint post) {
  return (guint32)(genome[post / 2] >> (post % 2 * 32));
}

static gpointer worker_new(gpointer instance) {
  const Search *search = instance;
  guint n = search->hiring->n_posts + 1;
  Worker *worker = g_new(Worker, 1);
  *worker = (Worker){search, search->hiring, ech_bottleneck_new(search->hiring),
                     .heads = g_new(double, n), .saved = g_new(double, n)};
  return worker;
}

static void worker_free(gpointer data) {
  Worker *worker = data;
  ech_bottleneck_free(worker->bottleneck);
  g_free(worker->heads);
  g_free(worker->saved);
  g_free(worker);
}

static EchPlan *decode(gpointer instance, const guint64 *genome) {
  const EchHiring *hiring = ((const Search *)instance)->hiring;
  g_autofree double *heads = g_new(double, hiring->n_posts + 1);
  for (guint post = 0; post < hiring->n_posts; post++)
    heads[post] = heads_in(genome, post);
  return ech_roster_build(hiring, heads);
}

static double encode(const Worker *worker) {
  for (guint post = 0; post < worker->hiring->n_posts; post++)
    worker->task->child[post / 2] |= (guint64)worker->heads[post] << (post % 2 * 32);
  return ech_hiring_cost(worker->hiring, worker->heads);
}

static double count_undone(Worker *worker) {
  worker->task->evaluations++;
  return ech_bottleneck_find(worker->bottleneck, worker->heads);
}

/* Hires at each bottleneck whoever relieves it most cheaply, with some noise. FALSE when it is
 * interrupted. */
static gboolean repair(Worker *worker) {
  const double *shifts = worker->bottleneck->shifts;
  for (double undone = count_undone(worker); undone > 0; undone = count_undone(worker)) {
    if (ech_run_is_interrupted(worker->search->run))
      return FALSE;
    guint chosen = 0;
    double least = INFINITY;
    for (guint post = 0; post < worker->hiring->n_posts && shifts[post] > 0; post++) {
      double rate = worker->hiring->posts[post].cost / fmin(shifts[post], undone) *
                    (1 + 0.2 * ech_random_unit(&worker->task->random));
      if (rate < least) {
        least = rate;
        chosen = post;
      }
    }
    worker->heads[chosen] += fmax(1, floor(undone / shifts[chosen]));
  }
  return TRUE;
}

/* Keeps the fewest of a post that suffice: it lets all go, and rehires as bottlenecks demand. */
static void trim_post(Worker *worker, guint post) {
  if (worker->heads[post] == 0)
    return;
  worker->heads[post]--;
  if (count_undone(worker) > 0) {
    worker->heads[post]++;
    return;
  }
  worker->heads[post] = 0;
  for (double undone = count_undone(worker); undone > 0; undone = count_undone(worker))
    worker->heads[post] += ceil(undone / worker->bottleneck->shifts[post]);
}

static void trim(Worker *worker, guint first, guint end) {
  guint offset = ech_random_below(&worker->task->random, end - first);
  for (guint i = 0; i < end - first && !ech_run_is_interrupted(worker->search->run); i++)
    trim_post(worker, first + (i + offset) % (end - first));
}

/* Dismisses a few of one post and perhaps hires one nearby, mends the rest, and keeps any gain. */
static void kick(Worker *worker) {
  const EchHiring *hiring = worker->hiring;
  EchRandom *random = &worker->task->random;
  memcpy(worker->saved, worker->heads, hiring->n_posts * sizeof(double));
  guint post = ech_random_below(random, hiring->n_posts), grade = hiring->posts[post].grade;
  guint first = hiring->first_post[grade - MIN(grade, KICK_REACH)];
  guint end = hiring->first_post[MIN(grade + KICK_REACH + 1, hiring->n_grades)];
  worker->heads[post] = fmax(0, worker->heads[post] - 1 - ech_random_below(random, 3));
  worker->heads[first + ech_random_below(random, end - first)] += ech_random_below(random, 2);
  gboolean mended = repair(worker);
  if (mended)
    trim(worker, first, end);
  if (!mended || ech_hiring_cost(hiring, worker->heads) > ech_hiring_cost(hiring, worker->saved))
    memcpy(worker->heads, worker->saved, hiring->n_posts * sizeof(double));
}

static double improve(Worker *worker) {
  if (!repair(worker))
    return INFINITY;
  trim(worker, 0, worker->hiring->n_posts);
  for (guint i = 0; i < KICKS && worker->hiring->n_posts > 0; i++)
    if (!ech_run_is_interrupted(worker->search->run))
      kick(worker);
  return encode(worker);
}

static double start(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  worker->task = task;
  const EchPlan *warm = ech_run_get_context(worker->search->run)->warm_start;
  const double *guide = ech_hiring_tree_get_guide(worker->search->tree);
  memset(worker->heads, 0, worker->hiring->n_posts * sizeof(double));
  if (warm != NULL && task->state->generation == 0 && task->number == 0)
    ech_hiring_count_heads(worker->hiring, warm, worker->heads);
  else
    for (guint post = 0; post < worker->hiring->n_posts; post++)
      worker->heads[post] = floor(CLAMP(guide[post], 0, worker->hiring->posts[post].most) +
                                  ech_random_unit(&task->random));
  return improve(worker);
}

/* A run of whole grades comes from the second parent. */
static double breed(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  worker->task = task;
  guint from = ech_random_below(&task->random, worker->hiring->n_grades + 1);
  guint to = ech_random_below(&task->random, worker->hiring->n_grades + 1);
  for (guint post = 0; post < worker->hiring->n_posts; post++) {
    guint grade = worker->hiring->posts[post].grade;
    worker->heads[post] = heads_in(task->parents[(grade >= from) != (grade >= to)], post);
  }
  return improve(worker);
}

static double tighten(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  worker->task = task;
  guint n_nodes = 1 + SLICE_WORK / (worker->hiring->n_posts + 1);
  if (!ech_hiring_tree_search(worker->search->tree, n_nodes, task->state->best_cost, worker->heads))
    return INFINITY;
  trim(worker, 0, worker->hiring->n_posts); /* staff who cost nothing may be idle */
  return encode(worker);
}

static void review(gpointer instance, const EchHybridState *state, EchHybridShape *shape) {
  const Search *search = instance;
  ech_run_prove(search->run, fmin(ech_hiring_tree_get_bound(search->tree), state->best_cost));
  gboolean quick = ech_run_get_context(search->run)->quick;
  gboolean settled = state->stalled >= (quick ? QUICK_SETTLED_AFTER : SETTLED_AFTER);
  *shape = (EchHybridShape){
      .population = POPULATION,
      .children = CHILDREN,
      /* The first generation is the starts' alone, so that a plan comes at once. */
      .bound_tasks = state->generation > 0 && !ech_hiring_tree_is_spent(search->tree),
      .restart_after = RESTART_AFTER,
      .settled = settled,
      .hand_over = settled && search->hand_over,
  };
}

void ech_workforce_search(EchRun *run, const EchHiring *hiring, gboolean hand_over) {
  g_autoptr(EchHiringTree) tree = ech_hiring_tree_new(hiring, run);
  Search search = {run, hiring, tree, hand_over};
  EchEncoding encoding = {&search, 32 * (gsize)hiring->n_posts, worker_new, worker_free, decode};
  ech_hybrid_run(run, &encoding, &(EchHybridOps){start, breed, tighten, review});
}
