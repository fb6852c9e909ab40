/* The one table of rules. It drives the flags, the project file, the window's ranges and the
 * checks. */
#pragma once

#include <echelon/rules.h>

typedef enum {
  ECH_QUANTITY_COUNT,
  ECH_QUANTITY_AMOUNT,
  ECH_QUANTITY_PERCENT,
  ECH_QUANTITY_REACH,    /* in the problem's unit; above zero */
  ECH_QUANTITY_STRAIGHT, /* km on the globe, else the plane's units */
  ECH_QUANTITY_GOAL,
} EchQuantity;

typedef enum {
  ECH_RULE_BY_LEVEL = 1 << 0,
  ECH_RULE_OPTIONAL = 1 << 1,   /* may be NAN */
  ECH_RULE_TWO_LEVELS = 1 << 2, /* means nothing with one level */
  ECH_RULE_LIMIT = 1 << 3,      /* narrows the choice of plans while any of its values is set */
} EchRuleFlags;

typedef struct {
  const char *key;          /* in flags and project files */
  const char *title, *help; /* untranslated; a rule without help has no flag */
  EchProblemKind kind;
  EchQuantity quantity;
  double standard, min, max;
  EchRuleFlags flags;
  guint goals;       /* a bit for each EchGoalId that it goes with; 0 for all */
  EchRuleId part_of; /* the limit that it details; 0 for none */
} EchRule;

const EchRule *ech_rule_get(EchRuleId id);
/* How many values the rule has in this problem. */
guint ech_rule_count_values(const EchProblem *problem, EchRuleId id);

/* Whether the rule means anything under the problem's kind, goal, levels and limits. */
gboolean ech_rule_applies(const EchProblem *problem, EchRuleId id);
/* Whether it applies and any of its values is a number. */
gboolean ech_rule_is_set(const EchProblem *problem, EchRuleId id);
/* Whether it applies and asks for something: a limit of NAN does not, nor a floor or a count of 0.
 */
gboolean ech_rule_is_in_force(const EchProblem *problem, EchRuleId id);
/* The value of a limit, or 0 when it is not in force. */
double ech_problem_get_limit(const EchProblem *problem, EchRuleId id, guint level);
gboolean ech_problem_has_limits(const EchProblem *problem);
/* Gives all of the rule's values their standard, which switches a limit off. */
void ech_problem_reset_rule(EchProblem *problem, EchRuleId id);

gboolean ech_rule_accepts(EchRuleId id, double value);
/* Fails on the first rule that applies and is out of its range. */
gboolean ech_rules_check(const EchProblem *problem, GError **error);
