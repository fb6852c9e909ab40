/* How many do we need? A chart of the objective against one level's count. With two levels of
 * coverage it has a line each for one fewer and one more of the other level too. */
#include "app/answers/fewest.h"
#include "app/answers/widgets.h"
#include "app/panels/widgets.h"
#include "model/kinds/kinds.h"
#include "render/chart.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define MAX_LINES 3
#define CHART_HEIGHT 220
#define REDRAW_MS 100

/* Shared with the worker, which adds points while the chart shows them. */
typedef struct {
  GMutex lock;
  guint level, n_lines;
  EchProblem *problems[MAX_LINES];
  GArray *points[MAX_LINES]; /* of EchCurvePoint */
} Lines;

typedef struct {
  EchPageView base;
  GtkWidget *levels, *chart, *caption;
  Lines *lines;
  EchChartPoint hovered;
  gboolean has_hovered, filling_choices;
  guint redraws;
} View;

typedef struct {
  Lines *lines;
} Result;

static void clear_lines(gpointer data) {
  Lines *lines = data;
  for (guint i = 0; i < lines->n_lines; i++) {
    ech_problem_unref(lines->problems[i]);
    g_array_unref(lines->points[i]);
  }
  g_mutex_clear(&lines->lock);
}

static void lines_unref(Lines *lines) { g_rc_box_release_full(lines, clear_lines); }

static void add_line(Lines *lines, const EchProblem *problem) {
  lines->problems[lines->n_lines] = ech_problem_ref(problem);
  lines->points[lines->n_lines++] = ech_curve_new();
}

static guint other_count(const Lines *lines, const EchProblem *problem) {
  return lines->level == 1 ? ech_problem_get_coverage(problem)->q
                           : ech_problem_get_coverage(problem)->p;
}

static void add_neighbouring_lines(Lines *lines, const EchProblem *problem) {
  int count = (int)other_count(lines, problem), step = MAX(1, count / 4);
  for (int other = count + step; other >= MAX(1, count - step); other -= 2 * step) {
    if (other > (int)ech_problem_count_slots(problem, 3 - lines->level, ECH_SLOT_FREE))
      continue;
    EchCoverageRules rules = *ech_problem_get_coverage(problem);
    *(lines->level == 1 ? &rules.q : &rules.p) = other;
    g_autoptr(EchProblem) neighbour = ech_problem_copy(problem);
    ech_problem_set_coverage(neighbour, &rules);
    add_line(lines, neighbour);
  }
}

static gboolean covers(const EchProblem *problem) { return ech_problem_has_reach(problem); }

/* The point, or one with no plan. Its members last as long as the lines. */
static EchCurvePoint point_at(Lines *lines, EchChartPoint at) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lines->lock);
  if (at.series >= lines->n_lines || at.index >= lines->points[at.series]->len)
    return (EchCurvePoint){0};
  return g_array_index(lines->points[at.series], EchCurvePoint, at.index);
}

static double height_of(const EchCurvePoint *point) {
  double objective = ech_plan_get_outcome(point->plan)->objective;
  return covers(point->problem)
             ? objective /
                   ech_places_total_weight(ech_problem_get_places(point->problem, ECH_ROLE_DEMAND))
             : objective;
}

/* A chart of the points found so far. */
typedef struct {
  EchChart chart;
  EchSeries series[MAX_LINES];
  EchChartPoint chosen;
} Plot;

static void plot_clear(Plot *plot) {
  for (guint i = 0; i < plot->chart.n_series; i++) {
    g_free((char *)plot->series[i].name);
    g_free((EchPoint *)plot->series[i].points);
  }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plot, plot_clear)

static void plot_lines(const View *view, Plot *plot) {
  Lines *lines = view->lines;
  const EchProblem *first = lines->problems[0];
  plot->chart =
      (EchChart){ECH_CHART_LINE,
                 {ech_problem_get_level_name(first, lines->level), ECH_AXIS_COUNT},
                 {covers(first) ? ech_weight_title(first, ECH_WEIGHT_COVERED) : _("Total cost"),
                  covers(first) ? ECH_AXIS_SHARE : ECH_AXIS_AMOUNT},
                 plot->series,
                 lines->n_lines,
                 .hovered = view->has_hovered ? &view->hovered : NULL};
  for (EchChartPoint at = {0}; at.series < lines->n_lines; at.series++) {
    GArray *points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
    EchCurvePoint point;
    for (at.index = 0; (point = point_at(lines, at)).plan; at.index++) {
      g_array_append_vals(points, &(EchPoint){point.count, height_of(&point)}, 1);
      if (ech_problem_equal(point.problem, ech_session_get_problem(view->base.session))) {
        plot->chosen = at;
        plot->chart.chosen = &plot->chosen;
      }
    }
    char *name =
        lines->n_lines > 1
            ? g_strdup_printf("%s: %u", ech_problem_get_level_name(first, 3 - lines->level),
                              other_count(lines, lines->problems[at.series]))
            : NULL;
    plot->series[at.series] = (EchSeries){name,
                                          (EchPoint *)g_array_free(points, FALSE),
                                          at.index,
                                          at.series,
                                          .dashed = at.series > 0,
                                          .dots = TRUE};
  }
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const View *view = data;
  g_auto(Plot) plot = {0};
  if (!view->lines)
    return;
  plot_lines(view, &plot);
  ech_chart_draw(&plot.chart, cr, (EchRect){0, 0, width, height}, ech_current_palette());
}

