#include "io/project/format.h"

#include <string.h>

/* The index of an equal part, which is added if there is none. */
static int share(GPtrArray *parts, gconstpointer part, GEqualFunc equal, GBoxedCopyFunc ref) {
  if (!part)
    return NO_PART;
  for (guint i = 0; i < parts->len; i++)
    if (parts->pdata[i] == part || equal(parts->pdata[i], part))
      return i;
  g_ptr_array_add(parts, ref((gpointer)part));
  return parts->len - 1;
}

static int share_places(SharedParts *parts, const EchPlaces *places) {
  return share(parts->places, places, (GEqualFunc)ech_places_equal, (GBoxedCopyFunc)ech_places_ref);
}

static int share_workforce(SharedParts *parts, const EchWorkforce *workforce) {
  return share(parts->workforces, workforce, (GEqualFunc)ech_workforce_equal,
               (GBoxedCopyFunc)ech_workforce_ref);
}

static int share_table(SharedParts *parts, const EchCostTable *table) {
  return share(parts->tables, table, (GEqualFunc)ech_cost_table_equal,
               (GBoxedCopyFunc)ech_cost_table_ref);
}

/* Takes the data. */
static GVariant *adopt_array(const char *type, gpointer data, gsize size) {
  return g_variant_new_from_data(G_VARIANT_TYPE(type), data, size, TRUE, g_free, data);
}

static GVariant *encode_doubles(const double *values, gsize count) {
  return g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, values, count, sizeof *values);
}

static GVariant *encode_places(gconstpointer places, SharedParts *parts) {
  guint count = ech_places_get_count(places);
  PlaceRecord *records = g_new(PlaceRecord, count);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < count; i++) {
    const EchPlace *place = ech_places_get(places, i);
    records[i] = (PlaceRecord){place->at.x,       place->at.y,  place->weight,
                               place->fixed_cost, place->level, place->status};
    const char *fields[] = {place->id, place->name, place->zone};
    for (gsize f = 0; f < G_N_ELEMENTS(fields); f++)
      g_string_append_len(text, fields[f], strlen(fields[f]) + 1);
  }
  gsize length = text->len;
  return g_variant_new("(u@ay@a(dddduu))", ech_places_get_space(places),
                       adopt_array("ay", g_string_free(text, FALSE), length),
                       adopt_array("a(dddduu)", records, count * sizeof *records));
}

static GVariant *encode_workforce(gconstpointer workforce, SharedParts *parts) {
  GVariantBuilder grades = G_VARIANT_BUILDER_INIT((const GVariantType *)"a(sad)");
  for (guint g = 1; g <= ech_workforce_get_n_grades(workforce); g++) {
    const EchGrade *grade = ech_workforce_get_grade(workforce, g);
    g_variant_builder_add(&grades, "(s@ad)", grade->name, encode_doubles(grade->jobs, ECH_DAYS));
  }
  GVariantBuilder contracts = G_VARIANT_BUILDER_INIT((const GVariantType *)"a(usudd)");
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, i);
    g_variant_builder_add(&contracts, "(usudd)", contract->grade, contract->pattern, contract->days,
                          contract->hours, contract->cost);
  }
  return g_variant_new(WORKFORCE_TYPE, &grades, &contracts);
}

static GVariant *encode_table(gconstpointer table, SharedParts *parts) {
  const EchPlaces *sites = ech_cost_table_get_places(table, ECH_ROLE_SITES);
  gsize n_rows = 2 * (gsize)ech_places_get_count(sites), total = 0;
  guint32 *lengths = g_new(guint32, n_rows);
  for (gsize row = 0; row < n_rows; row++) {
    ech_cost_table_get_row(table, row / 2, row % 2, &lengths[row]);
    total += lengths[row];
  }
  guint32 *targets = g_new(guint32, total);
  double *values = g_new(double, total);
  for (gsize row = 0, at = 0; row < n_rows; row++) {
    guint count;
    const EchCost *costs = ech_cost_table_get_row(table, row / 2, row % 2, &count);
    for (guint i = 0; i < count; i++, at++) {
      targets[at] = costs[i].to;
      values[at] = costs[i].cost;
    }
  }
  const EchCostOrigin *origin = ech_cost_table_get_origin(table);
  int demand_part = share_places(parts, ech_cost_table_get_places(table, ECH_ROLE_DEMAND));
  int sites_part = share_places(parts, sites);
  return g_variant_new(
      "(u^ayuu@adduu@au@au@ad)", origin->source, origin->path ? origin->path : "", origin->unit,
      origin->direction, encode_doubles(origin->speeds, ECH_N_ROAD_CLASSES), origin->limit,
      demand_part, sites_part, adopt_array("au", lengths, n_rows * sizeof *lengths),
      adopt_array("au", targets, total * sizeof *targets),
      adopt_array("ad", values, total * sizeof *values));
}

static GVariant *encode_parts(SharedParts *parts, GPtrArray *list, const char *type,
                              GVariant *(*encode)(gconstpointer, SharedParts *)) {
  g_autofree GVariant **items = g_new(GVariant *, list->len);
  for (guint i = 0; i < list->len; i++)
    items[i] = encode(list->pdata[i], parts);
  return g_variant_new_array(G_VARIANT_TYPE(type), items, list->len);
}

