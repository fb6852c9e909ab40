#include "app/rules/purpose-page.h"

#include "app/resources.h"
#include "app/roads/cost-updater.h"
#include "app/settings.h"
#include "app/widgets/choice-button.h"
#include "edit/purpose.h"

#include <adwaita.h>
#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

#define ECH_TYPE_PURPOSE_PAGE (ech_purpose_page_get_type())
G_DECLARE_FINAL_TYPE(EchPurposePage, ech_purpose_page, ECH, PURPOSE_PAGE, GtkBox)

struct _EchPurposePage {
  GtkBox parent_instance;
  EchSession *session;
  GtkBox *choices;
};

G_DEFINE_FINAL_TYPE(EchPurposePage, ech_purpose_page, GTK_TYPE_BOX)

/* Roads or land that are in use already are searched again for the purpose's traveller. */
static void adapt_roads(EchSession *session, const EchPurpose *purpose) {
  EchCostUpdater *updater = ech_cost_updater_get(session);
  const EchCostOrigin *present = ech_cost_updater_get_origin(updater);
  const EchLand *land = ech_cost_updater_get_land(updater);
  if (land && present->direction != purpose->direction) {
    ech_cost_updater_use_land(updater, present->path, purpose->direction, land, FALSE);
    return;
  }
  if (!present || present->source != ECH_COSTS_ROADS)
    return;
  EchCostOrigin origin = *present;
  EchTraveller traveller = ech_cost_updater_get_traveller(updater);
  if (origin.direction == purpose->direction && traveller.mode == purpose->mode)
    return;
  if (traveller.mode != purpose->mode) {
    ech_road_origin_reset_speeds(&origin, purpose->mode);
    traveller.turn_out = 0;
  }
  origin.direction = purpose->direction;
  traveller.mode = purpose->mode;
  ech_cost_updater_use_roads(updater, &origin, &traveller, FALSE);
}

static void on_keep(EchPurposePage *self) {
  GtkWidget *panel = gtk_widget_get_ancestor(GTK_WIDGET(self), ADW_TYPE_BIN);
  ech_session_set_asks_purpose(self->session, FALSE);
  gtk_widget_child_focus(panel, GTK_DIR_TAB_FORWARD);
}

static void on_chosen(EchPurposePage *self, EchChoiceButton *button) {
  EchPurposeId purpose = ech_choice_button_get_value(button);
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_purpose_apply(problem, purpose, ech_settings_use_miles());
  /* A plan for another purpose is no start for this one. */
  ech_project_set_solved_plan(project, NULL);
  ech_project_set_problem(project, problem);
  ech_session_commit(self->session, project, _("Choose what to plan"));
  adapt_roads(self->session, ech_purpose_get(purpose));
  on_keep(self);
  if (g_settings_get_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT) &&
      ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) > 0)
    ech_session_solve(self->session);
}

GtkWidget *ech_purpose_page_new(EchSession *session) {
  EchPurposePage *self = g_object_new(ECH_TYPE_PURPOSE_PAGE, NULL);
  self->session = g_object_ref(session);
  for (EchPurposeId id = 0; id < ECH_N_PURPOSES; id++) {
    const EchPurpose *purpose = ech_purpose_get(id);
    GtkWidget *button = ech_choice_button_new(_(purpose->title), _(purpose->description), id);
    ech_follow(button, "clicked", on_chosen, self);
    gtk_box_append(self->choices, button);
  }
  return GTK_WIDGET(self);
}

static void ech_purpose_page_finalize(GObject *object) {
  g_object_unref(ECH_PURPOSE_PAGE(object)->session);
  G_OBJECT_CLASS(ech_purpose_page_parent_class)->finalize(object);
}

static void ech_purpose_page_class_init(EchPurposePageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_purpose_page_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "purpose-page.ui");
  gtk_widget_class_bind_template_child(widget_class, EchPurposePage, choices);
  gtk_widget_class_bind_template_callback(widget_class, on_keep);
}

static void ech_purpose_page_init(EchPurposePage *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
