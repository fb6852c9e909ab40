#include "app/week/workforce-editor.h"

#include "app/resources.h"
#include "app/week/workforce-fields.h"
#include "app/widgets/widgets.h"
#include "model/shifts.h"

#include <glib/gi18n-lib.h>

/* A grid with a row of titles, a column a field, and a last column of buttons that remove rows. */
typedef struct {
  GtkGrid *grid;
  GtkLabel *fault;
  EchStaffField first, end;
  guint n_rows;
} Table;

typedef struct {
  EchWorkforceEditor *editor;
  Table *table;
  EchStaffField field;
  guint row;
  GtkWidget *widget;
} Cell;

struct _EchWorkforceEditor {
  GtkBox parent_instance;
  EchJobsMode mode;
  EchWorkforce *workforce;
  Table jobs, contracts, shifts;
  guint n_shifts; /* for which the tables' columns were laid out; G_MAXUINT before that */
  GtkLabel *jobs_hint;
  GtkWidget *add_contract, *add_shift, *split;
  GtkStringList *grade_labels;
  gboolean outdated; /* the cells are brought up to date only while they are on screen */
  gboolean filling;  /* what the cells emit is not the user's doing */
};

static guint edited_signal;

G_DEFINE_FINAL_TYPE(EchWorkforceEditor, ech_workforce_editor, GTK_TYPE_BOX)

static void publish(EchWorkforceEditor *self, const EchWorkforce *workforce, const char *label) {
  ech_workforce_editor_set_workforce(self, workforce);
  g_signal_emit(self, edited_signal, 0, label);
}

static void show_fault(Table *table, const char *message) {
  gtk_label_set_text(table->fault, message != NULL ? message : "");
  gtk_widget_set_visible(GTK_WIDGET(table->fault), message != NULL);
}

static gboolean is_remover(const Cell *cell) { return cell->field == cell->table->end; }

static guint grade_of(const Cell *cell) {
  return cell->row / ech_workforce_count_periods(cell->editor->workforce) + 1;
}

static char *name_row(const Cell *cell) {
  const EchWorkforce *workforce = cell->editor->workforce;
  if (cell->table == &cell->editor->shifts)
    return g_strdup(ech_workforce_get_shift_name(workforce, cell->row));
  if (cell->table == &cell->editor->contracts)
    return g_strdup_printf(_("Contract %u"), cell->row + 1);
  if (is_remover(cell) || cell->field == ECH_STAFF_NAME)
    return ech_workforce_dup_grade_label(workforce, grade_of(cell));
  return ech_workforce_dup_row_label(workforce, grade_of(cell),
                                     cell->row % ech_workforce_count_periods(workforce));
}

static void fill_cell(const Cell *cell) {
  const EchWorkforce *workforce = cell->editor->workforce;
  g_autofree char *row = name_row(cell);
  if (GTK_IS_BUTTON(cell->widget)) {
    g_autofree char *action =
        g_strdup_printf(is_remover(cell) ? _("Remove %s") : _("Start %s earlier"), row);
    ech_set_accessible_name(cell->widget, action);
    gtk_widget_set_tooltip_text(cell->widget, action);
    return;
  }
  g_autofree char *text = ech_staff_field_dup_text(workforce, cell->field, cell->row);
  if (GTK_IS_LABEL(cell->widget)) {
    gtk_label_set_text(GTK_LABEL(cell->widget), text);
    return;
  }
  g_autofree char *name = g_strdup_printf("%s: %s", row, ech_staff_field_get_title(cell->field));
  ech_set_accessible_name(cell->widget, name);
  if (GTK_IS_CHECK_BUTTON(cell->widget)) {
    gtk_check_button_set_active(GTK_CHECK_BUTTON(cell->widget), *text == '1');
  } else if (GTK_IS_DROP_DOWN(cell->widget)) {
    gtk_drop_down_set_selected(GTK_DROP_DOWN(cell->widget),
                               ech_workforce_get_contract(workforce, cell->row)->grade - 1);
  } else {
    if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(cell->widget))))
      gtk_editable_set_text(GTK_EDITABLE(cell->widget), text);
    gtk_widget_remove_css_class(cell->widget, "error");
  }
}

static const char *name_edit(const Cell *cell) {
  if (cell->table == &cell->editor->shifts)
    return _("Edit shifts");
  return cell->table == &cell->editor->jobs ? _("Edit jobs") : _("Edit contract");
}

