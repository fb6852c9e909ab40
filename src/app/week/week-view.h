/* What a workforce project shows in the map's place: its roster, and its jobs and contracts. */
#pragma once

#include "app/session/session.h"

#define ECH_TYPE_WEEK_VIEW (ech_week_view_get_type())
G_DECLARE_FINAL_TYPE(EchWeekView, ech_week_view, ECH, WEEK_VIEW, GtkBox)

GtkWidget *ech_week_view_new(EchSession *session);
