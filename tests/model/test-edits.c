#include "edit/edits.h"
#include "support/support.h"

#include <math.h>

/* Four towns on a parallel, the largest last. */
static EchProblem *towns(void) {
  static const char *const ids[] = {"a", "b", "c", "d"};
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < G_N_ELEMENTS(ids); i++)
    ech_places_append(demand, &(EchPlace){.id = ids[i], .at = {20 + i, 45}, .weight = 10 + 10 * i});
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 10, 20, 30, 1, 1});
  return problem;
}

static const EchPlace *place(const EchProblem *problem, EchRole role, guint index) {
  return ech_places_get(ech_problem_get_places(problem, role), index);
}

static guint count(const EchProblem *problem, EchRole role) {
  return ech_places_get_count(ech_problem_get_places(problem, role));
}

static void test_sites_part_from_demand(void) {
  g_autoptr(EchProblem) problem = towns();
  ech_edit_move(problem, ECH_ROLE_DEMAND, (guint[]){0}, &(EchPoint){190, 95}, 1);
  ech_edit_set_status(problem, (guint[]){1}, 1, ECH_SITE_CANDIDATE);
  g_assert_false(ech_problem_has_own_sites(problem));
  g_assert_cmpfloat(place(problem, ECH_ROLE_SITES, 0)->at.x, ==, -170);
  g_assert_cmpfloat(place(problem, ECH_ROLE_SITES, 0)->at.y, ==, 90);

  ech_edit_move(problem, ECH_ROLE_SITES, (guint[]){1}, &(EchPoint){0, 0}, 1);
  g_assert_true(ech_problem_has_own_sites(problem));
  g_assert_cmpfloat(place(problem, ECH_ROLE_SITES, 1)->at.x, ==, 0);
  g_assert_cmpfloat(place(problem, ECH_ROLE_DEMAND, 1)->at.x, ==, 21);
}

static void test_add_and_delete(void) {
  g_autoptr(EchProblem) problem = towns();
  g_assert_cmpuint(ech_edit_add(problem, ECH_ROLE_DEMAND, (EchPoint){1, 2}, 0), ==, 4);
  g_assert_cmpfloat(place(problem, ECH_ROLE_DEMAND, 4)->weight, ==, 25);
  guint first = ech_edit_add(problem, ECH_ROLE_SITES, (EchPoint){3, 4}, 2);
  guint second = ech_edit_add(problem, ECH_ROLE_SITES, (EchPoint){3, 4}, 0);
  g_assert_cmpstr(place(problem, ECH_ROLE_SITES, first)->id, !=,
                  place(problem, ECH_ROLE_SITES, second)->id);
  g_assert_cmpint(ech_problem_get_slot(problem, first, 1), ==, ECH_SLOT_BARRED);

  ech_edit_delete(problem, ECH_ROLE_SITES, (guint[]){2, 0}, 2);
  g_assert_cmpuint(count(problem, ECH_ROLE_SITES), ==, 5);
  g_assert_cmpuint(count(problem, ECH_ROLE_DEMAND), ==, 5);
  g_assert_cmpstr(place(problem, ECH_ROLE_SITES, 1)->id, ==, "d");
}

static void test_fields(void) {
  g_autoptr(EchProblem) problem = towns();
  g_assert_true(ech_edit_set_field(problem, ECH_ROLE_DEMAND, 0, ECH_FIELD_NAME, " Niš ", NULL));
  g_assert_true(ech_edit_set_field(problem, ECH_ROLE_DEMAND, 0, ECH_FIELD_Y, "-43.125", NULL));
  g_assert_true(
      ech_edit_set_field(problem, ECH_ROLE_DEMAND, 0, ECH_FIELD_WEIGHT, "1,260 237.5", NULL));
  const EchPlace *town = place(problem, ECH_ROLE_DEMAND, 0);
  g_assert_cmpstr(town->name, ==, "Niš");
  g_assert_cmpfloat(town->at.y, ==, -43.125);
  g_assert_cmpfloat(town->weight, ==, 1260237.5);
}

static void test_bad_fields(void) {
  static const struct {
    EchField field;
    const char *text;
  } cases[] = {
      {ECH_FIELD_WEIGHT, ""},    {ECH_FIELD_WEIGHT, "many"},  {ECH_FIELD_WEIGHT, "-1"},
      {ECH_FIELD_WEIGHT, "nan"}, {ECH_FIELD_WEIGHT, "1e300"}, {ECH_FIELD_WEIGHT, "1,5"},
      {ECH_FIELD_Y, "95"},       {ECH_FIELD_X, "-181"},       {ECH_FIELD_X, "20 km"},
  };
  g_autoptr(EchProblem) problem = towns();
  g_autoptr(EchProblem) before = towns();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(
        ech_edit_set_field(problem, ECH_ROLE_DEMAND, 0, cases[i].field, cases[i].text, &error));
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
    g_assert_true(ech_problem_equal(problem, before));
  }
}

