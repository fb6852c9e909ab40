/* Test cases, their watchdog, and waiting. */
#include "app/harness.h"

#include "app/background.h"
#include "app/file-chooser.h"
#include "app/shell/application.h"
#include "app/window/window.h"

#include <gdk/x11/gdkx.h>
#include <signal.h>
#include <unistd.h>

#define WAIT_SECONDS 60
#define WATCHDOG_SECONDS 150
#define TURN_MS 10
#define FRAME_PATIENCE_US (2 * G_USEC_PER_SEC)

typedef struct {
  GtkWidget *(*make)(EchSession *session);
  DeskTest test;
} Case;

static GtkApplication *application;
static GSList *cases;
static char last_words[512];
static char *chooser_answer;

static void on_alarm(int signal_number) {
  ssize_t written = write(STDERR_FILENO, last_words, strlen(last_words));
  (void)written;
  abort();
}

void harness_reset_watchdog(void) { alarm(WATCHDOG_SECONDS); }

static void watch(const char *stage) {
  g_snprintf(last_words, sizeof last_words, "Watchdog: %s hangs\n", stage);
  harness_reset_watchdog();
}

static gboolean keep_waking(gpointer data) { return G_SOURCE_CONTINUE; }

void harness_turn(gint64 started, const char *awaited) {
  if (g_get_monotonic_time() - started > (gint64)WAIT_SECONDS * G_USEC_PER_SEC) {
    harness_screenshot("gave-up");
    g_error("%s gave up waiting for %s", g_test_get_path(), awaited);
  }
  /* Of the lowest priority, so that waking never starves what is awaited. */
  guint waker = g_timeout_add_full(G_PRIORITY_LOW, TURN_MS, keep_waking, NULL, NULL);
  g_main_context_iteration(NULL, TRUE);
  g_source_remove(waker);
}

static void await_frame(GtkWidget *window) {
  g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
  gint64 frame = gdk_frame_clock_get_frame_counter(clock);
  gint64 deadline = g_get_monotonic_time() + FRAME_PATIENCE_US;
  gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_UPDATE);
  WAIT_UNTIL(gdk_frame_clock_get_frame_counter(clock) > frame || !gtk_widget_get_mapped(window) ||
             g_get_monotonic_time() > deadline);
}

void harness_settle(void) {
  gdk_display_sync(gdk_display_get_default());
  /* Bounded, since a spinner or a live plan always has more to do. */
  for (int turn = 0; turn < 50 && g_main_context_iteration(NULL, FALSE); turn++)
    continue;
  g_autolist(GtkWidget) windows = gtk_window_list_toplevels();
  for (GList *link = windows; link; link = link->next)
    g_object_ref(link->data);
  for (GList *link = windows; link; link = link->next)
    if (gtk_widget_get_mapped(link->data))
      await_frame(link->data);
}

void harness_wait_for_work(Desk *desk) {
  WAIT_UNTIL(!ech_session_is_solving(desk->session) && !ech_background_is_busy());
}

void harness_open_problem(Desk *desk, const EchProblem *problem) {
  g_autoptr(EchProject) project = ech_project_new(problem);
  EchSolveOptions options = *ech_project_get_options(project);
  options.generations = 3;
  ech_project_set_options(project, &options);
  ech_session_replace(desk->session, project, NULL);
  harness_settle();
}

void harness_solve(Desk *desk) {
  ech_session_solve(desk->session);
  harness_wait_for_work(desk);
  g_assert_no_error(ech_session_get_error(desk->session));
  g_assert_nonnull(ech_session_get_plan(desk->session));
  harness_settle();
}

void harness_answer_chooser(const char *path) {
  g_free(chooser_answer);
  chooser_answer = g_strdup(path);
}

/* The linker puts this in the place of the desktop's chooser. */
void harness_choose_file(gpointer widget, const EchFileRequest *request,
                         EchFileChosen chosen) __asm__("__wrap_ech_choose_file");

void harness_choose_file(gpointer widget, const EchFileRequest *request, EchFileChosen chosen) {
  g_autofree char *path = g_steal_pointer(&chooser_answer);
  chosen(widget, path);
}

static void note_notice(Desk *desk, const char *message) {
  g_string_append_printf(desk->notices, "%s\n", message);
}

static void forget_window(Desk *desk, GtkWidget *window) {
  if (desk->window == window)
    desk->window = NULL;
}

void harness_release_session(Desk *desk) {
  if (desk->session)
    g_signal_handlers_disconnect_by_data(desk->session, desk);
  g_clear_object(&desk->session);
}

