/* A sortable table of figures to read.
 *
 * Signals:
 *   "chosen" (row)  the user selected a row
 *   "activated"     the user double-clicked that row, or pressed Enter on it */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define ECH_TYPE_FIGURE_TABLE (ech_figure_table_get_type())
G_DECLARE_FINAL_TYPE(EchFigureTable, ech_figure_table, ECH, FIGURE_TABLE, AdwBin)

/* `types` has a letter for each column: 't' for text, 'n' for numbers and 'l' for a level's symbol.
 * The titles are untranslated, and may be NULL. */
EchFigureTable *ech_figure_table_new(EchSession *session, const char *name, const char *types,
                                     const char *const *titles);

/* Cells are added row by row, and replace those on show at ech_figure_table_show(). */
void ech_figure_table_add_text(EchFigureTable *self, const char *text);
/* Takes the text; the column sorts by the number. */
void ech_figure_table_add_number(EchFigureTable *self, double number, char *text);
void ech_figure_table_add_amount(EchFigureTable *self, double number);
void ech_figure_table_add_level(EchFigureTable *self, const EchProblem *problem, guint level);
void ech_figure_table_show(EchFigureTable *self);

void ech_figure_table_set_title(EchFigureTable *self, guint column, const char *title);
void ech_figure_table_show_column(EchFigureTable *self, guint column, gboolean visible);
void ech_figure_table_sort(EchFigureTable *self, guint column, GtkSortType order);
/* The selected row, counted in the order of adding, or -1. */
int ech_figure_table_get_chosen(EchFigureTable *self);
/* Selects such a row, or for -1 the one at the top, and emits nothing. */
void ech_figure_table_choose(EchFigureTable *self, int row);
