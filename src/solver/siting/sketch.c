/* A large map is first searched in coarse copies, with merged points and fewer sites. Each has a
 * run of its own, as its costs are only estimates: its best plan is valued on all the points before
 * the real run sees it, and is where the next copy starts. */
#include "solver/siting/algorithms.h"
#include "solver/siting/model/thinning.h"

#include <echelon/rules.h>
#include <echelon/score.h>

/* A copy's size is its number of points, and of candidates in each group. */
#define FIRST_SIZE 3000
#define SIZE_PER_UNIT 12
#define LEAST_GROWTH 3
#define GROWTH 6
#define MOST_GROWN_SIZE 1.5e5
/* A copy is worth making if the map is so many times larger. */
#define LEAST_RATIO 4
/* A plan covers more merged people than real ones, so a copy's least cover is higher: in points of
 * per cent, by this over the root of its size. */
#define COVER_MARGIN 180
/* In about nanoseconds. A quick search gives each the same, and makes only two. */
#define WORK_PER_SIZE 6e4
#define QUICK_WORK 1e8
/* Of the searches that go on with the finest copy, and their number if the user sets no limit. */
#define MOST_WORK 4e9
#define SETTLED_SEARCHES 8

/* What a map may have at most for a search of its own. */
#define MAX_CANDIDATES 4e5
#define MAX_PRICED_TRIPS 4e9
#define MAX_LISTED_TRIPS 2.5e7
/* A point's lists have the candidates of about so many units, and no more than so many. */
#define UNITS_IN_LISTS 3
#define LONGEST_LISTS 30

static guint measure_size(const EchSitingInstance *outline) {
  /* A zone has too few points to merge. */
  guint size = outline->aim.zone_floor > 0 ? 0 : outline->blocks->n_points;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    size = MAX(size, ech_group_size(outline->candidates, group));
  return size;
}

static double choose_first_size(const EchSitingInstance *outline) {
  return MAX(FIRST_SIZE, SIZE_PER_UNIT * (double)ech_count_most_units(outline->candidates));
}

/* 0 if no finer copy is worth making. */
static double choose_next_size(const EchSitingInstance *outline, double size) {
  double next =
      fmin(fmin(GROWTH * size, MOST_GROWN_SIZE), (double)measure_size(outline) / LEAST_RATIO);
  return next >= LEAST_GROWTH * size ? next : 0;
}

gboolean ech_siting_needs_sketch(const EchSitingInstance *outline) {
  return outline->blocks->sites &&
         LEAST_RATIO * choose_first_size(outline) <= measure_size(outline);
}

gboolean ech_siting_can_finish(const EchSitingInstance *outline) {
  const EchCandidates *candidates = outline->candidates;
  double n_trips = outline->blocks->n_points *
                   (double)((outline->aim.trip_shares[0] > 0) + (outline->aim.trip_shares[1] > 0));
  double per_unit = candidates->count / (1.0 + ech_count_most_units(candidates));
  return candidates->count <= MAX_CANDIDATES && n_trips * per_unit <= MAX_PRICED_TRIPS &&
         n_trips * MIN(UNITS_IN_LISTS * per_unit, LONGEST_LISTS) <= MAX_LISTED_TRIPS;
}

/* Where a least cover proves hard to keep, copies first cover as many as they can, and after that
 * have all the points. */
typedef enum { USUAL, SEEKING_COVER, KEEPING_COVER } Stage;

typedef struct {
  EchRun *run;
  const EchSitingInstance *outline;
  EchPlan *plan; /* to go on from; NULL at first */
  EchRandom random;
  Stage stage;
} Sketch;

/* Flags the candidates of a plan, which may be NULL. */
static guint8 *flag_open(const EchCandidates *candidates, const EchUnits *units) {
  guint8 *flags = g_new0(guint8, candidates->count + 1);
  for (guint i = 0; units && i < candidates->count; i++)
    flags[i] = units[i] > 0;
  return flags;
}

static EchSitingInstance *outline_copy(const Sketch *self, guint size) {
  const EchSitingInstance *whole = self->outline;
  const EchCandidates *candidates = whole->candidates;
  /* A promise to all is as hard to keep for one person as for a city. */
  gboolean evenly = whole->is_promise && ech_siting_count_spare(whole) == 0;
  g_autofree EchUnits *units = self->plan ? ech_candidates_read_plan(candidates, self->plan) : NULL;
  g_autofree guint8 *is_kept = flag_open(candidates, units);
  ech_thin_candidates(candidates, whole->blocks, size, evenly, is_kept);
  gboolean merges =
      whole->aim.zone_floor == 0 && whole->blocks->n_points > size && self->stage != KEEPING_COVER;
  g_autoptr(GArray) points = merges ? ech_thin_points(whole->blocks, size, evenly) : NULL;
  EchSitingInstance *copy = ech_siting_instance_outline_part(whole, is_kept, points);
  if (self->stage == SEEKING_COVER)
    copy->aim = (EchSitingAim){.values_cover = TRUE, .zone_floor = whole->aim.zone_floor};
  else if (merges && copy->aim.min_cover > 0)
    copy->aim.min_cover = MIN(copy->aim.min_cover + COVER_MARGIN / sqrt(size), 100);
  return copy;
}

