/* The hybrid: a population of plans, crossed and annealed region by region, and beside it a tree
 * whose relaxation proves the bound and tells the search which sites matter. */
#include "solver/coverage/hybrid/hybrid.h"

#include "solver/coverage/bound/tree.h"
#include "solver/coverage/hybrid/guide.h"
#include "solver/coverage/hybrid/pace.h"
#include "solver/coverage/hybrid/relink.h"
#include "solver/coverage/model/dominance.h"
#include "solver/coverage/model/tally.h"
#include "solver/coverage/search/annealing.h"
#include "solver/coverage/search/crossover.h"

#include <math.h>
#include <string.h>

/* A child works within a district of this many facilities, so that it costs alike on any map. */
#define DISTRICT_SIZE 200
enum { CYCLES_PER_REGION = 5 };

/* Each region draws its settings, evenly on a log scale, so that no case is badly served. */
typedef struct {
  double least, most;
} Range;

static const Range region_sizes = {12, 80};
static const Range breadths = {6, ECH_COVER_MOST_BREADTH};
static const Range warmths = {0.18, 0.8};
static const Range sweep_counts = {6, 80};

typedef struct {
  EchRun *run;
  const EchCoverInstance *instance;
  const EchCoverModel *model;
  const EchPlan *warm_start;
  EchCoverTree *tree;
  EchCoverGuide *guide;
  gsize genome_size;

  guint64 *siblings[ECH_COVER_MAX_CHILDREN]; /* by task: its last child, until the next review */

  /* Set between generations. */
  EchCoverPace pace;
  guint64 *merged; /* the best plan, with what it could gain from each of the last children */
  gint64 best;
  double slack; /* from the best plan to the bound, for each facility */
  gboolean guide_is_final;
} Hybrid;

/* Tasks make what they need, so every thread works on the hybrid itself. */
static gpointer worker_new(gpointer data) { return data; }

static void worker_free(gpointer data) {}

static EchPlan *decode(gpointer data, const guint64 *genome) {
  const Hybrid *self = data;
  return ech_cover_instance_decode(self->instance, genome);
}

/* On a large map a child improves only a part, so all build on one plan while that pays. */
static gboolean builds_on_best(const Hybrid *self, const EchHybridState *state) {
  return self->pace.large && state->stalled == 0;
}

static double draw_from(const Hybrid *self, Range range, EchHybridTask *task) {
  return range.least *
         pow(range.most / range.least, self->pace.maturity * ech_random_unit(&task->random));
}

/* Anneals one region a few times, within the work that is left. Returns the child's value. */
static gint64 improve_region(const Hybrid *self, EchHybridTask *task, const EchCoverModel *model,
                             double *work_left) {
  guint size = (guint)draw_from(self, region_sizes, task);
  g_autoptr(EchCoverModel) region = ech_cover_guide_cut(
      self->guide, model, task->child, size, draw_from(self, breadths, task), &task->random);
  *work_left -=
      6.0 * (model->n_points + model->n_sites) + 16 * (double)ech_cover_model_size(region);
  g_autoptr(EchCoverSearch) search =
      ech_cover_search_new(region, task->child, &task->random, self->run);
  guint64 allowed = (guint64)MAX(*work_left, self->pace.search_work / 4);
  for (guint cycle = 0; cycle < CYCLES_PER_REGION && search->state->work < allowed; cycle++) {
    double warmth = draw_from(self, warmths, task);
    ech_cover_search_anneal(search, warmth * warmth * self->slack,
                            (guint)draw_from(self, sweep_counts, task),
                            allowed - search->state->work);
  }
  *work_left -= (double)search->state->work;
  task->evaluations += search->n_weighed;
  memcpy(task->child, search->best, self->genome_size);
  return search->best_value;
}

