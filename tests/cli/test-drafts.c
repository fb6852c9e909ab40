/* A program that is ended while it writes. */
#include "base/files.h"
#include "base/temporary.h"
#include "support/command.h"
#include "support/support.h"

#include <signal.h>
#include <unistd.h>

static gboolean write_until_ended(const char *path, gpointer data, GError **error) {
  g_assert_true(g_file_set_contents(path, "half", -1, NULL));
  kill(getpid(), SIGHUP);
  kill(getpid(), SIGTERM);
  for (;;)
    pause();
  return FALSE;
}

/* As under nohup. */
static int act_as_writer(const char *path) {
  signal(SIGHUP, SIG_IGN);
  ech_clean_up_on_signal(SIGHUP);
  ech_clean_up_on_signal(SIGTERM);
  return ech_replace_file(path, write_until_ended, NULL, NULL);
}

static void test_draft_is_removed(void) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *quoted = g_shell_quote(program);
  g_autoptr(Ran) ran = test_run_ok(
      "echo old >plan.csv; %s --write plan.csv || kill -l $?; ls -A; cat plan.csv", quoted);
  g_assert_cmpstr(ran->out, ==, "TERM\nplan.csv\nold\n");
}

int main(int argc, char **argv) {
  if (argc == 3 && g_str_equal(argv[1], "--write"))
    return act_as_writer(argv[2]);
  test_init(&argc, &argv);
  g_test_add_func("/drafts/removed-on-signal", test_draft_is_removed);
  return g_test_run();
}
