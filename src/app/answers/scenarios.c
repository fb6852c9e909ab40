/* Named scenarios, and two of them side by side. The plan on show counts as the last. */
#include "analysis/comparison.h"
#include "app/answers/widgets.h"
#include "app/widgets/widgets.h"
#include "model/plan-private.h"
#include "render/scene.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define MAP_HEIGHT 300

enum { BEFORE, AFTER, N_SIDES };

typedef struct {
  GtkWidget *choice, *actions;
  GtkGrid *figures;
} Side;

typedef struct {
  EchPageView base;
  GtkWidget *name, *comparison, *hint, *change, *map;
  Side sides[N_SIDES];
  gboolean filling_choices;
} View;

typedef struct {
  EchScenario scenarios[N_SIDES];
  GArray *figures[N_SIDES];
  EchComparison change;
  EchTripComparison trips;
  EchScene *scene;
} Result;

static EchScenario scenario_at(const EchProject *project, guint index) {
  if (index < ech_project_get_n_scenarios(project))
    return *ech_project_get_scenario(project, index);
  return (EchScenario){_("The plan on show"), ech_project_get_problem(project),
                       ech_project_get_plan(project)};
}

/* The count of scenarios when none has the name. */
static guint find_scenario(const EchProject *project, const char *name) {
  guint index = 0;
  while (index < ech_project_get_n_scenarios(project) &&
         !g_str_equal(ech_project_get_scenario(project, index)->name, name))
    index++;
  return index;
}

static char *dup_free_name(const EchProject *project) {
  guint count = ech_project_get_n_scenarios(project);
  for (guint number = count + 1;; number++) {
    g_autofree char *name = g_strdup_printf(_("Scenario %u"), number);
    if (find_scenario(project, name) == count)
      return g_steal_pointer(&name);
  }
}

static void keep(View *view) {
  g_autoptr(EchProject) project = ech_session_edit(view->base.session);
  g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(view->name))));
  g_autofree char *numbered = dup_free_name(project);
  EchScenario scenario = scenario_at(project, ech_project_get_n_scenarios(project));
  scenario.name = *typed ? typed : numbered;
  if (!scenario.plan)
    return;
  ech_project_set_scenario(project, find_scenario(project, scenario.name), &scenario);
  ech_session_commit(view->base.session, project, _("Keep a scenario"));
  gtk_editable_set_text(GTK_EDITABLE(view->name), "");
}

/* The scenario of the side that a button is on. */
static guint chosen_beside(const View *view, GtkWidget *button) {
  const Side *side = &view->sides[gtk_widget_is_ancestor(button, view->sides[AFTER].actions)];
  return gtk_drop_down_get_selected(GTK_DROP_DOWN(side->choice));
}

static void restore(View *view, GtkWidget *button) {
  g_autoptr(EchProject) project = ech_session_edit(view->base.session);
  EchScenario scenario =
      scenario_at(ech_session_get_project(view->base.session), chosen_beside(view, button));
  ech_project_set_problem(project, scenario.problem);
  gboolean by_hand = ech_plan_is_by_hand(scenario.plan);
  ech_project_set_solved_plan(project, by_hand ? NULL : scenario.plan);
  if (by_hand)
    ech_project_set_hand_plan(project, scenario.plan);
  ech_session_commit(view->base.session, project, _("Restore a scenario"));
}

static void discard(View *view, GtkWidget *button) {
  g_autoptr(EchProject) project = ech_session_edit(view->base.session);
  if (chosen_beside(view, button) >= ech_project_get_n_scenarios(project))
    return;
  ech_project_remove_scenario(project, chosen_beside(view, button));
  ech_session_commit(view->base.session, project, _("Delete a scenario"));
}

static void on_choice(View *view) {
  if (!view->filling_choices)
    ech_page_restart(view->base.page);
}

static void draw_map(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const EchAnswer *answer = ((View *)data)->base.answer;
  if (answer)
    ech_draw_answer_map(((Result *)answer->result)->scene, answer, cr, width, height,
                        ECH_LAYER_ALL);
}

