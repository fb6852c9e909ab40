#include "cases.h"

EchProblem *case_random(GRand *random, EchGoalId goal) {
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, CASE_POINTS, 14);
  g_autoptr(EchPlaces) sites = test_random_places(random, ECH_SPACE_PLANE, CASE_SITES, 14);
  for (guint i = 0; i < CASE_POINTS; i++) {
    EchPlace point = *ech_places_get(demand, i);
    point.zone = point.at.x < 5 ? "West" : "East";
    ech_places_set(demand, i, &point);
  }
  for (guint i = 0; i < 2; i++) {
    EchPlace site = *ech_places_get(sites, i);
    site.status = ECH_SITE_EXISTING;
    ech_places_set(sites, i, &site);
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_coverage(problem,
                           &(EchCoverageRules){g_rand_int_range(random, 1, 3), 3, 4, 8, 2, 1});
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
  ech_problem_set_rule(problem, ECH_RULE_SHARE, 0, 10 * g_rand_int_range(random, 7, 11));
  ech_problem_set_rule(problem, ECH_RULE_ADVANCED_SHARE, 0, 25 * g_rand_int_range(random, 0, 5));
  ech_problem_set_rule(problem, ECH_RULE_PER_SITE, 0, 2);
  return problem;
}

EchPlan *case_random_plan(GRand *random, const EchProblem *problem) {
  gboolean stacks = ech_problem_get_rule(problem, ECH_RULE_GOAL, 0) == ECH_GOAL_BACKUP;
  EchPlan *plan = ech_plan_new();
  for (guint site = 0; site < CASE_SITES; site++) {
    ech_plan_set_units(plan, site, 1, g_rand_int_range(random, 0, stacks ? 3 : 2));
    if (ech_problem_get_n_levels(problem) == 2 &&
        (site == 2 || g_rand_int_range(random, 0, 4) == 0))
      ech_plan_open(plan, site, 2);
  }
  ech_plan_open_existing(plan, problem);
  return plan;
}

EchSolveOptions case_options(EchAlgorithm algorithm) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.threads = 1;
  return options;
}

EchPlan *case_solve(const EchProblem *problem) {
  EchSolveOptions options = case_options(ECH_ALGORITHM_ENUMERATE);
  g_autoptr(GError) error = NULL;
  EchPlan *plan = ech_solve(problem, &options, NULL, &error);
  if (!plan)
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
  return plan;
}

EchProblem *case_line(void) {
  static const EchPlace towns[] = {
      {"a", "Alda", "West", {0, 0}, 100, .status = ECH_SITE_EXISTING},
      {"b", "Brel", "West", {8, 0}, 200},
      {"c", "Cova", "Middle", {30, 0}, 300, .status = ECH_SITE_EXISTING},
      {"d", "Dorn", "Middle", {45, 0}, 50},
      {"e", "Elst", "East", {100, 0}, 350},
  };
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < G_N_ELEMENTS(towns); i++)
    ech_places_append(places, &towns[i]);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_places(problem, ECH_ROLE_SITES, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 10, 10, 10, 1});
  return problem;
}

EchPlan *case_plan_of(const int *sites) {
  EchPlan *plan = ech_plan_new();
  for (; *sites >= 0; sites++)
    ech_plan_open(plan, *sites, 1);
  return plan;
}
