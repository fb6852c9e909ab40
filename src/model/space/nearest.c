#include "model/space/nearest.h"

#include "model/limits.h"
#include "model/space/distances.h"
#include "model/space/spatial-index.h"

#include <math.h>

static EchCost *list_none(const EchProblem *problem) {
  guint n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  EchCost *nearest = g_new(EchCost, n_points);
  for (guint point = 0; point < n_points; point++)
    nearest[point] = (EchCost){0, INFINITY};
  return nearest;
}

static void search_table(const EchProblem *problem, const GArray *sites, double radius,
                         EchCost *nearest) {
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint i = 0; i < sites->len; i++) {
    ech_distances_within(distances, g_array_index(sites, guint, i), radius, reached);
    for (guint j = 0; j < reached->len; j++) {
      EchCost hit = g_array_index(reached, EchCost, j);
      if (hit.cost < nearest[hit.to].cost)
        nearest[hit.to] = (EchCost){i, hit.cost};
    }
  }
}

EchCost *ech_plan_find_nearest_within(const EchPlan *plan, const EchProblem *problem, guint level,
                                      double radius) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree guint *indices = g_new0(guint, count + 1);
  for (guint i = 0; i < count; i++) {
    if (level == 0 || facilities[i].level == level) {
      indices[sites->len] = i;
      g_array_append_vals(sites, &facilities[i].site, 1);
    }
  }
  EchCost *nearest = list_none(problem);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  if (sites->len == 0)
    return nearest;
  if (ech_problem_get_costs(problem))
    search_table(problem, sites, radius, nearest);
  else
    ech_spatial_index_assign(ech_places_get_index(demand),
                             ech_problem_get_places(problem, ECH_ROLE_SITES),
                             (const guint *)sites->data, sites->len, radius, nearest);
  for (guint point = 0, end = sites->len < count ? ech_places_get_count(demand) : 0; point < end;
       point++)
    nearest[point].to = indices[nearest[point].to];
  return nearest;
}

EchCost *ech_plan_find_nearest(const EchPlan *plan, const EchProblem *problem, guint level) {
  return ech_plan_find_nearest_within(plan, problem, level, INFINITY);
}

/* The sites may be as many as the points, so they get an index of their own. */
static void search_map(const EchProblem *problem, const GArray *chosen, EchCost *nearest) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(EchPlaces) positions = ech_places_new(ech_problem_get_space(problem));
  for (guint i = 0; i < chosen->len; i++)
    ech_places_append(
        positions, &(EchPlace){.at = ech_places_get(sites, g_array_index(chosen, guint, i))->at});
  const EchSpatialIndex *index = ech_places_get_index(positions);
  for (guint point = 0; point < ech_places_get_count(demand); point++)
    nearest[point] = ech_spatial_index_nearest(index, ech_places_get(demand, point)->at);
}

EchCost *ech_find_nearest_possible(const EchProblem *problem, guint level) {
  g_autoptr(GArray) possible = g_array_new(FALSE, FALSE, sizeof(guint));
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < n_sites; site++)
    if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_EXISTING ||
        ech_problem_count_room(problem, site, level) > 0)
      g_array_append_val(possible, site);
  EchCost *nearest = list_none(problem);
  if (ech_problem_get_costs(problem))
    search_table(problem, possible, INFINITY, nearest);
  else if (possible->len > 0)
    search_map(problem, possible, nearest);
  return nearest;
}
