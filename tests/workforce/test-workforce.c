/* The workforce algorithms against each other, and their rosters worker by worker. */
#include "solver/workforce/workforce.h"
#include "support/support.h"
#include "workforce/cases.h"

#include <echelon/score.h>
#include <math.h>

static double cost_of(const EchPlan *plan) { return ech_plan_get_outcome(plan)->objective; }

static guint days_on(const EchWorker *worker) {
  guint count = 0;
  for (guint day = 0; day < ECH_DAYS; day++)
    count += worker->week[day] != 0;
  return count;
}

static guint spells_off(const EchWorker *worker) {
  guint count = 0;
  for (guint day = 0; day < ECH_DAYS; day++)
    count += worker->week[day] != 0 && worker->week[(day + 1) % ECH_DAYS] == 0;
  return count;
}

/* Uses neither the solver nor the plain evaluator. */
static void assert_roster(const EchProblem *problem, const EchPlan *plan) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint n_workers, n_grades = ech_workforce_get_n_grades(workforce), fewest = 0, most = 0;
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  g_autofree EchDayCounts *done = g_new0(EchDayCounts, n_grades + 1);
  double cost = 0;
  for (const EchWorker *worker = workers; worker != NULL && worker < workers + n_workers;
       worker++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, worker->contract);
    cost += contract->cost;
    for (guint day = 0; day < ECH_DAYS; day++) {
      guint job = worker->week[day];
      g_assert_true(job == 0 || (job >= contract->grade && job <= n_grades));
      done[job][day]++;
    }
    gboolean colleague = worker > workers && worker->contract == worker[-1].contract;
    fewest = colleague ? MIN(fewest, days_on(worker)) : days_on(worker);
    most = colleague ? MAX(most, days_on(worker)) : days_on(worker);
    g_assert_cmpuint(most, <=, MIN(contract->days, fewest + 1));
  }
  for (guint grade = 1; grade <= n_grades; grade++)
    for (guint day = 0; day < ECH_DAYS; day++)
      g_assert_cmpfloat(done[grade][day], ==, ech_workforce_get_grade(workforce, grade)->jobs[day]);
  g_assert_cmpfloat(fabs(cost - cost_of(plan)), <=, 1e-9 * cost);
}

static EchPlan *solve(const EchProblem *problem, EchAlgorithm algorithm, guint generations) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.generations = generations;
  options.threads = 1;
  g_autoptr(GError) error = NULL;
  EchPlan *plan = ech_solve(problem, &options, NULL, &error);
  g_assert_no_error(error);
  assert_roster(problem, plan);
  return plan;
}

static void assert_proved(const EchPlan *plan, double optimum) {
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
  g_assert_cmpfloat(fabs(cost_of(plan) - optimum), <=, 1e-8 * optimum);
}

static void test_agrees_with_enumeration(void) {
  for (guint seed = 0; seed < 300; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem =
        test_odd_workforce(random, 1 + seed % 3, 1 + seed % 4, 1 + (int)seed % 5 / 2);
    g_autoptr(EchPlan) all = solve(problem, ECH_ALGORITHM_ENUMERATE, 0);
    g_autoptr(EchPlan) hybrid = solve(problem, ECH_ALGORITHM_HYBRID, 50);
    assert_proved(hybrid, cost_of(all));
    g_autoptr(EchPlan) early = solve(problem, ECH_ALGORITHM_HYBRID, 1);
    g_assert_cmpfloat(ech_plan_get_outcome(early)->bound, <=, cost_of(all) * (1 + 1e-9));
    if (seed % 10 == 0) {
      g_autoptr(EchPlan) classic = solve(problem, ECH_ALGORITHM_CLASSIC, 5);
      g_assert_cmpfloat(cost_of(classic), >=, cost_of(all) * (1 - 1e-9));
    }
  }
}

/* The textbook model shares neither the cuts nor the reductions with the hybrid. */
static void test_agrees_with_cbc(void) {
  if (!ech_mip_can_solve()) {
    g_test_skip("cbc is not installed");
    return;
  }
  for (guint seed = 0; seed < 12; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem =
        seed % 2 == 0 ? test_odd_workforce(random, 4, 9, 60) : test_usual_workforce(random, 3, 25);
    g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_EXACT, 0);

    EchSolveOptions options;
    ech_solve_options_init(&options);
    g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
    g_autoptr(EchMip) mip = ech_workforce_model(problem, NULL);
    EchMipResult result;
    g_assert_true(ech_mip_solve(mip, NULL, run, &result, NULL));
    g_free(result.values);
    assert_proved(plan, result.objective);

    /* From a poor plan, Cbc alone finds and proves the same optimum. */
    g_autoptr(EchHiring) hiring =
        ech_hiring_new(ech_problem_get_workforce(problem), ECH_HIRE_USEFUL);
    EchPlan *poor = solve(problem, ECH_ALGORITHM_CLASSIC, 1);
    ech_run_offer(run, poor, cost_of(poor));
    g_assert_true(ech_workforce_prove(run, hiring, INFINITY, NULL));
    g_autoptr(EchPlan) finished = ech_run_ref_best(run);
    assert_roster(problem, finished);
    assert_proved(finished, result.objective);
  }
}

static void test_large_rosters(void) {
  for (guint seed = 0; seed < 12; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem = seed % 2 == 0 ? test_odd_workforce(random, 12, 30, 3000)
                                                  : test_usual_workforce(random, 6, 3000);
    g_autoptr(EchPlan) hybrid = solve(problem, ECH_ALGORITHM_HYBRID, 3);
    g_assert_cmpfloat(ech_plan_gap(hybrid), <, 0.001);
  }
}

