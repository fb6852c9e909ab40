/* The rules that a new project starts from, and the values that limits start from. No display. */
#include "support/support.h"

#include "edit/edits.h"
#include "edit/limits.h"
#include "edit/purpose.h"
#include "model/limits.h"
#include "model/rules.h"
#include <math.h>

#include <echelon/samples.h>

#define N_RANDOM_PROBLEMS 60

static EchProblem *new_problem(const EchPlaces *demand) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  return problem;
}

static EchProblem *new_serbia(void) {
  g_autoptr(EchProblem) sample = ech_sample_find("serbia")->build();
  return new_problem(ech_problem_get_places(sample, ECH_ROLE_DEMAND));
}

static void assert_solvable(const EchProblem *problem) {
  g_autoptr(GError) error = NULL;
  ech_problem_check(problem, &error);
  g_assert_no_error(error);
}

static void test_always_solvable(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint i = 0; i < N_RANDOM_PROBLEMS; i++) {
    EchSpace space = i % 2 ? ECH_SPACE_GLOBE : ECH_SPACE_PLANE;
    g_autoptr(EchPlaces) demand = test_random_places(random, space, 1 + i * i / 8, 1 + (int)i % 9);
    g_autoptr(EchPlaces) sites = test_random_places(random, space, 1 + i / 3, 20);
    g_autoptr(EchProblem) problem = new_problem(demand);
    if (i % 3 == 0)
      ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
    if (i % 5 == 0)
      ech_edit_set_status(problem, (guint[]){0}, 1, ECH_SITE_EXISTING);
    for (EchPurposeId id = 0; id < ECH_N_PURPOSES; id++) {
      ech_purpose_apply(problem, id, i % 4 == 0);
      assert_solvable(problem);
    }
  }
}

static void test_choice_outlasts_an_empty_map(void) {
  g_autoptr(EchProblem) chosen_last = new_serbia();
  for (EchPurposeId id = 0; id < ECH_N_PURPOSES; id++) {
    g_autoptr(EchProblem) chosen_first = ech_problem_new(ECH_PROBLEM_COVERAGE);
    ech_purpose_apply(chosen_first, id, FALSE);
    ech_problem_set_places(chosen_first, ECH_ROLE_DEMAND,
                           ech_problem_get_places(chosen_last, ECH_ROLE_DEMAND));
    ech_suggest_rules(chosen_first, FALSE);
    ech_purpose_apply(chosen_last, id, FALSE);
    g_assert_true(ech_problem_equal(chosen_first, chosen_last));
    g_assert_cmpint(ech_suggest_direction(chosen_first), ==,
                    id <= ECH_PURPOSE_HEALTH_CENTRES ? ECH_TRAVEL_TO_SITE : ECH_TRAVEL_FROM_SITE);
  }
}

/* As a local would judge it: the great cities have their hospitals, and no zone goes without. */
static void test_first_plan_is_sensible(void) {
  g_autoptr(EchProblem) problem = new_serbia();
  ech_purpose_apply(problem, ECH_PURPOSE_HOSPITALS, FALSE);
  g_autoptr(EchPlan) plan = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 5, 1, NULL);
  for (guint city = 0; city < 4; city++)
    g_assert_cmpint(ech_plan_find(plan, city, 2), >=, 0);
  ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, 10);
  g_autoptr(GError) error = NULL;
  ech_plan_check(plan, problem, &error);
  g_assert_no_error(error);
}

static void test_round_in_miles(void) {
  g_autoptr(EchProblem) problem = new_serbia();
  ech_purpose_apply(problem, ECH_PURPOSE_OTHER, TRUE);
  double miles = ech_problem_get_coverage(problem)->r1 / ECH_KM_PER_MILE;
  g_assert_cmpfloat_with_epsilon(miles, round(miles), 1e-9);
}

static void test_fewer_sites_ease_the_rules(void) {
  g_autoptr(EchProblem) problem = new_serbia();
  ech_purpose_apply(problem, ECH_PURPOSE_HOSPITALS, FALSE);
  g_assert_cmpfloat(ech_problem_get_limit(problem, ECH_RULE_MIN_PEOPLE, 2), >=, 10000);
  g_autoptr(EchPlaces) villages = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 300; i < 304; i++)
    ech_places_append_from(villages, ech_problem_get_places(problem, ECH_ROLE_DEMAND), i, NULL);
  ech_problem_set_places(problem, ECH_ROLE_SITES, villages);
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  ech_fit_rules_to_sites(problem, remarks);
  g_assert_cmpuint(remarks->len, ==, 2);
  assert_solvable(problem);
}

static void test_limits_come_and_go(void) {
  g_autoptr(EchProblem) start = new_serbia();
  ech_edit_set_status(start, (guint[]){5}, 1, ECH_SITE_EXISTING);
  ech_edit_set_goal(start, ECH_GOAL_TRAVEL, FALSE);
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, 0, 2);
  ech_plan_open(plan, 1, 1);
  ech_plan_open_existing(plan, start);
  for (EchRuleId limit = 0; limit < ECH_N_RULES; limit++) {
    if (!(ech_rule_get(limit)->flags & ECH_RULE_LIMIT) || !ech_rule_applies(start, limit))
      continue;
    g_autoptr(EchProblem) problem = ech_problem_copy(start);
    g_assert_true(ech_edit_can_add_limit(problem, limit));
    g_assert_null(ech_edit_find_limit_obstacle(problem, limit));
    ech_edit_add_limit(problem, plan, limit, FALSE);
    g_assert_true(ech_rule_is_in_force(problem, limit));
    g_assert_false(ech_edit_can_add_limit(problem, limit));
    assert_solvable(problem);
    ech_edit_remove_limit(problem, plan, limit);
    g_assert_false(ech_problem_has_limits(problem));
    g_assert_true(ech_plan_check(plan, problem, NULL));
  }
}

static void test_goal_gets_its_radii(void) {
  g_autoptr(EchProblem) problem = new_serbia();
  ech_edit_set_goal(problem, ECH_GOAL_TRAVEL, FALSE);
  ech_edit_set_radius(problem, 0, INFINITY);
  assert_solvable(problem);
  ech_edit_set_goal(problem, ECH_GOAL_COVER, FALSE);
  assert_solvable(problem);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/purposes/always-solvable", test_always_solvable);
  g_test_add_func("/purposes/choice-outlasts-an-empty-map", test_choice_outlasts_an_empty_map);
  g_test_add_func("/purposes/first-plan-is-sensible", test_first_plan_is_sensible);
  g_test_add_func("/purposes/round-in-miles", test_round_in_miles);
  g_test_add_func("/purposes/fewer-sites-ease-the-rules", test_fewer_sites_ease_the_rules);
  g_test_add_func("/purposes/limits-come-and-go", test_limits_come_and_go);
  g_test_add_func("/purposes/goal-gets-its-radii", test_goal_gets_its_radii);
  return g_test_run();
}
