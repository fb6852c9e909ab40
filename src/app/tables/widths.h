/* How wide a table's columns are, so that the edge of the view never cuts through one. */
#pragma once

#include "app/tables/columns.h"

#include <gtk/gtk.h>

/* Fills in a width for each column, and 0 for those that do not apply. Columns that lie beyond
 * `room` are reached by scrolling. The widget gives the font. */
void ech_columns_fit(GtkWidget *widget, const EchPlanView *shown, EchRole role, int room,
                     int widths[ECH_MAX_COLUMNS]);
