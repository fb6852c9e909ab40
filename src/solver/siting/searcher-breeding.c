/* A population of plans, crossed and annealed region by region. Where there are many units, most
 * children build on the best plan, and their gains are then added up. */
#include "solver/siting/search/search.h"
#include "solver/siting/searcher.h"

/* Crossing and valuing a child cost more on a large map. */
#define WORK_PER_POINT 1500
#define LARGE_WORK 3e7
#define LARGE_WORK_PER_POINT 400
#define TREE_SHARE 0.7
/* At most one child in so many goes on from a lead of the tree. */
#define CHILDREN_PER_LEAD 3
#define START_HEAT 0.3
#define CHILD_HEAT 0.2
/* Of a child's work, for each plan from which it takes patches; and for taking its own. */
#define ABSORBING_SHARE 0.25
#define ADDING_SHARE 0.04
/* The shares of the children that go on from one parent, and from two. The rest go on from the
 * best. */
#define FROM_ONE_PARENT 0.35
#define FROM_CROSSING 0.45
/* Above so many units, most children build on the best plan: there is too much to gain there. */
#define MANY_UNITS 60

typedef struct {
  EchSearcher searcher;
  EchSitingModel *model;
  double radius;    /* of a promise's model */
  GArray *favoured; /* as the generation began; may be NULL */
  GPtrArray *leads; /* the same */
  EchUnits *best;
  double best_rank;
  struct {
    EchUnits *units; /* NULL unless it has built on the best plan, and bettered it */
    double rank, work;
  } gains[ECH_MAX_CHILDREN];
  EchNeighbours *neighbours; /* for adding them up */
  EchRandom random;
} Breeder;

static guint draw_point(const Breeder *self, EchRandom *random) {
  return ech_random_below(random, self->model->blocks->n_points);
}

