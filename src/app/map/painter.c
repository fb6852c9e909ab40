#include "app/map/painter.h"

#include "app/map/commands.h"
#include "app/settings.h"

#include <echelon/roads.h>
#include <string.h>

/* Each stage is drawn over a copy of the one before. */
static const EchLayers stage_layers[] = {
    ECH_LAYER_BASE | ECH_LAYER_ROADS,
    ECH_LAYER_REACH | ECH_LAYER_DEMAND | ECH_LAYER_NAMES | ECH_LAYER_SITES,
    ECH_LAYER_SELECTION,
};

#define N_STAGES G_N_ELEMENTS(stage_layers)

typedef struct {
  cairo_surface_t *surface; /* never changed once drawn, as the next stage may share it */
  EchLayers layers;
  guint64 revision;
} Stage;

struct EchPainter {
  EchScene *scene;
  EchProblem *first;
  EchView view;
  int scale_factor;
  Stage stages[N_STAGES];
};

EchPainter *ech_painter_new(const EchProblem *first) {
  EchPainter *painter = g_atomic_rc_box_new0(EchPainter);
  painter->scene = ech_scene_new();
  painter->first = ech_problem_ref(first);
  return painter;
}

static void clear_painter(gpointer data) {
  EchPainter *painter = data;
  for (guint i = 0; i < N_STAGES; i++)
    cairo_surface_destroy(painter->stages[i].surface);
  g_clear_pointer(&painter->first, ech_problem_unref);
  ech_scene_free(painter->scene);
}

void ech_painter_unref(EchPainter *painter) {
  g_atomic_rc_box_release_full(painter, clear_painter);
}

EchMapSheet *ech_map_sheet_new(EchPainter *painter, EchSession *session, const EchView *view,
                               GtkWidget *widget, const char *tile_credit) {
  const EchPlan *plan = ech_session_get_plan(session);
  EchRoads *roads = ech_session_get_roads(session);
  EchMapSheet *sheet = g_new(EchMapSheet, 1);
  *sheet = (EchMapSheet){
      .painter = g_atomic_rc_box_acquire(painter),
      .problem = ech_problem_ref(ech_session_get_problem(session)),
      .plan = plan ? ech_plan_ref(plan) : NULL,
      .roads = roads ? ech_roads_ref(roads) : NULL,
      .tile_credit = g_strdup(tile_credit),
      .covers = g_array_new(FALSE, FALSE, sizeof(EchRect)),
      .dark = ech_settings_is_dark(),
      .miles = ech_settings_use_miles(),
      .hides_legend = !g_settings_get_boolean(ech_settings(), ECH_SETTING_SHOW_LEGEND),
      .shading = ech_project_get_shading(ech_session_get_project(session)),
      .view = *view,
      .scale_factor = gtk_widget_get_scale_factor(widget),
      .software = GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget))),
  };
  for (guint role = 0; role < G_N_ELEMENTS(sheet->selected); role++)
    sheet->selected[role] = ech_bitset_dup_indices(ech_session_get_selection(session, role));
  return sheet;
}

void ech_map_sheet_free(EchMapSheet *sheet) {
  ech_painter_unref(sheet->painter);
  ech_problem_unref(sheet->problem);
  g_clear_pointer(&sheet->plan, ech_plan_unref);
  g_clear_pointer(&sheet->roads, ech_roads_unref);
  for (guint role = 0; role < G_N_ELEMENTS(sheet->selected); role++)
    g_array_unref(sheet->selected[role]);
  g_free(sheet->tile_credit);
  g_array_unref(sheet->covers);
  g_clear_pointer(&sheet->map, gsk_render_node_unref);
  g_clear_pointer(&sheet->furniture, gsk_render_node_unref);
  g_free(sheet);
}

static void update_scene(EchPainter *painter, const EchMapSheet *sheet) {
  EchScene *scene = painter->scene;
  if (painter->first)
    ech_scene_update(scene, painter->first, NULL);
  g_clear_pointer(&painter->first, ech_problem_unref);
  ech_scene_update(scene, sheet->problem, sheet->plan);
  ech_scene_set_style(
      scene, &(EchSceneStyle){sheet->dark, sheet->miles, sheet->tile_credit, sheet->hides_legend});
  ech_scene_set_shading(scene, sheet->shading);
  ech_scene_set_frame(scene, ECH_MAP_SHEET_MARGIN, (EchRect *)sheet->covers->data,
                      sheet->covers->len);
  EchStreets streets = sheet->roads ? ech_roads_as_streets(sheet->roads) : (EchStreets){0};
  ech_scene_set_streets(scene, sheet->roads ? &streets : NULL);
  for (guint role = 0; role < G_N_ELEMENTS(sheet->selected); role++)
    ech_scene_select(scene, role, (guint *)sheet->selected[role]->data, sheet->selected[role]->len);
}

static gsize count_bytes(cairo_surface_t *surface) {
  return (gsize)cairo_image_surface_get_stride(surface) * cairo_image_surface_get_height(surface);
}

