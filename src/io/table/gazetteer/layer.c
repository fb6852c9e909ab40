#include "io/table/gazetteer/layer.h"

EchGrid *ech_layer_new(EchGrids *grids, const char *name) {
  EchGrid *grid = ech_grids_add(grids, name, FALSE);
  grid->crs = g_strdup(ECH_DEGREES);
  return grid;
}

void ech_layer_add_point(EchGrid *grid, EchPoint at) {
  char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *wkt =
      g_strdup_printf("POINT (%s %s)", g_ascii_formatd(x, sizeof x, "%.7f", at.x),
                      g_ascii_formatd(y, sizeof y, "%.7f", at.y));
  ech_grid_add_feature(grid);
  ech_grid_add_text(grid, ECH_GRID_GEOMETRY, wkt, strlen(wkt));
}

void ech_layer_put_text(EchGrid *grid, const char *field, const char *text) {
  ech_grid_add_text(grid, ech_grid_get_field(grid, field), text, strlen(text));
}

void ech_layer_put_number(EchGrid *grid, const char *field, double value) {
  ech_grid_add_number(grid, ech_grid_get_field(grid, field), value);
}

void ech_layer_note(EchGrid *grid, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_ptr_array_add(grid->notes, g_strdup_vprintf(format, arguments));
  va_end(arguments);
}
