#include "model/rules.h"

#include "base/errors.h"
#include "base/format.h"
#include "model/goals.h"
#include "model/place-fields.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Costs at a higher rate could overflow. */
#define MAX_RATE 1e30
#define MAX_PER_SITE 1000
#define MAX_PREMIUM 500

#define COVERAGE ECH_PROBLEM_COVERAGE
#define SUPPLY ECH_PROBLEM_SUPPLY
#define WORKFORCE ECH_PROBLEM_WORKFORCE
#define LIMIT (ECH_RULE_LIMIT | ECH_RULE_OPTIONAL)
#define GOAL(name) (1U << ECH_GOAL_##name)

static const EchRule rules[ECH_N_RULES] = {
    [ECH_RULE_COVERAGE_LEVELS] = {"coverage-levels", N_("Levels"), NULL, COVERAGE,
                                  ECH_QUANTITY_COUNT, 2, 1, 2},
    [ECH_RULE_GOAL] = {"goal", N_("Goal"), N_("Coverage: cover, travel, worst or backup"), COVERAGE,
                       ECH_QUANTITY_GOAL, ECH_GOAL_COVER, 0, ECH_N_GOALS - 1},
    [ECH_RULE_R1] = {"r1", "R1", N_("The reach of a level 1 facility"), COVERAGE,
                     ECH_QUANTITY_REACH, 15, 0, INFINITY},
    [ECH_RULE_T1] = {"t1", "T1", N_("The reach of a level 2 facility’s basic service"), COVERAGE,
                     ECH_QUANTITY_REACH, 20, 0, INFINITY, ECH_RULE_TWO_LEVELS},
    [ECH_RULE_R2] = {"r2", "R2", N_("The reach of a level 2 facility’s advanced service"), COVERAGE,
                     ECH_QUANTITY_REACH, 60, 0, INFINITY, ECH_RULE_TWO_LEVELS},
    [ECH_RULE_P] = {"p", N_("New facilities of level 1"), N_("New facilities of level 1"), COVERAGE,
                    ECH_QUANTITY_COUNT, 1, 0, G_MAXINT, ECH_RULE_OPTIONAL},
    [ECH_RULE_Q] = {"q", N_("New facilities of level 2"), N_("New facilities of level 2"), COVERAGE,
                    ECH_QUANTITY_COUNT, 1, 0, G_MAXINT, ECH_RULE_OPTIONAL | ECH_RULE_TWO_LEVELS},
    [ECH_RULE_ADVANCED_SHARE] =
        {"advanced-share", N_("Trips that need the advanced service"),
         N_("Goal travel: the share of trips that need level 2; by default 20"), COVERAGE,
         ECH_QUANTITY_PERCENT, 20, 0, 100, ECH_RULE_TWO_LEVELS, GOAL(TRAVEL)},
    [ECH_RULE_SHARE] = {"share", N_("People to whom it is promised"),
                        N_("Goal worst, and the question fewest: the share of people to cover"),
                        COVERAGE, ECH_QUANTITY_PERCENT, 100, 0.01, 100, .goals = GOAL(WORST)},
    [ECH_RULE_BUSY] = {"busy", N_("Time that a unit is busy"),
                       N_("Goal backup: the share of the time that a unit is busy; by default 30"),
                       COVERAGE, ECH_QUANTITY_PERCENT, 30, 0, 99.99, .goals = GOAL(BACKUP)},
    [ECH_RULE_PER_SITE] = {"per-site", N_("Most units at one site"),
                           N_("Goal backup: the most units of level 1 at one site; by default 1"),
                           COVERAGE, ECH_QUANTITY_COUNT, 1, 1, MAX_PER_SITE, .goals = GOAL(BACKUP)},
    [ECH_RULE_BUDGET] = {"budget", N_("Budget"),
                         N_("What new facilities may cost in all; -p and -q are then maxima"),
                         COVERAGE, ECH_QUANTITY_AMOUNT, NAN, 0, ECH_MAX_AMOUNT, LIMIT},
    [ECH_RULE_COSTS] = {"costs", N_("Cost of one"),
                        N_("What one facility of each level costs, besides its site’s fixed cost"),
                        COVERAGE, ECH_QUANTITY_AMOUNT, 0, 0, ECH_MAX_AMOUNT, ECH_RULE_BY_LEVEL,
                        .part_of = ECH_RULE_BUDGET},
    [ECH_RULE_CLOSE] = {"close", N_("Closures"),
                        N_("How many existing facilities of each level close"), COVERAGE,
                        ECH_QUANTITY_COUNT, NAN, 0, G_MAXINT, LIMIT | ECH_RULE_BY_LEVEL},
    [ECH_RULE_MIN_PEOPLE] = {"min-people", N_("Least town size"),
                             N_("The people that a new facility of each level needs near its site"),
                             COVERAGE, ECH_QUANTITY_AMOUNT, NAN, 0, ECH_MAX_AMOUNT,
                             LIMIT | ECH_RULE_BY_LEVEL},
    [ECH_RULE_NEAR] = {"near", N_("Counted within"),
                       N_("How near those people must be, in a straight line; by default 5km"),
                       COVERAGE, ECH_QUANTITY_STRAIGHT, 5, 0, ECH_MAX_AMOUNT,
                       .part_of = ECH_RULE_MIN_PEOPLE},
    [ECH_RULE_ZONE_FLOOR] = {"zone-floor", N_("Zone floor"),
                             N_("The least share of every zone’s people to cover"), COVERAGE,
                             ECH_QUANTITY_PERCENT, NAN, 0, 100, LIMIT,
                             GOAL(COVER) | GOAL(TRAVEL) | GOAL(BACKUP)},
    [ECH_RULE_MIN_COVER] = {"min-cover", N_("Least cover"),
                            N_("Goal travel: the least share of all people to cover"), COVERAGE,
                            ECH_QUANTITY_PERCENT, NAN, 0, 100, LIMIT, GOAL(TRAVEL)},
    [ECH_RULE_SUPPLY_LEVELS] = {"supply-levels", N_("Levels"), NULL, SUPPLY, ECH_QUANTITY_COUNT, 1,
                                1, ECH_MAX_LEVELS},
    [ECH_RULE_RATES] = {"rates", N_("Delivery rate"),
                        N_("Supply: the cost per weight and distance of each leg, top first"),
                        SUPPLY, ECH_QUANTITY_AMOUNT, 1, 0, MAX_RATE, ECH_RULE_BY_LEVEL},
    [ECH_RULE_OPEN] = {"open", N_("New sites"),
                       N_("Supply: new sites on each level, top first; “any” leaves one free"),
                       SUPPLY, ECH_QUANTITY_COUNT, NAN, 0, G_MAXINT,
                       ECH_RULE_OPTIONAL | ECH_RULE_BY_LEVEL},
    [ECH_RULE_NIGHT_PREMIUM] = {"night-premium", N_("Night premium"),
                                N_("Workforce: what a night adds, as a share of a day’s cost"),
                                WORKFORCE, ECH_QUANTITY_PERCENT, 0, 0, MAX_PREMIUM},
    [ECH_RULE_WEEKEND_PREMIUM] =
        {"weekend-premium", N_("Weekend premium"),
         N_("Workforce: what a Saturday or Sunday adds, as a share of a day’s cost"), WORKFORCE,
         ECH_QUANTITY_PERCENT, 0, 0, MAX_PREMIUM},
    [ECH_RULE_MAX_NIGHTS] = {"max-nights", N_("Most nights a week"),
                             N_("Workforce: the most nights that anybody works in a week"),
                             WORKFORCE, ECH_QUANTITY_COUNT, NAN, 1, ECH_DAYS, LIMIT},
    [ECH_RULE_ALLOWANCE] = {"allowance", N_("Absence allowance"),
                            N_("Workforce: the posts to add for leave, sickness and training"),
                            WORKFORCE, ECH_QUANTITY_PERCENT, 0, 0, 100},
    [ECH_RULE_CAPACITY] = {"capacity", N_("Capacity"), NULL, COVERAGE, ECH_QUANTITY_AMOUNT, NAN, 0,
                           INFINITY, ECH_RULE_OPTIONAL | ECH_RULE_BY_LEVEL,
                           GOAL(COVER) | GOAL(TRAVEL)},
    [ECH_RULE_THROUGHPUT] = {"throughput", N_("Capacity"), NULL, SUPPLY, ECH_QUANTITY_AMOUNT, NAN,
                             0, INFINITY, ECH_RULE_OPTIONAL | ECH_RULE_BY_LEVEL},
    [ECH_RULE_SINGLE_SOURCE] = {"single-source", N_("One source for each client"), NULL, SUPPLY,
                                ECH_QUANTITY_COUNT, 0, 0, 1, .part_of = ECH_RULE_THROUGHPUT},
};

