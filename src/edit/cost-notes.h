/* Keeps the doubts about travel costs with the problem, for its results and reports. */
#pragma once

#include <echelon/problem.h>

/* Replaces the notes on costs by these sentences about the problem's table; NULL leaves none. */
void ech_problem_set_cost_notes(EchProblem *problem, const GPtrArray *sentences);
/* A line for each, or NULL when there is none. */
char *ech_problem_dup_cost_notes(const EchProblem *problem);
