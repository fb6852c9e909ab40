#include "edit/join.h"

#include <glib/gi18n-lib.h>

/* Nearer than this to an excluded site, a demand point is the same place. */
#define SAME_PLACE_KM 0.01

/* An id that neither table has, made from one that both have. */
static char *dup_numbered_id(const char *id, const EchPlaces *a, const EchPlaces *b) {
  for (guint n = 2;; n++) {
    g_autofree char *numbered = g_strdup_printf("%s (%u)", id, n);
    if (ech_places_find(a, numbered) < 0 && ech_places_find(b, numbered) < 0)
      return g_steal_pointer(&numbered);
  }
}

EchPlaces *ech_places_join(const EchPlaces *present, const EchPlaces *incoming,
                           GPtrArray *remarks) {
  EchPlaces *joined = ech_places_copy(present);
  guint n_renamed = 0;
  for (guint i = 0; i < ech_places_get_count(incoming); i++) {
    EchPlace place = *ech_places_get(incoming, i);
    g_autofree char *id = NULL;
    if (ech_places_find(present, place.id) >= 0) {
      place.id = id = dup_numbered_id(place.id, present, incoming);
      n_renamed++;
    }
    ech_places_append_from(joined, incoming, i, &place);
  }
  if (n_renamed > 0)
    g_ptr_array_add(
        remarks,
        g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%u id is already in use, and gets a number after it.",
                        "%u ids are already in use, and get a number after them.", n_renamed),
            n_renamed));
  return joined;
}

static gboolean is_among(EchSpace space, EchPoint point, const GArray *points) {
  double near = space == ECH_SPACE_GLOBE ? SAME_PLACE_KM : 0;
  for (guint i = 0; i < points->len; i++)
    if (ech_distance(space, point, g_array_index(points, EchPoint, i)) <= near)
      return TRUE;
  return FALSE;
}

void ech_offer_demand_as_sites(EchProblem *problem, GPtrArray *remarks) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  EchSpace space = ech_places_get_space(sites);
  if (!ech_problem_has_own_sites(problem) || ech_places_get_count(demand) == 0 ||
      space == ECH_SPACE_NONE || space != ech_places_get_space(demand))
    return;
  g_autoptr(GArray) excluded = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < ech_places_get_count(sites); i++) {
    const EchPlace *site = ech_places_get(sites, i);
    if (site->status == ECH_SITE_CANDIDATE)
      return;
    if (site->status == ECH_SITE_EXCLUDED)
      g_array_append_val(excluded, site->at);
  }
  if (excluded->len == ech_places_get_count(sites))
    return;
  g_autoptr(EchPlaces) joined = ech_places_copy(sites);
  for (guint i = 0; i < ech_places_get_count(demand); i++) {
    const EchPlace *point = ech_places_get(demand, i);
    if (is_among(space, point->at, excluded))
      continue;
    g_autofree char *id =
        ech_places_find(sites, point->id) >= 0 ? dup_numbered_id(point->id, sites, demand) : NULL;
    ech_places_append(
        joined, &(EchPlace){id ? id : point->id, point->name, point->zone, point->at, .weight = 1});
  }
  ech_problem_set_places(problem, ECH_ROLE_SITES, joined);
  g_ptr_array_add(
      remarks,
      g_strdup(_("No site is a candidate, so new facilities may stand at the demand points.")));
}
