#include "app/map/map-canvas.h"

#include "app/background.h"
#include "app/map/commands.h"
#include "app/map/painter.h"
#include "app/settings.h"
#include "model/capacity.h"
#include "model/plan-private.h"
#include "model/rules.h"
#include "render/insets/insets.h"

#include <adwaita.h>
#include <echelon/roads.h>
#include <echelon/rules.h>
#include <math.h>

/* A pan that stays on the sheet is painted again only once it has rested this long. */
#define REST_MS 120
/* A selected place nearer than this to the edge counts as out of sight. */
#define EDGE 24
/* What a fit leaves free for the bars at the top and on the right. */
#define TOOLBAR 36
/* How near a search comes: than the view of all the data, or else to a town. */
#define CLOSER_LEVELS 2
#define TOWN_ZOOM 9

struct _EchMapCanvas {
  ShumateLayer parent;
  EchSession *session;
  EchScene *scene;
  EchProblem *stand_in; /* a slow problem without its capacities; may be NULL */
  guint64 stood_in_for; /* that problem's revision */
  EchPlaces *landmarks; /* the demand, or without any the sites, as of the last edit */
  EchPainter *painter;
  EchMapSheet *sheet; /* on show, or NULL */
  char *tile_credit;
  GSList *bars;         /* the widgets that float over it */
  double legend_height; /* the greatest that a fit has made room for */
  gboolean outdated, painting;
  gboolean fitting;    /* the view follows the data */
  gboolean leaves_out; /* that view lacks some far places */
  gboolean steering;   /* the viewport is being set from here */
  guint order_source, rest_source;
};

G_DEFINE_FINAL_TYPE(EchMapCanvas, ech_map_canvas, SHUMATE_TYPE_LAYER)

static guint painted_signal;

static ShumateViewport *get_viewport(EchMapCanvas *self) {
  return shumate_layer_get_viewport(SHUMATE_LAYER(self));
}

/* The centre is put on a whole pixel, so that a sheet stays sharp wherever a pan takes it. */
EchView ech_map_canvas_get_view(EchMapCanvas *self) {
  ShumateLocation *location = SHUMATE_LOCATION(get_viewport(self));
  EchView view = {
      ech_mercator((EchPoint){shumate_location_get_longitude(location),
                              shumate_location_get_latitude(location)}),
      shumate_viewport_get_zoom_level(get_viewport(self)),
      gtk_widget_get_width(GTK_WIDGET(self)),
      gtk_widget_get_height(GTK_WIDGET(self)),
  };
  double scale = ech_view_get_scale(&view);
  view.centre =
      (EchPoint){round(view.centre.x * scale) / scale, round(view.centre.y * scale) / scale};
  return view;
}

/* The painter finds the flow, which is then at hand. */
static gboolean awaits_flow(EchMapCanvas *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchPlan *plan = ech_session_get_plan(self->session);
  return plan && ech_problem_is_slow_to_score(problem) &&
         !(self->sheet && self->sheet->problem == problem && self->sheet->plan == plan);
}

/* It has the same places and facilities to point at. */
static const EchProblem *get_stand_in(EchMapCanvas *self, const EchProblem *problem) {
  if (self->stand_in && self->stood_in_for == ech_problem_get_revision(problem))
    return self->stand_in;
  g_clear_pointer(&self->stand_in, ech_problem_unref);
  self->stand_in = ech_problem_copy(problem);
  self->stood_in_for = ech_problem_get_revision(problem);
  ech_problem_reset_rule(self->stand_in, ech_problem_get_capacity_rule(problem));
  return self->stand_in;
}

EchScene *ech_map_canvas_get_scene(EchMapCanvas *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  ech_scene_update(self->scene, awaits_flow(self) ? get_stand_in(self, problem) : problem,
                   ech_session_get_plan(self->session));
  return self->scene;
}

