/* The hybrid: a population of plans, each improved by annealing on a small part of the model, and
 * beside it a tree whose relaxation proves the bound and tells the search which sites matter. */
#include "solver/coverage/algorithms.h"
#include "solver/coverage/crossover.h"
#include "solver/coverage/search.h"
#include "solver/coverage/tree.h"
#include "solver/coverage/tune.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  EchRun *run;
  const EchCoverInstance *instance;
  const EchCoverModel *model;
  EchCoverTree *tree;
  guint64 *warm_start; /* or NULL */

  /* Set between generations. */
  gint64 best;
  double gap;     /* from the best plan to the root's bound */
  float *regrets; /* by site: what the root's bound loses if it opens; infinite once discarded */
  float *shares;  /* by site, in the root's relaxation */
  guint64 search_work, bound_work; /* for one task */
  guint64 work_done, work_at_best;
} Hybrid;

typedef struct {
  Hybrid *hybrid;
  EchCoverTally *tally;
} Worker;

static gpointer worker_new(gpointer data) {
  Worker *worker = g_new(Worker, 1);
  worker->hybrid = data;
  worker->tally = ech_cover_tally_new(worker->hybrid->model);
  return worker;
}

static void worker_free(gpointer data) {
  Worker *worker = data;
  ech_cover_tally_free(worker->tally);
  g_free(worker);
}

static EchPlan *decode(gpointer data, const guint64 *genome) {
  const Hybrid *self = data;
  return ech_cover_instance_decode(self->instance, genome);
}

static double cost_of(const Hybrid *self, gint64 value) {
  return -ech_cover_instance_people(self->instance, value);
}

static int compare_floats(const void *left, const void *right) {
  float a = *(const float *)left, b = *(const float *)right;
  return (a > b) - (a < b);
}

/* The plan's sites, and those of least regret up to some multiple of the budget. */
static guint8 *choose_core(const Hybrid *self, const guint64 *genome, double breadth) {
  const EchCoverModel *model = self->model;
  guint8 *choices = ech_cover_model_new_choices(model, ECH_CHOICE_CLOSED);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    guint first = model->first[level], count = model->first[level + 1] - first;
    if (count == 0)
      continue;
    g_autofree float *sorted = g_memdup2(self->regrets + first, count * sizeof(float));
    qsort(sorted, count, sizeof *sorted, compare_floats);
    float limit = sorted[(guint)MIN(count - 1, breadth * (model->budget[level] + 2))];
    for (guint site = first; site < first + count; site++)
      if ((self->regrets[site] <= limit && isfinite(self->regrets[site])) ||
          ech_genome_get(genome, site))
        choices[site] = ECH_CHOICE_FREE;
  }
  return choices;
}

static EchPoint position_of(const Hybrid *self, guint site) {
  const EchPlaces *places = ech_problem_get_places(self->instance->problem, ECH_ROLE_SITES);
  return ech_places_get(places, self->instance->facilities[site].site)->at;
}

static float distance_to(const Hybrid *self, guint site, const EchPoint *centres, guint count) {
  EchPoint at = position_of(self, site);
  double least = INFINITY;
  for (guint i = 0; i < count; i++)
    least = MIN(least, 0.6 * (at.x - centres[i].x) * (at.x - centres[i].x) +
                           (at.y - centres[i].y) * (at.y - centres[i].y));
  return (float)least;
}

/* Leaves free only the sites around a few centres, with so many of the plan's facilities. */
static void confine(const Hybrid *self, const guint64 *genome, guint size, EchRandom *random,
                    guint8 *choices) {
  const EchCoverModel *model = self->model;
  g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint site = 0; site < model->n_sites; site++)
    if (ech_genome_get(genome, site))
      g_array_append_val(open, site);
  if (open->len <= size)
    return;
  EchPoint centres[3];
  guint n_centres = 1 + ech_random_below(random, T(NC, 2));
  for (guint i = 0; i < n_centres; i++)
    centres[i] = position_of(self, g_array_index(open, guint, ech_random_below(random, open->len)));
  g_autofree float *distances = g_new(float, open->len);
  for (guint i = 0; i < open->len; i++)
    distances[i] = distance_to(self, g_array_index(open, guint, i), centres, n_centres);
  qsort(distances, open->len, sizeof *distances, compare_floats);
  for (guint site = 0; site < model->n_sites; site++)
    if (choices[site] == ECH_CHOICE_FREE &&
        distance_to(self, site, centres, n_centres) > distances[size])
      choices[site] = ech_genome_get(genome, site) ? ECH_CHOICE_OPEN : ECH_CHOICE_CLOSED;
}

