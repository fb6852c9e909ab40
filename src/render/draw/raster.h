/* The pixel loops behind the canvas. Positions are the raster's own. */
#pragma once

#include "render/draw/canvas.h"

/* A stamp is fastest when its width is a multiple of this. */
#define ECH_STAMP_GROUP 4

/* Multiplies all four channels by a share of 256, two at a time. */
static inline guint32 ech_scale_pixel(guint32 pixel, guint32 share) {
  return (((pixel & 0xff00ff) * share >> 8) & 0xff00ff) |
         ((((pixel >> 8) & 0xff00ff) * share) & 0xff00ff00);
}

static inline guint32 ech_blend_pixel(guint32 below, guint32 above) {
  return above + ech_scale_pixel(below, 256 - (above >> 24));
}

/* Lays an image over the raster, with its top left pixel at x, y. */
void ech_raster_stamp(const EchRaster *raster, const guint32 *image, int width, int height, int x,
                      int y);

typedef struct {
  guint32 colour; /* premultiplied */
  float width, dash;
} EchRasterPen;

EchRasterPen ech_raster_pen(const EchPen *pen, double scale);

/* A smooth line with square ends. `travelled` is the length of line before it, for the dashes. */
void ech_raster_segment(const EchRaster *raster, EchPoint from, EchPoint to,
                        const EchRasterPen *pen, double travelled);
