#include "cli/flags/rules.h"

#include "base/files.h"
#include "model/goals.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"

#include <math.h>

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

static const char *name_value(const EchRule *rule) {
  static const char *const names[][2] = {
      [ECH_QUANTITY_COUNT] = {"N", "N,N,…"}, [ECH_QUANTITY_AMOUNT] = {"AMOUNT", "A,B,…"},
      [ECH_QUANTITY_PERCENT] = {"PERCENT"},  [ECH_QUANTITY_REACH] = {"D"},
      [ECH_QUANTITY_STRAIGHT] = {"D"},       [ECH_QUANTITY_GOAL] = {"NAME"},
  };
  return names[rule->quantity][(rule->flags & ECH_RULE_BY_LEVEL) != 0];
}

void declare_rule_flags(Arguments *arguments) {
  arguments_declare(
      arguments, (Flag[]){{"radius", 0, "D",
                           N_("Coverage with one level: the reach, as 15km, 800m, 10mi or 8min")},
                          {NULL}});
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    const EchRule *rule = ech_rule_get(id);
    if (rule->help)
      arguments_declare(arguments, (Flag[]){{rule->key, rule->key[1] ? 0 : rule->key[0],
                                             name_value(rule), rule->help},
                                            {NULL}});
  }
  arguments_declare(
      arguments,
      (Flag[]){{"level-names", 0, "A,B,…", N_("What to call the levels in reports")}, {NULL}});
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

gboolean parse_length(const char *text, EchUnit unit, double *length) {
  const Suffix *suffix = parse_distance(text, length);
  return suffix && suffix->unit == unit;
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

static gboolean read_distance(Arguments *arguments, const char *name, EchUnit unit,
                              gboolean in_table, double *distance, GError **error) {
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
  gboolean in_matrix_units = suffix && suffix->unit == ECH_UNIT_PLAIN && in_table;
  if (!suffix || (suffix->unit != unit && !in_matrix_units))
    return arguments_reject(name, error, _(advice[unit]), text);
  return *distance > 0 || arguments_reject(name, error, _("“%s” is not above zero"), text);
}

gboolean read_reach(Arguments *arguments, const char *name, const EchProblem *problem,
                    double *distance, GError **error) {
  return read_distance(arguments, name, ech_problem_get_unit(problem),
                       uses_matrix(arguments, problem), distance, error);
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

static gboolean parse_value(EchRuleId id, char *text, double *value, GError **error) {
  const EchRule *rule = ech_rule_get(id);
  *value = NAN;
  gboolean may_be_free =
      rule->flags & ECH_RULE_OPTIONAL && rule->flags & (ECH_RULE_BY_LEVEL | ECH_RULE_LIMIT);
  if (may_be_free &&
      g_strv_contains((const char *[]){"any", "none", "", "*", "-", NULL}, g_strstrip(text)))
    return TRUE;
  const char *rest = parse_number(g_strstrip(text), value);
  if (rest && rule->quantity == ECH_QUANTITY_PERCENT && g_str_equal(rest + strspn(rest, " "), "%"))
    rest = "";
  if (rest && !*rest && ech_rule_accepts(id, *value))
    return TRUE;
  char min[G_ASCII_DTOSTR_BUF_SIZE], max[G_ASCII_DTOSTR_BUF_SIZE];
  return arguments_reject(
      rule->key, error,
      rule->quantity == ECH_QUANTITY_COUNT ? _("“%s” is not a whole number from %s to %s")
                                           : _("“%s” is not a number from %s to %s"),
      text, ech_number_to_text(rule->min, min), ech_number_to_text(rule->max, max));
}

/* A limit may stop short of the last level. */
static gboolean read_values(Arguments *arguments, EchProblem *problem, EchRuleId id,
                            GError **error) {
  const EchRule *rule = ech_rule_get(id);
  const char *text = arguments_text(arguments, rule->key);
  g_auto(GStrv) values = *text ? g_strsplit(text, ",", rule->flags & ECH_RULE_BY_LEVEL ? -1 : 1)
                               : g_strdupv((char *[]){"", NULL});
  guint wanted = ech_rule_count_values(problem, id), given = g_strv_length(values);
  if (given > wanted || (given < wanted && !(rule->flags & ECH_RULE_LIMIT)))
    return arguments_reject(
        rule->key, error,
        ech_problem_has_chains(problem)
            ? _("give one value a level, top first: %u here, not %u")
            : _("give one value a level: %u here, not %u; -q or --r2 makes two levels"),
        wanted, given);
  for (guint i = 0; i < wanted; i++) {
    double value = NAN;
    if (i < given && !parse_value(id, values[i], &value, error))
      return FALSE;
    ech_problem_set_rule(problem, id, i + 1, value);
  }
  return TRUE;
}

static char *explain_misplaced(const EchProblem *problem, const EchRule *rule) {
  if (rule->goals && !(rule->goals & 1U << ech_problem_get_goal(problem))) {
    g_autoptr(GString) goals = g_string_new(NULL);
    for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++)
      if (rule->goals & 1U << goal)
        g_string_append_printf(goals, goals->len ? "|%s" : "%s", ech_coverage_goals[goal].id);
    return g_strdup_printf(_("it goes only with --goal %s"), goals->str);
  }
  return rule->part_of
             ? g_strdup_printf(_("it goes only with --%s"), ech_rule_get(rule->part_of)->key)
             : g_strdup(_("this option does not apply to one level"));
}

static gboolean read_rule(Arguments *arguments, EchProblem *problem, EchRuleId id, EchUnit unit,
                          GError **error) {
  const EchRule *rule = ech_rule_get(id);
  gboolean is_straight = rule->quantity == ECH_QUANTITY_STRAIGHT;
  if (!is_straight && rule->quantity != ECH_QUANTITY_REACH)
    return read_values(arguments, problem, id, error);
  if (is_straight)
    unit = ech_problem_get_space(problem) == ECH_SPACE_GLOBE ? ECH_UNIT_KM : ECH_UNIT_PLAIN;
  double distance = 0;
  gboolean valid = read_distance(arguments, rule->key, unit,
                                 !is_straight && uses_matrix(arguments, problem), &distance, error);
  ech_problem_set_rule(problem, id, 0, distance);
  return valid;
}

gboolean read_roster_rules(Arguments *arguments, EchProblem *problem, GError **error) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    if (ech_rule_get(id)->kind == ECH_PROBLEM_WORKFORCE &&
        arguments_has(arguments, ech_rule_get(id)->key) &&
        !read_values(arguments, problem, id, error))
      return FALSE;
  return TRUE;
}