static GVariant *encode_problem(const EchProblem *problem, SharedParts *parts) {
  GVariantBuilder names = G_VARIANT_BUILDER_INIT((const GVariantType *)"a(uus)");
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++)
    for (guint level = 1; level <= ECH_MAX_LEVELS; level++) {
      const char *name = ech_problem_get_own_level_name(problem, kind, level);
      if (name)
        g_variant_builder_add(&names, "(uus)", kind, level, name);
    }
  int demand = share_places(parts, ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  int sites = ech_problem_has_own_sites(problem)
                  ? share_places(parts, ech_problem_get_places(problem, ECH_ROLE_SITES))
                  : NO_PART;
  const EchCoverageRules *coverage = ech_problem_get_coverage(problem);
  const EchSupplyRules *supply = ech_problem_get_supply(problem);
  return g_variant_new(
      "(uuiiu(uddduu)(u@ad@ai)a(uus))", ech_problem_get_kind(problem), demand, sites,
      share_table(parts, ech_problem_get_costs(problem)),
      share_workforce(parts, ech_problem_get_workforce(problem)), coverage->n_levels, coverage->r1,
      coverage->t1, coverage->r2, coverage->p, coverage->q, supply->n_levels,
      encode_doubles(supply->rates, ECH_MAX_LEVELS),
      g_variant_new_fixed_array(G_VARIANT_TYPE_INT32, supply->open, ECH_MAX_LEVELS, sizeof(int)),
      &names);
}

static GVariant *encode_plan(const EchPlan *plan) {
  if (!plan)
    return g_variant_new_maybe(G_VARIANT_TYPE(PLAN_TYPE), NULL);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  GVariant *open =
      g_variant_new_fixed_array(G_VARIANT_TYPE("(uu)"), facilities, count, sizeof *facilities);
  GVariantBuilder roster = G_VARIANT_BUILDER_INIT((const GVariantType *)"a(uaq)");
  const EchWorker *workers = ech_plan_get_workers(plan, &count);
  for (guint i = 0; i < count; i++)
    g_variant_builder_add(&roster, "(u@aq)", workers[i].contract,
                          g_variant_new_fixed_array(G_VARIANT_TYPE_UINT16, workers[i].week,
                                                    ECH_DAYS, sizeof(guint16)));
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  return g_variant_new_maybe(
      NULL, g_variant_new("(@a(uu)a(uaq)(ddbbutddttt))", open, &roster, outcome->objective,
                          outcome->bound, outcome->optimal, outcome->by_hand, outcome->algorithm,
                          outcome->seed, outcome->seconds, outcome->seconds_to_best,
                          outcome->generations, outcome->evaluations, outcome->cache_hits));
}

static GVariant *encode_options(const EchSolveOptions *options) {
  GVariantBuilder ga = G_VARIANT_BUILDER_INIT((const GVariantType *)"a{sd}");
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++)
    g_variant_builder_add(&ga, "{sd}", parameters[i].id,
                          G_STRUCT_MEMBER(double, &options->ga, parameters[i].offset));
  return g_variant_new(OPTIONS_TYPE, options->algorithm, options->seed, options->threads,
                       options->time_limit, options->generations, options->target, &ga);
}

static GVariant *encode_scenarios(const EchProject *project, SharedParts *parts) {
  GVariantBuilder list = G_VARIANT_BUILDER_INIT((const GVariantType *)"a" SCENARIO_TYPE);
  for (guint i = 0; i < ech_project_get_n_scenarios(project); i++) {
    const EchScenario *scenario = ech_project_get_scenario(project, i);
    g_variant_builder_add(&list, "(s**)", scenario->name, encode_problem(scenario->problem, parts),
                          encode_plan(scenario->plan));
  }
  return g_variant_builder_end(&list);
}

GVariant *ech_project_encode(const EchProject *project) {
  g_auto(SharedParts) parts;
  ech_shared_parts_init(&parts);
  /* In this order, since each step can add parts for a later one. */
  GVariant *problem = encode_problem(ech_project_get_problem(project), &parts);
  GVariant *scenarios = encode_scenarios(project, &parts);
  int staffing = share_workforce(&parts, ech_project_get_staffing(project));
  GVariant *tables = encode_parts(&parts, parts.tables, TABLE_TYPE, encode_table);
  GVariant *places = encode_parts(&parts, parts.places, PLACES_TYPE, encode_places);
  GVariant *workforces = encode_parts(&parts, parts.workforces, WORKFORCE_TYPE, encode_workforce);

  const EchSavedView *view = ech_project_get_view(project);
  return g_variant_ref_sink(g_variant_new(
      "(s******b*(bddd)i*)", ech_project_get_title(project), places, workforces, tables, problem,
      encode_plan(ech_project_get_plan(project)), encode_plan(ech_project_get_solved_plan(project)),
      ech_project_is_stale(project), encode_options(ech_project_get_options(project)), view->is_set,
      view->centre.x, view->centre.y, view->zoom, staffing, scenarios));
}
