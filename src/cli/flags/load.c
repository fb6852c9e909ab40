#include "cli/flags/load.h"

#include "cli/flags/capacity.h"
#include "cli/flags/rules.h"
#include "cli/flags/solving.h"
#include "cli/flags/tables.h"
#include "cli/flags/travel.h"
#include "model/kinds/kinds.h"

#include <echelon/benchmark.h>
#include <echelon/samples.h>

#define SAMPLE_PREFIX "sample:"

void loaded_clear(Loaded *loaded) {
  g_clear_pointer(&loaded->project, ech_project_unref);
  g_clear_pointer(&loaded->roads, ech_roads_unref);
}

void declare_project_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"benchmark", 0, "FILE", N_("A supply benchmark: OR-Library, UflLib or multi-level")},
      {"title", 0, "TEXT", N_("The title of the project and its reports")},
      {NULL},
  };
  declare_rule_flags(arguments);
  declare_capacity_flags(arguments);
  declare_search_flags(arguments);
  arguments_declare(arguments, flags);
  declare_place_flags(arguments);
  declare_workforce_flags(arguments);
  declare_matrix_flags(arguments);
  declare_road_flags(arguments);
}

typedef struct {
  const Invocation *call;
  EchProblem *problem;
  gboolean is_new;
  EchRoads **roads;
} Loading;

static gboolean load_siting(const Loading *loading, RuleReader read_rules, GError **error) {
  const Invocation *call = loading->call;
  EchProblem *problem = loading->problem;
  EchUnit unit;
  if ((loading->is_new && !arguments_require(call->arguments, "demand", error)) ||
      !read_place_tables(call, problem, error) ||
      !read_travel_unit(call->arguments, problem, loading->is_new, &unit, error) ||
      !read_rules(call->arguments, problem, unit, loading->is_new, error) ||
      !read_capacity_rules(call->arguments, problem, error))
    return FALSE;
  if (ech_problem_has_reach(problem) && !offer_candidates(call, problem, error))
    return FALSE;
  return read_matrix_costs(call, problem, unit, error) &&
         read_road_costs(call, problem, unit, 0, loading->roads, error);
}

static gboolean load_coverage(const Loading *loading, GError **error) {
  return load_siting(loading, read_coverage_rules, error);
}

static gboolean load_supply(const Loading *loading, GError **error) {
  return load_siting(loading, read_supply_rules, error);
}

static gboolean load_workforce(const Loading *loading, GError **error) {
  Arguments *arguments = loading->call->arguments;
  return (!loading->is_new || arguments_require(arguments, "jobs", error)) &&
         read_workforce_into(arguments, FALSE, loading->problem, error) &&
         read_listed_rules(arguments, loading->problem, ECH_UNIT_PLAIN, error);
}

static gboolean (*const loaders[ECH_N_PROBLEM_KINDS])(const Loading *, GError **) = {
    [ECH_PROBLEM_COVERAGE] = load_coverage,
    [ECH_PROBLEM_SUPPLY] = load_supply,
    [ECH_PROBLEM_WORKFORCE] = load_workforce,
};

static EchProject *open_sample(const char *id, GError **error) {
  const EchSample *sample = ech_sample_find(id);
  if (sample)
    return ech_sample_new_project(sample);
  guint count;
  const EchSample *samples = ech_samples_get(&count);
  g_autoptr(GString) ids = g_string_new(NULL);
  for (guint i = 0; i < count; i++)
    g_string_append_printf(ids, i ? ", %s" : "%s", samples[i].id);
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("“%s” is none of the samples: %s"), id,
              ids->str);
  return NULL;
}

static EchProject *open_project(Arguments *arguments, const char *word, gboolean *is_new,
                                GError **error) {
  EchProblemKind kind;
  if (word && g_str_has_prefix(word, SAMPLE_PREFIX))
    return open_sample(word + strlen(SAMPLE_PREFIX), error);
  if (word && ech_problem_kind_from_id(word, &kind)) {
    const char *benchmark =
        kind == ECH_PROBLEM_SUPPLY ? arguments_text(arguments, "benchmark") : NULL;
    g_autoptr(EchProblem) problem = !benchmark ? ech_problem_new(kind)
                                    : asks_for_capacities(arguments)
                                        ? ech_benchmark_read_with_demands(benchmark, error)
                                        : ech_benchmark_read(benchmark, error);
    *is_new = !benchmark;
    return problem ? ech_project_new(problem) : NULL;
  }
  if (word && (strchr(word, '.') || g_file_test(word, G_FILE_TEST_EXISTS)))
    return ech_project_read(word, error);
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
              _("name coverage, supply, workforce, a project file or sample:NAME"));
  return NULL;
}

gboolean load_project(const Invocation *call, const char *word, Loaded *loaded, GError **error) {
  Loading loading = {.call = call, .roads = &loaded->roads};
  loaded->project = open_project(call->arguments, word, &loading.is_new, error);
  if (!loaded->project)
    return FALSE;
  EchSolveOptions options = *ech_project_get_options(loaded->project);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(loaded->project));
  loading.problem = problem;
  if (!read_search_options(call->arguments, &options, error) ||
      !loaders[ech_problem_get_kind(problem)](&loading, error))
    return FALSE;
  ech_project_set_options(loaded->project, &options);
  ech_project_set_problem(loaded->project, problem);
  const char *title = arguments_text(call->arguments, "title");
  if (title) {
    g_autofree char *valid = g_utf8_make_valid(title, -1);
    ech_project_set_title(loaded->project, valid);
  }
  return TRUE;
}
