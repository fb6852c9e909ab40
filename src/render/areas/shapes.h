/* Outlines laid out in the world, each at its first drawing. */
#pragma once

#include "model/space/outline.h"
#include "render/draw/canvas.h"

typedef struct {
  EchOutline *outline;
  EchRect box;
  EchPoint world[];
} EchWorldShape;

/* A table of shapes by their outlines, for one projection. */
GHashTable *ech_shapes_new(void);
/* Finds a shape, or moves it over from `earlier`, or makes it. */
const EchWorldShape *ech_shapes_get(GHashTable *shapes, GHashTable *earlier,
                                    const EchOutline *outline, const EchProjection *projection);

typedef struct {
  EchCanvas *canvas;
  GArray *pixels, *scratch;
} EchShapePainter;

EchShapePainter ech_shape_painter_begin(EchCanvas *canvas);
void ech_shape_painter_end(EchShapePainter *painter);
gboolean ech_shape_is_seen(const EchWorldShape *shape, const EchCanvas *canvas);
void ech_shape_fill(EchShapePainter *painter, const EchWorldShape *shape, EchColour colour);
void ech_shape_stroke(EchShapePainter *painter, const EchWorldShape *shape, const EchPen *pen);

/* The shorter side of its box, in pixels. */
static inline double ech_shape_get_size(const EchWorldShape *shape, const EchCanvas *canvas) {
  return MIN(shape->box.width, shape->box.height) * canvas->transform.scale;
}
