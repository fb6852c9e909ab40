#include "app/tables/table-view.h"

#include "app/map/commands.h"
#include "app/tables/cell.h"
#include "app/tables/columns.h"
#include "app/tables/widths.h"
#include "app/widgets/forms.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

#define NO_COLUMN (-1)
/* More than a table shows at once. GTK binds 200 rows, however few are in sight. */
#define FIRST_ROWS 30

typedef struct {
  EchTableView *table;
  int index;
  GtkColumnViewColumn *widget;
  GPtrArray *items; /* the GtkListItems that are bound */
  int fitted_width;
} Column;

struct _EchTableView {
  GtkBox parent;
  EchSession *session;
  EchRole role;
  const EchPlanView *shown;
  char *search;
  EchRows *rows;
  GtkColumnView *view;
  Column columns[ECH_MAX_COLUMNS];
  int sort_column;
  int clicked_column;
  guint refit_source;
  int frames_to_scroll;
  gboolean arranging;
  struct {
    guint source;
    int column;
  } next_fill;
  struct {
    guint position, source;
    int column;
  } next_edit;
};

G_DEFINE_FINAL_TYPE(EchTableView, ech_table_view, GTK_TYPE_BOX)

static gboolean is_shown(EchTableView *self, int column) {
  return ech_column_applies(ech_column_get(column), self->shown, self->role);
}

static const EchPlace *place_at(EchTableView *self, guint position) {
  const EchPlaces *places = ech_problem_get_places(self->shown->problem, self->role);
  guint index = ech_rows_get_place(self->rows, position);
  return index < ech_places_get_count(places) ? ech_places_get(places, index) : NULL;
}

static gboolean on_edited(Column *column, const char *id, const char *text, int step);

/* Made at first need, since GTK binds hidden columns too. */
static EchEditableCell *get_cell(Column *column, GtkListItem *item) {
  if (!gtk_list_item_get_child(item)) {
    GtkWidget *cell =
        ech_editable_cell_new(ech_column_holds_numbers(ech_column_get(column->index)));
    g_signal_connect_swapped(cell, "edited", G_CALLBACK(on_edited), column);
    gtk_list_item_set_child(item, cell);
  }
  return ECH_EDITABLE_CELL(gtk_list_item_get_child(item));
}

static gboolean fill_next_column(gpointer data);

/* Making every cell at once would stall the window. Ids never wait: they give a row its height. */
static gboolean put_off(Column *column, GtkListItem *item) {
  EchTableView *self = column->table;
  if (!self->arranging || column->index == 0 || gtk_list_item_get_child(item) ||
      gtk_list_item_get_position(item) < FIRST_ROWS)
    return FALSE;
  self->next_fill.column = 0;
  if (!self->next_fill.source)
    self->next_fill.source = g_idle_add(fill_next_column, self);
  return TRUE;
}

static void fill_cell(Column *column, GtkListItem *item) {
  EchTableView *self = column->table;
  guint position = gtk_list_item_get_position(item);
  if (!is_shown(self, column->index) || !place_at(self, position) || put_off(column, item))
    return;
  EchPlaceRow row = {self->shown, self->role, ech_rows_get_place(self->rows, position)};
  g_autofree char *text = ech_column_dup_text(ech_column_get(column->index), row);
  ech_editable_cell_set_text(get_cell(column, item), text);
}

static void fill_column(Column *column) {
  for (guint i = 0; i < column->items->len; i++)
    fill_cell(column, column->items->pdata[i]);
}

static gboolean fill_next_column(gpointer data) {
  EchTableView *self = data;
  fill_column(&self->columns[self->next_fill.column++]);
  if (self->next_fill.column < ech_columns_count())
    return G_SOURCE_CONTINUE;
  self->next_fill.source = 0;
  return G_SOURCE_REMOVE;
}

static GtkWidget *find_cell(EchTableView *self, int column, guint position) {
  GPtrArray *items = self->columns[column].items;
  for (guint i = 0; i < items->len; i++)
    if (gtk_list_item_get_position(items->pdata[i]) == position)
      return GTK_WIDGET(get_cell(&self->columns[column], items->pdata[i]));
  return NULL;
}

static GtkListItem *find_item(Column *column, gconstpointer cell) {
  for (guint i = 0; cell && i < column->items->len; i++)
    if (gtk_list_item_get_child(column->items->pdata[i]) == cell)
      return column->items->pdata[i];
  return NULL;
}

/* Order */

/* Rows are sorted in bulk, not by GTK. These sorters only reveal which header was clicked, which
 * GTK 4.8 has no other way to tell. */
