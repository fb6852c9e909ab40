/* One table, of demand points or of sites. */
#pragma once

#include "app/map/place-text.h"
#include "app/tables/rows.h"

#define ECH_TYPE_TABLE_VIEW (ech_table_view_get_type())
G_DECLARE_FINAL_TYPE(EchTableView, ech_table_view, ECH, TABLE_VIEW, GtkBox)

/* `shown` belongs to the caller, who refreshes the table on show whenever it changes. */
GtkWidget *ech_table_view_new(EchSession *session, EchRole role, const EchPlanView *shown);
void ech_table_view_refresh(EchTableView *self, const char *search);
EchRows *ech_table_view_get_rows(EchTableView *self);
void ech_table_view_scroll_to_selection(EchTableView *self);
/* Starts typing in the first selected row. */
void ech_table_view_edit_selection(EchTableView *self);
