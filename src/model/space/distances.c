#include "model/space/distances.h"

#include "model/costs-private.h"
#include "model/space/geometry.h"
#include "model/space/spatial-index.h"

struct EchDistances {
  EchProblem *problem;
  EchSpace space;
  const EchPlaces *places[2]; /* by role */
  const EchCostTable *table;
  /* Indices between the problem and the table, -1 for an unknown id; NULL when they agree. */
  int *in_table[2];
  int *demand_in_problem;
};

static int *match_all(const EchPlaces *from, const EchPlaces *to) {
  if (from == to)
    return NULL;
  int *matches = g_new(int, ech_places_get_count(from) + 1);
  for (guint i = 0; i < ech_places_get_count(from); i++)
    matches[i] = ech_places_match(from, i, to);
  return matches;
}

static int translate(const int *matches, guint index) {
  return matches ? matches[index] : (int)index;
}

EchDistances *ech_distances_new(const EchProblem *problem) {
  EchDistances *distances = g_new0(EchDistances, 1);
  const EchCostTable *table = ech_problem_get_costs(problem);
  distances->problem = ech_problem_copy(problem);
  distances->space = ech_problem_get_space(problem);
  distances->table = table;
  for (EchRole role = 0; role < 2; role++) {
    distances->places[role] = ech_problem_get_places(problem, role);
    if (table)
      distances->in_table[role] =
          match_all(distances->places[role], ech_cost_table_get_places(table, role));
  }
  if (table)
    distances->demand_in_problem = match_all(ech_cost_table_get_places(table, ECH_ROLE_DEMAND),
                                             distances->places[ECH_ROLE_DEMAND]);
  return distances;
}

void ech_distances_free(EchDistances *distances) {
  ech_problem_unref(distances->problem);
  g_free(distances->in_table[ECH_ROLE_DEMAND]);
  g_free(distances->in_table[ECH_ROLE_SITES]);
  g_free(distances->demand_in_problem);
  g_free(distances);
}

static const EchCost *row_of(const EchDistances *distances, guint site, EchRole targets,
                             guint *count) {
  int known = translate(distances->in_table[ECH_ROLE_SITES], site);
  *count = 0;
  return known < 0 ? NULL : ech_cost_table_get_row(distances->table, known, targets, count);
}

void ech_distances_within(const EchDistances *distances, guint site, double radius, GArray *found) {
  g_array_set_size(found, 0);
  if (!distances->table) {
    ech_spatial_index_within(ech_places_get_index(distances->places[ECH_ROLE_DEMAND]),
                             ech_places_get(distances->places[ECH_ROLE_SITES], site)->at, radius,
                             found);
    return;
  }
  guint count, n_found = 0;
  const EchCost *row = row_of(distances, site, ECH_ROLE_DEMAND, &count);
  g_array_set_size(found, count);
  for (guint i = 0; i < count; i++) {
    int point = translate(distances->demand_in_problem, row[i].to);
    if (point >= 0 && ech_is_within(row[i].cost, radius))
      g_array_index(found, EchCost, n_found++) = (EchCost){point, row[i].cost};
  }
  g_array_set_size(found, n_found);
}

static double look_up(const EchCost *row, guint count, guint target) {
  /* A row with no gaps needs no search. */
  if (count > 0 && target - row[0].to < count && row[target - row[0].to].to == target)
    return row[target - row[0].to].cost;
  guint low = 0, high = count;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (row[middle].to < target)
      low = middle + 1;
    else
      high = middle;
  }
  return low < count && row[low].to == target ? row[low].cost : INFINITY;
}

double ech_distances_get(const EchDistances *distances, guint site, EchRole role, guint target) {
  if (!distances->table)
    return ech_distance_of_chord(
        distances->space,
        ech_chord_squared(ech_places_get_vector(distances->places[ECH_ROLE_SITES], site),
                          ech_places_get_vector(distances->places[role], target)));
  guint count;
  const EchCost *row = row_of(distances, site, role, &count);
  int known = translate(distances->in_table[role], target);
  return known < 0 ? INFINITY : look_up(row, count, known);
}

gboolean ech_distances_is_stranded(const EchDistances *distances, guint point) {
  int known = translate(distances->in_table[ECH_ROLE_DEMAND], point);
  return distances->table && known >= 0 && ech_cost_table_is_stranded(distances->table, known);
}

double ech_problem_count_travellers(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  if (!ech_problem_get_costs(problem))
    return ech_places_total_weight(demand);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  double people = 0;
  for (guint point = 0; point < ech_places_get_count(demand); point++)
    if (!ech_distances_is_stranded(distances, point))
      people += ech_places_get(demand, point)->weight;
  return people;
}
