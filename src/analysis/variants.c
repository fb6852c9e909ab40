#include "analysis/variants.h"

#include "model/limits.h"

#include <echelon/rules.h>
#include <math.h>

gboolean ech_objective_beats(const EchProblem *problem, double one, double other) {
  return ech_problem_maximises(problem) ? one > other : one < other;
}

EchSolveOptions ech_options_for_variants(const EchSolveOptions *own) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.seed = own->seed;
  options.threads = own->threads;
  options.generations = own->generations;
  return options;
}

/* The known plan in place of one that is worse or missing; else NULL. */
static EchPlan *fall_back(const EchProblem *problem, const EchPlan *known, const EchPlan *found) {
  if (!known || (found && ech_plan_get_outcome(found)->optimal) ||
      !ech_plan_check(known, problem, NULL))
    return NULL;
  EchOutcome outcome = *ech_plan_get_outcome(found ? found : known);
  double objective = ech_evaluate(problem, known);
  if (found ? !ech_objective_beats(problem, objective, outcome.objective) : !isfinite(objective))
    return NULL;
  outcome.objective = objective;
  outcome.bound = found ? outcome.bound : NAN;
  outcome.optimal = outcome.by_hand = FALSE;
  EchPlan *plan = ech_plan_copy(known);
  ech_plan_set_outcome(plan, &outcome);
  return plan;
}

EchPlan *ech_solve_variant(const EchProblem *problem, const EchSolveOptions *options,
                           const EchSolveContext *context, GError **error) {
  EchSolveOptions untargeted = *options;
  untargeted.target = NAN;
  g_autoptr(GError) failure = NULL;
  g_autoptr(EchPlan) found = ech_solve(problem, &untargeted, context, &failure);
  if (g_cancellable_set_error_if_cancelled(context->cancellable, error))
    return NULL;
  gboolean has_searched = found || g_error_matches(failure, ECH_ERROR, ECH_ERROR_INFEASIBLE);
  EchPlan *known = has_searched ? fall_back(problem, context->warm_start, found) : NULL;
  if (!known && !found)
    g_propagate_error(error, g_steal_pointer(&failure));
  return known ? known : g_steal_pointer(&found);
}

guint ech_count_room_on_level(const EchProblem *problem, guint level) {
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  guint64 room = 0;
  for (guint site = 0; site < n_sites; site++)
    room += ech_problem_count_room(problem, site, level);
  return (guint)MIN(room, G_MAXINT);
}

void ech_curve_point_clear(EchCurvePoint *point) {
  g_clear_pointer(&point->problem, ech_problem_unref);
  g_clear_pointer(&point->plan, ech_plan_unref);
}

void ech_curve_take_point(GArray *points, EchCurvePoint *point, EchCurveFunc found, gpointer data) {
  if (found)
    found(point, data);
  g_array_append_vals(points, point, 1);
  *point = (EchCurvePoint){0};
}

double ech_find_least_price(const EchProblem *problem) {
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  double least = INFINITY;
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    for (guint site = 0; site < n_sites; site++) {
      double price = ech_problem_get_price(problem, site, level);
      if (price > 0 && price < least && ech_problem_count_room(problem, site, level) > 0)
        least = price;
    }
  return isinf(least) ? 1 : least;
}
