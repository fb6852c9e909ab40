/* The search for short trips, under counts alone. There is one plan. Children anneal regions of it,
 * over a core of candidates that is drawn anew for each generation, and their patches are merged.
 */
#include "solver/siting/median/interchange.h"
#include "solver/siting/search/seeding.h"
#include "solver/siting/searcher.h"

/* For each unit: a group with no more candidates is in the core whole. Of a larger one it has those
 * that the relaxation favours, and so many of the unit's neighbours and from anywhere. */
#define ALL_PER_UNIT 30
#define NEIGHBOURS_PER_UNIT 5
#define STRANGERS_PER_UNIT 8
/* A core of all candidates serves for so many generations, as only its reach goes out of date. */
#define WHOLE_CORE_LIFE 4
/* A child's work, for each tile of the core. */
#define WORK_PER_TILE 50
/* The relaxation is nearly whole, so it leads to the best plans as well as proving them. */
#define TREE_SHARE 1.5

typedef struct {
  EchSearcher searcher;
  EchSitingState *best;
  gboolean is_seeded; /* and not yet searched */
  EchMedianCore *core;
  guint core_age;
  EchMedianPlan *base; /* the best plan over the core; NULL when it has to be made again */
  float *shares;       /* by member; NULL before there is a relaxation */
  GPtrArray *patches[ECH_MAX_CHILDREN];
  EchNeighbours *neighbours;
  EchRandom random;
} Swapper;

/* Takes the units. Returns whether they are better. */
static gboolean try_as_best(Swapper *self, EchUnits *units) {
  g_autoptr(EchSitingState) state =
      ech_siting_state_new(self->searcher.pursuit->instance->model, units);
  g_free(units);
  if (self->best && ech_siting_cost(state) >= ech_siting_cost(self->best))
    return FALSE;
  g_clear_pointer(&self->best, ech_siting_state_free);
  self->best = g_steal_pointer(&state);
  self->searcher.best = self->best->units;
  return TRUE;
}

static gboolean try_plan(Swapper *self, const EchPlan *plan) {
  const EchSitingInstance *instance = self->searcher.pursuit->instance;
  return try_as_best(self, ech_siting_seed(instance->candidates, instance->blocks, plan,
                                           ECH_SEED_BY_TRIPS, self->neighbours, &self->random));
}

static void choose_of_group(Swapper *self, EchGroup group, guint8 *is_chosen) {
  const EchCandidates *candidates = self->best->model->candidates;
  guint first = candidates->first[group], size = ech_group_size(candidates, group);
  guint n_units = candidates->counts.most[group];
  if (n_units > 0 && size <= ALL_PER_UNIT * (n_units + 4)) {
    memset(is_chosen + first, TRUE, size);
    return;
  }
  for (guint i = 0; i < STRANGERS_PER_UNIT * n_units; i++)
    is_chosen[first + ech_random_below(&self->random, size)] = TRUE;
  for (guint unit = first; unit < first + size; unit++) {
    if (self->best->units[unit] == 0)
      continue;
    guint count, home = ech_neighbours_find_home(self->neighbours, unit);
    const guint *near = ech_neighbours_of(self->neighbours, home, group, &count);
    for (guint i = 0; i < NEIGHBOURS_PER_UNIT; i++)
      is_chosen[near[ech_random_below(&self->random, MIN(count, 4 + 5 * i))]] = TRUE;
  }
}

static void renew_core(Swapper *self) {
  const EchPursuit *pursuit = self->searcher.pursuit;
  const EchCandidates *candidates = pursuit->instance->candidates;
  g_autofree guint8 *is_chosen = g_new0(guint8, candidates->count + 1);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    choose_of_group(self, group, is_chosen);
  g_autoptr(GArray) favoured = pursuit->tree ? ech_siting_tree_ref_favoured(pursuit->tree) : NULL;
  for (guint i = 0; favoured && i < favoured->len; i++)
    is_chosen[g_array_index(favoured, guint, i)] = TRUE;
  g_clear_pointer(&self->base, ech_median_plan_free);
  g_clear_pointer(&self->core, ech_median_core_free);
  self->core = ech_median_core_new(self->best, is_chosen, ech_run_get_pool(pursuit->run));
  self->core_age = self->is_seeded ? WHOLE_CORE_LIFE : 0;
  self->base = ech_median_plan_new(self->core, self->best->units);
  self->searcher.child_work = WORK_PER_TILE * (double)self->core->n_tiles;
}