static int note_sort_column(gconstpointer a, gconstpointer b, gpointer data) {
  Column *column = data;
  column->table->sort_column = column->index;
  return -1;
}

static void sort(EchTableView *self, GArray *order) {
  self->sort_column = NO_COLUMN;
  GtkOrdering direction =
      gtk_sorter_compare(gtk_column_view_get_sorter(self->view), self, self->view);
  if (self->sort_column != NO_COLUMN && is_shown(self, self->sort_column))
    ech_column_sort(ech_column_get(self->sort_column), self->shown, self->role,
                    direction == GTK_ORDERING_LARGER, order);
}

static void arrange(EchTableView *self) {
  GArray *order = g_array_new(FALSE, FALSE, sizeof(guint));
  guint count = ech_places_get_count(ech_problem_get_places(self->shown->problem, self->role));
  for (guint index = 0; index < count; index++)
    if (!*self->search ||
        ech_row_matches((EchPlaceRow){self->shown, self->role, index}, self->search))
      g_array_append_val(order, index);
  sort(self, order);

  self->arranging = TRUE;
  ech_rows_set_order(self->rows, order);
  for (int i = 0; i < ech_columns_count(); i++)
    fill_column(&self->columns[i]);
  self->arranging = FALSE;
}

static void activate_on_list(EchTableView *self, const char *action, guint position) {
  for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(self->view)); child;
       child = gtk_widget_get_next_sibling(child))
    if (GTK_IS_LIST_VIEW(child) && position < g_list_model_get_n_items(G_LIST_MODEL(self->rows)))
      gtk_widget_activate_action(child, action, "u", position);
}

static void on_sorted(EchTableView *self) {
  arrange(self);
  activate_on_list(self, "list.scroll-to-item", 0);
}

/* A width that the user chose lasts until the fitted one changes. */
static void fit_columns(gpointer data) {
  EchTableView *self = data;
  g_clear_handle_id(&self->refit_source, g_source_remove);
  int widths[ECH_MAX_COLUMNS];
  ech_columns_fit(GTK_WIDGET(self), self->shown, self->role, gtk_widget_get_width(GTK_WIDGET(self)),
                  widths);
  for (Column *column = self->columns; column < self->columns + ech_columns_count(); column++) {
    if (widths[column->index] > 0 && widths[column->index] != column->fitted_width)
      gtk_column_view_column_set_fixed_width(column->widget, widths[column->index]);
    column->fitted_width = widths[column->index];
  }
}

/* No width may be set while the view is being laid out. */
static void on_resized(EchTableView *self) {
  if (self->view && !self->refit_source)
    self->refit_source = g_idle_add_once(fit_columns, self);
}

void ech_table_view_refresh(EchTableView *self, const char *search) {
  gboolean new_search = !g_str_equal(search, self->search);
  g_free(self->search);
  self->search = g_strdup(search);
  for (int i = 0; i < ech_columns_count(); i++) {
    GtkColumnViewColumn *widget = self->columns[i].widget;
    gtk_column_view_column_set_title(widget, ech_column_get_title(ech_column_get(i), self->shown));
    gtk_column_view_column_set_visible(widget, is_shown(self, i));
  }
  fit_columns(self);
  arrange(self);
  if (new_search)
    activate_on_list(self, "list.scroll-to-item", 0);
}

static void scroll_to_selection(EchTableView *self) {
  activate_on_list(self, "list.scroll-to-item", ech_rows_find_selected(self->rows));
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  EchTableView *self = ECH_TABLE_VIEW(widget);
  if (--self->frames_to_scroll == 0)
    scroll_to_selection(self);
  return self->frames_to_scroll > 0;
}

/* A list that scrolls before it has been laid out leaves rows blank. */
void ech_table_view_scroll_to_selection(EchTableView *self) {
  if (self->frames_to_scroll == 0)
    gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL);
  self->frames_to_scroll = 2;
}

/* Editing */

static void show_menu(EchTableView *self, EchPoint at) {
  g_autoptr(GMenu) menu = ech_commands_offer(self->session, GTK_WIDGET(self));
  ech_pop_up_menu(menu, GTK_WIDGET(self), at);
}

static void show_menu_at_cell(EchTableView *self, int column, guint position) {
  GtkWidget *cell = find_cell(self, column, position);
  EchPoint at = {0, 0};
  if (cell)
    gtk_widget_translate_coordinates(cell, GTK_WIDGET(self), gtk_widget_get_width(cell), 0, &at.x,
                                     &at.y);
  show_menu(self, at);
}

