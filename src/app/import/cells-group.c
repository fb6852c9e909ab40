#include "app/import/cells-group.h"

#include "app/resources.h"
#include "io/table/geodata.h"

/* In the order of the template's choices. */
static const double sizes_km[] = {0, 0.25, 0.5, 1, 2, 5, 10};

struct _EchCellsGroup {
  AdwPreferencesGroup parent_instance;
  AdwComboRow *values_row, *size_row;
};

G_DEFINE_FINAL_TYPE(EchCellsGroup, ech_cells_group, ADW_TYPE_PREFERENCES_GROUP)

gboolean ech_cells_group_show(EchCellsGroup *self, const EchImport *import) {
  gboolean is_raster = ech_import_get_origin(import) == ECH_ORIGIN_RASTER;
  gtk_widget_set_visible(GTK_WIDGET(self), is_raster);
  return is_raster;
}

void ech_cells_group_apply(EchCellsGroup *self, EchImportOptions *options) {
  guint size = adw_combo_row_get_selected(self->size_row);
  ech_import_options_set_raster(options, adw_combo_row_get_selected(self->values_row) == 1
                                             ? ECH_RASTER_DENSITY
                                             : ECH_RASTER_UNSTATED);
  ech_import_options_set_cell(options, size < G_N_ELEMENTS(sizes_km) ? sizes_km[size] : 0);
}

/* Rows also report a change of selection as they gain and lose their models. */
static void on_changed(EchCellsGroup *self) {
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    g_signal_emit_by_name(self, "changed");
}

static void ech_cells_group_class_init(EchCellsGroupClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_signal_new("changed", ECH_TYPE_CELLS_GROUP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "import-cells.ui");
  gtk_widget_class_bind_template_child(widget_class, EchCellsGroup, values_row);
  gtk_widget_class_bind_template_child(widget_class, EchCellsGroup, size_row);
  gtk_widget_class_bind_template_callback(widget_class, on_changed);
}

static void ech_cells_group_init(EchCellsGroup *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