const EchProjection *ech_map_canvas_get_projection(EchMapCanvas *self) {
  return ech_scene_get_projection(self->scene);
}

EchPlanView ech_map_canvas_get_shown(EchMapCanvas *self) {
  EchScene *scene = ech_map_canvas_get_scene(self);
  EchPlanView shown = {ech_session_get_problem(self->session), .miles = ech_settings_use_miles()};
  /* A running solve changes the plan too often to score it for a tooltip. */
  if (!ech_session_is_solving(self->session) && !awaits_flow(self))
    shown.result = ech_scene_get_result(scene);
  return shown;
}

EchPoint ech_map_canvas_get_middle(EchMapCanvas *self) {
  EchView view = ech_map_canvas_get_view(self);
  return (EchPoint){view.width / 2, view.height / 2};
}

EchPoint ech_map_canvas_locate(EchMapCanvas *self, EchRole role, guint index) {
  EchView view = ech_map_canvas_get_view(self);
  return ech_view_to_pixel(&view, ech_scene_locate(ech_map_canvas_get_scene(self), role, index));
}

EchPoint ech_map_canvas_to_pixel(EchMapCanvas *self, EchPoint point) {
  EchView view = ech_map_canvas_get_view(self);
  return ech_view_to_pixel(&view,
                           ech_projection_to_world(ech_map_canvas_get_projection(self), point));
}

EchPoint ech_map_canvas_from_pixel(EchMapCanvas *self, EchPoint pixel) {
  EchView view = ech_map_canvas_get_view(self);
  return ech_projection_from_world(ech_map_canvas_get_projection(self),
                                   ech_view_from_pixel(&view, pixel));
}

void ech_map_canvas_select_inside(EchMapCanvas *self, EchRect pixels) {
  EchView view = ech_map_canvas_get_view(self);
  g_autoptr(GtkBitset) demand = gtk_bitset_new_empty();
  g_autoptr(GtkBitset) sites = gtk_bitset_new_empty();
  GtkBitset *sets[] = {demand, sites};
  for (guint role = 0; role < G_N_ELEMENTS(sets); role++) {
    gtk_bitset_union(sets[role], ech_session_get_selection(self->session, role));
    g_autoptr(GArray) inside =
        ech_scene_find_inside(ech_map_canvas_get_scene(self), &view, role, pixels);
    for (guint i = 0; i < inside->len; i++)
      ech_choose_place(ech_session_get_problem(self->session), sets, role,
                       g_array_index(inside, guint, i));
  }
  ech_session_select(self->session, demand, sites);
}

/* Painting */

static void repaint(EchMapCanvas *self);

static void paint_sheet(gpointer data, GError **error) {
  ech_map_sheet_paint(*(EchMapSheet **)data);
}

/* A new plan or limit can make the legend longer, and it would then hide places. */
static void give_way_to_legend(EchMapCanvas *self) {
  const EchMapSheet *sheet = self->sheet;
  gboolean has_grown = sheet->legend.height > self->legend_height;
  if (!self->fitting || !has_grown || self->outdated || ech_session_is_previewing(self->session) ||
      !sheet->plan || ech_plan_is_by_hand(sheet->plan))
    return;
  self->legend_height = sheet->legend.height;
  ech_map_canvas_fit(self);
}

