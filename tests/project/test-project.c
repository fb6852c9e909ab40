#include "io/project/format.h"
#include "model/data-notes.h"
#include "model/plan-private.h"
#include "model/rules.h"
#include "support/support.h"

#include <echelon/score.h>
#include <math.h>
#include <string.h>

#define HEADER_SIZE 24

static const char *random_text(GRand *random) {
  static const char *const texts[] = {"", "Niš", "a,\"b\"\n", "<b>&", "北京", "007", "=1+1"};
  return texts[g_rand_int_range(random, 0, G_N_ELEMENTS(texts))];
}

/* With all 53 bits in use. */
static double random_amount(GRand *random) { return g_rand_double(random) * 1000 / 3; }

static guint64 random_seed(GRand *random) {
  guint64 high = g_rand_int(random);
  return high << 32 | g_rand_int(random);
}

static EchPlaces *random_places(GRand *random, EchSpace space) {
  EchPlaces *places = test_random_places(random, space, g_rand_int_range(random, 0, 9), 20);
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    EchPlace place = *ech_places_get(places, i);
    place.name = random_text(random);
    place.zone = random_text(random);
    place.at.x -= g_rand_double(random);
    place.weight = random_amount(random);
    place.fixed_cost = random_amount(random);
    place.level = g_rand_int_range(random, 0, 3);
    place.status = g_rand_int_range(random, 0, ECH_SITE_KEPT + 1);
    ech_places_set(places, i, &place);
    ech_places_set_number(places, i, ECH_FIELD_MAX_UNITS, g_rand_boolean(random) ? NAN : i + 1.0);
  }
  return places;
}

static EchWorkforce *random_workforce(GRand *random) {
  EchWorkforce *workforce = ech_workforce_new();
  for (guint grade = g_rand_int_range(random, 0, 4); grade > 0; grade--) {
    EchGrade values = {random_text(random)};
    for (guint day = 0; day < ECH_DAYS; day++)
      values.jobs[day] = g_rand_int_range(random, 0, 5);
    ech_workforce_set_grade(workforce, grade, &values);
    EchContract contract = {grade, random_text(random), 5, 7.5, random_amount(random)};
    ech_workforce_set_contract(workforce, ech_workforce_get_n_contracts(workforce), &contract);
  }
  return workforce;
}

static EchCostTable *random_table(GRand *random, const EchProblem *problem) {
  EchCostOrigin origin = {g_rand_int_range(random, 0, 3), .unit = g_rand_int_range(random, 1, 3),
                          .direction = g_rand_boolean(random), .limit = INFINITY};
  origin.path = g_rand_boolean(random) ? "/maps/caf\xe9.osm.pbf" : NULL;
  for (int i = 0; i < ECH_N_ROAD_CLASSES; i++)
    origin.speeds[i] = random_amount(random);
  EchCostTable *table = ech_cost_table_new(&origin);
  for (EchRole role = 0; role < 2; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(problem, role));
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint row = 0; row < 2 * n_sites; row++) {
    EchCost costs[9];
    guint count = 0;
    for (guint to = 0; to < ech_places_get_count(ech_problem_get_places(problem, row % 2)); to++)
      if (g_rand_boolean(random))
        costs[count++] = (EchCost){to, random_amount(random)};
    ech_cost_table_set_row(table, row / 2, row % 2, costs, count);
  }
  return table;
}

static EchProblem *random_problem(GRand *random) {
  EchProblem *problem = ech_problem_new(g_rand_int_range(random, 0, ECH_N_PROBLEM_KINDS));
  EchSpace space = g_rand_int_range(random, 0, 3);
  for (EchRole role = 0, last = g_rand_boolean(random); role <= last; role++) {
    g_autoptr(EchPlaces) places = random_places(random, space);
    ech_problem_set_places(problem, role, places);
  }
  g_autoptr(EchCostTable) table = g_rand_boolean(random) ? random_table(random, problem) : NULL;
  ech_problem_set_costs(problem, table);
  g_autoptr(EchWorkforce) workforce = random_workforce(random);
  ech_problem_set_workforce(problem, workforce);
  double radius = random_amount(random);
  ech_problem_set_coverage(problem, &(EchCoverageRules){g_rand_int_range(random, 1, 3), radius,
                                                        2 * radius, 3 * radius, 4, 5});
  EchSupplyRules supply = {g_rand_int_range(random, 1, ECH_MAX_LEVELS + 1)};
  for (int i = 0; i < ECH_MAX_LEVELS; i++) {
    supply.rates[i] = random_amount(random);
    supply.open[i] = g_rand_int_range(random, ECH_ANY_COUNT, 3);
  }
  ech_problem_set_supply(problem, &supply);
  ech_problem_set_level_name(problem, ECH_PROBLEM_SUPPLY, supply.n_levels, random_text(random));
  EchRuleId rule = g_rand_int_range(random, 0, ECH_N_RULES);
  if (ech_rule_accepts(rule, 2))
    ech_problem_set_rule(problem, rule, 2, 2);
  g_autoptr(EchDataNotes) notes = ech_data_notes_new();
  for (guint line = g_rand_int_range(random, 0, 3); line > 0; line--)
    ech_data_notes_add(notes, &(EchDataNote){line, line % 2, "towns.csv", line, random_text(random),
                                             line % 2 ? NAN : 7.5, random_text(random)});
  ech_problem_set_notes(problem, notes);
  return problem;
}

