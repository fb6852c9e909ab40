/* Clicks, drags, cursors and tooltips on the map. */
#include "app/map/commands.h"
#include "app/map/map-private.h"
#include "edit/hand-plan.h"

#include <math.h>

#define DRAG_THRESHOLD 5
/* Where more places than this lie close to the pointer, or the plan has more facilities, a drag
 * pans unless its target is selected. Otherwise a dense map could not be panned at all. */
#define CROWD 3
#define CROWD_REACH 14
#define MANY_FACILITIES 50

#define PLACES (ECH_HIT_FACILITY | ECH_HIT_SITE | ECH_HIT_DEMAND)

static EchHit find(EchMapView *self, EchPoint pixel, EchHitKind kinds) {
  EchView view = ech_map_canvas_get_view(self->canvas);
  return ech_scene_hit(ech_map_canvas_get_scene(self->canvas), &view, pixel, kinds);
}

static EchRole role_of(EchHit hit) {
  return hit.kind == ECH_HIT_DEMAND ? ECH_ROLE_DEMAND : ECH_ROLE_SITES;
}

static gboolean is_selected(EchMapView *self, EchHit hit) {
  return gtk_bitset_contains(ech_session_get_selection(self->session, role_of(hit)), hit.index);
}

static gboolean is_crowded(EchMapView *self, EchHit hit, EchPoint pixel) {
  if (hit.kind & (ECH_HIT_FACILITY | ECH_HIT_RING)) {
    guint count;
    ech_plan_get_facilities(ech_session_get_plan(self->session), &count);
    if (hit.kind == ECH_HIT_RING || count <= MANY_FACILITIES)
      return count > MANY_FACILITIES;
  }
  EchView view = ech_map_canvas_get_view(self->canvas);
  g_autoptr(GArray) near =
      ech_scene_find_inside(ech_map_canvas_get_scene(self->canvas), &view, role_of(hit),
                            ech_rect_grow((EchRect){pixel.x, pixel.y}, CROWD_REACH));
  return near->len > CROWD;
}

static gboolean can_drag(EchMapView *self, EchHit hit, EchPoint pixel) {
  return hit.kind != ECH_HIT_NOTHING && ech_map_view_has_positions(self) &&
         (is_selected(self, hit) || !is_crowded(self, hit, pixel));
}

/* What a drag from here would take hold of. A ring shows through places that cannot be dragged. */
static EchHit find_handle(EchMapView *self, EchPoint pixel) {
  EchHit hit = find(self, pixel, PLACES);
  if (can_drag(self, hit, pixel))
    return hit;
  hit = find(self, pixel, ECH_HIT_RING);
  return can_drag(self, hit, pixel) ? hit : (EchHit){ECH_HIT_NOTHING};
}

static void toggle(EchMapView *self, EchHit hit) {
  g_autoptr(GtkBitset) demand =
      gtk_bitset_copy(ech_session_get_selection(self->session, ECH_ROLE_DEMAND));
  g_autoptr(GtkBitset) sites =
      gtk_bitset_copy(ech_session_get_selection(self->session, ECH_ROLE_SITES));
  (is_selected(self, hit) ? ech_drop_place : ech_choose_place)(
      ech_session_get_problem(self->session), (GtkBitset *[]){demand, sites}, role_of(hit),
      hit.index);
  ech_session_select(self->session, demand, sites);
}

static void select_only(EchMapView *self, EchHit hit) {
  if (hit.kind == ECH_HIT_NOTHING)
    ech_session_select(self->session, NULL, NULL);
  else
    ech_select_place(self->session, role_of(hit), hit.index);
}

static void click(EchMapView *self) {
  if (self->tool >= ECH_TOOL_DEMAND) {
    ech_map_view_add(self, self->tool, self->press.at);
    return;
  }
  EchHit hit = find(self, self->press.at, PLACES);
  if (!(self->press.modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK))) {
    select_only(self, hit);
    if (hit.kind != ECH_HIT_NOTHING && self->press.count == 2)
      ech_map_view_edit(self, self->press.at);
  } else if (hit.kind != ECH_HIT_NOTHING) {
    toggle(self, hit);
  }
}

