#include "analysis/loads.h"
#include "flow-cases.h"
#include "model/capacity.h"
#include "model/flows/transport.h"
#include "model/result.h"
#include "model/rules.h"
#include "support/support.h"

#define N_CASES 240

static void assert_close(double found, double expected, double scale) {
  if (found != expected)
    g_assert_cmpfloat_with_epsilon(found, expected, 1e-9 * (fabs(expected) + scale));
}

static double total_of(const EchProblem *problem) {
  return ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
}

static void assert_within_capacities(const EchResult *result) {
  const EchProblem *problem = result->problem;
  g_autofree double(*sent)[2] = g_malloc0_n(result->n_facilities, sizeof *sent);
  g_autofree double *received = g_new0(double, result->n_facilities);
  for (guint i = 0; i < result->flows->n_legs; i++) {
    const EchFlow *flow = &result->flows->legs[i].flow;
    g_assert_cmpfloat(flow->amount, >, 0);
    sent[flow->from][flow->advanced] += flow->amount;
    if (flow->role == ECH_ROLE_SITES)
      received[flow->to] += flow->amount;
  }
  for (guint i = 0; i < result->n_facilities; i++) {
    EchFacility open = result->open[i];
    for (guint advanced = 0; advanced < 2; advanced++)
      g_assert_cmpfloat(sent[i][advanced], <=,
                        ech_problem_get_capacity(problem, open.site, open.level, advanced) *
                            (1 + 1e-9));
    assert_close(result->costs ? result->facilities[i].served : result->facilities[i].basic,
                 sent[i][0], result->total);
    if (result->costs && open.level > 1)
      assert_close(received[i], sent[i][0], result->total);
  }
}

/* Returns the sum of the trips. */
static double assert_covers(const EchResult *result) {
  const EchCoverageRules *radii = &result->radii;
  double trips = 0;
  for (guint point = 0; point < result->n_points; point++) {
    double got[2] = {0}, covered = ech_result_count_covered(result, point);
    for (guint i = result->flows->first_leg[point]; i < result->flows->first_leg[point + 1]; i++) {
      const EchLeg *leg = &result->flows->legs[i];
      guint level = result->open[leg->flow.from].level;
      g_assert_cmpuint(leg->flow.to, ==, point);
      g_assert_true(ech_is_within(leg->distance, leg->flow.advanced ? radii->r2
                                                 : level == 1       ? radii->r1
                                                                    : radii->t1));
      got[leg->flow.advanced] += leg->flow.amount;
      trips += leg->flow.amount * leg->distance;
    }
    assert_close(got[0], covered, result->total);
    assert_close(got[1], radii->n_levels == 2 ? covered : 0, result->total);
  }
  return trips;
}

static void test_cover(gconstpointer data) {
  CaseKind kind = GPOINTER_TO_UINT(data);
  g_autoptr(GRand) random = g_rand_new_with_seed(kind);
  guint n_short = 0, n_broken = 0;
  for (guint i = 0; i < (kind == CASE_FLOORS ? 2 : 1) * N_CASES; i++) {
    g_auto(FlowCase) made = flow_case_new(random, kind, i % 8 ? 16 : 160);
    double trips = 0, best = flow_case_solve(&made, &trips);
    g_assert_cmpint(ech_plan_check(made.plan, made.problem, NULL), ==, !isnan(best));
    n_broken += isnan(best) != 0;
    if (isnan(best))
      continue;
    assert_close(ech_evaluate(made.problem, made.plan), best, total_of(made.problem));
    g_autoptr(EchResult) result = ech_result_find(made.problem, made.plan);
    g_autoptr(EchCoverageScore) score = ech_coverage_score_new(made.problem, made.plan);
    assert_close(result->by_status[ECH_SERVED], best, result->total);
    assert_close(score->covered, best, result->total);
    assert_within_capacities(result);
    double travelled = assert_covers(result);
    if (kind == CASE_COVER || result->radii.n_levels == 1)
      assert_close(travelled, trips, result->total * result->radii.r2);
    n_short += result->turned_away > 0;
  }
  g_assert_cmpuint(n_short, >, N_CASES / 4);
  g_assert_true(kind == CASE_COVER || n_broken > 0);
}

