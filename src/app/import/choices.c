#include "app/import/choices.h"

#include "app/import/cells-group.h"
#include "app/import/crs-group.h"
#include "app/import/filters-group.h"
#include "app/import/values-group.h"
#include "app/import/zone-menu.h"
#include "app/resources.h"
#include "app/widgets/widgets.h"
#include "edit/merge.h"
#include "model/place-fields.h"

#include <glib/gi18n-lib.h>

/* The order of the choices in the template. */
enum { MODE_REPLACE, MODE_ADD };

#define SHORT_HEADER 20

#define FOR_DEMAND (1 << ECH_TABLE_DEMAND)
#define FOR_SITES (1 << ECH_TABLE_SITES)
#define FOR_JOBS (1 << ECH_TABLE_JOBS)
#define FOR_STAFF (1 << ECH_TABLE_STAFF)

/* Fields that places do not hold, or that need a fuller title before the table is understood. The
 * days belong to jobs, and the model names them. */
static const struct {
  const char *title;
  guint kinds;
} fields[ECH_N_FIELDS] = {
    [ECH_FIELD_X] = {N_("Longitude or x"), FOR_DEMAND | FOR_SITES},
    [ECH_FIELD_Y] = {N_("Latitude or y"), FOR_DEMAND | FOR_SITES},
    [ECH_FIELD_POSITION] = {N_("Whole position"), FOR_DEMAND | FOR_SITES},
    [ECH_FIELD_WEIGHT] = {N_("People or weight"), FOR_DEMAND},
    [ECH_FIELD_LEVEL] = {N_("Level or kind"), FOR_SITES},
    [ECH_FIELD_GRADE] = {N_("Grade"), FOR_JOBS | FOR_STAFF},
    [ECH_FIELD_PATTERN] = {N_("Pattern"), FOR_STAFF},
    [ECH_FIELD_DAYS] = {N_("Days a week"), FOR_STAFF},
    [ECH_FIELD_HOURS] = {N_("Hours a day"), FOR_STAFF},
    [ECH_FIELD_COST] = {N_("Cost a week"), FOR_STAFF},
    [ECH_FIELD_SHIFT] = {N_("Shift"), FOR_JOBS},
    [ECH_FIELD_DAY] = {N_("Day"), FOR_JOBS},
    [ECH_FIELD_JOBS] = {N_("Jobs"), FOR_JOBS},
    [ECH_FIELD_LEAST_CREW] = {N_("Least crew"), FOR_JOBS},
    [ECH_FIELD_SHIFTS] = {N_("Shifts allowed"), FOR_STAFF},
    [ECH_FIELD_AVAILABLE] = {N_("Most available"), FOR_STAFF},
};

static const struct {
  const char *name, *title;
} encodings[] = {
    {NULL, N_("Automatic")},
    {"UTF-8", N_("Unicode (UTF-8)")},
    {"WINDOWS-1252", N_("Western (Windows)")},
    {"WINDOWS-1250", N_("Central European (Windows)")},
    {"ISO-8859-2", N_("Central European (ISO)")},
    {"WINDOWS-1251", N_("Cyrillic (Windows)")},
    {"KOI8-R", N_("Cyrillic (KOI8)")},
    {"WINDOWS-1253", N_("Greek")},
    {"WINDOWS-1254", N_("Turkish")},
    {"WINDOWS-1257", N_("Baltic")},
    {"WINDOWS-1256", N_("Arabic and Persian")},
    {"WINDOWS-1255", N_("Hebrew")},
    {"GB18030", N_("Chinese (simplified)")},
    {"BIG5", N_("Chinese (traditional)")},
    {"CP932", N_("Japanese")},
    {"CP949", N_("Korean")},
    {"CP874", N_("Thai")},
    {"WINDOWS-1258", N_("Vietnamese")},
    {"IBM850", N_("Western (DOS)")},
    {"MACINTOSH", N_("Western (Mac)")},
};

struct _EchImportChoices {
  GtkBox parent_instance;
  EchImportOptions *options;
  gboolean showing; /* controls are being set, and not used */
  gboolean mode_chosen;
  GStrv headers;
  int columns[ECH_N_FIELDS]; /* as last read */

