/* Jobs and costs are edited in the week grid, so this group only explains and imports. */
#include "app/panels/fields.h"
#include "app/panels/rule-groups.h"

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

void ech_add_workforce_rules(GtkBox *box, EchSession *session) {
  GtkListBox *tables = ech_add_rule_list(box, _("Tables"));
  add_import_row(tables, _("Import jobs…"), _("A row for each grade, a column for each day"),
                 "win.open-table::jobs");
  add_import_row(tables, _("Import staff…"), _("Grade, pattern, days, hours and weekly cost"),
                 "win.open-table::staff");
  const char *rules[] = {
      _("A worker does one job a day, of their own grade or a lower one."),
      _("A worker is on for no more days than their pattern has."),
      _("Shifts within a day, rest between shifts, leave and weekends off are not modelled."),
  };
  GtkListBox *list = ech_add_rule_list(box, _("Rules"));
  for (guint i = 0; i < G_N_ELEMENTS(rules); i++)
    gtk_list_box_append(list, ech_lines_row_new(ech_field_label_new(rules[i]), NULL));
}
