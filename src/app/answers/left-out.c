/* Who is left out? */
#include "app/answers/figure-table.h"
#include "app/answers/widgets.h"
#include "app/widgets/widgets.h"
#include "io/report/spread-chart.h"
#include "io/roads/whole-costs.h"
#include "render/scene.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/notes.h"

#include <glib/gi18n-lib.h>

/* The groups are the statuses, then those turned away and those beyond reach. */
#define TURNED_AWAY ECH_N_SERVICE_STATUSES
#define BEYOND_REACH (TURNED_AWAY + 1)
#define N_GROUPS (BEYOND_REACH + 1)
#define CHART_HEIGHT 170
#define MAP_HEIGHT 340

typedef struct {
  GtkWidget *row, *title, *people, *button;
} Group;

typedef struct {
  EchPageView base;
  Group groups[N_GROUPS];
  GtkWidget *skipped, *spread, *chart, *map;
  EchFigureTable *zones;
} View;

typedef struct {
  EchRoads *roads; /* may be NULL */
  EchAccessStudy *study;
  EchResult *result;
  EchScene *scene; /* NULL without zones to map */
} Result;

static const EchAccessStudy *study_of(const View *view) {
  return ((Result *)view->base.answer->result)->study;
}

static gboolean is_in_group(const Result *found, guint point, guint group) {
  const EchAccess *access = &found->study->points[point];
  gboolean is_turned_away = ech_result_count_turned_away(found->result, point) > 0;
  if (group >= TURNED_AWAY)
    return group == TURNED_AWAY ? is_turned_away : access->beyond_reach;
  return access->standing == group && (group == ECH_SERVED || !is_turned_away);
}

static void show_on_map(View *view, GtkWidget *button) {
  const EchAnswer *answer = view->base.answer;
  if (!answer || !ech_answer_is_about(answer, ech_session_get_project(view->base.session)))
    return;
  guint group = 0;
  while (view->groups[group].button != button)
    group++;
  g_autoptr(GtkBitset) points = gtk_bitset_new_empty();
  for (guint i = 0;
       i < ech_places_get_count(ech_problem_get_places(answer->problem, ECH_ROLE_DEMAND)); i++)
    if (is_in_group(answer->result, i, group))
      gtk_bitset_add(points, i);
  ech_session_select(view->base.session, points, NULL);
  adw_view_stack_set_visible_child_name(
      ADW_VIEW_STACK(gtk_widget_get_ancestor(button, ADW_TYPE_VIEW_STACK)), "plan");
  ech_session_reveal_selection(view->base.session);
}

static void draw_spread(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const View *view = data;
  if (!view->base.answer)
    return;
  EchSpreadChart histogram;
  ech_spread_chart_init(&histogram, &study_of(view)->spread,
                        ech_problem_get_unit(view->base.answer->problem), view->base.answer->miles,
                        ech_weight_title(view->base.answer->problem, ECH_WEIGHT_PLAIN));
  ech_chart_draw(&histogram.chart, cr, (EchRect){0, 0, width, height}, ech_current_palette());
}

static void draw_zones(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const EchAnswer *answer = ((const View *)data)->base.answer;
  if (answer)
    ech_draw_answer_map(((Result *)answer->result)->scene, answer, cr, width, height,
                        ECH_LAYER_ALL & ~ECH_LAYER_NAMES);
}

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  GtkBox *list = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
  gtk_widget_add_css_class(GTK_WIDGET(list), "card");
  for (Group *group = view->groups; group < view->groups + N_GROUPS; group++) {
    group->title = ech_text_new("", NULL);
    group->people =
        g_object_new(GTK_TYPE_LABEL, "css-classes", (const char *[]){"numeric", NULL}, NULL);
    group->button = ech_button_new(view, _("Show on Map"), G_CALLBACK(show_on_map));
    gtk_widget_add_css_class(group->button, "flat");
    group->row = ech_row_of(group->title, group->people, group->button, NULL);
    gtk_widget_hide(group->row);
    gtk_box_append(list, group->row);
  }
  view->spread = ech_text_new("", NULL);
  view->chart =
      ech_drawing_new(_("Chart of the distances travelled"), CHART_HEIGHT, draw_spread, view, NULL);
  view->zones =
      ech_figure_table_new(view->base.session, _("Zones"), "tnnnnn",
                           (const char *[]){N_("Zone"), N_("People"), N_("Served"), N_("Left out"),
                                            N_("Share"), N_("Mean trip")});
  view->skipped = ech_text_new("", "warning-card");
  gtk_widget_hide(view->skipped);
  gtk_box_append(content, view->skipped);
  gtk_box_append(content, GTK_WIDGET(list));
  gtk_box_append(content, view->spread);
  gtk_box_append(content, view->chart);
  view->map = ech_drawing_new(_("Map of the zones"), MAP_HEIGHT, draw_zones, view, NULL);
  gtk_widget_hide(view->map);
  gtk_box_append(content, view->map);
  gtk_box_append(content, GTK_WIDGET(view->zones));
}