  AdwComboRow *kind_row, *status_row, *mode_row, *sheet_row, *encoding_row, *mark_row;
  AdwComboRow *column_rows[ECH_N_FIELDS];
  AdwPreferencesGroup *columns_group;
  GtkWidget *table_group, *zone_row;
  GtkDropDown *zone_menu;
  EchFiltersGroup *filters_group;
  EchValuesGroup *values_group;
  EchCellsGroup *cells_group;
  EchCrsGroup *crs_group;
};

G_DEFINE_FINAL_TYPE(EchImportChoices, ech_import_choices, GTK_TYPE_BOX)

EchImportOptions *ech_import_choices_get_options(EchImportChoices *self) { return self->options; }

gboolean ech_import_choices_get_add(EchImportChoices *self) {
  return gtk_widget_get_visible(GTK_WIDGET(self->mode_row)) &&
         adw_combo_row_get_selected(self->mode_row) == MODE_ADD;
}

EchPlaces *ech_import_choices_dup_places(EchImportChoices *self, const EchImport *import) {
  const EchPlaces *places = ech_import_get_places(import);
  return places ? ech_zone_menu_narrow(self->zone_menu, places) : NULL;
}

const char *ech_import_choices_get_zone(EchImportChoices *self) {
  return ech_zone_menu_get_zone(self->zone_menu);
}

void ech_import_choices_mark_existing(EchImportChoices *self) {
  adw_combo_row_set_selected(self->status_row, ECH_SITE_EXISTING);
}

const char *ech_import_choices_get_crs(EchImportChoices *self) {
  return ech_crs_group_get_crs(self->crs_group);
}

void ech_import_choices_set_crs(EchImportChoices *self, const char *crs) {
  ech_crs_group_set_crs(self->crs_group, crs);
}

static void detect_columns(EchImportChoices *self, EchField first, EchField last) {
  for (EchField field = first; field <= last; field++)
    ech_import_options_set_column(self->options, field, NULL);
}

static void on_table_changed(EchImportChoices *self, GParamSpec *property, AdwComboRow *row) {
  if (self->showing)
    return;
  guint selected = adw_combo_row_get_selected(row);
  if (row == self->kind_row) {
    ech_import_options_set_kind(self->options, selected);
    detect_columns(self, ECH_FIELD_WEIGHT, ECH_N_FIELDS - 1);
  } else if (row == self->sheet_row) {
    ech_import_options_set_sheet(
        self->options, gtk_string_object_get_string(adw_combo_row_get_selected_item(row)));
    detect_columns(self, 0, ECH_N_FIELDS - 1);
    ech_import_options_remove_filter(self->options, -1);
    /* Jobs and staff often share a workbook. */
    if (adw_combo_row_get_selected(self->kind_row) >= ECH_TABLE_JOBS)
      ech_import_options_set_kind(self->options, ECH_TABLE_UNKNOWN);
  } else if (row == self->status_row) {
    ech_import_options_set_usual_site(self->options, 0, selected);
    ech_values_group_set_status(self->values_group, selected);
    ech_values_group_apply(self->values_group, self->options);
  } else if (row == self->encoding_row) {
    ech_import_options_set_encoding(self->options, encodings[selected].name);
  } else {
    ech_import_options_set_decimal_mark(self->options, "\0.,"[selected]);
  }
  g_signal_emit_by_name(self, "changed");
}

static void on_mode_changed(EchImportChoices *self, GParamSpec *property, gpointer menu) {
  if (self->showing)
    return;
  self->mode_chosen |= menu == self->mode_row;
  g_signal_emit_by_name(self, "mode-changed");
}

/* The other coordinate stays where it is, unless its column is taken: then the two swap. */
static void fix_other_axis(EchImportChoices *self, EchField field, int column) {
  EchField other = field == ECH_FIELD_X ? ECH_FIELD_Y : ECH_FIELD_X;
  if (self->columns[other] >= 0)
    ech_import_options_set_column_index(
        self->options, other, self->columns[self->columns[other] == column ? field : other]);
}

static void on_column_changed(EchImportChoices *self, GParamSpec *property, AdwComboRow *row) {
  if (self->showing)
    return;
  EchField field = 0;
  while (self->column_rows[field] != row)
    field++;
  int column = (int)adw_combo_row_get_selected(row) - 1;
  if (field == ECH_FIELD_POSITION)
    detect_columns(self, ECH_FIELD_X, ECH_FIELD_Y);
  if (field == ECH_FIELD_X || field == ECH_FIELD_Y)
    fix_other_axis(self, field, column);
  ech_import_options_set_column_index(self->options, field, column);
  g_signal_emit_by_name(self, "changed");
}

