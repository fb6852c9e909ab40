#include "app/shell/dialogs.h"

#include "app/resources.h"
#include "app/settings.h"

#include <glib/gi18n-lib.h>

void ech_present_dialog(EchWindow *window, gpointer dialog) {
  g_object_set(dialog, "transient-for", window, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
  gtk_window_present(dialog);
}

static void save_style(AdwComboRow *row) {
  g_settings_set_enum(ech_settings(), ECH_SETTING_STYLE, (int)adw_combo_row_get_selected(row));
}

static void save_unit(AdwComboRow *row) {
  g_settings_set_boolean(ech_settings(), ECH_SETTING_MILES, adw_combo_row_get_selected(row) == 1);
}

static void set_up_choice(GObject *row, guint selected, void (*save)(AdwComboRow *row)) {
  adw_combo_row_set_selected(ADW_COMBO_ROW(row), selected);
  g_signal_connect(row, "notify::selected", G_CALLBACK(save), NULL);
}

static void save_tile_url(GtkEditable *row) {
  g_autofree char *url = g_strstrip(g_strdup(gtk_editable_get_text(row)));
  if (*url)
    g_settings_set_string(ech_settings(), ECH_SETTING_TILE_URL, url);
  else
    g_settings_reset(ech_settings(), ECH_SETTING_TILE_URL);
}

void ech_show_preferences(EchWindow *window) {
  static const struct {
    const char *key, *property;
    GSettingsBindFlags flags;
  } bindings[] = {
      {ECH_SETTING_PICTURE_WIDTH, "value"},
      {ECH_SETTING_PICTURE_HEIGHT, "value"},
      {ECH_SETTING_DECIMAL_COMMAS, "active"},
      /* A half-typed address must not be asked for tiles, so this one waits for Apply. */
      {ECH_SETTING_TILE_URL, "text", G_SETTINGS_BIND_GET},
  };
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(ECH_UI_PATH "preferences.ui");
  for (guint i = 0; i < G_N_ELEMENTS(bindings); i++)
    g_settings_bind(ech_settings(), bindings[i].key,
                    gtk_builder_get_object(builder, bindings[i].key), bindings[i].property,
                    bindings[i].flags);
  g_signal_connect(gtk_builder_get_object(builder, ECH_SETTING_TILE_URL), "apply",
                   G_CALLBACK(save_tile_url), NULL);
  set_up_choice(gtk_builder_get_object(builder, ECH_SETTING_STYLE),
                g_settings_get_enum(ech_settings(), ECH_SETTING_STYLE), save_style);
  set_up_choice(gtk_builder_get_object(builder, ECH_SETTING_MILES), ech_settings_use_miles(),
                save_unit);
  ech_present_dialog(window, gtk_builder_get_object(builder, "preferences"));
}

void ech_show_about(EchWindow *window) {
  AdwAboutWindow *about = g_object_new(
      ADW_TYPE_ABOUT_WINDOW, "application-name", "Echelon", "application-icon", ECH_APP_ID,
      "version", ech_version(), "license-type", GTK_LICENSE_GPL_3_0, "comments",
      _("Site hospitals, clinics, fire stations and depots, and staff them."), NULL);
  const char *models[] = {_("Miroslav Marić, doctoral thesis, University of Belgrade, 2008"), NULL};
  const char *data[] = {"Natural Earth https://www.naturalearthdata.com",
                        "GeoNames https://www.geonames.org",
                        "OpenStreetMap https://www.openstreetmap.org/copyright", NULL};
  const char *libraries[] = {"GTK", "libadwaita", "libshumate", "cairo", "GDAL", "Cbc", NULL};
  adw_about_window_add_credit_section(about, _("Models and genetic algorithms"), models);
  adw_about_window_add_credit_section(about, _("Map data"), data);
  adw_about_window_add_credit_section(about, _("Built with"), libraries);
  adw_about_window_add_legal_section(
      about, "Natural Earth", NULL, GTK_LICENSE_CUSTOM,
      _("Land, borders, lakes and rivers are in the public domain."));
  adw_about_window_add_legal_section(about, "GeoNames", NULL, GTK_LICENSE_CUSTOM,
                                     _("Place names and populations are under CC BY 4.0."));
  adw_about_window_add_legal_section(
      about, "OpenStreetMap", NULL, GTK_LICENSE_CUSTOM,
      _("Street maps and roads are © OpenStreetMap contributors, under the ODbL."));
  ech_present_dialog(window, about);
}

static void on_rename(EchSession *session, const char *response, AdwMessageDialog *dialog) {
  GtkEditable *entry = GTK_EDITABLE(adw_message_dialog_get_extra_child(dialog));
  g_autofree char *title = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  g_autoptr(EchProject) project = ech_session_edit(session);
  if (g_str_equal(title, ech_project_get_title(project)))
    return;
  ech_project_set_title(project, title);
  ech_session_commit(session, project, _("Rename the project"));
}

void ech_show_rename_dialog(EchWindow *window) {
  g_autofree char *name = ech_window_dup_project_name(window);
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(ECH_UI_PATH "rename-dialog.ui");
  GObject *dialog = gtk_builder_get_object(builder, "dialog");
  GtkWidget *entry = GTK_WIDGET(gtk_builder_get_object(builder, "entry"));
  gtk_editable_set_text(GTK_EDITABLE(entry), name);
  ech_follow(dialog, "response::rename", on_rename, ech_window_get_session(window));
  ech_present_dialog(window, dialog);
  gtk_widget_grab_focus(entry);
}
