#include "analysis/comparison.h"
#include "render/areas/areas.h"
#include "render/scene-private.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <string.h>

#define PLAN_LAYERS (ECH_LAYER_ALL & ~(ECH_LAYER_BASE | ECH_LAYER_ROADS))

/* An area weighs as much in a file as this many symbols. */
#define AREA_LOAD 3

static void touch(EchScene *scene, EchLayers layers) {
  scene->clock++;
  for (guint i = 0; i < ECH_N_LAYERS; i++)
    if (layers & 1u << i)
      scene->revisions[i] = scene->clock;
}

guint64 ech_scene_get_revision(const EchScene *scene, EchLayers layers) {
  guint64 latest = 0;
  for (guint i = 0; i < ECH_N_LAYERS; i++)
    if (layers & 1u << i)
      latest = MAX(latest, scene->revisions[i]);
  return latest;
}

static void set_scored(EchScored *scored, const EchProblem *problem, const EchPlan *plan) {
  EchScored old = *scored;
  *scored =
      (EchScored){problem ? ech_problem_ref(problem) : NULL, plan ? ech_plan_ref(plan) : NULL};
  g_clear_pointer(&old.problem, ech_problem_unref);
  g_clear_pointer(&old.plan, ech_plan_unref);
  g_clear_pointer(&old.result, ech_result_unref);
}

const EchResult *ech_scored_get_result(EchScored *scored) {
  if (!scored->result)
    scored->result = ech_result_find(scored->problem, scored->plan);
  return scored->result;
}

const EchResult *ech_scene_get_result(EchScene *scene) {
  return ech_scored_get_result(&scene->now);
}

EchScene *ech_scene_new(void) {
  EchScene *scene = g_new0(EchScene, 1);
  scene->palette = ech_palette_get(FALSE);
  scene->stamps = ech_stamps_new();
  for (EchRole role = 0; role <= ECH_ROLE_SITES; role++)
    scene->selection[role] = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(EchProblem) empty = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_scene_update(scene, empty, NULL);
  touch(scene, ECH_LAYER_ALL);
  return scene;
}

void ech_scene_free(EchScene *scene) {
  set_scored(&scene->now, NULL, NULL);
  set_scored(&scene->earlier, NULL, NULL);
  for (EchRole role = 0; role <= ECH_ROLE_SITES; role++) {
    ech_places_unref(scene->layouts[role].places);
    g_free(scene->layouts[role].world);
    g_array_unref(scene->selection[role]);
  }
  ech_demand_forget_sizes(scene);
  g_clear_pointer(&scene->streets, ech_street_map_free);
  g_clear_pointer(&scene->labels, g_hash_table_unref);
  g_clear_pointer(&scene->covers, g_array_unref);
  ech_stamps_free(scene->stamps);
  g_clear_pointer(&scene->areas, ech_areas_free);
  g_clear_pointer(&scene->gaps, ech_places_unref);
  g_clear_pointer(&scene->closures, ech_closures_free);
  g_free(scene->demand_symbols);
  g_free((char *)scene->style.tile_credit);
  g_free(scene);
}

/* Only a promise and closures need the result before anything is drawn. */
static void follow_plan(EchScene *scene) {
  const EchProblem *problem = scene->now.problem;
  scene->radii = *ech_problem_get_coverage(problem);
  g_clear_pointer(&scene->closures, ech_closures_free);
  if (!scene->now.plan || !ech_problem_has_reach(problem))
    return;
  if (!ech_problem_states_reach(problem))
    scene->radii = ech_scene_get_result(scene)->radii;
  if (ech_rule_is_in_force(problem, ECH_RULE_CLOSE))
    scene->closures = ech_closures_new(ech_scene_get_result(scene));
}

void ech_scene_update(EchScene *scene, const EchProblem *problem, const EchPlan *plan) {
  if (problem == scene->now.problem && plan == scene->now.plan)
    return;
  set_scored(&scene->now, problem, plan);
  follow_plan(scene);
  g_clear_pointer(&scene->demand_symbols, g_free);
  if (scene->streets)
    ech_street_map_age(scene->streets);
  touch(scene, ech_scene_lay_out(scene) ? ECH_LAYER_ALL : PLAN_LAYERS);
}

void ech_scene_set_style(EchScene *scene, const EchSceneStyle *style) {
  if (style->dark == scene->style.dark && style->miles == scene->style.miles &&
      style->hides_legend == scene->style.hides_legend &&
      g_strcmp0(style->tile_credit, scene->style.tile_credit) == 0)
    return;
  g_free((char *)scene->style.tile_credit);
  scene->style =
      (EchSceneStyle){style->dark, style->miles, g_strdup(style->tile_credit), style->hides_legend};
  scene->palette = ech_palette_get(style->dark);
  g_clear_pointer(&scene->labels, g_hash_table_unref);
  touch(scene, ECH_LAYER_ALL);
}

void ech_scene_set_shading(EchScene *scene, EchShading shading) {
  if (shading != scene->shading)
    touch(scene, PLAN_LAYERS);
  scene->shading = shading;
}

void ech_scene_set_gaps(EchScene *scene, const EchPlaces *gaps) {
  g_autoptr(EchPlaces) old = scene->gaps;
  scene->gaps = gaps ? ech_places_ref(gaps) : NULL;
  touch(scene, ECH_LAYER_DEMAND);
}

void ech_scene_set_streets(EchScene *scene, const EchStreets *streets) {
  if (streets && scene->streets ? ech_street_map_shows(scene->streets, streets)
                                : !streets && !scene->streets)
    return;
  g_clear_pointer(&scene->streets, ech_street_map_free);
  scene->streets = streets ? ech_street_map_new(streets) : NULL;
  touch(scene, ECH_LAYER_ALL);
}

