#include "app/rules/capacity-rules.h"

#include "app/widgets/fields.h"
#include "app/widgets/level-widgets.h"
#include "app/widgets/widgets.h"
#include "edit/capacity.h"
#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "model/place-fields.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* What a field holds for no limit: so near zero that any negative figure typed is refused. */
#define NO_LIMIT (-1e-6)
#define FIELD_CHARS 11

static double get_on(const EchProject *project, guint index) {
  return ech_problem_has_capacities(ech_project_get_problem(project));
}

static void set_on(EchProject *project, guint index, double on) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  if (!ech_problem_allows_capacities(problem))
    return;
  ech_problem_reset_rule(problem, ech_problem_get_capacity_rule(problem));
  if (on != 0)
    ech_edit_add_capacities(problem, ech_project_get_plan(project));
  ech_project_set_problem(project, problem);
}

GtkWidget *ech_capacity_switch_new(EchSession *session) {
  static const EchBinding binding = {N_("Switch capacities"), get_on, set_on};
  GtkWidget *field = ech_switch_field_new(session, &binding, 0, _("Capacities"));
  gtk_widget_set_name(field, "capacities");
  gtk_widget_set_tooltip_text(field, _("Limit how much one site can serve"));
  return field;
}

static double get_capacity(const EchProject *project, guint level) {
  const EchProblem *problem = ech_project_get_problem(project);
  double capacity =
      ech_problem_has_capacities(problem)
          ? ech_problem_get_rule(problem, ech_problem_get_capacity_rule(problem), level)
          : NAN;
  return isfinite(capacity) ? capacity : NO_LIMIT;
}

static void set_capacity(EchProject *project, guint level, double capacity) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  if (!ech_problem_has_capacities(problem))
    return;
  ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), level,
                       capacity < 0 ? INFINITY : capacity);
  ech_project_set_problem(project, problem);
}

static GtkWidget *new_level_line(EchSession *session, guint level) {
  static const EchBinding binding = {N_("Change a capacity"), get_capacity, set_capacity};
  g_autofree char *name = g_strdup_printf(_("%s, level %u"), _("Capacity"), level);
  gboolean is_advanced = level == 2 && ech_problem_has_reach(ech_session_get_problem(session));
  g_autofree char *key = g_strdup_printf("capacity-%u", level);
  GtkWidget *field = ech_number_field_new(
      session, &binding, level, name,
      (EchRange){NO_LIMIT, ECH_MAX_AMOUNT, .min_text = C_("how many, in four letters", "Any"),
                 .is_large = TRUE});
  g_object_set(field, "name", key, "width-chars", FIELD_CHARS, "max-width-chars", FIELD_CHARS,
               "tooltip-text",
               is_advanced
                   ? _("For the advanced service; the figure of level 1 holds for the basic "
                       "service here too")
                   : _("The most that one site serves, unless it has a capacity of its own"),
               NULL);
  GtkWidget *label = ech_level_label_new(session, level);
  gtk_widget_add_css_class(label, "dim-label");
  return ech_show_with_level(ech_field_line_new(label, field), session, level);
}

static double get_single(const EchProject *project, guint index) {
  return ech_problem_has_single_sourcing(ech_project_get_problem(project));
}

static void set_single(EchProject *project, guint index, double on) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_rule(problem, ECH_RULE_SINGLE_SOURCE, 0, on);
  ech_project_set_problem(project, problem);
}

static GtkWidget *new_sourcing_line(EchSession *session) {
  static const EchBinding binding = {N_("Change a rule"), get_single, set_single};
  const char *title = _(ech_rule_get(ECH_RULE_SINGLE_SOURCE)->title);
  GtkWidget *field = ech_switch_field_new(session, &binding, 0, title);
  gtk_widget_set_name(field, "single-source");
  return ech_field_line_new(ech_field_label_new(title), field);
}

static void show_row(GtkWidget *row, EchSession *session) {
  ech_show_controls(row, ech_problem_has_capacities(ech_session_get_problem(session)));
}

GtkWidget *ech_capacity_row_new(EchSession *session) {
  const EchProblem *problem = ech_session_get_problem(session);
  GtkWidget *row = ech_lines_row_new(ech_field_label_new(_("The most that one site serves")), NULL);
  GtkBox *lines = GTK_BOX(gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(row)));
  for (guint level = 1; level <= ech_kind_of(problem)->max_levels; level++)
    gtk_box_append(lines, new_level_line(session, level));
  if (ech_problem_has_chains(problem))
    gtk_box_append(lines, new_sourcing_line(session));
  show_row(row, session);
  ech_follow(session, "changed", show_row, row);
  return row;
}
