/* The bottom layer: the built-in map, a plane's grid or a diagram's bands. */
#include "render/atlas.h"
#include "render/draw/text.h"
#include "render/scene-private.h"
#include "wording/describe.h"

#define FINE_ZOOM 5.0
#define GRID_GAP 170

/* 1 up to one zoom, falling to 0 at another. */
static double fade_between(double zoom, double full, double gone) {
  return CLAMP((gone - zoom) / (gone - full), 0, 1);
}

static void stroke_part(EchCanvas *canvas, EchAtlasPart part, EchPen pen, double strength) {
  pen.colour.alpha *= strength;
  if (strength > 0)
    ech_lines_stroke(ech_atlas_get_lines(part), canvas, &pen);
}

static void draw_globe(EchCanvas *canvas, gboolean has_roads) {
  const EchPalette *palette = canvas->palette;
  double zoom = canvas->view->zoom;
  gboolean fine = zoom >= FINE_ZOOM;
  EchAtlasPart land = fine ? ECH_ATLAS_FINE_LAND : ECH_ATLAS_COARSE_LAND;
  /* Close up, lines drawn for a small scale lie visibly off, so they fade before they mislead. */
  double sea = fmax(fade_between(zoom, 11, 14), 0.35), inland = fade_between(zoom, 9.5, 11.5);

  ech_set_colour(canvas->cr, ech_colour_mix(palette->land, palette->water, sea));
  cairo_paint(canvas->cr);
  ech_lines_fill(ech_atlas_get_lines(land), canvas, palette->land);
  stroke_part(canvas, ECH_ATLAS_RIVERS,
              (EchPen){ech_colour_mix(palette->water, palette->coast, 0.6),
                       CLAMP(zoom * 0.25 - 0.5, 0.5, 1.6)},
              inland * fade_between(zoom, 4.5, 3));
  stroke_part(canvas, land, (EchPen){palette->coast, 0.7}, fade_between(zoom, 10, 12));
  if (inland > 0)
    ech_lines_fill(ech_atlas_get_lines(ECH_ATLAS_LAKES), canvas,
                   ech_colour_mix(palette->land, palette->water, inland));
  stroke_part(canvas, ECH_ATLAS_STATES, (EchPen){palette->border, 0.7},
              0.65 * inland * fade_between(zoom, 3, 2));
  /* Among roads, a solid border would pass for one. */
  stroke_part(canvas, fine ? ECH_ATLAS_FINE_BORDERS : ECH_ATLAS_COARSE_BORDERS,
              (EchPen){palette->border, fine ? 1.1 : 0.7, has_roads ? 3 : 0},
              fade_between(zoom, 10, 15));
}

/* The lines of equal x, or with `level` set, of equal y. */
static void draw_grid_lines(EchScene *scene, EchCanvas *canvas, gboolean level) {
  const EchView *view = canvas->view;
  double unit = scene->projection.scale * canvas->transform.scale,
         step = ech_round_step(GRID_GAP / unit);
  EchPoint corner = ech_projection_from_world(
      &scene->projection, ech_view_from_pixel(view, (EchPoint){0, view->height}));
  double low = level ? corner.y : corner.x, length = level ? view->height : view->width;
  EchTextStyle style = {10, ech_colour_fade(scene->palette->faint_ink, 0.8)};
  EchPen pen = {ech_colour_fade(scene->palette->rule, 0.7), 1};
  for (guint i = 0; i <= length / (step * unit); i++) {
    double value = (ceil(low / step) + i) * step + 0.0, along = floor((value - low) * unit) + 0.5;
    EchPoint from = level ? (EchPoint){0, length - along} : (EchPoint){along, 0};
    EchPoint to = level ? (EchPoint){view->width, from.y} : (EchPoint){along, view->height};
    ech_canvas_line(canvas, (EchPoint[]){from, to}, 2, &pen);
    g_autofree char *text = ech_format_number(value, (int)CLAMP(ceil(-log10(step) - 1e-9), 0, 12));
    if (!level || from.y > 30)
      ech_text_draw(canvas->cr, text, from.x + 4, level ? from.y - 8 : 10, &style);
  }
}

void ech_backdrop_draw(EchScene *scene, EchCanvas *canvas) {
  if (scene->projection.space == ECH_SPACE_GLOBE) {
    draw_globe(canvas, scene->streets != NULL);
    return;
  }
  ech_set_colour(canvas->cr, scene->palette->paper);
  cairo_paint(canvas->cr);
  if (scene->projection.space == ECH_SPACE_NONE) {
    ech_diagram_draw_bands(scene, canvas);
    return;
  }
  draw_grid_lines(scene, canvas, FALSE);
  draw_grid_lines(scene, canvas, TRUE);
}
