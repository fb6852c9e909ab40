#include "analysis/trade-off.h"

#include "analysis/variants.h"
#include "base/errors.h"
#include "base/numbers.h"
#include "model/capacity.h"
#include "model/goals.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define N_STEPS 8

/* Under capacities the two goals would not count the same people as covered. */
gboolean ech_trade_off_applies(const EchProblem *problem) {
  return ech_problem_states_reach(problem) && !ech_problem_has_capacities(problem) &&
         (ech_goal_is_cover(problem) || ech_goal_of(problem)->measure == ECH_MEASURE_TRIPS);
}

EchProblem *ech_trade_off_new_problem(const EchProblem *problem, double percent) {
  EchProblem *variant = ech_problem_copy(problem);
  ech_problem_set_rule(variant, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  ech_problem_set_rule(variant, ECH_RULE_MIN_COVER, 0, floor(100 * percent + 1e-9) / 100);
  return variant;
}

EchProblem *ech_trade_off_new_cover_problem(const EchProblem *problem) {
  EchProblem *variant = ech_trade_off_new_problem(problem, NAN);
  ech_problem_set_rule(variant, ECH_RULE_GOAL, 0, ECH_GOAL_COVER);
  return variant;
}

static double share_covered(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  return score->total > 0 ? score->covered / score->total : 0;
}

EchPoint ech_trade_off_locate(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchProblem) travel = ech_trade_off_new_problem(problem, NAN);
  return (EchPoint){ech_objective_to_figure(travel, ech_evaluate(travel, plan)),
                    share_covered(problem, plan)};
}

static gboolean solve_ends(const EchProblem *problem, const EchSolveOptions *options,
                           const EchSolveContext *context, EchCurvePoint *shortest,
                           EchCurvePoint *widest, EchCoverRange *range, GError **error) {
  if (ech_problem_has_capacities(problem))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("Cover is traded against trips only without capacities."));
  if (!ech_trade_off_applies(problem))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("Cover is traded against trips under the goal cover or travel, with a "
                      "radius that says who is covered."));
  shortest->problem = ech_trade_off_new_problem(problem, NAN);
  widest->problem = ech_trade_off_new_cover_problem(problem);
  shortest->plan = ech_solve_variant(shortest->problem, options, context, error);
  if (shortest->plan)
    widest->plan = ech_solve_variant(widest->problem, options, context, error);
  if (!widest->plan)
    return FALSE;
  range->least = 100 * share_covered(problem, shortest->plan);
  range->most = fmax(100 * share_covered(problem, widest->plan), range->least);
  return TRUE;
}

gboolean ech_trade_off_find_range(const EchProblem *problem, const EchPlan *plan,
                                  const EchSolveOptions *options, GCancellable *cancellable,
                                  EchCoverRange *range, GError **error) {
  g_auto(EchCurvePoint) shortest = {0};
  g_auto(EchCurvePoint) widest = {0};
  EchSolveContext context = {plan, .quick = TRUE, .cancellable = cancellable};
  return solve_ends(problem, options, &context, &shortest, &widest, range, error);
}

static int compare_trips(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(ech_plan_get_objective(((const EchCurvePoint *)a)->plan),
                             ech_plan_get_objective(((const EchCurvePoint *)b)->plan));
}

static void drop_beaten(GArray *points) {
  g_array_sort(points, compare_trips);
  double most = -1;
  for (guint i = 0; i < points->len;) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    double share = share_covered(point->problem, point->plan);
    if (share <= most)
      g_array_remove_index(points, i);
    else if (i > 0 && compare_trips(point - 1, point) == 0)
      g_array_remove_index(points, i - 1);
    else
      i++;
    most = fmax(most, share);
  }
}

GArray *ech_trade_off_solve(const EchProblem *problem, const EchPlan *plan,
                            const EchSolveOptions *options, EchCurveFunc found, gpointer data,
                            GCancellable *cancellable, GError **error) {
  g_auto(EchCurvePoint) shortest = {0};
  g_auto(EchCurvePoint) widest = {0};
  EchSolveContext context = {plan, .quick = TRUE, .cancellable = cancellable};
  EchCoverRange range = {0};
  if (!solve_ends(problem, options, &context, &shortest, &widest, &range, error))
    return NULL;
  g_autoptr(GArray) points = ech_curve_new();
  ech_curve_take_point(points, &shortest, found, data);
  /* Downwards, so that each solve starts from a plan that keeps its least cover. */
  context.warm_start = widest.plan;
  for (guint step = N_STEPS; step > 0 && range.most > range.least; step--) {
    double percent = range.least + (range.most - range.least) * step / N_STEPS;
    g_auto(EchCurvePoint) point = {.problem = ech_trade_off_new_problem(problem, percent)};
    point.plan = ech_solve_variant(point.problem, options, &context, NULL);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
      return NULL;
    if (!point.plan)
      continue;
    context.warm_start = point.plan;
    ech_curve_take_point(points, &point, found, data);
  }
  drop_beaten(points);
  return g_steal_pointer(&points);
}

char *ech_describe_trade_off(const GArray *points, gboolean miles) {
  if (points->len < 2)
    return g_strdup(_("The shortest trips found also reach the most."));
  const EchCurvePoint *first = (const EchCurvePoint *)points->data, *last = first + points->len - 1;
  const EchProblem *problem = first->problem;
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  g_autofree char *people = ech_describe_people(
      problem, total * (share_covered(problem, last->plan) - share_covered(problem, first->plan)));
  g_autofree char *trip = ech_format_objective_change(
      problem, ech_plan_get_objective(last->plan) - ech_plan_get_objective(first->plan), miles);
  return g_strdup_printf(_("From the shortest trips found to the most cover, the plan gains %s and "
                           "the mean trip grows by %s."),
                         people, trip);
}
