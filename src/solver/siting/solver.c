/* The solver of coverage problems with any goal but plain cover, or with limits. */
#include "base/errors.h"
#include "solver/siting/algorithms.h"
#include "solver/solvers.h"

#include <glib/gi18n-lib.h>

/* Cbc's bounds hold only within its own tolerances. */
#define BOUND_TOLERANCE 1e-7

typedef gboolean (*Algorithm)(EchRun *run, const EchSitingInstance *instance, GError **error);

static EchPursuit *pursue(EchRun *run, const EchSitingInstance *instance, GError **error) {
  EchPursuit *pursuit =
      instance->model ? ech_pursue_cost(run, instance) : ech_pursue_promise(run, instance);
  if (!pursuit)
    g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                _("The sites reach too many scattered points to keep. Use fewer candidate sites, "
                  "or shorter radii."));
  return pursuit;
}

static gboolean search(EchRun *run, const EchSitingInstance *instance, GError **error) {
  g_autoptr(EchPursuit) pursuit = pursue(run, instance, error);
  if (pursuit)
    ech_siting_search(pursuit, FALSE);
  return pursuit != NULL;
}

/* Returns its cost, or INFINITY if Cbc's tolerances have let it break a limit. */
static double offer_solution(EchPursuit *pursuit, const double *values) {
  const EchCandidates *candidates = pursuit->instance->candidates;
  g_autofree EchUnits *units = ech_candidates_new_units(candidates);
  for (guint i = 0; i < candidates->count; i++)
    units[i] = (EchUnits)CLAMP(round(values[i]), 0, candidates->at[i].room);
  g_autoptr(EchSitingState) state = ech_siting_state_new(pursuit->model, units);
  if (!ech_siting_keeps_counts(state, &candidates->counts) || ech_siting_violation(state) > 0)
    return INFINITY;
  pursuit->ops->offer(pursuit, state);
  return ech_siting_cost(state);
}

static gboolean finish_with_cbc(EchPursuit *pursuit, GError **error) {
  EchRun *run = pursuit->run;
  const EchCandidates *candidates = pursuit->instance->candidates;
  g_autoptr(EchPlan) plan = ech_run_ref_best(run);
  g_autofree EchUnits *start =
      plan ? ech_candidates_read_plan(candidates, plan) : ech_candidates_new_units(candidates);
  /* What the root has ruled out is no better than the best plan, which stays in. */
  g_autofree EchUnits *room = g_new(EchUnits, candidates->count + 1);
  for (guint i = 0; i < candidates->count; i++)
    room[i] = plan && pursuit->tree ? MAX(ech_siting_tree_get_room(pursuit->tree)[i], start[i])
                                    : candidates->at[i].room;
  g_autoptr(EchMip) mip = ech_siting_make_mip(pursuit->instance, room, error);
  g_autofree double *values = mip ? g_new0(double, ech_mip_get_n_columns(mip) + 1) : NULL;
  for (guint i = 0; mip && i < candidates->count; i++)
    values[i] = start[i];
  EchMipResult result = {0};
  if (!mip || !ech_mip_solve(mip, plan ? values : NULL, run, &result, error))
    return FALSE;
  g_autofree double *solution = result.values;
  double found = solution ? offer_solution(pursuit, solution) : INFINITY,
         best = ech_pursuit_get_best(pursuit);
  double bound = ech_run_signed(run, result.bound);
  if (result.infeasible && !plan)
    ech_run_prove(run, ech_run_signed(run, INFINITY));
  else if (isfinite(found) && result.bound == result.objective)
    ech_run_prove(run, ech_run_signed(run, best));
  else if (isfinite(bound))
    ech_run_prove(run, ech_run_signed(run, MIN(bound - BOUND_TOLERANCE * fabs(bound), best)));
  return TRUE;
}

/* The textbook model of a promise has so weak a relaxation that the hybrid's trees do far better.
 */
static gboolean search_to_proof(EchRun *run, const EchSitingInstance *instance, GError **error) {
  g_autoptr(EchPursuit) pursuit = pursue(run, instance, error);
  if (!pursuit)
    return FALSE;
  ech_siting_search(pursuit, !instance->model);
  return ech_run_is_over(run) || !instance->model || finish_with_cbc(pursuit, error);
}

/* With nobody to serve, any plan within the counts is as good as another. */
static void offer_first_sites(EchRun *run, const EchCandidates *candidates) {
  g_autofree EchUnits *units = ech_candidates_new_units(candidates);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    for (guint i = candidates->first[group], left = candidates->counts.least[group]; left > 0; i++)
      left -= units[i] = MIN(left, candidates->at[i].room);
  ech_run_offer(run, ech_candidates_make_plan(candidates, units), 0);
  ech_run_prove(run, 0);
}

static gboolean solve(EchRun *run, Algorithm algorithm, GError **error) {
  GCancellable *cancellable = ech_run_get_context(run)->cancellable;
  g_autoptr(EchSitingInstance) instance =
      ech_siting_instance_new(ech_run_get_problem(run), run, error);
  if (!instance)
    return g_cancellable_is_cancelled(cancellable) && !(error && *error);
  if (instance->blocks->n_points == 0)
    offer_first_sites(run, instance->candidates);
  else if (!ech_siting_check_at_a_glance(instance, error) || !algorithm(run, instance, error))
    return FALSE;
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (best || g_cancellable_is_cancelled(cancellable))
    return TRUE;
  ech_siting_explain_failure(run, instance, ech_run_has_no_plan(run), error);
  return FALSE;
}

static gboolean solve_hybrid(EchRun *run, GError **error) { return solve(run, search, error); }

static gboolean solve_exact(EchRun *run, GError **error) {
  return solve(run, search_to_proof, error);
}

static gboolean solve_by_enumeration(EchRun *run, GError **error) {
  return solve(run, ech_siting_enumerate, error);
}

static gboolean refuse_classic(EchRun *run, GError **error) {
  return ech_fail(error, ECH_ERROR_INPUT,
                  _("The classic algorithm knows only the goal of cover, without limits. Use the "
                    "hybrid algorithm."));
}

static EchMip *make_model(const EchProblem *problem, GError **error) {
  g_autoptr(EchSitingInstance) instance = ech_siting_instance_new(problem, NULL, error);
  return instance ? ech_siting_make_mip(instance, NULL, error) : NULL;
}

const EchSolver *ech_siting_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = solve_hybrid,
              [ECH_ALGORITHM_CLASSIC] = refuse_classic,
              [ECH_ALGORITHM_EXACT] = solve_exact,
              [ECH_ALGORITHM_ENUMERATE] = solve_by_enumeration,
          },
      .model = make_model,
      .polish = ech_siting_break_ties,
  };
  return &solver;
}