static void show_sheet(gpointer owner, gpointer data, const GError *error) {
  EchMapCanvas *self = owner;
  EchMapSheet **sheet = data;
  self->painting = FALSE;
  if ((*sheet)->painter == self->painter) {
    g_clear_pointer(&self->sheet, ech_map_sheet_free);
    self->sheet = g_steal_pointer(sheet);
    give_way_to_legend(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
  }
  if (self->outdated)
    repaint(self);
  g_signal_emit(self, painted_signal, 0);
}

static void release_sheet(gpointer data) {
  g_clear_pointer((EchMapSheet **)data, ech_map_sheet_free);
  g_free(data);
}

void ech_map_canvas_note_bar(EchMapCanvas *self, GtkWidget *bar) {
  self->bars = g_slist_prepend(self->bars, bar);
}

/* By the size that it asks for, as a bar that has just changed is not laid out yet. */
static EchRect locate_bar(GtkWidget *bar, const EchView *view) {
  GtkRequisition size;
  gtk_widget_get_preferred_size(bar, NULL, &size);
  gboolean at_end = gtk_widget_get_halign(bar) == GTK_ALIGN_END;
  return (EchRect){at_end ? view->width - size.width : 0, 0, size.width, size.height};
}

static gboolean order_sheet(gpointer data) {
  static const EchBackgroundWork work = {paint_sheet, show_sheet, release_sheet};
  EchMapCanvas *self = data;
  EchView view = ech_map_canvas_get_view(self);
  self->order_source = 0;
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)) || view.width < 1 || view.height < 1)
    return G_SOURCE_REMOVE;
  g_clear_handle_id(&self->rest_source, g_source_remove);
  self->outdated = FALSE;
  self->painting = TRUE;
  EchMapSheet *sheet =
      ech_map_sheet_new(self->painter, self->session, &view, GTK_WIDGET(self), self->tile_credit);
  for (GSList *link = self->bars; link; link = link->next)
    g_array_append_vals(sheet->covers, (EchRect[]){locate_bar(link->data, &view)}, 1);
  ech_background_run(&work, self, NULL, g_memdup2(&sheet, sizeof sheet));
  return G_SOURCE_REMOVE;
}

/* Changes that come together, or while a sheet is being painted, make one new sheet. */
static void repaint(EchMapCanvas *self) {
  self->outdated = TRUE;
  if (!self->painting && !self->order_source && gtk_widget_get_mapped(GTK_WIDGET(self)))
    self->order_source = g_idle_add_full(G_PRIORITY_DEFAULT, order_sheet, self, NULL);
}

static gboolean on_rest(gpointer data) {
  EchMapCanvas *self = data;
  self->rest_source = 0;
  repaint(self);
  return G_SOURCE_REMOVE;
}

gboolean ech_map_canvas_is_current(EchMapCanvas *self) {
  return self->sheet && !self->outdated && !self->painting && !self->rest_source;
}

void ech_map_canvas_set_tile_credit(EchMapCanvas *self, const char *credit) {
  g_free(self->tile_credit);
  self->tile_credit = g_strdup(credit);
  repaint(self);
}

static void append_picture(GtkSnapshot *snapshot, GskRenderNode *picture, EchPoint corner,
                           double enlarged) {
  if (!picture)
    return;
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(round(corner.x), round(corner.y)));
  gtk_snapshot_scale(snapshot, enlarged, enlarged);
  gtk_snapshot_append_node(snapshot, picture);
  gtk_snapshot_restore(snapshot);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  EchMapCanvas *self = ECH_MAP_CANVAS(widget);
  EchView view = ech_map_canvas_get_view(self);
  const EchMapSheet *sheet = self->sheet;
  if (!sheet)
    return;
  double enlarged = exp2(view.zoom - sheet->view.zoom);
  EchPoint centre = ech_view_to_pixel(&view, sheet->view.centre);
  EchPoint corner = {centre.x - (sheet->view.width / 2 + ECH_MAP_SHEET_MARGIN) * enlarged,
                     centre.y - (sheet->view.height / 2 + ECH_MAP_SHEET_MARGIN) * enlarged};
  /* A sheet enlarged many times over shows nothing, and cairo cannot place it. */
  if (fabs(view.zoom - sheet->view.zoom) < 4)
    append_picture(snapshot, sheet->map, corner, enlarged);
  append_picture(snapshot, sheet->furniture, (EchPoint){0, view.height - sheet->view.height}, 1);
}

/* The view */

