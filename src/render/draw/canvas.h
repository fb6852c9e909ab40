/* Draws very many symbols and thin lines. Cairo takes tens of microseconds for each, so on an
 * image they go straight into the pixels; on SVG and PDF they stay vectors up to a sane count. */
#pragma once

#include "render/draw/symbols.h"
#include "render/draw/view.h"

/* Symbols come in sizes a fourteenth apart, so that few stamps serve for all. */
#define ECH_STEPS_PER_DOUBLING 10
#define ECH_N_SIZE_STEPS 64

typedef struct {
  EchSymbol symbol;
  int rank;
  guint size_step;
} EchMark;

guint ech_size_to_step(double size);
double ech_step_to_size(guint step);

typedef struct {
  EchColour colour;
  double width;
  double dash; /* the length of each dash and gap; 0 for a solid line */
} EchPen;

/* Symbols drawn ahead. */
typedef struct EchStamps EchStamps;

EchStamps *ech_stamps_new(void);
void ech_stamps_free(EchStamps *stamps);

/* Premultiplied pixels, of which those from `left` and `top` up to `right` and `bottom` may change.
 */
typedef struct {
  guint32 *pixels;
  int stride;
  int left, top, right, bottom;
} EchRaster;

typedef struct {
  cairo_t *cr; /* for all else; may be used between the calls below */
  const EchView *view;
  const EchPalette *palette;
  EchTransform transform;
  EchRect visible;
  EchRaster raster; /* has no pixels when drawing vectors */
  double scale;     /* from the view's pixels to the raster's */
  EchPoint offset;
  EchStamps *stamps;
  cairo_t *target; /* set while `cr` draws on a scratch image */
} EchCanvas;

/* `load` is roughly the number of symbols and lines to come. */
EchCanvas ech_canvas_begin(cairo_t *cr, const EchView *view, const EchPalette *palette,
                           EchStamps *stamps, guint load);
void ech_canvas_end(EchCanvas *canvas);

/* Positions are the view's pixels, and may lie far outside it. */
void ech_canvas_mark(EchCanvas *canvas, EchMark mark, EchPoint centre);
void ech_canvas_line(EchCanvas *canvas, const EchPoint *points, guint count, const EchPen *pen);
/* Adds a polygon to the path of `cr`. */
void ech_canvas_trace(EchCanvas *canvas, const EchPoint *points, guint count);

void ech_pen_apply(const EchPen *pen, cairo_t *cr);
