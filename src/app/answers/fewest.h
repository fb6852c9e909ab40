/* Finds the fewest facilities that reach a chosen share or distance, and adopts that plan. */
#pragma once

#include "app/session/session.h"

/* `levels` is the drop-down that says which level's count varies. */
GtkWidget *ech_fewest_row_new(EchSession *session, GtkDropDown *levels);
