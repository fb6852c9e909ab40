/* The workforce model: its rules and its plain evaluator. */
#include "base/errors.h"
#include "model/kinds/kinds.h"
#include "model/shifts.h"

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

static gboolean is_on(const EchWorkforce *workforce, const EchWorker *worker, int day) {
  return worker->week[day] > 0 && worker->week[day] <= ech_workforce_get_n_grades(workforce);
}

static void check_shifts(const EchProblem *problem, const EchPlan *plan, const EchWorker *worker,
                         int number, GArray *breaches) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint grade = ech_workforce_get_contract(workforce, worker->contract)->grade, nights = 0;
  g_autofree char *who = ech_plan_dup_worker_label(plan, number);
  for (int day = 0; day < ECH_DAYS; day++) {
    if (!is_on(workforce, worker, day))
      continue;
    int eve = (day + ECH_DAYS - 1) % ECH_DAYS;
    guint shift = ech_plan_get_shift(plan, number, day);
    guint before = ech_plan_get_shift(plan, number, eve);
    const char *name = ech_workforce_get_shift_name(workforce, shift);
    nights += ech_workforce_is_night(workforce, shift);
    if (!ech_contract_has_shift(workforce, worker->contract, shift))
      /* Translators: a worker, a shift and a day. */
      add_breach(
          breaches, ECH_BREACH_WRONG_SHIFT, number, day, grade,
          g_strdup_printf(_("%s is on “%s” on %s, but the contract does not have that shift."), who,
                          name, ech_day_name(day)));
    if (is_on(workforce, worker, eve) && shift < before)
      /* Translators: a worker, and twice a shift and its day. */
      add_breach(breaches, ECH_BREACH_REST, number, day, grade,
                 g_strdup_printf(_("%s has too little rest: “%s” on %s, then “%s” on %s."), who,
                                 ech_workforce_get_shift_name(workforce, before), ech_day_name(eve),
                                 name, ech_day_name(day)));
  }
  if (nights > ech_problem_get_max_nights(problem))
    add_breach(breaches, ECH_BREACH_TOO_MANY_NIGHTS, number, -1, grade,
               g_strdup_printf(_("%s is on for %u nights, but the most is %u."), who, nights,
                               ech_problem_get_max_nights(problem)));
}

static void score_worker(const EchPlan *plan, const EchWorkforce *workforce,
                         const EchWorker *worker, int number, EchRosterScore *score,
                         GArray *breaches) {
  const EchContract *contract = ech_workforce_get_contract(workforce, worker->contract);
  guint days_on = 0;
  score->head_counts[worker->contract]++;
  for (int day = 0; day < ECH_DAYS; day++) {
    guint job = worker->week[day];
    if (!is_on(workforce, worker, day))
      continue;
    days_on++;
    score->n_shifts++;
    score->done[job - 1][day]++;
    score->n_below_grade += job > contract->grade;
    if (job < contract->grade) {
      g_autofree char *label = ech_workforce_dup_grade_label(workforce, job);
      g_autofree char *who = ech_plan_dup_worker_label(plan, number);
      /* Translators: a day, a grade and a worker. */
      add_breach(breaches, ECH_BREACH_ABOVE_GRADE, number, day, job,
                 g_strdup_printf(_("%s, %s: %s is not qualified for this job."), ech_day_name(day),
                                 label, who));
    }
  }
  if (days_on <= contract->days)
    return;
  g_autofree char *who = ech_plan_dup_worker_label(plan, number);
  add_breach(breaches, ECH_BREACH_TOO_MANY_DAYS, number, -1, contract->grade,
             g_strdup_printf(_("%s is on for %u days, but the pattern has only %u."), who, days_on,
                             contract->days));
}

static void compare_with_jobs(const EchWorkforce *workforce, const EchShiftScore *score, int day,
                              GArray *breaches) {
  for (guint shift = 0; shift < ECH_MAX_SHIFTS; shift++)
    for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++) {
      double needed = ech_workforce_get_jobs(workforce, grade, shift, day);
      guint done = score->done[grade - 1][shift][day];
      if (done == needed)
        continue;
      g_autofree char *when = ech_workforce_dup_time_label(workforce, shift, day);
      g_autofree char *label = ech_workforce_dup_grade_label(workforce, grade);
      /* Translators: a day, a grade and two numbers of workers. */
      add_breach(breaches, ECH_BREACH_JOB_COUNT, -1, day, grade,
                 g_strdup_printf(_("%s, %s: %u on duty, %.0f needed."), when, label, done, needed));
    }
}

