/* The scale, and the credits that the data's licences ask for. */
#include "render/layers/scale-bar.h"

#include "render/draw/text.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define MAX_BAR 130
#define MARGIN 12
#define CREDIT_HEIGHT 16

char *ech_scene_dup_credits(const EchScene *scene) {
  const EchCostTable *costs = ech_problem_get_costs(scene->now.problem);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  const char *tiles = scene->style.tile_credit;
  if (scene->projection.space == ECH_SPACE_GLOBE && (!tiles || *tiles))
    g_strv_builder_add(builder, tiles ? tiles : _("Natural Earth · GeoNames (CC BY 4.0)"));
  EchCostSource source = costs ? ech_cost_table_get_origin(costs)->source : ECH_COSTS_MATRIX;
  if (source == ECH_COSTS_ROADS || (scene->streets && source != ECH_COSTS_LAND))
    g_strv_builder_add(builder, _("Roads © OpenStreetMap contributors"));
  g_auto(GStrv) parts = g_strv_builder_end(builder);
  return g_strjoinv(" · ", parts);
}

static void draw_credits(const EchScene *scene, EchCanvas *canvas) {
  g_autofree char *credits = ech_scene_dup_credits(scene);
  if (!*credits)
    return;
  const EchView *view = canvas->view;
  EchTextStyle style = {9.5, scene->palette->faint_ink, .align = ECH_ALIGN_RIGHT,
                        .width = fmax(view->width - 12, 1)};
  double width = ech_text_width(credits, &style) + 12;
  ech_rounded_rectangle(canvas->cr, view->width - width, view->height - CREDIT_HEIGHT, width + 8,
                        CREDIT_HEIGHT + 8, 5);
  ech_set_colour(canvas->cr, ech_colour_fade(scene->palette->paper, 0.8));
  cairo_fill(canvas->cr);
  ech_text_draw(canvas->cr, credits, view->width - 6, view->height - CREDIT_HEIGHT / 2.0, &style);
}

/* True at the view's centre. */
void ech_scale_bar_draw_above(const EchScene *scene, EchCanvas *canvas, double clearance) {
  const EchView *view = canvas->view;
  gboolean on_globe = scene->projection.space == ECH_SPACE_GLOBE;
  double latitude = ech_mercator_inverse(view->centre).y * G_PI / 180;
  double per_pixel =
      (on_globe ? 2 * G_PI * ECH_EARTH_RADIUS_KM * cos(latitude) : 1 / scene->projection.scale) /
      canvas->transform.scale;
  double unit = on_globe && scene->style.miles ? ECH_KM_PER_MILE : 1;
  double distance = ech_round_step(fmin(MAX_BAR, view->width / 4) * per_pixel / unit) * unit;
  double right = floor(view->width) - MARGIN - 0.5, left = right - round(distance / per_pixel);
  double y = floor(view->height) - clearance - 8.5;
  const EchPoint bar[] = {{left, y - 5}, {left, y}, {right, y}, {right, y - 5}};
  EchColour halo = ech_colour_fade(scene->palette->land, 0.85);
  ech_canvas_line(canvas, bar, G_N_ELEMENTS(bar), &(EchPen){halo, 3.5});
  ech_canvas_line(canvas, bar, G_N_ELEMENTS(bar), &(EchPen){scene->palette->ink, 1});
  g_autofree char *text =
      ech_format_distance(distance, on_globe ? ECH_UNIT_KM : ECH_UNIT_PLAIN, scene->style.miles);
  EchTextStyle style = {10.5, scene->palette->ink, .align = ECH_ALIGN_CENTRE, .halo = halo};
  ech_text_draw(canvas->cr, text, (left + right) / 2, y - 9, &style);
}

EchRect ech_scale_bar_get_area(const EchView *view) {
  double width = MAX_BAR + MARGIN, height = CREDIT_HEIGHT + 26;
  return (EchRect){view->width - width, view->height - height, width, height};
}

void ech_scale_bar_draw(EchScene *scene, EchCanvas *canvas) {
  if (scene->projection.space != ECH_SPACE_NONE)
    ech_scale_bar_draw_above(scene, canvas, CREDIT_HEIGHT);
  draw_credits(scene, canvas);
}
