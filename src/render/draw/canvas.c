#include "render/draw/canvas.h"

#include "render/draw/raster.h"

#include <string.h>

/* More than this would make a file that viewers struggle to open. */
#define MAX_VECTOR_LOAD 12000
#define PRINT_SCALE 3
#define MAX_SCRATCH_SIDE 6000
/* A wider line shows the joints between its segments, and goes through cairo. */
#define MAX_RASTER_WIDTH 2.6
#define CLIP_MARGIN 16
/* A stamp is drawn at this many offsets within a pixel, each way. */
#define PHASES 2

typedef struct {
  int width, height, reach; /* the centre lies `reach` pixels from the top and the left */
  guint32 pixels[];
} Stamp;

typedef Stamp *StampSet[ECH_N_SIZE_STEPS][PHASES * PHASES];

struct EchStamps {
  const EchPalette *palette;
  double scale;
  StampSet *sets[ECH_N_SYMBOLS * (ECH_MAX_LEVELS + 1)];
  GPtrArray *owned;
};

guint ech_size_to_step(double size) {
  return (guint)CLAMP(round(log2(size) * ECH_STEPS_PER_DOUBLING), 0, ECH_N_SIZE_STEPS - 1);
}

double ech_step_to_size(guint step) { return exp2((double)step / ECH_STEPS_PER_DOUBLING); }

EchStamps *ech_stamps_new(void) {
  EchStamps *stamps = g_new0(EchStamps, 1);
  stamps->owned = g_ptr_array_new_with_free_func(g_free);
  return stamps;
}

void ech_stamps_free(EchStamps *stamps) {
  g_ptr_array_unref(stamps->owned);
  g_free(stamps);
}

static void prepare_stamps(EchStamps *stamps, const EchPalette *palette, double scale) {
  if (stamps->palette == palette && stamps->scale == scale)
    return;
  g_ptr_array_set_size(stamps->owned, 0);
  *stamps = (EchStamps){palette, scale, .owned = stamps->owned};
}

/* Copies the least square that holds every inked pixel. */
static Stamp *trim_stamp(const guint32 *pixels, int side) {
  int first = side / 2, last = side / 2;
  for (int y = 0; y < side; y++) {
    for (int x = 0; x < side; x++) {
      if (pixels[y * side + x] >> 24 > 3) {
        first = MIN(first, MIN(x, y));
        last = MAX(last, MAX(x, y));
      }
    }
  }
  int kept = last - first + 1;
  int width = (kept + ECH_STAMP_GROUP - 1) / ECH_STAMP_GROUP * ECH_STAMP_GROUP;
  Stamp *stamp = g_malloc0(sizeof(Stamp) + sizeof(guint32) * width * kept);
  stamp->width = width;
  stamp->height = kept;
  stamp->reach = side / 2 - first;
  for (int y = 0; y < kept; y++)
    memcpy(stamp->pixels + y * width, pixels + (first + y) * side + first, sizeof(guint32) * kept);
  return stamp;
}

static Stamp *draw_stamp(const EchStamps *stamps, EchMark mark, int phase_x, int phase_y) {
  double size = ech_step_to_size(mark.size_step);
  int reach = (int)ceil((size + 2) * stamps->scale), side = 2 * reach + 1;
  g_autofree guint32 *pixels = g_new0(guint32, (gsize)side * side);
  g_autoptr(cairo_surface_t) surface = cairo_image_surface_create_for_data(
      (guchar *)pixels, CAIRO_FORMAT_ARGB32, side, side, side * 4);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  cairo_translate(cr, reach + (phase_x + 0.5) / PHASES, reach + (phase_y + 0.5) / PHASES);
  cairo_scale(cr, stamps->scale, stamps->scale);
  ech_symbol_draw(cr, stamps->palette, mark.symbol, mark.rank, (EchPoint){0, 0}, size);
  cairo_surface_flush(surface);
  return trim_stamp(pixels, side);
}

static const Stamp *get_stamp(EchStamps *stamps, EchMark mark, int phase_x, int phase_y) {
  StampSet **set = &stamps->sets[mark.symbol * (ECH_MAX_LEVELS + 1) + mark.rank + 1];
  if (G_UNLIKELY(!*set)) {
    *set = g_new0(StampSet, 1);
    g_ptr_array_add(stamps->owned, *set);
  }
  Stamp **stamp = &(**set)[mark.size_step][phase_y * PHASES + phase_x];
  if (G_UNLIKELY(!*stamp)) {
    *stamp = draw_stamp(stamps, mark, phase_x, phase_y);
    g_ptr_array_add(stamps->owned, *stamp);
  }
  return *stamp;
}

/* From user space to the pixels of the surface being drawn on. */
static cairo_matrix_t get_pixel_matrix(cairo_t *cr) {
  cairo_surface_t *surface = cairo_get_group_target(cr);
  cairo_matrix_t matrix, device = {0};
  cairo_get_matrix(cr, &matrix);
  cairo_surface_get_device_scale(surface, &device.xx, &device.yy);
  cairo_surface_get_device_offset(surface, &device.x0, &device.y0);
  cairo_matrix_multiply(&matrix, &matrix, &device);
  return matrix;
}

