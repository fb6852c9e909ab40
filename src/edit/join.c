#include "edit/join.h"

#include "model/cells.h"

#include <glib/gi18n-lib.h>

char *ech_dup_numbered_id(const char *id, const EchPlaces *a, const EchPlaces *b) {
  for (guint n = 2;; n++) {
    g_autofree char *numbered = g_strdup_printf("%s (%u)", id, n);
    if (ech_places_find(a, numbered) < 0 && ech_places_find(b, numbered) < 0)
      return g_steal_pointer(&numbered);
  }
}

EchPlaces *ech_places_join(const EchPlaces *present, const EchPlaces *incoming,
                           GPtrArray *remarks) {
  EchPlaces *joined = ech_places_copy(present);
  if (ech_places_get_cell_km(present) != ech_places_get_cell_km(incoming))
    ech_places_set_cell_km(joined, 0);
  guint n_renamed = 0;
  for (guint i = 0; i < ech_places_get_count(incoming); i++) {
    EchPlace place = *ech_places_get(incoming, i);
    g_autofree char *id = NULL;
    if (ech_places_find(present, place.id) >= 0) {
      place.id = id = ech_dup_numbered_id(place.id, present, incoming);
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
