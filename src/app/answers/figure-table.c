#include "app/answers/figure-table.h"

#include "app/widgets/level-widgets.h"
#include "app/widgets/widgets.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LEAST_HEIGHT 190

typedef struct {
  char *text;
  double number;
} Cell;

/* The model's items are row numbers, as text. */
struct _EchFigureTable {
  AdwBin parent_instance;
  EchSession *session;
  const char *types;
  GArray *cells, *added;
  GtkStringList *rows;
  GtkSingleSelection *selection;
  GtkColumnView *view;
  gboolean choosing; /* the selection is being set, and not by the user */
};

G_DEFINE_FINAL_TYPE(EchFigureTable, ech_figure_table, ADW_TYPE_BIN)

typedef struct {
  EchFigureTable *table;
  guint index;
} Column;

static void clear_cell(gpointer cell) { g_free(((Cell *)cell)->text); }

static GArray *cells_new(void) {
  GArray *cells = g_array_new(FALSE, FALSE, sizeof(Cell));
  g_array_set_clear_func(cells, clear_cell);
  return cells;
}

static guint row_of(gconstpointer item) {
  return g_ascii_strtoull(gtk_string_object_get_string((GtkStringObject *)item), NULL, 10);
}

static const Cell *cell_of(const Column *column, gconstpointer item) {
  return &g_array_index(column->table->cells, Cell,
                        row_of(item) * strlen(column->table->types) + column->index);
}

static gboolean holds(const Column *column, char type) {
  return column->table->types[column->index] == type;
}

static int compare_rows(gconstpointer a, gconstpointer b, gpointer column) {
  const Cell *left = cell_of(column, a), *right = cell_of(column, b);
  if (holds(column, 't'))
    return gtk_ordering_from_cmpfunc(g_utf8_collate(left->text, right->text));
  return (left->number > right->number) - (left->number < right->number);
}

static void set_up_cell(const Column *column, GtkListItem *item) {
  if (holds(column, 'l')) {
    gtk_list_item_set_child(item, ech_level_icon_new(column->table->session, 0));
    return;
  }
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", holds(column, 't') ? 0.0F : 1.0F, NULL);
  if (holds(column, 't')) {
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 8, "max-width-chars", 8,
                 NULL);
    ech_spell_out_when_cut(label);
  }
  gtk_widget_add_css_class(label, "numeric");
  gtk_list_item_set_child(item, label);
}

static void bind_cell(const Column *column, GtkListItem *item) {
  const Cell *cell = cell_of(column, gtk_list_item_get_item(item));
  GtkWidget *child = gtk_list_item_get_child(item);
  if (holds(column, 'l')) {
    ech_level_icon_set_level(child, (guint)cell->number);
    gtk_widget_set_tooltip_text(child, cell->text);
  } else {
    gtk_label_set_text(GTK_LABEL(child), cell->text);
  }
}

static void add_column(EchFigureTable *self, guint index, const char *title) {
  Column *column = g_memdup2(&(Column){self, index}, sizeof(Column));
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_object_set_data_full(G_OBJECT(factory), "column", column, g_free);
  g_signal_connect_swapped(factory, "setup", G_CALLBACK(set_up_cell), column);
  g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_cell), column);
  g_autoptr(GtkColumnViewColumn) shown = gtk_column_view_column_new(title, factory);
  g_autoptr(GtkSorter) sorter = GTK_SORTER(gtk_custom_sorter_new(compare_rows, column, NULL));
  gtk_column_view_column_set_sorter(shown, sorter);
  gtk_column_view_column_set_expand(shown, holds(column, 't'));
  gtk_column_view_append_column(self->view, shown);
}

int ech_figure_table_get_chosen(EchFigureTable *self) {
  gpointer item = gtk_single_selection_get_selected_item(self->selection);
  return item ? (int)row_of(item) : -1;
}

void ech_figure_table_choose(EchFigureTable *self, int row) {
  GListModel *model = G_LIST_MODEL(self->selection);
  for (guint position = 0; position < g_list_model_get_n_items(model); position++) {
    g_autoptr(GObject) item = g_list_model_get_item(model, position);
    if (row < 0 || row_of(item) == (guint)row) {
      self->choosing = TRUE;
      gtk_single_selection_set_selected(self->selection, position);
      self->choosing = FALSE;
      return;
    }
  }
}

static void announce_activation(EchFigureTable *self) { g_signal_emit_by_name(self, "activated"); }

static void announce_choice(EchFigureTable *self) {
  if (!self->choosing && ech_figure_table_get_chosen(self) >= 0)
    g_signal_emit_by_name(self, "chosen", (guint)ech_figure_table_get_chosen(self));
}

