#include "app/window/menus.h"

#include "app/application.h"
#include "app/files/recent.h"
#include "app/session/session.h"
#include "app/settings.h"

#include <echelon/report.h>
#include <echelon/samples.h>
#include <glib/gi18n-lib.h>

static void append_item(GMenu *menu, const char *text, const char *action, GVariant *target) {
  /* In a menu, one underscore would mark a mnemonic. */
  g_autoptr(GString) label = g_string_new(text);
  g_string_replace(label, "_", "__", 0);
  g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
  g_menu_item_set_action_and_target_value(item, action, target);
  g_menu_append_item(menu, item);
}

static void fill_recent_menu(GMenu *menu) {
  g_auto(GStrv) paths = ech_recent_dup_paths();
  g_menu_remove_all(menu);
  for (guint i = 0; paths[i]; i++) {
    g_autofree char *name = ech_dup_file_title(paths[i]);
    append_item(menu, name, "win.open-path", g_variant_new_bytestring(paths[i]));
  }
}

static void fill_samples_menu(GMenu *menu) {
  guint count = 0;
  const EchSample *samples = ech_samples_get(&count);
  for (guint i = 0; i < count; i++)
    append_item(menu, _(samples[i].title), "win.open-sample", g_variant_new_string(samples[i].id));
}

static void fill_formats_menu(GMenu *menu) {
  const EchReportFormat *format = NULL;
  for (guint i = 0; (format = ech_report_format_get(i)); i++) {
    g_autofree char *label = g_strconcat(_(format->title), "…", NULL);
    append_item(menu, label, "win.export", g_variant_new_string(format->extension));
  }
}

GMenu *ech_menus_get(const char *id) {
  static GtkBuilder *menus;
  if (!menus) {
    menus = gtk_builder_new_from_resource(ECH_UI_PATH "menus.ui");
    GMenu *recent = G_MENU(gtk_builder_get_object(menus, "recent_menu"));
    fill_recent_menu(recent);
    ech_follow(ech_settings(), "changed::" ECH_SETTING_RECENT_FILES, fill_recent_menu, recent);
    fill_samples_menu(G_MENU(gtk_builder_get_object(menus, "samples_menu")));
    fill_formats_menu(G_MENU(gtk_builder_get_object(menus, "formats_menu")));
  }
  return G_MENU(gtk_builder_get_object(menus, id));
}

GMenu *ech_menu_append_section(GMenu *menu, const char *id) {
  GMenu *section = ech_menus_get(id);
  g_menu_remove_all(section);
  g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
  return section;
}

void ech_menu_append_choice(GMenu *menu, const char *label, const char *action, guint value) {
  append_item(menu, label, action, g_variant_new_uint32(value));
}
