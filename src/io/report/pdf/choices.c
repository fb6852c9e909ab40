/* What else could be done: more or fewer facilities, and the project's scenarios. */
#include "analysis/comparison.h"
#include "analysis/counts.h"
#include "analysis/trade-off.h"
#include "analysis/variants.h"
#include "io/report/pdf/sections.h"
#include "model/rules.h"
#include "render/plan-axes.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>

/* The curve takes a dozen solves, so a problem of more pairs of site and demand goes without. */
#define MAX_CURVE_PAIRS 500000
#define CHANGE_MAP_HEIGHT 335

static gboolean is_small_enough(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  return n_sites * ech_places_get_count(demand) <= MAX_CURVE_PAIRS &&
         ech_places_total_weight(demand) > 0;
}

/* With the report's own plan ringed. */
static void add_chart(EchPdf *pdf, EchChart chart, const EchPoint *points, guint count,
                      EchPoint own) {
  const EchSeries series[] = {{NULL, points, count, .dots = TRUE}, {NULL, &own, 1, 1}};
  const EchChartPoint ringed = {1, 0};
  chart.series = series;
  chart.n_series = G_N_ELEMENTS(series);
  chart.chosen = &ringed;
  ech_pages_chart(&pdf->pages, &chart);
}

void ech_pdf_add_curve(EchPdf *pdf) {
  const EchProblem *problem = pdf->problem;
  if (!is_small_enough(problem))
    return;
  guint level = ech_pdf_is_supply(pdf) ? ech_problem_get_n_levels(problem) : 1;
  gboolean by_budget = ech_rule_is_in_force(problem, ECH_RULE_BUDGET),
           miles = pdf->options.picture.miles;
  EchSolveOptions options = ech_options_for_variants(ech_project_get_options(pdf->project));
  GCancellable *cancellable = pdf->options.cancellable;
  /* A problem that cannot be solved as it stands has no curve, and the report goes on. */
  g_autoptr(GArray) curve =
      by_budget
          ? ech_budget_curve_solve(problem, &options, ech_budget_curve_suggest_range(problem), NULL,
                                   NULL, cancellable, NULL)
          : ech_curve_solve(problem, &options, ech_curve_suggest_range(problem, pdf->plan, level),
                            NULL, NULL, cancellable, NULL);
  if (!curve || curve->len < 2)
    return;
  g_autofree EchPoint *points = g_new(EchPoint, curve->len);
  for (guint i = 0; i < curve->len; i++) {
    const EchCurvePoint *point = &g_array_index(curve, EchCurvePoint, i);
    points[i] = (EchPoint){
        by_budget ? ech_problem_get_rule(point->problem, ECH_RULE_BUDGET, 0) : point->count,
        ech_objective_to_height(problem, ech_plan_get_objective(point->plan), miles)};
  }
  EchPoint own = {by_budget ? ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0)
                            : ech_plan_count_new(pdf->plan, problem, level),
                  ech_objective_to_height(problem, ech_evaluate(problem, pdf->plan), miles)};
  ech_pages_heading(&pdf->pages, by_budget ? _("What the money buys") : _("How many are needed"),
                    ECH_CHART_HEIGHT + 55);
  ech_pages_paragraph(
      &pdf->pages,
      by_budget
          ? _("Each point is the best plan found for that budget. The ringed point is this plan.")
          : _("Each point is the best plan found with that number of new "
              "facilities. The ringed point is this plan."));
  g_autofree char *one_more =
      ech_describe_one_more(problem, &options, level, miles, cancellable, NULL);
  if (one_more)
    ech_pages_paragraph(&pdf->pages, one_more);
  EchAxis across = by_budget
                       ? (EchAxis){_("Budget")}
                       : (EchAxis){ech_problem_get_level_name(problem, level), ECH_AXIS_COUNT};
  add_chart(pdf, (EchChart){ECH_CHART_LINE, across, ech_objective_axis(problem, miles)}, points,
            curve->len, own);
}

/* Only a plan that was chosen between the two ends needs to show its neighbours. */
void ech_pdf_add_trade_off(EchPdf *pdf) {
  const EchProblem *problem = pdf->problem;
  if (!ech_rule_is_in_force(problem, ECH_RULE_MIN_COVER) || !is_small_enough(problem))
    return;
  gboolean miles = pdf->options.picture.miles;
  EchSolveOptions options = ech_options_for_variants(ech_project_get_options(pdf->project));
  g_autoptr(GArray) curve =
      ech_trade_off_solve(problem, pdf->plan, &options, NULL, NULL, pdf->options.cancellable, NULL);
  if (!curve || curve->len < 2)
    return;
  g_autofree EchPoint *points = g_new(EchPoint, curve->len);
  for (guint i = 0; i < curve->len; i++) {
    const EchPlan *plan = g_array_index(curve, EchCurvePoint, i).plan;
    points[i] = ech_trade_off_to_chart(problem, ech_trade_off_locate(problem, plan), miles);
  }
  ech_pages_heading(&pdf->pages, _("More cover, or shorter trips"), ECH_CHART_HEIGHT + 30);
  ech_pages_paragraph(&pdf->pages, _("Each point is the plan with the shortest trips found for its "
                                     "cover. The ringed point is this plan."));
  add_chart(pdf, ech_trade_off_chart(problem, miles), points, curve->len,
            ech_trade_off_to_chart(problem, ech_trade_off_locate(problem, pdf->plan), miles));
}

