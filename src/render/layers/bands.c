#include "render/layers/bands.h"

#include "model/bands.h"
#include "model/land.h"

/* Areas let the map under them show. */
#define OPACITY 0.5
#define KEY_WIDTH 7

static gboolean is_over_land(const EchScene *scene) {
  return ech_cost_table_get_land(ech_problem_get_costs(scene->now.problem)) != NULL;
}

static guint level_of(EchRing ring) { return ring == ECH_RING_R1 ? 1 : 2; }

static double radius_of(const EchScene *scene, EchRing ring) {
  return ech_ring_radius(scene, ring, level_of(ring));
}

/* The advanced service's wide reach stays one line, or it would hide the basic service's. */
guint ech_bands_count(const EchScene *scene, EchRing ring) {
  return ring != ECH_RING_R2 && ech_scene_follows_roads(scene) && radius_of(scene, ring) > 0 &&
                 ech_problem_get_unit(scene->now.problem) == ECH_UNIT_MINUTES
             ? ech_count_bands(radius_of(scene, ring))
             : 0;
}

static EchColour shade(const EchScene *scene, EchRing ring, guint band) {
  double outwards = (band - 1.0) / (ech_bands_count(scene, ring) - 1);
  return ech_colour_mix(scene->palette->land,
                        ech_palette_series(scene->palette, level_of(ring) - 1),
                        1 - 0.62 * outwards);
}

EchPen ech_bands_pen(const EchScene *scene, EchRing ring, guint band) {
  EchColour colour = shade(scene, ring, band);
  return is_over_land(scene)
             ? (EchPen){ech_colour_mix(scene->palette->land, colour, OPACITY), KEY_WIDTH}
             : (EchPen){colour, band == 1 ? 2 : 1.6};
}

static void draw_band(EchScene *scene, EchCanvas *canvas, EchRing ring, guint band) {
  guint count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  double limit = ech_band_limit(radius_of(scene, ring), band);
  EchPen pen = ech_bands_pen(scene, ring, band);
  for (guint i = 0; i < count; i++) {
    if (facilities[i].level != level_of(ring))
      continue;
    EchPoint site = ech_scene_place(scene, ECH_ROLE_SITES, facilities[i].site)->at;
    const EchLines *reach = ech_street_map_get_reach(scene, site, limit);
    if (is_over_land(scene))
      ech_lines_fill(reach, canvas, shade(scene, ring, band));
    else
      ech_lines_stroke(reach, canvas, &pen);
  }
}

/* From the outside in and opaque, so that a spot shows the band of its nearest facility. */
void ech_bands_draw(EchScene *scene, EchCanvas *canvas) {
  guint most = MAX(ech_bands_count(scene, ECH_RING_R1), ech_bands_count(scene, ECH_RING_T1));
  if (most == 0)
    return;
  if (is_over_land(scene))
    cairo_push_group(canvas->cr);
  for (guint band = most; band > 0; band--)
    for (int ring = ECH_N_RINGS - 1; ring >= 0; ring--)
      if (band <= ech_bands_count(scene, ring))
        draw_band(scene, canvas, ring, band);
  if (is_over_land(scene)) {
    cairo_pop_group_to_source(canvas->cr);
    cairo_paint_with_alpha(canvas->cr, OPACITY);
  }
}
