#include "solver/choice/columns.h"

#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Cbc's bounds hold only within its own tolerances. */
#define BOUND_TOLERANCE 1e-7

static void add_column(EchMip *mip, const EchProblem *problem, const EchCandidate *candidate,
                       guint room) {
  gboolean is_fixed = candidate->group == ECH_GROUP_FIXED;
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  if (ech_problem_has_chains(problem))
    ech_mip_add_column(mip, ech_places_get(sites, candidate->site)->fixed_cost, is_fixed, room,
                       TRUE, "open_%u", candidate->site + 1);
  else
    ech_mip_add_column(mip, 0, is_fixed, room, TRUE, "%s%c_%u", candidate->exists ? "old_" : "",
                       candidate->level == 1 ? 'x' : 'y', candidate->site + 1);
}

void ech_columns_add(EchMip *mip, const EchCandidates *candidates, const EchUnits *room) {
  for (guint i = 0; i < candidates->count; i++)
    add_column(mip, candidates->problem, &candidates->at[i],
               room ? room[i] : candidates->at[i].room);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    guint least = candidates->counts.least[group], most = candidates->counts.most[group];
    for (guint i = candidates->first[group]; i < candidates->first[group + 1]; i++)
      ech_mip_add_term(mip, i, 1);
    if (ech_group_size(candidates, group) > 0)
      ech_mip_end_row(mip, least == most ? ECH_EXACTLY : ECH_AT_MOST, most);
  }
  if (isinf(candidates->budget))
    return;
  for (guint i = 0; i < candidates->first[ECH_GROUP_NEW_2 + 1]; i++)
    ech_mip_add_term(mip, i, candidates->at[i].price);
  ech_mip_end_row(mip, ECH_AT_MOST, ech_problem_get_rule(candidates->problem, ECH_RULE_BUDGET, 0));
}

void ech_columns_refuse_size(GError **error) {
  g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
              _("This case is too large for a mixed-integer model: it has more than %d million "
                "coefficients. Use the hybrid algorithm."),
              ECH_MIP_MAX_TERMS / 1000000);
}

static double *make_start(const EchCandidates *candidates, const EchMip *mip, const EchPlan *plan) {
  g_autofree EchUnits *units = ech_candidates_read_plan(candidates, plan);
  double *values = g_new0(double, ech_mip_get_n_columns(mip) + 1);
  for (guint i = 0; i < candidates->count; i++)
    values[i] = units[i];
  return values;
}

gboolean ech_columns_solve(EchRun *run, const EchCandidates *candidates, const EchMip *mip,
                           EchSolutionFunc offer, gpointer data, GError **error) {
  g_autoptr(EchPlan) before = ech_run_ref_best(run);
  g_autofree double *start = before ? make_start(candidates, mip, before) : NULL;
  EchMipResult result = {0};
  if (!ech_mip_solve(mip, start, run, &result, error))
    return FALSE;
  g_autofree double *values = result.values;
  g_autofree EchUnits *units = ech_candidates_new_units(candidates);
  for (guint i = 0; values && i < candidates->count; i++)
    units[i] = (EchUnits)CLAMP(round(values[i]), 0, candidates->at[i].room);
  gboolean is_sound = values && offer(data, units, values);

  g_autoptr(EchPlan) after = ech_run_ref_best(run);
  double best = after ? ech_run_signed(run, ech_plan_get_outcome(after)->objective) : INFINITY;
  double bound = ech_run_signed(run, result.bound);
  if ((result.infeasible && !before) || (is_sound && result.bound == result.objective))
    ech_run_prove(run, ech_run_signed(run, best));
  else if (isfinite(bound))
    ech_run_prove(run, ech_run_signed(run, MIN(bound - BOUND_TOLERANCE * fabs(bound), best)));
  return TRUE;
}
