#include "wording/roster.h"

#include "base/format.h"
#include "model/shifts.h"

#include <echelon/rules.h>
#include <echelon/score.h>
#include <glib/gi18n-lib.h>

void ech_describe_roster(const EchProblem *problem, const EchPlan *plan, EchRosterFigureFunc add,
                         gpointer data) {
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  g_autoptr(EchShiftScore) by_shift = ech_shift_score_new(problem, plan);
  guint n_workers;
  ech_plan_get_workers(plan, &n_workers);
  if (by_shift->total_premiums > 0)
    add(data, _("Premiums included"), ech_format_amount(by_shift->total_premiums));
  add(data, _("Workers"), ech_format_amount(n_workers));
  if (ech_problem_has_allowance(problem)) {
    add(data, _("Posts to fund"),
        ech_format_number(ech_problem_add_allowance(problem, n_workers), 1));
    add(data, _("Cost of those posts"),
        ech_format_amount(ech_problem_add_allowance(problem, score->cost)));
  }
  add(data, _("Shifts"), ech_format_amount(score->n_shifts));
  if (ech_workforce_has_nights(ech_problem_get_workforce(problem)))
    add(data, _("Night shifts"), ech_format_amount(by_shift->n_nights));
  add(data, _("Shifts below grade"), ech_format_amount(score->n_below_grade));
}

static char *describe_shifts(const EchWorkforce *workforce) {
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++)
    g_string_append_printf(names, shift > 0 ? ", %s" : "%s",
                           ech_workforce_get_shift_name(workforce, shift));
  return g_strdup_printf(
      _("%s. Nobody works an earlier shift than on the day before, Sunday to Monday included."),
      names->str);
}

void ech_describe_roster_rules(const EchProblem *problem, EchRosterFigureFunc add, gpointer data) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  double night = ech_problem_get_rule(problem, ECH_RULE_NIGHT_PREMIUM, 0);
  double weekend = ech_problem_get_rule(problem, ECH_RULE_WEEKEND_PREMIUM, 0);
  if (ech_workforce_get_n_shifts(workforce) > 0)
    add(data, _("Shifts"), describe_shifts(workforce));
  if (ech_workforce_has_nights(workforce) && ech_problem_get_max_nights(problem) < ECH_DAYS)
    add(data, _("Most nights a week"), ech_format_amount(ech_problem_get_max_nights(problem)));
  if (ech_workforce_has_nights(workforce) && night > 0)
    add(data, _("Night premium"), g_strdup_printf(_("%g\u00a0%% of a day’s cost"), night));
  if (weekend > 0)
    add(data, _("Weekend premium"), g_strdup_printf(_("%g\u00a0%% of a day’s cost"), weekend));
  if (ech_problem_has_allowance(problem))
    add(data, _("Absence allowance"),
        g_strdup_printf(
            _("%g\u00a0%% more posts than workers on the roster, for leave, sickness and training"),
            ech_problem_get_rule(problem, ECH_RULE_ALLOWANCE, 0)));
}

const char *ech_describe_unmodelled_rules(void) {
  return _(
      "Check the roster against the law and your agreements. It knows nothing of hours of rest or "
      "of work, days in a row, rotation between weeks, overtime, holidays or personal wishes.");
}
