/* The controls of capacities, for coverage and supply. */
#pragma once

#include "app/session/session.h"

#include <gtk/gtk.h>

/* Switches them on with first figures, and off. */
GtkWidget *ech_capacity_switch_new(EchSession *session);
/* A list row with each level's figure and the choice of single sources, on show while they are on.
 * It is made for the kind of problem that the session has now. */
GtkWidget *ech_capacity_row_new(EchSession *session);
