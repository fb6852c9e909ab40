/* Pours headings, text, tables and figures into pages. Lengths are in points, and all text is
 * plain. */
#pragma once

#include "render/chart.h"
#include "render/draw/text.h"

#define ECH_PAGE_WIDTH 595.28
#define ECH_PAGE_HEIGHT 841.89
#define ECH_PAGE_MARGIN 50.0
#define ECH_BODY_WIDTH (ECH_PAGE_WIDTH - 2 * ECH_PAGE_MARGIN)
#define ECH_BODY_BOTTOM (ECH_PAGE_HEIGHT - 62)

typedef struct {
  cairo_t *cr;
  const EchPalette *palette;
  const char *title;
  guint number;
  double y;        /* where the next thing goes */
  GPtrArray *kept; /* of cairo_pattern_t; NULL when the surface has pages of its own */
} EchPages;

/* With `kept`, each page is drawn in a group, which then joins that array. */
EchPages ech_pages_begin(cairo_t *cr, GPtrArray *kept, const char *title, const char *subtitle);
/* Ends the last page, with its footer. */
void ech_pages_end(EchPages *pages);
/* Turns the page unless this much fits. */
void ech_pages_keep(EchPages *pages, double height);
/* Room across the page for a figure. */
EchRect ech_pages_take(EchPages *pages, double height);

/* Stays on one page with the first `following` points of its section. */
void ech_pages_heading(EchPages *pages, const char *text, double following);
void ech_pages_paragraph(EchPages *pages, const char *text);
void ech_pages_note(EchPages *pages, const char *text);
/* A label, and beside it a text that may run over several lines. */
void ech_pages_fact(EchPages *pages, const char *label, const char *text);
void ech_pages_chart(EchPages *pages, const EchChart *chart);

#define ECH_CHART_HEIGHT 160
#define ECH_PAGE_COLUMNS 9

typedef struct {
  const char *title;
  double share; /* of the width, against the other columns'; 0 leaves the column out */
  EchAlign align;
} EchPageColumn;

typedef struct {
  EchPages *pages;
  EchPageColumn columns[ECH_PAGE_COLUMNS];
  guint length; /* the rows to come, if known, so that none is left alone on a page */
  guint n_rows;
  double row_height; /* of the row added last */
} EchPageTable;

typedef struct {
  char *cells[ECH_PAGE_COLUMNS]; /* NULL for an empty cell */
  gboolean bold;
} EchPageRow;

/* Frees the cells. The columns' titles come before the first row, and again on each page. */
void ech_page_table_add(EchPageTable *table, EchPageRow row);
/* In the row that was added last. */
EchRect ech_page_table_get_cell(const EchPageTable *table, guint column);
void ech_page_table_draw_bar(const EchPageTable *table, guint column, double part, double whole,
                             EchColour colour);
void ech_page_table_end(EchPageTable *table);
