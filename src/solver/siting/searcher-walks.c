/* The search for a promise to everybody, under counts alone. Each child is a walk that goes on from
 * generation to generation, and all start again from any plan that is better.
 *
 * On a dense map they heed only some needs, the witnesses: a few from everywhere at first, and then
 * those that their plans turn out to miss. */
#include "solver/siting/centre/walk.h"
#include "solver/siting/model/thinning.h"
#include "solver/siting/search/seeding.h"
#include "solver/siting/searcher.h"

/* The first witnesses are as many as give about so many pairs, within these numbers for a
 * candidate. */
#define FIRST_PAIRS 4e6
#define LEAST_WITNESSES 25
#define MOST_WITNESSES 200
/* The missed needs of so many walks are taken in at a time. */
#define MOST_HEARD 2
/* A child's work, for each pair of a candidate and a need that it meets. */
#define WORK_PER_PAIR 8
/* Of listing the needs, beside as much as a child does; and of finding a plan's promise. */
#define WORK_PER_CANDIDATE 1000.0
#define WORK_PER_NEED 40
#define TREE_SHARE 1.0

typedef struct {
  EchUnits *units;
  gint32 *weights;
  GArray *missed; /* needs (guint) */
  double extra_work;
} Walker;

/* A need is named by its service times the number of points, plus its point. */
typedef struct {
  EchSearcher searcher;
  EchUnits *best;
  double promise; /* of that plan */
  Walker walkers[ECH_MAX_CHILDREN];
  guint8 *is_witness; /* by need; NULL while all are */
  EchNeeds *needs;
  double radius; /* of those; NAN when they are to be listed again */
  EchNeighbours *neighbours;
  EchRandom random;
} Walks;

static const EchSitingInstance *instance_of(const Walks *self) {
  return self->searcher.pursuit->instance;
}

static gsize count_needs(const Walks *self) {
  return (gsize)ech_problem_get_n_levels(instance_of(self)->problem) *
         instance_of(self)->blocks->n_points;
}

static double offer(const Walks *self, const EchUnits *units) {
  const EchPursuit *pursuit = self->searcher.pursuit;
  double promise = ech_siting_find_promise(pursuit->instance, units);
  if (promise < pursuit->best)
    ech_run_offer(pursuit->run, ech_candidates_make_plan(pursuit->instance->candidates, units),
                  promise);
  return promise;
}

static void start_from(Walks *self, const EchPlan *plan) {
  const EchSitingInstance *instance = instance_of(self);
  g_free(self->best);
  self->searcher.best = self->best =
      ech_siting_seed(instance->candidates, instance->blocks, plan, ECH_SEED_AT_FARTHEST,
                      self->neighbours, &self->random);
  for (Walker *walker = self->walkers; walker < self->walkers + ECH_MAX_CHILDREN; walker++)
    g_clear_pointer(&walker->units, g_free);
  self->radius = NAN;
}

/* Returns NULL where they would be most of the needs. */
static guint8 *choose_witnesses(const Walks *self) {
  const EchSitingInstance *instance = instance_of(self);
  const EchBlocks *blocks = instance->blocks;
  if (blocks->table || isinf(self->promise))
    return NULL;
  double wanted = CLAMP(FIRST_PAIRS / instance->candidates->count, LEAST_WITNESSES, MOST_WITNESSES);
  EchCoverageRules widths = ech_siting_scale_radii(instance, self->promise * sqrt(G_PI / wanted));
  g_autofree guint8 *is_witness = g_new0(guint8, count_needs(self));
  gsize count = 0;
  for (guint service = 0; service < widths.n_levels; service++) {
    g_autoptr(GArray) runs = ech_thin_points_within(blocks, service == 0 ? widths.r1 : widths.r2);
    for (guint i = 0; i < runs->len; i++)
      is_witness[service * blocks->n_points + g_array_index(runs, EchCost, i).to] = TRUE;
    count += runs->len;
  }
  return 3 * count < count_needs(self) ? g_steal_pointer(&is_witness) : NULL;
}

static gboolean is_witness(const Walks *self, gsize need) {
  return need < count_needs(self) && (!self->is_witness || self->is_witness[need]);
}

static guint8 *flag_in_use(const Walks *self) {
  guint count = instance_of(self)->candidates->count;
  guint8 *in_use = g_new0(guint8, count + 1);
  for (guint i = 0; i <= ECH_MAX_CHILDREN; i++) {
    const EchUnits *units = i < ECH_MAX_CHILDREN ? self->walkers[i].units : self->best;
    for (guint candidate = 0; units && candidate < count; candidate++)
      in_use[candidate] |= units[candidate];
  }
  return in_use;
}

