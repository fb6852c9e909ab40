/* The palette and the buttons that float over the map. */
#include "app/map/base-map.h"
#include "app/map/map-private.h"
#include "app/map/regions.h"
#include "app/resources.h"
#include "app/settings.h"
#include "app/widgets/forms.h"
#include "app/widgets/widgets.h"
#include "render/draw/symbols.h"
#include "wording/describe.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#define ICON_SIZE 16
/* With more levels than this the palette has no room for their names. */
#define MOST_NAMED_LEVELS 3

typedef struct {
  EchMapView *view;
  int tool;
  GtkWidget *button, *icon, *label;
  gboolean dragging;
} Tool;

typedef struct {
  EchMapView *view;
  GtkWidget *palette, *drag_choice;
  Tool levels[ECH_MAX_LEVELS + 1]; /* the first adds demand */
  Tool band, lasso;
} Bars;

/* Tools */

static void show_tool(GtkToggleButton *button, GParamSpec *spec, EchMapView *view) {
  const Tool *tool = g_object_get_data(G_OBJECT(button), "tool");
  gtk_toggle_button_set_active(button, view->tool == tool->tool);
}

static void on_tool_clicked(Tool *tool) {
  gboolean taken = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(tool->button));
  ech_map_view_set_tool(tool->view, taken ? tool->tool : ECH_TOOL_NONE);
}

static void make_tool(Tool *tool, EchMapView *view, int value, GtkWidget *button) {
  *tool = (Tool){view, value, button};
  g_object_set_data(G_OBJECT(tool->button), "tool", tool);
  g_signal_connect_swapped(tool->button, "clicked", G_CALLBACK(on_tool_clicked), tool);
  ech_follow(view, "notify::tool", show_tool, tool->button);
}

static EchPoint follow_pointer(Tool *tool, GtkGestureDrag *gesture, double dx, double dy) {
  EchPoint start, at;
  gtk_gesture_drag_get_start_point(gesture, &start.x, &start.y);
  gtk_widget_translate_coordinates(tool->button, GTK_WIDGET(tool->view), start.x + dx, start.y + dy,
                                   &at.x, &at.y);
  return at;
}

static void on_palette_dragged(Tool *tool, double dx, double dy, GtkGestureDrag *gesture) {
  EchMapView *view = tool->view;
  EchPoint at = follow_pointer(tool, gesture, dx, dy);
  if (!tool->dragging && gtk_drag_check_threshold(tool->button, 0, 0, dx, dy)) {
    tool->dragging = TRUE;
    gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_grab_focus(GTK_WIDGET(view->map));
    ech_map_view_set_tool(view, ECH_TOOL_NONE);
    ech_drag_begin_new(view->drag, tool->tool, at);
  }
  ech_drag_move(view->drag, at);
}

static void on_palette_dropped(Tool *tool, double dx, double dy, GtkGestureDrag *gesture) {
  EchMapView *view = tool->view;
  if (!tool->dragging)
    return;
  tool->dragging = FALSE;
  EchPoint at = follow_pointer(tool, gesture, dx, dy);
  GtkWidget *under = gtk_widget_pick(GTK_WIDGET(view), at.x, at.y, GTK_PICK_DEFAULT);
  ech_drag_move(view->drag, at);
  if (under && gtk_widget_get_ancestor(under, SHUMATE_TYPE_MAP))
    ech_drag_finish(view->drag);
  else
    ech_drag_cancel(view->drag);
}

static void on_palette_drag_lost(Tool *tool) {
  if (tool->dragging)
    ech_drag_cancel(tool->view->drag);
}

static void draw_icon(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const Tool *tool = data;
  ech_symbol_draw_icon(cr, ech_session_get_problem(tool->view->session), tool->tool, ICON_SIZE,
                       ech_settings_is_dark());
}

static void make_palette_item(Tool *tool, EchMapView *view, guint level) {
  make_tool(tool, view, level, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "has-frame", FALSE, NULL));
  tool->icon = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", ICON_SIZE, "content-height",
                            ICON_SIZE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(tool->icon), draw_icon, tool, NULL);
  tool->label =
      g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 22, NULL);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
  gtk_box_append(GTK_BOX(box), tool->icon);
  gtk_box_append(GTK_BOX(box), tool->label);
  gtk_button_set_child(GTK_BUTTON(tool->button), box);
  gtk_widget_set_cursor_from_name(tool->button, "grab");

  GtkEventController *drag =
      g_object_new(GTK_TYPE_GESTURE_DRAG, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_palette_dragged), tool);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_palette_dropped), tool);
  g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_palette_drag_lost), tool);
  gtk_widget_add_controller(tool->button, drag);
}

