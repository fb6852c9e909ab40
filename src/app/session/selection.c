#include "app/session/selection.h"

void ech_selection_init(EchSelection *selection, const EchPlaces *places) {
  *selection = (EchSelection){gtk_bitset_new_empty(), ech_places_ref(places)};
}

void ech_selection_clear(EchSelection *selection) {
  g_clear_pointer(&selection->rows, gtk_bitset_unref);
  g_clear_pointer(&selection->places, ech_places_unref);
}

gboolean ech_selection_set(EchSelection *selection, const GtkBitset *rows) {
  g_autoptr(GtkBitset) wanted = gtk_bitset_new_range(0, ech_places_get_count(selection->places));
  if (rows)
    gtk_bitset_intersect(wanted, rows);
  else
    gtk_bitset_remove_all(wanted);
  if (gtk_bitset_equals(wanted, selection->rows))
    return FALSE;
  gtk_bitset_unref(selection->rows);
  selection->rows = g_steal_pointer(&wanted);
  return TRUE;
}

/* Most edits move no row, and looking there first saves building the table's index of ids. */
static int find_near(const EchPlaces *places, const char *id, guint row) {
  if (row < ech_places_get_count(places) && g_str_equal(ech_places_get(places, row)->id, id))
    return (int)row;
  return ech_places_find(places, id);
}

gboolean ech_selection_follow(EchSelection *selection, const EchPlaces *places) {
  if (places == selection->places)
    return FALSE;
  g_autoptr(EchPlaces) old = selection->places;
  g_autoptr(GtkBitset) rows = gtk_bitset_new_empty();
  GtkBitsetIter iter;
  guint row = 0;
  for (gboolean more = gtk_bitset_iter_init_first(&iter, selection->rows, &row); more;
       more = gtk_bitset_iter_next(&iter, &row)) {
    int found = find_near(places, ech_places_get(old, row)->id, row);
    if (found >= 0)
      gtk_bitset_add(rows, found);
  }
  selection->places = ech_places_ref(places);
  return ech_selection_set(selection, rows);
}