/* FALSE when the text is refused; the table then says why. */
static gboolean accept(const Cell *cell, const char *text) {
  EchWorkforceEditor *self = cell->editor;
  if (self->filling || self->outdated || self->workforce == NULL)
    return TRUE;
  g_autofree char *before = ech_staff_field_dup_text(self->workforce, cell->field, cell->row);
  if (g_str_equal(text, before))
    return TRUE;
  g_autoptr(EchWorkforce) edited = ech_workforce_copy(self->workforce);
  g_autoptr(GError) error = NULL;
  if (!ech_staff_field_set_text(edited, cell->field, cell->row, text, self->mode, &error)) {
    show_fault(cell->table, error->message);
    return FALSE;
  }
  if (ech_workforce_equal(edited, self->workforce))
    fill_cell(cell);
  else
    publish(self, edited, name_edit(cell));
  return TRUE;
}

static void on_entry_activated(const Cell *cell) {
  if (!accept(cell, gtk_editable_get_text(GTK_EDITABLE(cell->widget))))
    gtk_widget_add_css_class(cell->widget, "error");
}

static void on_entry_left(const Cell *cell) {
  if (!accept(cell, gtk_editable_get_text(GTK_EDITABLE(cell->widget))))
    fill_cell(cell);
}

static void on_grade_chosen(const Cell *cell) {
  g_autofree char *text =
      g_strdup_printf("%u", gtk_drop_down_get_selected(GTK_DROP_DOWN(cell->widget)) + 1);
  if (!accept(cell, text))
    fill_cell(cell);
}

static void on_night_toggled(const Cell *cell) {
  accept(cell, gtk_check_button_get_active(GTK_CHECK_BUTTON(cell->widget)) ? "1" : "0");
}

static void on_earlier(const Cell *cell) {
  g_autoptr(EchWorkforce) edited = ech_workforce_copy(cell->editor->workforce);
  ech_workforce_swap_shifts(edited, cell->row - 1, cell->row);
  publish(cell->editor, edited, name_edit(cell));
}

static void on_remove(const Cell *cell) {
  EchWorkforceEditor *self = cell->editor;
  g_autoptr(EchWorkforce) edited = ech_workforce_copy(self->workforce);
  if (cell->table == &self->jobs) {
    ech_workforce_remove_grade(edited, grade_of(cell));
    publish(self, edited, _("Remove grade"));
  } else if (cell->table == &self->shifts) {
    ech_workforce_remove_shift(edited, cell->row);
    publish(self, edited, _("Remove shift"));
  } else {
    ech_workforce_remove_contract(edited, cell->row);
    publish(self, edited, _("Remove contract"));
  }
}

/* With shifts, the grades' names move out to make room for the shifts'. */
static int find_column(const EchWorkforceEditor *self, const Table *table, EchStaffField field) {
  if (table != &self->jobs)
    return (int)(field - table->first);
  return field == ECH_STAFF_NAME ? -(self->n_shifts > 0) : (int)field - ECH_STAFF_SHIFT;
}

static gboolean has_column(const EchWorkforceEditor *self, EchStaffField field) {
  if (field == ECH_STAFF_SHIFT || field == ECH_STAFF_SHIFTS)
    return self->n_shifts > 0;
  return field != ECH_STAFF_LEAST_CREW || self->mode == ECH_JOBS_RATES;
}

/* A grade's name and its button stand in its first row alone. */
static gboolean has_cell(const EchWorkforceEditor *self, const Table *table, EchStaffField field,
                         guint row) {
  if (table == &self->jobs && (field == ECH_STAFF_NAME || field == table->end))
    return row % MAX(self->n_shifts, 1) == 0;
  return field == table->end ||
         (has_column(self, field) && (field != ECH_STAFF_EARLIER || row > 0));
}

static void add_row(EchWorkforceEditor *self, Table *table, void (*add)(EchWorkforce *workforce),
                    const char *label) {
  g_autoptr(EchWorkforce) edited = ech_workforce_copy(self->workforce);
  add(edited);
  publish(self, edited, label);
  guint row = table->n_rows - (table == &self->jobs ? MAX(self->n_shifts, 1) - 1 : 0);
  gtk_widget_grab_focus(
      gtk_grid_get_child_at(table->grid, find_column(self, table, table->first), (int)row));
}

static void on_add_grade(EchWorkforceEditor *self) {
  add_row(self, &self->jobs, ech_workforce_add_blank_grade, _("Add grade"));
}

static void on_add_contract(EchWorkforceEditor *self) {
  add_row(self, &self->contracts, ech_workforce_add_blank_contract, _("Add contract"));
}

static void on_add_shift(EchWorkforceEditor *self) {
  add_row(self, &self->shifts, ech_workforce_add_blank_shift, _("Add shift"));
}

static void on_split(EchWorkforceEditor *self) {
  g_autoptr(EchWorkforce) edited = ech_workforce_copy(self->workforce);
  ech_workforce_split_into_three_shifts(edited, self->mode);
  publish(self, edited, _("Split into three shifts"));
}

static gboolean is_numeric(EchStaffField field) {
  return (field >= ECH_STAFF_MONDAY && field < ECH_STAFF_GRADE) ||
         (field >= ECH_STAFF_DAYS && field <= ECH_STAFF_COST) || field == ECH_STAFF_AVAILABLE;
}

