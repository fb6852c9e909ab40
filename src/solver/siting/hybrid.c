/* The hybrid: a population of plans, crossed and annealed region by region, and beside it a tree
 * whose relaxation shows the search where to look. */
#include "solver/engine/ga.h"
#include "solver/siting/algorithms.h"
#include "solver/siting/search/search.h"

/* Work is in about nanoseconds. A child's share doubles from generation to generation. */
#define FIRST_CHILD_WORK 1e6
#define FULL_CHILD_WORK 8e6
/* On a large map a child gets this much for each point, as crossing and valuing it cost more. */
#define CHILD_WORK_PER_POINT 3000
#define N_CHILDREN 3
#define POPULATION 10
#define RESTART_AFTER 40
/* A search with no limit ends after this much work, or twice what found its best, up to a point. */
#define SETTLED_WORK 3e9
#define QUICK_WORK 1e8
#define MOST_EXTENSION 3
#define START_HEAT 0.3
#define CHILD_HEAT 0.2
/* Of a child's work, for each plan from which it takes patches. */
#define ABSORBING_SHARE 0.25
/* The shares of the children that go on from one parent, and from two. The rest go on from the
 * best. */
#define FROM_ONE_PARENT 0.35
#define FROM_CROSSING 0.45
/* Above so many units, most children build on the best plan: there is too much to gain there. */
#define MANY_UNITS 60

typedef struct {
  EchPursuit *pursuit;
  gboolean to_the_end;
  GArray *favoured; /* as the generation began; may be NULL */
  double child_work, search_work, work_at_best, best;
  guint tree_share; /* in children's work */
} Hybrid;

typedef struct {
  Hybrid *hybrid;
  EchNeighbours *neighbours;
} Worker;

static gpointer worker_new(gpointer instance) {
  Hybrid *hybrid = instance;
  Worker *worker = g_new(Worker, 1);
  *worker = (Worker){hybrid, ech_neighbours_new(hybrid->pursuit->instance->candidates,
                                                hybrid->pursuit->instance->blocks)};
  return worker;
}

static void worker_free(gpointer data) {
  ech_neighbours_free(((Worker *)data)->neighbours);
  g_free(data);
}

static const EchCandidates *candidates_of(const Worker *worker) {
  return worker->hybrid->pursuit->instance->candidates;
}

static guint draw_point(const Worker *worker, EchRandom *random) {
  return ech_random_below(random, worker->hybrid->pursuit->instance->blocks->n_points);
}

typedef struct {
  const EchUnits *units;     /* any plan, to be repaired */
  const EchUnits *donors[2]; /* to take better patches from; may be NULL */
  guint centre;
  double work, heat;
  int mix; /* under a budget: so many more of level 2 than the plan has, and no other number */
} Upbringing;

/* The plan's mix of levels is a valley that single moves hardly leave. */
static void shift_mix(EchSitingSearch *search, int change) {
  int wanted = (int)search->state->counts[ECH_GROUP_NEW_2] + change;
  if (wanted >= 0 && wanted <= (int)search->counts.most[ECH_GROUP_NEW_2] &&
      search->counts.least[ECH_GROUP_NEW_2] == 0)
    search->counts.least[ECH_GROUP_NEW_2] = search->counts.most[ECH_GROUP_NEW_2] = wanted;
}

static double raise_child(Worker *worker, EchHybridTask *task, const Upbringing *how) {
  const EchPursuit *pursuit = worker->hybrid->pursuit;
  g_autoptr(EchSitingSearch) search = ech_siting_search_new(
      pursuit->model, how->units, worker->neighbours, &task->random, pursuit->run);
  search->favoured = worker->hybrid->favoured;
  if (how->mix != 0)
    shift_mix(search, how->mix);
  ech_siting_repair(search);
  for (guint i = 0; i < G_N_ELEMENTS(how->donors) && how->donors[i]; i++)
    ech_siting_absorb(search, how->donors[i], (guint64)(ABSORBING_SHARE * how->work));
  ech_siting_improve(search, how->centre, (guint64)how->work, how->heat);
  task->evaluations = ech_siting_get_work(search->state) / 100;
  if (!ech_siting_keeps_counts(search->state, &candidates_of(worker)->counts))
    return INFINITY;
  pursuit->ops->offer(pursuit, search->state);
  ech_candidates_encode(candidates_of(worker), search->state->units, task->child);
  return ech_siting_rank(search->state);
}

static double start(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  const EchPlan *warm_start = ech_run_get_context(worker->hybrid->pursuit->run)->warm_start;
  gboolean is_warm = warm_start && task->state->generation == 0 && task->number < 2;
  g_autofree EchUnits *units = is_warm ? ech_candidates_read_plan(candidates_of(worker), warm_start)
                                       : ech_candidates_new_units(candidates_of(worker));
  return raise_child(worker, task,
                     &(Upbringing){units, .centre = draw_point(worker, &task->random),
                                   worker->hybrid->child_work, is_warm ? CHILD_HEAT : START_HEAT});
}

static guint count_units(const EchCandidates *candidates, const EchUnits *units) {
  guint count = 0;
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++)
    count += units[i];
  return count;
}

