#include "wording/capacity.h"

#include "model/capacity.h"
#include "model/rules.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

static char *list_capacities(const EchProblem *problem) {
  guint n_levels = ech_problem_get_n_levels(problem);
  GString *text = g_string_new(NULL);
  for (guint level = 1; level <= n_levels; level++) {
    double capacity = ech_problem_get_rule(problem, ech_problem_get_capacity_rule(problem), level);
    if (!isfinite(capacity))
      continue;
    g_autofree char *amount = ech_format_amount(capacity);
    if (n_levels == 1)
      g_string_append(text, amount);
    else
      g_string_append_printf(text, "%s%s %s", text->len > 0 ? ", " : "",
                             ech_problem_get_level_name(problem, level), amount);
  }
  return g_string_free(text, FALSE);
}

static GString *add_space(GString *text) {
  return text->len > 0 ? g_string_append_c(text, ' ') : text;
}

char *ech_describe_capacities(const EchProblem *problem) {
  g_autofree char *capacities = list_capacities(problem);
  guint n_own = ech_problem_count_own_capacities(problem);
  GString *text = g_string_new(NULL);
  if (*capacities)
    g_string_printf(text, _("The most that one site serves: %s."), capacities);
  if (n_own > 0)
    g_string_append_printf(add_space(text),
                           g_dngettext(GETTEXT_PACKAGE, "%u site has a capacity of its own.",
                                       "%u sites have a capacity of their own.", n_own),
                           n_own);
  if (text->len == 0)
    g_string_append(text, _("No site has a limit."));
  if (ech_problem_has_single_sourcing(problem))
    g_string_append(add_space(text), _("Each client has one source."));
  return g_string_free(text, FALSE);
}

const char *ech_explain_unused_capacities(const EchProblem *problem) {
  if (!ech_problem_has_places(problem) || ech_problem_has_capacities(problem))
    return NULL;
  gboolean has_own = ech_problem_count_own_capacities(problem) > 0;
  if (ech_problem_allows_capacities(problem))
    return has_own ? _("The column “capacity” is not in use, so a site may serve any number. "
                       "Switch capacities on to keep to it.")
                   : NULL;
  return has_own || !isnan(ech_problem_get_rule(problem, ech_problem_get_capacity_rule(problem), 1))
             ? _("Capacities do not count under this goal, so a site may serve any number.")
             : NULL;
}

char *ech_describe_load(const EchProblem *problem, EchLoad load) {
  g_autofree char *used = ech_format_people(problem, load.load),
                  *most = ech_format_people(problem, load.capacity);
  return isinf(load.capacity) ? g_steal_pointer(&used) : g_strdup_printf(_("%s of %s"), used, most);
}

char *ech_describe_loads(const EchResult *result, guint facility) {
  EchLoad loads[2];
  if (ech_result_get_loads(result, facility, loads) == 1)
    return ech_describe_load(result->problem, loads[0]);
  g_autofree char *basic = ech_describe_load(result->problem, loads[0]),
                  *advanced = ech_describe_load(result->problem, loads[1]);
  return g_strdup_printf(_("Basic %s, advanced %s"), basic, advanced);
}

char *ech_format_fullness(const EchFacilityResult *facility) {
  if (isnan(facility->fullness))
    return g_strdup("–");
  return ech_facility_is_full(facility) ? g_strdup(C_("of a site", "Full"))
                                        : ech_format_percent(floor(100 * facility->fullness), 0);
}

const char *ech_turned_away_title(const EchProblem *problem) {
  return ech_problem_serves_all(problem) ? _("No room") : _("In reach, but turned away");
}

const char *ech_point_get_verdict(const EchResult *result, guint point) {
  if (ech_result_count_turned_away(result, point) == 0)
    return ech_service_status_get_title(result->problem, result->points[point].status);
  return ech_result_is_partly_served(result, point) ? _("Partly served")
                                                    : ech_turned_away_title(result->problem);
}
