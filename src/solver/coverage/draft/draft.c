#include "solver/coverage/draft/draft.h"

#include "solver/coverage/bound/relaxation.h"
#include "solver/coverage/draft/ceiling.h"
#include "solver/coverage/draft/shortlist.h"
#include "solver/coverage/hybrid/hybrid.h"
#include "solver/coverage/search/annealing.h"
#include "solver/coverage/search/crossover.h"

/* Demand is merged further until a draft has no more spans by point than this. */
#define MOST_SPANS 4e6
/* A close draft leaves this many points unmerged. */
#define FEW_POINTS 200000
/* The first bound prices sites together if they lie within this share of the radius. */
#define BOUND_GRAIN 0.08
/* Before the whole model, drafts are refined only while they list at most this share of the sites.
 */
#define MOST_SHORTLISTED 0.5

/* Drafts are refined this many times. With no limit the search then ends, or sooner once a
 * generation gains less than this share. */
enum { N_REFINEMENTS = 4 };
#define LEAST_GAIN 1e-4
/* A target with no other limit is given up after this many generations. */
#define TARGET_PATIENCE 20

typedef struct {
  double grain; /* of the demand, as a share of the radius; 0 for none */
  EchCoverWishes wishes;
  double passes; /* the hybrid's work, in passes over the draft; 0 for swaps alone */
} Recipe;

static const Recipe sketch_recipe = {.grain = 0.45,
                                     .wishes = {.spacing = 0.6, .n_busiest = 14, .n_lacking = 4}};

/* The whole map, roughly: it decides which places get a facility. A disc holds some 5 / spacing²
 * thinned sites, so the shortlist has about as many as the plan's discs could. */
static Recipe wide_recipe(guint refinement) {
  double spacing = 0.33 / pow(G_SQRT2, refinement), area = spacing * spacing;
  return (Recipe){.grain = 0.7 * spacing,
                  .wishes = {.spacing = spacing, .n_busiest = 4 / area, .n_lacking = 1 / area},
                  .passes = 200.0 * (1 + refinement)};
}

/* The surroundings of a plan, all but exactly: it decides where each facility stands. */
static Recipe close_recipe(guint refinement) {
  guint times = 1 + refinement;
  return (Recipe){.grain = 0.06 / times,
                  .wishes = {.spacing = 0.7 / times, .n_lacking = 3, .n_neighbours = 32 * times},
                  .passes = 200.0 * refinement};
}

typedef struct {
  EchRun *run;
  const EchCoverAtlas *atlas;
  EchRandom random;
} Drafter;

typedef struct {
  EchCoverScope scope;
  EchCoverCloud *points;
  guint8 *chosen;
  EchCoverInstance *instance; /* NULL if interrupted */
} Draft;

