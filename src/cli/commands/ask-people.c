/* Who is left out, and who gains or loses between scenarios? */
#include "analysis/comparison.h"
#include "cli/commands/questions.h"
#include "wording/describe.h"

#include "io/roads/whole-costs.h"
#include "model/kinds/kinds.h"
#include "wording/capacity.h"

#include <math.h>
#include <stdio.h>

static const struct {
  const char *key, *title;
  gsize offset;
} spread_figures[] = {
    {"mean", N_("Mean distance"), offsetof(EchSpread, mean)},
    {"median", N_("Half are within"), offsetof(EchSpread, median)},
    {"ninth_decile", N_("Nine in ten are within"), offsetof(EchSpread, ninth_decile)},
    {"longest", N_("Longest distance"), offsetof(EchSpread, longest)},
};

static double spread_figure(const EchAccessStudy *study, guint figure) {
  return G_STRUCT_MEMBER(double, &study->spread, spread_figures[figure].offset);
}

static void put_study(Json *json, const EchResult *result, const EchAccessStudy *study) {
  put_number(json, "total", study->total);
  for (EchServiceStatus status = 0; status < ECH_N_SERVICE_STATUSES; status++)
    put_number(json, ech_service_status_get_id(status), study->by_standing[status]);
  if (result->flows)
    put_number(json, "turned_away", result->turned_away);
  put_number(json, "beyond_reach", study->beyond_reach);
  put_object(json, "distances");
  for (guint i = 0; i < G_N_ELEMENTS(spread_figures); i++)
    put_number(json, spread_figures[i].key, spread_figure(study, i));
  end_object(json);
  put_array(json, "zones");
  for (guint i = 0; i < study->n_zones; i++) {
    put_object(json, NULL);
    put_text(json, "zone", study->zones[i].name);
    put_number(json, "total", study->zones[i].total);
    put_number(json, "served", study->zones[i].served);
    put_number(json, "mean_trip", study->zone_trips[i]);
    end_object(json);
  }
  end_array(json);
}

static void add_people(TextTable *table, const char *label, double people, double total) {
  text_table_add(table, label);
  text_table_take(table, ech_format_weight(people));
  text_table_take(table, ech_format_share(total > 0 ? people / total : 0));
}

static void print_study(const EchResult *result, const EchAccessStudy *study, gboolean miles) {
  const EchProblem *problem = result->problem;
  TextTable *table = text_table_new("lrr");
  for (EchServiceStatus status = 0; status < ECH_N_SERVICE_STATUSES; status++) {
    g_autofree char *label = ech_service_status_describe(problem, status);
    if (ech_result_count_by_reach(result, status) > 0)
      add_people(table, label, ech_result_count_by_reach(result, status), study->total);
  }
  if (result->turned_away > 0)
    add_people(table, ech_turned_away_title(problem), result->turned_away, study->total);
  add_people(table, _("Beyond the reach of every site"), study->beyond_reach, study->total);
  for (guint i = 0; i < G_N_ELEMENTS(spread_figures); i++) {
    text_table_add(table, _(spread_figures[i].title));
    text_table_take(
        table, ech_format_distance(spread_figure(study, i), ech_problem_get_unit(problem), miles));
    text_table_add(table, "");
  }
  text_table_finish(table);
  if (study->n_zones == 0)
    return;
  table = text_table_new("lrrr");
  text_table_add_titles(table,
                        (const char *[]){N_("Zone"), N_("Served"), N_("Share"), N_("Mean trip")});
  for (guint i = 0; i < study->n_zones; i++) {
    const EchZone *zone = &study->zones[i];
    add_people(table, *zone->name ? zone->name : _("No zone"), zone->served, zone->total);
    text_table_take(
        table, ech_format_distance(study->zone_trips[i], ech_problem_get_unit(problem), miles));
  }
  putchar('\n');
  text_table_finish(table);
}

