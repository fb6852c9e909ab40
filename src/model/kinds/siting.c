/* The rules that coverage and supply share. */
#include "base/errors.h"
#include "model/kinds/kinds.h"
#include "model/limits.h"
#include "model/rules.h"
#include "model/space/distances.h"

#include <glib/gi18n-lib.h>
#include <math.h>

double ech_problem_get_longest_trip(const EchProblem *problem) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  if (!ech_goal_of(problem)->has_fixed_reach)
    return INFINITY;
  return rules->n_levels == 1 ? rules->r1 : MAX(rules->r1, MAX(rules->t1, rules->r2));
}

gboolean ech_check_distances(const EchProblem *problem, GError **error) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  EchSpace space = ech_problem_get_space(problem);
  if (costs) {
    const EchCostOrigin *origin = ech_cost_table_get_origin(costs);
    if (ech_costs_are_searched(origin) &&
        !ech_is_within(ech_problem_get_longest_trip(problem), origin->limit))
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("The road costs were worked out for a shorter reach. Open the road file "
                        "to extend them."));
    return TRUE;
  }
  if (space == ECH_SPACE_NONE)
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("The places have no positions, so they need a table of costs."));
  if (space != ech_places_get_space(ech_problem_get_places(problem, ECH_ROLE_SITES)))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("The demand and the sites are in different coordinates: only one has "
                      "latitude and longitude. Give the other's coordinate system."));
  return TRUE;
}

gboolean ech_check_places(const EchProblem *problem, GError **error) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint n_levels = ech_problem_get_n_levels(problem);
  if (ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) == 0)
    return ech_fail(error, ECH_ERROR_INPUT, _("There is no demand to plan for yet."));
  if (ech_places_get_count(sites) == 0)
    return ech_fail(error, ECH_ERROR_INPUT, _("There are no sites to choose from yet."));
  for (guint site = 0; n_levels > 1 && site < ech_places_get_count(sites); site++) {
    const EchPlace *place = ech_places_get(sites, site);
    if (place->level > n_levels && place->status != ECH_SITE_EXCLUDED)
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("Site “%s” is on level %u, but the last level is %u."),
                      ech_place_get_label(place), place->level, n_levels);
  }
  return TRUE;
}

gboolean ech_refuse_count(const EchProblem *problem, guint level, int wanted, guint room,
                          GError **error) {
  return ech_fail(error, ECH_ERROR_INPUT,
                  g_dngettext(GETTEXT_PACKAGE,
                              "%s (level %u): %d to open, but only %u site can take one.",
                              "%s (level %u): %d to open, but only %u sites can take one.", room),
                  ech_problem_get_level_name(problem, level), level, wanted, room);
}

static gboolean check_closed(const EchPlan *plan, const EchProblem *problem, GError **error) {
  g_autoptr(GArray) closed = ech_plan_list_closed(plan, problem);
  guint counts[ECH_MAX_LEVELS] = {0};
  for (guint i = 0; i < closed->len; i++) {
    EchFacility facility = g_array_index(closed, EchFacility, i);
    if (!ech_problem_may_close(problem, facility.site, facility.level))
      return ech_fail(error, ECH_ERROR_INPUT, _("%s: the plan leaves out an existing one."),
                      ech_problem_get_level_name(problem, facility.level));
    counts[facility.level - 1]++;
  }
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    guint wanted = (guint)ech_problem_get_limit(problem, ECH_RULE_CLOSE, level);
    if (counts[level - 1] != wanted)
      return ech_fail(error, ECH_ERROR_INPUT, _("%s: the plan closes %u in place of %u."),
                      ech_problem_get_level_name(problem, level), counts[level - 1], wanted);
  }
  return TRUE;
}

gboolean ech_check_facilities(const EchPlan *plan, const EchProblem *problem, const int *wanted,
                              GError **error) {
  guint count, n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    if (facilities[i].site >= n_sites ||
        ech_problem_get_slot(problem, facilities[i].site, facilities[i].level) == ECH_SLOT_BARRED)
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("The plan opens a facility of level %u where none may stand."),
                      facilities[i].level);
  if (!check_closed(plan, problem, error))
    return FALSE;
  gboolean fewer_will_do = ech_rule_is_in_force(problem, ECH_RULE_BUDGET);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    int n_new = (int)ech_plan_count_new(plan, problem, level), ruled = wanted[level - 1];
    if (ruled != ECH_ANY_COUNT && (fewer_will_do ? n_new > ruled : n_new != ruled))
      return ech_fail(error, ECH_ERROR_INPUT, _("%s: the plan opens %u in place of %d."),
                      ech_problem_get_level_name(problem, level), n_new, ruled);
  }
  return TRUE;
}
