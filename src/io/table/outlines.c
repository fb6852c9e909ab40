#include "io/table/outlines.h"

#include <math.h>

/* Rounding in a projection takes the rim of the map a little past it. */
#define SLACK 1e-6

/* Counts a ring's crossings of the antimeridian. A side from -180 to 180 runs along the rim. */
static guint count_crossings(const EchPoint *ring, guint count) {
  guint crossings = 0;
  for (guint i = 0, before = count - 1; i < count; before = i++) {
    double step = fabs(ring[i].x - ring[before].x);
    crossings += step > 180 && step < 360 - 2 * SLACK;
  }
  return crossings;
}

EchOutline *ech_frame_convert_outline(const EchFrame *frame, const EchOutline *outline) {
  const EchBox *box = &outline->box;
  if (frame->space == ECH_SPACE_PLANE ||
      (!frame->projection && box->east - box->west <= 180 && box->west >= -180 &&
       box->east <= 360 && box->south >= -90 && box->north <= 90))
    return ech_outline_ref(outline);
  g_autofree EchPoint *points = g_memdup2(outline->points, outline->n_points * sizeof *points);
  for (EchPoint *point = points; point < points + outline->n_points; point++) {
    if ((frame->projection && !frame->gis->to_globe(frame->projection, point)) ||
        !(fabs(point->x) <= 360 && fabs(point->y) <= 90 + SLACK))
      return NULL;
    point->y = CLAMP(point->y, -90, 90);
  }
  gboolean crosses = FALSE;
  for (guint ring = 0, start = 0; ring < outline->n_rings; start = outline->ends[ring++]) {
    guint crossings = count_crossings(points + start, outline->ends[ring] - start);
    if (crossings % 2)
      return NULL;
    crosses |= crossings > 0;
  }
  for (guint i = 0; crosses && i < outline->n_points; i++)
    points[i].x += points[i].x < 0 ? 360 : 0;
  return ech_outline_new(points, outline->ends, outline->n_rings);
}