const EchRule *ech_rule_get(EchRuleId id) { return &rules[id]; }

guint ech_rule_count_values(const EchProblem *problem, EchRuleId id) {
  return rules[id].flags & ECH_RULE_BY_LEVEL ? ech_problem_get_n_levels(problem) : 1;
}

static gboolean has_number(const EchProblem *problem, EchRuleId id) {
  for (guint level = 1; level <= ech_rule_count_values(problem, id); level++)
    if (!isnan(ech_problem_get_rule(problem, id, level)))
      return TRUE;
  return FALSE;
}

gboolean ech_rule_applies(const EchProblem *problem, EchRuleId id) {
  const EchRule *rule = &rules[id];
  return rule->kind == ech_problem_get_kind(problem) &&
         (!(rule->flags & ECH_RULE_TWO_LEVELS) || ech_problem_get_n_levels(problem) > 1) &&
         (!rule->goals || rule->goals & 1U << ech_problem_get_goal(problem)) &&
         (!rule->part_of || has_number(problem, rule->part_of));
}

gboolean ech_rule_is_set(const EchProblem *problem, EchRuleId id) {
  return ech_rule_applies(problem, id) && has_number(problem, id);
}

gboolean ech_rule_is_in_force(const EchProblem *problem, EchRuleId id) {
  if (!ech_rule_applies(problem, id))
    return FALSE;
  for (guint level = 1; level <= ech_rule_count_values(problem, id); level++) {
    double value = ech_problem_get_rule(problem, id, level);
    if (value > 0 || (value == 0 && id == ECH_RULE_BUDGET))
      return TRUE;
  }
  return FALSE;
}

