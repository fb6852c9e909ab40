/* How quickly the real window follows a pan, a drag and an edit, with software rendering.
 *
 *   ninja -C build tests/app/bench-window
 *   ECHELON_SHARED=../shared tests/app/with-display build/tests/app/bench-window */
#include "app/harness.h"
#include "app/map/commands.h"
#include "app/map/drag.h"
#include "app/map/move.h"
#include "model/goals.h"

#include <echelon/import.h>
#include <math.h>
#include <time.h>

#define N_FRAMES 100
#define N_EDITS 9

static double read_ms(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static double thread_ms(void) { return read_ms(CLOCK_THREAD_CPUTIME_ID); }
static double wall_ms(void) { return read_ms(CLOCK_MONOTONIC); }

static int compare_doubles(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void report(const char *what, const char *measure, double *ms, guint count) {
  qsort(ms, count, sizeof *ms, compare_doubles);
  g_print("# %-16s %-22s median %6.1f ms, 95 %% %6.1f ms, worst %6.1f ms\n", what, measure,
          ms[count / 2], ms[count * 95 / 100], ms[count - 1]);
}

static gboolean load(EchProblem *problem, EchRole role, const char *name) {
  g_autofree char *path = test_shared_path(name);
  if (!path)
    return FALSE;
  g_autoptr(GError) error = NULL;
  g_autoptr(EchImportOptions) options = ech_import_options_new((EchTableKind)role);
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, &error);
  g_assert_no_error(error);
  ech_problem_set_places(problem, role, ech_import_get_places(import));
  return TRUE;
}

static EchMapCanvas *find_canvas(Desk *desk) {
  return ECH_MAP_CANVAS(harness_find_type(desk->window, ECH_TYPE_MAP_CANVAS));
}

static void await_picture(Desk *desk) {
  EchMapCanvas *canvas = find_canvas(desk);
  WAIT_UNTIL(ech_map_canvas_is_current(canvas));
}

/* Frames */

typedef struct {
  EchMapCanvas *canvas;
  EchDrag *drag;
  EchPoint start;
  guint frame;
  double last_thread, last_wall;
  double thread[N_FRAMES], wall[N_FRAMES];
} Film;

/* All that the main thread does from one frame to the next counts, previews and panels too. */
static gboolean on_frame(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  Film *film = data;
  if (film->frame > 0) {
    film->thread[film->frame - 1] = thread_ms() - film->last_thread;
    film->wall[film->frame - 1] = wall_ms() - film->last_wall;
  }
  film->last_thread = thread_ms();
  film->last_wall = wall_ms();
  double angle = 2 * G_PI * film->frame / N_FRAMES;
  if (ech_drag_is_active(film->drag))
    ech_drag_move(film->drag, (EchPoint){film->start.x + 80 * sin(angle),
                                         film->start.y + 80 * (1 - cos(angle))});
  else
    ech_map_canvas_pan(film->canvas, 8 * cos(angle), 8 * sin(angle));
  return film->frame++ < N_FRAMES;
}

static void shoot(Desk *desk, const char *what, EchHit held,
                  void (*begin)(EchDrag *drag, EchHit held, EchPoint from)) {
  await_picture(desk);
  Film film = {find_canvas(desk), ECH_DRAG(harness_find_type(desk->window, ECH_TYPE_DRAG))};
  if (begin) {
    EchRole role = held.kind == ECH_HIT_DEMAND ? ECH_ROLE_DEMAND : ECH_ROLE_SITES;
    film.start = ech_map_canvas_locate(film.canvas, role, held.index);
    ech_select_place(desk->session, role, held.index);
    begin(film.drag, held, film.start);
  }
  gtk_widget_add_tick_callback(desk->window, on_frame, &film, NULL);
  WAIT_UNTIL(film.frame > N_FRAMES);
  ech_drag_cancel(film.drag);
  report(what, "main thread a frame", film.thread, N_FRAMES);
  report(what, "from frame to frame", film.wall, N_FRAMES);
  harness_reset_watchdog();
}

static void bench_frames(Desk *desk) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  if (!load(problem, ECH_ROLE_DEMAND, "benchmarks/census/usa.csv") ||
      !load(problem, ECH_ROLE_SITES, "benchmarks/census/usa-sites.csv"))
    return;
  EchCoverageRules rules = {2, 15, 25, 80, 600, 150};
  ech_problem_set_coverage(problem, &rules);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  guint n_open = rules.p + rules.q;
  g_autoptr(EchPlan) plan = ech_plan_new();
  for (guint i = 0; i < n_open; i++)
    ech_plan_open(plan, i * (n_sites / n_open), i % (n_open / rules.q) ? 1 : 2);
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_hand_plan(project, plan);
  ech_project_set_view(project, &(EchSavedView){TRUE, {-96, 38}, 4});
  ech_session_replace(desk->session, project, NULL);
  harness_settle();

  const EchFacility *middle = &ech_plan_get_facilities(plan, &n_open)[n_open / 2];
  EchHit facility = {ECH_HIT_FACILITY, middle->site, middle->level};
  shoot(desk, "pan", (EchHit){0}, NULL);
  shoot(desk, "drag a site", facility, ech_drag_begin_places);
  shoot(desk, "drag a facility", facility, ech_drag_begin_facility);
  shoot(desk, "drag a ring", facility, ech_drag_begin_ring);
  shoot(desk, "drag demand", (EchHit){ECH_HIT_DEMAND, 40000}, ech_drag_begin_places);
  harness_screenshot("usa");
}

