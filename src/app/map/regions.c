#include "app/map/regions.h"

#include "app/widgets/forms.h"
#include "app/widgets/menus.h"
#include "app/widgets/widgets.h"
#include "edit/regions.h"
#include "model/shading.h"
#include "model/space/outline.h"

#include <glib/gi18n-lib.h>

gboolean ech_command_use_polygons(EchSession *session, EchRegionUse use, const EchPlaces *polygons,
                                  GError **error) {
  gboolean as_zones = use == ECH_USE_AS_ZONES;
  g_autoptr(EchProject) project = ech_session_edit(session);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  if (!ech_edit_apply_polygons(problem, as_zones ? ech_places_take_zones : ech_places_keep_inside,
                               polygons, remarks, error))
    return FALSE;
  ech_session_commit_problem(session, problem, as_zones ? _("Set zones") : _("Set the study area"));
  for (guint i = 0; i < remarks->len; i++)
    ech_session_notify(session, remarks->pdata[i]);
  return TRUE;
}

/* A drawn region */

typedef struct {
  EchSession *session;
  EchOutline *outline;
  GtkWidget *popover, *use, *name;
} Form;

static void free_form(gpointer data) {
  ech_outline_unref(((Form *)data)->outline);
  g_free(data);
}

static void apply_form(Form *form) {
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(form->name))));
  EchRegionUse use = ech_choice_get(form->use);
  if (use == ECH_USE_AS_ZONES && !*name) {
    ech_form_show_error(form->popover, _("Give the zone a name."));
    return;
  }
  g_autoptr(EchPlaces) polygons =
      ech_places_new(ech_problem_get_space(ech_session_get_problem(form->session)));
  ech_places_append(polygons, &(EchPlace){"1", name, .at = form->outline->points[0]});
  ech_places_set_outline(polygons, 0, ECH_OUTLINE_OWN, form->outline);
  g_autoptr(GError) error = NULL;
  if (ech_command_use_polygons(form->session, use, polygons, &error))
    gtk_popover_popdown(GTK_POPOVER(form->popover));
  else
    ech_form_show_error(form->popover, error->message);
}

static gboolean has_zone(const EchPlaces *places, const char *zone) {
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (g_str_equal(ech_places_get(places, i)->zone, zone))
      return TRUE;
  return FALSE;
}

static char *dup_free_zone(const EchProblem *problem) {
  for (guint number = 1;; number++) {
    g_autofree char *zone = g_strdup_printf(_("Zone %u"), number);
    if (!has_zone(ech_problem_get_places(problem, ECH_ROLE_DEMAND), zone))
      return g_steal_pointer(&zone);
  }
}

GtkWidget *ech_region_form_new(EchSession *session, const EchPoint *corners, guint count) {
  EchOutline *outline = ech_outline_new(corners, &count, 1);
  if (!outline)
    return NULL;
  const char *const uses[] = {_("A zone"), _("The study area")};
  g_autofree char *name = dup_free_zone(ech_session_get_problem(session));
  Form *form = g_new(Form, 1);
  *form = (Form){session, outline, ech_form_new(_("The Area That You Drew")),
                 ech_choice_new(uses, G_N_ELEMENTS(uses), ECH_USE_AS_ZONES),
                 g_object_new(GTK_TYPE_ENTRY, "text", name, "activates-default", TRUE, NULL)};
  g_object_set_data_full(G_OBJECT(form->popover), "form", form, free_form);
  ech_form_add_row(form->popover, _("Use as"), form->use);
  ech_form_add_row(form->popover, _("Name of the zone"), form->name);
  ech_form_finish(form->popover, _("_Apply"), G_CALLBACK(apply_form), form);
  g_signal_connect_object(form->popover, "show", G_CALLBACK(gtk_widget_grab_focus), form->name,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  return form->popover;
}

/* Shading */

static EchSession *get_session(gpointer object) { return g_object_get_data(object, "session"); }

static const EchPlaces *get_demand(EchSession *session) {
  return ech_problem_get_places(ech_session_get_problem(session), ECH_ROLE_DEMAND);
}

static void on_shading_chosen(GSimpleAction *action, GVariant *value, gpointer session) {
  g_autoptr(EchProject) project = ech_session_edit(session);
  if (ech_project_get_shading(project) == g_variant_get_uint32(value))
    return;
  ech_project_set_shading(project, g_variant_get_uint32(value));
  ech_session_commit(session, project, _("Change the shading"));
}

static gboolean has_zones(const EchPlaces *places) {
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (*ech_places_get(places, i)->zone)
      return TRUE;
  return FALSE;
}

static void make_shading_menu(GtkMenuButton *button, gpointer data) {
  const EchPlaces *demand = get_demand(get_session(button));
  g_autoptr(GMenu) menu = g_menu_new();
  ech_menu_append_choice(menu, _("Shade by Cover"), "shading.choose", ECH_SHADE_COVER);
  if (ech_places_have_outlines(demand, ECH_OUTLINE_OWN)) {
    ech_menu_append_choice(menu, _("Shade by Trip"), "shading.choose", ECH_SHADE_TRIP);
    ech_menu_append_choice(menu, _("Shade by Serving Site"), "shading.choose", ECH_SHADE_SITE);
  }
  if (has_zones(demand))
    ech_menu_append_choice(menu, _("Shade Whole Zones"), "shading.choose", ECH_SHADE_ZONE);
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void update_shading_button(GtkWidget *button) {
  EchSession *session = get_session(button);
  EchShading shading = ech_project_get_shading(ech_session_get_project(session));
  g_simple_action_set_state(g_object_get_data(G_OBJECT(button), "action"),
                            g_variant_new_uint32(shading));
  ech_show_controls(button, shading != ECH_SHADE_COVER ||
                                ech_places_have_outlines(get_demand(session), ECH_OUTLINE_OWN) ||
                                ech_places_have_outlines(get_demand(session), ECH_OUTLINE_ZONE));
}

void ech_shading_button_follow(GtkWidget *button, EchSession *session) {
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  GSimpleAction *action =
      g_simple_action_new_stateful("choose", G_VARIANT_TYPE_UINT32, g_variant_new_uint32(0));
  g_signal_connect_object(action, "change-state", G_CALLBACK(on_shading_chosen), session, 0);
  g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(action));
  gtk_widget_insert_action_group(button, "shading", G_ACTION_GROUP(actions));
  g_object_set_data_full(G_OBJECT(button), "action", action, g_object_unref);
  g_object_set_data(G_OBJECT(button), "session", session);
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), make_shading_menu, NULL, NULL);
  ech_follow(session, "changed", update_shading_button, button);
  update_shading_button(button);
}