static gboolean attach_raster(EchCanvas *canvas) {
  cairo_surface_t *surface = cairo_get_group_target(canvas->cr);
  cairo_matrix_t matrix = get_pixel_matrix(canvas->cr);
  if (cairo_surface_get_type(surface) != CAIRO_SURFACE_TYPE_IMAGE || matrix.xx <= 0 ||
      matrix.xx != matrix.yy || matrix.xy != 0 || matrix.yx != 0)
    return FALSE;
  cairo_format_t format = cairo_image_surface_get_format(surface);
  if (format != CAIRO_FORMAT_ARGB32 && format != CAIRO_FORMAT_RGB24)
    return FALSE;
  /* Marked at once, or cairo's own drawing could take the image to be still blank. */
  cairo_surface_flush(surface);
  cairo_surface_mark_dirty(surface);
  EchRect area = canvas->visible;
  canvas->scale = matrix.xx;
  canvas->offset = (EchPoint){matrix.x0, matrix.y0};
  canvas->raster = (EchRaster){
      .pixels = (guint32 *)cairo_image_surface_get_data(surface),
      .stride = cairo_image_surface_get_stride(surface) / 4,
      .left = (int)fmax(round(area.x * matrix.xx + matrix.x0), 0),
      .top = (int)fmax(round(area.y * matrix.yy + matrix.y0), 0),
      .right = (int)fmin(round((area.x + area.width) * matrix.xx + matrix.x0),
                         cairo_image_surface_get_width(surface)),
      .bottom = (int)fmin(round((area.y + area.height) * matrix.yy + matrix.y0),
                          cairo_image_surface_get_height(surface)),
  };
  prepare_stamps(canvas->stamps, canvas->palette, canvas->scale);
  return TRUE;
}

static void attach_scratch(EchCanvas *canvas, double scale) {
  const EchView *view = canvas->view;
  scale = fmin(scale, MAX_SCRATCH_SIDE / fmax(view->width, view->height));
  g_autoptr(cairo_surface_t) scratch = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, (int)ceil(view->width * scale), (int)ceil(view->height * scale));
  canvas->target = canvas->cr;
  canvas->cr = cairo_create(scratch);
  /* A PDF viewer takes clear pixels for black, which would fringe every mark on a light map. */
  if (!canvas->palette->dark) {
    cairo_set_source_rgba(canvas->cr, 1, 1, 1, 1.0 / 255);
    cairo_paint(canvas->cr);
  }
  cairo_scale(canvas->cr, scale, scale);
  attach_raster(canvas);
}

EchCanvas ech_canvas_begin(cairo_t *cr, const EchView *view, const EchPalette *palette,
                           EchStamps *stamps, guint load) {
  cairo_save(cr);
  cairo_new_path(cr);
  cairo_rectangle(cr, 0, 0, view->width, view->height);
  cairo_clip(cr);
  double left, top, right, bottom;
  cairo_clip_extents(cr, &left, &top, &right, &bottom);
  EchCanvas canvas = {cr,
                      view,
                      palette,
                      ech_transform_for(view),
                      {left, top, right - left, bottom - top},
                      .stamps = stamps};
  if (!attach_raster(&canvas) && load > MAX_VECTOR_LOAD)
    attach_scratch(&canvas, PRINT_SCALE);
  cairo_set_line_join(canvas.cr, CAIRO_LINE_JOIN_ROUND);
  return canvas;
}

void ech_canvas_end(EchCanvas *canvas) {
  cairo_surface_t *surface = cairo_get_group_target(canvas->cr);
  if (canvas->raster.pixels)
    cairo_surface_mark_dirty(surface);
  if (canvas->target && canvas->raster.pixels) {
    cairo_scale(canvas->target, 1 / canvas->scale, 1 / canvas->scale);
    cairo_set_source_surface(canvas->target, surface, 0, 0);
    cairo_paint(canvas->target);
  }
  cairo_restore(canvas->target ? canvas->target : canvas->cr);
  if (canvas->target)
    cairo_destroy(canvas->cr);
}

static inline gboolean is_near(const EchCanvas *canvas, EchPoint point, double margin) {
  const EchRect *area = &canvas->visible;
  return point.x > area->x - margin && point.x < area->x + area->width + margin &&
         point.y > area->y - margin && point.y < area->y + area->height + margin;
}

static inline EchPoint to_raster(const EchCanvas *canvas, EchPoint point) {
  return (EchPoint){point.x * canvas->scale + canvas->offset.x,
                    point.y * canvas->scale + canvas->offset.y};
}

void ech_canvas_mark(EchCanvas *canvas, EchMark mark, EchPoint centre) {
  if (!is_near(canvas, centre, 2 + (2 << mark.size_step / ECH_STEPS_PER_DOUBLING)))
    return;
  if (!canvas->raster.pixels) {
    ech_symbol_draw(canvas->cr, canvas->palette, mark.symbol, mark.rank, centre,
                    ech_step_to_size(mark.size_step));
    return;
  }
  /* Shifted to be positive, so that truncation rounds down. */
  enum { SHIFT = 1 << 20 };
  centre = to_raster(canvas, centre);
  int x = (int)((centre.x + SHIFT) * PHASES), y = (int)((centre.y + SHIFT) * PHASES);
  const Stamp *stamp = get_stamp(canvas->stamps, mark, x % PHASES, y % PHASES);
  ech_raster_stamp(&canvas->raster, stamp->pixels, stamp->width, stamp->height,
                   x / PHASES - SHIFT - stamp->reach, y / PHASES - SHIFT - stamp->reach);
}

