/* What else could be done: more or fewer facilities, and the project's scenarios. */
#include "io/report/pdf/sections.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

/* The curve takes a dozen solves, so a problem of more pairs of site and demand goes without. */
#define MAX_CURVE_PAIRS 500000
#define CHANGE_MAP_HEIGHT 335

void ech_pdf_add_curve(EchPdf *pdf) {
  const EchPlaces *demand = ech_problem_get_places(pdf->problem, ECH_ROLE_DEMAND);
  guint n_sites = ech_places_get_count(ech_problem_get_places(pdf->problem, ECH_ROLE_SITES));
  gboolean is_supply = ech_pdf_is_supply(pdf);
  double whole = is_supply ? 1 : ech_places_total_weight(demand);
  if ((double)n_sites * ech_places_get_count(demand) > MAX_CURVE_PAIRS || !(whole > 0))
    return;
  guint level = is_supply ? ech_problem_get_n_levels(pdf->problem) : 1;
  /* The project's own algorithm and limits could make a report take hours. */
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.seed = ech_project_get_options(pdf->project)->seed;
  options.threads = ech_project_get_options(pdf->project)->threads;
  /* A problem that cannot be solved as it stands has no curve, and the report goes on. */
  g_autoptr(GArray) curve = ech_curve_solve(pdf->problem, &options,
                                            ech_curve_suggest_range(pdf->problem, pdf->plan, level),
                                            NULL, NULL, pdf->options.cancellable, NULL);
  if (!curve || curve->len < 2)
    return;
  g_autofree EchPoint *points = g_new(EchPoint, curve->len);
  for (guint i = 0; i < curve->len; i++) {
    const EchCurvePoint *point = &g_array_index(curve, EchCurvePoint, i);
    points[i] = (EchPoint){point->count, ech_plan_get_outcome(point->plan)->objective / whole};
  }
  EchPoint own = {ech_plan_count_new(pdf->plan, pdf->problem, level),
                  ech_evaluate(pdf->problem, pdf->plan) / whole};

  ech_pages_heading(&pdf->pages, _("How many are needed"), ECH_CHART_HEIGHT + 30);
  ech_pages_paragraph(&pdf->pages, _("Each point is the best plan found with that number of new "
                                     "facilities. The ringed point is this plan."));
  const EchSeries series[] = {{NULL, points, curve->len, .dots = TRUE}, {NULL, &own, 1, 1}};
  ech_pages_chart(&pdf->pages,
                  &(EchChart){ECH_CHART_LINE,
                              {ech_problem_get_level_name(pdf->problem, level), ECH_AXIS_COUNT},
                              is_supply
                                  ? (EchAxis){_("Total cost")}
                                  : (EchAxis){ech_weight_title(pdf->problem, ECH_WEIGHT_COVERED),
                                              ECH_AXIS_SHARE},
                              series,
                              G_N_ELEMENTS(series),
                              &(EchChartPoint){1, 0}});
}

static gboolean can_compare(const EchPdf *pdf, const EchScenario *scenario) {

  return pdf->plan && scenario->plan && ech_problem_has_places(pdf->problem) &&
         ech_goal_of(pdf->problem) == ech_goal_of(scenario->problem);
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
    row.cells[1] = g_strdup(g_array_index(figures, EchFigure, 0).text);
    row.cells[2] = ech_format_number(n_facilities + n_workers, 0);
  } else {
    row.cells[1] = g_strdup(_("Not solved"));
  }
  if (!is_own && can_compare(pdf, scenario)) {
    EchComparison change =
        ech_compare_plans(pdf->problem, pdf->plan, scenario->problem, scenario->plan);
    const double figures[] = {change.opened, change.closed, change.gained, change.lost};
    for (guint i = 0; i < G_N_ELEMENTS(figures); i++)
      row.cells[3 + i] = ech_format_amount(figures[i]);
  }
  ech_page_table_add(table, row);
}

static void add_change_map(EchPdf *pdf, const EchScenario *scenario) {
  EchComparison change =
      ech_compare_plans(pdf->problem, pdf->plan, scenario->problem, scenario->plan);
  if (change.opened + change.closed == 0 && change.gained + change.lost == 0)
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

  double sites = ech_problem_has_places(pdf->problem), people = ech_problem_has_reach(pdf->problem);
  ech_pages_heading(&pdf->pages, _("Scenarios"), 90);
  EchPageTable table = {
      &pdf->pages,
      {{_("Scenario"), 3},
       {_("Result"), 4.4, ECH_ALIGN_RIGHT},
       {sites > 0 ? _("Facilities") : _("Staff"), 1.4, ECH_ALIGN_RIGHT},
       {_("Opens"), sites, ECH_ALIGN_RIGHT},
       {_("Closes"), sites, ECH_ALIGN_RIGHT},
       {ech_weight_title(pdf->problem, ECH_WEIGHT_GAINED), 1.6 * people, ECH_ALIGN_RIGHT},
       {ech_weight_title(pdf->problem, ECH_WEIGHT_LOST), 1.6 * people, ECH_ALIGN_RIGHT}}};
  add_scenario_row(pdf, &table, &(EchScenario){_("This plan"), pdf->problem, pdf->plan}, TRUE);
  for (guint i = 0; i < count; i++)
    add_scenario_row(pdf, &table, ech_project_get_scenario(pdf->project, i), FALSE);
  ech_page_table_end(&table);
  for (guint i = 0; i < count; i++)
    if (can_compare(pdf, ech_project_get_scenario(pdf->project, i)))
      add_change_map(pdf, ech_project_get_scenario(pdf->project, i));
}
