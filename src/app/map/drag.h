/* A drag in progress, drawn over the map. What it holds follows the pointer at once; its effect on
 * the plan is worked out in the background and previewed as often as that allows. Positions are
 * pixels of the canvas. */
#pragma once

#include "app/map/map-canvas.h"

#define ECH_TYPE_DRAG (ech_drag_get_type())
G_DECLARE_FINAL_TYPE(EchDrag, ech_drag, ECH, DRAG, GtkDrawingArea)

/* Emits "told" when ech_drag_dup_hint() has something new to say. */
EchDrag *ech_drag_new(EchSession *session, EchMapCanvas *canvas);

/* Moves the whole selection, of which `held` is under the pointer. */
void ech_drag_begin_places(EchDrag *self, EchHit held, EchPoint from);
void ech_drag_begin_facility(EchDrag *self, EchHit held, EchPoint from);
void ech_drag_begin_ring(EchDrag *self, EchHit held, EchPoint from);
/* Adds what the band encloses to the selection. */
void ech_drag_begin_band(EchDrag *self, EchPoint from);
/* Draws a line round a zone or the study area, and then asks which it is. */
void ech_drag_begin_lasso(EchDrag *self, EchPoint from);
/* A new site of a level, or for level 0 a new demand point. */
void ech_drag_begin_new(EchDrag *self, guint level, EchPoint from);

/* These do nothing when no drag is in progress. */
void ech_drag_move(EchDrag *self, EchPoint to);
void ech_drag_finish(EchDrag *self);
void ech_drag_cancel(EchDrag *self);

gboolean ech_drag_is_active(EchDrag *self);
/* What letting go would do, or NULL. */
char *ech_drag_dup_hint(EchDrag *self);