static EchPoint between(EchPoint from, EchPoint to, double share) {
  return (EchPoint){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/* How far a point lies inside one of a rectangle's four sides. */
static double depth_inside(EchRect area, int side, EchPoint point) {
  double depths[] = {point.x - area.x, area.x + area.width - point.x, point.y - area.y,
                     area.y + area.height - point.y};
  return depths[side];
}

/* Cuts a segment down to what can be seen; FALSE when nothing can. */
static gboolean clip_segment(const EchCanvas *canvas, EchPoint *from, EchPoint *to) {
  if (is_near(canvas, *from, CLIP_MARGIN) && is_near(canvas, *to, CLIP_MARGIN))
    return TRUE;
  EchRect area = ech_rect_grow(canvas->visible, CLIP_MARGIN);
  for (int side = 0; side < 4; side++) {
    double a = depth_inside(area, side, *from), b = depth_inside(area, side, *to);
    if (!(a >= 0 || b >= 0))
      return FALSE;
    if (a < 0 || b < 0)
      *(a < 0 ? from : to) = between(*from, *to, a / (a - b));
  }
  return isfinite(from->x + from->y + to->x + to->y);
}

void ech_pen_apply(const EchPen *pen, cairo_t *cr) {
  ech_set_colour(cr, pen->colour);
  cairo_set_line_width(cr, pen->width);
  cairo_set_line_cap(cr, pen->dash > 0 ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
  cairo_set_dash(cr, &pen->dash, pen->dash > 0, 0);
}

static void stroke_line(EchCanvas *canvas, const EchPoint *points, guint count, const EchPen *pen) {
  EchPoint end = {NAN, NAN};
  for (guint i = 1; i < count; i++) {
    EchPoint from = points[i - 1], to = points[i];
    if (!clip_segment(canvas, &from, &to))
      continue;
    if (from.x != end.x || from.y != end.y)
      cairo_move_to(canvas->cr, from.x, from.y);
    cairo_line_to(canvas->cr, to.x, to.y);
    end = to;
  }
  if (isnan(end.x))
    return;
  cairo_save(canvas->cr);
  ech_pen_apply(pen, canvas->cr);
  cairo_stroke(canvas->cr);
  cairo_restore(canvas->cr);
}

void ech_canvas_line(EchCanvas *canvas, const EchPoint *points, guint count, const EchPen *pen) {
  if (!canvas->raster.pixels || pen->width > MAX_RASTER_WIDTH) {
    stroke_line(canvas, points, count, pen);
    return;
  }
  EchRasterPen raster_pen = ech_raster_pen(pen, canvas->scale);
  double travelled = 0;
  for (guint i = 1; i < count; i++) {
    EchPoint from = points[i - 1], to = points[i];
    if (!clip_segment(canvas, &from, &to))
      continue;
    ech_raster_segment(&canvas->raster, to_raster(canvas, from), to_raster(canvas, to), &raster_pen,
                       travelled);
    if (pen->dash > 0)
      travelled += hypot(to.x - from.x, to.y - from.y) * canvas->scale;
  }
}

/* One pass of Sutherland and Hodgman's clipping. */
static GArray *clip_polygon(const EchPoint *points, guint count, EchRect area, int side) {
  GArray *kept = g_array_sized_new(FALSE, FALSE, sizeof(EchPoint), count + 4);
  for (guint i = 0; i < count; i++) {
    EchPoint from = points[i > 0 ? i - 1 : count - 1], to = points[i];
    double a = depth_inside(area, side, from), b = depth_inside(area, side, to);
    if ((a < 0) != (b < 0)) {
      EchPoint crossing = between(from, to, a / (a - b));
      g_array_append_val(kept, crossing);
    }
    if (b >= 0)
      g_array_append_val(kept, to);
  }
  return kept;
}

void ech_canvas_trace(EchCanvas *canvas, const EchPoint *points, guint count) {
  gboolean inside = TRUE;
  for (guint i = 0; i < count && inside; i++)
    inside = is_near(canvas, points[i], CLIP_MARGIN);
  g_autoptr(GArray) clipped = NULL;
  for (int side = 0; side < 4 && !inside; side++) {
    GArray *kept = clip_polygon(points, count, ech_rect_grow(canvas->visible, CLIP_MARGIN), side);
    g_clear_pointer(&clipped, g_array_unref);
    clipped = kept;
    points = (const EchPoint *)clipped->data;
    count = clipped->len;
  }
  cairo_new_sub_path(canvas->cr);
  for (guint i = 0; i < count; i++)
    cairo_line_to(canvas->cr, points[i].x, points[i].y);
  cairo_close_path(canvas->cr);
}