static void present(Desk *desk, GtkWidget *window, EchSession *session) {
  harness_release_session(desk);
  desk->window = window;
  desk->session = g_object_ref(session);
  g_signal_connect_swapped(session, "notice", G_CALLBACK(note_notice), desk);
  g_signal_connect_swapped(window, "unrealize", G_CALLBACK(forget_window), desk);
  gtk_window_present(GTK_WINDOW(window));
  WAIT_UNTIL(gtk_window_is_active(GTK_WINDOW(window)));
  harness_settle();
}

void harness_open_window(Desk *desk) {
  EchWindow *window = ech_window_new(application);
  present(desk, GTK_WIDGET(window), ech_window_get_session(window));
}

static void open_part(Desk *desk, const Case *test_case) {
  g_autoptr(EchSession) session = ech_session_new();
  GtkWidget *window = adw_application_window_new(application);
  desk->part = test_case->make(session);
  adw_application_window_set_content(ADW_APPLICATION_WINDOW(window), desk->part);
  gtk_window_set_default_size(GTK_WINDOW(window), 1000, 700);
  present(desk, window, session);
}

static void reset_settings(void) {
  g_autoptr(GSettingsSchema) schema = NULL;
  g_object_get(ech_settings(), "settings-schema", &schema, NULL);
  g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
  for (guint i = 0; keys[i]; i++)
    g_settings_reset(ech_settings(), keys[i]);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, FALSE);
  /* No test may reach a tile server, even by accident. */
  g_settings_set_string(ech_settings(), ECH_SETTING_TILE_URL, "");
}

static void close_windows(void) {
  GListModel *windows = gtk_window_get_toplevels();
  for (guint count = 0; (count = g_list_model_get_n_items(windows)) > 0;) {
    g_autoptr(GtkWindow) window = g_list_model_get_item(windows, count - 1);
    gtk_window_destroy(window);
  }
}

static void run_case(gconstpointer data) {
  const Case *test_case = data;
  watch(g_test_get_path());
  reset_settings();
  Desk desk = {.notices = g_string_new(NULL)};
  if (test_case->make)
    open_part(&desk, test_case);
  else
    harness_open_window(&desk);
  test_case->test(&desk);
  close_windows();
  ech_session_stop(desk.session);
  harness_release_session(&desk);
  WAIT_UNTIL(!ech_background_is_busy());
  harness_settle();
  harness_answer_chooser(NULL);
  g_string_free(desk.notices, TRUE);
}

void harness_add_part(const char *path, GtkWidget *(*make)(EchSession *session), DeskTest test) {
  Case *test_case = g_new(Case, 1);
  *test_case = (Case){make, test};
  cases = g_slist_prepend(cases, test_case);
  g_test_add_data_func(path, test_case, run_case);
}

void harness_add(const char *path, DeskTest test) { harness_add_part(path, NULL, test); }

static void arm_watchdog(void) {
  sigset_t alarm_only;
  sigemptyset(&alarm_only);
  sigaddset(&alarm_only, SIGALRM);
  pthread_sigmask(SIG_UNBLOCK, &alarm_only, NULL);
  (void)signal(SIGALRM, on_alarm);
  watch("start-up");
}

void harness_init(int *argc, char ***argv) {
  arm_watchdog();
  if (g_strcmp0(g_getenv("GSETTINGS_BACKEND"), "memory") != 0)
    g_error("Run this program through tests/app/with-display");
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname(program);
  g_autofree char *schemas = g_build_filename(folder, "..", "..", "ui", NULL);
  g_setenv("GSETTINGS_SCHEMA_DIR", schemas, TRUE);
  test_init(argc, argv);
  /* The toolkit warns about a machine's themes and services, which is no fault of the program. */
  g_log_set_always_fatal(G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL);
  g_log_set_fatal_mask(G_LOG_DOMAIN, G_LOG_LEVEL_WARNING);

  application = ech_application_new(G_APPLICATION_NON_UNIQUE);
  g_autoptr(GError) error = NULL;
  g_application_register(G_APPLICATION(application), NULL, &error);
  g_assert_no_error(error);
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
  /* On a slow machine a key could stay down long enough to repeat. */
  XAutoRepeatOff(gdk_x11_display_get_xdisplay(gdk_display_get_default()));
}

int harness_run(void) {
  int status = g_test_run();
  g_slist_free_full(g_steal_pointer(&cases), g_free);
  watch("the exit");
  return status;
}
