#include "base/files.h"
#include "model/space/distances.h"
#include "model/space/spatial-index.h"
#include "support/support.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <math.h>

static double haversine(EchPoint a, EchPoint b) {
  double radian = G_PI / 180;
  double north = sin((b.y - a.y) * radian / 2), east = sin((b.x - a.x) * radian / 2);
  return 2 * ECH_EARTH_RADIUS_KM *
         asin(sqrt(north * north + cos(a.y * radian) * cos(b.y * radian) * east * east));
}

static EchPoint anywhere(GRand *random) {
  return (EchPoint){g_rand_double_range(random, -180, 180), g_rand_double_range(random, -90, 90)};
}

static void test_great_circle(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < 2000; i++) {
    double distance = pow(10, g_rand_double_range(random, -2, 4.2));
    EchPoint from = anywhere(random);
    EchPoint to = ech_travel(ECH_SPACE_GLOBE, from, g_rand_double_range(random, 0, 7), distance);
    g_assert_cmpfloat_with_epsilon(haversine(from, to), distance, 1e-6);
    g_assert_cmpfloat_with_epsilon(ech_distance(ECH_SPACE_GLOBE, from, to), haversine(from, to),
                                   1e-9 * distance);
  }
}

static void compare_with_scan(const EchPlaces *places, EchPoint centre, double radius) {
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(EchCost));
  ech_spatial_index_within(ech_places_get_index(places), centre, radius, found);
  double nearest = INFINITY;
  guint expected = 0, index_sum = 0;
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    double distance =
        ech_distance(ech_places_get_space(places), centre, ech_places_get(places, i)->at);
    nearest = MIN(nearest, distance);
    expected += ech_is_within(distance, radius);
    index_sum += ech_is_within(distance, radius) ? i : 0;
  }
  g_assert_cmpuint(found->len, ==, expected);
  for (guint i = 0; i < found->len; i++)
    index_sum -= g_array_index(found, EchCost, i).to;
  g_assert_cmpuint(index_sum, ==, 0);
  g_assert_cmpfloat(ech_spatial_index_nearest(ech_places_get_index(places), centre).cost, ==,
                    nearest);
}

static void test_index_agrees_with_scan(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (guint count = 0; count < 700; count += 13) {
    g_autoptr(EchPlaces) grid = test_random_places(random, ECH_SPACE_PLANE, count, 12);
    g_autoptr(EchPlaces) world = ech_places_new(ECH_SPACE_GLOBE);
    for (guint i = 0; i < count; i++)
      ech_places_append(world, &(EchPlace){.at = anywhere(random)});
    compare_with_scan(grid, (EchPoint){6, 6}, 5);
    compare_with_scan(world, (EchPoint){179.9, 10}, 3000);
    compare_with_scan(world, (EchPoint){0, 90}, 2000);
    compare_with_scan(world, anywhere(random), INFINITY);
  }
}

static void test_copies_are_independent(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  g_autoptr(EchPlaces) places = test_random_places(random, ECH_SPACE_PLANE, 600, 9);
  g_autoptr(EchPlaces) copy = ech_places_copy(places);
  g_assert_cmpint(ech_places_find(copy, "600"), ==, 599);
  EchPlace changed = *ech_places_get(copy, 300);
  changed.name = "Renamed";
  ech_places_set(copy, 300, &changed);
  ech_places_append(copy, &(EchPlace){.id = "new"});
  ech_places_remove(copy, (guint[]){299, 5}, 2);

  g_assert_cmpuint(ech_places_get_count(places), ==, 600);
  g_assert_cmpstr(ech_places_get(places, 300)->name, ==, "");
  g_assert_cmpstr(ech_places_get(copy, 298)->name, ==, "Renamed");
  g_assert_cmpint(ech_places_find(copy, "new"), ==, 598);
  g_assert_cmpint(ech_places_match(places, 5, copy), ==, -1);
  g_assert_cmpint(ech_places_match(places, 6, copy), ==, 5);
  g_assert_false(ech_places_equal(places, copy));
}