static EchPlan *random_plan(GRand *random, const EchProblem *problem) {
  EchPlan *plan = ech_plan_new();
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < n_sites; site++)
    for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
      ech_plan_set_units(plan, site, level, g_rand_int_range(random, 0, 3));
  guint n_open;
  ech_plan_get_facilities(plan, &n_open);
  if (n_open > 0 && ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) > 0)
    ech_plan_set_assignment(plan, &(EchFlow){n_open - 1, .amount = random_amount(random)}, 1);
  if (ech_problem_get_kind(problem) == ECH_PROBLEM_WORKFORCE)
    for (guint i = 0; i < ech_workforce_get_n_contracts(ech_problem_get_workforce(problem)); i++)
      ech_plan_set_worker(plan, i, &(EchWorker){i, {1, 0, i + 1, 1, 0, 0, 1}});
  EchOutcome outcome = {random_amount(random),      .seconds = 0.1,   .seconds_to_best = 1e-310,
                        .generations = G_MAXUINT64, .evaluations = 2, .cache_hits = 3};
  outcome.optimal = g_rand_boolean(random);
  outcome.bound = outcome.optimal ? outcome.objective : NAN;
  outcome.algorithm = g_rand_int_range(random, 0, ECH_N_ALGORITHMS);
  outcome.seed = random_seed(random);
  ech_plan_set_outcome(plan, &outcome);
  return plan;
}

static void move_first_point(EchProject *project) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  g_autoptr(EchPlaces) demand = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  if (ech_places_get_count(demand) == 0)
    return;
  EchPlace place = *ech_places_get(demand, 0);
  place.at.y += 0.125;
  ech_places_set(demand, 0, &place);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_project_set_problem(project, problem);
}

static EchProject *random_project(guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(EchProblem) problem = random_problem(random);
  EchProject *project = ech_project_new(problem);
  ech_project_set_title(project, random_text(random));
  for (int i = g_rand_int_range(random, 0, 3); i > 0; i--) {
    g_autoptr(EchPlan) plan = random_plan(random, problem);
    (ech_project_get_plan(project) ? ech_project_set_hand_plan
                                   : ech_project_set_solved_plan)(project, plan);
  }
  for (guint i = 0, count = g_rand_int_range(random, 0, 3); i < count; i++) {
    g_autoptr(EchProblem) other = i == 0 ? ech_problem_ref(problem) : random_problem(random);
    g_autoptr(EchPlan) plan = g_rand_boolean(random) ? random_plan(random, other) : NULL;
    ech_project_set_scenario(project, i, &(EchScenario){random_text(random), other, plan});
  }
  if (g_rand_boolean(random))
    move_first_point(project);
  g_autoptr(EchWorkforce) staffing = g_rand_boolean(random) ? random_workforce(random) : NULL;
  ech_project_set_staffing(project, staffing);
  EchSolveOptions options = *ech_project_get_options(project);
  options.seed = random_seed(random);
  options.time_limit = random_amount(random);
  options.ga.crossover_rate = g_rand_double(random);
  ech_project_set_options(project, &options);
  ech_project_set_view(project, &(EchSavedView){g_rand_boolean(random), {20.1, -44.7}, 7.3});
  return project;
}

static GBytes *to_bytes(const EchProject *project) {
  g_autoptr(GVariant) body = ech_project_encode(project, NULL);
  return ech_project_wrap(body);
}

static void test_round_trip(void) {
  for (guint32 seed = 0; seed < 300; seed++) {
    g_autoptr(EchProject) project = random_project(seed);
    g_autoptr(GBytes) bytes = to_bytes(project);
    g_autoptr(GError) error = NULL;
    g_autoptr(EchProject) read = ech_project_from_bytes(bytes, &error);
    g_assert_no_error(error);
    g_assert_true(ech_project_equal(project, read));
    g_autoptr(GBytes) again = to_bytes(read);
    g_assert_true(g_bytes_equal(bytes, again));
    g_autoptr(EchProject) other = random_project(seed + 1);
    g_assert_false(ech_project_equal(read, other));
  }
}

