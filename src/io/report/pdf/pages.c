#include "io/report/pdf/pages.h"

#include <glib/gi18n-lib.h>

#define BODY_SIZE 9.5
#define TABLE_SIZE 8.5
#define ROW_HEIGHT 15.5
#define LEAST_ROWS 4
#define MAX_CELL_LINES 4
#define CELL_PADDING 4
#define LABEL_WIDTH 130
#define GAP 9

static void draw_rule(const EchPages *pages, double y, EchColour colour) {
  ech_set_colour(pages->cr, colour);
  cairo_rectangle(pages->cr, ECH_PAGE_MARGIN, y - 0.25, ECH_BODY_WIDTH, 0.5);
  cairo_fill(pages->cr);
}

static void pour(EchPages *pages, const char *text, EchTextStyle style, double gap) {
  style.width = ECH_BODY_WIDTH;
  style.wrap = TRUE;
  ech_pages_keep(pages, ech_text_height(text, &style));
  pages->y += ech_text_draw_block(pages->cr, text, ECH_PAGE_MARGIN, pages->y, &style) + gap;
}

EchPages ech_pages_begin(cairo_t *cr, GPtrArray *kept, const char *title, const char *subtitle) {
  enum { MAX_TITLE_LENGTH = 160 };
  EchPages pages = {cr, ech_palette_get(FALSE), title, 1, ECH_PAGE_MARGIN, kept};
  if (kept)
    cairo_push_group(cr);
  g_autofree char *shortened =
      g_utf8_substring(title, 0, MIN(g_utf8_strlen(title, -1), MAX_TITLE_LENGTH));
  pour(&pages, subtitle, (EchTextStyle){10, pages.palette->accent, .bold = TRUE}, 2);
  pour(&pages, shortened, (EchTextStyle){22, pages.palette->ink, .bold = TRUE}, 12);
  return pages;
}

void ech_pages_end(EchPages *pages) {
  double y = ECH_PAGE_HEIGHT - 36;
  EchTextStyle style = {8, pages->palette->faint_ink, .width = ECH_BODY_WIDTH - 80};
  draw_rule(pages, y - 10, pages->palette->rule);
  ech_text_draw(pages->cr, pages->title, ECH_PAGE_MARGIN, y, &style);
  g_autofree char *number = g_strdup_printf(_("Page %u"), pages->number++);
  style.align = ECH_ALIGN_RIGHT;
  ech_text_draw(pages->cr, number, ECH_PAGE_WIDTH - ECH_PAGE_MARGIN, y, &style);
  if (pages->kept)
    g_ptr_array_add(pages->kept, cairo_pop_group(pages->cr));
  else
    cairo_show_page(pages->cr);
}

static void turn(EchPages *pages) {
  ech_pages_end(pages);
  if (pages->kept)
    cairo_push_group(pages->cr);
  pages->y = ECH_PAGE_MARGIN;
}

void ech_pages_keep(EchPages *pages, double height) {
  if (pages->y + height > ECH_BODY_BOTTOM && pages->y > ECH_PAGE_MARGIN)
    turn(pages);
}

EchRect ech_pages_take(EchPages *pages, double height) {
  ech_pages_keep(pages, height);
  EchRect area = {ECH_PAGE_MARGIN, pages->y, ECH_BODY_WIDTH, height};
  pages->y += height + GAP;
  return area;
}

void ech_pages_heading(EchPages *pages, const char *text, double following) {
  ech_pages_keep(pages, 40 + following);
  if (pages->y > ECH_PAGE_MARGIN)
    pages->y += 13;
  pour(pages, text, (EchTextStyle){13.5, pages->palette->ink, .bold = TRUE}, 5);
}

void ech_pages_paragraph(EchPages *pages, const char *text) {
  pour(pages, text, (EchTextStyle){BODY_SIZE, pages->palette->ink}, GAP);
}

void ech_pages_note(EchPages *pages, const char *text) {
  pour(pages, text, (EchTextStyle){8, pages->palette->faint_ink}, GAP);
}

void ech_pages_fact(EchPages *pages, const char *label, const char *text) {
  EchTextStyle left = {9, pages->palette->faint_ink, .width = LABEL_WIDTH - GAP, .wrap = TRUE};
  EchTextStyle right = {9, pages->palette->ink, .width = ECH_BODY_WIDTH - LABEL_WIDTH,
                        .wrap = TRUE};
  double height = fmax(ech_text_height(label, &left), ech_text_height(text, &right)) + 6;
  ech_pages_keep(pages, height);
  ech_text_draw_block(pages->cr, label, ECH_PAGE_MARGIN, pages->y + 3, &left);
  ech_text_draw_block(pages->cr, text, ECH_PAGE_MARGIN + LABEL_WIDTH, pages->y + 3, &right);
  pages->y += height;
  draw_rule(pages, pages->y, pages->palette->rule);
}