static gboolean can_compare(const EchPdf *pdf, const EchScenario *scenario) {

  return pdf->plan && scenario->plan && ech_problem_has_places(pdf->problem) &&
         ech_kind_of(pdf->problem) == ech_kind_of(scenario->problem);
}

static void add_scenario_row(const EchPdf *pdf, EchPageTable *table, const EchScenario *scenario,
                             gboolean is_own) {
  EchPageRow row = {{g_strdup(scenario->name)}, is_own};
  if (scenario->plan) {
    g_autoptr(GArray) figures =
        ech_summarise(scenario->problem, scenario->plan, pdf->options.picture.miles);
    guint n_facilities, n_workers;
    ech_plan_get_facilities(scenario->plan, &n_facilities);
    ech_plan_get_workers(scenario->plan, &n_workers);
    const EchFigure *result = &g_array_index(figures, EchFigure, 0);
    row.cells[1] = ech_goal_of(scenario->problem) == ech_goal_of(pdf->problem)
                       ? g_strdup(result->text)
                       : g_strdup_printf("%s: %s", result->label, result->text);
    row.cells[2] = ech_format_number(n_facilities + n_workers, 0);
  } else {
    row.cells[1] = g_strdup(_("Not solved"));
  }
  if (!is_own && can_compare(pdf, scenario)) {
    EchComparison change =
        ech_compare_plans(pdf->problem, pdf->plan, scenario->problem, scenario->plan);
    EchTripComparison trips =
        ech_compare_trips(pdf->problem, pdf->plan, scenario->problem, scenario->plan);
    gboolean has_cover = ech_can_compare_cover(pdf->problem, scenario->problem);
    const double figures[] = {change.opened,
                              change.closed,
                              has_cover ? change.gained : NAN,
                              has_cover ? change.lost : NAN,
                              trips.shorter,
                              trips.longer};
    for (guint i = 0; i < G_N_ELEMENTS(figures); i++)
      row.cells[3 + i] = ech_format_amount(figures[i]);
  }
  ech_page_table_add(table, row);
}

static void add_change_map(EchPdf *pdf, const EchScenario *scenario) {
  EchComparison change =
      ech_compare_plans(pdf->problem, pdf->plan, scenario->problem, scenario->plan);
  if (change.opened + change.closed == 0 &&
      (change.gained + change.lost == 0 || !ech_can_compare_cover(pdf->problem, scenario->problem)))
    return;
  g_autoptr(EchScene) scene = ech_scene_new();
  ech_scene_set_style(scene, &(EchSceneStyle){.miles = pdf->options.picture.miles});
  ech_scene_update(scene, scenario->problem, scenario->plan);
  ech_scene_compare_with(scene, pdf->problem, pdf->plan);
  g_autofree char *caption =
      g_strdup_printf(_("What changes from this plan to “%s”"), scenario->name);
  ech_pages_keep(&pdf->pages, CHANGE_MAP_HEIGHT + 36);
  ech_pages_paragraph(&pdf->pages, caption);
  ech_pdf_draw_scene(pdf, scene, CHANGE_MAP_HEIGHT);
}

void ech_pdf_add_scenarios(EchPdf *pdf) {
  guint count = ech_project_get_n_scenarios(pdf->project);
  if (count == 0)
    return;

  double sites = ech_problem_has_places(pdf->problem),
         people = ech_problem_states_reach(pdf->problem);
  double trips = ech_objective_is_distance(pdf->problem);
  ech_pages_heading(&pdf->pages, _("Scenarios"), 90);
  EchPageTable table = {
      &pdf->pages,
      {{_("Scenario"), 3},
       {_("Result"), 4.4},
       {sites > 0 ? _("Facilities") : _("Staff"), 1.4, ECH_ALIGN_RIGHT},
       {_("Opens"), 1.2 * sites, ECH_ALIGN_RIGHT},
       {_("Closes"), 1.2 * sites, ECH_ALIGN_RIGHT},
       {ech_weight_title(pdf->problem, ECH_WEIGHT_GAINED), 1.6 * people, ECH_ALIGN_RIGHT},
       {ech_weight_title(pdf->problem, ECH_WEIGHT_LOST), 1.6 * people, ECH_ALIGN_RIGHT},
       {_("Shorter trips"), 1.6 * trips, ECH_ALIGN_RIGHT},
       {_("Longer trips"), 1.6 * trips, ECH_ALIGN_RIGHT}}};
  add_scenario_row(pdf, &table, &(EchScenario){_("This plan"), pdf->problem, pdf->plan}, TRUE);
  for (guint i = 0; i < count; i++)
    add_scenario_row(pdf, &table, ech_project_get_scenario(pdf->project, i), FALSE);
  ech_page_table_end(&table);
  for (guint i = 0; i < count; i++)
    if (can_compare(pdf, ech_project_get_scenario(pdf->project, i)))
      add_change_map(pdf, ech_project_get_scenario(pdf->project, i));
}
