/* The rules that coverage and supply share. */
#include "base/errors.h"
#include "model/kinds/kinds.h"
#include "model/space/distances.h"

#include <glib/gi18n-lib.h>

static gboolean check_distances(const EchProblem *problem, double reach, GError **error) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  EchSpace space = ech_problem_get_space(problem);
  if (costs) {
    const EchCostOrigin *origin = ech_cost_table_get_origin(costs);
    if (origin->source == ECH_COSTS_ROADS && !ech_is_within(reach, origin->limit))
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

gboolean ech_check_siting(const EchProblem *problem, const int *wanted, double reach,
                          GError **error) {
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
  for (guint level = 1; level <= n_levels; level++) {
    guint n_free = ech_problem_count_slots(problem, level, ECH_SLOT_FREE);
    if (wanted[level - 1] > (int)n_free)
      return ech_fail(
          error, ECH_ERROR_INPUT,
          g_dngettext(GETTEXT_PACKAGE, "%s (level %u): %d to open, but only %u site can take one.",
                      "%s (level %u): %d to open, but only %u sites can take one.", n_free),
          ech_problem_get_level_name(problem, level), level, wanted[level - 1], n_free);
  }
  return check_distances(problem, reach, error);
}

gboolean ech_check_facilities(const EchPlan *plan, const EchProblem *problem, const int *wanted,
                              GError **error) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint count, n_new[ECH_MAX_LEVELS] = {0}, n_existing[ECH_MAX_LEVELS] = {0};
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++) {
    EchSlot slot = facilities[i].site < ech_places_get_count(sites)
                       ? ech_problem_get_slot(problem, facilities[i].site, facilities[i].level)
                       : ECH_SLOT_BARRED;
    if (slot == ECH_SLOT_BARRED)
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("The plan opens a facility of level %u where none may stand."),
                      facilities[i].level);
    (slot == ECH_SLOT_FREE ? n_new : n_existing)[facilities[i].level - 1]++;
  }
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    const char *name = ech_problem_get_level_name(problem, level);
    if (n_existing[level - 1] != ech_problem_count_slots(problem, level, ECH_SLOT_EXISTING))
      return ech_fail(error, ECH_ERROR_INPUT, _("%s: the plan leaves out an existing one."), name);
    if (wanted[level - 1] != ECH_ANY_COUNT && (int)n_new[level - 1] != wanted[level - 1])
      return ech_fail(error, ECH_ERROR_INPUT, _("%s: the plan opens %u in place of %d."), name,
                      n_new[level - 1], wanted[level - 1]);
  }
  return TRUE;
}
