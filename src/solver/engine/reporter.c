#include "solver/engine/reporter.h"

#include <echelon/score.h>
#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <pthread.h>

/* Sums taken in another order differ by far less than this share. */
#define ROUNDING_TOLERANCE 1e-7

#define FIRST_PLAN_POLL (5 * G_TIME_SPAN_MILLISECOND)
#define REPORT_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)
/* A large plan is shown less often: each rest is this many times the work of showing it. */
#define REST_RATIO 10

static gboolean differ(double a, double b) {
  return !(isfinite(a) && isfinite(b) &&
           fabs(a - b) <= ROUNDING_TOLERANCE * fmax(1, fmin(fabs(a), fabs(b))));
}

/* A solver may round each weight at the last bit of their total. That shows in a poor plan, which
 * serves only the lightest points. */
static double rounding_of_weights(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double total = 0;
  for (guint point = 0; point < ech_places_get_count(demand); point++)
    total += ech_places_get(demand, point)->weight;
  return 2 * DBL_EPSILON * total * ech_places_get_count(demand);
}

EchPlan *ech_verify_plan(const EchProblem *problem, const EchPlan *plan, GError **error) {
  g_autoptr(GError) breach = NULL;
  if (!ech_plan_check(plan, problem, &breach)) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_FAILED,
                _("A fault in Echelon gave a plan that breaks a rule. %s"), breach->message);
    return NULL;
  }
  EchOutcome outcome = *ech_plan_get_outcome(plan);
  double objective = ech_evaluate(problem, plan);
  if (differ(objective, outcome.objective) &&
      !(fabs(objective - outcome.objective) <= rounding_of_weights(problem))) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_FAILED,
                _("A fault in Echelon valued a plan of %.12g at %.12g."), objective,
                outcome.objective);
    return NULL;
  }
  if (outcome.optimal && differ(objective, outcome.bound)) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_FAILED,
                _("A fault in Echelon gave a bound of %.12g, which a plan of %.12g beats."),
                outcome.bound, objective);
    return NULL;
  }
  outcome.objective = objective;
  if (outcome.optimal)
    outcome.bound = objective;
  EchPlan *verified = ech_plan_copy(plan);
  ech_plan_set_outcome(verified, &outcome);
  return verified;
}

struct EchReporter {
  EchRun *run;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t wake;
  gboolean stopping;
  gboolean has_shown;
  EchOutcome shown;
};

static void show_news(EchReporter *reporter) {
  g_autoptr(EchPlan) best = ech_run_ref_best(reporter->run);
  if (best == NULL)
    return;
  const EchOutcome *outcome = ech_plan_get_outcome(best);
  gboolean same_bound = isnan(outcome->bound) || outcome->bound == reporter->shown.bound;
  if (reporter->has_shown && same_bound && outcome->objective == reporter->shown.objective)
    return;
  reporter->has_shown = TRUE;
  reporter->shown = *outcome;

  const EchSolveContext *context = ech_run_get_context(reporter->run);
  g_autoptr(EchPlan) verified = ech_verify_plan(ech_run_get_problem(reporter->run), best, NULL);
  if (verified != NULL)
    context->improved(verified, context->data);
}

/* FALSE once the reporter is to stop. */
static gboolean rest(EchReporter *reporter, GTimeSpan span) {
  gint64 until = g_get_monotonic_time() + span;
  struct timespec deadline = {until / G_USEC_PER_SEC, until % G_USEC_PER_SEC * 1000};
  pthread_mutex_lock(&reporter->lock);
  while (!reporter->stopping &&
         pthread_cond_timedwait(&reporter->wake, &reporter->lock, &deadline) == 0)
    continue;
  gboolean going_on = !reporter->stopping;
  pthread_mutex_unlock(&reporter->lock);
  return going_on;
}

static void *report(void *data) {
  EchReporter *reporter = data;
  GTimeSpan pause = FIRST_PLAN_POLL;
  while (rest(reporter, pause)) {
    gint64 began = g_get_monotonic_time();
    show_news(reporter);
    if (reporter->has_shown)
      pause = MAX(REPORT_INTERVAL, REST_RATIO * (g_get_monotonic_time() - began));
  }
  if (!reporter->has_shown)
    show_news(reporter);
  return NULL;
}

EchReporter *ech_reporter_start(EchRun *run) {
  if (ech_run_get_context(run)->improved == NULL)
    return NULL;
  EchReporter *reporter = g_new0(EchReporter, 1);
  reporter->run = run;
  pthread_mutex_init(&reporter->lock, NULL);
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(&reporter->wake, &attributes);
  pthread_condattr_destroy(&attributes);
  /* With no thread to spare, the solve goes on unwatched. */
  if (pthread_create(&reporter->thread, NULL, report, reporter) != 0)
    g_clear_pointer(&reporter, g_free);
  return reporter;
}

void ech_reporter_stop(EchReporter *reporter) {
  if (reporter == NULL)
    return;
  pthread_mutex_lock(&reporter->lock);
  reporter->stopping = TRUE;
  pthread_cond_signal(&reporter->wake);
  pthread_mutex_unlock(&reporter->lock);
  pthread_join(reporter->thread, NULL);
  pthread_cond_destroy(&reporter->wake);
  pthread_mutex_destroy(&reporter->lock);
  g_free(reporter);
}
