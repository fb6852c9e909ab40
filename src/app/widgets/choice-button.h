/* A button with a title and a line that explains it. */
#pragma once

#include <gtk/gtk.h>

#define ECH_TYPE_CHOICE_BUTTON (ech_choice_button_get_type())
G_DECLARE_FINAL_TYPE(EchChoiceButton, ech_choice_button, ECH, CHOICE_BUTTON, GtkButton)

/* Texts are plain. `value` tells apart the buttons that share a handler. */
GtkWidget *ech_choice_button_new(const char *title, const char *description, guint value);
void ech_choice_button_set_description(EchChoiceButton *self, const char *description);
guint ech_choice_button_get_value(EchChoiceButton *self);