static void on_values_changed(EchImportChoices *self) {
  ech_values_group_apply(self->values_group, self->options);
  g_signal_emit_by_name(self, "changed");
}

static void on_cells_changed(EchImportChoices *self) {
  ech_cells_group_apply(self->cells_group, self->options);
  g_signal_emit_by_name(self, "changed");
}

static void on_filters_changed(EchImportChoices *self) { g_signal_emit_by_name(self, "changed"); }

static void on_crs_changed(EchImportChoices *self) {
  ech_import_options_set_crs(self->options, ech_crs_group_get_crs(self->crs_group));
  g_signal_emit_by_name(self, "changed");
}

static void show_headers(EchImportChoices *self, const char *const *headers) {
  if (self->headers && g_strv_equal((const char *const *)self->headers, headers))
    return;
  g_strfreev(self->headers);
  self->headers = g_strdupv((char **)headers);
  g_autoptr(GtkStringList) list = gtk_string_list_new(headers);
  gtk_string_list_splice(list, 0, 0, (const char *[]){_("None"), NULL});
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    adw_combo_row_set_model(self->column_rows[field], G_LIST_MODEL(list));
}

/* A row's menu cuts long headers short, often before they differ. */
static void spell_out(EchImportChoices *self, EchField field) {
  const char *header = self->columns[field] < 0 ? "" : self->headers[self->columns[field]];
  g_autofree char *markup =
      g_markup_escape_text(g_utf8_strlen(header, -1) > SHORT_HEADER ? header : "", -1);
  adw_action_row_set_subtitle(ADW_ACTION_ROW(self->column_rows[field]), markup);
}

static void show_columns(EchImportChoices *self, const EchImport *import) {
  show_headers(self, ech_import_get_headers(import));
  gboolean is_whole = ech_import_get_column(import, ECH_FIELD_POSITION) >= 0;
  for (EchField field = 0; field < ECH_N_FIELDS; field++) {
    const EchPlaceField *of_places = ech_place_field_get(field);
    guint kinds = of_places             ? of_places->roles
                  : fields[field].title ? fields[field].kinds
                                        : FOR_JOBS;
    gboolean is_axis = field == ECH_FIELD_X || field == ECH_FIELD_Y;
    gtk_widget_set_visible(GTK_WIDGET(self->column_rows[field]),
                           kinds & 1 << ech_import_get_kind(import) && !(is_axis && is_whole));
    self->columns[field] = ech_import_get_column(import, field);
    adw_combo_row_set_selected(self->column_rows[field], self->columns[field] + 1);
    spell_out(self, field);
  }
}

static void show_sheets(EchImportChoices *self, const EchImport *import) {
  const char *const *sheets = ech_import_get_sheets(import);
  if (!adw_combo_row_get_model(self->sheet_row)) {
    g_autoptr(GtkStringList) list = gtk_string_list_new(sheets);
    adw_combo_row_set_model(self->sheet_row, G_LIST_MODEL(list));
  }
  adw_combo_row_set_selected(self->sheet_row, ech_import_get_sheet(import));
  gtk_widget_set_visible(GTK_WIDGET(self->sheet_row), sheets[0] && sheets[1]);
}

void ech_import_choices_show(EchImportChoices *self, const EchImport *import,
                             const EchProblem *problem) {
  self->showing = TRUE;
  adw_combo_row_set_selected(self->kind_row, ech_import_get_kind(import));
  gtk_widget_set_visible(GTK_WIDGET(self->status_row),
                         ech_import_get_kind(import) == ECH_TABLE_SITES &&
                             (ech_import_get_column(import, ECH_FIELD_STATUS) < 0 ||
                              adw_combo_row_get_selected(self->status_row) != ECH_SITE_CANDIDATE));
  gtk_widget_set_visible(GTK_WIDGET(self->mode_row), ech_import_can_add(import, problem));
  if (!self->mode_chosen)
    adw_combo_row_set_selected(
        self->mode_row, ech_import_prefers_adding(import, problem) ? MODE_ADD : MODE_REPLACE);
  gtk_widget_set_visible(GTK_WIDGET(self->encoding_row), ech_import_get_encoding(import) != NULL);
  ech_zone_menu_show(self->zone_menu, ech_import_get_places(import));
  gtk_widget_set_visible(self->zone_row, ech_zone_menu_has_choice(self->zone_menu));
  show_sheets(self, import);
  show_columns(self, import);
  ech_filters_group_show(self->filters_group, import, self->options);
  ech_values_group_show(self->values_group, import, problem);
  gtk_widget_set_visible(GTK_WIDGET(self->columns_group),
                         !ech_cells_group_show(self->cells_group, import));
  ech_crs_group_show(self->crs_group, import);
  /* A question belongs where it is seen without scrolling. */
  const EchPlaces *places = ech_import_get_places(import);
  if (ech_import_get_question(import, NULL) == ECH_ASK_CRS ||
      (places && ech_places_get_space(places) == ECH_SPACE_PLANE))
    gtk_box_reorder_child_after(GTK_BOX(self), GTK_WIDGET(self->crs_group), self->table_group);
  self->showing = FALSE;
}

