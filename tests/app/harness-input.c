/* Children, and the real pointer and keyboard. */
#include "app/harness.h"

#include <gdk/x11/gdkx.h>
#include <math.h>
#include <signal.h>
#include <sys/prctl.h>

#define DRAG_STEPS 4

static void end_with_parent(gpointer data) { prctl(PR_SET_PDEATHSIG, SIGKILL); }

GSubprocess *harness_spawn(const char *const *argv) {
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
  g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
  g_autoptr(GError) error = NULL;
  GSubprocess *child = g_subprocess_launcher_spawnv(launcher, argv, &error);
  g_assert_no_error(error);
  return child;
}

static void note_exit(GObject *child, GAsyncResult *result, gpointer exited) {
  *(gboolean *)exited = TRUE;
}

void harness_wait_for_exit(GSubprocess *child) {
  gboolean has_exited = FALSE;
  g_subprocess_wait_async(child, NULL, note_exit, &has_exited);
  gint64 started = g_get_monotonic_time();
  while (!has_exited)
    harness_turn(started, "a child to exit");
}

/* After a layout GTK makes up a motion from the server's present buttons. If a release is still on
 * its way then, that motion cancels the click. So no frame may run while the buttons change. */
static void run(const char *const *argv) {
  g_autoptr(GSubprocess) child = harness_spawn(argv);
  if (g_strv_contains(argv, "mouseup") || g_strv_contains(argv, "click")) {
    g_assert_true(g_subprocess_wait(child, NULL, NULL));
  } else {
    harness_wait_for_exit(child);
  }
  if (!g_subprocess_get_successful(child))
    g_error("%s %s failed", argv[0], argv[1]);
  harness_settle();
}

void harness_xdotool(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *command = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *line = g_strconcat("xdotool ", command, NULL);
  g_auto(GStrv) argv = g_strsplit(line, " ", -1);
  run((const char *const *)argv);
}

static graphene_point_t to_screen(GtkWidget *widget, double x, double y) {
  WAIT_UNTIL(gtk_widget_get_mapped(widget) && gtk_widget_get_allocated_width(widget) > 0);
  GtkNative *native = gtk_widget_get_native(widget);
  g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
  double left = 0, top = 0;
  gtk_native_get_surface_transform(native, &left, &top);
  GdkSurface *surface = gtk_native_get_surface(native);
  Display *display = gdk_x11_display_get_xdisplay(gdk_surface_get_display(surface));
  int scale = gdk_surface_get_scale_factor(surface), screen_x = 0, screen_y = 0;
  Window child = None;
  XTranslateCoordinates(display, gdk_x11_surface_get_xid(surface), DefaultRootWindow(display),
                        (int)lround((x + left) * scale), (int)lround((y + top) * scale), &screen_x,
                        &screen_y, &child);
  return GRAPHENE_POINT_INIT(screen_x, screen_y);
}

static void move_on_screen(graphene_point_t at) {
  harness_xdotool("mousemove %d %d", (int)at.x, (int)at.y);
}

/* GTK sends a press to what the pointer last moved over. A new window can open under a pointer
 * that is already in place, so it moves there from the side. */
static void arrive_on_screen(graphene_point_t at) {
  harness_xdotool("mousemove %d %d mousemove %d %d", (int)at.x + 1, (int)at.y, (int)at.x,
                  (int)at.y);
}

void harness_move(gpointer widget, double x, double y) { move_on_screen(to_screen(widget, x, y)); }

void harness_press(int button) { harness_xdotool("mousedown %d", button); }

void harness_release(int button) { harness_xdotool("mouseup %d", button); }

/* One command, so that a slow machine cannot turn the click into a long press. */
void harness_click_at(gpointer widget, double x, double y, int button) {
  arrive_on_screen(to_screen(widget, x, y));
  harness_xdotool("mousedown %d mouseup %d", button, button);
}

/* A new dialog is mapped for GTK before the window manager has placed it and shown it. */
static gboolean is_viewable(GtkWidget *widget) {
  GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(widget));
  XWindowAttributes attributes;
  XGetWindowAttributes(gdk_x11_display_get_xdisplay(gdk_surface_get_display(surface)),
                       gdk_x11_surface_get_xid(surface), &attributes);
  return attributes.map_state == IsViewable;
}

static graphene_point_t centre_on_screen(GtkWidget *widget) {
  return to_screen(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0);
}

/* Moves to the widget, and says whether it is still there. */
static gboolean point_at(GtkWidget *widget) {
  graphene_point_t before = centre_on_screen(widget);
  arrive_on_screen(before);
  graphene_point_t after = centre_on_screen(widget);
  return graphene_point_equal(&before, &after);
}

void harness_click(gpointer widget) {
  g_assert_nonnull(widget);
  g_autoptr(GtkWidget) held = g_object_ref(widget);
  WAIT_UNTIL(gtk_widget_get_mapped(held) && is_viewable(held) && point_at(held));
  harness_xdotool("mousedown 1 mouseup 1");
}

void harness_click_text(const char *text) {
  for (gint64 started = g_get_monotonic_time(); !harness_find_text(NULL, text);)
    harness_turn(started, text);
  harness_click(harness_find_text(NULL, text));
}

void harness_begin_drag(gpointer from, double x, double y, gpointer to, double to_x, double to_y) {
  graphene_point_t start = to_screen(from, x, y), end = to_screen(to, to_x, to_y);
  arrive_on_screen(start);
  harness_press(1);
  for (int step = 1; step <= DRAG_STEPS; step++) {
    graphene_point_t at;
    graphene_point_interpolate(&start, &end, (double)step / DRAG_STEPS, &at);
    move_on_screen(at);
  }
}

void harness_drag(gpointer from, double x, double y, gpointer to, double to_x, double to_y) {
  harness_begin_drag(from, x, y, to, to_x, to_y);
  harness_release(1);
}

void harness_keys(const char *keys) { harness_xdotool("key --delay 0 %s", keys); }

void harness_type(const char *text) {
  run((const char *const[]){"xdotool", "type", "--delay", "0", "--", text, NULL});
}

void harness_screenshot(const char *name) {
  const char *folder = g_getenv("ECHELON_SCREENSHOTS");
  if (!folder)
    return;
  harness_settle();
  g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
  run((const char *const[]){"import", "-silent", "-window", "root", path, NULL});
}