/* People at 0, 3, 5, 8 and 9 on a line, who are also the sites. */
static EchProblem *line_problem(void) {
  static const EchPlace rows[] = {{"a", .at = {0, 0}, .weight = 1},
                                  {"b", .at = {3, 0}, .weight = 10},
                                  {"c", .at = {5, 0}, .weight = 100},
                                  {"d", .at = {8, 0}, .weight = 1000},
                                  {"e", .at = {9, 0}, .weight = 10000}};
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++)
    ech_places_append(places, &rows[i]);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 1, 3, 8, 1, 1});
  return problem;
}

static void test_coverage_needs_both_services(void) {
  g_autoptr(EchProblem) problem = line_problem();
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, 4, 1);
  g_assert_false(ech_plan_check(plan, problem, NULL));
  ech_plan_open(plan, 0, 2);
  g_assert_true(ech_plan_check(plan, problem, NULL));
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  g_assert_cmpfloat(score->covered, ==, 1011);
  g_assert_cmpfloat(score->with_basic, ==, 11011);
  g_assert_cmpfloat(score->with_advanced, ==, 1111);
  g_assert_cmpfloat(score->served_basic[1], ==, 1000);
}

static void test_plan_follows_ids(void) {
  g_autoptr(EchProblem) problem = line_problem();
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, 0, 1);
  ech_plan_open(plan, 3, 2);
  g_autoptr(EchPlaces) fewer = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  ech_places_remove(fewer, (guint[]){0}, 1);
  g_autoptr(EchProblem) edited = ech_problem_copy(problem);
  ech_problem_set_places(edited, ECH_ROLE_DEMAND, fewer);
  g_autoptr(EchPlan) carried = ech_plan_carry_over(plan, problem, edited);
  g_assert_cmpint(ech_plan_find(carried, 2, 2), ==, 0);
  g_assert_cmpfloat(ech_plan_get_outcome(carried)->objective, ==, 11100);
}

static void assert_reads(char *text, const char *expected) {
  g_autoptr(GString) plain = g_string_new(text);
  g_string_replace(plain, "\u00a0", " ", 0);
  g_assert_cmpstr(plain->str, ==, expected);
  g_free(text);
}

static void test_wording(void) {
  assert_reads(ech_format_amount(1234567.4), "1,234,567");
  assert_reads(ech_format_amount(-12.5), "−12.5");
  assert_reads(ech_format_compact(6.14e6), "6.1 M");
  assert_reads(ech_format_share(0.99999), "99.9 %");
  assert_reads(ech_format_distance(0.8, ECH_UNIT_KM, FALSE), "800 m");
  assert_reads(ech_format_distance(15, ECH_UNIT_KM, TRUE), "9.3 mi");
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_set_outcome(plan, &(EchOutcome){.objective = 9969, .bound = 10000});
  assert_reads(ech_describe_proof(plan), "Within 0.4 % of the best possible");
}

static gboolean fail_halfway(GOutputStream *stream, gpointer data, GError **error) {
  g_output_stream_write_all(stream, "half", 4, NULL, NULL, NULL);
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE, "full");
  return FALSE;
}

static void test_failed_write_keeps_old_file(void) {
  g_autofree char *path = test_write_file("kept.txt", "old");
  g_autoptr(GError) error = NULL;
  g_assert_false(ech_replace_file_from_stream(path, fail_halfway, NULL, &error));
  g_assert_nonnull(strstr(error->message, "kept.txt"));
  g_autoptr(GBytes) bytes = ech_read_file(path, 3, NULL);
  g_assert_cmpstr(g_bytes_get_data(bytes, NULL), ==, "old");
  g_autofree char *scratch = test_scratch_path(NULL);
  g_autoptr(GDir) folder = g_dir_open(scratch, 0, NULL);
  g_assert_cmpstr(g_dir_read_name(folder), ==, "kept.txt");
  g_assert_null(g_dir_read_name(folder));
  g_assert_null(ech_read_file(path, 2, NULL));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/model/great-circle", test_great_circle);
  g_test_add_func("/model/index-agrees-with-scan", test_index_agrees_with_scan);
  g_test_add_func("/model/copies-are-independent", test_copies_are_independent);
  g_test_add_func("/model/coverage-needs-both-services", test_coverage_needs_both_services);
  g_test_add_func("/model/plan-follows-ids", test_plan_follows_ids);
  g_test_add_func("/model/wording", test_wording);
  g_test_add_func("/model/failed-write-keeps-old-file", test_failed_write_keeps_old_file);
  return g_test_run();
}
