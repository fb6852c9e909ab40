#include "analysis/studies.h"

#include "analysis/loads.h"
#include "model/capacity.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/notes.h"
#include "wording/rules.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

const EchStudy *ech_study_of(const EchProblem *problem) {
  static const EchStudy *const studies[ECH_N_PROBLEM_KINDS] = {
      [ECH_PROBLEM_COVERAGE] = &ech_coverage_study,
      [ECH_PROBLEM_SUPPLY] = &ech_supply_study,
      [ECH_PROBLEM_WORKFORCE] = &ech_workforce_study,
  };
  return studies[ech_problem_get_kind(problem)];
}

void ech_add_figure(GArray *figures, const char *label, char *text) {
  EchFigure figure = {g_strdup(label), text};
  g_array_append_val(figures, figure);
}

void ech_add_load_figures(const EchResult *result, GArray *figures) {
  if (result->turned_away > 0)
    ech_add_figure(figures, ech_turned_away_title(result->problem),
                   ech_describe_part(result->turned_away, result->total));
  g_autofree char *full = ech_format_amount(ech_result_count_full(result));
  g_autofree char *all = ech_format_amount(result->n_facilities);
  ech_add_figure(figures, _("Full sites"), g_strdup_printf(_("%s of %s"), full, all));
}

void ech_add_level_figures(const EchProblem *problem, const EchPlan *plan, GArray *figures) {
  guint count;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    guint n_existing = 0;
    for (guint i = 0; i < count; i++)
      n_existing += open[i].level == level && ech_facility_exists(problem, open[i]);
    g_autofree char *added = ech_format_amount(ech_plan_count_new(plan, problem, level));
    g_autofree char *existing = ech_format_amount(n_existing);
    ech_add_figure(figures, ech_problem_get_level_name(problem, level),
                   n_existing ? g_strdup_printf(_("%s new, %s existing"), added, existing)
                              : g_strdup(added));
  }
  g_autoptr(EchResult) result =
      ech_problem_has_capacities(problem) ? ech_result_find(problem, plan) : NULL;
  if (result && result->costs)
    ech_add_load_figures(result, figures);
  /* Only a solver's own plan has a bound, and that has been checked. */
  g_autoptr(GError) breach = NULL;
  if (isnan(ech_plan_get_outcome(plan)->bound) && !ech_plan_check(plan, problem, &breach))
    ech_add_figure(figures, _("Rules broken"), g_strdup(breach->message));
}

static void clear_figure(gpointer data) {
  EchFigure *figure = data;
  g_free(figure->label);
  g_free(figure->text);
}

GArray *ech_figures_new(void) {
  GArray *figures = g_array_new(FALSE, FALSE, sizeof(EchFigure));
  g_array_set_clear_func(figures, clear_figure);
  return figures;
}

GArray *ech_summarise_plan(const EchProblem *problem, const EchPlan *plan, gboolean miles) {
  GArray *figures = ech_figures_new();
  ech_study_of(problem)->summarise(problem, plan, miles, figures);
  ech_add_figure(figures, _("Proof"), ech_describe_proof(plan));
  return figures;
}

GArray *ech_summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles) {
  GArray *figures = ech_summarise_plan(problem, plan, miles);
  char *skipped = ech_describe_skipped(problem), *doubts = ech_describe_doubts(problem);
  if (skipped)
    ech_add_figure(figures, _("Skipped rows"), skipped);
  if (doubts)
    ech_add_figure(figures, _("About the data"), doubts);
  return figures;
}

double *ech_people_served(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  double *served = g_new0(double, result ? result->n_facilities : 0);
  for (guint i = 0; result && i < result->n_facilities; i++)
    served[i] = result->facilities[i].served;
  return served;
}

EchContribution *ech_contributions_compute(const EchProblem *problem, const EchPlan *plan) {
  guint count, level_sizes[ECH_MAX_LEVELS] = {0};
  double level_totals[ECH_MAX_LEVELS] = {0};
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  g_autofree double *served = ech_people_served(problem, plan);
  EchContribution *contributions = g_new0(EchContribution, count);
  for (guint i = 0; i < count; i++) {
    level_sizes[facilities[i].level - 1]++;
    level_totals[facilities[i].level - 1] += served[i];
  }
  for (guint i = 0; i < count; i++) {
    guint level = facilities[i].level - 1;
    contributions[i].served = served[i];
    contributions[i].load =
        served[i] > 0 ? served[i] * level_sizes[level] / level_totals[level] : 0;
  }
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  if (result && result->flows)
    ech_flows_appraise(result, contributions);
  else if (count > 0)
    ech_study_of(problem)->appraise(problem, plan, contributions);
  return contributions;
}

const char *ech_explain_contributions(const EchProblem *problem) {
  if (ech_problem_has_capacities(problem))
    return _("In this order, those that serve most come first, and none before the site that it "
             "depends on. Gain is what that step adds, once all who must be served can be, and “If "
             "closed” what is lost if the site alone closes.");
  switch (ech_goal_of(problem)->measure) {
  case ECH_MEASURE_MONEY:
    return _("Build in this order to save the most soonest. Gain is the cost saved at that step, "
             "and “If closed” the cost added if the site alone closes.");
  case ECH_MEASURE_TRIPS:
    return _("Build in this order to shorten trips soonest. Gain is what that step takes off the "
             "mean trip, and “If closed” what is added to it if the site alone closes.");
  case ECH_MEASURE_DISTANCE:
    return _("Build in this order to shorten trips soonest. Gain is what that step takes off the "
             "promised reach, and “If closed” what is added to it if the site alone closes.");
  default:
    return ech_goal_is_cover(problem)
               ? _("Build in this order to cover the most soonest. Gain counts those newly covered "
                   "at that step, and “If closed” those who lose cover if the site alone closes.")
               : _("Build in this order to help the most soonest. Gain is how many more find a "
                   "unit "
                   "free after that step, and “If closed” how many fewer if the site alone "
                   "closes.");
  }
}
