/* What an empty window offers: samples, recent projects and a place to drop a spreadsheet. */
#pragma once

#include <adwaita.h>

#define ECH_TYPE_WELCOME (ech_welcome_get_type())
G_DECLARE_FINAL_TYPE(EchWelcome, ech_welcome, ECH, WELCOME, AdwBin)

GtkWidget *ech_welcome_new(void);