static void go_to(EchMapCanvas *self, EchPoint world, double zoom) {
  EchPoint degrees = ech_mercator_inverse((EchPoint){world.x, CLAMP(world.y, 0, 1)});
  shumate_viewport_set_zoom_level(get_viewport(self), CLAMP(zoom, ECH_MIN_ZOOM, ECH_MAX_ZOOM));
  shumate_location_set_location(SHUMATE_LOCATION(get_viewport(self)), degrees.y, degrees.x);
}

static void gather_ends(const EchPoint *points, guint count, EchRoadClass road_class,
                        gpointer ends) {
  if (count > 0)
    g_array_append_vals(ends,
                        (EchPoint[]){ech_mercator(points[0]), ech_mercator(points[count - 1])}, 2);
}

/* Roads that come before any place show where the places will be. */
static EchView find_fit(EchMapCanvas *self, double width, double height) {
  gboolean shows_legend = g_settings_get_boolean(ech_settings(), ECH_SETTING_SHOW_LEGEND);
  ech_scene_set_style(self->scene, &(EchSceneStyle){.hides_legend = !shows_legend});
  ech_scene_set_shading(self->scene,
                        ech_project_get_shading(ech_session_get_project(self->session)));
  EchView view = ech_scene_fit(ech_map_canvas_get_scene(self), width, height);
  EchRoads *roads = ech_session_get_roads(self->session);
  if (!roads || ech_places_get_count(self->landmarks) > 0)
    return view;
  EchStreets streets = ech_roads_as_streets(roads);
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  streets.trace_all(streets.network, gather_ends, ends);
  ech_view_fit(&view, ech_world_bounds((EchPoint *)ends->data, ends->len),
               (EchRect){0, 0, width, height});
  return view;
}

/* The view was fitted to the part that the bars leave free. */
static void go_to_fit(EchMapCanvas *self, const EchView *view) {
  EchPoint centre = ech_view_from_pixel(
      view, (EchPoint){(view->width + TOOLBAR) / 2, (view->height - TOOLBAR) / 2});
  go_to(self, centre, view->zoom);
}

void ech_map_canvas_fit(EchMapCanvas *self) {
  EchView view = ech_map_canvas_get_view(self);
  self->fitting = TRUE;
  ech_session_set_view(self->session, &(EchSavedView){.is_set = FALSE});
  if (view.width <= TOOLBAR || view.height <= TOOLBAR)
    return;
  view = find_fit(self, view.width - TOOLBAR, view.height - TOOLBAR);
  self->leaves_out = ech_map_narrow_to_body(self->scene, &view);
  self->steering = TRUE;
  go_to_fit(self, &view);
  self->steering = FALSE;
}

gboolean ech_map_canvas_leaves_places_out(EchMapCanvas *self) {
  return self->fitting && self->leaves_out;
}

void ech_map_canvas_show_all(EchMapCanvas *self) {
  EchView view = ech_map_canvas_get_view(self);
  if (view.width <= TOOLBAR || view.height <= TOOLBAR)
    return;
  view = find_fit(self, view.width - TOOLBAR, view.height - TOOLBAR);
  go_to_fit(self, &view);
}

void ech_map_canvas_close_in(EchMapCanvas *self, EchPoint world) {
  EchView view = ech_map_canvas_get_view(self);
  EchView whole = find_fit(self, view.width, view.height);
  gboolean is_among_data =
      ech_places_get_count(self->landmarks) > 1 &&
      ech_rect_contains((EchRect){0, 0, view.width, view.height}, ech_view_to_pixel(&whole, world));
  go_to(self, world, is_among_data ? fmax(view.zoom, whole.zoom + CLOSER_LEVELS) : TOWN_ZOOM);
}

void ech_map_canvas_pan(EchMapCanvas *self, double right, double down) {
  EchView view = ech_map_canvas_get_view(self);
  go_to(self,
        ech_view_from_pixel(&view, (EchPoint){view.width / 2 + right, view.height / 2 + down}),
        view.zoom);
}

