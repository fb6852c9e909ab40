/* A level of facilities, as the panels show it. */
#pragma once

#include "app/session/session.h"

/* The symbol that the map uses. Level 0 draws nothing. */
GtkWidget *ech_level_icon_new(EchSession *session, guint level);
void ech_level_icon_set_level(GtkWidget *icon, guint level);

/* The symbol, and the level's name in an entry. */
GtkWidget *ech_level_name_new(EchSession *session, guint level);
