/* The choice that narrows a national table to one of its zones. */
#pragma once

#include <adwaita.h>
#include <echelon/places.h>

/* Offers the zones of the places, which may be NULL. The row hides unless there are several. */
void ech_zone_row_show(AdwComboRow *row, const EchPlaces *places);
/* The places that lie in the chosen zone. */
EchPlaces *ech_zone_row_narrow(AdwComboRow *row, const EchPlaces *places);
