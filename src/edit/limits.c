#include "edit/limits.h"

#include "edit/radii.h"
#include "edit/sketch.h"
#include "model/limits.h"
#include "model/result.h"
#include "model/rules.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SAMPLED_SITES 1000
#define SAMPLED_POINTS 400
/* A town size must leave this many sites for each facility, and this share of the people within a
 * level's reach of one of them. */
#define SITES_PER_FACILITY 1.5
#define SHARE_NEAR_A_TOWN 0.98
/* Made-up prices, for the planner to replace. */
#define FIRST_COST 1e6
#define FIRST_UPPER_COST 1e7
#define FIRST_FLOOR 10
#define FLOOR_STEP 5

double ech_round_nicely(double value) {
  static const double steps[] = {10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100};
  double exponent = floor(log10(value)) - 1, power = pow(10, fabs(exponent));
  double scaled = exponent < 0 ? value * power : value / power;
  gsize i = 0;
  while (i + 1 < G_N_ELEMENTS(steps) && scaled > (steps[i] + steps[i + 1]) / 2)
    i++;
  return exponent < 0 ? steps[i] / power : steps[i] * power;
}

static EchRuleId count_rule(guint level) { return level == 1 ? ECH_RULE_P : ECH_RULE_Q; }

/* Town sizes */

typedef struct {
  EchPoint at;
  double people;
} Town;

static GArray *list_towns(const EchProblem *problem, guint level) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(GArray) drawn = ech_sample_places(sites, SAMPLED_SITES);
  GArray *towns = g_array_new(FALSE, FALSE, sizeof(Town));
  for (guint i = 0; i < drawn->len; i++) {
    guint site = g_array_index(drawn, guint, i);
    if (ech_problem_get_slot(problem, site, level) != ECH_SLOT_FREE)
      continue;
    Town town = {ech_places_get(sites, site)->at, ech_problem_count_people_near(problem, site)};
    g_array_append_val(towns, town);
  }
  return towns;
}

static gboolean has_town_within(const GArray *towns, double size, EchPoint at, double reach) {
  for (guint i = 0; i < towns->len; i++) {
    const Town *town = &g_array_index(towns, Town, i);
    if (town->people >= size && ech_distance(ECH_SPACE_GLOBE, town->at, at) <= reach)
      return TRUE;
  }
  return FALSE;
}

static gboolean suits(const EchProblem *problem, guint level, const GArray *towns, double size) {
  guint n_large = 0;
  for (guint i = 0; i < towns->len; i++)
    n_large += g_array_index(towns, Town, i).people >= size;
  if (n_large < SITES_PER_FACILITY * fmax(ech_problem_get_rule(problem, count_rule(level), 0), 1))
    return FALSE;
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double reach = ech_problem_get_rule(problem, level == 1 ? ECH_RULE_R1 : ECH_RULE_R2, 0) /
                 ech_cost_per_km(ech_problem_get_costs(problem));
  g_autoptr(GArray) drawn = ech_sample_places(demand, SAMPLED_POINTS);
  double least = drawn->len < ech_places_get_count(demand)
                     ? ech_places_total_weight(demand) / SAMPLED_POINTS
                     : 0;
  double near = 0, all = 0;
  for (guint i = 0; i < drawn->len; i++) {
    const EchPlace *point = ech_places_get(demand, g_array_index(drawn, guint, i));
    double weight = fmax(point->weight, least);
    gboolean is_near = has_town_within(towns, size, point->at, reach);
    near += is_near ? weight : 0;
    all += is_near || has_town_within(towns, 0, point->at, reach) ? weight : 0;
  }
  return near >= SHARE_NEAR_A_TOWN * all;
}

double ech_suggest_town_size(const EchProblem *problem, guint level) {
  static const double sizes[] = {50000, 30000, 20000, 10000, 5000, 2000, 1000};
  if (ech_problem_get_space(problem) != ECH_SPACE_GLOBE || ech_counts_places(problem))
    return NAN;
  g_autoptr(GArray) towns = list_towns(problem, level);
  for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++)
    if (suits(problem, level, towns, sizes[i]))
      return sizes[i];
  return NAN;
}

/* Goals */

