#include "analysis/prices.h"
#include "base/errors.h"
#include "base/files.h"
#include "io/gis/module.h"
#include "io/gis/writers.h"
#include "io/report/csv.h"
#include "io/report/fonts.h"
#include "io/report/paths.h"
#include "io/report/pdf/pdf.h"
#include "io/report/reach.h"
#include "io/report/sheets.h"
#include "model/land.h"
#include "render/draw/fonts.h"

#include <echelon/report.h>
#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

static GPtrArray *make_sheets(const EchProject *project) {
  const EchProblem *problem = ech_project_get_problem(project);
  return (ech_problem_get_n_levels(problem) > 0 ? ech_site_sheets_new : ech_roster_sheets_new)(
      problem, ech_project_get_plan(project));
}

static gboolean write_png(const EchProject *project, const char *path,
                          const EchReportOptions *options, GError **error) {
  return ech_picture_write_png(project, path, &options->picture, error);
}

static gboolean write_svg(const EchProject *project, const char *path,
                          const EchReportOptions *options, GError **error) {
  return ech_picture_write_svg(project, path, &options->picture, error);
}

static gboolean write_csv(const EchProject *project, const char *path,
                          const EchReportOptions *options, GError **error) {
  g_autoptr(GPtrArray) sheets = make_sheets(project);
  ech_sheets_add_remarks(sheets, project, options->picture.miles);
  return ech_csv_write_all(sheets, options->semicolons, path, error);
}

static gboolean write_in_module(const char *writer_name, const EchProject *project,
                                gboolean with_shapes, const char *path,
                                const EchReportOptions *options, GError **error) {
  const EchProblem *problem = ech_project_get_problem(project);
  const EchSheetWriter *writer = ech_gis_get_functions(writer_name, error);
  if (!writer)
    return FALSE;
  g_autoptr(GPtrArray) sheets = make_sheets(project);
  if (with_shapes)
    ech_sheets_add_shapes(sheets, problem, ech_project_get_plan(project));
  if (with_shapes && !ech_sheets_add_bands(sheets, project, options, error))
    return FALSE;
  ech_sheets_add_summary(sheets, problem, ech_project_get_plan(project));
  ech_sheets_add_remarks(sheets, project, options->picture.miles);
  for (guint i = sheets->len; i-- > 0;)
    if (ech_sheet_is_needless(sheets->pdata[i]))
      g_ptr_array_remove_index(sheets, i);
  EchBook book = {sheets, ech_problem_get_space(problem)};
  return ech_replace_file(path, writer->write, &book, error);
}

static gboolean write_xlsx(const EchProject *project, const char *path,
                           const EchReportOptions *options, GError **error) {
  return write_in_module("ech_xlsx_writer", project, FALSE, path, options, error);
}

static gboolean write_geojson(const EchProject *project, const char *path,
                              const EchReportOptions *options, GError **error) {
  return write_in_module("ech_geojson_writer", project, TRUE, path, options, error);
}

static gboolean write_gpkg(const EchProject *project, const char *path,
                           const EchReportOptions *options, GError **error) {
  return write_in_module("ech_gpkg_writer", project, TRUE, path, options, error);
}

static gboolean stream_model(GOutputStream *stream, gpointer problem, GError **error) {
  return ech_write_lp(problem, stream, error);
}

static gboolean write_model(const EchProject *project, const char *path,
                            const EchReportOptions *options, GError **error) {
  return ech_replace_file_from_stream(path, stream_model,
                                      (gpointer)ech_project_get_problem(project), error);
}

typedef struct {
  EchReportFormat format;
  gboolean (*write)(const EchProject *project, const char *path, const EchReportOptions *options,
                    GError **error);
  gboolean draws_text, needs_land;
} Writer;

