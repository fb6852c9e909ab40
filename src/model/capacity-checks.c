/* What is plainly wrong with a problem's capacities, before any search. */
#include "base/errors.h"
#include "model/capacity.h"

#include <glib/gi18n-lib.h>

static gboolean check_own_figures(const EchProblem *problem, GError **error) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    const EchPlace *place = ech_places_get(sites, site);
    if (place->status != ECH_SITE_EXCLUDED &&
        ech_places_get_number(sites, site, ECH_FIELD_CAPACITY) < 0)
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("The capacity of “%s” is negative or not a number. Give it a figure, or "
                        "leave it empty for that of its level."),
                      ech_place_get_label(place));
  }
  return TRUE;
}

gboolean ech_capacities_check_problem(const EchProblem *problem, GError **error) {
  return !ech_problem_has_capacities(problem) || check_own_figures(problem, error);
}
