/* The sections of a project file, and the settings among them. */
#include "io/project/format.h"
#include "model/data-notes.h"
#include "model/project-private.h"
#include "model/shading.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static EchSharedParts parts_new(const char *folder) {
  return (EchSharedParts){g_ptr_array_new_with_free_func((GDestroyNotify)ech_places_unref),
                          g_ptr_array_new_with_free_func((GDestroyNotify)ech_workforce_unref),
                          g_ptr_array_new_with_free_func((GDestroyNotify)ech_cost_table_unref),
                          g_ptr_array_new_with_free_func((GDestroyNotify)ech_data_notes_unref),
                          folder};
}

static void parts_clear(EchSharedParts *parts) {
  g_ptr_array_unref(parts->places);
  g_ptr_array_unref(parts->workforces);
  g_ptr_array_unref(parts->tables);
  g_ptr_array_unref(parts->notes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchSharedParts, parts_clear)

int ech_share_part(GPtrArray *list, gconstpointer part, GEqualFunc equal, GBoxedCopyFunc ref) {
  if (!part)
    return ECH_NO_PART;
  for (guint i = 0; i < list->len; i++)
    if (list->pdata[i] == part || equal(list->pdata[i], part))
      return i;
  g_ptr_array_add(list, ref((gpointer)part));
  return list->len - 1;
}

int ech_share_places(EchSharedParts *parts, const EchPlaces *places) {
  return ech_share_part(parts->places, places, (GEqualFunc)ech_places_equal,
                        (GBoxedCopyFunc)ech_places_ref);
}

/* Writing */

static void put_parts(GVariantBuilder *body, const char *key, const GPtrArray *list,
                      EchPartWriter *write, EchSharedParts *parts) {
  GVariantBuilder records = ECH_LIST_INIT;
  for (guint i = 0; i < list->len; i++) {
    GVariantBuilder record = ECH_RECORD_INIT;
    write(&record, list->pdata[i], parts);
    g_variant_builder_add(&records, ECH_RECORD_TYPE, &record);
  }
  ech_record_put(body, key, "a" ECH_RECORD_TYPE, &records);
}

static void put_problem(GVariantBuilder *parent, const EchProblem *problem, EchSharedParts *parts) {
  GVariantBuilder record = ECH_RECORD_INIT;
  ech_write_problem(&record, problem, parts);
  ech_record_put(parent, "problem", ECH_RECORD_TYPE, &record);
}

static void put_plan(GVariantBuilder *parent, const char *key, const EchPlan *plan) {
  if (!plan)
    return;
  GVariantBuilder record = ECH_RECORD_INIT;
  ech_write_plan(&record, plan);
  ech_record_put(parent, key, ECH_RECORD_TYPE, &record);
}

static void put_options(GVariantBuilder *body, const EchSolveOptions *options) {
  GVariantBuilder record = ECH_RECORD_INIT;
  ech_record_put(&record, "algorithm", "t", (guint64)options->algorithm);
  ech_record_put(&record, "seed", "t", options->seed);
  ech_record_put(&record, "threads", "t", (guint64)options->threads);
  ech_record_put(&record, "time-limit", "d", options->time_limit);
  ech_record_put(&record, "generations", "t", options->generations);
  ech_record_put(&record, "target", "d", options->target);
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++)
    ech_record_put(&record, parameters[i].id, "d",
                   G_STRUCT_MEMBER(double, &options->ga, parameters[i].offset));
  ech_record_put(body, "options", ECH_RECORD_TYPE, &record);
}

static void put_scenarios(GVariantBuilder *body, const EchProject *project, EchSharedParts *parts) {
  GVariantBuilder list = ECH_LIST_INIT;
  for (guint i = 0; i < ech_project_get_n_scenarios(project); i++) {
    const EchScenario *scenario = ech_project_get_scenario(project, i);
    GVariantBuilder record = ECH_RECORD_INIT;
    ech_record_put(&record, "name", "s", scenario->name);
    put_problem(&record, scenario->problem, parts);
    put_plan(&record, "plan", scenario->plan);
    g_variant_builder_add(&list, ECH_RECORD_TYPE, &record);
  }
  ech_record_put(body, "scenarios", "a" ECH_RECORD_TYPE, &list);
}

GVariant *ech_project_encode(const EchProject *project, const char *folder) {
  g_auto(EchSharedParts) parts = parts_new(folder);
  GVariantBuilder body = ECH_RECORD_INIT;
  const EchSavedView *view = ech_project_get_view(project);
  ech_record_put(&body, "title", "s", ech_project_get_title(project));
  ech_record_put(&body, "stale", "b", ech_project_is_stale(project));
  ech_record_put(&body, "view", "(bddd)", view->is_set, view->centre.x, view->centre.y, view->zoom);
  if (ech_project_get_shading(project) != ECH_SHADE_COVER)
    ech_record_put(&body, "shading", "t", (guint64)ech_project_get_shading(project));
  put_options(&body, ech_project_get_options(project));
  put_plan(&body, "plan", ech_project_get_plan(project));
  put_plan(&body, "solved-plan", ech_project_get_solved_plan(project));
  /* In this order, since each step can add parts for a later one. */
  put_problem(&body, ech_project_get_problem(project), &parts);
  put_scenarios(&body, project, &parts);
  ech_record_put_index(&body, "staffing",
                       ech_share_part(parts.workforces, ech_project_get_staffing(project),
                                      (GEqualFunc)ech_workforce_equal,
                                      (GBoxedCopyFunc)ech_workforce_ref));
  put_parts(&body, "costs", parts.tables, ech_write_costs, &parts);
  put_parts(&body, "places", parts.places, ech_write_places, &parts);
  put_parts(&body, "workforces", parts.workforces, ech_write_workforce, &parts);
  put_parts(&body, "notes", parts.notes, ech_write_notes, &parts);
  return g_variant_ref_sink(g_variant_builder_end(&body));
}