static void draft_clear(Draft *draft) {
  g_clear_pointer(&draft->points, ech_cover_cloud_unref);
  g_free(draft->chosen);
  g_clear_pointer(&draft->instance, ech_cover_instance_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

/* Takes the shortlist. The run may be NULL. */
static Draft make_draft(const EchCoverAtlas *atlas, guint8 *chosen, double grain, EchRun *run) {
  Draft draft = {.chosen = chosen};
  double reach = ech_cover_atlas_get_reach(atlas);
  while (!ech_cover_is_interrupted(run)) {
    g_clear_pointer(&draft.points, ech_cover_cloud_unref);
    draft.points = grain > 0 && !atlas->table ? ech_cover_cloud_merge(atlas->demand, grain * reach)
                                              : ech_cover_cloud_ref(atlas->demand);
    draft.scope = (EchCoverScope){atlas, draft.points, chosen};
    double excess = atlas->table ? 0 : ech_cover_forecast(draft.scope).spans_by_point / MOST_SPANS;
    if (excess <= 1 || grain >= 1) {
      draft.instance = ech_cover_instance_new(draft.scope, run);
      break;
    }
    grain = MAX(grain, 0.02) * MAX(sqrt(excess), 1.5);
  }
  return draft;
}

static guint64 *encode(const EchCoverInstance *instance, const EchPlan *plan) {
  guint64 *genome = g_new0(guint64, ech_genome_words(instance->model->n_genes));
  ech_cover_instance_encode(instance, plan, genome);
  return genome;
}

static guint64 *round_relaxation(EchCoverModel *model) {
  g_autoptr(EchCoverRelaxation) relaxation = ech_cover_relaxation_solve_roughly(model, NULL);
  guint64 *genome = g_new0(guint64, ech_genome_words(model->n_genes));
  ech_cover_relaxation_round(relaxation, genome);
  return genome;
}

/* Brings a genome, which it takes, to the counts, and improves it by swaps. */
static EchPlan *descend(const EchCoverInstance *instance, guint64 *genome, EchRandom *random,
                        EchRun *run) {
  g_autoptr(EchCoverSearch) search = ech_cover_search_new(instance->model, genome, random, run);
  g_free(genome);
  ech_cover_search_descend(search);
  return ech_cover_instance_decode(instance, search->best);
}

/* The plan, with the regions in which its rival does better. */
static EchPlan *cross(const EchCoverInstance *instance, const EchPlan *plan, const EchPlan *rival) {
  g_autofree guint64 *genome = encode(instance, plan);
  g_autofree guint64 *other = encode(instance, rival);
  ech_cover_cross(instance->model, genome, other);
  return ech_cover_instance_decode(instance, genome);
}

/* NULL if the run is interrupted before there is a plan. */
static EchPlan *solve_draft(Drafter *self, const EchCoverInstance *instance, const EchPlan *start,
                            double passes) {
  if (passes == 0)
    return descend(instance, encode(instance, start), &self->random, self->run);
  g_autoptr(EchRun) part = ech_run_new_part(self->run, ech_random_next(&self->random));
  double work = passes * (double)ech_cover_model_size(instance->model);
  ech_cover_model_unref(ech_cover_search(part, instance, start, work));
  g_autoptr(EchPlan) best = ech_run_ref_best(part);
  if (best)
    ech_run_count(self->run, 0, ech_plan_get_outcome(best)->evaluations, 0);
  return g_steal_pointer(&best);
}

static void offer(EchRun *run, const EchCoverAtlas *atlas, const EchPlan *plan) {
  ech_run_offer(run, ech_plan_copy(plan), ech_cover_atlas_weigh(atlas, plan));
}

/* The warm start's facilities that the rules still allow, whatever their number; or NULL. */
static EchPlan *read_warm_start(EchRun *run, const EchCoverAtlas *atlas) {
  const EchPlan *warm_start = ech_run_get_context(run)->warm_start;
  if (!warm_start)
    return NULL;
  EchPlan *plan = ech_plan_new();
  ech_plan_open_existing(plan, atlas->problem);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(warm_start, &count);
  for (guint i = 0; i < count; i++) {
    guint site = facilities[i].site, level = facilities[i].level - 1;
    if (site < atlas->sites->count && level < atlas->n_levels &&
        atlas->slots[level][atlas->site_numbers[site]] == ECH_SLOT_FREE)
      ech_plan_open(plan, site, level + 1);
  }
  return plan;
}

/* Merged demand may mislead a draft into leaving a warm start that was the better. */
static void offer_unchanged(EchRun *run, const EchCoverAtlas *atlas, const EchPlan *warm_start) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(warm_start, &count);
  g_autoptr(EchPlan) plan = ech_cover_complete_plan(atlas->problem, facilities, count);
  offer(run, atlas, plan);
}

/* The plan, which may be NULL, only adds to the shortlist. The swaps start from the relaxation, as
 * greed would place the upper level with no thought for the lower. */
static EchPlan *find_sketch(const EchCoverAtlas *atlas, const EchPlan *plan) {
  EchRandom random = {0};
  guint8 *chosen = ech_cover_shortlist(atlas, plan, sketch_recipe.wishes, &random, NULL);
  g_auto(Draft) draft = make_draft(atlas, chosen, sketch_recipe.grain, NULL);
  return descend(draft.instance, round_relaxation(draft.instance->model), &random, NULL);
}

/* With radii far wider than the facilities need, cover says nothing of where they should stand.
 * This is a sketch at radii that are just too narrow; NULL if the real ones are not so wide. */
static EchPlan *find_spread_sketch(const EchCoverAtlas *atlas) {
  double enough =
      ech_cover_cloud_get_extent(atlas->demand) / sqrt(2.0 * (atlas->wanted[0] + atlas->wanted[1]));
  if (!(enough > 0 && 2 * enough < ech_cover_atlas_get_reach(atlas)))
    return NULL;
  EchCoverAtlas shrunk = *atlas;
  for (guint level = 0; level < atlas->n_levels; level++) {
    shrunk.limits[level][ECH_BASIC] = enough * enough;
    shrunk.limits[level][ECH_ADVANCED] =
        enough * enough * (atlas->wanted[0] + atlas->wanted[1]) / MAX(atlas->wanted[1], 1);
  }
  return find_sketch(&shrunk, NULL);
}

/* A plan that covers everybody needs no other proof. */
static void prove_if_all_covered(EchRun *run, const EchCoverAtlas *atlas) {
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (best && ech_plan_get_outcome(best)->objective >= atlas->people)
    ech_run_prove(run, atlas->people);
}

void ech_cover_sketch(EchRun *run, const EchCoverAtlas *atlas) {
  g_autoptr(EchPlan) warm_start = read_warm_start(run, atlas);
  g_autoptr(EchPlan) spread = warm_start ? NULL : find_spread_sketch(atlas);
  g_autoptr(EchPlan) plan = find_sketch(atlas, spread ? spread : warm_start);
  if (spread)
    offer(run, atlas, spread);
  offer(run, atlas, plan);
  if (warm_start)
    offer_unchanged(run, atlas, warm_start);
  prove_if_all_covered(run, atlas);
}

/* Improves a plan, and crosses it with the best so far. */
static void draft_closely(Drafter *self, const EchPlan *start, guint refinement) {
  const EchCoverAtlas *atlas = self->atlas;
  Recipe recipe = close_recipe(refinement);
  g_autoptr(EchPlan) best = ech_run_ref_best(self->run);
  guint8 *chosen = ech_cover_shortlist(atlas, start, recipe.wishes, &self->random, self->run);
  if (best)
    ech_cover_shortlist_add_plan(atlas, best, chosen);
  double grain = atlas->demand->count > FEW_POINTS ? recipe.grain : 0;
  g_auto(Draft) draft = make_draft(atlas, chosen, grain, self->run);
  g_autoptr(EchPlan) plan =
      draft.instance ? solve_draft(self, draft.instance, start, recipe.passes) : NULL;
  if (!plan)
    return;
  g_autoptr(EchPlan) crossed = best ? cross(draft.instance, best, plan) : NULL;
  offer(self->run, atlas, plan);
  if (crossed)
    offer(self->run, atlas, crossed);
  prove_if_all_covered(self->run, atlas);
}

/* After an edit, the first plan on show should be the old one mended, and not a rough new one. */
static void find_first_plan(Drafter *self) {
  g_autoptr(EchPlan) warm_start = self->atlas->table || ech_run_get_seconds_left(self->run) <= 0
                                      ? NULL
                                      : read_warm_start(self->run, self->atlas);
  if (warm_start)
    draft_closely(self, warm_start, 0);
  if (!warm_start || ech_run_is_interrupted(self->run))
    ech_cover_sketch(self->run, self->atlas);
  else
    offer_unchanged(self->run, self->atlas, warm_start);
}

/* A wide draft, and a close one of its plan. A grain above 0 asks for a bound too. */
static void refine(Drafter *self, guint refinement, double bound_grain) {
  EchRun *run = self->run;
  if (ech_run_is_over(run))
    return;
  Recipe recipe = wide_recipe(refinement);
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  guint8 *chosen = ech_cover_shortlist(self->atlas, best, recipe.wishes, &self->random, run);
  g_auto(Draft) draft = make_draft(self->atlas, chosen, recipe.grain, run);
  g_autoptr(EchPlan) plan =
      draft.instance ? solve_draft(self, draft.instance, best, recipe.passes) : NULL;
  if (!plan)
    return;
  offer(run, self->atlas, plan);
  if (!ech_run_is_over(run))
    draft_closely(self, plan, refinement);
  if (bound_grain > 0 && !ech_run_is_over(run)) {
    double ceiling = ech_cover_find_ceiling(draft.scope, draft.instance, bound_grain, run);
    ech_run_prove(run, MIN(ceiling, self->atlas->people));
  }
}

/* With many facilities, a finer draft soon has as many sites as the whole model. */
static gboolean is_selective(const EchCoverAtlas *atlas, guint refinement) {
  EchCoverWishes wishes = wide_recipe(refinement).wishes;
  return (wishes.n_busiest + wishes.n_lacking) * (atlas->wanted[0] + atlas->wanted[1]) <=
         MOST_SHORTLISTED * atlas->sites->count;
}

void ech_cover_draft_start(EchRun *run, const EchCoverAtlas *atlas, guint n_generations) {
  Drafter self = {run, atlas, {ech_run_get_options(run)->seed}};
  find_first_plan(&self);
  for (guint generation = 0; generation < n_generations && !atlas->table; generation++)
    if (generation == 0 || is_selective(atlas, generation))
      refine(&self, generation, 0);
}

static double get_best_value(EchRun *run) {
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  return ech_plan_get_outcome(best)->objective;
}

static gboolean should_stop(EchRun *run, guint generation, gboolean settled) {
  const EchSolveOptions *options = ech_run_get_options(run);
  if (ech_run_is_over(run) || (options->generations > 0 && generation >= options->generations))
    return TRUE;
  if (ech_run_get_context(run)->quick)
    return generation > 0;
  return settled && options->generations == 0 && options->time_limit == 0 &&
         (!ech_run_may_reach_target(run) || generation >= TARGET_PATIENCE);
}

void ech_cover_draft_search(EchRun *run, const EchCoverAtlas *atlas) {
  Drafter self = {run, atlas, {ech_run_get_options(run)->seed}};
  find_first_plan(&self);
  gboolean settled = FALSE;
  for (guint generation = 0; !should_stop(run, generation, settled); generation++) {
    guint refinement = MIN(generation, N_REFINEMENTS);
    double before = get_best_value(run);
    refine(&self, refinement, generation <= N_REFINEMENTS ? BOUND_GRAIN / (1 + generation) : 0);
    ech_run_count(run, 1, 0, 0);
    settled = generation >= N_REFINEMENTS || get_best_value(run) - before < LEAST_GAIN * before;
  }
}
