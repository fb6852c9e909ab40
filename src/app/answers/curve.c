/* How many do we need? A chart of the objective against one level's count, or against the budget.
 * With two levels of coverage it has a line each for fewer and more of the other level too. */
#include "analysis/counts.h"
#include "analysis/studies.h"
#include "analysis/variants.h"
#include "app/answers/fewest.h"
#include "app/answers/plan-chart.h"
#include "app/answers/widgets.h"
#include "app/widgets/widgets.h"
#include "model/rules.h"
#include "render/plan-axes.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

/* In place of a level. */
#define BUDGET 0

typedef struct {
  EchPageView base;
  GtkWidget *levels, *one_more;
  EchPlanChart *chart;
  const EchKind *kind; /* that the choices were filled for, with or without a budget */
  gboolean has_budget, filling_choices;
} View;

typedef struct {
  EchPlanLines *lines;
  guint level, n_lines;
  EchProblem *problems[ECH_MAX_PLAN_LINES];
  char *one_more; /* may be NULL */
} Result;

static void add_line(Result *result, const EchProblem *problem, gboolean is_named) {
  guint other = 3 - result->level;
  result->problems[result->n_lines++] = ech_problem_ref(problem);
  ech_plan_lines_add_line(
      result->lines, is_named
                         ? g_strdup_printf("%s: %d", ech_problem_get_level_name(problem, other),
                                           ech_study_of(problem)->get_count(problem, other))
                         : NULL);
}

static void add_neighbouring_lines(Result *result, const EchProblem *problem) {
  const EchStudy *study = ech_study_of(problem);
  guint level = 3 - result->level;
  int count = study->get_count(problem, level), step = MAX(1, count / 4);
  for (int other = count + step; other >= MAX(1, count - step); other -= 2 * step) {
    if (other > (int)ech_problem_count_slots(problem, level, ECH_SLOT_FREE))
      continue;
    g_autoptr(EchProblem) neighbour = ech_problem_copy(problem);
    study->set_count(neighbour, level, other);
    add_line(result, neighbour, TRUE);
  }
}

static void on_level_chosen(View *view) {
  if (!view->filling_choices)
    ech_page_restart(view->base.page);
}

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  view->levels = gtk_drop_down_new_from_strings((const char *[]){NULL});
  ech_set_accessible_name(view->levels, _("What varies along the chart"));
  GtkWidget *caption = ech_text_new("", "dim-label");
  view->chart = ech_plan_chart_new(
      view->base.session, "curve",
      _("Chart of the result by number of sites. Arrows choose a plan and Enter adopts it."),
      caption);
  ech_page_connect(view, view->levels, "notify::selected", G_CALLBACK(on_level_chosen));
  view->one_more = ech_text_new("", "heading");
  gtk_box_append(content, view->one_more);
  gtk_box_append(content, ech_row_of(caption, view->levels, NULL));
  gtk_box_append(content, GTK_WIDGET(view->chart));
  gtk_box_append(content, ech_fewest_row_new(view->base.session, GTK_DROP_DOWN(view->levels)));
}

static gboolean holds(const EchAnswer *answer, const EchProject *project) {
  return ech_plan_lines_hold(((Result *)answer->result)->lines, ech_project_get_problem(project));
}

/* The choices are the levels, and then any budget. */
static guint choose_level(View *view, const EchProblem *problem) {
  guint n_levels = ech_problem_get_n_levels(problem);
  gboolean has_budget = ech_rule_is_in_force(problem, ECH_RULE_BUDGET);
  const char *names[ECH_MAX_LEVELS + 2] = {NULL};
  for (guint level = 1; level <= n_levels; level++)
    names[level - 1] = ech_problem_get_level_name(problem, level);
  names[n_levels] = has_budget ? _("Budget") : NULL;
  view->filling_choices = TRUE;
  ech_set_choices(view->levels, names);
  guint usual = has_budget ? n_levels : ech_problem_has_reach(problem) ? 0 : n_levels - 1;
  if (view->kind != ech_kind_of(problem) || view->has_budget != has_budget)
    gtk_drop_down_set_selected(GTK_DROP_DOWN(view->levels), usual);
  view->kind = ech_kind_of(problem);
  view->has_budget = has_budget;
  view->filling_choices = FALSE;
  gtk_widget_set_visible(view->levels, names[1] != NULL);
  guint chosen = gtk_drop_down_get_selected(GTK_DROP_DOWN(view->levels));
  return chosen < n_levels ? chosen + 1 : BUDGET;
}