/* The nearest column that can be typed in, from `column` on in the direction of `step`. */
static int find_field(EchTableView *self, int column, int step) {
  for (; column >= 0 && column < ech_columns_count(); column += step)
    if (ech_column_is_typed(ech_column_get(column)) && is_shown(self, column))
      return column;
  return NO_COLUMN;
}

static gboolean start_edit(gpointer data) {
  EchTableView *self = data;
  self->next_edit.source = 0;
  GtkWidget *cell = find_cell(self, self->next_edit.column, self->next_edit.position);
  const EchPlace *place = place_at(self, self->next_edit.position);
  if (cell && place) {
    const EchPlaceColumn *column = ech_column_get(self->next_edit.column);
    g_autofree char *text = ech_edit_dup_field(
        ech_problem_get_places(self->shown->problem, self->role),
        ech_rows_get_place(self->rows, self->next_edit.position), column->field->field);
    ech_editable_cell_edit(ECH_EDITABLE_CELL(cell), place->id,
                           ech_column_get_title(column, self->shown), text);
    activate_on_list(self, "list.scroll-to-item", self->next_edit.position);
  }
  return G_SOURCE_REMOVE;
}

/* Waits for the click or key to end, as the row would take the focus back. */
static void edit_soon(EchTableView *self, int column, guint position) {
  if (column == NO_COLUMN)
    return;
  self->next_edit.column = column;
  self->next_edit.position = position;
  if (!self->next_edit.source)
    self->next_edit.source = g_idle_add_full(G_PRIORITY_HIGH, start_edit, self, NULL);
}

void ech_table_view_edit_selection(EchTableView *self) {
  scroll_to_selection(self);
  edit_soon(self, find_field(self, 0, 1), ech_rows_find_selected(self->rows));
}

static guint find_position(EchTableView *self, guint index) {
  guint position = 0;
  while (place_at(self, position) && ech_rows_get_place(self->rows, position) != index)
    position++;
  return position;
}

static gboolean on_edited(Column *column, const char *id, const char *text, int step) {
  EchTableView *self = column->table;
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(self->session));
  g_autoptr(GError) error = NULL;
  int index = ech_places_find(ech_problem_get_places(problem, self->role), id);
  if (index < 0)
    return TRUE;
  if (!ech_edit_set_field(problem, self->role, index, ech_column_get(column->index)->field->field,
                          text, &error)) {
    ech_session_notify(self->session, error->message);
    return FALSE;
  }
  ech_session_commit_problem(self->session, problem, _("Edit a place"));
  if (step)
    edit_soon(self, find_field(self, column->index + step, step), find_position(self, index));
  return TRUE;
}

static void on_activate(EchTableView *self, guint position) {
  int column = self->clicked_column;
  if (column != NO_COLUMN && ech_column_get(column)->has_menu)
    show_menu_at_cell(self, column, position);
  else if (column != NO_COLUMN && ech_column_is_typed(ech_column_get(column)))
    edit_soon(self, column, position);
  else
    edit_soon(self, find_field(self, 0, 1), position);
}

static void on_pressed(EchTableView *self, int n_presses, double x, double y, GtkGesture *click) {
  GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT);
  GtkWidget *cell = picked ? gtk_widget_get_ancestor(picked, ECH_TYPE_EDITABLE_CELL) : NULL;
  if (picked && !cell)
    cell = gtk_widget_get_first_child(picked); /* the click fell on the cell's padding */
  guint position = GTK_INVALID_LIST_POSITION;
  self->clicked_column = NO_COLUMN;
  for (int i = 0; i < ech_columns_count(); i++) {
    GtkListItem *item = find_item(&self->columns[i], cell);
    if (item) {
      self->clicked_column = i;
      position = gtk_list_item_get_position(item);
    }
  }
  if (position == GTK_INVALID_LIST_POSITION || GTK_IS_TEXT(picked) ||
      !gdk_event_triggers_context_menu(gtk_gesture_get_last_event(click, NULL)))
    return;
  gtk_gesture_set_state(click, GTK_EVENT_SEQUENCE_CLAIMED);
  if (!gtk_selection_model_is_selected(GTK_SELECTION_MODEL(self->rows), position))
    gtk_selection_model_select_item(GTK_SELECTION_MODEL(self->rows), position, TRUE);
  show_menu(self, (EchPoint){x, y});
}

