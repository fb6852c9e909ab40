/* How many facilities are needed: the objective against a count, or against the budget. */
#include "analysis/counts.h"

#include "analysis/studies.h"
#include "analysis/variants.h"
#include "base/errors.h"
#include "model/limits.h"
#include "model/rules.h"
#include "wording/describe.h"
#include "wording/facilities.h"

#include <glib/gi18n-lib.h>

#define SUGGESTED_STEPS 12
#define STEPS_TO_BUDGET 5
#define MAX_BUDGETS 1000

static void clear_point(gpointer point) { ech_curve_point_clear(point); }

GArray *ech_curve_new(void) {
  GArray *points = g_array_new(FALSE, FALSE, sizeof(EchCurvePoint));
  g_array_set_clear_func(points, clear_point);
  return points;
}

typedef struct {
  const EchSolveOptions *options;
  GCancellable *cancellable;
  GArray *points;
  GError *failure; /* of the last point */
} Curve;

static const EchPlan *get_last_plan(const Curve *curve) {
  guint count = curve->points->len;
  return count > 0 ? g_array_index(curve->points, EchCurvePoint, count - 1).plan : NULL;
}

/* Gives the point its plan. A point that has none is no fault, so the curve goes on. */
static gboolean solve_point(Curve *curve, EchCurvePoint *point) {
  EchSolveContext context = {get_last_plan(curve), TRUE, .cancellable = curve->cancellable};
  g_clear_error(&curve->failure);
  point->plan = ech_solve_variant(point->problem, curve->options, &context, &curve->failure);
  if (point->plan || g_error_matches(curve->failure, ECH_ERROR, ECH_ERROR_INFEASIBLE))
    return TRUE;
  g_array_set_size(curve->points, 0);
  return FALSE;
}

static GArray *finish(Curve *curve, GError **error) {
  if (curve->points->len > 0 || !curve->failure) {
    g_clear_error(&curve->failure);
    return curve->points;
  }
  g_array_unref(curve->points);
  g_propagate_error(error, curve->failure);
  return NULL;
}

/* More facilities never do worse: the smaller plan, filled up with any sites, shows it. */
static void keep_from_worsening(const EchPlan *before, guint level, EchCurvePoint *point) {
  const EchProblem *problem = point->problem;
  if (!before || !ech_problem_has_reach(problem) ||
      !ech_objective_beats(problem, ech_plan_get_objective(before),
                           ech_plan_get_objective(point->plan)))
    return;
  g_autoptr(EchPlan) filled = ech_plan_copy(before);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  guint lacking = point->count - ech_plan_count_new(before, problem, level);
  for (guint site = 0; site < n_sites && lacking > 0; site++) {
    int facility = ech_plan_find(filled, site, level);
    guint units = facility < 0 ? 0 : ech_plan_get_units(filled, facility);
    guint most = ech_problem_count_room(problem, site, level);
    most += most > 0 && ech_problem_get_slot(problem, site, level) == ECH_SLOT_EXISTING;
    guint added = most > units ? MIN(most - units, lacking) : 0;
    if (added > 0)
      ech_plan_set_units(filled, site, level, units + added);
    lacking -= added;
  }
  if (!ech_plan_check(filled, problem, NULL))
    return;
  EchOutcome outcome = *ech_plan_get_outcome(point->plan);
  outcome.objective = ech_evaluate(problem, filled);
  ech_plan_set_outcome(filled, &outcome);
  ech_plan_unref(point->plan);
  point->plan = g_steal_pointer(&filled);
}

EchCurveRange ech_curve_suggest_range(const EchProblem *problem, const EchPlan *plan, guint level) {
  int ruled = ech_study_of(problem)->get_count(problem, level);
  guint count = ruled == ECH_ANY_COUNT && plan ? ech_plan_count_new(plan, problem, level)
                                               : (guint)MAX(ruled, 0);
  guint most = ech_count_room_on_level(problem, level);
  guint last = MIN(MAX(2 * count, SUGGESTED_STEPS - 2), most);
  guint step = MAX(1, (last + SUGGESTED_STEPS - 1) / SUGGESTED_STEPS);
  /* The steps pass through the count in use. */
  return (EchCurveRange){level, MIN(count % step, last), last, step};
}

GArray *ech_curve_solve(const EchProblem *problem, const EchSolveOptions *options,
                        EchCurveRange range, EchCurveFunc found, gpointer data,
                        GCancellable *cancellable, GError **error) {
  g_return_val_if_fail(range.step > 0 && range.level >= 1, NULL);
  Curve curve = {options, cancellable, ech_curve_new()};
  guint room = ech_count_room_on_level(problem, range.level);
  for (guint64 count = range.first; count <= MIN(range.last, MAX(range.first, room));
       count += range.step) {
    g_auto(EchCurvePoint) point = {count, ech_problem_copy(problem)};
    ech_study_of(problem)->set_count(point.problem, range.level, point.count);
    if (!solve_point(&curve, &point))
      break;
    if (!point.plan)
      continue;
    keep_from_worsening(get_last_plan(&curve), range.level, &point);
    ech_curve_take_point(curve.points, &point, found, data);
  }
  return finish(&curve, error);
}

