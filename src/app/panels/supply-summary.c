#include "analysis/loads.h"
#include "app/panels/summary-parts.h"
#include "model/result.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static void add_heading(EchSummary *summary, const char *first, const char *second) {
  EchSummaryLine figure = {{NULL, g_strdup(first), g_strdup(second)}, TRUE};
  g_array_append_val(summary->figures, figure);
}

static void add_supply_costs(EchSummary *summary, const EchProblem *problem,
                             const EchSupplyScore *score) {
  guint n_levels = ech_problem_get_n_levels(problem);
  /* Two columns of long figures would not fit the panel. */
  char *(*format)(double) = score->cost < 1e6 ? ech_format_amount : ech_format_compact;
  add_heading(summary, _("Fixed"), _("Transport"));
  for (guint i = 0; i < n_levels; i++)
    ech_summary_add_line(summary, ech_problem_get_level_name(problem, i + 1),
                         format(score->fixed[i]), format(score->transport[i]));
  if (n_levels > 1)
    ech_summary_add_line(summary, _("In all"), format(score->total_fixed),
                         format(score->total_transport));
  double before = ech_evaluate_existing(problem);
  if (isfinite(before) && isfinite(score->cost)) {
    ech_summary_add_line(summary, _("Cost today"), NULL, format(before));
    ech_summary_add_line(summary, before >= score->cost ? _("Saved") : _("Added"), NULL,
                         format(fabs(before - score->cost)));
  }
}

/* As it is when a table of demand alone is switched to supply. */
static gboolean opening_is_free(const EchProblem *problem, const EchSupplyScore *score) {
  const EchSupplyRules *rules = ech_problem_get_supply(problem);
  for (guint i = 0; i < rules->n_levels; i++)
    if (rules->open[i] != ECH_ANY_COUNT || score->fixed[i] > 0)
      return FALSE;
  return ech_problem_count_slots(problem, rules->n_levels, ECH_SLOT_FREE) > 0;
}

static double get_flow(const EchResult *result, guint facility) {
  return result->costs->facilities[facility].flow;
}

void ech_summarise_supply(EchSummary *summary, const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  const EchSupplyScore *score = result->costs;
  if (score->n_unfed > 0) {
    summary->headline = ech_format_number(score->n_unfed, 0);
    summary->caption = g_strdup(_("Clients without supply"));
  } else {
    summary->headline = ech_format_amount(score->cost);
    summary->caption = g_strdup(_("Total cost"));
  }
  if (!summary->warning && opening_is_free(problem, score))
    summary->warning = g_strdup(
        _("These sites cost nothing to open. Say how many to open, or give them fixed costs."));
  add_supply_costs(summary, problem, score);
  if (result->flows) {
    g_autofree char *full = ech_format_amount(ech_result_count_full(result));
    g_autofree char *all = ech_format_amount(result->n_facilities);
    ech_summary_add_line(summary, _("Full sites"), NULL, g_strdup_printf(_("%s of %s"), full, all));
  }
  ech_summary_list_facilities(summary, result, get_flow);
  ech_summary_sort_facilities(summary, FALSE);
  summary->list_title = _("Open sites");
  summary->list_unit = ech_weight_title(problem, ECH_WEIGHT_SERVED);
}