EchFigureTable *ech_figure_table_new(EchSession *session, const char *name, const char *types,
                                     const char *const *titles) {
  EchFigureTable *self = g_object_new(ECH_TYPE_FIGURE_TABLE, "vexpand", TRUE, NULL);
  self->session = g_object_ref(session);
  self->types = types;
  ech_set_accessible_name(self->view, name);
  for (guint i = 0; types[i]; i++)
    add_column(self, i, titles[i] ? _(titles[i]) : NULL);
  return self;
}

void ech_figure_table_add_number(EchFigureTable *self, double number, char *text) {
  Cell cell = {text, isnan(number) ? -INFINITY : number};
  g_array_append_val(self->added, cell);
}

void ech_figure_table_add_text(EchFigureTable *self, const char *text) {
  ech_figure_table_add_number(self, 0, g_strdup(text));
}

void ech_figure_table_add_amount(EchFigureTable *self, double number) {
  ech_figure_table_add_number(self, number, ech_format_amount(number));
}

void ech_figure_table_add_level(EchFigureTable *self, const EchProblem *problem, guint level) {
  ech_figure_table_add_number(self, level, g_strdup(ech_problem_get_level_name(problem, level)));
}

void ech_figure_table_show(EchFigureTable *self) {
  gtk_string_list_splice(self->rows, 0, g_list_model_get_n_items(G_LIST_MODEL(self->rows)), NULL);
  g_array_unref(self->cells);
  self->cells = self->added;
  self->added = cells_new();
  guint n_rows = self->cells->len / strlen(self->types);
  g_auto(GStrv) numbers = g_new0(char *, n_rows + 1);
  for (guint row = 0; row < n_rows; row++)
    numbers[row] = g_strdup_printf("%u", row);
  gtk_string_list_splice(self->rows, 0, 0, (const char *const *)numbers);
  gtk_adjustment_set_value(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view)), 0);
}

void ech_figure_table_set_title(EchFigureTable *self, guint column, const char *title) {
  g_autoptr(GtkColumnViewColumn) shown =
      g_list_model_get_item(gtk_column_view_get_columns(self->view), column);
  gtk_column_view_column_set_title(shown, title);
}

void ech_figure_table_show_column(EchFigureTable *self, guint column, gboolean visible) {
  g_autoptr(GtkColumnViewColumn) shown =
      g_list_model_get_item(gtk_column_view_get_columns(self->view), column);
  gtk_column_view_column_set_visible(shown, visible);
}

void ech_figure_table_sort(EchFigureTable *self, guint column, GtkSortType order) {
  g_autoptr(GtkColumnViewColumn) shown =
      g_list_model_get_item(gtk_column_view_get_columns(self->view), column);
  gtk_column_view_sort_by_column(self->view, shown, order);
}

static void ech_figure_table_finalize(GObject *object) {
  g_object_unref(ECH_FIGURE_TABLE(object)->session);
  g_array_unref(ECH_FIGURE_TABLE(object)->cells);
  g_array_unref(ECH_FIGURE_TABLE(object)->added);
  G_OBJECT_CLASS(ech_figure_table_parent_class)->finalize(object);
}

static void ech_figure_table_class_init(EchFigureTableClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_figure_table_finalize;
  g_signal_new("chosen", ECH_TYPE_FIGURE_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_UINT);
  g_signal_new("activated", ECH_TYPE_FIGURE_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void ech_figure_table_init(EchFigureTable *self) {
  self->cells = cells_new();
  self->added = cells_new();
  self->rows = gtk_string_list_new(NULL);
  self->view = GTK_COLUMN_VIEW(gtk_column_view_new(NULL));
  GtkSortListModel *sorted = gtk_sort_list_model_new(
      G_LIST_MODEL(self->rows), g_object_ref(gtk_column_view_get_sorter(self->view)));
  self->selection = gtk_single_selection_new(G_LIST_MODEL(sorted));
  gtk_single_selection_set_autoselect(self->selection, FALSE);
  gtk_column_view_set_model(self->view, GTK_SELECTION_MODEL(self->selection));
  g_object_unref(self->selection);
  gtk_column_view_set_reorderable(self->view, FALSE);
  gtk_widget_add_css_class(GTK_WIDGET(self->view), "data-table");
  ech_follow(self->selection, "selection-changed", announce_choice, self);
  ech_follow(self->view, "activate", announce_activation, self);
  adw_bin_set_child(ADW_BIN(self),
                    g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "has-frame", TRUE,
                                 "min-content-height", LEAST_HEIGHT, NULL));
}
