/* A sortable table of figures to read. Signal "chosen" (row): the user selected a row. */
#pragma once

#include <adwaita.h>

#define ECH_TYPE_FIGURES (ech_figures_get_type())
G_DECLARE_FINAL_TYPE(EchFigures, ech_figures, ECH, FIGURES, AdwBin)

/* `types` has a 't' for each column of text and an 'n' for each of numbers; the titles are
 * untranslated. */
EchFigures *ech_figures_new(const char *name, const char *types, const char *const *titles);

/* Cells are added row by row, and replace those on show at ech_figures_show(). */
void ech_figures_add_text(EchFigures *self, const char *text);
/* Takes the text; the column sorts by the number. */
void ech_figures_add_number(EchFigures *self, double number, char *text);
void ech_figures_add_amount(EchFigures *self, double number);
void ech_figures_show(EchFigures *self);

void ech_figures_sort(EchFigures *self, guint column, GtkSortType order);
/* The selected row, counted in the order of adding, or -1. */
int ech_figures_get_chosen(EchFigures *self);
