/* A table on its way to a data file, with a shape on each row for GIS formats. It is a plain
 * struct, as the GIS module reads it without calling the library. */
#pragma once

#include <echelon/places.h>

typedef enum { ECH_COLUMN_TEXT, ECH_COLUMN_WHOLE, ECH_COLUMN_NUMBER } EchColumnType;

/* Names are the same in every language, so that scripts can rely on them. */
typedef struct {
  const char *name;
  EchColumnType type;
} EchColumn;

/* NULL text, or a number that is not finite, is an empty cell. */
typedef union {
  const char *text;
  double number;
} EchCell;

typedef enum {
  ECH_SHEET_SHAPE_NONE,
  ECH_SHEET_SHAPE_POINT,
  ECH_SHEET_SHAPE_LINE,
  ECH_SHEET_SHAPE_AREA,
  ECH_SHEET_SHAPE_OUTLINES,
} EchSheetShape;

typedef struct {
  const char *name;
  EchSheetShape shape;
  GArray *columns;     /* of EchColumn */
  GArray *cells;       /* of EchCell, row by row */
  GArray *points;      /* of EchPoint; every row has the same number */
  GPtrArray *outlines; /* in place of points: for each row, an array of EchOutline to unite */
} EchSheet;

static inline guint ech_sheet_count_rows(const EchSheet *sheet) {
  return sheet->columns->len ? sheet->cells->len / sheet->columns->len : 0;
}

static inline EchCell ech_sheet_get_cell(const EchSheet *sheet, guint row, guint column) {
  return g_array_index(sheet->cells, EchCell, (gsize)row * sheet->columns->len + column);
}

static inline EchColumn ech_sheet_get_column(const EchSheet *sheet, guint column) {
  return g_array_index(sheet->columns, EchColumn, column);
}