/* Edits */

static void count_picture(guint *count) { ++*count; }

/* The picture in hand may be of the old plan, but the one after it is not. */
static void await_new_picture(EchMapCanvas *canvas) {
  guint count = 0;
  gulong handler = g_signal_connect_swapped(canvas, "painted", G_CALLBACK(count_picture), &count);
  WAIT_UNTIL(count == 2 || ech_map_canvas_is_current(canvas));
  g_signal_handler_disconnect(canvas, handler);
}

static void time_edit(Desk *desk, guint facility, double *wall, double *process) {
  guint count;
  const EchFacility *facilities =
      ech_plan_get_facilities(ech_session_get_plan(desk->session), &count);
  EchMapCanvas *canvas = find_canvas(desk);
  ech_select_place(desk->session, ECH_ROLE_SITES, facilities[facility].site);
  await_picture(desk);
  g_auto(EchMove) move =
      ech_move_of_selection(desk->session, ech_map_canvas_get_projection(canvas));
  move.shift = (EchPoint){1e-3, 0}; /* about 30 km east */

  double start = wall_ms(), process_start = read_ms(CLOCK_PROCESS_CPUTIME_ID);
  ech_move_commit(&move, desk->session);
  WAIT_UNTIL(!ech_project_is_stale(ech_session_get_project(desk->session)));
  await_new_picture(canvas);
  *wall = wall_ms() - start;
  *process = read_ms(CLOCK_PROCESS_CPUTIME_ID) - process_start;
  ech_session_stop(desk->session);
  harness_wait_for_work(desk);
}

static void time_edits(Desk *desk, EchGoalId goal) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  if (!load(problem, ECH_ROLE_DEMAND, "benchmarks/census/iowa.csv"))
    return;
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 15, 20, 30, 25, 20});
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
  ech_problem_set_rule(problem, ECH_RULE_SHARE, 0, 90);
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, FALSE);
  ech_session_replace(desk->session, project, NULL);
  harness_solve(desk);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, TRUE);

  double wall[N_EDITS], process[N_EDITS];
  for (guint i = 0; i < N_EDITS; i++)
    time_edit(desk, 4 * i, &wall[i], &process[i]);
  report(ech_coverage_goals[goal].id, "edit to new plan shown", wall, N_EDITS);
  report(ech_coverage_goals[goal].id, "all threads meanwhile", process, N_EDITS);
}

static void bench_edits(Desk *desk) {
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++)
    time_edits(desk, goal);
}

/* A step of the clinics' radius, through the preview that a slider makes while it is held. */
static double time_step(Desk *desk, double factor) {
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  rules.r1 *= factor;
  ech_problem_set_coverage(problem, &rules);
  ech_project_set_problem(project, problem);
  await_picture(desk);

  double start = wall_ms();
  ech_session_preview(desk->session, project);
  WAIT_UNTIL(!ech_project_is_stale(ech_session_get_project(desk->session)));
  await_new_picture(find_canvas(desk));
  double wall = wall_ms() - start;
  ech_session_commit(desk->session, project, "Step");
  harness_wait_for_work(desk);
  return wall;
}

static void time_country(Desk *desk, const char *name, EchCoverageRules rules) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  if (!load(problem, ECH_ROLE_DEMAND, "benchmarks/census/usa.csv"))
    return;
  ech_problem_set_coverage(problem, &rules);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  g_autoptr(EchPlan) plan = ech_solve(problem, &options, &(EchSolveContext){.quick = TRUE}, NULL);
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_solved_plan(project, plan);
  ech_project_set_view(project, &(EchSavedView){TRUE, {-96, 38}, 4});
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, TRUE);
  ech_session_replace(desk->session, project, NULL);
  harness_settle();

  double steps[N_EDITS], moves[N_EDITS], process;
  for (guint i = 0; i < N_EDITS; i++) {
    steps[i] = time_step(desk, 1.015);
    time_edit(desk, 4 * i, &moves[i], &process);
    harness_reset_watchdog();
  }
  report(name, "step to new plan shown", steps, N_EDITS);
  report(name, "move to new plan shown", moves, N_EDITS);
}

static void bench_country(Desk *desk) {
  time_country(desk, "usa, 30 km", (EchCoverageRules){2, 30, 40, 150, 200, 50});
  time_country(desk, "usa, 100 km", (EchCoverageRules){2, 100, 120, 400, 40, 10});
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/window/frames", bench_frames);
  harness_add("/window/edits", bench_edits);
  harness_add("/window/country", bench_country);
  return harness_run();
}
