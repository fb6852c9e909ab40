#include "base/temporary.h"
#include "cli/commands/commands.h"
#include "cli/output.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { EXIT_BAD_INPUT = 2, EXIT_NO_PLAN = 3, EXIT_INTERRUPTED = 130 };

static const Command *const commands[] = {&solve_command,   &answer_command, &report_command,
                                          &inspect_command, &matrix_command, &derive_command};

static void print_help(void) {
  printf("%s\n\n", _("Usage: echelon-cli COMMAND [OPTION…]"));
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
    printf("  %-9s%s\n", commands[i]->name, _(commands[i]->summary));
  printf("\n%s\n", _("“echelon-cli COMMAND --help” lists a command’s options."));
}

/* Before main() the process has only been loading, so its processor time is its age. */
static gint64 process_start(void) {
  gint64 loading = (gint64)clock() * G_USEC_PER_SEC / CLOCKS_PER_SEC;
  return g_get_monotonic_time() - CLAMP(loading, 0, G_USEC_PER_SEC / 10);
}

static sigset_t interrupt_signal(void) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  return signals;
}

/* The first Ctrl-C stops the work and keeps its result; one that comes much later ends at once. */
static void *await_interrupts(void *cancellable) {
  sigset_t signals = interrupt_signal();
  int received;
  sigwait(&signals, &received);
  g_cancellable_cancel(cancellable);
  for (gint64 first = g_get_monotonic_time(); g_get_monotonic_time() - first < G_USEC_PER_SEC;)
    sigwait(&signals, &received);
  ech_abandon_temporary_folders();
  _exit(EXIT_INTERRUPTED);
}

static GCancellable *watch_interrupts(void) {
  static GCancellable *cancellable;
  sigset_t signals = interrupt_signal();
  pthread_t watcher;
  cancellable = g_cancellable_new();
  pthread_sigmask(SIG_BLOCK, &signals, NULL);
  if (pthread_create(&watcher, NULL, await_interrupts, cancellable) == 0)
    pthread_detach(watcher);
  return cancellable;
}

static gboolean run_command(const Command *command, int argc, char **argv, gint64 started_at,
                            GError **error) {
  g_autofree char *program = g_strconcat("echelon-cli ", command->name, NULL);
  g_set_prgname(program);
  g_autoptr(Arguments) arguments = arguments_new(command->usage, _(command->summary));
  Invocation call = {arguments, started_at, {watch_interrupts()}};
  /* After Ctrl-C is blocked, so that the thread that this starts does not receive it. */
  ech_clean_up_on_signal(SIGTERM);
  ech_clean_up_on_signal(SIGHUP);
  command->declare(arguments);
  return arguments_parse(arguments, argc, argv, error) && command->run(&call, error);
}

static gboolean dispatch(int argc, char **argv, GError **error) {
  gint64 started_at = process_start();
  if (argc < 2)
    return ech_fail(error, ECH_ERROR_INPUT, _("name a command; “echelon-cli --help” lists them"));
  if (g_strv_contains((const char *[]){"--help", "-h", "help", NULL}, argv[1])) {
    print_help();
    return TRUE;
  }
  if (g_str_equal(argv[1], "--version")) {
    printf("echelon-cli %s\n", ech_version());
    return TRUE;
  }
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
    if (g_str_equal(argv[1], commands[i]->name))
      return run_command(commands[i], argc - 1, argv + 1, started_at, error);
  return ech_fail(error, ECH_ERROR_INPUT,
                  _("“%s” is not a command; “echelon-cli --help” lists them"), argv[1]);
}

static int exit_status(const GError *error) {
  if (error->domain != ECH_ERROR || error->code == ECH_ERROR_FAILED)
    return EXIT_FAILURE;
  return error->code == ECH_ERROR_INFEASIBLE ? EXIT_NO_PLAN : EXIT_BAD_INPUT;
}

int main(int argc, char **argv) {
  g_autoptr(GError) error = NULL;
  ech_init_locale();
  /* Past a file size limit a write should fail, so that its draft is cleared away. */
  signal(SIGXFSZ, SIG_IGN);
  if (dispatch(argc, argv, &error) && (fflush(stdout) != 0 || ferror(stdout)))
    g_set_error(&error, ECH_ERROR, ECH_ERROR_FAILED, _("cannot write to standard output"));
  if (!error)
    return EXIT_SUCCESS;
  print_message(error->message);
  return exit_status(error);
}
