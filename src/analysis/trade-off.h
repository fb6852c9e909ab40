/* Reach more people, or shorten trips? The plans between the two are those of the shortest trips
 * under a rising least cover. */
#pragma once

#include <echelon/analysis.h>

/* Whether the goal is one of the two, and the rules say who is covered. */
gboolean ech_trade_off_applies(const EchProblem *problem);

/* The problem of the shortest trips that cover a percentage, which is rounded down to what can be
 * typed; NAN for any cover. */
EchProblem *ech_trade_off_new_problem(const EchProblem *problem, double percent);
EchProblem *ech_trade_off_new_cover_problem(const EchProblem *problem);

/* In per cent: what the shortest trips cover, and the most that can be covered. */
typedef struct {
  double least, most;
} EchCoverRange;

/* `plan` may be NULL. */
gboolean ech_trade_off_find_range(const EchProblem *problem, const EchPlan *plan,
                                  const EchSolveOptions *options, GCancellable *cancellable,
                                  EchCoverRange *range, GError **error);

/* EchCurvePoints from the shortest trips to the most cover, none beaten by another on both. Their
 * `count` is 0. `found`, unless NULL, sees each plan on the calling thread as it comes. */
GArray *ech_trade_off_solve(const EchProblem *problem, const EchPlan *plan,
                            const EchSolveOptions *options, EchCurveFunc found, gpointer data,
                            GCancellable *cancellable, GError **error);

/* Where any plan lies: x is its mean trip, and y the share covered, from 0 to 1. */
EchPoint ech_trade_off_locate(const EchProblem *problem, const EchPlan *plan);
/* What lies between the first and the last of those points, in a sentence. */
char *ech_describe_trade_off(const GArray *points, gboolean miles);
