#include "app/widgets/forms.h"

#include "model/kinds/kinds.h"

static gboolean drop_popover(gpointer popover) {
  if (gtk_widget_get_parent(popover))
    gtk_widget_unparent(popover);
  return G_SOURCE_REMOVE;
}

/* GTK 4.8 moves the focus only after the next frame, and never frees the popover if another widget
 * is hidden with the focus in it before then. */
static void hand_back_focus(GtkWidget *popover, GtkWidget *owner) {
  GtkRoot *root = gtk_widget_get_root(popover);
  GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
  if (focus && (focus == popover || gtk_widget_is_ancestor(focus, popover)) &&
      !(gtk_widget_get_mapped(owner) && gtk_widget_grab_focus(owner)))
    gtk_root_set_focus(root, NULL);
}

/* A menu closes before it runs its action, which it finds through its parent. */
static void on_closed(GtkWidget *popover) {
  g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, drop_popover, g_object_ref(popover), g_object_unref);
}

void ech_pop_up(GtkWidget *popover, GtkWidget *parent, EchPoint at) {
  GdkRectangle spot = {CLAMP(at.x, 0, gtk_widget_get_width(parent) - 1),
                       CLAMP(at.y, 0, gtk_widget_get_height(parent) - 1), 1, 1};
  gtk_widget_set_parent(popover, parent);
  gtk_popover_set_pointing_to(GTK_POPOVER(popover), &spot);
  GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(parent));
  g_signal_connect_object(popover, "closed", G_CALLBACK(hand_back_focus),
                          focus && gtk_widget_is_ancestor(focus, parent) ? focus : parent, 0);
  g_signal_connect(popover, "closed", G_CALLBACK(on_closed), NULL);
  gtk_popover_popup(GTK_POPOVER(popover));
}

void ech_pop_up_menu(GMenu *menu, GtkWidget *parent, EchPoint at) {
  if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
    return;
  GtkWidget *popover = gtk_popover_menu_new_from_model(G_MENU_MODEL(menu));
  gtk_popover_set_has_arrow(GTK_POPOVER(popover), FALSE);
  gtk_popover_set_position(GTK_POPOVER(popover), GTK_POS_RIGHT);
  gtk_widget_set_valign(popover, GTK_ALIGN_START);
  ech_pop_up(popover, parent, at);
}

static void append(GtkWidget *form, GtkWidget *left, GtkWidget *right) {
  GtkGrid *grid = GTK_GRID(gtk_popover_get_child(GTK_POPOVER(form)));
  gtk_grid_attach_next_to(grid, left, NULL, GTK_POS_BOTTOM, right ? 1 : 2, 1);
  if (right)
    gtk_grid_attach_next_to(grid, right, left, GTK_POS_RIGHT, 1, 1);
}

static GtkWidget *wrapping_label(const char *text, const char *style) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                  "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 32, NULL);
  gtk_widget_add_css_class(label, style);
  return label;
}

GtkWidget *ech_form_new(const char *heading) {
  GtkWidget *grid =
      g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, "margin-start", 6,
                   "margin-end", 6, "margin-top", 6, "margin-bottom", 6, NULL);
  GtkWidget *form = g_object_new(GTK_TYPE_POPOVER, "child", grid, NULL);
  gtk_accessible_update_property(GTK_ACCESSIBLE(form), GTK_ACCESSIBLE_PROPERTY_LABEL, heading, -1);
  append(form, wrapping_label(heading, "heading"), NULL);
  return form;
}

void ech_form_add_row(GtkWidget *form, const char *title, GtkWidget *control) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 1.0, "valign",
                                  GTK_ALIGN_START, "margin-top", GTK_IS_BOX(control) ? 4 : 8, NULL);
  gtk_widget_add_css_class(label, "dim-label");
  gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  append(form, label, control);
}

void ech_form_finish(GtkWidget *form, const char *verb, GCallback apply, gpointer data) {
  GtkWidget *error = wrapping_label("", "error");
  gtk_widget_set_visible(error, FALSE);
  g_object_set_data(G_OBJECT(form), "error", error);
  append(form, error, NULL);

  GtkWidget *button = gtk_button_new_with_mnemonic(verb);
  gtk_widget_add_css_class(button, "suggested-action");
  gtk_widget_set_halign(button, GTK_ALIGN_END);
  g_signal_connect_swapped(button, "clicked", apply, data);
  append(form, button, NULL);
  gtk_popover_set_default_widget(GTK_POPOVER(form), button);
}

void ech_form_show_error(GtkWidget *form, const char *message) {
  GtkWidget *error = g_object_get_data(G_OBJECT(form), "error");
  gtk_label_set_text(GTK_LABEL(error), message);
  gtk_widget_set_visible(error, TRUE);
}

GtkWidget *ech_choice_new(const char *const *labels, guint count, guint chosen) {
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                "accessible-role", GTK_ACCESSIBLE_ROLE_RADIO_GROUP, NULL);
  for (guint i = 0; i < count; i++)
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_CHECK_BUTTON, "label", labels[i], "group",
                                gtk_widget_get_first_child(box), "active", i == chosen, NULL));
  return box;
}

GtkWidget *ech_level_choice_new(const EchProblem *problem, const char *any, guint chosen) {
  const char *labels[ECH_MAX_LEVELS + 1] = {any};
  guint n_levels = ech_problem_get_n_levels(problem);
  for (guint level = 1; level <= n_levels; level++)
    labels[level] = ech_problem_get_level_name(problem, level);

  /* A supply site is always on some level: the last, unless it says otherwise. */
  gboolean needs_level = ech_problem_has_chains(problem);
  GtkWidget *choice =
      ech_choice_new(labels, n_levels + 1, needs_level && !chosen ? n_levels : chosen);
  gtk_widget_set_visible(gtk_widget_get_first_child(choice), !needs_level);
  return choice;
}

guint ech_choice_get(GtkWidget *choice) {
  guint index = 0;
  for (GtkWidget *button = gtk_widget_get_first_child(choice); button;
       button = gtk_widget_get_next_sibling(button), index++)
    if (gtk_check_button_get_active(GTK_CHECK_BUTTON(button)))
      return index;
  return G_MAXUINT;
}

void ech_name_control(GtkWidget *control, const char *name) {
  gtk_widget_set_tooltip_text(control, name);
  gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}
