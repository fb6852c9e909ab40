#include "model/shifts.h"

#include "model/rules.h"

#include <glib/gi18n-lib.h>

gboolean ech_workforce_has_nights(const EchWorkforce *workforce) {
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++)
    if (ech_workforce_is_night(workforce, shift))
      return TRUE;
  return FALSE;
}

gboolean ech_contract_has_shift(const EchWorkforce *workforce, guint contract, guint shift) {
  guint shifts = ech_workforce_get_contract_shifts(workforce, contract);
  return shifts == 0 || (shifts >> shift & 1) != 0;
}

char *ech_contract_dup_shifts(const EchWorkforce *workforce, guint contract) {
  GString *text = g_string_new(NULL);
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++)
    if (ech_workforce_get_contract_shifts(workforce, contract) >> shift & 1)
      g_string_append_printf(text, text->len > 0 ? "+%s" : "%s",
                             ech_workforce_get_shift_name(workforce, shift));
  return g_string_free(text, FALSE);
}

char *ech_contract_dup_label(const EchWorkforce *workforce, guint contract) {
  const EchContract *terms = ech_workforce_get_contract(workforce, contract);
  g_autofree char *grade = ech_workforce_dup_grade_label(workforce, terms->grade);
  return g_strdup_printf("%s · %s", grade, terms->pattern);
}

char *ech_workforce_dup_row_label(const EchWorkforce *workforce, guint grade, guint shift) {
  g_autofree char *label = ech_workforce_dup_grade_label(workforce, grade);
  if (ech_workforce_get_n_shifts(workforce) == 0)
    return g_steal_pointer(&label);
  /* Translators: a grade and a shift. */
  return g_strdup_printf(C_("grade and shift", "%s, %s"), label,
                         ech_workforce_get_shift_name(workforce, shift));
}

char *ech_workforce_dup_time_label(const EchWorkforce *workforce, guint shift, guint day) {
  if (ech_workforce_get_n_shifts(workforce) == 0)
    return g_strdup(ech_day_name(day));
  /* Translators: a day and a shift. */
  return g_strdup_printf(C_("day and shift", "%s, %s"), ech_day_name(day),
                         ech_workforce_get_shift_name(workforce, shift));
}

double ech_problem_get_premium(const EchProblem *problem, guint contract, guint shift, guint day) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  const EchContract *terms = ech_workforce_get_contract(workforce, contract);
  double percent = 0;
  if (ech_workforce_is_night(workforce, shift))
    percent += ech_problem_get_rule(problem, ECH_RULE_NIGHT_PREMIUM, 0);
  if (day >= ECH_SATURDAY)
    percent += ech_problem_get_rule(problem, ECH_RULE_WEEKEND_PREMIUM, 0);
  return percent > 0 ? terms->cost * percent / (100.0 * MAX(terms->days, 1)) : 0;
}

guint ech_problem_get_max_nights(const EchProblem *problem) {
  double most = ech_problem_get_rule(problem, ECH_RULE_MAX_NIGHTS, 0);
  return most >= 1 && most < ECH_DAYS ? (guint)most : ECH_DAYS;
}

gboolean ech_problem_has_allowance(const EchProblem *problem) {
  return ech_problem_get_rule(problem, ECH_RULE_ALLOWANCE, 0) > 0;
}

double ech_problem_add_allowance(const EchProblem *problem, double amount) {
  return amount * (100 + ech_problem_get_rule(problem, ECH_RULE_ALLOWANCE, 0)) / 100;
}

char *ech_plan_dup_worker_label(const EchPlan *plan, guint worker) {
  const char *name = ech_plan_get_worker_name(plan, worker);
  return *name ? g_strdup(name) : g_strdup_printf(_("Worker %u"), worker + 1);
}

/* FALSE when every such worker has a name already. */
static gboolean give_name(EchPlan *plan, const EchWorkforce *workforce, guint contract,
                          gboolean any_of_grade, const char *name) {
  guint count, grade = ech_workforce_get_contract(workforce, contract)->grade;
  const EchWorker *workers = ech_plan_get_workers(plan, &count);
  for (guint i = 0; i < count; i++) {
    gboolean fits = any_of_grade
                        ? ech_workforce_get_contract(workforce, workers[i].contract)->grade == grade
                        : workers[i].contract == contract;
    if (fits && !*ech_plan_get_worker_name(plan, i)) {
      ech_plan_set_worker_name(plan, i, name);
      return TRUE;
    }
  }
  return FALSE;
}

gboolean ech_plan_has_names(const EchPlan *plan) {
  guint count;
  ech_plan_get_workers(plan, &count);
  for (guint i = 0; i < count; i++)
    if (*ech_plan_get_worker_name(plan, i))
      return TRUE;
  return FALSE;
}

EchPlan *ech_plan_inherit_names(const EchPlan *plan, const EchPlan *earlier,
                                const EchProblem *problem) {
  if (earlier == NULL || !ech_plan_has_names(earlier) || ech_plan_has_names(plan))
    return ech_plan_ref(plan);
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  EchPlan *named = ech_plan_copy(plan);
  guint count;
  const EchWorker *workers = ech_plan_get_workers(earlier, &count);
  g_autofree gboolean *placed = g_new0(gboolean, count);
  for (int any_of_grade = FALSE; any_of_grade <= TRUE; any_of_grade++)
    for (guint i = 0; i < count; i++) {
      const char *name = ech_plan_get_worker_name(earlier, i);
      if (*name && !placed[i])
        placed[i] = give_name(named, workforce, workers[i].contract, any_of_grade, name);
    }
  return named;
}

EchShiftScore *ech_shift_score_new(const EchProblem *problem, const EchPlan *plan) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint n_workers, n_grades = ech_workforce_get_n_grades(workforce);
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  EchShiftScore *score = g_new0(EchShiftScore, 1);
  score->done = g_new0(EchShiftCounts, n_grades);
  score->premiums = g_new0(double, ech_workforce_get_n_contracts(workforce));
  for (guint i = 0; i < n_workers; i++)
    for (guint day = 0; day < ECH_DAYS; day++) {
      guint job = workers[i].week[day];
      if (job == 0 || job > n_grades)
        continue;
      guint shift = ech_plan_get_shift(plan, i, day);
      score->done[job - 1][shift][day]++;
      score->premiums[workers[i].contract] +=
          ech_problem_get_premium(problem, workers[i].contract, shift, day);
      score->n_nights += ech_workforce_is_night(workforce, shift);
      score->n_weekend_shifts += day >= ECH_SATURDAY;
    }
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++)
    score->total_premiums += score->premiums[i];
  return score;
}

void ech_shift_score_free(EchShiftScore *score) {
  g_free(score->done);
  g_free(score->premiums);
  g_free(score);
}