static double breed(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  EchRandom *random = &task->random;
  g_autofree EchUnits *one = ech_candidates_decode(candidates_of(worker), task->parents[0]);
  g_autofree EchUnits *other = ech_candidates_decode(candidates_of(worker), task->parents[1]);
  g_autofree EchUnits *best = ech_candidates_decode(candidates_of(worker), task->state->best);
  g_autofree EchUnits *crossed = NULL;
  Upbringing how = {
      best, {one, other}, draw_point(worker, random), worker->hybrid->child_work, CHILD_HEAT};
  double draw =
      ech_random_unit(random) * (count_units(candidates_of(worker), best) > MANY_UNITS ? 4 : 1);
  if (draw < FROM_ONE_PARENT) {
    how = (Upbringing){one, {other, best}, how.centre, how.work, how.heat};
  } else if (draw < FROM_ONE_PARENT + FROM_CROSSING) {
    how.units = crossed = ech_siting_cross(worker->hybrid->pursuit->model, worker->neighbours, one,
                                           other, random, &how.centre);
    how.donors[0] = NULL;
  }
  if (isfinite(candidates_of(worker)->budget) && ech_random_below(random, 4) == 0) {
    how.mix = ech_random_below(random, 2) ? 1 : -1;
    how.work *= 2;
    how.donors[0] = NULL;
  }
  return raise_child(worker, task, &how);
}

static double tighten(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  Hybrid *hybrid = worker->hybrid;
  g_autofree EchUnits *best = task->state->best
                                  ? ech_candidates_decode(candidates_of(worker), task->state->best)
                                  : ech_candidates_new_units(candidates_of(worker));
  g_autofree EchUnits *suggested = hybrid->pursuit->ops->tighten(
      hybrid->pursuit, best, (guint64)(hybrid->tree_share * hybrid->child_work));
  Upbringing how = {suggested, .centre = draw_point(worker, &task->random), hybrid->child_work / 2,
                    CHILD_HEAT / 4};
  return suggested ? raise_child(worker, task, &how) : INFINITY;
}

static double rescore(gpointer data, const guint64 *genome) {
  const EchPursuit *pursuit = ((Hybrid *)data)->pursuit;
  g_autofree EchUnits *units = ech_candidates_decode(pursuit->instance->candidates, genome);
  g_autoptr(EchSitingState) state = ech_siting_state_new(pursuit->model, units);
  return ech_siting_rank(state);
}

static gboolean is_settled(const Hybrid *self, double work) {
  gboolean quick = ech_run_get_context(self->pursuit->run)->quick;
  double usual = (quick ? QUICK_WORK : SETTLED_WORK) *
                 MAX(1, sqrt(self->pursuit->instance->blocks->n_points / 1000.0));
  return work >= CLAMP(2 * self->work_at_best, usual,
                       (quick && isfinite(self->best) ? 1.5 : MOST_EXTENSION) * usual) &&
         (isfinite(self->best) || work >= MOST_EXTENSION * usual);
}

static void review(gpointer data, const EchHybridState *state, EchHybridShape *shape) {
  Hybrid *self = data;
  EchPursuit *pursuit = self->pursuit;
  self->search_work += shape->children * self->child_work;
  double work = self->search_work + (double)pursuit->tree_work,
         best = ech_pursuit_get_best(pursuit);
  if (best < self->best - 1e-9 * fabs(best))
    self->work_at_best = work;
  self->best = best;
  gboolean costs_changed = pursuit->ops->review(pursuit);
  GArray *favoured = pursuit->tree ? ech_siting_tree_ref_favoured(pursuit->tree) : NULL;
  if (favoured) {
    g_clear_pointer(&self->favoured, g_array_unref);
    self->favoured = favoured;
  }
  double full =
      MAX(FULL_CHILD_WORK, CHILD_WORK_PER_POINT * (double)pursuit->instance->blocks->n_points);
  self->child_work =
      MIN(MAX(FIRST_CHILD_WORK * full / FULL_CHILD_WORK, 1.5 * self->child_work), full);
  self->tree_share = N_CHILDREN - 1 + (work > 4 * self->work_at_best);
  /* A round on a large map outlasts its slice, and more children fill the wait. */
  guint owed =
      (guint)CLAMP(((double)pursuit->tree_work - self->search_work) / self->child_work, 0, 8);
  *shape = (EchHybridShape){
      .population = state->generation < 3 ? 4 : POPULATION,
      .children = state->generation == 0 ? 2 : N_CHILDREN + owed,
      .bound_tasks = state->generation > 0,
      .restart_after = RESTART_AFTER,
      .settled = is_settled(self, work),
      .costs_changed = costs_changed,
      .never_settles = self->to_the_end,
  };
}

void ech_siting_search(EchPursuit *pursuit, gboolean to_the_end) {
  static const EchHybridOps ops = {start, breed, tighten, review, rescore};
  Hybrid hybrid = {pursuit, to_the_end, .best = INFINITY};
  ech_hybrid_run(
      pursuit->run,
      &(EchEncoding){&hybrid, pursuit->instance->candidates->n_bits, worker_new, worker_free},
      &ops);
  g_clear_pointer(&hybrid.favoured, g_array_unref);
}
