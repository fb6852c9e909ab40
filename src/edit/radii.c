#include "edit/radii.h"

#include <math.h>

/* Without positions, a table's middle cost stands for this many km. */
#define TYPICAL_KM 60
#define SAMPLES_EACH_WAY 32

/* As the crow flies: 40 km/h by car, and 4 km/h on foot. */
static const double minutes_per_km[ECH_N_TRAVEL_MODES] = {
    [ECH_MODE_CAR] = 1.5, [ECH_MODE_EMERGENCY] = 1.25, [ECH_MODE_WALK] = 15, [ECH_MODE_BIKE] = 5};

static int compare_doubles(gconstpointer a, gconstpointer b) {
  double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

/* The median of a sample of a table's costs per unit of straight line. */
static double sample_cost_per_km(const EchCostTable *table) {
  const EchPlaces *sites = ech_cost_table_get_places(table, ECH_ROLE_SITES);
  const EchPlaces *demand = ech_cost_table_get_places(table, ECH_ROLE_DEMAND);
  EchSpace space = ech_places_get_space(sites);
  gboolean placed = space != ECH_SPACE_NONE && space == ech_places_get_space(demand);
  g_autoptr(GArray) rates = g_array_new(FALSE, FALSE, sizeof(double));
  guint n_sites = ech_places_get_count(sites), count;
  for (guint site = 0; site < n_sites; site += n_sites / SAMPLES_EACH_WAY + 1) {
    const EchCost *row = ech_cost_table_get_row(table, site, ECH_ROLE_DEMAND, &count);
    for (guint i = 0; i < count; i += count / SAMPLES_EACH_WAY + 1) {
      double line = placed ? ech_distance(space, ech_places_get(sites, site)->at,
                                          ech_places_get(demand, row[i].to)->at)
                           : TYPICAL_KM;
      if (line > 0 && row[i].cost > 0)
        g_array_append_vals(rates, &(double){row[i].cost / line}, 1);
    }
  }
  g_array_sort(rates, compare_doubles);
  return rates->len > 0 ? g_array_index(rates, double, rates->len / 2) : 1;
}

double ech_cost_per_km(const EchCostTable *table) {
  EchUnit unit = table ? ech_cost_table_get_origin(table)->unit : ECH_UNIT_KM;
  if (unit == ECH_UNIT_PLAIN)
    return sample_cost_per_km(table);
  /* Land is crossed on foot, whatever roads run through it. */
  if (table && ech_cost_table_get_origin(table)->source == ECH_COSTS_LAND)
    return minutes_per_km[ECH_MODE_WALK];
  return unit == ECH_UNIT_MINUTES ? minutes_per_km[ech_cost_table_get_traveller(table)->mode] : 1;
}

/* To two figures, and a whole number from 5 up. */
static double round_radius(double radius) {
  if (!(radius > 0 && isfinite(radius)))
    return radius;
  double digits = radius >= 5 && radius < 10 ? 0 : 1 - floor(log10(radius));
  double scale = pow(10, fabs(digits));
  return digits > 0 ? round(radius * scale) / scale : round(radius / scale) * scale;
}

EchProblem *ech_problem_switch_costs(const EchProblem *problem, const EchCostTable *costs) {
  EchProblem *switched = ech_problem_copy(problem);
  ech_problem_set_costs(switched, costs);
  double factor = ech_cost_per_km(costs) / ech_cost_per_km(ech_problem_get_costs(problem));
  gboolean same_unit = ech_problem_get_unit(switched) == ech_problem_get_unit(problem);
  /* A standard of 30 minutes stands however people travel. Plain numbers may be in any unit. */
  if (same_unit &&
      (ech_problem_get_unit(problem) == ECH_UNIT_MINUTES || (factor > 0.5 && factor < 2)))
    return switched;
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  rules.r1 = round_radius(rules.r1 * factor);
  rules.t1 = round_radius(rules.t1 * factor);
  rules.r2 = round_radius(rules.r2 * factor);
  ech_problem_set_coverage(switched, &rules);
  return switched;
}
