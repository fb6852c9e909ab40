/* A seed and a generation count give one plan on any number of threads. This program is also what
 * runs under the thread sanitizer. */
#include "base/parallel.h"
#include "coverage/cases.h"
#include "model/capacity.h"
#include "solver/coverage/draft/draft.h"
#include "supply/cases.h"
#include "support/support.h"
#include "workforce/cases.h"

#include <echelon/rules.h>
#include <echelon/solve.h>

static EchProblem *coverage_problem(GRand *random) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, 250, 60);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 6, 8, 15, 10, 4});
  return problem;
}

static EchProblem *supply_problem(GRand *random) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, 120, 60);
  g_autoptr(EchPlaces) sites = test_random_places(random, ECH_SPACE_PLANE, 50, 60);
  for (guint i = 0; i < 50; i++) {
    EchPlace site = *ech_places_get(sites, i);
    site.level = i < 12 ? 1 : 2;
    site.fixed_cost = g_rand_int_range(random, 1500, 2500);
    ech_places_set(sites, i, &site);
  }
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_supply(problem, &(EchSupplyRules){2, {0.3, 1}, {ECH_ANY_COUNT, ECH_ANY_COUNT}});
  return problem;
}

static EchProblem *workforce_problem(GRand *random) { return test_usual_workforce(random, 7, 40); }

static EchProblem *(*const makers[ECH_N_PROBLEM_KINDS])(GRand *) = {
    [ECH_PROBLEM_COVERAGE] = coverage_problem,
    [ECH_PROBLEM_SUPPLY] = supply_problem,
    [ECH_PROBLEM_WORKFORCE] = workforce_problem,
};

static void count_report(const EchPlan *plan, gpointer count) { ++*(guint *)count; }

/* Times and counts of work may differ between runs; nothing else may. */
static EchPlan *solve(const EchProblem *problem, const EchSolveOptions *options) {
  guint n_reports = 0;
  g_autoptr(GError) error = NULL;
  EchPlan *plan = ech_solve(
      problem, options, &(EchSolveContext){.improved = count_report, .data = &n_reports}, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(n_reports, >, 0);
  ech_plan_set_outcome(plan, &(EchOutcome){.objective = ech_plan_get_outcome(plan)->objective,
                                           .bound = ech_plan_get_outcome(plan)->bound,
                                           .generations = ech_plan_get_outcome(plan)->generations});
  return plan;
}

static void compare(const EchProblem *problem, EchAlgorithm algorithm, guint generations) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.generations = generations;
  options.threads = 1;
  g_autoptr(EchPlan) alone = solve(problem, &options);
  for (options.threads = 2; options.threads <= 4; options.threads *= 2) {
    g_autoptr(EchPlan) shared = solve(problem, &options);
    g_assert_true(ech_plan_equal(alone, shared));
  }
}

static void test_kind(gconstpointer kind) {
  for (guint seed = 0; seed < 2; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem = makers[GPOINTER_TO_INT(kind)](random);
    compare(problem, ECH_ALGORITHM_HYBRID, 8);
    compare(problem, ECH_ALGORITHM_CLASSIC, 10);
  }
}

/* These leave a gap at the root, so the trees work in several lanes at once. */
static void test_branching(void) {
  g_autoptr(EchProblem) coverage = test_even_coverage(1, 300, 150, 12, 4);
  g_autoptr(EchProblem) supply = random_matrix_case(3, 60, 60);
  compare(coverage, ECH_ALGORITHM_HYBRID, 14);
  compare(supply, ECH_ALGORITHM_HYBRID, 20);
}

static void test_goals(void) {
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(goal);
    g_autoptr(EchProblem) problem = coverage_problem(random);
    ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
    ech_problem_set_rule(problem, ECH_RULE_SHARE, 0, 90);
    ech_problem_set_rule(problem, ECH_RULE_MIN_COVER, 0, 30);
    ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 20);
    ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 1);
    ech_problem_set_rule(problem, ECH_RULE_COSTS, 2, 4);
    compare(problem, ECH_ALGORITHM_HYBRID, 4);
  }
}

/* Trips and a promise under counts alone have searches of their own; these points fill two sheets.
 */
