#include "app/answers/page.h"

#include "app/answers/widgets.h"
#include "app/background.h"
#include "app/settings.h"

#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

typedef struct {
  EchAnswer answer;
  const EchQuestion *question;
} Asking;

struct _EchPage {
  AdwBin parent_instance;
  const EchQuestion *question;
  EchPageView *view;
  Asking *shown, *pending;
  gboolean interrupted; /* the view is prepared for an answer that never came */
  GtkStack *screens;
  GtkWidget *answered, *unsolved, *outdated, *spinner, *failure;
};

G_DEFINE_FINAL_TYPE(EchPage, ech_page, ADW_TYPE_BIN)

static void clear_asking(gpointer data) {
  Asking *asking = data;
  asking->question->clear_result(asking->answer.result);
  g_free(asking->answer.result);
  g_object_unref(asking->answer.cancellable);
  ech_project_unref(asking->answer.project);
}

static void asking_unref(gpointer asking) { g_rc_box_release_full(asking, clear_asking); }

static void compute(gpointer data, GError **error) {
  Asking *asking = data;
  asking->question->compute(&asking->answer, error);
}

static void abandon_pending(EchPage *self) {
  if (!self->pending)
    return;
  self->interrupted = TRUE;
  g_cancellable_cancel(self->pending->answer.cancellable);
  g_clear_pointer(&self->pending, asking_unref);
}

static void show_answer(gpointer owner, gpointer data, const GError *error) {
  EchPage *self = owner;
  Asking *before = g_steal_pointer(&self->shown);
  self->shown = g_steal_pointer(&self->pending);
  self->view->answer = &self->shown->answer;
  gtk_spinner_stop(GTK_SPINNER(self->spinner));
  gtk_label_set_text(GTK_LABEL(self->failure), error ? error->message : "");
  gtk_widget_set_visible(self->failure, error != NULL);
  self->question->show(self->view);
  g_clear_pointer(&before, asking_unref);
}

gboolean ech_question_applies(const EchQuestion *question, const EchProblem *problem) {
  if (question->applies)
    return question->applies(problem);
  return question->needs_no_sites || ech_problem_get_n_levels(problem) > 0;
}

void ech_page_restart(EchPage *self) {
  static const EchBackgroundWork work = {compute, show_answer, asking_unref};
  const EchProject *project = ech_session_get_project(self->view->session);
  abandon_pending(self);
  if (!ech_project_get_plan(project) ||
      !ech_question_applies(self->question, ech_project_get_problem(project)))
    return;
  self->interrupted = FALSE;
  self->pending = g_rc_box_new(Asking);
  *self->pending = (Asking){{ech_project_ref(project), ech_project_get_problem(project),
                             ech_project_get_plan(project), ech_settings_use_miles(),
                             g_cancellable_new(), g_malloc0(self->question->result_size)},
                            self->question};
  if (self->question->prepare)
    self->question->prepare(self->view, &self->pending->answer);
  gtk_spinner_start(GTK_SPINNER(self->spinner));
  ech_background_run(&work, self, self->pending->answer.cancellable,
                     g_rc_box_acquire(self->pending));
}

gboolean ech_answer_is_about(const EchAnswer *answer, const EchProject *project) {
  return answer->problem == ech_project_get_problem(project) &&
         answer->plan == ech_project_get_plan(project);
}

static gboolean still_holds(EchPage *self, const Asking *asking) {
  return asking && asking->answer.miles == ech_settings_use_miles() &&
         (self->question->holds ? self->question->holds : ech_answer_is_about)(
             &asking->answer, ech_session_get_project(self->view->session));
}

static GtkWidget *choose_screen(EchPage *self) {
  EchSession *session = self->view->session;
  if (!ech_road_costs_are_current(ech_session_get_problem(session), NULL))
    return self->outdated;
  return ech_session_get_plan(session) ? self->answered : self->unsolved;
}

static void refresh(EchPage *self) {
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  EchSession *session = self->view->session;
  GtkWidget *screen = choose_screen(self);
  gtk_stack_set_visible_child(self->screens, screen);
  if (screen != self->answered || ech_session_is_solving(session) ||
      ech_session_is_previewing(session))
    abandon_pending(self);
  else if (self->interrupted || !still_holds(self, self->pending ? self->pending : self->shown))
    ech_page_restart(self);
}

void ech_page_connect(gpointer view, gpointer source, const char *signal, GCallback handler) {
  GClosure *closure = g_cclosure_new_swap(handler, view, NULL);
  g_object_watch_closure(G_OBJECT(((EchPageView *)view)->page), closure);
  g_signal_connect_closure(source, signal, closure, FALSE);
}

static GtkWidget *new_unsolved_screen(const EchQuestion *question) {
  GtkWidget *solve = gtk_button_new_with_label(_("Solve"));
  gtk_actionable_set_action_name(GTK_ACTIONABLE(solve), "win.solve");
  gtk_widget_set_halign(solve, GTK_ALIGN_CENTER);
  gtk_widget_add_css_class(solve, "pill");
  return g_object_new(ADW_TYPE_STATUS_PAGE, "title", _(question->heading), "description",
                      _("There is no plan yet: solve first."), "child", solve, NULL);
}

GtkWidget *ech_page_new(const EchQuestion *question, EchSession *session) {
  EchPage *self = g_object_new(ECH_TYPE_PAGE, NULL);
  self->question = question;
  self->view = g_malloc0(question->view_size);
  *self->view = (EchPageView){self, g_object_ref(session)};

  GtkBox *content =
      g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 10, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(content), "answer");
  self->spinner = gtk_spinner_new();
  gtk_box_append(content,
                 ech_row_of(ech_text_new(_(question->heading), "title-3"), self->spinner, NULL));
  self->failure = ech_text_new("", "warning-card");
  gtk_widget_hide(self->failure);
  gtk_box_append(content, self->failure);
  question->build(self->view, content);

  self->answered = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", content, NULL);
  self->unsolved = new_unsolved_screen(question);
  self->outdated = g_object_new(ADW_TYPE_STATUS_PAGE, "title", _(question->heading), "description",
                                _("The road costs must be brought up to date first."), NULL);
  self->screens = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
  gtk_stack_add_child(self->screens, self->unsolved);
  gtk_stack_add_child(self->screens, self->outdated);
  gtk_stack_add_child(self->screens, self->answered);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->screens));

  g_signal_connect_after(self, "map", G_CALLBACK(refresh), NULL);
  g_signal_connect(self, "unmap", G_CALLBACK(abandon_pending), NULL);
  ech_follow(session, "changed", refresh, self);
  ech_follow(session, "solving-changed", refresh, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, refresh, self);
  return GTK_WIDGET(self);
}

static void ech_page_finalize(GObject *object) {
  EchPage *self = ECH_PAGE(object);
  abandon_pending(self);
  g_clear_pointer(&self->shown, asking_unref);
  if (self->question->clear_view)
    self->question->clear_view(self->view);
  g_object_unref(self->view->session);
  g_free(self->view);
  G_OBJECT_CLASS(ech_page_parent_class)->finalize(object);
}

static void ech_page_class_init(EchPageClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_page_finalize;
}

static void ech_page_init(EchPage *self) {}
