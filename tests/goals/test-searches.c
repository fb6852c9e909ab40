/* The searches of trips and promises, and large maps, on cases whose answers are known. */
#include "model/goals.h"
#include "solver/siting/algorithms.h"
#include "solver/siting/centre/walk.h"
#include "solver/siting/median/interchange.h"
#include "solver/siting/model/thinning.h"
#include "solver/siting/search/seeding.h"
#include "support/support.h"

#include <echelon/rules.h>
#include <echelon/score.h>

enum { N_TOWNS = 9, TOWN_SPACING = 100, TOWN_SIDE = 39 };

static EchProblem *make_problem(EchPlaces *demand, EchGoalId goal, EchCoverageRules rules) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_coverage(problem, &rules);
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
  ech_places_unref(demand);
  g_assert_true(ech_problem_check(problem, NULL));
  return problem;
}

static void add_place(EchPlaces *places, double x, double y) {
  g_autofree char *id = g_strdup_printf("%u", ech_places_get_count(places));
  ech_places_append(places, &(EchPlace){.id = id, .at = {x, y}, .weight = 1});
}

static double evaluate(const EchSitingInstance *instance, const EchUnits *units) {
  g_autoptr(EchPlan) plan = ech_candidates_make_plan(instance->candidates, units);
  g_assert_true(ech_plan_check(plan, instance->problem, NULL));
  return ech_evaluate(instance->problem, plan);
}

/* A seeded plan of two levels, and what the searches need beside it. */
typedef struct {
  EchProblem *problem;
  EchSitingInstance *instance;
  EchNeighbours *neighbours;
  EchUnits *units;
  guint8 *all;
  EchRandom random;
} Seeded;

static void seed(Seeded *self, gconstpointer goal) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  self->problem = make_problem(test_random_places(random, ECH_SPACE_GLOBE, 600, 200),
                               GPOINTER_TO_UINT(goal), (EchCoverageRules){2, 2, 3, 5, 40, 8});
  self->instance = ech_siting_instance_new(self->problem, NULL);
  const EchCandidates *candidates = self->instance->candidates;
  self->neighbours = ech_neighbours_new(candidates, self->instance->blocks);
  self->units =
      ech_siting_seed(candidates, self->instance->blocks, NULL,
                      self->instance->is_promise ? ECH_SEED_AT_FARTHEST : ECH_SEED_BY_TRIPS,
                      self->neighbours, &self->random);
  self->all = memset(g_malloc(candidates->count), TRUE, candidates->count);
}

static void unseed(Seeded *self, gconstpointer goal) {
  g_free(self->all);
  g_free(self->units);
  ech_neighbours_free(self->neighbours);
  ech_siting_instance_free(self->instance);
  ech_problem_unref(self->problem);
}

/* What a swap is weighed at is what it costs, by the plan's own flips and by the plain evaluator.
 */
static void test_swaps(Seeded *self, gconstpointer goal) {
  const EchBlocks *blocks = self->instance->blocks;
  g_autoptr(EchSitingState) state = ech_siting_state_new(self->instance->model, self->units);
  g_autoptr(EchMedianCore) core = ech_median_core_new(state, self->all, NULL);
  g_autoptr(EchMedianPlan) plan = ech_median_plan_new(core, self->units);
  double before = evaluate(self->instance, self->units), scale = blocks->total * blocks->longest;
  for (guint n_weighed = 0; n_weighed < 100;) {
    guint in = ech_random_below(&self->random, core->count);
    guint out = ech_median_get_owner(plan, core->members[in].home);
    if (plan->is_open[in] || core->members[in].group != core->members[out].group)
      continue;
    double basic[2], advanced[2];
    ech_median_weigh_swaps(plan, in, (guint[]){out, out}, 0, basic);
    ech_median_weigh_swaps(plan, in, (guint[]){out, out}, 1, advanced);
    double rise = ech_median_flip(plan, in);
    rise += ech_median_flip(plan, out);
    g_autofree EchUnits *units = ech_median_plan_to_units(plan);
    g_assert_cmpfloat_with_epsilon(scale * (basic[0] + advanced[1]), scale * rise, 1e-6 * before);
    g_assert_cmpfloat_with_epsilon(before + scale * rise, evaluate(self->instance, units),
                                   1e-6 * before);
    ech_median_flip(plan, out);
    ech_median_flip(plan, in);
    n_weighed++;
  }
}

