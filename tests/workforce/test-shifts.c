/* Rosters with shifts: the plain check, and the solvers against it and against each other. */
#include "model/shifts.h"
#include "solver/shifts/shifts.h"
#include "support/support.h"
#include "workforce/cases.h"

#include <echelon/analysis.h>
#include <echelon/project.h>
#include <echelon/rules.h>
#include <echelon/score.h>
#include <math.h>

enum { EARLY, LATE, NIGHT };

/* One grade on one contract of 5 days, with so many jobs in every shift. */
static EchWorkforce *round_the_clock(double jobs) {
  EchWorkforce *workforce = ech_workforce_new();
  ech_workforce_set_shift(workforce, EARLY, "Early", FALSE);
  ech_workforce_set_shift(workforce, LATE, "Late", FALSE);
  ech_workforce_set_shift(workforce, NIGHT, "Night", TRUE);
  ech_workforce_set_grade(workforce, 1, &(EchGrade){"Nurse"});
  ech_workforce_set_contract(workforce, 0, &(EchContract){1, "full", 5, 8, 1000});
  for (guint i = 0; i < 3 * ECH_DAYS; i++)
    ech_workforce_set_jobs(workforce, 1, i % 3, i / 3, jobs);
  return workforce;
}

static EchProblem *problem_of(const EchWorkforce *workforce) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}

static EchPlan *solve(const EchProblem *problem, EchAlgorithm algorithm, guint generations,
                      GError **error) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.generations = generations;
  return ech_solve(problem, &options, NULL, error);
}

static double cost_of(const EchPlan *plan) { return ech_plan_get_outcome(plan)->objective; }

/* A letter a day, and a dot for a day off. */
static void add_worker(EchPlan *plan, const char *week) {
  guint index;
  ech_plan_get_workers(plan, &index);
  EchWorker worker = {0};
  for (guint day = 0; day < ECH_DAYS; day++)
    worker.week[day] = week[day] != '.';
  ech_plan_set_worker(plan, index, &worker);
  for (guint day = 0; day < ECH_DAYS; day++)
    ech_plan_set_shift(plan, index, day, (week[day] == 'L') * LATE + (week[day] == 'N') * NIGHT);
}

/* A bit for each kind of breach, but for the jobs' counts. */
static guint check_week(const EchProblem *problem, const char *week) {
  g_autoptr(EchPlan) plan = ech_plan_new();
  add_worker(plan, week);
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  guint kinds = 0;
  for (guint i = 0; i < score->n_breaches; i++)
    kinds |= 1U << score->breaches[i].kind;
  return kinds & ~(1U << ECH_BREACH_JOB_COUNT);
}

static void test_plain_check(void) {
  g_autoptr(EchWorkforce) workforce = round_the_clock(1);
  g_autoptr(EchProblem) problem = problem_of(workforce);
  ech_problem_set_rule(problem, ECH_RULE_MAX_NIGHTS, 0, 2);
  g_assert_cmpuint(check_week(problem, "ELN.E.."), ==, 0);
  g_assert_cmpuint(check_week(problem, "LE....."), ==, 1U << ECH_BREACH_REST);
  g_assert_cmpuint(check_week(problem, "L.....N"), ==, 1U << ECH_BREACH_REST);
  g_assert_cmpuint(check_week(problem, "NNN...."), ==, 1U << ECH_BREACH_TOO_MANY_NIGHTS);
  ech_workforce_set_contract_shifts(workforce, 0, 1U << EARLY);
  ech_workforce_set_available(workforce, 0, 0);
  g_assert_cmpuint(check_week(problem, "L......"), ==,
                   1U << ECH_BREACH_WRONG_SHIFT | 1U << ECH_BREACH_TOO_MANY_HIRED);

  g_autoptr(EchPlan) plan = ech_plan_new();
  add_worker(plan, "..N..EN");
  ech_problem_set_rule(problem, ECH_RULE_NIGHT_PREMIUM, 0, 30);
  ech_problem_set_rule(problem, ECH_RULE_WEEKEND_PREMIUM, 0, 50);
  g_assert_cmpfloat(ech_evaluate(problem, plan), ==, 1000 + 2 * 60 + 2 * 100);
}

