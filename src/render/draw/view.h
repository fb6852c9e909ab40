/* Where things fall on the screen. Data is projected into a world that runs from 0 to 1, east and
 * south, and a view shows a part of that world, as a map of 256-pixel Web Mercator tiles would. */
#pragma once

#include <echelon/places.h>
#include <math.h>

#define ECH_MIN_ZOOM 2.0
#define ECH_MAX_ZOOM 20.0

typedef struct {
  double x, y, width, height;
} EchRect;

/* Web Mercator on the globe. A plane is laid out around the world's middle, with y upwards. */
typedef struct {
  EchSpace space;
  EchPoint origin; /* of a plane: the point in the world's middle */
  double scale;    /* of a plane: world units in one of its own */
} EchProjection;

/* Suits data within these bounds; NULL stands for no data. */
EchProjection ech_projection_for(EchSpace space, const EchBox *bounds);
EchPoint ech_projection_to_world(const EchProjection *projection, EchPoint point);
EchPoint ech_projection_from_world(const EchProjection *projection, EchPoint world);

/* Longitude and latitude to the world and back. A map widget steers by these in any space. */
EchPoint ech_mercator(EchPoint degrees);
EchPoint ech_mercator_inverse(EchPoint world);

typedef struct {
  EchPoint centre; /* in the world */
  double zoom;
  double width, height; /* in logical pixels */
} EchView;

/* The world's width in pixels. */
double ech_view_get_scale(const EchView *view);
/* The world repeats east and west; this gives the copy nearest to the centre. */
EchPoint ech_view_to_pixel(const EchView *view, EchPoint world);
EchPoint ech_view_from_pixel(const EchView *view, EchPoint pixel);
gboolean ech_view_equal(const EchView *a, const EchView *b);

/* A view made ready for many points. */
typedef struct {
  EchPoint centre, middle;
  double scale;
} EchTransform;

static inline EchTransform ech_transform_for(const EchView *view) {
  return (EchTransform){
      view->centre, {view->width / 2, view->height / 2}, ech_view_get_scale(view)};
}

static inline EchPoint ech_transform_to_pixel(const EchTransform *transform, EchPoint world) {
  double east = world.x - transform->centre.x;
  if (G_UNLIKELY(fabs(east) > 0.5))
    east -= round(east);
  return (EchPoint){transform->middle.x + east * transform->scale,
                    transform->middle.y + (world.y - transform->centre.y) * transform->scale};
}

/* The least rectangle of the world that holds the points. Across the antimeridian it runs past 1.
 */
EchRect ech_world_bounds(const EchPoint *world, guint count);
/* Sets centre and zoom so that a part of the world fills a part of the view, given in pixels.
 * The zoom may fall below a map widget's least. */
void ech_view_fit(EchView *view, EchRect world, EchRect pixels);

gboolean ech_rect_contains(EchRect rect, EchPoint point);
gboolean ech_rect_overlaps(EchRect a, EchRect b);
/* Larger by this much on each side. */
EchRect ech_rect_grow(EchRect rect, double margin);
