#include "app/map/drag.h"

#include "app/background.h"
#include "app/map/commands.h"
#include "app/map/map-view.h"
#include "app/map/move.h"
#include "app/map/regions.h"
#include "app/settings.h"
#include "app/widgets/forms.h"
#include "edit/edits.h"
#include "render/draw/symbols.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define HELD_SIZE 20
#define RING_STEPS 90
#define LEAST_RING_PIXELS 4

typedef struct Kind Kind;

struct _EchDrag {
  GtkDrawingArea parent;
  EchSession *session;
  EchMapCanvas *canvas;
  const Kind *kind;  /* NULL between drags */
  EchPoint from, to; /* in the world, so that the view may change on the way */
  EchPoint home;     /* of what is held, in the data's coordinates */
  EchSymbol symbol;
  guint level;
  gboolean holds_demand;
  EchProject *base; /* as the drag found it */
  EchMove move;
  GArray *trail;            /* of EchPoint in the world, until a lasso's form closes */
  GCancellable *previewing; /* while a preview is being worked out */
  gboolean moved_since;
  gboolean awaits_picture; /* previews that came faster than pictures would only take cores away */
};

struct Kind {
  gboolean (*follow)(EchDrag *self); /* updates the move and says if it changed; may be NULL */
  void (*draw)(EchDrag *self, cairo_t *cr, const EchPalette *palette);
  char *(*dup_hint)(EchDrag *self); /* may be NULL */
  void (*finish)(EchDrag *self);
};

G_DEFINE_FINAL_TYPE(EchDrag, ech_drag, GTK_TYPE_DRAWING_AREA)

static guint told_signal;

static const EchProblem *get_problem(EchDrag *self) { return ech_project_get_problem(self->base); }

static const EchPlace *get_site(EchDrag *self, guint index) {
  return ech_places_get(ech_problem_get_places(get_problem(self), ECH_ROLE_SITES), index);
}

static EchPoint to_pixel(EchDrag *self, EchPoint world) {
  EchView view = ech_map_canvas_get_view(self->canvas);
  return ech_view_to_pixel(&view, world);
}

static EchPoint pointed_at(EchDrag *self) {
  return ech_projection_from_world(ech_map_canvas_get_projection(self->canvas), self->to);
}

static void draw_tether(cairo_t *cr, const EchPalette *palette, EchPoint from, EchPoint to) {
  ech_set_colour(cr, palette->ink);
  cairo_set_line_width(cr, 1.5);
  cairo_set_dash(cr, (double[]){4, 4}, 2, 0);
  cairo_move_to(cr, from.x, from.y);
  cairo_line_to(cr, to.x, to.y);
  cairo_stroke(cr);
  cairo_set_dash(cr, NULL, 0, 0);
}

static void draw_held(EchDrag *self, cairo_t *cr, const EchPalette *palette, EchPoint at) {
  cairo_arc(cr, at.x, at.y, HELD_SIZE * 0.85, 0, 2 * G_PI);
  ech_set_colour(cr, ech_colour_fade(palette->accent, 0.25));
  cairo_fill(cr);
  if (self->holds_demand) {
    cairo_translate(cr, at.x - HELD_SIZE / 2.0, at.y - HELD_SIZE / 2.0);
    ech_symbol_draw_icon(cr, get_problem(self), 0, HELD_SIZE, palette->dark);
  } else {
    ech_symbol_draw(cr, palette, self->symbol, ech_level_rank(get_problem(self), self->level), at,
                    HELD_SIZE);
  }
}

/* Takes a first line, or NULL, and adds the objective of the plan on show. */
static char *with_objective(EchDrag *self, char *first, const EchPlan *solved) {
  g_autofree char *line = first;
  const EchPlan *plan = ech_session_get_plan(self->session);
  g_autofree char *objective =
      plan ? ech_describe_plan(ech_session_get_problem(self->session), plan, solved) : NULL;
  return line && objective ? g_strjoin("\n", line, objective, NULL)
                           : g_strdup(line ? line : objective);
}

