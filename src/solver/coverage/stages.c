/* Which models a problem gets: the whole one, drafts and then the whole one, or drafts alone. */
#include "solver/coverage/algorithms.h"
#include "solver/coverage/draft/draft.h"
#include "solver/coverage/hybrid/hybrid.h"

/* A model's bulk is its spans and this many for each point and site: memory and time go by it. */
#define BULK_OF_PLACE 10
/* Above this, the whole model is slow to give a first plan. */
#define DRAFTED_BULK 2e6
/* Each such factor more in bulk is worth another generation of drafts before it. */
#define BULK_PER_DRAFT 2.5
/* Above these it is not built: after an edit, and to stay within a gigabyte. */
#define MOST_QUICK_BULK 3e6
#define MOST_BULK 3.6e7
/* About what it takes to get a plan and a bound from the whole model. */
#define SECONDS_PER_BULK 2e-7

/* The hybrid's work after an edit. */
#define QUICK_WORK 4e7

static double find_bulk(EchCoverForecast forecast) {
  return forecast.spans_by_site + forecast.spans_by_point + BULK_OF_PLACE * forecast.n_places;
}

static EchCoverAtlas *make_atlas(EchRun *run) {
  return ech_cover_atlas_new(ech_run_get_problem(run), ech_run_get_pool(run));
}

gboolean ech_cover_prepare(EchRun *run, EchCoverInstance **instance, GError **error) {
  g_autoptr(EchCoverAtlas) atlas = make_atlas(run);
  if (!ech_cover_check_forecast(ech_cover_forecast(ech_cover_whole_scope(atlas)), error))
    return FALSE;
  *instance = ech_cover_instance_new(ech_cover_whole_scope(atlas), run);
  if (!*instance)
    ech_cover_sketch(run, atlas);
  return TRUE;
}

/* The first generation is the first to finish a plan, unless it is cut short. */
static gboolean lacks_finished_plan(EchRun *run) {
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  return !best || (ech_run_is_interrupted(run) && ech_plan_get_outcome(best)->generations <= 1);
}

static EchCoverModel *search_whole(EchRun *run, const EchCoverAtlas *atlas, double bulk,
                                   EchCoverInstance **instance) {
  const EchSolveContext *context = ech_run_get_context(run);
  if (bulk > DRAFTED_BULK)
    ech_cover_draft_start(run, atlas, 1 + (guint)(log(bulk / DRAFTED_BULK) / log(BULK_PER_DRAFT)));
  g_autoptr(EchPlan) drafted = ech_run_ref_best(run);
  *instance =
      ech_run_is_over(run) ? NULL : ech_cover_instance_new(ech_cover_whole_scope(atlas), run);
  EchCoverModel *rest =
      *instance ? ech_cover_search(run, *instance, drafted ? drafted : context->warm_start,
                                   context->quick ? QUICK_WORK : 0)
                : NULL;
  if (!drafted && lacks_finished_plan(run))
    ech_cover_sketch(run, atlas);
  return rest;
}

gboolean ech_cover_search_whole(EchRun *run, EchCoverInstance **instance, EchCoverModel **rest,
                                GError **error) {
  g_autoptr(EchCoverAtlas) atlas = make_atlas(run);
  EchCoverForecast forecast = ech_cover_forecast(ech_cover_whole_scope(atlas));
  if (!ech_cover_check_forecast(forecast, error))
    return FALSE;
  *rest = search_whole(run, atlas, find_bulk(forecast), instance);
  return TRUE;
}

static gboolean can_afford(EchRun *run, double bulk) {
  return bulk <= DRAFTED_BULK ||
         (bulk <= (ech_run_get_context(run)->quick ? MOST_QUICK_BULK : MOST_BULK) &&
          bulk * SECONDS_PER_BULK <= ech_run_get_seconds_left(run));
}

gboolean ech_cover_solve_hybrid(EchRun *run, GError **error) {
  g_autoptr(EchCoverAtlas) atlas = make_atlas(run);
  EchCoverForecast forecast = ech_cover_forecast(ech_cover_whole_scope(atlas));
  if (!atlas->table && !can_afford(run, find_bulk(forecast))) {
    ech_cover_draft_search(run, atlas);
    return TRUE;
  }
  if (atlas->table && !ech_cover_check_forecast(forecast, error))
    return FALSE;
  g_autoptr(EchCoverInstance) instance = NULL;
  g_autoptr(EchCoverModel) rest = search_whole(run, atlas, find_bulk(forecast), &instance);
  return TRUE;
}
