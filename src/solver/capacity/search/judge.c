#include "solver/capacity/search/judge.h"

#include "model/capacity.h"

static void offer(EchJudge *judge, EchPlan *plan, double cost) {
  judge->best = MIN(judge->best, cost);
  ech_run_offer(judge->run, plan, ech_run_signed(judge->run, cost));
}

static gboolean assign(const EchCapacityModel *model, EchPlan *plan, const guint *depots) {
  guint n_places = ech_places_get_count(ech_problem_get_places(model->problem, ECH_ROLE_DEMAND));
  g_autofree guint *facilities = g_new(guint, n_places);
  for (guint place = 0; place < n_places; place++) {
    guint point = model->points->of_place[place];
    facilities[place] =
        point == ECH_NO_POINT
            ? G_MAXUINT
            : (guint)ech_plan_find(plan, ech_capacity_site(model, depots[point]), model->n_tiers);
  }
  return ech_plan_assign_clients(plan, model->problem, facilities);
}

double ech_judge_plan(EchJudge *judge, const EchUnits *units, const guint *depots) {
  const EchCapacityModel *model = judge->model;
  g_autoptr(EchPlan) plan = ech_candidates_make_plan(model->candidates, units);
  if ((depots && !assign(model, plan, depots)) || !ech_plan_check(plan, model->problem, NULL))
    return INFINITY;
  double cost = ech_run_signed(judge->run, ech_evaluate(model->problem, plan));
  offer(judge, g_steal_pointer(&plan), cost);
  return cost;
}

double ech_judge_state(EchJudge *judge, const EchCapacityState *state) {
  if (!ech_capacity_is_feasible(state))
    return INFINITY;
  if (state->cost >= judge->best)
    return state->cost;
  if (judge->model->needs_evaluator)
    return ech_judge_plan(judge, state->units, NULL);
  offer(judge, ech_candidates_make_plan(judge->model->candidates, state->units), state->cost);
  return state->cost;
}
