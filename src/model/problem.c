#include "base/numbers.h"
#include "base/revision.h"
#include "model/capacity.h"
#include "model/data-notes.h"
#include "model/kinds/kinds.h"
#include "model/place-fields.h"
#include "model/rules.h"

#include <glib/gi18n-lib.h>

static const EchKind *const kinds[ECH_N_PROBLEM_KINDS] = {
    [ECH_PROBLEM_COVERAGE] = &ech_coverage_kind,
    [ECH_PROBLEM_SUPPLY] = &ech_supply_kind,
    [ECH_PROBLEM_WORKFORCE] = &ech_workforce_kind,
};

struct EchProblem {
  EchProblemKind kind;
  EchPlaces *demand, *sites;
  EchCostTable *costs;
  double rules[ECH_N_RULES][ECH_MAX_LEVELS];
  /* Views of `rules`. */
  EchCoverageRules coverage;
  EchSupplyRules supply;
  EchWorkforce *workforce;
  char *level_names[ECH_N_PROBLEM_KINDS][ECH_MAX_LEVELS];
  EchDataNotes *notes;
  guint64 revision;
};

const EchKind *ech_kind_of(const EchProblem *problem) { return kinds[problem->kind]; }

static void touch(EchProblem *problem) { problem->revision = ech_next_revision(); }

guint64 ech_problem_get_revision(const EchProblem *problem) { return problem->revision; }

static int as_count(double value) { return value >= 0 ? (int)MIN(value, G_MAXINT) : ECH_ANY_COUNT; }

static double from_count(int count) { return count == ECH_ANY_COUNT ? NAN : (double)count; }

static void refresh_views(EchProblem *problem) {
  double(*rules)[ECH_MAX_LEVELS] = problem->rules;
  problem->coverage = (EchCoverageRules){rules[ECH_RULE_COVERAGE_LEVELS][0] > 1 ? 2 : 1,
                                         rules[ECH_RULE_R1][0],
                                         rules[ECH_RULE_T1][0],
                                         rules[ECH_RULE_R2][0],
                                         as_count(rules[ECH_RULE_P][0]),
                                         as_count(rules[ECH_RULE_Q][0])};
  problem->supply.n_levels = CLAMP(as_count(rules[ECH_RULE_SUPPLY_LEVELS][0]), 1, ECH_MAX_LEVELS);
  for (guint i = 0; i < ECH_MAX_LEVELS; i++) {
    problem->supply.rates[i] = rules[ECH_RULE_RATES][i];
    problem->supply.open[i] = as_count(rules[ECH_RULE_OPEN][i]);
  }
  touch(problem);
}

static void clear_problem(gpointer data) {
  EchProblem *problem = data;
  ech_places_unref(problem->demand);
  g_clear_pointer(&problem->sites, ech_places_unref);
  g_clear_pointer(&problem->costs, ech_cost_table_unref);
  ech_workforce_unref(problem->workforce);
  ech_data_notes_unref(problem->notes);
  for (guint kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++)
    for (guint i = 0; i < ECH_MAX_LEVELS; i++)
      g_free(problem->level_names[kind][i]);
}

EchProblem *ech_problem_new(EchProblemKind kind) {
  EchProblem *problem = g_atomic_rc_box_new0(EchProblem);
  problem->kind = kind;
  problem->demand = ech_places_new(ECH_SPACE_GLOBE);
  problem->workforce = ech_workforce_new();
  problem->notes = ech_data_notes_new();
  for (EchRuleId rule = 0; rule < ECH_N_RULES; rule++)
    for (guint i = 0; i < ECH_MAX_LEVELS; i++)
      problem->rules[rule][i] = ech_rule_get(rule)->standard;
  refresh_views(problem);
  return problem;
}

EchProblem *ech_problem_copy(const EchProblem *problem) {
  EchProblem *copy = g_atomic_rc_box_dup(sizeof *problem, (EchProblem *)problem);
  ech_places_ref(copy->demand);
  ech_workforce_ref(copy->workforce);
  ech_data_notes_ref(copy->notes);
  if (copy->sites)
    ech_places_ref(copy->sites);
  if (copy->costs)
    ech_cost_table_ref(copy->costs);
  for (guint kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++)
    for (guint i = 0; i < ECH_MAX_LEVELS; i++)
      copy->level_names[kind][i] = g_strdup(problem->level_names[kind][i]);
  return copy;
}

EchProblem *ech_problem_ref(const EchProblem *problem) {
  return g_atomic_rc_box_acquire((EchProblem *)problem);
}

void ech_problem_unref(EchProblem *problem) {
  g_atomic_rc_box_release_full(problem, clear_problem);
}

static gboolean rules_equal(const EchProblem *a, const EchProblem *b) {
  for (EchRuleId rule = 0; rule < ECH_N_RULES; rule++)
    for (guint i = 0; i < ECH_MAX_LEVELS; i++)
      if (!ech_same_number(a->rules[rule][i], b->rules[rule][i]))
        return FALSE;
  return TRUE;
}

