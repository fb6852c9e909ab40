#include "goals/cases.h"

#include "model/limits.h"
#include "model/rules.h"
#include "support/support.h"

#include <math.h>

static gboolean chance(GRand *random, double probability) {
  return g_rand_double(random) < probability;
}

static EchPlaces *random_demand(GRand *random, EchSpace space) {
  EchPlaces *places = test_random_places(random, space, g_rand_int_range(random, 1, 40), 12);
  gboolean fractional = chance(random, 0.3);
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    EchPlace place = *ech_places_get(places, i);
    place.zone =
        (const char *[]){"North", "South", "East", ""}[g_rand_int_range(random, 0, i ? 4 : 3)];
    place.weight *= fractional ? g_rand_double(random) : 1;
    ech_places_set(places, i, &place);
  }
  return places;
}

static EchPlaces *random_sites(GRand *random, EchSpace space, guint n_levels) {
  EchPlaces *places =
      test_random_places(random, space, g_rand_int_range(random, 3, n_levels == 1 ? 11 : 7), 12);
  gboolean has_old = chance(random, 0.5), has_costs = chance(random, 0.5);
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    EchPlace place = *ech_places_get(places, i);
    place.status = has_old && chance(random, 0.5)
                       ? (EchSiteStatus[]){1, 1, 1, 2, 3}[g_rand_int_range(random, 0, 5)]
                       : 0;
    place.level = chance(random, 0.4) ? g_rand_int_range(random, 1, 3) : 0;
    place.fixed_cost = has_costs ? g_rand_int_range(random, 0, 20) / 10.0 : 0;
    ech_places_set(places, i, &place);
    if (chance(random, 0.2))
      ech_places_set_number(places, i, ECH_FIELD_MAX_UNITS, 2);
  }
  return places;
}

/* With gaps, and with no likeness to the positions. */
static void add_random_costs(GRand *random, EchProblem *problem, double scale) {
  g_autoptr(EchCostTable) table =
      ech_cost_table_new(&(EchCostOrigin){ECH_COSTS_MATRIX, .limit = INFINITY});
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  ech_cost_table_set_places(table, ECH_ROLE_DEMAND, demand);
  ech_cost_table_set_places(table, ECH_ROLE_SITES, sites);
  double missing = chance(random, 0.5) ? 0 : 0.2;
  guint stranded = g_rand_int_range(random, 1, 60);
  g_autofree EchCost *row = g_new(EchCost, ech_places_get_count(demand));
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    guint count = 0;
    for (guint point = 0; point < ech_places_get_count(demand); point++)
      if (!chance(random, missing) && point != stranded)
        row[count++] = (EchCost){point, scale * g_rand_int_range(random, 0, 12)};
    ech_cost_table_set_row(table, site, ECH_ROLE_DEMAND, row, count);
  }
  ech_problem_set_costs(problem, table);
}

static void add_random_limits(GRand *random, EchProblem *problem, double scale) {
  gboolean has_budget = chance(random, 0.35), closes = chance(random, 0.4),
           needs_towns = chance(random, 0.25);
  for (guint level = 1; level <= 2; level++) {
    ech_problem_set_rule(problem, ECH_RULE_COSTS, level, level * g_rand_int_range(random, 1, 3));
    ech_problem_set_rule(problem, ECH_RULE_CLOSE, level,
                         closes ? (double)g_rand_int_range(random, 0, 3) : NAN);
    ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, level,
                         needs_towns ? (double)g_rand_int_range(random, 0, 200) : NAN);
    if (has_budget && chance(random, 0.6))
      ech_problem_set_rule(problem, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0, NAN);
  }
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0,
                       has_budget ? (double)g_rand_int_range(random, 0, 8) : NAN);
  ech_problem_set_rule(problem, ECH_RULE_NEAR, 0, 3 * scale);
  if (chance(random, 0.4))
    ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, 10 * g_rand_int_range(random, 1, 11));
  if (chance(random, 0.4))
    ech_problem_set_rule(problem, ECH_RULE_MIN_COVER, 0, 10 * g_rand_int_range(random, 3, 11));
}

