#include "app/answers/trade-off-slider.h"

#include "analysis/trade-off.h"
#include "analysis/variants.h"
#include "app/background.h"
#include "app/resources.h"
#include "app/widgets/widgets.h"
#include "io/roads/whole-costs.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LAST_STOP 8
#define NO_STOP (-1)
/* A drag makes one undo step each time that it rests for this long. */
#define REST_MS 200

#define ECH_TYPE_TRADE_OFF_SLIDER (ech_trade_off_slider_get_type())
G_DECLARE_FINAL_TYPE(EchTradeOffSlider, ech_trade_off_slider, ECH, TRADE_OFF_SLIDER, GtkBox)

struct _EchTradeOffSlider {
  GtkBox parent_instance;
  EchSession *session;
  GtkWidget *trade_off, *remark;
  int wanted; /* the stop that the user chose and the rules do not have yet */
  guint rest;
  gboolean following;
  /* The stops between the ends need the range, which takes two solves: it is found on demand. */
  EchProblem *measured; /* of the shortest trips; the next three are about it */
  GCancellable *search;
  EchCoverRange range;
  char *failure;
};

G_DEFINE_FINAL_TYPE(EchTradeOffSlider, ech_trade_off_slider, GTK_TYPE_BOX)

typedef struct {
  EchProject *project;
  GCancellable *cancellable;
  EchRoads *roads; /* may be NULL */
  EchCoverRange range;
} Search;

static void refresh(EchTradeOffSlider *self);

static void find_range(gpointer data, GError **error) {
  Search *search = data;
  EchSolveOptions options = ech_options_for_variants(ech_project_get_options(search->project));
  g_autoptr(EchProblem) problem = ech_problem_with_whole_costs(
      ech_project_get_problem(search->project), search->roads, search->cancellable, error);
  if (problem)
    ech_trade_off_find_range(problem, ech_project_get_plan(search->project), &options,
                             search->cancellable, &search->range, error);
}

static void take_range(gpointer owner, gpointer data, const GError *error) {
  EchTradeOffSlider *self = owner;
  g_clear_object(&self->search);
  self->range = ((Search *)data)->range;
  self->failure = error ? g_strdup(error->message) : NULL;
  refresh(self);
}

static void search_free(gpointer data) {
  Search *search = data;
  ech_project_unref(search->project);
  g_object_unref(search->cancellable);
  g_clear_pointer(&search->roads, ech_roads_unref);
  g_free(search);
}

static void forget_range(EchTradeOffSlider *self) {
  g_cancellable_cancel(self->search);
  g_clear_object(&self->search);
  g_clear_pointer(&self->measured, ech_problem_unref);
  g_clear_pointer(&self->failure, g_free);
}

static gboolean has_range(const EchTradeOffSlider *self) {
  return self->measured && !self->search && !self->failure;
}

static void start_search(EchTradeOffSlider *self, const EchProblem *shortest) {
  static const EchBackgroundWork work = {find_range, take_range, search_free};
  self->measured = ech_problem_ref(shortest);
  self->search = g_cancellable_new();
  EchRoads *roads = ech_session_get_roads(self->session);
  Search search = {ech_project_ref(ech_session_get_project(self->session)),
                   g_object_ref(self->search), roads ? ech_roads_ref(roads) : NULL};
  ech_background_run(&work, self, self->search, g_memdup2(&search, sizeof search));
}

static double percent_at(const EchTradeOffSlider *self, int stop) {
  return self->range.most - (self->range.most - self->range.least) * stop / LAST_STOP;
}

static void commit(EchTradeOffSlider *self, EchProblem *taken) {
  g_autoptr(EchProblem) problem = taken;
  if (!ech_problem_equal(problem, ech_session_get_problem(self->session)))
    ech_session_commit_problem(self->session, problem, _("Trade cover against trips"));
}

static void apply_wanted(EchTradeOffSlider *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  int stop = self->wanted;
  if (stop == 0 || stop == LAST_STOP || has_range(self)) {
    self->wanted = NO_STOP;
    commit(self, stop == 0 ? ech_trade_off_new_cover_problem(problem)
                           : ech_trade_off_new_problem(
                                 problem, stop == LAST_STOP ? NAN : percent_at(self, stop)));
  } else if (self->failure) {
    self->wanted = NO_STOP;
  }
}

