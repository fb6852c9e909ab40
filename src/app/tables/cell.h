/* A table cell that turns into a text field while it is edited.
 *
 * Signal "edited" (id, text, step), returning whether the text was accepted. `step` is 1 or -1 when
 * Tab or Shift+Tab asks for the next field, else 0. */
#pragma once

#include <gtk/gtk.h>

#define ECH_TYPE_EDITABLE_CELL (ech_editable_cell_get_type())
G_DECLARE_FINAL_TYPE(EchEditableCell, ech_editable_cell, ECH, EDITABLE_CELL, GtkBox)

GtkWidget *ech_editable_cell_new(gboolean numeric);
void ech_editable_cell_set_text(EchEditableCell *self, const char *text);
/* The id comes back in "edited", as the cell may show another place by then. */
void ech_editable_cell_edit(EchEditableCell *self, const char *id, const char *title,
                            const char *text);
void ech_editable_cell_cancel(EchEditableCell *self);
