#include "analysis/staffing.h"
#include "solver/coverage/tie-break.h"
#include "support/support.h"

#include <echelon/analysis.h>
#include <echelon/score.h>
#include <math.h>

#define N_CASES 60
#define N_POINTS 30
#define N_SITES 10

static EchProblem *random_problem(GRand *random, EchProblemKind kind) {
  guint n_levels = g_rand_int_range(random, 1, 3);
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, N_POINTS, 14);
  g_autoptr(EchPlaces) sites = test_random_places(random, ECH_SPACE_PLANE, N_SITES, 14);
  for (guint i = 0; i < N_SITES; i++) {
    EchPlace site = *ech_places_get(sites, i), point = *ech_places_get(demand, i);
    site.level = kind == ECH_PROBLEM_SUPPLY ? 1 + i % n_levels : 0;
    site.fixed_cost = g_rand_int_range(random, 0, 400);
    site.status = i == 0 && g_rand_boolean(random) ? ECH_SITE_EXISTING : ECH_SITE_CANDIDATE;
    ech_places_set(sites, i, &site);
    point.zone = i % 2 ? "North" : "South";
    ech_places_set(demand, i, &point);
  }
  EchProblem *problem = ech_problem_new(kind);
  EchSupplyRules supply = *ech_problem_get_supply(problem);
  supply.n_levels = n_levels;
  ech_problem_set_supply(problem, &supply);
  ech_problem_set_coverage(problem, &(EchCoverageRules){n_levels, 3, 4, 8, 3, 2});
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  return problem;
}

static EchSolveOptions options_for(EchAlgorithm algorithm) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.threads = 1;
  return options;
}

static EchPlan *solve(const EchProblem *problem) {
  EchSolveOptions options = options_for(ECH_ALGORITHM_ENUMERATE);
  g_autoptr(GError) error = NULL;
  EchPlan *plan = ech_solve(problem, &options, NULL, &error);
  g_assert_no_error(error);
  return plan;
}

static void check_losses(const EchProblem *problem, const EchPlan *plan,
                         const EchContribution *contributions) {
  double sign = ech_problem_kind_maximises(ech_problem_get_kind(problem)) ? -1 : 1;
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++) {
    g_autoptr(EchPlan) without = ech_plan_copy(plan);
    ech_plan_close(without, facilities[i].site, facilities[i].level);
    double loss = sign * (ech_evaluate(problem, without) - ech_evaluate(problem, plan));
    g_assert_true(contributions[i].loss == loss || fabs(contributions[i].loss - loss) < 1e-6);
  }
}

/* Builds the plan in the given order, and compares each step's gain with the evaluator's. */
static void check_build_order(const EchProblem *problem, const EchPlan *plan,
                              const EchContribution *contributions) {
  gboolean covers = ech_problem_get_kind(problem) == ECH_PROBLEM_COVERAGE;
  guint count, n_built;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  g_autoptr(EchPlan) built = ech_plan_new();
  ech_plan_open_existing(built, problem);
  for (guint order = 1; order <= count; order++)
    for (guint i = 0; i < count; i++) {
      if (contributions[i].order != order)
        continue;
      double before = ech_evaluate(problem, built);
      ech_plan_open(built, facilities[i].site, facilities[i].level);
      double change = ech_evaluate(problem, built) - before;
      if (covers || (ech_problem_get_n_levels(problem) == 1 && isfinite(before)))
        g_assert_cmpfloat_with_epsilon(contributions[i].gain, covers ? change : -change, 1e-6);
    }
  ech_plan_get_facilities(built, &n_built);
  g_assert_cmpuint(n_built, ==, count);
}

static void test_contributions(gconstpointer kind) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < N_CASES; i++) {
    g_autoptr(EchProblem) problem = random_problem(random, GPOINTER_TO_INT(kind));
    g_autoptr(EchPlan) plan = solve(problem);
    g_autofree EchContribution *contributions = ech_contributions_compute(problem, plan);
    check_losses(problem, plan, contributions);
    check_build_order(problem, plan, contributions);
  }
}

static EchPlan *open_everything(const EchProblem *problem) {
  EchPlan *plan = ech_plan_new();
  for (guint site = 0; site < N_SITES; site++)
    for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
      ech_plan_open(plan, site, level);
  return plan;
}

