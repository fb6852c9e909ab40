#include "app/results/result-row.h"

#include "app/resources.h"
#include "app/widgets/level-widgets.h"
#include "app/widgets/widgets.h"

/* A label that may wrap is shaped many times over, and a drag changes hundreds of rows at once. */
#define MOST_UNWRAPPED_CHARS 22

struct _EchResultRow {
  GtkBox parent_instance;
  GtkWidget *icon;
  GtkLabel *title, *subtitle, *value;
};

G_DEFINE_FINAL_TYPE(EchResultRow, ech_result_row, GTK_TYPE_BOX)

GtkWidget *ech_result_row_new(EchSession *session) {
  EchResultRow *self = g_object_new(ECH_TYPE_RESULT_ROW, NULL);
  self->icon = ech_level_icon_new(session, 0);
  gtk_box_prepend(GTK_BOX(self), self->icon);
  return GTK_WIDGET(self);
}

void ech_result_row_show(EchResultRow *self, guint level, const char *title, const char *subtitle,
                         const char *value) {
  ech_level_icon_set_level(self->icon, level);
  gtk_widget_set_visible(self->icon, level > 0);
  ech_show_text(self->title, title);
  gboolean wraps = title && g_utf8_strlen(title, -1) > MOST_UNWRAPPED_CHARS;
  gtk_label_set_wrap(self->title, wraps);
  gtk_label_set_lines(self->title, wraps ? 2 : -1);
  ech_show_text(self->subtitle, subtitle);
  ech_show_text(self->value, value);
  g_autofree char *name = g_strjoin(": ", title, value ? value : subtitle, NULL);
  if (gtk_widget_get_parent(GTK_WIDGET(self)))
    ech_set_accessible_name(gtk_widget_get_parent(GTK_WIDGET(self)), name);
}

static void ech_result_row_class_init(EchResultRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "result-row.ui");
  gtk_widget_class_bind_template_child(widget_class, EchResultRow, title);
  gtk_widget_class_bind_template_child(widget_class, EchResultRow, subtitle);
  gtk_widget_class_bind_template_child(widget_class, EchResultRow, value);
}

static void ech_result_row_init(EchResultRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  ech_spell_out_when_cut(GTK_WIDGET(self->title));
  ech_spell_out_when_cut(GTK_WIDGET(self->subtitle));
}