static const Writer writers[] = {
    {{".pdf", N_("Report (PDF)"), .needs_plan = TRUE}, ech_pdf_write, .draws_text = TRUE},
    {{".png", N_("Picture (PNG)")}, write_png, .draws_text = TRUE},
    {{".svg", N_("Drawing (SVG)")}, write_svg, .draws_text = TRUE},
    {{".xlsx", N_("Workbook (XLSX)"), .needs_plan = TRUE}, write_xlsx},
    {{".csv", N_("Tables (CSV)"), .needs_plan = TRUE}, write_csv},
    {{".geojson", N_("GeoJSON"), .needs_plan = TRUE, .needs_positions = TRUE}, write_geojson},
    {{".gpkg", N_("GeoPackage"), .needs_plan = TRUE, .needs_positions = TRUE}, write_gpkg},
    {{".lp", N_("Model for other solvers (LP)")}, write_model},
    {{".tif", N_("Minutes over Land (GeoTIFF)"), .needs_plan = TRUE, .needs_positions = TRUE},
     ech_write_minutes,
     .needs_land = TRUE},
};

const EchReportFormat *ech_report_format_get(guint index) {
  return index < G_N_ELEMENTS(writers) ? &writers[index].format : NULL;
}

static const Writer *find_writer(const EchProblem *problem, const char *path, GError **error) {
  gboolean has_positions =
      ech_problem_get_n_levels(problem) > 0 && ech_problem_get_space(problem) != ECH_SPACE_NONE;
  g_autofree char *name = g_filename_display_name(path);
  g_autoptr(GString) known = g_string_new(NULL);
  for (const Writer *writer = writers; writer < writers + G_N_ELEMENTS(writers); writer++) {
    g_string_append_printf(known, " %s", writer->format.extension);
    if (!ech_has_extension(path, writer->format.extension))
      continue;
    const EchCostTable *costs = ech_problem_get_costs(problem);
    if (writer->needs_land && !(costs && ech_cost_table_get_land(costs))) {
      g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s: this format needs travel over land"),
                  name);
      return NULL;
    }
    if (has_positions || !writer->format.needs_positions)
      return writer;
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s: this format needs places with positions"),
                name);
    return NULL;
  }
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s: the name must end in one of %s"), name,
              known->str + 1);
  return NULL;
}

gboolean ech_report_check(const EchProblem *problem, const char *path, GError **error) {
  return find_writer(problem, path, error) != NULL;
}

char *ech_report_dup_second_path(const EchProblem *problem, const char *path) {
  const char *sheet = ech_problem_get_n_levels(problem) > 0 ? ECH_DEMAND_SHEET : ECH_SHIFTS_SHEET;
  return ech_has_extension(path, ".csv") ? ech_csv_dup_side_path(path, sheet) : NULL;
}

char *ech_report_dup_font_note(const EchProject *project, const char *path) {
  const Writer *writer = find_writer(ech_project_get_problem(project), path, NULL);
  return writer && writer->draws_text ? ech_describe_missing_fonts(project) : NULL;
}

GStrv ech_report_list_paths(const EchProblem *problem, const char *path) {
  GStrv paths = g_new0(char *, 6);
  paths[0] = g_strdup(path);
  paths[1] = ech_report_dup_second_path(problem, path);
  if (paths[1]) {
    paths[2] = ech_csv_dup_side_path(path, ECH_RULES_SHEET);
    paths[3] = ech_csv_dup_side_path(path, ECH_NOTES_SHEET);
    paths[4] = ech_csv_dup_side_path(path, ECH_SPLIT_FLOWS_SHEET);
  }
  return paths;
}

/* The writers cannot be cancelled, so the limits are priced first, and they find the prices kept.
 */
static gboolean price_limits(const EchProject *project, GCancellable *cancellable, GError **error) {
  g_autoptr(GArray) prices =
      ech_project_get_plan(project) ? ech_prices_find(project, cancellable, NULL) : NULL;
  return prices || !g_cancellable_set_error_if_cancelled(cancellable, error);
}

gboolean ech_report_write(const EchProject *project, const char *path,
                          const EchReportOptions *options, GError **error) {
  static const EchReportOptions usual;
  const Writer *writer = find_writer(ech_project_get_problem(project), path, error);
  if (!writer)
    return FALSE;
  if (writer->format.needs_plan && !ech_project_get_plan(project))
    return ech_fail(error, ECH_ERROR_INPUT, _("There is no plan yet: solve first."));
  return ech_road_costs_are_current(ech_project_get_problem(project), error) &&
         (writer->write == write_model ||
          price_limits(project, options ? options->cancellable : NULL, error)) &&
         writer->write(project, path, options ? options : &usual, error);
}
