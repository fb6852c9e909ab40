#include "app/panels/summary.h"

#include "app/panels/kinds.h"
#include "app/panels/summary-parts.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static void clear_figure(gpointer data) {
  for (guint i = 0; i < ECH_SUMMARY_COLUMNS; i++)
    g_free(((EchSummaryLine *)data)->cells[i]);
}

static void clear_listed(gpointer data) {
  EchListed *listed = data;
  g_free(listed->site_id);
  g_free(listed->title);
  g_free(listed->subtitle);
  g_free(listed->value);
}

void ech_summary_add_line(EchSummary *summary, const char *title, char *first, char *second) {
  EchSummaryLine figure = {{g_strdup(title), first, second}};
  g_array_append_val(summary->figures, figure);
}

static char *describe_facility(gboolean exists, gboolean kept, guint units) {
  const char *status = kept ? _("Existing, kept open") : _("Existing");
  if (units <= 1)
    return exists ? g_strdup(status) : NULL;
  g_autofree char *count =
      g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u unit", "%u units", units), units);
  return exists ? g_strjoin(" · ", status, count, NULL) : g_steal_pointer(&count);
}

/* The row's figure is that of the advanced service, which would not explain its gauge. */
static gboolean is_full_of_basic(const EchResult *result, guint facility) {
  EchLoad loads[2];
  return result->flows && ech_result_get_loads(result, facility, loads) == 2 &&
         ech_facility_is_full(&result->facilities[facility]) &&
         loads[1].load < 0.99 * loads[1].capacity;
}

void ech_summary_list_facilities(EchSummary *summary, const EchResult *result,
                                 double (*get_size)(const EchResult *result, guint facility)) {
  const EchProblem *problem = result->problem;
  g_auto(GStrv) labels = ech_label_facilities(problem, result->plan);
  for (guint i = 0; i < result->n_facilities; i++) {
    EchFacility facility = result->open[i];
    const EchPlace *site =
        ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), facility.site);
    gboolean exists =
        ech_problem_get_slot(problem, facility.site, facility.level) == ECH_SLOT_EXISTING;
    EchListed listed = {
        .site_id = g_strdup(site->id),
        .level = facility.level,
        .title = g_strdup(labels[i]),
        .subtitle = is_full_of_basic(result, i)
                        ? g_strdup(_("The basic service is full"))
                        : describe_facility(exists, site->status == ECH_SITE_KEPT,
                                            ech_plan_get_units(result->plan, i)),
        .value = ech_format_people(problem, get_size(result, i)),
        .size = get_size(result, i),
        .exists = exists,
        .has_gauge = !isnan(result->facilities[i].fullness),
        .fullness = result->facilities[i].fullness,
    };
    g_array_append_val(summary->listed, listed);
  }
}

static int compare_listed(gconstpointer a, gconstpointer b, gpointer top_level_first) {
  const EchListed *first = a, *second = b;
  if (first->closes != second->closes)
    return second->closes - first->closes;
  if (first->exists != second->exists)
    return first->exists - second->exists;
  if (first->level != second->level)
    return (first->level < second->level) == (top_level_first != NULL) ? 1 : -1;
  return (first->size < second->size) - (first->size > second->size);
}

void ech_summary_sort_facilities(EchSummary *summary, gboolean top_level_first) {
  g_array_sort_with_data(summary->listed, compare_listed, GINT_TO_POINTER(top_level_first));
}

static char *describe_difference(const EchProject *project, gboolean miles) {
  static const char *const sentences[][2] = {
      [ECH_MEASURE_PEOPLE] = {N_("Covers %s fewer than the solver’s plan"),
                              N_("Covers %s more than the solver’s plan")},
      [ECH_MEASURE_TRIPS] = {N_("Trips are %s shorter than in the solver’s plan"),
                             N_("Trips are %s longer than in the solver’s plan")},
      [ECH_MEASURE_DISTANCE] = {N_("The reach is %s shorter than in the solver’s plan"),
                                N_("The reach is %s longer than in the solver’s plan")},
      [ECH_MEASURE_MONEY] = {N_("Costs %s less than the solver’s plan"),
                             N_("Costs %s more than the solver’s plan")},
  };
  const EchProblem *problem = ech_project_get_problem(project);
  const EchPlan *solved = ech_project_get_solved_plan(project);
  if (!solved)
    return NULL;
  double objective = ech_plan_get_outcome(ech_project_get_plan(project))->objective;
  double difference = objective - ech_plan_get_outcome(solved)->objective;
  if (!isfinite(difference))
    return NULL;
  if (fabs(difference) <= 1e-9 * fabs(objective))
    return g_strdup(_("As good as the solver’s plan"));
  g_autofree char *amount = ech_format_objective_change(problem, fabs(difference), miles);
  return g_strdup_printf(_(sentences[ech_goal_of(problem)->measure][difference > 0]), amount);
}

EchSummary *ech_summary_new(const EchProject *project, gboolean miles) {
  const EchProblem *problem = ech_project_get_problem(project);
  const EchPlan *plan = ech_project_get_plan(project);
  const EchKindLook *look = ech_kind_get_look(ech_problem_get_kind(problem));
  EchSummary *summary = g_new0(EchSummary, 1);
  summary->miles = miles;
  summary->figures = g_array_new(FALSE, FALSE, sizeof(EchSummaryLine));
  summary->listed = g_array_new(FALSE, FALSE, sizeof(EchListed));
  g_array_set_clear_func(summary->figures, clear_figure);
  g_array_set_clear_func(summary->listed, clear_listed);

  gboolean by_hand = plan && ech_plan_get_outcome(plan)->by_hand;
  g_autoptr(GError) error = NULL;
  if (!ech_problem_check(problem, &error) || (by_hand && !ech_plan_check(plan, problem, &error)))
    summary->warning = g_strdup(error->message);
  summary->is_infeasible = g_error_matches(error, ECH_ERROR, ECH_ERROR_INFEASIBLE);
  if (plan)
    look->summarise(summary, problem, plan);
  if (by_hand)
    summary->difference = describe_difference(project, miles);
  return summary;
}

void ech_summary_free(EchSummary *summary) {
  g_free(summary->warning);
  g_free(summary->headline);
  g_free(summary->caption);
  g_free(summary->bare_zones);
  g_free(summary->difference);
  g_array_unref(summary->figures);
  g_array_unref(summary->listed);
  g_free(summary);
}