static double between(EchRandom *random, double low, double high) {
  return low * pow(high / low, ech_random_unit(random));
}

/* Anneals the child among the free sites, and returns its value. */
static gint64 improve(const Hybrid *self, EchHybridTask *task, const guint8 *choices,
                      guint64 work) {
  g_autoptr(EchCoverModel) part = ech_cover_model_restrict(self->model, choices, NULL);
  g_autoptr(EchCoverSearch) search =
      ech_cover_search_new(part, task->child, &task->random, self->run);
  if (ech_random_unit(&task->random) < T(W, 0))
    ech_cover_search_reweigh(search, work);
  else
    ech_cover_search_anneal(search, between(&task->random, T(H0, 0.01), T(H1, 0.05)), work);
  memcpy(task->child, search->best, ech_genome_words(part->n_genes) * sizeof *task->child);
  task->evaluations += search->n_moves;
  return search->best_value;
}

static double draw_breadth(EchRandom *random) { return between(random, T(B0, 4), T(B1, 16)); }

/* Opens each site about as often as its share says, and evenly along the curve. */
static void draw_from_shares(const Hybrid *self, EchHybridTask *task) {
  double due = ech_random_unit(&task->random);
  for (guint site = 0; site < self->model->n_sites; site++) {
    due += self->shares[site];
    if (due >= 1) {
      ech_genome_flip(task->child, site);
      due -= 1;
    }
  }
}

static double start(gpointer data, EchHybridTask *task) {
  const Hybrid *self = ((Worker *)data)->hybrid;
  if (self->warm_start && task->state->generation == 0)
    memcpy(task->child, self->warm_start, ech_genome_words(self->model->n_genes) * sizeof(guint64));
  else
    draw_from_shares(self, task);
  g_autofree guint8 *choices = choose_core(self, task->child, draw_breadth(&task->random));
  return cost_of(self, improve(self, task, choices, self->search_work));
}

static double breed(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  const Hybrid *self = worker->hybrid;
  ech_cover_cross(worker->tally, task->parents[0], T(X, 1) ? task->parents[1] : task->parents[0],
                  task->child);
  gint64 value = 0;
  for (guint i = 0; i < T(NREG, 1); i++) {
    g_autofree guint8 *choices = choose_core(self, task->child, draw_breadth(&task->random));
    confine(self, task->child, between(&task->random, T(R0, 15), T(R1, 60)), &task->random,
            choices);
    value = improve(self, task, choices, self->search_work / T(NREG, 1));
  }
  return cost_of(self, value);
}

static double tighten(gpointer data, EchHybridTask *task) {
  const Hybrid *self = ((Worker *)data)->hybrid;
  gint64 value = ech_cover_tree_grow(self->tree, task->number, self->best, self->bound_work,
                                     &task->random, self->run, task->child);
  return value < 0 ? INFINITY : cost_of(self, value);
}

static void read_root(Hybrid *self) {
  const EchCoverRelaxation *root = ech_cover_tree_get_root(self->tree);
  for (guint site = 0; site < self->model->n_sites; site++) {
    self->shares[site] = ech_genome_get(root->model->opened, site);
    self->regrets[site] = self->shares[site] > 0 ? 0 : INFINITY;
  }
  for (guint site = 0; site < root->model->n_sites; site++) {
    self->shares[root->model->genes[site]] = (float)root->shares[site];
    self->regrets[root->model->genes[site]] = (float)MAX(-root->margins[site], 0);
  }
}

