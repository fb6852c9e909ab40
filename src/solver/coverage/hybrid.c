/* The hybrid: a population of plans, crossed and annealed region by region, and beside it a tree
 * whose relaxation proves the bound and tells the search which sites matter.
 *
 * All effort is counted as work, in units of about one table entry touched, never by the clock. */
#include "solver/coverage/algorithms.h"
#include "solver/coverage/crossover.h"
#include "solver/coverage/guide.h"
#include "solver/coverage/search.h"
#include "solver/coverage/tally.h"
#include "solver/coverage/tree.h"

#include <math.h>
#include <string.h>

/* A child works within a district of this many facilities, so that it costs alike on any map. */
#define DISTRICT_SIZE 200
/* Tasks start short, for a quick first answer, and lengthen to this. */
#define LEAST_TASK_WORK 2e5
#define FULL_TASK_WORK 4e6
/* For each facility, the work by which the settings range fully. */
#define MATURE_WORK 2e6
/* The work after which the search stops by itself, following an edit and otherwise. */
#define QUICK_WORK 4e7
#define SETTLED_WORK 1.5e9

enum { POPULATION = 18, LARGE_POPULATION = 4, MAX_CHILDREN = 6 };
enum { CYCLES_PER_REGION = 5, LARGE_PATIENCE = 3 };

/* Detours begin once the search stalls, and reach their share after this work for each facility.
 * They multiply the weight of the uncovered in some patches of neighbouring points. */
#define STALLED_WORK 1e7
#define DETOUR_SHARE 0.7
#define DETOUR_PATCH_SHARE 0.25
enum { DETOUR_PATCH = 32, DETOUR_FACTOR = 3 };

/* Each region draws its settings, evenly on a log scale, so that no case is badly served. */
typedef struct {
  double least, most;
} Range;

static const Range region_sizes = {12, 80};
static const Range breadths = {4, 40};
static const Range warmths = {0.12, 0.65};
static const Range sweep_counts = {6, 80};

typedef struct {
  EchRun *run;
  const EchCoverInstance *instance;
  const EchCoverModel *model;
  EchCoverTree *tree;
  EchCoverGuide *guide;
  gsize genome_size;
  guint n_facilities;
  guint64 size; /* of the presolved model */

  guint64 *siblings[MAX_CHILDREN]; /* by task: its last child, until the next review */

  /* Set between generations. */
  guint64 *merged; /* the best plan, with what it could gain from each of the last children */
  gint64 best;
  double slack;    /* from the best plan to the bound, for each facility */
  double maturity; /* from 0 to 1: cheap settings gain most at first, so the ranges open slowly */
  double detour_share;
  gboolean guide_is_final;
  double search_work, bound_work; /* for one task */
  double work_done, work_at_best;
} Hybrid;

/* Tasks make what they need, so every thread works on the hybrid itself. */
static gpointer worker_new(gpointer data) { return data; }

static void worker_free(gpointer data) {}

static EchPlan *decode(gpointer data, const guint64 *genome) {
  const Hybrid *self = data;
  return ech_cover_instance_decode(self->instance, genome);
}

static gboolean is_large(const Hybrid *self) { return self->n_facilities > DISTRICT_SIZE / 2; }

static double draw_from(const Hybrid *self, Range range, EchHybridTask *task) {
  return range.least *
         pow(range.most / range.least, self->maturity * ech_random_unit(&task->random));
}

/* Anneals a plan a few times, within the work that is left. */
static EchCoverSearch *anneal(const Hybrid *self, EchHybridTask *task, const EchCoverModel *region,
                              const guint64 *genome, guint n_cycles, double *work_left) {
  EchCoverSearch *search = ech_cover_search_new(region, genome, &task->random, self->run);
  double allowed = MAX(*work_left, self->search_work / 4);
  for (guint cycle = 0; cycle < n_cycles && (double)search->state->work < allowed; cycle++) {
    double warmth = draw_from(self, warmths, task);
    ech_cover_search_anneal(search, warmth * warmth * self->slack,
                            (guint)draw_from(self, sweep_counts, task),
                            (guint64)allowed - search->state->work);
  }
  *work_left -= (double)search->state->work;
  task->evaluations += search->n_weighed;
  return search;
}

/* Annealing tends to end in the same broad valley. Weighting some uncovered demand up leads it to
 * plans that are laid out differently, which are then judged by the true weights. */
