#include "app/answers/fewest.h"

#include "analysis/counts.h"
#include "app/answers/plan-chart.h"
#include "app/answers/widgets.h"
#include "app/background.h"
#include "app/settings.h"
#include "app/widgets/widgets.h"
#include "model/kinds/kinds.h"
#include "model/plan-private.h"
#include "model/rules.h"
#include "render/plan-axes.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>

#define USUAL_PERCENT 90
#define MAX_DISTANCE 1e9

#define ECH_TYPE_FEWEST_ROW (ech_fewest_row_get_type())
G_DECLARE_FINAL_TYPE(EchFewestRow, ech_fewest_row, ECH, FEWEST_ROW, GtkBox)

struct _EchFewestRow {
  GtkBox parent_instance;
  EchSession *session;
  GtkDropDown *levels;
  GtkWidget *question, *target, *verdict;
  GCancellable *cancellable;
  EchProblem *answered; /* the problem that the verdict is about */
};

G_DEFINE_FINAL_TYPE(EchFewestRow, ech_fewest_row, GTK_TYPE_BOX)

typedef struct {
  EchProject *project;
  guint level;
  double target; /* a share, or a distance */
  GCancellable *cancellable;
  EchFewest *fewest;
} Search;

/* Takes the text, which stays until the problem changes. */
static void say(EchFewestRow *self, const EchProblem *problem, char *text) {
  g_autoptr(EchProblem) before = self->answered;
  self->answered = ech_problem_ref(problem);
  ech_text_take(self->verdict, text);
  gtk_widget_show(self->verdict);
}

static void search(gpointer data, GError **error) {
  Search *job = data;
  const EchProblem *problem = ech_project_get_problem(job->project);
  job->fewest = (ech_objective_is_distance(problem) ? ech_fewest_find_within : ech_fewest_find)(
      problem, ech_project_get_options(job->project), job->level, job->target, job->cancellable,
      error);
}

static void show_fewest(gpointer self, gpointer data, const GError *error) {
  const Search *job = data;
  if (error) {
    say(self, ech_project_get_problem(job->project), g_strdup(error->message));
    return;
  }
  const EchCurvePoint *point = &job->fewest->point;
  ech_adopt_point(ECH_FEWEST_ROW(self)->session, point);
  say(self, point->problem, ech_describe_fewest(job->fewest));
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

static double read_target(EchFewestRow *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  double value = gtk_spin_button_get_value(GTK_SPIN_BUTTON(self->target));
  if (!ech_objective_is_distance(problem))
    return value / 100;
  gboolean in_miles = ech_settings_use_miles() && ech_problem_get_unit(problem) == ECH_UNIT_KM;
  return in_miles ? value * ECH_KM_PER_MILE : value;
}

static void start(EchFewestRow *self) {
  static const EchBackgroundWork work = {search, show_fewest, search_free};
  forget(self);
  self->cancellable = g_cancellable_new();
  gtk_spin_button_update(GTK_SPIN_BUTTON(self->target));
  Search job = {ech_session_edit(self->session), gtk_drop_down_get_selected(self->levels) + 1,
                read_target(self), g_object_ref(self->cancellable)};
  if (job.level == 0 || job.level > ech_problem_get_n_levels(ech_project_get_problem(job.project)))
    job.level = 1;
  say(self, ech_project_get_problem(job.project), g_strdup(_("Searching…")));
  ech_background_run(&work, self, self->cancellable, g_memdup2(&job, sizeof job));
}

/* A distance starts from the plan's own, and stays as typed until the question is another. */
static void ask(EchFewestRow *self, const EchProblem *problem) {
  const EchPlan *plan = ech_session_get_plan(self->session);
  gboolean is_distance = ech_objective_is_distance(problem), miles = ech_settings_use_miles();
  g_autofree char *question =
      is_distance
          ? g_strdup_printf(_("%s, at most"), ech_objective_axis(problem, miles).title)
          : g_strdup(ech_goal_is_cover(problem) ? _("Share to cover, in per cent")
                                                : _("Share to find a unit free, in per cent"));
  if (g_str_equal(question, gtk_label_get_text(GTK_LABEL(self->question))) ||
      (is_distance && !plan))
    return;
  /* A slow objective is most likely there by the time that anybody looks. */
  gboolean is_known = !is_distance || ech_plan_is_scored(plan);
  if (!is_known && !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  gtk_label_set_text(GTK_LABEL(self->question), question);
  ech_set_accessible_name(self->target, question);
  GtkSpinButton *target = GTK_SPIN_BUTTON(self->target);
  double value = is_distance ? NAN : USUAL_PERCENT;
  if (is_distance && is_known)
    value = ech_objective_to_height(problem, ech_plan_get_outcome(plan)->objective, miles);
  gtk_spin_button_set_range(target, is_distance ? 0.1 : 1, is_distance ? MAX_DISTANCE : 100);
  gtk_spin_button_set_value(target, isfinite(value) ? floor(value) : 1);
}

/* A budget decides the count itself. */
static void follow_problem(EchFewestRow *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  gtk_widget_set_visible(GTK_WIDGET(self), ech_problem_has_reach(problem) &&
                                               !ech_rule_is_in_force(problem, ECH_RULE_BUDGET));
  ask(self, problem);
  if (problem != self->answered)
    forget(self);
}

GtkWidget *ech_fewest_row_new(EchSession *session, GtkDropDown *levels) {
  EchFewestRow *self = g_object_new(ECH_TYPE_FEWEST_ROW, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "spacing", 8, NULL);
  self->session = g_object_ref(session);
  self->levels = levels;
  ech_follow(session, "changed", follow_problem, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, follow_problem, self);
  g_signal_connect_after(self, "map", G_CALLBACK(follow_problem), NULL);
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

  GtkWidget *find = gtk_button_new_with_label(_("Find the Fewest"));
  self->target = gtk_spin_button_new_with_range(1, 100, 1);
  gtk_spin_button_set_digits(GTK_SPIN_BUTTON(self->target), 1);
  gtk_editable_set_width_chars(GTK_EDITABLE(self->target), 6);
  self->question = ech_text_new("", NULL);
  ech_ignore_wheel(self->target);
  self->verdict = ech_text_new("", "verdict");
  gtk_box_append(GTK_BOX(self), ech_row_of(self->question, self->target, find, NULL));
  gtk_box_append(GTK_BOX(self), self->verdict);
  ech_follow(find, "clicked", start, self);
}
