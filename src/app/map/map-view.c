#include "app/map/candidates-form.h"
#include "app/map/commands.h"
#include "app/map/map-private.h"
#include "app/map/place-editor.h"
#include "app/widgets/forms.h"
#include "app/widgets/menus.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE(EchMapView, ech_map_view, GTK_TYPE_WIDGET)

enum { PROP_TOOL = 1, PROP_MOVES_SITES, N_PROPERTIES };

static GParamSpec *properties[N_PROPERTIES];

gboolean ech_map_view_has_positions(EchMapView *self) {
  return ech_problem_get_space(ech_session_get_problem(self->session)) != ECH_SPACE_NONE;
}

guint ech_map_view_count_places(EchMapView *self, EchRole role) {
  return ech_places_get_count(ech_problem_get_places(ech_session_get_problem(self->session), role));
}

static char *dup_hint(EchMapView *self) {
  if (ech_drag_is_active(self->drag))
    return ech_drag_dup_hint(self->drag);
  if (self->tool == ECH_TOOL_BAND)
    return g_strdup(_("Drag a box around the places to select."));
  if (self->tool == ECH_TOOL_LASSO)
    return g_strdup(_("Drag a line around the places of a zone, or of the study area."));
  if (self->tool == ECH_TOOL_DEMAND)
    return g_strdup(_("Click where the people are, or press Enter for the middle of the map."));
  if (self->tool != ECH_TOOL_NONE)
    return g_strdup(_("Click where the site is, or press Enter for the middle of the map."));
  if (self->remark)
    return g_strdup(self->remark);
  if (ech_map_view_count_places(self, ECH_ROLE_DEMAND) +
          ech_map_view_count_places(self, ECH_ROLE_SITES) ==
      0)
    return g_strdup(_("Zoom in on your area and drag people and sites onto it from the bar above, "
                      "or drop a spreadsheet here."));
  return NULL;
}

static void show_hint(EchMapView *self) {
  g_autofree char *text = dup_hint(self);
  if (g_strcmp0(text ? text : "", gtk_label_get_text(GTK_LABEL(self->hint))) != 0)
    gtk_label_set_text(GTK_LABEL(self->hint), text ? text : "");
  gtk_widget_set_visible(self->hint, text != NULL);
}

void ech_map_view_remark(EchMapView *self, char *text) {
  g_free(self->remark);
  self->remark = text;
  show_hint(self);
}

void ech_map_view_set_tool(EchMapView *self, int tool) {
  if (self->tool == tool)
    return;
  self->tool = tool;
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_TOOL]);
  if (tool != ECH_TOOL_NONE)
    gtk_widget_grab_focus(GTK_WIDGET(self->map));
  show_hint(self);
}

void ech_map_view_add(EchMapView *self, guint level, EchPoint pixel) {
  ech_map_view_set_tool(self, ECH_TOOL_NONE);
  if (ech_map_view_has_positions(self))
    ech_command_add(self->session, level ? ECH_ROLE_SITES : ECH_ROLE_DEMAND,
                    ech_map_canvas_from_pixel(self->canvas, pixel), level);
}

static void append_adding(GMenu *menu, const EchProblem *problem) {
  GMenu *section = ech_menu_append_section(menu, "adding_section");
  ech_menu_append_choice(section, _("Add a Demand Point Here"), "map.add", 0);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    g_autofree char *label =
        g_strdup_printf(_("Add a Site Here (%s)"), ech_problem_get_level_name(problem, level));
    ech_menu_append_choice(section, label, "map.add", level);
  }
  g_menu_append(menu, _("_Make Candidates…"), "map.make-candidates");
}

void ech_map_view_show_menu(EchMapView *self, EchPoint pixel) {
  g_autoptr(GMenu) menu = ech_commands_offer(self->session, GTK_WIDGET(self));
  guint indices[2];
  if (ech_get_selected_place(self->session, indices))
    g_menu_prepend(menu, _("_Edit…"), "map.edit");
  if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0 && ech_map_view_has_positions(self))
    append_adding(menu, ech_session_get_problem(self->session));
  self->menu_at = pixel;
  ech_pop_up_menu(menu, GTK_WIDGET(self), pixel);
}

