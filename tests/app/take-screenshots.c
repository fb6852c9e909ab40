/* Pictures of each sample, solved, for the manual:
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

static void take_all(Desk *desk) {
  g_object_set(gtk_settings_get_default(), "gtk-font-name", "Cantarell 11", NULL);
  g_settings_reset(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT);
  gtk_window_maximize(GTK_WINDOW(desk->window));
  harness_xdotool("mousemove 400 10");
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

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/screenshots/all", take_all);
  return harness_run();
}