static GtkWidget *new_icon_button(View *view, const char *icon, const char *name,
                                  GCallback clicked) {
  GtkWidget *button = ech_button_new(view, name, clicked);
  g_object_set(button, "icon-name", icon, "tooltip-text", name, NULL);
  ech_set_accessible_name(button, name);
  return button;
}

static GtkWidget *build_side(View *view, Side *side, const char *name) {
  side->choice = gtk_drop_down_new_from_strings((const char *[]){NULL});
  gtk_widget_set_hexpand(side->choice, TRUE);
  ech_set_accessible_name(side->choice, name);
  ech_page_connect(view, side->choice, "notify::selected", G_CALLBACK(on_choice));
  side->actions = ech_row_of(
      ech_button_new(view, _("Restore"), G_CALLBACK(restore)),
      new_icon_button(view, "user-trash-symbolic", _("Delete"), G_CALLBACK(discard)), NULL);
  side->figures = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "row-spacing", 2, NULL);
  return ech_row_of(side->choice, side->actions, NULL);
}

static GtkWidget *side_by_side(gpointer left, gpointer right) {
  GtkWidget *row = ech_row_of(left, right, NULL);
  g_object_set(row, "homogeneous", TRUE, "spacing", 24, NULL);
  gtk_widget_set_valign(left, GTK_ALIGN_START);
  gtk_widget_set_valign(right, GTK_ALIGN_START);
  return row;
}

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  view->name = g_object_new(GTK_TYPE_ENTRY, "name", "scenario-name", "placeholder-text",
                            _("A name for the plan on show"), "hexpand", TRUE, NULL);
  ech_set_accessible_name(view->name, _("A name for the plan on show"));
  ech_page_connect(view, view->name, "activate", G_CALLBACK(keep));
  view->hint = ech_text_new(
      _("Keep this plan under a name, then change the rules or the data. Here you will see the "
        "two side by side, with what each gains and loses."),
      "dim-label");
  view->change = ech_text_new("", "verdict");
  view->map = ech_drawing_new(_("Map of the changes"), MAP_HEIGHT, draw_map, view, NULL);
  gtk_widget_set_vexpand(view->map, TRUE);

  GtkWidget *sides = side_by_side(build_side(view, &view->sides[BEFORE], _("Compare from")),
                                  build_side(view, &view->sides[AFTER], _("Compare with")));
  view->comparison = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
  gtk_box_append(GTK_BOX(view->comparison), sides);
  gtk_box_append(GTK_BOX(view->comparison), view->change);
  gtk_box_append(GTK_BOX(view->comparison), view->map);
  gtk_box_append(GTK_BOX(view->comparison),
                 side_by_side(view->sides[BEFORE].figures, view->sides[AFTER].figures));
  gtk_box_append(content,
                 ech_row_of(view->name,
                            ech_button_new(view, _("Keep as a Scenario"), G_CALLBACK(keep)), NULL));
  gtk_box_append(content, view->hint);
  gtk_box_append(content, view->comparison);
}

static gboolean holds(const EchAnswer *answer, const EchProject *project) {
  guint count = ech_project_get_n_scenarios(project);
  gboolean same =
      ech_answer_is_about(answer, project) && count == ech_project_get_n_scenarios(answer->project);
  for (guint i = 0; same && i < count; i++)
    same = scenario_at(project, i).plan == scenario_at(answer->project, i).plan;
  return same;
}

static void prepare(gpointer data, const EchAnswer *answer) {
  View *view = data;
  guint count = ech_project_get_n_scenarios(answer->project);
  g_autofree const char **names = g_new0(const char *, count + 2);
  for (guint i = 0; i <= count; i++)
    names[i] = scenario_at(answer->project, i).name;
  view->filling_choices = TRUE;
  for (guint i = 0; i < N_SIDES; i++) {
    GtkDropDown *choice = GTK_DROP_DOWN(view->sides[i].choice);
    gboolean resized = g_list_model_get_n_items(gtk_drop_down_get_model(choice)) != count + 1;
    ech_set_choices(view->sides[i].choice, names);
    if (resized)
      gtk_drop_down_set_selected(choice, i == AFTER || count == 0 ? count : count - 1);
    ((Result *)answer->result)->scenarios[i] =
        scenario_at(answer->project, gtk_drop_down_get_selected(choice));
    gtk_widget_set_visible(view->sides[i].actions, gtk_drop_down_get_selected(choice) < count);
  }
  view->filling_choices = FALSE;
  gtk_widget_set_visible(view->hint, count == 0);
  gtk_widget_set_visible(view->comparison, count > 0);
}

