/* The map layer that shows the scene. A frame only places the last finished picture under the
 * present view, while the next is painted in the background; so no layer, however slow, stalls a
 * pan or a drag. */
#pragma once

#include "app/map/place-text.h"
#include "app/session/session.h"
#include "render/scene.h"

#include <shumate/shumate.h>

#define ECH_TYPE_MAP_CANVAS (ech_map_canvas_get_type())
G_DECLARE_FINAL_TYPE(EchMapCanvas, ech_map_canvas, ECH, MAP_CANVAS, ShumateLayer)

/* Emits "painted" for each new picture. */
EchMapCanvas *ech_map_canvas_new(EchSession *session, ShumateViewport *viewport);

/* Leaves out the built-in map, so that tiles show through. NULL brings it back. */
void ech_map_canvas_set_tile_credit(EchMapCanvas *self, const char *credit);
/* Keeps names from under a widget in a top corner, which must last while the canvas is mapped. */
void ech_map_canvas_note_bar(EchMapCanvas *self, GtkWidget *bar);
/* Whether the picture on show is that of the session's present state and of this view. */
gboolean ech_map_canvas_is_current(EchMapCanvas *self);

EchView ech_map_canvas_get_view(EchMapCanvas *self);
/* Fits the data, and goes on doing so as the widget changes size, until the view is moved. */
void ech_map_canvas_fit(EchMapCanvas *self);
/* Whether the view is such a fit, and of the main body alone. */
gboolean ech_map_canvas_leaves_places_out(EchMapCanvas *self);
/* Takes in the far places too. */
void ech_map_canvas_show_all(EchMapCanvas *self);
/* Centres a point of the world, near enough to see its surroundings. */
void ech_map_canvas_close_in(EchMapCanvas *self, EchPoint world);
void ech_map_canvas_pan(EchMapCanvas *self, double right, double down);
void ech_map_canvas_zoom(EchMapCanvas *self, double levels);

/* The main thread's own scene, for hits and positions; it is never drawn. */
EchScene *ech_map_canvas_get_scene(EchMapCanvas *self);
const EchProjection *ech_map_canvas_get_projection(EchMapCanvas *self);
EchPlanView ech_map_canvas_get_shown(EchMapCanvas *self);
EchPoint ech_map_canvas_get_middle(EchMapCanvas *self);
EchPoint ech_map_canvas_locate(EchMapCanvas *self, EchRole role, guint index);
EchPoint ech_map_canvas_to_pixel(EchMapCanvas *self, EchPoint point);
EchPoint ech_map_canvas_from_pixel(EchMapCanvas *self, EchPoint pixel);
/* Adds the places inside a rectangle to the selection. */
void ech_map_canvas_select_inside(EchMapCanvas *self, EchRect pixels);
