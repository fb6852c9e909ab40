#include "render/draw/view.h"

#include <math.h>

#define TILE_SIZE 256
#define MAX_LATITUDE 85.0511287798
/* A plane's data spans about this much of the world, which leaves room to zoom in and out. */
#define PLANE_SPAN (1.0 / 128)
/* What a fit shows around a lone point: about 10 km at the equator. */
#define LONE_SPAN (1.0 / 4096)

EchPoint ech_mercator(EchPoint degrees) {
  double sine = sin(CLAMP(degrees.y, -MAX_LATITUDE, MAX_LATITUDE) * G_PI / 180);
  return (EchPoint){degrees.x / 360 + 0.5, 0.5 - log((1 + sine) / (1 - sine)) / (4 * G_PI)};
}

EchPoint ech_mercator_inverse(EchPoint world) {
  return (EchPoint){remainder((world.x - 0.5) * 360, 360),
                    atan(sinh((0.5 - world.y) * 2 * G_PI)) * 180 / G_PI};
}

EchProjection ech_projection_for(EchSpace space, const EchBox *bounds) {
  EchBox box = bounds ? *bounds : (EchBox){0, 0, 100, 100};
  double span = fmax(box.east - box.west, box.north - box.south);
  /* Round figures, so that a saved view still fits after small edits. */
  double size = isnormal(span) ? exp2(ceil(log2(span))) : 128;
  return (EchProjection){
      .space = space,
      .origin = {round(box.west / size) * size, round(box.south / size) * size},
      .scale = PLANE_SPAN / size,
  };
}

EchPoint ech_projection_to_world(const EchProjection *projection, EchPoint point) {
  if (projection->space == ECH_SPACE_GLOBE)
    return ech_mercator(point);
  return (EchPoint){0.5 + (point.x - projection->origin.x) * projection->scale,
                    0.5 - (point.y - projection->origin.y) * projection->scale};
}

EchPoint ech_projection_from_world(const EchProjection *projection, EchPoint world) {
  if (projection->space == ECH_SPACE_GLOBE)
    return ech_mercator_inverse(world);
  return (EchPoint){projection->origin.x + (world.x - 0.5) / projection->scale,
                    projection->origin.y - (world.y - 0.5) / projection->scale};
}

double ech_view_get_scale(const EchView *view) { return TILE_SIZE * exp2(view->zoom); }

EchPoint ech_view_to_pixel(const EchView *view, EchPoint world) {
  EchTransform transform = ech_transform_for(view);
  return ech_transform_to_pixel(&transform, world);
}

EchPoint ech_view_from_pixel(const EchView *view, EchPoint pixel) {
  double scale = ech_view_get_scale(view);
  return (EchPoint){view->centre.x + (pixel.x - view->width / 2) / scale,
                    view->centre.y + (pixel.y - view->height / 2) / scale};
}

gboolean ech_view_equal(const EchView *a, const EchView *b) {
  return a->centre.x == b->centre.x && a->centre.y == b->centre.y && a->zoom == b->zoom &&
         a->width == b->width && a->height == b->height;
}

/* The middle of the widest band of longitude that holds no point. */
static double find_seam(const EchPoint *world, guint count) {
  enum { N_BANDS = 360 };
  gboolean used[N_BANDS] = {FALSE};
  for (guint i = 0; i < count; i++)
    used[(guint)((world[i].x - floor(world[i].x)) * N_BANDS) % N_BANDS] = TRUE;
  guint widest = 0, run = 0;
  double seam = 0;
  for (guint band = 0; band < 2 * N_BANDS; band++) {
    run = used[band % N_BANDS] ? 0 : run + 1;
    if (run > widest) {
      widest = run;
      seam = (band + 1 - run / 2.0) / N_BANDS;
    }
  }
  return seam;
}

EchRect ech_world_bounds(const EchPoint *world, guint count) {
  if (count == 0)
    return (EchRect){0, 0.2, 1, 0.5};
  double seam = find_seam(world, count);
  EchPoint low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
  for (guint i = 0; i < count; i++) {
    double x = world[i].x - floor(world[i].x - seam);
    low = (EchPoint){MIN(low.x, x), MIN(low.y, world[i].y)};
    high = (EchPoint){MAX(high.x, x), MAX(high.y, world[i].y)};
  }
  return (EchRect){low.x - floor(low.x), low.y, high.x - low.x, high.y - low.y};
}

void ech_view_fit(EchView *view, EchRect world, EchRect pixels) {
  if (world.width == 0 && world.height == 0)
    world = ech_rect_grow(world, LONE_SPAN / 2);
  double scale = fmin(fmax(pixels.width, 1) / world.width, fmax(pixels.height, 1) / world.height);
  view->zoom = fmin(log2(scale / TILE_SIZE), ECH_MAX_ZOOM);
  scale = ech_view_get_scale(view);
  double x = world.x + world.width / 2 + (view->width - pixels.width - 2 * pixels.x) / 2 / scale;
  double y = world.y + world.height / 2 + (view->height - pixels.height - 2 * pixels.y) / 2 / scale;
  view->centre = (EchPoint){x - floor(x), y};
}

gboolean ech_rect_contains(EchRect rect, EchPoint point) {
  return point.x >= rect.x && point.x <= rect.x + rect.width && point.y >= rect.y &&
         point.y <= rect.y + rect.height;
}

gboolean ech_rect_overlaps(EchRect a, EchRect b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
         b.y <= a.y + a.height;
}

EchRect ech_rect_grow(EchRect rect, double margin) {
  return (EchRect){rect.x - margin, rect.y - margin, rect.width + 2 * margin,
                   rect.height + 2 * margin};
}
