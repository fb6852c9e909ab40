#include "app/panels/rules-panel.h"

#include "app/panels/kinds.h"
#include "app/panels/rule-groups.h"
#include "app/resources.h"
#include "app/results/progress-chart.h"
#include "app/roads/travel.h"
#include "app/rules/purpose-page.h"
#include "app/widgets/fields.h"
#include "app/widgets/widgets.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>

#define ECH_TYPE_RULES_PANEL (ech_rules_panel_get_type())
G_DECLARE_FINAL_TYPE(EchRulesPanel, ech_rules_panel, ECH, RULES_PANEL, AdwBin)

struct _EchRulesPanel {
  AdwBin parent_instance;
  EchSession *session;
  GtkScrolledWindow *question;
  GtkBox *rules, *top, *travel, *solver;
  GtkStack *rule_pages;
  GtkStackPage *travel_page;
  GtkWidget *ask_purpose;
  GtkStack *kinds;
};

G_DEFINE_FINAL_TYPE(EchRulesPanel, ech_rules_panel, ADW_TYPE_BIN)

GtkListBox *ech_add_bare_rule_list(GtkBox *box, const char *name) {
  GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class(list, "boxed-list");
  ech_set_accessible_name(list, name);
  gtk_box_append(box, list);
  return GTK_LIST_BOX(list);
}

GtkListBox *ech_add_rule_list(GtkBox *box, const char *heading) {
  GtkWidget *label = ech_field_label_new(heading);
  gtk_widget_add_css_class(label, "heading");
  gtk_box_append(box, label);
  return ech_add_bare_rule_list(box, heading);
}

static double get_kind(const EchProject *project, guint index) {
  return ech_problem_get_kind(ech_project_get_problem(project));
}

static void set_kind(EchProject *project, guint index, double kind) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_kind(problem, (EchProblemKind)kind);
  ech_project_set_problem(project, problem);
}

static GtkWidget *new_kind_switch(EchSession *session) {
  static const EchBinding rule = {N_("Change the kind of plan"), get_kind, set_kind};
  const char *titles[ECH_N_PROBLEM_KINDS + 1] = {NULL};
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++)
    titles[kind] = ech_problem_kind_get_title(kind);
  GtkWidget *field = ech_choice_field_new(session, &rule, _("Kind of plan"), titles);
  g_object_set(field, "name", "kind", "hexpand", TRUE, NULL);
  return field;
}

static GtkWidget *new_page(EchSession *session, const EchKindLook *look) {
  GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
  if (look->purpose) {
    GtkWidget *purpose = ech_field_label_new(_(look->purpose));
    gtk_widget_add_css_class(purpose, "dim-label");
    gtk_box_append(GTK_BOX(page), purpose);
  }
  look->add_rules(GTK_BOX(page), session);
  return page;
}

/* A kind's controls are made when it is first shown. */
static void show_page(EchRulesPanel *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  EchProblemKind kind = ech_problem_get_kind(problem);
  const char *id = ech_problem_kind_get_id(kind);
  if (!gtk_stack_get_child_by_name(self->kinds, id))
    gtk_stack_add_named(self->kinds, new_page(self->session, ech_kind_get_look(kind)), id);
  gtk_stack_set_visible_child_name(self->kinds, id);
  gtk_stack_page_set_visible(self->travel_page, ech_problem_has_places(problem));
  gboolean asks = ech_session_asks_purpose(self->session);
  ech_show_controls(self->question, asks);
  ech_show_controls(self->rules, !asks);
  ech_show_controls(self->ask_purpose, ech_problem_has_reach(problem));
}

static void on_ask(EchRulesPanel *self) {
  ech_session_set_asks_purpose(self->session, TRUE);
  gtk_widget_child_focus(GTK_WIDGET(self->question), GTK_DIR_TAB_FORWARD);
}

static void show_first_page(EchRulesPanel *self) {
  gtk_stack_set_visible_child_name(self->rule_pages, "rules");
}

GtkWidget *ech_rules_panel_new(EchSession *session) {
  EchRulesPanel *self = g_object_new(ECH_TYPE_RULES_PANEL, NULL);
  self->session = g_object_ref(session);
  gtk_scrolled_window_set_child(self->question, ech_purpose_page_new(session));
  gtk_box_prepend(self->top, new_kind_switch(session));
  gtk_box_append(self->travel, ech_travel_group_new(session));
  gtk_box_append(self->solver, ech_progress_chart_new(session));
  ech_add_algorithm_rules(self->solver, session);
  show_page(self);
  ech_follow(session, "changed", show_page, self);
  ech_follow(session, "replaced", show_first_page, self);
  return GTK_WIDGET(self);
}

static void ech_rules_panel_finalize(GObject *object) {
  g_object_unref(ECH_RULES_PANEL(object)->session);
  G_OBJECT_CLASS(ech_rules_panel_parent_class)->finalize(object);
}

static void ech_rules_panel_class_init(EchRulesPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_rules_panel_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "rules-panel.ui");
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, question);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, rules);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, top);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, ask_purpose);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, kinds);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, travel);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, solver);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, rule_pages);
  gtk_widget_class_bind_template_child(widget_class, EchRulesPanel, travel_page);
  gtk_widget_class_bind_template_callback(widget_class, on_ask);
}

static void ech_rules_panel_init(EchRulesPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
