/* Hands a problem to its solver, and trusts nothing that comes back. */
#include "base/format.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"
#include "solver/capacity/solver.h"
#include "solver/engine/reporter.h"
#include "solver/shifts/shifts.h"
#include "solver/solvers.h"

#include <glib/gi18n-lib.h>

/* Plain cover has a solver of its own, which a least town size only leaves fewer sites. */
static gboolean needs_siting_solver(const EchProblem *problem, EchAlgorithm algorithm) {
  if (ech_rule_is_in_force(problem, ECH_RULE_GOAL))
    return TRUE;
  for (EchRuleId id = 0; id < ECH_N_RULES && ech_problem_has_reach(problem); id++)
    if (ech_rule_get(id)->flags & ECH_RULE_LIMIT && ech_rule_is_in_force(problem, id) &&
        (id != ECH_RULE_MIN_PEOPLE || algorithm != ECH_ALGORITHM_HYBRID))
      return TRUE;
  return FALSE;
}

static const EchSolver *solver_of(const EchProblem *problem, EchAlgorithm algorithm) {
  static const EchSolver *(*const solvers[ECH_N_PROBLEM_KINDS])(void) = {
      [ECH_PROBLEM_COVERAGE] = ech_coverage_solver,
      [ECH_PROBLEM_SUPPLY] = ech_supply_solver,
      [ECH_PROBLEM_WORKFORCE] = ech_workforce_solver,
  };
  if (!ech_problem_has_places(problem) && ech_problem_needs_shift_solver(problem))
    return ech_shift_solver();
  if (ech_problem_needs_capacity_solver(problem))
    return ech_capacity_solver();
  return needs_siting_solver(problem, algorithm) ? ech_siting_solver()
                                                 : solvers[ech_problem_get_kind(problem)]();
}

static gboolean check_options(const EchSolveOptions *options, GError **error) {
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (const EchGaParameter *row = parameters; row < parameters + count; row++) {
    double value = G_STRUCT_MEMBER(const double, &options->ga, row->offset);
    if (value >= row->min && value <= row->max)
      continue;
    g_autofree char *min = ech_format_amount(row->min);
    g_autofree char *max = ech_format_amount(row->max);
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("“%s” must be from %s to %s."), _(row->title),
                min, max);
    return FALSE;
  }
  if (options->algorithm == ECH_ALGORITHM_CLASSIC && options->ga.elite >= options->ga.population) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                _("The population (%.0f) must be larger than its elite, the plans that pass "
                  "unchanged (%.0f)."),
                options->ga.population, options->ga.elite);
    return FALSE;
  }
  return TRUE;
}

EchPlan *ech_solve(const EchProblem *problem, const EchSolveOptions *options,
                   const EchSolveContext *context, GError **error) {
  if (!check_options(options, error) || !ech_problem_check(problem, error))
    return NULL;

  g_autoptr(EchRun) run = ech_run_new(problem, options, context);
  GCancellable *cancellable = ech_run_get_context(run)->cancellable;
  if (g_cancellable_set_error_if_cancelled(cancellable, error))
    return NULL;

  EchReporter *reporter = ech_reporter_start(run);
  const EchSolver *solver = solver_of(problem, options->algorithm);
  gboolean solved = solver->algorithms[options->algorithm](run, error);
  ech_reporter_stop(reporter);
  if (!solved)
    return NULL;

  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  /* The classic algorithm's plan stays as the thesis would leave it. */
  gboolean polishes = options->algorithm != ECH_ALGORITHM_CLASSIC;
  if (best != NULL)
    return ech_finish_plan(run, best, polishes ? solver->polish : NULL, error);
  if (!g_cancellable_set_error_if_cancelled(cancellable, error))
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_FAILED,
                        _("The search ended before it found a plan. Give it longer, or use the "
                          "hybrid algorithm."));
  return NULL;
}

gboolean ech_write_lp(const EchProblem *problem, GOutputStream *stream, GError **error) {
  if (!ech_problem_check(problem, error))
    return FALSE;
  g_autoptr(EchMip) mip = solver_of(problem, ECH_ALGORITHM_EXACT)->model(problem, error);
  return mip != NULL && ech_mip_write(mip, stream, error);
}