void ech_pages_chart(EchPages *pages, const EchChart *chart) {
  EchChart printed = *chart;
  printed.text_size = 8;
  ech_chart_draw(&printed, pages->cr, ech_pages_take(pages, ECH_CHART_HEIGHT), pages->palette);
}

EchRect ech_page_table_get_cell(const EchPageTable *table, guint column) {
  double before = 0, total = 0;
  for (guint i = 0; i < ECH_PAGE_COLUMNS; i++) {
    before += i < column ? table->columns[i].share : 0;
    total += table->columns[i].share;
  }
  return (EchRect){ECH_PAGE_MARGIN + ECH_BODY_WIDTH * before / total + CELL_PADDING,
                   table->pages->y - table->row_height,
                   ECH_BODY_WIDTH * table->columns[column].share / total - 2 * CELL_PADDING,
                   table->row_height};
}

static double find_anchor(EchRect cell, EchAlign align) {
  return cell.x + (align == ECH_ALIGN_RIGHT ? cell.width : 0);
}

static void draw_titles(EchPageTable *table, double following) {
  EchPages *pages = table->pages;
  EchTextStyle styles[ECH_PAGE_COLUMNS];
  double heights[ECH_PAGE_COLUMNS] = {0}, tallest = 0;
  for (guint i = 0; i < ECH_PAGE_COLUMNS; i++) {
    styles[i] = (EchTextStyle){8,
                               pages->palette->faint_ink,
                               TRUE,
                               table->columns[i].align,
                               ech_page_table_get_cell(table, i).width,
                               TRUE};
    if (table->columns[i].share > 0)
      heights[i] = ech_text_height(table->columns[i].title, &styles[i]);
    tallest = fmax(tallest, heights[i]);
  }
  ech_pages_keep(pages, tallest + 4 + following);
  pages->y += tallest + 4;
  for (guint i = 0; i < ECH_PAGE_COLUMNS; i++)
    if (table->columns[i].share > 0)
      ech_text_draw_block(pages->cr, table->columns[i].title,
                          find_anchor(ech_page_table_get_cell(table, i), styles[i].align),
                          pages->y - 3 - heights[i], &styles[i]);
  draw_rule(pages, pages->y, pages->palette->faint_ink);
}

/* A figure shrinks to fit, since a cut one would read as another. A name wraps, within reason. */
static EchTextStyle fit_cell(const EchPageTable *table, guint column, const EchPageRow *row) {
  double room = ech_page_table_get_cell(table, column).width;
  EchTextStyle style = {TABLE_SIZE, table->pages->palette->ink, row->bold,
                        table->columns[column].align};
  double width = ech_text_width(row->cells[column], &style);
  if (style.align == ECH_ALIGN_RIGHT) {
    style.size *= CLAMP(room / width, 0.3, 1);
  } else {
    style.width = room;
    style.wrap = width > room && width < MAX_CELL_LINES * room;
  }
  return style;
}

void ech_page_table_add(EchPageTable *table, EchPageRow row) {
  EchPages *pages = table->pages;
  EchTextStyle styles[ECH_PAGE_COLUMNS] = {{0}};
  double height = ROW_HEIGHT;
  for (guint i = 0; i < ECH_PAGE_COLUMNS; i++) {
    if (row.cells[i] && table->columns[i].share > 0)
      styles[i] = fit_cell(table, i, &row);
    if (styles[i].wrap)
      height = fmax(height, ech_text_height(row.cells[i], &styles[i]) + CELL_PADDING);
  }
  guint following = table->n_rows + LEAST_ROWS == table->length ? LEAST_ROWS - 1 : 0;
  double needed = height + following * ROW_HEIGHT;
  if (table->n_rows++ == 0 || pages->y + needed > ECH_BODY_BOTTOM)
    draw_titles(table, fmax(needed, LEAST_ROWS * ROW_HEIGHT));
  table->row_height = height;
  pages->y += height;
  for (guint i = 0; i < ECH_PAGE_COLUMNS; i++) {
    if (styles[i].size > 0)
      ech_text_draw(pages->cr, row.cells[i],
                    find_anchor(ech_page_table_get_cell(table, i), styles[i].align),
                    pages->y - height / 2, &styles[i]);
    g_free(row.cells[i]);
  }
  draw_rule(pages, pages->y, pages->palette->rule);
}

void ech_page_table_end(EchPageTable *table) { table->pages->y += GAP; }

void ech_page_table_draw_bar(const EchPageTable *table, guint column, double part, double whole,
                             EchColour colour) {
  cairo_t *cr = table->pages->cr;
  EchRect cell = ech_page_table_get_cell(table, column);
  const EchColour colours[] = {table->pages->palette->panel, colour};
  const double shares[] = {1, whole > 0 ? part / whole : 0};
  for (guint i = 0; i < G_N_ELEMENTS(shares); i++) {
    ech_set_colour(cr, colours[i]);
    cairo_rectangle(cr, cell.x + 8, cell.y + cell.height / 2 - 3, (cell.width - 8) * shares[i], 6);
    cairo_fill(cr);
  }
}
