/* The hybrid: a population of plans, crossed and annealed, and beside it a tree whose relaxation
 * shows the search where to look. */
#include "solver/capacity/algorithms.h"
#include "solver/capacity/bound/tree.h"
#include "solver/engine/ga.h"

/* Work is in about nanoseconds. A child's share grows from generation to generation. */
#define FIRST_CHILD_WORK 2e6
#define FULL_CHILD_WORK 1e7
/* A child gets so many times the work of finding a plan's flows afresh. */
#define CHILD_WORK_IN_FLOWS 8
/* Past this, one line of plans is all that there is time for. */
#define LARGE_CHILD_WORK 1e8
/* Centring gains much from a rough plan, so it may take so many times a child's work. */
#define CENTRING_SHARE 3
#define MOST_CHILDREN 9
#define LONG_STANDING 4
#define POPULATION 12
#define RESTART_AFTER 30
/* A search with no limit ends after this much work, or twice what found its best, up to a point. */
#define SETTLED_WORK 4e9
#define QUICK_WORK 1.5e8
#define MOST_EXTENSION 3
#define LEAST_HEAT 0.002
#define MOST_HEAT 0.05
/* Above so many facilities, most children build on the best plan, and coolly: there is too much
 * to gain there, and too little time for each. */
#define MANY_FACILITIES 80

typedef struct {
  EchRun *run;
  const EchCapacityModel *model;
  EchCapacityTree *tree;
  double best; /* as the generation began */
  double child_work, bound_work, search_work, work_at_best;
  guint64 flows_work; /* set by the first task */
} Hybrid;

static gpointer worker_new(gpointer instance) { return instance; }

static void worker_free(gpointer worker) {}

typedef struct {
  const EchUnits *units;     /* any plan, to be repaired */
  const EchUnits *donors[2]; /* to take better sites from; may be NULL */
  double work;
} Upbringing;

static double raise_child(Hybrid *self, EchHybridTask *task, EchJudge *judge,
                          const Upbringing *how) {
  g_autoptr(EchCapacitySearch) search =
      ech_capacity_search_new(self->model, how->units, NULL, &task->random, self->run);
  if (!search)
    return INFINITY;
  if (task->state->generation == 0 && task->number == 0)
    self->flows_work = search->first_work;
  search->judge = judge;
  if (isinf(judge->best) || !self->model->needs_evaluator)
    ech_capacity_conclude(search);
  search->advice = ech_capacity_tree_get_advice(self->tree);
  if (!self->model->needs_evaluator)
    ech_capacity_alternate(search,
                           (guint64)(CENTRING_SHARE * MAX(how->work, (double)search->first_work)));
  for (guint i = 0; i < G_N_ELEMENTS(how->donors) && how->donors[i]; i++)
    ech_capacity_absorb(search, how->donors[i], (guint64)(how->work / 4));
  double heat = LEAST_HEAT * pow(MOST_HEAT / LEAST_HEAT, ech_random_unit(&task->random));
  ech_capacity_anneal(search, (guint64)how->work,
                      search->state->open->len > MANY_FACILITIES ? heat / 5 : heat);
  double rank = ech_capacity_conclude(search);
  task->evaluations = search->state->market.work / 100;
  ech_candidates_encode(self->model->candidates, search->best, task->child);
  return rank;
}

static double start(gpointer data, EchHybridTask *task) {
  Hybrid *self = data;
  const EchCandidates *candidates = self->model->candidates;
  const EchPlan *warm_start = ech_run_get_context(self->run)->warm_start;
  gboolean is_warm = warm_start && task->state->generation == 0;
  g_autofree EchUnits *units = is_warm ? ech_candidates_read_plan(candidates, warm_start)
                                       : ech_candidates_new_units(candidates);
  return raise_child(self, task, &(EchJudge){self->run, self->model, self->best},
                     &(Upbringing){units, .work = self->child_work});
}

/* The second parent gives a disc of the map, which reaches to one of the sites that differ. */
static void cross(const EchCapacityModel *model, EchUnits *child, const EchUnits *other,
                  EchRandom *random) {
  guint centre = ech_random_below(random, model->points->count), n_different = 0;
  double radius = 0;
  for (guint i = 0; i < model->candidates->count; i++)
    if (child[i] != other[i] && ech_random_below(random, ++n_different) == 0)
      radius = ech_point_distance(model->points, ech_capacity_site(model, i), centre);
  for (guint i = 0; i < model->candidates->count; i++)
    if (child[i] != other[i] &&
        ech_point_distance(model->points, ech_capacity_site(model, i), centre) <= radius)
      child[i] = other[i];
}

