/* What the tests of the map share. Positions are pixels of the canvas. */
#pragma once

#include "app/map/map-canvas.h"
#include "app/towns.h"

/* About as large as between the window's panels, which also keeps the tests quick. */
GtkWidget *map_new_small(EchSession *session);

EchMapCanvas *map_get_canvas(Desk *desk);
void map_await_picture(Desk *desk);
void map_open_towns(Desk *desk);
EchPoint map_locate(Desk *desk, EchRole role, guint index);
void map_click(Desk *desk, EchPoint at, int button);
EchPoint beside(EchPoint pixel, double right, double down);
gboolean is_near(EchPoint a, EchPoint b);
