#include "io/roads/whole-costs.h"

#include <math.h>

EchProblem *ech_problem_with_whole_costs(const EchProblem *problem, const EchRoads *roads,
                                         GCancellable *cancellable, GError **error) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  const EchCostOrigin *own = costs ? ech_cost_table_get_origin(costs) : NULL;
  if (!roads || !own || own->source != ECH_COSTS_ROADS || isinf(own->limit))
    return ech_problem_ref(problem);
  EchCostOrigin origin = *own;
  origin.limit = INFINITY;
  g_autoptr(EchCostTable) whole =
      ech_roads_compute_costs(roads, problem, &origin, 0, &(EchMonitor){cancellable}, error);
  if (!whole)
    return NULL;
  EchProblem *extended = ech_problem_copy(problem);
  ech_problem_set_costs(extended, whole);
  return extended;
}
