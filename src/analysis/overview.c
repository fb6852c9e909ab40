#include "analysis/overview.h"

#include "analysis/studies.h"
#include "model/kinds/coverage.h"
#include "model/limits.h"
#include "model/space/distances.h"
#include "model/space/nearest.h"
#include "wording/describe.h"
#include "wording/labels.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>

static double find_mean_trip(const EchResult *result, gboolean advanced) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  const EchPointResult *nearest = ech_result_get_nearest(result);
  double sum = 0, people = 0;
  for (guint point = 0; point < result->n_points; point++) {
    double distance = (advanced ? nearest[point].advanced : nearest[point].basic).distance;
    if (isfinite(distance)) {
      sum += ech_places_get(demand, point)->weight * distance;
      people += ech_places_get(demand, point)->weight;
    }
  }
  return people > 0 ? sum / people : NAN;
}

static double count_without_way(const EchResult *result, gboolean advanced) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  const EchPointResult *nearest = ech_result_get_nearest(result);
  double people = 0;
  for (guint point = 0; point < result->n_points; point++)
    if (isinf((advanced ? nearest[point].advanced : nearest[point].basic).distance))
      people += ech_places_get(demand, point)->weight;
  return people;
}

static void measure_trips(EchOverview *overview) {
  overview->without_way = count_without_way(overview->result, FALSE);
  overview->ninth_decile = ech_result_find_ninth_decile(overview->result);
  overview->mean_trip = find_mean_trip(overview->result, FALSE);
  overview->mean_advanced_trip = find_mean_trip(overview->result, TRUE);
}

static void find_worst_zone(EchOverview *overview) {
  g_autoptr(GArray) zones = ech_result_rank_zones(overview->result);
  for (guint i = 0; i < zones->len; i++) {
    const EchZoneFigures *zone = &g_array_index(zones, EchZoneFigures, i);
    if (!*zone->name || zone->total == 0)
      continue;
    if (!overview->worst_zone.name)
      overview->worst_zone = *zone;
    overview->n_zones_without_cover += zone->covered == 0;
  }
}

static void measure_today(EchOverview *overview) {
  const EchResult *result = overview->result;
  g_autoptr(EchPlan) existing = ech_plan_new();
  ech_plan_open_existing(existing, result->problem);
  guint count;
  ech_plan_get_facilities(existing, &count);
  overview->today = overview->covered_today = NAN;
  if (count == 0)
    return;
  g_autoptr(EchCoverageScore) score =
      result->flows ? ech_coverage_score_new(result->problem, existing)
                    : ech_coverage_score_within(result->problem, existing, &result->radii);
  overview->covered_today = score->covered;
  overview->today =
      ech_goal_is_cover(result->problem) ? score->covered : ech_evaluate(result->problem, existing);
}

EchOverview *ech_overview_new(const EchProblem *problem, const EchPlan *plan) {
  if (!plan || !ech_problem_has_reach(problem))
    return NULL;
  EchOverview *overview = g_new0(EchOverview, 1);
  const EchResult *result = overview->result = ech_result_find(problem, plan);
  overview->has_cover = isfinite(result->radii.r1);
  overview->total = result->total;
  overview->covered = result->by_status[ECH_SERVED];
  overview->objective =
      ech_goal_is_cover(problem) ? overview->covered : ech_evaluate(problem, plan);
  overview->spent =
      ech_rule_is_in_force(problem, ECH_RULE_BUDGET) ? ech_plan_sum_prices(plan, problem) : NAN;
  measure_trips(overview);
  find_worst_zone(overview);
  measure_today(overview);
  overview->closures = ech_closures_new(result);
  return overview;
}

void ech_overview_free(EchOverview *overview) {
  g_clear_pointer(&overview->closures, ech_closures_free);
  ech_result_unref(overview->result);
  g_free(overview);
}

static char *format_trip(const EchProblem *problem, double distance, gboolean miles) {
  return ech_format_distance(distance, ech_problem_get_unit(problem), miles);
}