/* NULL when the run is interrupted, or they are too many. */
static EchNeeds *list_needs(const Walks *self, double radius) {
  const EchSitingInstance *instance = instance_of(self);
  EchRun *run = self->searcher.pursuit->run;
  guint n_points = instance->blocks->n_points;
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint point = 0; point < n_points; point++)
    if (is_witness(self, point) || is_witness(self, n_points + point))
      g_array_append_vals(points, &(EchCost){point, 1}, 1);
  g_autofree guint *names = g_new(guint, 2 * (gsize)points->len);
  for (guint i = 0; i < 2 * points->len; i++) {
    guint need = i / points->len * n_points + g_array_index(points, EchCost, i % points->len).to;
    names[i] = is_witness(self, need) ? need : ECH_NO_NEED;
  }
  g_autoptr(EchBlocks) part =
      self->is_witness ? ech_blocks_new_part(instance->blocks, (EchCost *)points->data, points->len)
                       : NULL;
  EchCoverageRules radii = ech_siting_scale_radii(instance, radius);
  g_autoptr(EchSitingReach) reach =
      ech_siting_reach_new(instance->candidates, part ? part : instance->blocks, &radii, run, NULL);
  g_autofree guint8 *in_use = flag_in_use(self);
  return reach ? ech_needs_new(instance->candidates, reach, points->len, names, in_use,
                               ech_run_get_pool(run))
               : NULL;
}

static gboolean prepare(EchSearcher *searcher) {
  Walks *self = (Walks *)searcher;
  const EchPursuit *pursuit = searcher->pursuit;
  if (pursuit->best < self->promise * (1 - 1e-12)) {
    g_autoptr(EchPlan) plan = ech_run_ref_best(pursuit->run);
    start_from(self, plan);
    self->promise = pursuit->best;
  }
  if (self->radius == pursuit->radius)
    return FALSE;
  g_clear_pointer(&self->needs, ech_needs_free);
  self->needs = list_needs(self, pursuit->radius);
  if (self->needs) {
    self->radius = pursuit->radius;
    searcher->child_work =
        WORK_PER_PAIR *
        (double)self->needs->met.starts[pursuit->instance->candidates->first[ECH_GROUP_FIXED]];
    searcher->extra_work +=
        searcher->child_work + WORK_PER_CANDIDATE * pursuit->instance->candidates->count;
  }
  return FALSE;
}

/* The worst of each block's worth of needs. */
static GArray *find_missed(const Walks *self, const EchUnits *units) {
  g_autofree double *radii = ech_siting_measure_needs(instance_of(self), units);
  GArray *missed = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint first = 0, count = count_needs(self); first < count; first += ECH_BLOCK) {
    guint worst = first;
    for (guint need = first; need < MIN(first + ECH_BLOCK, count); need++)
      worst = radii[need] > radii[worst] ? need : worst;
    if (radii[worst] > self->radius && !is_witness(self, worst))
      g_array_append_val(missed, worst);
  }
  return missed;
}

static double raise_child(EchSearcher *searcher, const EchChild *child) {
  Walks *self = (Walks *)searcher;
  Walker *walker = &self->walkers[child->task->number];
  if (!self->needs)
    return INFINITY;
  if (!walker->units)
    walker->units =
        g_memdup2(self->best, (instance_of(self)->candidates->count + 1) * sizeof *self->best);
  if (!walker->weights)
    walker->weights = g_new0(gint32, count_needs(self));
  guint64 work = (guint64)child->work;
  if (ech_centre_walk(self->needs, walker->units, walker->weights, &work, &child->task->random,
                      searcher->pursuit->run) == 0) {
    work += WORK_PER_NEED * count_needs(self);
    if (offer(self, walker->units) > self->radius && self->is_witness)
      walker->missed = find_missed(self, walker->units);
  }
  walker->extra_work = (double)work - child->work;
  child->task->evaluations = work / 100;
  return INFINITY;
}

static void gather(EchSearcher *searcher, const EchHybridState *state) {
  Walks *self = (Walks *)searcher;
  guint n_heard = 0;
  for (Walker *walker = self->walkers; walker < self->walkers + ECH_MAX_CHILDREN; walker++) {
    searcher->extra_work += walker->extra_work;
    walker->extra_work = 0;
    g_autoptr(GArray) missed = g_steal_pointer(&walker->missed);
    if (!missed || missed->len == 0 || n_heard++ >= MOST_HEARD)
      continue;
    for (guint i = 0; i < missed->len; i++)
      self->is_witness[g_array_index(missed, guint, i)] = TRUE;
    self->radius = NAN;
  }
  searcher->pursuit->is_undecided = n_heard > 0;
}

static void walks_free(EchSearcher *searcher) {
  Walks *self = (Walks *)searcher;
  for (Walker *walker = self->walkers; walker < self->walkers + ECH_MAX_CHILDREN; walker++) {
    g_free(walker->units);
    g_free(walker->weights);
  }
  g_free(self->best);
  g_free(self->is_witness);
  g_clear_pointer(&self->needs, ech_needs_free);
  ech_neighbours_free(self->neighbours);
  g_free(self);
}

EchSearcher *ech_search_by_walks(EchPursuit *pursuit) {
  static const EchSearcherOps ops = {prepare, raise_child, gather, walks_free};
  const EchSitingInstance *instance = pursuit->instance;
  if (!instance->is_promise || ech_siting_count_spare(instance) > 0 ||
      !ech_has_plain_counts(instance->candidates))
    return NULL;
  Walks *self = g_new(Walks, 1);
  *self = (Walks){{&ops, pursuit, .tree_share = TREE_SHARE},
                  .neighbours = ech_neighbours_new(instance->candidates, instance->blocks),
                  .random = {ech_run_get_options(pursuit->run)->seed}};
  start_from(self, pursuit->warm_start);
  self->promise = offer(self, self->best);
  self->is_witness = choose_witnesses(self);
  return &self->searcher;
}
