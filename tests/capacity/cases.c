#include "capacity/cases.h"

#include "model/capacity.h"
#include "model/flow-cases.h"
#include "model/kinds/kinds.h"
#include "solver/capacity/solver.h"

#include <math.h>

const char *const capacity_kind_names[N_KINDS] = {"cover", "travel", "split", "single"};

static gboolean one_in(GRand *random, int count) { return g_rand_int_range(random, 0, count) == 0; }

static void vary_sites(GRand *random, EchProblem *problem, guint max_sites) {
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    EchPlace place = *ech_places_get(sites, site);
    place.status = site >= max_sites   ? ECH_SITE_EXCLUDED
                   : one_in(random, 5) ? ECH_SITE_EXISTING
                                       : ECH_SITE_CANDIDATE;
    if (ech_problem_has_reach(problem))
      place.fixed_cost = g_rand_int_range(random, 0, 3);
    ech_places_set(sites, site, &place);
  }
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
}

static void vary_coverage(GRand *random, EchProblem *problem, CapacityKind kind) {
  ech_problem_set_rule(problem, ECH_RULE_P, 0, g_rand_int_range(random, 0, 4));
  ech_problem_set_rule(problem, ECH_RULE_Q, 0, g_rand_int_range(random, 1, 3));
  if (one_in(random, 3)) {
    ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, g_rand_int_range(random, 3, 14));
    ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 1);
    ech_problem_set_rule(problem, ECH_RULE_COSTS, 2, 2.5);
    ech_problem_set_rule(problem, one_in(random, 2) ? ECH_RULE_P : ECH_RULE_Q, 0, NAN);
  }
  if (one_in(random, 4))
    ech_problem_set_rule(problem, ECH_RULE_CLOSE, 1, 1);
  if (one_in(random, 3))
    ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, g_rand_int_range(random, 5, 60));
  if (kind == KIND_TRAVEL && one_in(random, 4))
    ech_problem_set_rule(problem, ECH_RULE_MIN_COVER, 0, g_rand_int_range(random, 20, 90));
}

static void vary_capacities(GRand *random, EchProblem *problem) {
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  double least = ech_problem_serves_all(problem) ? 0.25 : 0.1;
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    double capacity = total * g_rand_double_range(random, least, 3 * least);
    if (!one_in(random, 4))
      ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), level,
                           total > 20 && one_in(random, 2) ? ceil(capacity) : capacity);
    if (ech_problem_has_chains(problem) && one_in(random, 4))
      ech_problem_set_rule(problem, ECH_RULE_OPEN, level, g_rand_int_range(random, 1, 4));
  }
}

EchProblem *capacity_random_problem(GRand *random, CapacityKind kind, guint max_points,
                                    guint max_sites) {
  static const CaseKind bases[N_KINDS] = {CASE_COVER, CASE_TRAVEL, CASE_SUPPLY, CASE_SUPPLY};
  for (;;) {
    g_auto(FlowCase) base = flow_case_new(random, bases[kind], max_points);
    EchProblem *problem = base.problem;
    gboolean has_reach = ech_problem_has_reach(problem);
    vary_sites(random, problem,
               has_reach ? max_sites / ech_problem_get_n_levels(problem) : max_sites);
    vary_capacities(random, problem);
    if (has_reach)
      vary_coverage(random, problem, kind);
    ech_problem_set_rule(problem, ECH_RULE_SINGLE_SOURCE, 0, kind == KIND_SINGLE);
    if (ech_problem_check(problem, NULL) && ech_problem_needs_capacity_solver(problem))
      return ech_problem_ref(problem);
  }
}

static double weigh(const EchProblem *problem, const EchPlan *plan) {
  if (!ech_plan_check(plan, problem, NULL))
    return INFINITY;
  return (ech_problem_maximises(problem) ? -1 : 1) * ech_evaluate(problem, plan);
}

static double try_assignments(const EchProblem *problem, EchPlan *plan, guint *depots,
                              guint client) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  if (client == ech_places_get_count(demand))
    return ech_plan_assign_clients(plan, problem, depots) ? weigh(problem, plan) : INFINITY;
  depots[client] = G_MAXUINT;
  if (ech_places_get(demand, client)->weight == 0)
    return try_assignments(problem, plan, depots, client + 1);
  guint count;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  double least = INFINITY;
  for (depots[client] = 0; depots[client] < count; depots[client]++)
    if (open[depots[client]].level == ech_problem_get_n_levels(problem))
      least = fmin(least, try_assignments(problem, plan, depots, client + 1));
  return least;
}

static double try_plans(const EchProblem *problem, EchPlan *plan, guint slot) {
  guint n_levels = ech_problem_get_n_levels(problem), site = slot / n_levels;
  guint level = slot % n_levels + 1;
  if (site == ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES))) {
    g_autofree guint *depots =
        g_new(guint, ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)));
    return ech_problem_has_single_sourcing(problem) ? try_assignments(problem, plan, depots, 0)
                                                    : weigh(problem, plan);
  }
  double least = try_plans(problem, plan, slot + 1);
  if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_BARRED)
    return least;
  ech_plan_open(plan, site, level);
  least = fmin(least, try_plans(problem, plan, slot + 1));
  ech_plan_close(plan, site, level);
  return least;
}

double capacity_brute_force(const EchProblem *problem) {
  g_autoptr(EchPlan) plan = ech_plan_new();
  double least = try_plans(problem, plan, 0);
  return isinf(least) ? NAN : ech_problem_maximises(problem) ? -least : least;
}