static gint64 take_detour(const Hybrid *self, EchHybridTask *task, EchCoverModel *region,
                          double *work_left) {
  g_autofree gint64 *weights = g_memdup2(region->weights, (region->n_points + 1) * sizeof(gint64));
  g_autoptr(EchCoverTally) tally = ech_cover_tally_new(region);
  ech_cover_tally_open(tally, task->child);
  gint64 factor = 1;
  for (guint point = 0; point < region->n_points; point++) {
    if (point % DETOUR_PATCH == 0)
      factor = ech_random_unit(&task->random) < DETOUR_PATCH_SHARE ? DETOUR_FACTOR : 1;
    if (tally->counts[ECH_BASIC][point] == 0 || tally->counts[ECH_ADVANCED][point] == 0)
      region->weights[point] *= factor;
  }
  g_autoptr(EchCoverSearch) led = anneal(self, task, region, task->child, 1, work_left);
  memcpy(region->weights, weights, region->n_points * sizeof(gint64));
  g_autoptr(EchCoverSearch) back = anneal(self, task, region, led->best, 2, work_left);
  return tally->value + ech_cover_cross(region, task->child, back->best);
}

/* Returns the child's value. */
static gint64 improve_region(const Hybrid *self, EchHybridTask *task, const EchCoverModel *model,
                             double *work_left) {
  guint size = (guint)draw_from(self, region_sizes, task);
  g_autoptr(EchCoverModel) region = ech_cover_guide_cut(
      self->guide, model, task->child, size, draw_from(self, breadths, task), &task->random);
  *work_left -=
      6.0 * (model->n_points + model->n_sites) + 16 * (double)ech_cover_model_size(region);
  if (ech_random_unit(&task->random) < self->detour_share)
    return take_detour(self, task, region, work_left);
  g_autoptr(EchCoverSearch) search =
      anneal(self, task, region, task->child, CYCLES_PER_REGION, work_left);
  memcpy(task->child, search->best, self->genome_size);
  return search->best_value;
}

