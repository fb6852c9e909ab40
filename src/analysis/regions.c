#include "analysis/regions.h"

GPtrArray *ech_regions_new(const EchPlaces *places, const int *groups, guint n_groups,
                           EchOutlineUse use) {
  GPtrArray *regions = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  g_autoptr(GPtrArray) loose = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (guint group = 0; group < n_groups; group++) {
    g_ptr_array_add(regions, ech_outlines_new());
    g_ptr_array_add(loose, g_array_new(FALSE, FALSE, sizeof(EchPoint)));
  }
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    if (groups[i] < 0)
      continue;
    const EchOutline *outline = ech_places_get_outline(places, i, use);
    outline = outline ? outline : ech_places_get_outline(places, i, ECH_OUTLINE_OWN);
    if (!outline)
      g_array_append_val(loose->pdata[groups[i]], ech_places_get(places, i)->at);
    else if (g_hash_table_add(seen, (gpointer)outline))
      g_ptr_array_add(regions->pdata[groups[i]], ech_outline_ref(outline));
  }
  for (guint group = 0; group < n_groups; group++) {
    GArray *points = loose->pdata[group];
    EchOutline *hull =
        ech_outline_new_hull(ech_places_get_space(places), (EchPoint *)points->data, points->len);
    if (hull)
      g_ptr_array_add(regions->pdata[group], hull);
  }
  return regions;
}

int *ech_number_zones(const EchPlaces *places, GPtrArray *names) {
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  int *zones = g_new(int, ech_places_get_count(places));
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    char *name = (char *)ech_places_get(places, i)->zone;
    if (*name && !g_hash_table_contains(numbers, name)) {
      g_ptr_array_add(names, name);
      g_hash_table_insert(numbers, name, GUINT_TO_POINTER(names->len));
    }
    zones[i] = GPOINTER_TO_INT(g_hash_table_lookup(numbers, name)) - 1;
  }
  return zones;
}
