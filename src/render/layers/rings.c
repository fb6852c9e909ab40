/* How far each facility reaches: rings at true distances, or stretches of road. */
#include "model/kinds/kinds.h"
#include "render/layers/bands.h"
#include "render/scene-private.h"

#define MAX_CORNERS 360
/* With more rings than this in sight, they lose their tint and fade. */
#define FEW_RINGS 80
/* The rings of more existing facilities than this fade, so that the new ones stand out. */
#define FEW_EXISTING 8
/* With more facilities than this, the rings of a service merge into one outline. */
#define FEW_FACILITIES 10
#define LEAST_RADIUS 2.5
#define BISECTIONS 5
/* How far a drawn ring may stray from the true one, in pixels. */
#define TOLERANCE 0.12

double ech_ring_radius(const EchScene *scene, EchRing ring, guint level) {
  const EchCoverageRules *rules = &scene->radii;
  const double radii[ECH_N_RINGS] = {rules->r1, rules->t1, rules->r2};
  return level == (ring == ECH_RING_R1 ? 1 : 2) && level <= rules->n_levels && isfinite(radii[ring])
             ? radii[ring]
             : 0;
}

EchPen ech_ring_pen(const EchScene *scene, EchRing ring) {
  EchColour colour = ech_palette_series(scene->palette, ring == ECH_RING_R1 ? 0 : 1);
  if (ech_scene_follows_roads(scene))
    return (EchPen){ech_colour_mix(scene->palette->land, colour, ring == ECH_RING_R2 ? 0.3 : 0.72),
                    ring == ECH_RING_R2 ? 1.2 : 1.6};
  return (EchPen){ech_colour_fade(colour, ring == ECH_RING_R1 ? 0.6 : 0.5), 1,
                  ring == ECH_RING_R2 ? 4 : 0};
}

gboolean ech_rings_are_shown(const EchScene *scene) {
  const EchProblem *problem = scene->now.problem;
  return ech_problem_has_reach(problem) && isfinite(scene->radii.r1) &&
         (ech_scene_follows_roads(scene) ||
          (!ech_problem_get_costs(problem) && scene->projection.space != ECH_SPACE_NONE));
}

typedef struct {
  EchPoint corners[MAX_CORNERS + 1];
  guint count;
  gboolean closed; /* not so around a pole */
  EchPoint centre;
  double radius; /* of a circle in pixels that it holds */
} Outline;

static guint count_corners(double radius) {
  return (guint)CLAMP(G_PI * sqrt(radius / (2 * TOLERANCE)), 12, MAX_CORNERS);
}

static void outline_circle(Outline *outline, EchPoint centre, double radius) {
  guint count = count_corners(radius);
  double cosine = cos(2 * G_PI / count), sine = sin(2 * G_PI / count);
  EchPoint arm = {0, -radius};
  for (guint i = 0; i <= count; i++) {
    outline->corners[i] = (EchPoint){centre.x + arm.x, centre.y + arm.y};
    arm = (EchPoint){arm.x * cosine - arm.y * sine, arm.x * sine + arm.y * cosine};
  }
  outline->count = count + 1;
  outline->closed = TRUE;
}

static void outline_on_globe(Outline *outline, const EchTransform *transform, EchPoint site,
                             double radius) {
  EchPoint centre = ech_mercator(site), pixel = ech_transform_to_pixel(transform, centre);
  double east = 0;
  for (guint i = 0; i <= MAX_CORNERS; i++) {
    EchPoint world =
        ech_mercator(ech_travel(ECH_SPACE_GLOBE, site, 2 * G_PI * i / MAX_CORNERS, radius));
    east += remainder(world.x - centre.x - east, 1);
    outline->corners[i] = (EchPoint){pixel.x + east * transform->scale,
                                     pixel.y + (world.y - centre.y) * transform->scale};
  }
  outline->count = MAX_CORNERS + 1;
  outline->closed = fabs(site.y) * G_PI / 180 + radius / ECH_EARTH_RADIUS_KM < G_PI_2;
}

