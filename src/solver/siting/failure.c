/* Says which limit cannot hold, and how far it could go. */
#include "base/errors.h"
#include "base/format.h"
#include "model/goals.h"
#include "model/limits.h"
#include "model/rules.h"
#include "solver/choice/refusals.h"
#include "solver/siting/algorithms.h"
#include "solver/siting/search/search.h"

#include <glib/gi18n-lib.h>

#define N_TRIALS 9
/* Of one trial, in about nanoseconds. */
#define TRIAL_WORK 5e7
#define QUICK_TRIAL_WORK 1e7
#define WORK_PER_PAIR 500

static const EchPlace *get_point(const EchSitingInstance *instance, guint point) {
  return ech_places_get(ech_problem_get_places(instance->problem, ECH_ROLE_DEMAND),
                        instance->blocks->places[point]);
}

static gboolean may_open(const EchCandidates *candidates, guint candidate) {
  EchGroup group = candidates->at[candidate].group;
  return group == ECH_GROUP_FIXED || candidates->counts.most[group] > 0;
}

static gboolean refuse_no_facility(const EchSitingInstance *instance, guint level, GError **error) {
  const EchProblem *problem = instance->problem;
  const char *name = ech_problem_get_level_name(problem, level);
  double cheapest = INFINITY;
  for (guint site = 0; site < instance->blocks->n_sites &&
                       ech_problem_get_rule(problem, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0) != 0;
       site++)
    if (ech_problem_count_room(problem, site, level) > 0)
      cheapest = MIN(cheapest, ech_problem_get_price(problem, site, level));
  g_autofree char *price = ech_format_amount(cheapest);
  if (isfinite(cheapest) && isfinite(instance->candidates->budget))
    return ech_fail(
        error, ECH_ERROR_INFEASIBLE,
        _("No plan exists. %s: the goal needs one, and the budget would have to be %s to buy it."),
        name, price);
  return ech_fail(error, ECH_ERROR_INFEASIBLE,
                  _("No plan exists. %s: the goal needs one, and the rules leave none open."),
                  name);
}

/* With one at every site that may open; kind 1 is the trip to level 2. */
static gboolean check_trips(const EchSitingInstance *instance, guint kind, GError **error) {
  const EchCandidates *candidates = instance->candidates;
  const EchBlocks *blocks = instance->blocks;
  g_auto(EchTrips) trips;
  ech_trips_init(&trips, blocks, G_MAXDOUBLE);
  /* On straight lines one site reaches all. */
  for (guint i = 0; i < candidates->count && (blocks->table || trips.sites->len == 0); i++)
    if (candidates->at[i].level > kind && may_open(candidates, i))
      ech_trips_open(&trips, candidates->at[i].site);
  if (trips.sites->len == 0)
    return refuse_no_facility(instance, kind + 1, error);
  double people = 0, share = ech_problem_get_limit(instance->problem, ECH_RULE_SHARE, 0);
  guint largest = 0;
  for (guint point = 0; point < blocks->n_points; point++)
    if (trips.lengths.of_point[point] == G_MAXDOUBLE) {
      largest = people == 0 || blocks->weights[point] > blocks->weights[largest] ? point : largest;
      people += blocks->weights[point];
    }
  if (people <= ech_people_to_spare(blocks->total, share > 0 ? share : 100))
    return TRUE;
  g_autofree char *reached = ech_format_share(1 - people / blocks->total);
  return ech_fail(
      error, ECH_ERROR_INFEASIBLE,
      _("No plan exists. “%s” has no route to any site that may open, and only %s of the "
        "people have one. Give the others a site or a route, or choose the goal of cover."),
      ech_place_get_label(get_point(instance, largest)), reached);
}

/* The least share, in per cent, that a plan covers of the floors from `first` up to `end`. */
static double find_least_share(EchSitingState *state, guint first, guint end, guint *lowest) {
  double least = 100;
  ech_siting_violation(state);
  for (guint i = first; i < end; i++) {
    const EchFloor *floor = &state->model->floors[i];
    double share = 100 * (1 - (state->shortfalls[i] + floor->spare) / floor->total);
    *lowest = share < least ? i : *lowest;
    least = MIN(least, share);
  }
  return least;
}

typedef struct {
  double percent; /* below 0 when no plan keeps the other limits */
  guint lowest_zone;
} Reached;

