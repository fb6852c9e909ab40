/* A level of facilities, as the panels show it. */
#pragma once

#include "app/session/session.h"

/* The symbol that the map uses. Level 0 draws nothing. */
GtkWidget *ech_level_icon_new(EchSession *session, guint level);
void ech_level_icon_set_level(GtkWidget *icon, guint level);

/* The symbol, and the level's name in an entry. */
GtkWidget *ech_level_name_new(EchSession *session, guint level);
/* The level's name alone, in a label that follows it. */
GtkWidget *ech_level_label_new(EchSession *session, guint level);

/* Shows the widget only while the problem has this level. */
GtkWidget *ech_show_with_level(GtkWidget *widget, EchSession *session, guint level);
