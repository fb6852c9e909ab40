#include "render/draw/fill.h"

#include "render/draw/raster.h"

typedef struct {
  int left, top, right, bottom;
} Bounds;

/* The first pixel whose centre is not before a position, within limits. */
static inline int find_pixel(double position, int least, int most) {
  position -= 0.5;
  if (!(position > least) || position >= most)
    return position >= most ? most : least;
  int whole = (int)position;
  return whole + (whole < position);
}

static inline EchPoint to_raster(const EchCanvas *canvas, EchPoint point) {
  return (EchPoint){point.x * canvas->scale + canvas->offset.x,
                    point.y * canvas->scale + canvas->offset.y};
}

static Bounds find_bounds(const EchCanvas *canvas, EchPoint low, EchPoint high) {
  const EchRaster *raster = &canvas->raster;
  low = to_raster(canvas, low);
  high = to_raster(canvas, high);
  return (Bounds){find_pixel(low.x, raster->left, raster->right),
                  find_pixel(low.y, raster->top, raster->bottom),
                  find_pixel(high.x, raster->left, raster->right),
                  find_pixel(high.y, raster->top, raster->bottom)};
}

static guint32 premultiply(EchColour colour) {
  double alpha = 255 * colour.alpha;
  return (guint32)alpha << 24 | (guint32)(colour.red * alpha) << 16 |
         (guint32)(colour.green * alpha) << 8 | (guint32)(colour.blue * alpha);
}

/* Flips a flag in each row that the side crosses, at the first pixel to its right. */
static void mark_side(guint8 *flips, Bounds bounds, EchPoint low, EchPoint high) {
  int first = find_pixel(low.y, bounds.top, bounds.bottom);
  int end = find_pixel(high.y, bounds.top, bounds.bottom), width = bounds.right - bounds.left + 1;
  for (int y = first; y < end; y++) {
    double x = low.x + (y + 0.5 - low.y) / (high.y - low.y) * (high.x - low.x);
    flips[(y - bounds.top) * width + find_pixel(x, bounds.left, bounds.right) - bounds.left] ^= 1;
  }
}

/* Leaves the flags zeroed. */
static void paint_rows(const EchRaster *raster, guint8 *flips, Bounds bounds, guint32 colour) {
  for (int y = bounds.top; y < bounds.bottom; y++) {
    guint32 *pixels = raster->pixels + (gsize)y * raster->stride;
    guint8 inside = 0;
    for (int x = bounds.left; x < bounds.right; x++) {
      inside ^= *flips;
      *flips++ = 0;
      if (inside)
        pixels[x] = ech_blend_pixel(pixels[x], colour);
    }
    *flips++ = 0;
  }
}

static void fill_pixels(EchCanvas *canvas, const EchPoint *points, const guint *ends, guint n_rings,
                        EchColour colour, GArray *scratch) {
  EchPoint low = *points, high = *points;
  for (guint i = 1; i < ends[n_rings - 1]; i++) {
    low = (EchPoint){MIN(low.x, points[i].x), MIN(low.y, points[i].y)};
    high = (EchPoint){MAX(high.x, points[i].x), MAX(high.y, points[i].y)};
  }
  Bounds bounds = find_bounds(canvas, low, high);
  if (bounds.right <= bounds.left || bounds.bottom <= bounds.top)
    return;
  guint size = (guint)(bounds.right - bounds.left + 1) * (bounds.bottom - bounds.top);
  if (size > scratch->len)
    g_array_set_size(scratch, size);
  for (guint ring = 0, start = 0; ring < n_rings; start = ends[ring++]) {
    EchPoint from = to_raster(canvas, points[ends[ring] - 1]);
    for (guint i = start; i < ends[ring]; i++) {
      EchPoint to = to_raster(canvas, points[i]);
      mark_side((guint8 *)scratch->data, bounds, from.y < to.y ? from : to,
                from.y < to.y ? to : from);
      from = to;
    }
  }
  paint_rows(&canvas->raster, (guint8 *)scratch->data, bounds, premultiply(colour));
}

void ech_canvas_fill(EchCanvas *canvas, const EchPoint *points, const guint *ends, guint n_rings,
                     EchColour colour, GArray *scratch) {
  if (canvas->raster.pixels) {
    fill_pixels(canvas, points, ends, n_rings, colour, scratch);
    return;
  }
  for (guint ring = 0, start = 0; ring < n_rings; start = ends[ring++])
    ech_canvas_trace(canvas, points + start, ends[ring] - start);
  cairo_set_fill_rule(canvas->cr, CAIRO_FILL_RULE_EVEN_ODD);
  ech_set_colour(canvas->cr, colour);
  cairo_fill(canvas->cr);
}

void ech_canvas_fill_box(EchCanvas *canvas, EchRect box, EchColour colour) {
  const EchRaster *raster = &canvas->raster;
  if (!raster->pixels) {
    cairo_rectangle(canvas->cr, box.x, box.y, box.width, box.height);
    ech_set_colour(canvas->cr, colour);
    cairo_fill(canvas->cr);
    return;
  }
  Bounds bounds = find_bounds(canvas, (EchPoint){box.x, box.y},
                              (EchPoint){box.x + box.width, box.y + box.height});
  guint32 above = premultiply(colour);
  for (int y = bounds.top; y < bounds.bottom; y++) {
    guint32 *pixels = raster->pixels + (gsize)y * raster->stride;
    for (int x = bounds.left; x < bounds.right; x++)
      pixels[x] = ech_blend_pixel(pixels[x], above);
  }
}