gboolean ech_problem_equal(const EchProblem *a, const EchProblem *b) {
  for (guint kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++)
    for (guint i = 0; i < ECH_MAX_LEVELS; i++)
      if (g_strcmp0(a->level_names[kind][i], b->level_names[kind][i]) != 0)
        return FALSE;
  return a->kind == b->kind && rules_equal(a, b) && ech_places_equal(a->demand, b->demand) &&
         ech_places_equal(a->sites, b->sites) && ech_cost_table_equal(a->costs, b->costs) &&
         ech_workforce_equal(a->workforce, b->workforce) &&
         ech_data_notes_equal(a->notes, b->notes);
}

EchProblemKind ech_problem_get_kind(const EchProblem *problem) { return problem->kind; }

void ech_problem_set_kind(EchProblem *problem, EchProblemKind kind) {
  problem->kind = kind;
  touch(problem);
}

const char *ech_problem_kind_get_id(EchProblemKind kind) { return kinds[kind]->id; }

gboolean ech_problem_kind_from_id(const char *id, EchProblemKind *kind) {
  for (guint i = 0; i < ECH_N_PROBLEM_KINDS; i++)
    if (g_strcmp0(id, kinds[i]->id) == 0) {
      *kind = i;
      return TRUE;
    }
  return FALSE;
}

const char *ech_problem_kind_get_title(EchProblemKind kind) { return _(kinds[kind]->title); }

gboolean ech_problem_kind_maximises(EchProblemKind kind) { return kinds[kind]->goals->maximises; }

EchGoalId ech_problem_get_goal(const EchProblem *problem) {
  return CLAMP(as_count(problem->rules[ECH_RULE_GOAL][0]), 0, ECH_N_GOALS - 1);
}

const EchGoal *ech_goal_of(const EchProblem *problem) {
  const EchKind *kind = ech_kind_of(problem);
  return &kind->goals[kind->has_choice_of_goals ? ech_problem_get_goal(problem) : 0];
}

gboolean ech_problem_maximises(const EchProblem *problem) {
  return ech_goal_of(problem)->maximises;
}

static guint find_value(EchRuleId rule, guint level) {
  return ech_rule_get(rule)->flags & ECH_RULE_BY_LEVEL ? level - 1 : 0;
}

double ech_problem_get_rule(const EchProblem *problem, EchRuleId rule, guint level) {
  g_return_val_if_fail(rule < ECH_N_RULES && find_value(rule, level) < ECH_MAX_LEVELS, NAN);
  return problem->rules[rule][find_value(rule, level)];
}

void ech_problem_set_rule(EchProblem *problem, EchRuleId rule, guint level, double value) {
  g_return_if_fail(rule < ECH_N_RULES && find_value(rule, level) < ECH_MAX_LEVELS);
  problem->rules[rule][find_value(rule, level)] = value;
  refresh_views(problem);
}

const EchDataNotes *ech_problem_get_notes(const EchProblem *problem) { return problem->notes; }

void ech_problem_set_notes(EchProblem *problem, const EchDataNotes *notes) {
  g_autoptr(EchDataNotes) before = problem->notes;
  problem->notes = ech_data_notes_ref(notes);
  touch(problem);
}

const EchPlaces *ech_problem_get_places(const EchProblem *problem, EchRole role) {
  return role == ECH_ROLE_SITES && problem->sites ? problem->sites : problem->demand;
}

void ech_problem_set_places(EchProblem *problem, EchRole role, const EchPlaces *places) {
  g_return_if_fail(places || role == ECH_ROLE_SITES);
  EchPlaces **field = role == ECH_ROLE_SITES ? &problem->sites : &problem->demand;
  g_autoptr(EchPlaces) before = *field;
  *field = places ? ech_places_ref(places) : NULL;
  touch(problem);
}

gboolean ech_problem_has_own_sites(const EchProblem *problem) { return problem->sites != NULL; }

EchSpace ech_problem_get_space(const EchProblem *problem) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  EchSpace space = ech_places_get_space(sites);
  if (ech_places_get_count(problem->demand) == 0)
    return space;
  gboolean mixed =
      ech_places_get_count(sites) > 0 && space != ech_places_get_space(problem->demand);
  return mixed && problem->costs ? ECH_SPACE_NONE : ech_places_get_space(problem->demand);
}

const EchCostTable *ech_problem_get_costs(const EchProblem *problem) { return problem->costs; }

void ech_problem_set_costs(EchProblem *problem, const EchCostTable *costs) {
  g_autoptr(EchCostTable) before = problem->costs;
  problem->costs = costs ? ech_cost_table_ref(costs) : NULL;
  touch(problem);
}

EchUnit ech_problem_get_unit(const EchProblem *problem) {
  if (problem->costs)
    return ech_cost_table_get_origin(problem->costs)->unit;
  return ech_problem_get_space(problem) == ECH_SPACE_GLOBE ? ECH_UNIT_KM : ECH_UNIT_PLAIN;
}