static void show_rules(EchTradeOffSlider *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  double percent = ech_problem_get_limit(problem, ECH_RULE_MIN_COVER, 0);
  double span = has_range(self) ? self->range.most - self->range.least : NAN;
  double stop = gtk_range_get_value(GTK_RANGE(self->trade_off));
  if (percent == 0)
    stop = ech_goal_is_cover(problem) ? 0 : LAST_STOP;
  else if (span > 0)
    stop = round(LAST_STOP * (self->range.most - percent) / span);
  self->following = TRUE;
  if (self->wanted == NO_STOP)
    gtk_range_set_value(GTK_RANGE(self->trade_off),
                        percent > 0 ? CLAMP(stop, 1, LAST_STOP - 1) : stop);
  self->following = FALSE;
  const char *remark = self->search && self->wanted != NO_STOP ? _("Finding the two ends…")
                       : span == 0 ? _("The shortest trips also reach the most people.")
                                   : self->failure;
  gtk_label_set_text(GTK_LABEL(self->remark), remark ? remark : "");
  gtk_widget_set_visible(self->remark, remark != NULL);
}

static void refresh(EchTradeOffSlider *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  gboolean applies = ech_trade_off_applies(problem);
  gtk_widget_set_visible(GTK_WIDGET(self), applies);
  if (!applies) {
    self->wanted = NO_STOP;
    forget_range(self);
    return;
  }
  if (ech_session_is_previewing(self->session) || self->rest)
    return;
  g_autoptr(EchProblem) shortest = ech_trade_off_new_problem(problem, NAN);
  if (self->measured && !ech_problem_equal(self->measured, shortest))
    forget_range(self);
  gboolean is_between = self->wanted == NO_STOP
                            ? ech_rule_is_in_force(problem, ECH_RULE_MIN_COVER) &&
                                  !ech_session_is_solving(self->session)
                            : self->wanted > 0 && self->wanted < LAST_STOP;
  if (is_between && !self->measured)
    start_search(self, shortest);
  if (self->wanted != NO_STOP)
    apply_wanted(self);
  show_rules(self);
}

static void on_rest(gpointer self) {
  ECH_TRADE_OFF_SLIDER(self)->rest = 0;
  refresh(self);
}

static void on_moved(EchTradeOffSlider *self) {
  if (self->following)
    return;
  self->wanted = (int)lround(gtk_range_get_value(GTK_RANGE(self->trade_off)));
  g_clear_handle_id(&self->rest, g_source_remove);
  self->rest = g_timeout_add_once(REST_MS, on_rest, self);
}

static void retry(EchTradeOffSlider *self) {
  if (self->failure)
    forget_range(self);
  refresh(self);
}

static void drop_wanted(EchTradeOffSlider *self) {
  self->wanted = NO_STOP;
  refresh(self);
}

GtkWidget *ech_trade_off_slider_new(EchSession *session) {
  EchTradeOffSlider *self = g_object_new(ECH_TYPE_TRADE_OFF_SLIDER, NULL);
  self->session = g_object_ref(session);
  ech_follow(session, "changed", refresh, self);
  ech_follow(session, "solving-changed", refresh, self);
  ech_follow(session, "roads-changed", retry, self);
  ech_follow(session, "replaced", drop_wanted, self);
  ech_follow(self->trade_off, "value-changed", on_moved, self);
  drop_wanted(self);
  return GTK_WIDGET(self);
}

static void ech_trade_off_slider_dispose(GObject *object) {
  EchTradeOffSlider *self = ECH_TRADE_OFF_SLIDER(object);
  forget_range(self);
  g_clear_handle_id(&self->rest, g_source_remove);
  g_clear_object(&self->session);
  G_OBJECT_CLASS(ech_trade_off_slider_parent_class)->dispose(object);
}

static void ech_trade_off_slider_class_init(EchTradeOffSliderClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = ech_trade_off_slider_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "trade-off-slider.ui");
  gtk_widget_class_bind_template_child(widget_class, EchTradeOffSlider, trade_off);
  gtk_widget_class_bind_template_child(widget_class, EchTradeOffSlider, remark);
}

static void ech_trade_off_slider_init(EchTradeOffSlider *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_range_set_range(GTK_RANGE(self->trade_off), 0, LAST_STOP);
  gtk_range_set_increments(GTK_RANGE(self->trade_off), 1, 2);
  ech_ignore_wheel(self->trade_off);
}