static char *dup_placeholder(const Cell *cell) {
  if (cell->field == ECH_STAFF_NAME)
    return g_strdup_printf(_("Grade %u"), grade_of(cell));
  if (cell->field == ECH_STAFF_SHIFTS)
    return g_strdup(C_("shifts", "All"));
  return cell->field == ECH_STAFF_AVAILABLE ? g_strdup(C_("how many, in four letters", "Any"))
                                            : NULL;
}

static GtkWidget *entry_new(Cell *cell) {
  gboolean numeric = is_numeric(cell->field);
  g_autofree char *placeholder = dup_placeholder(cell);
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", cell->field != ECH_STAFF_SHIFT_NAME,
                                  "width-chars", numeric ? 3 : 9, "max-width-chars",
                                  numeric ? 5 : 18, "xalign", numeric ? 1.0 : 0.0, "input-purpose",
                                  numeric ? GTK_INPUT_PURPOSE_NUMBER : GTK_INPUT_PURPOSE_FREE_FORM,
                                  "placeholder-text", placeholder, "enable-undo", FALSE, NULL);
  g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_entry_activated), cell);
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_entry_left), cell);
  gtk_widget_add_controller(entry, focus);
  return entry;
}

static void attach_cell(EchWorkforceEditor *self, Table *table, EchStaffField field, guint row) {
  Cell *cell = g_new(Cell, 1);
  *cell = (Cell){self, table, field, row};
  if (is_remover(cell) || field == ECH_STAFF_EARLIER) {
    cell->widget =
        gtk_button_new_from_icon_name(is_remover(cell) ? "user-trash-symbolic" : "go-up-symbolic");
    gtk_widget_add_css_class(cell->widget, "flat");
    g_signal_connect_swapped(cell->widget, "clicked",
                             G_CALLBACK(is_remover(cell) ? on_remove : on_earlier), cell);
  } else if (field == ECH_STAFF_SHIFT) {
    cell->widget = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "margin-start", 6, "ellipsize",
                                PANGO_ELLIPSIZE_END, "width-chars", 5, "max-width-chars", 12, NULL);
  } else if (field == ECH_STAFF_IS_NIGHT) {
    cell->widget = g_object_new(GTK_TYPE_CHECK_BUTTON, "halign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(cell->widget, "toggled", G_CALLBACK(on_night_toggled), cell);
  } else if (field == ECH_STAFF_GRADE) {
    cell->widget = gtk_drop_down_new(g_object_ref(G_LIST_MODEL(self->grade_labels)), NULL);
    g_signal_connect_swapped(cell->widget, "notify::selected", G_CALLBACK(on_grade_chosen), cell);
  } else {
    cell->widget = entry_new(cell);
  }
  g_object_set_data_full(G_OBJECT(cell->widget), "cell", cell, g_free);
  gtk_grid_attach(table->grid, cell->widget, find_column(self, table, field), (int)row + 1, 1, 1);
}

/* Empties the table, and gives it the titles of the columns that it now has. */
static void begin_table(EchWorkforceEditor *self, Table *table) {
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(table->grid))) != NULL;)
    gtk_grid_remove(table->grid, child);
  table->n_rows = 0;
  for (EchStaffField field = table->first; field < table->end; field++) {
    if (!has_column(self, field))
      continue;
    GtkWidget *title = g_object_new(
        GTK_TYPE_LABEL, "label", ech_staff_field_get_title(field), "xalign",
        is_numeric(field) ? 1.0 : 0.0, "margin-start", 6, "margin-end", 6, "wrap", TRUE, "valign",
        GTK_ALIGN_END, "justify", is_numeric(field) ? GTK_JUSTIFY_RIGHT : GTK_JUSTIFY_LEFT,
        "css-classes", (const char *[]){"caption-heading", NULL}, NULL);
    gtk_grid_attach(table->grid, title, find_column(self, table, field), 0, 1, 1);
  }
}

/* Rows come and go only at the end, so the cell that has the focus keeps it. */
static void fill_table(EchWorkforceEditor *self, Table *table, guint n_rows) {
  for (; table->n_rows > n_rows; table->n_rows--)
    gtk_grid_remove_row(table->grid, (int)table->n_rows);
  for (; table->n_rows < n_rows; table->n_rows++)
    for (EchStaffField field = table->first; field <= table->end; field++)
      if (has_cell(self, table, field, table->n_rows))
        attach_cell(self, table, field, table->n_rows);
  for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(table->grid)); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    if (g_object_get_data(G_OBJECT(child), "cell") != NULL)
      fill_cell(g_object_get_data(G_OBJECT(child), "cell"));
  gtk_widget_set_visible(GTK_WIDGET(table->grid), n_rows > 0);
  show_fault(table, NULL);
}

