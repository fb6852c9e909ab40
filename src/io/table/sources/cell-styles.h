/* Excel's number formats. Most only round or decorate a number, and are ignored. Those of dates,
 * times and codes such as 00000 say what the number is. */
#pragma once

#include "io/table/sources/grid.h"

typedef struct {
  gboolean counts_from_1904;
  GHashTable *formats; /* by id */
  GArray *styles;
} EchCellStyles;

void ech_cell_styles_init(EchCellStyles *styles);
void ech_cell_styles_clear(EchCellStyles *styles);
void ech_cell_styles_define_format(EchCellStyles *styles, guint id, const char *code);
/* Styles are numbered from 0 in the order of these calls, which follow those for the formats. */
void ech_cell_styles_append(EchCellStyles *styles, guint format_id);

gboolean ech_cell_styles_is_plain(const EchCellStyles *styles, guint style);
void ech_grid_add_styled(EchGrid *grid, guint column, double value, const EchCellStyles *styles,
                         guint style);
