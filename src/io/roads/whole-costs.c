#include "io/roads/whole-costs.h"

#include "io/roads/overland.h"

#include <math.h>

static gboolean can_extend(const EchProblem *problem, const EchRoads *roads) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  const EchCostOrigin *origin = costs ? ech_cost_table_get_origin(costs) : NULL;
  return roads && origin && ech_costs_are_searched(origin) &&
         ech_land_equal(ech_cost_table_get_land(costs), ech_roads_get_land(roads)) &&
         isfinite(origin->limit);
}

static EchCostTable *search_all(const EchProblem *problem, const EchRoads *roads,
                                GCancellable *cancellable, GError **error) {
  EchCostOrigin origin = *ech_cost_table_get_origin(ech_problem_get_costs(problem));
  origin.limit = INFINITY;
  return ech_roads_compute_costs(roads, problem, &origin, 0, &(EchMonitor){cancellable}, error);
}

EchProblem *ech_problem_with_whole_costs(const EchProblem *problem, const EchRoads *roads,
                                         GCancellable *cancellable, GError **error) {
  if (!can_extend(problem, roads))
    return ech_problem_ref(problem);
  g_autoptr(EchCostTable) whole = search_all(problem, roads, cancellable, error);
  if (!whole)
    return NULL;
  EchProblem *extended = ech_problem_copy(problem);
  ech_problem_set_costs(extended, whole);
  return extended;
}

static EchProblem *keep_sites_in_use(const EchProblem *problem, const EchPlan *plan) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(EchPlan) in_use = ech_plan_copy(plan);
  ech_plan_open_existing(in_use, problem);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(in_use, &count);
  g_autoptr(EchPlaces) kept = ech_places_new(ech_places_get_space(sites));
  for (guint i = 0; i < count; i++)
    if (i == 0 || facilities[i].site != facilities[i - 1].site)
      ech_places_append_from(kept, sites, facilities[i].site, NULL);
  EchProblem *smaller = ech_problem_copy(problem);
  ech_problem_set_places(smaller, ECH_ROLE_SITES, kept);
  return smaller;
}

static int match(const EchCostTable *from, EchRole role, guint index, const EchCostTable *to) {
  return ech_places_match(ech_cost_table_get_places(from, role), index,
                          ech_cost_table_get_places(to, role));
}

static void copy_rows(const EchCostTable *from, EchCostTable *to) {
  g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint site = 0; site < ech_places_get_count(ech_cost_table_get_places(from, ECH_ROLE_SITES));
       site++) {
    guint count;
    const EchCost *costs = ech_cost_table_get_row(from, site, ECH_ROLE_DEMAND, &count);
    g_array_set_size(row, 0);
    for (guint i = 0; i < count; i++) {
      int point = match(from, ECH_ROLE_DEMAND, costs[i].to, to);
      if (point >= 0)
        g_array_append_vals(row, &(EchCost){point, costs[i].cost}, 1);
    }
    int target = match(from, ECH_ROLE_SITES, site, to);
    if (target >= 0)
      ech_cost_table_set_row(to, target, ECH_ROLE_DEMAND, (const EchCost *)row->data, row->len);
  }
}

EchProject *ech_project_with_whole_trips(const EchProject *project, const EchRoads *roads,
                                         GCancellable *cancellable) {
  const EchProblem *problem = ech_project_get_problem(project);
  const EchPlan *plan = ech_project_get_plan(project);
  if (!plan || !can_extend(problem, roads) || !ech_road_costs_are_current(problem, NULL))
    return ech_project_ref(project);
  g_autoptr(EchProblem) smaller = keep_sites_in_use(problem, plan);
  g_autoptr(EchCostTable) whole = search_all(smaller, roads, cancellable, NULL);
  if (!whole)
    return ech_project_ref(project);
  g_autoptr(EchCostTable) costs = ech_cost_table_copy(ech_problem_get_costs(problem));
  copy_rows(whole, costs);
  g_autoptr(EchProblem) extended = ech_problem_copy(problem);
  ech_problem_set_costs(extended, costs);
  EchProject *shown = ech_project_copy(project);
  ech_project_set_problem(shown, extended);
  if (!ech_project_is_stale(project))
    ech_project_set_solved_plan(shown, plan);
  return shown;
}