static void compute(const EchAnswer *answer, GError **error) {
  Result *result = answer->result;
  const EchScenario *before = &result->scenarios[BEFORE], *after = &result->scenarios[AFTER];
  for (guint i = 0; i < N_SIDES; i++)
    result->figures[i] =
        ech_summarise(result->scenarios[i].problem, result->scenarios[i].plan, answer->miles);
  if (ech_problem_get_n_levels(before->problem) == 0 ||
      ech_problem_get_n_levels(after->problem) == 0)
    return;
  result->change = ech_compare_plans(before->problem, before->plan, after->problem, after->plan);
  result->trips = ech_compare_trips(before->problem, before->plan, after->problem, after->plan);
  result->scene = ech_scene_new();
  ech_scene_update(result->scene, after->problem, after->plan);
  ech_scene_compare_with(result->scene, before->problem, before->plan);
}

static void show_figures(GtkGrid *grid, const GArray *figures) {
  while (gtk_grid_get_child_at(grid, 0, 0))
    gtk_grid_remove_row(grid, 0);
  for (guint i = 0; i < figures->len; i++) {
    const EchFigure *figure = &g_array_index(figures, EchFigure, i);
    GtkWidget *text = ech_text_new(figure->text, i == 0 ? "heading" : "numeric");
    g_object_set(text, "xalign", 1.0F, "justify", GTK_JUSTIFY_RIGHT, "max-width-chars", 20, NULL);
    gtk_grid_attach(grid, ech_text_new(figure->label, "dim-label"), 0, (int)i, 1, 1);
    gtk_grid_attach(grid, text, 1, (int)i, 1, 1);
  }
}

static void append_figure(GString *text, const char *title, double figure) {
  g_autofree char *amount = ech_format_amount(figure);
  if (!isnan(figure))
    g_string_append_printf(text, "%s%s: %s", text->len > 0 ? " · " : "", title, amount);
}

static char *describe_change(const Result *result) {
  const EchProblem *problem = result->scenarios[AFTER].problem;
  GString *text = g_string_new(NULL);
  append_figure(text, _("Opens"), result->change.opened);
  append_figure(text, _("Closes"), result->change.closed);
  if (ech_can_compare_cover(result->scenarios[BEFORE].problem, problem)) {
    append_figure(text, ech_weight_title(problem, ECH_WEIGHT_GAINED), result->change.gained);
    append_figure(text, ech_weight_title(problem, ECH_WEIGHT_LOST), result->change.lost);
  }
  append_figure(text, _("Shorter trips"), result->trips.shorter);
  append_figure(text, _("Longer trips"), result->trips.longer);
  return g_string_free(text, FALSE);
}

static void show(gpointer data) {
  View *view = data;
  const Result *result = view->base.answer->result;
  for (guint i = 0; i < N_SIDES; i++)
    show_figures(view->sides[i].figures, result->figures[i]);
  ech_text_take(view->change, describe_change(result));
  gtk_widget_set_visible(view->change, result->scene != NULL);
  gtk_widget_set_visible(view->map, result->scene != NULL);
  gtk_widget_queue_draw(view->map);
}

static void clear_result(gpointer data) {
  Result *result = data;
  for (guint i = 0; i < N_SIDES; i++)
    g_clear_pointer(&result->figures[i], g_array_unref);
  g_clear_pointer(&result->scene, ech_scene_free);
}

const EchQuestion ech_scenarios_question = {
    N_("Scenarios"),
    N_("How do the options compare?"),
    sizeof(View),
    sizeof(Result),
    .needs_no_sites = TRUE,
    .build = build,
    .holds = holds,
    .prepare = prepare,
    .compute = compute,
    .show = show,
    .clear_result = clear_result,
};
