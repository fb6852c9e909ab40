/* The solver of coverage problems with any goal but plain cover, or with limits. */
#include "base/errors.h"
#include "solver/choice/columns.h"
#include "solver/siting/algorithms.h"
#include "solver/solvers.h"

#include <glib/gi18n-lib.h>

/* The warm start may be NULL. */
typedef gboolean (*Algorithm)(EchRun *run, const EchSitingInstance *instance,
                              const EchPlan *warm_start, GError **error);

static gboolean search(EchRun *run, const EchSitingInstance *instance, const EchPlan *warm_start,
                       GError **error) {
  g_autoptr(EchPursuit) pursuit = ech_pursue(run, instance, warm_start);
  return ech_siting_search(pursuit, (EchSearchEnd){0}, error);
}

static gboolean enumerate(EchRun *run, const EchSitingInstance *instance, const EchPlan *warm_start,
                          GError **error) {
  return ech_siting_enumerate(run, instance, error);
}

static gboolean offer_solution(gpointer data, const EchUnits *units, const double *values) {
  EchPursuit *pursuit = data;
  const EchCandidates *candidates = pursuit->instance->candidates;
  g_autoptr(EchSitingState) state = ech_siting_state_new(pursuit->instance->model, units);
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
static gboolean search_to_proof(EchRun *run, const EchSitingInstance *instance,
                                const EchPlan *warm_start, GError **error) {
  g_autoptr(EchPursuit) pursuit = ech_pursue(run, instance, warm_start);
  return ech_siting_search(pursuit, (EchSearchEnd){.to_proof = instance->is_promise}, error) &&
         (ech_run_is_over(run) || instance->is_promise || finish_with_cbc(pursuit, error));
}

/* With nobody to serve, any plan within the counts is as good as another. */
static void offer_first_sites(EchRun *run, const EchCandidates *candidates) {
  g_autofree EchUnits *units = ech_candidates_new_least(candidates);
  ech_run_offer(run, ech_candidates_make_plan(candidates, units), 0);
  ech_run_prove(run, 0);
}

/* Being interrupted is no failure. */
static gboolean solve_whole(EchRun *run, EchSitingInstance *instance, Algorithm algorithm,
                            const EchPlan *warm_start, GError **error) {
  g_autoptr(GError) refusal = NULL;
  if (ech_siting_instance_complete(instance, run, &refusal))
    return ech_siting_check_zones(instance, error) && algorithm(run, instance, warm_start, error);
  if (!refusal)
    return TRUE;
  g_propagate_error(error, g_steal_pointer(&refusal));
  return FALSE;
}

/* Where the whole is too large, the hybrid makes do with a coarse copy, and has no bound. */
static gboolean solve_large(EchRun *run, EchSitingInstance *instance, Algorithm algorithm,
                            GError **error) {
  g_autoptr(EchPlan) sketch = ech_siting_sketch(run, instance);
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (ech_run_is_over(run) || (best && ech_run_get_context(run)->quick))
    return TRUE;
  if (algorithm != search || !best)
    return solve_whole(run, instance, algorithm, sketch, error);
  g_autoptr(GError) refusal = NULL;
  if (!ech_siting_can_finish(instance) || !solve_whole(run, instance, algorithm, sketch, &refusal))
    ech_siting_sketch_on(run, instance, sketch);
  return TRUE;
}

static gboolean solve(EchRun *run, Algorithm algorithm, GError **error) {
  const EchSolveContext *context = ech_run_get_context(run);
  g_autoptr(EchSitingInstance) instance =
      ech_siting_instance_outline(ech_run_get_problem(run), error);
  if (!instance)
    return FALSE;
  if (instance->blocks->n_points == 0) {
    offer_first_sites(run, instance->candidates);
    return TRUE;
  }
  if (!ech_siting_check_routes(instance, error) ||
      !(algorithm != enumerate && ech_siting_needs_sketch(instance)
            ? solve_large(run, instance, algorithm, error)
            : solve_whole(run, instance, algorithm, context->warm_start, error)))
    return FALSE;
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (best || g_cancellable_is_cancelled(context->cancellable) ||
      !(instance->model || instance->is_promise))
    return TRUE;
  ech_siting_explain_failure(run, instance, ech_run_has_no_plan(run), error);
  return FALSE;
}

static gboolean solve_hybrid(EchRun *run, GError **error) { return solve(run, search, error); }

static gboolean solve_exact(EchRun *run, GError **error) {
  return solve(run, search_to_proof, error);
}

static gboolean solve_by_enumeration(EchRun *run, GError **error) {
  return solve(run, enumerate, error);
}

static gboolean refuse_classic(EchRun *run, GError **error) {
  return ech_fail(error, ECH_ERROR_INPUT,
                  _("The classic algorithm knows only the goal of cover, without limits. Use the "
                    "hybrid algorithm."));
}

static EchMip *make_model(const EchProblem *problem, GError **error) {
  g_autoptr(EchSitingInstance) instance = ech_siting_instance_new(problem, error);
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
