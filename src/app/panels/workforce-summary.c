#include "app/panels/summary-parts.h"
#include "wording/describe.h"
#include "wording/roster.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>

static void list_contract(EchSummary *summary, const EchWorkforce *workforce, guint index,
                          guint head_count) {
  const EchContract *contract = ech_workforce_get_contract(workforce, index);
  g_autofree char *cost = ech_format_amount(contract->cost);
  EchListed listed = {
      .title = ech_workforce_dup_grade_label(workforce, contract->grade),
      .subtitle = g_strdup_printf(_("%s, at %s a week"), contract->pattern, cost),
      .value = ech_format_number(head_count, 0),
  };
  g_array_append_val(summary->listed, listed);
}

static void add_line(gpointer summary, const char *label, char *text) {
  ech_summary_add_line(summary, label, NULL, text);
}

void ech_summarise_workforce(EchSummary *summary, const EchProblem *problem, const EchPlan *plan) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  summary->headline = ech_format_amount(score->cost);
  summary->caption = g_strdup(_("Cost a week"));
  ech_describe_roster(problem, plan, add_line, summary);
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++)
    if (score->head_counts[i] > 0)
      list_contract(summary, workforce, i, score->head_counts[i]);
  summary->list_title = _("Staff");
  summary->list_unit = _("Head count");
}
