/* Says why there is no plan, from short searches that ask for less. */
#include "base/format.h"
#include "solver/capacity/algorithms.h"
#include "solver/choice/refusals.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define N_TRIALS 8
/* Of one trial, in about nanoseconds. */
#define TRIAL_WORK 5e7
#define QUICK_TRIAL_WORK 1e7
#define TRIAL_WORK_IN_FLOWS 4
#define WORK_PER_PAIR 500
#define TRIAL_HEAT 0.02

typedef struct {
  const EchCapacityModel *model;
  GCancellable *cancellable;
  EchRandom random;
  double work;
  EchUnits *units; /* the last trial's best, from which the next goes on */
} Inquiry;

/* Its state is the best that it met. */
static EchCapacitySearch *run_trial(Inquiry *self, EchCoverFloors floors) {
  EchCapacitySearch *search =
      ech_capacity_search_new(self->model, self->units, &floors, &self->random, NULL);
  if (!search)
    return NULL;
  ech_capacity_anneal(search, MAX((guint64)self->work, TRIAL_WORK_IN_FLOWS * search->first_work),
                      TRIAL_HEAT);
  ech_capacity_jump(search->state, search->best, INFINITY);
  memcpy(self->units, search->best, self->model->candidates->count * sizeof *self->units);
  return search;
}

/* A plan that is built with the floors in mind keeps them sooner than one that is mended. */
static void start_afresh(Inquiry *self) {
  memset(self->units, 0, self->model->candidates->first[ECH_GROUP_FIXED] * sizeof *self->units);
}

typedef struct {
  double percent; /* below 0 when no plan keeps the other limits */
  guint lowest;   /* a floor */
} Reached;

static Reached find_lowest(const EchCapacityState *state, guint first, guint end) {
  Reached reached = {100, first};
  for (guint floor = first; floor < end; floor++) {
    double total = ech_capacity_floor_total(state->model, floor);
    double percent = total > 0 ? 100 * ech_live_cover_count(state->cover, floor) / total : 100;
    reached = percent < reached.percent ? (Reached){percent, floor} : reached;
  }
  return reached;
}

/* Searches for the highest zone floor, or the highest least cover, by bisection. */
static Reached find_highest(Inquiry *self, EchCoverFloors floors, gboolean of_zones) {
  guint n_zones = self->model->zones->count;
  double *varied = of_zones ? &floors.of_each_zone : &floors.of_all, too_high = *varied;
  Reached reached = {-1};
  start_afresh(self);
  for (guint trial = 0; trial < N_TRIALS && !g_cancellable_is_cancelled(self->cancellable);
       trial++) {
    *varied = (MAX(reached.percent, 0) + too_high) / 2;
    g_autoptr(EchCapacitySearch) search = run_trial(self, floors);
    if (!search)
      break;
    Reached zones = find_lowest(search->state, 0, n_zones);
    Reached found = of_zones ? zones : find_lowest(search->state, n_zones, n_zones + 1);
    if (search->state->shortage == 0 && found.percent > reached.percent &&
        (of_zones || zones.percent >= floors.of_each_zone - 1e-9))
      reached = found;
    if (reached.percent >= *varied - 1e-9)
      continue;
    too_high = *varied;
    start_afresh(self);
  }
  return reached;
}

static char *blame_floors(Inquiry *self) {
  const EchCapacityModel *model = self->model;
  EchCoverFloors floors = model->floors;
  Reached overall = floors.of_all > 0 ? find_highest(self, floors, FALSE) : (Reached){-1};
  if (overall.percent >= 0 || floors.of_each_zone == 0 || model->zones->count == 0)
    return ech_blame_least_cover(floors.of_all, overall.percent);
  Reached zones = find_highest(self, (EchCoverFloors){floors.of_each_zone}, TRUE);
  return ech_blame_zone_floor(floors.of_each_zone, zones.percent,
                              model->zones->names[zones.lowest]);
}

static char *blame_shortage(const EchCapacityState *state) {
  double shortage = 0;
  for (guint trip = 0; trip < state->model->n_trips; trip++)
    shortage = MAX(shortage, ech_live_transport_get_shortage(state->transports[trip]));
  g_autofree char *unserved = ech_format_amount(shortage);
  g_autofree char *total = ech_format_amount(state->model->points->total_demand);
  return g_strdup_printf(_("The best plan found has no room or no route for %s of a demand of %s. "
                           "Allow more facilities, or raise their capacities."),
                         unserved, total);
}

static char *find_reason(Inquiry *self) {
  const EchCapacityModel *model = self->model;
  g_autoptr(EchCapacitySearch) search = run_trial(self, (EchCoverFloors){0});
  if (search && search->state->shortage > 0)
    return blame_shortage(search->state);
  if (model->floors.of_each_zone > 0 || model->floors.of_all > 0)
    return blame_floors(self);
  if (model->single_source)
    return g_strdup(_("The capacities are enough for split deliveries, but the clients do not fit "
                      "whole into the depots. Allow split deliveries, or raise the capacities."));
  return g_strdup(_("The facilities are too few to give everybody a route to one. Allow more, or "
                    "give the search longer."));
}

gboolean ech_capacity_explain_failure(EchRun *run, const EchCapacityModel *model, GError **error) {
  const EchSolveContext *context = ech_run_get_context(run);
  g_autofree EchUnits *units = ech_candidates_new_units(model->candidates);
  Inquiry inquiry = {model,
                     context->cancellable,
                     {ech_run_get_options(run)->seed},
                     MIN(context->quick ? QUICK_TRIAL_WORK : TRIAL_WORK,
                         WORK_PER_PAIR * pow(model->candidates->count + 10, 2)),
                     units};
  g_autofree char *reason = find_reason(&inquiry);
  return ech_refuse_plan(ech_run_has_no_plan(run), reason, error);
}
