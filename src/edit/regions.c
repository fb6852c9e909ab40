#include "edit/regions.h"

#include "base/errors.h"
#include "base/format.h"
#include "model/cells.h"
#include "model/data-notes.h"
#include "model/space/locate.h"
#include "model/space/outline.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static int *locate(const EchPlaces *places, const EchPlaces *polygons, GError **error) {
  if (ech_places_get_space(places) != ech_places_get_space(polygons)) {
    ech_fail(error, ECH_ERROR_INPUT,
             _("The polygons and the places have coordinates of different kinds."));
    return NULL;
  }
  g_autofree int *found = ech_places_locate(places, polygons);
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (found[i] >= 0)
      return g_steal_pointer(&found);
  ech_fail(error, ECH_ERROR_INPUT, _("No place lies inside the polygons."));
  return NULL;
}

/* `format` takes the number and the weight of the places that no polygon holds. */
static void remark_on_rest(const EchPlaces *places, const int *found, const char *format,
                           GPtrArray *remarks) {
  guint count = 0;
  double weight = 0;
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    count += found[i] < 0;
    weight += found[i] < 0 ? ech_places_get(places, i)->weight : 0;
  }
  g_autofree char *number = ech_format_amount(count), *people = ech_format_amount(weight);
  if (count > 0)
    g_ptr_array_add(remarks, g_strdup_printf(format, number, people));
}

EchPlaces *ech_places_keep_inside(const EchPlaces *places, const EchPlaces *polygons,
                                  GPtrArray *remarks, GError **error) {
  g_autofree int *found = locate(places, polygons, error);
  if (!found)
    return NULL;
  EchPlaces *kept = ech_places_new(ech_places_get_space(places));
  ech_places_set_cell_km(kept, ech_places_get_cell_km(places));
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (found[i] >= 0)
      ech_places_append_from(kept, places, i, NULL);
  remark_on_rest(places, found,
                 _("Places outside the study area were left out: %s, with a weight of %s."),
                 remarks);
  return kept;
}

EchPlaces *ech_places_take_zones(const EchPlaces *places, const EchPlaces *polygons,
                                 GPtrArray *remarks, GError **error) {
  g_autofree int *found = locate(places, polygons, error);
  if (!found)
    return NULL;
  g_autoptr(EchPlaces) simple = ech_places_copy(polygons);
  ech_places_simplify_outlines(simple, ECH_OUTLINE_OWN);
  EchPlaces *zoned = ech_places_new(ech_places_get_space(places));
  ech_places_set_cell_km(zoned, ech_places_get_cell_km(places));
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    EchPlace place = *ech_places_get(places, i);
    if (found[i] >= 0)
      place.zone = ech_place_get_label(ech_places_get(simple, found[i]));
    ech_places_append_from(zoned, places, i, &place);
    if (found[i] >= 0)
      ech_places_set_outline(zoned, i, ECH_OUTLINE_ZONE,
                             ech_places_get_outline(simple, found[i], ECH_OUTLINE_OWN));
  }
  if (ech_places_get_count(polygons) > 1)
    remark_on_rest(places, found,
                   _("Places that lie in no zone’s polygon: %s, with a weight of %s."), remarks);
  return zoned;
}

gboolean ech_edit_apply_polygons(EchProblem *problem, EchRegionFunc *apply,
                                 const EchPlaces *polygons, GPtrArray *remarks, GError **error) {
  guint first = remarks->len;
  g_autoptr(EchPlaces) demand =
      apply(ech_problem_get_places(problem, ECH_ROLE_DEMAND), polygons, remarks, error);
  if (!demand)
    return FALSE;
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  g_autoptr(EchDataNotes) notes =
      ech_data_notes_copy_without(ech_problem_get_notes(problem), ECH_N_NOTE_SUBJECTS);
  for (guint i = first; i < remarks->len; i++)
    ech_data_notes_add(notes, &(EchDataNote){ECH_ABOUT_DEMAND, ECH_NOTE_DOUBT, .weight = NAN,
                                             .text = remarks->pdata[i]});
  ech_problem_set_notes(problem, notes);
  return TRUE;
}
