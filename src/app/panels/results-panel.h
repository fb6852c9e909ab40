/* The panel that says how good the plan is. */
#pragma once

#include "app/session/session.h"

#define ECH_TYPE_RESULTS_PANEL (ech_results_panel_get_type())
G_DECLARE_FINAL_TYPE(EchResultsPanel, ech_results_panel, ECH, RESULTS_PANEL, GtkBox)

GtkWidget *ech_results_panel_new(EchSession *session);
