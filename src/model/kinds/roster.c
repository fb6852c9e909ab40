/* The workforce model: its rules and its plain evaluator. */
#include "base/errors.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_GRADES 1000
#define MAX_JOBS 10000000

/* Takes the message. */
static void add_breach(GArray *breaches, EchBreachKind kind, int worker, int day, guint grade,
                       char *message) {
  EchBreach breach = {kind, worker, day, grade, message};
  g_array_append_val(breaches, breach);
}

static void score_worker(const EchWorkforce *workforce, const EchWorker *worker, int number,
                         EchRosterScore *score, GArray *breaches) {
  const EchContract *contract = ech_workforce_get_contract(workforce, worker->contract);
  guint days_on = 0;
  score->head_counts[worker->contract]++;
  for (int day = 0; day < ECH_DAYS; day++) {
    guint job = worker->week[day];
    if (job == 0 || job > ech_workforce_get_n_grades(workforce))
      continue;
    days_on++;
    score->n_shifts++;
    score->done[job - 1][day]++;
    score->n_below_grade += job > contract->grade;
    if (job < contract->grade) {
      g_autofree char *label = ech_workforce_dup_grade_label(workforce, job);
      /* Translators: a day, a grade and a worker's number. */
      add_breach(breaches, ECH_BREACH_ABOVE_GRADE, number, day, job,
                 g_strdup_printf(_("%s, %s: worker %d is not qualified for this job."),
                                 ech_day_name(day), label, number + 1));
    }
  }
  if (days_on > contract->days)
    add_breach(breaches, ECH_BREACH_TOO_MANY_DAYS, number, -1, contract->grade,
               g_strdup_printf(_("Worker %d is on for %u days, but the pattern has only %u."),
                               number + 1, days_on, contract->days));
}

static void compare_with_jobs(const EchWorkforce *workforce, const EchRosterScore *score,
                              GArray *breaches) {
  for (int day = 0; day < ECH_DAYS; day++)
    for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++) {
      double needed = ech_workforce_get_grade(workforce, grade)->jobs[day];
      if (score->done[grade - 1][day] == needed)
        continue;
      g_autofree char *label = ech_workforce_dup_grade_label(workforce, grade);
      /* Translators: a day, a grade and two numbers of workers. */
      add_breach(breaches, ECH_BREACH_JOB_COUNT, -1, day, grade,
                 g_strdup_printf(_("%s, %s: %u on duty, %.0f needed."), ech_day_name(day), label,
                                 score->done[grade - 1][day], needed));
    }
}

EchRosterScore *ech_roster_score_new(const EchProblem *problem, const EchPlan *plan) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint n_workers, n_contracts = ech_workforce_get_n_contracts(workforce);
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  GArray *breaches = g_array_new(FALSE, FALSE, sizeof(EchBreach));
  EchRosterScore *score = g_new0(EchRosterScore, 1);
  score->head_counts = g_new0(guint, n_contracts);
  score->done = g_malloc0_n(ech_workforce_get_n_grades(workforce), sizeof *score->done);
  for (guint i = 0; i < n_workers; i++)
    score_worker(workforce, &workers[i], (int)i, score, breaches);
  compare_with_jobs(workforce, score, breaches);
  for (guint i = 0; i < n_contracts; i++)
    score->cost += score->head_counts[i] * ech_workforce_get_contract(workforce, i)->cost;
  score->n_breaches = breaches->len;
  score->breaches = (EchBreach *)g_array_free(breaches, FALSE);
  return score;
}

void ech_roster_score_free(EchRosterScore *score) {
  for (guint i = 0; i < score->n_breaches; i++)
    g_free(score->breaches[i].message);
  g_free(score->breaches);
  g_free(score->head_counts);
  g_free(score->done);
  g_free(score);
}

static double evaluate(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  return score->cost;
}

static gboolean check_contracts(const EchWorkforce *workforce, guint *best_grade, GError **error) {
  *best_grade = G_MAXUINT;
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, i);
    if (contract->days < 1 || contract->days > ECH_DAYS || !(contract->cost >= 0) ||
        isinf(contract->cost))
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("Grade %u, pattern “%s”: it needs 1 to 7 days and a cost of zero or more."),
                      contract->grade, contract->pattern);
    *best_grade = MIN(*best_grade, contract->grade);
  }
  return TRUE;
}

static gboolean check_problem(const EchProblem *problem, GError **error) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint n_grades = ech_workforce_get_n_grades(workforce), best_grade;
  double total = 0;
  if (n_grades == 0)
    return ech_fail(error, ECH_ERROR_INPUT, _("There are no jobs to staff yet."));
  if (!check_contracts(workforce, &best_grade, error))
    return FALSE;
  for (guint grade = 1; grade <= n_grades; grade++)
    for (guint day = 0; day < ECH_DAYS; day++) {
      double jobs = ech_workforce_get_grade(workforce, grade)->jobs[day];
      if (!(jobs >= 0) || jobs != floor(jobs))
        return ech_fail(error, ECH_ERROR_INPUT,
                        _("Grade %u, %s: the jobs must be a whole number, zero or more."), grade,
                        ech_day_name(day));
      if (jobs > 0 && grade < best_grade)
        return ech_fail(error, ECH_ERROR_INFEASIBLE,
                        _("Grade %u, %s: there are jobs, but no staff of that grade or better."),
                        grade, ech_day_name(day));
      total += jobs;
    }
  if (n_grades > MAX_GRADES || total > MAX_JOBS)
    return ech_fail(error, ECH_ERROR_TOO_LARGE, _("The limits are %d grades and %d jobs a week."),
                    MAX_GRADES, MAX_JOBS);
  return TRUE;
}

static gboolean check_plan(const EchPlan *plan, const EchProblem *problem, GError **error) {
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  return score->n_breaches == 0 ||
         ech_fail(error, ECH_ERROR_INPUT, "%s", score->breaches[0].message);
}

static const EchGoal least_cost = {"cost", .title = N_("Cost a week"), .measure = ECH_MEASURE_MONEY,
                                   .evaluate = evaluate};

const EchKind ech_workforce_kind = {
    .id = "workforce",
    .title = N_("Workforce"),
    .check_problem = check_problem,
    .check_plan = check_plan,
    .goals = &least_cost,
};
