#include "model/space/nearest.h"

#include "model/limits.h"
#include "model/space/distances.h"
#include "model/space/spatial-index.h"

#include <math.h>

static void search_table(const EchProblem *problem, const EchFacility *facilities,
                         const GArray *chosen, EchCost *nearest) {
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint i = 0; i < chosen->len; i++) {
    guint facility = g_array_index(chosen, guint, i);
    ech_distances_within(distances, facilities[facility].site, INFINITY, reached);
    for (guint j = 0; j < reached->len; j++) {
      EchCost hit = g_array_index(reached, EchCost, j);
      if (hit.cost < nearest[hit.to].cost)
        nearest[hit.to] = (EchCost){facility, hit.cost};
    }
  }
}

static void search_map(const EchProblem *problem, const EchFacility *facilities,
                       const GArray *chosen, EchCost *nearest) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(EchPlaces) positions = ech_places_new(ech_problem_get_space(problem));
  for (guint i = 0; i < chosen->len; i++) {
    guint site = facilities[g_array_index(chosen, guint, i)].site;
    ech_places_append(positions, &(EchPlace){.at = ech_places_get(sites, site)->at});
  }
  const EchSpatialIndex *index = ech_places_get_index(positions);
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    EchCost hit = ech_spatial_index_nearest(index, ech_places_get(demand, point)->at);
    nearest[point] = (EchCost){g_array_index(chosen, guint, hit.to), hit.cost};
  }
}

static EchCost *find_nearest(const EchProblem *problem, const EchFacility *facilities, guint count,
                             guint level) {
  guint n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  EchCost *nearest = g_new(EchCost, n_points);
  for (guint point = 0; point < n_points; point++)
    nearest[point] = (EchCost){0, INFINITY};
  g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < count; i++)
    if (level == 0 || facilities[i].level == level)
      g_array_append_val(chosen, i);
  if (chosen->len > 0)
    (ech_problem_get_costs(problem) ? search_table : search_map)(problem, facilities, chosen,
                                                                 nearest);
  return nearest;
}

EchCost *ech_plan_find_nearest(const EchPlan *plan, const EchProblem *problem, guint level) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  return find_nearest(problem, facilities, count, level);
}

EchCost *ech_find_nearest_possible(const EchProblem *problem, guint level) {
  g_autoptr(GArray) possible = g_array_new(FALSE, FALSE, sizeof(EchFacility));
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (EchFacility facility = {0, level}; facility.site < n_sites; facility.site++)
    if (ech_problem_get_slot(problem, facility.site, level) == ECH_SLOT_EXISTING ||
        ech_problem_count_room(problem, facility.site, level) > 0)
      g_array_append_val(possible, facility);
  return find_nearest(problem, (EchFacility *)possible->data, possible->len, level);
}