static void prepare(gpointer data, const EchAnswer *answer) {
  View *view = data;
  Result *result = answer->result;
  const EchProblem *problem = answer->problem;
  result->level = choose_level(view, problem);
  EchAxis across =
      result->level == BUDGET
          ? (EchAxis){_("Budget")}
          : (EchAxis){ech_problem_get_level_name(problem, result->level), ECH_AXIS_COUNT};
  result->lines = ech_plan_lines_new(
      problem, (EchChart){ECH_CHART_LINE, across, ech_objective_axis(problem, answer->miles)},
      NULL);
  gboolean has_neighbours =
      ech_problem_has_reach(problem) && ech_problem_get_n_levels(problem) == 2 && !view->has_budget;
  add_line(result, problem, has_neighbours);
  if (has_neighbours)
    add_neighbouring_lines(result, problem);
  gtk_label_set_text(GTK_LABEL(view->one_more), "");
  gtk_widget_set_visible(view->one_more, !view->has_budget);
  ech_plan_chart_begin(view->chart, result->lines);
}

typedef struct {
  const EchAnswer *answer;
  guint line;
} Growing;

/* What the point has of the thing that varies, and for a budget what that buys. */
static char *describe_choice(const EchCurvePoint *point, guint varied) {
  const EchProblem *problem = point->problem;
  if (varied != BUDGET)
    return g_strdup_printf("%s: %u", ech_problem_get_level_name(problem, varied), point->count);
  g_autofree char *budget = ech_format_amount(ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0));
  GString *text = g_string_new(NULL);
  g_string_printf(text, "%s: %s", _("Budget"), budget);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    g_string_append_printf(text, " · %s: %u", ech_problem_get_level_name(problem, level),
                           ech_plan_count_new(point->plan, problem, level));
  return g_string_free(text, FALSE);
}

static void add_point(const EchCurvePoint *point, gpointer data) {
  const Growing *growing = data;
  const Result *result = growing->answer->result;
  gboolean miles = growing->answer->miles;
  double objective = ech_plan_get_objective(point->plan);
  EchPoint at = {result->level == BUDGET ? ech_problem_get_rule(point->problem, ECH_RULE_BUDGET, 0)
                                         : point->count,
                 ech_objective_to_height(point->problem, objective, miles)};
  g_autofree char *choice = describe_choice(point, result->level);
  g_autofree char *figure = ech_describe_objective(point->problem, objective, miles);
  g_autofree char *proof = ech_describe_proof(point->plan);
  ech_plan_lines_add(result->lines, growing->line, point, at,
                     g_strjoin(" · ", choice, figure, proof, NULL));
}

/* The next count gets a point too, where the steps pass over it. */
static void ask_for_one_more(const EchAnswer *answer, const EchSolveOptions *options) {
  Result *result = answer->result;
  g_auto(EchCurvePoint) next = {0};
  result->one_more = ech_describe_one_more(answer->problem, options, result->level, answer->miles,
                                           answer->cancellable, &next);
  if (next.plan && ech_curve_suggest_range(answer->problem, answer->plan, result->level).step > 1)
    add_point(&next, &(Growing){answer, 0});
}

static void compute(const EchAnswer *answer, GError **error) {
  const Result *result = answer->result;
  EchSolveOptions options = ech_options_for_variants(ech_project_get_options(answer->project));
  for (guint line = 0; line < result->n_lines; line++) {
    const EchProblem *problem = result->problems[line];
    Growing growing = {answer, line};
    /* A neighbour that cannot keep the limits only lacks its line. */
    GError **failure = line == 0 ? error : NULL;
    g_autoptr(GArray) points =
        result->level == BUDGET
            ? ech_budget_curve_solve(problem, &options, ech_budget_curve_suggest_range(problem),
                                     add_point, &growing, answer->cancellable, failure)
            : ech_curve_solve(problem, &options,
                              ech_curve_suggest_range(answer->problem, answer->plan, result->level),
                              add_point, &growing, answer->cancellable, failure);
    if (!points && line == 0)
      return;
  }
  if (result->level != BUDGET)
    ask_for_one_more(answer, &options);
}

static void show(gpointer data) {
  View *view = data;
  const char *one_more = ((const Result *)view->base.answer->result)->one_more;
  gtk_label_set_text(GTK_LABEL(view->one_more), one_more ? one_more : "");
  ech_plan_chart_finish(view->chart);
}

static void clear_result(gpointer data) {
  Result *result = data;
  for (guint line = 0; line < result->n_lines; line++)
    ech_problem_unref(result->problems[line]);
  ech_plan_lines_unref(result->lines);
  g_free(result->one_more);
}

const EchQuestion ech_curve_question = {
    N_("How Many"),     N_("How many do we need?"),
    sizeof(View),       sizeof(Result),
    .build = build,     .holds = holds,
    .prepare = prepare, .compute = compute,
    .show = show,       .clear_result = clear_result,
};