/* Returns whether the array held anything else. */
static gboolean refill(GArray *array, gconstpointer items, guint count) {
  gsize size = (gsize)count * g_array_get_element_size(array);
  if (count == array->len && (count == 0 || memcmp(items, array->data, size) == 0))
    return FALSE;
  g_array_append_vals(g_array_set_size(array, 0), items, count);
  return TRUE;
}

void ech_scene_set_frame(EchScene *scene, double margin, const EchRect *covers, guint n_covers) {
  gboolean is_first = !scene->covers;
  if (is_first)
    scene->covers = g_array_new(FALSE, FALSE, sizeof(EchRect));
  if (refill(scene->covers, covers, n_covers) || is_first || margin != scene->margin)
    touch(scene, ECH_LAYER_NAMES);
  scene->margin = margin;
}

void ech_scene_select(EchScene *scene, EchRole role, const guint *indices, guint count) {
  if (refill(scene->selection[role], indices, count))
    touch(scene, ECH_LAYER_SELECTION);
}

void ech_scene_compare_with(EchScene *scene, const EchProblem *problem, const EchPlan *plan) {
  if (problem == scene->earlier.problem && plan == scene->earlier.plan)
    return;
  set_scored(&scene->earlier, problem, problem ? plan : NULL);
  g_clear_pointer(&scene->demand_symbols, g_free);
  touch(scene, PLAN_LAYERS);
}

gboolean ech_scene_is_comparing(const EchScene *scene) {
  return scene->now.plan && scene->earlier.plan &&
         ech_kind_of(scene->earlier.problem) == ech_kind_of(scene->now.problem) &&
         ech_problem_get_space(scene->earlier.problem) == scene->projection.space;
}

gboolean ech_scene_compares_cover(const EchScene *scene) {
  return ech_can_compare_cover(scene->earlier.problem, scene->now.problem) &&
         !ech_objective_is_distance(scene->now.problem);
}

const EchClosures *ech_scene_get_closures(const EchScene *scene) {
  return ech_scene_is_comparing(scene) ? NULL : scene->closures;
}

const EchFacility *ech_scene_get_facilities(const EchScene *scene, guint *count) {
  *count = 0;
  return scene->now.plan ? ech_plan_get_facilities(scene->now.plan, count) : NULL;
}

const EchProjection *ech_scene_get_projection(const EchScene *scene) { return &scene->projection; }

EchPoint ech_scene_locate(const EchScene *scene, EchRole role, guint index) {
  g_return_val_if_fail(index < scene->layouts[role].count, ((EchPoint){0.5, 0.5}));
  return scene->layouts[role].world[index];
}

double ech_scene_spacing(const EchScene *scene, const EchTransform *transform, guint count) {
  return sqrt(scene->area / MAX(count, 1)) * transform->scale;
}

static void draw_reach(EchScene *scene, EchCanvas *canvas) {
  if (!scene->now.plan || ech_scene_is_comparing(scene) || scene->shading == ECH_SHADE_ZONE)
    return;
  if (!ech_rings_are_shown(scene)) {
    ech_links_draw(scene, canvas, NULL);
    return;
  }
  ech_rings_draw(scene, canvas);
  ech_links_draw_splits(scene, canvas);
}

/* How many symbols and lines a layer may take. */
static guint estimate_load(const EchScene *scene, EchLayers layer) {
  guint n_demand = scene->layouts[ECH_ROLE_DEMAND].count;
  if (layer == ECH_LAYER_DEMAND)
    return n_demand;
  if (layer == ECH_LAYER_SITES)
    return ech_problem_has_own_sites(scene->now.problem) ? scene->layouts[ECH_ROLE_SITES].count : 0;
  if (layer == ECH_LAYER_ROADS)
    return scene->streets ? G_MAXUINT : 0;
  if (layer == ECH_LAYER_REACH && scene->now.plan)
    return ech_scene_follows_roads(scene) ? G_MAXUINT : ech_rings_are_shown(scene) ? 0 : n_demand;
  return 0;
}

/* They belong to the demand's layer, but lie under the rings. */
static void draw_areas(EchScene *scene, cairo_t *cr, const EchView *view) {
  guint count = ech_areas_count(scene);
  if (count == 0)
    return;
  EchCanvas canvas = ech_canvas_begin(cr, view, scene->palette, scene->stamps, AREA_LOAD * count);
  ech_areas_draw(scene, &canvas);
  ech_canvas_end(&canvas);
}

void ech_scene_draw(EchScene *scene, cairo_t *cr, const EchView *view, EchLayers layers) {
  static void (*const painters[ECH_N_LAYERS])(EchScene *, EchCanvas *) = {
      ech_backdrop_draw, ech_street_map_draw, draw_reach,      ech_demand_draw,    ech_sites_draw,
      ech_names_draw,    ech_selection_draw,  ech_legend_draw, ech_scale_bar_draw,
  };
  if (!(view->width >= 1 && view->height >= 1))
    return;
  scene->drawing = layers;
  for (guint i = 0; i < ECH_N_LAYERS; i++) {
    if (1u << i == ECH_LAYER_REACH && layers & ECH_LAYER_DEMAND)
      draw_areas(scene, cr, view);
    if (!(layers & 1u << i))
      continue;
    EchCanvas canvas =
        ech_canvas_begin(cr, view, scene->palette, scene->stamps, estimate_load(scene, 1u << i));
    painters[i](scene, &canvas);
    ech_canvas_end(&canvas);
  }
}
