/* Places that the roads do not come near. */
#include "io/roads/far.h"

#include "io/roads/overland.h"
#include "io/roads/snap.h"
#include "wording/describe.h"
#include "wording/first-names.h"

#include <glib/gi18n-lib.h>

#define AREA_MARGIN_KM 10

static guint count_outside(const EchRoads *roads, const EchPlaces *places) {
  const EchBox *box = &roads->bounds;
  guint count = 0;
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    EchPoint at = ech_places_get(places, i)->at;
    EchPoint inside = {CLAMP(at.x, box->west, box->east), CLAMP(at.y, box->south, box->north)};
    count +=
        !ech_same_point(at, inside) && ech_distance(ECH_SPACE_GLOBE, at, inside) > AREA_MARGIN_KM;
  }
  return count;
}

gboolean ech_roads_check_area(const EchRoads *roads, const EchProblem *problem, GError **error) {
  if (roads->terrain)
    return ech_overland_check_area(roads, problem, error);
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++) {
    const EchPlaces *places = ech_problem_get_places(problem, role);
    guint count = ech_places_get_count(places);
    if (count > 0 && ech_places_get_space(places) != ECH_SPACE_GLOBE) {
      g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                          _("Roads need places with a latitude and a longitude."));
      return FALSE;
    }
    if (count == 0 || count_outside(roads, places) < count)
      continue;
    g_autofree char *name = g_filename_display_basename(roads->path);
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                role == ECH_ROLE_DEMAND
                    ? _("The demand points lie outside the area of %s, which covers latitude %.2f "
                        "to %.2f and longitude %.2f to %.2f.")
                    : _("The sites lie outside the area of %s, which covers latitude %.2f to %.2f "
                        "and longitude %.2f to %.2f."),
                name, roads->bounds.south, roads->bounds.north, roads->bounds.west,
                roads->bounds.east);
    return FALSE;
  }
  return TRUE;
}

GArray *ech_roads_find_far(const EchRoads *roads, const EchPlaces *places) {
  if (roads->terrain)
    return ech_overland_find_far(roads, places);
  GArray *far = g_array_new(FALSE, FALSE, sizeof(guint));
  if (ech_places_get_space(places) == ECH_SPACE_GLOBE)
    for (guint i = 0; i < ech_places_get_count(places); i++)
      if (ech_roads_snap(roads, ech_places_get(places, i)->at).away_km > ECH_FAR_FROM_ROAD_KM)
        g_array_append_val(far, i);
  return far;
}

char *ech_roads_describe_far(const EchRoads *roads, const EchProblem *problem) {
  EchFirstNames labels = {0};
  guint n_outside = 0;
  EchRole last = ech_problem_has_own_sites(problem) ? ECH_ROLE_SITES : ECH_ROLE_DEMAND;
  for (EchRole role = ECH_ROLE_DEMAND; role <= last; role++) {
    const EchPlaces *places = ech_problem_get_places(problem, role);
    g_autoptr(GArray) far = ech_roads_find_far(roads, places);
    for (guint i = 0; i < far->len; i++)
      ech_first_names_add(
          &labels, ech_place_get_label(ech_places_get(places, g_array_index(far, guint, i))));
    n_outside += far->len > 0 ? count_outside(roads, places) : 0;
  }
  if (labels.count == 0)
    return NULL;

  g_autofree char *list = ech_first_names_to_text(&labels);
  g_autofree char *distance = ech_format_distance(ECH_FAR_FROM_ROAD_KM, ECH_UNIT_KM, FALSE);
  GString *text = g_string_new(NULL);
  g_string_printf(text,
                  g_dngettext(GETTEXT_PACKAGE, "%u place is far from any road (over %s): %s.",
                              "%u places are far from any road (over %s): %s.", labels.count),
                  labels.count, distance, list);
  if (n_outside > 0) {
    g_string_append_c(text, ' ');
    g_string_append_printf(text,
                           g_dngettext(GETTEXT_PACKAGE, "%u lies outside the road file’s area.",
                                       "%u lie outside the road file’s area.", n_outside),
                           n_outside);
  }
  return g_string_free(text, FALSE);
}

static char *describe_cut_off(const EchRoads *roads, const EchProblem *problem) {
  EchFirstNames labels = {0};
  for (EchRole role = 0; role <= (EchRole)ech_problem_has_own_sites(problem); role++) {
    const EchPlaces *places = ech_problem_get_places(problem, role);
    for (guint i = 0; i < ech_places_get_count(places); i++) {
      const RoadEdge *edge =
          &roads->edges[ech_roads_snap(roads, ech_places_get(places, i)->at).edge];
      if (roads->part_sizes[edge->start[ALONG]] != PART_MAIN)
        ech_first_names_add(&labels, ech_place_get_label(ech_places_get(places, i)));
    }
  }
  if (labels.count == 0)
    return NULL;
  g_autofree char *list = ech_first_names_to_text(&labels);
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                     "%u place is cut off from the main roads, as on an island "
                                     "with no ferry, so no route joins it to the rest: %s.",
                                     "%u places are cut off from the main roads, as on an island "
                                     "with no ferry, so no route joins them to the rest: %s.",
                                     labels.count),
                         labels.count, list);
}

void ech_roads_list_doubts(const EchRoads *roads, const EchProblem *problem, GPtrArray *notes) {
  if (roads->terrain) {
    ech_overland_list_doubts(roads, problem, notes);
    return;
  }
  char *far = ech_roads_describe_far(roads, problem);
  if (far)
    g_ptr_array_add(notes, far);
  char *cut_off = describe_cut_off(roads, problem);
  if (cut_off)
    g_ptr_array_add(notes, cut_off);
  guint count = roads->n_clipped_ways;
  if (count > 0)
    g_ptr_array_add(
        notes, g_strdup_printf(
                   g_dngettext(GETTEXT_PACKAGE,
                               "%u road is cut where its nodes are missing, as at the edge of an "
                               "extract, so some trips may be too long.",
                               "%u roads are cut where their nodes are missing, as at the edge of "
                               "an extract, so some trips may be too long.",
                               count),
                   count));
}
