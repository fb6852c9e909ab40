#include "app/import/summary.h"

#include "app/resources.h"
#include "app/settings.h"
#include "app/widgets/widgets.h"
#include "model/shifts.h"
#include "render/scene.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define MAX_SHOWN_ROWS 12

struct _EchImportSummary {
  GtkBox parent_instance;
  EchScene *scene;

  GtkWidget *map_frame, *map, *grid_frame, *skipped_expander;
  GtkLabel *count_label, *names_label;
  GtkBox *notes;
  GtkGrid *grid;
  GtkListView *skipped_list;
};

G_DEFINE_FINAL_TYPE(EchImportSummary, ech_import_summary, GTK_TYPE_BOX)

static void draw_map(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  EchImportSummary *self = data;
  if (!self->scene)
    return;
  EchSceneStyle style = {ech_settings_is_dark(), ech_settings_use_miles()};
  ech_scene_set_style(self->scene, &style);
  EchView view = ech_scene_fit(self->scene, width, height);
  ech_scene_draw(self->scene, cr, &view, ECH_LAYER_ALL & ~ECH_LAYER_LEGEND);
}

static char *describe_places(const EchImport *import, const EchPlaces *places) {
  guint count = ech_places_get_count(places);
  g_autofree char *number = ech_format_number(count, 0);
  g_autofree char *weight = ech_format_amount(ech_places_total_weight(places));
  if (ech_import_get_kind(import) == ECH_TABLE_SITES)
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s site", "%s sites", count), number);
  if (ech_import_get_column(import, ECH_FIELD_WEIGHT) < 0)
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s place", "%s places", count), number);
  return g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "%s place, weight %s", "%s places, total weight %s", count),
      number, weight);
}

/* Garbled accents show here at a glance. */
static char *list_names(const EchPlaces *places) {
  GString *names = g_string_new(NULL);
  for (guint i = 0; i < MIN(ech_places_get_count(places), MAX_SHOWN_ROWS); i++)
    if (*ech_places_get(places, i)->name)
      g_string_append_printf(names, "%s%s", names->len ? " · " : "",
                             ech_places_get(places, i)->name);
  return g_string_free(names, FALSE);
}

static void show_places(EchImportSummary *self, const EchImport *import, const EchPlaces *places) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  g_autoptr(EchPlaces) none = ech_places_new(ech_places_get_space(places));
  gboolean is_demand = ech_import_get_kind(import) == ECH_TABLE_DEMAND;
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, is_demand ? places : none);
  ech_problem_set_places(problem, ECH_ROLE_SITES, is_demand ? NULL : places);
  self->scene = ech_scene_new();
  ech_scene_update(self->scene, problem, NULL);
  guint n_rows;
  ech_scene_set_gaps(self->scene, ech_import_get_unmatched(import, &n_rows));
  g_autofree char *count = describe_places(import, places);
  g_autofree char *names = list_names(places);
  gtk_label_set_text(self->count_label, count);
  gtk_label_set_text(self->names_label, names);
}

static void put_cell(EchImportSummary *self, int column, int row, const char *text) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", column ? 1.0 : 0.0,
                                  "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_widget_add_css_class(label, row ? "numeric" : "heading");
  gtk_grid_attach(self->grid, label, column, row, 1, 1);
}

static void put_number(EchImportSummary *self, int column, int row, double value) {
  g_autofree char *text = ech_format_amount(value);
  put_cell(self, column, row, text);
}

static char *show_jobs(EchImportSummary *self, const EchWorkforce *workforce) {
  guint n_grades = ech_workforce_get_n_grades(workforce);
  guint n_periods = ech_workforce_count_periods(workforce);
  double total = 0;
  for (int day = 0; day < ECH_DAYS; day++)
    put_cell(self, day + 1, 0, ech_day_short_name(day));
  for (int row = 1; row <= (int)(n_grades * n_periods); row++) {
    guint grade = (row - 1) / n_periods + 1, shift = (row - 1) % n_periods;
    g_autofree char *label = ech_workforce_dup_row_label(workforce, grade, shift);
    if (row <= MAX_SHOWN_ROWS)
      put_cell(self, 0, row, label);
    for (int day = 0; day < ECH_DAYS; day++) {
      double jobs = ech_workforce_get_jobs(workforce, grade, shift, day);
      total += jobs;
      if (row <= MAX_SHOWN_ROWS)
        put_number(self, day + 1, row, jobs);
    }
  }
  g_autofree char *jobs = ech_format_amount(total);
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u grade, with %s jobs a week",
                                     "%u grades, with %s jobs a week", n_grades),
                         n_grades, jobs);
}

static char *show_staff(EchImportSummary *self, const EchWorkforce *workforce) {
  const char *const headings[] = {_("Pattern"), _("Days"),   _("Hours"),
                                  _("Cost"),    _("Shifts"), _("Available")};
  for (int i = 0; i < (int)G_N_ELEMENTS(headings); i++)
    put_cell(self, i + 1, 0, headings[i]);
  guint count = ech_workforce_get_n_contracts(workforce);
  for (int row = 1; row <= (int)MIN(count, MAX_SHOWN_ROWS); row++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, row - 1);
    g_autofree char *label = ech_workforce_dup_grade_label(workforce, contract->grade);
    put_cell(self, 0, row, label);
    put_cell(self, 1, row, contract->pattern);
    put_number(self, 2, row, contract->days);
    put_number(self, 3, row, contract->hours);
    put_number(self, 4, row, contract->cost);
    g_autofree char *shifts = ech_contract_dup_shifts(workforce, row - 1);
    put_cell(self, 5, row, *shifts ? shifts : C_("shifts", "All"));
    if (ech_workforce_get_available(workforce, row - 1) >= 0)
      put_number(self, 6, row, ech_workforce_get_available(workforce, row - 1));
  }
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u contract", "%u contracts", count), count);
}

