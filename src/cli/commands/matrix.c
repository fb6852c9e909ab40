/* The matrix command: road costs as a table. */
#include "cli/flags/exports.h"
#include "cli/flags/tables.h"
#include "cli/flags/travel.h"

#include <math.h>

static void declare(Arguments *arguments) {
  arguments_declare(arguments, (Flag[]){{"output", 'o', "FILE", N_("The file to write")}, {NULL}});
  declare_road_flags(arguments);
  declare_place_flags(arguments);
}

static gboolean run(const Invocation *call, GError **error) {
  Arguments *arguments = call->arguments;
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  g_autoptr(EchRoads) roads = NULL;
  EchUnit unit;
  const char *path = arguments_require(arguments, "output", error);
  return path && arguments_require(arguments, "demand", error) &&
         (find_surface_flag(arguments) || (arguments_require(arguments, "roads", error) &&
                                           arguments_require(arguments, "unit", error))) &&
         check_destination(arguments, path, error) && read_place_tables(call, problem, error) &&
         read_travel_unit(arguments, problem, TRUE, &unit, error) &&
         read_road_costs(call, problem, unit, INFINITY, &roads, error) &&
         arguments_all_used(arguments, error) && ech_matrix_write(problem, path, error);
}

const Command matrix_command = {
    "matrix", NULL, N_("Write the road costs from each site to each demand point"), declare, run};
