/* Reach more people, or shorten trips? */
#include "analysis/trade-off.h"
#include "analysis/variants.h"
#include "app/answers/plan-chart.h"
#include "app/answers/widgets.h"
#include "app/settings.h"
#include "io/roads/whole-costs.h"
#include "render/plan-axes.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

typedef struct {
  EchPageView base;
  EchPlanChart *chart;
  GtkWidget *verdict;
} View;

typedef struct {
  EchPlanLines *lines;
  EchRoads *roads; /* may be NULL */
  EchPoint own;    /* of the plan that was asked about */
  char *verdict;
} Result;

/* The answer knows its own plan's trips even where the project's road costs end short of them. */
static void mark_plan(View *view) {
  const EchAnswer *answer = view->base.answer;
  const EchProject *project = ech_session_get_project(view->base.session);
  const EchProblem *problem = ech_project_get_problem(project);
  const EchPlan *plan = ech_project_get_plan(project);
  if (!gtk_widget_get_mapped(GTK_WIDGET(view->chart)) || !plan || !ech_trade_off_applies(problem))
    return;
  gboolean miles = ech_settings_use_miles();
  ech_plan_chart_mark(
      view->chart,
      answer && answer->miles == miles && ech_answer_is_about(answer, project)
          ? ((Result *)answer->result)->own
          : ech_trade_off_to_chart(problem, ech_trade_off_locate(problem, plan), miles));
}

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  GtkWidget *caption = ech_text_new("", "dim-label");
  view->chart = ech_plan_chart_new(
      view->base.session, "trade-off-chart",
      _("Chart of the cover by mean trip. Arrows choose a plan and Enter adopts it."), caption);
  view->verdict = ech_text_new("", "verdict");
  ech_page_connect(view, view->base.session, "changed", G_CALLBACK(mark_plan));
  ech_page_connect(view, view->chart, "map", G_CALLBACK(mark_plan));
  gtk_box_append(content, caption);
  gtk_box_append(content, GTK_WIDGET(view->chart));
  gtk_box_append(content, view->verdict);
}

static gboolean differs_only_in_balance(const EchProblem *origin, const EchProblem *problem) {
  g_autoptr(EchProblem) one = ech_trade_off_new_problem(origin, NAN);
  g_autoptr(EchProblem) other = ech_trade_off_new_problem(problem, NAN);
  return ech_problem_equal(one, other);
}

static gboolean holds(const EchAnswer *answer, const EchProject *project) {
  return ech_plan_lines_hold(((Result *)answer->result)->lines, ech_project_get_problem(project));
}

static void prepare(gpointer data, const EchAnswer *answer) {
  View *view = data;
  Result *result = answer->result;
  result->lines =
      ech_plan_lines_new(answer->problem, ech_trade_off_chart(answer->problem, answer->miles),
                         differs_only_in_balance);
  ech_plan_lines_add_line(result->lines, NULL);
  EchRoads *roads = ech_session_get_roads(view->base.session);
  result->roads = roads ? ech_roads_ref(roads) : NULL;
  result->own = (EchPoint){NAN, NAN};
  ech_plan_chart_begin(view->chart, result->lines);
  gtk_widget_hide(view->verdict);
  mark_plan(view);
}

static void add_point(const EchCurvePoint *point, gpointer data) {
  const EchAnswer *answer = data;
  EchPoint at = ech_trade_off_locate(point->problem, point->plan);
  g_autofree char *share = ech_format_share(at.y);
  g_autofree char *trip =
      ech_format_distance(at.x, ech_problem_get_unit(point->problem), answer->miles);
  ech_plan_lines_add(((Result *)answer->result)->lines, 0, point,
                     ech_trade_off_to_chart(point->problem, at, answer->miles),
                     g_strdup_printf(_("%s covered, with a mean trip of %s"), share, trip));
}

static void compute(const EchAnswer *answer, GError **error) {
  Result *result = answer->result;
  EchSolveOptions options = ech_options_for_variants(ech_project_get_options(answer->project));
  g_autoptr(EchProblem) problem =
      ech_problem_with_whole_costs(answer->problem, result->roads, answer->cancellable, error);
  if (!problem)
    return;
  result->own =
      ech_trade_off_to_chart(problem, ech_trade_off_locate(problem, answer->plan), answer->miles);
  g_autoptr(GArray) points = ech_trade_off_solve(problem, answer->plan, &options, add_point,
                                                 (gpointer)answer, answer->cancellable, error);
  if (!points)
    return;
  ech_plan_lines_keep_only(result->lines, 0, points);
  result->verdict = ech_describe_trade_off(points, answer->miles);
}

static void show(gpointer data) {
  View *view = data;
  const char *verdict = ((Result *)view->base.answer->result)->verdict;
  ech_plan_chart_finish(view->chart);
  mark_plan(view);
  gtk_label_set_text(GTK_LABEL(view->verdict), verdict ? verdict : "");
  gtk_widget_set_visible(view->verdict, verdict != NULL);
}

static void clear_result(gpointer data) {
  Result *result = data;
  ech_plan_lines_unref(result->lines);
  g_clear_pointer(&result->roads, ech_roads_unref);
  g_free(result->verdict);
}

const EchQuestion ech_trade_off_question = {
    N_("Trade-Off"),
    N_("Reach more people, or shorten trips?"),
    sizeof(View),
    sizeof(Result),
    .applies = ech_trade_off_applies,
    .build = build,
    .holds = holds,
    .prepare = prepare,
    .compute = compute,
    .show = show,
    .clear_result = clear_result,
};
