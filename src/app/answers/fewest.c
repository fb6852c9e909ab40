#include "app/answers/fewest.h"

#include "app/answers/widgets.h"
#include "app/background.h"
#include "app/panels/widgets.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>

#define USUAL_PERCENT 90

#define ECH_TYPE_FEWEST_ROW (ech_fewest_row_get_type())
G_DECLARE_FINAL_TYPE(EchFewestRow, ech_fewest_row, ECH, FEWEST_ROW, GtkBox)

struct _EchFewestRow {
  GtkBox parent_instance;
  EchSession *session;
  GtkDropDown *levels;
  GtkWidget *percent, *verdict;
  GCancellable *cancellable;
  EchProblem *answered; /* the problem that the verdict is about */
};

G_DEFINE_FINAL_TYPE(EchFewestRow, ech_fewest_row, GTK_TYPE_BOX)

typedef struct {
  EchProject *project;
  guint level;
  double share;
  GCancellable *cancellable;
  EchFewest *fewest;
} Search;

void ech_adopt_point(EchSession *session, const EchCurvePoint *point) {
  g_autoptr(EchProject) project = ech_session_edit(session);
  ech_project_set_problem(project, point->problem);
  ech_project_set_solved_plan(project, point->plan);
  ech_session_commit(session, project, _("Adopt a plan"));
}

/* Takes the text, which stays until the problem changes. */
static void say(EchFewestRow *self, const EchProblem *problem, char *text) {
  g_autoptr(EchProblem) before = self->answered;
  self->answered = ech_problem_ref(problem);
  ech_text_take(self->verdict, text);
  gtk_widget_show(self->verdict);
}

static void search(gpointer data, GError **error) {
  Search *job = data;
  job->fewest =
      ech_fewest_find(ech_project_get_problem(job->project), ech_project_get_options(job->project),
                      job->level, job->share, job->cancellable, error);
}

static void show_fewest(gpointer self, gpointer data, const GError *error) {
  const Search *job = data;
  if (error) {
    say(self, ech_project_get_problem(job->project), g_strdup(error->message));
    return;
  }
  const EchCurvePoint *point = &job->fewest->point;
  ech_adopt_point(ECH_FEWEST_ROW(self)->session, point);
  say(self, point->problem,
      g_strdup_printf(job->fewest->proved ? _("%u will do, and it is proved that fewer cannot.")
                                          : _("%u will do, and no plan with fewer was found."),
                      point->count));
}

static void search_free(gpointer data) {
  Search *job = data;
  ech_project_unref(job->project);
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->fewest, ech_fewest_free);
  g_free(job);
}

static void forget(EchFewestRow *self) {
  g_cancellable_cancel(self->cancellable);
  g_clear_object(&self->cancellable);
  gtk_widget_hide(self->verdict);
}

static void start(EchFewestRow *self) {
  static const EchBackgroundWork work = {search, show_fewest, search_free};
  forget(self);
  self->cancellable = g_cancellable_new();
  gtk_spin_button_update(GTK_SPIN_BUTTON(self->percent));
  Search job = {ech_session_edit(self->session), gtk_drop_down_get_selected(self->levels) + 1,
                gtk_spin_button_get_value(GTK_SPIN_BUTTON(self->percent)) / 100,
                g_object_ref(self->cancellable)};
  if (job.level == 0 || job.level > ech_problem_get_n_levels(ech_project_get_problem(job.project)))
    job.level = 1;
  say(self, ech_project_get_problem(job.project), g_strdup(_("Searching…")));
  ech_background_run(&work, self, self->cancellable, g_memdup2(&job, sizeof job));
}

static void follow_problem(EchFewestRow *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  gtk_widget_set_visible(GTK_WIDGET(self), ech_problem_has_reach(problem));
  if (problem != self->answered)
    forget(self);
}

GtkWidget *ech_fewest_row_new(EchSession *session, GtkDropDown *levels) {
  EchFewestRow *self = g_object_new(ECH_TYPE_FEWEST_ROW, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "spacing", 8, NULL);
  self->session = g_object_ref(session);
  self->levels = levels;
  ech_follow(session, "changed", follow_problem, self);
  g_signal_connect(self, "unmap", G_CALLBACK(forget), NULL);
  follow_problem(self);
  return GTK_WIDGET(self);
}

static void ech_fewest_row_finalize(GObject *object) {
  EchFewestRow *self = ECH_FEWEST_ROW(object);
  g_object_unref(self->session);
  g_clear_object(&self->cancellable);
  g_clear_pointer(&self->answered, ech_problem_unref);
  G_OBJECT_CLASS(ech_fewest_row_parent_class)->finalize(object);
}

static void ech_fewest_row_class_init(EchFewestRowClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_fewest_row_finalize;
}

static void ech_fewest_row_init(EchFewestRow *self) {
  const char *question = _("Share to cover, in per cent");
  GtkWidget *find = gtk_button_new_with_label(_("Find the Fewest"));
  self->percent = gtk_spin_button_new_with_range(1, 100, 1);
  gtk_spin_button_set_digits(GTK_SPIN_BUTTON(self->percent), 1);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->percent), USUAL_PERCENT);
  ech_set_accessible_name(self->percent, question);
  ech_ignore_wheel(self->percent);
  self->verdict = ech_text_new("", "verdict");
  gtk_box_append(GTK_BOX(self),
                 ech_row_of(ech_text_new(question, NULL), self->percent, find, NULL));
  gtk_box_append(GTK_BOX(self), self->verdict);
  ech_follow(find, "clicked", start, self);
}
