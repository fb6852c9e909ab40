/* All that the pointer does on the map, from the keyboard. */
#include "app/map/commands.h"
#include "app/map/map-private.h"
#include "app/map/move.h"
#include "edit/edits.h"
#include "edit/hand-plan.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define PAN_PIXELS 60
#define NUDGE_PIXELS 5

typedef struct {
  guint key;
  GdkModifierType modifiers;
  void (*act)(EchMapView *self, int argument);
  int argument;
} Binding;

enum { LEFT, RIGHT, UP, DOWN };

static const EchPoint directions[] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

static const GtkBitset *get_selection(EchMapView *self, EchRole role) {
  return ech_session_get_selection(self->session, role);
}

/* The first selected place, or else the middle of the map. */
static EchPoint find_focus(EchMapView *self) {
  for (int role = ECH_ROLE_SITES; role >= ECH_ROLE_DEMAND; role--)
    if (!gtk_bitset_is_empty(get_selection(self, role)))
      return ech_map_canvas_locate(self->canvas, role,
                                   gtk_bitset_get_minimum(get_selection(self, role)));
  return ech_map_canvas_get_middle(self->canvas);
}

void ech_map_view_tell_selection(EchMapView *self) {
  guint indices[2];
  ech_session_reveal_selection(self->session);
  if (!ech_get_selected_place(self->session, indices))
    return;
  EchPlanView shown = ech_map_canvas_get_shown(self->canvas);
  char *summary = ech_describe_places(&shown, indices[ECH_ROLE_DEMAND], indices[ECH_ROLE_SITES]);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->map), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 summary, -1);
  ech_map_view_remark(self, summary);
}

static void tell_objective(EchMapView *self) {
  const EchProject *project = ech_session_get_project(self->session);
  const EchPlan *plan = ech_project_get_plan(project);
  if (plan)
    ech_map_view_remark(self, ech_describe_plan(ech_project_get_problem(project), plan,
                                                ech_project_get_solved_plan(project)));
}

static void pan(EchMapView *self, int way) {
  gtk_widget_set_visible(self->crosshair, TRUE);
  ech_map_canvas_pan(self->canvas, directions[way].x * PAN_PIXELS, directions[way].y * PAN_PIXELS);
}

static void zoom(EchMapView *self, int levels) { ech_map_canvas_zoom(self->canvas, levels); }

static void fit(EchMapView *self, int unused) { ech_map_canvas_fit(self->canvas); }

static void step_through(EchMapView *self, EchRole role, int step) {
  guint count = ech_map_view_count_places(self, role);
  guint now = gtk_bitset_get_minimum(get_selection(self, role));
  if (count == 0)
    return;
  guint first = step > 0 ? 0 : count - 1;
  ech_select_place(self->session, role, now == ECH_NO_PLACE ? first : (now + count + step) % count);
  ech_map_view_tell_selection(self);
}

static void step_demand(EchMapView *self, int step) { step_through(self, ECH_ROLE_DEMAND, step); }

static void step_sites(EchMapView *self, int step) { step_through(self, ECH_ROLE_SITES, step); }

static void step_facilities(EchMapView *self, int step) {
  const EchPlan *plan = ech_session_get_plan(self->session);
  guint count = 0;
  const EchFacility *facilities = plan ? ech_plan_get_facilities(plan, &count) : NULL;
  if (count == 0)
    return;
  guint now = gtk_bitset_get_minimum(get_selection(self, ECH_ROLE_SITES));
  guint next = facilities[step > 0 ? 0 : count - 1].site;
  for (guint i = 0; i < count; i++) {
    guint site = facilities[step > 0 ? count - 1 - i : i].site;
    if (step > 0 ? site > now : site < now)
      next = site;
  }
  ech_select_place(self->session, ECH_ROLE_SITES, next);
  ech_map_view_tell_selection(self);
}

static void select_nearest(EchMapView *self, int extend) {
  EchView view = ech_map_canvas_get_view(self->canvas);
  EchScene *scene = ech_map_canvas_get_scene(self->canvas);
  const EchProblem *problem = ech_session_get_problem(self->session);
  g_autoptr(GtkBitset) demand = gtk_bitset_new_empty();
  g_autoptr(GtkBitset) sites = gtk_bitset_new_empty();
  GtkBitset *sets[] = {demand, sites};
  double least_distance = INFINITY;
  guint nearest = ECH_NO_PLACE;
  EchRole nearest_role = ECH_ROLE_DEMAND;
  for (guint role = 0; role < G_N_ELEMENTS(sets); role++) {
    if (extend)
      gtk_bitset_union(sets[role], get_selection(self, role));
    for (guint i = 0; i < ech_map_view_count_places(self, role); i++) {
      EchPoint world = ech_scene_locate(scene, role, i);
      double distance = hypot(remainder(world.x - view.centre.x, 1), world.y - view.centre.y);
      if (distance < least_distance) {
        least_distance = distance;
        nearest = i;
        nearest_role = role;
      }
    }
  }
  if (nearest != ECH_NO_PLACE)
    ech_choose_place(problem, sets, nearest_role, nearest);
  ech_session_select(self->session, demand, sites);
  if (!extend)
    ech_map_view_tell_selection(self);
}