static gint64 improve(Hybrid *self, EchHybridTask *task) {
  g_autoptr(EchCoverModel) district = NULL;
  if (self->pace.large)
    district = ech_cover_guide_cut(
        self->guide, self->model, task->child, DISTRICT_SIZE,
        breadths.least * pow(breadths.most / breadths.least, self->pace.maturity), &task->random);
  double work_left = self->pace.search_work;
  gint64 value;
  do
    value = improve_region(self, task, district ? district : self->model, &work_left);
  while (work_left > 0 && !ech_run_is_interrupted(self->run));
  if (self->pace.large)
    self->siblings[task->number] = g_memdup2(task->child, self->genome_size);
  return value;
}

/* Returns the child's cost. The best plan so far, which a restart leaves in no population, takes
 * the child's place when it can gain from it. */
static double finish(const Hybrid *self, EchHybridTask *task, gint64 value) {
  if (ech_cover_instance_fill_up(self->instance, task->child))
    value = ech_cover_tally_genome(self->model, task->child);
  if (task->state->best) {
    g_autofree guint64 *crossed = g_memdup2(task->state->best, self->genome_size);
    gint64 gain = ech_cover_cross(self->model, crossed, task->child);
    if (gain > 0 && self->best + gain > value) {
      memcpy(task->child, crossed, self->genome_size);
      value = self->best + gain;
    }
  }
  return -ech_cover_instance_people(self->instance, value);
}

/* Improves the child by swaps. The caller frees the search, which holds the child's value. */
static EchCoverSearch *descend(const Hybrid *self, EchHybridTask *task,
                               const EchCoverModel *model) {
  EchCoverSearch *search = ech_cover_search_new(model, task->child, &task->random, self->run);
  ech_cover_search_descend(search);
  memcpy(task->child, search->best, self->genome_size);
  task->evaluations += search->n_weighed;
  return search;
}

static double start(gpointer data, EchHybridTask *task) {
  Hybrid *self = data;

  gboolean first = task->state->generation == 0;
  if (self->warm_start && first)
    ech_cover_instance_encode(self->instance, self->warm_start, task->child);
  else
    ech_cover_guide_draw(self->guide, &task->random, task->child);

  g_autoptr(EchCoverModel) core =
      first ? ech_cover_model_ref(self->instance->model)
            : ech_cover_guide_cut(self->guide, self->model, task->child, G_MAXUINT, breadths.least,
                                  &task->random);
  g_autoptr(EchCoverSearch) search = descend(self, task, core);
  return finish(self, task,
                first || search->interrupted ? search->best_value : improve(self, task));
}

/* A plan between the parents, with its seams mended by swaps. */
static gboolean relink(const Hybrid *self, EchHybridTask *task) {
  if (!ech_cover_relink(self->guide, self->model, task->child, task->parents[1], &task->random))
    return FALSE;
  ech_cover_search_free(descend(self, task, self->model));
  return TRUE;
}

static double breed(gpointer data, EchHybridTask *task) {
  Hybrid *self = data;
  if (builds_on_best(self, task->state)) {
    memcpy(task->child, self->merged, self->genome_size);
  } else {
    memcpy(task->child, task->parents[0], self->genome_size);
    if (!relink(self, task))
      ech_cover_cross(self->model, task->child, task->parents[1]);
  }
  return finish(self, task, improve(self, task));
}

static double round_root(const Hybrid *self, EchHybridTask *task) {
  ech_cover_guide_round(self->guide, task->child);
  g_autoptr(EchCoverModel) core = ech_cover_guide_cut(self->guide, self->model, task->child,
                                                      G_MAXUINT, breadths.most, &task->random);
  g_autoptr(EchCoverSearch) search = descend(self, task, core);
  return finish(self, task, search->best_value);
}

static double tighten(gpointer data, EchHybridTask *task) {
  const Hybrid *self = data;
  if (self->pace.rounds_root && task->number == 1)
    return round_root(self, task);
  gint64 value =
      ech_cover_tree_grow(self->tree, task->number, self->best, (guint64)self->pace.bound_work,
                          &task->random, self->run, task->child);
  return value < 0 ? INFINITY : finish(self, task, value);
}