static gboolean moves_facility(EchMapView *self, EchHit hit) {
  gboolean swapped = (self->press.modifiers & GDK_CONTROL_MASK) != 0;
  guint indices[2];
  return hit.kind == ECH_HIT_FACILITY && self->moves_sites == swapped &&
         (!is_selected(self, hit) || ech_get_selected_place(self->session, indices)) &&
         ech_edit_may_remove(ech_session_get_problem(self->session),
                             (EchFacility){hit.index, hit.level});
}

static void begin_drag(EchMapView *self) {
  /* A running solve may have changed what lies there since the press. */
  EchHit hit = find_handle(self, self->press.at);
  if (self->tool == ECH_TOOL_LASSO) {
    ech_map_view_set_tool(self, ECH_TOOL_NONE);
    ech_drag_begin_lasso(self->drag, self->press.at);
  } else if (self->tool == ECH_TOOL_BAND || self->press.modifiers & GDK_SHIFT_MASK) {
    if (!(self->press.modifiers & GDK_SHIFT_MASK))
      ech_session_select(self->session, NULL, NULL);
    ech_map_view_set_tool(self, ECH_TOOL_NONE);
    ech_drag_begin_band(self->drag, self->press.at);
  } else if (hit.kind == ECH_HIT_RING) {
    ech_drag_begin_ring(self->drag, hit, self->press.at);
  } else if (moves_facility(self, hit)) {
    ech_session_stop(self->session);
    ech_session_select(self->session, NULL, NULL);
    ech_drag_begin_facility(self->drag, hit, self->press.at);
  } else if (hit.kind != ECH_HIT_NOTHING) {
    if (!is_selected(self, hit))
      select_only(self, hit);
    ech_drag_begin_places(self->drag, hit, self->press.at);
  }
}

static void on_drag_begin(EchMapView *self, double x, double y, GtkGesture *gesture) {
  gtk_widget_grab_focus(GTK_WIDGET(self->map));
  gtk_widget_set_visible(self->crosshair, FALSE);
  ech_map_view_remark(self, NULL);
  self->press.state = ECH_PRESS_WAITING;
  self->press.at = (EchPoint){x, y};
  self->press.modifiers =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
  self->press.claimed =
      self->tool == ECH_TOOL_BAND || self->tool == ECH_TOOL_LASSO ||
      self->press.modifiers & GDK_SHIFT_MASK ||
      (self->tool == ECH_TOOL_NONE && find_handle(self, self->press.at).kind != ECH_HIT_NOTHING);
  if (self->press.claimed)
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void on_drag_update(EchMapView *self, double dx, double dy) {
  if (self->press.state == ECH_PRESS_WAITING && hypot(dx, dy) > DRAG_THRESHOLD) {
    self->press.state = ECH_PRESS_MOVING;
    if (self->press.claimed)
      begin_drag(self);
  }
  ech_drag_move(self->drag, (EchPoint){self->press.at.x + dx, self->press.at.y + dy});
}

static void on_drag_end(EchMapView *self, double dx, double dy) {
  on_drag_update(self, dx, dy);
  gboolean clicked = self->press.state == ECH_PRESS_WAITING;
  self->press.state = ECH_PRESS_NONE;
  if (clicked)
    click(self);
  else
    ech_drag_finish(self->drag);
}

static void on_drag_cancel(EchMapView *self) {
  if (self->press.state == ECH_PRESS_NONE)
    return;
  self->press.state = ECH_PRESS_NONE;
  ech_drag_cancel(self->drag);
}

static void on_pressed(EchMapView *self, int count, double x, double y, GtkGesture *gesture) {
  self->press.count = count;
  /* A double click on a place edits it, and must not zoom as well. */
  if (count == 2 && find(self, (EchPoint){x, y}, PLACES).kind != ECH_HIT_NOTHING)
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void on_context_pressed(EchMapView *self, int count, double x, double y) {
  if (self->press.state != ECH_PRESS_NONE)
    return;
  gtk_widget_grab_focus(GTK_WIDGET(self->map));
  EchHit hit = find(self, (EchPoint){x, y}, PLACES);
  if (hit.kind == ECH_HIT_NOTHING || !is_selected(self, hit))
    select_only(self, hit);
  ech_map_view_show_menu(self, (EchPoint){x, y});
}

static const char *ring_cursor(EchMapView *self, EchHit ring, EchPoint pixel) {
  static const char *const names[] = {"ew-resize", "nwse-resize", "ns-resize", "nesw-resize"};
  EchPoint centre = ech_map_canvas_locate(self->canvas, ECH_ROLE_SITES, ring.index);
  return names[lround(atan2(pixel.y - centre.y, pixel.x - centre.x) / G_PI_4 + 4) % 4];
}

static const char *choose_cursor(EchMapView *self, EchPoint pixel) {
  if (self->tool != ECH_TOOL_NONE)
    return "crosshair";
  EchHit handle = find_handle(self, pixel);
  if (handle.kind == ECH_HIT_RING)
    return ring_cursor(self, handle, pixel);
  if (handle.kind != ECH_HIT_NOTHING)
    return "move";
  return find(self, pixel, PLACES).kind != ECH_HIT_NOTHING ? "pointer" : "default";
}

static void on_motion(EchMapView *self, double x, double y) {
  if (self->press.state != ECH_PRESS_NONE)
    return;
  const char *name = choose_cursor(self, (EchPoint){x, y});
  GdkCursor *cursor = gtk_widget_get_cursor(GTK_WIDGET(self->map));
  if (!cursor || g_strcmp0(gdk_cursor_get_name(cursor), name) != 0)
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self->map), name);
}

