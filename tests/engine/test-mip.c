/* The LP writer, and Cbc as a child process. */
#include "solver/engine/mip.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>

/* Maximises 5a + 4b − 0.5c. The optimum is 8.5, at a = b = c = 1. */
static EchMip *small_model(void) {
  EchMip *mip = ech_mip_new(TRUE);
  guint a = ech_mip_add_column(mip, 5, 0, 1, TRUE, "a");
  guint b = ech_mip_add_column(mip, 4, 0, INFINITY, TRUE, "b_%d", 2);
  guint c = ech_mip_add_column(mip, -0.5, 1, 2.5, FALSE, "c");
  ech_mip_add_term(mip, a, 2);
  ech_mip_add_term(mip, b, 3);
  ech_mip_add_term(mip, c, -1);
  ech_mip_end_row(mip, ECH_AT_MOST, 4.25);
  ech_mip_end_row(mip, ECH_AT_LEAST, -1);
  return mip;
}

static gboolean solve(const EchMip *mip, const double *start, double time_limit,
                      EchMipResult *result, GError **error) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.time_limit = time_limit;
  g_autoptr(EchRun) run = ech_run_new(problem, &options, NULL);
  ech_run_offer(run, ech_plan_new(), 0);
  return ech_mip_solve(mip, start, run, result, error);
}

static void test_writes(void) {
  g_autoptr(EchMip) mip = small_model();
  g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
  g_assert_true(ech_mip_write(mip, stream, NULL));
  g_output_stream_write(stream, "", 1, NULL, NULL);
  g_assert_cmpstr(g_memory_output_stream_get_data(G_MEMORY_OUTPUT_STREAM(stream)), ==,
                  "Maximize\n objective: + 5 a + 4 b_2 - 0.5 c + 0 one\n"
                  "Subject To\n row1: + 2 a + 3 b_2 - c <= 4.25\n row2: 0 one >= -1\n"
                  " constant: one = 1\n"
                  "Bounds\n 0 <= a <= 1\n 1 <= c <= 2.5\nGenerals\n a b_2\nEnd\n");
}

static void test_solves(void) {
  if (!ech_mip_can_solve()) {
    g_test_skip("cbc is not installed");
    return;
  }
  g_autoptr(EchMip) mip = small_model();
  const double poor[] = {0, 1, 1}, best[] = {1, 1, 1}, *starts[] = {NULL, poor, best};
  EchMipResult result;
  for (guint i = 0; i < G_N_ELEMENTS(starts); i++) {
    g_assert_true(solve(mip, starts[i], 0, &result, NULL));
    g_assert_cmpmem(result.values, sizeof best, best, sizeof best);
    g_assert_cmpfloat_with_epsilon(result.objective, 8.5, 1e-9);
    g_assert_cmpfloat(result.bound, ==, result.objective);
    g_free(result.values);
  }
  ech_mip_add_term(mip, 1, 2);
  ech_mip_end_row(mip, ECH_EXACTLY, 1);
  g_assert_true(solve(mip, NULL, 0, &result, NULL));
  g_assert_true(result.infeasible);
  g_assert_null(result.values);
}

/* Solves with a script in Cbc's place, or with nothing there for NULL. */
static gboolean solve_with(const char *script, double time_limit, EchMipResult *result,
                           GError **error) {
  g_autofree char *path = test_write_file(script != NULL ? "cbc" : "other", script ? script : "");
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *usual = g_strdup(g_getenv("PATH"));
  g_autoptr(EchMip) mip = small_model();
  g_chmod(path, 0700);
  g_setenv("PATH", folder, TRUE);
  gboolean solved = solve(mip, NULL, time_limit, result, error);
  g_setenv("PATH", usual, TRUE);
  return solved;
}

static void test_missing(void) {
  EchMipResult result;
  g_autoptr(GError) error = NULL;
  g_assert_false(solve_with(NULL, 0, &result, &error));
  g_assert_nonnull(strstr(error->message, "coinor-cbc"));
}

/* Cbc is given -100 times the objective. */
static void test_bound_from_log(void) {
  EchMipResult result;
  g_assert_true(solve_with("#!/bin/sh\n"
                           "echo 'Continuous objective value is -1050 - 0.00 seconds'\n"
                           "echo 'Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, "
                           "best possible -900 (0.01 seconds)'\n"
                           "echo 'Stopped on time (no integer solution - continuous used) - "
                           "objective value -900' >solution.txt\n",
                           0, &result, NULL));
  g_assert_null(result.values);
  g_assert_cmpfloat(result.bound, >=, 9);
  g_assert_cmpfloat(result.bound, <, 9.001);
}

static void test_deaf_solver_is_killed(void) {
  EchMipResult result;
  g_assert_true(solve_with("#!/bin/sh\ntrap '' INT\nexec /bin/sleep 1000\n", 0.1, &result, NULL));
  g_assert_null(result.values);
  g_assert_false(result.infeasible);
}

/* The command line blocks SIGINT, to wait for it on a thread. */
static void test_solver_hears_interrupts(void) {
  sigset_t interrupt, usual;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  pthread_sigmask(SIG_BLOCK, &interrupt, &usual);
  EchMipResult result;
  g_assert_true(solve_with("#!/bin/bash\nmask=$(/bin/grep SigBlk /proc/self/status)\n"
                           "[[ $mask == *0 ]] && echo Infeasible >solution.txt\n",
                           0, &result, NULL));
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
}

static void test_no_answer(void) {
  EchMipResult result;
  g_autoptr(GError) error = NULL;
  g_assert_false(solve_with("#!/bin/sh\nexit 1\n", 0, &result, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_FAILED);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/mip/writes", test_writes);
  g_test_add_func("/mip/missing", test_missing);
  g_test_add_func("/mip/solves", test_solves);
  g_test_add_func("/mip/bound-from-log", test_bound_from_log);
  g_test_add_func("/mip/deaf-solver-is-killed", test_deaf_solver_is_killed);
  g_test_add_func("/mip/solver-hears-interrupts", test_solver_hears_interrupts);
  g_test_add_func("/mip/no-answer", test_no_answer);
  return g_test_run();
}
