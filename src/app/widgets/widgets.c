#include "app/widgets/widgets.h"

#include "app/session/session.h"
#include "app/settings.h"

void ech_set_accessible_name(gpointer widget, const char *name) {
  gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  /* The focus goes to the button inside. */
  if (GTK_IS_DROP_DOWN(widget))
    gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_first_child(widget)),
                                   GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void ech_ignore_wheel(GtkWidget *control) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(control);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
      gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
  }
}

static gboolean offer_whole_text(GtkLabel *label, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  gtk_tooltip_set_text(tooltip, gtk_label_get_text(label));
  return pango_layout_is_ellipsized(gtk_label_get_layout(label));
}

void ech_spell_out_when_cut(GtkWidget *label) {
  gtk_widget_set_has_tooltip(label, TRUE);
  g_signal_connect(label, "query-tooltip", G_CALLBACK(offer_whole_text), NULL);
}

const EchPalette *ech_current_palette(void) { return ech_palette_get(ech_settings_is_dark()); }

void ech_redraw_with_style(GtkWidget *widget) {
  ech_follow(adw_style_manager_get_default(), "notify::dark", gtk_widget_queue_draw, widget);
}

GtkWidget *ech_drawing_new(const char *name, int height, GtkDrawingAreaDrawFunc draw, gpointer data,
                           GDestroyNotify release) {
  GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", height, "accessible-role",
                                 GTK_ACCESSIBLE_ROLE_IMG, NULL);
  ech_set_accessible_name(area, name);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, data, release);
  ech_redraw_with_style(area);
  return area;
}

void ech_show_text(GtkLabel *label, const char *text) {
  if (g_strcmp0(gtk_label_get_text(label), text) != 0)
    gtk_label_set_text(label, text ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
}

void ech_show_controls(gpointer widget, gboolean visible) {
  GtkRoot *root = gtk_widget_get_root(widget);
  GtkWidget *focus = root && !visible ? gtk_root_get_focus(root) : NULL;
  if (focus && (focus == widget || gtk_widget_is_ancestor(focus, widget)))
    gtk_root_set_focus(root, NULL);
  gtk_widget_set_visible(widget, visible);
}