const EchCoverageRules *ech_problem_get_coverage(const EchProblem *problem) {
  return &problem->coverage;
}

void ech_problem_set_coverage(EchProblem *problem, const EchCoverageRules *rules) {
  g_return_if_fail(rules->n_levels == 1 || rules->n_levels == 2);
  problem->rules[ECH_RULE_COVERAGE_LEVELS][0] = rules->n_levels;
  problem->rules[ECH_RULE_R1][0] = rules->r1;
  problem->rules[ECH_RULE_T1][0] = rules->t1;
  problem->rules[ECH_RULE_R2][0] = rules->r2;
  problem->rules[ECH_RULE_P][0] = from_count((int)rules->p);
  problem->rules[ECH_RULE_Q][0] = from_count((int)rules->q);
  refresh_views(problem);
}

const EchSupplyRules *ech_problem_get_supply(const EchProblem *problem) { return &problem->supply; }

void ech_problem_set_supply(EchProblem *problem, const EchSupplyRules *rules) {
  g_return_if_fail(rules->n_levels >= 1 && rules->n_levels <= ECH_MAX_LEVELS);
  problem->rules[ECH_RULE_SUPPLY_LEVELS][0] = rules->n_levels;
  for (guint i = 0; i < ECH_MAX_LEVELS; i++) {
    problem->rules[ECH_RULE_RATES][i] = rules->rates[i];
    problem->rules[ECH_RULE_OPEN][i] = from_count(rules->open[i]);
  }
  refresh_views(problem);
}

const EchWorkforce *ech_problem_get_workforce(const EchProblem *problem) {
  return problem->workforce;
}

void ech_problem_set_workforce(EchProblem *problem, const EchWorkforce *workforce) {
  g_autoptr(EchWorkforce) before = problem->workforce;
  problem->workforce = ech_workforce_ref(workforce);
  touch(problem);
}

guint ech_problem_get_n_levels(const EchProblem *problem) {
  const EchKind *kind = ech_kind_of(problem);
  return kind->count_levels ? kind->count_levels(problem) : 0;
}

const char *ech_problem_get_level_name(const EchProblem *problem, guint level) {
  const char *own = ech_problem_get_own_level_name(problem, problem->kind, level);
  const EchKind *kind = ech_kind_of(problem);
  if (own)
    return own;
  return kind->name_level ? kind->name_level(level, kind->count_levels(problem)) : "";
}

const char *ech_problem_get_own_level_name(const EchProblem *problem, EchProblemKind kind,
                                           guint level) {
  g_return_val_if_fail(level >= 1 && level <= ECH_MAX_LEVELS, NULL);
  return problem->level_names[kind][level - 1];
}

void ech_problem_set_level_name(EchProblem *problem, EchProblemKind kind, guint level,
                                const char *name) {
  g_return_if_fail(level >= 1 && level <= ECH_MAX_LEVELS);
  char *kept = name && *name ? g_strdup(name) : NULL;
  g_free(problem->level_names[kind][level - 1]);
  problem->level_names[kind][level - 1] = kept;
  touch(problem);
}

EchSlot ech_problem_get_slot(const EchProblem *problem, guint site, guint level) {
  const EchPlace *place = ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), site);
  guint n_levels = ech_problem_get_n_levels(problem);
  if (place->status == ECH_SITE_EXCLUDED || level < 1 || level > n_levels)
    return ECH_SLOT_BARRED;
  if (n_levels > 1 && place->level == 0)
    return ech_kind_of(problem)->slot_without_level(ech_site_exists(place->status), level,
                                                    n_levels);
  if (n_levels > 1 && place->level != level)
    return ECH_SLOT_BARRED;
  return ech_site_exists(place->status) ? ECH_SLOT_EXISTING : ECH_SLOT_FREE;
}

guint ech_problem_count_slots(const EchProblem *problem, guint level, EchSlot slot) {
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES)), count = 0;
  for (guint site = 0; site < n_sites; site++)
    count += ech_problem_get_slot(problem, site, level) == slot;
  return count;
}

gboolean ech_problem_check(const EchProblem *problem, GError **error) {
  return ech_rules_check(problem, error) && ech_kind_of(problem)->check_problem(problem, error) &&
         ech_capacities_check_problem(problem, error);
}

gboolean ech_plan_check(const EchPlan *plan, const EchProblem *problem, GError **error) {
  return ech_kind_of(problem)->check_plan(plan, problem, error);
}

const char *ech_plan_get_status(const EchPlan *plan, const EchProblem *problem) {
  if (ech_plan_get_outcome(plan)->optimal)
    return "optimal";
  return ech_plan_check(plan, problem, NULL) ? "feasible" : "breaks_rules";
}

double ech_evaluate(const EchProblem *problem, const EchPlan *plan) {
  return ech_goal_of(problem)->evaluate(problem, plan);
}
