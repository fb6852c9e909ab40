#include "app/harness.h"

static void test_starts_blank(Desk *desk) {
  g_assert_true(ech_session_is_blank(desk->session));
  harness_click_at(desk->window, 400, 300, 1);
  harness_screenshot("blank");
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/window/starts-blank", test_starts_blank);
  return harness_run();
}
