/* The selected places, with their rings and the chains that run through them. */
#include "render/scene-private.h"

/* Lighting the chains of more places than this would light the whole map. */
#define MAX_LIT 200

static gboolean shares_places(const EchScene *scene) {
  return !ech_problem_has_own_sites(scene->now.problem);
}

/* Flags by index. Where the demand points are the sites, a place selected as either is both. */
static guint8 *flag_selected(const EchScene *scene, EchRole role) {
  guint8 *flags = g_new0(guint8, scene->layouts[role].count + 1);
  for (EchRole from = 0; from <= ECH_ROLE_SITES; from++) {
    for (guint i = 0; i < scene->selection[from]->len; i++) {
      guint index = g_array_index(scene->selection[from], guint, i);
      if ((from == role || shares_places(scene)) && index < scene->layouts[role].count)
        flags[index] = TRUE;
    }
  }
  return flags;
}

/* One pass for each level reaches the end of every chain. */
static void spread_along_trunks(const EchResult *result, gboolean upwards, guint8 *facilities) {
  guint count;
  const EchLeg *legs = ech_result_get_legs(result, &count);
  for (guint level = 1; level < ech_problem_get_n_levels(result->problem); level++)
    for (const EchLeg *leg = legs; leg < legs + count && leg->flow.role == ECH_ROLE_SITES; leg++)
      facilities[upwards ? leg->flow.from : leg->flow.to] |=
          facilities[upwards ? leg->flow.to : leg->flow.from];
}

/* Lights both ends of the legs to the selected demand, and of those that leave the senders. */
static void light_legs(const EchResult *result, const guint8 *demand, const guint8 *senders,
                       guint8 *lit) {
  guint count;
  const EchLeg *legs = ech_result_get_legs(result, &count);
  for (const EchLeg *leg = legs; leg < legs + count; leg++)
    if (leg->flow.role == ECH_ROLE_DEMAND && (demand[leg->flow.to] || senders[leg->flow.from]))
      lit[leg->flow.to] = lit[result->n_points + leg->flow.from] = TRUE;
}

static void draw_chains(EchScene *scene, EchCanvas *canvas, const guint8 *demand,
                        const guint8 *sites) {
  const EchResult *result = ech_scene_get_result(scene);

  guint n_demand = scene->layouts[ECH_ROLE_DEMAND].count, count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  g_autofree guint8 *chosen = g_new0(guint8, count + 1);
  g_autofree guint8 *lit = g_new0(guint8, n_demand + count + 1);
  gboolean has_rings = ech_rings_are_shown(scene);
  for (guint i = 0; i < count; i++) {
    lit[n_demand + i] = chosen[i] = sites[facilities[i].site];
    if (chosen[i] && has_rings)
      ech_rings_draw_lit(scene, canvas, facilities[i]);
  }
  if (!result)
    return;
  /* Without capacities, the rings say whom a facility serves. */
  if (has_rings && !result->flows)
    memset(chosen, 0, count);
  spread_along_trunks(result, FALSE, chosen);
  light_legs(result, demand, chosen, lit);
  spread_along_trunks(result, TRUE, lit + n_demand);
  ech_links_draw(scene, canvas, lit);

  g_autoptr(GArray) badges = ech_sites_list_badges(scene, &canvas->transform);
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    if (lit[n_demand + ech_plan_find(scene->now.plan, badge->facility.site, badge->facility.level)])
      ech_canvas_mark(canvas, badge->mark, badge->pixel);
  }
}

static void draw_halo(EchCanvas *canvas, EchPoint centre, double size) {
  ech_canvas_mark(canvas, (EchMark){ECH_SYMBOL_SELECTED, ECH_ANY_RANK, ech_size_to_step(size)},
                  centre);
}

void ech_selection_draw(EchScene *scene, EchCanvas *canvas) {
  guint n_selected = scene->selection[ECH_ROLE_DEMAND]->len + scene->selection[ECH_ROLE_SITES]->len;
  if (n_selected == 0)
    return;
  const EchTransform *transform = &canvas->transform;
  g_autofree guint8 *demand = flag_selected(scene, ECH_ROLE_DEMAND);
  g_autofree guint8 *sites = flag_selected(scene, ECH_ROLE_SITES);
  if (scene->now.plan && n_selected <= MAX_LIT)
    draw_chains(scene, canvas, demand, sites);

  gboolean coincide = shares_places(scene) && scene->projection.space != ECH_SPACE_NONE;
  double gap = n_selected <= MAX_LIT ? 7 : 2;
  g_autoptr(GArray) badges = ech_sites_list_badges(scene, transform);
  for (guint i = badges->len; i-- > 0;) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    guint site = badge->facility.site;
    if (sites[site])
      draw_halo(canvas, badge->pixel, ech_step_to_size(badge->mark.size_step) * 1.4 + gap);
    sites[site] = FALSE;
    if (coincide)
      demand[site] = FALSE;
  }
  double site_size = ech_sites_candidate_size(scene, transform) * 1.4 + gap;
  for (guint i = 0; i < scene->layouts[ECH_ROLE_SITES].count && !coincide; i++)
    if (sites[i])
      draw_halo(canvas, ech_scene_pixel(scene, transform, ECH_ROLE_SITES, i), site_size);
  for (guint i = 0; i < scene->layouts[ECH_ROLE_DEMAND].count; i++) {
    if (!demand[i])
      continue;
    double weight = ech_scene_place(scene, ECH_ROLE_DEMAND, i)->weight;
    draw_halo(canvas, ech_scene_pixel(scene, transform, ECH_ROLE_DEMAND, i),
              ech_demand_dot_size(scene, transform, weight) + gap);
  }
}