static double breed(gpointer data, EchHybridTask *task) {
  Hybrid *self = data;
  const EchCandidates *candidates = self->model->candidates;
  g_autofree EchUnits *one = ech_candidates_decode(candidates, task->parents[0]);
  g_autofree EchUnits *other = ech_candidates_decode(candidates, task->parents[1]);
  g_autofree EchUnits *best = ech_candidates_decode(candidates, task->state->best);
  guint n_open = 0;
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++)
    n_open += best[i];
  Upbringing how = {best, {one, other}, self->child_work};
  if (ech_random_unit(&task->random) < (n_open > MANY_FACILITIES ? 0.1 : 0.85)) {
    cross(self->model, one, other, &task->random);
    how = (Upbringing){one, .work = how.work};
  }
  return raise_child(self, task, &(EchJudge){self->run, self->model, self->best}, &how);
}

static double tighten(gpointer data, EchHybridTask *task) {
  Hybrid *self = data;
  EchJudge judge = {self->run, self->model, self->best};
  g_autofree EchUnits *best = ech_candidates_decode(self->model->candidates, task->state->best);
  g_autofree EchUnits *suggested = ech_capacity_tree_grow(self->tree, task->number, best, &judge,
                                                          &task->random, (guint64)self->bound_work);
  if (!suggested)
    return INFINITY;
  double work = self->child_work / (self->child_work > LARGE_CHILD_WORK ? 1 : 10);
  return raise_child(self, task, &judge, &(Upbringing){suggested, .work = work});
}

static gboolean is_settled(const Hybrid *self, double work) {
  gboolean quick = ech_run_get_context(self->run)->quick;
  double usual =
      (quick ? QUICK_WORK : SETTLED_WORK) * MAX(1, sqrt(self->model->points->count / 1000.0));
  if (isinf(self->best))
    return work >= MOST_EXTENSION * usual;
  return work >= CLAMP(2 * self->work_at_best, usual, (quick ? 1.5 : MOST_EXTENSION) * usual);
}

/* The longer the best plan has stood, the more the work goes to its proof. */
static guint count_children(const Hybrid *self, double work, guint n_lanes) {
  if (!ech_capacity_tree_has_branched(self->tree))
    return 2;
  if (n_lanes == 0)
    return MOST_CHILDREN;
  return MIN(work > LONG_STANDING * self->work_at_best ? MOST_CHILDREN / 3 : MOST_CHILDREN,
             n_lanes + 1);
}

static void publish_bound(const Hybrid *self) {
  double bound = ech_capacity_tree_get_bound(self->tree);
  if (self->model->has_whole_costs)
    bound = ceil(bound - 1e-4);
  /* That trips cost something is no news, and a gap cannot be measured from it. */
  if (self->model->values_cover || bound > 0 || self->best <= 0)
    ech_run_prove(self->run, ech_run_signed(self->run, MIN(bound, self->best)));
}

static void review(gpointer data, const EchHybridState *state, EchHybridShape *shape) {
  Hybrid *self = data;
  g_autoptr(EchPlan) plan = ech_run_ref_best(self->run);
  double best = plan ? ech_run_signed(self->run, ech_plan_get_outcome(plan)->objective) : INFINITY;
  double full = MAX(FULL_CHILD_WORK, CHILD_WORK_IN_FLOWS * (double)self->flows_work);
  gboolean is_large = full > LARGE_CHILD_WORK;
  guint n_lanes = ech_capacity_tree_deal(self->tree, best, is_large ? 1 : G_MAXUINT);
  self->search_work += shape->children * (self->child_work + (double)self->flows_work);
  double work = self->search_work + (double)ech_capacity_tree_get_work(self->tree);
  if (best < self->best - 1e-9 * fabs(best))
    self->work_at_best = work;
  self->best = best;
  publish_bound(self);

  self->child_work =
      MIN(MAX(FIRST_CHILD_WORK * full / FULL_CHILD_WORK, 1.5 * self->child_work), full);
  gboolean has_branched = ech_capacity_tree_has_branched(self->tree);

  self->bound_work = (has_branched || is_large ? 1 : 2) * self->child_work;

  *shape = (EchHybridShape){
      .population = self->child_work < full || is_large ? 2 : POPULATION,
      .children = is_large ? 1 : count_children(self, work, n_lanes),
      .bound_tasks = state->best ? n_lanes : 0,
      .restart_after = RESTART_AFTER,
      .settled = is_settled(self, work),
  };
}

EchUnits *ech_capacity_run_hybrid(EchRun *run, const EchCapacityModel *model) {
  static const EchHybridOps ops = {start, breed, tighten, review};
  g_autoptr(EchCapacityTree) tree = ech_capacity_tree_new(model, ech_run_get_pool(run));
  Hybrid hybrid = {run, model, tree, INFINITY};
  ech_hybrid_run(run, &(EchEncoding){&hybrid, model->candidates->n_bits, worker_new, worker_free},
                 &ops);
  const EchUnits *most = ech_capacity_tree_get_advice(tree)->most;
  EchUnits *room = g_new(EchUnits, model->candidates->count + 1);
  for (guint i = 0; i < model->candidates->count; i++)
    room[i] = most ? most[i] : 1;
  return room;
}
