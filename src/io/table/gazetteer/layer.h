/* Fills a map layer of points in degrees. */
#pragma once

#include "io/table/sources/grid.h"

#include <echelon/places.h>

EchGrid *ech_layer_new(EchGrids *grids, const char *name);
/* Starts a row. */
void ech_layer_add_point(EchGrid *grid, EchPoint at);
void ech_layer_put_text(EchGrid *grid, const char *field, const char *text);
void ech_layer_put_number(EchGrid *grid, const char *field, double value);
void ech_layer_note(EchGrid *grid, const char *format, ...) G_GNUC_PRINTF(2, 3);