static void select_all(EchMapView *self, int unused) {
  EchView view = ech_map_canvas_get_view(self->canvas);
  ech_map_canvas_select_inside(self->canvas, (EchRect){0, 0, view.width, view.height});
}

static void nudge(EchMapView *self, int way) {
  if (!ech_map_view_has_positions(self))
    return;
  EchView view = ech_map_canvas_get_view(self->canvas);
  double length = NUDGE_PIXELS / ech_view_get_scale(&view);
  g_auto(EchMove) move =
      ech_move_of_selection(self->session, ech_map_canvas_get_projection(self->canvas));
  move.shift = (EchPoint){directions[way].x * length, directions[way].y * length};
  ech_move_commit(&move, self->session);
  ech_session_reveal_selection(self->session);
}

/* The highest level that is open at a site and free to close, or else 0. */
static guint find_open_level(EchMapView *self, guint site) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchPlan *plan = ech_session_get_plan(self->session);
  guint level = plan && site != ECH_NO_PLACE ? ech_problem_get_n_levels(problem) : 0;
  while (level > 0 && (ech_plan_find(plan, site, level) < 0 ||
                       !ech_edit_may_remove(problem, (EchFacility){site, level})))
    level--;
  return level;
}

static void send_facility(EchMapView *self, int way) {
  guint site = gtk_bitset_get_minimum(get_selection(self, ECH_ROLE_SITES));
  EchMove move = {ECH_MOVE_FACILITY, .facility = {site, find_open_level(self, site)}, .host = site};
  if (move.facility.level == 0 || !ech_map_view_has_positions(self)) {
    ech_map_view_remark(self, g_strdup(_("Press F to select an opened facility first.")));
    return;
  }
  EchView view = ech_map_canvas_get_view(self->canvas);
  EchPoint from = ech_map_canvas_locate(self->canvas, ECH_ROLE_SITES, site);
  for (int reach = 2 * NUDGE_PIXELS; move.host == site && reach < view.width; reach += reach / 4) {
    EchPoint aim = {from.x + directions[way].x * reach, from.y + directions[way].y * reach};
    move.host = ech_edit_nearest_host(ech_session_get_plan(self->session),
                                      ech_session_get_problem(self->session), move.facility,
                                      ech_map_canvas_from_pixel(self->canvas, aim));
  }
  ech_move_commit(&move, self->session);
  ech_session_reveal_selection(self->session);
  tell_objective(self);
}

static void open_or_close(EchMapView *self, int unused) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  guint site = gtk_bitset_get_minimum(get_selection(self, ECH_ROLE_SITES));
  if (site == ECH_NO_PLACE)
    return;
  guint level = find_open_level(self, site);
  for (guint i = 1; level == 0 && i <= ech_problem_get_n_levels(problem); i++)
    if (ech_problem_get_slot(problem, site, i) != ECH_SLOT_BARRED)
      level = i;
  ech_command_toggle_open(self->session, MAX(level, 1));
  tell_objective(self);
}

static void add(EchMapView *self, int role) {
  EchPoint middle =
      ech_map_canvas_from_pixel(self->canvas, ech_map_canvas_get_middle(self->canvas));
  if (ech_map_view_has_positions(self))
    ech_command_add(self->session, role, middle, 0);
}

static void enter(EchMapView *self, int unused) {
  if (self->tool >= ECH_TOOL_DEMAND)
    ech_map_view_add(self, self->tool, ech_map_canvas_get_middle(self->canvas));
  else
    ech_map_view_edit(self, find_focus(self));
}

static void show_menu(EchMapView *self, int unused) {
  ech_map_view_show_menu(self, find_focus(self));
}

static void delete_selection(EchMapView *self, int unused) { ech_command_delete(self->session); }

