#include "app/import/crs-group.h"

#include "app/background.h"

#include <glib/gi18n-lib.h>

struct _EchCrsGroup {
  AdwPreferencesGroup parent_instance;
  char *crs;
  EchPoint sample; /* a position as the file has it */
  GStrv found;
  GCancellable *search;

  GtkWidget *entry, *found_row, *plane_row;
};

G_DEFINE_FINAL_TYPE(EchCrsGroup, ech_crs_group, ADW_TYPE_PREFERENCES_GROUP)

typedef struct {
  char *place;
  EchPoint sample;
  GStrv found;
} Search;

/* Takes the text. */
static void choose(EchCrsGroup *self, char *crs) {
  g_free(self->crs);
  self->crs = crs;
  g_signal_emit_by_name(self, "changed");
}

static void on_found_selected(EchCrsGroup *self) {
  guint selected = adw_combo_row_get_selected(ADW_COMBO_ROW(self->found_row));
  if (self->found && selected < g_strv_length(self->found))
    choose(self, g_strndup(self->found[selected], strcspn(self->found[selected], " ")));
}

static void offer(EchCrsGroup *self, GStrv found) {
  g_clear_pointer(&self->found, g_strfreev);
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  for (guint i = 0; found && found[i]; i++)
    gtk_string_list_append(names, strchr(found[i], ' ') + 1);
  adw_combo_row_set_model(ADW_COMBO_ROW(self->found_row), G_LIST_MODEL(names));
  gtk_widget_set_visible(self->found_row, found && found[0]);
  self->found = g_strdupv(found);
  on_found_selected(self);
}

static void run_search(gpointer data, GError **error) {
  Search *search = data;
  search->found = ech_import_find_crs(search->place, search->sample, error);
}

static void finish_search(gpointer owner, gpointer data, const GError *error) {
  const Search *search = data;
  offer(owner, search->found);
  if (!search->found || !search->found[0])
    adw_preferences_group_set_description(
        owner, _("No projection for that place fits these positions. Try the country, in English, "
                 "or ask the publisher for the EPSG code."));
}

static void free_search(gpointer data) {
  Search *search = data;
  g_free(search->place);
  g_strfreev(search->found);
  g_free(search);
}

static void stop_search(EchCrsGroup *self) {
  g_cancellable_cancel(self->search);
  g_clear_object(&self->search);
}

static void on_entered(EchCrsGroup *self) {
  static const EchBackgroundWork work = {run_search, finish_search, free_search};
  char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry))));
  stop_search(self);
  offer(self, NULL);
  if (g_regex_match_simple("^(\\w+:\\w+|\\d*|plane)$", text, 0, 0)) {
    choose(self, text);
    return;
  }
  adw_preferences_group_set_description(ADW_PREFERENCES_GROUP(self), _("Searching…"));
  Search *search = g_new0(Search, 1);
  *search = (Search){text, self->sample};
  self->search = g_cancellable_new();
  ech_background_run(&work, self, self->search, search);
}

void ech_crs_group_set_crs(EchCrsGroup *self, const char *crs) {
  gtk_editable_set_text(GTK_EDITABLE(self->entry), crs);
  on_entered(self);
}

static void on_plane(EchCrsGroup *self) { ech_crs_group_set_crs(self, "plane"); }

static char *describe(EchCrsGroup *self, const EchImport *import, gboolean is_plane) {
  if (ech_import_get_question(import, NULL) == ECH_ASK_CRS)
    return g_strdup(_("Type the country or city to find its projections, then check the map."));
  if (!ech_import_get_crs(import))
    return g_strdup(is_plane ? _("A plane, with no map. For one, type the country or city.")
                             : _("Latitude and longitude"));
  return g_markup_printf_escaped(self->found && self->found[0] && self->found[1]
                                     ? _("Converted from %s. Others fit too, so check the map.")
                                     : _("Converted from %s"),
                                 ech_import_get_crs(import));
}

void ech_crs_group_show(EchCrsGroup *self, const EchImport *import) {
  const EchPlaces *places = ech_import_get_places(import);
  gtk_widget_set_visible(GTK_WIDGET(self), places != NULL);
  if (!places)
    return;
  gboolean is_plane = ech_places_get_space(places) == ECH_SPACE_PLANE;
  if (is_plane && ech_places_get_count(places) > 0)
    self->sample = ech_places_get(places, ech_places_get_count(places) / 2)->at;
  g_autofree char *description = describe(self, import, is_plane);
  adw_preferences_group_set_description(ADW_PREFERENCES_GROUP(self), description);
  gtk_widget_set_visible(self->plane_row, ech_import_get_question(import, NULL) == ECH_ASK_CRS);
}

const char *ech_crs_group_get_crs(EchCrsGroup *self) { return self->crs; }

static void finalize(GObject *object) {
  EchCrsGroup *self = ECH_CRS_GROUP(object);
  stop_search(self);
  g_free(self->crs);
  g_strfreev(self->found);
  G_OBJECT_CLASS(ech_crs_group_parent_class)->finalize(object);
}

static void ech_crs_group_class_init(EchCrsGroupClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_signal_new("changed", ECH_TYPE_CRS_GROUP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void ech_crs_group_init(EchCrsGroup *self) {
  AdwPreferencesGroup *group = ADW_PREFERENCES_GROUP(self);
  adw_preferences_group_set_title(group, _("Coordinate System"));
  self->entry = g_object_new(ADW_TYPE_ENTRY_ROW, "name", "crs_entry", "title",
                             _("Country, city or EPSG code"), "show-apply-button", TRUE, NULL);
  self->found_row = g_object_new(ADW_TYPE_COMBO_ROW, "title", _("Projection"), "use-subtitle", TRUE,
                                 "use-markup", FALSE, "visible", FALSE, NULL);
  self->plane_row = g_object_new(ADW_TYPE_ACTION_ROW, "title", _("Use as a plane, with no map"),
                                 "activatable", TRUE, NULL);
  g_signal_connect_swapped(self->entry, "apply", G_CALLBACK(on_entered), self);
  g_signal_connect_swapped(self->found_row, "notify::selected", G_CALLBACK(on_found_selected),
                           self);
  g_signal_connect_swapped(self->plane_row, "activated", G_CALLBACK(on_plane), self);
  adw_preferences_group_add(group, self->entry);
  adw_preferences_group_add(group, self->found_row);
  adw_preferences_group_add(group, self->plane_row);
}