static gboolean on_query_tooltip(EchMapView *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  if (by_keyboard || self->press.state != ECH_PRESS_NONE || ech_drag_is_active(self->drag))
    return FALSE;
  EchHit site = find(self, (EchPoint){x, y}, ECH_HIT_FACILITY | ECH_HIT_SITE);
  EchHit point = find(self, (EchPoint){x, y}, ECH_HIT_DEMAND);
  if (!ech_problem_has_own_sites(ech_session_get_problem(self->session)))
    site = point = site.kind == ECH_HIT_FACILITY ? site : point;
  if (site.kind == ECH_HIT_NOTHING && point.kind == ECH_HIT_NOTHING)
    return FALSE;
  EchPlanView shown = ech_map_canvas_get_shown(self->canvas);
  g_autofree char *text = ech_describe_places(&shown, point.kind ? point.index : ECH_NO_PLACE,
                                              site.kind ? site.index : ECH_NO_PLACE);
  gtk_tooltip_set_text(tooltip, text);
  gtk_tooltip_set_tip_area(tooltip, &(GdkRectangle){x - 8, y - 8, 16, 16});
  return TRUE;
}

static gpointer add_controller(EchMapView *self, GType type) {
  GtkEventController *controller = g_object_new(type, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  gtk_widget_add_controller(GTK_WIDGET(self->map), controller);
  return controller;
}

void ech_map_view_add_pointer(EchMapView *self) {
  GtkGesture *drag = add_controller(self, GTK_TYPE_GESTURE_DRAG);
  ech_follow(drag, "drag-begin", on_drag_begin, self);
  ech_follow(drag, "drag-update", on_drag_update, self);
  ech_follow(drag, "drag-end", on_drag_end, self);
  ech_follow(drag, "cancel", on_drag_cancel, self);

  GtkGesture *clicks = add_controller(self, GTK_TYPE_GESTURE_CLICK);
  gtk_gesture_group(clicks, drag);
  ech_follow(clicks, "pressed", on_pressed, self);

  GtkGesture *context = add_controller(self, GTK_TYPE_GESTURE_CLICK);
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(context), GDK_BUTTON_SECONDARY);
  ech_follow(context, "pressed", on_context_pressed, self);

  ech_follow(add_controller(self, GTK_TYPE_EVENT_CONTROLLER_MOTION), "motion", on_motion, self);
  gtk_widget_set_has_tooltip(GTK_WIDGET(self->map), TRUE);
  ech_follow(self->map, "query-tooltip", on_query_tooltip, self);
}