/* In the table's order, so that a limit comes before its details. */
gboolean read_listed_rules(Arguments *arguments, EchProblem *problem, EchUnit unit,
                           GError **error) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    const EchRule *rule = ech_rule_get(id);
    if (!rule->help || rule->kind != ech_problem_get_kind(problem) ||
        rule->quantity == ECH_QUANTITY_GOAL)
      continue;
    if (!ech_rule_applies(problem, id))
      arguments_explain_misplaced(arguments, rule->key, explain_misplaced(problem, rule));
    else if (arguments_has(arguments, rule->key) && !read_rule(arguments, problem, id, unit, error))
      return FALSE;
  }
  return read_level_names(arguments, problem, error);
}

static gboolean read_goal(Arguments *arguments, EchProblem *problem, GError **error) {
  g_autoptr(GString) choices = g_string_new(NULL);
  for (EchGoalId goal = 0; goal < ECH_N_GOALS; goal++)
    g_string_append_printf(choices, goal ? "|%s" : "%s", ech_coverage_goals[goal].id);
  guint goal = ech_problem_get_goal(problem);
  gboolean valid = arguments_choice(arguments, "goal", choices->str, &goal, error);
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
  return valid;
}

static gboolean require_all(Arguments *arguments, const char *const *names, GError **error) {
  for (; *names; names++)
    if (!arguments_require(arguments, *names, error))
      return FALSE;
  return TRUE;
}

