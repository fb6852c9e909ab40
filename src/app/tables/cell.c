#include "app/tables/cell.h"

#include "app/widgets/widgets.h"

struct _EchEditableCell {
  GtkBox parent;
  GtkWidget *label;
  GtkWidget *field; /* made at the first edit: a table has a thousand cells */
  char *id;         /* set while editing */
};

G_DEFINE_FINAL_TYPE(EchEditableCell, ech_editable_cell, GTK_TYPE_BOX)

static guint edited_signal;

void ech_editable_cell_cancel(EchEditableCell *self) {
  if (!self->id)
    return;
  g_clear_pointer(&self->id, g_free);
  gboolean had_focus = gtk_widget_is_focus(self->field);
  gtk_widget_set_can_focus(self->field, FALSE);
  /* The cell's parent is the column view's wrapper, and above that is the row. */
  if (had_focus)
    gtk_widget_grab_focus(gtk_widget_get_parent(gtk_widget_get_parent(GTK_WIDGET(self))));
  gtk_widget_set_visible(self->field, FALSE);
  gtk_widget_set_visible(self->label, TRUE);
}

static gboolean submit(EchEditableCell *self, int step) {
  g_autofree char *id = g_strdup(self->id);
  gboolean accepted = FALSE;
  g_signal_emit(self, edited_signal, 0, id, gtk_editable_get_text(GTK_EDITABLE(self->field)), step,
                &accepted);
  if (accepted)
    ech_editable_cell_cancel(self);
  else
    gtk_widget_add_css_class(self->field, "error");
  return accepted;
}

static void on_activate(EchEditableCell *self) { submit(self, 0); }

static gboolean on_key(EchEditableCell *self, guint key) {
  if (key == GDK_KEY_Escape)
    ech_editable_cell_cancel(self);
  else if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
    submit(self, key == GDK_KEY_Tab ? 1 : -1);
  else
    return FALSE;
  return TRUE;
}

static gboolean finish_if_left(gpointer data) {
  EchEditableCell *self = data;
  if (self->id && !gtk_widget_is_focus(self->field) && !submit(self, 0))
    ech_editable_cell_cancel(self);
  return G_SOURCE_REMOVE;
}

/* Widgets may not be hidden in the middle of a change of focus. */
static void on_leave(EchEditableCell *self) {
  g_idle_add_full(G_PRIORITY_DEFAULT, finish_if_left, g_object_ref(self), g_object_unref);
}

static void make_field(EchEditableCell *self) {
  self->field = g_object_new(GTK_TYPE_TEXT, "hexpand", TRUE, "width-chars", 1, "xalign",
                             gtk_inscription_get_xalign(GTK_INSCRIPTION(self->label)), NULL);
  g_signal_connect_swapped(self->field, "activate", G_CALLBACK(on_activate), self);
  GtkEventController *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(self->field, keys);
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_leave), self);
  gtk_widget_add_controller(self->field, focus);
  gtk_box_append(GTK_BOX(self), self->field);
}

void ech_editable_cell_edit(EchEditableCell *self, const char *id, const char *title,
                            const char *text) {
  if (!self->field)
    make_field(self);
  g_free(self->id);
  self->id = g_strdup(id);
  gtk_editable_set_text(GTK_EDITABLE(self->field), text);
  ech_set_accessible_name(self->field, title);
  gtk_widget_remove_css_class(self->field, "error");
  gtk_widget_set_visible(self->label, FALSE);
  gtk_widget_set_visible(self->field, TRUE);
  gtk_widget_set_can_focus(self->field, TRUE);
  gtk_widget_grab_focus(self->field);
}

void ech_editable_cell_set_text(EchEditableCell *self, const char *text) {
  gtk_inscription_set_text(GTK_INSCRIPTION(self->label), text);
}

static void dispose(GObject *object) {
  g_clear_pointer(&ECH_EDITABLE_CELL(object)->id, g_free);
  G_OBJECT_CLASS(ech_editable_cell_parent_class)->dispose(object);
}

static void ech_editable_cell_class_init(EchEditableCellClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  edited_signal = g_signal_new("edited", ECH_TYPE_EDITABLE_CELL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_BOOLEAN, 3, G_TYPE_STRING, G_TYPE_STRING, G_TYPE_INT);
}

static void ech_editable_cell_init(EchEditableCell *self) {
  self->label = g_object_new(GTK_TYPE_INSCRIPTION, "hexpand", TRUE, "text-overflow",
                             GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
  gtk_box_append(GTK_BOX(self), self->label);
}

GtkWidget *ech_editable_cell_new(gboolean numeric) {
  EchEditableCell *self = g_object_new(ECH_TYPE_EDITABLE_CELL, NULL);
  gtk_inscription_set_xalign(GTK_INSCRIPTION(self->label), numeric ? 1 : 0);
  if (numeric)
    gtk_widget_add_css_class(GTK_WIDGET(self), "numeric");
  return GTK_WIDGET(self);
}
