/* The answers that solve again, against enumeration. */
#include "cases.h"

#include "analysis/counts.h"
#include "analysis/prices.h"
#include "analysis/trade-off.h"
#include "analysis/variants.h"
#include "model/goals.h"
#include "model/rules.h"
#include "wording/describe.h"

#include <math.h>

#define N_CASES 12
#define EPSILON 1e-6

static EchProblem *with_rule(const EchProblem *problem, EchRuleId rule, double value) {
  EchProblem *changed = ech_problem_copy(problem);
  for (guint level = 1; level <= 2; level++)
    ech_problem_set_rule(changed, rule, level, value);
  return changed;
}

/* NAN when there is no plan. */
static double find_best(const EchProblem *problem) {
  g_autoptr(EchPlan) plan = case_solve(problem);
  return plan ? ech_plan_get_objective(plan) : NAN;
}

static EchProblem *with_limits(const EchProblem *plain, GRand *random) {
  EchProblem *problem = with_rule(plain, ECH_RULE_COSTS, 1);
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 2);
  ech_problem_set_rule(problem, ECH_RULE_CLOSE, 1, 1);
  ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, 1, g_rand_int_range(random, 1, 300));
  ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, g_rand_int_range(random, 1, 30));
  ech_problem_set_rule(problem, ECH_RULE_MIN_COVER, 0, g_rand_int_range(random, 1, 40));
  return problem;
}

static void test_prices(gconstpointer goal) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  EchSolveOptions exact = case_options(ECH_ALGORITHM_ENUMERATE),
                  hasty = case_options(ECH_ALGORITHM_HYBRID);
  hasty.generations = 1;
  guint n_costly = 0;
  for (int round = 0; round < N_CASES; round++) {
    g_autoptr(EchProblem) plain = case_random(random, GPOINTER_TO_INT(goal));
    g_autoptr(EchProblem) problem = with_limits(plain, random);
    double best = find_best(problem);
    if (isnan(best))
      continue;
    g_autoptr(GArray) proved = ech_prices_solve(problem, NULL, &exact, FALSE, NULL, NULL);
    g_autoptr(GArray) rough = ech_prices_solve(problem, NULL, &hasty, TRUE, NULL, NULL);
    for (guint i = 0; i < proved->len; i++) {
      const EchPrice *price = &g_array_index(proved, EchPrice, i);
      g_autoptr(EchProblem) lifted = with_rule(problem, price->rule, NAN);
      if (!ech_problem_check(lifted, NULL))
        continue;
      double expected = fabs(find_best(lifted) - best);
      g_assert_cmpfloat_with_epsilon(price->price, expected, EPSILON);
      g_assert_true(ech_price_is_proved(price));
      g_assert_cmpfloat(ech_prices_get(rough, price->rule)->least, <=, expected + EPSILON);
      g_assert_cmpfloat(ech_prices_get(rough, price->rule)->most, >=, expected - EPSILON);
      n_costly += expected > 0;
    }
  }
  g_assert_cmpuint(n_costly, >=, 3);
}

static void test_budget_alone_is_priced_at_the_margin(void) {
  g_autoptr(EchProblem) problem = case_line();
  ech_problem_set_rule(problem, ECH_RULE_P, 0, NAN);
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 10);
  ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 7);
  g_autoptr(EchProject) project = ech_project_new(problem);
  /* A poor plan by hand must not make the limit look dear. */
  g_autoptr(EchPlan) poor = case_plan_of((int[]){ALDA, BREL, COVA, -1});
  ech_project_set_hand_plan(project, poor);
  g_autoptr(GArray) prices = ech_prices_find(project, NULL, NULL);
  g_assert_cmpuint(prices->len, ==, 1);
  g_assert_cmpfloat(ech_prices_get(prices, ECH_RULE_BUDGET)->extra_budget, ==, 7);
  g_assert_cmpfloat(ech_prices_get(prices, ECH_RULE_BUDGET)->price, ==, 50);
  g_autoptr(GArray) again = ech_prices_find(project, NULL, NULL);
  g_assert_true(again == prices);

  g_autoptr(EchProblem) richer = with_rule(problem, ECH_RULE_BUDGET, 14);
  ech_project_set_problem(project, richer);
  g_autoptr(GArray) later = ech_prices_find(project, NULL, NULL);
  g_assert_cmpfloat(ech_prices_get(later, ECH_RULE_BUDGET)->price, ==, 0);
}

