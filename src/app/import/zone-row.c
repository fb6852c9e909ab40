#include "app/import/zone-row.h"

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

static gboolean offers(AdwComboRow *row, const GPtrArray *choices) {
  GListModel *model = adw_combo_row_get_model(row);
  if (!model || g_list_model_get_n_items(model) != choices->len)
    return FALSE;
  for (guint i = 0; i < choices->len; i++)
    if (!g_str_equal(gtk_string_list_get_string(GTK_STRING_LIST(model), i), choices->pdata[i]))
      return FALSE;
  return TRUE;
}

void ech_zone_row_show(AdwComboRow *row, const EchPlaces *places) {
  g_autoptr(GPtrArray) choices = list_zones(places);
  gtk_widget_set_visible(GTK_WIDGET(row), choices->len > 1);
  g_ptr_array_insert(choices, 0, _("All zones"));
  if (offers(row, choices))
    return;
  g_ptr_array_add(choices, NULL);
  g_autoptr(GtkStringList) list = gtk_string_list_new((const char *const *)choices->pdata);
  adw_combo_row_set_model(row, G_LIST_MODEL(list));
}

EchPlaces *ech_zone_row_narrow(AdwComboRow *row, const EchPlaces *places) {
  if (adw_combo_row_get_selected(row) == 0)
    return ech_places_ref(places);
  const char *zone = gtk_string_object_get_string(adw_combo_row_get_selected_item(row));
  EchPlaces *kept = ech_places_new(ech_places_get_space(places));
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (g_str_equal(ech_places_get(places, i)->zone, zone))
      ech_places_append(kept, ech_places_get(places, i));
  return kept;
}