static void review(gpointer data, const EchHybridState *state, EchHybridShape *shape) {
  Hybrid *self = data;
  if (state->best) {
    g_autoptr(EchCoverTally) tally = ech_cover_tally_new(self->model);
    ech_cover_tally_step_genome(tally, state->best, 1);
    if (tally->value > self->best)
      self->work_at_best = self->work_done;
    self->best = tally->value;
  }
  gint64 bound = ech_cover_tree_review(self->tree, self->best);
  ech_run_prove(self->run, ech_cover_instance_people(self->instance, bound));
  read_root(self);

  guint64 size = ech_cover_model_size(ech_cover_tree_get_root(self->tree)->model);
  gboolean branched = ech_cover_tree_has_branched(self->tree);
  self->search_work = MIN(T(WMAX, 4e6), T(WMIN, 2e5) + self->work_done / T(WDIV, 32));
  self->search_work = MAX(self->search_work, 10 * size);
  shape->population = T(POP, 12);
  shape->children = state->generation == 0 ? self->warm_start != NULL : branched ? T(CH, 6) : 2;
  self->bound_work =
      branched ? self->search_work * T(BWK, 1) : MAX(2 * self->search_work, 90 * size);
  shape->bound_tasks = branched && !T(TREE, 1) ? 0 : ech_cover_tree_count_lanes(self->tree);
  shape->restart_after = T(RESTART, 60);
  shape->settled = ech_run_get_context(self->run)->quick
                       ? self->work_done > 3e7
                       : self->work_done > MAX(1e9, 2 * self->work_at_best);
  self->work_done += shape->children * self->search_work + shape->bound_tasks * self->bound_work;
  if (T(V, 0) && (state->stalled == 0 || state->generation % 50 == 0))
    fprintf(stderr, "gen %lu work %.0fM best %ld bound %ld\n", state->generation,
            self->work_done / 1e6, self->best, bound);
}

static EchCoverModel *drop_dominated(const EchCoverModel *model) {
  g_autofree guint8 *choices = ech_cover_model_new_choices(model, ECH_CHOICE_FREE);
  if (T(DOM0, 1))
    ech_cover_model_close_dominated(model, choices);
  return ech_cover_model_restrict(model, choices, NULL);
}

EchCoverModel *ech_cover_search(EchRun *run, const EchCoverInstance *instance) {
  const EchCoverModel *model = instance->model;
  g_autoptr(EchCoverModel) reduced = drop_dominated(model);
  g_autoptr(EchCoverTree) tree = ech_cover_tree_new(reduced);
  g_autofree float *regrets = g_new(float, model->n_genes);
  g_autofree float *shares = g_new(float, model->n_genes);
  const EchPlan *last_plan = ech_run_get_context(run)->warm_start;
  g_autofree guint64 *warm_start =
      last_plan ? g_new0(guint64, ech_genome_words(model->n_genes)) : NULL;
  if (last_plan)
    ech_cover_instance_encode(instance, last_plan, warm_start);

  Hybrid self = {run,        instance,           model,           tree, warm_start,
                 .best = -1, .regrets = regrets, .shares = shares};
  EchEncoding encoding = {&self, model->n_genes, worker_new, worker_free, decode};
  static const EchHybridOps ops = {start, breed, tighten, review};
  ech_hybrid_run(run, &encoding, &ops);

  const EchCoverModel *root = ech_cover_tree_get_root(tree)->model;
  g_autofree guint8 *choices = ech_cover_model_new_choices(root, ECH_CHOICE_FREE);
  return ech_cover_model_restrict(root, choices, NULL);
}

gboolean ech_cover_solve_hybrid(EchRun *run, GError **error) {
  g_autoptr(EchCoverInstance) instance = NULL;
  if (!ech_cover_instance_prepare(run, &instance, error))
    return FALSE;
  if (instance)
    ech_cover_model_free(ech_cover_search(run, instance));
  return TRUE;
}
