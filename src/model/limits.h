/* The limits of a coverage problem: what they allow, and whether a plan keeps them. */
#pragma once

#include <echelon/score.h>

/* Sums in another order differ in their last bits, which must not break a limit. */
#define ECH_LIMIT_TOLERANCE 1e-12

/* The people who may be left out when this percentage of them must be covered. */
static inline double ech_people_to_spare(double total, double percent) {
  return percent >= 100 ? 0 : total * ((100 - percent) / 100 + ECH_LIMIT_TOLERANCE);
}

/* The people within ECH_RULE_NEAR of a site, in a straight line. */
double ech_problem_count_people_near(const EchProblem *problem, guint site);
/* How many new units of a level a site can take, by its status and the rules. */
guint ech_problem_count_room(const EchProblem *problem, guint site, guint level);
/* Whether an existing facility is among those of which some must close. */
gboolean ech_problem_may_close(const EchProblem *problem, guint site, guint level);
/* What one new unit takes from the budget. */
double ech_problem_get_price(const EchProblem *problem, guint site, guint level);

double ech_plan_sum_prices(const EchPlan *plan, const EchProblem *problem);
/* The existing facilities (EchFacility) that the plan leaves out. */
GArray *ech_plan_list_closed(const EchPlan *plan, const EchProblem *problem);

/* The named zones of the demand, in the order in which they first occur. */
typedef struct {
  guint count;
  const char **names; /* lent by the demand */
  double *totals;
  int *of_point; /* -1 for a point in no zone */
} EchZones;

EchZones *ech_zones_new(const EchPlaces *demand);
void ech_zones_free(EchZones *zones);

/* The parts of ech_problem_check() and ech_plan_check() that concern the limits. */
gboolean ech_limits_check_problem(const EchProblem *problem, GError **error);
gboolean ech_limits_check_plan(const EchPlan *plan, const EchProblem *problem, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchZones, ech_zones_free)