static void supply_radii(EchProblem *problem, gboolean miles) {

  double unit = miles && ech_problem_get_unit(problem) == ECH_UNIT_KM ? ECH_KM_PER_MILE : 1;
  double scale = ech_cost_per_km(ech_problem_get_costs(problem)) / unit, shorter = 0;
  for (EchRuleId rule = ECH_RULE_R1; rule <= ECH_RULE_R2; rule++) {
    double radius = ech_problem_get_rule(problem, rule, 0);
    if (isinf(radius))
      radius = fmax(unit * ech_round_nicely(ech_rule_get(rule)->standard * scale), shorter);
    ech_problem_set_rule(problem, rule, 0, radius);
    shorter = radius;
  }
}

void ech_edit_set_goal(EchProblem *problem, EchGoalId goal, gboolean miles) {
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, goal);
  if (goal != ECH_GOAL_TRAVEL)
    supply_radii(problem, miles);
}

void ech_edit_set_levels(EchProblem *problem, guint n_levels, gboolean miles) {
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  rules.n_levels = n_levels;
  rules.t1 = MAX(rules.t1, rules.r1);
  rules.r2 = MAX(rules.r2, rules.t1);
  ech_problem_set_coverage(problem, &rules);
  ech_edit_set_goal(problem, ech_problem_get_goal(problem), miles);
  if (!ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    ech_edit_remove_limit(problem, NULL, ECH_RULE_BUDGET);
  else if (n_levels == 2 && ech_problem_get_rule(problem, ECH_RULE_COSTS, 2) == 0)
    ech_problem_set_rule(problem, ECH_RULE_COSTS, 2,
                         ech_problem_get_rule(problem, ECH_RULE_COSTS, 1));
}

/* Limits */

gboolean ech_edit_can_add_limit(const EchProblem *problem, EchRuleId limit) {
  return ech_rule_get(limit)->flags & ECH_RULE_LIMIT && ech_rule_applies(problem, limit) &&
         !ech_rule_is_set(problem, limit);
}

static guint count_closable(const EchProblem *problem, guint level) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint count = 0;
  for (guint i = 0; i < ech_places_get_count(sites); i++)
    count += ech_places_get(sites, i)->status != ECH_SITE_KEPT &&
             ech_problem_get_slot(problem, i, level) == ECH_SLOT_EXISTING;
  return count;
}

/* The lowest level at which something can close, or 0. */
static guint find_closable_level(const EchProblem *problem) {
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    if (count_closable(problem, level) > 0)
      return level;
  return 0;
}

const char *ech_edit_find_limit_obstacle(const EchProblem *problem, EchRuleId limit) {
  if (limit == ECH_RULE_CLOSE && !find_closable_level(problem))
    return _("Needs sites marked as existing");
  if (limit == ECH_RULE_MIN_PEOPLE && ech_problem_get_space(problem) == ECH_SPACE_NONE)
    return _("Needs the positions of the places");
  if (limit != ECH_RULE_ZONE_FLOOR)
    return NULL;
  g_autoptr(EchZones) zones = ech_zones_new(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  return zones->count > 0 ? NULL : _("Needs a zone for each place");
}

/* The budget buys what the rules ask for now, and the solver then picks the mix. */
static void add_budget(EchProblem *problem, const EchPlan *plan) {
  guint n_levels = ech_problem_get_n_levels(problem);
  double budget = 0;
  for (guint level = 1; level <= n_levels; level++) {
    if (ech_problem_get_rule(problem, ECH_RULE_COSTS, level) == 0)
      ech_problem_set_rule(problem, ECH_RULE_COSTS, level,
                           level == 1 ? FIRST_COST : FIRST_UPPER_COST);
    budget += ech_problem_get_rule(problem, ECH_RULE_COSTS, level) *
              fmax(ech_problem_get_rule(problem, count_rule(level), 0), 0);
    ech_problem_set_rule(problem, count_rule(level), 0, NAN);
  }
  budget = fmax(budget, plan ? ech_plan_sum_prices(plan, problem) : 0);
  ech_problem_set_rule(problem, ECH_RULE_BUDGET, 0,
                       fmin(budget, ech_rule_get(ECH_RULE_BUDGET)->max));
}

static void add_town_size(EchProblem *problem) {
  guint top = ech_problem_get_n_levels(problem);
  ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, top,
                       fmax(ech_suggest_town_size(problem, top), 0));
}

