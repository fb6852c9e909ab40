/* Reduces WKT and GeoJSON geometries to a point. It does without GDAL, which text must not load. */
#include "io/table/cells/numbers.h"
#include "io/table/cells/positions.h"

#include <math.h>
#include <string.h>

typedef struct {
  GArray *points;    /* of EchPoint */
  GArray *ring_ends; /* of guint: the index after each ring's last point */
} Outline;

static void end_ring(Outline *outline) {
  GArray *ends = outline->ring_ends;
  if (outline->points->len > (ends->len ? g_array_index(ends, guint, ends->len - 1) : 0))
    g_array_append_val(ends, outline->points->len);
}

/* In WKT a comma ends a point and a bracket ends a ring. In JSON, a point has its own brackets.
 * Heights and measures are passed over. */
static gboolean read_outline(const char *text, gboolean is_json, Outline *outline) {
  double numbers[2] = {0, 0};
  int n_numbers = 0, depth = 0;
  for (const char *c = text; *c; c++) {
    gboolean closes = *c == ')' || *c == ']';
    if (*c == '(' || *c == '[') {
      depth++;
    } else if (closes || (*c == ',' && !is_json)) {
      if (n_numbers == 1)
        return FALSE;
      if (n_numbers > 0)
        g_array_append_val(outline->points, ((EchPoint){numbers[0], numbers[1]}));
      if (closes && (!is_json || n_numbers == 0))
        end_ring(outline);
      n_numbers = 0;
      if (closes && --depth <= 0)
        return depth == 0;
    } else if (g_ascii_isdigit(*c) || strchr("+-.", *c)) {
      char *end = NULL;
      double value = g_ascii_strtod(c, &end);
      if (end == c || !(fabs(value) < 1e15))
        return FALSE;
      if (n_numbers < 2)
        numbers[n_numbers++] = value;
      c = end - 1;
    }
  }
  return FALSE;
}

/* Returns twice the area. */
static double measure_ring(const EchPoint *ring, guint count, EchPoint *centroid) {
  double area = 0, x = 0, y = 0;
  for (guint i = 1; i + 1 < count; i++) {
    EchPoint a = {ring[i].x - ring->x, ring[i].y - ring->y};
    EchPoint b = {ring[i + 1].x - ring->x, ring[i + 1].y - ring->y};
    double cross = a.x * b.y - b.x * a.y;
    area += cross;
    x += (a.x + b.x) * cross;
    y += (a.y + b.y) * cross;
  }
  *centroid = *ring;
  if (fabs(area) > 1e-30)
    *centroid = (EchPoint){ring->x + x / (3 * area), ring->y + y / (3 * area)};
  return fabs(area);
}

static void cross_ring(const EchPoint *ring, guint count, double y, GArray *crossings) {
  for (guint i = 0; i < count; i++) {
    EchPoint a = ring[i], b = ring[(i + 1) % count];
    if ((a.y > y) != (b.y > y)) {
      double x = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
      g_array_append_val(crossings, x);
    }
  }
}

/* The centroid of the largest ring or, where that falls in a bay or a hole, the middle of the
 * widest stretch of the area at the same height. */
static EchPoint find_inner_point(const Outline *outline) {
  const EchPoint *points = (const EchPoint *)outline->points->data;
  const guint *ends = (const guint *)outline->ring_ends->data;
  EchPoint centre = *points;
  double largest = 0;
  for (guint i = 0, start = 0; i < outline->ring_ends->len; start = ends[i++]) {
    EchPoint centroid;
    double area = measure_ring(points + start, ends[i] - start, &centroid);
    if (area > largest) {
      largest = area;
      centre = centroid;
    }
  }

  g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0, start = 0; i < outline->ring_ends->len; start = ends[i++])
    cross_ring(points + start, ends[i] - start, centre.y, crossings);
  g_array_sort(crossings, ech_compare_numbers);
  EchPoint inner = *points;
  double widest = 0;
  for (guint i = 0; i + 1 < crossings->len; i += 2) {
    const double *stretch = &g_array_index(crossings, double, i);
    if (stretch[0] < centre.x && centre.x < stretch[1])
      return centre;
    if (stretch[1] - stretch[0] > widest) {
      widest = stretch[1] - stretch[0];
      inner = (EchPoint){stretch[0] + widest / 2, centre.y};
    }
  }
  return inner;
}

typedef enum { STAYS, CROSSES_ANTIMERIDIAN, CIRCLES_POLE } Wrap;

