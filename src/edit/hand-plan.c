#include "edit/hand-plan.h"

#include "model/kinds/kinds.h"
#include "model/limits.h"
#include "model/rules.h"

#include <math.h>

gboolean ech_edit_may_remove(const EchProblem *problem, EchFacility facility) {
  EchSlot slot = ech_problem_get_slot(problem, facility.site, facility.level);
  const EchPlace *site =
      ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), facility.site);
  return slot == ECH_SLOT_FREE || (slot == ECH_SLOT_EXISTING && site->status != ECH_SITE_KEPT &&
                                   ech_rule_applies(problem, ECH_RULE_CLOSE));
}

EchProblem *ech_edit_allow_closures(const EchProblem *problem) {
  EchProblem *copy = ech_problem_copy(problem);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    ech_problem_set_rule(copy, ECH_RULE_CLOSE, level, 1);
  return copy;
}

static guint count_closed(const EchPlan *plan, const EchProblem *problem, guint level) {
  g_autoptr(GArray) closed = ech_plan_list_closed(plan, problem);
  guint count = 0;
  for (guint i = 0; i < closed->len; i++)
    count += g_array_index(closed, EchFacility, i).level == level;
  return count;
}

static gboolean follow_closures(EchProblem *problem, const EchPlan *before, const EchPlan *after,
                                guint level) {
  guint closed = count_closed(after, problem, level);
  if (closed == (before ? count_closed(before, problem, level) : 0))
    return FALSE;
  EchRuleId count = level == 1 ? ECH_RULE_P : ECH_RULE_Q;
  double added = (double)ech_plan_count_new(after, problem, level) -
                 (before ? ech_plan_count_new(before, problem, level) : 0);
  double wanted = ech_problem_get_rule(problem, count, 0) + added;
  ech_problem_set_rule(problem, count, 0, wanted < 0 ? 0 : wanted);
  ech_problem_set_rule(problem, ECH_RULE_CLOSE, level, closed > 0 ? (double)closed : NAN);
  return TRUE;
}

gboolean ech_edit_set_hand_plan(EchProject *project, const EchPlan *plan) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  gboolean changed = FALSE;
  for (guint level = 1;
       ech_problem_has_reach(problem) && level <= ech_problem_get_n_levels(problem); level++)
    changed |= follow_closures(problem, ech_project_get_plan(project), plan, level);
  if (changed) {
    /* A stale project would be solved again, and lose the plan. */
    ech_project_set_problem(project, problem);
    const EchPlan *carried = ech_project_get_solved_plan(project);
    g_autoptr(EchPlan) solved = carried ? ech_plan_ref(carried) : NULL;
    ech_project_set_solved_plan(project, solved);
  }
  ech_project_set_hand_plan(project, plan);
  return changed;
}
