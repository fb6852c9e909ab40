/* Reads and checks the problems, plans and settings of a project file. */
#include "io/project/format.h"
#include "model/project-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static gboolean is_part(int index, const GPtrArray *list) { return (guint)index < list->len; }

static gboolean is_part_or_none(int index, const GPtrArray *list) {
  return index == NO_PART || is_part(index, list);
}

static gboolean decode_coverage(EchProblem *problem, GVariant *value) {
  EchCoverageRules rules;
  g_variant_get(value, "(uddduu)", &rules.n_levels, &rules.r1, &rules.t1, &rules.r2, &rules.p,
                &rules.q);
  if (rules.n_levels < 1 || rules.n_levels > 2 || !(rules.r1 >= 0) || !(rules.t1 >= 0) ||
      !(rules.r2 >= 0))
    return FALSE;
  ech_problem_set_coverage(problem, &rules);
  return TRUE;
}

static gboolean decode_supply(EchProblem *problem, GVariant *value) {
  EchSupplyRules rules;
  g_autoptr(GVariant) rates = NULL, counts = NULL;
  g_variant_get(value, "(u**)", &rules.n_levels, &rates, &counts);
  if (rules.n_levels < 1 || rules.n_levels > ECH_MAX_LEVELS ||
      !ech_decode_amounts(rates, rules.rates, ECH_MAX_LEVELS) ||
      g_variant_n_children(counts) != ECH_MAX_LEVELS)
    return FALSE;
  for (guint i = 0; i < ECH_MAX_LEVELS; i++) {
    g_variant_get_child(counts, i, "i", &rules.open[i]);
    if (rules.open[i] < ECH_ANY_COUNT)
      return FALSE;
  }
  ech_problem_set_supply(problem, &rules);
  return TRUE;
}

static gboolean decode_level_names(EchProblem *problem, GVariant *names) {
  for (gsize i = 0; i < g_variant_n_children(names); i++) {
    guint32 kind, level;
    const char *name;
    g_variant_get_child(names, i, "(uu&s)", &kind, &level, &name);
    if (kind >= ECH_N_PROBLEM_KINDS || level < 1 || level > ECH_MAX_LEVELS)
      return FALSE;
    ech_problem_set_level_name(problem, kind, level, name);
  }
  return TRUE;
}

static EchProblem *decode_problem(GVariant *value, const SharedParts *parts, GError **error) {
  guint32 kind;
  int demand, sites, table, workforce;
  g_autoptr(GVariant) coverage = NULL, supply = NULL, names = NULL;
  g_variant_get(value, "(uuiiu***)", &kind, &demand, &sites, &table, &workforce, &coverage, &supply,
                &names);
  if (kind >= ECH_N_PROBLEM_KINDS || !is_part(demand, parts->places) ||
      !is_part_or_none(sites, parts->places) || !is_part_or_none(table, parts->tables) ||
      !is_part(workforce, parts->workforces))
    return ech_project_damaged(error, _("It refers to data that it does not hold."));

  g_autoptr(EchProblem) problem = ech_problem_new(kind);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, parts->places->pdata[demand]);
  if (sites != NO_PART)
    ech_problem_set_places(problem, ECH_ROLE_SITES, parts->places->pdata[sites]);
  if (table != NO_PART)
    ech_problem_set_costs(problem, parts->tables->pdata[table]);
  ech_problem_set_workforce(problem, parts->workforces->pdata[workforce]);
  if (!decode_coverage(problem, coverage) || !decode_supply(problem, supply) ||
      !decode_level_names(problem, names))
    return ech_project_damaged(error, _("Its rules are not valid."));
  return g_steal_pointer(&problem);
}

static gboolean decode_facilities(EchPlan *plan, GVariant *array, const EchProblem *problem) {
  gsize count;
  const EchFacility *open = g_variant_get_fixed_array(array, &count, sizeof *open);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (gsize i = 0; i < count; i++) {
    if (open[i].site >= n_sites || open[i].level < 1 ||
        open[i].level > ech_problem_get_n_levels(problem) ||
        (i > 0 && open[i].site < open[i - 1].site))
      return FALSE;
    ech_plan_open(plan, open[i].site, open[i].level);
  }
  return TRUE;
}

static gboolean decode_workers(EchPlan *plan, GVariant *array, const EchWorkforce *workforce) {
  for (gsize i = 0; i < g_variant_n_children(array); i++) {
    EchWorker worker = {0};
    g_autoptr(GVariant) days = NULL;
    g_variant_get_child(array, i, "(u*)", &worker.contract, &days);
    gsize n_days;
    const guint16 *week = g_variant_get_fixed_array(days, &n_days, sizeof *week);
    if (n_days != ECH_DAYS || worker.contract >= ech_workforce_get_n_contracts(workforce))
      return FALSE;
    for (guint day = 0; day < ECH_DAYS; day++) {
      if (week[day] > ech_workforce_get_n_grades(workforce))
        return FALSE;
      worker.week[day] = week[day];
    }
    ech_plan_set_worker(plan, i, &worker);
  }
  return TRUE;
}

