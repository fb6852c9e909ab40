/* The tables of fields and rules, and the shared result. */
#include "edit/edits.h"
#include "model/limits.h"
#include "model/result.h"
#include "model/rules.h"
#include "support/support.h"

/* Towns of 10, 20 and 40 people, at 0, 3 and 10 on a line. */
static EchProblem *three_towns(void) {
  g_autoptr(EchPlaces) towns = ech_places_new(ECH_SPACE_PLANE);
  ech_places_append(towns, &(EchPlace){"a", .at = {0, 0}, 10});
  ech_places_append(towns, &(EchPlace){"b", .at = {3, 0}, 20});
  ech_places_append(towns, &(EchPlace){"c", .at = {10, 0}, 40, .status = ECH_SITE_EXISTING});
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 4, 4, 4, 1, 0});
  return problem;
}

static void test_fields_apart_follow_their_rows(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchPlaces) places = test_random_places(random, ECH_SPACE_PLANE, 600, 20);
  g_autoptr(EchPlaces) before = ech_places_copy(places);
  ech_places_set_number(places, 300, ECH_FIELD_MAX_UNITS, 3);
  g_assert_true(isnan(ech_places_get_number(before, 300, ECH_FIELD_MAX_UNITS)));
  g_assert_false(ech_places_equal(places, before));

  g_autoptr(EchPlaces) edited = ech_places_copy(places);
  EchPlace moved = *ech_places_get(edited, 300);
  moved.at.x++;
  ech_places_set(edited, 300, &moved);
  ech_places_remove(edited, (guint[]){2, 299}, 2);
  for (guint i = 0; i < ech_places_get_count(edited); i++)
    g_assert_true((ech_places_get_number(edited, i, ECH_FIELD_MAX_UNITS) == 3) == (i == 298));
  ech_places_set_number(places, 300, ECH_FIELD_MAX_UNITS, NAN);
  g_assert_true(ech_places_equal(places, before));
}

static void test_typed_fields_keep_their_range(void) {
  g_autoptr(EchProblem) problem = three_towns();
  g_assert_false(ech_edit_set_field(problem, ECH_ROLE_SITES, 0, ECH_FIELD_MAX_UNITS, "0", NULL));
  g_assert_false(ech_edit_set_field(problem, ECH_ROLE_SITES, 0, ECH_FIELD_MAX_UNITS, "1.5", NULL));
  g_assert_true(ech_edit_set_field(problem, ECH_ROLE_SITES, 0, ECH_FIELD_MAX_UNITS, "2", NULL));
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_BACKUP);
  ech_problem_set_rule(problem, ECH_RULE_PER_SITE, 0, 5);
  g_assert_cmpuint(ech_problem_count_room(problem, 0, 1), ==, 2);
  g_assert_cmpuint(ech_problem_count_room(problem, 2, 1), ==, 4);
  g_assert_true(ech_edit_set_field(problem, ECH_ROLE_SITES, 0, ECH_FIELD_MAX_UNITS, "", NULL));
  g_assert_cmpuint(ech_problem_count_room(problem, 0, 1), ==, 5);
}

static void test_rules(void) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    g_assert_true(ech_rule_accepts(id, ech_rule_get(id)->standard));
    for (EchRuleId other = 0; other < id; other++)
      g_assert_cmpstr(ech_rule_get(other)->key, !=, ech_rule_get(id)->key);
  }
  g_autoptr(EchProblem) problem = three_towns();
  ech_problem_set_rule(problem, ECH_RULE_P, 0, 2);
  g_assert_cmpuint(ech_problem_get_coverage(problem)->p, ==, 2);
  g_assert_cmpfloat(ech_problem_get_rule(problem, ECH_RULE_R1, 0), ==, 4);
  ech_problem_set_rule(problem, ECH_RULE_BUSY, 0, 100);
  g_assert_true(ech_problem_check(problem, NULL));
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_BACKUP);
  g_assert_false(ech_problem_check(problem, NULL));
}

static void test_result_is_shared_until_an_edit(void) {
  g_autoptr(EchProblem) problem = three_towns();
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, 0, 1);
  g_autoptr(EchPlan) copy = ech_plan_copy(plan);
  g_autoptr(EchResult) first = ech_result_find(problem, plan),
                       same = ech_result_find(problem, copy);
  g_assert_true(first == same);
  g_assert_cmpfloat(first->facilities[0].served, ==, 30);
  g_assert_cmpint(first->points[2].basic.facility, ==, -1);
  g_assert_cmpfloat(ech_result_get_nearest(first)[2].basic.distance, ==, 10);

  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  g_autoptr(EchResult) travelling = ech_result_find(problem, plan);
  g_assert_cmpfloat(travelling->facilities[0].served, ==, 70);
  g_assert_cmpfloat(travelling->by_status[ECH_SERVED], ==, 30);
  ech_plan_open(plan, 2, 1);
  g_autoptr(EchResult) opened = ech_result_find(problem, plan);
  g_assert_cmpfloat(opened->by_status[ECH_SERVED], ==, 70);
  g_assert_cmpuint(first->n_facilities, ==, 1);
}

static void test_closure_outlives_an_edit(void) {
  g_autoptr(EchProblem) problem = three_towns();
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open_existing(plan, problem);
  g_assert_false(ech_edit_relocate(plan, problem, (EchFacility){2, 1}, 0, NULL));
  g_autoptr(EchProblem) closing = ech_problem_copy(problem);
  ech_problem_set_rule(closing, ECH_RULE_CLOSE, 1, 1);
  g_assert_true(ech_edit_relocate(plan, closing, (EchFacility){2, 1}, 0, NULL));
  g_assert_true(ech_plan_check(plan, closing, NULL));
  g_autoptr(EchPlan) still_closed = ech_plan_carry_over(plan, closing, closing);
  g_autoptr(EchPlan) reopened = ech_plan_carry_over(plan, closing, problem);
  g_assert_cmpint(ech_plan_find(still_closed, 2, 1), <, 0);
  g_assert_cmpint(ech_plan_find(reopened, 2, 1), >=, 0);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/fields/follow-their-rows", test_fields_apart_follow_their_rows);
  g_test_add_func("/fields/typed", test_typed_fields_keep_their_range);
  g_test_add_func("/rules/table", test_rules);
  g_test_add_func("/rules/closure", test_closure_outlives_an_edit);
  g_test_add_func("/result/shared", test_result_is_shared_until_an_edit);

  return g_test_run();
}
