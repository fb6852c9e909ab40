/* Every rule of a problem as a number. Later releases add rules and goals at the end. */
#pragma once

#include <echelon/problem.h>

G_BEGIN_DECLS

/* The values of ECH_RULE_GOAL. */
typedef enum {
  ECH_GOAL_COVER,  /* the most people covered */
  ECH_GOAL_TRAVEL, /* the least sum of people's trips */
  ECH_GOAL_WORST,  /* the least R1 that covers a share of the people; T1 and R2 keep their ratios */
  ECH_GOAL_BACKUP, /* the most people expected to find a unit free */
  ECH_N_GOALS,
} EchGoalId;

/* Shares are in per cent. NAN switches a limit off, and leaves a count to the solver. */
typedef enum {
  ECH_RULE_COVERAGE_LEVELS,
  ECH_RULE_GOAL,
  ECH_RULE_R1, /* the radii may be INFINITY under ECH_GOAL_TRAVEL */
  ECH_RULE_T1,
  ECH_RULE_R2,
  ECH_RULE_P, /* with a budget, p and q are maxima */
  ECH_RULE_Q,
  ECH_RULE_ADVANCED_SHARE,
  ECH_RULE_SHARE,
  ECH_RULE_BUSY,
  ECH_RULE_PER_SITE,
  ECH_RULE_BUDGET,
  ECH_RULE_COSTS,      /* by level */
  ECH_RULE_CLOSE,      /* by level */
  ECH_RULE_MIN_PEOPLE, /* by level */
  ECH_RULE_NEAR,
  ECH_RULE_ZONE_FLOOR,
  ECH_RULE_MIN_COVER,
  ECH_RULE_SUPPLY_LEVELS,
  ECH_RULE_RATES,           /* by level */
  ECH_RULE_OPEN,            /* by level */
  ECH_RULE_NIGHT_PREMIUM,   /* of a day's cost, for each night worked */
  ECH_RULE_WEEKEND_PREMIUM, /* the same, for each Saturday and Sunday */
  ECH_RULE_MAX_NIGHTS,
  ECH_RULE_ALLOWANCE, /* posts to fund on top of the roster's workers; no part of the objective */
  /* By level: the people to whom one facility gives that level's service. Capacities count while
   * any level has a value; INFINITY leaves a level to its sites' own ECH_FIELD_CAPACITY. */
  ECH_RULE_CAPACITY,
  ECH_RULE_THROUGHPUT,    /* the same in supply: the weight that may pass through one site */
  ECH_RULE_SINGLE_SOURCE, /* 1 gives each client one depot; only with ECH_RULE_THROUGHPUT */
  ECH_N_RULES,
} EchRuleId;

/* `level` counts from 1, and is ignored for a rule that has one value. A problem keeps the rules
 * that do not apply to it, and ech_problem_check() judges those that do. */
double ech_problem_get_rule(const EchProblem *problem, EchRuleId rule, guint level);
void ech_problem_set_rule(EchProblem *problem, EchRuleId rule, guint level, double value);

/* Whether a greater objective is better. */
gboolean ech_problem_maximises(const EchProblem *problem);

G_END_DECLS