static void compare_with_available(const EchWorkforce *workforce, guint contract, guint heads,
                                   GArray *breaches) {
  int available = ech_workforce_get_available(workforce, contract);
  if (available < 0 || heads <= (guint)available)
    return;
  g_autofree char *label = ech_contract_dup_label(workforce, contract);
  /* Translators: a contract and two numbers of workers. */
  add_breach(breaches, ECH_BREACH_TOO_MANY_HIRED, -1, -1,
             ech_workforce_get_contract(workforce, contract)->grade,
             g_strdup_printf(_("%s: %u hired, %d available."), label, heads, available));
}

EchRosterScore *ech_roster_score_new(const EchProblem *problem, const EchPlan *plan) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint n_workers, n_contracts = ech_workforce_get_n_contracts(workforce);
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  GArray *breaches = g_array_new(FALSE, FALSE, sizeof(EchBreach));
  EchRosterScore *score = g_new0(EchRosterScore, 1);
  score->head_counts = g_new0(guint, n_contracts);
  score->done = g_malloc0_n(ech_workforce_get_n_grades(workforce), sizeof *score->done);
  for (guint i = 0; i < n_workers; i++) {
    score_worker(plan, workforce, &workers[i], (int)i, score, breaches);
    if (ech_workforce_get_n_shifts(workforce) > 0)
      check_shifts(problem, plan, &workers[i], (int)i, breaches);
  }
  g_autoptr(EchShiftScore) by_shift = ech_shift_score_new(problem, plan);
  for (int day = 0; day < ECH_DAYS; day++)
    compare_with_jobs(workforce, by_shift, day, breaches);
  for (guint i = 0; i < n_contracts; i++) {
    score->cost += score->head_counts[i] * ech_workforce_get_contract(workforce, i)->cost;
    compare_with_available(workforce, i, score->head_counts[i], breaches);
  }
  score->cost += by_shift->total_premiums;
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

/* Everybody who could be hired for a shift's jobs of this grade or better. */
static double count_able(const EchWorkforce *workforce, guint grade, guint shift) {
  double able = 0;
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    int available = ech_workforce_get_available(workforce, i);
    if (ech_workforce_get_contract(workforce, i)->grade <= grade &&
        ech_contract_has_shift(workforce, i, shift))
      able += available < 0 ? INFINITY : (double)available;
  }
  return able;
}

static char *list_able(const EchWorkforce *workforce, guint grade, guint shift) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++)
    if (ech_workforce_get_contract(workforce, i)->grade <= grade &&
        ech_contract_has_shift(workforce, i, shift)) {
      g_autofree char *label = ech_contract_dup_label(workforce, i);
      g_string_append_printf(text, text->len > 0 ? ", “%s”" : "“%s”", label);
    }
  return g_string_free(text, FALSE);
}

/* What one shift shows by itself. A shortage that only the whole week shows is the solver's to
 * find. */
static gboolean check_shift(const EchWorkforce *workforce, guint shift, GError **error) {
  double needed[ECH_DAYS] = {0};
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++) {
    double able = count_able(workforce, grade, shift);
    for (guint day = 0; day < ECH_DAYS; day++) {
      double jobs = ech_workforce_get_jobs(workforce, grade, shift, day);
      gboolean whole = jobs >= 0 && jobs == floor(jobs);
      needed[day] += jobs;
      if (whole && needed[day] <= able)
        continue;
      g_autofree char *label = ech_workforce_dup_grade_label(workforce, grade);
      g_autofree char *when = ech_workforce_dup_time_label(workforce, shift, day);
      if (!whole)
        /* Translators: a grade, and a day with its shift. */
        return ech_fail(error, ECH_ERROR_INPUT,
                        _("%s, %s: the jobs must be a whole number, zero or more."), label, when);
      if (able == 0)
        return ech_fail(
            error, ECH_ERROR_INFEASIBLE,
            _("%s, %s: there are jobs, but nobody of that grade or better can be hired for them."),
            label, when);
      g_autofree char *contracts = list_able(workforce, grade, shift);
      /* Translators: a grade, a day with its shift, two numbers of workers, and a list of
       * contracts. */
      return ech_fail(
          error, ECH_ERROR_INFEASIBLE,
          _("%s, %s: %.0f of that grade or better are needed, but only %.0f are available, on %s."),
          label, when, needed[day], able, contracts);
    }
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
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++)
    if (!check_shift(workforce, shift, error))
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
  return ech_workforce_get_n_shifts(workforce) > 0 || check_shift(workforce, 0, error);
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
