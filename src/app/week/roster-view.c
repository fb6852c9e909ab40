#include "app/week/roster-view.h"

#include "app/week/worker-name.h"
#include "app/widgets/widgets.h"
#include "model/kinds/kinds.h"
#include "model/shifts.h"
#include "render/week/week.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* The first line under the heading always names the contract of the workers below it. */
#define ROWS_TOP (ECH_WEEK_HEADING_HEIGHT + ECH_WEEK_ROW_HEIGHT)
#define DRAG_THRESHOLD 4
/* A shift held above or below the rows scrolls them: pixels a frame for each pixel further out. */
#define SCROLL_SPEED 0.4

static const EchShiftSlot nowhere = {-1, -1};

struct _EchRosterView {
  GtkWidget parent_instance;
  EchSession *session;
  EchProblem *problem;
  EchPlan *plan;
  EchWeekGrid *grid; /* NULL unless the problem is a workforce */
  GtkAdjustment *across, *down;
  EchShiftSlot cursor;
  EchShiftMove *move;
  GtkGesture *drag;
  guint scroll_tick; /* set while the pointer carries the move */
  EchPoint pointer;
  GtkWidget *naming; /* the popover that was last shown, or NULL */
};

enum { PROP_HADJUSTMENT = 1, PROP_VADJUSTMENT, PROP_HSCROLL_POLICY, PROP_VSCROLL_POLICY };

static gboolean get_border(GtkScrollable *scrollable, GtkBorder *border) {
  EchRosterView *self = ECH_ROSTER_VIEW(scrollable);
  if (self->grid != NULL)
    *border = (GtkBorder){.top = ECH_WEEK_HEADING_HEIGHT,
                          .bottom = (gint16)ech_week_grid_get_totals_height(self->grid)};
  return self->grid != NULL;
}

static void scrollable_init(GtkScrollableInterface *interface) {
  interface->get_border = get_border;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(EchRosterView, ech_roster_view, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, scrollable_init))

/* Geometry */

static double width_of(EchRosterView *self) { return gtk_widget_get_width(GTK_WIDGET(self)); }

static double rows_bottom(EchRosterView *self) {
  return fmax(gtk_widget_get_height(GTK_WIDGET(self)) - ech_week_grid_get_totals_height(self->grid),
              ECH_WEEK_HEADING_HEIGHT);
}

static double scrolled(EchRosterView *self) {
  return self->down != NULL ? round(gtk_adjustment_get_value(self->down)) : 0;
}

static EchShiftSlot slot_at(EchRosterView *self, double x, double y) {
  if (self->grid == NULL || y < ROWS_TOP || y >= rows_bottom(self))
    return nowhere;
  guint row = (guint)((y - ECH_WEEK_HEADING_HEIGHT + scrolled(self)) / ECH_WEEK_ROW_HEIGHT);
  return (EchShiftSlot){ech_week_grid_get_worker(self->grid, row),
                        ech_week_day_at(width_of(self), x)};
}

cairo_rectangle_t ech_roster_view_locate(EchRosterView *self, EchShiftSlot slot) {
  cairo_rectangle_t cell = ech_week_cell(width_of(self), slot.day);
  cell.y += ECH_WEEK_HEADING_HEIGHT - scrolled(self) +
            (double)ech_week_grid_find_row(self->grid, slot.worker) * ECH_WEEK_ROW_HEIGHT;
  return cell;
}

static const EchWorker *worker_in(EchRosterView *self, EchShiftSlot slot) {
  guint count = 0;
  const EchWorker *workers = self->plan != NULL ? ech_plan_get_workers(self->plan, &count) : NULL;
  return ech_shift_slot_exists(slot) && (guint)slot.worker < count ? &workers[slot.worker] : NULL;
}

static guint grade_of(EchRosterView *self, const EchWorker *worker) {
  return ech_workforce_get_contract(ech_problem_get_workforce(self->problem), worker->contract)
      ->grade;
}

