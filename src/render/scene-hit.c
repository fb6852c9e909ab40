/* What lies under the pointer. */
#include "render/scene-private.h"
#include "wording/rules.h"

/* How far outside a mark a pointer may be, in pixels. */
#define SLACK 4.0

static double pixels_between(EchPoint a, EchPoint b) {
  return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static EchHit hit_facility(EchScene *scene, const EchTransform *transform, EchPoint pixel) {
  g_autoptr(GArray) badges = ech_sites_list_badges(scene, transform);
  EchHit hit = {ECH_HIT_NOTHING};
  double nearest = INFINITY;
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    double distance = pixels_between(badge->pixel, pixel);
    if (distance <= nearest && distance <= ech_step_to_size(badge->mark.size_step) * 0.6 + SLACK) {
      nearest = distance;
      hit = (EchHit){ECH_HIT_FACILITY, badge->facility.site, badge->facility.level};
    }
  }
  return hit;
}

/* Of the places whose marks are under the pointer, the one whose centre is nearest. */
static EchHit hit_place(EchScene *scene, const EchTransform *transform, EchPoint pixel,
                        EchRole role) {
  gboolean by_weight = role == ECH_ROLE_DEMAND || !ech_problem_has_own_sites(scene->now.problem);
  double size = by_weight ? ech_demand_dot_size(scene, transform, INFINITY)
                          : ech_sites_candidate_size(scene, transform) * 1.3;
  double nearest = size / 2 + SLACK;
  EchHit hit = {ECH_HIT_NOTHING};
  for (guint i = 0; i < scene->layouts[role].count; i++) {
    double distance = pixels_between(ech_scene_pixel(scene, transform, role, i), pixel);
    if (!(distance < nearest))
      continue;
    double weight = ech_scene_place(scene, role, i)->weight;
    if (!by_weight || distance < ech_demand_dot_size(scene, transform, weight) / 2 + SLACK) {
      nearest = distance;
      hit = (EchHit){role == ECH_ROLE_DEMAND ? ECH_HIT_DEMAND : ECH_HIT_SITE, i};
    }
  }
  return hit;
}

static EchHit hit_ring(EchScene *scene, const EchView *view, EchPoint pixel) {
  EchHit hit = {ECH_HIT_NOTHING};
  /* A promised radius is a result, so there is nothing to take hold of. */
  if (!ech_rings_are_shown(scene) || !ech_problem_states_reach(scene->now.problem) ||
      ech_scene_follows_roads(scene) || ech_scene_is_comparing(scene))
    return hit;
  const EchProjection *projection = &scene->projection;
  EchPoint at = ech_projection_from_world(projection, ech_view_from_pixel(view, pixel));
  EchPoint beside = ech_projection_from_world(
      projection, ech_view_from_pixel(view, (EchPoint){pixel.x + SLACK, pixel.y}));
  double slack = ech_distance(projection->space, at, beside), nearest = slack;
  guint count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  for (guint i = 0; i < count; i++) {
    EchPoint site = ech_scene_place(scene, ECH_ROLE_SITES, facilities[i].site)->at;
    double distance = ech_distance(projection->space, site, at);
    for (EchRing ring = 0; ring < ECH_N_RINGS; ring++) {
      double radius = ech_ring_radius(scene, ring, facilities[i].level);
      if (radius > 2 * slack && fabs(distance - radius) < nearest &&
          !ech_ring_is_hidden(scene, ring, at, slack)) {
        nearest = fabs(distance - radius);
        hit = (EchHit){ECH_HIT_RING, facilities[i].site, facilities[i].level, ring};
      }
    }
  }
  return hit;
}

EchHit ech_scene_hit(EchScene *scene, const EchView *view, EchPoint pixel, EchHitKind kinds) {
  EchTransform transform = ech_transform_for(view);
  gboolean sites_stand_apart =
      ech_problem_has_own_sites(scene->now.problem) || scene->projection.space == ECH_SPACE_NONE;
  EchHit hit = {ECH_HIT_NOTHING};
  if (kinds & ECH_HIT_FACILITY)
    hit = hit_facility(scene, &transform, pixel);
  if (!hit.kind && kinds & ECH_HIT_SITE && (sites_stand_apart || !(kinds & ECH_HIT_DEMAND)))
    hit = hit_place(scene, &transform, pixel, ECH_ROLE_SITES);
  if (!hit.kind && kinds & ECH_HIT_DEMAND)
    hit = hit_place(scene, &transform, pixel, ECH_ROLE_DEMAND);
  if (!hit.kind && kinds & ECH_HIT_RING)
    hit = hit_ring(scene, view, pixel);
  return hit;
}

GArray *ech_scene_find_inside(const EchScene *scene, const EchView *view, EchRole role,
                              EchRect pixels) {
  EchTransform transform = ech_transform_for(view);
  GArray *found = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < scene->layouts[role].count; i++)
    if (ech_rect_contains(pixels, ech_scene_pixel(scene, &transform, role, i)))
      g_array_append_val(found, i);
  return found;
}