static EchProblem *steady_ward(double jobs, guint n_contracts) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_grade(workforce, 1, &(EchGrade){""});
  ech_workforce_set_grade(workforce, 2,
                          &(EchGrade){"", {jobs, jobs, jobs, jobs, jobs, jobs, jobs}});
  if (n_contracts > 0)
    ech_workforce_set_contract(workforce, 0, &(EchContract){1, "5x8", 5, 8, 2.5});
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}

static void test_days_off_together(void) {
  static const double jobs[] = {5, 10, 35, 5000};
  for (guint i = 0; i < G_N_ELEMENTS(jobs); i++) {
    g_autoptr(EchProblem) problem = steady_ward(jobs[i], 1);
    g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_HYBRID, 0);
    guint n_workers, n_split = 0;
    const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
    g_assert_cmpfloat(n_workers, ==, jobs[i] * 7 / 5);
    for (guint worker = 0; worker < n_workers; worker++)
      n_split += spells_off(&workers[worker]) > 1;
    g_assert_cmpuint(n_split, ==, 0);
  }
}

/* The hybrid's bound allows for rounding in proportion to the dearest contract, so with one this
 * dear, and no common step in the costs, it always falls just short. */
static void test_hands_over_to_cbc(void) {
  if (!ech_mip_can_solve()) {
    g_test_skip("cbc is not installed");
    return;
  }
  g_autoptr(EchProblem) problem = steady_ward(5, 0);
  g_autoptr(EchWorkforce) workforce = ech_workforce_copy(ech_problem_get_workforce(problem));
  ech_workforce_set_contract(workforce, 0, &(EchContract){1, "5x8", 5, 8, 1e8});
  ech_workforce_set_contract(workforce, 1, &(EchContract){2, "5x8", 5, 8, G_PI});
  ech_problem_set_workforce(problem, workforce);
  g_autoptr(EchPlan) alone = solve(problem, ECH_ALGORITHM_HYBRID, 200);
  g_assert_false(ech_plan_get_outcome(alone)->optimal);
  g_autoptr(EchPlan) finished = solve(problem, ECH_ALGORITHM_HYBRID, 0);
  assert_proved(finished, 7 * G_PI);
}

static void test_work_below_grade_goes_round(void) {
  g_autoptr(EchProblem) problem = steady_ward(5, 1);
  g_autoptr(EchWorkforce) workforce = ech_workforce_copy(ech_problem_get_workforce(problem));
  ech_workforce_set_grade(workforce, 1, &(EchGrade){"", {15, 15, 15, 15, 15, 15, 15}});
  ech_problem_set_workforce(problem, workforce);
  g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_HYBRID, 0);
  guint n_workers;
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  g_assert_cmpuint(n_workers, ==, 28);
  for (guint worker = 0; worker < n_workers; worker++) {
    guint below = 0;
    for (guint day = 0; day < ECH_DAYS; day++)
      below += workers[worker].week[day] == 2;
    g_assert_true(below == 1 || below == 2); /* 35 such shifts among 28 */
  }
}

static void test_no_jobs(void) {
  for (guint n_contracts = 0; n_contracts < 2; n_contracts++)
    for (EchAlgorithm algorithm = 0; algorithm < ECH_N_ALGORITHMS; algorithm++) {
      g_autoptr(EchProblem) problem = steady_ward(0, n_contracts);
      g_autoptr(EchPlan) plan = solve(problem, algorithm, 3);
      g_assert_cmpfloat(cost_of(plan), ==, 0);
    }
}

static void test_enumeration_refuses(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchProblem) problem = test_usual_workforce(random, 4, 100);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = ECH_ALGORITHM_ENUMERATE;
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_solve(problem, &options, NULL, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE);
}

static void test_dhondt(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint trial = 0; trial < 500; trial++) {
    guint votes[6], seats[6], expected[6] = {0}, n_parties = 1 + trial % 6;
    guint n_seats = g_rand_int_range(random, 0, 300);
    for (guint i = 0; i < n_parties; i++)
      votes[i] = g_rand_int_range(random, 1, trial % 4 == 1 ? 4 : 65537);
    for (guint seat = 0; seat < n_seats; seat++) {
      guint winner = 0;
      for (guint i = 1; i < n_parties; i++)
        if (votes[i] / (expected[i] + 1.0) > votes[winner] / (expected[winner] + 1.0))
          winner = i;
      expected[winner]++;
    }
    ech_dhondt(votes, n_parties, n_seats, seats);
    g_assert_cmpmem(seats, n_parties * sizeof(guint), expected, n_parties * sizeof(guint));
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/workforce/agrees-with-enumeration", test_agrees_with_enumeration);
  g_test_add_func("/workforce/agrees-with-cbc", test_agrees_with_cbc);
  g_test_add_func("/workforce/hands-over-to-cbc", test_hands_over_to_cbc);
  g_test_add_func("/workforce/large-rosters", test_large_rosters);
  g_test_add_func("/workforce/days-off-together", test_days_off_together);
  g_test_add_func("/workforce/work-below-grade-goes-round", test_work_below_grade_goes_round);
  g_test_add_func("/workforce/no-jobs", test_no_jobs);
  g_test_add_func("/workforce/enumeration-refuses", test_enumeration_refuses);
  g_test_add_func("/workforce/dhondt", test_dhondt);
  return g_test_run();
}