static double find_least_zone_share(const EchResult *result) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  g_autoptr(EchZones) zones = ech_zones_new(demand);
  g_autofree double *covered = g_new0(double, zones->count + 1);
  for (guint point = 0; point < result->n_points; point++)
    if (zones->of_point[point] >= 0)
      covered[zones->of_point[point]] += ech_result_count_covered(result, point);
  double least = 1;
  for (guint zone = 0; zone < zones->count; zone++)
    least = zones->totals[zone] > 0 ? fmin(least, covered[zone] / zones->totals[zone]) : least;
  return least;
}

/* What the plan achieves already, so that the planner raises it from there. */
static double suggest_floor(const EchProblem *problem, const EchPlan *plan, EchRuleId limit) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  if (!result)
    return FIRST_FLOOR;
  if (limit == ECH_RULE_MIN_COVER)
    return floor(100 * ech_result_get_share(result, result->by_status[ECH_SERVED]));
  return fmax(FLOOR_STEP * floor(100 * find_least_zone_share(result) / FLOOR_STEP), FIRST_FLOOR);
}

void ech_edit_add_limit(EchProblem *problem, const EchPlan *plan, EchRuleId limit, gboolean miles) {
  if (limit == ECH_RULE_BUDGET) {
    add_budget(problem, plan);
  } else if (limit == ECH_RULE_CLOSE) {
    ech_problem_set_rule(problem, limit, MAX(find_closable_level(problem), 1), 1);
  } else if (limit == ECH_RULE_MIN_PEOPLE) {
    add_town_size(problem);
  } else {
    supply_radii(problem, miles);
    ech_problem_set_rule(problem, limit, 0, suggest_floor(problem, plan, limit));
  }
}

void ech_edit_remove_limit(EchProblem *problem, const EchPlan *plan, EchRuleId limit) {
  ech_problem_reset_rule(problem, limit);
  for (guint level = 1; limit == ECH_RULE_BUDGET && level <= 2; level++) {
    gboolean is_planned = plan && level <= ech_problem_get_n_levels(problem);
    if (isnan(ech_problem_get_rule(problem, count_rule(level), 0)))
      ech_problem_set_rule(problem, count_rule(level), 0,
                           is_planned ? ech_plan_count_new(plan, problem, level) : 1);
  }
}

EchClosureCounts ech_count_closures(const EchProblem *problem, guint level) {
  double leaving = ech_problem_get_limit(problem, ECH_RULE_CLOSE, level);
  double built = ech_rule_is_in_force(problem, ECH_RULE_BUDGET)
                     ? 0
                     : fmax(ech_problem_get_rule(problem, count_rule(level), 0), 0);
  return (EchClosureCounts){(guint)fmax(leaving - built, 0), (guint)fmin(leaving, built)};
}

void ech_edit_set_closures(EchProblem *problem, guint level, EchClosureCounts counts) {
  double added = fmax(ech_problem_get_rule(problem, count_rule(level), 0), 0) -
                 ech_count_closures(problem, level).moved;
  ech_problem_set_rule(problem, ECH_RULE_CLOSE, level, counts.closed + counts.moved);
  if (!ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    ech_problem_set_rule(problem, count_rule(level), 0,
                         counts.moved + (counts.closed > 0 ? 0 : added));
}

void ech_edit_cover_every_zone(EchProblem *problem, const EchPlan *plan, gboolean miles) {
  if (!ech_rule_applies(problem, ECH_RULE_ZONE_FLOOR)) {
    g_autoptr(EchResult) result = ech_result_find(problem, plan);
    double unit = miles && ech_problem_get_unit(problem) == ECH_UNIT_KM ? ECH_KM_PER_MILE : 1;
    const double radii[] = {result->radii.r1, result->radii.t1, result->radii.r2};
    for (guint i = 0; i < G_N_ELEMENTS(radii) && isnormal(radii[i]); i++)
      ech_problem_set_rule(problem, ECH_RULE_R1 + i, 0, unit * ech_round_nicely(radii[i] / unit));
    ech_edit_set_goal(problem, ECH_GOAL_COVER, miles);
  }
  ech_edit_add_limit(problem, plan, ECH_RULE_ZONE_FLOOR, miles);
}
