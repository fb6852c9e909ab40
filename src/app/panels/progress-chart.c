#include "app/panels/progress-chart.h"

#include "app/panels/fields.h"
#include "render/chart.h"

#include <glib/gi18n-lib.h>

#define CHART_HEIGHT 130

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer session) {
  const EchProblem *problem = ech_session_get_problem(session);
  gboolean as_share = ech_problem_kind_maximises(ech_problem_get_kind(problem));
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
  ech_chart_draw(&chart, cr, (EchRect){0, 0, width, height},
                 ech_palette_get(adw_style_manager_get_dark(adw_style_manager_get_default())));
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
  GtkWidget *area =
      g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", CHART_HEIGHT, "visible", FALSE, "name",
                   "progress-chart", "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
  ech_set_accessible_name(area, _("Chart of the solver’s progress"));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, g_object_ref(session),
                                 g_object_unref);
  ech_follow(session, "changed", update, area);
  ech_follow(adw_style_manager_get_default(), "notify::dark", gtk_widget_queue_draw, area);
  return area;
}
