/* How the coverage solver grows: generated countries of one and ten times national size.
 *
 * Usage: bench-coverage [SECONDS], the time for which each is solved before Stop is pressed. */
#include "solver/coverage/model/instance.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

enum { NATIONAL_POINTS = 85000, POINTS_PER_SITE = 8, NATIONAL_SIDE_KM = 2800 };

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

static void measure(guint scale, double seconds) {
  g_autoptr(EchProblem) problem = generate(scale);
  clock_t began = clock();
  ech_cover_instance_free(ech_cover_instance_new(problem, NULL, NULL));
  double building = (double)(clock() - began) / CLOCKS_PER_SEC;

  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.time_limit = 2 * seconds;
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
  printf("%5u %12.2f %8ld %8.2f %10.2f\n", scale, building, usage.ru_maxrss / 1024,
         100 * ech_plan_gap(plan), (double)(ended_at - stop.pressed_at) / G_USEC_PER_SEC);
}

int main(int argc, char **argv) {
  double seconds = argc > 1 ? g_ascii_strtod(argv[1], NULL) : 30;
  printf("scale  build CPU s  peak MB    gap %%  stop in s\n");
  measure(1, seconds / 10);
  measure(10, seconds);
  return 0;
}