/* Reading */

static void get_parts(EchRecord *body, const char *key, GPtrArray *list, EchPartReader *read,
                      const EchSharedParts *parts, const char *reason) {
  body->state->reason = reason;
  const GPtrArray *records = ech_record_get_list(body, key);
  for (guint i = 0; i < records->len && !body->state->error; i++) {
    g_auto(EchRecord) record = ech_record_open(body->state, records->pdata[i]);
    g_ptr_array_add(list, read(&record, parts));
  }
}

static EchProblem *get_problem(EchRecord *parent, const EchSharedParts *parts) {
  parent->state->reason = _("Its rules are not valid.");
  g_auto(EchRecord) record = ech_record_get_record(parent, "problem");
  return ech_read_problem(&record, parts);
}

static EchPlan *get_plan(EchRecord *parent, const char *key, const EchProblem *problem) {
  parent->state->reason = _("A plan does not fit its data.");
  GVariant *value = ech_record_get(parent, key, ECH_RECORD_TYPE);
  g_auto(EchRecord) record = ech_record_open(parent->state, value);
  return value ? ech_read_plan(&record, problem) : NULL;
}

static void get_options(EchRecord *body, EchProject *project) {
  g_auto(EchRecord) record = ech_record_get_record(body, "options");
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = ech_record_get_whole(&record, "algorithm", ECH_N_ALGORITHMS - 1, 0);
  options.seed = ech_record_get_whole(&record, "seed", G_MAXUINT64, options.seed);
  options.threads = ech_record_get_whole(&record, "threads", G_MAXUINT, 0);
  options.time_limit = ech_record_get_number(&record, "time-limit", 0);
  options.generations = ech_record_get_whole(&record, "generations", G_MAXUINT64, 0);
  options.target = ech_record_get_number(&record, "target", NAN);
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++) {
    double *setting = G_STRUCT_MEMBER_P(&options.ga, parameters[i].offset);
    *setting = ech_record_get_number(&record, parameters[i].id, *setting);
    ech_record_expect(&record, *setting >= parameters[i].min && *setting <= parameters[i].max);
  }
  ech_record_expect(&record, options.time_limit >= 0);
  ech_project_set_options(project, &options);
}

static void get_settings(EchRecord *body, EchProject *project, const EchSharedParts *parts) {
  body->state->reason = _("Its settings are not valid.");
  get_options(body, project);
  ech_project_set_title(project, ech_record_get_text(body, "title"));
  int staffing = ech_record_get_index(body, "staffing", parts->workforces->len);
  if (staffing != ECH_NO_PART)
    ech_project_set_staffing(project, parts->workforces->pdata[staffing]);
  ech_project_set_shading(project, ech_record_get_whole(body, "shading", ECH_N_SHADINGS - 1, 0));
  EchSavedView view = {0};
  GVariant *stored = ech_record_get(body, "view", "(bddd)");
  if (stored)
    g_variant_get(stored, "(bddd)", &view.is_set, &view.centre.x, &view.centre.y, &view.zoom);
  /* A view is not worth refusing a file for: without one, the map fits the data. */
  if (isfinite(view.centre.x) && isfinite(view.centre.y) && isfinite(view.zoom))
    ech_project_set_view(project, &view);
}

static void get_scenarios(EchRecord *body, EchProject *project, const EchSharedParts *parts) {
  const GPtrArray *records = ech_record_get_list(body, "scenarios");
  for (guint i = 0; i < records->len && !body->state->error; i++) {
    g_auto(EchRecord) record = ech_record_open(body->state, records->pdata[i]);
    g_autoptr(EchProblem) problem = get_problem(&record, parts);
    g_autoptr(EchPlan) plan = get_plan(&record, "plan", problem);
    ech_project_set_scenario(project, i,
                             &(EchScenario){ech_record_get_text(&record, "name"), problem, plan});
  }
}

static EchProject *get_project(EchRecordState *state, GVariant *value, const char *folder) {
  g_auto(EchSharedParts) parts = parts_new(folder);
  g_auto(EchRecord) body = ech_record_open(state, value);
  get_parts(&body, "places", parts.places, ech_read_places, &parts,
            _("A table of places is not valid."));
  get_parts(&body, "workforces", parts.workforces, ech_read_workforce, &parts,
            _("Its jobs or staff are not valid."));
  get_parts(&body, "costs", parts.tables, ech_read_costs, &parts,
            _("A table of travel costs is not valid."));
  get_parts(&body, "notes", parts.notes, ech_read_notes, &parts,
            _("Its notes on the data are not valid."));
  g_autoptr(EchProblem) problem = get_problem(&body, &parts);
  g_autoptr(EchPlan) shown = get_plan(&body, "plan", problem);
  g_autoptr(EchPlan) solved = get_plan(&body, "solved-plan", problem);
  EchProject *project = ech_project_new(problem);
  gboolean same = !shown || ech_plan_equal(shown, solved);
  ech_project_restore_plans(project, shown, same ? shown : solved,
                            ech_record_get_flag(&body, "stale"));
  get_scenarios(&body, project, &parts);
  get_settings(&body, project, &parts);
  return project;
}

EchProject *ech_project_decode(GVariant *body, const char *folder, GError **error) {
  EchRecordState state = {_("Its settings are not valid.")};
  g_autoptr(EchProject) project = get_project(&state, body, folder);
  if (!state.error)
    return g_steal_pointer(&project);
  g_propagate_error(error, state.error);
  return NULL;
}