static void test_left_out(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int i = 0; i < N_CASES; i++) {
    g_autoptr(EchProblem) problem = random_problem(random, ECH_PROBLEM_COVERAGE);
    g_autoptr(EchPlan) plan = solve(problem);
    g_autoptr(EchPlan) everything = open_everything(problem);
    g_autoptr(EchAccessStudy) study = ech_access_study_new(problem, plan);
    double covered = ech_evaluate(problem, plan), most = ech_evaluate(problem, everything);
    g_assert_cmpfloat(study->by_standing[ECH_SERVED], ==, covered);
    g_assert_cmpfloat(study->beyond_reach, ==, study->total - most);
    double binned = 0, zoned = 0;
    for (guint bin = 0; bin < study->spread.n_bins; bin++)
      binned += study->spread.bins[bin];
    g_assert_cmpuint(study->n_zones, ==, 3);
    for (guint zone = 0; zone < study->n_zones; zone++)
      zoned += study->zones[zone].served;
    g_assert_cmpfloat(binned, >=, 0.99 * study->total);
    g_assert_cmpfloat(binned, <=, study->total);
    g_assert_cmpfloat(zoned, ==, covered);
    g_assert_cmpfloat(study->spread.median, <=, study->spread.ninth_decile);

    EchComparison change = ech_compare_plans(problem, plan, problem, everything);
    g_assert_cmpfloat(change.gained, ==, most - covered);
    g_assert_cmpfloat(change.lost, ==, 0);
    g_assert_cmpuint(change.closed, ==, 0);
  }
}

/* One generation of the classic algorithm is a poor search, so only the curve's own care holds. */
static void test_curve_never_falls(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int i = 0; i < 12; i++) {
    g_autoptr(EchProblem) problem = random_problem(random, ECH_PROBLEM_COVERAGE);
    EchSolveOptions options = options_for(i % 2 ? ECH_ALGORITHM_CLASSIC : ECH_ALGORITHM_HYBRID);
    options.generations = 1;
    g_autoptr(GArray) points =
        ech_curve_solve(problem, &options, (EchCurveRange){1, 0, 99, 1}, NULL, NULL, NULL, NULL);
    g_assert_cmpuint(points->len, ==, ech_problem_count_slots(problem, 1, ECH_SLOT_FREE) + 1);
    double before = 0;
    for (guint j = 0; j < points->len; j++) {
      const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, j);
      g_assert_true(ech_plan_check(point->plan, point->problem, NULL));
      g_assert_cmpfloat(ech_evaluate(point->problem, point->plan), >=, before);
      before = ech_plan_get_outcome(point->plan)->objective;
    }
  }
}

static void test_fewest_is_on_the_curve(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  EchSolveOptions options = options_for(ECH_ALGORITHM_ENUMERATE);
  for (int i = 0; i < 20; i++) {
    g_autoptr(EchProblem) problem = random_problem(random, ECH_PROBLEM_COVERAGE);
    double share = g_rand_double_range(random, 0.2, 0.9);
    double wanted =
        share * ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
    g_autoptr(GArray) points = ech_curve_solve(problem, &options, (EchCurveRange){1, 0, N_SITES, 1},
                                               NULL, NULL, NULL, NULL);
    guint first = 0;
    while (first < points->len &&
           ech_plan_get_outcome(g_array_index(points, EchCurvePoint, first).plan)->objective <
               wanted)
      first++;
    g_autoptr(GError) error = NULL;
    g_autoptr(EchFewest) fewest = ech_fewest_find(problem, &options, 1, share, NULL, &error);
    if (first == points->len) {
      g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
    } else {
      g_assert_cmpuint(fewest->point.count, ==, first);
      g_assert_true(fewest->proved);
    }
  }
}

static double total_travel(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  double travel = 0;
  for (guint point = 0; point < N_POINTS; point++) {
    const EchService *service = &score->services[point];
    double trips = service->basic_distance +
                   (ech_problem_get_n_levels(problem) == 2 ? service->advanced_distance : 0);
    if (isfinite(trips))
      travel +=
          trips * ech_places_get(ech_problem_get_places(problem, ECH_ROLE_DEMAND), point)->weight;
  }
  return travel;
}

static void test_equal_cover_travels_less(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  guint n_shortened = 0;
  for (int i = 0; i < N_CASES; i++) {
    g_autoptr(EchProblem) problem = random_problem(random, ECH_PROBLEM_COVERAGE);
    guint n_levels = ech_problem_get_n_levels(problem);
    ech_problem_set_coverage(problem, &(EchCoverageRules){n_levels, 12, 14, 20, 2, 1});
    g_autoptr(EchPlan) plan = ech_plan_new();
    ech_plan_open_existing(plan, problem);
    for (guint site = 1; site <= n_levels + 1; site++)
      ech_plan_open(plan, site, site < 3 ? 1 : 2);
    double covered = ech_evaluate(problem, plan), travel = total_travel(problem, plan);
    ech_shorten_travel(problem, plan, NULL);
    g_assert_true(ech_plan_check(plan, problem, NULL));
    g_assert_cmpfloat(ech_evaluate(problem, plan), >=, covered);
    if (ech_evaluate(problem, plan) == covered) {
      g_assert_cmpfloat(total_travel(problem, plan), <=, travel);
      n_shortened += total_travel(problem, plan) < travel;
    }
  }
  g_assert_cmpuint(n_shortened, >, N_CASES / 2);
}

