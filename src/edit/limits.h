/* Changes of goal and limits, with the starting values that they need. */
#pragma once

#include <echelon/plan.h>
#include <echelon/rules.h>

/* Both give the problem any radii and counts that it then needs and lacks. */
void ech_edit_set_goal(EchProblem *problem, EchGoalId goal, gboolean miles);
void ech_edit_set_levels(EchProblem *problem, guint n_levels, gboolean miles);

/* Whether the limit goes with the goal and is not there yet. */
gboolean ech_edit_can_add_limit(const EchProblem *problem, EchRuleId limit);
/* What the data lacks for this limit, translated and in a few words; NULL when nothing. */
const char *ech_edit_find_limit_obstacle(const EchProblem *problem, EchRuleId limit);
/* Starts from values that can hold. The plan on show, which may be NULL, gives them their scale. */
void ech_edit_add_limit(EchProblem *problem, const EchPlan *plan, EchRuleId limit, gboolean miles);
/* The counts that a budget left open become those of the plan, which may be NULL. */
void ech_edit_remove_limit(EchProblem *problem, const EchPlan *plan, EchRuleId limit);

/* A level's closures as a planner counts them: a move is a closure with a new facility. */
typedef struct {
  guint closed, moved;
} EchClosureCounts;

EchClosureCounts ech_count_closures(const EchProblem *problem, guint level);
/* Sets the count of new facilities too. Those beyond the moves stay, unless some close for good. */
void ech_edit_set_closures(EchProblem *problem, guint level, EchClosureCounts counts);

/* Adds a zone floor. A promise can have none, so it first becomes the cover within the reach that
 * the plan promises. */
void ech_edit_cover_every_zone(EchProblem *problem, const EchPlan *plan, gboolean miles);

/* The largest round town size that leaves a level a real choice of sites and few people far from
 * any of them; NAN when the data cannot tell, or no size does. */
double ech_suggest_town_size(const EchProblem *problem, guint level);
/* The nearest of 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6 and 8 times a power of ten. */
double ech_round_nicely(double value);