/* Every one of the 4⁷ weeks goes through the plain check. */
static void test_best_week(void) {
  g_autoptr(EchWorkforce) workforce = round_the_clock(1);
  g_autoptr(EchProblem) problem = problem_of(workforce);
  ech_problem_set_rule(problem, ECH_RULE_MAX_NIGHTS, 0, 2);
  g_autoptr(EchRostering) rostering = ech_rostering_new(problem);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  double values[20][3 * ECH_DAYS], best[G_N_ELEMENTS(values)] = {0};
  for (guint i = 0; i < G_N_ELEMENTS(values) * 3 * ECH_DAYS; i++)
    values[i % G_N_ELEMENTS(values)][i / G_N_ELEMENTS(values)] = g_rand_int_range(random, -3, 20);
  for (guint code = 0; code < 1U << (2 * ECH_DAYS); code++) {
    char letters[ECH_DAYS];
    EchWeek week = 0;
    for (guint day = 0; day < ECH_DAYS; day++) {
      letters[day] = ".ELN"[code >> (2 * day) & 3];
      week = ech_week_with(week, day, (int)(code >> (2 * day) & 3) - 1);
    }
    gboolean lawful = check_week(problem, letters) == 0;
    g_assert_cmpint(ech_week_is_lawful(rostering, rostering->offers, week), ==, lawful);
    guint slots[ECH_DAYS], n_slots = ech_week_list_slots(rostering, week, slots);
    for (guint i = 0; i < G_N_ELEMENTS(values) && lawful; i++) {
      double sum = 0;
      for (guint k = 0; k < n_slots; k++)
        sum += values[i][slots[k]];
      best[i] = fmax(best[i], sum);
    }
  }
  for (guint i = 0; i < G_N_ELEMENTS(values); i++)
    g_assert_cmpfloat(ech_week_find_best(rostering, rostering->offers, values[i], NULL), ==,
                      best[i]);
}

static void test_against_enumeration(void) {
  guint n_impossible = 0, n_proved = 0, n_cases = 300;
  for (guint seed = 0; seed < n_cases; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem =
        test_shift_workforce(random, 1 + seed % 2, seed / 2 % 4, 5 + seed % 9);
    g_autoptr(GError) error = NULL, hybrid_error = NULL;
    g_autoptr(EchPlan) best = solve(problem, ECH_ALGORITHM_ENUMERATE, 0, &error);
    g_autoptr(EchPlan) found = solve(problem, ECH_ALGORITHM_HYBRID, 5, &hybrid_error);
    if (best == NULL) {
      g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
      g_assert_error(hybrid_error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
      n_impossible++;
      continue;
    }
    g_assert_no_error(hybrid_error);
    g_assert_true(ech_plan_get_outcome(best)->optimal);
    g_assert_cmpfloat_with_epsilon(cost_of(found), cost_of(best), 1e-6);
    g_assert_cmpfloat(ech_plan_get_outcome(found)->bound, <=, cost_of(best) + 1e-6);
    n_proved += ech_plan_get_outcome(found)->optimal;
  }
  g_assert_cmpuint(n_impossible, >, 5);
  g_assert_cmpuint(n_proved + n_impossible, >=, n_cases * 97 / 100);
}

/* Cbc gets the whole model, with no help from the hybrid. */
static void test_against_cbc(void) {
  if (!ech_mip_can_solve()) {
    g_test_skip("cbc is not installed");
    return;
  }
  for (guint seed = 0; seed < 12; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(EchProblem) problem = test_shift_workforce(random, 2, 2, 24);
    if (!ech_problem_check(problem, NULL))
      continue;
    EchSolveOptions options;
    ech_solve_options_init(&options);
    g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
    g_autoptr(EchRostering) rostering = ech_rostering_new(problem);
    gboolean impossible = FALSE;
    g_assert_true(ech_shift_prove(run, rostering, INFINITY, &impossible, NULL));
    g_autoptr(EchPlan) by_cbc = ech_run_ref_best(run);
    g_autoptr(EchPlan) exact = solve(problem, ECH_ALGORITHM_EXACT, 0, NULL);
    g_assert_cmpint(exact == NULL, ==, impossible);
    if (impossible)
      continue;
    g_assert_true(ech_plan_check(by_cbc, problem, NULL));
    g_assert_true(ech_plan_get_outcome(by_cbc)->optimal && ech_plan_get_outcome(exact)->optimal);
    g_assert_cmpfloat_with_epsilon(cost_of(exact), cost_of(by_cbc), 1e-6);
  }
}

static void test_threads_change_nothing(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  g_autoptr(EchProblem) problem = test_shift_workforce(random, 4, 3, 400);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.generations = 5;
  options.threads = 1;
  g_autoptr(EchPlan) alone = ech_solve(problem, &options, NULL, NULL);
  options.threads = 3;
  g_autoptr(EchPlan) together = ech_solve(problem, &options, NULL, NULL);
  g_assert_cmpfloat(cost_of(alone), ==, cost_of(together));
  ech_plan_set_outcome(together, ech_plan_get_outcome(alone));
  g_assert_true(ech_plan_equal(alone, together));
}

static void test_classic(void) {
  g_autoptr(EchWorkforce) workforce = round_the_clock(1);
  g_autoptr(EchProblem) problem = problem_of(workforce);
  g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_CLASSIC, 5, NULL);
  g_assert_cmpfloat(cost_of(plan), ==, 5000);
  g_assert_false(ech_plan_get_outcome(plan)->optimal);
}