static void test_staffing(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  g_autoptr(EchProblem) problem = random_problem(random, ECH_PROBLEM_COVERAGE);
  g_autoptr(EchPlan) plan = solve(problem);
  g_autoptr(EchWorkforce) rates = ech_workforce_new();
  ech_workforce_set_grade(rates, 1, &(EchGrade){.jobs = {100}});
  ech_workforce_set_contract(rates, 0, &(EchContract){1, "1x8", 1, 8, 7});
  g_autoptr(EchStaffing) staffing = ech_staffing_solve(problem, plan, rates, NULL, NULL);
  g_autofree double *served = ech_people_served(problem, plan);
  guint count, workers = 0;
  ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    workers += (guint)ceil(served[i] / 100);
  g_assert_cmpuint(workers, >, 0);
  g_assert_cmpuint(staffing->total.workers, ==, workers);
  g_assert_cmpfloat(staffing->total.cost, ==, 7 * workers);
}

static void test_staffing_pays_premiums(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  g_autoptr(EchProblem) problem = random_problem(random, ECH_PROBLEM_COVERAGE);
  g_autoptr(EchPlan) plan = solve(problem);
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_solved_plan(project, plan);
  g_autoptr(EchProblem) rules = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_rule(rules, ECH_RULE_WEEKEND_PREMIUM, 0, 50);
  ech_staffing_adopt_rules(project, rules);
  g_assert_false(ech_project_is_stale(project));

  g_autoptr(EchWorkforce) rates = ech_workforce_new();
  ech_workforce_set_grade(rates, 1, &(EchGrade){.jobs = {[ECH_DAYS - 1] = 100}});
  ech_workforce_set_contract(rates, 0, &(EchContract){1, "1x8", 1, 8, 8});
  g_autoptr(EchStaffing) staffing =
      ech_staffing_solve(ech_project_get_problem(project), plan, rates, NULL, NULL);
  g_assert_cmpuint(staffing->total.workers, >, 0);
  g_assert_cmpfloat(staffing->total.cost, ==, 12 * staffing->total.workers);
}

static void test_each_unit_has_a_crew(void) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  g_autoptr(EchWorkforce) rates = ech_workforce_new();
  ech_workforce_set_grade(rates, 1, &(EchGrade){""});
  ech_workforce_set_least_crew(rates, 1, 0, 2);
  g_autoptr(EchProblem) site = ech_staffing_new_site_problem(problem, rates, 100, 3);
  g_assert_cmpfloat(ech_workforce_get_jobs(ech_problem_get_workforce(site), 1, 0, 0), ==, 6);
}

static void test_example_rates_suit_the_trade(void) {
  static const char *const cases[][2] = {{"Hospitals", "Doctors"},
                                         {"fire stations", "Officers"},
                                         {"Ambulances", "Paramedics"},
                                         {"Libraries", "Managers"}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
    ech_problem_set_rule(problem, ECH_RULE_COVERAGE_LEVELS, 0, 1);
    ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, 1, cases[i][0]);
    g_autoptr(EchWorkforce) rates = ech_staffing_suggest_rates(problem);
    g_assert_cmpstr(ech_workforce_get_grade(rates, 1)->name, ==, cases[i][1]);
    g_autoptr(EchProblem) site = ech_staffing_new_site_problem(problem, rates, 20000, 1);
    g_assert_true(ech_problem_check(site, NULL));
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_data_func("/analysis/contributions/coverage", GINT_TO_POINTER(ECH_PROBLEM_COVERAGE),
                       test_contributions);
  g_test_add_data_func("/analysis/contributions/supply", GINT_TO_POINTER(ECH_PROBLEM_SUPPLY),
                       test_contributions);
  g_test_add_func("/analysis/left-out", test_left_out);
  g_test_add_func("/analysis/curve-never-falls", test_curve_never_falls);
  g_test_add_func("/analysis/fewest-is-on-the-curve", test_fewest_is_on_the_curve);
  g_test_add_func("/analysis/equal-cover-travels-less", test_equal_cover_travels_less);
  g_test_add_func("/analysis/staffing", test_staffing);
  g_test_add_func("/analysis/staffing-pays-premiums", test_staffing_pays_premiums);
  g_test_add_func("/analysis/example-rates-suit-the-trade", test_example_rates_suit_the_trade);
  g_test_add_func("/analysis/each-unit-has-a-crew", test_each_unit_has_a_crew);
  return g_test_run();
}
