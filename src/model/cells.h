/* Demand that comes in the cells of a grid, as from a raster, and is drawn as a surface. */
#pragma once

#include <echelon/places.h>

#define ECH_MAX_CELL_KM 1000

/* About the side of a cell; 0 for places that are no cells. */
double ech_places_get_cell_km(const EchPlaces *places);
void ech_places_set_cell_km(EchPlaces *places, double km);