static void commit_move(EchDrag *self) { ech_move_commit(&self->move, self->session); }

/* Places */

static gboolean follow_places(EchDrag *self) {
  self->move.shift = (EchPoint){self->to.x - self->from.x, self->to.y - self->from.y};
  return TRUE;
}

static void draw_places(EchDrag *self, cairo_t *cr, const EchPalette *palette) {
  EchPoint home = ech_projection_to_world(&self->move.projection, self->home);
  EchPoint at =
      to_pixel(self, (EchPoint){home.x + self->move.shift.x, home.y + self->move.shift.y});
  draw_tether(cr, palette, to_pixel(self, home), at);
  draw_held(self, cr, palette, at);
}

static char *dup_places_hint(EchDrag *self) {
  const EchCostTable *costs = ech_problem_get_costs(get_problem(self));
  if (costs && !ech_costs_are_searched(ech_cost_table_get_origin(costs)))
    return g_strdup(_("Travel costs come from a table, so a move does not change them."));
  guint count = self->move.places[ECH_ROLE_DEMAND]->len + self->move.places[ECH_ROLE_SITES]->len;
  const char *what = count > 1            ? _("Moving the selected places")
                     : self->holds_demand ? _("Moving the demand point")
                                          : _("Moving the site itself");
  return with_objective(self, g_strdup(what), NULL);
}

/* A facility */

static gboolean follow_facility(EchDrag *self) {
  guint before = self->move.host;
  self->move.host = ech_edit_nearest_host(ech_project_get_plan(self->base), get_problem(self),
                                          self->move.facility, pointed_at(self));
  return self->move.host != before;
}

static void draw_facility(EchDrag *self, cairo_t *cr, const EchPalette *palette) {
  EchPoint host = ech_map_canvas_to_pixel(self->canvas, get_site(self, self->move.host)->at);
  draw_tether(cr, palette, ech_map_canvas_to_pixel(self->canvas, self->home), host);
  draw_held(self, cr, palette, host);
}

static char *dup_facility_hint(EchDrag *self) {
  const char *host =
      ech_label_place(ech_problem_get_places(get_problem(self), ECH_ROLE_SITES), self->move.host);
  char *line = self->move.host == self->move.facility.site
                   ? g_strdup(_("Drag the facility to another site"))
                   : g_strdup_printf(_("Moving the facility to %s"), host);
  return with_objective(self, line, ech_project_get_solved_plan(self->base));
}

/* A ring */

static gboolean follow_ring(EchDrag *self) {
  EchSpace space = ech_problem_get_space(get_problem(self));
  EchPoint centre = ech_map_canvas_to_pixel(self->canvas, self->home);
  EchPoint near =
      ech_map_canvas_from_pixel(self->canvas, (EchPoint){centre.x + LEAST_RING_PIXELS, centre.y});
  double radius = fmax(ech_distance(space, self->home, pointed_at(self)),
                       ech_distance(space, self->home, near));
  /* Round figures, in the unit that the user reads. */
  double unit = space == ECH_SPACE_GLOBE && ech_settings_use_miles() ? ECH_KM_PER_MILE : 1;
  double step = ech_round_step(radius / unit / 25);
  double before = self->move.radius;
  double steps = round(radius / unit / step);
  self->move.radius = (step < 1 ? steps / round(1 / step) : steps * step) * unit;
  return self->move.radius != before;
}

static void draw_ring(EchDrag *self, cairo_t *cr, const EchPalette *palette) {
  for (int i = 0; i < RING_STEPS; i++) {
    EchPoint point = ech_travel(ech_problem_get_space(get_problem(self)), self->home,
                                2 * G_PI * i / RING_STEPS, self->move.radius);
    EchPoint pixel = ech_map_canvas_to_pixel(self->canvas, point);
    cairo_line_to(cr, pixel.x, pixel.y);
  }
  cairo_close_path(cr);
  ech_set_colour(cr, palette->accent);
  cairo_set_line_width(cr, 3);
  cairo_stroke(cr);
  draw_tether(cr, palette, ech_map_canvas_to_pixel(self->canvas, self->home),
              to_pixel(self, self->to));
}

