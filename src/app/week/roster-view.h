/* The weekly grid as a scrollable widget, in which shifts are moved by pointer or keyboard. */
#pragma once

#include "app/session/session.h"
#include "app/week/shift-move.h"

#include <echelon/score.h>

#define ECH_TYPE_ROSTER_VIEW (ech_roster_view_get_type())
G_DECLARE_FINAL_TYPE(EchRosterView, ech_roster_view, ECH, ROSTER_VIEW, GtkWidget)

GtkWidget *ech_roster_view_new(EchSession *session);

/* Of the roster on show, or NULL. Up to date for any later follower of the session's "changed". */
const EchRosterScore *ech_roster_view_get_score(EchRosterView *self);
/* Where a slot lies in the widget, which may be out of sight. */
cairo_rectangle_t ech_roster_view_locate(EchRosterView *self, EchShiftSlot slot);
