/* The figures of given plans under every goal, by hand or against the plain evaluators. */
#include "cases.h"

#include "analysis/comparison.h"
#include "analysis/overview.h"
#include "support/command.h"

#define N_CASES 80

static void test_overview(void) {
  g_autoptr(EchProblem) problem = case_line();
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 10);
  ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 7);
  g_autoptr(EchPlan) plan = case_plan_of((int[]){ALDA, COVA, ELST, -1});
  static const double objectives[] = {950, 2350, 15, 665}, todays[] = {600, 26850, 70, 420};
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++) {
    ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
    g_autoptr(EchOverview) overview = ech_overview_new(problem, plan);
    g_assert_cmpfloat_with_epsilon(overview->objective, objectives[goal], 1e-9);
    g_assert_cmpfloat_with_epsilon(overview->today, todays[goal], 1e-9);
    g_assert_cmpfloat(overview->covered, ==, goal == ECH_GOAL_WORST ? 1000 : 950);
    g_assert_cmpfloat_with_epsilon(overview->mean_trip, 2.35, 1e-9);
    g_assert_cmpfloat(overview->ninth_decile, ==, 8);
    g_assert_cmpstr(overview->worst_zone.name, ==, goal == ECH_GOAL_WORST ? "West" : "Middle");
    g_assert_cmpfloat(overview->spent, ==, 7);
    g_assert_null(overview->closures);
  }
}

static void test_unknown_trips_are_not_hidden(void) {
  g_autoptr(EchProblem) problem = case_line();
  g_autoptr(EchCostTable) costs = ech_cost_table_new(&(EchCostOrigin){.limit = INFINITY});
  for (EchRole role = 0; role <= ECH_ROLE_SITES; role++)
    ech_cost_table_set_places(costs, role, ech_problem_get_places(problem, role));
  ech_cost_table_set_row(costs, ALDA, ECH_ROLE_DEMAND, (EchCost[]){{ALDA, 0}, {BREL, 6}}, 2);
  ech_problem_set_costs(problem, costs);
  g_autoptr(EchPlan) plan = case_plan_of((int[]){ALDA, COVA, -1});
  g_autoptr(EchOverview) overview = ech_overview_new(problem, plan);
  g_assert_cmpfloat(overview->mean_trip, ==, 4);
  g_assert_cmpfloat(overview->without_way, ==, 700);
  g_assert_true(isinf(overview->ninth_decile));
  g_assert_cmpuint(overview->n_zones_without_cover, ==, 2);
}

static void test_closures(void) {
  g_autoptr(EchProblem) problem = case_line();
  ech_problem_set_rule(problem, ECH_RULE_CLOSE, 1, 2);
  g_autoptr(EchPlan) plan = case_plan_of((int[]){BREL, -1});
  g_autoptr(EchOverview) overview = ech_overview_new(problem, plan);
  const EchClosures *closures = overview->closures;
  g_assert_cmpuint(closures->count, ==, 2);
  g_assert_cmpuint(closures->n_moved, ==, 1);
  g_autofree char *moved = ech_describe_closure(problem, &closures->list[0], FALSE);
  g_autofree char *closed = ech_describe_closure(problem, &closures->list[1], FALSE);
  g_assert_cmpstr(moved, ==, "Moves from Alda to Brel");
  g_assert_cmpstr(closed, ==, "Closes: Cova");
  g_assert_cmpfloat(closures->list[0].distance, ==, 8);
  g_assert_cmpfloat(closures->list[0].losers.farther, ==, 100);
  g_assert_cmpfloat(closures->list[0].losers.uncovered, ==, 0);
  g_assert_cmpfloat(closures->list[1].losers.farther, ==, 700);
  g_assert_cmpfloat(closures->list[1].losers.uncovered, ==, 300);
  static const guint8 losses[] = {ECH_LOSS_TRAVELS_FARTHER, ECH_LOSS_NONE, ECH_LOSS_COVER,
                                  ECH_LOSS_TRAVELS_FARTHER, ECH_LOSS_TRAVELS_FARTHER};
  g_assert_cmpmem(closures->losses, sizeof losses, losses, sizeof losses);
}

static void assert_reason(const EchProblem *problem, const int *sites, const char *words) {
  g_autoptr(EchPlan) plan = case_plan_of(sites);
  g_autofree char *reason = ech_explain_no_cover(problem, plan, FALSE);
  assert_contains(reason, words);
}

static void test_why_nobody_is_covered(void) {
  g_autoptr(EchProblem) problem = case_line();
  g_autoptr(EchPlan) plan = case_plan_of((int[]){ALDA, -1});
  g_assert_null(ech_explain_no_cover(problem, plan, FALSE));
  assert_reason(problem, (int[]){-1}, "the plan has none");
  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_PLANE);
  ech_places_append(sites, &(EchPlace){"far", .at = {130, 0}});
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  assert_reason(problem, (int[]){0, -1},
                "the nearest site is 30 from anybody, and the reach is 10");
  g_autoptr(EchPlaces) more = ech_places_copy(sites);
  ech_places_append(more, &(EchPlace){"near", .at = {101, 0}});
  ech_problem_set_places(problem, ECH_ROLE_SITES, more);
  assert_reason(problem, (int[]){0, -1}, "though other sites are");
  ech_problem_set_rule(problem, ECH_RULE_COVERAGE_LEVELS, 0, 2);
  assert_reason(problem, (int[]){1, -1}, "the advanced service reaches no one");
}

