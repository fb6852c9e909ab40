/* The preview through which places enter a project from a map, and not from a table. */
#pragma once

#include "app/session/session.h"

#include <gtk/gtk.h>

/* Offers an OpenStreetMap file's people, facilities and roads. */
void ech_start_from_extract(GtkWindow *parent, EchSession *session, const char *path,
                            gboolean wants_people);
void ech_start_from_country(GtkWindow *parent, EchSession *session);
