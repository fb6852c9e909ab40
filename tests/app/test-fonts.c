/* The window on a computer that has only Latin, Greek and Cyrillic fonts. */
#include "app/harness.h"

static void open_town(Desk *desk, const char *name) {
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(places, &(EchPlace){"1", name, .at = {127, 37.5}, .weight = 1});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  harness_open_problem(desk, problem);
  harness_wait_for_work(desk);
}

static void test_package_is_named_once(Desk *desk) {
  open_town(desk, "Београд");
  g_assert_null(strstr(desk->notices->str, "fonts-"));
  open_town(desk, "서울");
  WAIT_UNTIL(strstr(desk->notices->str, "package fonts-noto-cjk."));
  harness_settle();
  harness_screenshot("missing-font");
  g_string_truncate(desk->notices, 0);
  open_town(desk, "北京");
  g_assert_null(strstr(desk->notices->str, "fonts-"));
}

static void test_export_names_the_package(Desk *desk) {
  g_autofree char *path = test_scratch_path("map.png");
  open_town(desk, "กรุงเทพ");
  harness_answer_chooser(path);
  gtk_widget_activate_action(desk->window, "win.export", "s", ".png");
  WAIT_UNTIL(harness_find_text(NULL, "“map.png”. Some names are drawn as boxes"));
}

int main(int argc, char **argv) {
  g_autofree char *few_fonts =
      g_build_filename(g_getenv("G_TEST_SRCDIR"), "support", "few-fonts.conf", NULL);
  g_setenv("FONTCONFIG_FILE", few_fonts, TRUE);
  harness_init(&argc, &argv);
  harness_add("/fonts/package-is-named-once", test_package_is_named_once);
  harness_add("/fonts/export-names-the-package", test_export_names_the_package);
  return harness_run();
}
