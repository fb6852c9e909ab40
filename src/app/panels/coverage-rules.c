#include "app/panels/radius-row.h"
#include "app/panels/rule-groups.h"
#include "app/widgets/fields.h"
#include "app/widgets/level-widgets.h"

#include <glib/gi18n-lib.h>

static const EchCoverageRules *rules_of(const EchProject *project) {
  return ech_problem_get_coverage(ech_project_get_problem(project));
}

static void set_rules(EchProject *project, const EchCoverageRules *rules) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_coverage(problem, rules);
  ech_project_set_problem(project, problem);
}

static double get_two_levels(const EchProject *project, guint index) {
  return rules_of(project)->n_levels == 2;
}

static void set_two_levels(EchProject *project, guint index, double two) {
  EchCoverageRules rules = *rules_of(project);
  rules.n_levels = two != 0 ? 2 : 1;
  rules.t1 = MAX(rules.t1, rules.r1);
  rules.r2 = MAX(rules.r2, rules.t1);
  set_rules(project, &rules);
}

static GtkWidget *new_count_row(EchSession *session, guint level) {
  const char *name =
      level == 1 ? _("New facilities of level 1 (p)") : _("New facilities of level 2 (q)");
  GtkWidget *count =
      ech_rule_field_new(session, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0, name, NULL);
  gtk_widget_set_name(count, level == 1 ? "p" : "q");

  GtkWidget *line = ech_field_line_new(ech_level_name_new(session, level), count);
  return ech_show_with_level(ech_lines_row_new(line, NULL), session, level);
}

void ech_add_coverage_rules(GtkBox *box, EchSession *session) {
  static const EchBinding levels = {N_("Change the number of levels"), get_two_levels,
                                    set_two_levels};
  GtkListBox *counts = ech_add_rule_list(box, _("New facilities"));
  gtk_list_box_append(counts, new_count_row(session, 1));
  gtk_list_box_append(counts, new_count_row(session, 2));
  GtkWidget *two = ech_switch_field_new(session, &levels, 0, _("Two levels"));
  gtk_widget_set_tooltip_text(two,
                              _("Each place needs both a basic and an advanced service in reach"));
  gtk_list_box_append(counts, ech_field_row_new(_("Two levels"), two));

  GtkListBox *reach = ech_add_rule_list(box, _("Reach"));
  for (EchRadiusId radius = 0; radius < ECH_N_RADII; radius++)
    gtk_list_box_append(reach, ech_radius_row_new(session, radius));
}