static void fill_grade_labels(EchWorkforceEditor *self) {
  guint n_grades = ech_workforce_get_n_grades(self->workforce);
  guint n_listed = g_list_model_get_n_items(G_LIST_MODEL(self->grade_labels));
  if (n_listed > n_grades)
    gtk_string_list_splice(self->grade_labels, n_grades, n_listed - n_grades, NULL);
  for (guint i = 0; i < n_grades; i++) {
    g_autofree char *label = ech_workforce_dup_grade_label(self->workforce, i + 1);
    if (g_strcmp0(label, gtk_string_list_get_string(self->grade_labels, i)) != 0)
      gtk_string_list_splice(self->grade_labels, i, i < n_listed, (const char *[]){label, NULL});
  }
}

static void fill(EchWorkforceEditor *self) {
  if (!self->outdated || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  self->filling = TRUE;
  fill_grade_labels(self);
  if (self->n_shifts != ech_workforce_get_n_shifts(self->workforce)) {
    self->n_shifts = ech_workforce_get_n_shifts(self->workforce);
    begin_table(self, &self->jobs);
    begin_table(self, &self->contracts);
  }
  fill_table(self, &self->shifts, self->n_shifts);
  ech_show_controls(self->split, self->n_shifts == 0);
  gtk_widget_set_sensitive(self->add_shift, self->n_shifts < ECH_MAX_SHIFTS);
  fill_table(self, &self->jobs,
             ech_workforce_get_n_grades(self->workforce) * MAX(self->n_shifts, 1));
  fill_table(self, &self->contracts, ech_workforce_get_n_contracts(self->workforce));
  gtk_widget_set_sensitive(self->add_contract, self->jobs.n_rows > 0);
  self->filling = self->outdated = FALSE;
}

const EchWorkforce *ech_workforce_editor_get_workforce(EchWorkforceEditor *self) {
  return self->workforce;
}

void ech_workforce_editor_set_workforce(EchWorkforceEditor *self, const EchWorkforce *workforce) {
  /* An equal one must not wipe what is being typed. */
  if (ech_workforce_equal(workforce, self->workforce))
    return;
  ech_workforce_unref(self->workforce);
  self->workforce = ech_workforce_ref(workforce);
  self->outdated = TRUE;
  fill(self);
}

static void dispose(GObject *object) {
  EchWorkforceEditor *self = ECH_WORKFORCE_EDITOR(object);
  g_clear_pointer(&self->workforce, ech_workforce_unref);
  g_clear_object(&self->grade_labels);
  G_OBJECT_CLASS(ech_workforce_editor_parent_class)->dispose(object);
}

static void ech_workforce_editor_class_init(EchWorkforceEditorClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  edited_signal = g_signal_new("edited", ECH_TYPE_WORKFORCE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                               NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "workforce-editor.ui");
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, jobs.grid);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, jobs.fault);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, contracts.grid);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, contracts.fault);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, jobs_hint);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, add_contract);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, shifts.grid);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, shifts.fault);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, add_shift);
  gtk_widget_class_bind_template_child(widget_class, EchWorkforceEditor, split);
  gtk_widget_class_bind_template_callback(widget_class, on_split);
  gtk_widget_class_bind_template_callback(widget_class, on_add_shift);
  gtk_widget_class_bind_template_callback(widget_class, on_add_grade);
  gtk_widget_class_bind_template_callback(widget_class, on_add_contract);
}

static void set_fields(Table *table, EchStaffField first, EchStaffField end) {
  table->first = first;
  table->end = end;
}

static void ech_workforce_editor_init(EchWorkforceEditor *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->workforce = ech_workforce_new();
  self->grade_labels = gtk_string_list_new(NULL);
  self->outdated = TRUE;
  self->n_shifts = G_MAXUINT;
  set_fields(&self->jobs, ECH_STAFF_NAME, ECH_STAFF_GRADE);
  set_fields(&self->contracts, ECH_STAFF_GRADE, ECH_STAFF_SHIFT_NAME);
  set_fields(&self->shifts, ECH_STAFF_SHIFT_NAME, ECH_N_STAFF_FIELDS);
  begin_table(self, &self->shifts);
  g_signal_connect_after(self, "map", G_CALLBACK(fill), NULL);
}

GtkWidget *ech_workforce_editor_new(EchJobsMode mode) {
  EchWorkforceEditor *self = g_object_new(ECH_TYPE_WORKFORCE_EDITOR, NULL);
  self->mode = mode;
  if (mode == ECH_JOBS_RATES)
    gtk_label_set_text(
        self->jobs_hint,
        _("The workers needed on duty for every 10,000 people served, with the most qualified "
          "grade first. Fractions are welcome. Each unit has its least crew however few it "
          "serves."));
  return GTK_WIDGET(self);
}
