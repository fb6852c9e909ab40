/* How the project measures travel: straight lines, roads, rasters or the user's own table. */
#pragma once

#include "app/session/session.h"

/* An AdwPreferencesGroup for the side panel. It hides itself in a workforce project. */
GtkWidget *ech_travel_group_new(EchSession *session);

/* For dropped or opened files. Both work in the background, and end in an undo step or a message.
 * ech_is_roads_file() tells a road file by its name; NULL stands for the session's roads. */
void ech_travel_open_roads(EchSession *session, const char *path);
void ech_travel_open_matrix(GtkWindow *window, EchSession *session, const char *path);

typedef void (*EchOpenTablesFunc)(GtkWindow *window, EchSession *session, const char *const *paths);

/* For dropped tables: opens those for travel over land, or a lone table that evidently holds costs
 * between the project's places, and hands anything else to `otherwise`. `paths` ends with NULL. */
void ech_travel_open_tables(GtkWindow *window, EchSession *session, const char *const *paths,
                            EchOpenTablesFunc otherwise);
