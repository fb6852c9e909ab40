#include "io/report/reach.h"

#include "base/errors.h"
#include "base/files.h"
#include "io/gis/module.h"
#include "io/report/sheets.h"
#include "io/roads/isochrones.h"
#include "io/roads/overland.h"
#include "model/bands.h"
#include "model/kinds/kinds.h"
#include "model/result.h"

#include <glib/gi18n-lib.h>

static const EchRoads *find_given_network(const EchCostTable *costs,
                                          const EchReportOptions *options) {
  const EchRoads *roads = ech_streets_get_roads(options->picture.streets);
  return roads && ech_roads_have_land(roads, ech_cost_table_get_land(costs)) &&
                 ech_traveller_equal(ech_roads_get_traveller(roads),
                                     ech_cost_table_get_traveller(costs))
             ? roads
             : NULL;
}

static gboolean has_network(const EchCostTable *costs, const EchReportOptions *options) {
  const char *path = ech_cost_table_get_origin(costs)->path;
  const EchLand *land = ech_cost_table_get_land(costs);
  return find_given_network(costs, options) ||
         (path && g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
          (!land || !land->elevation || g_file_test(land->elevation, G_FILE_TEST_IS_REGULAR)));
}

static EchRoads *dup_network(const EchCostTable *costs, const EchReportOptions *options,
                             GError **error) {
  const EchRoads *given = find_given_network(costs, options);
  if (given)
    return ech_roads_ref((EchRoads *)given);
  const char *path = ech_cost_table_get_origin(costs)->path;
  const EchLand *land = ech_cost_table_get_land(costs);
  EchMonitor monitor = {options->cancellable};
  return land ? ech_roads_read_land(path, land, &monitor, error)
              : ech_roads_read_for(path, ech_cost_table_get_traveller(costs), &monitor, error);
}

/* Of EchPoint. Level 0 stands for all. */
static GArray *list_sites(const EchProject *project, guint level) {
  const EchPlaces *sites = ech_problem_get_places(ech_project_get_problem(project), ECH_ROLE_SITES);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(ech_project_get_plan(project), &count);
  GArray *points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < count; i++)
    if (level == 0 || facilities[i].level == level)
      g_array_append_vals(points, &ech_places_get(sites, facilities[i].site)->at, 1);
  return points;
}

typedef struct {
  const char *name;
  guint level;
  double radius;
} Reach;

static void put_bands(EchSheet *sheet, const EchProject *project, EchRoads *roads, Reach reach,
                      GCancellable *cancellable) {
  const EchCostOrigin *origin =
      ech_cost_table_get_origin(ech_problem_get_costs(ech_project_get_problem(project)));
  g_autoptr(GArray) sites = list_sites(project, reach.level);
  for (guint band = ech_count_bands(reach.radius); band > 0; band--) {
    double limit = ech_band_limit(reach.radius, band);
    EchOutline *outline = ech_roads_outline_reach(roads, origin, sites, limit, cancellable);
    if (!outline)
      return;
    ech_put_text(sheet, "rule", reach.name);
    ech_put_whole(sheet, "level", reach.level);
    ech_put_number(sheet, origin->unit == ECH_UNIT_MINUTES ? "minutes" : "km", limit);
    GPtrArray *outlines = ech_outlines_new();
    g_ptr_array_add(outlines, outline);
    ech_put_outlines(sheet, outlines);
  }
}

gboolean ech_sheets_add_bands(GPtrArray *sheets, const EchProject *project,
                              const EchReportOptions *options, GError **error) {
  const EchProblem *problem = ech_project_get_problem(project);
  const EchCostTable *costs = ech_problem_get_costs(problem);
  if (!costs || !ech_costs_are_searched(ech_cost_table_get_origin(costs)) ||
      !ech_problem_has_reach(problem) || !has_network(costs, options))
    return TRUE;
  g_autoptr(EchRoads) roads = dup_network(costs, options, error);
  if (!roads)
    return FALSE;
  g_autoptr(EchResult) result = ech_result_find(problem, ech_project_get_plan(project));
  const EchCoverageRules *radii = &result->radii;
  const Reach reaches[] = {{"R2", 2, radii->r2}, {"T1", 2, radii->t1}, {"R1", 1, radii->r1}};
  EchSheet *sheet = ech_sheets_add(sheets, "bands", ECH_SHEET_SHAPE_OUTLINES);
  for (gsize i = 0; i < G_N_ELEMENTS(reaches); i++)
    if (reaches[i].level <= radii->n_levels && reaches[i].radius > 0 && isfinite(reaches[i].radius))
      put_bands(sheet, project, roads, reaches[i], options->cancellable);
  if (ech_sheet_count_rows(sheet) == 0)
    g_ptr_array_remove(sheets, sheet);
  return !g_cancellable_set_error_if_cancelled(options->cancellable, error);
}

gboolean ech_write_minutes(const EchProject *project, const char *path,
                           const EchReportOptions *options, GError **error) {
  const EchCostTable *costs = ech_problem_get_costs(ech_project_get_problem(project));
  if (!has_network(costs, options))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("A map of minutes needs the project’s rasters, which are no longer there."));
  g_autoptr(EchRoads) roads = dup_network(costs, options, error);
  if (!roads)
    return FALSE;
  g_autoptr(GArray) sites = list_sites(project, 0);
  g_auto(EchGrid) minutes =
      ech_roads_map_minutes(roads, ech_cost_table_get_origin(costs), sites, options->cancellable);
  const EchGisGrids *gis = ech_gis_get_functions(ECH_GIS_GRIDS, error);
  return gis && !g_cancellable_set_error_if_cancelled(options->cancellable, error) &&
         ech_replace_file(path, gis->write, &minutes, error);
}