typedef struct {
  const Hybrid *hybrid;
  guint64 **plans;
  guint half; /* each of the first plans takes from the one this far on */
} Merger;

static void merge_pair(guint index, guint thread, gpointer data) {
  const Merger *merger = data;
  if (!ech_run_is_interrupted(merger->hybrid->run))
    ech_cover_cross(merger->hybrid->model, merger->plans[index],
                    merger->plans[index + merger->half]);
}

/* In pairs, then in pairs of those, so that threads can share the work. */
static void merge_siblings(Hybrid *self, const EchHybridState *state) {
  guint64 *plans[1 + ECH_COVER_MAX_CHILDREN] = {
      memcpy(self->merged, state->best, self->genome_size)};
  guint count = 1;
  for (guint i = 0; i < ECH_COVER_MAX_CHILDREN; i++)
    if (self->siblings[i])
      plans[count++] = self->siblings[i];
  for (; count > 1 && builds_on_best(self, state); count = (count + 1) / 2)
    ech_pool_run(ech_run_get_pool(self->run), count / 2, merge_pair,
                 &(Merger){self, plans, (count + 1) / 2});
  for (guint i = 0; i < ECH_COVER_MAX_CHILDREN; i++)
    g_clear_pointer(&self->siblings[i], g_free);
}

static void review(gpointer data, const EchHybridState *state, EchHybridShape *shape) {
  Hybrid *self = data;
  if (state->best) {
    if (state->best_cost != -ech_cover_instance_people(self->instance, self->best))
      self->best = ech_cover_tally_genome(self->model, state->best);
    merge_siblings(self, state);
  }
  gint64 bound = ech_cover_tree_review(self->tree, self->best);
  ech_run_prove(self->run, ech_cover_instance_people(self->instance, bound));
  self->slack = (double)(bound - self->best) / MAX(self->pace.n_facilities, 1);
  if (state->generation > 0 && !self->guide_is_final)
    ech_cover_guide_read(self->guide, ech_cover_tree_get_root(self->tree));
  self->guide_is_final = ech_cover_tree_has_branched(self->tree);
  ech_cover_pace_review(&self->pace, self->tree, self->best, bound, shape);
}

static EchCoverModel *presolve(EchCoverModel *model, EchRun *run) {
  g_autofree guint8 *choices = ech_cover_model_new_choices(model, ECH_CHOICE_FREE);
  ech_cover_model_close_dominated(model, choices, run);
  return ech_run_is_interrupted(run) ? ech_cover_model_ref(model)
                                     : ech_cover_model_restrict(model, choices, NULL);
}

EchCoverModel *ech_cover_search(EchRun *run, const EchCoverInstance *instance,
                                const EchPlan *start_from, double work) {
  const EchCoverModel *model = instance->model;
  g_autoptr(EchCoverModel) presolved = presolve(instance->model, run);
  g_autoptr(EchCoverTree) tree = ech_cover_tree_new(presolved);
  g_autoptr(EchCoverGuide) guide = ech_cover_guide_new(instance);
  g_autofree guint64 *merged = g_new(guint64, ech_genome_words(model->n_genes));
  guint n_facilities = model->budget[0] + model->budget[1];
  Hybrid self = {run,
                 instance,
                 model,
                 start_from,
                 tree,
                 guide,
                 .merged = merged,
                 .genome_size = ech_genome_words(model->n_genes) * sizeof(guint64),
                 .pace = {n_facilities, (double)ech_cover_model_size(presolved),
                          .large = n_facilities > DISTRICT_SIZE, .allowance = work, .best = -1},
                 .best = -1};
  EchEncoding encoding = {&self, model->n_genes, worker_new, worker_free, decode};
  static const EchHybridOps ops = {start, breed, tighten, review};
  ech_hybrid_run(run, &encoding, &ops);

  return ech_cover_model_ref(ech_cover_tree_get_root(tree)->model);
}
