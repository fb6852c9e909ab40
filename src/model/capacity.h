/* How much facilities can serve. */
#pragma once

#include <echelon/plan.h>
#include <echelon/rules.h>

/* A load may pass a capacity, and a flow fall short of a demand, by this share of it. */
#define ECH_CAPACITY_TOLERANCE 1e-9

/* ECH_RULE_CAPACITY or ECH_RULE_THROUGHPUT; 0 for a kind that has no facilities. */
EchRuleId ech_problem_get_capacity_rule(const EchProblem *problem);
/* Whether the kind and the goal can have capacities. */
gboolean ech_problem_allows_capacities(const EchProblem *problem);
/* Whether they are switched on too. Every one of them may still be infinite. */
gboolean ech_problem_has_capacities(const EchProblem *problem);
/* Whether a plan's flow may take too long for a window's main thread. */
gboolean ech_problem_is_slow_to_score(const EchProblem *problem);
gboolean ech_problem_has_single_sourcing(const EchProblem *problem);

/* What one facility can give of a service; INFINITY for no limit. `advanced` means something only
 * at level 2 of coverage. A site's own figure replaces its level's, and also holds for a level 2
 * facility's basic service where level 1 has no figure. */
double ech_problem_get_capacity(const EchProblem *problem, guint site, guint level,
                                gboolean advanced);
/* The sites that have a figure of their own, whether or not it counts. */
guint ech_problem_count_own_capacities(const EchProblem *problem);

/* Whether everybody must be served, however far, as in supply and under the goal travel. */
gboolean ech_problem_serves_all(const EchProblem *problem);

/* For single sourcing: gives each client the depot with this index among the plan's facilities,
 * until one opens or closes. A client of no weight may have G_MAXUINT, and goes to its cheapest.
 * FALSE, with the plan unchanged, if another has no depot; ech_plan_check() judges the loads. */
gboolean ech_plan_assign_clients(EchPlan *plan, const EchProblem *problem,
                                 const guint *facility_of_client);

/* The part of ech_problem_check() that concerns capacities. It comes last. */
gboolean ech_capacities_check_problem(const EchProblem *problem, GError **error);
