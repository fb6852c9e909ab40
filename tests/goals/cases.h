/* Small random problems with any goal and limits, and their optima by the plain evaluator alone. */
#pragma once

#include <echelon/rules.h>
#include <echelon/score.h>

/* It passes ech_problem_check(), though its floors may leave no plan. */
EchProblem *goals_random_problem(guint32 seed, EchGoalId goal);
/* The best objective of all plans that keep the rules; NAN when there is none. */
double goals_brute_force(const EchProblem *problem);