/* What tests/project/version-1.echelon and version-2.echelon hold. */
static EchProject *example_project(void) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(places, &(EchPlace){"01", "Niš", "South", {21.9, 43.3}, 250000, 0.1});
  ech_places_append(places,
                    &(EchPlace){"02", "Pirot", "", {22.6, 43.15}, 38000, 7, 1, ECH_SITE_EXISTING});
  g_autoptr(EchCostTable) table = ech_cost_table_new(
      &(EchCostOrigin){ECH_COSTS_MATRIX, "times.csv", ECH_UNIT_MINUTES, .limit = INFINITY});
  for (EchRole role = 0; role < 2; role++) {
    ech_cost_table_set_places(table, role, places);
    ech_cost_table_set_row(table, role, ECH_ROLE_DEMAND, (EchCost[]){{role, 0}, {!role, 160.0 / 3}},
                           2);
  }
  g_autoptr(EchWorkforce) staff = ech_workforce_new();
  ech_workforce_set_grade(staff, 1, &(EchGrade){"Nurse", {1, 1, 1, 1, 1, 0.5, 0}});
  ech_workforce_set_contract(staff, 0, &(EchContract){1, "5x8", 5, 8, 900});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_costs(problem, table);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 30, 30, 30, 1, 0});
  ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, 1, "Stations");
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, 0, 1);
  ech_plan_open(plan, 1, 1);
  ech_plan_set_outcome(plan, &(EchOutcome){288000, 288000, TRUE, .seed = G_MAXUINT64 - 1});

  EchProject *project = ech_project_new(problem);
  ech_project_set_title(project, "Example");
  ech_project_set_solved_plan(project, plan);
  ech_project_set_staffing(project, staff);
  ech_project_set_scenario(project, 0, &(EchScenario){"First", problem, plan});
  ech_project_set_view(project, &(EchSavedView){TRUE, {22.25, 43.25}, 9.5});
  return project;
}

static void test_version(gconstpointer name) {
  g_autofree char *path = test_source_path(name);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchProject) project = ech_project_read(path, &error);
  g_assert_no_error(error);
  g_autoptr(EchProject) expected = example_project();
  g_assert_cmpstr(ech_project_get_title(project), ==, "Example");
  g_assert_true(ech_plan_equal(ech_project_get_plan(project), ech_project_get_plan(expected)));
  g_assert_true(
      ech_workforce_equal(ech_project_get_staffing(project), ech_project_get_staffing(expected)));
  const EchProblem *problem = ech_project_get_problem(project);
  g_assert_cmpfloat(ech_evaluate(problem, ech_project_get_plan(project)), ==, 288000);
  g_assert_true(ech_cost_table_equal(ech_problem_get_costs(problem),
                                     ech_problem_get_costs(ech_project_get_problem(expected))));
  g_assert_cmpstr(ech_problem_get_level_name(problem, 1), ==, "Stations");
  g_assert_cmpfloat(ech_project_get_view(project)->zoom, ==, 9.5);
  g_assert_true(ech_problem_get_costs(ech_project_get_scenario(project, 0)->problem) ==
                ech_problem_get_costs(problem));
}

static void assert_refused(const guint8 *data, gsize size, const char *reason) {
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_project_from_bytes(bytes, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
  g_assert_nonnull(strstr(error->message, reason));
}

static void test_refusals(void) {
  g_autoptr(EchProject) project = example_project();
  gsize size;
  g_autofree guint8 *data = g_bytes_unref_to_data(to_bytes(project), &size);
  assert_refused(data, 0, "empty");
  assert_refused((const guint8 *)"id,lat,lon\n", 11, "not an Echelon project");
  for (gsize length = 1; length < size; length++)
    assert_refused(data, length, "cut short");
  for (gsize at = 0; at < size; at++) {
    data[at] ^= 0x10;
    assert_refused(data, size, at >= HEADER_SIZE ? "damaged" : at / 4 == 2 ? "newer" : "");
    data[at] ^= 0x10;
  }
}

/* To open it without them would plan for another problem, and save it so. */
static void test_later_values(void) {
  g_autoptr(EchProject) project = example_project();
  g_autoptr(GVariant) body = ech_project_encode(project, NULL);
  g_autoptr(GVariantDict) record = g_variant_dict_new(body);
  g_variant_dict_insert(record, "tides", "b", TRUE);
  g_autoptr(GVariant) later = g_variant_ref_sink(g_variant_dict_end(record));
  g_autoptr(GBytes) bytes = ech_project_wrap(later);
  assert_refused(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), "holds “tides”");
}