void ech_map_canvas_zoom(EchMapCanvas *self, double levels) {
  double zoom = shumate_viewport_get_zoom_level(get_viewport(self)) + levels;
  shumate_viewport_set_zoom_level(get_viewport(self), CLAMP(zoom, ECH_MIN_ZOOM, ECH_MAX_ZOOM));
}

static gboolean sheet_has_room(EchMapCanvas *self, const EchView *view) {
  if (!self->sheet || self->sheet->view.zoom != view->zoom)
    return FALSE;
  EchPoint centre = ech_view_to_pixel(view, self->sheet->view.centre);
  return fmax(fabs(centre.x - view->width / 2), fabs(centre.y - view->height / 2)) <
         ECH_MAP_SHEET_MARGIN / 3.0;
}

static void on_view_moved(EchMapCanvas *self) {
  /* Two fingers can turn a Shumate map, but the scene keeps north up. */
  if (shumate_viewport_get_rotation(get_viewport(self)) != 0)
    shumate_viewport_set_rotation(get_viewport(self), 0);
  EchView view = ech_map_canvas_get_view(self);
  if (!self->steering) {
    self->fitting = FALSE;
    EchPoint centre = ech_projection_from_world(ech_map_canvas_get_projection(self), view.centre);
    ech_session_set_view(self->session, &(EchSavedView){TRUE, centre, view.zoom});
  }
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_clear_handle_id(&self->rest_source, g_source_remove);
  if (sheet_has_room(self, &view))
    self->rest_source = g_timeout_add(REST_MS, on_rest, self);
  else
    repaint(self);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  EchMapCanvas *self = ECH_MAP_CANVAS(widget);
  if (self->sheet && self->sheet->view.width == width && self->sheet->view.height == height &&
      !self->painting)
    return;
  if (self->fitting)
    ech_map_canvas_fit(self);
  repaint(self);
}

static void reveal_selection(EchMapCanvas *self) {
  EchView view = ech_map_canvas_get_view(self);
  EchRect sight = ech_rect_grow((EchRect){0, 0, view.width, view.height}, -EDGE);
  for (int role = ECH_ROLE_SITES; role >= ECH_ROLE_DEMAND; role--) {
    const GtkBitset *selection = ech_session_get_selection(self->session, role);
    if (gtk_bitset_is_empty(selection))
      continue;
    EchPoint world =
        ech_scene_locate(ech_map_canvas_get_scene(self), role, gtk_bitset_get_minimum(selection));
    if (!ech_rect_contains(sight, ech_view_to_pixel(&view, world)))
      go_to(self, world, view.zoom);
    return;
  }
}

/* The session */

static const EchPlaces *get_landmarks(EchMapCanvas *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  return ech_places_get_count(demand) ? demand : ech_problem_get_places(problem, ECH_ROLE_SITES);
}