/* On all the points, but with no candidates other than its own. */
static double find_objective(const Sketch *self, const EchPlan *plan, const EchUnits *units) {
  if (self->outline->is_promise)
    return ech_siting_find_promise(self->outline, units);
  g_autofree guint8 *is_open = flag_open(self->outline->candidates, units);
  g_autoptr(EchSitingInstance) own = ech_siting_instance_outline_part(self->outline, is_open, NULL);
  if (!ech_siting_instance_complete(own, NULL, NULL))
    return NAN;
  g_autofree EchUnits *own_units = ech_candidates_read_plan(own->candidates, plan);
  g_autoptr(EchSitingState) state = ech_siting_state_new(own->model, own_units);
  return ech_siting_violation(state) == 0 ? ech_run_signed(self->run, ech_siting_cost(state)) : NAN;
}

/* The plan to go on from is then the run's best, or this one if the run has none. */
static void offer(Sketch *self, const EchPlan *found) {
  const EchSitingInstance *outline = self->outline;
  g_autofree EchUnits *units = ech_candidates_read_plan(outline->candidates, found);
  g_autoptr(EchPlan) plan = ech_candidates_make_plan(outline->candidates, units);
  double objective =
      ech_plan_check(plan, outline->problem, NULL) ? find_objective(self, plan, units) : NAN;
  ech_run_offer(self->run, ech_plan_copy(plan), objective);
  /* The only bound that a copy can prove is that of a plan with no fault. */
  if (objective == (ech_problem_maximises(outline->problem) ? outline->blocks->total : 0))
    ech_run_prove(self->run, objective);
  EchPlan *best = ech_run_ref_best(self->run);
  g_clear_pointer(&self->plan, ech_plan_unref);
  self->plan = best ? best : g_steal_pointer(&plan);
}

/* FALSE if the copy could not be searched. */
static gboolean search_copy(Sketch *self, double size, double work) {
  g_autoptr(EchSitingInstance) copy = outline_copy(self, (guint)size);
  if (ech_run_is_over(self->run) || !ech_siting_instance_complete(copy, self->run, NULL))
    return FALSE;
  g_autoptr(EchRun) run = ech_run_new_part(self->run, ech_random_next(&self->random));
  g_autoptr(EchPursuit) pursuit = ech_pursue(run, copy, self->plan);
  if (!ech_siting_search(pursuit, (EchSearchEnd){.work = work}, NULL))
    return FALSE;
  g_autoptr(EchPlan) found = ech_run_ref_best(run);
  if (found)
    offer(self, found);
  g_autoptr(EchPlan) best = ech_run_ref_best(self->run);
  if (self->outline->aim.min_cover > 0 && (!best || self->stage != USUAL))
    self->stage = best ? KEEPING_COVER : SEEKING_COVER;
  return TRUE;
}

EchPlan *ech_siting_sketch(EchRun *run, const EchSitingInstance *outline) {
  const EchSolveContext *context = ech_run_get_context(run);
  Sketch sketch = {run, outline, .random = {ech_run_get_options(run)->seed}};

  double first = choose_first_size(outline), last = context->quick ? GROWTH * first : INFINITY;
  double size = first;
  if (context->warm_start) {
    offer(&sketch, context->warm_start);
    size = fmax(first, choose_next_size(outline, first));
  }
  while (size > 0 && size <= last && !ech_run_is_over(run)) {
    Stage stage = sketch.stage;
    if (!search_copy(&sketch, size,
                     context->quick ? QUICK_WORK : MIN(WORK_PER_SIZE * size, MOST_WORK)))
      break;
    size = stage == sketch.stage ? choose_next_size(outline, size) : size;
  }
  return sketch.plan;
}

void ech_siting_sketch_on(EchRun *run, const EchSitingInstance *outline, const EchPlan *plan) {
  const EchSolveOptions *options = ech_run_get_options(run);
  Sketch sketch = {run, outline, plan ? ech_plan_ref(plan) : NULL, {~options->seed}};
  double size = choose_first_size(outline);
  while (choose_next_size(outline, size) > 0)
    size = choose_next_size(outline, size);
  guint64 n_searches = options->generations > 0  ? options->generations
                       : options->time_limit > 0 ? G_MAXUINT64
                                                 : SETTLED_SEARCHES;
  for (guint64 done = 0; done < n_searches && size >= FIRST_SIZE && !ech_run_is_over(run); done++) {
    if (search_copy(&sketch, size, MOST_WORK))
      ech_run_count(run, 1, 0, 0);
    else
      size /= GROWTH;
  }
  g_clear_pointer(&sketch.plan, ech_plan_unref);
}