static const Binding bindings[] = {
    {GDK_KEY_Left, 0, pan, LEFT},
    {GDK_KEY_Right, 0, pan, RIGHT},
    {GDK_KEY_Up, 0, pan, UP},
    {GDK_KEY_Down, 0, pan, DOWN},
    {GDK_KEY_Left, GDK_SHIFT_MASK, nudge, LEFT},
    {GDK_KEY_Right, GDK_SHIFT_MASK, nudge, RIGHT},
    {GDK_KEY_Up, GDK_SHIFT_MASK, nudge, UP},
    {GDK_KEY_Down, GDK_SHIFT_MASK, nudge, DOWN},
    {GDK_KEY_Left, GDK_CONTROL_MASK, send_facility, LEFT},
    {GDK_KEY_Right, GDK_CONTROL_MASK, send_facility, RIGHT},
    {GDK_KEY_Up, GDK_CONTROL_MASK, send_facility, UP},
    {GDK_KEY_Down, GDK_CONTROL_MASK, send_facility, DOWN},
    {GDK_KEY_plus, 0, zoom, 1},
    {GDK_KEY_equal, 0, zoom, 1},
    {GDK_KEY_KP_Add, 0, zoom, 1},
    {GDK_KEY_minus, 0, zoom, -1},
    {GDK_KEY_KP_Subtract, 0, zoom, -1},
    {GDK_KEY_Home, 0, fit},
    {GDK_KEY_f, 0, step_facilities, 1},
    {GDK_KEY_f, GDK_SHIFT_MASK, step_facilities, -1},
    {GDK_KEY_s, 0, step_sites, 1},
    {GDK_KEY_s, GDK_SHIFT_MASK, step_sites, -1},
    {GDK_KEY_d, 0, step_demand, 1},
    {GDK_KEY_d, GDK_SHIFT_MASK, step_demand, -1},
    {GDK_KEY_space, 0, select_nearest, FALSE},
    {GDK_KEY_space, GDK_SHIFT_MASK, select_nearest, TRUE},
    {GDK_KEY_a, GDK_CONTROL_MASK, select_all},
    {GDK_KEY_a, 0, add, ECH_ROLE_SITES},
    {GDK_KEY_a, GDK_SHIFT_MASK, add, ECH_ROLE_DEMAND},
    {GDK_KEY_o, 0, open_or_close},
    {GDK_KEY_Return, 0, enter},
    {GDK_KEY_KP_Enter, 0, enter},
    {GDK_KEY_Menu, 0, show_menu},
    {GDK_KEY_F10, GDK_SHIFT_MASK, show_menu},
    {GDK_KEY_Delete, 0, delete_selection},
    {GDK_KEY_BackSpace, 0, delete_selection},
};

/* Backs out of one thing; FALSE when there is nothing to back out of. */
static gboolean escape(EchMapView *self) {
  if (ech_drag_is_active(self->drag))
    ech_drag_cancel(self->drag);
  else if (self->tool != ECH_TOOL_NONE)
    ech_map_view_set_tool(self, ECH_TOOL_NONE);
  else if (!ech_session_is_solving(self->session) &&
           !(gtk_bitset_is_empty(get_selection(self, ECH_ROLE_DEMAND)) &&
             gtk_bitset_is_empty(get_selection(self, ECH_ROLE_SITES))))
    ech_session_select(self->session, NULL, NULL);
  else
    return FALSE;
  ech_map_view_remark(self, NULL);
  return TRUE;
}

static gboolean on_key(EchMapView *self, guint key, guint code, GdkModifierType state,
                       GtkEventController *controller) {
  if (key == GDK_KEY_Escape)
    return escape(self);
  GdkEvent *event = gtk_event_controller_get_current_event(controller);
  for (guint i = 0; i < G_N_ELEMENTS(bindings); i++) {
    if (gdk_key_event_matches(event, bindings[i].key, bindings[i].modifiers) == GDK_KEY_MATCH_NONE)
      continue;
    if (!ech_drag_is_active(self->drag)) {
      ech_map_view_remark(self, NULL);
      bindings[i].act(self, bindings[i].argument);
    }
    return TRUE;
  }
  return FALSE;
}

static void on_focus_left(EchMapView *self) {
  gtk_widget_set_visible(self->crosshair, FALSE);
  ech_map_view_remark(self, NULL);
}

void ech_map_view_add_keys(EchMapView *self) {
  GtkEventController *keys =
      g_object_new(GTK_TYPE_EVENT_CONTROLLER_KEY, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  ech_follow(keys, "key-pressed", on_key, self);
  gtk_widget_add_controller(GTK_WIDGET(self->map), keys);
  GtkEventController *focus = gtk_event_controller_focus_new();
  ech_follow(focus, "leave", on_focus_left, self);
  gtk_widget_add_controller(GTK_WIDGET(self->map), focus);
}
