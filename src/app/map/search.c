/* The box that finds a town or a site. */
#include "wording/search.h"

#include "app/map/commands.h"
#include "app/map/map-private.h"
#include "app/resources.h"
#include "app/widgets/choice-button.h"

#define MOST_FOUND 6

#define ECH_TYPE_MAP_SEARCH (ech_map_search_get_type())
G_DECLARE_FINAL_TYPE(EchMapSearch, ech_map_search, ECH, MAP_SEARCH, GtkBox)

struct _EchMapSearch {
  GtkBox parent_instance;
  EchMapView *view;
  GArray *found;          /* of EchFound; NULL while there is no text */
  EchPlaces *searched[2]; /* by role: what the indices of those refer to */
  GtkWidget *search_entry, *matches, *nothing;
};

G_DEFINE_FINAL_TYPE(EchMapSearch, ech_map_search, GTK_TYPE_BOX)

static void forget(EchMapSearch *self) {
  g_clear_pointer(&self->found, g_array_unref);
  for (EchRole role = 0; role <= ECH_ROLE_SITES; role++)
    g_clear_pointer(&self->searched[role], ech_places_unref);
}

static void leave(EchMapSearch *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->view->map));
  gtk_editable_set_text(GTK_EDITABLE(self->search_entry), "");
}

static void go_to(EchMapSearch *self, guint index) {
  EchMapView *view = self->view;
  EchFound found = g_array_index(self->found, EchFound, index);
  g_autofree char *name = g_strdup(found.name);
  leave(self);
  if (found.is_town) {
    ech_session_select(view->session, NULL, NULL);
    ech_map_canvas_close_in(view->canvas, ech_mercator(found.at));
    gtk_widget_show(view->crosshair);
    ech_map_view_remark(view, g_steal_pointer(&name));
    return;
  }
  ech_select_place(view->session, found.role, found.index);
  ech_map_canvas_close_in(view->canvas, ech_scene_locate(ech_map_canvas_get_scene(view->canvas),
                                                         found.role, found.index));
  ech_map_view_tell_selection(view);
}

static void on_match_clicked(EchMapSearch *self, EchChoiceButton *button) {
  go_to(self, ech_choice_button_get_value(button));
}

static void search(EchMapSearch *self) {
  const char *text = gtk_editable_get_text(GTK_EDITABLE(self->search_entry));
  if (!*text && !self->found)
    return;
  if (gtk_widget_get_focus_child(self->matches))
    gtk_widget_grab_focus(self->search_entry);
  for (GtkWidget *child; (child = gtk_widget_get_first_child(self->matches));)
    gtk_box_remove(GTK_BOX(self->matches), child);
  forget(self);
  const EchProblem *problem = ech_session_get_problem(self->view->session);
  for (EchRole role = 0; *text && role <= ECH_ROLE_SITES; role++)
    self->searched[role] = ech_places_ref(ech_problem_get_places(problem, role));
  if (*text)
    self->found = ech_search_places(problem, text, MOST_FOUND);
  for (guint i = 0; self->found && i < self->found->len; i++) {
    const EchFound *found = &g_array_index(self->found, EchFound, i);
    GtkWidget *button = ech_choice_button_new(found->name, found->detail, i);
    gtk_widget_add_css_class(button, "flat");
    ech_follow(button, "clicked", on_match_clicked, self);
    gtk_box_append(GTK_BOX(self->matches), button);
  }
  gtk_widget_set_visible(self->nothing, self->found && self->found->len == 0);
}

/* Enter may come before the pause in typing that starts a search. */
static void take_first(EchMapSearch *self) {
  search(self);
  if (self->found && self->found->len > 0)
    go_to(self, 0);
}

static void follow_places(EchMapSearch *self) {
  const EchProblem *problem = ech_session_get_problem(self->view->session);
  for (EchRole role = 0; self->found && role <= ECH_ROLE_SITES; role++)
    if (self->searched[role] != ech_problem_get_places(problem, role))
      search(self);
}

static gboolean on_find(GtkWidget *widget, GVariant *arguments, gpointer data) {
  return gtk_widget_grab_focus(ECH_MAP_SEARCH(widget)->search_entry);
}

GtkWidget *ech_map_search_new(EchMapView *view) {
  EchMapSearch *self = g_object_new(ECH_TYPE_MAP_SEARCH, NULL);
  self->view = view;
  ech_follow(view->session, "changed", follow_places, self);
  return GTK_WIDGET(self);
}

static void ech_map_search_finalize(GObject *object) {
  forget(ECH_MAP_SEARCH(object));
  G_OBJECT_CLASS(ech_map_search_parent_class)->finalize(object);
}

static void ech_map_search_class_init(EchMapSearchClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_map_search_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "map-search.ui");
  gtk_widget_class_bind_template_child(widget_class, EchMapSearch, search_entry);
  gtk_widget_class_bind_template_child(widget_class, EchMapSearch, matches);
  gtk_widget_class_bind_template_child(widget_class, EchMapSearch, nothing);
  gtk_widget_class_bind_template_callback(widget_class, search);
  gtk_widget_class_bind_template_callback(widget_class, take_first);
  gtk_widget_class_bind_template_callback(widget_class, leave);
}

static void ech_map_search_init(EchMapSearch *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  GtkShortcutController *keys = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
  gtk_shortcut_controller_set_scope(keys, GTK_SHORTCUT_SCOPE_GLOBAL);
  gtk_shortcut_controller_add_shortcut(
      keys, gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_f, GDK_CONTROL_MASK),
                             gtk_callback_action_new(on_find, NULL, NULL)));
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(keys));
}