static void start_afresh(EchMapCanvas *self) {
  g_clear_pointer(&self->scene, ech_scene_free);
  g_clear_pointer(&self->painter, ech_painter_unref);
  g_clear_pointer(&self->sheet, ech_map_sheet_free);
  g_clear_pointer(&self->landmarks, ech_places_unref);
  self->landmarks = ech_places_ref(get_landmarks(self));
  self->painter = ech_painter_new(ech_session_get_problem(self->session));
  self->scene = ech_scene_new();
  self->legend_height = 0;
  ech_map_canvas_get_scene(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  repaint(self);
}

static void on_replaced(EchMapCanvas *self) {
  EchSavedView saved = *ech_project_get_view(ech_session_get_project(self->session));
  start_afresh(self);

  if (!saved.is_set) {
    ech_map_canvas_fit(self);
    return;
  }
  self->fitting = FALSE;
  self->steering = TRUE;
  go_to(self, ech_projection_to_world(ech_map_canvas_get_projection(self), saved.centre),
        saved.zoom);
  self->steering = FALSE;
  ech_session_set_view(self->session, &saved);
}

/* Whether a file has brought in other places, which the old view would miss. */
static gboolean is_other_data(const EchPlaces *old, const EchPlaces *new) {
  EchBox before, after;
  if (old == new)
    return FALSE;
  if (ech_places_get_space(old) != ech_places_get_space(new))
    return TRUE;
  if (ech_places_get_count(new) < 2 || ech_places_get_count(new) == ech_places_get_count(old) + 1 ||
      !ech_places_bounds(new, &after))
    return FALSE;
  return !ech_places_bounds(old, &before) || after.west > before.east || after.east < before.west ||
         after.south > before.north || after.north < before.south;
}

static void on_changed(EchMapCanvas *self) {
  repaint(self);
  if (ech_session_is_previewing(self->session))
    return;
  g_autoptr(EchPlaces) old = self->landmarks;
  self->landmarks = ech_places_ref(get_landmarks(self));
  if (is_other_data(old, self->landmarks)) {
    start_afresh(self);
    ech_map_canvas_fit(self);
  }
}

static void on_roads_changed(EchMapCanvas *self) {
  if (ech_session_get_roads(self->session) && ech_places_get_count(self->landmarks) == 0)
    ech_map_canvas_fit(self);
  repaint(self);
}

static void on_legend_toggled(EchMapCanvas *self) {
  if (self->fitting)
    ech_map_canvas_fit(self);
  repaint(self);
}

static void dispose(GObject *object) {
  EchMapCanvas *self = ECH_MAP_CANVAS(object);
  g_clear_handle_id(&self->order_source, g_source_remove);
  g_clear_handle_id(&self->rest_source, g_source_remove);
  G_OBJECT_CLASS(ech_map_canvas_parent_class)->dispose(object);
}

static void finalize(GObject *object) {
  EchMapCanvas *self = ECH_MAP_CANVAS(object);
  g_clear_pointer(&self->sheet, ech_map_sheet_free);
  ech_painter_unref(self->painter);
  ech_scene_free(self->scene);
  g_clear_pointer(&self->stand_in, ech_problem_unref);
  ech_places_unref(self->landmarks);
  g_free(self->tile_credit);
  g_slist_free(self->bars);
  g_object_unref(self->session);
  G_OBJECT_CLASS(ech_map_canvas_parent_class)->finalize(object);
}

static void ech_map_canvas_class_init(EchMapCanvasClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WIDGET_CLASS(class)->snapshot = snapshot;
  GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
  painted_signal = g_signal_new("painted", ECH_TYPE_MAP_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void ech_map_canvas_init(EchMapCanvas *self) {
  gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
  g_signal_connect_after(self, "map", G_CALLBACK(repaint), NULL);
  g_signal_connect(self, "notify::scale-factor", G_CALLBACK(repaint), NULL);
}

EchMapCanvas *ech_map_canvas_new(EchSession *session, ShumateViewport *viewport) {
  EchMapCanvas *self = g_object_new(ECH_TYPE_MAP_CANVAS, "viewport", viewport, NULL);
  self->session = g_object_ref(session);
  on_replaced(self);
  ech_follow(viewport, "notify::latitude", on_view_moved, self);
  ech_follow(viewport, "notify::longitude", on_view_moved, self);
  ech_follow(viewport, "notify::zoom-level", on_view_moved, self);
  ech_follow(session, "changed", on_changed, self);
  ech_follow(session, "replaced", on_replaced, self);
  ech_follow(session, "reveal", reveal_selection, self);
  ech_follow(session, "selection-changed", repaint, self);
  ech_follow(session, "roads-changed", on_roads_changed, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, repaint, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_SHOW_LEGEND, on_legend_toggled, self);
  ech_follow(adw_style_manager_get_default(), "notify::dark", repaint, self);
  return self;
}
