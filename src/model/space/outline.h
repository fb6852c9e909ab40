/* The border of an area. It never changes, and is a plain struct so that the GIS module can read
 * it. */
#pragma once

#include <echelon/places.h>

/* In one file, before it is simplified. */
#define ECH_MAX_VERTICES 30000000

/* A point is inside when an odd number of rings go round it. A ring has three corners or more, and
 * does not repeat its first. Across the antimeridian its longitudes run past 180. */
typedef struct {
  EchBox box;
  guint n_rings, n_points;
  const guint *ends; /* for each ring, the index after its last corner */
  EchPoint points[];
} EchOutline;

/* Rings may be closed or not. Those that enclose nothing are dropped; NULL when none is left. */
EchOutline *ech_outline_new(const EchPoint *points, const guint *ends, guint n_rings);
/* The rings of both. */
EchOutline *ech_outline_new_sum(const EchOutline *a, const EchOutline *b);
/* The convex hull, or NULL for points on a line. Reorders the points. */
EchOutline *ech_outline_new_hull(EchSpace space, EchPoint *points, guint count);
/* Both take NULL. */
EchOutline *ech_outline_ref(const EchOutline *outline);
void ech_outline_unref(EchOutline *outline);
/* An array that owns its outlines. */
GPtrArray *ech_outlines_new(void);

gboolean ech_outline_equal(const EchOutline *a, const EchOutline *b);
gboolean ech_outline_contains(const EchOutline *outline, EchSpace space, EchPoint point);

static inline const EchPoint *ech_outline_get_ring(const EchOutline *outline, guint ring,
                                                   guint *count) {
  guint start = ring > 0 ? outline->ends[ring - 1] : 0;
  *count = outline->ends[ring] - start;
  return outline->points + start;
}

static inline gboolean ech_ring_contains(const EchPoint *ring, guint count, EchPoint point) {
  gboolean inside = FALSE;
  for (guint i = 0, before = count - 1; i < count; before = i++) {
    if ((ring[i].y > point.y) == (ring[before].y > point.y))
      continue;
    /* Always from the lower end, so that neighbours agree about a point on their border. */
    EchPoint low = ring[ring[i].y > point.y ? before : i];
    EchPoint high = ring[ring[i].y > point.y ? i : before];
    inside ^= point.x < low.x + (point.y - low.y) / (high.y - low.y) * (high.x - low.x);
  }
  return inside;
}

/* A place may have an outline of its own, and may share that of its zone. */
typedef enum { ECH_OUTLINE_OWN, ECH_OUTLINE_ZONE, ECH_N_OUTLINE_USES } EchOutlineUse;

/* NULL for none. */
const EchOutline *ech_places_get_outline(const EchPlaces *places, guint index, EchOutlineUse use);
void ech_places_set_outline(EchPlaces *places, guint index, EchOutlineUse use,
                            const EchOutline *outline);
gboolean ech_places_have_outlines(const EchPlaces *places, EchOutlineUse use);

/* Drops the corners that hardly show, in the same way on both sides of a shared border. */
void ech_places_simplify_outlines(EchPlaces *places, EchOutlineUse use);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchOutline, ech_outline_unref)
