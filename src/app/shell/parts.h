/* Fills an empty window with its views, panels, menus and actions. */
#pragma once

#include "app/window/window.h"

void ech_window_add_parts(EchWindow *window);
/* Asks about work that a crash has left behind, if there is any. */
void ech_window_offer_recovery(EchWindow *window);
