/* The rows of a table, as a GtkSelectionModel over the session's selection. An item stands for a
 * position and holds no data, so a change of order or contents disturbs neither scroll nor focus.
 */
#pragma once

#include "app/session/session.h"

#define ECH_TYPE_ROWS (ech_rows_get_type())
G_DECLARE_FINAL_TYPE(EchRows, ech_rows, ECH, ROWS, GObject)

EchRows *ech_rows_new(EchSession *session, EchRole role);

/* Takes the place indices (guint) to show, in order. */
void ech_rows_set_order(EchRows *self, GArray *order);
guint ech_rows_get_place(EchRows *self, guint position);
/* GTK_INVALID_LIST_POSITION when no selected place is shown. */
guint ech_rows_find_selected(EchRows *self);
/* The selected places among those shown. */
GtkBitset *ech_rows_dup_selected(EchRows *self);
/* Tells the view that the session's selection has changed. */
void ech_rows_follow_selection(EchRows *self);
/* TRUE while a click or key in this table is changing the selection. */
gboolean ech_rows_is_selecting(EchRows *self);
