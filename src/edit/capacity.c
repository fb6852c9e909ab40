#include "edit/capacity.h"

#include "base/numbers.h"
#include "edit/limits.h"
#include "model/capacity.h"
#include "model/result.h"
#include "model/rules.h"

#define SPARE 1.2
/* Rounding takes off no more than this, as a plan with hardly any room sends people far. */
#define MOST_ROUNDED_OFF 0.04
/* A client up to this many times the even share still fits one depot. */
#define MOST_STRETCH 2
/* Where neither the rules nor a plan say how many open. */
#define USUAL_COUNT 10

/* What the sites of one level say for themselves. */
typedef struct {
  guint n_lacking; /* of those that may open, the ones without a figure */
  double middle;   /* of the figures; NAN without any */
} Figures;

static int compare_figures(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(*(const double *)a, *(const double *)b);
}

static Figures gather_figures(const EchProblem *problem, guint level) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(double));
  guint n_lacking = 0;
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    double own = ech_places_get_number(sites, site, ECH_FIELD_CAPACITY);
    if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_BARRED)
      continue;
    n_lacking += isnan(own) != 0;
    if (own > 0)
      g_array_append_val(known, own);
  }
  g_array_sort(known, compare_figures);
  return (Figures){n_lacking, known->len ? g_array_index(known, double, known->len / 2) : NAN};
}

static double count_facilities(const EchProblem *problem, const EchPlan *plan, guint level) {
  EchRuleId rule = ech_problem_has_chains(problem) ? ECH_RULE_OPEN
                   : level == 1                    ? ECH_RULE_P
                                                   : ECH_RULE_Q;
  double n_new = ech_problem_get_rule(problem, rule, level);
  if (isnan(n_new))
    n_new = plan ? ech_plan_count_new(plan, problem, level)
                 : MIN(ech_problem_count_slots(problem, level, ECH_SLOT_FREE), USUAL_COUNT);
  return n_new + ech_problem_count_slots(problem, level, ECH_SLOT_EXISTING) -
         ech_problem_get_limit(problem, ECH_RULE_CLOSE, level);
}

/* To two figures. */
static double round_up(double value) {
  double step = pow(10, floor(log10(value)) - 1);
  return step * ceil(value / step - 1e-9);
}

static double round_share(double share) {
  double nice = ech_round_nicely(share);
  return nice >= (1 - MOST_ROUNDED_OFF) * share ? nice : round_up(share);
}

/* So that asking for single sources next does not leave the planner without a plan. */
static double fit_largest_client(const EchProblem *problem, double capacity) {
  const EchPlaces *clients = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double largest = 0;
  for (guint i = 0; i < ech_places_get_count(clients); i++)
    largest = fmax(largest, ech_places_get(clients, i)->weight);
  return largest > capacity && largest <= MOST_STRETCH * capacity ? fmax(round_up(largest), largest)
                                                                  : capacity;
}

static double suggest_capacity(const EchProblem *problem, const EchPlan *plan, guint level,
                               double people) {
  Figures own = gather_figures(problem, level);
  if (own.n_lacking == 0)
    return INFINITY;
  double count = count_facilities(problem, plan, level);
  if (ech_problem_has_reach(problem) && level < ech_problem_get_n_levels(problem))
    count += count_facilities(problem, plan, level + 1);
  double even = people > 0 ? round_share(SPARE * people / fmax(count, 1)) : INFINITY;
  if (ech_problem_has_chains(problem) && level == ech_problem_get_n_levels(problem))
    even = fit_largest_client(problem, even);
  if (people >= count)
    even = ceil(even);
  return isnan(own.middle) || ech_problem_serves_all(problem) ? fmax(even, own.middle) : own.middle;
}

void ech_edit_add_capacities(EchProblem *problem, const EchPlan *plan) {
  double people = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  if (result && !ech_problem_serves_all(problem) && result->by_status[ECH_SERVED] > 0)
    people = result->by_status[ECH_SERVED];
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), level,
                         suggest_capacity(problem, plan, level, people));
}
