#include "app/import/filters-group.h"

#include "app/import/zone-menu.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

#define VALUE_CHARACTERS 22

typedef struct {
  guint column;
  GtkWidget *row, *remove_button;
  GtkDropDown *menu;
  GPtrArray *values; /* those of the menu, after "All rows" */
} Line;

struct _EchFiltersGroup {
  AdwPreferencesGroup parent_instance;
  EchImportOptions *options;
  GPtrArray *lines;

  GtkDropDown *column_menu;
  gboolean showing;
};

G_DEFINE_FINAL_TYPE(EchFiltersGroup, ech_filters_group, ADW_TYPE_PREFERENCES_GROUP)

static void free_line(gpointer line) {
  g_ptr_array_unref(((Line *)line)->values);
  g_free(line);
}

static const Line *find_line(EchFiltersGroup *self, gpointer control) {
  for (guint i = 0; i < self->lines->len; i++) {
    const Line *line = self->lines->pdata[i];
    if (line->menu == control || line->remove_button == control)
      return line;
  }
  return NULL;
}

static void on_value_chosen(EchFiltersGroup *self, GParamSpec *property, GtkDropDown *menu) {
  const Line *line = self->showing ? NULL : find_line(self, menu);
  guint selected = gtk_drop_down_get_selected(menu);
  if (!line || selected == GTK_INVALID_LIST_POSITION)
    return;
  /* Past the values stands the reader's own rule, such as the latest of each place. */
  if (selected > line->values->len)
    ech_import_options_remove_filter(self->options, (int)line->column);
  else
    ech_import_options_set_filter(self->options, line->column,
                                  selected ? line->values->pdata[selected - 1] : NULL);
  g_signal_emit_by_name(self, "changed");
}

static void on_remove(EchFiltersGroup *self, GtkButton *button) {
  ech_import_options_remove_filter(self->options, (int)find_line(self, button)->column);
  gtk_widget_grab_focus(GTK_WIDGET(self->column_menu));
  g_signal_emit_by_name(self, "changed");
}

static void on_column_chosen(EchFiltersGroup *self) {
  guint selected = gtk_drop_down_get_selected(self->column_menu);
  if (self->showing || selected == 0 || selected == GTK_INVALID_LIST_POSITION)
    return;
  gboolean is_shown = FALSE;
  for (guint i = 0; i < self->lines->len; i++)
    is_shown |= ((Line *)self->lines->pdata[i])->column == selected - 1;
  if (!is_shown)
    ech_import_options_set_filter(self->options, selected - 1, NULL);
  g_signal_emit_by_name(self, "changed");
}

static void bind_text(GtkListItemFactory *factory, GtkListItem *item, gpointer characters) {
  const char *text = gtk_string_object_get_string(gtk_list_item_get_item(item));
  gtk_list_item_set_child(item,
                          g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                       PANGO_ELLIPSIZE_END, "single-line-mode", TRUE,
                                       "max-width-chars", GPOINTER_TO_INT(characters), NULL));
}

static GtkListItemFactory *new_factory(int characters) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "bind", G_CALLBACK(bind_text), GINT_TO_POINTER(characters));
  return factory;
}

static GtkDropDown *add_menu(GtkWidget *row, const char *name, const char *label) {
  GtkDropDown *menu = GTK_DROP_DOWN(
      gtk_drop_down_new(NULL, gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string")));
  GtkListItemFactory *brief = new_factory(VALUE_CHARACTERS),
                     *full = new_factory(3 * VALUE_CHARACTERS);
  g_object_set(menu, "name", name, "valign", GTK_ALIGN_CENTER, "enable-search", TRUE, "factory",
               brief, "list-factory", full, NULL);
  g_object_unref(brief);
  g_object_unref(full);
  ech_zone_menu_init(menu);
  ech_set_accessible_name(menu, label);
  adw_action_row_add_suffix(ADW_ACTION_ROW(row), GTK_WIDGET(menu));
  return menu;
}

/* Leaves a menu that offers these already alone, so that it stays open and keeps the focus. */
static void offer(GtkDropDown *menu, GPtrArray *texts, guint selected) {
  if (!ech_menu_offers(menu, texts)) {
    g_ptr_array_add(texts, NULL);
    g_autoptr(GtkStringList) list = gtk_string_list_new((const char *const *)texts->pdata);
    gtk_drop_down_set_model(menu, G_LIST_MODEL(list));
  }
  gtk_drop_down_set_selected(menu, selected);
}

static Line *add_line(EchFiltersGroup *self, guint column, const char *header) {
  g_autofree char *title = g_markup_escape_text(header, -1);
  g_autofree char *label = g_strdup_printf(_("Rows to read by “%s”"), header);
  g_autofree char *remove = g_strdup_printf(_("Remove the filter on “%s”"), header);
  g_autofree char *name = g_strdup_printf("filter_%u", column);
  Line *line = g_new(Line, 1);
  *line = (Line){
      column,
      g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "title-lines", 2, "focusable", FALSE, NULL),
      g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "has-frame", FALSE,
                   "valign", GTK_ALIGN_CENTER, "tooltip-text", remove, NULL),
      .values = g_ptr_array_new_with_free_func(g_free)};
  line->menu = add_menu(line->row, name, label);
  ech_set_accessible_name(line->remove_button, remove);
  adw_action_row_add_suffix(ADW_ACTION_ROW(line->row), line->remove_button);
  g_signal_connect_swapped(line->menu, "notify::selected", G_CALLBACK(on_value_chosen), self);
  g_signal_connect_swapped(line->remove_button, "clicked", G_CALLBACK(on_remove), self);
  adw_preferences_group_add(ADW_PREFERENCES_GROUP(self), line->row);
  g_ptr_array_add(self->lines, line);
  return line;
}

