/* The popover that edits one place. */
#pragma once

#include "app/session/session.h"

/* Edits the selected place; NULL unless exactly one is selected. */
GtkWidget *ech_place_editor_new(EchSession *session);
