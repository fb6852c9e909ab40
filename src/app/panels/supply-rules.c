#include "app/panels/fields.h"
#include "app/panels/level-widgets.h"
#include "app/panels/rule-groups.h"

#include <glib/gi18n-lib.h>

#define MAX_COUNT 1000000
#define MAX_RATE 1e9

static const EchSupplyRules *rules_of(const EchProject *project) {
  return ech_problem_get_supply(ech_project_get_problem(project));
}

static void set_rules(EchProject *project, const EchSupplyRules *rules) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_supply(problem, rules);
  ech_project_set_problem(project, problem);
}

static double get_levels(const EchProject *project, guint index) {
  return rules_of(project)->n_levels;
}

static void set_levels(EchProject *project, guint index, double count) {
  EchSupplyRules rules = *rules_of(project);
  rules.n_levels = (guint)count;
  set_rules(project, &rules);
}

static double get_count(const EchProject *project, guint level) {
  return rules_of(project)->open[level - 1];
}

static void set_count(EchProject *project, guint level, double count) {
  EchSupplyRules rules = *rules_of(project);
  rules.open[level - 1] = (int)count;
  set_rules(project, &rules);
}

static double get_rate(const EchProject *project, guint level) {
  return rules_of(project)->rates[level - 1];
}

static void set_rate(EchProject *project, guint level, double rate) {
  EchSupplyRules rules = *rules_of(project);
  rules.rates[level - 1] = rate;
  set_rules(project, &rules);
}

static void show_rate_unit(GtkLabel *label, EchSession *session) {
  static const char *const titles[] = {
      [ECH_UNIT_PLAIN] = N_("Delivery rate"),
      [ECH_UNIT_KM] = N_("Cost per unit and km"),
      [ECH_UNIT_MINUTES] = N_("Cost per unit and minute"),
  };
  gtk_label_set_text(label, _(titles[ech_problem_get_unit(ech_session_get_problem(session))]));
}

static GtkWidget *new_rate_line(EchSession *session, guint level) {
  static const EchRule rule = {N_("Change a rate"), get_rate, set_rate};
  g_autofree char *name = g_strdup_printf(_("Rate of the deliveries that leave level %u"), level);
  GtkWidget *rate = ech_number_field_new(session, &rule, level, name, (EchRange){0, MAX_RATE});
  gtk_widget_set_tooltip_text(rate, name);
  GtkWidget *label = ech_field_label_new("");
  gtk_widget_add_css_class(label, "dim-label");
  show_rate_unit(GTK_LABEL(label), session);
  ech_follow(session, "changed", show_rate_unit, label);
  return ech_field_line_new(label, rate);
}

static GtkWidget *new_level_row(EchSession *session, guint level) {
  static const EchRule rule = {N_("Change how many to open"), get_count, set_count};
  g_autofree char *name = g_strdup_printf(_("New sites to open at level %u"), level);
  GtkWidget *count = ech_number_field_new(
      session, &rule, level, name,
      (EchRange){ECH_ANY_COUNT, MAX_COUNT, 1, TRUE, C_("how many, in four letters", "Any")});
  gtk_widget_set_tooltip_text(count, name);
  GtkWidget *row = ech_lines_row_new(ech_field_line_new(ech_level_name_new(session, level), count),
                                     new_rate_line(session, level));
  return ech_show_with_level(row, session, level);
}

void ech_add_supply_rules(GtkBox *box, EchSession *session) {
  static const EchRule rule = {N_("Change the number of levels"), get_levels, set_levels};
  GtkWidget *count =
      ech_number_field_new(session, &rule, 0, _("Levels"), (EchRange){1, ECH_MAX_LEVELS, 1, TRUE});
  gtk_list_box_append(ech_add_bare_rule_list(box, _("Levels")),
                      ech_field_row_new(_("Levels"), count));
  GtkListBox *levels = ech_add_rule_list(box, _("New sites, from the source down"));
  for (guint level = 1; level <= ECH_MAX_LEVELS; level++)
    gtk_list_box_append(levels, new_level_row(session, level));
}
