/* Simplifies outlines without opening gaps between them. Rings are cut at the junctions, where
 * neighbours part, and each stretch goes through Douglas and Peucker's method with a tolerance that
 * depends on that stretch alone. */
#include "model/space/outline.h"

#include <math.h>
#include <string.h>

/* As a share of a stretch's extent. */
#define TOLERANCE 0.004
#define JUNCTION 1

/* A hash table of corners, by their hashes. */
typedef struct {
  guint32 check; /* 0 for a free slot */
  guint32 neighbours;
} Corner;

typedef struct {
  Corner *corners;
  gsize mask;
  GArray *ring, *keep, *pending; /* of EchPoint, guint8 and Span */
} Simplifier;

typedef struct {
  guint first, last;
} Span;

static guint64 hash_point(EchPoint point) {
  guint64 bits[2];
  memcpy(bits, &point, sizeof bits);
  guint64 hash = (bits[0] ^ bits[0] >> 32) * 0x9e3779b97f4a7c15 + bits[1];
  hash = (hash ^ hash >> 32) * 0xbf58476d1ce4e5b9;
  return hash ^ hash >> 29;
}

static Corner *find_corner(const Simplifier *self, EchPoint point) {
  guint64 hash = hash_point(point);
  guint32 check = (guint32)(hash >> 32) | 1;
  gsize slot = hash & self->mask;
  while (self->corners[slot].check && self->corners[slot].check != check)
    slot = (slot + 1) & self->mask;
  self->corners[slot].check = check;
  return &self->corners[slot];
}

static void mark_junctions(const Simplifier *self, const EchOutline *outline) {
  for (guint ring = 0, count; ring < outline->n_rings; ring++) {
    const EchPoint *points = ech_outline_get_ring(outline, ring, &count);
    for (guint i = 0, before = count - 1; i < count; before = i++) {
      Corner *corner = find_corner(self, points[i]);
      guint64 sum = hash_point(points[before]) + hash_point(points[i + 1 < count ? i + 1 : 0]);
      guint32 neighbours = (guint32)sum | 2;
      corner->neighbours =
          corner->neighbours && corner->neighbours != neighbours ? JUNCTION : neighbours;
    }
  }
}

static gboolean precedes(EchPoint a, EchPoint b) { return a.x != b.x ? a.x < b.x : a.y < b.y; }

/* Returns the squared distance of the corner farthest from the chord, whichever way the span runs.
 */
static double find_farthest(const EchPoint *points, Span span, guint *farthest) {
  gboolean forwards = precedes(points[span.first], points[span.last]);
  EchPoint from = points[forwards ? span.first : span.last];
  EchPoint to = points[forwards ? span.last : span.first];
  double dx = to.x - from.x, dy = to.y - from.y, length = dx * dx + dy * dy, most = 0;
  *farthest = span.first;
  for (guint i = span.first + 1; i < span.last; i++) {
    double x = points[i].x - from.x, y = points[i].y - from.y;
    double along = length > 0 ? (x * dx + y * dy) / length : 0;
    x -= CLAMP(along, 0, 1) * dx;
    y -= CLAMP(along, 0, 1) * dy;
    double away = x * x + y * y;
    if (away > most || (away == most && precedes(points[i], points[*farthest]))) {
      most = away;
      *farthest = i;
    }
  }
  return most;
}

static void simplify_stretch(const Simplifier *self, Span stretch) {
  const EchPoint *points = (const EchPoint *)self->ring->data;
  double dx = points[stretch.last].x - points[stretch.first].x;
  double dy = points[stretch.last].y - points[stretch.first].y;
  guint farthest;
  double limit =
      TOLERANCE * TOLERANCE * fmax(dx * dx + dy * dy, find_farthest(points, stretch, &farthest));
  g_array_append_val(self->pending, stretch);
  while (self->pending->len > 0) {
    Span span = g_array_index(self->pending, Span, self->pending->len - 1);
    g_array_set_size(self->pending, self->pending->len - 1);
    if (!(find_farthest(points, span, &farthest) > limit))
      continue;
    self->keep->data[farthest] = TRUE;
    g_array_append_vals(self->pending, ((Span[]){{span.first, farthest}, {farthest, span.last}}),
                        2);
  }
}

