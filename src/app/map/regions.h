/* Zones and study areas from polygons, whether read or drawn, and the choice of how areas are
 * shaded. */
#pragma once

#include "app/session/session.h"

typedef enum { ECH_USE_AS_ZONES, ECH_USE_AS_STUDY_AREA } EchRegionUse;

/* One undo step. */
gboolean ech_command_use_polygons(EchSession *session, EchRegionUse use, const EchPlaces *polygons,
                                  GError **error);
/* A popover that asks what a drawn line round some places is for, or NULL if it encloses nothing.
 */
GtkWidget *ech_region_form_new(EchSession *session, const EchPoint *corners, guint count);

/* Lets a menu button offer the shadings, and shows it only while there is a choice. */
void ech_shading_button_follow(GtkWidget *button, EchSession *session);