static EchProblem *draw_problem(GRand *random, EchGoalId goal) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  EchSpace space = chance(random, 0.5) ? ECH_SPACE_PLANE : ECH_SPACE_GLOBE;
  guint n_levels = g_rand_int_range(random, 1, 3);
  g_autoptr(EchPlaces) demand = random_demand(random, space),
                       sites = random_sites(random, space, n_levels);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  EchBox box;
  ech_places_bounds(sites, &box);
  double scale = space == ECH_SPACE_PLANE
                     ? 1
                     : 0.1 + ech_distance(space, (EchPoint){box.west, box.south},
                                          (EchPoint){box.east, box.north}) /
                                 12;
  if (chance(random, 0.3))
    add_random_costs(random, problem, scale);
  double r1 = scale * g_rand_int_range(random, 2, 6),
         t1 = r1 + scale * g_rand_int_range(random, 0, 3);
  EchCoverageRules rules = {n_levels, r1, t1, t1 + scale * g_rand_int_range(random, 0, 6),
                            g_rand_int_range(random, 0, 4)};
  rules.q = g_rand_int_range(random, chance(random, 0.8), 3);
  ech_problem_set_coverage(problem, &rules);
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
  ech_problem_set_rule(problem, ECH_RULE_ADVANCED_SHARE, 0, 20 * g_rand_int_range(random, 0, 6));
  ech_problem_set_rule(problem, ECH_RULE_SHARE, 0,
                       chance(random, 0.4) ? 100 : 10 * g_rand_int_range(random, 3, 10));
  ech_problem_set_rule(problem, ECH_RULE_BUSY, 0, 15 * g_rand_int_range(random, 0, 7));
  ech_problem_set_rule(problem, ECH_RULE_PER_SITE, 0, g_rand_int_range(random, 1, 4));
  add_random_limits(random, problem, scale);
  return problem;
}

EchProblem *goals_random_problem(guint32 seed, EchGoalId goal) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed * ECH_N_GOALS + goal);
  for (;;) {
    g_autoptr(EchProblem) problem = draw_problem(random, goal);
    if (ech_problem_check(problem, NULL) &&
        (goal != ECH_GOAL_COVER || ech_problem_has_limits(problem)))
      return g_steal_pointer(&problem);
  }
}

static gboolean is_past_hope(const EchProblem *problem, const EchPlan *plan, guint level) {
  return ech_plan_count_new(plan, problem, level) >
             ech_problem_get_rule(problem, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0) ||
         ech_plan_sum_prices(plan, problem) >
             ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0) + 1e-6;
}

/* Gives every site and level, from `slot` on, every number of units. */
static void try_all(const EchProblem *problem, EchPlan *plan, guint slot, double *best) {
  guint n_levels = ech_problem_get_n_levels(problem), site = slot / n_levels,
        level = slot % n_levels + 1;
  if (site == ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES))) {
    double objective = ech_plan_check(plan, problem, NULL) ? ech_evaluate(problem, plan) : NAN;
    if (isfinite(objective))
      *best = ech_problem_maximises(problem) ? fmax(*best, objective) : fmin(*best, objective);
    return;
  }
  guint most =
      ech_problem_get_slot(problem, site, level) == ECH_SLOT_BARRED
          ? 0
          : (guint)fmax(level == 1 ? ech_problem_get_limit(problem, ECH_RULE_PER_SITE, 0) : 1, 1);
  for (guint units = 0; units <= most; units++) {
    ech_plan_set_units(plan, site, level, units);
    if (is_past_hope(problem, plan, level))
      break;
    try_all(problem, plan, slot + 1, best);
  }
  ech_plan_close(plan, site, level);
}

double goals_brute_force(const EchProblem *problem) {
  g_autoptr(EchPlan) plan = ech_plan_new();
  double best = NAN;
  try_all(problem, plan, 0, &best);
  return best;
}
