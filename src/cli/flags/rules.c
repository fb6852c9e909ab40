#include "cli/flags/rules.h"

/* Costs at a higher rate could overflow. */
#define MAX_RATE 1e30

typedef struct {
  const char *suffix;
  EchUnit unit;
  double times, divided_by; /* apart, so that 800m is exactly 0.8 */
} Suffix;

static const Suffix suffixes[] = {
    {"", ECH_UNIT_PLAIN, 1, 1},      {"km", ECH_UNIT_KM, 1, 1},
    {"m", ECH_UNIT_KM, 1, 1000},     {"mi", ECH_UNIT_KM, ECH_KM_PER_MILE, 1},
    {"min", ECH_UNIT_MINUTES, 1, 1},
};

void declare_rule_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"radius", 0, "D", N_("Coverage with one level: the reach, as 15km, 800m, 10mi or 8min")},
      {"r1", 0, "D", N_("The reach of a level 1 facility")},
      {"t1", 0, "D", N_("The reach of a level 2 facility’s basic service")},
      {"r2", 0, "D", N_("The reach of a level 2 facility’s advanced service")},
      {"p", 'p', "N", N_("New facilities of level 1")},
      {"q", 'q', "N", N_("New facilities of level 2")},
      {"rates", 0, "A,B,…", N_("Supply: the cost per weight and distance of each leg, top first")},
      {"open", 0, "N,N,…", N_("Supply: new sites on each level, top first; “any” leaves one free")},
      {"level-names", 0, "A,B,…", N_("What to call the levels in reports")},
      {NULL},
  };
  arguments_declare(arguments, flags);
}

static const Suffix *parse_distance(const char *text, double *distance) {
  const char *rest = parse_number(text, distance);
  for (guint i = 0; rest && i < G_N_ELEMENTS(suffixes); i++)
    if (g_ascii_strcasecmp(rest + strspn(rest, " "), suffixes[i].suffix) == 0) {
      *distance = *distance * suffixes[i].times / suffixes[i].divided_by;
      return &suffixes[i];
    }
  return NULL;
}

EchUnit unit_of_radii(Arguments *arguments, EchUnit otherwise) {
  const char *text =
      arguments_text(arguments, arguments_has(arguments, "radius") ? "radius" : "r1");
  double distance;
  const Suffix *suffix = text ? parse_distance(text, &distance) : NULL;
  return suffix && suffix->unit != ECH_UNIT_PLAIN ? suffix->unit : otherwise;
}

static gboolean uses_matrix(Arguments *arguments, const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  gboolean kept = costs && ech_cost_table_get_origin(costs)->source == ECH_COSTS_MATRIX;
  return arguments_has(arguments, "matrix") || (kept && !arguments_has(arguments, "roads"));
}

static gboolean read_distance(Arguments *arguments, const EchProblem *problem, const char *name,
                              EchUnit unit, double *distance, GError **error) {
  static const char *const advice[] = {
      [ECH_UNIT_PLAIN] = N_("“%s” will not do: give a bare number, in the units of the planar "
                            "coordinates or the matrix"),
      [ECH_UNIT_KM] = N_("“%s” will not do: give a distance such as 15km, 800m or 10mi; minutes "
                         "need --roads"),
      [ECH_UNIT_MINUTES] = N_("“%s” will not do: give a time such as 8min"),
  };
  const char *text = arguments_text(arguments, name);
  if (!text)
    return TRUE;
  const Suffix *suffix = parse_distance(text, distance);
  gboolean in_matrix_units =
      suffix && suffix->unit == ECH_UNIT_PLAIN && uses_matrix(arguments, problem);
  if (!suffix || (suffix->unit != unit && !in_matrix_units))
    return arguments_reject(name, error, _(advice[unit]), text);
  return *distance > 0 || arguments_reject(name, error, _("“%s” is not above zero"), text);
}

static gboolean read_level_names(Arguments *arguments, EchProblem *problem, GError **error) {
  const char *text = arguments_text(arguments, "level-names");
  g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
  g_auto(GStrv) names = g_strsplit(valid, ",", -1);
  if (g_strv_length(names) > ech_problem_get_n_levels(problem))
    return arguments_reject("level-names", error, _("there are more names than levels"));
  for (guint i = 0; names[i]; i++)
    ech_problem_set_level_name(problem, ech_problem_get_kind(problem), i + 1, g_strstrip(names[i]));
  return TRUE;
}