/* Leaves `plan` alone when the file has none. */
static gboolean decode_plan(GVariant *maybe, const EchProblem *problem, EchPlan **plan,
                            GError **error) {
  g_autoptr(GVariant) value = g_variant_get_maybe(maybe);
  if (!value)
    return TRUE;
  g_autoptr(GVariant) facilities = NULL, workers = NULL;
  EchOutcome outcome = {0};
  g_variant_get(value, "(**(ddbbutddttt))", &facilities, &workers, &outcome.objective,
                &outcome.bound, &outcome.optimal, &outcome.by_hand, &outcome.algorithm,
                &outcome.seed, &outcome.seconds, &outcome.seconds_to_best, &outcome.generations,
                &outcome.evaluations, &outcome.cache_hits);
  *plan = ech_plan_new();
  if (outcome.algorithm >= ECH_N_ALGORITHMS || !decode_facilities(*plan, facilities, problem) ||
      !decode_workers(*plan, workers, ech_problem_get_workforce(problem))) {
    ech_project_damaged(error, _("A plan does not fit its data."));
    return FALSE;
  }
  ech_plan_set_outcome(*plan, &outcome);
  return TRUE;
}

static gboolean decode_plans(EchProject *project, GVariant *shown_value, GVariant *solved_value,
                             gboolean stale, GError **error) {
  const EchProblem *problem = ech_project_get_problem(project);
  g_autoptr(EchPlan) shown = NULL, solved = NULL;
  if (!decode_plan(shown_value, problem, &shown, error) ||
      !decode_plan(solved_value, problem, &solved, error))
    return FALSE;
  gboolean same = !shown || ech_plan_equal(shown, solved);
  ech_project_restore_plans(project, shown, same ? shown : solved, stale);
  return TRUE;
}

static gboolean decode_options(EchProject *project, GVariant *value) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  g_autoptr(GVariant) ga = NULL;
  g_variant_get(value, "(utudtd*)", &options.algorithm, &options.seed, &options.threads,
                &options.time_limit, &options.generations, &options.target, &ga);
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++) {
    double *setting = G_STRUCT_MEMBER_P(&options.ga, parameters[i].offset);
    if (g_variant_lookup(ga, parameters[i].id, "d", setting) &&
        !(*setting >= parameters[i].min && *setting <= parameters[i].max))
      return FALSE;
  }
  ech_project_set_options(project, &options);
  return options.algorithm < ECH_N_ALGORITHMS && options.time_limit >= 0;
}

static gboolean decode_scenarios(EchProject *project, GVariant *array, const SharedParts *parts,
                                 GError **error) {
  for (gsize i = 0; i < g_variant_n_children(array); i++) {
    const char *name;
    g_autoptr(GVariant) problem_value = NULL, plan_value = NULL;
    g_variant_get_child(array, i, "(&s**)", &name, &problem_value, &plan_value);
    g_autoptr(EchProblem) problem = decode_problem(problem_value, parts, error);
    g_autoptr(EchPlan) plan = NULL;
    if (!problem || !decode_plan(plan_value, problem, &plan, error))
      return FALSE;
    ech_project_set_scenario(project, i, &(EchScenario){name, problem, plan});
  }
  return TRUE;
}

EchProject *ech_project_decode(GVariant *body, GError **error) {
  const char *title;
  gboolean stale;
  EchSavedView view;
  int staffing;
  g_autoptr(GVariant) places = NULL, workforces = NULL, tables = NULL, problem_value = NULL,
                      shown = NULL, solved = NULL, options = NULL, scenarios = NULL;
  g_variant_get(body, "(&s******b*(bddd)i*)", &title, &places, &workforces, &tables, &problem_value,
                &shown, &solved, &stale, &options, &view.is_set, &view.centre.x, &view.centre.y,
                &view.zoom, &staffing, &scenarios);

  g_auto(SharedParts) parts;
  ech_shared_parts_init(&parts);
  if (!ech_shared_parts_decode(&parts, places, workforces, tables, error))
    return NULL;
  g_autoptr(EchProblem) problem = decode_problem(problem_value, &parts, error);
  if (!problem)
    return NULL;
  g_autoptr(EchProject) project = ech_project_new(problem);
  if (!decode_plans(project, shown, solved, stale, error) ||
      !decode_scenarios(project, scenarios, &parts, error))
    return NULL;
  if (!decode_options(project, options) || !is_part_or_none(staffing, parts.workforces))
    return ech_project_damaged(error, _("Its settings are not valid."));

  ech_project_set_title(project, title);
  if (staffing != NO_PART)
    ech_project_set_staffing(project, parts.workforces->pdata[staffing]);
  /* A view is not worth refusing a file for: without one, the map fits the data. */
  if (isfinite(view.centre.x) && isfinite(view.centre.y) && isfinite(view.zoom))
    ech_project_set_view(project, &view);
  return g_steal_pointer(&project);
}