double ech_problem_get_limit(const EchProblem *problem, EchRuleId id, guint level) {
  double value = ech_problem_get_rule(problem, id, level);
  return value > 0 && ech_rule_applies(problem, id) ? value : 0;
}

gboolean ech_problem_has_limits(const EchProblem *problem) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    if (rules[id].flags & ECH_RULE_LIMIT && ech_rule_is_in_force(problem, id))
      return TRUE;
  return FALSE;
}

void ech_problem_reset_rule(EchProblem *problem, EchRuleId id) {
  for (guint level = 1; level <= ECH_MAX_LEVELS; level++)
    ech_problem_set_rule(problem, id, level, rules[id].standard);
}

gboolean ech_rule_accepts(EchRuleId id, double value) {
  const EchRule *rule = &rules[id];
  if (isnan(value))
    return (rule->flags & ECH_RULE_OPTIONAL) != 0;
  gboolean whole = rule->quantity == ECH_QUANTITY_COUNT || rule->quantity == ECH_QUANTITY_GOAL;
  return value >= rule->min && value <= rule->max && (!whole || value == floor(value));
}

gboolean ech_rules_check(const EchProblem *problem, GError **error) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    for (guint level = 1; level <= ech_rule_count_values(problem, id); level++) {
      if (!ech_rule_applies(problem, id) ||
          ech_rule_accepts(id, ech_problem_get_rule(problem, id, level)))
        continue;
      if (rules[id].quantity == ECH_QUANTITY_REACH)
        return ech_fail(error, ECH_ERROR_INPUT, _("A radius must be a number above zero."));
      g_autofree char *min = ech_format_amount(rules[id].min);
      g_autofree char *max = ech_format_amount(rules[id].max);
      return ech_fail(error, ECH_ERROR_INPUT, _("“%s” must be from %s to %s."), _(rules[id].title),
                      min, max);
    }
  return TRUE;
}
