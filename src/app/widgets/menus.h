/* Menus. GTK 4.8 never frees a section of a menu that it has put in a popover, so all windows share
 * the header bar's menus, and the sections of other menus are used again. */
#pragma once

#include <gio/gio.h>

/* By its id in menus.ui. The program keeps it. */
GMenu *ech_menus_get(const char *id);

/* Appends the section with this id in menus.ui, emptied, and lends it to be filled. */
GMenu *ech_menu_append_section(GMenu *menu, const char *id);
/* Both append an item that passes a value to its action. The label is plain text. */
void ech_menu_append_item(GMenu *menu, const char *text, const char *action, GVariant *target);
void ech_menu_append_choice(GMenu *menu, const char *label, const char *action, guint value);