static char *describe(EchRosterView *self, EchShiftSlot slot) {
  const EchWorker *worker = worker_in(self, slot);
  const EchWorkforce *workforce = ech_problem_get_workforce(self->problem);
  g_autofree char *own = ech_workforce_dup_grade_label(workforce, grade_of(self, worker));
  g_autofree char *who = ech_plan_dup_worker_label(self->plan, slot.worker);
  if (worker->week[slot.day] == 0)
    /* Translators: a worker's name and grade, and a day. */
    return g_strdup_printf(_("%s (%s) is off on %s."), who, own, ech_day_name(slot.day));
  g_autofree char *job = ech_workforce_dup_grade_label(workforce, worker->week[slot.day]);
  g_autofree char *when = ech_workforce_dup_time_label(
      workforce, ech_plan_get_shift(self->plan, slot.worker, slot.day), slot.day);
  /* Translators: a worker's name and grade, the grade of a job, and a day with its shift. */
  return g_strdup_printf(_("%s (%s) works as %s on %s."), who, own, job, when);
}

/* Drawing */

static void draw_cursor(EchRosterView *self, cairo_t *cr, const EchPalette *palette) {
  if (worker_in(self, self->cursor) == NULL ||
      (self->move == NULL && !gtk_widget_has_focus(GTK_WIDGET(self))))
    return;
  ech_set_colour(cr, palette->accent);
  cairo_set_line_width(cr, self->move != NULL ? 3 : 2);
  cairo_rectangle_t cell = ech_roster_view_locate(self, self->cursor);
  ech_rounded_rectangle(cr, cell.x, cell.y, cell.width, cell.height, 5);
  cairo_stroke(cr);
  if (self->move == NULL)
    return;
  cell = ech_roster_view_locate(self, self->move->from);
  cairo_set_line_width(cr, 1.5);
  cairo_set_dash(cr, (const double[]){4, 3}, 2, 0);
  ech_rounded_rectangle(cr, cell.x, cell.y, cell.width, cell.height, 5);
  cairo_stroke(cr);
}

/* The next contract's row pushes it out of the way. */
static void draw_pinned_contract(EchRosterView *self, cairo_t *cr, const EchPalette *palette) {
  guint top = (guint)(scrolled(self) / ECH_WEEK_ROW_HEIGHT);
  gboolean pushed = ech_week_grid_get_worker(self->grid, top + 1) < 0;
  cairo_save(cr);
  cairo_translate(cr, 0,
                  ECH_WEEK_HEADING_HEIGHT - pushed * fmod(scrolled(self), ECH_WEEK_ROW_HEIGHT));
  ech_week_grid_draw_rows(self->grid, cr, width_of(self),
                          ech_week_grid_find_contract_row(self->grid, top), 1, palette);
  cairo_restore(cr);
}

static void draw_carried_shift(EchRosterView *self, cairo_t *cr, const EchPalette *palette) {
  cairo_rectangle_t cell = ech_week_cell(width_of(self), 0);
  cell.x = round(self->pointer.x) + 10;
  cell.y = round(self->pointer.y) + 10;
  ech_set_colour(cr, (EchColour){0, 0, 0, 0.25});
  ech_rounded_rectangle(cr, cell.x, cell.y + 1, cell.width + 1, cell.height + 2, 6);
  cairo_fill(cr);
  ech_week_grid_draw_shift(self->grid, cr, &cell, self->move->duty, palette);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  EchRosterView *self = ECH_ROSTER_VIEW(widget);
  if (self->grid == NULL)
    return;
  const EchPalette *palette = ech_current_palette();
  double width = width_of(self), bottom = rows_bottom(self);
  g_autoptr(cairo_t) cr = gtk_snapshot_append_cairo(
      snapshot, &GRAPHENE_RECT_INIT(0, 0, width, gtk_widget_get_height(widget)));
  ech_set_colour(cr, palette->paper);
  cairo_paint(cr);

  cairo_save(cr);
  cairo_translate(cr, 0, ECH_WEEK_HEADING_HEIGHT - fmod(scrolled(self), ECH_WEEK_ROW_HEIGHT));
  ech_week_grid_draw_rows(self->grid, cr, width, (guint)(scrolled(self) / ECH_WEEK_ROW_HEIGHT),
                          (guint)(bottom / ECH_WEEK_ROW_HEIGHT) + 1, palette);
  cairo_restore(cr);
  cairo_save(cr);
  draw_cursor(self, cr, palette);
  cairo_restore(cr);
  draw_pinned_contract(self, cr, palette);
  ech_week_grid_draw_heading(self->grid, cr, width, palette);
  cairo_translate(cr, 0, bottom);
  ech_week_grid_draw_totals(self->grid, cr, width, palette);
  cairo_translate(cr, 0, -bottom);
  if (self->scroll_tick != 0)
    draw_carried_shift(self, cr, palette);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline) {
  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    *minimum = ECH_WEEK_MIN_WIDTH;
    *natural = ECH_WEEK_WIDTH;
  }
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  EchRosterView *self = ECH_ROSTER_VIEW(widget);
  if (self->naming != NULL)
    gtk_popover_present(GTK_POPOVER(self->naming));
  if (self->grid == NULL || self->down == NULL)
    return;
  double page = rows_bottom(self) - ECH_WEEK_HEADING_HEIGHT;
  double length = (double)ech_week_grid_get_n_rows(self->grid) * ECH_WEEK_ROW_HEIGHT;
  gtk_adjustment_configure(self->down, gtk_adjustment_get_value(self->down), 0, fmax(length, page),
                           ECH_WEEK_ROW_HEIGHT, 0.9 * page, page);
}

