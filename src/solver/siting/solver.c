/* The solver of coverage problems with any goal but plain cover, or with limits. */
#include "base/errors.h"
#include "solver/choice/columns.h"
#include "solver/siting/algorithms.h"
#include "solver/solvers.h"

#include <glib/gi18n-lib.h>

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

static gboolean offer_solution(gpointer data, const EchUnits *units, const double *values) {
  EchPursuit *pursuit = data;
  const EchCandidates *candidates = pursuit->instance->candidates;
  g_autoptr(EchSitingState) state = ech_siting_state_new(pursuit->model, units);
  if (!ech_siting_keeps_counts(state, &candidates->counts) || ech_siting_violation(state) > 0)
    return FALSE;
  pursuit->ops->offer(pursuit, state);
  return TRUE;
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
  return mip && ech_columns_solve(run, candidates, mip, offer_solution, pursuit, error);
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
  g_autofree EchUnits *units = ech_candidates_new_least(candidates);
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