/* Searches for the highest zone floor, or the highest least cover, by bisection. */
static Reached find_highest(EchRun *run, const EchSitingInstance *instance, EchSitingAim aim,
                            gboolean of_zones) {
  g_autoptr(EchNeighbours) neighbours = ech_neighbours_new(instance->candidates, instance->blocks);
  g_autofree EchUnits *units = ech_candidates_new_units(instance->candidates);
  EchRandom random = {ech_run_get_options(run)->seed};
  double *varied = of_zones ? &aim.zone_floor : &aim.min_cover, too_high = *varied;
  double work = ech_run_get_context(run)->quick ? QUICK_TRIAL_WORK : TRIAL_WORK;
  work = MIN(work, WORK_PER_PAIR * pow(instance->candidates->count + 10, 2));
  Reached reached = {-1};
  for (guint trial = 0;
       trial < N_TRIALS && !g_cancellable_is_cancelled(ech_run_get_context(run)->cancellable);
       trial++) {
    *varied = (MAX(reached.percent, 0) + too_high) / 2;
    g_autoptr(EchSitingModel) model =
        ech_siting_model_new(instance->candidates, instance->blocks, &aim, instance->model->reach);
    g_autoptr(EchSitingSearch) search =
        ech_siting_search_new(model, units, neighbours, &random, NULL);
    ech_siting_repair(search);
    ech_siting_improve(search, 0, (guint64)work, 0.3);
    memcpy(units, search->state->units, instance->candidates->count * sizeof *units);
    guint lowest = 0, unused = 0;
    double zones = find_least_share(search->state, 0, model->n_zone_floors, &lowest);
    double overall =
        find_least_share(search->state, model->n_zone_floors, model->n_floors, &unused);
    gboolean other_holds =
        of_zones ? overall >= aim.min_cover - 1e-9 : zones >= aim.zone_floor - 1e-9;
    if (other_holds && (of_zones ? zones : overall) > reached.percent)
      reached = (Reached){MAX(of_zones ? zones : overall, 0), lowest};
    if (reached.percent < *varied)
      too_high = *varied;
  }
  return reached;
}

gboolean ech_siting_check_zones(const EchSitingInstance *instance, GError **error) {
  const EchSitingModel *model = instance->model;
  if (!model || model->n_zone_floors == 0)
    return TRUE;
  EchSitingAim aim = {.zone_floor = model->aim.zone_floor};
  g_autoptr(EchSitingModel) floors_alone =
      ech_siting_model_new(model->candidates, model->blocks, &aim, model->reach);
  g_autofree EchUnits *units = ech_candidates_new_units(model->candidates);
  for (guint i = 0; i < model->candidates->count; i++)
    units[i] = may_open(model->candidates, i);
  g_autoptr(EchSitingState) state = ech_siting_state_new(floors_alone, units);
  if (ech_siting_violation(state) == 0)
    return TRUE;
  guint lowest = 0;
  g_autofree char *most =
      ech_format_reached(find_least_share(state, 0, floors_alone->n_floors, &lowest));
  g_autofree char *asked = ech_format_amount(aim.zone_floor);
  const char *advice = ech_rule_is_in_force(instance->problem, ECH_RULE_MIN_PEOPLE)
                           ? _("Lower it or the least town size, or widen the reach.")
                           : _("Lower it, widen the reach, or allow more sites.");
  return ech_fail(
      error, ECH_ERROR_INFEASIBLE,
      _("No plan exists. The zone floor of %s\u00a0%% (zone-floor) is too high: the sites that "
        "may open can cover no more than %s of “%s”. %s"),
      asked, most, model->blocks->zone_names[lowest], advice);
}

gboolean ech_siting_check_routes(const EchSitingInstance *instance, GError **error) {
  for (guint kind = 2; kind-- > 0;) {
    gboolean is_needed = instance->is_promise ? kind < ech_problem_get_n_levels(instance->problem)
                                              : instance->aim.trip_shares[kind] > 0;
    if (is_needed && !check_trips(instance, kind, error))
      return FALSE;
  }
  return TRUE;
}

static char *explain_floors(EchRun *run, const EchSitingInstance *instance) {
  const EchSitingAim *wanted = &instance->model->aim;
  EchSitingAim aim = {.zone_floor = wanted->zone_floor, .min_cover = wanted->min_cover};
  Reached overall = aim.min_cover > 0 ? find_highest(run, instance, aim, FALSE) : (Reached){-1};
  if (overall.percent >= 0 || instance->model->n_zone_floors == 0)
    return ech_blame_least_cover(aim.min_cover, overall.percent);
  aim.min_cover = 0;
  Reached zones = find_highest(run, instance, aim, TRUE);
  return ech_blame_zone_floor(aim.zone_floor, zones.percent,
                              instance->blocks->zone_names[zones.lowest_zone]);
}

void ech_siting_explain_failure(EchRun *run, const EchSitingInstance *instance, gboolean proved,
                                GError **error) {
  g_autofree char *reason = instance->model && instance->model->n_floors > 0
                                ? explain_floors(run, instance)
                                : g_strdup(_("The facilities are too few to give everybody a route "
                                             "to one. Allow more, or choose the goal of cover."));
  ech_refuse_plan(proved, reason, error);
}
