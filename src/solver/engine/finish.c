#include "solver/engine/finish.h"

#include "model/kinds/kinds.h"
#include "solver/engine/reporter.h"

#include <echelon/score.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

/* Polishing may go on past the search's time by this share of the limit, and always has a moment.
 */
#define OVERTIME_SHARE 0.03
#define LEAST_SECONDS 0.02
#define POLL_MICROSECONDS 2000

/* A thread that cancels `rung` at the deadline, or on Stop. */
typedef struct {
  gint64 deadline;
  GCancellable *stop, *rung;
  atomic_bool dismissed;
} Alarm;

static void *keep_watch(void *data) {
  Alarm *alarm = data;
  while (!alarm->dismissed && g_get_monotonic_time() < alarm->deadline &&
         !g_cancellable_is_cancelled(alarm->stop))
    g_usleep(POLL_MICROSECONDS);
  g_cancellable_cancel(alarm->rung);
  return NULL;
}

/* A roster is small, and its polish is what makes it fair, so only a map's is ever cut short. */
static void polish_in_time(EchRun *run, EchPolishFunc polish, EchPlan *plan) {
  const EchProblem *problem = ech_run_get_problem(run);
  double seconds =
      ech_run_get_seconds_left(run) + OVERTIME_SHARE * ech_run_get_options(run)->time_limit;
  g_autoptr(GCancellable) rung = g_cancellable_new();
  Alarm alarm = {g_get_monotonic_time() +
                     (gint64)(CLAMP(seconds, LEAST_SECONDS, G_MAXINT) * G_USEC_PER_SEC),
                 ech_run_get_context(run)->cancellable, rung};
  pthread_t thread;
  gboolean watched = isfinite(seconds) && ech_problem_has_places(problem) &&
                     pthread_create(&thread, NULL, keep_watch, &alarm) == 0;
  polish(problem, plan, watched ? rung : alarm.stop);
  alarm.dismissed = TRUE;
  if (watched)
    pthread_join(thread, NULL);
}

EchPlan *ech_finish_plan(EchRun *run, const EchPlan *best, EchPolishFunc polish, GError **error) {
  const EchProblem *problem = ech_run_get_problem(run);
  g_autoptr(EchPlan) verified = ech_verify_plan(problem, best, error);
  if (!verified || !polish || g_cancellable_is_cancelled(ech_run_get_context(run)->cancellable))
    return g_steal_pointer(&verified);

  EchOutcome outcome = *ech_plan_get_outcome(verified);
  gint64 began = g_get_monotonic_time();
  g_autoptr(EchPlan) plan = ech_plan_copy(verified);
  polish_in_time(run, polish, plan);
  gboolean changed = !ech_plan_equal(plan, verified);
  if (changed)
    outcome.objective = ech_evaluate(problem, plan);
  outcome.optimal |= outcome.objective == outcome.bound;
  outcome.seconds += (double)(g_get_monotonic_time() - began) / G_USEC_PER_SEC;
  ech_plan_set_outcome(plan, &outcome);
  return changed ? ech_verify_plan(problem, plan, error) : g_steal_pointer(&plan);
}
