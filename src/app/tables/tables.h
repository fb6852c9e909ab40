/* The tables of demand points and sites, linked to the selection. */
#pragma once

#include "app/session.h"

#define ECH_TYPE_TABLES (ech_tables_get_type())
G_DECLARE_FINAL_TYPE(EchTables, ech_tables, ECH, TABLES, GtkBox)

GtkWidget *ech_tables_new(EchSession *session);
