#include "cli/flags/solving.h"

#include "wording/describe.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

void declare_search_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"algorithm", 0, "NAME", N_("hybrid (the default), classic, exact or enumerate")},
      {"seed", 0, "N", N_("The seed of the random numbers")},
      {"time-limit", 0, "S", N_("Search for this many seconds, unless optimality is proved")},
      {"generations", 0, "N", N_("Stop after this many generations")},
      {"target", 0, "V", N_("Stop at this objective")},
      {NULL},
  };
  arguments_declare(arguments, flags);
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++)
    arguments_declare(arguments, (Flag[]){{parameters[i].id, 0, "N", parameters[i].title}, {NULL}});
}

static gboolean read_ga_settings(Arguments *arguments, EchGaSettings *settings, GError **error) {
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (const EchGaParameter *row = parameters; row < parameters + count; row++) {
    double *value = G_STRUCT_MEMBER_P(settings, row->offset);
    if (!arguments_number(arguments, row->id, row->min, row->max, value, error))
      return FALSE;
    if (row->whole && *value != floor(*value))
      return arguments_reject(row->id, error, _("it must be a whole number"));
  }
  return TRUE;
}

gboolean read_search_options(Arguments *arguments, EchSolveOptions *options, GError **error) {
  const char *algorithm = arguments_text(arguments, "algorithm");
  if (algorithm && !ech_algorithm_from_id(algorithm, &options->algorithm))
    return arguments_reject("algorithm", error, _("“%s” is not one of %s"), algorithm,
                            "hybrid|classic|exact|enumerate");
  /* Limits given here replace all that a project was saved with. */
  if (arguments_has(arguments, "time-limit") || arguments_has(arguments, "generations") ||
      arguments_has(arguments, "target")) {
    options->time_limit = 0;
    options->generations = 0;
    options->target = NAN;
  }
  guint64 threads = options->threads;
  if (!arguments_count(arguments, "seed", 0, G_MAXUINT64, &options->seed, error) ||
      !arguments_count(arguments, "threads", 0, 1024, &threads, error) ||
      !arguments_count(arguments, "generations", 1, G_MAXINT64, &options->generations, error) ||
      !arguments_number(arguments, "time-limit", 0.001, 1e9, &options->time_limit, error) ||
      !arguments_number(arguments, "target", -G_MAXDOUBLE, G_MAXDOUBLE, &options->target, error))
    return FALSE;
  options->threads = threads;
  return read_ga_settings(arguments, &options->ga, error);
}

static void show_progress(const EchPlan *plan, gpointer problem) {
  g_autofree char *objective =
      ech_format_objective(problem, ech_plan_get_outcome(plan)->objective, FALSE);
  g_autofree char *proof = ech_describe_proof(plan);
  fprintf(stderr, CLEAR_LINE "%s · %s", objective, proof);
}

gboolean solve_project(const Invocation *call, EchProject *project, gboolean warm, GError **error) {
  EchSolveContext context = {
      .warm_start = warm ? ech_project_get_plan(project) : NULL,
      .started_at = call->started_at,
      .cancellable = call->monitor.cancellable,
      .improved = isatty(STDERR_FILENO) ? show_progress : NULL,
      .data = (gpointer)ech_project_get_problem(project),
  };
  g_autoptr(EchPlan) plan = ech_solve(ech_project_get_problem(project),
                                      ech_project_get_options(project), &context, error);
  if (context.improved)
    fputs(CLEAR_LINE, stderr);
  if (plan)
    ech_project_set_solved_plan(project, plan);
  return plan != NULL;
}