static void test_huge_cost(void) {
  g_autoptr(EchWorkforce) workforce = round_the_clock(2);
  ech_workforce_set_contract(workforce, 1, &(EchContract){1, "agency", 7, 8, 1e15});
  ech_workforce_set_contract(workforce, 2, &(EchContract){1, "part", 2, 8, 450});
  g_autoptr(EchProblem) problem = problem_of(workforce);
  g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_HYBRID, 3, NULL);
  g_assert_cmpfloat(cost_of(plan), ==, 8450);
  g_assert_true(ech_plan_get_outcome(plan)->optimal);
}

static void test_fairness(void) {
  g_autoptr(EchWorkforce) workforce = round_the_clock(4);
  g_autoptr(EchProblem) problem = problem_of(workforce);
  g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_HYBRID, 0, NULL);
  guint count;
  const EchWorker *workers = ech_plan_get_workers(plan, &count);
  g_assert_cmpuint(count, ==, 17);
  /* 28 nights and 24 weekend shifts among 17. */
  for (guint i = 0; i < count; i++) {
    guint nights = 0, weekend = (workers[i].week[5] > 0) + (workers[i].week[6] > 0);
    for (guint day = 0; day < ECH_DAYS; day++)
      nights += ech_plan_get_shift(plan, i, day) == NIGHT;
    g_assert_true(nights == 1 || nights == 2);
    g_assert_cmpuint(weekend, >=, 1);
  }
}