static void hover(View *view, EchChartPoint at, gboolean is_on_point) {
  EchCurvePoint point = is_on_point ? point_at(view->lines, at) : (EchCurvePoint){0};
  view->hovered = at;
  view->has_hovered = point.plan != NULL;
  gtk_widget_set_cursor_from_name(view->chart, point.plan ? "pointer" : NULL);
  gtk_widget_queue_draw(view->chart);
  if (!point.plan) {
    gtk_label_set_text(GTK_LABEL(view->caption), _("Click a point to adopt its plan."));
    return;
  }
  g_autofree char *result =
      (covers(point.problem) ? ech_format_share : ech_format_amount)(height_of(&point));
  g_autofree char *proof = ech_describe_proof(point.plan);
  ech_text_take(view->caption,
                g_strdup_printf("%s: %u · %s · %s",
                                ech_problem_get_level_name(point.problem, view->lines->level),
                                point.count, result, proof));
}

static void follow_pointer(View *view, double x, double y) {
  g_auto(Plot) plot = {0};
  EchChartPoint at = {0};
  if (!view->lines)
    return;
  plot_lines(view, &plot);
  EchRect area = {0, 0, gtk_widget_get_width(view->chart), gtk_widget_get_height(view->chart)};
  gboolean hit = ech_chart_hit(&plot.chart, area, (EchPoint){x, y}, &at);
  hover(view, at, hit);
}

/* Whether the problem is one that the lines were drawn for, whatever its counts. */
static gboolean lines_hold(Lines *lines, const EchProblem *problem) {
  EchCurvePoint point;
  for (EchChartPoint at = {0}; at.series < lines->n_lines; at.series++)
    for (at.index = 0; (point = point_at(lines, at)).plan; at.index++)
      if (point.problem == problem)
        return TRUE;
  return lines->problems[0] == problem;
}

static void adopt_hovered(View *view) {
  if (!view->has_hovered || !lines_hold(view->lines, ech_session_get_problem(view->base.session)))
    return;
  EchCurvePoint point = point_at(view->lines, view->hovered);
  ech_adopt_point(view->base.session, &point);
  gtk_widget_queue_draw(view->chart);
}

static void on_click(View *view, int n_presses, double x, double y) {
  gtk_widget_grab_focus(view->chart);
  follow_pointer(view, x, y);
  adopt_hovered(view);
}

static gboolean on_key(View *view, guint key) {
  EchChartPoint at = view->has_hovered ? view->hovered : (EchChartPoint){0};
  int along = (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
      across = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
  if (key == GDK_KEY_Return || key == GDK_KEY_space) {
    adopt_hovered(view);
    return TRUE;
  }
  if (!view->lines || (!along && !across))
    return FALSE;
  if (view->has_hovered)
    at = (EchChartPoint){(at.series + view->lines->n_lines + across) % view->lines->n_lines,
                         at.index + along};
  if (point_at(view->lines, at).plan)
    hover(view, at, TRUE);
  return TRUE;
}

static void on_level_chosen(View *view) {
  if (!view->filling_choices)
    ech_page_restart(view->base.page);
}

static void add_controller(View *view, gpointer controller, const char *signal, GCallback handler) {
  ech_page_connect(view, controller, signal, handler);
  gtk_widget_add_controller(view->chart, controller);
}

static void stop_redrawing(View *view) { g_clear_handle_id(&view->redraws, g_source_remove); }

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  view->levels = gtk_drop_down_new_from_strings((const char *[]){NULL});
  ech_set_accessible_name(view->levels, _("The level whose count varies"));
  view->caption = ech_text_new("", "dim-label");
  view->chart = ech_drawing_new(
      _("Chart of the result by number of sites. Arrows choose a plan and Enter adopts it."),
      CHART_HEIGHT, draw, view, NULL);
  g_object_set(view->chart, "name", "curve", "vexpand", TRUE, "focusable", TRUE, NULL);
  add_controller(view, gtk_event_controller_motion_new(), "motion", G_CALLBACK(follow_pointer));
  add_controller(view, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_click));
  add_controller(view, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
  ech_page_connect(view, view->levels, "notify::selected", G_CALLBACK(on_level_chosen));
  ech_page_connect(view, view->chart, "unmap", G_CALLBACK(stop_redrawing));
  ech_follow(view->base.session, "changed", gtk_widget_queue_draw, view->chart);
  gtk_box_append(content, ech_row_of(view->caption, view->levels, NULL));
  gtk_box_append(content, view->chart);
  gtk_box_append(content, ech_fewest_row_new(view->base.session, GTK_DROP_DOWN(view->levels)));
}

