#include "app/panels/rules-panel.h"

#include "app/panels/kinds.h"
#include "app/panels/rule-groups.h"
#include "app/roads/travel.h"
#include "app/widgets/fields.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

#define PANEL_WIDTH 296
#define LEVEL_KEY "ech-level"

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

static void show_if_level_exists(GtkWidget *widget, EchSession *session) {
  guint level = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(widget), LEVEL_KEY));
  gtk_widget_set_visible(widget,
                         level <= ech_problem_get_n_levels(ech_session_get_problem(session)));
}

GtkWidget *ech_show_with_level(GtkWidget *widget, EchSession *session, guint level) {
  g_object_set_data(G_OBJECT(widget), LEVEL_KEY, GUINT_TO_POINTER(level));
  show_if_level_exists(widget, session);
  ech_follow(session, "changed", show_if_level_exists, widget);
  return widget;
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
  gtk_widget_set_name(field, "kind");
  return field;
}

static GtkWidget *new_page(EchSession *session, EchProblemKind kind) {
  GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
  GtkWidget *purpose = ech_field_label_new(_(ech_kind_get_look(kind)->purpose));
  gtk_widget_add_css_class(purpose, "dim-label");
  gtk_box_append(GTK_BOX(page), purpose);
  ech_kind_get_look(kind)->add_rules(GTK_BOX(page), session);
  return page;
}

/* A kind's controls are made when it is first shown. */
static void show_kind(GtkStack *pages, EchSession *session) {
  EchProblemKind kind = ech_problem_get_kind(ech_session_get_problem(session));
  const char *id = ech_problem_kind_get_id(kind);
  if (!gtk_stack_get_child_by_name(pages, id))
    gtk_stack_add_named(pages, new_page(session, kind), id);
  gtk_stack_set_visible_child_name(pages, id);
}

GtkWidget *ech_rules_panel_new(EchSession *session) {
  GtkWidget *pages = g_object_new(GTK_TYPE_STACK, "vhomogeneous", FALSE, NULL);
  show_kind(GTK_STACK(pages), session);
  ech_follow(session, "changed", show_kind, pages);

  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
  gtk_widget_add_css_class(box, "side-panel");
  gtk_box_append(GTK_BOX(box), new_kind_switch(session));
  gtk_box_append(GTK_BOX(box), pages);
  gtk_box_append(GTK_BOX(box), ech_travel_group_new(session));
  ech_add_algorithm_rules(GTK_BOX(box), session);
  GtkWidget *viewport =
      g_object_new(GTK_TYPE_VIEWPORT, "child", box, "scroll-to-focus", TRUE, NULL);
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                      GTK_POLICY_NEVER, "width-request", PANEL_WIDTH, "hexpand", FALSE, NULL);
}