static void show_workforce(EchImportSummary *self, const EchImport *import) {
  const EchWorkforce *workforce = ech_import_get_workforce(import);
  put_cell(self, 0, 0, _("Grade"));
  g_autofree char *count = ech_import_get_kind(import) == ECH_TABLE_JOBS
                               ? show_jobs(self, workforce)
                               : show_staff(self, workforce);
  gtk_label_set_text(self->count_label, count);
}

static void add_note(EchImportSummary *self, const char *text) {
  GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
  GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "icon-name", "dialog-information-symbolic",
                                 "valign", GTK_ALIGN_START, "margin-top", 1, "accessible-role",
                                 GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_widget_add_css_class(icon, "accent");
  gtk_box_append(row, icon);
  gtk_box_append(row, g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL));
  gtk_box_append(self->notes, GTK_WIDGET(row));
}

static guint list_unmatched_shapes(const EchImport *import, GPtrArray *lines) {
  guint n_rows;
  const EchPlaces *shapes = ech_import_get_unmatched(import, &n_rows);
  guint count = shapes ? ech_places_get_count(shapes) : 0;
  for (guint i = 0; i < count; i++) {
    const EchPlace *shape = ech_places_get(shapes, i);
    g_ptr_array_add(lines, g_strdup_printf(_("No row for the shape %s %s"), shape->id,
                                           g_str_equal(shape->id, shape->name) ? "" : shape->name));
  }
  return count;
}

static void show_skipped(EchImportSummary *self, const EchImport *import) {
  guint count = 0;
  const EchSkippedRow *rows = ech_import_get_skipped(import, &count);
  g_autoptr(GPtrArray) lines = g_ptr_array_new_null_terminated(count + 1, g_free, TRUE);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(lines, rows[i].line
                               ? g_strdup_printf(_("Line %u: %s"), rows[i].line, rows[i].reason)
                               : g_strdup(rows[i].reason));
  guint n_shapes = list_unmatched_shapes(import, lines);
  GtkStringList *list = gtk_string_list_new((const char *const *)lines->pdata);
  g_autoptr(GtkNoSelection) selection = gtk_no_selection_new(G_LIST_MODEL(list));
  gtk_list_view_set_model(self->skipped_list, GTK_SELECTION_MODEL(selection));

  g_autofree char *number = ech_format_number(count, 0);
  g_autofree char *title = g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "%s row skipped", "%s rows skipped", count), number);
  g_autofree char *shapes = ech_format_number(n_shapes, 0);
  g_autofree char *both =
      g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s; %s shape with no row, shown in orange",
                                  "%s; %s shapes with no row, shown in orange", n_shapes),
                      title, shapes);
  gtk_expander_set_label(GTK_EXPANDER(self->skipped_expander), n_shapes > 0 ? both : title);
  gtk_widget_set_visible(self->skipped_expander, count + n_shapes > 0);
}

static void clear(EchImportSummary *self) {
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->notes)));)
    gtk_box_remove(self->notes, child);
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->grid)));)
    gtk_grid_remove(self->grid, child);
  g_clear_pointer(&self->scene, ech_scene_free);
  gtk_label_set_text(self->count_label, _("Nothing has been read yet"));
  gtk_label_set_text(self->names_label, "");
}

void ech_import_summary_show(EchImportSummary *self, const EchImport *import,
                             const EchPlaces *places, const GPtrArray *remarks) {
  clear(self);
  if (places)
    show_places(self, import, places);
  if (ech_import_get_workforce(import))
    show_workforce(self, import);
  gtk_widget_set_visible(self->map_frame, self->scene != NULL);
  gtk_widget_set_visible(self->grid_frame, ech_import_get_workforce(import) != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->names_label),
                         *gtk_label_get_text(self->names_label) != '\0');
  gtk_widget_queue_draw(self->map);

  for (const char *const *note = ech_import_get_notes(import); *note; note++)
    add_note(self, *note);
  for (guint i = 0; i < remarks->len; i++)
    add_note(self, remarks->pdata[i]);
  gtk_widget_set_visible(GTK_WIDGET(self->notes),
                         gtk_widget_get_first_child(GTK_WIDGET(self->notes)) != NULL);
  show_skipped(self, import);
}

static void finalize(GObject *object) {
  g_clear_pointer(&ECH_IMPORT_SUMMARY(object)->scene, ech_scene_free);
  G_OBJECT_CLASS(ech_import_summary_parent_class)->finalize(object);
}

static void ech_import_summary_class_init(EchImportSummaryClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "import-summary.ui");
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, map_frame);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, map);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, grid_frame);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, grid);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, count_label);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, names_label);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, notes);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, skipped_expander);
  gtk_widget_class_bind_template_child(widget_class, EchImportSummary, skipped_list);
}

static void ech_import_summary_init(EchImportSummary *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->map), draw_map, self, NULL);
  ech_redraw_with_style(self->map);
}