void ech_map_view_edit(EchMapView *self, EchPoint pixel) {
  GtkWidget *editor = ech_place_editor_new(self->session);
  if (editor)
    ech_pop_up(editor, GTK_WIDGET(self), pixel);
  else
    ech_map_view_show_menu(self, pixel);
}

static void on_add(GtkWidget *widget, const char *action, GVariant *level) {
  ech_map_view_add(ECH_MAP_VIEW(widget), g_variant_get_uint32(level),
                   ECH_MAP_VIEW(widget)->menu_at);
}

static void on_edit(GtkWidget *widget, const char *action, GVariant *parameter) {
  ech_map_view_edit(ECH_MAP_VIEW(widget), ECH_MAP_VIEW(widget)->menu_at);
}

static void on_make_candidates(GtkWidget *widget, const char *action, GVariant *parameter) {
  GtkWidget *form = ech_candidates_form_new(ECH_MAP_VIEW(widget)->session);
  gtk_popover_set_has_arrow(GTK_POPOVER(form), FALSE);
  ech_pop_up(form, widget, (EchPoint){gtk_widget_get_width(widget) / 2.0, 56});
}

static void on_zoom_in(GtkWidget *widget, const char *action, GVariant *parameter) {
  ech_map_canvas_zoom(ECH_MAP_VIEW(widget)->canvas, 1);
}

static void on_zoom_out(GtkWidget *widget, const char *action, GVariant *parameter) {
  ech_map_canvas_zoom(ECH_MAP_VIEW(widget)->canvas, -1);
}

static void on_fit(GtkWidget *widget, const char *action, GVariant *parameter) {
  ech_map_canvas_fit(ECH_MAP_VIEW(widget)->canvas);
}

static void on_show_all(GtkWidget *widget, const char *action, GVariant *parameter) {
  ech_map_canvas_show_all(ECH_MAP_VIEW(widget)->canvas);
}

static void on_changed(EchMapView *self) {
  gboolean placed = ech_map_view_has_positions(self);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "map.make-candidates",
                                placed && ech_map_view_count_places(self, ECH_ROLE_DEMAND) > 0);
  if (self->tool >= ECH_TOOL_DEMAND &&
      (!placed ||
       self->tool > (int)ech_problem_get_n_levels(ech_session_get_problem(self->session))))
    ech_map_view_set_tool(self, ECH_TOOL_NONE);
  ech_map_view_remark(self, NULL);
}

/* A viewport needs a source to take its tile size and zoom range from, even with no tiles. */
static ShumateMapSource *make_reference_source(void) {
  static GType type;
  if (!type)
    type = g_type_register_static_simple(SHUMATE_TYPE_MAP_SOURCE, "EchReferenceSource",
                                         sizeof(ShumateMapSourceClass), NULL,
                                         sizeof(ShumateMapSource), NULL, 0);
  return g_object_new(type, "tile-size", 256, "min-zoom-level", (guint)ECH_MIN_ZOOM,
                      "max-zoom-level", (guint)ECH_MAX_ZOOM, NULL);
}

static void make_map(EchMapView *self) {
  g_autoptr(ShumateMapSource) source = make_reference_source();
  self->map = g_object_new(SHUMATE_TYPE_MAP, "focusable", TRUE, "accessible-role",
                           GTK_ACCESSIBLE_ROLE_IMG, NULL);
  ShumateViewport *viewport = shumate_map_get_viewport(self->map);
  shumate_viewport_set_reference_map_source(viewport, source);
  shumate_viewport_set_min_zoom_level(viewport, ECH_MIN_ZOOM);
  shumate_viewport_set_max_zoom_level(viewport, ECH_MAX_ZOOM);
  self->canvas = ech_map_canvas_new(self->session, viewport);
  shumate_map_add_layer(self->map, SHUMATE_LAYER(self->canvas));
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->map), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Map"),
                                 -1);
}

static GtkWidget *make_hint(void) {
  GtkWidget *hint = g_object_new(GTK_TYPE_LABEL, "halign", GTK_ALIGN_CENTER, "valign",
                                 GTK_ALIGN_START, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                 "max-width-chars", 70, "justify", GTK_JUSTIFY_CENTER, "can-target",
                                 FALSE, "accessible-role", GTK_ACCESSIBLE_ROLE_STATUS, NULL);
  gtk_widget_set_css_classes(hint, (const char *[]){"hint", "osd", "numeric", NULL});
  return hint;
}