static void finalize(GObject *object) {
  EchImportChoices *self = ECH_IMPORT_CHOICES(object);
  ech_import_options_free(self->options);
  g_strfreev(self->headers);
  G_OBJECT_CLASS(ech_import_choices_parent_class)->finalize(object);
}

static void dispose(GObject *object) {
  /* Rows report a change of selection as they lose their models. */
  ECH_IMPORT_CHOICES(object)->showing = TRUE;
  G_OBJECT_CLASS(ech_import_choices_parent_class)->dispose(object);
}

static void ech_import_choices_class_init(EchImportChoicesClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_signal_new("changed", ECH_TYPE_IMPORT_CHOICES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  g_signal_new("mode-changed", ECH_TYPE_IMPORT_CHOICES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  g_type_ensure(ECH_TYPE_CELLS_GROUP);
  g_type_ensure(ECH_TYPE_CRS_GROUP);
  g_type_ensure(ECH_TYPE_FILTERS_GROUP);
  g_type_ensure(ECH_TYPE_VALUES_GROUP);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "import-choices.ui");
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, table_group);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, kind_row);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, status_row);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, mode_row);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, zone_row);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, zone_menu);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, sheet_row);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, encoding_row);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, mark_row);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, columns_group);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, values_group);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, cells_group);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, crs_group);
  gtk_widget_class_bind_template_child(widget_class, EchImportChoices, filters_group);
  gtk_widget_class_bind_template_callback(widget_class, on_filters_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_table_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_mode_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_values_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_cells_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_crs_changed);
}

static void bind_header(GtkListItemFactory *factory, GtkListItem *item, gpointer data) {
  const char *header = gtk_string_object_get_string(gtk_list_item_get_item(item));
  gtk_list_item_set_child(item,
                          g_object_new(GTK_TYPE_LABEL, "label", header, "xalign", 0.0, "ellipsize",
                                       PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 80, NULL));
}

static void widen_menu(AdwComboRow *row) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "bind", G_CALLBACK(bind_header), NULL);
  adw_combo_row_set_list_factory(row, factory);
  g_object_unref(factory);
}

static void add_column_row(EchImportChoices *self, EchField field) {
  const EchPlaceField *of_places = ech_place_field_get(field);
  const char *title = fields[field].title ? _(fields[field].title)
                      : of_places         ? _(of_places->title)
                                          : ech_day_name(field - ECH_FIELD_MONDAY);
  g_autofree char *name = g_strconcat(ech_field_get_key(field), "_column", NULL);
  AdwComboRow *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", title, "name", name, NULL);
  widen_menu(row);
  g_signal_connect_swapped(row, "notify::selected", G_CALLBACK(on_column_changed), self);
  adw_preferences_group_add(self->columns_group, GTK_WIDGET(row));
  self->column_rows[field] = row;
}

static void ech_import_choices_init(EchImportChoices *self) {
  self->options = ech_import_options_new(ECH_TABLE_UNKNOWN);
  self->showing = TRUE;
  gtk_widget_init_template(GTK_WIDGET(self));
  ech_zone_menu_init(self->zone_menu);
  ech_set_accessible_name(self->zone_menu, _("Places from"));
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    add_column_row(self, field);
  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++)
    gtk_string_list_append(titles, _(encodings[i].title));
  adw_combo_row_set_model(self->encoding_row, G_LIST_MODEL(titles));
}