/* Moving shifts */

static void set_cursor(EchRosterView *self, EchShiftSlot slot) {
  if (self->move != NULL) {
    ech_shift_move_to(self->move, slot);
    slot = self->move->to;
  }
  if (worker_in(self, slot) != NULL) {
    self->cursor = slot;
    g_autofree char *text = describe(self, slot);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
  }
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void end_move(EchRosterView *self, void (*end)(EchShiftMove *move)) {
  if (self->scroll_tick != 0)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->scroll_tick);
  self->scroll_tick = 0;
  if (self->move != NULL)
    end(g_steal_pointer(&self->move));
  gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void cancel_move(EchRosterView *self) { end_move(self, ech_shift_move_cancel); }

static void on_scrolled(EchRosterView *self) {
  if (self->scroll_tick != 0)
    set_cursor(self, slot_at(self, self->pointer.x, self->pointer.y));
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean scroll_at_edges(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  EchRosterView *self = ECH_ROSTER_VIEW(widget);
  double beyond =
      fmin(self->pointer.y - ROWS_TOP, 0) + fmax(self->pointer.y - rows_bottom(self), 0);
  gtk_adjustment_set_value(self->down,
                           gtk_adjustment_get_value(self->down) + SCROLL_SPEED * beyond);
  return G_SOURCE_CONTINUE;
}

static void on_drag_begin(EchRosterView *self, double x, double y) {
  cancel_move(self);
  gtk_widget_grab_focus(GTK_WIDGET(self));
  set_cursor(self, slot_at(self, x, y));
  self->move = ech_shift_move_begin(self->session, slot_at(self, x, y));
  gtk_gesture_set_state(self->drag, self->move != NULL ? GTK_EVENT_SEQUENCE_CLAIMED
                                                       : GTK_EVENT_SEQUENCE_DENIED);
}

static void on_drag_update(EchRosterView *self, double dx, double dy) {
  if (self->move == NULL || (self->scroll_tick == 0 && hypot(dx, dy) < DRAG_THRESHOLD))
    return;
  if (self->scroll_tick == 0) {
    self->scroll_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_at_edges, NULL, NULL);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "grabbing");
  }
  double x, y;
  gtk_gesture_drag_get_start_point(GTK_GESTURE_DRAG(self->drag), &x, &y);
  self->pointer = (EchPoint){x + dx, y + dy};
  set_cursor(self, slot_at(self, x + dx, y + dy));
}

static void on_drag_end(EchRosterView *self) { end_move(self, ech_shift_move_drop); }

