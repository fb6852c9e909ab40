/* Cases that are too large, or have too little time, for their whole model. */
#include "coverage/cases.h"
#include "model/limits.h"
#include "model/space/nearest.h"
#include "solver/coverage/algorithms.h"
#include "solver/coverage/draft/ceiling.h"
#include "solver/coverage/draft/draft.h"
#include "support/support.h"

#include <echelon/rules.h>
#include <echelon/score.h>

static double value_of(const EchPlan *plan) { return ech_plan_get_outcome(plan)->objective; }

static EchPlan *random_plan(const EchProblem *problem, GRand *random) {
  g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
  g_autofree guint64 *genome = test_random_genome(instance->model, random);
  return ech_cover_instance_decode(instance, genome);
}

/* On a grid many points lie on a rim, or equally near two facilities. */
static void check_nearest(const EchProblem *problem, const EchPlan *plan, double radius) {
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autofree EchCost *nearest = ech_plan_find_nearest_within(plan, problem, 1, radius);
  guint count, n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint point = 0; point < n_points; point++) {
    EchCost best = {nearest[point].to, INFINITY};
    for (guint i = 0; i < count; i++) {
      double distance = ech_distances_get(distances, facilities[i].site, ECH_ROLE_DEMAND, point);
      if (facilities[i].level == 1 && ech_is_within(distance, radius) && distance < best.cost)
        best = (EchCost){i, distance};
    }
    g_assert_cmpfloat(nearest[point].cost, ==, best.cost);
    if (ech_problem_get_space(problem) == ECH_SPACE_PLANE)
      g_assert_cmpuint(nearest[point].to, ==, best.to);
  }
}

static void test_discs_are_exact(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint seed = 0; seed < 60; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 200, 8);
    g_autoptr(EchCoverAtlas) atlas = ech_cover_atlas_new(problem, NULL);
    g_autoptr(EchPlan) plan = random_plan(problem, random);
    check_nearest(problem, plan, seed % 2 ? INFINITY : ech_problem_get_coverage(problem)->r1);
    test_assert_same(ech_cover_atlas_weigh(atlas, plan), ech_evaluate(problem, plan));
  }
}

static void test_small_towns_are_barred(void) {
  g_autoptr(EchProblem) problem = test_even_coverage(1, 2000, 300, 5, 2);
  ech_problem_set_rule(problem, ECH_RULE_NEAR, 0, 0.05);
  /* The first site's town is just large enough for the upper level. */
  double people = ech_problem_count_people_near(problem, 0);
  ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, 1, 0.8 * people);
  ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, 2, people);
  g_autoptr(EchCoverAtlas) atlas = ech_cover_atlas_new(problem, NULL);
  guint n_barred = 0;
  for (guint site = 0; site < atlas->sites->count; site++) {
    for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
      gboolean barred = atlas->slots[level][atlas->site_numbers[site]] == ECH_SLOT_BARRED;
      g_assert_cmpint(barred, ==, ech_problem_count_room(problem, site, level + 1) == 0);
      n_barred += barred;
    }
  }
  g_assert_cmpuint(n_barred, >, 0);
}

/* However poor the draft, with its demand merged and most of its sites left out. */
static void test_ceiling_is_a_bound(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  guint n_tight = 0;
  for (guint seed = 0; seed < 400; seed++) {
    g_autoptr(EchProblem) problem = seed % 4 == 0
                                        ? test_even_coverage(seed, 150, 40, 4, seed % 8 / 2)
                                        : test_random_coverage(seed, 30, 4);
    g_autoptr(EchCoverAtlas) atlas = ech_cover_atlas_new(problem, NULL);
    if (atlas->table)
      continue;
    g_autoptr(EchCoverCloud) cells = ech_cover_cloud_merge(
        atlas->demand, g_rand_double(random) * ech_cover_atlas_get_reach(atlas));
    g_autofree guint8 *chosen = g_new(guint8, atlas->sites->count);
    for (guint site = 0; site < atlas->sites->count; site++)
      chosen[site] = g_rand_int(random);
    EchCoverScope scope = {atlas, cells, chosen};
    g_autoptr(EchCoverInstance) draft = ech_cover_instance_new(scope, NULL);
    double ceiling = ech_cover_find_ceiling(scope, draft, seed % 3 ? 0.1 : 1.5, NULL);
    g_autoptr(EchPlan) best = test_solve(problem, ECH_ALGORITHM_HYBRID);
    g_assert_cmpfloat(ceiling, >=, value_of(best));
    n_tight += ceiling < MIN(1.1 * value_of(best), atlas->people);
  }
  g_assert_cmpuint(n_tight, >, 20);
}

static EchPlan *take_checked(EchRun *run) {
  EchPlan *plan = ech_run_ref_best(run);
  g_assert_true(ech_plan_check(plan, ech_run_get_problem(run), NULL));
  test_assert_same(value_of(plan), ech_evaluate(ech_run_get_problem(run), plan));
  return plan;
}

