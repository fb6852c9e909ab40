#include "app/results/progress-chart.h"

#include "app/settings.h"
#include "app/widgets/widgets.h"
#include "model/goals.h"
#include "render/chart.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define CHART_HEIGHT 130
#define LEAST_STEPS 3
#define LEAST_SECONDS 1

/* Sets the axis, and returns the objective that it shows as 1. */
static double choose_axis(const EchProblem *problem, EchAxis *axis) {
  EchMeasure measure = ech_goal_of(problem)->measure;
  EchUnit unit = ech_problem_get_unit(problem);
  if (measure == ECH_MEASURE_PEOPLE) {
    *axis = (EchAxis){NULL, ECH_AXIS_SHARE};
    return ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  }
  gboolean is_distance = measure != ECH_MEASURE_MONEY && unit != ECH_UNIT_PLAIN;
  gboolean in_miles = is_distance && unit == ECH_UNIT_KM && ech_settings_use_miles();
  const char *name = unit == ECH_UNIT_MINUTES ? _("min") : _("km");
  *axis = (EchAxis){is_distance ? (in_miles ? _("mi") : name) : NULL, ECH_AXIS_AMOUNT};
  return (in_miles ? ECH_KM_PER_MILE : 1) / ech_objective_to_figure(problem, 1);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer session) {
  const EchProblem *problem = ech_session_get_problem(session);
  EchAxis axis;
  double whole = choose_axis(problem, &axis);
  guint count = 0;
  const EchOutcome *progress = ech_session_get_progress(session, &count);
  g_autofree EchPoint *plans = g_new(EchPoint, count);
  g_autofree EchPoint *bounds = g_new(EchPoint, count);
  for (guint i = 0; i < count; i++) {
    plans[i] = (EchPoint){progress[i].seconds, progress[i].objective / whole};
    bounds[i] = (EchPoint){progress[i].seconds, progress[i].bound / whole};
  }
  EchSeries series[] = {
      {_("Best plan"), plans, count, 0},
      {_("Proven bound"), bounds, count, 1, .dashed = TRUE},
  };
  EchChart chart = {
      .kind = ECH_CHART_STEPS,
      .x = {_("Seconds"), ECH_AXIS_AMOUNT, .from_zero = TRUE},
      .y = axis,
      .series = series,
      .n_series = G_N_ELEMENTS(series),
  };
  ech_chart_draw(&chart, cr, (EchRect){0, 0, width, height}, ech_current_palette());
}

/* A quick solve has no course to show. Once shown the chart stays through the next solve, or the
 * panel would jump at each edit. */
static void update(GtkWidget *area, EchSession *session) {
  guint count = 0;
  const EchOutcome *progress = ech_session_get_progress(session, &count);
  gboolean has_course = count >= LEAST_STEPS && progress[count - 1].seconds >= LEAST_SECONDS;
  gboolean stays = gtk_widget_get_visible(area) && ech_session_is_solving(session);
  gtk_widget_set_visible(area, has_course || stays);
  gtk_widget_queue_draw(area);
}

GtkWidget *ech_progress_chart_new(EchSession *session) {
  GtkWidget *area = ech_drawing_new(_("Chart of the solver’s progress"), CHART_HEIGHT, draw,
                                    g_object_ref(session), g_object_unref);
  g_object_set(area, "visible", FALSE, "name", "progress-chart", NULL);
  ech_follow(session, "changed", update, area);
  ech_follow(session, "solving-changed", update, area);
  return area;
}
