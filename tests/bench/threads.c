/* How many threads a solve could keep busy. This is echelon-cli, with the same arguments, linked so
 * that ech_solve() and ech_pool_run() pass through here:
 *
 *   bench-threads solve coverage --demand ohio.csv ... --threads 1 --json >/dev/null
 *
 * It takes the processor time of every task and of the serial work between batches, and deals the
 * tasks out in order, as the pool would, to each number of threads. That leaves out what threads
 * cost each other in memory traffic. ECHELON_BATCHES=1 also lists every batch. */
#include "base/parallel.h"

#include <echelon/solve.h>
#include <stdio.h>
#include <time.h>

enum { MOST_THREADS = 16 };

static const guint thread_counts[] = {2, 4, 8, MOST_THREADS};

typedef struct {
  EchTaskFunc func;
  gpointer data;
  double *seconds; /* by task */
} Batch;

typedef struct {
  guint n_batches, n_tasks;
  double serial, in_tasks, longest_tasks;
  double spans[G_N_ELEMENTS(thread_counts)]; /* of all batches, on each number of threads */
  double serial_since;
} Account;

/* Only the thread that solves has one, and not while it runs a task. */
static _Thread_local Account *account;

/* The linker's names for the wrapped functions and for their wrappers. */
void real_pool_run(EchPool *pool, guint n_tasks, EchTaskFunc func,
                   gpointer data) __asm__("__real_ech_pool_run");
void timed_pool_run(EchPool *pool, guint n_tasks, EchTaskFunc func,
                    gpointer data) __asm__("__wrap_ech_pool_run");
EchPlan *real_solve(const EchProblem *problem, const EchSolveOptions *options,
                    const EchSolveContext *context, GError **error) __asm__("__real_ech_solve");
EchPlan *timed_solve(const EchProblem *problem, const EchSolveOptions *options,
                     const EchSolveContext *context, GError **error) __asm__("__wrap_ech_solve");

static double thread_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void time_task(guint task, guint thread, gpointer data) {
  const Batch *batch = data;
  double began = thread_seconds();
  batch->func(task, thread, batch->data);
  batch->seconds[task] = thread_seconds() - began;
}

/* Each task goes to the thread that is free first. */
static double find_span(const double *seconds, guint n_tasks, guint n_threads) {
  double ends[MOST_THREADS] = {0}, span = 0;
  for (guint task = 0; task < n_tasks; task++) {
    guint first = 0;
    for (guint thread = 1; thread < n_threads; thread++)
      first = ends[thread] < ends[first] ? thread : first;
    ends[first] += seconds[task];
    span = MAX(span, ends[first]);
  }
  return span;
}

static void book_batch(Account *self, double serial, const double *seconds, guint n_tasks) {
  double total = 0, longest = 0;
  guint slowest = 0;
  for (guint task = 0; task < n_tasks; task++) {
    total += seconds[task];
    slowest = seconds[task] > longest ? task : slowest;
    longest = MAX(longest, seconds[task]);
  }
  self->n_batches++;
  self->n_tasks += n_tasks;
  self->serial += serial;
  self->in_tasks += total;
  self->longest_tasks += longest;
  for (gsize i = 0; i < G_N_ELEMENTS(thread_counts); i++)
    self->spans[i] += find_span(seconds, n_tasks, thread_counts[i]);
  if (g_getenv("ECHELON_BATCHES"))
    fprintf(stderr,
            "batch %u: %.2f ms serial, then %u tasks, %.2f ms in all, longest %.2f (no. %u)\n",
            self->n_batches, 1e3 * serial, n_tasks, 1e3 * total, 1e3 * longest, slowest);
}

void timed_pool_run(EchPool *pool, guint n_tasks, EchTaskFunc func, gpointer data) {
  Account *self = g_steal_pointer(&account);
  if (!self) {
    real_pool_run(pool, n_tasks, func, data);
    return;
  }
  double serial = thread_seconds() - self->serial_since;
  g_autofree double *seconds = g_new0(double, n_tasks + 1);
  real_pool_run(pool, n_tasks, time_task, &(Batch){func, data, seconds});
  book_batch(self, serial, seconds, n_tasks);
  self->serial_since = thread_seconds();
  account = self;
}

static void print_account(const Account *self) {
  double total = self->serial + self->in_tasks;
  fprintf(stderr,
          "%.2f s, %.1f %% serial; %u batches of %.1f tasks, the longest %.1f %% of a batch;",
          total, 100 * self->serial / total, self->n_batches,
          (double)self->n_tasks / MAX(self->n_batches, 1),
          100 * self->longest_tasks / MAX(self->in_tasks, 1e-9));
  fputs(" speed-up", stderr);
  for (gsize i = 0; i < G_N_ELEMENTS(thread_counts); i++)
    fprintf(stderr, "%s %.2f on %u", i > 0 ? "," : "", total / (self->serial + self->spans[i]),
            thread_counts[i]);
  fputc('\n', stderr);
}

EchPlan *timed_solve(const EchProblem *problem, const EchSolveOptions *options,
                     const EchSolveContext *context, GError **error) {
  Account self = {.serial_since = thread_seconds()};
  account = &self;
  EchPlan *plan = real_solve(problem, options, context, error);
  account = NULL;
  self.serial += thread_seconds() - self.serial_since;
  print_account(&self);
  return plan;
}
