#include "cli/flags/geodata.h"

#include "cli/flags/rules.h"
#include "edit/candidates.h"
#include "io/table/geodata.h"
#include "model/cells.h"

#define MIN_CELL_KM 0.001

#define MAX_TOTAL 1e10
#define GRID_PREFIX "grid:"

enum { RASTER, CELL, TOTAL, N_FLAGS };

static const Flag geodata_flags[N_FLAGS] = {
    [RASTER] = {"raster", 0, "count|density",
                N_("What a raster’s cells hold: people, or people a square km")},
    [CELL] = {"cell", 0, "D", N_("Merge a raster’s cells into squares of about this size")},
    [TOTAL] = {"total", 0, "N", N_("Spread this many people over an OpenStreetMap file’s homes")},
};

static const char *name_flag(const char *prefix, guint flag) {
  g_autofree char *name = g_strconcat(prefix, geodata_flags[flag].name, NULL);
  return g_intern_string(name);
}

void declare_geodata_flags(Arguments *arguments, const char *prefix) {
  for (guint i = 0; i < N_FLAGS; i++) {
    Flag flags[2] = {geodata_flags[i]};
    flags[0].name = name_flag(prefix, i);
    arguments_declare(arguments, flags);
  }
}

gboolean read_geodata_flags(Arguments *arguments, const char *prefix, EchImportOptions *options,
                            GError **error) {
  const char *raster = name_flag(prefix, RASTER), *cell = name_flag(prefix, CELL);
  const char *size = arguments_text(arguments, cell);
  guint is_density = 0;
  double km = 0, total = 0;
  if (!arguments_choice(arguments, raster, geodata_flags[RASTER].value, &is_density, error) ||
      !arguments_number(arguments, name_flag(prefix, TOTAL), 1, MAX_TOTAL, &total, error))
    return FALSE;
  if (size && !(parse_length(size, ECH_UNIT_KM, &km) && km >= MIN_CELL_KM && km <= ECH_MAX_CELL_KM))
    return arguments_reject(cell, error, _("“%s” will not do: give a size such as 500m or 1km"),
                            size);
  if (arguments_has(arguments, raster))
    ech_import_options_set_raster(options, is_density ? ECH_RASTER_DENSITY : ECH_RASTER_COUNT);
  ech_import_options_set_cell(options, km);
  ech_import_options_set_total(options, total);
  return TRUE;
}

gboolean make_candidates(Arguments *arguments, EchProblem *problem, GPtrArray *remarks,
                         GError **error) {
  const char *text = arguments_text(arguments, "candidates");
  EchSpace space = ech_places_get_space(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  if (space != ech_places_get_space(ech_problem_get_places(problem, ECH_ROLE_SITES)))
    return arguments_reject("candidates", error,
                            _("the positions of the sites are of another kind than the demand’s"));
  if (g_str_equal(text, "demand") || g_str_equal(text, "all")) {
    ech_add_demand_candidates(problem, g_str_equal(text, "demand"), remarks);
    return TRUE;
  }
  double spacing = 0;
  if (g_str_has_prefix(text, GRID_PREFIX) &&
      parse_length(text + strlen(GRID_PREFIX),
                   space == ECH_SPACE_GLOBE ? ECH_UNIT_KM : ECH_UNIT_PLAIN, &spacing))
    return ech_add_grid_candidates(problem, spacing, remarks, error);
  return arguments_reject("candidates", error,
                          _("“%s” will not do: give demand, all, or a grid such as %s"), text,
                          space == ECH_SPACE_GLOBE ? "grid:2km" : "grid:10");
}
