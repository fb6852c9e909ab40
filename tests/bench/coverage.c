/* How the coverage solver follows edits, and how it grows.
 *
 *   bench-coverage edits [DEMAND [GOAL]]  replans a country, generated or read, at two sets of
 * radii bench-coverage stop [SECONDS]         solves one and ten times a country until Stop */
#include "model/goals.h"

#include <echelon/import.h>
#include <echelon/rules.h>
#include <echelon/solve.h>
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

enum { NATIONAL_POINTS = 85000, POINTS_PER_SITE = 8, NATIONAL_SIDE_KM = 2800, N_EDITS = 5 };

/* Towns of very different sizes, at one density whatever the scale. */
static EchProblem *generate(guint scale) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_PLANE);
  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_PLANE);
  double side = NATIONAL_SIDE_KM * sqrt(scale);
  for (guint count = 0; count < scale * NATIONAL_POINTS;) {
    EchPoint town = {g_rand_double(random) * side, g_rand_double(random) * side};
    guint size = (guint)(1 / g_rand_double_range(random, 0.0004, 1));
    for (guint i = 0; i < size; i++, count++) {
      g_autofree char *id = g_strdup_printf("%u", count);
      EchPlace place = {.id = id, .weight = g_rand_int_range(random, 1000, 7000)};
      place.at = ech_travel(ECH_SPACE_PLANE, town, g_rand_double(random) * 2 * G_PI,
                            g_rand_double(random) * sqrt(size));
      ech_places_append(demand, &place);
      if (count % POINTS_PER_SITE == 0)
        ech_places_append(sites, &place);
    }
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 15, 25, 80, 600 * scale, 150 * scale});
  return problem;
}

typedef struct {
  GCancellable *cancellable;
  double seconds;
  gint64 pressed_at;
} Stop;

static gpointer press_stop(gpointer data) {
  Stop *stop = data;
  g_usleep((gulong)(stop->seconds * G_USEC_PER_SEC));
  stop->pressed_at = g_get_monotonic_time();
  g_cancellable_cancel(stop->cancellable);
  return NULL;
}

static void measure_stop(guint scale, double seconds) {
  g_autoptr(EchProblem) problem = generate(scale);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.generations = G_MAXINT;
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  Stop stop = {cancellable, seconds};
  GThread *thread = g_thread_new("stop", press_stop, &stop);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchPlan) plan =
      ech_solve(problem, &options, &(EchSolveContext){.cancellable = cancellable}, &error);
  gint64 ended_at = g_get_monotonic_time();
  g_thread_join(thread);
  g_assert_no_error(error);

  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("%5u %8ld %8.2f %10.2f\n", scale, usage.ru_maxrss / 1024, 100 * ech_plan_gap(plan),
         (double)(ended_at - stop.pressed_at) / G_USEC_PER_SEC);
}

static void note_first(const EchPlan *plan, gpointer data) {
  gint64 *first_at = data;
  *first_at = *first_at ? *first_at : g_get_monotonic_time();
}

/* As the window solves after an edit. */
static EchPlan *replan(const char *edit, const EchProblem *problem, const EchPlan *last) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  gint64 began = g_get_monotonic_time(), first_at = 0;
  EchSolveContext context = {last, TRUE, .improved = note_first, .data = &first_at};
  g_autoptr(GError) error = NULL;
  EchPlan *plan = ech_solve(problem, &options, &context, &error);
  g_assert_no_error(error);
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  printf("%-12s %6.1f %8.2f %7.2f %12.0f %6.2f\n", edit, ech_problem_get_coverage(problem)->r1,
         (double)(first_at - began) / G_USEC_PER_SEC, outcome->seconds, outcome->objective,
         100 * ech_plan_gap(plan));
  return plan;
}

/* Moves an open site by twice the clinics' radius, on a plane or on the globe. */
static void move_site(EchProblem *problem, const EchPlan *plan, guint facility) {
  guint count;
  guint site = ech_plan_get_facilities(plan, &count)[facility].site;
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  EchPlace place = *ech_places_get(sites, site);
  place.at = ech_travel(ech_places_get_space(sites), place.at, 1,
                        2 * ech_problem_get_coverage(problem)->r1);
  ech_places_set(sites, site, &place);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
}

static void measure_edits(const EchPlaces *demand, EchGoalId goal, EchCoverageRules rules) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_coverage(problem, &rules);
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
  g_autoptr(EchPlan) plan = replan("no plan yet", problem, NULL);
  for (guint i = 0; i < N_EDITS; i++) {
    g_autoptr(EchPlan) last = g_steal_pointer(&plan);
    if (i % 2) {
      move_site(problem, last, 7 * i);
    } else {
      rules.r1 *= 1.05;
      ech_problem_set_coverage(problem, &rules);
    }
    plan = replan(i % 2 ? "moved site" : "radius", problem, last);
  }
}

static EchPlaces *get_demand(const char *path) {
  if (!path) {
    g_autoptr(EchProblem) problem = generate(1);
    return ech_places_ref(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, &error);
  g_assert_no_error(error);
  return ech_places_ref(ech_import_get_places(import));
}

static EchGoalId find_goal(const char *id) {
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++)
    if (g_str_equal(ech_coverage_goals[goal].id, id))
      return goal;
  g_error("There is no goal “%s”.", id);
}

int main(int argc, char **argv) {
  if (argc > 1 && g_str_equal(argv[1], "edits")) {
    g_autoptr(EchPlaces) demand = get_demand(argv[2]);
    EchGoalId goal = argc > 3 ? find_goal(argv[3]) : ECH_GOAL_COVER;
    printf("edit             R1  first s   end s          objective  gap %%\n");
    measure_edits(demand, goal, (EchCoverageRules){2, 30, 40, 150, 200, 50});
    measure_edits(demand, goal, (EchCoverageRules){2, 100, 120, 400, 40, 10});
    return 0;
  }
  double seconds = argc > 2 ? g_ascii_strtod(argv[2], NULL) : 30;
  printf("scale  peak MB    gap %%  stop in s\n");
  measure_stop(1, seconds / 10);
  measure_stop(10, seconds);
  return 0;
}
