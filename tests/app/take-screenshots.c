/* Pictures of each sample, solved, and of the tutorial's steps, for the manual:
 *   ECHELON_SCREEN=1280x720 ECHELON_SCREENSHOTS=FOLDER tests/app/with-display THIS-PROGRAM */
#include "app/harness.h"

#include "app/files/opening.h"

#include <echelon/samples.h>

static void take_both_styles(Desk *desk, const char *name) {
  static const char *const styles[] = {"dark", "light"};
  for (guint i = 0; i < G_N_ELEMENTS(styles); i++) {
    g_autofree char *file = g_strdup_printf("%s-%s", name, styles[i]);
    g_settings_set_string(ech_settings(), ECH_SETTING_STYLE, styles[i]);
    harness_settle();
    harness_wait_for_work(desk);
    harness_screenshot(file);
  }
}

static void prepare(Desk *desk) {
  g_object_set(gtk_settings_get_default(), "gtk-font-name", "Cantarell 11", NULL);
  g_settings_reset(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT);
  gtk_window_maximize(GTK_WINDOW(desk->window));
  harness_xdotool("mousemove 400 10");
}

static void take_samples(Desk *desk) {
  prepare(desk);
  take_both_styles(desk, "welcome");
  guint count = 0;
  const EchSample *samples = ech_samples_get(&count);
  for (guint i = 0; i < count; i++) {
    harness_reset_watchdog();
    ech_session_mark_saved(desk->session, NULL, ech_session_get_revision(desk->session));
    ech_open_sample(ECH_WINDOW(desk->window), samples[i].id);
    harness_wait_for_work(desk);
    harness_solve(desk);
    take_both_styles(desk, samples[i].id);
  }
}

static void take(Desk *desk, const char *name) {
  harness_reset_watchdog();
  harness_xdotool("mousemove 400 10");
  harness_settle();
  harness_wait_for_work(desk);
  harness_screenshot(name);
}

static void import_example(Desk *desk, const char *name, const char *picture) {
  g_autofree char *relative = g_strconcat("../docs/examples/", name, NULL);
  g_autofree char *path = test_source_path(relative);
  ech_open_path(ECH_WINDOW(desk->window), path);
  WAIT_UNTIL(harness_find_named(NULL, "import_button") &&
             gtk_widget_is_sensitive(harness_find_named(NULL, "import_button")));
  take(desk, picture);
  harness_click(harness_find_named(NULL, "import_button"));
  WAIT_UNTIL(!harness_find_named(NULL, "import_button"));
}

static void enter(Desk *desk, const char *name, const char *text) {
  WAIT_UNTIL(harness_find_named(desk->window, name));
  gtk_widget_grab_focus(harness_find_named(desk->window, name));
  harness_keys("ctrl+a");
  harness_type(text);
  harness_keys("Return");
  harness_wait_for_work(desk);
}

static void take_tutorial(Desk *desk) {
  prepare(desk);
  import_example(desk, "towns.csv", "tutorial-import");
  import_example(desk, "sites.csv", "tutorial-sites");
  take(desk, "tutorial-question");
  harness_click_text("Hospitals and clinics");
  WAIT_UNTIL(ech_session_get_plan(desk->session));
  take(desk, "tutorial-plan");
  harness_click(harness_find_named(desk->window, "add_limit"));
  harness_click_text("Zone floor");
  enter(desk, "zone-floor", "65");
  harness_solve(desk);
  harness_wait_for_work(desk);
  harness_keys("Tab Tab");
  take(desk, "tutorial-limit");
  harness_click_text("Answers");
  take(desk, "tutorial-answers");
  g_autofree char *report =
      g_build_filename(g_getenv("ECHELON_SCREENSHOTS"), "tutorial-report.pdf", NULL);
  harness_answer_chooser(report);
  harness_keys("ctrl+e");
  harness_wait_for_work(desk);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/screenshots/samples", take_samples);
  harness_add("/screenshots/tutorial", take_tutorial);
  return harness_run();
}
