#include "app/panels/summary-parts.h"
#include "model/result.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static void add_people(EchSummary *summary, const char *title, double people, double total) {
  ech_summary_add_line(summary, title, ech_format_compact(people),
                       ech_format_share(total > 0 ? people / total : 0));
}

void ech_summarise_coverage(EchSummary *summary, const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  double with_basic = ech_result_count_with(result, FALSE);
  double with_advanced = ech_result_count_with(result, TRUE);
  g_autofree char *covered = ech_format_number(result->by_status[ECH_SERVED], 0);
  g_autofree char *total = ech_format_number(result->total, 0);
  g_autofree char *share =
      ech_format_share(result->total > 0 ? result->by_status[ECH_SERVED] / result->total : 0);
  summary->headline = g_strdup_printf(_("%s covered"), share);
  summary->caption = g_strdup_printf(
      ech_counts_places(problem) ? _("%s of %s places") : _("%s of %s people"), covered, total);
  if (ech_problem_get_n_levels(problem) > 1) {
    add_people(summary, _("Basic service"), with_basic, result->total);
    add_people(summary, _("Advanced service"), with_advanced, result->total);
    if (!summary->warning && with_basic > 0 && with_advanced == 0)
      summary->warning =
          g_strdup(_("The advanced service reaches no one, so no one counts as covered. Add a "
                     "facility that gives it, or turn off “Two levels”."));
  }
  add_people(summary, _("Left out"), result->total - result->by_status[ECH_SERVED], result->total);
  double before = ech_evaluate_existing(problem);
  if (!isnan(before)) {
    add_people(summary, _("Covered today"), before, result->total);
    add_people(summary, _("Gained by this plan"), result->by_status[ECH_SERVED] - before,
               result->total);
  }
  guint count = 0;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    ech_summary_list_facility(summary, problem, facilities[i],
                              facilities[i].level == 1 ? result->facilities[i].basic
                                                       : result->facilities[i].advanced);
  ech_summary_sort_facilities(summary, TRUE);
  summary->list_title = _("Open sites");
  summary->list_unit = ech_weight_title(problem, ECH_WEIGHT_SERVED);
}
