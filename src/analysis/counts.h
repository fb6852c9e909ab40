/* How many are needed, beyond the public functions: over a budget, and for a distance. */
#pragma once

#include <echelon/analysis.h>

/* "One more, for 24 ambulances in all, would gain 1,200 people." NULL where the count is not fixed
 * or cannot grow. Fills in `next` with that plan, if it is not NULL and there is one. */
char *ech_describe_one_more(const EchProblem *problem, const EchSolveOptions *options, guint level,
                            gboolean miles, GCancellable *cancellable, EchCurvePoint *next);

typedef struct {
  double first, last, step;
} EchBudgetRange;

/* Ten budgets around the problem's own, and through it. */
EchBudgetRange ech_budget_curve_suggest_range(const EchProblem *problem);
/* As ech_curve_solve(). Each point's problem has its budget, and `count` is of all new facilities.
 */
GArray *ech_budget_curve_solve(const EchProblem *problem, const EchSolveOptions *options,
                               EchBudgetRange range, EchCurveFunc found, gpointer data,
                               GCancellable *cancellable, GError **error);

/* As ech_fewest_find(), for a mean trip or a promise of at most this distance. */
EchFewest *ech_fewest_find_within(const EchProblem *problem, const EchSolveOptions *options,
                                  guint level, double distance, GCancellable *cancellable,
                                  GError **error);
/* "12 will do", and whether that is proved the fewest. */
char *ech_describe_fewest(const EchFewest *fewest);