static gboolean holds(const EchAnswer *answer, const EchProject *project) {
  return lines_hold(((Result *)answer->result)->lines, ech_project_get_problem(project));
}

static guint choose_level(View *view, const EchProblem *problem) {
  guint n_levels = ech_problem_get_n_levels(problem);
  const char *names[ECH_MAX_LEVELS + 1] = {NULL};
  for (guint level = 1; level <= n_levels; level++)
    names[level - 1] = ech_problem_get_level_name(problem, level);
  view->filling_choices = TRUE;
  ech_set_choices(view->levels, names);
  if (!view->lines || covers(view->lines->problems[0]) != covers(problem))
    gtk_drop_down_set_selected(GTK_DROP_DOWN(view->levels), covers(problem) ? 0 : n_levels - 1);
  view->filling_choices = FALSE;
  gtk_widget_set_visible(view->levels, n_levels > 1);
  return gtk_drop_down_get_selected(GTK_DROP_DOWN(view->levels)) + 1;
}

static gboolean redraw(gpointer chart) {
  gtk_widget_queue_draw(chart);
  return G_SOURCE_CONTINUE;
}

static void prepare(gpointer data, const EchAnswer *answer) {
  View *view = data;
  Lines *lines = ((Result *)answer->result)->lines = g_rc_box_new0(Lines);
  g_mutex_init(&lines->lock);
  lines->level = choose_level(view, answer->problem);
  add_line(lines, answer->problem);
  if (covers(answer->problem) && ech_problem_get_n_levels(answer->problem) == 2)
    add_neighbouring_lines(lines, answer->problem);
  g_clear_pointer(&view->lines, lines_unref);
  view->lines = g_rc_box_acquire(lines);
  hover(view, view->hovered, FALSE);
  if (!view->redraws && gtk_widget_get_mapped(view->chart))
    view->redraws = g_timeout_add(REDRAW_MS, redraw, view->chart);
}

typedef struct {
  Lines *lines;
  guint line;
} Growing;

static void add_point(const EchCurvePoint *point, gpointer data) {
  const Growing *growing = data;
  EchCurvePoint kept = {point->count, ech_problem_ref(point->problem), ech_plan_ref(point->plan)};
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&growing->lines->lock);
  g_array_append_val(growing->lines->points[growing->line], kept);
}

static void compute(const EchAnswer *answer, GError **error) {
  Lines *lines = ((Result *)answer->result)->lines;
  EchCurveRange range = ech_curve_suggest_range(answer->problem, answer->plan, lines->level);
  /* A time limit is for Solve: here it would be spent on every point. */
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.seed = ech_project_get_options(answer->project)->seed;
  options.generations = ech_project_get_options(answer->project)->generations;
  for (guint line = 0; line < lines->n_lines; line++) {
    g_autoptr(GArray) points = ech_curve_solve(lines->problems[line], &options, range, add_point,
                                               &(Growing){lines, line}, answer->cancellable, error);
    if (!points)
      return;
  }
}

static void show(gpointer data) {
  View *view = data;
  stop_redrawing(view);
  gtk_widget_queue_draw(view->chart);
}

static void clear_result(gpointer result) { lines_unref(((Result *)result)->lines); }

static void clear_view(gpointer view) { g_clear_pointer(&((View *)view)->lines, lines_unref); }

const EchQuestion ech_curve_question = {
    N_("How Many"),
    N_("How many do we need?"),
    sizeof(View),
    sizeof(Result),
    .build = build,
    .holds = holds,
    .prepare = prepare,
    .compute = compute,
    .show = show,
    .clear_result = clear_result,
    .clear_view = clear_view,
};
