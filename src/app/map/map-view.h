/* The map of the open project, with its tools for editing. */
#pragma once

#include "app/session/session.h"

#define ECH_TYPE_MAP_VIEW (ech_map_view_get_type())
G_DECLARE_FINAL_TYPE(EchMapView, ech_map_view, ECH, MAP_VIEW, GtkWidget)

GtkWidget *ech_map_view_new(EchSession *session);