static GtkWidget *make_crosshair(void) {
  return g_object_new(GTK_TYPE_IMAGE, "icon-name", "ech-crosshair-symbolic", "pixel-size", 32,
                      "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, "can-target", FALSE,
                      "visible", FALSE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  if (id == PROP_TOOL)
    g_value_set_int(value, ECH_MAP_VIEW(object)->tool);
  else
    g_value_set_boolean(value, ECH_MAP_VIEW(object)->moves_sites);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  ECH_MAP_VIEW(object)->moves_sites = g_value_get_boolean(value);
}

static gboolean grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(ECH_MAP_VIEW(widget)->map));
}

static void dispose(GObject *object) {
  EchMapView *self = ECH_MAP_VIEW(object);
  g_signal_handlers_disconnect_by_data(self->session, self);
  for (GtkWidget *child; (child = gtk_widget_get_last_child(GTK_WIDGET(self)));)
    gtk_widget_unparent(child);
  G_OBJECT_CLASS(ech_map_view_parent_class)->dispose(object);
}

static void finalize(GObject *object) {
  g_free(ECH_MAP_VIEW(object)->remark);
  g_object_unref(ECH_MAP_VIEW(object)->session);
  G_OBJECT_CLASS(ech_map_view_parent_class)->finalize(object);
}

static void ech_map_view_class_init(EchMapViewClass *class) {
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  object_class->get_property = get_property;
  object_class->set_property = set_property;
  object_class->dispose = dispose;
  object_class->finalize = finalize;
  properties[PROP_TOOL] = g_param_spec_int("tool", NULL, NULL, ECH_TOOL_NONE, ECH_MAX_LEVELS,
                                           ECH_TOOL_NONE, G_PARAM_READABLE);
  properties[PROP_MOVES_SITES] =
      g_param_spec_boolean("moves-sites", NULL, NULL, FALSE, G_PARAM_READWRITE);
  g_object_class_install_properties(object_class, N_PROPERTIES, properties);

  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  widget_class->grab_focus = grab_focus;
  gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name(widget_class, "planmap");
  gtk_widget_class_install_action(widget_class, "map.add", "u", on_add);
  gtk_widget_class_install_action(widget_class, "map.edit", NULL, on_edit);
  gtk_widget_class_install_action(widget_class, "map.make-candidates", NULL, on_make_candidates);
  gtk_widget_class_install_action(widget_class, "map.zoom-in", NULL, on_zoom_in);
  gtk_widget_class_install_action(widget_class, "map.zoom-out", NULL, on_zoom_out);
  gtk_widget_class_install_action(widget_class, "map.fit", NULL, on_fit);
  gtk_widget_class_install_action(widget_class, "map.show-all", NULL, on_show_all);
}

static void ech_map_view_init(EchMapView *self) {
  self->tool = ECH_TOOL_NONE;
  g_object_set(self, "hexpand", TRUE, "vexpand", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
}

GtkWidget *ech_map_view_new(EchSession *session) {
  EchMapView *self = g_object_new(ECH_TYPE_MAP_VIEW, NULL);
  self->session = g_object_ref(session);
  make_map(self);
  self->drag = ech_drag_new(session, self->canvas);
  self->hint = make_hint();
  self->crosshair = make_crosshair();

  GtkOverlay *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", self->map, NULL);
  gtk_widget_set_parent(GTK_WIDGET(overlay), GTK_WIDGET(self));
  gtk_overlay_add_overlay(overlay, self->crosshair);
  ech_map_view_add_toolbars(self, overlay);
  gtk_overlay_add_overlay(overlay, GTK_WIDGET(self->drag));
  gtk_overlay_add_overlay(overlay, self->hint);
  ech_map_view_add_pointer(self);
  ech_map_view_add_keys(self);

  ech_follow(self->drag, "told", show_hint, self);
  ech_follow(session, "changed", on_changed, self);
  on_changed(self);
  return GTK_WIDGET(self);
}
