#include "wording/rules.h"

#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

gboolean ech_problem_states_reach(const EchProblem *problem) {
  return ech_problem_has_reach(problem) && ech_goal_of(problem)->measure != ECH_MEASURE_DISTANCE &&
         isfinite(ech_problem_get_coverage(problem)->r1);
}

gboolean ech_problem_is_limited_by(const EchProblem *problem, EchRuleId id) {
  return ech_rule_get(id)->flags & ECH_RULE_LIMIT && ech_rule_is_in_force(problem, id);
}

gboolean ech_goal_is_cover(const EchProblem *problem) {
  return ech_goal_of(problem) == &ech_coverage_goals[ECH_GOAL_COVER];
}

gboolean ech_problem_has_goal_or_limits(const EchProblem *problem) {
  return ech_problem_has_reach(problem) &&
         (!ech_goal_is_cover(problem) || ech_problem_has_limits(problem));
}

char *ech_format_percent_rule(const EchProblem *problem, EchRuleId id) {
  double percent = ech_problem_get_rule(problem, id, 0);
  long hundredths = lround(100 * percent);
  return ech_format_percent(percent, hundredths % 10 ? 2 : hundredths % 100 != 0);
}

static char *with_percent(const char *pattern, const EchProblem *problem, EchRuleId id) {
  g_autofree char *text = ech_format_percent_rule(problem, id);
  return g_strdup_printf(pattern, text);
}

char *ech_describe_goal(const EchProblem *problem) {
  switch (ech_problem_get_goal(problem)) {
  case ECH_GOAL_TRAVEL:
    if (!ech_rule_applies(problem, ECH_RULE_ADVANCED_SHARE))
      return g_strdup(_("The shortest trips"));
    return with_percent(_("The shortest trips, where %s of them need the advanced service"),
                        problem, ECH_RULE_ADVANCED_SHARE);
  case ECH_GOAL_WORST:
    return with_percent(_("The shortest reach that can be promised to %s"), problem,
                        ECH_RULE_SHARE);
  case ECH_GOAL_BACKUP:
    return with_percent(_("The best chance of a free unit, when each is busy %s of the time"),
                        problem, ECH_RULE_BUSY);
  default:
    if (ech_problem_has_capacities(problem))
      return g_strdup(_("The most served within reach"));
    return g_strdup(ech_counts_places(problem) ? _("The most places within reach")
                                               : _("The most people within reach"));
  }
}

/* "Clinics 2, Hospitals 10", without the levels at zero; with one level, the bare figure. */
static char *list_by_level(const EchProblem *problem, EchRuleId id) {
  guint n_levels = ech_problem_get_n_levels(problem);
  GString *text = g_string_new(NULL);
  for (guint level = 1; level <= n_levels; level++) {
    double value = ech_problem_get_limit(problem, id, level);
    g_autofree char *amount = ech_format_amount(value);
    if (value > 0 && n_levels == 1)
      g_string_append(text, amount);
    else if (value > 0)
      g_string_append_printf(text, "%s%s %s", text->len > 0 ? ", " : "",
                             ech_problem_get_level_name(problem, level), amount);
  }
  return g_string_free(text, FALSE);
}

static gboolean has_fixed_costs(const EchPlaces *sites) {
  for (guint site = 0; site < ech_places_get_count(sites); site++)
    if (ech_places_get(sites, site)->fixed_cost > 0)
      return TRUE;
  return FALSE;
}

static char *describe_budget(const EchProblem *problem) {
  g_autofree char *budget = ech_format_amount(ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0));
  g_autofree char *costs = list_by_level(problem, ECH_RULE_COSTS);
  GString *text = g_string_new(NULL);
  g_string_printf(text, _("New facilities cost at most %s in all."), budget);
  if (*costs)
    g_string_append_printf(g_string_append_c(text, ' '), _("Cost of one: %s."), costs);
  if (has_fixed_costs(ech_problem_get_places(problem, ECH_ROLE_SITES)))
    g_string_append_printf(text, " %s", _("Each site’s fixed cost counts too."));
  return g_string_free(text, FALSE);
}

static char *describe_town_size(const EchProblem *problem, gboolean miles) {
  g_autofree char *sizes = list_by_level(problem, ECH_RULE_MIN_PEOPLE);
  g_autofree char *near = ech_format_distance(
      ech_problem_get_rule(problem, ECH_RULE_NEAR, 0),
      ech_problem_get_space(problem) == ECH_SPACE_GLOBE ? ECH_UNIT_KM : ECH_UNIT_PLAIN, miles);
  return g_strdup_printf(_("People needed within %s of a new site: %s."), near, sizes);
}

char *ech_describe_limit(const EchProblem *problem, EchRuleId id, gboolean miles) {
  g_autofree char *values = list_by_level(problem, id);
  switch (id) {
  case ECH_RULE_BUDGET:
    return describe_budget(problem);
  case ECH_RULE_CLOSE:
    return g_strdup_printf(_("Existing facilities that must close: %s."), values);
  case ECH_RULE_MIN_PEOPLE:
    return describe_town_size(problem, miles);
  case ECH_RULE_ZONE_FLOOR:
    return with_percent(_("Every zone has at least %s covered."), problem, id);
  case ECH_RULE_MIN_COVER:
    return with_percent(_("At least %s are covered in all."), problem, id);
  default:
    return g_strdup_printf("%s: %s.", _(ech_rule_get(id)->title), values);
  }
}
