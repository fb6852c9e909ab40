#include "app/roads/travel-job.h"

#include <math.h>

/* Searches go this much past the largest radius, so that the map can follow a slider. */
#define HEADROOM 1.5
/* As the crow flies at 40 km/h. */
#define MINUTES_PER_KM 1.5
/* Without positions, a table's middle cost stands for this many km. */
#define TYPICAL_KM 60
#define SAMPLES_EACH_WAY 32

EchTravelJob *ech_travel_job_new(const EchProblem *problem, const EchCostOrigin *origin) {
  EchTravelJob *job = g_new0(EchTravelJob, 1);
  job->problem = ech_problem_ref(problem);
  job->origin = *origin;
  job->origin.path = g_strdup(origin->path);
  job->cancellable = g_cancellable_new();
  job->notes = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  return job;
}

void ech_travel_job_free(gpointer data) {
  EchTravelJob *job = data;
  ech_problem_unref(job->problem);
  g_free((char *)job->origin.path);
  g_free(job->columns);
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->roads, ech_roads_unref);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&job->far[role], NULL);
  g_clear_pointer(&job->costs, ech_cost_table_unref);
  g_ptr_array_unref(job->notes);
  g_free(job);
}

void ech_far_places_set(EchFarPlaces *far, const EchFarPlaces *from) {
  g_clear_pointer(&far->places, ech_places_unref);
  g_clear_pointer(&far->indices, g_array_unref);
  if (from && from->places)
    *far = (EchFarPlaces){ech_places_ref(from->places), g_array_ref(from->indices)};
}

static int compare_doubles(gconstpointer a, gconstpointer b) {
  double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

/* The median of a sample of a table's costs per unit of straight line. */
static double sample_cost_rate(const EchCostTable *table) {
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

static double cost_rate(const EchCostTable *table) {
  EchUnit unit = table ? ech_cost_table_get_origin(table)->unit : ECH_UNIT_KM;
  if (unit == ECH_UNIT_PLAIN)
    return sample_cost_rate(table);
  return unit == ECH_UNIT_MINUTES ? MINUTES_PER_KM : 1;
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
  double factor = cost_rate(costs) / cost_rate(ech_problem_get_costs(problem));
  gboolean same_unit = ech_problem_get_unit(switched) == ech_problem_get_unit(problem);
  if (same_unit && factor > 0.5 && factor < 2)
    return switched;
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  rules.r1 = round_radius(rules.r1 * factor);
  rules.t1 = round_radius(rules.t1 * factor);
  rules.r2 = round_radius(rules.r2 * factor);
  ech_problem_set_coverage(switched, &rules);
  return switched;
}

static void note_progress(double fraction, gpointer job) {
  g_atomic_int_set(&((EchTravelJob *)job)->per_mille, (int)(1000 * fraction));
}

static EchCostTable *search_roads(EchTravelJob *job, const EchMonitor *monitor, GError **error) {
  /* The radii must be in the new unit before they can bound the searches. */
  g_autoptr(EchCostTable) empty = ech_cost_table_new(&job->origin);
  g_autoptr(EchProblem) switched =
      job->asked ? ech_problem_switch_costs(job->problem, empty) : ech_problem_ref(job->problem);
  EchCostOrigin origin = job->origin;
  if (job->asked || origin.limit < ech_roads_needed_limit(switched))
    origin.limit = HEADROOM * ech_roads_needed_limit(switched);
  return ech_roads_compute_costs(job->roads, switched, &origin, 0, monitor, error);
}

static void find_far(EchTravelJob *job) {
  for (EchRole role = 0; role < 2; role++) {
    const EchPlaces *places = ech_problem_get_places(job->problem, role);
    EchFarPlaces *far = &job->far[role];
    if (far->places == places)
      continue;
    ech_far_places_set(far, job->far[!role].places == places ? &job->far[!role] : NULL);
    if (!far->places)
      *far = (EchFarPlaces){ech_places_ref(places), ech_roads_find_far(job->roads, places)};
  }
}

void ech_travel_job_run(gpointer data, GError **error) {
  EchTravelJob *job = data;
  EchMonitor monitor = {job->cancellable, note_progress, job};
  if (job->origin.source == ECH_COSTS_MATRIX) {
    job->costs =
        ech_matrix_read(job->origin.path, job->problem, job->columns, job->notes, &monitor, error);
    return;
  }
  if (!job->roads)
    job->roads = ech_roads_read(job->origin.path, &monitor, error);
  if (!job->roads)
    return;
  note_progress(0, job);
  g_atomic_int_set(&job->searching, TRUE);
  if (job->needs_costs)
    job->costs = search_roads(job, &monitor, error);
  if (job->costs || !job->needs_costs)
    find_far(job);
}
