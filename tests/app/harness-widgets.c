/* Finding widgets on screen. */
#include "app/harness.h"

typedef gboolean (*Match)(GtkWidget *widget, gconstpointer data);

static GtkWidget *find_below(GtkWidget *widget, Match matches, gconstpointer data) {
  if (!gtk_widget_get_mapped(widget))
    return NULL;
  GtkWidget *found = matches(widget, data) ? widget : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
       child = gtk_widget_get_next_sibling(child))
    found = find_below(child, matches, data);
  return found;
}

GtkWidget *harness_find(gpointer root, Match matches, gconstpointer data) {
  if (root)
    return find_below(root, matches, data);
  GListModel *windows = gtk_window_get_toplevels();
  GtkWidget *found = NULL;
  /* The newest first, since a dialog hides what is behind it. */
  for (guint i = g_list_model_get_n_items(windows); i > 0 && !found; i--) {
    g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i - 1);
    found = find_below(window, matches, data);
  }
  return found;
}

static gboolean has_type(GtkWidget *widget, gconstpointer type) {
  return G_TYPE_CHECK_INSTANCE_TYPE(widget, *(const GType *)type);
}

GtkWidget *harness_find_type(gpointer root, GType type) {
  return harness_find(root, has_type, &type);
}

static gboolean has_name(GtkWidget *widget, gconstpointer name) {
  return g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), name) == 0 ||
         g_strcmp0(gtk_widget_get_name(widget), name) == 0;
}

GtkWidget *harness_find_named(gpointer root, const char *name) {
  return harness_find(root, has_name, name);
}

static gboolean is_text(GtkWidget *widget, gconstpointer text) {
  return g_strcmp0(gtk_widget_get_tooltip_text(widget), text) == 0 ||
         (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text));
}

static gboolean contains_text(GtkWidget *widget, gconstpointer text) {
  return GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text);
}

GtkWidget *harness_find_text(gpointer root, const char *text) {
  GtkWidget *exact = harness_find(root, is_text, text);
  return exact ? exact : harness_find(root, contains_text, text);
}

static gboolean is_control(GtkWidget *widget) {
  return GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) ||
         GTK_IS_SWITCH(widget) || GTK_IS_SCALE(widget) || GTK_IS_DROP_DOWN(widget) ||
         GTK_IS_ENTRY(widget) || GTK_IS_SPIN_BUTTON(widget) || GTK_IS_SEARCH_ENTRY(widget) ||
         GTK_IS_EDITABLE_LABEL(widget) || GTK_IS_TEXT_VIEW(widget);
}

/* A screen reader names these when the focus enters them. */
static gboolean needs_name_too(GtkWidget *widget) {
  GtkAccessibleRole role = gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget));
  return GTK_IS_COLUMN_VIEW(widget) || GTK_IS_PROGRESS_BAR(widget) ||
         (GTK_IS_LIST_VIEW(widget) && !GTK_IS_COLUMN_VIEW(gtk_widget_get_parent(widget)) &&
          !gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER) &&
          !gtk_widget_get_ancestor(widget, ADW_TYPE_COMBO_ROW)) ||
         (GTK_IS_DRAWING_AREA(widget) &&
          (gtk_widget_get_focusable(widget) || role == GTK_ACCESSIBLE_ROLE_IMG));
}

static gboolean has_accessible_name(GtkWidget *widget) {
  GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
  return gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
         gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
         ((GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget)) &&
          harness_find_type(widget, GTK_TYPE_LABEL));
}

static void list_unnamed(GtkWidget *widget, const char *path, GString *unnamed) {
  if (!gtk_widget_get_mapped(widget) || GTK_IS_WINDOW_CONTROLS(widget))
    return;
  g_autofree char *here = g_strconcat(path, "/", gtk_widget_get_name(widget), NULL);
  const char *tooltip = gtk_widget_get_tooltip_text(widget);
  if ((is_control(widget) || needs_name_too(widget)) && !has_accessible_name(widget))
    g_string_append_printf(unnamed, "%s (%s)\n", here, tooltip ? tooltip : "no tooltip");
  GtkPopover *popover =
      GTK_IS_MENU_BUTTON(widget) ? gtk_menu_button_get_popover(GTK_MENU_BUTTON(widget)) : NULL;
  if (popover)
    list_unnamed(GTK_WIDGET(popover), here, unnamed);
  if (is_control(widget))
    return;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    list_unnamed(child, here, unnamed);
}

void harness_assert_accessible(gpointer root) {
  g_autoptr(GString) unnamed = g_string_new(NULL);
  list_unnamed(root, "", unnamed);
  if (unnamed->len > 0)
    g_error("Controls with no accessible name:\n%s", unnamed->str);
}