char *ech_overview_dup_headline(const EchOverview *overview, gboolean miles) {
  const EchProblem *problem = overview->result->problem;
  EchGoalId goal = ech_problem_get_goal(problem);
  g_autofree char *figure = ech_format_objective(problem, overview->objective, miles);
  if (isinf(overview->objective))
    return g_strdup(overview->result->flows ? _("No room for everybody")
                                            : _("Some cannot be reached"));
  if (goal == ECH_GOAL_TRAVEL)
    return g_strdup_printf(_("Mean trip %s"), figure);
  if (goal == ECH_GOAL_WORST) {
    g_autofree char *promised = ech_format_percent_rule(problem, ECH_RULE_SHARE);
    return g_strdup_printf(_("%s within %s"), promised, figure);
  }
  g_autofree char *share =
      ech_format_share(ech_result_get_share(overview->result, overview->objective));
  return g_strdup_printf(goal == ECH_GOAL_BACKUP ? _("%s find a unit free") : _("%s covered"),
                         share);
}

char *ech_overview_dup_caption(const EchOverview *overview, gboolean miles) {
  const EchProblem *problem = overview->result->problem;
  EchMeasure measure = ech_goal_of(problem)->measure;
  if (measure == ECH_MEASURE_TRIPS) {
    g_autofree char *everybody =
        ech_describe_people(problem, ech_problem_count_travellers(problem));
    return g_strdup_printf(ech_problem_get_n_levels(problem) == 2 ? _("for %s, over both services")
                                                                  : _("for %s"),
                           everybody);
  }
  if (ech_weighs_in_shares(problem))
    return g_strdup(_("The weights are shares of the people"));
  g_autofree char *part =
      ech_format_number(measure == ECH_MEASURE_PEOPLE ? overview->objective : overview->covered, 0);
  g_autofree char *total = ech_format_number(overview->total, 0);
  return g_strdup_printf(ech_counts_places(problem) ? _("%s of %s places") : _("%s of %s people"),
                         part, total);
}

static void add_cover(const EchOverview *overview, gboolean miles, GArray *figures) {
  const EchResult *result = overview->result;
  const EchProblem *problem = result->problem;
  if (!overview->has_cover)
    return;
  if (!ech_goal_is_cover(problem))
    ech_add_figure(figures, ech_weight_title(problem, ECH_WEIGHT_COVERED),
                   ech_describe_part(overview->covered, overview->total));
  if (result->radii.n_levels == 1 || (result->flows && !result->serves_all))
    return;
  if (!ech_problem_states_reach(problem)) {
    ech_add_figure(figures, _("Advanced service within"),
                   format_trip(problem, result->radii.r2, miles));
    return;
  }
  ech_add_figure(figures, _("With the basic service"),
                 ech_describe_part(ech_result_count_with(result, FALSE), result->total));
  ech_add_figure(figures, _("With the advanced service"),
                 ech_describe_part(ech_result_count_with(result, TRUE), result->total));
}

/* A trip past the horizon is at least that long, which bounds the mean of everybody. */
static char *describe_mean_trip(const EchOverview *overview, gboolean advanced, gboolean miles) {
  const EchResult *result = overview->result;
  double horizon = ech_problem_get_horizon(result->problem);
  double known = advanced ? overview->mean_advanced_trip : overview->mean_trip;
  double unknown = ech_result_get_share(result, count_without_way(result, advanced));
  if (unknown == 0 || isinf(horizon))
    return format_trip(result->problem, known, miles);
  g_autofree char *least =
      format_trip(result->problem, known + unknown * fmax(horizon - known, 0), miles);
  return g_strdup_printf(_("over %s"), least);
}

static char *describe_ninth_decile(const EchOverview *overview, gboolean miles) {
  const EchProblem *problem = overview->result->problem;
  double horizon = ech_problem_get_horizon(problem);
  if (isfinite(overview->ninth_decile) || isinf(horizon))
    return format_trip(problem, overview->ninth_decile, miles);
  g_autofree char *least = format_trip(problem, horizon, miles);
  return g_strdup_printf(_("over %s"), least);
}

static char *describe_longest_trip(const EchResult *result, gboolean miles) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  const EchPointResult *nearest = ech_result_get_nearest(result);
  guint farthest = 0;
  double longest = 0;
  for (guint point = 0; point < result->n_points; point++)
    if (ech_places_get(demand, point)->weight > 0 && nearest[point].basic.distance > longest) {
      longest = nearest[point].basic.distance;
      farthest = point;
    }
  g_autofree char *trip = format_trip(result->problem, longest, miles);
  return g_strdup_printf("%s, %s", ech_label_place(demand, farthest), trip);
}