/* FALSE for a ring that is out of sight or too small to see. */
static gboolean find_outline(const EchScene *scene, const EchCanvas *canvas, guint site,
                             double radius, Outline *outline) {
  const EchTransform *transform = &canvas->transform;
  EchPoint at = ech_scene_place(scene, ECH_ROLE_SITES, site)->at;
  EchPoint centre = ech_scene_pixel(scene, transform, ECH_ROLE_SITES, site);
  double pixels = radius * scene->projection.scale * transform->scale, stray = 0;
  if (scene->projection.space == ECH_SPACE_GLOBE) {
    double arc = radius / ECH_EARTH_RADIUS_KM * 180 / G_PI;
    if (!(arc > 0 && arc < 180))
      return FALSE;
    /* Mercator keeps a small circle round, but moves its centre towards the pole. */
    EchPoint north = ech_transform_to_pixel(transform, ech_mercator((EchPoint){at.x, at.y + arc}));
    EchPoint south = ech_transform_to_pixel(transform, ech_mercator((EchPoint){at.x, at.y - arc}));
    centre.y = (north.y + south.y) / 2;
    pixels = (south.y - north.y) / 2;
    double angle = pixels / transform->scale * 2 * G_PI;
    stray = fabs(at.y) + arc > 85 ? INFINITY : pixels * angle * angle / 6;
  }
  if (!(pixels >= LEAST_RADIUS) ||
      (isfinite(stray) && !ech_rect_contains(ech_rect_grow(canvas->visible, pixels + 2), centre)))
    return FALSE;
  outline->centre = centre;
  outline->radius = fmax(pixels - stray - 2 * TOLERANCE, 0);
  if (stray < TOLERANCE)
    outline_circle(outline, centre, pixels);
  else
    outline_on_globe(outline, transform, at, radius);
  return TRUE;
}

static void draw_along_roads(EchScene *scene, EchCanvas *canvas, const EchFacility *facilities,
                             guint count, EchRing ring, const EchPen *pen) {
  for (guint i = 0; i < count; i++) {
    double radius = ech_ring_radius(scene, ring, facilities[i].level);
    EchPoint site = ech_scene_place(scene, ECH_ROLE_SITES, facilities[i].site)->at;
    if (radius > 0)
      ech_lines_stroke(ech_street_map_get_reach(scene, site, radius), canvas, pen);
  }
}

static gboolean exists(const EchScene *scene, EchFacility facility) {
  return ech_problem_get_slot(scene->now.problem, facility.site, facility.level) ==
         ECH_SLOT_EXISTING;
}

static EchPen fade_for_existing(const EchScene *scene, const EchFacility *facilities, guint count,
                                EchPen pen) {
  guint n_existing = 0;
  for (guint i = 0; i < count; i++)
    n_existing += exists(scene, facilities[i]);
  if (n_existing > FEW_EXISTING)
    pen.colour.alpha *= fmax((double)FEW_EXISTING / n_existing, 0.3);
  return pen;
}

static gboolean merges(const EchScene *scene) {
  guint count;
  ech_scene_get_facilities(scene, &count);
  return count > FEW_FACILITIES;
}

/* The radius within which a level gives the same service as the ring stands for. */
static double service_radius(const EchScene *scene, EchRing ring, guint level) {
  return ech_ring_radius(scene,
                         ring == ECH_RING_R2 ? ring
                         : level == 1        ? ECH_RING_R1
                                             : ECH_RING_T1,
                         level);
}

gboolean ech_ring_is_hidden(const EchScene *scene, EchRing ring, EchPoint at, double slack) {
  guint count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  for (guint i = 0; merges(scene) && i < count; i++) {
    EchPoint site = ech_scene_place(scene, ECH_ROLE_SITES, facilities[i].site)->at;
    if (ech_distance(scene->projection.space, site, at) + slack <
        service_radius(scene, ring, facilities[i].level))
      return TRUE;
  }
  return FALSE;
}

typedef struct {
  EchPoint centre;
  double radius;
} Disc;

/* What the rings of this one's service enclose, in pixels. */
static GArray *list_discs(const EchScene *scene, const EchCanvas *canvas, EchRing ring) {
  GArray *discs = g_array_new(FALSE, FALSE, sizeof(Disc));
  guint count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  Outline outline;
  for (guint i = 0; i < count; i++) {
    double radius = service_radius(scene, ring, facilities[i].level);
    if (radius > 0 && find_outline(scene, canvas, facilities[i].site, radius, &outline))
      g_array_append_vals(discs, &(Disc){outline.centre, outline.radius}, 1);
  }
  return discs;
}

static gboolean is_within(EchPoint a, EchPoint b, double distance) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) < distance * distance;
}

static gboolean is_enclosed(const GArray *discs, EchPoint at) {
  for (guint i = 0; i < discs->len; i++)
    if (is_within(at, g_array_index(discs, Disc, i).centre, g_array_index(discs, Disc, i).radius))
      return TRUE;
  return FALSE;
}

