#include "app/import/zone-menu.h"

#include "model/cells.h"

#include <glib/gi18n-lib.h>

/* A column with more values than this holds names or codes, and would make a useless menu. */
#define MAX_ZONES 5000

static int compare_names(gconstpointer a, gconstpointer b) {
  return g_utf8_collate(*(const char *const *)a, *(const char *const *)b);
}

/* The names are lent by the places. */
static GPtrArray *list_zones(const EchPlaces *places) {
  GPtrArray *zones = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; places && i < ech_places_get_count(places); i++) {
    gpointer zone = (gpointer)ech_places_get(places, i)->zone;
    if (*(const char *)zone && g_hash_table_add(seen, zone))
      g_ptr_array_add(zones, zone);
  }
  if (zones->len > MAX_ZONES)
    g_ptr_array_set_size(zones, 0);
  g_ptr_array_sort(zones, compare_names);
  return zones;
}

gboolean ech_menu_offers(GtkDropDown *menu, const GPtrArray *choices) {
  GListModel *model = gtk_drop_down_get_model(menu);
  if (!model || g_list_model_get_n_items(model) != choices->len)
    return FALSE;
  for (guint i = 0; i < choices->len; i++)
    if (!g_str_equal(gtk_string_list_get_string(GTK_STRING_LIST(model), i), choices->pdata[i]))
      return FALSE;
  return TRUE;
}

/* When GTK 4.8 first opens a drop-down the focus misses its search, so typing would be lost. */
void ech_zone_menu_init(GtkDropDown *menu) {
  GtkWidget *popover = gtk_widget_get_last_child(GTK_WIDGET(menu));
  for (GtkWidget *part = popover; part; part = gtk_widget_get_first_child(part))
    if (GTK_IS_SEARCH_ENTRY(part))
      gtk_search_entry_set_key_capture_widget(GTK_SEARCH_ENTRY(part), popover);
}

void ech_zone_menu_show(GtkDropDown *menu, const EchPlaces *places) {
  g_autoptr(GPtrArray) choices = list_zones(places);
  g_ptr_array_insert(choices, 0, _("All zones"));
  if (ech_menu_offers(menu, choices))
    return;
  g_ptr_array_add(choices, NULL);
  g_autoptr(GtkStringList) list = gtk_string_list_new((const char *const *)choices->pdata);
  gtk_drop_down_set_model(menu, G_LIST_MODEL(list));
}

gboolean ech_zone_menu_has_choice(GtkDropDown *menu) {
  return g_list_model_get_n_items(gtk_drop_down_get_model(menu)) > 2;
}

const char *ech_zone_menu_get_zone(GtkDropDown *menu) {
  GtkStringObject *item = gtk_drop_down_get_selected_item(menu);
  return item && gtk_drop_down_get_selected(menu) > 0 ? gtk_string_object_get_string(item) : NULL;
}

EchPlaces *ech_zone_menu_narrow(GtkDropDown *menu, const EchPlaces *places) {
  const char *zone = ech_zone_menu_get_zone(menu);
  if (!zone)
    return ech_places_ref(places);
  EchPlaces *kept = ech_places_new(ech_places_get_space(places));
  ech_places_set_cell_km(kept, ech_places_get_cell_km(places));
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (g_str_equal(ech_places_get(places, i)->zone, zone))
      ech_places_append_from(kept, places, i, NULL);
  return kept;
}
