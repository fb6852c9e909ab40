/* How many facilities are needed: the trade-off curve, and the fewest that reach a share. */
#include "analysis/studies.h"
#include "base/errors.h"
#include "model/kinds/kinds.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#define SUGGESTED_STEPS 12

static void clear_point(gpointer data) {
  EchCurvePoint *point = data;
  g_clear_pointer(&point->problem, ech_problem_unref);
  g_clear_pointer(&point->plan, ech_plan_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchCurvePoint, clear_point)

GArray *ech_curve_new(void) {
  GArray *points = g_array_new(FALSE, FALSE, sizeof(EchCurvePoint));
  g_array_set_clear_func(points, clear_point);
  return points;
}

static double objective_of(const EchCurvePoint *point) {
  return ech_plan_get_outcome(point->plan)->objective;
}

static gboolean solve_point(const EchProblem *problem, const EchSolveOptions *options,
                            const EchSolveContext *context, guint level, EchCurvePoint *point,
                            GError **error) {
  point->problem = ech_problem_copy(problem);
  ech_study_of(problem)->set_count(point->problem, level, point->count);
  point->plan = ech_solve(point->problem, options, context, error);
  return point->plan && !g_cancellable_set_error_if_cancelled(context->cancellable, error);
}

/* More facilities never cover less: the smaller plan, filled up with any sites, shows it. */
static void keep_from_falling(const EchCurvePoint *before, guint level, EchCurvePoint *point) {
  if (!ech_problem_has_reach(point->problem) || objective_of(point) >= objective_of(before))
    return;
  EchPlan *filled = ech_plan_copy(before->plan);
  for (guint site = 0, count = before->count; count < point->count; site++)
    if (ech_problem_get_slot(point->problem, site, level) == ECH_SLOT_FREE &&
        ech_plan_find(filled, site, level) < 0) {
      ech_plan_open(filled, site, level);
      count++;
    }
  EchOutcome outcome = *ech_plan_get_outcome(point->plan);
  outcome.objective = ech_evaluate(point->problem, filled);
  ech_plan_set_outcome(filled, &outcome);
  ech_plan_unref(point->plan);
  point->plan = filled;
}

EchCurveRange ech_curve_suggest_range(const EchProblem *problem, const EchPlan *plan, guint level) {
  int ruled = ech_study_of(problem)->get_count(problem, level);
  guint count = ruled == ECH_ANY_COUNT && plan ? ech_plan_count_new(plan, problem, level)
                                               : (guint)MAX(ruled, 0);
  guint most = ech_problem_count_slots(problem, level, ECH_SLOT_FREE);
  guint last = MIN(MAX(2 * count, SUGGESTED_STEPS - 2), most);
  guint step = MAX(1, (last + SUGGESTED_STEPS - 1) / SUGGESTED_STEPS);
  /* The steps pass through the count in use. */
  return (EchCurveRange){level, MIN(count % step, last), last, step};
}

GArray *ech_curve_solve(const EchProblem *problem, const EchSolveOptions *options,
                        EchCurveRange range, EchCurveFunc found, gpointer data,
                        GCancellable *cancellable, GError **error) {
  g_return_val_if_fail(range.step > 0 && range.level >= 1, NULL);
  g_autoptr(GArray) points = ech_curve_new();
  EchSolveOptions each = *options;
  each.target = NAN;
  g_autoptr(GError) failure = NULL;
  guint last = MIN(range.last,
                   MAX(range.first, ech_problem_count_slots(problem, range.level, ECH_SLOT_FREE)));
  for (guint64 count = range.first; count <= last; count += range.step) {
    const EchCurvePoint *before =
        points->len ? &g_array_index(points, EchCurvePoint, points->len - 1) : NULL;
    EchSolveContext context = {before ? before->plan : NULL, .quick = TRUE,
                               .cancellable = cancellable};
    g_auto(EchCurvePoint) point = {count};
    g_clear_error(&failure);
    if (!solve_point(problem, &each, &context, range.level, &point, &failure)) {
      if (g_error_matches(failure, ECH_ERROR, ECH_ERROR_INFEASIBLE))
        continue;
      g_array_set_size(points, 0);
      break;
    }
    if (before)
      keep_from_falling(before, range.level, &point);
    if (found)
      found(&point, data);
    g_array_append_val(points, point);
    point = (EchCurvePoint){0};
  }
  if (points->len > 0 || !failure)
    return g_steal_pointer(&points);
  g_propagate_error(error, g_steal_pointer(&failure));
  return NULL;
}

void ech_fewest_free(EchFewest *fewest) {
  clear_point(&fewest->point);
  g_free(fewest);
}

static gboolean check_share(const EchCurvePoint *all_open, guint level, double wanted, double total,
                            GError **error) {
  if (objective_of(all_open) >= wanted)
    return TRUE;
  g_autofree char *share = ech_format_share(objective_of(all_open) / total);
  return ech_fail(error, ECH_ERROR_INFEASIBLE,
                  _("%s: even with one on every site, the best plan found covers only %s."),
                  ech_problem_get_level_name(all_open->problem, level), share);
}

EchFewest *ech_fewest_find(const EchProblem *problem, const EchSolveOptions *options, guint level,
                           double share, GCancellable *cancellable, GError **error) {
  if (!ech_problem_has_reach(problem)) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("Only coverage has a share to reach."));
    return NULL;
  }
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  double wanted = share * total * (1 - 1e-12);
  EchSolveOptions each = *options;
  each.target = NAN;
  EchSolveContext context = {.quick = TRUE, .cancellable = cancellable};
  g_autoptr(EchFewest) fewest = g_new0(EchFewest, 1);
  fewest->point.count = ech_problem_count_slots(problem, level, ECH_SLOT_FREE);
  if (!solve_point(problem, &each, &context, level, &fewest->point, error) ||
      !check_share(&fewest->point, level, wanted, total, error))
    return NULL;

  /* Counts below `low` fall short. Doubling first keeps the solves small. */
  g_auto(EchCurvePoint) short_one = {0};
  for (guint low = 0; low < fewest->point.count;) {
    g_auto(EchCurvePoint) point = {MIN(2 * low, low + (fewest->point.count - low) / 2)};
    context.warm_start = short_one.plan;
    /* The last counts decide the answer, so they get a full search. */
    context.quick = fewest->point.count - low > 2;
    if (!solve_point(problem, &each, &context, level, &point, error))
      return NULL;
    EchCurvePoint *kept = objective_of(&point) >= wanted ? &fewest->point : &short_one;
    EchCurvePoint replaced = *kept;
    *kept = point;
    point = replaced;
    low = short_one.plan ? short_one.count + 1 : 0;
  }
  fewest->proved = !short_one.plan || ech_plan_get_outcome(short_one.plan)->bound < wanted;
  return g_steal_pointer(&fewest);
}