static EchPlan *solve_stopped(const EchProblem *problem, const EchPlan *warm_start) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_cancellable_cancel(cancellable);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  g_autoptr(EchRun) run =
      ech_run_new(problem, &options, &(EchSolveContext){warm_start, .cancellable = cancellable});
  g_assert_true(ech_cover_solve_hybrid(run, NULL));
  return take_checked(run);
}

static void test_stop_gives_a_sensible_plan(void) {
  for (guint seed = 0; seed < 4; seed++) {
    g_autoptr(EchProblem) problem = test_even_coverage(seed, 1500, 800, 20, seed % 2 ? 6 : 0);
    g_autoptr(EchPlan) good = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 6, 1, NULL);
    g_autoptr(EchPlan) stopped = solve_stopped(problem, NULL);
    g_assert_cmpfloat(value_of(stopped), >, 0.88 * value_of(good));
    g_assert_false(ech_plan_get_outcome(stopped)->optimal);
    g_autoptr(EchPlan) again = solve_stopped(problem, good);
    g_assert_cmpfloat(value_of(again), >=, value_of(good));
  }
  for (guint seed = 0; seed < 150; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 20, 6);
    ech_plan_unref(solve_stopped(problem, NULL));
  }
}

static EchPlan *solve_by_drafts(const EchProblem *problem, guint threads,
                                const EchPlan *warm_start) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.threads = threads;
  options.generations = 2;
  g_autoptr(EchRun) run = ech_run_new(problem, &options, &(EchSolveContext){warm_start});
  g_autoptr(EchCoverAtlas) atlas = ech_cover_atlas_new(problem, ech_run_get_pool(run));
  ech_cover_draft_search(run, atlas);
  return take_checked(run);
}

static void test_drafts_come_close(void) {
  for (guint seed = 0; seed < 2; seed++) {
    g_autoptr(EchProblem) problem = test_even_coverage(seed, 3000, 2000, 16, seed ? 4 : 0);
    g_autoptr(EchPlan) whole = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 6, 1, NULL);
    g_autoptr(EchPlan) one = solve_by_drafts(problem, 1, NULL);
    g_autoptr(EchPlan) three = solve_by_drafts(problem, 3, NULL);
    g_assert_cmpfloat(value_of(one), >, 0.97 * value_of(whole));
    g_assert_cmpfloat(ech_plan_get_outcome(one)->bound, >=, value_of(whole));
    g_assert_cmpfloat(ech_plan_gap(one), <, 0.15);
    g_assert_cmpfloat(ech_plan_get_outcome(one)->bound, ==, ech_plan_get_outcome(three)->bound);
    ech_plan_set_outcome(three, ech_plan_get_outcome(one));
    g_assert_true(ech_plan_equal(one, three));
  }
}

/* The warm start is of another problem, so its sites may be barred, or gone. */
static void test_drafts_keep_the_rules(void) {
  g_autoptr(EchPlan) last = NULL;
  for (guint seed = 0; seed < 120; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 25, 5);
    if (ech_problem_get_costs(problem))
      continue;
    g_autoptr(EchPlan) best = test_solve(problem, ECH_ALGORITHM_HYBRID);
    g_autoptr(EchPlan) drafted = solve_by_drafts(problem, 1, last);
    g_assert_cmpfloat(ech_plan_get_outcome(drafted)->bound, >=, value_of(best) * (1 - 1e-9));
    g_clear_pointer(&last, ech_plan_unref);
    last = g_steal_pointer(&best);
  }
}

static void assert_all_covered(const EchProblem *problem) {
  g_autoptr(EchPlan) plan = test_solve(problem, ECH_ALGORITHM_HYBRID);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
  test_assert_same(value_of(plan),
                   ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND)));
  g_assert_cmpuint(ech_plan_get_outcome(plan)->generations, <=, 1);
}

/* Both have billions of pairs in reach. */
static void test_covering_all_is_proved(void) {
  g_autoptr(EchProblem) problem = test_even_coverage(1, 50000, 50000, 1, 0);
  ech_problem_set_coverage(problem, &(EchCoverageRules){.n_levels = 1, .r1 = 2, .p = 4});
  assert_all_covered(problem);

  g_autoptr(EchPlaces) together = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < 50000; i++)
    ech_places_append(together, &(EchPlace){.at = {3, 4}, .weight = 0.1 + i % 7});
  g_autoptr(EchProblem) crowd = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(crowd, ECH_ROLE_DEMAND, together);
  ech_problem_set_coverage(crowd, &(EchCoverageRules){2, 1, 2, 3, 3, 2});
  assert_all_covered(crowd);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/coverage/drafts/discs-are-exact", test_discs_are_exact);
  g_test_add_func("/coverage/drafts/small-towns-are-barred", test_small_towns_are_barred);
  g_test_add_func("/coverage/drafts/ceiling-is-a-bound", test_ceiling_is_a_bound);
  g_test_add_func("/coverage/drafts/stop-gives-a-sensible-plan", test_stop_gives_a_sensible_plan);
  g_test_add_func("/coverage/drafts/come-close", test_drafts_come_close);
  g_test_add_func("/coverage/drafts/keep-the-rules", test_drafts_keep_the_rules);
  g_test_add_func("/coverage/drafts/covering-all-is-proved", test_covering_all_is_proved);
  return g_test_run();
}