static void add_trips(const EchOverview *overview, gboolean miles, GArray *figures) {
  const EchProblem *problem = overview->result->problem;
  gboolean two_levels = ech_problem_get_n_levels(problem) == 2;
  if (isnan(overview->mean_trip))
    return;
  if (two_levels || ech_goal_of(problem)->measure != ECH_MEASURE_TRIPS)
    ech_add_figure(figures, two_levels ? _("Mean trip, basic") : _("Mean trip"),
                   describe_mean_trip(overview, FALSE, miles));
  if (!isnan(overview->mean_advanced_trip))
    ech_add_figure(figures, _("Mean trip, advanced"), describe_mean_trip(overview, TRUE, miles));
  ech_add_figure(figures, two_levels ? _("Nine in ten within, basic") : _("Nine in ten within"),
                 describe_ninth_decile(overview, miles));
  /* A promise to most people says nothing of the rest, who may be a whole island. */
  if (ech_problem_get_goal(problem) == ECH_GOAL_WORST && overview->covered < overview->total &&
      overview->without_way == 0)
    ech_add_figure(figures, _("Longest trip"), describe_longest_trip(overview->result, miles));
  if (overview->without_way > 0 && isinf(ech_problem_get_horizon(problem)))
    ech_add_figure(figures, _("No known trip, not in the mean"),
                   ech_describe_part(overview->without_way, overview->total));
}

static void add_worst_zone(const EchOverview *overview, gboolean miles, GArray *figures) {
  const EchZoneFigures *zone = &overview->worst_zone;
  if (!zone->name)
    return;
  gboolean is_covered = zone->covered >= zone->total;
  g_autofree char *figure = is_covered
                                ? format_trip(overview->result->problem, zone->mean_trip, miles)
                                : ech_format_share(zone->covered / zone->total);
  ech_add_figure(figures, _("Worst zone"),
                 g_strdup_printf(is_covered ? _("%s, mean trip %s") : _("%s, %s covered"),
                                 zone->name, figure));
  if (overview->n_zones_without_cover > 1)
    ech_add_figure(figures, _("Zones with nobody covered"),
                   ech_format_amount(overview->n_zones_without_cover));
}

static const char *const titles_of_today[ECH_N_GOALS] = {
    [ECH_GOAL_COVER] = N_("Covered today"),
    [ECH_GOAL_TRAVEL] = N_("Mean trip today"),
    [ECH_GOAL_WORST] = N_("Promise today"),
    [ECH_GOAL_BACKUP] = N_("Find a unit free today"),
};

static void add_changes(const EchOverview *overview, gboolean miles, GArray *figures) {
  const EchProblem *problem = overview->result->problem;
  if (!isnan(overview->spent)) {
    g_autofree char *spent = ech_format_amount(overview->spent);
    g_autofree char *budget = ech_format_amount(ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0));
    ech_add_figure(figures, _("Spent"), g_strdup_printf(_("%s of %s"), spent, budget));
  }
  if (isfinite(overview->today))
    ech_add_figure(figures, _(titles_of_today[ech_problem_get_goal(problem)]),
                   ech_describe_objective(problem, overview->today, miles));
  const EchClosures *closures = overview->closures;
  if (!closures)
    return;
  if (closures->count > closures->n_moved)
    ech_add_figure(figures, _("Sites closed"),
                   ech_format_amount(closures->count - closures->n_moved));
  if (closures->n_moved > 0)
    ech_add_figure(figures, _("Sites moved"), ech_format_amount(closures->n_moved));
  ech_add_figure(figures, _("Travel farther than today"),
                 ech_describe_part(closures->losers.farther, overview->total));
  if (overview->has_cover)
    ech_add_figure(figures, _("Lose their cover"),
                   ech_describe_part(closures->losers.uncovered, overview->total));
}

GArray *ech_overview_list_figures(const EchOverview *overview, gboolean miles) {
  GArray *figures = ech_figures_new();
  add_cover(overview, miles, figures);
  if (overview->result->flows)
    ech_add_load_figures(overview->result, figures);
  add_trips(overview, miles, figures);
  add_worst_zone(overview, miles, figures);
  add_changes(overview, miles, figures);
  return figures;
}

