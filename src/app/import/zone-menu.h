/* The choice that narrows a national table to one of its zones. */
#pragma once

#include <echelon/places.h>
#include <gtk/gtk.h>

void ech_zone_menu_init(GtkDropDown *menu);
/* Offers the zones of the places, which may be NULL. */
void ech_zone_menu_show(GtkDropDown *menu, const EchPlaces *places);
/* Whether it offers several. */
gboolean ech_zone_menu_has_choice(GtkDropDown *menu);
/* NULL for all zones. */
const char *ech_zone_menu_get_zone(GtkDropDown *menu);
/* The places that lie in the chosen zone. */
EchPlaces *ech_zone_menu_narrow(GtkDropDown *menu, const EchPlaces *places);

/* Whether a menu of strings has exactly these. */
gboolean ech_menu_offers(GtkDropDown *menu, const GPtrArray *choices);
