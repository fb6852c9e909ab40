#include "cli/flags/exports.h"

#include "base/files.h"
#include "cli/output.h"
#include "io/report/fonts.h"
#include "io/report/paths.h"
#include "io/roads/whole-costs.h"
#include "model/land.h"
#include "model/shading.h"

#define SHADINGS "cover|trip|site|zone"

void declare_export_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"json", 0, NULL, N_("Print the result as JSON")},
      {"output", 'o', "FILE",
       N_("A report: .png .svg .pdf .csv .xlsx .geojson .gpkg .tif, or .lp")},
      {"save", 0, "FILE.echelon", N_("Save the project with its plan")},
      {"scenario", 0, "NAME", N_("Also keep the plan in the project under this name")},
      {"size", 0, "WxH", N_("The size of a picture in pixels")},
      {"dark", 0, NULL, N_("Draw pictures in the dark style")},
      {"shade", 0, SHADINGS, N_("What the colours of areas show; by default cover")},
      {"miles", 0, NULL, N_("Show distances in miles")},
      {"semicolons", 0, NULL, N_("Write CSV with semicolons and decimal commas")},
      {NULL},
  };
  arguments_declare(arguments, flags);
}

static gboolean read_size(Arguments *arguments, EchPictureOptions *picture, GError **error) {
  const char *text = arguments_text(arguments, "size");
  if (!text)
    return TRUE;
  g_auto(GStrv) sides = g_strsplit(text, "x", -1);
  guint *fields[] = {&picture->width, &picture->height};
  for (guint i = 0; i < G_N_ELEMENTS(fields); i++) {
    guint64 side;
    if (g_strv_length(sides) != 2 || !g_ascii_string_to_unsigned(sides[i], 10, ECH_PICTURE_MIN_SIZE,
                                                                 ECH_PICTURE_MAX_SIZE, &side, NULL))
      return arguments_reject("size", error, _("“%s” is not a size like 1600x1000, from %d to %d"),
                              text, ECH_PICTURE_MIN_SIZE, ECH_PICTURE_MAX_SIZE);
    *fields[i] = side;
  }
  return TRUE;
}

/* `flag` is the one that names the destination. */
static gboolean check_for_flag(Arguments *arguments, const char *flag, const char *path,
                               GError **error) {
  const char *other = arguments_find_file(arguments, path, (const char *[]){flag, NULL});
  if (other)
    return arguments_reject(other, error, _("%s would be overwritten"), path);
  return ech_check_writable(path, error);
}

gboolean check_destination(Arguments *arguments, const char *path, GError **error) {
  if (arguments_has_file_word(arguments, path))
    return ech_fail(error, ECH_ERROR_INPUT, _("%s would be overwritten"), path);
  return check_for_flag(arguments, "output", path, error);
}

static gboolean is_source(const char *path, const char *source) {
  return source && g_file_test(source, G_FILE_TEST_EXISTS) && ech_is_same_file(path, source);
}

/* A project names the file of its roads or its matrix, and may read it again. */
static gboolean check_source_of_costs(const EchProblem *problem, const char *path, GError **error) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  const char *source = costs ? ech_cost_table_get_origin(costs)->path : NULL;
  const EchLand *land = costs ? ech_cost_table_get_land(costs) : NULL;
  return !(is_source(path, source) || (land && is_source(path, land->elevation))) ||
         ech_fail(error, ECH_ERROR_INPUT,
                  _("%s would be overwritten, and the project’s travel costs come from it"), path);
}

static gboolean check_report(Arguments *arguments, const EchProblem *problem, const char *path,
                             GError **error) {
  if (!ech_report_check(problem, path, error))
    return FALSE;
  g_auto(GStrv) files = ech_report_list_paths(problem, path);
  for (char **file = files; *file; file++)
    if (!check_destination(arguments, *file, error) ||
        !check_source_of_costs(problem, *file, error))
      return FALSE;
  return TRUE;
}

gboolean read_exports(const Invocation *call, const EchProblem *problem, Exports *exports,
                      GError **error) {
  Arguments *arguments = call->arguments;
  *exports = (Exports){
      .reports = arguments_list(arguments, "output"),
      .project_path = arguments_text(arguments, "save"),
      .options.picture.dark = arguments_has(arguments, "dark"),
      .options.picture.miles = arguments_has(arguments, "miles"),
      .shading = ECH_N_SHADINGS,
      .options.semicolons = arguments_has(arguments, "semicolons"),
  };
  if (exports->project_path)
    exports->scenario = arguments_text(arguments, "scenario");

  if (!read_size(arguments, &exports->options.picture, error) ||
      !arguments_choice(arguments, "shade", SHADINGS, &exports->shading, error) ||
      !arguments_all_used(arguments, error))
    return FALSE;
  for (const char *const *path = exports->reports; *path; path++)
    if (!check_report(arguments, problem, *path, error))
      return FALSE;
  /* A project may be saved over itself. */
  return !exports->project_path ||
         (check_for_flag(arguments, "save", exports->project_path, error) &&
          check_source_of_costs(problem, exports->project_path, error));
}

static void keep_scenario(EchProject *project, const char *name) {
  g_autofree char *valid = g_utf8_make_valid(name, -1);
  guint index = 0;
  while (index < ech_project_get_n_scenarios(project) &&
         !g_str_equal(ech_project_get_scenario(project, index)->name, valid))
    index++;
  ech_project_set_scenario(
      project, index,
      &(EchScenario){valid, ech_project_get_problem(project), ech_project_get_plan(project)});
}

gboolean write_exports(const Exports *exports, const Loaded *loaded, GError **error) {
  if (exports->shading < ECH_N_SHADINGS)
    ech_project_set_shading(loaded->project, exports->shading);
  if (exports->scenario && ech_project_get_plan(loaded->project))
    keep_scenario(loaded->project, exports->scenario);
  if (exports->project_path && !ech_project_write(loaded->project, exports->project_path, error))
    return FALSE;
  EchReportOptions options = exports->options;
  EchStreets streets;
  if (loaded->roads) {
    streets = ech_roads_as_streets(loaded->roads);
    options.picture.streets = &streets;
  }
  g_autoptr(EchProject) shown =
      ech_project_with_whole_trips(loaded->project, *exports->reports ? loaded->roads : NULL, NULL);
  g_autofree char *note = NULL;
  for (const char *const *path = exports->reports; *path; path++) {
    if (!ech_report_write(shown, *path, &options, error))
      return FALSE;
    if (!note)
      note = ech_report_dup_font_note(loaded->project, *path);
  }
  if (note)
    print_message(note);

  return TRUE;
}