static void assert_spare_moves(const EchProblem *problem, guint count, const char *ending) {
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autoptr(GArray) prices = ech_prices_find(project, NULL, NULL);
  const EchPrice *price = ech_prices_get(prices, ECH_RULE_CLOSE);
  g_autofree char *text = ech_describe_price(problem, price, FALSE);
  g_assert_cmpuint(price->spare_moves, ==, count);
  g_assert_true(g_str_has_suffix(text, ending));
}

/* Alda's move to Elst gains 50 people. Cova's to Brel, as well, gains none; with less reach it
 * loses. */
static void test_needless_moves_are_noted(void) {
  g_autoptr(EchProblem) line = case_line();
  g_autoptr(EchProblem) one = with_rule(line, ECH_RULE_CLOSE, 1);
  assert_spare_moves(one, 0, "people.");
  g_autoptr(EchProblem) two = with_rule(line, ECH_RULE_CLOSE, 2);
  ech_problem_set_rule(two, ECH_RULE_P, 0, 2);
  assert_spare_moves(two, 1, "1 move fewer would do as well.");
  g_autoptr(EchProblem) near = with_rule(two, ECH_RULE_R1, 5);
  assert_spare_moves(near, 1, "1 move fewer would gain 100 people.");
}

static void assert_all_best(const GArray *points) {
  for (guint i = 0; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    g_assert_true(ech_plan_check(point->plan, point->problem, NULL));
    g_assert_cmpfloat_with_epsilon(ech_evaluate(point->problem, point->plan),
                                   find_best(point->problem), EPSILON);
  }
}

static void assert_never_worse(const GArray *points) {
  for (guint i = 1; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    g_assert_true(ech_plan_check(point->plan, point->problem, NULL));
    g_assert_false(ech_objective_beats(point->problem, ech_plan_get_objective(point[-1].plan),
                                       ech_plan_get_objective(point->plan)));
  }
}

static void test_curves(gconstpointer goal) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  EchSolveOptions exact = case_options(ECH_ALGORITHM_ENUMERATE),
                  hasty = case_options(ECH_ALGORITHM_HYBRID);
  hasty.generations = 1;
  for (int round = 0; round < 4; round++) {
    g_autoptr(EchProblem) problem = case_random(random, GPOINTER_TO_INT(goal));
    g_autoptr(GArray) counts =
        ech_curve_solve(problem, &hasty, (EchCurveRange){1, 0, 99, 1}, NULL, NULL, NULL, NULL);
    g_assert_cmpuint(counts->len, ==, GPOINTER_TO_INT(goal) == ECH_GOAL_BACKUP ? 13 : 6);
    assert_never_worse(counts);

    g_autoptr(EchProblem) costed = with_rule(problem, ECH_RULE_COSTS, 2);
    ech_problem_set_rule(costed, ECH_RULE_BUDGET, 0, 3.3);
    g_autoptr(GArray) budgets = ech_budget_curve_solve(
        costed, &exact, ech_budget_curve_suggest_range(costed), NULL, NULL, NULL, NULL);
    g_assert_cmpuint(budgets->len, >=, 7);
    g_assert_true(
        ech_problem_equal(g_array_index(budgets, EchCurvePoint, budgets->len - 6).problem, costed));
    assert_all_best(budgets);
  }
}

static void test_fewest(gconstpointer goal) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  EchSolveOptions exact = case_options(ECH_ALGORITHM_ENUMERATE);
  for (int round = 0; round < 6; round++) {
    g_autoptr(EchProblem) problem = case_random(random, GPOINTER_TO_INT(goal));
    double wanted = find_best(problem);
    double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
    g_autoptr(EchFewest) fewest =
        ech_objective_is_distance(problem)
            ? ech_fewest_find_within(problem, &exact, 1, ech_objective_to_figure(problem, wanted),
                                     NULL, NULL)
            : ech_fewest_find(problem, &exact, 1, wanted / total, NULL, NULL);
    g_assert_true(fewest->proved);
    g_assert_cmpfloat_with_epsilon(ech_plan_get_objective(fewest->point.plan), wanted, EPSILON);
    g_autoptr(EchProblem) fewer = with_rule(problem, ECH_RULE_P, fewest->point.count - 1.0);
    g_assert_true(fewest->point.count == 0 ||
                  ech_objective_beats(problem, wanted, find_best(fewer)));
  }
}

