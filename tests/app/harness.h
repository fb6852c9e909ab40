/* Drives the real window. Run a test program through tests/app/with-display.
 *
 * The main loop turns inside every function here. Each wait has a deadline and each test case a
 * watchdog, and both say what they were waiting for. */
#pragma once

#include "app/session/session.h"
#include "app/settings.h"
#include "app/shell/parts.h"
#include "support/support.h"

#include <adwaita.h>

/* Each case starts with a blank session and default settings, but with "Solve as I edit" off. */
typedef struct {
  GtkWidget *window; /* NULL once closed */
  EchSession *session;
  GtkWidget *part;  /* only for harness_add_part() */
  GString *notices; /* the session's notices so far, a line each */
} Desk;

typedef void (*DeskTest)(Desk *desk);

void harness_init(int *argc, char ***argv);
/* A case in the application's window. */
void harness_add(const char *path, DeskTest test);
/* A case with one part alone in a plain window. */
void harness_add_part(const char *path, GtkWidget *(*make)(EchSession *session), DeskTest test);
int harness_run(void);
/* Gives a long case its full time again. */
void harness_reset_watchdog(void);
/* Opens another application window on the desk, after the last one has closed. */
void harness_open_window(Desk *desk);
/* The desk keeps a closed window's session, with its undo history, until this or the next window.
 */
void harness_release_session(Desk *desk);

/* Waiting */

#define WAIT_UNTIL(condition)                                                                      \
  for (gint64 wait_started = g_get_monotonic_time(); !(condition);)                                \
  harness_turn(wait_started, G_STRLOC ": " #condition)

/* One turn of the main loop; fails once `started` is too long ago. */
void harness_turn(gint64 started, const char *awaited);
/* Lets input arrive and the windows lay themselves out and draw. Never a way to await a result. */
void harness_settle(void);
/* Until nothing is being solved, read or written. */
void harness_wait_for_work(Desk *desk);

/* Projects */

/* Opens a problem, with a few generations as the solver's limit. */
void harness_open_problem(Desk *desk, const EchProblem *problem);
void harness_solve(Desk *desk);
/* The answer to the next file chooser; NULL cancels it. */
void harness_answer_chooser(const char *path);

/* Finding widgets: only those on screen, below `root` or, for NULL, in any window. */

GtkWidget *harness_find_type(gpointer root, GType type);
/* By the id in a template, or by gtk_widget_set_name(). */
GtkWidget *harness_find_named(gpointer root, const char *name);
/* A label that contains the text, or a widget whose whole tooltip it is. */
GtkWidget *harness_find_text(gpointer root, const char *text);
/* The first for which `matches` holds. */
GtkWidget *harness_find(gpointer root, gboolean (*matches)(GtkWidget *widget, gconstpointer data),
                        gconstpointer data);
/* Fails, naming them, if controls on screen have no name for a screen reader. */
void harness_assert_accessible(gpointer root);

/* Lives. The leak checker misses what the toolkit can still reach, such as a widget in a cycle. */

void harness_watch(gpointer object);
/* Those at or below `root` whose type's name starts with the prefix. */
void harness_watch_widgets(GtkWidget *root, const char *type_prefix);
/* Waits until all that is watched has gone; fails, naming the rest, if it stays. */
void harness_await_watched(void);

/* Real input, through the X server. Positions are in the widget's own coordinates. */

void harness_move(gpointer widget, double x, double y);
void harness_press(int button);
void harness_release(int button);
void harness_click_at(gpointer widget, double x, double y, int button);
void harness_click(gpointer widget);
/* Waits for harness_find_text() in any window, and clicks what it finds. */
void harness_click_text(const char *text);
/* Presses and moves in steps, but leaves the button down. */
void harness_begin_drag(gpointer from, double x, double y, gpointer to, double to_x, double to_y);
void harness_drag(gpointer from, double x, double y, gpointer to, double to_x, double to_y);
/* Keys as xdotool names them, such as "ctrl+z" or "Tab Return". */
void harness_keys(const char *keys);
void harness_type(const char *text);
/* Any other xdotool command, such as "keydown shift". */
void harness_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Saves the screen as NAME.png in the folder that ECHELON_SCREENSHOTS names, if it is set. */
void harness_screenshot(const char *name);

/* Starts a child that shares no pipe with the test. */
GSubprocess *harness_spawn(const char *const *argv);
void harness_wait_for_exit(GSubprocess *child);