/* The patches of several searches keep the counts, and gain more together than those of one. */
static void test_patches(Seeded *self, gconstpointer goal) {
  g_autoptr(EchSitingState) state = ech_siting_state_new(self->instance->model, self->units);
  g_autoptr(EchMedianCore) core = ech_median_core_new(state, self->all, NULL);
  double cost = evaluate(self->instance, self->units);
  for (guint n_searches = 1; n_searches <= 12; n_searches += 11) {
    g_autoptr(EchMedianPlan) plan = ech_median_plan_new(core, self->units);
    g_autoptr(GPtrArray) patches = ech_patches_new();
    EchInterchange how = {plan, NULL, self->neighbours, &(EchRandom){1}};
    for (guint i = 0; i < n_searches; i++)
      g_ptr_array_extend_and_steal(patches, ech_interchange_regions(&how, 200000));
    g_assert_true(ech_patches_merge(patches, plan));
    g_autofree EchUnits *units = ech_median_plan_to_units(plan);
    g_assert_cmpfloat(evaluate(self->instance, units), <, cost);
    cost = evaluate(self->instance, units);
  }
}

static guint walk_within(Seeded *self, double radius) {
  const EchSitingInstance *instance = self->instance;
  guint n_points = instance->blocks->n_points;
  g_autoptr(EchSitingModel) model = ech_siting_model_at_radius(instance, radius, NULL);
  g_autofree guint *names = g_new(guint, 2 * (gsize)n_points);
  g_autofree gint32 *weights = g_new0(gint32, 2 * (gsize)n_points);
  for (guint need = 0; need < 2 * n_points; need++)
    names[need] = need;
  g_autoptr(EchNeeds) needs =
      ech_needs_new(instance->candidates, model->reach, n_points, names, self->all, NULL);
  guint n_unmet =
      ech_centre_walk(needs, self->units, weights, &(guint64){3000000}, &self->random, NULL);
  g_autofree double *radii = ech_siting_measure_needs(instance, self->units);
  guint n_beyond = 0;
  for (guint need = 0; need < 2 * n_points; need++)
    n_beyond += radii[need] > radius;
  g_assert_cmpuint(n_unmet, ==, n_beyond);
  return n_unmet;
}

/* Seeds at the farthest points promise at most twice the optimum, so no plan keeps a third of that.
 */
static void test_walk(Seeded *self, gconstpointer goal) {
  double seeded = evaluate(self->instance, self->units);
  g_assert_cmpuint(walk_within(self, 0.85 * seeded), ==, 0);
  g_assert_cmpfloat(evaluate(self->instance, self->units), <=, 0.85 * seeded);
  g_assert_cmpuint(walk_within(self, seeded / 3), >, 0);
}

/* Square towns, far apart and of so many points that the map is sketched first. Under every goal
 * the best plan has one facility at the middle of each. */
static EchProblem *make_towns(EchGoalId goal) {
  EchPlaces *demand = ech_places_new(ECH_SPACE_PLANE);
  for (guint town = 0; town < N_TOWNS; town++)
    for (guint row = 0; row < TOWN_SIDE; row++)
      for (guint column = 0; column < TOWN_SIDE; column++)
        add_place(demand, TOWN_SPACING * town + column, row);
  return make_problem(demand, goal, (EchCoverageRules){1, TOWN_SIDE / 2.0, .p = N_TOWNS});
}

static EchPlan *make_best_plan(void) {
  EchPlan *plan = ech_plan_new();
  for (guint town = 0; town < N_TOWNS; town++)
    ech_plan_set_units(plan, (2 * town + 1) * TOWN_SIDE * TOWN_SIDE / 2, 1, 1);
  return plan;
}

/* In proportion to the best plan's objective. */
static double find_shortfall(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchPlan) best = make_best_plan();
  return fabs(ech_plan_get_outcome(plan)->objective / ech_evaluate(problem, best) - 1);
}

/* Even a limit that has passed before the search begins leaves no town without a facility. */
static void test_no_time(gconstpointer goal) {
  g_autoptr(EchProblem) problem = make_towns(GPOINTER_TO_UINT(goal));
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.time_limit = 1e-9;
  g_autoptr(EchPlan) plan = ech_solve(problem, &options, NULL, NULL);
  guint count, towns = 0;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    towns |= 1U << facilities[i].site / (TOWN_SIDE * TOWN_SIDE);
  g_assert_cmpuint(towns, ==, (1U << N_TOWNS) - 1);
}

static void test_replan(gconstpointer goal) {
  g_autoptr(EchProblem) problem = make_towns(GPOINTER_TO_UINT(goal));
  g_autoptr(EchPlan) best = make_best_plan(), spoilt = ech_plan_copy(best);
  ech_plan_close(spoilt, TOWN_SIDE * TOWN_SIDE / 2, 1);
  g_autoptr(EchPlan) mended = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 0, 1,
                                             &(EchSolveContext){spoilt, .quick = TRUE});
  g_assert_cmpfloat(find_shortfall(problem, mended), <, 0.06);
  /* The coarse copy has another optimum, which must not displace the true one. */
  g_autoptr(EchPlan) kept =
      test_solve_for(problem, ECH_ALGORITHM_HYBRID, 0, 1, &(EchSolveContext){best, .quick = TRUE});
  g_assert_cmpfloat(find_shortfall(problem, kept), <, 1e-9);
}