/* "5-9" comes before "10-14". */
static int compare_values(gconstpointer a, gconstpointer b) {
  g_autofree char *left = g_utf8_collate_key_for_filename(*(const char *const *)a, -1);
  g_autofree char *right = g_utf8_collate_key_for_filename(*(const char *const *)b, -1);
  return strcmp(left, right);
}

static void show_line(Line *line, const EchImportFilter *filter) {
  g_ptr_array_set_size(line->values, 0);
  for (const char *const *value = filter->values; *value; value++)
    g_ptr_array_add(line->values, g_strdup(*value));
  g_ptr_array_sort(line->values, compare_values);
  g_autoptr(GPtrArray) texts = g_ptr_array_new();
  g_ptr_array_add(texts, _("All rows"));
  guint selected = 0;
  for (guint i = 0; i < line->values->len; i++) {
    char *value = line->values->pdata[i];
    selected = g_strcmp0(value, filter->kept) == 0 ? texts->len : selected;
    g_ptr_array_add(texts, *value ? value : _("(empty)"));
  }
  if (filter->kept && selected == 0) {
    selected = texts->len;
    g_ptr_array_add(texts, (gpointer)filter->kept);
  }
  offer(line->menu, texts, selected);
  gtk_widget_set_visible(line->remove_button, !filter->is_automatic);
}

static gboolean has_filter(const EchImportFilter *filters, guint count, guint column) {
  for (guint i = 0; i < count; i++)
    if (filters[i].column == column)
      return TRUE;
  return FALSE;
}

static Line *get_line(EchFiltersGroup *self, guint column, const char *header) {
  for (guint i = 0; i < self->lines->len; i++)
    if (((Line *)self->lines->pdata[i])->column == column)
      return self->lines->pdata[i];
  return add_line(self, column, header);
}

void ech_filters_group_show(EchFiltersGroup *self, const EchImport *import,
                            EchImportOptions *options) {
  self->options = options;
  self->showing = TRUE;
  const char *const *headers = ech_import_get_headers(import);
  g_autoptr(GPtrArray) columns = g_ptr_array_new();
  g_ptr_array_add(columns, _("Choose a column"));
  for (const char *const *header = headers; *header; header++)
    g_ptr_array_add(columns, (gpointer)*header);
  gboolean is_same_table = ech_menu_offers(self->column_menu, columns);
  offer(self->column_menu, columns, 0);

  guint count = 0;
  const EchImportFilter *filters = ech_import_get_filters(import, &count);
  for (guint i = self->lines->len; i-- > 0;) {
    const Line *line = self->lines->pdata[i];
    if (is_same_table && has_filter(filters, count, line->column))
      continue;
    adw_preferences_group_remove(ADW_PREFERENCES_GROUP(self), line->row);
    g_ptr_array_remove_index(self->lines, i);
  }
  for (guint i = 0; i < count; i++)
    show_line(get_line(self, filters[i].column, headers[filters[i].column]), &filters[i]);
  self->showing = FALSE;
}

static void dispose(GObject *object) {
  /* Menus report a change of selection as they lose their models. */
  ECH_FILTERS_GROUP(object)->showing = TRUE;
  G_OBJECT_CLASS(ech_filters_group_parent_class)->dispose(object);
}

static void finalize(GObject *object) {
  g_ptr_array_unref(ECH_FILTERS_GROUP(object)->lines);
  G_OBJECT_CLASS(ech_filters_group_parent_class)->finalize(object);
}

static void ech_filters_group_class_init(EchFiltersGroupClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_signal_new("changed", ECH_TYPE_FILTERS_GROUP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void ech_filters_group_init(EchFiltersGroup *self) {
  self->lines = g_ptr_array_new_with_free_func(free_line);
  GtkWidget *row =
      g_object_new(ADW_TYPE_ACTION_ROW, "title", _("Filter rows by"), "focusable", FALSE, NULL);
  self->column_menu = add_menu(row, "filter_column", _("Filter rows by"));
  g_signal_connect_swapped(self->column_menu, "notify::selected", G_CALLBACK(on_column_chosen),
                           self);
  adw_preferences_group_add(ADW_PREFERENCES_GROUP(self), row);
}