static gboolean has_many_units(const Breeder *self) {
  guint count = 0;
  for (guint i = 0; i < self->model->candidates->first[ECH_GROUP_FIXED]; i++)
    count += self->best[i];
  return count > MANY_UNITS;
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

static double bring_up(Breeder *self, const EchChild *child, const Upbringing *how) {
  const EchPursuit *pursuit = self->searcher.pursuit;
  const EchCandidates *candidates = self->model->candidates;
  EchHybridTask *task = child->task;
  g_autoptr(EchSitingSearch) search = ech_siting_search_new(
      self->model, how->units, child->neighbours, &task->random, pursuit->run);
  search->favoured = self->favoured;
  if (how->mix != 0)
    shift_mix(search, how->mix);
  ech_siting_repair(search);
  for (guint i = 0; i < G_N_ELEMENTS(how->donors) && how->donors[i]; i++)
    ech_siting_absorb(search, search->state->units, how->donors[i],
                      (guint64)(ABSORBING_SHARE * how->work));
  ech_siting_improve(search, how->centre, (guint64)how->work, how->heat);
  task->evaluations = ech_siting_get_work(search->state) / 100;
  if (!ech_siting_keeps_counts(search->state, &candidates->counts))
    return INFINITY;
  pursuit->ops->offer(pursuit, search->state);
  ech_candidates_encode(candidates, search->state->units, task->child);
  double rank = ech_siting_rank(search->state);
  if (how->units == self->best && rank < self->best_rank) {
    self->gains[task->number].units = ech_candidates_decode(candidates, task->child);
    self->gains[task->number].rank = rank;
    self->gains[task->number].work = child->work;
  }
  return rank;
}

static double start(Breeder *self, const EchChild *child) {
  const EchCandidates *candidates = self->model->candidates;
  const EchPlan *warm_start = self->searcher.pursuit->warm_start;
  gboolean is_first = child->task->state->generation == 0;
  Upbringing how = {self->best, .centre = draw_point(self, &child->task->random), child->work,
                    CHILD_HEAT};
  /* A start from nothing would never catch up with a large plan that is already good. */
  if (warm_start && !is_first && has_many_units(self))
    return bring_up(self, child, &how);
  gboolean is_warm = warm_start && is_first;
  g_autofree EchUnits *units = is_warm ? ech_candidates_read_plan(candidates, warm_start)
                                       : ech_candidates_new_units(candidates);
  how.units = units;
  how.heat = is_warm ? CHILD_HEAT : START_HEAT;
  return bring_up(self, child, &how);
}

static double breed(Breeder *self, const EchChild *child) {
  const EchCandidates *candidates = self->model->candidates;
  EchRandom *random = &child->task->random;
  g_autofree EchUnits *one = ech_candidates_decode(candidates, child->task->parents[0]);
  g_autofree EchUnits *other = ech_candidates_decode(candidates, child->task->parents[1]);
  g_autofree EchUnits *crossed = NULL;
  Upbringing how = {self->best, {one, other}, draw_point(self, random), child->work, CHILD_HEAT};
  double draw = ech_random_unit(random) * (has_many_units(self) ? 4 : 1);
  if (draw < FROM_ONE_PARENT) {
    how = (Upbringing){one, {other, self->best}, how.centre, how.work, how.heat};
  } else if (draw < FROM_ONE_PARENT + FROM_CROSSING) {
    how.units = crossed =
        ech_siting_cross(self->model, child->neighbours, one, other, random, &how.centre);
    how.donors[0] = NULL;
  }
  if (isfinite(candidates->budget) && ech_random_below(random, 4) == 0) {
    how.mix = ech_random_below(random, 2) ? 1 : -1;
    how.work *= 2;
    how.donors[0] = NULL;
  }
  return bring_up(self, child, &how);
}

static double raise_child(EchSearcher *searcher, const EchChild *child) {
  Breeder *self = (Breeder *)searcher;
  guint number = child->task->number;
  if (!self->leads || number % CHILDREN_PER_LEAD > 0 ||
      number / CHILDREN_PER_LEAD >= self->leads->len)
    return (child->task->parents[0] ? breed : start)(self, child);
  return bring_up(self, child,
                  &(Upbringing){self->leads->pdata[number / CHILDREN_PER_LEAD],
                                .centre = draw_point(self, &child->task->random), child->work,
                                CHILD_HEAT / 4});
}

static double follow(EchSearcher *searcher, const EchChild *child, const EchUnits *suggested) {
  Breeder *self = (Breeder *)searcher;
  return bring_up(self, child,
                  &(Upbringing){suggested, .centre = draw_point(self, &child->task->random),
                                child->work / 2, CHILD_HEAT / 4});
}

static double rank_units(const Breeder *self, const EchUnits *units) {
  g_autoptr(EchSitingState) state = ech_siting_state_new(self->model, units);
  return ech_siting_rank(state);
}

static double rescore(EchSearcher *searcher, const guint64 *genome) {
  const Breeder *self = (Breeder *)searcher;
  g_autofree EchUnits *units = ech_candidates_decode(self->model->candidates, genome);
  return rank_units(self, units);
}

static void take_best(Breeder *self, EchUnits *units, double rank) {
  g_free(self->best);
  self->searcher.best = self->best = units;
  self->best_rank = rank;
}

/* The child that has gained most takes over what it can of the others' gains. */
static void add_up_gains(Breeder *self) {
  const EchPursuit *pursuit = self->searcher.pursuit;
  guint leader = 0, count = 0;
  for (guint i = 0; i < ECH_MAX_CHILDREN; i++)
    if (self->gains[i].units && (count++ == 0 || self->gains[i].rank < self->gains[leader].rank))
      leader = i;
  if (count < 2 || !has_many_units(self) || ech_run_is_over(pursuit->run))
    return;
  g_autoptr(EchSitingSearch) search = ech_siting_search_new(self->model, self->gains[leader].units,
                                                            self->neighbours, &self->random, NULL);
  for (guint i = 0; i < ECH_MAX_CHILDREN; i++)
    if (self->gains[i].units && i != leader)
      ech_siting_absorb(search, self->best, self->gains[i].units,
                        (guint64)(ADDING_SHARE * self->gains[i].work));
  pursuit->ops->offer(pursuit, search->state);
  double rank = ech_siting_rank(search->state);
  take_best(self, g_steal_pointer(&search->state->units), rank);
}

static void gather(EchSearcher *searcher, const EchHybridState *state) {
  Breeder *self = (Breeder *)searcher;
  add_up_gains(self);
  for (guint i = 0; i < ECH_MAX_CHILDREN; i++)
    g_clear_pointer(&self->gains[i].units, g_free);
  if (state->best_cost < self->best_rank)
    take_best(self, ech_candidates_decode(self->model->candidates, state->best), state->best_cost);
}

static gboolean prepare(EchSearcher *searcher) {
  Breeder *self = (Breeder *)searcher;
  const EchPursuit *pursuit = searcher->pursuit;
  GArray *favoured = pursuit->tree ? ech_siting_tree_ref_favoured(pursuit->tree) : NULL;
  if (favoured) {
    g_clear_pointer(&self->favoured, g_array_unref);
    self->favoured = favoured;
  }
  g_clear_pointer(&self->leads, g_ptr_array_unref);
  self->leads = pursuit->tree ? ech_siting_tree_take_leads(pursuit->tree) : NULL;
  EchSitingModel *model =
      pursuit->radius != self->radius
          ? ech_siting_model_at_radius(pursuit->instance, pursuit->radius, pursuit->run)
          : NULL;
  if (!model)
    return FALSE;
  ech_siting_model_unref(self->model);
  self->model = model;
  self->radius = pursuit->radius;
  if (isfinite(self->best_rank))
    self->best_rank = rank_units(self, self->best);
  return TRUE;
}

static void breeder_free(EchSearcher *searcher) {
  Breeder *self = (Breeder *)searcher;
  ech_siting_model_unref(self->model);
  g_clear_pointer(&self->favoured, g_array_unref);
  g_clear_pointer(&self->leads, g_ptr_array_unref);
  g_free(self->best);
  ech_neighbours_free(self->neighbours);
  g_free(self);
}

EchSearcher *ech_search_by_breeding(EchPursuit *pursuit) {
  static const EchSearcherOps ops = {prepare, raise_child, gather, breeder_free, follow, rescore};
  const EchSitingInstance *instance = pursuit->instance;
  EchSitingModel *model = instance->is_promise
                              ? ech_siting_model_at_radius(instance, pursuit->radius, pursuit->run)
                              : ech_siting_model_ref(instance->model);
  if (!model)
    return NULL;
  double n_points = instance->blocks->n_points;
  double work = MIN(WORK_PER_POINT * n_points, MAX(LARGE_WORK, LARGE_WORK_PER_POINT * n_points));
  Breeder *self = g_new(Breeder, 1);
  *self = (Breeder){{&ops, pursuit, .child_work = work, TREE_SHARE},
                    model,
                    pursuit->radius,
                    .neighbours = ech_neighbours_new(instance->candidates, instance->blocks),
                    .random = {ech_run_get_options(pursuit->run)->seed}};
  take_best(self, ech_candidates_new_units(instance->candidates), INFINITY);
  return &self->searcher;
}
