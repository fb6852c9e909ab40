#include "app/panels/progress-chart.h"

#include "app/widgets/widgets.h"
#include "model/goals.h"
#include "render/chart.h"

#include <glib/gi18n-lib.h>

#define CHART_HEIGHT 130

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer session) {
  const EchProblem *problem = ech_session_get_problem(session);
  gboolean as_share = ech_goal_of(problem)->measure == ECH_MEASURE_PEOPLE;
  double whole =
      as_share ? ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) : 1;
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
      .y = {NULL, as_share ? ECH_AXIS_SHARE : ECH_AXIS_AMOUNT},
      .series = series,
      .n_series = G_N_ELEMENTS(series),
  };
  ech_chart_draw(&chart, cr, (EchRect){0, 0, width, height}, ech_current_palette());
}

/* Once shown it stays for the solves that follow edits, or the panel would jump at each. */
static void update(GtkWidget *area, EchSession *session) {
  guint count = 0;
  ech_session_get_progress(session, &count);
  gboolean stays = gtk_widget_get_visible(area) && (count > 0 || ech_session_is_solving(session));
  gtk_widget_set_visible(area, count > 1 || stays);
  gtk_widget_queue_draw(area);
}

GtkWidget *ech_progress_chart_new(EchSession *session) {
  GtkWidget *area = ech_drawing_new(_("Chart of the solver’s progress"), CHART_HEIGHT, draw,
                                    g_object_ref(session), g_object_unref);
  g_object_set(area, "visible", FALSE, "name", "progress-chart", NULL);
  ech_follow(session, "changed", update, area);
  return area;
}
