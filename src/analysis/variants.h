/* What the answers share that solve a problem again under other rules. */
#pragma once

#include <echelon/analysis.h>

/* Whether one objective is strictly better than another under the problem's goal. */
gboolean ech_objective_beats(const EchProblem *problem, double one, double other);
static inline double ech_plan_get_objective(const EchPlan *plan) {
  return ech_plan_get_outcome(plan)->objective;
}

/* The usual search with the project's seed, threads and generations. Its own algorithm and time
 * limit are for one solve, and over a dozen they could take hours. */
EchSolveOptions ech_options_for_variants(const EchSolveOptions *own);

/* As ech_solve(), but never worse than the context's warm start where that keeps the rules, and a
 * cancelled solve gives no plan. */
EchPlan *ech_solve_variant(const EchProblem *problem, const EchSolveOptions *options,
                           const EchSolveContext *context, GError **error);

/* How many new units of a level the sites can take. */
guint ech_count_room_on_level(const EchProblem *problem, guint level);

/* Of the new facilities that cost anything; 1 when none does. */
double ech_find_least_price(const EchProblem *problem);

/* Shows a point to `found`, unless that is NULL, and moves it to the end of a curve. */
void ech_curve_take_point(GArray *points, EchCurvePoint *point, EchCurveFunc found, gpointer data);
void ech_curve_point_clear(EchCurvePoint *point);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchCurvePoint, ech_curve_point_clear)
