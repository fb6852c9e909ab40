#include "render/areas/shapes.h"

#include "render/draw/fill.h"

/* A shape of fewer pixels each way looks much like its box. */
#define SPECK 3
/* Corners nearer to each other than this are one, in a border. */
#define LEAST_STEP 1.5

static void free_shape(gpointer shape) {
  ech_outline_unref(((EchWorldShape *)shape)->outline);
  g_free(shape);
}

GHashTable *ech_shapes_new(void) { return g_hash_table_new_full(NULL, NULL, NULL, free_shape); }

static EchWorldShape *lay_out(const EchOutline *outline, const EchProjection *projection) {
  EchWorldShape *shape = g_malloc(sizeof *shape + outline->n_points * sizeof(EchPoint));
  shape->outline = ech_outline_ref(outline);
  EchPoint low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
  for (guint ring = 0, i = 0; ring < outline->n_rings; ring++) {
    /* Islands stay together across the antimeridian. */
    double turns = projection->space == ECH_SPACE_GLOBE
                       ? round((outline->points[0].x - outline->points[i].x) / 360)
                       : 0;
    for (; i < outline->ends[ring]; i++) {
      EchPoint at = ech_projection_to_world(projection, outline->points[i]);
      at.x += turns;
      shape->world[i] = at;
      low = (EchPoint){MIN(low.x, at.x), MIN(low.y, at.y)};
      high = (EchPoint){MAX(high.x, at.x), MAX(high.y, at.y)};
    }
  }
  shape->box = (EchRect){low.x, low.y, high.x - low.x, high.y - low.y};

  return shape;
}

const EchWorldShape *ech_shapes_get(GHashTable *shapes, GHashTable *earlier,
                                    const EchOutline *outline, const EchProjection *projection) {
  gpointer shape = g_hash_table_lookup(shapes, outline);
  if (shape)
    return shape;
  if (!earlier || !g_hash_table_steal_extended(earlier, outline, NULL, &shape))
    shape = lay_out(outline, projection);
  g_hash_table_insert(shapes, (gpointer)outline, shape);
  return shape;
}

EchShapePainter ech_shape_painter_begin(EchCanvas *canvas) {
  return (EchShapePainter){canvas, g_array_new(FALSE, FALSE, sizeof(EchPoint)),
                           g_array_new(FALSE, TRUE, 1)};
}

void ech_shape_painter_end(EchShapePainter *painter) {
  g_array_unref(painter->pixels);
  g_array_unref(painter->scratch);
}

/* FALSE for a shape that is out of sight. */
static gboolean place_box(const EchCanvas *canvas, const EchWorldShape *shape, EchRect *box) {
  const EchRect *own = &shape->box, *seen = &canvas->visible;
  EchPoint middle = ech_transform_to_pixel(
      &canvas->transform, (EchPoint){own->x + own->width / 2, own->y + own->height / 2});
  double width = own->width * canvas->transform.scale,
         height = own->height * canvas->transform.scale;
  *box = (EchRect){middle.x - width / 2, middle.y - height / 2, width, height};
  return box->x < seen->x + seen->width && box->x + width > seen->x &&
         box->y < seen->y + seen->height && box->y + height > seen->y;
}

gboolean ech_shape_is_seen(const EchWorldShape *shape, const EchCanvas *canvas) {
  EchRect box;
  return place_box(canvas, shape, &box);
}

static EchPoint *place_points(EchShapePainter *painter, const EchWorldShape *shape, EchRect box) {
  guint count = shape->outline->n_points;
  if (painter->pixels->len <= count)
    g_array_set_size(painter->pixels, count + 1);
  EchPoint *pixels = (EchPoint *)painter->pixels->data;
  double scale = painter->canvas->transform.scale;
  for (guint i = 0; i < count; i++)
    pixels[i] = (EchPoint){box.x + (shape->world[i].x - shape->box.x) * scale,
                           box.y + (shape->world[i].y - shape->box.y) * scale};
  return pixels;
}

/* Boxes overlap where their shapes do not, so they are opaque, in the colour seen over land. */
static EchColour flatten(EchColour colour, const EchPalette *palette) {
  EchColour seen = ech_colour_mix(palette->land, colour, colour.alpha);
  seen.alpha = 1;
  return seen;
}

void ech_shape_fill(EchShapePainter *painter, const EchWorldShape *shape, EchColour colour) {
  EchCanvas *canvas = painter->canvas;
  EchRect box;
  if (!place_box(canvas, shape, &box))
    return;
  if (canvas->raster.pixels && MAX(box.width, box.height) * canvas->scale < SPECK)
    ech_canvas_fill_box(canvas, box, flatten(colour, canvas->palette));
  else
    ech_canvas_fill(canvas, place_points(painter, shape, box), shape->outline->ends,
                    shape->outline->n_rings, colour, painter->scratch);
}

void ech_shape_stroke(EchShapePainter *painter, const EchWorldShape *shape, const EchPen *pen) {
  const EchOutline *outline = shape->outline;
  EchRect box;
  if (!place_box(painter->canvas, shape, &box))
    return;
  EchPoint *pixels = place_points(painter, shape, box);
  double least = painter->canvas->raster.pixels ? LEAST_STEP / painter->canvas->scale : 0;
  /* From the last ring back, as closing one overwrites the start of the next. */
  for (guint ring = outline->n_rings; ring-- > 0;) {
    guint start = ring > 0 ? outline->ends[ring - 1] : 0, kept = 1;
    EchPoint *line = pixels + start;
    for (guint i = 1; i < outline->ends[ring] - start; i++)
      if (fabs(line[i].x - line[kept - 1].x) + fabs(line[i].y - line[kept - 1].y) >= least)
        line[kept++] = line[i];
    line[kept] = line[0];
    if (kept > 1)
      ech_canvas_line(painter->canvas, line, kept + 1, pen);
  }
}
