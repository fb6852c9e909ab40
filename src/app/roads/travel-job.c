#include "app/roads/travel-job.h"

#include "app/roads/place-sources.h"
#include "edit/radii.h"
#include "io/roads/overland.h"

/* Searches go this much past the largest radius, so that the map can follow a slider. */
#define HEADROOM 1.5

EchTravelJob *ech_travel_job_new(const EchProblem *problem, const EchCostOrigin *origin) {
  EchTravelJob *job = g_new0(EchTravelJob, 1);
  job->problem = ech_problem_ref(problem);
  job->origin = *origin;
  const EchCostTable *costs = ech_problem_get_costs(problem);
  job->traveller = costs ? *ech_cost_table_get_traveller(costs) : ECH_USUAL_TRAVELLER;
  job->origin.path = g_strdup(origin->path);
  job->cancellable = g_cancellable_new();
  job->notes = g_ptr_array_new_with_free_func(g_free);
  return job;
}

void ech_travel_job_free(gpointer data) {
  EchTravelJob *job = data;
  ech_problem_unref(job->problem);
  g_free((char *)job->origin.path);
  g_free(job->columns);
  g_clear_pointer(&job->land, ech_land_unref);
  g_clear_pointer(&job->place_sources, g_ptr_array_unref);
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->roads, ech_roads_unref);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&job->far[role], NULL);
  g_clear_pointer(&job->costs, ech_cost_table_unref);
  g_clear_pointer(&job->joined, ech_problem_unref);
  g_ptr_array_unref(job->notes);
  g_free(job);
}

void ech_far_places_set(EchFarPlaces *far, const EchFarPlaces *from) {
  g_clear_pointer(&far->places, ech_places_unref);
  g_clear_pointer(&far->indices, g_array_unref);
  if (from && from->places)
    *far = (EchFarPlaces){ech_places_ref(from->places), g_array_ref(from->indices)};
}

static void note_progress(double fraction, gpointer job) {
  g_atomic_int_set(&((EchTravelJob *)job)->per_mille, (int)(1000 * fraction));
}

static EchCostTable *search_roads(EchTravelJob *job, const EchMonitor *monitor, GError **error) {
  /* The radii must be in the new unit before they can bound the searches. */
  g_autoptr(EchCostTable) empty = ech_cost_table_new(&job->origin);
  ech_cost_table_set_traveller(empty, &job->traveller);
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

static void read_matrix(EchTravelJob *job, const EchMonitor *monitor, GError **error) {
  /* Sites with no position could not be drawn among places that have one. */
  EchMatrixRequest request = {
      job->columns, .converts = TRUE,
      .may_add_sites = ech_problem_get_space(job->problem) == ECH_SPACE_NONE,
      .choose_ids = ech_place_sources_choose_ids, .data = job->place_sources};
  job->joined =
      ech_matrix_join(job->origin.path, job->problem, &request, job->notes, monitor, error);
}

void ech_travel_job_run(gpointer data, GError **error) {
  EchTravelJob *job = data;
  EchMonitor monitor = {job->cancellable, note_progress, job};
  if (job->origin.source == ECH_COSTS_MATRIX) {
    read_matrix(job, &monitor, error);
    return;
  }
  if (!job->roads)
    job->roads = job->land ? ech_roads_read_land(job->origin.path, job->land, &monitor, error)
                           : ech_roads_read_for(job->origin.path, &job->traveller, &monitor, error);
  if (!job->roads)
    return;
  note_progress(0, job);
  g_atomic_int_set(&job->searching, TRUE);
  if (job->needs_costs)
    job->costs = search_roads(job, &monitor, error);
  if (job->costs)
    ech_roads_list_doubts(job->roads, job->problem, job->notes);
  if (job->costs || !job->needs_costs)
    find_far(job);
}