static gboolean require_all(Arguments *arguments, const char *const *names, GError **error) {
  for (; *names; names++)
    if (!arguments_require(arguments, *names, error))
      return FALSE;
  return TRUE;
}

gboolean read_coverage_rules(Arguments *arguments, EchProblem *problem, EchUnit unit,
                             gboolean is_new, GError **error) {
  static const char *const needed[][6] = {{"radius", "p"}, {"r1", "t1", "r2", "p", "q"}};
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  gboolean one = arguments_has(arguments, "radius");
  gboolean two = arguments_has(arguments, "r1") || arguments_has(arguments, "t1") ||
                 arguments_has(arguments, "r2");
  if (one && two)
    return arguments_reject("radius", error, _("it cannot go with --r1, --t1 or --r2"));
  if (is_new && !one && !two)
    return ech_fail(error, ECH_ERROR_INPUT, _("give --radius, or --r1, --t1 and --r2"));
  guint n_levels = one ? 1 : two ? 2 : rules.n_levels;
  if ((is_new || n_levels != rules.n_levels || unit != ech_problem_get_unit(problem)) &&
      !require_all(arguments, needed[n_levels - 1], error))
    return FALSE;

  guint64 p = rules.p, q = n_levels == 2 || !is_new ? rules.q : 0;
  if (!read_distance(arguments, problem, n_levels == 1 ? "radius" : "r1", unit, &rules.r1, error) ||
      !read_distance(arguments, problem, "t1", unit, &rules.t1, error) ||
      !read_distance(arguments, problem, "r2", unit, &rules.r2, error) ||
      !arguments_count(arguments, "p", 0, G_MAXINT, &p, error) ||
      (n_levels == 2 && !arguments_count(arguments, "q", 0, G_MAXINT, &q, error)))
    return FALSE;
  if (is_new && n_levels == 1)
    rules.t1 = rules.r2 = rules.r1;
  ech_problem_set_coverage(problem,
                           &(EchCoverageRules){n_levels, rules.r1, rules.t1, rules.r2, p, q});
  return read_level_names(arguments, problem, error);
}

static GStrv split_list(Arguments *arguments, const char *name) {
  const char *text = arguments_text(arguments, name);
  return g_strsplit(text ? text : "", ",", -1);
}

static guint deepest_level(const EchProblem *problem) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint deepest = 1;
  for (guint site = 0; site < ech_places_get_count(sites); site++)
    deepest = MAX(deepest, ech_places_get(sites, site)->level);
  return deepest;
}

static gboolean check_length(Arguments *arguments, const char *name, GStrv values, guint n_levels,
                             GError **error) {
  return !arguments_has(arguments, name) || g_strv_length(values) == n_levels ||
         arguments_reject(name, error, _("give one value a level, top first: %u here, not %u"),
                          n_levels, g_strv_length(values));
}

gboolean read_supply_rules(Arguments *arguments, EchProblem *problem, EchUnit unit, gboolean is_new,
                           GError **error) {
  EchSupplyRules rules = *ech_problem_get_supply(problem);
  g_auto(GStrv) rates = split_list(arguments, "rates");
  g_auto(GStrv) counts = split_list(arguments, "open");
  if (is_new)
    rules.n_levels = MIN(deepest_level(problem), ECH_MAX_LEVELS);
  if (!check_length(arguments, "rates", rates, rules.n_levels, error) ||
      !check_length(arguments, "open", counts, rules.n_levels, error))
    return FALSE;
  for (guint i = 0; rates[i]; i++) {
    const char *rest = parse_number(g_strstrip(rates[i]), &rules.rates[i]);
    if (!rest || *rest || rules.rates[i] < 0)
      return arguments_reject("rates", error, _("“%s” is not a number, zero or more"), rates[i]);
    if (rules.rates[i] > MAX_RATE)
      return arguments_reject("rates", error, _("“%s” is not between %s and %s"), rates[i], "0",
                              G_STRINGIFY(MAX_RATE));
  }
  for (guint i = 0; counts[i]; i++) {
    guint64 count = 0;
    gboolean any =
        g_strv_contains((const char *[]){"any", "", "*", "-", NULL}, g_strstrip(counts[i]));
    if (!any && !g_ascii_string_to_unsigned(counts[i], 10, 0, G_MAXINT, &count, NULL))
      return arguments_reject("open", error, _("“%s” is neither a count nor “any”"), counts[i]);
    rules.open[i] = any ? ECH_ANY_COUNT : (int)count;
  }
  ech_problem_set_supply(problem, &rules);
  return read_level_names(arguments, problem, error);
}