static void test_reach_matches_a_scan(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 500; round++) {
    EchWeighedTrip trips[20];
    guint count = g_rand_int_range(random, 0, G_N_ELEMENTS(trips));
    double spare = g_rand_int_range(random, 0, 20), people[8] = {0}, beyond = 0;
    for (guint i = 0; i < count; i++) {
      trips[i].distance = g_rand_int_range(random, 0, G_N_ELEMENTS(people));
      trips[i].weight = g_rand_int_range(random, 0, 5);
      people[(int)trips[i].distance] += trips[i].weight;
    }
    int reach = G_N_ELEMENTS(people) - 1;
    for (; reach > 0 && beyond + people[reach] <= spare; reach--)
      beyond += people[reach];
    g_assert_cmpfloat(ech_trips_find_reach(trips, count, spare), ==, reach);
  }
}

static void assert_change(const EchProblem *problem, double figure, const EchPlan *worse,
                          const EchPlan *better) {
  double change = ech_evaluate(problem, better) - ech_evaluate(problem, worse);
  change = ech_problem_maximises(problem) ? change : -change;
  if (isfinite(change))
    g_assert_cmpfloat_with_epsilon(figure, change, 1e-6);
  else
    g_assert_false(isfinite(figure));
}

static void test_contributions(gconstpointer goal) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int round = 0; round < N_CASES; round++) {
    g_autoptr(EchProblem) problem = case_random(random, GPOINTER_TO_INT(goal));
    g_autoptr(EchPlan) plan = case_random_plan(random, problem);
    g_autofree EchContribution *contributions = ech_contributions_compute(problem, plan);
    guint count;
    const EchFacility *open = ech_plan_get_facilities(plan, &count);
    g_autoptr(EchPlan) built = ech_plan_new();
    ech_plan_open_existing(built, problem);
    for (guint order = 0; order <= count; order++)
      for (guint i = 0; i < count; i++) {
        if (contributions[i].order != order)
          continue;
        g_autoptr(EchPlan) without = ech_plan_copy(plan);
        ech_plan_close(without, open[i].site, open[i].level);
        assert_change(problem, contributions[i].loss, without, plan);
        if (order == 0)
          continue;
        g_autoptr(EchPlan) before = ech_plan_copy(built);
        ech_plan_set_units(built, open[i].site, open[i].level, ech_plan_get_units(plan, i));
        assert_change(problem, contributions[i].gain, before, built);
      }
    g_assert_true(ech_plan_equal(built, plan));
  }
}

static void test_order_saves_most_first(void) {
  g_autoptr(EchProblem) problem = case_line();
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  g_autoptr(EchPlan) plan = case_plan_of((int[]){ALDA, BREL, COVA, DORN, ELST, -1});
  g_autofree EchContribution *contributions = ech_contributions_compute(problem, plan);
  static const guint orders[] = {0, 2, 0, 3, 1};
  for (guint i = 0; i < G_N_ELEMENTS(orders); i++)
    g_assert_cmpuint(contributions[i].order, ==, orders[i]);
}

static void test_comparison_by_trips(void) {
  g_autoptr(EchProblem) cover = case_line();
  g_autoptr(EchProblem) promise = case_line();
  ech_problem_set_rule(promise, ECH_RULE_GOAL, 0, ECH_GOAL_WORST);
  g_assert_true(ech_can_compare_cover(cover, cover));
  g_assert_false(ech_can_compare_cover(cover, promise));
  g_autoptr(EchPlan) before = case_plan_of((int[]){ALDA, COVA, -1});
  g_autoptr(EchPlan) after = case_plan_of((int[]){ALDA, DORN, -1});
  EchTripComparison trips = ech_compare_trips(cover, before, promise, after);
  g_assert_cmpfloat(trips.shorter, ==, 400);
  g_assert_cmpfloat(trips.longer, ==, 300);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/figures/overview", test_overview);
  g_test_add_func("/figures/unknown-trips-are-not-hidden", test_unknown_trips_are_not_hidden);
  g_test_add_func("/figures/closures", test_closures);
  g_test_add_func("/figures/why-nobody-is-covered", test_why_nobody_is_covered);
  g_test_add_func("/figures/reach-matches-a-scan", test_reach_matches_a_scan);
  for (int goal = 0; goal < ECH_N_GOALS; goal++) {
    g_autofree char *name =
        g_strconcat("/figures/contributions/", ech_coverage_goals[goal].id, NULL);
    g_test_add_data_func(name, GINT_TO_POINTER(goal), test_contributions);
  }
  g_test_add_func("/figures/order-saves-most-first", test_order_saves_most_first);
  g_test_add_func("/figures/comparison-by-trips", test_comparison_by_trips);
  return g_test_run();
}
