#include "app/widgets/menus.h"

#include "app/resources.h"

#include <gtk/gtk.h>

void ech_menu_append_item(GMenu *menu, const char *text, const char *action, GVariant *target) {
  /* In a menu, one underscore would mark a mnemonic. */
  g_autoptr(GString) label = g_string_new(text);
  g_string_replace(label, "_", "__", 0);
  g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
  g_menu_item_set_action_and_target_value(item, action, target);
  g_menu_append_item(menu, item);
}

GMenu *ech_menus_get(const char *id) {
  static GtkBuilder *menus;
  if (!menus)
    menus = gtk_builder_new_from_resource(ECH_UI_PATH "menus.ui");
  return G_MENU(gtk_builder_get_object(menus, id));
}

GMenu *ech_menu_append_section(GMenu *menu, const char *id) {
  GMenu *section = ech_menus_get(id);
  g_menu_remove_all(section);
  g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
  return section;
}

void ech_menu_append_choice(GMenu *menu, const char *label, const char *action, guint value) {
  ech_menu_append_item(menu, label, action, g_variant_new_uint32(value));
}
