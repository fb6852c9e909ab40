#include "app/panels/rule-groups.h"
#include "app/rules/capacity-rules.h"
#include "app/widgets/fields.h"
#include "app/widgets/level-widgets.h"

#include <glib/gi18n-lib.h>

static void show_rate_unit(GtkLabel *label, EchSession *session) {
  static const char *const titles[] = {
      [ECH_UNIT_PLAIN] = N_("Delivery rate"),
      [ECH_UNIT_KM] = N_("Cost per unit and km"),
      [ECH_UNIT_MINUTES] = N_("Cost per unit and minute"),
  };
  gtk_label_set_text(label, _(titles[ech_problem_get_unit(ech_session_get_problem(session))]));
}

static GtkWidget *new_rate_line(EchSession *session, guint level) {
  g_autofree char *name = g_strdup_printf(_("Rate of the deliveries that leave level %u"), level);
  GtkWidget *rate = ech_rule_field_new(session, ECH_RULE_RATES, level, name, NULL);
  GtkWidget *label = ech_field_label_new("");
  gtk_widget_add_css_class(label, "dim-label");
  show_rate_unit(GTK_LABEL(label), session);
  ech_follow(session, "changed", show_rate_unit, label);
  return ech_field_line_new(label, rate);
}

static GtkWidget *new_level_row(EchSession *session, guint level) {
  g_autofree char *name = g_strdup_printf(_("New sites to open at level %u"), level);
  GtkWidget *count = ech_rule_field_new(session, ECH_RULE_OPEN, level, name,
                                        C_("how many, in four letters", "Any"));
  GtkWidget *row = ech_lines_row_new(ech_field_line_new(ech_level_name_new(session, level), count),
                                     new_rate_line(session, level));
  return ech_show_with_level(row, session, level);
}

void ech_add_supply_rules(GtkBox *box, EchSession *session) {
  GtkWidget *count = ech_rule_field_new(session, ECH_RULE_SUPPLY_LEVELS, 0, _("Levels"), NULL);
  gtk_list_box_append(ech_add_bare_rule_list(box, _("Levels")),
                      ech_field_row_new(_("Levels"), count));
  GtkListBox *levels = ech_add_rule_list(box, _("New sites, from the source down"));
  for (guint level = 1; level <= ECH_MAX_LEVELS; level++)
    gtk_list_box_append(levels, new_level_row(session, level));
  GtkListBox *capacities = ech_add_bare_rule_list(box, _("Capacities"));
  gtk_list_box_append(capacities,
                      ech_field_row_new(_("Capacities"), ech_capacity_switch_new(session)));
  gtk_list_box_append(capacities, ech_capacity_row_new(session));
}
