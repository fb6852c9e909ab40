#include "render/draw/lines.h"

/* A stretch of a line that lies out of sight, or within a pixel or two, is drawn as its chord. The
 * chord stays inside the stretch's bounds, so a polygon still covers the same visible pixels. */
#define STRETCH 32
#define LEAST_STEP 1.4
#define LEAST_POLYGON 1.5

typedef struct {
  double west, north, east, south;
} Bounds;

typedef struct {
  guint first, count;
  guint first_stretch;
  Bounds bounds;
} Line;

struct EchLines {
  GArray *points, *lines, *stretches;
  guint first_pending;
  double length;
  Bounds bounds;
};

static const Bounds no_bounds = {INFINITY, INFINITY, -INFINITY, -INFINITY};

EchLines *ech_lines_new(void) {
  EchLines *lines = g_new0(EchLines, 1);
  lines->points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  lines->lines = g_array_new(FALSE, FALSE, sizeof(Line));
  lines->stretches = g_array_new(FALSE, FALSE, sizeof(Bounds));
  lines->bounds = no_bounds;
  return lines;
}

void ech_lines_free(EchLines *lines) {
  g_array_unref(lines->points);
  g_array_unref(lines->lines);
  g_array_unref(lines->stretches);
  g_free(lines);
}

void ech_lines_extend(EchLines *lines, EchPoint world) {
  if (lines->points->len > lines->first_pending) {
    EchPoint last = g_array_index(lines->points, EchPoint, lines->points->len - 1);
    double east = world.x - last.x, south = world.y - last.y;
    lines->length += sqrt(east * east + south * south);
  }
  g_array_append_val(lines->points, world);
}

static Bounds unite(Bounds a, Bounds b) {
  return (Bounds){MIN(a.west, b.west), MIN(a.north, b.north), MAX(a.east, b.east),
                  MAX(a.south, b.south)};
}

void ech_lines_finish(EchLines *lines) {
  Line line = {lines->first_pending, lines->points->len - lines->first_pending,
               lines->stretches->len, no_bounds};
  lines->first_pending = lines->points->len;
  if (line.count < 2)
    return;
  const EchPoint *points = &g_array_index(lines->points, EchPoint, line.first);
  for (guint start = 0; start + 1 < line.count; start += STRETCH) {
    Bounds stretch = no_bounds;
    for (guint i = start; i <= start + STRETCH && i < line.count; i++)
      stretch = unite(stretch, (Bounds){points[i].x, points[i].y, points[i].x, points[i].y});
    if (line.count > STRETCH + 1)
      g_array_append_val(lines->stretches, stretch);
    line.bounds = unite(line.bounds, stretch);
  }
  lines->bounds = unite(lines->bounds, line.bounds);
  g_array_append_val(lines->lines, line);
}

void ech_lines_add_degrees(EchLines *lines, const EchPoint *points, guint count) {
  double last_x = 0;
  for (guint i = 0; i < count; i++) {
    EchPoint world = ech_mercator(points[i]);
    if (i > 0)
      world.x -= round(world.x - last_x);
    last_x = world.x;
    ech_lines_extend(lines, world);
  }
  ech_lines_finish(lines);
}

guint ech_lines_get_count(const EchLines *lines) { return lines->lines->len; }

double ech_lines_get_length(const EchLines *lines) { return lines->length; }

/* One copy of the repeating world, as the canvas sees it. */
typedef struct {
  Bounds visible;
  EchPoint origin; /* the world's point at the view's top left */
  double scale;
} Window;

static gboolean overlap(const Bounds *a, const Bounds *b) {
  return a->west <= b->east && b->west <= a->east && a->north <= b->south && b->north <= a->south;
}

static double span_of(const Bounds *bounds) {
  return MAX(bounds->east - bounds->west, bounds->south - bounds->north);
}

/* Fills `pixels`, which has room for all the line's points, and returns how many it took. */
static guint project(const EchLines *lines, const Line *line, const Window *window,
                     EchPoint *pixels) {
  const EchPoint *points = &g_array_index(lines->points, EchPoint, line->first);
  guint count = 0;
  for (guint i = 0; i < line->count; i++) {
    EchPoint pixel = {(points[i].x - window->origin.x) * window->scale,
                      (points[i].y - window->origin.y) * window->scale};
    if (count == 0 || i + 1 == line->count ||
        fabs(pixel.x - pixels[count - 1].x) + fabs(pixel.y - pixels[count - 1].y) > LEAST_STEP)
      pixels[count++] = pixel;
    if (i % STRETCH == 0 && line->count > STRETCH + 1 && i + 1 < line->count) {
      const Bounds *stretch =
          &g_array_index(lines->stretches, Bounds, line->first_stretch + i / STRETCH);
      if (!overlap(stretch, &window->visible) || span_of(stretch) * window->scale < LEAST_STEP)
        i = MIN(i + STRETCH, line->count - 1) - 1;
    }
  }
  return count;
}

/* Strokes each visible line, or with no pen adds it to the path. */
static void draw_window(const EchLines *lines, EchCanvas *canvas, const Window *window,
                        const EchPen *pen) {
  g_autoptr(GArray) buffer = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < lines->lines->len; i++) {
    const Line *line = &g_array_index(lines->lines, Line, i);
    if (!overlap(&line->bounds, &window->visible) ||
        (!pen && span_of(&line->bounds) * window->scale < LEAST_POLYGON))
      continue;
    if (line->count > buffer->len)
      g_array_set_size(buffer, line->count);
    EchPoint *pixels = (EchPoint *)buffer->data;
    guint count = project(lines, line, window, pixels);
    if (pen)
      ech_canvas_line(canvas, pixels, count, pen);
    else
      ech_canvas_trace(canvas, pixels, count);
  }
}

static void draw(const EchLines *lines, EchCanvas *canvas, const EchPen *pen) {
  if (lines->lines->len == 0)
    return;
  EchRect area = ech_rect_grow(canvas->visible, 4);
  EchPoint origin = ech_view_from_pixel(canvas->view, (EchPoint){0, 0});
  double scale = canvas->transform.scale;
  double west = origin.x + area.x / scale, east = west + area.width / scale;
  double north = origin.y + area.y / scale, south = north + area.height / scale;
  for (int copy = (int)ceil(west - lines->bounds.east); copy <= east - lines->bounds.west; copy++) {
    Window window = {{west - copy, north, east - copy, south}, {origin.x - copy, origin.y}, scale};
    draw_window(lines, canvas, &window, pen);
  }
}

void ech_lines_stroke(const EchLines *lines, EchCanvas *canvas, const EchPen *pen) {
  draw(lines, canvas, pen);
}

void ech_lines_fill(const EchLines *lines, EchCanvas *canvas, EchColour colour) {
  draw(lines, canvas, NULL);
  cairo_save(canvas->cr);
  cairo_set_antialias(canvas->cr, CAIRO_ANTIALIAS_FAST);
  ech_set_colour(canvas->cr, colour);
  cairo_fill(canvas->cr);
  cairo_restore(canvas->cr);
}