/* An edge takes the short way round, but one from -180 to 180 runs along the rim of the map. */
static Wrap find_wrap(const Outline *outline) {
  const EchPoint *points = (const EchPoint *)outline->points->data;
  const guint *ends = (const guint *)outline->ring_ends->data;
  Wrap wrap = STAYS;
  for (guint ring = 0, start = 0; ring < outline->ring_ends->len; start = ends[ring++]) {
    int turns = 0;
    for (guint i = start; i < ends[ring]; i++) {
      double step = points[i + 1 < ends[ring] ? i + 1 : start].x - points[i].x;
      if (fabs(step) > 180 && fabs(step) < 360) {
        turns += step > 0 ? 1 : -1;
        wrap = CROSSES_ANTIMERIDIAN;
      }
    }
    if (turns != 0)
      return CIRCLES_POLE;
  }
  return wrap;
}

/* As the outline looks from above the pole that it is nearer to. Changes the outline. */
static EchPoint find_inner_point_near_pole(Outline *outline) {
  EchPoint *points = (EchPoint *)outline->points->data;
  double latitudes = 0;
  for (guint i = 0; i < outline->points->len; i++)
    latitudes += points[i].y;
  double side = latitudes < 0 ? -1 : 1;
  for (guint i = 0; i < outline->points->len; i++) {
    double away = 90 - side * points[i].y, angle = points[i].x * G_PI / 180;
    points[i] = (EchPoint){away * cos(angle), away * sin(angle)};
  }
  EchPoint inner = find_inner_point(outline);
  return (EchPoint){atan2(inner.y, inner.x) * 180 / G_PI, side * (90 - hypot(inner.x, inner.y))};
}

/* Changes the outline. */
static EchPoint find_inner_point_on_globe(Outline *outline) {
  Wrap wrap = find_wrap(outline);
  if (wrap != CROSSES_ANTIMERIDIAN)
    return wrap == STAYS ? find_inner_point(outline) : find_inner_point_near_pole(outline);
  EchPoint *points = (EchPoint *)outline->points->data;
  for (guint i = 0; i < outline->points->len; i++)
    points[i].x += points[i].x < 0 ? 360 : 0;
  EchPoint inner = find_inner_point(outline);
  return (EchPoint){remainder(inner.x, 360), inner.y};
}

static gboolean starts_with(const char *text, const char *word) {
  return g_ascii_strncasecmp(text, word, strlen(word)) == 0;
}

static gboolean is_wkt(const char *text) {
  if (starts_with(text, "MULTI"))
    text += strlen("MULTI");
  return starts_with(text, "POINT") || starts_with(text, "POLYGON") ||
         starts_with(text, "LINESTRING") || starts_with(text, "GEOMETRYCOLLECTION");
}

EchShape ech_parse_geometry(const char *text, gboolean in_degrees, EchPoint *point) {
  return ech_parse_area(text, in_degrees, point, NULL);
}

EchShape ech_parse_area(const char *text, gboolean in_degrees, EchPoint *point, EchOutline **area) {
  if (starts_with(text, "SRID=") && strchr(text, ';'))
    text = strchr(text, ';') + 1;
  gboolean is_json = *text == '{';
  if (!is_json && !is_wkt(text))
    return ECH_SHAPE_NONE;
  const char *body = is_json ? strstr(text, "coordinates") : strchr(text, '(');
  if (!body)
    return strcasestr(text, " EMPTY") ? ECH_SHAPE_EMPTY : ECH_SHAPE_NONE;

  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_autoptr(GArray) ring_ends = g_array_new(FALSE, FALSE, sizeof(guint));
  Outline outline = {points, ring_ends};
  if (!read_outline(body, is_json, &outline))
    return ECH_SHAPE_NONE;
  if (points->len == 0)
    return strpbrk(body, "abcdefghijklmnopqrstuvwxyz") && !is_json ? ECH_SHAPE_NONE
                                                                   : ECH_SHAPE_EMPTY;
  if (strcasestr(text, "POLYGON")) {
    if (area)
      *area = ech_outline_new((EchPoint *)points->data, (guint *)ring_ends->data, ring_ends->len);
    *point = in_degrees ? find_inner_point_on_globe(&outline) : find_inner_point(&outline);
    return ECH_SHAPE_AREA;
  }
  *point = g_array_index(points, EchPoint, points->len / 2);
  return points->len == 1 ? ECH_SHAPE_POINT : ECH_SHAPE_LINE;
}