static void test_plain_goals(void) {
  for (EchGoalId goal = ECH_GOAL_TRAVEL; goal <= ECH_GOAL_WORST; goal++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(goal);
    g_autoptr(EchProblem) problem = coverage_problem(random);
    g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, 1100, 200);
    ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
    ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
    compare(problem, ECH_ALGORITHM_HYBRID, 4);
  }
}

/* The first is large enough for a core, priced in parts; the others get as far as the tree. */
static void test_capacities(void) {
  for (guint variant = 0; variant < 3; variant++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(variant);
    g_autoptr(EchProblem) problem = (variant < 2 ? coverage_problem : supply_problem)(random);
    g_autoptr(EchPlaces) demand =
        test_random_places(random, ECH_SPACE_PLANE, variant == 0 ? 700 : 60, 60);
    ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
    ech_problem_set_rule(problem, ECH_RULE_GOAL, 0,
                         variant == 0 ? ECH_GOAL_TRAVEL : ECH_GOAL_COVER);
    ech_problem_set_rule(problem, ECH_RULE_SINGLE_SOURCE, 0, variant == 2);
    double total = ech_places_total_weight(demand);
    for (guint level = 1; level <= 2; level++)
      ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), level,
                           total / (level == 1 + variant / 2 ? 13 : 3.6));
    compare(problem, ECH_ALGORITHM_HYBRID, variant == 0 ? 3 : 6);
  }
}

/* Its drafts are large enough for threads to share the rounds of their relaxations. */
static void test_drafts(void) {
  g_autoptr(EchProblem) problem = test_even_coverage(1, 16000, 4000, 100, 25);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  EchOutcome outcomes[2];
  for (gsize i = 0; i < G_N_ELEMENTS(outcomes); i++) {
    options.threads = i == 0 ? 1 : 4;
    g_autoptr(EchRun) run = ech_run_new(problem, &options, &(EchSolveContext){.quick = TRUE});
    g_autoptr(EchCoverAtlas) atlas = ech_cover_atlas_new(problem, ech_run_get_pool(run));
    ech_cover_draft_search(run, atlas);
    g_autoptr(EchPlan) plan = ech_run_ref_best(run);
    outcomes[i] = *ech_plan_get_outcome(plan);
  }
  g_assert_cmpfloat(outcomes[0].objective, ==, outcomes[1].objective);
  g_assert_cmpfloat(outcomes[0].bound, ==, outcomes[1].bound);
}

enum { N_THREADS = 4, N_OUTER = 6, N_INNER = 9, N_ROUNDS = 50 };

typedef struct {
  EchPool *pool;
  guint counts[N_OUTER][N_INNER];
  guint by_thread[N_THREADS]; /* unguarded, as no two running parts share a thread's number */
} Nest;

typedef struct {
  Nest *nest;
  guint *counts;
} Part;

static void run_part(guint task, guint thread, gpointer data) {
  const Part *part = data;
  part->counts[task]++;
  part->nest->by_thread[thread]++;
}

static void run_parts(guint task, guint thread, gpointer data) {
  Nest *nest = data;
  for (guint round = 0; round < task * N_ROUNDS; round++) {
    ech_pool_run(nest->pool, N_INNER, run_part, &(Part){nest, nest->counts[task]});
    for (guint i = 0; i < N_INNER; i++)
      g_assert_cmpuint(nest->counts[task][i], ==, round + 1);
  }
}

static void test_nested_batches(void) {
  g_autoptr(EchPool) pool = ech_pool_new(N_THREADS);
  Nest nest = {pool};
  ech_pool_run(pool, N_OUTER, run_parts, &nest);
  guint total = 0;
  for (guint thread = 0; thread < N_THREADS; thread++)
    total += nest.by_thread[thread];
  g_assert_cmpuint(total, ==, N_OUTER * (N_OUTER - 1) / 2 * N_ROUNDS * N_INNER);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++) {
    g_autofree char *path = g_strconcat("/threads/", ech_problem_kind_get_id(kind), NULL);
    g_test_add_data_func(path, GINT_TO_POINTER(kind), test_kind);
  }
  g_test_add_func("/threads/nested-batches", test_nested_batches);
  g_test_add_func("/threads/branching", test_branching);
  g_test_add_func("/threads/goals", test_goals);
  g_test_add_func("/threads/plain-goals", test_plain_goals);
  g_test_add_func("/threads/drafts", test_drafts);
  g_test_add_func("/threads/capacities", test_capacities);
  return g_test_run();
}
