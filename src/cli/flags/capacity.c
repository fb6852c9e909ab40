#include "cli/flags/capacity.h"

#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "model/place-fields.h"
#include "model/rules.h"

#include <math.h>

void declare_capacity_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"capacity", 0, "A,B,…",
       N_("The most that one site of each level serves (“any” for no limit), or “file” for the "
          "sites’ own figures")},
      {"sourcing", 0, "split|single",
       N_("Supply with capacities: whether a client may have several depots")},
      {NULL},
  };
  arguments_declare(arguments, flags);
}

gboolean asks_for_capacities(Arguments *arguments) {
  const char *text = arguments_text(arguments, "capacity");
  return text && !g_str_equal(text, "off");
}

static gboolean parse_capacity(char *text, double *capacity, GError **error) {
  *capacity = INFINITY;
  if (g_strv_contains((const char *[]){"any", "none", "*", "-", NULL}, g_strstrip(text)))
    return TRUE;
  const char *rest = parse_number(text, capacity);
  if (!rest || *rest || *capacity > ECH_MAX_AMOUNT)
    return arguments_reject("capacity", error,
                            _("“%s” is not a capacity: give a number, “any” or “file”"), text);
  return *capacity >= 0 || arguments_reject("capacity", error, _("“%s” is negative"), text);
}

static gboolean read_numbers(const char *text, EchProblem *problem, GError **error) {
  g_auto(GStrv) values = g_strsplit(text, ",", -1);
  guint wanted = ech_problem_get_n_levels(problem), given = g_strv_length(values);
  for (guint i = 0; i < MIN(given, wanted); i++) {
    double capacity;
    if (!parse_capacity(values[i], &capacity, error))
      return FALSE;
    ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), i + 1, capacity);
  }
  return given == wanted ||
         arguments_reject(
             "capacity", error,
             ech_problem_has_chains(problem)
                 ? _("give one value a level, top first: %u here, not %u")
                 : _("give one value a level: %u here, not %u; -q or --r2 makes two levels"),
             wanted, given);
}

static void drop_own_capacities(EchProblem *problem) {
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < ech_places_get_count(sites); site++)
    ech_places_set_number(sites, site, ECH_FIELD_CAPACITY, NAN);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
}

static gboolean is_benchmark(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  return costs && ech_cost_table_get_origin(costs)->source == ECH_COSTS_BENCHMARK;
}

static gboolean read_capacities(Arguments *arguments, EchProblem *problem, GError **error) {
  const char *text = arguments_text(arguments, "capacity");
  EchRuleId rule = ech_problem_get_capacity_rule(problem);
  if (text)
    ech_problem_reset_rule(problem, rule);
  if (!asks_for_capacities(arguments))
    return TRUE;
  if (!ech_problem_allows_capacities(problem))
    return arguments_reject("capacity", error, _("it goes only with --goal %s"), "cover|travel");
  if (!g_str_equal(text, "file")) {
    if (is_benchmark(problem))
      drop_own_capacities(problem);
    return read_numbers(text, problem, error);
  }
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    ech_problem_set_rule(problem, rule, level, INFINITY);
  return ech_problem_count_own_capacities(problem) > 0 ||
         arguments_reject("capacity", error,
                          is_benchmark(problem)
                              ? _("the benchmark gives no capacities, so give a number")
                              : _("no site has a capacity: give --sites a column “capacity”, or "
                                  "give a number for each level"));
}

gboolean read_capacity_rules(Arguments *arguments, EchProblem *problem, GError **error) {
  if (!read_capacities(arguments, problem, error))
    return FALSE;
  if (!ech_rule_applies(problem, ECH_RULE_SINGLE_SOURCE)) {
    if (ech_problem_has_chains(problem))
      arguments_explain_misplaced(arguments, "sourcing",
                                  g_strdup_printf(_("it goes only with --%s"), "capacity"));
    return TRUE;
  }
  guint is_single = ech_problem_has_single_sourcing(problem);
  gboolean valid = arguments_choice(arguments, "sourcing", "split|single", &is_single, error);
  ech_problem_set_rule(problem, ECH_RULE_SINGLE_SOURCE, 0, is_single);
  return valid;
}
