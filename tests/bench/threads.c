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
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { MOST_THREADS = 16 };

static const guint thread_counts[] = {2, 4, 8, MOST_THREADS};

/* A batch that a task runs within itself. */
typedef struct {
  double before;                  /* the task's own work since its last one */
  double spans[MOST_THREADS + 1]; /* by number of threads */
} Inner;

typedef struct {
  double seconds; /* its inner batches included */
  double after;   /* its own work since the last of them */
  double since;
  GArray *inners;
} Task;

typedef struct {
  EchTaskFunc func;
  gpointer data;
  Task *tasks;
  gboolean is_inner;
} Batch;

typedef struct {
  guint n_batches, n_tasks;
  double serial, in_tasks, longest_tasks;
  double spans[G_N_ELEMENTS(thread_counts)]; /* of all batches, on each number of threads */
  double serial_since;
} Account;

/* Only the thread that solves has one, and not while it runs a task. */
static _Thread_local Account *account;
static _Thread_local Task *outer_task;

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

static void time_task(guint index, guint thread, gpointer data) {
  const Batch *batch = data;
  Task *task = &batch->tasks[index];
  outer_task = batch->is_inner ? NULL : task;
  task->since = thread_seconds();
  batch->func(index, thread, batch->data);
  task->after = thread_seconds() - task->since;
  task->seconds += task->after;
  outer_task = NULL;
}

/* When an inner batch would end if threads joined it as they came free, shared among `n_rivals`
 * tasks that have such batches. */
static double end_inner(const Inner *inner, double now, const double *ends, guint n_threads,
                        guint n_rivals) {
  for (double left = 1;;) {
    guint n_free = 0;
    double next = INFINITY;
    for (guint thread = 0; thread < n_threads; thread++) {
      n_free += ends[thread] <= now;
      next = ends[thread] > now ? MIN(next, ends[thread]) : next;
    }
    double span = inner->spans[MIN(1 + n_free / n_rivals, n_threads)];
    if (now + left * span <= next)
      return now + left * span;
    left -= (next - now) / span;
    now = next;
  }
}

static double end_with_help(const Task *task, double now, const double *ends, guint n_threads,
                            guint n_rivals) {
  for (guint i = 0; i < task->inners->len; i++) {
    const Inner *inner = &g_array_index(task->inners, Inner, i);
    now = end_inner(inner, now + inner->before, ends, n_threads, n_rivals);
  }
  return now + task->after;
}

/* Each task goes to the thread that is free first. */
static double find_span(const Task *tasks, guint n_tasks, guint n_threads) {
  g_autofree double *starts = g_new(double, n_tasks + 1);
  double ends[MOST_THREADS] = {0}, span = 0;
  guint n_rivals = 0;
  for (guint i = 0; i < n_tasks; i++) {
    guint first = 0;
    for (guint thread = 1; thread < n_threads; thread++)
      first = ends[thread] < ends[first] ? thread : first;
    starts[i] = ends[first];
    ends[first] += tasks[i].seconds;
    n_rivals += tasks[i].inners != NULL;
  }
  for (guint i = 0; i < n_tasks; i++) {
    double end = tasks[i].inners ? end_with_help(&tasks[i], starts[i], ends, n_threads, n_rivals)
                                 : starts[i] + tasks[i].seconds;
    span = MAX(span, end);
  }
  return span;
}

static void book_inner(Task *outer, double before, const Task *tasks, guint n_tasks) {
  Inner inner = {before};
  for (guint n_threads = 1; n_threads <= MOST_THREADS; n_threads++)
    inner.spans[n_threads] = find_span(tasks, n_tasks, n_threads);
  if (!outer->inners)
    outer->inners = g_array_new(FALSE, FALSE, sizeof(Inner));
  g_array_append_val(outer->inners, inner);
  outer->seconds += before + inner.spans[1];
}

/* With all the help that its inner batches can use. */
static double find_least_time(const Task *task) {
  return task->inners ? end_with_help(task, 0, (double[MOST_THREADS]){0}, MOST_THREADS, 1)
                      : task->seconds;
}

static void book_batch(Account *self, double serial, const Task *tasks, guint n_tasks) {
  double total = 0, longest = 0;
  guint slowest = 0;
  for (guint i = 0; i < n_tasks; i++) {
    double least = find_least_time(&tasks[i]);
    total += tasks[i].seconds;
    slowest = least > longest ? i : slowest;
    longest = MAX(longest, least);
  }
  self->n_batches++;
  self->n_tasks += n_tasks;
  self->serial += serial;
  self->in_tasks += total;
  self->longest_tasks += longest;
  for (gsize i = 0; i < G_N_ELEMENTS(thread_counts); i++)
    self->spans[i] += find_span(tasks, n_tasks, thread_counts[i]);
  if (g_getenv("ECHELON_BATCHES"))
    fprintf(stderr,
            "batch %u: %.2f ms serial, then %u tasks, %.2f ms in all, longest %.2f (no. %u)\n",
            self->n_batches, 1e3 * serial, n_tasks, 1e3 * total, 1e3 * longest, slowest);
}

void timed_pool_run(EchPool *pool, guint n_tasks, EchTaskFunc func, gpointer data) {
  if (!pool || n_tasks == 1 || !(account || outer_task)) {
    real_pool_run(pool, n_tasks, func, data);
    return;
  }
  Account *self = g_steal_pointer(&account);
  Task *outer = g_steal_pointer(&outer_task);
  double *since = self ? &self->serial_since : &outer->since;
  double before = thread_seconds() - *since;
  g_autofree Task *tasks = g_new0(Task, n_tasks + 1);
  real_pool_run(pool, n_tasks, time_task, &(Batch){func, data, tasks, !self});
  if (self)
    book_batch(self, before, tasks, n_tasks);
  else
    book_inner(outer, before, tasks, n_tasks);
  for (guint i = 0; i < n_tasks; i++)
    g_clear_pointer(&tasks[i].inners, g_array_unref);
  *since = thread_seconds();
  account = self;
  outer_task = outer;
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
