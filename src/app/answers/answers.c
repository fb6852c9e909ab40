#include "app/answers/answers.h"

#include "app/answers/page.h"

#include <glib/gi18n-lib.h>

static const EchQuestion *const questions[] = {&ech_curve_question, &ech_worth_question,
                                               &ech_left_out_question, &ech_scenarios_question,
                                               &ech_staff_question};

GtkWidget *ech_answers_new(EchSession *session) {
  GtkStack *pages = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE,
                                 "vexpand", TRUE, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(questions); i++)
    gtk_stack_add_titled(pages, ech_page_new(questions[i], session), NULL, _(questions[i]->tab));
  GtkWidget *tabs =
      g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", pages, "halign", GTK_ALIGN_CENTER, NULL);
  GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(box), "answers");
  gtk_box_append(box, tabs);
  gtk_box_append(box, GTK_WIDGET(pages));
  return GTK_WIDGET(box);
}
