/* The solve command, and the report command, which is the same without the solving. */
#include "cli/flags/exports.h"
#include "cli/flags/solving.h"
#include "cli/result.h"
#include "io/roads/whole-costs.h"

static void declare_report(Arguments *arguments) {
  declare_export_flags(arguments);
  declare_project_flags(arguments);
}

static void declare_solve(Arguments *arguments) {
  static const Flag flags[] = {
      {"runs", 0, "N", N_("Print the experiment table over this many seeds")},
      {"warm-start", 0, NULL, N_("Start from the project’s plan")},
      {NULL},
  };
  declare_report(arguments);
  arguments_declare(arguments, flags);
}

static gboolean run_experiment(const Invocation *call, EchProject *project, guint runs,
                               EchExperiment *experiment, GError **error) {
  g_autoptr(EchPlan) plan =
      ech_experiment_run(ech_project_get_problem(project), ech_project_get_options(project), runs,
                         call->monitor.cancellable, experiment, error);
  if (plan)
    ech_project_set_solved_plan(project, plan);
  return plan != NULL;
}

static void show(const Loaded *loaded, const EchExperiment *experiment, gboolean as_json,
                 const Exports *exports) {
  g_autoptr(EchProject) project =
      ech_project_with_whole_trips(loaded->project, loaded->roads, NULL);
  const EchProblem *problem = ech_project_get_problem(project);
  if (as_json) {
    g_autoptr(Json) json = json_new();
    put_result(json, problem, ech_project_get_plan(project), experiment);
    json_print(json);
  } else {
    print_result(problem, ech_project_get_plan(project), experiment,
                 exports->options.picture.miles);
  }
}

static gboolean run_solve(const Invocation *call, GError **error) {
  Arguments *arguments = call->arguments;
  g_auto(Loaded) loaded = {0};
  Exports exports;
  EchExperiment experiment;
  guint64 runs = 0;
  if (!arguments_count(arguments, "runs", 1, 100000, &runs, error))
    return FALSE;
  gboolean as_json = arguments_has(arguments, "json");
  gboolean warm = runs == 0 && arguments_has(arguments, "warm-start");
  if (!load_project(call, arguments_word(arguments, 0), &loaded, error) ||
      !read_exports(call, ech_project_get_problem(loaded.project), &exports, error))
    return FALSE;
  if (runs > 0 ? !run_experiment(call, loaded.project, runs, &experiment, error)
               : !solve_project(call, loaded.project, warm, error))
    return FALSE;
  /* The result comes first, so a failed export does not lose it. */
  show(&loaded, runs > 0 ? &experiment : NULL, as_json, &exports);
  return write_exports(&exports, &loaded, error);
}

static gboolean run_report(const Invocation *call, GError **error) {
  g_auto(Loaded) loaded = {0};
  Exports exports;
  gboolean as_json = arguments_has(call->arguments, "json");
  if (!load_project(call, arguments_word(call->arguments, 0), &loaded, error) ||
      !read_exports(call, ech_project_get_problem(loaded.project), &exports, error))
    return FALSE;
  if (ech_project_get_plan(loaded.project))
    show(&loaded, NULL, as_json, &exports);
  else if (as_json || (!*exports.reports && !exports.project_path))
    return ech_fail(error, ECH_ERROR_INPUT, _("There is no plan yet: solve first."));
  return write_exports(&exports, &loaded, error);
}

const Command solve_command = {"solve", "coverage|supply|workforce|PROJECT|sample:NAME",
                               N_("Find a plan and prove how good it is"), declare_solve,
                               run_solve};
const Command report_command = {"report", "PROJECT",
                                N_("Show or export a project’s plan without solving again"),
                                declare_report, run_report};