static void name_palette_item(Tool *tool, const EchProblem *problem) {
  const char *name = tool->tool ? ech_problem_get_level_name(problem, tool->tool)
                                : ech_weight_title(problem, ECH_WEIGHT_PLAIN);
  if (!g_str_equal(name, gtk_label_get_text(GTK_LABEL(tool->label)))) {
    g_autofree char *use = tool->tool
                               ? g_strdup_printf(_("Drag onto the map to add a site (%s)"), name)
                               : g_strdup(_("Drag onto the map to add a demand point"));
    gtk_label_set_text(GTK_LABEL(tool->label), name);
    ech_name_control(tool->button, use);
  }
  gtk_widget_set_visible(tool->label, ech_problem_get_n_levels(problem) <= MOST_NAMED_LEVELS);
  gtk_widget_queue_draw(tool->icon);
}

/* Bars */

static void update_bars(GObject *row) {
  Bars *bars = g_object_get_data(row, "bars");
  EchSession *session = bars->view->session;
  const EchProblem *problem = ech_session_get_problem(session);
  gboolean placed = ech_map_view_has_positions(bars->view);
  gtk_widget_set_visible(bars->palette, placed);
  gtk_widget_set_sensitive(bars->lasso.button,
                           placed && ech_map_view_count_places(bars->view, ECH_ROLE_DEMAND) > 0);
  ech_show_controls(bars->drag_choice, placed && ech_session_get_plan(session));
  for (guint level = 0; level <= ECH_MAX_LEVELS; level++) {
    gtk_widget_set_visible(bars->levels[level].button, level <= ech_problem_get_n_levels(problem));
    if (level <= ech_problem_get_n_levels(problem))
      name_palette_item(&bars->levels[level], problem);
  }
}

static void show_far_places(GtkWidget *bar, EchMapCanvas *canvas) {
  ech_show_controls(bar, ech_map_canvas_leaves_places_out(canvas));
}

static GtkWidget *get_widget(GtkBuilder *builder, const char *id) {
  return GTK_WIDGET(gtk_builder_get_object(builder, id));
}

void ech_map_view_add_toolbars(EchMapView *self, GtkOverlay *overlay) {
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(ECH_UI_PATH "map-toolbars.ui");
  GtkWidget *row = get_widget(builder, "row"), *column = get_widget(builder, "column");
  Bars *bars = g_new(Bars, 1);
  *bars = (Bars){self, get_widget(builder, "palette"), get_widget(builder, "drag_choice")};
  g_object_set_data_full(G_OBJECT(row), "bars", bars, g_free);
  for (guint level = 0; level <= ECH_MAX_LEVELS; level++) {
    make_palette_item(&bars->levels[level], self, level);
    gtk_box_append(GTK_BOX(bars->palette), bars->levels[level].button);
  }
  gtk_box_append(GTK_BOX(row), ech_map_search_new(self));
  g_object_bind_property(get_widget(builder, "drag_site"), "active", self, "moves-sites",
                         G_BINDING_DEFAULT);
  make_tool(&bars->band, self, ECH_TOOL_BAND, get_widget(builder, "band"));
  make_tool(&bars->lasso, self, ECH_TOOL_LASSO, get_widget(builder, "lasso"));
  ech_name_control(get_widget(builder, "shading"), _("Shading of the areas"));
  ech_shading_button_follow(get_widget(builder, "shading"), self->session);
  gtk_box_append(GTK_BOX(column), ech_base_map_new(self->session, self->map, self->canvas));

  GtkWidget *floating[] = {row, column};
  for (guint i = 0; i < G_N_ELEMENTS(floating); i++) {
    gtk_overlay_add_overlay(overlay, floating[i]);
    ech_map_canvas_note_bar(self->canvas, floating[i]);
  }

  GtkWidget *far_places = get_widget(builder, "far_places");
  gtk_overlay_add_overlay(overlay, far_places);
  ech_follow(self->canvas, "painted", show_far_places, far_places);
  ech_follow(self->session, "changed", update_bars, row);
  ech_follow(adw_style_manager_get_default(), "notify::dark", update_bars, row);
  update_bars(G_OBJECT(row));
}
