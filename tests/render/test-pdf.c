/* The PDF report, read back with pdftotext. */
#include "fixtures.h"
#include "io/report/pdf/pdf.h"
#include "wording/describe.h"

#include <echelon/analysis.h>
#include <echelon/rules.h>
#include <string.h>

/* With single spaces between words, or NULL after marking the test skipped. */
static char *write_and_read(const EchProject *project, const EchReportOptions *options) {
  g_autofree char *path = test_scratch_path("report.pdf");
  g_autoptr(GError) error = NULL;
  ech_pdf_write(project, path, options, &error);
  g_assert_no_error(error);
  char *command[] = {"pdftotext", "-layout", "-enc", "UTF-8", path, "-", NULL};
  g_autofree char *text = NULL;
  if (!g_spawn_sync(NULL, command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &text, NULL, NULL,
                    NULL)) {
    g_test_skip("pdftotext is not installed");
    return NULL;
  }
  g_autoptr(GRegex) spaces = g_regex_new("[\\s\\p{Zs}]+", 0, 0, NULL);
  return g_regex_replace_literal(spaces, text, -1, 0, " ", 0, NULL);
}

static void assert_says(const char *text, const char *words) {
  if (!strstr(text, words))
    g_test_fail_printf("“%s” is not in: %s", words, text);
}

static void assert_total(const char *text, const EchProject *project) {
  g_autofree char *total = ech_format_amount(
      ech_evaluate(ech_project_get_problem(project), ech_project_get_plan(project)));
  assert_says(text, total);
}

static EchProject *make_town_project(void) {
  g_autoptr(EchProblem) problem = fixture_towns();
  g_autoptr(EchPlan) plan = fixture_town_plan();
  EchProject *project = ech_project_new(problem);
  ech_project_set_hand_plan(project, plan);
  return project;
}

static void test_coverage(void) {
  g_autoptr(EchProject) project = make_town_project();
  ech_project_set_title(project, "<b>Болнице</b> & Δήμοι");
  g_autoptr(EchWorkforce) rates = ech_staffing_new_example_rates();
  ech_project_set_staffing(project, rates);
  g_autoptr(EchPlan) other = ech_plan_new();
  ech_plan_open(other, BIRCH, 2);
  ech_project_set_scenario(project, 0,
                           &(EchScenario){"=1+1", ech_project_get_problem(project), other});
  g_autofree char *text = write_and_read(project, NULL);
  if (!text)
    return;
  assert_total(text, project);
  const char *const expected[] = {"<b>Болнице</b> & Δήμοι",
                                  "Who is left out",
                                  "Dogwood",
                                  "Zone by zone",
                                  "East",
                                  "What each site earns",
                                  "How many are needed",
                                  "Who staffs it",
                                  "=1+1",
                                  "15 km (R1)",
                                  "25 km (T1)",
                                  "Straight lines",
                                  "Seed",
                                  "Proof No proof",
                                  "Jobs per 10,000 people",
                                  "Nurses 3 3 3 3 3 1.8 1.8",
                                  "GeoNames",
                                  ech_version()};
  for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
    assert_says(text, expected[i]);
}

static void test_without_weights(void) {
  g_autoptr(EchProblem) problem = fixture_towns();
  g_autoptr(EchPlaces) demand = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  for (guint i = 0; i < ech_places_get_count(demand); i++) {
    EchPlace place = *ech_places_get(demand, i);
    place.weight = 1;
    ech_places_set(demand, i, &place);
  }
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  g_autoptr(EchProject) project = make_town_project();
  ech_project_set_problem(project, problem);
  g_autofree char *text = write_and_read(project, NULL);
  if (!text)
    return;
  assert_says(text, "Places covered");
  g_assert_null(strcasestr(text, "people"));
}

static void test_supply(void) {
  g_autoptr(EchProblem) problem = fixture_towns();
  ech_problem_set_kind(problem, ECH_PROBLEM_SUPPLY);
  ech_problem_set_supply(problem, &(EchSupplyRules){1, {0.5}, {ECH_ANY_COUNT}});
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, BIRCH, 1);
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_hand_plan(project, plan);
  g_autofree char *text = write_and_read(project, &(EchReportOptions){.picture.miles = TRUE});
  if (!text)
    return;
  assert_total(text, project);
  assert_says(text, "Add 1 depot (Birch).");
  assert_says(text, "Every client is then supplied");
  assert_says(text, "Where the money goes");
  assert_says(text, "Miles");
}

