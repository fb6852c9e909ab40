#include "app/widgets/choice-button.h"

#include "app/resources.h"
#include "app/widgets/widgets.h"

struct _EchChoiceButton {
  GtkButton parent_instance;
  guint value;
  GtkLabel *title, *description;
};

G_DEFINE_FINAL_TYPE(EchChoiceButton, ech_choice_button, GTK_TYPE_BUTTON)

GtkWidget *ech_choice_button_new(const char *title, const char *description, guint value) {
  EchChoiceButton *self = g_object_new(ECH_TYPE_CHOICE_BUTTON, NULL);
  self->value = value;
  gtk_label_set_text(self->title, title);
  ech_set_accessible_name(self, title);
  ech_choice_button_set_description(self, description);
  return GTK_WIDGET(self);
}

void ech_choice_button_set_description(EchChoiceButton *self, const char *description) {
  gtk_label_set_text(self->description, description);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 description, -1);
}

guint ech_choice_button_get_value(EchChoiceButton *self) { return self->value; }

static void ech_choice_button_class_init(EchChoiceButtonClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "choice-button.ui");
  gtk_widget_class_bind_template_child(widget_class, EchChoiceButton, title);
  gtk_widget_class_bind_template_child(widget_class, EchChoiceButton, description);
}

static void ech_choice_button_init(EchChoiceButton *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
