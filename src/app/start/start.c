#include "app/start/start.h"

#include "edit/merge.h"
#include "edit/purpose.h"
#include "edit/radii.h"
#include "io/table/geodata.h"
#include "model/kinds/kinds.h"

#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

static const struct {
  const char *values[2]; /* for one level, and for two */
  EchPurposeId purpose;
} kinds[ECH_EXISTING_NONE] = {
    [ECH_EXISTING_HEALTH] = {{"hospital=existing,clinic=existing",
                              "hospital=2:existing,clinic=1:existing"},
                             ECH_PURPOSE_HOSPITALS},
    [ECH_EXISTING_HOSPITALS] = {{"hospital=existing", "hospital=2:existing"},
                                ECH_PURPOSE_HOSPITALS},
    [ECH_EXISTING_CLINICS] = {{"clinic=existing", "clinic=1:existing"}, ECH_PURPOSE_HOSPITALS},
    [ECH_EXISTING_FIRE_STATIONS] = {{"fire_station=existing", "fire_station=1:existing"},
                                    ECH_PURPOSE_FIRE_STATIONS},
};

void ech_start_free(EchStart *start) {
  ech_problem_unref(start->problem);
  g_clear_pointer(&start->demand, ech_import_free);
  g_clear_pointer(&start->sites, ech_import_free);
  g_ptr_array_unref(start->remarks);
  g_free(start);
}

static gboolean merge(EchStart *start, const EchImport *import, gboolean miles, GError **error) {
  const char *conflict = ech_import_find_conflict(import, start->problem);
  if (conflict) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT, conflict);
    return FALSE;
  }
  g_autoptr(EchProblem) before = start->problem;
  start->problem =
      ech_import_merge(import, ech_import_get_places(import), before,
                       ech_import_prefers_adding(import, before), miles, start->remarks);
  return TRUE;
}

static gboolean read_people(EchStart *start, const EchStartRequest *request,
                            const EchMonitor *monitor, GError **error) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  if (request->people == ECH_PEOPLE_HOMES && !(request->total > 0)) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                        _("Say how many people live in the whole extract."));
    return FALSE;
  }
  if (request->people == ECH_PEOPLE_HOMES)
    ech_import_options_set_total(options, request->total);
  start->demand = ech_import_read(request->path, options, monitor, error);
  return start->demand && merge(start, start->demand, request->miles, error);
}

static gboolean read_facilities(EchStart *start, const EchStartRequest *request, gboolean is_new,
                                const EchMonitor *monitor, GError **error) {
  EchPurposeId purpose = kinds[request->existing].purpose;
  guint n_levels =
      is_new ? ech_purpose_get(purpose)->n_levels : ech_problem_get_n_levels(start->problem);
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_SITES);
  if (!ech_import_options_parse_values(options, kinds[request->existing].values[n_levels > 1],
                                       error))
    return FALSE;
  start->sites = ech_import_read(request->path, options, monitor, error);
  if (!start->sites || !merge(start, start->sites, request->miles, error))
    return FALSE;
  start->has_purpose = is_new;
  if (is_new)
    ech_purpose_apply(start->problem, purpose, request->miles);
  return TRUE;
}

static void plan_roads(EchStart *start, const char *path) {
  g_autoptr(EchProblem) before = start->problem;
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  EchTraveller traveller = ECH_USUAL_TRAVELLER;
  traveller.mode = ech_suggest_mode(before);
  EchCostOrigin origin;
  ech_road_origin_init(&origin, ech_problem_has_chains(before) ? ECH_UNIT_KM : ECH_UNIT_MINUTES,
                       ech_suggest_direction(before));
  ech_road_origin_reset_speeds(&origin, traveller.mode);
  origin.path = absolute;
  origin.limit = 0;
  g_autoptr(EchCostTable) empty = ech_cost_table_new(&origin);
  ech_cost_table_set_traveller(empty, &traveller);
  start->problem = ech_problem_switch_costs(before, empty);
}

EchStart *ech_start_read(const EchStartRequest *request, const EchProblem *problem,
                         const EchMonitor *monitor, GError **error) {
  gboolean is_new = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) == 0;
  g_autoptr(EchStart) start = g_new0(EchStart, 1);
  start->problem = ech_problem_copy(problem);
  start->remarks = g_ptr_array_new_with_free_func(g_free);
  if ((request->people != ECH_PEOPLE_NONE && !read_people(start, request, monitor, error)) ||
      (request->existing != ECH_EXISTING_NONE &&
       !read_facilities(start, request, is_new, monitor, error)))
    return NULL;
  if (request->uses_roads)
    plan_roads(start, request->path);
  return g_steal_pointer(&start);
}