static gboolean prepare(EchSearcher *searcher) {
  Swapper *self = (Swapper *)searcher;
  const EchPursuit *pursuit = searcher->pursuit;
  /* The tree has found a better plan. */
  if (pursuit->best < ech_siting_cost(self->best) * (1 - 1e-12)) {
    g_autoptr(EchPlan) plan = ech_run_ref_best(pursuit->run);
    if (try_plan(self, plan))
      g_clear_pointer(&self->base, ech_median_plan_free);
  }
  if (!self->base || self->core->count < pursuit->instance->candidates->count ||
      ++self->core_age >= WHOLE_CORE_LIFE)
    renew_core(self);
  if (pursuit->tree) {
    const double *shares = ech_siting_tree_get_shares(pursuit->tree);
    self->shares = g_renew(float, self->shares, self->core->count);
    for (guint member = 0; member < self->core->count; member++)
      self->shares[member] = (float)MIN(shares[self->core->members[member].candidate], 1);
  }
  return FALSE;
}

static double raise_child(EchSearcher *searcher, const EchChild *child) {
  Swapper *self = (Swapper *)searcher;

  EchInterchange how = {self->base, self->shares, child->neighbours, &child->task->random,
                        searcher->pursuit->run};
  self->patches[child->task->number] = self->is_seeded
                                           ? ech_interchange_all(&how)
                                           : ech_interchange_regions(&how, (guint64)child->work);
  child->task->evaluations = (guint64)child->work / 100;
  return INFINITY;
}

static void gather(EchSearcher *searcher, const EchHybridState *state) {
  Swapper *self = (Swapper *)searcher;
  g_autoptr(GPtrArray) patches = ech_patches_new();
  for (guint i = 0; i < ECH_MAX_CHILDREN; i++)
    if (self->patches[i])
      g_ptr_array_extend_and_steal(patches, g_steal_pointer(&self->patches[i]));
  /* The core knows no trip beyond its columns, so the plan is valued again. */
  if (ech_patches_merge(patches, self->base) &&
      !try_as_best(self, ech_median_plan_to_units(self->base)))
    g_clear_pointer(&self->base, ech_median_plan_free);
  self->is_seeded = FALSE;
  searcher->pursuit->ops->offer(searcher->pursuit, self->best);
}

static void swapper_free(EchSearcher *searcher) {
  Swapper *self = (Swapper *)searcher;
  g_clear_pointer(&self->base, ech_median_plan_free);
  g_clear_pointer(&self->core, ech_median_core_free);
  ech_siting_state_free(self->best);
  ech_neighbours_free(self->neighbours);
  g_free(self->shares);
  g_free(self);
}

EchSearcher *ech_search_by_swaps(EchPursuit *pursuit) {
  static const EchSearcherOps ops = {prepare, raise_child, gather, swapper_free};
  const EchSitingInstance *instance = pursuit->instance;
  if (ech_aim_needs_reach(&instance->aim) || !ech_has_plain_counts(instance->candidates))
    return NULL;
  Swapper *self = g_new(Swapper, 1);
  *self = (Swapper){{&ops, pursuit, .tree_share = TREE_SHARE},
                    .is_seeded = !pursuit->warm_start,
                    .neighbours = ech_neighbours_new(instance->candidates, instance->blocks),
                    .random = {ech_run_get_options(pursuit->run)->seed}};
  try_plan(self, pursuit->warm_start);
  return &self->searcher;
}
