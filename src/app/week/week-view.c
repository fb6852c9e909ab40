#include "app/week/week-view.h"

#include "app/resources.h"
#include "app/week/roster-view.h"
#include "app/week/workforce-editor.h"
#include "model/kinds/kinds.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#define MAX_LISTED_BREACHES 12

struct _EchWeekView {
  GtkBox parent_instance;
  EchSession *session;
  EchRosterView *roster;
  GtkStack *pages, *roster_pages;
  GtkScrolledWindow *roster_window;
  GtkImage *verdict_icon;
  GtkLabel *verdict;
  EchWorkforceEditor *editor;
};

G_DEFINE_FINAL_TYPE(EchWeekView, ech_week_view, GTK_TYPE_BOX)

static char *list_breaches(const EchRosterScore *score, const char *separator) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(score->n_breaches, MAX_LISTED_BREACHES); i++)
    g_string_append_printf(text, "%s%s", i > 0 ? separator : "", score->breaches[i].message);
  return g_string_free(text, FALSE);
}

static void show_verdict(EchWeekView *self, const EchRosterScore *score) {
  gboolean broken = score->n_breaches > 0;
  g_autofree char *line = list_breaches(score, "  ");
  g_autofree char *lines = list_breaches(score, "\n");
  gtk_label_set_text(self->verdict,
                     broken
                         ? line
                         : _("Every job is staffed. Drag a shift to move it, or lift and drop it "
                             "with the space bar. Click a worker, or press F2, to give a name."));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->verdict), broken ? lines : NULL);
  gtk_image_set_from_icon_name(self->verdict_icon,
                               broken ? "dialog-warning-symbolic" : "object-select-symbolic");
  gtk_widget_set_css_classes(GTK_WIDGET(self->verdict_icon),
                             (const char *[]){broken ? "error" : "success", NULL});
  gtk_widget_set_css_classes(GTK_WIDGET(self->verdict),
                             (const char *[]){"caption", broken ? "error" : "dim-label", NULL});
}

static void on_changed(EchWeekView *self) {
  const EchRosterScore *score = ech_roster_view_get_score(self->roster);
  gtk_stack_set_visible_child_name(self->roster_pages, score != NULL ? "grid" : "none");
  if (score != NULL)
    show_verdict(self, score);

  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  ech_workforce_editor_set_workforce(self->editor, workforce);
  if (!ech_problem_has_places(problem) && ech_workforce_get_n_grades(workforce) == 0)
    gtk_stack_set_visible_child_name(self->pages, "editor");
}

static void on_replaced(EchWeekView *self) {
  gtk_stack_set_visible_child_name(self->pages, "roster");
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->roster_window), 0);
  on_changed(self);
}

static void on_edited(EchWeekView *self, const char *label) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(self->session));
  ech_problem_set_workforce(problem, ech_workforce_editor_get_workforce(self->editor));
  ech_session_commit_problem(self->session, problem, label);
}

static void on_solve(EchWeekView *self) { ech_session_solve(self->session); }

static void dispose(GObject *object) {
  EchWeekView *self = ECH_WEEK_VIEW(object);
  if (self->session != NULL) {
    g_signal_handlers_disconnect_by_data(self->session, self);
    g_signal_handlers_disconnect_by_data(self->editor, self);
  }
  g_clear_object(&self->session);
  G_OBJECT_CLASS(ech_week_view_parent_class)->dispose(object);
}

static void ech_week_view_class_init(EchWeekViewClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "week-view.ui");
  gtk_widget_class_bind_template_child(widget_class, EchWeekView, pages);
  gtk_widget_class_bind_template_child(widget_class, EchWeekView, roster_pages);
  gtk_widget_class_bind_template_child(widget_class, EchWeekView, roster_window);
  gtk_widget_class_bind_template_child(widget_class, EchWeekView, verdict_icon);
  gtk_widget_class_bind_template_child(widget_class, EchWeekView, verdict);
  gtk_widget_class_bind_template_child(widget_class, EchWeekView, editor);
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_solve);
}

static void ech_week_view_init(EchWeekView *self) {
  g_type_ensure(ECH_TYPE_WORKFORCE_EDITOR);
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *ech_week_view_new(EchSession *session) {
  EchWeekView *self = g_object_new(ECH_TYPE_WEEK_VIEW, NULL);
  self->session = g_object_ref(session);
  self->roster = ECH_ROSTER_VIEW(ech_roster_view_new(session));
  gtk_scrolled_window_set_child(self->roster_window, GTK_WIDGET(self->roster));
  ech_follow(session, "changed", on_changed, self);
  ech_follow(session, "replaced", on_replaced, self);
  on_replaced(self);
  return GTK_WIDGET(self);
}