static gboolean on_key(EchTableView *self, guint key, guint code, GdkModifierType state) {
  self->clicked_column = NO_COLUMN;
  if (GTK_IS_TEXT(gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)))))
    return FALSE;
  if (key == GDK_KEY_F2)
    ech_table_view_edit_selection(self);
  else if (key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete)
    gtk_widget_activate_action(GTK_WIDGET(self), "tables.delete", NULL);
  else if (key == GDK_KEY_Insert)
    gtk_widget_activate_action(GTK_WIDGET(self), "tables.add", NULL);
  else if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && state & GDK_SHIFT_MASK))
    show_menu_at_cell(self, find_field(self, 0, 1), ech_rows_find_selected(self->rows));
  else
    return FALSE;
  return TRUE;
}

/* Construction */

static void on_bind(Column *column, GtkListItem *item) {
  g_ptr_array_add(column->items, item);
  fill_cell(column, item);
}

static void on_unbind(Column *column, GtkListItem *item) {
  g_ptr_array_remove_fast(column->items, item);
  if (gtk_list_item_get_child(item))
    ech_editable_cell_cancel(ECH_EDITABLE_CELL(gtk_list_item_get_child(item)));
}

static void add_column(EchTableView *self, int index) {
  Column *column = &self->columns[index];
  *column = (Column){self, index, .items = g_ptr_array_new()};
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect_swapped(factory, "bind", G_CALLBACK(on_bind), column);
  g_signal_connect_swapped(factory, "unbind", G_CALLBACK(on_unbind), column);

  g_autoptr(GtkColumnViewColumn) widget = gtk_column_view_column_new(NULL, factory);
  g_autoptr(GtkCustomSorter) sorter = gtk_custom_sorter_new(note_sort_column, column, NULL);
  g_object_set(widget, "sorter", sorter, "resizable", TRUE, NULL);
  gtk_column_view_append_column(self->view, widget);
  column->widget = widget;
}

static void add_controllers(EchTableView *self) {
  GtkEventController *click = g_object_new(GTK_TYPE_GESTURE_CLICK, "button", 0, "propagation-phase",
                                           GTK_PHASE_CAPTURE, NULL);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
  gtk_widget_add_controller(GTK_WIDGET(self), click);
  GtkEventController *keys =
      g_object_new(GTK_TYPE_EVENT_CONTROLLER_KEY, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

static void dispose(GObject *object) {
  EchTableView *self = ECH_TABLE_VIEW(object);
  g_clear_handle_id(&self->next_edit.source, g_source_remove);
  g_clear_handle_id(&self->next_fill.source, g_source_remove);
  g_clear_handle_id(&self->refit_source, g_source_remove);
  if (self->view) {
    g_signal_handlers_disconnect_by_data(gtk_column_view_get_sorter(self->view), self);
    gtk_column_view_set_model(g_steal_pointer(&self->view), NULL);
  }
  G_OBJECT_CLASS(ech_table_view_parent_class)->dispose(object);
}

static void finalize(GObject *object) {
  EchTableView *self = ECH_TABLE_VIEW(object);
  for (int i = 0; i < ech_columns_count(); i++)
    g_ptr_array_unref(self->columns[i].items);
  g_object_unref(self->rows);
  g_free(self->search);
  G_OBJECT_CLASS(ech_table_view_parent_class)->finalize(object);
}

static void ech_table_view_class_init(EchTableViewClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
}

static void ech_table_view_init(EchTableView *self) {
  self->search = g_strdup("");
  self->clicked_column = NO_COLUMN;
  self->view = g_object_new(GTK_TYPE_COLUMN_VIEW, "reorderable", FALSE, "show-column-separators",
                            TRUE, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->view), "data-table");
  gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                             "hexpand", TRUE, NULL));
  for (int i = 0; i < ech_columns_count(); i++)
    add_column(self, i);
  g_signal_connect_swapped(self->view, "activate", G_CALLBACK(on_activate), self);
  g_signal_connect_swapped(gtk_column_view_get_sorter(self->view), "changed", G_CALLBACK(on_sorted),
                           self);
  ech_follow(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->view)), "notify::page-size",
             on_resized, self);
  add_controllers(self);
}

GtkWidget *ech_table_view_new(EchSession *session, EchRole role, const EchPlanView *shown) {
  EchTableView *self = g_object_new(ECH_TYPE_TABLE_VIEW, NULL);
  self->session = session;
  self->role = role;
  self->shown = shown;
  self->rows = ech_rows_new(session, role);
  gtk_column_view_set_model(self->view, GTK_SELECTION_MODEL(self->rows));
  ech_set_accessible_name(self->view, role == ECH_ROLE_DEMAND ? _("Demand points") : _("Sites"));
  return GTK_WIDGET(self);
}

EchRows *ech_table_view_get_rows(EchTableView *self) { return self->rows; }
