/* The flags that set a problem's rules. Those that are absent leave the rules as they are. */
#pragma once

#include "cli/flags/arguments.h"

#include <echelon/problem.h>

void declare_rule_flags(Arguments *arguments);

/* Those of the table of rules that apply to the problem as it stands. */
gboolean read_listed_rules(Arguments *arguments, EchProblem *problem, EchUnit unit, GError **error);

/* Those of rosters, whatever the problem's kind. */
gboolean read_roster_rules(Arguments *arguments, EchProblem *problem, GError **error);

/* With `is_new` the problem has no rules yet, so the flags must give them all. */
typedef gboolean (*RuleReader)(Arguments *arguments, EchProblem *problem, EchUnit unit,
                               gboolean is_new, GError **error);

gboolean read_coverage_rules(Arguments *arguments, EchProblem *problem, EchUnit unit,
                             gboolean is_new, GError **error);
gboolean read_supply_rules(Arguments *arguments, EchProblem *problem, EchUnit unit, gboolean is_new,
                           GError **error);

/* FALSE unless the text is a figure in that unit, written as a radius is. */
gboolean parse_length(const char *text, EchUnit unit, double *length);
/* The unit that the radii are written in, or `otherwise` when they name none. */
EchUnit unit_of_radii(Arguments *arguments, EchUnit otherwise);
/* A distance in the problem's unit, written as a radius is. An absent flag leaves the value alone.
 */
gboolean read_reach(Arguments *arguments, const char *name, const EchProblem *problem,
                    double *distance, GError **error);