static char *dup_ring_hint(EchDrag *self) {
  static const char *const symbols[ECH_N_RINGS] = {"R1", "T1", "R2"};
  g_autofree char *radius = ech_format_distance(
      self->move.radius, ech_problem_get_unit(get_problem(self)), ech_settings_use_miles());
  /* Translators: as in "Hospitals reach 60 km (R2)". */
  char *line = g_strdup_printf(_("%s reach %s (%s)"),
                               ech_problem_get_level_name(get_problem(self), self->level), radius,
                               symbols[self->move.ring]);
  return with_objective(self, line, NULL);
}

/* A rubber band */

static EchRect get_band(EchDrag *self) {
  EchPoint from = to_pixel(self, self->from), to = to_pixel(self, self->to);
  return (EchRect){fmin(from.x, to.x), fmin(from.y, to.y), fabs(to.x - from.x),
                   fabs(to.y - from.y)};
}

static void paint_enclosure(cairo_t *cr, const EchPalette *palette) {
  ech_set_colour(cr, ech_colour_fade(palette->accent, 0.15));
  cairo_fill_preserve(cr);
  ech_set_colour(cr, palette->accent);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

static void draw_band(EchDrag *self, cairo_t *cr, const EchPalette *palette) {
  EchRect band = get_band(self);
  cairo_rectangle(cr, round(band.x) + 0.5, round(band.y) + 0.5, round(band.width),
                  round(band.height));
  paint_enclosure(cr, palette);
}

static void finish_band(EchDrag *self) {
  ech_map_canvas_select_inside(self->canvas, get_band(self));
}

/* A lasso */

static gboolean follow_lasso(EchDrag *self) {
  g_array_append_val(self->trail, self->to);
  return FALSE;
}

static void draw_lasso(EchDrag *self, cairo_t *cr, const EchPalette *palette) {
  for (guint i = 0; i < self->trail->len; i++) {
    EchPoint pixel = to_pixel(self, g_array_index(self->trail, EchPoint, i));
    cairo_line_to(cr, pixel.x, pixel.y);
  }
  cairo_close_path(cr);
  cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
  paint_enclosure(cr, palette);
}

static void forget_trail(EchDrag *self) {
  if (!self->kind)
    g_clear_pointer(&self->trail, g_array_unref);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void finish_lasso(EchDrag *self) {
  const EchProjection *projection = ech_map_canvas_get_projection(self->canvas);
  g_autofree EchPoint *corners = g_memdup2(self->trail->data, self->trail->len * sizeof *corners);
  double west = INFINITY, east = -INFINITY;
  for (guint i = 0; i < self->trail->len; i++) {
    corners[i] = ech_projection_from_world(projection, corners[i]);
    west = fmin(west, corners[i].x);
    east = fmax(east, corners[i].x);
  }
  gboolean crosses_antimeridian = projection->space == ECH_SPACE_GLOBE && east - west > 180;
  for (guint i = 0; crosses_antimeridian && i < self->trail->len; i++)
    corners[i].x += corners[i].x < 0 ? 360 : 0;
  GtkWidget *form = ech_region_form_new(self->session, corners, self->trail->len);
  if (!form) {
    forget_trail(self);
    return;
  }
  ech_follow(form, "unmap", forget_trail, self);
  ech_pop_up(form, gtk_widget_get_ancestor(GTK_WIDGET(self), ECH_TYPE_MAP_VIEW),
             to_pixel(self, self->to));
}

/* A new place */

static void draw_new(EchDrag *self, cairo_t *cr, const EchPalette *palette) {
  draw_held(self, cr, palette, to_pixel(self, self->to));
}

static void finish_new(EchDrag *self) {
  ech_command_add(self->session, self->holds_demand ? ECH_ROLE_DEMAND : ECH_ROLE_SITES,
                  pointed_at(self), self->level);
}

static const Kind places_kind = {follow_places, draw_places, dup_places_hint, commit_move};
static const Kind facility_kind = {follow_facility, draw_facility, dup_facility_hint, commit_move};
static const Kind ring_kind = {follow_ring, draw_ring, dup_ring_hint, commit_move};
static const Kind band_kind = {NULL, draw_band, NULL, finish_band};
static const Kind lasso_kind = {follow_lasso, draw_lasso, NULL, finish_lasso};
static const Kind new_kind = {NULL, draw_new, NULL, finish_new};

/* Previews */

typedef struct {
  EchMove move;
  EchProject *project;
  gboolean differs;
} Preview;

static void catch_up(EchDrag *self);

static void work_out_preview(gpointer data, GError **error) {
  Preview *job = data;
  job->differs = ech_move_apply(&job->move, job->project);
  /* The hint gives the objective, and cannot wait for it. */
  if (ech_project_get_plan(job->project))
    ech_plan_get_outcome(ech_project_get_plan(job->project));
}

static void show_preview(gpointer owner, gpointer data, const GError *error) {
  EchDrag *self = owner;
  Preview *job = data;
  g_clear_object(&self->previewing);
  ech_session_preview(self->session, job->differs ? job->project : NULL);
  self->awaits_picture = !ech_map_canvas_is_current(self->canvas);
  catch_up(self);
}

static void free_preview(gpointer data) {
  Preview *job = data;
  ech_move_clear(&job->move);
  ech_project_unref(job->project);
  g_free(job);
}

static void catch_up(EchDrag *self) {
  static const EchBackgroundWork work = {work_out_preview, show_preview, free_preview};
  if (!self->kind || !self->moved_since || self->previewing || self->awaits_picture)
    return;
  self->moved_since = FALSE;
  Preview *job = g_new(Preview, 1);
  *job = (Preview){ech_move_copy(&self->move), ech_project_copy(self->base)};
  self->previewing = g_cancellable_new();
  ech_background_run(&work, self, self->previewing, job);
}

static void on_painted(EchDrag *self) {
  self->awaits_picture = FALSE;
  catch_up(self);
}

/* The course of a drag */

static void begin(EchDrag *self, const Kind *kind, EchHit held, EchPoint from) {
  ech_drag_cancel(self);
  forget_trail(self);
  EchView view = ech_map_canvas_get_view(self->canvas);
  self->kind = kind;
  self->from = self->to = ech_view_from_pixel(&view, from);
  self->base = ech_session_edit(self->session);
  self->holds_demand = held.kind == ECH_HIT_DEMAND;
  self->symbol = held.kind == ECH_HIT_FACILITY ? ECH_SYMBOL_OPENED : ECH_SYMBOL_CANDIDATE;
  self->level = held.level;
  self->move = (EchMove){0};
  self->moved_since = self->awaits_picture = FALSE;
  if (held.kind != ECH_HIT_NOTHING) {
    EchRole role = self->holds_demand ? ECH_ROLE_DEMAND : ECH_ROLE_SITES;
    self->home = ech_places_get(ech_problem_get_places(get_problem(self), role), held.index)->at;
  }
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void ech_drag_begin_places(EchDrag *self, EchHit held, EchPoint from) {
  begin(self, &places_kind, held, from);
  self->move = ech_move_of_selection(self->session, ech_map_canvas_get_projection(self->canvas));
}

void ech_drag_begin_facility(EchDrag *self, EchHit held, EchPoint from) {
  begin(self, &facility_kind, held, from);
  self->move =
      (EchMove){ECH_MOVE_FACILITY, .facility = {held.index, held.level}, .host = held.index};
}

void ech_drag_begin_ring(EchDrag *self, EchHit held, EchPoint from) {
  begin(self, &ring_kind, held, from);
  self->move = (EchMove){ECH_MOVE_RING, .ring = held.ring};
  follow_ring(self);
}

void ech_drag_begin_band(EchDrag *self, EchPoint from) {
  begin(self, &band_kind, (EchHit){0}, from);
}

void ech_drag_begin_lasso(EchDrag *self, EchPoint from) {
  begin(self, &lasso_kind, (EchHit){0}, from);
  self->trail = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  follow_lasso(self);
}

void ech_drag_begin_new(EchDrag *self, guint level, EchPoint from) {
  begin(self, &new_kind, (EchHit){.level = level}, from);
  self->holds_demand = level == 0;
}

void ech_drag_move(EchDrag *self, EchPoint to) {
  if (!self->kind)
    return;
  EchView view = ech_map_canvas_get_view(self->canvas);
  self->to = ech_view_from_pixel(&view, to);
  self->moved_since |= self->kind->follow && self->kind->follow(self);
  catch_up(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit(self, told_signal, 0);
}

static void end(EchDrag *self, gboolean keep) {
  const Kind *kind = g_steal_pointer(&self->kind);
  if (!kind)
    return;
  g_cancellable_cancel(self->previewing);
  g_clear_object(&self->previewing);
  if (keep)
    kind->finish(self);
  else if (kind->follow)
    ech_session_preview(self->session, NULL);
  ech_move_clear(&self->move);
  if (!keep)
    forget_trail(self);
  g_clear_pointer(&self->base, ech_project_unref);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit(self, told_signal, 0);
}

void ech_drag_finish(EchDrag *self) { end(self, TRUE); }

void ech_drag_cancel(EchDrag *self) { end(self, FALSE); }

gboolean ech_drag_is_active(EchDrag *self) { return self->kind != NULL; }

char *ech_drag_dup_hint(EchDrag *self) {
  return self->kind && self->kind->dup_hint ? self->kind->dup_hint(self) : NULL;
}

/* An undo or another edit in mid-drag leaves the drag's indices meaningless. */
static gboolean has_lost_its_ground(EchDrag *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++)
    if (ech_problem_get_places(problem, role) != ech_problem_get_places(get_problem(self), role))
      return TRUE;
  return ech_problem_get_kind(problem) != ech_problem_get_kind(get_problem(self));
}

static void on_changed(EchDrag *self) {
  if (self->kind && !ech_session_is_previewing(self->session) && has_lost_its_ground(self))
    ech_drag_cancel(self);
  else if (self->kind)
    g_signal_emit(self, told_signal, 0);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  EchDrag *self = ECH_DRAG(area);
  if (self->kind)
    self->kind->draw(self, cr, ech_palette_get(ech_settings_is_dark()));
  else if (self->trail)
    draw_lasso(self, cr, ech_palette_get(ech_settings_is_dark()));
}

static void finalize(GObject *object) {
  g_clear_pointer(&ECH_DRAG(object)->trail, g_array_unref);
  G_OBJECT_CLASS(ech_drag_parent_class)->finalize(object);
}

static void ech_drag_class_init(EchDragClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  told_signal =
      g_signal_new("told", ECH_TYPE_DRAG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void ech_drag_init(EchDrag *self) {
  gtk_widget_set_can_target(GTK_WIDGET(self), FALSE);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  g_signal_connect(self, "unmap", G_CALLBACK(ech_drag_cancel), NULL);
}

EchDrag *ech_drag_new(EchSession *session, EchMapCanvas *canvas) {
  EchDrag *self = g_object_new(ECH_TYPE_DRAG, NULL);
  self->session = session;
  self->canvas = canvas;
  ech_follow(session, "changed", on_changed, self);
  ech_follow(canvas, "painted", on_painted, self);
  return self;
}