/* Behind a right checksum, a changed body is refused or gives a project that can be used. */
static void test_changed_bodies(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  guint n_refused = 0, n_read = 0;
  for (guint32 trial = 0; trial < 2000; trial++) {
    g_autoptr(EchProject) project = random_project(trial % 40);
    g_autoptr(GVariant) body = ech_project_encode(project, NULL);
    gsize size = g_variant_get_size(body);
    guint8 *data = g_memdup2(g_variant_get_data(body), size);
    for (int i = 0; i < 2; i++) {
      gsize at = g_rand_int_range(random, 0, size);
      data[at] = g_rand_boolean(random) ? data[at] + 1 : (guint8)g_rand_int(random);
    }
    g_autoptr(GVariant) changed = g_variant_ref_sink(
        g_variant_new_from_data(G_VARIANT_TYPE(ECH_RECORD_TYPE), data, size, FALSE, g_free, data));
    g_autoptr(GError) error = NULL;
    g_autoptr(EchProject) read = ech_project_decode(changed, NULL, &error);
    g_assert_true((read == NULL) == (error != NULL));
    n_refused += !read;
    n_read += !!read;
    if (read && ech_project_get_plan(read))
      ech_evaluate(ech_project_get_problem(read), ech_project_get_plan(read));
  }
  g_assert_cmpuint(n_refused, >, 200);
  g_assert_cmpuint(n_read, >, 100);
}

static void test_files(void) {
  g_autoptr(EchProject) project = example_project();
  g_autofree char *path = test_write_file("plan.echelon", "ECHELON");
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_project_read(path, &error));
  g_assert_nonnull(strstr(error->message, "plan.echelon: The project is cut short"));
  g_assert_true(ech_project_write(project, path, NULL));
  g_autoptr(EchProject) read = ech_project_read(path, NULL);
  g_assert_true(ech_project_equal(project, read));
  g_autofree char *nowhere = test_scratch_path("missing/plan.echelon");
  g_assert_false(ech_project_write(project, nowhere, NULL));
}

static void test_staleness(void) {
  g_autoptr(EchProject) project = example_project();
  g_autoptr(EchProject) before = ech_project_copy(project);
  g_autoptr(EchProblem) renamed = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_level_name(renamed, ECH_PROBLEM_COVERAGE, 1, "Posts");
  ech_project_set_problem(project, renamed);
  g_assert_false(ech_project_is_stale(project));
  g_assert_true(ech_plan_get_outcome(ech_project_get_plan(project))->optimal);

  move_first_point(project);
  g_assert_true(ech_project_is_stale(project));
  g_assert_false(ech_plan_get_outcome(ech_project_get_plan(project))->optimal);
  g_assert_false(ech_project_is_stale(before));

  g_autoptr(EchProblem) supply = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_kind(supply, ECH_PROBLEM_SUPPLY);
  ech_project_set_problem(project, supply);
  g_assert_null(ech_project_get_plan(project));
  g_assert_false(ech_project_is_stale(project));
}

static void test_hand_plan(void) {
  g_autoptr(EchProject) project = example_project();
  g_autoptr(EchPlan) plan = ech_plan_copy(ech_project_get_plan(project));
  ech_plan_close(plan, 0, 1);
  ech_project_set_hand_plan(project, plan);
  const EchOutcome *outcome = ech_plan_get_outcome(ech_project_get_plan(project));
  g_assert_cmpfloat(outcome->objective, ==, 38000);
  g_assert_true(outcome->by_hand && !outcome->optimal);
  g_assert_cmpfloat(ech_plan_get_outcome(ech_project_get_solved_plan(project))->objective, ==,
                    288000);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/project/staleness", test_staleness);
  g_test_add_func("/project/hand-plan", test_hand_plan);
  g_test_add_func("/project/file/round-trip", test_round_trip);
  g_test_add_data_func("/project/file/version-1", "project/version-1.echelon", test_version);
  g_test_add_data_func("/project/file/version-2", "project/version-2.echelon", test_version);
  g_test_add_func("/project/file/later-values", test_later_values);
  g_test_add_func("/project/file/refusals", test_refusals);
  g_test_add_func("/project/file/changed-bodies", test_changed_bodies);
  g_test_add_func("/project/file/on-disk", test_files);
  return g_test_run();
}
