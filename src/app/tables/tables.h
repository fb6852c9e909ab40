/* The tables of demand points and sites, linked to the selection. */
#pragma once

#include "app/session/session.h"

#define ECH_TYPE_PLACE_TABLES (ech_place_tables_get_type())
G_DECLARE_FINAL_TYPE(EchPlaceTables, ech_place_tables, ECH, PLACE_TABLES, GtkBox)

GtkWidget *ech_tables_new(EchSession *session);
