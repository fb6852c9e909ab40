#include "model/space/outline.h"

#include <math.h>
#include <string.h>

static gboolean is_same(EchPoint a, EchPoint b) { return a.x == b.x && a.y == b.y; }

/* Positive where the way from a through b to c turns left. */
static double turn(EchPoint a, EchPoint b, EchPoint c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Returns how many corners it kept: none of a ring that lies on one line. */
static guint copy_ring(EchPoint *copy, const EchPoint *ring, guint count) {
  guint kept = 0;
  for (guint i = 0; i < count; i++)
    if (kept == 0 || !is_same(ring[i], copy[kept - 1]))
      copy[kept++] = ring[i];
  if (kept > 1 && is_same(copy[0], copy[kept - 1]))
    kept--;
  for (guint i = 2; i < kept; i++)
    if (turn(copy[0], copy[1], copy[i]) != 0)
      return kept;
  return 0;
}

EchOutline *ech_outline_new(const EchPoint *points, const guint *ends, guint n_rings) {
  gsize room = n_rings > 0 ? ends[n_rings - 1] : 0;
  g_autoptr(EchOutline) outline =
      g_atomic_rc_box_alloc(sizeof *outline + room * sizeof(EchPoint) + n_rings * sizeof(guint));
  guint *own_ends = (guint *)(outline->points + room);
  *outline = (EchOutline){{INFINITY, INFINITY, -INFINITY, -INFINITY}, .ends = own_ends};
  for (guint ring = 0, start = 0; ring < n_rings; start = ends[ring++]) {
    guint kept = copy_ring(outline->points + outline->n_points, points + start, ends[ring] - start);
    outline->n_points += kept;
    if (kept > 0)
      own_ends[outline->n_rings++] = outline->n_points;
  }
  for (guint i = 0; i < outline->n_points; i++) {
    EchBox box = outline->box;
    EchPoint at = outline->points[i];
    outline->box = (EchBox){MIN(box.west, at.x), MIN(box.south, at.y), MAX(box.east, at.x),
                            MAX(box.north, at.y)};
  }
  return outline->n_rings > 0 ? g_steal_pointer(&outline) : NULL;
}

EchOutline *ech_outline_new_sum(const EchOutline *a, const EchOutline *b) {
  g_autofree EchPoint *points = g_new(EchPoint, a->n_points + b->n_points);
  g_autofree guint *ends = g_new(guint, a->n_rings + b->n_rings);
  memcpy(points, a->points, a->n_points * sizeof *points);
  memcpy(points + a->n_points, b->points, b->n_points * sizeof *points);
  for (guint i = 0; i < a->n_rings + b->n_rings; i++)
    ends[i] = i < a->n_rings ? a->ends[i] : a->n_points + b->ends[i - a->n_rings];
  return ech_outline_new(points, ends, a->n_rings + b->n_rings);
}

static int compare_points(const void *a, const void *b) {
  const EchPoint *left = a, *right = b;
  return left->x != right->x ? (left->x > right->x) - (left->x < right->x)
                             : (left->y > right->y) - (left->y < right->y);
}

/* Andrew's monotone chain: along the bottom, then back along the top. */
EchOutline *ech_outline_new_hull(EchSpace space, EchPoint *points, guint count) {
  if (count < 3)
    return NULL;
  for (guint i = 1; space == ECH_SPACE_GLOBE && i < count; i++)
    points[i].x += 360 * round((points[0].x - points[i].x) / 360);
  qsort(points, count, sizeof *points, compare_points);
  g_autofree EchPoint *hull = g_new(EchPoint, 2 * (gsize)count);
  guint length = 0, least = 2;
  for (guint step = 0; step < 2 * count - 1; step++) {
    EchPoint next = points[step < count ? step : 2 * count - 2 - step];
    least = step == count ? length + 1 : least;
    while (length >= least && turn(hull[length - 2], hull[length - 1], next) <= 0)
      length--;
    hull[length++] = next;
  }
  return ech_outline_new(hull, &length, 1);
}

EchOutline *ech_outline_ref(const EchOutline *outline) {
  return outline ? g_atomic_rc_box_acquire((EchOutline *)outline) : NULL;
}

void ech_outline_unref(EchOutline *outline) {
  if (outline)
    g_atomic_rc_box_release(outline);
}

GPtrArray *ech_outlines_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)ech_outline_unref);
}

gboolean ech_outline_equal(const EchOutline *a, const EchOutline *b) {
  if (a == b || !a || !b)
    return a == b;
  if (a->n_rings != b->n_rings || memcmp(a->ends, b->ends, a->n_rings * sizeof(guint)) != 0)
    return FALSE;
  for (guint i = 0; i < a->n_points; i++)
    if (!is_same(a->points[i], b->points[i]))
      return FALSE;
  return TRUE;
}

static gboolean contains_on_plane(const EchOutline *outline, EchPoint point) {
  const EchBox *box = &outline->box;
  if (point.x < box->west || point.x > box->east || point.y < box->south || point.y > box->north)
    return FALSE;
  gboolean inside = FALSE;
  for (guint ring = 0, count; ring < outline->n_rings; ring++) {
    const EchPoint *corners = ech_outline_get_ring(outline, ring, &count);
    inside ^= ech_ring_contains(corners, count, point);
  }
  return inside;
}

gboolean ech_outline_contains(const EchOutline *outline, EchSpace space, EchPoint point) {
  return contains_on_plane(outline, point) ||
         (space == ECH_SPACE_GLOBE &&
          contains_on_plane(outline, (EchPoint){point.x - copysign(360, point.x), point.y}));
}