static void prepare(gpointer view, const EchAnswer *answer) {
  EchRoads *roads = ech_session_get_roads(((View *)view)->base.session);
  ((Result *)answer->result)->roads = roads ? ech_roads_ref(roads) : NULL;
}

static void compute(const EchAnswer *answer, GError **error) {
  Result *result = answer->result;
  g_autoptr(EchProject) project =
      ech_project_with_whole_trips(answer->project, result->roads, answer->cancellable);
  result->study = ech_access_study_new(ech_project_get_problem(project), answer->plan);
  result->result = ech_result_find(ech_project_get_problem(project), answer->plan);
  if (result->study->n_zones < 2 || ech_problem_get_space(answer->problem) == ECH_SPACE_NONE)
    return;
  result->scene = ech_scene_new();
  ech_scene_set_shading(result->scene, ECH_SHADE_ZONE);
  ech_scene_update(result->scene, ech_project_get_problem(project), answer->plan);
}

static void show_groups(View *view) {
  const EchAccessStudy *study = study_of(view);
  const EchResult *result = ((Result *)view->base.answer->result)->result;
  for (guint i = 0; i < N_GROUPS; i++) {
    double people = i == BEYOND_REACH  ? study->beyond_reach
                    : i == TURNED_AWAY ? result->turned_away
                                       : ech_result_count_by_reach(result, i);
    ech_text_take(view->groups[i].title,
                  i == BEYOND_REACH  ? g_strdup(_("Beyond the reach of every site"))
                  : i == TURNED_AWAY ? g_strdup(ech_turned_away_title(result->problem))
                                     : ech_service_status_describe(result->problem, i));
    ech_text_take(view->groups[i].people, ech_describe_part(people, study->total));
    gtk_widget_set_visible(view->groups[i].row, people > 0 || i == ECH_SERVED);
  }
}

static void show_spread(View *view) {
  const EchSpread *spread = &study_of(view)->spread;
  EchUnit unit = ech_problem_get_unit(view->base.answer->problem);
  g_autofree char *median = ech_format_distance(spread->median, unit, view->base.answer->miles);
  g_autofree char *most = ech_format_distance(spread->ninth_decile, unit, view->base.answer->miles);
  g_autofree char *longest = ech_format_distance(spread->longest, unit, view->base.answer->miles);
  ech_text_take(
      view->spread,
      g_strdup_printf(
          _("Half are within %s of their site, nine in ten within %s, and all within %s."), median,
          most, longest));
  gtk_widget_set_visible(view->spread, spread->n_bins > 0);
  gtk_widget_set_visible(view->chart, spread->n_bins > 0);
  gtk_widget_queue_draw(view->chart);
}

static void show(gpointer data) {
  View *view = data;
  const EchAccessStudy *study = study_of(view);
  g_autofree char *skipped = ech_describe_skipped(view->base.answer->problem);
  gtk_label_set_text(GTK_LABEL(view->skipped), skipped ? skipped : "");
  gtk_widget_set_visible(view->skipped, skipped != NULL);
  show_groups(view);
  show_spread(view);
  for (guint i = 0; i < study->n_zones; i++) {
    const EchZone *zone = &study->zones[i];
    ech_figure_table_add_text(view->zones, *zone->name ? zone->name : _("No zone"));
    const double weights[] = {zone->total, zone->served, zone->total - zone->served};
    for (guint column = 0; column < G_N_ELEMENTS(weights); column++)
      ech_figure_table_add_number(view->zones, weights[column],
                                  ech_format_people(view->base.answer->problem, weights[column]));
    ech_figure_table_add_number(view->zones, zone->served / zone->total,
                                ech_format_share(zone->served / zone->total));
    ech_figure_table_add_number(
        view->zones, study->zone_trips[i],
        ech_format_distance(study->zone_trips[i], ech_problem_get_unit(view->base.answer->problem),
                            view->base.answer->miles));
  }
  ech_figure_table_set_title(view->zones, 1,
                             ech_weight_title(view->base.answer->problem, ECH_WEIGHT_PLAIN));
  ech_figure_table_show(view->zones);
  gtk_widget_set_visible(view->map, ((Result *)view->base.answer->result)->scene != NULL);
  gtk_widget_queue_draw(view->map);
  gtk_widget_set_visible(GTK_WIDGET(view->zones), study->n_zones > 0);
  gtk_widget_set_vexpand(view->chart, study->n_zones == 0);
}

static void clear_result(gpointer result) {
  g_clear_pointer(&((Result *)result)->roads, ech_roads_unref);
  g_clear_pointer(&((Result *)result)->study, ech_access_study_free);
  g_clear_pointer(&((Result *)result)->result, ech_result_unref);
  g_clear_pointer(&((Result *)result)->scene, ech_scene_free);
}

const EchQuestion ech_left_out_question = {
    N_("Left Out"),     N_("Who is left out?"), sizeof(View),
    sizeof(Result),     .build = build,         .prepare = prepare,
    .compute = compute, .show = show,           .clear_result = clear_result,
};
