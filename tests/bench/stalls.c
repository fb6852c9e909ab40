/* How long the window's main thread is busy at a stretch, with the 85,396 points of usa.csv. */
#include "app/harness.h"

#include "app/files/saving.h"
#include "app/map/map-view.h"
#include "model/capacity.h"

#include <echelon/import.h>
#include <time.h>

#define LIVE_PLANS 5

static double turn_began, longest_turn;

/* Processor time, which other work on the machine does not inflate. */
static double thread_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int time_turn(GPollFD *files, guint count, int timeout) {
  longest_turn = MAX(longest_turn, thread_ms() - turn_began);
  int ready = g_poll(files, count, timeout);
  turn_began = thread_ms();
  return ready;
}

static void report(const char *stage) {
  harness_settle();
  g_test_message("%-16s longest stall %5.0f ms", stage, longest_turn);
  longest_turn = 0;
  harness_reset_watchdog();
}

static void read_places(EchProblem *problem, EchRole role, const char *path) {
  g_autoptr(EchImportOptions) options = ech_import_options_new((EchTableKind)role);
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, NULL);
  g_assert_nonnull(import);
  ech_problem_set_places(problem, role, ech_import_get_places(import));
}

static guint count_live_plans(Desk *desk) {
  guint count = 0;
  ech_session_get_progress(desk->session, &count);
  return count;
}

static void solve_and_stop(Desk *desk) {
  ech_session_solve(desk->session);
  WAIT_UNTIL(count_live_plans(desk) >= LIVE_PLANS || !ech_session_is_solving(desk->session));
  report("live plans");
  gint64 asked = g_get_monotonic_time();
  ech_session_stop(desk->session);
  WAIT_UNTIL(!ech_session_is_solving(desk->session));
  g_test_message("Stop answered in %.0f ms", (double)(g_get_monotonic_time() - asked) / 1e3);
  harness_wait_for_work(desk);
  report("stopping");
}

static void drag_slider(Desk *desk) {
  GtkWidget *slider = harness_find_type(harness_find_named(desk->window, "R2"), GTK_TYPE_SCALE);
  double width = gtk_widget_get_width(slider), y = gtk_widget_get_height(slider) / 2.0;
  harness_drag(slider, width * 0.25, y, slider, width * 0.3, y);
  harness_wait_for_work(desk);
  report("slider");
}

static void edit_capacities(Desk *desk) {
  for (int capacity = 550000; capacity <= 600000; capacity += 50000) {
    g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
    ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
    ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), 1, capacity);
    ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), 2, 5 * capacity);
    ech_session_commit_problem(desk->session, problem, "Capacities");
    harness_move(harness_find_type(desk->window, ECH_TYPE_MAP_VIEW), 200, capacity / 3000.0);
    harness_wait_for_work(desk);
    report("a capacity");
  }
}

static void measure(Desk *desk) {
  g_autofree char *demand = test_shared_path("benchmarks/census/usa.csv");
  if (!demand)
    return;
  g_autofree char *sites = test_shared_path("benchmarks/census/usa-sites.csv");
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  read_places(problem, ECH_ROLE_DEMAND, demand);
  read_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 15, 25, 80, 600, 150});
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autofree char *path = test_scratch_path("usa.echelon");
  turn_began = thread_ms();
  g_main_context_set_poll_func(NULL, time_turn);

  ech_session_replace(desk->session, project, path);
  harness_wait_for_work(desk);
  report("opening");
  solve_and_stop(desk);
  harness_screenshot("usa");
  drag_slider(desk);
  ech_session_undo(desk->session);
  report("undo");
  ech_save(ECH_WINDOW(desk->window));
  harness_wait_for_work(desk);
  report("saving");
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SHOW_TABLES, TRUE);
  report("showing tables");
  edit_capacities(desk);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/bench/stalls", measure);
  return harness_run();
}
