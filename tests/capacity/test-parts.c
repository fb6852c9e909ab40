/* The capacity solver's knapsacks, its flows kept in place, its ties and its refusals. */
#include "capacity/cases.h"
#include "model/rules.h"
#include "solver/capacity/search/search.h"
#include "support/command.h"
#include "support/support.h"

#include <math.h>

#define MOST_ITEMS 12

static guint32 count_seeds(guint32 quick) { return g_test_thorough() ? 40 * quick : quick; }

static double fill_by_trying(const EchItem *items, guint count, double capacity) {
  if (count == 0)
    return 0;
  double best = fill_by_trying(items + 1, count - 1, capacity);
  if (items->amount <= capacity)
    best = fmax(best, items->gain * items->amount +
                          fill_by_trying(items + 1, count - 1, capacity - items->amount));
  return best;
}

static int compare_gains(const void *a, const void *b) {
  double left = ((const EchItem *)a)->gain, right = ((const EchItem *)b)->gain;
  return (left < right) - (left > right);
}

static double fill_in_order(EchItem *items, guint count, double capacity) {
  qsort(items, count, sizeof *items, compare_gains);
  double profit = 0;
  for (guint i = 0; i < count && capacity > 0; capacity -= items[i++].amount)
    profit += items[i].gain * fmin(items[i].amount, capacity);
  return profit;
}

static void check_filling(EchFilling filling, const EchItem *items, double capacity, double best) {
  double amount = 0, profit = 0;
  for (guint i = 0; i < filling.count; i++) {
    amount += items[i].amount;
    profit += items[i].gain * items[i].amount;
  }
  g_assert_cmpfloat(amount, <=, capacity + 1e-9);
  g_assert_cmpfloat_with_epsilon(profit, best, 1e-9);
  g_assert_cmpfloat_with_epsilon(filling.profit, best, 1e-9);
}

static void test_knapsacks(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  EchKnapsack *knapsack = ech_knapsack_new();
  for (guint32 round = 0; round < count_seeds(2000); round++) {
    EchItem items[MOST_ITEMS];
    guint count = g_rand_int_range(random, 0, MOST_ITEMS + 1);
    for (guint i = 0; i < count; i++)
      items[i] = (EchItem){round % 2 ? g_rand_int_range(random, 1, 4) : 0.1 + g_rand_double(random),
                           g_rand_int_range(random, 1, 20), i};
    double capacity = g_rand_int_range(random, 0, 100);
    guint64 work = 0;
    double best = fill_by_trying(items, count, capacity);
    check_filling(ech_fill_with_wholes(knapsack, items, count, capacity, &work), items, capacity,
                  best);
    EchItem sorted[MOST_ITEMS];
    memcpy(sorted, items, count * sizeof *items);
    check_filling(ech_fill_with_parts(items, count, capacity), items, capacity,
                  fill_in_order(sorted, count, capacity));
  }
  ech_knapsack_free(knapsack);
}

static void check_state(const EchCapacityState *state) {
  const EchProblem *problem = state->model->problem;
  g_autoptr(EchPlan) plan = ech_candidates_make_plan(state->model->candidates, state->units);
  double cost = (ech_problem_maximises(problem) ? -1 : 1) * ech_evaluate(problem, plan);
  g_assert_true(isfinite(cost) == (state->shortage == 0));
  if (isfinite(cost))
    g_assert_cmpfloat_with_epsilon(state->cost, cost, 1e-9 * fabs(cost) + 1e-12);
}

/* After any run of changes, kept, cut short or undone, the flows are as good as fresh ones. */
static void test_flows_in_place(gconstpointer kind) {
  guint n_kept = 0;
  for (guint32 seed = 0; seed < count_seeds(25); seed++) {
    g_autoptr(GRand) drawing = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem =
        capacity_random_problem(drawing, GPOINTER_TO_UINT(kind), 60, 24);
    ech_problem_reset_rule(problem, ECH_RULE_ZONE_FLOOR);
    ech_problem_reset_rule(problem, ECH_RULE_MIN_COVER);
    g_test_message("seed %u", seed);
    g_autoptr(EchCapacityModel) model = ech_capacity_model_new(problem, NULL);
    g_autofree EchUnits *units = ech_candidates_new_units(model->candidates);
    EchRandom random = {seed};
    g_autoptr(EchCapacitySearch) search =
        ech_capacity_search_new(model, units, NULL, &random, NULL);
    for (guint step = 0; step < 30 && !model->needs_evaluator; step++) {
      double limit = step % 2 ? INFINITY : ech_capacity_get_score(search->state);
      ech_capacity_propose(search);
      double least = search->state->tally.fixed_cost + search->state->foreseen;
      gboolean is_kept = isfinite(ech_capacity_settle(search->state, limit)) && step % 3 > 0;
      (is_kept ? ech_capacity_keep : ech_capacity_undo)(search->state);
      check_state(search->state);
      if (is_kept && model->n_trips > 0)
        g_assert_cmpfloat(least, <=, search->state->cost + 1e-9 * model->greatest_cost);
      n_kept += is_kept;
    }
  }
  g_assert_cmpuint(n_kept, >, 100);
}

/* Towns along a road, each a site. */
static EchProblem *make_road(const double *positions, const double *people, guint count) {
  g_autoptr(EchPlaces) towns = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < count; i++) {
    g_autofree char *id = g_strdup_printf("%u", i);
    ech_places_append(towns, &(EchPlace){.id = id,
                                         .name = "",
                                         .zone = i < 3 ? "West" : "East",
                                         .at = {positions[i], 0},
                                         .weight = people[i]});
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 10, 10, 10, 2});
  ech_problem_set_rule(problem, ECH_RULE_CAPACITY, 1, 100);
  return problem;
}

static EchPlan *solve(const EchProblem *problem, guint64 seed, GError **error) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.seed = seed;
  return ech_solve(problem, &options, NULL, error);
}

/* Any two sites are full, but a local wants one in each town. */
static void test_ties(void) {
  g_autoptr(EchProblem) problem =
      make_road((double[]){0, 5, 9, 100, 104, 108}, (double[]){1, 900, 1, 1, 1, 400}, 6);
  for (guint64 seed = 1; seed <= 6; seed++) {
    g_autoptr(EchPlan) plan = solve(problem, seed, NULL);
    g_assert_cmpfloat(ech_plan_get_outcome(plan)->objective, ==, 200);
    g_assert_cmpint(ech_plan_find(plan, 1, 1), >=, 0);
    g_assert_cmpint(ech_plan_find(plan, 5, 1), >=, 0);
  }
}

/* All of the west is in reach of one site, but only a tenth fits in. */
static void test_floor_beyond_capacity(void) {
  g_autoptr(EchProblem) problem =
      make_road((double[]){0, 5, 9, 100}, (double[]){50, 900, 50, 200}, 4);
  ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, 30);
  g_autoptr(GError) error = NULL;
  g_assert_null(solve(problem, 1, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
  assert_contains(error->message, "No plan exists");
  assert_contains(error->message, "at least 10.0");
  assert_contains(error->message, "West");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/capacity/knapsacks", test_knapsacks);
  for (CapacityKind kind = 0; kind < KIND_SINGLE; kind++) {
    g_autofree char *path = g_strdup_printf("/capacity/%s/in-place", capacity_kind_names[kind]);
    g_test_add_data_func(path, GUINT_TO_POINTER(kind), test_flows_in_place);
  }

  g_test_add_func("/capacity/ties", test_ties);
  g_test_add_func("/capacity/floor-beyond-capacity", test_floor_beyond_capacity);
  return g_test_run();
}