static char *describe_gain(const EchCurvePoint *now, const EchCurvePoint *next, guint level,
                           gboolean miles) {
  static const char *const sentences[] = {
      [ECH_MEASURE_PEOPLE] = N_("One more, for %s in all, would gain %s."),
      [ECH_MEASURE_TRIPS] = N_("One more, for %s in all, would take %s off the mean trip."),
      [ECH_MEASURE_DISTANCE] = N_("One more, for %s in all, would take %s off the promised reach."),
      [ECH_MEASURE_MONEY] = N_("One more, for %s in all, would save %s."),
  };
  const EchProblem *problem = now->problem;
  double before = ech_plan_get_objective(now->plan), after = ech_plan_get_objective(next->plan);
  g_autofree char *all = ech_describe_facilities(problem, level, next->count);
  if (!isfinite(before - after))
    return NULL;
  if (!ech_objective_beats(problem, after, before))
    return g_strdup_printf(_("One more, for %s in all, would gain nothing."), all);
  EchMeasure measure = ech_goal_of(problem)->measure;
  g_autofree char *gain = measure == ECH_MEASURE_PEOPLE
                              ? ech_describe_people(problem, after - before)
                              : ech_format_objective_change(problem, before - after, miles);
  return g_strdup_printf(_(sentences[measure]), all, gain);
}

char *ech_describe_one_more(const EchProblem *problem, const EchSolveOptions *options, guint level,
                            gboolean miles, GCancellable *cancellable, EchCurvePoint *next) {
  int count = ech_study_of(problem)->get_count(problem, level);
  if (count == ECH_ANY_COUNT || ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    return NULL;
  g_autoptr(GArray) points = ech_curve_solve(
      problem, options, (EchCurveRange){level, count, count + 1, 1}, NULL, NULL, cancellable, NULL);
  if (!points || points->len < 2)
    return NULL;
  const EchCurvePoint *pair = (const EchCurvePoint *)points->data;
  if (next)
    *next = (EchCurvePoint){pair[1].count, ech_problem_ref(pair[1].problem),
                            ech_plan_ref(pair[1].plan)};
  g_autofree char *gain = describe_gain(&pair[0], &pair[1], level, miles);
  if (!gain ||
      (ech_plan_get_outcome(pair[0].plan)->optimal && ech_plan_get_outcome(pair[1].plan)->optimal))
    return g_steal_pointer(&gain);
  return g_strjoin(" ", gain, _("This is not proved."), NULL);
}

EchBudgetRange ech_budget_curve_suggest_range(const EchProblem *problem) {
  double step = ech_problem_get_limit(problem, ECH_RULE_BUDGET, 0) / STEPS_TO_BUDGET;
  if (step > 0)
    return (EchBudgetRange){step, 2 * STEPS_TO_BUDGET * step, step};
  step = ech_find_least_price(problem);
  return (EchBudgetRange){0, (2 * STEPS_TO_BUDGET - 1) * step, step};
}

GArray *ech_budget_curve_solve(const EchProblem *problem, const EchSolveOptions *options,
                               EchBudgetRange range, EchCurveFunc found, gpointer data,
                               GCancellable *cancellable, GError **error) {
  double n_steps = floor((range.last - range.first) / range.step + 1e-9);
  if (!ech_rule_is_in_force(problem, ECH_RULE_BUDGET)) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                        _("The problem has no budget. Give one, and the cost of each level."));
    return NULL;
  }
  if (!(n_steps < MAX_BUDGETS)) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE, _("At most %d budgets can be tried."),
                MAX_BUDGETS);
    return NULL;
  }
  Curve curve = {options, cancellable, ech_curve_new()};
  double own = ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0);
  for (int step = 0; step <= n_steps; step++) {
    double budget = range.first + step * range.step;
    g_auto(EchCurvePoint) point = {0, ech_problem_copy(problem)};
    if (fabs(budget - own) > 1e-9 * own)
      ech_problem_set_rule(point.problem, ECH_RULE_BUDGET, 0, budget);
    if (!solve_point(&curve, &point))
      break;
    if (!point.plan)
      continue;
    for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
      point.count += ech_plan_count_new(point.plan, problem, level);
    ech_curve_take_point(curve.points, &point, found, data);
  }
  return finish(&curve, error);
}