static gboolean answer_left_out(const Asking *asking, GError **error) {
  g_autoptr(EchProject) project = ech_project_with_whole_trips(asking->project, asking->roads,
                                                               asking->call->monitor.cancellable);
  const EchProblem *problem = ech_project_get_problem(project);
  g_autoptr(EchAccessStudy) study = ech_access_study_new(problem, ech_project_get_plan(project));
  g_autoptr(EchResult) result = ech_result_find(problem, ech_project_get_plan(project));
  if (asking->json)
    put_study(asking->json, result, study);
  else
    print_study(result, study, asking->miles);
  return TRUE;
}

static const char *const comparison_keys[] = {"objective", "opened",        "closed",      "gained",
                                              "lost",      "shorter_trips", "longer_trips"};

/* A scenario's figures against the first scenario, in the order of the keys; NAN for those that
 * lack a plan. */
static void compare_with_first(const EchProject *project, guint index, double *figures) {
  const EchScenario *first = ech_project_get_scenario(project, 0);
  const EchScenario *other = ech_project_get_scenario(project, index);
  for (guint key = 0; key < G_N_ELEMENTS(comparison_keys); key++)
    figures[key] = NAN;
  if (other->plan)
    figures[0] = ech_plan_get_outcome(other->plan)->objective;
  if (!first->plan || !other->plan)
    return;
  EchComparison change =
      ech_compare_plans(first->problem, first->plan, other->problem, other->plan);
  figures[1] = change.opened;
  figures[2] = change.closed;
  if (!ech_problem_has_places(other->problem) ||
      ech_can_compare_cover(first->problem, other->problem)) {
    figures[3] = change.gained;
    figures[4] = change.lost;
  }
  EchTripComparison trips =
      ech_compare_trips(first->problem, first->plan, other->problem, other->plan);
  figures[5] = trips.shorter;
  figures[6] = trips.longer;
}

static void put_comparison(Json *json, const EchProject *project) {
  double figures[G_N_ELEMENTS(comparison_keys)];
  put_array(json, "scenarios");
  for (guint i = 0; i < ech_project_get_n_scenarios(project); i++) {
    compare_with_first(project, i, figures);
    put_object(json, NULL);
    put_text(json, "name", ech_project_get_scenario(project, i)->name);

    for (guint key = 0; key < G_N_ELEMENTS(figures); key++)
      put_number(json, comparison_keys[key], figures[key]);
    put_text(json, "goal", ech_goal_of(ech_project_get_scenario(project, i)->problem)->id);
    end_object(json);
  }
  end_array(json);
}

static void print_comparison(const EchProject *project, gboolean miles) {
  double figures[G_N_ELEMENTS(comparison_keys)];
  const EchProblem *problem = ech_project_get_problem(project);
  TextTable *table = text_table_new("llrrrrrrr");
  const char *const titles[] = {_("Scenario"),
                                _("Goal"),
                                _("Result"),
                                _("Opens"),
                                _("Closes"),
                                ech_weight_title(problem, ECH_WEIGHT_GAINED),
                                ech_weight_title(problem, ECH_WEIGHT_LOST),
                                _("Shorter trips"),
                                _("Longer trips")};
  for (guint i = 0; i < G_N_ELEMENTS(titles); i++)
    text_table_add(table, titles[i]);
  for (guint i = 0; i < ech_project_get_n_scenarios(project); i++) {
    compare_with_first(project, i, figures);
    const EchScenario *scenario = ech_project_get_scenario(project, i);
    text_table_add(table, scenario->name);
    text_table_add(table, ech_objective_title(scenario->problem));
    text_table_take(table, ech_format_objective(scenario->problem, figures[0], miles));
    for (guint key = 1; key < G_N_ELEMENTS(figures); key++)
      text_table_take(table, ech_format_amount(figures[key]));
  }
  text_table_finish(table);
}

static gboolean answer_compare(const Asking *asking, GError **error) {
  if (ech_project_get_n_scenarios(asking->project) == 0)
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("the project has no scenarios; keep one with --scenario and --save"));
  if (asking->json)
    put_comparison(asking->json, asking->project);
  else
    print_comparison(asking->project, asking->miles);
  return TRUE;
}

const Question left_out_question = {"left-out", TRUE, NULL, answer_left_out};
const Question compare_question = {"compare", FALSE, NULL, answer_compare};
