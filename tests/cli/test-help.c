/* The completion and the manual page, which are both made from the program's help. */
#include "support/command.h"
#include "support/support.h"

#define SOURCES "\"$G_TEST_SRCDIR\"/../"

static void test_completion(void) {
  static const char *const cases[][2] = {
      {"so", "solve"},
      {"solve cov", "coverage"},
      {"answer left", "left-out"},
      {"solve coverage --tim", "--time-limit"},
      {"solve coverage --algorithm e", "exact enumerate"},
      {"solve coverage --algorithm h", "hybrid"},
      {"solve coverage --goal ''", "cover travel worst backup"},
      {"solve coverage --unit = m", "min"},
      {"solve coverage --demand-crs ''", "plane"},
      {"matrix --direction t", "to-site"},
      {"solve coverage --demand ''", ""},
      {"solve coverage --demand-sheet ''", ""},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run_ok(
        "set +e; source " SOURCES "data/desktop/echelon-cli.bash; COMP_WORDS=(echelon-cli %s); "
        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); LANGUAGE=sr _echelon_cli echelon-cli; "
        "echo -n \"${COMPREPLY[*]}\"",
        cases[i][0]);
    g_assert_cmpstr(ran->out, ==, cases[i][1]);
  }
}

static void test_manual_has_every_option(void) {
  g_autoptr(Ran) ran = test_run_ok(
      SOURCES "build-aux/make-manual echelon-cli " SOURCES "data/desktop/echelon-cli.1.in | "
              "tr -d '\\\\' | sed -En 's/^.B (-., )?(--[a-z0-9-]+).*/\\2/p' | sort -u >manual; "
              "for command in $(echelon-cli --help | awk '/^  / { print $1 }'); do "
              "echelon-cli $command --help; done | sed -En 's/^  (-., )?(--[a-z0-9-]+).*/\\2/p' | "
              "sort -u | comm -23 - manual");
  g_assert_cmpstr(ran->out, ==, "--help\n");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/help/completion", test_completion);
  g_test_add_func("/help/manual-has-every-option", test_manual_has_every_option);
  return g_test_run();
}
