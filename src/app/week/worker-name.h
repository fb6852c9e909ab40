/* A small form for a worker's name. */
#pragma once

#include "app/session/session.h"

#include <gtk/gtk.h>

/* Enter makes one undo step. The caller gives the popover a parent. */
GtkWidget *ech_worker_name_popover_new(EchSession *session, guint worker);