static EchPoint find_crossing(const GArray *discs, EchPoint outside, EchPoint inside) {
  for (int i = 0; i < BISECTIONS; i++) {
    EchPoint middle = {(outside.x + inside.x) / 2, (outside.y + inside.y) / 2};
    *(is_enclosed(discs, middle) ? &inside : &outside) = middle;
  }
  return inside;
}

static void stroke_outside(EchCanvas *canvas, const Outline *outline, const GArray *discs,
                           const EchPen *pen) {
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(Disc));
  for (guint i = 0; discs && i < discs->len; i++) {
    const Disc *disc = &g_array_index(discs, Disc, i);
    if (is_within(disc->centre, outline->centre, disc->radius + outline->radius))
      g_array_append_vals(near, disc, 1);
  }
  EchPoint arc[MAX_CORNERS + 2];
  guint count = 0;
  for (guint i = 0; i < outline->count; i++) {
    const EchPoint *corner = &outline->corners[i];
    if (!is_enclosed(near, *corner)) {
      if (count == 0 && i > 0)
        arc[count++] = find_crossing(near, *corner, corner[-1]);
      arc[count++] = *corner;
    } else if (count > 0) {
      arc[count++] = find_crossing(near, corner[-1], *corner);
      ech_canvas_line(canvas, arc, count, pen);
      count = 0;
    }
  }
  if (count > 1)
    ech_canvas_line(canvas, arc, count, pen);
}

/* With a tint, all are filled as one shape, so that overlaps are no darker. */
static void draw_kind(EchScene *scene, EchCanvas *canvas, const EchFacility *facilities,
                      guint count, EchRing ring, const EchPen *pen, double tint) {
  if (ech_scene_follows_roads(scene)) {
    draw_along_roads(scene, canvas, facilities, count, ring, pen);
    return;
  }
  EchPen faded = fade_for_existing(scene, facilities, count, *pen);
  g_autoptr(GArray) discs = count > 1 && merges(scene) ? list_discs(scene, canvas, ring) : NULL;
  Outline outline;
  for (int pass = tint > 0 ? 0 : 1; pass < 2; pass++) {
    for (guint i = 0; i < count; i++) {
      double radius = ech_ring_radius(scene, ring, facilities[i].level);
      if (radius <= 0 || !find_outline(scene, canvas, facilities[i].site, radius, &outline))
        continue;
      if (pass == 1)
        stroke_outside(canvas, &outline, discs, exists(scene, facilities[i]) ? &faded : pen);
      else if (outline.closed)
        ech_canvas_trace(canvas, outline.corners, outline.count);
    }
    cairo_set_source_rgba(canvas->cr, pen->colour.red, pen->colour.green, pen->colour.blue, tint);
    cairo_fill(canvas->cr);
  }
}

void ech_rings_draw(EchScene *scene, EchCanvas *canvas) {
  guint count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  /* Judged by the zoom alone, so that panning never changes the look. */
  double spacing = ech_scene_spacing(scene, &canvas->transform, count);
  double crowd = fmin(count, 600 * 600 / (spacing * spacing)) / FEW_RINGS;
  for (int ring = ECH_N_RINGS - 1; ring >= 0; ring--) {
    if (ech_bands_count(scene, ring) > 0)
      continue;
    EchPen pen = ech_ring_pen(scene, ring);
    if (crowd > 1 && !ech_scene_follows_roads(scene))
      pen.colour.alpha *= fmax(pow(crowd, -0.35), 0.4) * (ring == ECH_RING_R2 ? 0.7 : 1);
    double tint = ring == ECH_RING_R2 ? 0 : 0.07 * CLAMP(2 - crowd, 0, 1);
    draw_kind(scene, canvas, facilities, count, ring, &pen, tint);
  }
  ech_bands_draw(scene, canvas);
}

void ech_rings_draw_lit(EchScene *scene, EchCanvas *canvas, EchFacility facility) {
  for (int ring = ECH_N_RINGS - 1; ring >= 0; ring--) {
    EchPen pen = ech_ring_pen(scene, ring);
    pen.colour = ech_palette_series(scene->palette, facility.level - 1);
    pen.width = ring == ECH_RING_R2 ? 1.4 : 2;
    draw_kind(scene, canvas, &facility, 1, ring, &pen, ring == ECH_RING_R2 ? 0.03 : 0.07);
  }
}