static void assert_impossible(const EchWorkforce *workforce, const char *pattern) {
  g_autoptr(EchProblem) problem = problem_of(workforce);
  g_autoptr(GError) error = NULL;
  g_assert_null(solve(problem, ECH_ALGORITHM_HYBRID, 0, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
  if (!g_pattern_match_simple(pattern, error->message))
    g_assert_cmpstr(error->message, ==, pattern);
}

static void test_shortages(void) {
  g_autoptr(EchWorkforce) workforce = round_the_clock(2);
  ech_workforce_set_contract_shifts(workforce, 0, 1U << EARLY | 1U << LATE);
  assert_impossible(workforce, "Nurse, Monday, Night: there are jobs, but nobody*");
  ech_workforce_set_contract(workforce, 1, &(EchContract){1, "nights", 4, 8, 900});
  ech_workforce_set_contract_shifts(workforce, 1, 1U << NIGHT);
  ech_workforce_set_available(workforce, 1, 1);
  assert_impossible(workforce,
                    "Nurse, Monday, Night: 2 *only 1 are available, on “Nurse · nights”.");
  ech_workforce_set_available(workforce, 0, 20);
  ech_workforce_set_available(workforce, 1, 3);
  assert_impossible(workforce,
                    "*at least 2 jobs*Nurse on *day, Night. *on “Nurse · nights” (3 available).");
}

static void test_edits_keep_shifts_and_names(void) {
  g_autoptr(EchWorkforce) workforce = round_the_clock(1);
  ech_workforce_set_contract(workforce, 1, &(EchContract){1, "nights", 4, 8, 790});
  ech_workforce_set_contract_shifts(workforce, 1, 1U << NIGHT);
  ech_workforce_set_available(workforce, 1, 1);
  ech_workforce_set_least_crew(workforce, 1, LATE, 2);
  g_autoptr(EchProblem) problem = problem_of(workforce);
  ech_problem_set_rule(problem, ECH_RULE_ALLOWANCE, 0, 22);
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autoptr(EchPlan) plan = solve(problem, ECH_ALGORITHM_HYBRID, 0, NULL);
  g_autoptr(EchPlan) named = ech_plan_copy(plan);
  ech_plan_set_worker_name(named, 0, "Ана");
  ech_project_set_solved_plan(project, named);
  ech_project_set_solved_plan(project, plan);
  g_assert_true(ech_plan_equal(ech_project_get_plan(project), named));

  g_autofree char *path = test_write_file("shifts.echelon", "");
  g_assert_true(ech_project_write(project, path, NULL));
  g_autoptr(EchProject) read = ech_project_read(path, NULL);
  g_assert_true(ech_project_equal(read, project));

  g_autoptr(EchWorkforce) edited = ech_workforce_copy(workforce);
  ech_workforce_remove_shift(edited, EARLY);
  g_assert_cmpuint(ech_workforce_get_contract_shifts(edited, 1), ==, 1U << 1);
  g_autoptr(EchProblem) later = problem_of(edited);
  g_autoptr(EchPlan) carried = ech_plan_carry_over(named, problem, later);
  g_assert_true(ech_plan_check(carried, later, NULL));
  g_assert_cmpstr(ech_plan_get_worker_name(carried, 0), ==, "Ана");
  ech_workforce_remove_shift(edited, 1);
  g_assert_cmpuint(ech_workforce_get_n_contracts(edited), ==, 1);
  ech_workforce_remove_shift(edited, 0);
  g_assert_cmpfloat(ech_workforce_get_grade(edited, 1)->jobs[0], ==, 1);
}

static void test_least_crew(void) {
  g_autoptr(EchWorkforce) rates = round_the_clock(0.5);
  ech_workforce_set_least_crew(rates, 1, NIGHT, 4);
  ech_workforce_set_jobs(rates, 1, NIGHT, 6, 0);
  g_autoptr(EchProblem) village = ech_staffing_new_problem(rates, 300);
  g_autoptr(EchProblem) city = ech_staffing_new_problem(rates, 100000);
  g_assert_cmpfloat(ech_workforce_get_jobs(ech_problem_get_workforce(village), 1, EARLY, 0), ==, 1);
  g_assert_cmpfloat(ech_workforce_get_jobs(ech_problem_get_workforce(village), 1, NIGHT, 0), ==, 4);
  g_assert_cmpfloat(ech_workforce_get_jobs(ech_problem_get_workforce(village), 1, NIGHT, 6), ==, 0);
  g_assert_cmpfloat(ech_workforce_get_jobs(ech_problem_get_workforce(city), 1, NIGHT, 0), ==, 5);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/shifts/plain-check", test_plain_check);
  g_test_add_func("/shifts/best-week", test_best_week);
  g_test_add_func("/shifts/against-enumeration", test_against_enumeration);
  g_test_add_func("/shifts/against-cbc", test_against_cbc);
  g_test_add_func("/shifts/threads-change-nothing", test_threads_change_nothing);
  g_test_add_func("/shifts/classic", test_classic);
  g_test_add_func("/shifts/huge-cost", test_huge_cost);
  g_test_add_func("/shifts/fairness", test_fairness);
  g_test_add_func("/shifts/shortages", test_shortages);
  g_test_add_func("/shifts/edits-keep-shifts-and-names", test_edits_keep_shifts_and_names);
  g_test_add_func("/shifts/least-crew", test_least_crew);
  return g_test_run();
}