static gint64 improve(Hybrid *self, EchHybridTask *task) {
  g_autoptr(EchCoverModel) district = NULL;
  if (self->n_facilities > DISTRICT_SIZE)
    district = ech_cover_guide_cut(
        self->guide, self->model, task->child, DISTRICT_SIZE,
        breadths.least * pow(breadths.most / breadths.least, self->maturity), &task->random);
  double work_left = self->search_work;
  gint64 value;
  do
    value = improve_region(self, task, district ? district : self->model, &work_left);
  while (work_left > 0 && !ech_run_is_interrupted(self->run));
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

static double start(gpointer data, EchHybridTask *task) {
  Hybrid *self = data;
  const EchPlan *warm_start = ech_run_get_context(self->run)->warm_start;
  gboolean first = task->state->generation == 0;
  if (warm_start && first)
    ech_cover_instance_encode(self->instance, warm_start, task->child);
  else
    ech_cover_guide_draw(self->guide, &task->random, task->child);

  g_autoptr(EchCoverModel) core =
      first ? ech_cover_model_ref(self->instance->model)
            : ech_cover_guide_cut(self->guide, self->model, task->child, G_MAXUINT, breadths.least,
                                  &task->random);
  g_autoptr(EchCoverSearch) search =
      ech_cover_search_new(core, task->child, &task->random, self->run);
  ech_cover_search_descend(search);
  memcpy(task->child, search->best, self->genome_size);
  task->evaluations += search->n_weighed;
  return finish(self, task,
                first || search->interrupted ? search->best_value : improve(self, task));
}

static double breed(gpointer data, EchHybridTask *task) {
  Hybrid *self = data;
  /* On a large map a child improves only a part, so all build on one plan while that pays. */
  if (is_large(self) && task->state->stalled < LARGE_PATIENCE) {
    memcpy(task->child, self->merged, self->genome_size);
  } else {
    memcpy(task->child, task->parents[0], self->genome_size);
    ech_cover_cross(self->model, task->child, task->parents[1]);
  }
  return finish(self, task, improve(self, task));
}

static double tighten(gpointer data, EchHybridTask *task) {
  const Hybrid *self = data;
  gint64 value =
      ech_cover_tree_grow(self->tree, task->number, self->best, (guint64)self->bound_work,
                          &task->random, self->run, task->child);
  return value < 0 ? INFINITY : finish(self, task, value);
}

/* The tree gets half the work while a proof is in sight or the gap is wide, and little else. */
static double tree_share(const Hybrid *self, gint64 bound) {
  double gap = (double)(bound - self->best);
  double root_gap = ech_cover_tree_get_root_bound(self->tree) - (double)self->best;
  gboolean earns =
      self->work_done < SETTLED_WORK / 4 || gap < 0.6 * root_gap || gap > 0.01 * (double)bound;
  return earns ? 1 : 0.12;
}

static void share_work(Hybrid *self, const EchHybridState *state, gint64 bound,
                       EchHybridShape *shape) {
  double size = (double)self->size;
  shape->population = is_large(self) ? LARGE_POPULATION : POPULATION;
  shape->restart_after = 4 + self->n_facilities / 12;
  shape->bound_tasks = ech_cover_tree_count_lanes(self->tree);
  self->search_work = MIN(LEAST_TASK_WORK + self->work_done / 32, FULL_TASK_WORK);
  self->search_work = MAX(self->search_work, (is_large(self) ? 30 : 20) * size);
  if (ech_cover_tree_has_branched(self->tree)) {
    shape->children = MAX_CHILDREN;
    self->bound_work = tree_share(self, bound) * self->search_work * MAX_CHILDREN / ECH_COVER_LANES;
  } else {
    /* On a large map the root's task is long, and it takes more children to fill a second core. */
    shape->children = state->generation == 0 ? 1 : is_large(self) ? MAX_CHILDREN : 3;
    self->bound_work = MAX(is_large(self) ? 0 : 2 * self->search_work, 50 * size);
  }
}

static gboolean is_settled(const Hybrid *self, const EchHybridState *state) {
  if (ech_run_get_context(self->run)->quick)
    return self->work_done > QUICK_WORK && state->generation > 1;
  double size = (double)self->size, least = MAX(MIN(1e5 * size, SETTLED_WORK), 2000 * size);
  return self->work_done > CLAMP(2 * self->work_at_best, least, 4 * least);
}

static void merge_siblings(Hybrid *self, const guint64 *best) {
  memcpy(self->merged, best, self->genome_size);
  for (guint i = 0; i < MAX_CHILDREN; i++) {
    g_autofree guint64 *sibling = g_steal_pointer(&self->siblings[i]);
    if (sibling && is_large(self) && !ech_run_is_interrupted(self->run))
      ech_cover_cross(self->model, self->merged, sibling);
  }
}

static void review(gpointer data, const EchHybridState *state, EchHybridShape *shape) {
  Hybrid *self = data;
  gint64 best = state->best ? ech_cover_tally_genome(self->model, state->best) : -1;
  if (best > self->best)
    self->work_at_best = self->work_done;
  self->best = best;
  if (state->best)
    merge_siblings(self, state->best);
  gint64 bound = ech_cover_tree_review(self->tree, best);
  ech_run_prove(self->run, ech_cover_instance_people(self->instance, bound));
  self->slack = (double)(bound - best) / MAX(self->n_facilities, 1);
  if (state->generation > 0 && !self->guide_is_final)
    ech_cover_guide_read(self->guide, ech_cover_tree_get_root(self->tree));
  self->guide_is_final = ech_cover_tree_has_branched(self->tree);

  self->maturity = MIN(sqrt(self->work_done / (MATURE_WORK * (self->n_facilities + 1))), 1);
  double stalled = (self->work_done - self->work_at_best) / (self->n_facilities + 1);
  self->detour_share = DETOUR_SHARE * MIN(stalled / STALLED_WORK, 1);
  shape->settled = is_settled(self, state);
  share_work(self, state, bound, shape);
  self->work_done += shape->children * self->search_work + shape->bound_tasks * self->bound_work;
}

static EchCoverModel *presolve(EchCoverModel *model, EchRun *run) {
  g_autofree guint8 *choices = ech_cover_model_new_choices(model, ECH_CHOICE_FREE);
  ech_cover_model_close_dominated(model, choices, run);
  return ech_run_is_interrupted(run) ? ech_cover_model_ref(model)
                                     : ech_cover_model_restrict(model, choices, NULL);
}

EchCoverModel *ech_cover_search(EchRun *run, const EchCoverInstance *instance) {
  const EchCoverModel *model = instance->model;
  g_autoptr(EchCoverModel) presolved = presolve(instance->model, run);
  g_autoptr(EchCoverTree) tree = ech_cover_tree_new(presolved);
  g_autoptr(EchCoverGuide) guide = ech_cover_guide_new(instance);
  g_autofree guint64 *merged = g_new(guint64, ech_genome_words(model->n_genes));
  Hybrid self = {run,
                 instance,
                 model,
                 tree,
                 guide,
                 .merged = merged,
                 .genome_size = ech_genome_words(model->n_genes) * sizeof(guint64),
                 .n_facilities = model->budget[0] + model->budget[1],
                 .size = ech_cover_model_size(presolved),
                 .best = -1};
  EchEncoding encoding = {&self, model->n_genes, worker_new, worker_free, decode};
  static const EchHybridOps ops = {start, breed, tighten, review};
  ech_hybrid_run(run, &encoding, &ops);
  if (self.best < 0)
    ech_cover_offer_any_plan(run);
  return ech_cover_model_ref(ech_cover_tree_get_root(tree)->model);
}

gboolean ech_cover_solve_hybrid(EchRun *run, GError **error) {
  g_autoptr(EchCoverInstance) instance = NULL;
  if (!ech_cover_instance_prepare(run, &instance, error))
    return FALSE;
  if (instance)
    ech_cover_model_unref(ech_cover_search(run, instance));
  return TRUE;
}