static void test_radii_stay_in_order(void) {
  g_autoptr(EchProblem) problem = towns();
  ech_edit_set_radius(problem, 0, 25);
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  g_assert_true(rules->r1 == 25 && rules->t1 == 25 && rules->r2 == 30);
  ech_edit_set_radius(problem, 2, 5);
  rules = ech_problem_get_coverage(problem);
  g_assert_true(rules->r1 == 5 && rules->t1 == 5 && rules->r2 == 5);
}

static void test_largest_become_sites(void) {
  g_autoptr(EchProblem) problem = towns();
  ech_edit_set_status(problem, (guint[]){0, 3}, 2, ECH_SITE_EXCLUDED);
  ech_edit_sites_from_demand(problem, 2, 0);
  g_assert_cmpuint(count(problem, ECH_ROLE_SITES), ==, 3);
  g_assert_cmpint(place(problem, ECH_ROLE_SITES, 1)->status, ==, ECH_SITE_EXCLUDED);
  g_assert_cmpstr(place(problem, ECH_ROLE_SITES, 2)->id, ==, "c");
}

static void test_sites_level_by_level(void) {
  g_autoptr(EchProblem) problem = towns();
  ech_edit_sites_from_demand(problem, 4, 1);
  ech_edit_sites_from_demand(problem, 1, 2);
  g_assert_cmpuint(ech_problem_count_slots(problem, 1, ECH_SLOT_FREE), ==, 4);
  g_assert_cmpuint(ech_problem_count_slots(problem, 2, ECH_SLOT_FREE), ==, 1);
  g_assert_cmpstr(place(problem, ECH_ROLE_SITES, 3)->id, !=, place(problem, ECH_ROLE_SITES, 4)->id);
}

static void test_grid(void) {
  g_autoptr(EchProblem) problem = towns();
  g_assert_true(ech_edit_sites_on_grid(problem, 15, 0, NULL));
  for (guint town = 0; town < 4; town++) {
    double nearest = INFINITY;
    for (guint i = 0; i < count(problem, ECH_ROLE_SITES); i++)
      nearest = fmin(nearest, ech_distance(ECH_SPACE_GLOBE, place(problem, ECH_ROLE_SITES, i)->at,
                                           place(problem, ECH_ROLE_DEMAND, town)->at));
    g_assert_cmpfloat(nearest, <=, 15 / G_SQRT2);
  }
  g_assert_cmpuint(count(problem, ECH_ROLE_SITES), <=, 8);

  g_autoptr(GError) error = NULL;
  g_assert_false(ech_edit_sites_on_grid(problem, 1e-6, 0, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
}

static void test_facilities(void) {
  g_autoptr(EchProblem) problem = towns();
  ech_edit_set_status(problem, (guint[]){3}, 1, ECH_SITE_EXISTING);
  ech_edit_set_level(problem, (guint[]){2}, 1, 2);
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open_existing(plan, problem);
  EchFacility clinic = {0, 1};
  g_assert_true(ech_edit_open(plan, problem, clinic, NULL));

  g_autoptr(EchPlan) before = ech_plan_copy(plan);
  g_assert_false(ech_edit_close(plan, problem, (EchFacility){3, 1}, NULL));
  g_assert_false(ech_edit_relocate(plan, problem, clinic, 2, NULL));
  g_assert_false(ech_edit_relocate(plan, problem, clinic, 3, NULL));
  g_assert_true(ech_plan_equal(plan, before));

  g_assert_cmpuint(ech_edit_nearest_host(plan, problem, clinic, (EchPoint){20.2, 45}), ==, 0);
  g_assert_cmpuint(ech_edit_nearest_host(plan, problem, clinic, (EchPoint){23, 45}), ==, 1);
  g_assert_true(ech_edit_relocate(plan, problem, clinic, 1, NULL));
  g_assert_cmpint(ech_plan_find(plan, 0, 1), <, 0);
  g_assert_cmpint(ech_plan_find(plan, 1, 1), >=, 0);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/edits/sites-part-from-demand", test_sites_part_from_demand);
  g_test_add_func("/edits/add-and-delete", test_add_and_delete);
  g_test_add_func("/edits/fields", test_fields);
  g_test_add_func("/edits/bad-fields", test_bad_fields);
  g_test_add_func("/edits/radii-stay-in-order", test_radii_stay_in_order);
  g_test_add_func("/edits/largest-become-sites", test_largest_become_sites);
  g_test_add_func("/edits/sites-level-by-level", test_sites_level_by_level);
  g_test_add_func("/edits/grid", test_grid);
  g_test_add_func("/edits/facilities", test_facilities);
  return g_test_run();
}