/* Whoever is served in the middle town takes a clinic’s place from the west and a hospital’s from
 * the east. */
static void test_floor_that_costs(void) {
  g_auto(FlowCase) made = {ech_problem_new(ECH_PROBLEM_COVERAGE), ech_plan_new()};
  g_autoptr(EchPlaces) towns = ech_places_new(ECH_SPACE_PLANE),
                       sites = ech_places_new(ECH_SPACE_PLANE);
  ech_places_append(towns, &(EchPlace){"west", .at = {-2}, .weight = 10});
  ech_places_append(towns, &(EchPlace){"middle", .zone = "Middle", .weight = 10});
  ech_places_append(towns, &(EchPlace){"east", .at = {6}, .weight = 10});
  const double positions[] = {-1, 6, -5, 3};
  for (guint i = 0; i < G_N_ELEMENTS(positions); i++) {
    ech_places_append(sites, &(EchPlace){(char[]){(char)('a' + i), 0}, .at = {positions[i]}});
    ech_plan_open(made.plan, i, 1 + i / 2);
  }
  ech_problem_set_places(made.problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_places(made.problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(made.problem, &(EchCoverageRules){2, 1, 1, 3, 2, 2});
  for (guint level = 1; level <= 2; level++)
    ech_problem_set_rule(made.problem, ECH_RULE_CAPACITY, level, 10);
  g_assert_cmpfloat(ech_evaluate(made.problem, made.plan), ==, 20);
  ech_problem_set_rule(made.problem, ECH_RULE_ZONE_FLOOR, 0, 40);
  assert_close(ech_evaluate(made.problem, made.plan), 16, 0);
  g_assert_true(ech_plan_check(made.plan, made.problem, NULL));
}

static void test_least_cost(gconstpointer data) {
  CaseKind kind = GPOINTER_TO_UINT(data);
  g_autoptr(GRand) random = g_rand_new_with_seed(kind);
  guint n_short = 0;
  for (guint i = 0; i < N_CASES; i++) {
    g_auto(FlowCase) made = flow_case_new(random, kind, i % 4 ? 16 : 160);
    g_autoptr(EchProblem) ample = ech_problem_copy(made.problem);
    ech_problem_reset_rule(ample, ech_problem_get_capacity_rule(ample));
    double best = isinf(ech_evaluate(ample, made.plan)) ? NAN : flow_case_solve(&made, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_cmpint(ech_plan_check(made.plan, made.problem, &error), ==, !isnan(best));
    assert_close(ech_evaluate(made.problem, made.plan), isnan(best) ? INFINITY : best, 0);
    g_autoptr(EchResult) result = ech_result_find(made.problem, made.plan);
    assert_within_capacities(result);
    if (error)
      g_assert_error(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
    else
      g_assert_true(ech_problem_check(made.problem, NULL));
    n_short += error != NULL;
  }
  g_assert_true(n_short > N_CASES / 20 && n_short < N_CASES / 2);
}

static void set_own_capacities(EchProblem *problem, double capacity) {
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < ech_places_get_count(sites); site++)
    ech_places_set_number(sites, site, ECH_FIELD_CAPACITY, capacity);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
}

static void test_ample_capacities(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (guint i = 0; i < N_CASES; i++) {
    g_auto(FlowCase) made = flow_case_new(random, i % 4, 300);
    EchRuleId rule = ech_problem_get_capacity_rule(made.problem);
    ech_problem_reset_rule(made.problem, rule);
    double plain = ech_evaluate(made.problem, made.plan);
    ech_problem_set_rule(made.problem, rule, 1, INFINITY);
    set_own_capacities(made.problem, total_of(made.problem));
    assert_close(ech_evaluate(made.problem, made.plan), plain, 0);
  }
}

static void test_closing_matches_a_new_solve(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  for (guint i = 0; i < N_CASES / 2; i++) {
    g_auto(FlowCase) made =
        flow_case_new(random, (CaseKind[]){CASE_COVER, CASE_TRAVEL, CASE_SUPPLY}[i % 3], 120);
    g_autoptr(EchTerms) terms = ech_terms_new(made.problem, made.plan, 0);
    g_autoptr(EchTransport) transport = ech_transport_new(terms);
    g_autoptr(EchPlan) smaller = ech_plan_copy(made.plan);
    guint count;
    const EchFacility *open = ech_plan_get_facilities(made.plan, &count);
    for (guint facility = 0; facility < count; facility++) {
      ech_transport_close(transport, facility);
      ech_plan_close(smaller, open[facility].site, open[facility].level);
      g_autoptr(EchTerms) fewer = ech_terms_new(made.problem, smaller, 0);
      g_autoptr(EchTransport) anew = ech_transport_new(fewer);
      EchTransportTotals found = ech_transport_get_totals(transport),
                         expected = ech_transport_get_totals(anew);
      assert_close(found.served, expected.served, total_of(made.problem));
      assert_close(found.cost, expected.cost, total_of(made.problem));
    }
  }
}

static double evaluate_without(const FlowCase *made, const EchContribution *contributions,
                               guint facility, guint after_step) {
  g_autoptr(EchPlan) plan = ech_plan_copy(made->plan);
  guint count;
  const EchFacility *open = ech_plan_get_facilities(made->plan, &count);
  for (guint i = 0; i < count; i++)
    if (i == facility || contributions[i].order > after_step)
      ech_plan_close(plan, open[i].site, open[i].level);
  return ech_evaluate(made->problem, plan);
}

static double evaluate_wider(const FlowCase *made, EchFacility facility) {
  g_autoptr(EchProblem) problem = ech_problem_copy(made->problem);
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  double capacity = ech_problem_get_capacity(problem, facility.site, facility.level, FALSE);
  ech_places_set_number(sites, facility.site, ECH_FIELD_CAPACITY, capacity * (1 + ECH_MORE_ROOM));
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  return ech_evaluate(problem, made->plan);
}

static void test_answers(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(8);
  guint n_gaining = 0;
  for (guint i = 0; i < N_CASES / 2; i++) {
    g_auto(FlowCase) made =
        flow_case_new(random, (CaseKind[]){CASE_COVER, CASE_TRAVEL, CASE_SUPPLY}[i % 3], 60);
    double whole = ech_evaluate(made.problem, made.plan), sign = i % 3 == 0 ? -1 : 1;
    g_autoptr(EchResult) result = ech_result_find(made.problem, made.plan);
    g_autofree EchContribution *found = ech_contributions_compute(made.problem, made.plan);
    g_autofree double *gains = ech_find_room_gains(result);
    for (guint facility = 0; facility < result->n_facilities; facility++) {
      if (isinf(whole)) {
        g_assert_true(isnan(found[facility].loss) && isnan(gains[facility]));
        continue;
      }
      assert_close(found[facility].loss,
                   sign * (evaluate_without(&made, found, facility, G_MAXUINT) - whole), whole);
      double before = evaluate_without(&made, found, facility, found[facility].order);
      if (isinf(before))
        g_assert_true(isnan(found[facility].gain));
      else
        assert_close(
            found[facility].gain,
            sign * (before - evaluate_without(&made, found, G_MAXUINT, found[facility].order)),
            whole);
      if (result->radii.n_levels < 2)
        assert_close(gains[facility],
                     sign * (whole - evaluate_wider(&made, result->open[facility])), whole);
      n_gaining += gains[facility] > 0;
    }
  }
  g_assert_cmpuint(n_gaining, >, N_CASES / 4);
}

/* The least cost over every way to give the clients their depots. */
static double enumerate_sources(const FlowCase *made, guint *sources, guint client) {
  const EchPlaces *demand = ech_problem_get_places(made->problem, ECH_ROLE_DEMAND);
  if (client == ech_places_get_count(demand)) {
    g_autoptr(EchPlan) plan = ech_plan_copy(made->plan);
    g_assert_true(ech_plan_assign_clients(plan, made->problem, sources));
    double cost = ech_evaluate(made->problem, plan);
    g_assert_cmpint(ech_plan_check(plan, made->problem, NULL), ==, !isinf(cost));
    return cost;
  }
  guint count;
  const EchFacility *open = ech_plan_get_facilities(made->plan, &count);
  double least = INFINITY;
  for (sources[client] = 0; sources[client] < count; sources[client]++)
    if (open[sources[client]].level == ech_problem_get_n_levels(made->problem))
      least = fmin(least, enumerate_sources(made, sources, client + 1));
  return least;
}

static void test_single_sources(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  guint n_possible = 0, n_best = 0;
  for (guint i = 0; i < N_CASES / 2; i++) {
    g_auto(FlowCase) made = flow_case_new(random, CASE_SUPPLY, 3);
    double split = ech_evaluate(made.problem, made.plan);
    ech_problem_set_rule(made.problem, ECH_RULE_SINGLE_SOURCE, 0, 1);
    guint sources[3];
    double best = enumerate_sources(&made, sources, 0),
           quick = ech_evaluate(made.problem, made.plan);
    g_assert_cmpfloat(best, >=, split * (1 - 1e-9));
    g_assert_cmpfloat(quick, >=, best * (1 - 1e-9));
    g_assert_true(isinf(best) || ech_problem_check(made.problem, NULL));
    n_possible += isfinite(best) != 0;
    n_best += isfinite(best) && quick <= best * (1 + 1e-9);
  }
  g_assert_cmpuint(n_possible, >, N_CASES / 10);
  g_assert_cmpuint(n_best, >=, n_possible * 9 / 10);
}

/* Clients of 6, 5 and 4 at 0, 1 and 2 on a line, and depots of 10 at 0 and 10. */
static FlowCase two_depots(void) {
  FlowCase made = {ech_problem_new(ECH_PROBLEM_SUPPLY), ech_plan_new()};
  g_autoptr(EchPlaces) clients = ech_places_new(ECH_SPACE_PLANE),
                       sites = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < 3; i++)
    ech_places_append(clients,
                      &(EchPlace){(char[]){(char)('a' + i), 0}, .at = {i}, .weight = 6 - i});
  for (guint i = 0; i < 2; i++) {
    ech_places_append(sites, &(EchPlace){i ? "far" : "near", .at = {10.0 * i}});
    ech_plan_open(made.plan, i, 1);
  }
  ech_problem_set_places(made.problem, ECH_ROLE_DEMAND, clients);
  ech_problem_set_places(made.problem, ECH_ROLE_SITES, sites);
  ech_problem_set_rule(made.problem, ECH_RULE_THROUGHPUT, 1, 10);
  return made;
}

static void assert_refused(gboolean passed, GError **error, int code, const char *words) {
  g_assert_false(passed);
  g_assert_error(*error, ECH_ERROR, code);
  if (!strstr((*error)->message, words))
    g_assert_cmpstr((*error)->message, ==, words);
  g_clear_error(error);
}

static void test_assignment(void) {
  g_auto(FlowCase) made = two_depots();
  g_autoptr(GError) error = NULL;
  g_assert_cmpfloat(ech_evaluate(made.problem, made.plan), ==, 4 * 1 + 1 * 9 + 4 * 8);
  ech_problem_set_rule(made.problem, ECH_RULE_SINGLE_SOURCE, 0, 1);
  g_assert_cmpfloat(ech_evaluate(made.problem, made.plan), ==, 5 * 9 + 4 * 2);
  g_assert_false(ech_plan_assign_clients(made.plan, made.problem, (guint[]){0, G_MAXUINT, 1}));
  g_assert_true(ech_plan_assign_clients(made.plan, made.problem, (guint[]){0, 0, 1}));
  assert_refused(ech_plan_check(made.plan, made.problem, &error), &error, ECH_ERROR_INFEASIBLE,
                 "“near” need 11, and its capacity is 10");
  g_assert_true(ech_plan_assign_clients(made.plan, made.problem, (guint[]){1, 0, 0}));
  g_assert_cmpfloat(ech_evaluate(made.problem, made.plan), ==, 6 * 10 + 5 * 1 + 4 * 2);
  g_autoptr(EchPlan) carried = ech_plan_carry_over(made.plan, made.problem, made.problem);
  g_assert_true(ech_plan_serves_alike(carried, made.plan));
}

static void test_plain_faults(void) {
  g_auto(FlowCase) made = two_depots();
  g_autoptr(GError) error = NULL;
  EchProblem *problem = made.problem;
  ech_problem_set_rule(problem, ECH_RULE_OPEN, 1, 1);
  assert_refused(ech_problem_check(problem, &error), &error, ECH_ERROR_INFEASIBLE,
                 "at most 10, and 15 must be served");
  ech_problem_set_kind(problem, ECH_PROBLEM_COVERAGE);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 5, 5, 5, 2});
  ech_problem_set_rule(problem, ECH_RULE_CAPACITY, 1, 8);
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  g_assert_true(ech_problem_check(problem, NULL));
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 19);
  ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 10);
  assert_refused(ech_problem_check(problem, &error), &error, ECH_ERROR_INFEASIBLE, "at most 8,");
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_COVER);
  g_assert_true(ech_problem_check(problem, NULL));
  set_own_capacities(problem, -1);
  assert_refused(ech_problem_check(problem, &error), &error, ECH_ERROR_INPUT, "“near” is negative");

  g_auto(FlowCase) single = two_depots();
  g_autoptr(EchPlaces) clients = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  ech_places_set_number(clients, 1, ECH_FIELD_WEIGHT, 9.5);
  ech_places_set_number(clients, 0, ECH_FIELD_WEIGHT, 1);
  ech_problem_set_places(single.problem, ECH_ROLE_DEMAND, clients);
  ech_problem_set_rule(single.problem, ECH_RULE_THROUGHPUT, 1, 9);
  ech_problem_set_rule(single.problem, ECH_RULE_SINGLE_SOURCE, 0, 1);
  assert_refused(ech_problem_check(single.problem, &error), &error, ECH_ERROR_INFEASIBLE,
                 "“b” needs 9.5, and the largest single source can give 9");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_data_func("/flows/cover", GUINT_TO_POINTER(CASE_COVER), test_cover);
  g_test_add_data_func("/flows/floors", GUINT_TO_POINTER(CASE_FLOORS), test_cover);
  g_test_add_func("/flows/floor-that-costs", test_floor_that_costs);
  g_test_add_data_func("/flows/travel", GUINT_TO_POINTER(CASE_TRAVEL), test_least_cost);
  g_test_add_data_func("/flows/supply", GUINT_TO_POINTER(CASE_SUPPLY), test_least_cost);
  g_test_add_func("/flows/ample-capacities", test_ample_capacities);
  g_test_add_func("/flows/closing", test_closing_matches_a_new_solve);
  g_test_add_func("/flows/answers", test_answers);
  g_test_add_func("/flows/single-sources", test_single_sources);
  g_test_add_func("/flows/assignment", test_assignment);
  g_test_add_func("/flows/plain-faults", test_plain_faults);
  return g_test_run();
}
