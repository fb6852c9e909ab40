#include "io/gis/polygons.h"

#include "model/space/outline.h"

#include <cpl_error.h>

typedef struct {
  const EchPoint *points;
  guint count, depth; /* in how many others it lies */
  OGRGeometryH shape, polygon;
  OGREnvelope box;
} Ring;

static Ring make_ring(const EchOutline *outline, guint index) {
  Ring ring = {.shape = OGR_G_CreateGeometry(wkbLinearRing)};
  ring.points = ech_outline_get_ring(outline, index, &ring.count);
  for (guint i = 0; i <= ring.count; i++)
    OGR_G_AddPoint_2D(ring.shape, ring.points[i % ring.count].x, ring.points[i % ring.count].y);
  OGR_G_GetEnvelope(ring.shape, &ring.box);
  return ring;
}

/* Rings may touch at a corner, so the middle of a side is tried. */
static gboolean encloses(const Ring *outer, const Ring *inner) {
  const EchPoint *side = inner->points;
  return outer != inner && outer->box.MinX <= inner->box.MinX &&
         outer->box.MaxX >= inner->box.MaxX && outer->box.MinY <= inner->box.MinY &&
         outer->box.MaxY >= inner->box.MaxY &&
         ech_ring_contains(outer->points, outer->count,
                           (EchPoint){(side[0].x + side[1].x) / 2, (side[0].y + side[1].y) / 2});
}

static OGRGeometryH start_polygon(OGRGeometryH whole, OGRGeometryH ring) {
  OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
  OGR_G_AddGeometryDirectly(polygon, ring);
  OGR_G_AddGeometryDirectly(whole, polygon);
  return polygon;
}

/* A ring inside an odd number of others is a hole in the innermost of them. */
static OGRGeometryH nest_rings(const EchOutline *outline) {
  OGRGeometryH whole = OGR_G_CreateGeometry(wkbMultiPolygon);
  g_autofree Ring *rings = g_new(Ring, outline->n_rings);
  const Ring *end = rings + outline->n_rings;
  for (guint i = 0; i < outline->n_rings; i++)
    rings[i] = make_ring(outline, i);
  for (Ring *ring = rings; ring < end; ring++) {
    for (const Ring *other = rings; other < end; other++)
      ring->depth += encloses(other, ring);
    if (ring->depth % 2 == 0)
      ring->polygon = start_polygon(whole, ring->shape);
  }
  for (const Ring *hole = rings; hole < end; hole++) {
    if (hole->polygon)
      continue;
    const Ring *outer = rings;
    while (outer < end && !(outer->depth + 1 == hole->depth && encloses(outer, hole)))
      outer++;
    if (outer < end)
      OGR_G_AddGeometryDirectly(outer->polygon, hole->shape);
    else
      start_polygon(whole, hole->shape);
  }
  return whole;
}

/* Takes the shape, which may be NULL, and leaves out its lines and points. Collections are nested
 * two deep at most. NOLINTNEXTLINE(misc-no-recursion) */
static void add_polygons(OGRGeometryH whole, OGRGeometryH shape) {
  OGRwkbGeometryType type = shape ? wkbFlatten(OGR_G_GetGeometryType(shape)) : wkbNone;
  if (type == wkbPolygon && !OGR_G_IsEmpty(shape))
    OGR_G_AddGeometry(whole, shape);
  else if (type == wkbMultiPolygon || type == wkbGeometryCollection)
    for (int i = 0; i < OGR_G_GetGeometryCount(shape); i++)
      add_polygons(whole, OGR_G_Clone(OGR_G_GetGeometryRef(shape, i)));
  OGR_G_DestroyGeometry(shape);
}

/* Takes both. The old one stays where GEOS has made nothing better. */
static OGRGeometryH replace(OGRGeometryH old, OGRGeometryH better) {
  if (!better)
    return old;
  OGRGeometryH whole = OGR_G_CreateGeometry(wkbMultiPolygon);
  add_polygons(whole, better);
  OGR_G_DestroyGeometry(old);
  return whole;
}

static void shift_polygon(OGRGeometryH polygon, double east) {
  for (int index = 0; index < OGR_G_GetGeometryCount(polygon); index++) {
    OGRGeometryH ring = OGR_G_GetGeometryRef(polygon, index);
    for (int i = 0; i < OGR_G_GetPointCount(ring); i++)
      OGR_G_SetPoint_2D(ring, i, OGR_G_GetX(ring, i) + east, OGR_G_GetY(ring, i));
  }
}

/* Takes the shape. */
static OGRGeometryH cut_at_antimeridian(OGRGeometryH shape) {
  OGREnvelope box;
  OGR_G_GetEnvelope(shape, &box);
  if (box.MinX >= -180 && box.MaxX <= 180)
    return shape;
  OGRGeometryH whole = OGR_G_CreateGeometry(wkbMultiPolygon), world = NULL;
  char *wkt = (char *)"POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))";
  OGR_G_CreateFromWkt(&wkt, NULL, &world);
  for (int turns = -1; turns <= 1; turns++) {
    OGRGeometryH copy = OGR_G_Clone(shape);
    for (int i = 0; i < OGR_G_GetGeometryCount(copy); i++)
      shift_polygon(OGR_G_GetGeometryRef(copy, i), 360 * turns);
    add_polygons(whole, OGR_G_Intersection(copy, world));
    OGR_G_DestroyGeometry(copy);
  }
  OGR_G_DestroyGeometry(world);
  OGR_G_DestroyGeometry(shape);
  return whole;
}

OGRGeometryH ech_unite_outlines(const GPtrArray *outlines, gboolean cut) {
  OGRGeometryH whole = OGR_G_CreateGeometry(wkbMultiPolygon);
  for (guint i = 0; i < outlines->len; i++) {
    OGRGeometryH part = nest_rings(outlines->pdata[i]);
    add_polygons(whole, OGR_G_IsValid(part) ? part : replace(part, OGR_G_MakeValid(part)));
  }
  if (outlines->len > 1)
    whole = replace(whole, OGR_G_UnionCascaded(whole));
  whole = cut ? cut_at_antimeridian(whole) : whole;
  /* What GEOS could not mend is written as it is. */
  CPLErrorReset();
  return whole;
}
