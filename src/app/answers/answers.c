#include "app/answers/answers.h"

#include "app/answers/page.h"

#include <glib/gi18n-lib.h>

static const EchQuestion *const questions[] = {&ech_curve_question,         &ech_trade_off_question,
                                               &ech_contributions_question, &ech_left_out_question,
                                               &ech_scenarios_question,     &ech_staff_question};

/* The first question that applies takes over when the one on show goes, or the kind is another. */
static void offer_questions(GtkStack *pages, EchSession *session) {
  GtkWidget *first = NULL;
  gboolean changed = FALSE;
  for (guint i = 0; i < G_N_ELEMENTS(questions); i++) {
    GtkWidget *child = gtk_stack_get_child_by_name(pages, questions[i]->tab);
    GtkStackPage *page = gtk_stack_get_page(pages, child);
    gboolean applies = ech_question_applies(questions[i], ech_session_get_problem(session));
    changed |= applies != gtk_stack_page_get_visible(page) &&
               (i == 0 || child == gtk_stack_get_visible_child(pages));
    gtk_stack_page_set_visible(page, applies);
    if (applies && !first)
      first = child;
  }
  if (changed)
    gtk_stack_set_visible_child(pages, first);
}

GtkWidget *ech_answers_new(EchSession *session) {
  GtkStack *pages = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE,
                                 "vexpand", TRUE, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(questions); i++)
    gtk_stack_add_titled(pages, ech_page_new(questions[i], session), questions[i]->tab,
                         _(questions[i]->tab));
  ech_follow(session, "changed", offer_questions, pages);
  GtkWidget *tabs =
      g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", pages, "halign", GTK_ALIGN_CENTER, NULL);
  GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(box), "answers");
  gtk_box_append(box, tabs);
  gtk_box_append(box, GTK_WIDGET(pages));
  return GTK_WIDGET(box);
}
