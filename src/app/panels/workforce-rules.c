/* Jobs and costs are edited in the week grid, so this group has the imports and the rules. */
#include "app/panels/rule-groups.h"
#include "app/widgets/fields.h"
#include "model/shifts.h"
#include "wording/roster.h"

#include <glib/gi18n-lib.h>

static void add_import_row(GtkListBox *list, const char *title, const char *columns,
                           const char *action) {
  GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle", columns,
                                "activatable", TRUE, NULL);
  adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                            gtk_image_new_from_icon_name("document-open-symbolic"));
  gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(row), action);
  gtk_list_box_append(list, row);
}

static void follow_nights(GtkWidget *row) {
  EchSession *session = g_object_get_data(G_OBJECT(row), "session");
  gtk_widget_set_visible(
      row, ech_workforce_has_nights(ech_problem_get_workforce(ech_session_get_problem(session))));
}

static GtkWidget *add_rule_row(GtkListBox *list, EchSession *session, EchRuleId rule,
                               const char *tooltip) {
  g_autofree char *title = ech_rule_dup_title(rule);
  GtkWidget *row = ech_field_row_new(
      title, ech_rule_field_new(session, rule, 0, title,
                                rule == ECH_RULE_MAX_NIGHTS ? C_("how many, in four letters", "Any")
                                                            : NULL));
  gtk_widget_set_tooltip_text(row, tooltip);
  gtk_list_box_append(list, row);
  return row;
}

static void show_with_nights(GtkWidget *row, EchSession *session) {
  g_object_set_data(G_OBJECT(row), "session", session);
  ech_follow(session, "changed", follow_nights, row);
  follow_nights(row);
}

void ech_add_workforce_rules(GtkBox *box, EchSession *session) {
  GtkListBox *tables = ech_add_rule_list(box, _("Tables"));
  add_import_row(tables, _("Import jobs…"), _("By grade and day, and by shift if you have them"),
                 "win.open-table::jobs");
  add_import_row(tables, _("Import staff…"), _("Grade, pattern, days, hours and weekly cost"),
                 "win.open-table::staff");

  GtkListBox *list = ech_add_rule_list(box, _("Rules"));
  show_with_nights(add_rule_row(list, session, ECH_RULE_MAX_NIGHTS, NULL), session);
  show_with_nights(add_rule_row(list, session, ECH_RULE_NIGHT_PREMIUM,
                                _("What a night adds, as a share of a day’s cost")),
                   session);
  add_rule_row(list, session, ECH_RULE_WEEKEND_PREMIUM,
               _("What a Saturday or Sunday adds, as a share of a day’s cost"));
  add_rule_row(list, session, ECH_RULE_ALLOWANCE,
               _("The posts to fund on top of the roster, for leave, sickness and training"));
  gtk_list_box_append(
      list, ech_lines_row_new(ech_field_label_new(ech_describe_unmodelled_rules()), NULL));
}