static gboolean ask_for_name(EchRosterView *self, int worker) {
  if (worker < 0 || self->move != NULL || ech_session_is_solving(self->session))
    return FALSE;
  g_clear_pointer(&self->naming, gtk_widget_unparent);
  self->naming = ech_worker_name_popover_new(self->session, worker);
  gtk_widget_set_parent(self->naming, GTK_WIDGET(self));
  cairo_rectangle_t cell = ech_roster_view_locate(self, (EchShiftSlot){worker, 0});
  gtk_popover_set_pointing_to(GTK_POPOVER(self->naming),
                              &(GdkRectangle){0, (int)cell.y, (int)cell.x, (int)cell.height});
  gtk_popover_popup(GTK_POPOVER(self->naming));
  return TRUE;
}

static void on_clicked(EchRosterView *self, int n_presses, double x, double y) {
  if (x < ech_week_days_start(width_of(self)))
    ask_for_name(self, slot_at(self, x, y).worker);
}

/* Steps over contracts' rows, and brings the new place into sight with the row above it. */
static gboolean step_cursor(EchRosterView *self, int rows, int days) {
  int last = (int)ech_week_grid_get_n_rows(self->grid) - 1;
  int row = CLAMP((int)ech_week_grid_find_row(self->grid, self->cursor.worker) + rows, 1, last);
  if (ech_week_grid_get_worker(self->grid, row) < 0)
    row += rows < 0 ? -1 : 1;
  set_cursor(self, (EchShiftSlot){ech_week_grid_get_worker(self->grid, row),
                                  CLAMP(self->cursor.day + days, 0, ECH_DAYS - 1)});
  gtk_adjustment_clamp_page(self->down, (row - 1.0) * ECH_WEEK_ROW_HEIGHT,
                            (row + 1.0) * ECH_WEEK_ROW_HEIGHT);
  return TRUE;
}

static gboolean lift_or_drop(EchRosterView *self) {
  if (self->move != NULL)
    end_move(self, ech_shift_move_drop);
  else
    self->move = ech_shift_move_begin(self->session, self->cursor);
  return step_cursor(self, 0, 0);
}

