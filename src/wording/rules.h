/* A coverage problem's goal and limits, in words. */
#pragma once

#include "model/rules.h"

/* Whether the rules themselves say who is covered. A promise has radii only once there is a plan.
 */
gboolean ech_problem_states_reach(const EchProblem *problem);
/* Whether the rule is a limit, and in force. */
gboolean ech_problem_is_limited_by(const EchProblem *problem, EchRuleId id);

/* Whether the objective is the people covered. */
gboolean ech_goal_is_cover(const EchProblem *problem);

/* Whether a coverage problem asks for anything but the most cover. */
gboolean ech_problem_has_goal_or_limits(const EchProblem *problem);

/* A rule in per cent, with the decimals that it was given. */
char *ech_format_percent_rule(const EchProblem *problem, EchRuleId id);
/* "The shortest trips, where 20 % of them need the advanced service". */
char *ech_describe_goal(const EchProblem *problem);
/* "Every zone has at least 40 % covered." */
char *ech_describe_limit(const EchProblem *problem, EchRuleId id, gboolean miles);
