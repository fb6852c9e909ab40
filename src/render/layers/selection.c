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

static void light_upwards(const EchResult *result, int facility, guint8 *lit) {
  for (; facility >= 0; facility = result->facilities[facility].supplier.facility)
    lit[facility] = TRUE;
}

static gboolean is_fed_by(const EchResult *result, int facility, const guint8 *chosen) {
  while (facility >= 0 && !chosen[facility])
    facility = result->facilities[facility].supplier.facility;
  return facility >= 0;
}

static void draw_chains(EchScene *scene, EchCanvas *canvas, const guint8 *demand,
                        const guint8 *sites) {
  const EchResult *result = ech_scene_get_result(scene);
  gboolean supply = result && result->costs, coverage = result && !supply;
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
  for (guint i = 0; i < count && supply; i++)
    if (chosen[i])
      light_upwards(result, (int)i, lit + n_demand);
  for (guint i = 0; i < n_demand && supply; i++) {
    lit[i] = demand[i] || is_fed_by(result, result->points[i].basic.facility, chosen);
    if (lit[i])
      light_upwards(result, result->points[i].basic.facility, lit + n_demand);
  }
  for (guint i = 0; i < n_demand && coverage; i++) {
    const int servers[] = {result->points[i].basic.facility, result->points[i].advanced.facility};
    for (guint s = 0; s < G_N_ELEMENTS(servers); s++) {
      if (servers[s] >= 0 && (demand[i] || (chosen[servers[s]] && !has_rings)))
        lit[i] = lit[n_demand + servers[s]] = TRUE;
    }
  }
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
