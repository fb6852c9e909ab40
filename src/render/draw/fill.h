/* Fills very many polygons. */
#pragma once

#include "render/draw/canvas.h"

/* Points are the view's pixels, and `ends` has the index after each ring's last. On an image, a
 * pixel belongs to the polygon that holds its centre, so neighbours meet without a seam. `scratch`
 * is a zeroed array of bytes, kept between calls. */
void ech_canvas_fill(EchCanvas *canvas, const EchPoint *points, const guint *ends, guint n_rings,
                     EchColour colour, GArray *scratch);
/* Fills a rectangle of the view's pixels in the same way. */
void ech_canvas_fill_box(EchCanvas *canvas, EchRect box, EchColour colour);
