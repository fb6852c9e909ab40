/* What each limit costs: how much better the best plan is without it, the others staying. */
#pragma once

#include <echelon/project.h>
#include <echelon/rules.h>

/* In the objective's units, and never below zero. */
typedef struct {
  EchRuleId rule;
  double price;       /* between the best plans found; NAN if there is none without the limit */
  double least, most; /* proved; `most` may be INFINITY */
  /* A budget that alone says how many open cannot be dropped, so it is raised by this much. Else 0.
   */
  double extra_budget;
  /* Of closures: so many of a level's moves can be left out, with this gain or with none. */
  guint spare_moves, spare_level;
  double spare_gain;
} EchPrice;

/* An EchPrice for each limit in force. `plan` may be NULL, stale or made by hand: the problem
 * itself is then solved too. */
GArray *ech_prices_solve(const EchProblem *problem, const EchPlan *plan,
                         const EchSolveOptions *options, gboolean quick, GCancellable *cancellable,
                         GError **error);
/* The same by quick solves. The last prices are kept, so that the window and its reports agree.
 * Do not change the array. */
GArray *ech_prices_find(const EchProject *project, GCancellable *cancellable, GError **error);
/* Makes these the prices that are kept, as after a longer search. */
void ech_prices_keep(const EchProject *project, GArray *prices);
/* NULL when the array is NULL or lacks the rule. */
const EchPrice *ech_prices_get(const GArray *prices, EchRuleId rule);

static inline gboolean ech_price_is_proved(const EchPrice *price) {
  return price->least == price->most;
}

/* "The zone floor costs 30,600 people." It says so where that is not proved. */
char *ech_describe_price(const EchProblem *problem, const EchPrice *price, gboolean miles);
/* The limit, and then its price if `prices` has it. */
char *ech_describe_priced_limit(const EchProblem *problem, EchRuleId rule, const GArray *prices,
                                gboolean miles);
