/* The panel in which the planner sets the rules. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_rules_panel_new(EchSession *session);
