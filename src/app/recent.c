#include "app/recent.h"

#include "app/settings.h"

#define MAX_RECENT 8

static GStrv dup_stored(void) {
  g_autoptr(GVariant) stored = g_settings_get_value(ech_settings(), ECH_SETTING_RECENT_FILES);
  return g_variant_dup_bytestring_array(stored, NULL);
}

GStrv ech_recent_dup_paths(void) {
  g_auto(GStrv) stored = dup_stored();
  g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
  for (guint i = 0; stored[i]; i++)
    if (g_file_test(stored[i], G_FILE_TEST_IS_REGULAR))
      g_strv_builder_add(paths, stored[i]);
  return g_strv_builder_end(paths);
}

void ech_recent_add(const char *path) {
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  g_auto(GStrv) stored = dup_stored();
  const char *paths[MAX_RECENT] = {absolute};
  guint count = 1;
  for (guint i = 0; stored[i] && count < MAX_RECENT; i++)
    if (!g_str_equal(stored[i], absolute))
      paths[count++] = stored[i];
  g_settings_set_value(ech_settings(), ECH_SETTING_RECENT_FILES,
                       g_variant_new_bytestring_array(paths, count));
}

char *ech_dup_file_title(const char *path) {
  char *name = g_filename_display_basename(path);
  char *dot = strrchr(name, '.');
  if (dot && dot != name)
    *dot = '\0';
  return name;
}

char *ech_dup_folder_label(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  const char *home = g_get_home_dir();
  const char *rest = g_str_has_prefix(folder, home) ? folder + strlen(home) : NULL;
  g_autofree char *label =
      rest && (*rest == '\0' || *rest == '/') ? g_strconcat("~", rest, NULL) : g_strdup(folder);
  return g_filename_display_name(label);
}