static void test_roster_runs_over_pages(void) {
  g_autoptr(EchProject) project = fixture_sample("ward");
  g_autoptr(EchPlan) doubled = ech_plan_copy(ech_project_get_plan(project));
  guint count;
  const EchWorker *workers = ech_plan_get_workers(ech_project_get_plan(project), &count);
  for (guint i = 0; i < count; i++)
    ech_plan_set_worker(doubled, count + i, &workers[i]);
  ech_project_set_hand_plan(project, doubled);
  g_autofree char *text = write_and_read(project, NULL);
  if (!text)
    return;
  assert_says(text, "The roster cannot be used as it is");
  assert_says(text, "Rules that this roster breaks");
  g_autofree char *cost =
      ech_format_amount(ech_plan_get_outcome(ech_project_get_plan(project))->objective);
  assert_says(text, cost);
  for (guint i = 1; i <= 2 * count; i++) {
    g_autofree char *name = g_strdup_printf("Worker %u ", i);
    assert_says(text, name);
  }
}

static void assert_brief(const EchProblem *problem, const EchPlan *plan,
                         const char *const *sentences) {
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_hand_plan(project, plan);
  g_autofree char *text = write_and_read(project, NULL);
  if (text)
    *strstr(text, "Page 1") = '\0';
  for (; text && *sentences; sentences++)
    assert_says(text, *sentences);
}

/* Alder and Dogwood have a station today. */
static EchProblem *make_stations(void) {
  EchProblem *problem = fixture_towns();
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  for (guint site = 0; site < ech_places_get_count(sites); site += 3) {
    EchPlace place = *ech_places_get(sites, site);
    place.status = ECH_SITE_EXISTING;
    ech_places_set(sites, site, &place);
  }
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 15, 15, 15, 1});
  ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, 1, "Fire stations");
  return problem;
}

static void test_brief_of_each_goal(void) {
  static const char *const gains[ECH_N_GOALS] = {
      [ECH_GOAL_COVER] =
          "This brings 8,800 people (88.0 %) within 15 km of a facility, against 58.0 % today.",
      [ECH_GOAL_TRAVEL] = "The mean trip is then 15.4 km, against 31 km today",
      [ECH_GOAL_WORST] =
          "A reach of 129 km can then be promised to 100 % of all, against 133 km today.",
      [ECH_GOAL_BACKUP] =
          "this gives 6,160 people (61.6 %) a free unit within 15 km, against 40.6 % today."};
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++) {
    g_autoptr(EchProblem) problem = make_stations();
    ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
    g_autoptr(EchPlan) plan = ech_plan_new();
    ech_plan_open_existing(plan, problem);
    ech_plan_open(plan, BIRCH, 1);
    assert_brief(
        problem, plan,
        (const char *[]){"Add 1 fire station (Birch).", gains[goal], "prices were given", NULL});
  }
}

static void test_brief_of_limits(void) {
  g_autoptr(EchProblem) problem = make_stations();
  ech_problem_set_rule(problem, ECH_RULE_CLOSE, 1, 2);
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, BIRCH, 1);
  assert_brief(problem, plan,
               (const char *[]){
                   "Move 1 fire station (from Alder to Birch), and close 1 fire station (Dogwood).",
                   "longer trips for 5,800 people (58.0 %).", NULL});
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0, 10);
  ech_problem_set_rule(problem, ECH_RULE_COSTS, 1, 7);
  assert_brief(problem, plan, (const char *[]){"Building costs 7 of a budget of 10.", NULL});
}

static void test_without_plan(void) {
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++) {
    g_autoptr(EchProblem) problem = ech_problem_new(kind);
    g_autoptr(EchProject) project = ech_project_new(problem);
    g_autofree char *text = write_and_read(project, NULL);
    if (text)
      assert_says(text, "not been solved");
  }
}

static void test_cancel_keeps_old_file(void) {
  g_autoptr(EchProject) project = make_town_project();
  g_autofree char *path = test_write_file("old.pdf", "old");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_cancellable_cancel(cancellable);
  g_autoptr(GError) error = NULL;
  ech_pdf_write(project, path, &(EchReportOptions){.cancellable = cancellable}, &error);
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_cmpstr(text, ==, "old");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/pdf/coverage", test_coverage);
  g_test_add_func("/pdf/without-weights", test_without_weights);
  g_test_add_func("/pdf/supply", test_supply);
  g_test_add_func("/pdf/roster-runs-over-pages", test_roster_runs_over_pages);
  g_test_add_func("/pdf/brief-of-each-goal", test_brief_of_each_goal);
  g_test_add_func("/pdf/brief-of-limits", test_brief_of_limits);
  g_test_add_func("/pdf/without-plan", test_without_plan);
  g_test_add_func("/pdf/cancel-keeps-old-file", test_cancel_keeps_old_file);
  return g_test_run();
}