static gboolean on_key(EchRosterView *self, guint key, guint code, GdkModifierType modifiers) {
  if (key == GDK_KEY_Escape && self->move != NULL) {
    EchShiftSlot from = self->move->from;
    cancel_move(self);
    set_cursor(self, from);
    return TRUE;
  }
  if (worker_in(self, self->cursor) == NULL || self->scroll_tick != 0 ||
      (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0 ||
      (self->naming != NULL && gtk_widget_get_visible(self->naming)))
    return FALSE;
  if (key == GDK_KEY_F2)
    return ask_for_name(self, self->cursor.worker);
  int page = (int)(gtk_adjustment_get_page_increment(self->down) / ECH_WEEK_ROW_HEIGHT);
  int all = (int)ech_week_grid_get_n_rows(self->grid);
  const struct {
    guint key;
    int rows, days;
  } steps[] = {
      {GDK_KEY_Left, 0, -1},    {GDK_KEY_Right, 0, 1},     {GDK_KEY_Up, -1},     {GDK_KEY_Down, 1},
      {GDK_KEY_Page_Up, -page}, {GDK_KEY_Page_Down, page}, {GDK_KEY_Home, -all}, {GDK_KEY_End, all},
  };
  for (guint i = 0; i < G_N_ELEMENTS(steps); i++)
    if (steps[i].key == key)
      return step_cursor(self, steps[i].rows, steps[i].days);
  return (key == GDK_KEY_space || key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) &&
         lift_or_drop(self);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip) {
  EchRosterView *self = ECH_ROSTER_VIEW(widget);
  EchShiftSlot slot = by_keyboard ? self->cursor : slot_at(self, x, y);
  if (self->move != NULL || worker_in(self, slot) == NULL)
    return FALSE;
  g_autofree char *text = describe(self, slot);
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

/* Following the session */

static void forget_roster(EchRosterView *self) {
  g_clear_pointer(&self->grid, ech_week_grid_free);
  g_clear_pointer(&self->problem, ech_problem_unref);
  g_clear_pointer(&self->plan, ech_plan_unref);
}

static void on_changed(EchRosterView *self) {
  /* An undo or a new plan has taken away the roster that the shift was lifted from. */
  if (self->move != NULL && !self->move->showing)
    cancel_move(self);
  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchPlan *plan = ech_session_get_plan(self->session);
  if (problem == self->problem && plan == self->plan)
    return;
  forget_roster(self);
  if (!ech_problem_has_places(problem)) {
    self->problem = ech_problem_ref(problem);
    self->plan = plan != NULL ? ech_plan_ref(plan) : NULL;
    self->grid = ech_week_grid_new(problem, plan, ECH_WEEK_EDITABLE);
    if (worker_in(self, self->cursor) == NULL)
      self->cursor = (EchShiftSlot){ech_week_grid_get_worker(self->grid, 1), 0};
  }
  gtk_widget_queue_resize(GTK_WIDGET(self));
}

const EchRosterScore *ech_roster_view_get_score(EchRosterView *self) {
  return self->grid != NULL ? ech_week_grid_get_score(self->grid) : NULL;
}

static void set_adjustment(EchRosterView *self, GtkAdjustment **kept, GtkAdjustment *adjustment) {
  if (*kept != NULL)
    g_signal_handlers_disconnect_by_data(*kept, self);
  g_set_object(kept, adjustment);
  if (adjustment != NULL)
    ech_follow(adjustment, "value-changed", on_scrolled, self);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  EchRosterView *self = ECH_ROSTER_VIEW(object);
  if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    set_adjustment(self, id == PROP_HADJUSTMENT ? &self->across : &self->down,
                   g_value_get_object(value));
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  EchRosterView *self = ECH_ROSTER_VIEW(object);
  if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    g_value_set_object(value, id == PROP_HADJUSTMENT ? self->across : self->down);
  else
    g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void dispose(GObject *object) {
  EchRosterView *self = ECH_ROSTER_VIEW(object);
  forget_roster(self);
  g_clear_pointer(&self->naming, gtk_widget_unparent);
  set_adjustment(self, &self->across, NULL);
  set_adjustment(self, &self->down, NULL);
  g_clear_object(&self->session);
  G_OBJECT_CLASS(ech_roster_view_parent_class)->dispose(object);
}

static void ech_roster_view_class_init(EchRosterViewClass *class) {
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->dispose = dispose;
  g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");

  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  widget_class->snapshot = snapshot;
  widget_class->query_tooltip = query_tooltip;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GRID);
}

static void ech_roster_view_init(EchRosterView *self) {
  GtkWidget *widget = GTK_WIDGET(self);
  self->cursor = nowhere;
  gtk_widget_set_focusable(widget, TRUE);
  gtk_widget_set_has_tooltip(widget, TRUE);
  ech_set_accessible_name(self, _("Roster"));

  self->drag = gtk_gesture_drag_new();
  ech_follow(self->drag, "drag-begin", on_drag_begin, self);
  ech_follow(self->drag, "drag-update", on_drag_update, self);
  ech_follow(self->drag, "drag-end", on_drag_end, self);
  ech_follow(self->drag, "cancel", cancel_move, self);
  gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(self->drag));
  GtkGesture *click = gtk_gesture_click_new();
  ech_follow(click, "released", on_clicked, self);
  gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
  GtkEventController *keys = gtk_event_controller_key_new();
  ech_follow(keys, "key-pressed", on_key, self);
  gtk_widget_add_controller(widget, keys);
  GtkEventController *focus = gtk_event_controller_focus_new();
  ech_follow(focus, "enter", gtk_widget_queue_draw, self);
  ech_follow(focus, "leave", cancel_move, self);
  gtk_widget_add_controller(widget, focus);
  ech_follow(self, "unmap", cancel_move, self);
  ech_redraw_with_style(widget);
}

GtkWidget *ech_roster_view_new(EchSession *session) {
  EchRosterView *self = g_object_new(ECH_TYPE_ROSTER_VIEW, NULL);
  self->session = g_object_ref(session);
  ech_follow(session, "changed", on_changed, self);
  on_changed(self);
  return GTK_WIDGET(self);
}