/* The radii say how many levels there are; without radii, -q does. */
static gboolean read_levels(Arguments *arguments, EchProblem *problem, EchUnit unit,
                            gboolean is_new, GError **error) {
  static const char *const radii[][4] = {{"radius"}, {"r1", "t1", "r2"}};
  static const char *const counts[][3] = {{"p"}, {"p", "q"}};
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  EchGoalId goal = ech_problem_get_goal(problem);
  gboolean one = arguments_has(arguments, "radius");
  gboolean two = arguments_has(arguments, "r1") || arguments_has(arguments, "t1") ||
                 arguments_has(arguments, "r2");
  if (one && two)
    return arguments_reject("radius", error, _("it cannot go with --r1, --t1 or --r2"));
  if (one && goal == ECH_GOAL_WORST)
    return arguments_reject("radius", error, _("the goal worst finds the radius, so give none"));
  gboolean has_fixed_reach = ech_goal_of(problem)->has_fixed_reach;
  if (is_new && !one && !two && has_fixed_reach)
    return ech_fail(error, ECH_ERROR_INPUT, _("give --radius, or --r1, --t1 and --r2"));
  two |= !one && !has_fixed_reach && arguments_has(arguments, "q");
  guint n_levels = two ? 2 : one || is_new ? 1 : rules.n_levels;

  gboolean starts_anew =
      is_new || n_levels != rules.n_levels || unit != ech_problem_get_unit(problem);
  gboolean needs_radii = has_fixed_reach || (goal == ECH_GOAL_WORST && n_levels == 2) || one ||
                         arguments_has(arguments, "r1") || arguments_has(arguments, "t1") ||
                         arguments_has(arguments, "r2");
  gboolean has_budget =
      arguments_has(arguments, "budget") || ech_rule_is_in_force(problem, ECH_RULE_BUDGET);
  if ((needs_radii && (starts_anew || isinf(rules.r1)) &&
       !require_all(arguments, radii[n_levels - 1], error)) ||
      (starts_anew && !has_budget && !require_all(arguments, counts[n_levels - 1], error)) ||
      !read_distance(arguments, "radius", unit, uses_matrix(arguments, problem), &rules.r1, error))
    return FALSE;
  if (starts_anew && !needs_radii)
    rules.r1 = rules.t1 = rules.r2 = INFINITY;
  if (is_new && n_levels == 1) {
    rules.t1 = rules.r2 = rules.r1;
    rules.q = 0;
  }
  if (arguments_has(arguments, "budget") && !ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    rules.p = rules.q = (guint)ECH_ANY_COUNT;
  rules.n_levels = n_levels;
  ech_problem_set_coverage(problem, &rules);
  return TRUE;
}

static gboolean has_fixed_costs(const EchProblem *problem) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  for (guint site = 0; site < ech_places_get_count(sites); site++)
    if (ech_places_get(sites, site)->fixed_cost > 0)
      return TRUE;
  return FALSE;
}

gboolean read_coverage_rules(Arguments *arguments, EchProblem *problem, EchUnit unit,
                             gboolean is_new, GError **error) {
  if (!read_goal(arguments, problem, error) ||
      !read_levels(arguments, problem, unit, is_new, error) ||
      !read_listed_rules(arguments, problem, unit, error))
    return FALSE;
  if (ech_rule_is_in_force(problem, ECH_RULE_BUDGET) &&
      !ech_rule_is_in_force(problem, ECH_RULE_COSTS) && !has_fixed_costs(problem) &&
      !arguments_require(arguments, "costs", error))
    return FALSE;
  return TRUE;
}

static guint deepest_level(const EchProblem *problem) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint deepest = 1;
  for (guint site = 0; site < ech_places_get_count(sites); site++)
    deepest = MAX(deepest, ech_places_get(sites, site)->level);
  return deepest;
}

gboolean read_supply_rules(Arguments *arguments, EchProblem *problem, EchUnit unit, gboolean is_new,
                           GError **error) {
  if (is_new)
    ech_problem_set_rule(problem, ECH_RULE_SUPPLY_LEVELS, 0,
                         MIN(deepest_level(problem), ECH_MAX_LEVELS));
  return read_listed_rules(arguments, problem, unit, error);
}