static cairo_surface_t *draw_over(cairo_surface_t *under, EchScene *scene, const EchView *view,
                                  int scale_factor, EchLayers layers) {
  cairo_surface_t *surface = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, view->width * scale_factor, view->height * scale_factor);
  if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS)
    return surface;
  cairo_surface_set_device_scale(surface, scale_factor, scale_factor);
  if (under && count_bytes(under) == count_bytes(surface)) {
    memcpy(cairo_image_surface_get_data(surface), cairo_image_surface_get_data(under),
           count_bytes(surface));
    cairo_surface_mark_dirty(surface);
  }
  g_autoptr(cairo_t) cr = cairo_create(surface);
  ech_scene_draw(scene, cr, view, layers);
  cairo_surface_flush(surface);
  return surface;
}

static void release_surface(gpointer surface) { cairo_surface_destroy(surface); }

static GskRenderNode *as_texture_node(cairo_surface_t *surface, const graphene_rect_t *bounds) {
  g_autoptr(GBytes) pixels =
      g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), count_bytes(surface),
                                 release_surface, cairo_surface_reference(surface));
  g_autoptr(GdkTexture) texture = gdk_memory_texture_new(
      cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface),
      GDK_MEMORY_DEFAULT, pixels, cairo_image_surface_get_stride(surface));
  return gsk_texture_node_new(texture, bounds);
}

/* The node records a copy, made when the alias goes, and so shares nothing with this thread. */
static GskRenderNode *as_cairo_node(cairo_surface_t *surface, const graphene_rect_t *bounds) {
  int width = cairo_image_surface_get_width(surface);
  g_autoptr(cairo_surface_t) alias = cairo_image_surface_create_for_data(
      cairo_image_surface_get_data(surface), CAIRO_FORMAT_ARGB32, width,
      cairo_image_surface_get_height(surface), cairo_image_surface_get_stride(surface));
  GskRenderNode *node = gsk_cairo_node_new(bounds);
  g_autoptr(cairo_t) cr = gsk_cairo_node_get_draw_context(node);
  cairo_scale(cr, bounds->size.width / width, bounds->size.width / width);
  cairo_set_source_surface(cr, alias, 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
  cairo_paint(cr);
  cairo_surface_finish(alias);
  return node;
}

/* GTK 4.8's software renderer converts a texture's every pixel in every frame. */
static GskRenderNode *as_node(const EchMapSheet *sheet, cairo_surface_t *surface) {
  if (count_bytes(surface) == 0)
    return NULL;
  graphene_rect_t bounds =
      GRAPHENE_RECT_INIT(0, 0, (float)cairo_image_surface_get_width(surface) / sheet->scale_factor,
                         (float)cairo_image_surface_get_height(surface) / sheet->scale_factor);
  return (sheet->software ? as_cairo_node : as_texture_node)(surface, &bounds);
}

static cairo_surface_t *draw_stages(EchPainter *painter, const EchMapSheet *sheet) {
  EchView view = sheet->view;
  view.width += 2 * ECH_MAP_SHEET_MARGIN;
  view.height += 2 * ECH_MAP_SHEET_MARGIN;
  gboolean outdated =
      !ech_view_equal(&view, &painter->view) || sheet->scale_factor != painter->scale_factor;
  painter->view = view;
  painter->scale_factor = sheet->scale_factor;

  EchLayers hidden = sheet->tile_credit ? ECH_LAYER_BASE | ECH_LAYER_NAMES : 0;
  if (sheet->selected[ECH_ROLE_DEMAND]->len + sheet->selected[ECH_ROLE_SITES]->len == 0)
    hidden |= ECH_LAYER_SELECTION;
  cairo_surface_t *under = NULL;
  for (guint i = 0; i < N_STAGES; i++) {
    Stage *stage = &painter->stages[i];
    EchLayers layers = stage_layers[i] & ~hidden;
    guint64 revision = ech_scene_get_revision(painter->scene, layers);
    outdated |= layers != stage->layers || revision != stage->revision;
    if (outdated) {
      cairo_surface_destroy(stage->surface);
      *stage = (Stage){layers ? draw_over(under, painter->scene, &view, sheet->scale_factor, layers)
                              : cairo_surface_reference(under),
                       layers, revision};
    }
    under = stage->surface;
  }
  return under;
}

void ech_map_sheet_paint(EchMapSheet *sheet) {
  update_scene(sheet->painter, sheet);
  sheet->map = as_node(sheet, draw_stages(sheet->painter, sheet));
  g_autoptr(cairo_surface_t) furniture =
      draw_over(NULL, sheet->painter->scene, &sheet->view, sheet->scale_factor,
                ECH_LAYER_LEGEND | ECH_LAYER_SCALE);
  sheet->furniture = as_node(sheet, furniture);
  sheet->legend = ech_legend_get_area(sheet->painter->scene, &sheet->view);
}
