/* Kills the real program and gets the work back. The test's own window shows where to click. */
#include "app/harness.h"
#include "app/map-support.h"

#include "base/files.h"

#include <gdk/x11/gdkx.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#define CLICK_AGAIN_US (2 * G_USEC_PER_SEC)

static Display *x_display(void) { return gdk_x11_display_get_xdisplay(gdk_display_get_default()); }

/* Any window may go at any moment, so X errors are expected. */
static guchar *dup_property(Window window, const char *name) {
  Atom type = None;
  int format = 0;
  gulong count = 0, left = 0;
  guchar *value = NULL;
  gdk_x11_display_error_trap_push(gdk_display_get_default());
  XGetWindowProperty(x_display(), window, XInternAtom(x_display(), name, False), 0, 256, False,
                     AnyPropertyType, &type, &format, &count, &left, &value);
  gdk_x11_display_error_trap_pop_ignored(gdk_display_get_default());
  guchar *copy = count > 0 ? g_memdup2(value, format == 32 ? sizeof(Window) : count + 1) : NULL;
  XFree(value);
  return copy;
}

static Window active_window(void) {
  g_autofree Window *id =
      (Window *)dup_property(DefaultRootWindow(x_display()), "_NET_ACTIVE_WINDOW");
  return id ? *id : None;
}

static gboolean title_is(const char *expected) {
  g_autofree char *title = (char *)dup_property(active_window(), "_NET_WM_NAME");
  return g_strcmp0(title, expected) == 0;
}

static gboolean dialog_is_active(void) {
  g_autofree guchar *parent = dup_property(active_window(), "WM_TRANSIENT_FOR");
  return parent != NULL;
}

/* With no solving after edits, so that no plan can come between the pointer and a site. */
static GSubprocess *launch(const char *path) {
  g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "glib-2.0", "settings", NULL);
  g_autofree char *settings = g_build_filename(folder, "keyfile", NULL);
  g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
  g_assert_true(g_file_set_contents(
      settings, "[org/echelon/Echelon]\n" ECH_SETTING_SOLVE_AS_I_EDIT "=false\n", -1, NULL));
  g_autofree char *program = ech_find_beside_program("victim", "victim");
  return harness_spawn(
      (const char *const[]){"env", "GSETTINGS_BACKEND=keyfile", program, path, NULL});
}

static graphene_point_t to_surface(Desk *desk, gpointer widget, EchPoint at) {
  double left = 0, top = 0;
  gtk_widget_translate_coordinates(widget, desk->window, at.x, at.y, &at.x, &at.y);
  gtk_native_get_surface_transform(GTK_NATIVE(desk->window), &left, &top);
  return GRAPHENE_POINT_INIT(at.x + left, at.y + top);
}

/* The button that adds a clinic. */
static graphene_point_t locate_plus(Desk *desk) {
  GtkWidget *plus = gtk_widget_get_last_child(harness_find_named(desk->window, "p"));
  return to_surface(
      desk, plus, (EchPoint){gtk_widget_get_width(plus) / 2.0, gtk_widget_get_height(plus) / 2.0});
}

static graphene_point_t locate_site(Desk *desk, guint index) {
  map_await_picture(desk);
  return to_surface(desk, map_get_canvas(desk), map_locate(desk, SITES, index));
}

/* From outside, nothing tells when a window has been laid out, so a click may come too early. */
static void add_clinics(graphene_point_t plus) {
  gint64 started = g_get_monotonic_time(), next_click = started;
  while (!title_is("crash — edited")) {
    if (g_get_monotonic_time() >= next_click) {
      harness_xdotool("mousemove --window %lu %d %d mousedown 1 mouseup 1", active_window(),
                      (int)plus.x, (int)plus.y);
      next_click = g_get_monotonic_time() + CLICK_AGAIN_US;
    }
    harness_turn(started, "the click to make an edit");
  }
}

static void drag_south_east(graphene_point_t from) {
  harness_xdotool("mousemove --window %lu %d %d mousedown 1", active_window(), (int)from.x,
                  (int)from.y);
  harness_xdotool("mousemove_relative 30 20");
  harness_xdotool("mousemove_relative 30 20 mouseup 1");
}

/* NULL if there is none. */
static EchProblem *read_problem(const char *path) {
  g_autoptr(EchProject) project = ech_project_read(path, NULL);
  return project ? ech_problem_ref(ech_project_get_problem(project)) : NULL;
}

static EchProblem *read_autosave(void) {
  g_autofree char *root = g_build_filename(g_get_user_state_dir(), "echelon", "recovery", NULL);
  g_autoptr(GDir) slots = g_dir_open(root, 0, NULL);
  const char *slot = slots ? g_dir_read_name(slots) : NULL;
  g_autofree char *path = slot ? g_build_filename(root, slot, "project.echelon", NULL) : NULL;
  return path ? read_problem(path) : NULL;
}

static gboolean autosave_has_site_south_east_of(guint index, EchPoint home) {
  g_autoptr(EchProblem) problem = read_autosave();
  EchPoint at = problem ? ech_places_get(ech_problem_get_places(problem, SITES), index)->at : home;
  return at.x > home.x && at.y < home.y;
}

static void assert_file_holds(const char *path, const EchProblem *expected) {
  g_autoptr(EchProblem) problem = read_problem(path);
  g_assert_true(ech_problem_equal(problem, expected));
}

static void save(void) {
  harness_keys("ctrl+s");
  WAIT_UNTIL(title_is("crash"));
}

static void test_kill_and_recover(Desk *desk) {
  towns_open(desk);
  g_autoptr(EchProblem) problem = ech_problem_ref(ech_session_get_problem(desk->session));
  EchPoint home = towns_get(desk, SITES, ASH)->at;
  g_autofree char *path = test_scratch_path("crash.echelon");
  harness_open_problem(desk, problem);
  g_assert_true(ech_project_write(ech_session_get_project(desk->session), path, NULL));
  graphene_point_t site = locate_site(desk, ASH), plus = locate_plus(desk);
  gtk_window_close(GTK_WINDOW(desk->window));

  g_autoptr(GSubprocess) doomed = launch(path);
  WAIT_UNTIL(title_is("crash"));
  add_clinics(plus);
  save();
  g_autoptr(EchProblem) saved = read_problem(path);
  g_assert_cmpuint(ech_problem_get_coverage(saved)->p, >, ech_problem_get_coverage(problem)->p);
  drag_south_east(site);
  WAIT_UNTIL(autosave_has_site_south_east_of(ASH, home));
  g_subprocess_force_exit(doomed);
  harness_wait_for_exit(doomed);
  g_autoptr(EchProblem) unsaved = read_autosave();
  assert_file_holds(path, saved);

  g_autoptr(GSubprocess) survivor = launch(NULL);
  WAIT_UNTIL(dialog_is_active());
  harness_keys("Return");
  WAIT_UNTIL(title_is("crash — edited"));
  save();
  assert_file_holds(path, unsaved);
  harness_keys("ctrl+q");
  harness_wait_for_exit(survivor);
  g_assert_true(g_subprocess_get_successful(survivor));
  g_assert_null(read_autosave());
}

int main(int argc, char **argv) {
#ifdef __SANITIZE_ADDRESS__
  /* GTK 4.8 leaks a stream whenever another program selects text. The program under test is the
   * child, which does its own leak check. */
  __lsan_disable();
#endif
  harness_init(&argc, &argv);
  harness_add("/crash/kill-and-recover", test_kill_and_recover);
  return harness_run();
}
