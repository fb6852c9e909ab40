/* The menus of the header bar. All windows share them, as GTK 4.8 never frees a section of a menu
 * that it has put in a popover. */
#pragma once

#include <gio/gio.h>

/* By its id in menus.ui. The program keeps it. */
GMenu *ech_menus_get(const char *id);