static void test_fewest_keeps_the_goal_and_the_limits(void) {
  EchSolveOptions exact = case_options(ECH_ALGORITHM_ENUMERATE);
  g_autoptr(EchProblem) line = case_line();
  g_autoptr(EchProblem) travel = with_rule(line, ECH_RULE_GOAL, ECH_GOAL_TRAVEL);
  g_autoptr(EchFewest) short_trips = ech_fewest_find(travel, &exact, 1, 0.96, NULL, NULL);
  g_assert_cmpuint(short_trips->point.count, ==, 2);
  g_assert_cmpfloat(ech_plan_get_objective(short_trips->point.plan), ==, 1600);

  g_autoptr(EchProblem) floored = with_rule(line, ECH_RULE_ZONE_FLOOR, 90);
  g_autoptr(EchFewest) fair = ech_fewest_find(floored, &exact, 1, 0.5, NULL, NULL);
  g_assert_cmpuint(fair->point.count, ==, 2);
}

static void test_trade_off(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  EchSolveOptions exact = case_options(ECH_ALGORITHM_ENUMERATE);
  guint n_between = 0;
  for (int round = 0; round < 3 * N_CASES; round++) {
    g_autoptr(EchProblem) problem = case_random(random, ECH_GOAL_COVER);
    g_autoptr(EchProblem) travel = with_rule(problem, ECH_RULE_GOAL, ECH_GOAL_TRAVEL);
    g_autoptr(GArray) points = ech_trade_off_solve(problem, NULL, &exact, NULL, NULL, NULL, NULL);
    const EchCurvePoint *first = (const EchCurvePoint *)points->data,
                        *last = first + points->len - 1;
    g_assert_cmpfloat_with_epsilon(ech_plan_get_objective(first->plan), find_best(travel), EPSILON);
    g_assert_cmpfloat(ech_evaluate(problem, last->plan), ==, find_best(problem));
    assert_all_best(points);
    for (const EchCurvePoint *point = first; point < last; point++) {
      g_assert_cmpfloat(ech_plan_get_objective(point->plan), <,
                        ech_plan_get_objective(point[1].plan));
      g_assert_cmpfloat(ech_evaluate(problem, point->plan), <,
                        ech_evaluate(problem, point[1].plan));
    }
    n_between += points->len > 2;
  }
  g_assert_cmpuint(n_between, >, 0);
}

static void test_cancelling(void) {
  g_autoptr(EchProblem) line = case_line();
  g_autoptr(EchProblem) problem = with_rule(line, ECH_RULE_BUDGET, 5);
  g_autoptr(EchPlan) plan = case_solve(problem);
  EchSolveOptions options = case_options(ECH_ALGORITHM_HYBRID);
  g_autoptr(GCancellable) cancelled = g_cancellable_new();
  g_cancellable_cancel(cancelled);
  GError *errors[3] = {NULL};
  g_assert_null(ech_prices_solve(problem, plan, &options, TRUE, cancelled, &errors[0]));
  g_assert_null(ech_trade_off_solve(problem, plan, &options, NULL, NULL, cancelled, &errors[1]));
  g_assert_null(ech_budget_curve_solve(problem, &options, (EchBudgetRange){1, 3, 1}, NULL, NULL,
                                       cancelled, &errors[2]));
  for (guint i = 0; i < G_N_ELEMENTS(errors); i++) {
    g_assert_error(errors[i], G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_error_free(errors[i]);
  }
}

static void add_for_each_goal(const char *name, GTestDataFunc test) {
  for (int goal = 0; goal < ECH_N_GOALS; goal++) {
    g_autofree char *path = g_strdup_printf("/variants/%s/%s", name, ech_coverage_goals[goal].id);
    g_test_add_data_func(path, GINT_TO_POINTER(goal), test);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  add_for_each_goal("prices", test_prices);
  add_for_each_goal("curves", test_curves);
  add_for_each_goal("fewest", test_fewest);
  g_test_add_func("/variants/budget-alone-is-priced-at-the-margin",
                  test_budget_alone_is_priced_at_the_margin);
  g_test_add_func("/variants/fewest-keeps-the-goal-and-the-limits",
                  test_fewest_keeps_the_goal_and_the_limits);
  g_test_add_func("/variants/needless-moves-are-noted", test_needless_moves_are_noted);
  g_test_add_func("/variants/trade-off", test_trade_off);
  g_test_add_func("/variants/cancelling", test_cancelling);
  return g_test_run();
}
