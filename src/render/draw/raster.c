#include "render/draw/raster.h"

#include <string.h>

typedef guint32 Pixels __attribute__((vector_size(ECH_STAMP_GROUP * 4)));
typedef guint16 Channels __attribute__((vector_size(ECH_STAMP_GROUP * 4)));

/* The same as ech_blend_pixel(), for several pixels at once. */
static inline void blend_group(guint32 *pixels, const guint32 *image) {
  Pixels below, above;
  memcpy(&below, pixels, sizeof below);
  memcpy(&above, image, sizeof above);
  Pixels share = 256 - (above >> 24);
  Channels shares = (Channels)(share | share << 16), channels = (Channels)below;
  below = above + (Pixels)((channels & 255) * shares >> 8 | ((channels >> 8) * shares & 0xff00));
  memcpy(pixels, &below, sizeof below);
}

void ech_raster_stamp(const EchRaster *raster, const guint32 *image, int width, int height, int x,
                      int y) {
  int first = MAX(raster->left - x, 0), end = MIN(raster->right - x, width);
  int end_row = MIN(raster->bottom - y, height);
  for (int row = MAX(raster->top - y, 0); row < end_row; row++) {
    guint32 *pixels = raster->pixels + (gsize)(y + row) * raster->stride;
    int column = first;
    for (; column + ECH_STAMP_GROUP <= end; column += ECH_STAMP_GROUP)
      blend_group(&pixels[x + column], &image[row * width + column]);
    for (; column < end; column++)
      pixels[x + column] = ech_blend_pixel(pixels[x + column], image[row * width + column]);
  }
}

EchRasterPen ech_raster_pen(const EchPen *pen, double scale) {
  double alpha = pen->colour.alpha * 255;
  return (EchRasterPen){
      .colour = (guint32)alpha << 24 | (guint32)(pen->colour.red * alpha) << 16 |
                (guint32)(pen->colour.green * alpha) << 8 | (guint32)(pen->colour.blue * alpha),
      .width = (float)(pen->width * scale),
      .dash = (float)(pen->dash * scale),
  };
}

/* One direction of the raster. */
typedef struct {
  float from, to, low, high;
  gsize stride;
} Axis;

/* Walks along the axis on which the line is longer, and covers a short span across it. */
static void walk(guint32 *pixels, Axis along, Axis across, const EchRasterPen *pen,
                 float travelled) {
  float slope = (across.to - across.from) / (along.to - along.from);
  float stretch = sqrtf(1 + slope * slope), half = pen->width * stretch / 2;
  float start = MAX(MIN(along.from, along.to), along.low);
  float end = MIN(MAX(along.from, along.to), along.high);
  guint32 colour = pen->colour;
  for (int step = (int)start; (float)step < end; step++) {
    float enter = MAX((float)step, start), leave = MIN((float)step + 1, end);
    float run = (enter + leave) / 2 - along.from;
    if (pen->dash > 0 && (int)((travelled + fabsf(run) * stretch) / pen->dash) % 2)
      continue;
    float middle = across.from + run * slope, weight = (leave - enter) * 256;
    float near = MAX(middle - half, across.low), far = MIN(middle + half, across.high);
    for (int cell = (int)near; (float)cell < far && near < far; cell++) {
      float cover = MIN((float)cell + 1, far) - MAX((float)cell, near);
      guint32 *pixel = pixels + step * along.stride + cell * across.stride;
      *pixel = ech_blend_pixel(*pixel, ech_scale_pixel(colour, (guint32)(int)(cover * weight)));
    }
  }
}

void ech_raster_segment(const EchRaster *raster, EchPoint from, EchPoint to,
                        const EchRasterPen *pen, double travelled) {
  Axis x = {(float)from.x, (float)to.x, (float)raster->left, (float)raster->right, 1};
  Axis y = {(float)from.y, (float)to.y, (float)raster->top, (float)raster->bottom, raster->stride};
  gboolean steep = fabsf(y.to - y.from) > fabsf(x.to - x.from);
  Axis along = steep ? y : x;
  if (along.from == along.to || MAX(along.from, along.to) <= along.low ||
      MIN(along.from, along.to) >= along.high)
    return;
  walk(raster->pixels, along, steep ? x : y, pen,
       pen->dash > 0 ? (float)fmod(travelled, 2.0 * pen->dash) : 0);
}
