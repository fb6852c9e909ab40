/* The solver of coverage and supply problems whose capacities can bind. */
#include "solver/capacity/solver.h"
#include "base/errors.h"
#include "model/capacity.h"
#include "solver/capacity/algorithms.h"

#include <glib/gi18n-lib.h>

typedef gboolean (*Algorithm)(EchRun *run, const EchCapacityModel *model, GError **error);

static gboolean search(EchRun *run, const EchCapacityModel *model, GError **error) {
  g_free(ech_capacity_run_hybrid(run, model));
  return TRUE;
}

static gboolean search_to_proof(EchRun *run, const EchCapacityModel *model, GError **error) {
  g_autofree EchUnits *room = ech_capacity_run_hybrid(run, model);
  return ech_run_is_over(run) || ech_capacity_finish_with_cbc(run, model, room, error);
}

static gboolean solve(EchRun *run, Algorithm algorithm, GError **error) {
  g_autoptr(EchCapacityModel) model = ech_capacity_model_new(ech_run_get_problem(run), error);
  if (!model || !algorithm(run, model, error))
    return FALSE;
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (best || g_cancellable_is_cancelled(ech_run_get_context(run)->cancellable))
    return TRUE;
  return ech_capacity_explain_failure(run, model, error);
}

static gboolean solve_hybrid(EchRun *run, GError **error) { return solve(run, search, error); }

static gboolean solve_exact(EchRun *run, GError **error) {
  return solve(run, search_to_proof, error);
}

static gboolean solve_by_enumeration(EchRun *run, GError **error) {
  return solve(run, ech_capacity_enumerate, error);
}

static gboolean refuse_classic(EchRun *run, GError **error) {
  return ech_fail(error, ECH_ERROR_INPUT,
                  _("The classic algorithm knows no capacities. Use the hybrid algorithm."));
}

static EchMip *make_model(const EchProblem *problem, GError **error) {
  g_autoptr(EchCapacityModel) model = ech_capacity_model_new(problem, error);
  return model ? ech_capacity_make_mip(model, error) : NULL;
}

const EchSolver *ech_capacity_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = solve_hybrid,
              [ECH_ALGORITHM_CLASSIC] = refuse_classic,
              [ECH_ALGORITHM_EXACT] = solve_exact,
              [ECH_ALGORITHM_ENUMERATE] = solve_by_enumeration,
          },
      .model = make_model,
      .polish = ech_capacity_break_ties,
  };
  return &solver;
}

gboolean ech_problem_needs_capacity_solver(const EchProblem *problem) {
  if (!ech_problem_has_capacities(problem))
    return FALSE;
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < n_sites; site++)
    for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
      if (ech_problem_get_slot(problem, site, level) != ECH_SLOT_BARRED &&
          MIN(ech_problem_get_capacity(problem, site, level, FALSE),
              ech_problem_get_capacity(problem, site, level, level == 2)) < total)
        return TRUE;
  return FALSE;
}