/* A ring with no junction starts at its first corner from the west, as does the hole it fills. */
static guint find_start(const Simplifier *self, const EchPoint *points, guint count) {
  guint start = 0;
  for (guint i = 0; i < count; i++) {
    if (find_corner(self, points[i])->neighbours == JUNCTION)
      return i;
    start = precedes(points[i], points[start]) ? i : start;
  }
  return start;
}

static void simplify_ring(const Simplifier *self, const EchPoint *points, guint count,
                          GArray *kept) {
  guint start = find_start(self, points, count), n_before = kept->len;
  g_array_append_vals(g_array_set_size(self->ring, 0), points + start, count - start);
  g_array_append_vals(self->ring, points, start + 1);
  memset(g_array_set_size(self->keep, count + 1)->data, 0, count + 1);
  const EchPoint *ring = (const EchPoint *)self->ring->data;
  for (guint first = 0, last = 1; last <= count; last++) {
    if (last < count && find_corner(self, ring[last])->neighbours != JUNCTION)
      continue;
    self->keep->data[first] = TRUE;
    simplify_stretch(self, (Span){first, last});
    first = last;
  }
  for (guint i = 0; i < count; i++)
    if (self->keep->data[i])
      g_array_append_val(kept, ring[i]);
  if (kept->len - n_before < 3)
    g_array_append_vals(g_array_set_size(kept, n_before), points, count);
}

void ech_places_simplify_outlines(EchPlaces *places, EchOutlineUse use) {
  /* From each outline to its simple form. */
  g_autoptr(GHashTable) simple = g_hash_table_new_full(
      NULL, NULL, (GDestroyNotify)ech_outline_unref, (GDestroyNotify)ech_outline_unref);
  g_autoptr(GPtrArray) distinct = g_ptr_array_new();
  gsize n_points = 0;
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    const EchOutline *outline = ech_places_get_outline(places, i, use);
    if (!outline || !g_hash_table_insert(simple, ech_outline_ref(outline), NULL))
      continue;
    g_ptr_array_add(distinct, (gpointer)outline);
    n_points += outline->n_points;
  }
  gsize n_slots = (gsize)1 << g_bit_storage(n_points + n_points / 4);
  g_autofree Corner *corners = g_new0(Corner, n_slots);
  g_autoptr(GArray) ring = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_autoptr(GArray) keep = g_array_new(FALSE, FALSE, 1);
  g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(Span));
  g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  Simplifier self = {corners, n_slots - 1, ring, keep, pending};
  for (guint i = 0; i < distinct->len; i++)
    mark_junctions(&self, distinct->pdata[i]);
  for (guint i = 0; i < distinct->len; i++) {
    const EchOutline *outline = distinct->pdata[i];
    g_autofree guint *ends = g_new(guint, outline->n_rings);
    g_array_set_size(kept, 0);
    for (guint index = 0, count; index < outline->n_rings; index++) {
      const EchPoint *points = ech_outline_get_ring(outline, index, &count);
      simplify_ring(&self, points, count, kept);
      ends[index] = kept->len;
    }
    g_hash_table_insert(simple, ech_outline_ref(outline),
                        ech_outline_new((const EchPoint *)kept->data, ends, outline->n_rings));
  }
  for (guint i = 0; distinct->len > 0 && i < ech_places_get_count(places); i++) {
    const EchOutline *outline = g_hash_table_lookup(simple, ech_places_get_outline(places, i, use));
    if (outline)
      ech_places_set_outline(places, i, use, outline);
  }
}