guint ech_overview_name_figures(const EchOverview *overview, EchNamedFigure *figures) {
  const EchProblem *problem = overview->result->problem;
  EchLosers losers = overview->closures ? overview->closures->losers : (EchLosers){0};
  gboolean may_close = ech_rule_is_in_force(problem, ECH_RULE_CLOSE);
  const struct {
    gboolean applies;
    EchNamedFigure figure;
  } all[ECH_N_OVERVIEW_FIGURES] = {
      {TRUE, {"total", overview->total}},
      {TRUE, {"covered", overview->has_cover ? overview->covered : NAN}},
      {TRUE, {"mean_trip", overview->mean_trip}},
      {ech_problem_get_n_levels(problem) == 2,
       {"mean_advanced_trip", overview->mean_advanced_trip}},
      {TRUE, {"ninth_decile_trip", overview->ninth_decile}},
      {ech_problem_get_costs(problem) != NULL, {"without_trip", overview->without_way}},
      {!isnan(overview->today), {"objective_today", overview->today}},
      {overview->result->flows != NULL, {"turned_away", overview->result->turned_away}},
      {!isnan(overview->spent), {"spent", overview->spent}},
      {may_close, {"travel_farther", losers.farther}},
      {may_close, {"lose_cover", overview->has_cover ? losers.uncovered : NAN}},
  };
  guint count = 0;
  for (guint i = 0; i < G_N_ELEMENTS(all); i++)
    if (all[i].applies)
      figures[count++] = all[i].figure;
  return count;
}

/* The shortest trip of anybody; it takes the trips. */
static double find_shortest(const EchProblem *problem, EchCost *nearest) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double shortest = INFINITY;
  for (guint point = 0; point < ech_places_get_count(demand); point++)
    if (ech_places_get(demand, point)->weight > 0)
      shortest = fmin(shortest, nearest[point].cost);
  g_free(nearest);
  return shortest;
}

/* NULL when some of the level's sites are within reach of somebody. */
static char *explain_level(const EchResult *result, guint level, gboolean miles) {
  const EchProblem *problem = result->problem;
  const char *name = ech_problem_get_level_name(problem, level);
  double radius = level == 1 ? result->radii.r1 : result->radii.r2;
  gboolean has_any = FALSE;
  for (guint i = 0; i < result->n_facilities; i++)
    has_any |= result->open[i].level == level;
  if (!has_any)
    return g_strdup_printf(level == 1
                               ? _("%s: the plan has none to reach anybody. Add at least one.")
                               : _("%s: the plan has none, so the advanced service reaches "
                                   "no one. Add one, or plan with one level."),
                           name);
  double shortest = find_shortest(problem, ech_find_nearest_possible(problem, level));
  if (isinf(shortest))
    return g_strdup_printf(_("%s: no site can reach any of the demand. Check that the travel costs "
                             "belong to these places, or try a longer reach."),
                           name);
  if (ech_is_within(shortest, radius))
    return NULL;
  g_autofree char *nearest = format_trip(problem, shortest, miles);
  g_autofree char *reach = format_trip(problem, radius, miles);
  return g_strdup_printf(_("%s: the nearest site is %s from anybody, and the reach is %s. Check "
                           "the reach, its unit and the sites’ positions."),
                         name, nearest, reach);
}

static char *find_reason(const EchResult *result, gboolean miles) {
  if (result->total == 0)
    return g_strdup(_("The demand holds no people to reach. Check its column of weights."));
  if (result->turned_away > 0)
    return g_strdup(_("The facilities within reach have no capacity."));
  char *reason = explain_level(result, result->radii.n_levels, miles);
  if (reason)
    return reason;
  return g_strdup(ech_result_count_with(result, TRUE) > 0
                      ? _("Those whom the advanced service reaches lack the basic one. Add a "
                          "facility near them, or lengthen its reach.")
                      : _("No facility of this plan is within reach of anybody, though other "
                          "sites are."));
}

char *ech_explain_no_cover(const EchProblem *problem, const EchPlan *plan, gboolean miles) {
  if (!plan || !ech_problem_has_reach(problem))
    return NULL;
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  if (result->by_status[ECH_SERVED] > 0)
    return NULL;
  g_autofree char *reason = find_reason(result, miles);
  return g_strdup_printf(_("Nobody is covered. %s"), reason);
}
