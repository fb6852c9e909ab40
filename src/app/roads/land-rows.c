#include "app/roads/land-rows.h"

#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

#define ROWS_KEY "land-rows"

typedef struct {
  GtkWidget *row;
  GtkSpinButton *speed;
  GtkCheckButton *walks;
} ClassRow;

typedef struct {
  EchCostUpdater *updater;
  GArray *classes;  /* of ClassRow */
  gboolean showing; /* controls are being set, and not used */
} LandRows;

static void free_rows(gpointer data) {
  g_autofree LandRows *rows = data;
  g_array_unref(rows->classes);
}

static void on_edit(LandRows *rows) {
  const EchLand *present = ech_cost_updater_get_land(rows->updater);
  if (rows->showing || !present)
    return;
  g_autoptr(EchLand) land = ech_land_copy(present);
  for (guint i = 0; i < MIN(land->classes->len, rows->classes->len); i++) {
    const ClassRow *row = &g_array_index(rows->classes, ClassRow, i);
    ech_land_get_class(land, i)->speed = gtk_spin_button_get_value(row->speed);
    ech_land_get_class(land, i)->walks = gtk_check_button_get_active(row->walks);
  }
  const EchCostOrigin *origin = ech_cost_updater_get_origin(rows->updater);
  g_autofree char *path = g_strdup(origin->path);
  if (!ech_land_equal(land, present))
    ech_cost_updater_use_land(rows->updater, path, origin->direction, land, FALSE);
}

static void add_row(AdwExpanderRow *expander, LandRows *rows) {
  GtkWidget *speed = gtk_spin_button_new_with_range(0, ECH_MAX_LAND_SPEED, 1);
  GtkWidget *walks = gtk_check_button_new();
  ClassRow row = {g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 2, NULL),
                  GTK_SPIN_BUTTON(speed), GTK_CHECK_BUTTON(walks)};
  gtk_spin_button_set_digits(row.speed, 1);
  gtk_editable_set_width_chars(GTK_EDITABLE(speed), 5);
  gtk_widget_set_name(speed, "land_speed");
  gtk_widget_set_valign(speed, GTK_ALIGN_CENTER);
  gtk_widget_set_valign(walks, GTK_ALIGN_CENTER);
  gtk_widget_set_tooltip_text(walks, _("On foot, so that slope counts"));
  ech_ignore_wheel(speed);
  g_signal_connect_swapped(speed, "value-changed", G_CALLBACK(on_edit), rows);
  g_signal_connect_swapped(walks, "toggled", G_CALLBACK(on_edit), rows);
  adw_action_row_add_suffix(ADW_ACTION_ROW(row.row), walks);
  adw_action_row_add_suffix(ADW_ACTION_ROW(row.row), speed);
  adw_expander_row_add_row(expander, row.row);
  g_array_append_val(rows->classes, row);
}

static void show_class(const ClassRow *row, const EchLandClass *item, gboolean has_slopes) {
  g_autofree char *on_foot = g_strdup_printf(_("%s: on foot"), item->label);
  /* AccessMod's labels have underscores, where a line could not break. */
  g_autofree char *title = g_strdelimit(g_strdup(item->label), "_", ' ');
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row->row), title);
  ech_set_accessible_name(row->speed, item->label);
  ech_set_accessible_name(row->walks, on_foot);
  /* Setting the same value would still undo what is being typed. */
  if (gtk_spin_button_get_value(row->speed) != item->speed)
    gtk_spin_button_set_value(row->speed, item->speed);
  gtk_check_button_set_active(row->walks, item->walks);
  ech_show_controls(row->walks, has_slopes);
}

void ech_land_rows_show(AdwExpanderRow *expander, EchCostUpdater *updater) {
  LandRows *rows = g_object_get_data(G_OBJECT(expander), ROWS_KEY);
  if (!rows) {
    rows = g_new(LandRows, 1);
    *rows = (LandRows){updater, g_array_new(FALSE, FALSE, sizeof(ClassRow))};
    g_object_set_data_full(G_OBJECT(expander), ROWS_KEY, rows, free_rows);
  }
  const EchLand *land = ech_cost_updater_get_land(updater);
  guint count = land ? land->classes->len : 0;
  adw_expander_row_set_subtitle(
      expander, land && land->elevation ? _("In km/h; 0 is a barrier, and a tick means on foot")
                                        : _("In km/h; 0 is a barrier"));
  rows->showing = TRUE;
  while (rows->classes->len < count)
    add_row(expander, rows);
  for (guint i = 0; i < rows->classes->len; i++) {
    const ClassRow *row = &g_array_index(rows->classes, ClassRow, i);
    ech_show_controls(row->row, i < count);
    if (i < count)
      show_class(row, ech_land_get_class(land, i), land->elevation != NULL);
  }
  rows->showing = FALSE;
}