static void test_whole_map(gconstpointer goal) {
  g_autoptr(EchProblem) problem = make_towns(GPOINTER_TO_UINT(goal));
  g_autoptr(EchPlan) plan = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 8, 2, NULL);
  g_assert_cmpfloat(find_shortfall(problem, plan), <, 1e-9);
}

static void test_thinning(void) {
  g_autoptr(EchProblem) problem = make_towns(ECH_GOAL_TRAVEL);
  g_autoptr(EchBlocks) blocks = ech_blocks_new(problem);
  for (guint evenly = 0; evenly < 2; evenly++) {
    g_autoptr(GArray) runs = ech_thin_points(blocks, 500, (gboolean)evenly);
    g_autoptr(EchBlocks) part = ech_blocks_new_part(blocks, (EchCost *)runs->data, runs->len);
    g_assert_cmpfloat_with_epsilon(part->n_points, 500, 100);
    g_assert_cmpfloat(part->total, ==, blocks->total);
  }
}

/* All sites fall into one run, and the copy must still have enough of them for the counts. */
static void test_one_spot(gconstpointer goal) {
  EchPlaces *demand = ech_places_new(ECH_SPACE_PLANE), *sites = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < 13000; i++) {
    add_place(demand, 5, 5);
    add_place(sites, 5, 5);
  }
  g_autoptr(EchProblem) problem =
      make_problem(demand, GPOINTER_TO_UINT(goal), (EchCoverageRules){1, 1, .p = 1});
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 1, .p = 5});
  ech_places_unref(sites);
  g_autoptr(EchPlan) plan = test_solve_for(problem, ECH_ALGORITHM_HYBRID, 1, 1, NULL);
  g_assert_cmpfloat(ech_plan_get_outcome(plan)->objective, ==, 0);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
}

/* A road of 15,000 villages, each with routes to its neighbours only, would be 225 million costs.
 */
static void test_sparse_table(void) {
  enum { N_VILLAGES = 15000 };
  EchPlaces *villages = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < N_VILLAGES; i++)
    add_place(villages, i, 0);
  g_autoptr(EchProblem) problem =
      make_problem(villages, ECH_GOAL_TRAVEL, (EchCoverageRules){1, 1, .p = N_VILLAGES / 3});
  g_autoptr(EchCostTable) table =
      ech_cost_table_new(&(EchCostOrigin){ECH_COSTS_MATRIX, .limit = INFINITY});
  for (EchRole role = 0; role < 2; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(problem, role));
  for (guint site = 0; site < N_VILLAGES; site++) {
    EchCost row[] = {{site - 1, 1}, {site, 0}, {site + 1, 1}};
    ech_cost_table_set_row(table, site, ECH_ROLE_DEMAND, row + (site == 0),
                           3 - (site == 0 || site == N_VILLAGES - 1));
  }
  ech_problem_set_costs(problem, table);
  g_autoptr(EchSitingInstance) instance = ech_siting_instance_new(problem, NULL);
  g_assert_cmpuint(instance->blocks->tiles.starts[N_VILLAGES], <, 2 * N_VILLAGES);
  g_autofree EchUnits *units = ech_candidates_new_units(instance->candidates);
  for (guint i = 0; i < instance->candidates->count; i++)
    units[i] = instance->candidates->at[i].site % 3 == 1;
  g_autoptr(EchSitingState) state = ech_siting_state_new(instance->model, units);
  g_assert_cmpfloat(ech_siting_rank(state), ==, 2.0 * N_VILLAGES / 3);
}

static void add_for_goal(const char *name, EchGoalId goal, GTestDataFunc test) {
  g_autofree char *path = g_strdup_printf("/searches/%s/%s", name, ech_coverage_goals[goal].id);
  g_test_add_data_func(path, GUINT_TO_POINTER(goal), test);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add("/searches/swaps", Seeded, GUINT_TO_POINTER(ECH_GOAL_TRAVEL), seed, test_swaps,
             unseed);
  g_test_add("/searches/patches", Seeded, GUINT_TO_POINTER(ECH_GOAL_TRAVEL), seed, test_patches,
             unseed);
  g_test_add("/searches/walk", Seeded, GUINT_TO_POINTER(ECH_GOAL_WORST), seed, test_walk, unseed);
  g_test_add_func("/searches/thinning", test_thinning);
  g_test_add_func("/searches/sparse-table", test_sparse_table);
  for (EchGoalId goal = ECH_GOAL_TRAVEL; goal < ECH_N_GOALS; goal++) {
    add_for_goal("no-time", goal, test_no_time);
    add_for_goal("replan", goal, test_replan);
    if (goal == ECH_GOAL_BACKUP)
      continue;
    add_for_goal("whole-map", goal, test_whole_map);
    add_for_goal("one-spot", goal, test_one_spot);
  }
  return g_test_run();
}
