#include "app/settings.h"

#include "base/files.h"

#include <adwaita.h>

/* A program that runs in place, or from a prefix of its own, has its schema off GLib's path. */
static GSettingsSchema *find_schema(void) {
  g_autofree char *compiled = ech_find_beside_program("ui/gschemas.compiled", ECH_DATA_DIR
                                                      "/glib-2.0/schemas/gschemas.compiled");
  g_autofree char *folder = g_path_get_dirname(compiled);
  GSettingsSchemaSource *system = g_settings_schema_source_get_default();
  g_autoptr(GSettingsSchemaSource) own =
      g_settings_schema_source_new_from_directory(folder, system, FALSE, NULL);
  GSettingsSchemaSource *source = own ? own : system;
  return source ? g_settings_schema_source_lookup(source, ECH_APP_ID, TRUE) : NULL;
}

GSettings *ech_settings(void) {
  static GSettings *settings;
  if (!settings) {
    g_autoptr(GSettingsSchema) schema = find_schema();
    if (!schema)
      g_error("The settings schema %s is not installed", ECH_APP_ID);
    settings = g_settings_new_full(schema, NULL, NULL);
  }
  return settings;
}

gboolean ech_settings_use_miles(void) {
  return g_settings_get_boolean(ech_settings(), ECH_SETTING_MILES);
}

gboolean ech_settings_is_dark(void) {
  return adw_style_manager_get_dark(adw_style_manager_get_default());
}
