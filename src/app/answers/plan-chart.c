#include "app/answers/plan-chart.h"

#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

#define CHART_HEIGHT 220
#define REDRAW_MS 100

struct _EchPlanChart {
  GtkDrawingArea parent_instance;
  EchSession *session;
  GtkWidget *caption;
  EchPlanLines *lines;
  EchPoint mark;
  EchChartPoint hovered;
  gboolean has_hovered;
  guint redraws;
};

G_DEFINE_FINAL_TYPE(EchPlanChart, ech_plan_chart, GTK_TYPE_DRAWING_AREA)

void ech_adopt_point(EchSession *session, const EchCurvePoint *point) {
  g_autoptr(EchProject) project = ech_session_edit(session);
  ech_project_set_problem(project, point->problem);
  ech_project_set_solved_plan(project, point->plan);
  ech_session_commit(session, project, _("Adopt a plan"));
}

static gboolean find_own_point(EchPlanChart *self, const EchPlanPlot *plot, EchChartPoint *at) {
  const EchChartedPlan *plan;
  for (*at = (EchChartPoint){0}; at->series < plot->chart.n_series; at->series++)
    for (at->index = 0; (plan = ech_plan_plot_get(plot, *at)); at->index++)
      if (ech_problem_equal(plan->point.problem, ech_session_get_problem(self->session)))
        return TRUE;
  return FALSE;
}

/* `own` is the plan on show, which is ringed. */
static void make_plot(EchPlanChart *self, EchPlanPlot *plot, EchChartPoint *own) {
  if (!self->lines)
    return;
  ech_plan_lines_plot(self->lines, plot);
  if (!find_own_point(self, plot, own)) {
    *own = (EchChartPoint){plot->chart.n_series++};
    plot->series[own->series] = (EchSeries){NULL, &self->mark, 1, 1};
  }
  plot->chart.chosen = own;
  plot->chart.hovered = self->has_hovered ? &self->hovered : NULL;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  g_auto(EchPlanPlot) plot = {0};
  EchChartPoint own;
  make_plot(ECH_PLAN_CHART(area), &plot, &own);
  if (plot.chart.n_series > 0)
    ech_chart_draw(&plot.chart, cr, (EchRect){0, 0, width, height}, ech_current_palette());
}

static void hover(EchPlanChart *self, const EchChartedPlan *plan, EchChartPoint at) {
  self->hovered = at;
  self->has_hovered = plan != NULL;
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), plan ? "pointer" : NULL);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  gtk_label_set_text(GTK_LABEL(self->caption),
                     plan ? plan->caption : _("Click a point to adopt its plan."));
}

static void follow_pointer(EchPlanChart *self, double x, double y) {
  g_auto(EchPlanPlot) plot = {0};
  EchChartPoint own, at = {0};
  make_plot(self, &plot, &own);
  EchRect area = {0, 0, gtk_widget_get_width(GTK_WIDGET(self)),
                  gtk_widget_get_height(GTK_WIDGET(self))};
  gboolean hit = self->lines && ech_chart_hit(&plot.chart, area, (EchPoint){x, y}, &at);
  hover(self, hit ? ech_plan_plot_get(&plot, at) : NULL, at);
}

static void adopt_hovered(EchPlanChart *self) {
  if (!self->has_hovered ||
      !ech_plan_lines_hold(self->lines, ech_session_get_problem(self->session)))
    return;
  g_auto(EchPlanPlot) plot = {0};
  ech_plan_lines_plot(self->lines, &plot);
  const EchChartedPlan *plan = ech_plan_plot_get(&plot, self->hovered);
  if (plan)
    ech_adopt_point(self->session, &plan->point);
}

static void on_click(EchPlanChart *self, int n_presses, double x, double y) {
  gtk_widget_grab_focus(GTK_WIDGET(self));
  follow_pointer(self, x, y);
  adopt_hovered(self);
}

static gboolean on_key(EchPlanChart *self, guint key) {
  EchChartPoint at = self->has_hovered ? self->hovered : (EchChartPoint){0};
  int along = (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
      across = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
  if (key == GDK_KEY_Return || key == GDK_KEY_space) {
    adopt_hovered(self);
    return TRUE;
  }
  if (!self->lines || (!along && !across))
    return FALSE;
  g_auto(EchPlanPlot) plot = {0};
  ech_plan_lines_plot(self->lines, &plot);
  guint n_lines = plot.chart.n_series;
  if (self->has_hovered)
    at = (EchChartPoint){(at.series + n_lines + across) % n_lines, at.index + along};
  if (ech_plan_plot_get(&plot, at))
    hover(self, ech_plan_plot_get(&plot, at), at);
  return TRUE;
}

static gboolean redraw(gpointer self) {
  gtk_widget_queue_draw(self);
  return G_SOURCE_CONTINUE;
}

void ech_plan_chart_begin(EchPlanChart *self, EchPlanLines *lines) {
  g_clear_pointer(&self->lines, ech_plan_lines_unref);
  self->lines = ech_plan_lines_ref(lines);
  hover(self, NULL, self->hovered);
  if (!self->redraws && gtk_widget_get_mapped(GTK_WIDGET(self)))
    self->redraws = g_timeout_add(REDRAW_MS, redraw, self);
}

void ech_plan_chart_finish(EchPlanChart *self) {
  g_clear_handle_id(&self->redraws, g_source_remove);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void ech_plan_chart_mark(EchPlanChart *self, EchPoint at) {
  self->mark = at;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

EchPlanChart *ech_plan_chart_new(EchSession *session, const char *name, const char *description,
                                 GtkWidget *caption) {
  EchPlanChart *self = g_object_new(ECH_TYPE_PLAN_CHART, "name", name, "vexpand", TRUE, "focusable",
                                    TRUE, "content-height", CHART_HEIGHT, "accessible-role",
                                    GTK_ACCESSIBLE_ROLE_IMG, NULL);
  self->session = g_object_ref(session);
  self->caption = g_object_ref(caption);
  ech_set_accessible_name(self, description);
  ech_follow(session, "changed", gtk_widget_queue_draw, self);
  return self;
}

static void ech_plan_chart_finalize(GObject *object) {
  EchPlanChart *self = ECH_PLAN_CHART(object);
  g_clear_pointer(&self->lines, ech_plan_lines_unref);
  g_object_unref(self->caption);
  g_object_unref(self->session);
  G_OBJECT_CLASS(ech_plan_chart_parent_class)->finalize(object);
}

static void ech_plan_chart_class_init(EchPlanChartClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_plan_chart_finalize;
}

static void add_controller(EchPlanChart *self, gpointer controller, const char *signal,
                           GCallback handler) {
  g_signal_connect_swapped(controller, signal, handler, self);
  gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void ech_plan_chart_init(EchPlanChart *self) {
  self->mark = (EchPoint){NAN, NAN};
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  ech_redraw_with_style(GTK_WIDGET(self));
  add_controller(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(follow_pointer));
  add_controller(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_click));
  add_controller(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
  g_signal_connect(self, "unmap", G_CALLBACK(ech_plan_chart_finish), NULL);
}
