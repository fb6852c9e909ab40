#include "analysis/overview.h"
#include "app/panels/summary-parts.h"
#include "model/limits.h"
#include "model/rules.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define HARDLY_ANY 0.02

static double count_served(const EchResult *result, guint facility) {
  const EchFacilityResult *served = &result->facilities[facility];
  return result->open[facility].level == 1 ? served->basic : served->advanced;
}

static void list_closures(EchSummary *summary, const EchProblem *problem,
                          const EchClosures *closures) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  for (guint i = 0; closures && i < closures->count; i++) {
    const EchClosure *closure = &closures->list[i];
    EchListed listed = {
        .site_id = g_strdup(ech_places_get(sites, closure->facility.site)->id),
        .title = ech_describe_closure(problem, closure, summary->miles),
        .subtitle = ech_describe_losers(problem, closure->losers),
        .size = closure->losers.farther,
        .closes = TRUE,
    };
    g_array_append_val(summary->listed, listed);
  }
}

static char *describe_bare_zones(const EchOverview *overview) {
  guint count = overview->n_zones_without_cover;
  const EchZoneFigures *worst = &overview->worst_zone;
  if (!worst->name || worst->covered >= HARDLY_ANY * worst->total || overview->covered == 0 ||
      ech_rule_is_in_force(overview->result->problem, ECH_RULE_ZONE_FLOOR))
    return NULL;
  if (count == 0)
    return g_strdup_printf(_("Hardly anybody in %s is covered."), worst->name);
  if (count == 1)
    return g_strdup_printf(_("Nobody in %s is covered."), worst->name);
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "Nobody is covered in %u zone, such as %s.",
                                     "Nobody is covered in %u zones, such as %s.", count),
                         count, worst->name);
}

/* Under a budget the solver picks the mix, which the rules then do not show. */
static void add_purchases(EchSummary *summary, const EchProblem *problem, const EchPlan *plan) {
  for (guint level = ech_problem_get_n_levels(problem); level >= 1; level--) {
    /* Translators: %s is the name of a level, such as "Clinics". */
    g_autofree char *title =
        g_strdup_printf(_("%s to build"), ech_problem_get_level_name(problem, level));
    ech_summary_add_line(summary, title,
                         ech_format_amount(ech_plan_count_new(plan, problem, level)), NULL);
  }
}

void ech_summarise_coverage(EchSummary *summary, const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchOverview) overview = ech_overview_new(problem, plan);
  summary->headline = ech_overview_dup_headline(overview, summary->miles);
  summary->caption = ech_overview_dup_caption(overview, summary->miles);
  summary->bare_zones = describe_bare_zones(overview);
  if (ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    add_purchases(summary, problem, plan);
  g_autoptr(GArray) figures = ech_overview_list_figures(overview, summary->miles);
  for (guint i = 0; i < figures->len; i++) {
    const EchFigure *figure = &g_array_index(figures, EchFigure, i);
    ech_summary_add_line(summary, figure->label, g_strdup(figure->text), NULL);
  }
  if (!summary->warning)
    summary->warning = ech_explain_no_cover(problem, plan, summary->miles);
  ech_summary_list_facilities(summary, overview->result, count_served);
  list_closures(summary, problem, overview->closures);
  ech_summary_sort_facilities(summary, TRUE);
  summary->list_title = overview->closures ? _("Sites") : _("Open sites");
  summary->list_unit = ech_weight_title(problem, ECH_WEIGHT_SERVED);
}
